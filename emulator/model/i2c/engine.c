// SPDX-License-Identifier: GPL-2.0-only
/*
 * Watches the lines: finds their edges, and judges whether any went by unseen.
 *
 * An interrupt brings us to the start of a transfer, and from there we poll.
 * To let other interrupts in we hold the clock, so that once our address has
 * come their latency only stretches it. A host that stands still while we poll
 * is bit-banging on this CPU; it is followed with an interrupt for each edge.
 */
#include "internal.h"

#define PAUSE_NS		20000U	/* between two turns of polling */
#define MIN_TURN_US		100U	/* outlasts I2C_QUIET_NS, or no bus is ever found free */
#define TRUSTED_PULSE_NS	20000U	/* a Pi's latency under load */
#define STALLS_STARVED		2	/* one may be a host that was preempted */

void i2c_engine_init(struct i2c_engine *engine, const struct i2c_engine_ops *ops)
{
	*engine = (struct i2c_engine){
		.ops = ops,
		.settings = {
			.frequency_hz = 10000,
			.poll_us = I2C_ENGINE_POLL_US,
			.abort_ms = I2C_ENGINE_ABORT_MS,
		},
	};
}

void i2c_engine_release(struct i2c_engine *engine)
{
	engine->target.release_ns = 0;
	i2c_engine_cancel(engine);
	i2c_target_give_up(engine);
	i2c_set(engine, I2C_SCL, true);
}

static bool by_interrupts(const struct i2c_engine *engine)
{
	return !engine->settings.poll_us || engine->watch.stalls >= STALLS_STARVED;
}

static bool in_transfer(const struct i2c_engine *engine)
{
	return engine->target.state >= I2C_TARGET_ADDRESS;
}

/* SDA means nothing while SCL is low, and may change as soon as SCL has fallen. */
static void read_lines(struct i2c_engine *engine)
{
	struct i2c_watch *watch = &engine->watch;
	bool was_high = watch->scl, sda;

	watch->scl = engine->ops->get(engine, I2C_SCL);
	if (!watch->scl)
		return;

	sda = engine->ops->get(engine, I2C_SDA);
	if (was_high && sda != watch->sda)
		watch->scl = engine->ops->get(engine, I2C_SCL);
	if (watch->scl)
		watch->sda = sda;
}

/*
 * Whether a pulse of SCL may have gone by since we last looked. A long gap alone
 * says so of a host that was under way. One that bit-bangs may just have paused,
 * and is trusted afterwards if its clock is slow enough for interrupts.
 */
static bool is_late(struct i2c_engine *engine, enum i2c_cause cause, bool scl_moved, u64 now_ns)
{
	struct i2c_watch *watch = &engine->watch;
	bool long_gap = now_ns - watch->sure_ns >= (scl_moved ? 2 : 1) * watch->pulse_ns;

	if (!in_transfer(engine))
		return cause == I2C_CAUSE_SCL && !watch->irq_owed && i2c_both_high(engine);
	if (cause != I2C_CAUSE_SCL || scl_moved)
		return long_gap && (watch->polling || (!by_interrupts(engine) &&
						       watch->pulse_ns < TRUSTED_PULSE_NS));
	if (watch->irq_owed)
		return long_gap && !by_interrupts(engine);

	engine->counters.doubled_edges += !long_gap;
	return long_gap;
}

static void begin_transfer(struct i2c_engine *engine, enum i2c_cause cause)
{
	struct i2c_watch *watch = &engine->watch;

	watch->stalls = 0;
	watch->pulse_ns = I2C_SLOW_PULSE_NS;
	watch->edge_ns = 0;
	i2c_target_start(engine, cause != I2C_CAUSE_POLL);
}

static void clock_moved(struct i2c_engine *engine, enum i2c_cause cause, u64 now_ns)
{
	struct i2c_watch *watch = &engine->watch;

	if (watch->edge_ns)
		watch->pulse_ns = clamp_t(u64, now_ns - watch->edge_ns, I2C_MIN_PULSE_NS,
					  watch->pulse_ns);
	watch->edge_ns = now_ns;
	if (cause == I2C_CAUSE_POLL && !by_interrupts(engine))
		watch->stalls = 0;

	if (watch->scl)
		i2c_target_rise(engine);
	else
		i2c_target_fall(engine);
}

/* SDA has moved under a high clock, which it also seems to when a whole pulse is missed. */
static void start_or_stop(struct i2c_engine *engine, enum i2c_cause cause)
{
	if (cause != I2C_CAUSE_POLL && engine->target.clocks > 1)
		i2c_target_late(engine);
	else if (engine->watch.sda)
		i2c_target_end(engine, I2C_TARGET_IDLE);
	else
		i2c_target_start(engine, false);
}

/* In another's transfer we skip edges, so we believe only what we see happen. */
static void look_for_end(struct i2c_engine *engine, enum i2c_cause cause, bool sda_moved,
			 u64 now_ns)
{
	struct i2c_watch *watch = &engine->watch;
	bool seen = cause == I2C_CAUSE_POLL || by_interrupts(engine);
	u32 quiet_ns = by_interrupts(engine) ? I2C_TIMEOUT_NS : I2C_QUIET_NS;

	if (!seen)
		watch->moved_ns = now_ns;
	else if (sda_moved && !watch->sda)
		begin_transfer(engine, cause);
	else if (sda_moved || (i2c_both_high(engine) && now_ns - watch->moved_ns >= quiet_ns))
		i2c_target_end(engine, I2C_TARGET_IDLE);
}

static void look(struct i2c_engine *engine, enum i2c_cause cause, u64 now_ns)
{
	struct i2c_watch *watch = &engine->watch;
	bool scl = watch->scl, sda = watch->sda, scl_moved, sda_moved, late;

	read_lines(engine);
	scl_moved = scl != watch->scl;
	sda_moved = scl && watch->scl && sda != watch->sda;
	late = is_late(engine, cause, scl_moved, now_ns);

	if (scl_moved || sda_moved)
		watch->moved_ns = now_ns;
	if (scl_moved || sda_moved || cause == I2C_CAUSE_POLL)
		watch->sure_ns = now_ns;
	watch->irq_owed = cause != I2C_CAUSE_SCL && (watch->irq_owed || scl_moved);

	if (i2c_master_has_bus(&engine->master))
		return;

	if (engine->target.state == I2C_TARGET_IGNORING) {
		look_for_end(engine, cause, sda_moved, now_ns);
	} else if (late) {
		watch->moved_ns = now_ns;
		i2c_target_late(engine);
	} else if (engine->target.state == I2C_TARGET_IDLE) {
		if (!i2c_both_high(engine))
			begin_transfer(engine, cause);
	} else if (scl_moved) {
		clock_moved(engine, cause, now_ns);
	} else if (sda_moved) {
		start_or_stop(engine, cause);
	} else if (now_ns - watch->moved_ns >= I2C_TIMEOUT_NS) {
		engine->counters.timeouts++;
		i2c_target_give_up(engine);
	}
}

/* Returns whether the clock is free. A turn that has run out ends here, where the host must wait. */
static bool release_clock(struct i2c_engine *engine, u64 turn_ends_ns)
{
	struct i2c_target *target = &engine->target;
	struct i2c_watch *watch = &engine->watch;
	u64 now_ns = i2c_now(engine);

	if (!target->release_ns)
		return true;
	if (now_ns >= turn_ends_ns && !by_interrupts(engine))
		target->release_ns = max_t(u64, target->release_ns, now_ns + PAUSE_NS);
	if (target->release_ns > now_ns + I2C_SETUP_NS)
		return false;

	while (i2c_now(engine) < target->release_ns)
		;
	target->release_ns = 0;
	i2c_set(engine, I2C_SCL, true);
	watch->moved_ns = i2c_now(engine);
	watch->sure_ns = watch->moved_ns;

	return true;
}

static bool should_poll(struct i2c_engine *engine, u64 now_ns)
{
	const struct i2c_master *master = &engine->master;
	struct i2c_watch *watch = &engine->watch;
	bool soon = now_ns < watch->moved_ns + I2C_QUIET_NS;

	if (master->state == I2C_MASTER_RISING)
		return soon;
	if (master->state > I2C_MASTER_WAITING)
		return master->state != I2C_MASTER_LOW;
	if (by_interrupts(engine))
		return false;
	if (engine->target.state == I2C_TARGET_IGNORING)
		return soon && watch->scl;

	watch->stalls += !soon && watch->polling && in_transfer(engine);
	return soon;
}

static u64 next_run_ns(const struct i2c_engine *engine)
{
	const struct i2c_target *target = &engine->target;

	if (target->release_ns)
		return target->release_ns;
	if (in_transfer(engine) || (target->state == I2C_TARGET_IGNORING && i2c_both_high(engine)))
		return engine->watch.moved_ns + I2C_TIMEOUT_NS;

	return engine->master.state == I2C_MASTER_OFF ? I2C_ENGINE_NEVER : engine->master.due_ns;
}

u64 i2c_engine_run(struct i2c_engine *engine, enum i2c_cause cause)
{
	struct i2c_engine_counters *counters = &engine->counters;
	struct i2c_watch *watch = &engine->watch;
	u32 turn_us = engine->settings.poll_us ? max_t(u32, engine->settings.poll_us, MIN_TURN_US) : 0;
	u64 began_ns = i2c_now(engine), now_ns;
	u64 turn_ends_ns = began_ns + turn_us * NS_PER_US;

	/* This is the interrupt for an edge from before we took the clock. */
	if (engine->target.release_ns && cause == I2C_CAUSE_SCL) {
		watch->irq_owed = false;
		cause = I2C_CAUSE_OTHER;
	}

	if (release_clock(engine, I2C_ENGINE_NEVER)) {
		do {
			now_ns = i2c_now(engine);
			look(engine, cause, now_ns);
			i2c_master_step(engine, now_ns);
			cause = I2C_CAUSE_POLL;
			watch->polling = release_clock(engine, turn_ends_ns) &&
					 should_poll(engine, now_ns);
		} while (watch->polling &&
			 (now_ns < turn_ends_ns || i2c_target_engaged(&engine->target)));
	}

	counters->longest_irq_off_us = max_t(u32, counters->longest_irq_off_us,
					     (u32)(i2c_now(engine) - began_ns) / NS_PER_US);

	return next_run_ns(engine);
}
