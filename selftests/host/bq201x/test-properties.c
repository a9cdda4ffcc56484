// SPDX-License-Identifier: GPL-2.0-only
/* Invariants under seeded random use. SEED=n in the environment picks other runs. */
#include <stdlib.h>

#include "rig.h"

#define RUNS		40
#define ACTIONS		60

static unsigned short random_state[3];

static void seed(unsigned int run)
{
	const char *base = getenv("SEED");

	random_state[0] = run;
	random_state[1] = base ? atoi(base) : 0;
	random_state[2] = gauge.chip;
}

static s32 between(s32 low, s32 high)
{
	return low + nrand48(random_state) % (high - low + 1);
}

static bool one_in(s32 n)
{
	return between(1, n) == 1;
}

/* Mostly within the range, now and then the most that the type holds */
static s32 wild(s32 low, s32 high)
{
	if (one_in(20))
		return one_in(2) ? INT32_MIN : INT32_MAX;
	return between(low, high);
}

static void random_pack(struct bq201x_pack *pack)
{
	enum bq201x_level prog[BQ201X_PROG_PINS];

	for (size_t pin = 0; pin < BQ201X_PROG_PINS; pin++)
		prog[pin] = between(BQ201X_LOW, pin == 3 ? BQ201X_FLOAT : BQ201X_HIGH);
	bq201x_pack_init(pack, gauge.chip);
	assert_true(bq201x_pack_power_cycle(pack, gauge.chip, prog));
}

static void random_setup(struct bq201x_pack *pack)
{
	struct bq201x_pack_setup setup = pack->setup;

	setup.sense_uohm = one_in(20) ? between(1, 10000000) : 100000;
	setup.use_cells = one_in(4);
	setup.inputs.current_ma = one_in(4) ? between(-60, 60) : wild(-3200, 3200);
	setup.inputs.voltage_mv = one_in(4) ? wild(5000, 6400) : 7200;
	setup.inputs.temp_dc = wild(-200, 900);
	setup.cells.capacity_mah = between(100, 3000);
	setup.load_ma = between(0, 3000);
	setup.charge_ma = between(0, 3000);
	setup.charger = between(BQ201X_CHARGER_OFF, BQ201X_CHARGER_PLAIN);
	setup.disp = between(BQ201X_LOW, BQ201X_HIGH);
	setup.step_shift = one_in(4) ? between(0, 5) : 0;
	setup.done = one_in(8);
	setup.removed = one_in(40);
	assert_true(bq201x_pack_configure(pack, &setup));
}

static u32 random_span_ms(void)
{
	return one_in(3) ? between(0, 1200) : between(0, HOUR / 4);
}

static void advance_in_pieces(struct bq201x_pack *pack, u32 ms)
{
	while (ms) {
		u32 piece_ms = between(0, one_in(2) ? 300 : 3000);

		piece_ms = min_t(u32, piece_ms, ms);
		bq201x_pack_advance(pack, piece_ms);
		ms -= piece_ms;
	}
}

/* The inputs are copied from the stack, with whatever lies in their padding. */
static bool same(struct bq201x_pack *a, struct bq201x_pack *b)
{
	size_t padding = sizeof(a->gauge.in) - offsetof(struct bq201x_inputs, done) - sizeof(bool);

	memset(&a->gauge.in.done + 1, 0, padding);
	memset(&b->gauge.in.done + 1, 0, padding);
	return !memcmp(a, b, sizeof(*a));
}

/* Also the test for overflow: any input, any write, and the sanitizers watching. */
static void steps_do_not_matter(void **state)
{
	unsigned int events = 0;

	for (unsigned int run = 0; run < RUNS; run++) {
		struct bq201x_pack whole, pieces;

		seed(run);
		random_pack(&whole);
		for (unsigned int action = 0; action < ACTIONS; action++) {
			u32 ms = random_span_ms();

			random_setup(&whole);
			if (one_in(3))
				bq201x_gauge_write(&whole.gauge, between(0, 0x0c), between(0, 255));
			memcpy(&pieces, &whole, sizeof(whole));

			bq201x_pack_advance(&whole, ms);
			advance_in_pieces(&pieces, ms);
			if (!same(&whole, &pieces))
				fail_msg("run %u differs after action %u", run, action);

			assert_in_range(bq201x_gauge_outputs(&whole.gauge).leds, 0, 0x3f);
			events |= bq201x_gauge_take_events(&whole.gauge);
		}
	}

	/* The runs must have reached the hard parts. */
	assert_true(events & BIT(BQ201X_EVENT_LEARNED));
	assert_true(events & BIT(BQ201X_EVENT_SPOILT_BY_CHARGE));
	assert_true(events & BIT(BQ201X_EVENT_FULL));
}

static void registers_stay_consistent(void **state)
{
	for (unsigned int run = 0; run < RUNS; run++) {
		struct bq201x_pack pack;

		seed(run);
		random_pack(&pack);
		for (unsigned int action = 0; action < ACTIONS; action++) {
			random_setup(&pack);
			bq201x_pack_advance(&pack, random_span_ms());

			gauge = pack.gauge;
			assert_true(nac() <= reg(LMD) * 256U);
			assert_in_range(reg(TMPGG) >> 4, 0x0, 0xc);
			assert_int_equal(reg(FLGS1) & 0x04, 0);
			assert_int_equal(reg(FLGS2) & 0x6e, 0);
			assert_false(flag(EDVF) && !flag(EDV1));
			assert_false(flag(CR) && !flag(CHGS));
			assert_false(flag(CHGS) && flag(DR0));
			assert_false(reg(CPI) >= 64 && !flag(CI));
		}
	}
}

static void repeating_the_inputs_changes_nothing(void **state)
{
	for (unsigned int run = 0; run < RUNS; run++) {
		struct bq201x_pack pack;

		seed(run);
		random_pack(&pack);
		for (unsigned int action = 0; action < ACTIONS; action++) {
			random_setup(&pack);
			bq201x_pack_advance(&pack, between(0, 100 * SECOND));

			memcpy(&gauge, &pack.gauge, sizeof(gauge));
			bq201x_gauge_set_inputs(&gauge, &gauge.in);
			assert_memory_equal(&gauge, &pack.gauge, sizeof(gauge));
		}
	}
}

int main(void)
{
	static const struct CMUnitTest properties[] = {
		ON_BOTH(steps_do_not_matter),
		ON_BOTH(registers_stay_consistent),
		ON_BOTH(repeating_the_inputs_changes_nothing),
	};

	return cmocka_run_group_tests(properties, NULL, NULL);
}
