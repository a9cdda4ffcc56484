// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each line has one latch for its edges, as on a Pi, so edges that come before
 * their handler are merged. Whatever is pending when the CPU gets round to it is
 * served in any order.
 */
#include "wire.h"

#define CLOCK_READ_NS	50
#define TIMER		I2C_LINES	/* the third source of interrupts */

struct wire wire;

static struct state {
	struct i2c_engine_ops ops;
	u64 random;
	bool pending[I2C_LINES + 1];
	bool busy;
	u64 timer_ns;
	u64 fell_ns;
	u64 put_ns;
} state;

u32 wire_random(u32 limit)
{
	state.random = state.random * 6364136223846793005ULL + 1442695040888963407ULL;

	return (state.random >> 32) * limit >> 32;
}

static bool one_in(u32 many)
{
	return many && !wire_random(many);
}

static u32 long_wait_ns(void)
{
	return 100 * US + wire_random(400 * US);
}

static void clock_moved(bool scl)
{
	if (scl) {
		wire.least_setup_ns = min_t(u64, wire.least_setup_ns, wire.now_ns - state.put_ns);
		wire.longest_low_ns = max_t(u64, wire.longest_low_ns, wire.now_ns - state.fell_ns);
	} else {
		state.fell_ns = wire.now_ns;
	}
	if (scl && wire.host.waits_until_ns)
		wire.host.due_ns = wire.now_ns;
	device_clock(&wire.device, scl, wire.level[I2C_SDA]);
}

static bool line_moves(enum i2c_line line, bool third_party_pulls)
{
	bool level = !wire.host.pulled[line] && !wire.engine_pulls[line] && !third_party_pulls;

	if (level == wire.level[line])
		return false;

	wire.level[line] = level;
	state.pending[line] = true;
	return true;
}

static void settle(void)
{
	if (line_moves(I2C_SCL, wire.now_ns < wire.scl_held_until_ns))
		clock_moved(wire.level[I2C_SCL]);
	if (line_moves(I2C_SDA, wire.device.pulls_sda) && wire.level[I2C_SCL])
		device_start_or_stop(&wire.device, wire.level[I2C_SDA]);
}

static void step_host(void)
{
	struct host *host = &wire.host;

	host_step(host, wire.now_ns, wire.level);
	if (host->due_ns == wire.now_ns + host->quarter_ns) {
		host->due_ns += one_in(wire.pause_one_in) ? long_wait_ns() : 0;
		if (host->clocks == wire.pause_at) {
			host->due_ns += wire.pause_ns;
			wire.pause_ns = 0;
		}
	}
	settle();
}

/* When the next thing happens on the wire that is not the engine's doing */
static u64 next_event_ns(void)
{
	u64 host_ns = state.busy && wire.cpu.runs_host ? I2C_ENGINE_NEVER : wire.host.due_ns;

	if (wire.scl_held_until_ns > wire.now_ns)
		host_ns = min_t(u64, host_ns, wire.scl_held_until_ns);

	return max_t(u64, host_ns, wire.now_ns);
}

static void pass(u64 span_ns)
{
	u64 end_ns = wire.now_ns + span_ns;

	while (next_event_ns() <= end_ns) {
		wire.now_ns = next_event_ns();
		settle();
		if (wire.host.due_ns <= wire.now_ns && !(state.busy && wire.cpu.runs_host))
			step_host();
	}
	wire.now_ns = end_ns;
}

static bool get_line(struct i2c_engine *engine, enum i2c_line line)
{
	pass(wire.cpu.get_ns);

	return wire.level[line];
}

static void set_line(struct i2c_engine *engine, enum i2c_line line, bool high)
{
	pass(2 * wire.cpu.get_ns);
	wire.engine_pulls[line] = !high;
	wire.pulls += !high;
	if (line == I2C_SDA && !wire.level[I2C_SCL]) {
		wire.least_hold_ns = min_t(u64, wire.least_hold_ns, wire.now_ns - state.fell_ns);
		state.put_ns = wire.now_ns;
	}
	settle();
}

static u64 read_clock(struct i2c_engine *engine)
{
	pass(CLOCK_READ_NS);

	return wire.now_ns;
}

static void run_engine(enum i2c_cause cause)
{
	state.busy = true;
	state.timer_ns = i2c_engine_run(&wire.engine, cause);
	state.busy = false;
}

void wire_kick(void)
{
	run_engine(I2C_CAUSE_OTHER);
}

static void take_interrupts(void)
{
	const struct cpu *cpu = &wire.cpu;
	unsigned int first = wire_random(ARRAY_SIZE(state.pending));
	bool taken[ARRAY_SIZE(state.pending)];

	state.busy = true;
	pass(one_in(cpu->tail_one_in) ? long_wait_ns() : 0);
	state.busy = false;
	pass(++wire.interrupts == cpu->late_at ? cpu->late_ns :
						 cpu->latency_ns - wire_random(cpu->latency_ns / 2));

	state.pending[TIMER] = state.timer_ns <= wire.now_ns;
	memcpy(taken, state.pending, sizeof(taken));
	for (unsigned int i = 0; i < ARRAY_SIZE(taken); i++) {
		unsigned int source = (first + i) % ARRAY_SIZE(taken);

		if (!taken[source])
			continue;
		state.pending[source] = source != TIMER && one_in(cpu->doubled_one_in);
		run_engine(source == I2C_SCL ? I2C_CAUSE_SCL : I2C_CAUSE_OTHER);
	}
}

static void step(u64 limit_ns)
{
	u64 until_ns = min_t(u64, limit_ns, state.timer_ns);

	settle();
	if (state.pending[I2C_SCL] || state.pending[I2C_SDA] || state.timer_ns <= wire.now_ns)
		take_interrupts();
	else
		pass(min_t(u64, until_ns, next_event_ns()) - wire.now_ns);
}

void wire_run_for(u64 span_ns)
{
	u64 end_ns = wire.now_ns + span_ns;

	while (wire.now_ns < end_ns)
		step(end_ns);
}

void wire_finish(void)
{
	while (wire.host.stage != HOST_DONE || wire.engine.master.state != I2C_MASTER_OFF)
		step(wire.now_ns + MS);
}

void wire_reset(const struct i2c_engine_ops *backend, u64 seed)
{
	state = (struct state){ .ops = *backend, .random = seed };
	state.ops.get = get_line;
	state.ops.set = set_line;
	state.ops.now_ns = read_clock;
	wire = (struct wire){
		.host = { .due_ns = I2C_ENGINE_NEVER },
		.now_ns = 1000 * MS,
		.level = { true, true },
		.least_hold_ns = I2C_ENGINE_NEVER,
		.least_setup_ns = I2C_ENGINE_NEVER,
	};
	i2c_engine_init(&wire.engine, &state.ops);
	wire_kick();
}
