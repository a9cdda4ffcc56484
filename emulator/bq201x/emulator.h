/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of bq201x-emulator.ko share. docs/bq201x-emulator.md describes the whole. */
#ifndef DQ_EMULATOR_H
#define DQ_EMULATOR_H

#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "common/clock.h"
#include "model/bq201x/pack.h"

/* A frame's pulses are numbered from 0: eight of command, then eight of data. */
#define DQ_FRAME_PULSES		(2 * BITS_PER_BYTE)
/* Eight pulses and a stray one */
#define DQ_ANSWER_EDGES		(2 * (BITS_PER_BYTE + 1))

#define DQ_NONE			(-1)
#define DQ_ANY_ADDRESS		(BQ201X_CMD_ADDRESS + 1)

/* The longest that a fault may run the model for, with interrupts off */
#define DQ_MAX_STEP_MS		EMU_CLOCK_SLICE_MS

enum dq_timing {
	DQ_TIMING_TYPICAL,
	DQ_TIMING_FAST,
	DQ_TIMING_SLOW,
	DQ_TIMINGS
};

/* What becomes of the line's interrupt when the host changes the pin's direction */
enum dq_irq_habit {
	DQ_IRQ_LOST,	/* until it is requested again, as with pinctrl-sunxi */
	DQ_IRQ_KEPT,
	DQ_IRQ_DEAD,	/* there never is one */
	DQ_IRQ_HABITS
};

/* Those before DQ_PULSE_FAULTS strike a pulse, and the others a register. */
enum dq_fault_kind {
	DQ_LOSE_PULSE,
	DQ_ADD_PULSE,
	DQ_BLUR_PULSE,
	DQ_STALL_HOST,
	DQ_PULSE_FAULTS,
	DQ_WRONG_BYTE = DQ_PULSE_FAULTS,
	DQ_LOSE_WRITE,
	DQ_STEP_AFTER_READ,
	DQ_FAULTS
};

/**
 * struct dq_fault - one rule; all zeros is off
 * @target: a pulse, an address or DQ_ANY_ADDRESS
 * @value: the wrong byte, or the step in milliseconds
 * @every: strike at every this many chances; 0 if @left counts strikes instead
 * @left: strikes still to come, or chances until the next one
 */
struct dq_fault {
	u32 target;
	u32 value;
	u32 every;
	u32 left;
};

struct dq_counters {
	u32 breaks;
	u32 reads;
	u32 writes;
	u32 faults;
	u32 collisions;
	u32 width_violations;
	u32 cycle_violations;
	u32 recovery_violations;
};

/**
 * struct dq_port - the chip's serial interface
 * @fell: the host's last falling edge
 * @rose: the host's last rising edge
 * @after_break: the pulse between those two was a break
 * @pulses: the host's pulses since the break
 * @struck: for each kind of pulse fault, the pulse of this frame or DQ_NONE
 * @shift: the bits received, first in bit 0
 * @bits: how many
 * @edges: when the answer's edges are due; the even ones fall
 * @edge_count: how many there are; 0 if the chip is not answering
 * @next_edge: the index of the next
 * @timer: makes the edges
 */
struct dq_port {
	ktime_t fell;
	ktime_t rose;
	bool after_break;
	unsigned int pulses;
	int struck[DQ_PULSE_FAULTS];

	u16 shift;
	unsigned int bits;

	ktime_t edges[DQ_ANSWER_EDGES];
	unsigned int edge_count;
	unsigned int next_edge;
	struct hrtimer timer;
};

/**
 * struct dq_emulator - a pack at the far end of a virtual GPIO line
 * @clock: also the device's driver data
 * @chip: which gauge the pack has
 * @gpio: one line
 * @irq_edges: the IRQ_TYPE_EDGE_* that the host has asked for
 * @irq_unmasked: and whether it wants them now
 * @irq_muxed: the pin has not changed direction since its interrupt was requested
 * @lock: guards all that follows
 * @pack: the model
 * @prog: the resistors that the next power cycle finds
 * @present: the pack is connected to the line
 * @stuck: something else holds the line low
 * @host_drives: the GPIO is an output
 * @host_value: its value as one
 * @chip_low: the chip pulls the line down
 * @level: of the line; may be read without @lock
 * @stays_awake: a frame keeps a CPU out of idle
 * @last_edge: when the line last moved while that was so, in jiffies
 * @vigil: keeps the CPU busy
 * @irq_habit: of the controller
 * @timing: of the answers
 * @port: the serial interface
 * @faults: by kind
 * @counters: counters/
 */
struct dq_emulator {
	struct emu_clock clock;
	enum bq201x_chip chip;
	struct gpio_chip gpio;
	unsigned int irq_edges;
	bool irq_unmasked;
	bool irq_muxed;

	spinlock_t lock;	/* see above */
	struct bq201x_pack pack;
	enum bq201x_level prog[BQ201X_PROG_PINS];

	bool present;
	bool stuck;
	bool host_drives;
	bool host_value;
	bool chip_low;
	bool level;

	bool stays_awake;
	unsigned long last_edge;
	struct work_struct vigil;

	enum dq_irq_habit irq_habit;
	enum dq_timing timing;
	struct dq_port port;
	struct dq_fault faults[DQ_FAULTS];
	struct dq_counters counters;
};

static inline struct dq_emulator *dev_to_dq_emulator(struct device *dev)
{
	return container_of(dev_get_drvdata(dev), struct dq_emulator, clock);
}

/* gpio.c */
int devm_dq_gpio_add(struct device *dev, struct dq_emulator *emu, bool can_sleep);

/* line.c: all but the first are called under the lock. */
void dq_line_init(struct dq_emulator *emu);
bool dq_host_low(const struct dq_emulator *emu);
void dq_line_unlock(struct dq_emulator *emu, unsigned long flags) __releases(&emu->lock);

/* port.c: all but the first are called under the lock. */
void dq_port_init(struct dq_emulator *emu);
void dq_port_reset(struct dq_emulator *emu);
void dq_port_host_edge(struct dq_emulator *emu, bool rising);
bool dq_port_stalls_host(const struct dq_emulator *emu);

/* faults.c */
extern const struct attribute_group dq_faults_group;

/* sysfs.c */
extern const struct attribute_group *dq_emulator_groups[];

#endif /* DQ_EMULATOR_H */
