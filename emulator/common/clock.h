/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An emulator's time: real, scaled, or frozen and stepped. A span of any
 * length is passed on in short slices, so that no lock is held for long.
 */
#ifndef EMU_CLOCK_H
#define EMU_CLOCK_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/sysfs.h>
#include <linux/workqueue.h>

#define EMU_CLOCK_SLICE_MS	10000

struct emu_clock;

/**
 * struct emu_clock_ops - both are called in process context, under &emu_clock.lock
 * @advance: let up to EMU_CLOCK_SLICE_MS pass
 * @publish: optional: show the outside what has happened. It follows each
 *	update of a running clock, and each slice in the last hour of a step.
 */
struct emu_clock_ops {
	void (*advance)(struct emu_clock *clock, u32 span_ms);
	void (*publish)(struct emu_clock *clock);
};

/**
 * struct emu_clock - embed it, and make it the device's driver data
 * @ops: the emulator
 * @work: updates a running clock
 * @lock: protects all that follows; also for the emulator's own use
 * @scale: simulated seconds to a real one
 * @updated: the real time that has been accounted for
 * @owed_ns: the part of a simulated millisecond that is due
 * @now_ms: simulated time that has passed
 */
struct emu_clock {
	const struct emu_clock_ops *ops;
	struct delayed_work work;
	struct mutex lock;
	u32 scale;
	ktime_t updated;
	u32 owed_ns;
	u64 now_ms;
};

/* The time/ directory */
extern const struct attribute_group emu_clock_group;

/* Starts on real time, and stops when @dev is unbound. */
int devm_emu_clock_start(struct device *dev, struct emu_clock *clock,
			 const struct emu_clock_ops *ops);

/* Takes @clock->lock and brings the emulator up to the present. */
void emu_clock_lock(struct emu_clock *clock);
/* Publishes, and drops the lock. */
void emu_clock_unlock(struct emu_clock *clock);

#endif /* EMU_CLOCK_H */
