/* SPDX-License-Identifier: GPL-2.0-only */
/* What the engine's files share. engine.c calls master.c, and both call target.c. */
#ifndef I2C_ENGINE_INTERNAL_H
#define I2C_ENGINE_INTERNAL_H

#include "engine.h"

#define NS_PER_US		1000U
#define NS_PER_MS		1000000U

/* The data sheet's AC specifications */
#define I2C_HOLD_NS		300U			/* T_HD:DAT */
#define I2C_SETUP_NS		(1000U + 250U)		/* T_R and T_SU:DAT */
#define I2C_MIN_PULSE_NS	4000U			/* T_HIGH */
#define I2C_TIMEOUT_NS		(30 * NS_PER_MS)	/* T_TIMEOUT is 25 to 35 ms */

/* Four tenths of a period at 10 kHz */
#define I2C_SLOW_PULSE_NS	40000U

/* SMBus calls a bus free after 50 us. A bit-banging host at 10 kHz takes a little longer. */
#define I2C_QUIET_NS		70000U

#define I2C_DATA_CLOCKS		8
#define I2C_BYTE_CLOCKS		9

static inline u64 i2c_now(struct i2c_engine *engine)
{
	return engine->ops->now_ns(engine);
}

static inline void i2c_set(struct i2c_engine *engine, enum i2c_line line, bool high)
{
	if (engine->watch.pulled[line] == high)
		engine->ops->set(engine, line, high);
	engine->watch.pulled[line] = !high;
}

/* Changes SDA while we hold the clock, which has only just been seen low. */
static inline void i2c_put_bit(struct i2c_engine *engine, bool high)
{
	u64 due_ns = i2c_now(engine) + I2C_HOLD_NS;

	while (engine->watch.pulled[I2C_SDA] == high && i2c_now(engine) < due_ns)
		;
	i2c_set(engine, I2C_SDA, high);
}

static inline bool i2c_both_high(const struct i2c_engine *engine)
{
	return engine->watch.scl && engine->watch.sda;
}

/* target.c */
bool i2c_target_engaged(const struct i2c_target *target);
void i2c_target_start(struct i2c_engine *engine, bool unsure);
void i2c_target_rise(struct i2c_engine *engine);
void i2c_target_fall(struct i2c_engine *engine);
void i2c_target_end(struct i2c_engine *engine, enum i2c_target_state next);
void i2c_target_give_up(struct i2c_engine *engine);
void i2c_target_abort(struct i2c_engine *engine);
void i2c_target_late(struct i2c_engine *engine);

/* master.c */
bool i2c_master_has_bus(const struct i2c_master *master);
void i2c_master_step(struct i2c_engine *engine, u64 now_ns);

#endif /* I2C_ENGINE_INTERNAL_H */
