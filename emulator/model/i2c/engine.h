/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An I2C target, and a master that writes, made of two open-drain lines.
 *
 * The owner calls i2c_engine_run() for each edge and when the time that it
 * returned has come, and never twice at once. Lines, time and bytes all come
 * through the operations, so the same files run in a module and on a simulated wire.
 */
#ifndef I2C_ENGINE_H
#define I2C_ENGINE_H

#include "bq-types.h"

#define I2C_ENGINE_ADDRESSES	128
#define I2C_ENGINE_POLL_US	400	/* covers an address from 23 kHz up */
#define I2C_ENGINE_ABORT_MS	35	/* the longest that an SMBus host waits */
#define I2C_ENGINE_NEVER	(~0ULL)

enum i2c_line { I2C_SCL, I2C_SDA, I2C_LINES };

/* Why the engine looks at the lines */
enum i2c_cause {
	I2C_CAUSE_SCL,		/* an interrupt of that line */
	I2C_CAUSE_OTHER,	/* of SDA, the timer, or a message to send */
	I2C_CAUSE_POLL,		/* the engine's own */
};

struct i2c_engine;

/**
 * struct i2c_engine_ops - the world around the engine
 * @get: whether a line is high
 * @set: releases a line, or pulls it low
 * @now_ns: a monotonic time above 0
 * @address: an address in &i2c_engine.listening has come; returns whether to
 *	acknowledge it and, for a read, the first byte
 * @write: returns whether to acknowledge the byte
 * @read: the next byte, once the host has acknowledged the last
 * @stop: the end of a transfer in which @address was called
 */
struct i2c_engine_ops {
	bool (*get)(struct i2c_engine *engine, enum i2c_line line);
	void (*set)(struct i2c_engine *engine, enum i2c_line line, bool high);
	u64 (*now_ns)(struct i2c_engine *engine);
	bool (*address)(struct i2c_engine *engine, u8 address, bool read, u8 *first);
	bool (*write)(struct i2c_engine *engine, u8 byte);
	u8 (*read)(struct i2c_engine *engine);
	void (*stop)(struct i2c_engine *engine);
};

/* docs/ABI/sysfs-bus-i2c-gpio-target describes these, and the counters. */
struct i2c_engine_settings {
	u32 frequency_hz;
	u32 poll_us;
	u32 abort_ms;
	bool late_match;
};

struct i2c_engine_counters {
	u32 transfers;
	u32 late_edges;
	u32 doubled_edges;
	u32 aborts;
	u32 timeouts;
	u32 lost_arbitrations;
	u32 longest_irq_off_us;
};

/**
 * struct i2c_watch - what is known of the lines
 * @scl: as last seen
 * @sda: as last seen while @scl was high
 * @pulled: by us, for each line
 * @polling: the host is expected to move within a clock period
 * @irq_owed: SCL has moved since its last interrupt, so another is on its way
 * @stalls: waits in a row during which the host stood still
 * @pulse_ns: the shortest half of the clock in this transfer
 * @edge_ns: when SCL was last seen to move in this transfer, or 0
 * @moved_ns: when either line was, or we let the clock go
 * @sure_ns: until when no edge of SCL can have been missed
 */
struct i2c_watch {
	bool scl;
	bool sda;
	bool pulled[I2C_LINES];
	bool polling;
	bool irq_owed;
	u8 stalls;
	u32 pulse_ns;
	u64 edge_ns;
	u64 moved_ns;
	u64 sure_ns;
};

enum i2c_target_state {
	I2C_TARGET_IGNORING,	/* the bus may be busy, but not with us */
	I2C_TARGET_IDLE,
	I2C_TARGET_ADDRESS,
	I2C_TARGET_RECEIVING,
	I2C_TARGET_SENDING,
	I2C_TARGET_SENT,	/* only a stop or a repeated start may follow */
};

/**
 * struct i2c_target - the transfer in progress
 * @state: what the next clock means
 * @clocks: rising edges of this byte so far, 0 to 9
 * @byte: being shifted in or out
 * @fetched: @byte came with the address, and has yet to be sent
 * @unsure: the start was not seen as it happened, so clocks may have been missed
 * @addressed: the owner is owed a stop
 * @release_ns: when to let go of the clock, or 0
 * @wary_ns: until when a read is refused, since its command may have been lost
 */
struct i2c_target {
	enum i2c_target_state state;
	u8 clocks;
	u8 byte;
	bool fetched;
	bool unsure;
	bool addressed;
	u64 release_ns;
	u64 wary_ns;
};

enum i2c_master_state {
	I2C_MASTER_OFF,
	I2C_MASTER_WAITING,	/* for a free bus */
	I2C_MASTER_LISTENING,	/* for a transfer whose interrupts are late */
	I2C_MASTER_LOW,
	I2C_MASTER_RISING,	/* a target may stretch the clock */
	I2C_MASTER_HIGH,
	I2C_MASTER_STOPPING,
};

/**
 * struct i2c_master - the message being sent
 * @state: the half of the clock
 * @address: of the target
 * @bytes: what follows it
 * @clocks: begun so far, nine to a byte
 * @last_clock: the one in which the stop is made
 * @due_ns: when @state ends
 * @result: 0, -ENXIO or -EIO for a NAK, -EAGAIN for lost arbitration, or -ETIMEDOUT
 */
struct i2c_master {
	enum i2c_master_state state;
	u8 address;
	const u8 *bytes;
	u32 clocks;
	u32 last_clock;
	u64 due_ns;
	int result;
};

/* The owner may change @settings, @counters and @listening between calls. */
struct i2c_engine {
	const struct i2c_engine_ops *ops;
	struct i2c_engine_settings settings;
	struct i2c_engine_counters counters;
	bool listening[I2C_ENGINE_ADDRESSES];
	struct i2c_watch watch;
	struct i2c_target target;
	struct i2c_master master;
};

void i2c_engine_init(struct i2c_engine *engine, const struct i2c_engine_ops *ops);

/* Returns when it must be called again if no edge comes first, or I2C_ENGINE_NEVER. */
u64 i2c_engine_run(struct i2c_engine *engine, enum i2c_cause cause);

/* Queues a write for the next run. It is over when master.state is I2C_MASTER_OFF. */
void i2c_engine_send(struct i2c_engine *engine, u8 address, const u8 *bytes, u16 size);

/* Gives that write up, with -ETIMEDOUT. */
void i2c_engine_cancel(struct i2c_engine *engine);

/* Ends the transfer in progress, and lets go of both lines. */
void i2c_engine_release(struct i2c_engine *engine);

#endif /* I2C_ENGINE_H */
