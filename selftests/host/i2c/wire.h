/* SPDX-License-Identifier: GPL-2.0-only */
/* Two open-drain lines in simulated time, with a host, a device and the engine's CPU on them */
#ifndef WIRE_H
#define WIRE_H

#include "device.h"
#include "host.h"

#define US	1000ULL
#define MS	1000000ULL

/**
 * struct cpu - what the engine runs on
 * @get_ns: the cost of reading a line; setting one costs twice that
 * @latency_ns: an interrupt takes between half of this and all of it
 * @tail_one_in: and one in so many takes 100 to 500 us, while the CPU does something else
 * @doubled_one_in: edges that are delivered twice
 * @late_at: the interrupt, counted from 1, that takes @late_ns while the host goes on
 * @late_ns: see there
 * @runs_host: the host bit-bangs on this CPU, so stands still whenever that is busy
 */
struct cpu {
	u32 get_ns;
	u32 latency_ns;
	u32 tail_one_in;
	u32 doubled_one_in;
	u32 late_at;
	u32 late_ns;
	bool runs_host;
};

struct wire {
	struct cpu cpu;
	struct host host;
	struct device device;
	struct i2c_engine engine;
	u32 pause_one_in;	/* quarter periods that the host prolongs by 100 to 500 us */
	u32 pause_at;		/* the clock after whose rise it pauses for @pause_ns */
	u32 pause_ns;
	u64 scl_held_until_ns;	/* by a third party */

	u64 now_ns;
	bool level[I2C_LINES];
	bool engine_pulls[I2C_LINES];

	/* What has been seen */
	unsigned int interrupts;
	unsigned int pulls;	/* by the engine */
	u64 least_hold_ns;	/* of the engine's data */
	u64 least_setup_ns;
	u64 longest_low_ns;
};

extern struct wire wire;

void wire_reset(const struct i2c_engine_ops *backend, u64 seed);
u32 wire_random(u32 limit);

/* Runs the engine, as its owner does after it has queued a message. */
void wire_kick(void);

void wire_run_for(u64 span_ns);

/* Until neither the host nor the engine's master has anything left to do */
void wire_finish(void);

#endif /* WIRE_H */
