// SPDX-License-Identifier: GPL-2.0-only
/*
 * The master, which sends one write. It yields at any sign of another master,
 * even one that it could outlast: Linux's bit-banging hosts start on a busy bus
 * and never give way.
 */
#include <linux/errno.h>

#include "internal.h"

#define NS_PER_S	1000000000U

/* Longer than the gap between a host's transfers, where both would start at once */
#define LULL_NS		NS_PER_MS

bool i2c_master_has_bus(const struct i2c_master *master)
{
	return master->state > I2C_MASTER_LISTENING;
}

void i2c_engine_send(struct i2c_engine *engine, u8 address, const u8 *bytes, u16 size)
{
	engine->master = (struct i2c_master){
		.state = I2C_MASTER_WAITING,
		.address = address,
		.bytes = bytes,
		.last_clock = (1 + size) * I2C_BYTE_CLOCKS + 1,
		.due_ns = I2C_ENGINE_NEVER,
	};
}

/* Even if all seemed well, a host in step with us may have sent its command unheard. */
static void finish(struct i2c_engine *engine, int result)
{
	if (i2c_master_has_bus(&engine->master)) {
		i2c_target_give_up(engine);
		i2c_set(engine, I2C_SCL, true);
	}
	engine->master.result = result;
	engine->master.state = I2C_MASTER_OFF;
}

/*
 * Nobody wins against a stop by the rules. A host that is still there has kept in
 * step with us, and may be reading our message as its answer.
 */
static void lose(struct i2c_engine *engine)
{
	bool at_stop = engine->master.clocks == engine->master.last_clock && !engine->master.result;

	engine->counters.lost_arbitrations++;
	finish(engine, -EAGAIN);
	if (at_stop)
		i2c_target_abort(engine);
}

void i2c_engine_cancel(struct i2c_engine *engine)
{
	if (engine->master.state != I2C_MASTER_OFF)
		finish(engine, -ETIMEDOUT);
}

static void enter(struct i2c_engine *engine, enum i2c_master_state state, u32 span_ns)
{
	engine->master.state = state;
	engine->master.due_ns = i2c_now(engine) + span_ns;
}

static u32 period_ns(const struct i2c_engine *engine)
{
	return NS_PER_S / engine->settings.frequency_hz;
}

/* Short enough that nobody takes the bus for free */
static u32 high_ns(const struct i2c_engine *engine)
{
	return min_t(u32, period_ns(engine) / 2, I2C_SLOW_PULSE_NS);
}

static bool is_ack_clock(const struct i2c_master *master)
{
	return master->clocks && master->clocks % I2C_BYTE_CLOCKS == 0;
}

static bool level_of_clock(const struct i2c_master *master)
{
	u32 index = (master->clocks - 1) / I2C_BYTE_CLOCKS;
	u8 byte;

	if (master->clocks == master->last_clock)
		return false;
	if (is_ack_clock(master))
		return true;

	byte = index ? master->bytes[index - 1] : master->address << 1;

	return byte << (master->clocks - 1) % I2C_BYTE_CLOCKS & 0x80;
}

static void wait_for_bus(struct i2c_engine *engine, u64 now_ns)
{
	struct i2c_master *master = &engine->master;

	if (engine->target.state != I2C_TARGET_IDLE || !i2c_both_high(engine)) {
		master->state = I2C_MASTER_WAITING;
		master->due_ns = I2C_ENGINE_NEVER;
	} else if (master->state == I2C_MASTER_WAITING) {
		master->due_ns = engine->watch.moved_ns + LULL_NS;
		if (now_ns >= master->due_ns)
			enter(engine, I2C_MASTER_LISTENING, I2C_QUIET_NS);
	} else if (now_ns >= master->due_ns) {
		i2c_set(engine, I2C_SDA, false);
		enter(engine, I2C_MASTER_HIGH, high_ns(engine));
	}
}

static void end_high(struct i2c_engine *engine)
{
	struct i2c_master *master = &engine->master;

	if (master->clocks == master->last_clock) {
		i2c_set(engine, I2C_SDA, true);
		enter(engine, I2C_MASTER_STOPPING, I2C_SETUP_NS);
		return;
	}

	if (is_ack_clock(master) && engine->watch.sda) {
		master->result = master->clocks == I2C_BYTE_CLOCKS ? -ENXIO : -EIO;
		master->last_clock = master->clocks + 1;
	}
	master->clocks++;
	i2c_set(engine, I2C_SCL, false);
	i2c_put_bit(engine, level_of_clock(master));
	enter(engine, I2C_MASTER_LOW, period_ns(engine) - high_ns(engine));
}

/* While the clock should be high */
static bool is_disturbed(const struct i2c_engine *engine)
{
	const struct i2c_watch *watch = &engine->watch;

	return !watch->scl ||
	       (!watch->sda && !watch->pulled[I2C_SDA] && !is_ack_clock(&engine->master));
}

void i2c_master_step(struct i2c_engine *engine, u64 now_ns)
{
	struct i2c_master *master = &engine->master;
	bool due = now_ns >= master->due_ns;

	switch (master->state) {
	case I2C_MASTER_OFF:
		break;
	case I2C_MASTER_WAITING:
	case I2C_MASTER_LISTENING:
		wait_for_bus(engine, now_ns);
		break;
	case I2C_MASTER_LOW:
		if (!due)
			break;
		i2c_set(engine, I2C_SCL, true);
		engine->watch.moved_ns = now_ns;
		enter(engine, I2C_MASTER_RISING, I2C_TIMEOUT_NS);
		break;
	case I2C_MASTER_RISING:
		if (engine->watch.scl)
			enter(engine, I2C_MASTER_HIGH, high_ns(engine));
		else if (due)
			finish(engine, -ETIMEDOUT);
		break;
	case I2C_MASTER_HIGH:
		if (is_disturbed(engine))
			lose(engine);
		else if (due)
			end_high(engine);
		break;
	case I2C_MASTER_STOPPING:
		/* Without the stop, our target would take part in the next transfer. */
		if (i2c_both_high(engine)) {
			finish(engine, master->result);
			i2c_target_end(engine, I2C_TARGET_IDLE);
		} else if (due) {
			lose(engine);
		}
		break;
	}
}
