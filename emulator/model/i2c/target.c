// SPDX-License-Identifier: GPL-2.0-only
/*
 * The target: from clocks to bytes. It pulls neither line until its address has
 * come. From then on it holds the clock at every falling edge, and engine.c
 * lets go once SDA has settled.
 */
#include "internal.h"

/* Whether the transfer is with us, so that we may hold its clock */
bool i2c_target_engaged(const struct i2c_target *target)
{
	return target->addressed && target->state != I2C_TARGET_IGNORING;
}

void i2c_target_start(struct i2c_engine *engine, bool unsure)
{
	struct i2c_target *target = &engine->target;

	target->state = I2C_TARGET_ADDRESS;
	target->clocks = 0;
	target->byte = 0;
	target->unsure = unsure;
}

void i2c_target_end(struct i2c_engine *engine, enum i2c_target_state next)
{
	struct i2c_target *target = &engine->target;

	i2c_set(engine, I2C_SDA, true);
	if (target->addressed)
		engine->ops->stop(engine);
	target->addressed = false;
	target->state = next;
	if (next == I2C_TARGET_IDLE)
		target->wary_ns = min_t(u64, target->wary_ns, i2c_now(engine) + I2C_TIMEOUT_NS);
}

/*
 * Leaves a transfer that has gone wrong. Its host may go on to a read all the
 * same, or try that part again, and would get the answer to some other command.
 * So reads are refused until a write has come, or the bus has been free a while.
 */
void i2c_target_give_up(struct i2c_engine *engine)
{
	i2c_target_end(engine, I2C_TARGET_IGNORING);
	engine->target.wary_ns = I2C_ENGINE_NEVER;
}

/* A target cannot NAK what it sends. All it can do is hold the clock until the host times out. */
void i2c_target_abort(struct i2c_engine *engine)
{
	i2c_set(engine, I2C_SCL, false);
	engine->watch.scl = false;
	engine->target.release_ns = i2c_now(engine) + (u64)engine->settings.abort_ms * NS_PER_MS;
	engine->counters.aborts++;
	i2c_put_bit(engine, true);
	i2c_target_give_up(engine);
}

/* Clocks may have gone by unseen. */
void i2c_target_late(struct i2c_engine *engine)
{
	struct i2c_target *target = &engine->target;

	engine->counters.late_edges++;
	if (i2c_target_engaged(target) && target->state != I2C_TARGET_SENT)
		i2c_target_abort(engine);
	else
		i2c_target_end(engine, I2C_TARGET_IGNORING);
}

void i2c_target_rise(struct i2c_engine *engine)
{
	struct i2c_target *target = &engine->target;
	bool sda = engine->watch.sda;

	target->clocks++;
	if (target->state != I2C_TARGET_SENDING) {
		if (target->clocks <= I2C_DATA_CLOCKS)
			target->byte = target->byte << 1 | sda;
		return;
	}

	/* The host's NAK, or its low SDA before a stop where we send a 1 */
	if (target->clocks == I2C_BYTE_CLOCKS ? sda : !sda && !engine->watch.pulled[I2C_SDA])
		target->state = I2C_TARGET_SENT;
}

/* Whether the bits so far are an address that we take. Any other ends our interest. */
static bool address_has_come(struct i2c_engine *engine)
{
	struct i2c_target *target = &engine->target;
	bool listening = engine->listening[target->byte >> 1];

	/* With late_match, the zeros that lead an address need not have been seen. */
	if (target->clocks < I2C_DATA_CLOCKS &&
	    !(listening && target->unsure && engine->settings.late_match))
		return false;

	if (listening && (!(target->byte & 1) || i2c_now(engine) >= target->wary_ns))
		return true;

	target->state = I2C_TARGET_IGNORING;
	return false;
}

static bool take_address(struct i2c_engine *engine)
{
	struct i2c_target *target = &engine->target;
	bool read = target->byte & 1;

	engine->counters.transfers += !target->addressed;
	target->addressed = true;
	target->wary_ns = 0;
	target->clocks = I2C_DATA_CLOCKS;
	target->fetched = read;
	target->state = read ? I2C_TARGET_SENDING : I2C_TARGET_RECEIVING;
	if (engine->ops->address(engine, target->byte >> 1, read, &target->byte))
		return true;

	target->state = I2C_TARGET_IGNORING;
	return false;
}

/* The level that SDA is to have during the next clock */
static bool next_level(struct i2c_engine *engine)
{
	struct i2c_target *target = &engine->target;

	target->clocks %= I2C_BYTE_CLOCKS;
	if (target->clocks == I2C_DATA_CLOCKS)
		return target->state != I2C_TARGET_RECEIVING ||
		       !engine->ops->write(engine, target->byte);
	if (target->state != I2C_TARGET_SENDING)
		return true;

	if (!target->clocks && !target->fetched)
		target->byte = engine->ops->read(engine);
	target->fetched = false;

	return target->byte << target->clocks & 0x80;
}

void i2c_target_fall(struct i2c_engine *engine)
{
	struct i2c_target *target = &engine->target;
	bool is_address = target->state == I2C_TARGET_ADDRESS && address_has_come(engine);

	if (!is_address && !i2c_target_engaged(target))
		return;

	/* The host goes on where it should have ended, so we are out of step with it. */
	if (target->state == I2C_TARGET_SENT && target->clocks != I2C_BYTE_CLOCKS) {
		i2c_target_abort(engine);
		return;
	}

	i2c_set(engine, I2C_SCL, false);
	i2c_put_bit(engine, is_address ? !take_address(engine) : next_level(engine));
	target->release_ns = i2c_now(engine) + I2C_SETUP_NS;
}
