// SPDX-License-Identifier: GPL-2.0-only
/*
 * Random lives of random packs. The seeds are fixed, so a failure repeats;
 * BQ2040_SEED moves them on to others.
 */
#include <stdlib.h>

#include "invariants.h"
#include "rig.h"

#define LIVES		120
#define ACTIONS		40

static unsigned int seed;
static unsigned short random_state[3];

static void start_life(unsigned int life)
{
	seed = strtoul(getenv("BQ2040_SEED") ?: "0", NULL, 0) * LIVES + life;
	random_state[0] = 0x330e;
	random_state[1] = seed;
	random_state[2] = seed >> 16;
}

static u32 below(u32 limit)
{
	return nrand48(random_state) % limit;
}

/* Mostly from @low to @high; when @wild, often from the edges of the type */
static s32 pick(bool wild, s32 low, s32 high)
{
	static const s32 edges[] = { INT32_MIN, -65536, -32768, -1, 0, 1, 32767, 65535, INT32_MAX };

	if (wild && !below(3))
		return edges[below(ARRAY_SIZE(edges))];
	return low + (s32)below(high - low + 1);
}

static u32 pick_edge(u32 low, u32 high)
{
	return below(2) ? low + below(high - low + 1) : below(2) ? low : high;
}

static void new_pack(struct bq2040_pack *pack, bool wild)
{
	u8 image[101];

	memcpy(image, data_sheet_image, sizeof(image));
	if (wild) {
		u32 one_in = 1 + below(8);

		for (size_t i = 0; i < sizeof(image); i++)
			if (!below(one_in))
				image[i] = pick_edge(0, 255);
	}
	bq2040_pack_init(pack, image, sizeof(image));
}

static void change_setup(struct bq2040_pack *pack, bool wild)
{
	struct bq2040_pack_setup setup = pack->setup;

	setup.use_cells = below(3);
	setup.charger = below(2) ? BQ2040_CHARGER_OFF : 1 + below(2);
	setup.load_ma = wild ? pick_edge(0, 32767) : below(5000);
	setup.inputs.voltage_mv = pick(wild, 11000, 17600);
	setup.inputs.current_ma = pick(wild, -7000, 3500);
	setup.inputs.temp_dc = pick(wild, 50, 650);
	setup.inputs.pstat_mv = pick(wild, 0, 1600);
	setup.inputs.disp = below(3);
	setup.inputs.bus_low = !below(8);
	if (wild && !below(3)) {
		setup.cells.chemistry = below(3);
		setup.cells.count = pick_edge(1, 32);
		setup.cells.capacity_mah = pick_edge(1, 65535);
		setup.cells.resistance_mohm = pick_edge(0, 65535);
		setup.cells.ambient_dc = (s32)pick_edge(0, 1400) - 400;
		setup.cells.charge_loss_permille = pick_edge(0, 500);
		setup.cells.self_discharge_ppm_day = pick_edge(0, 250000);
	}
	if (!below(4))
		setup.noise = bq2040_gauge_typical_noise(&pack->gauge, below(1000));
	if (wild && !below(4)) {
		setup.noise.period_s = pick(true, 0, 5);
		setup.noise.current_ma = (struct bq2040_wander){ pick(true, -9, 9), pick(true, 0, 9) };
		setup.noise.voltage_mv = (struct bq2040_wander){ pick(true, -9, 9), pick(true, 0, 9) };
		setup.noise.temp_dc = (struct bq2040_wander){ pick(true, -9, 9), pick(true, 0, 9) };
	}
	assert_true(bq2040_pack_configure(pack, &setup));
}

static void change_board(struct bq2040_gauge *chip)
{
	struct bq2040_board board;

	board.shunt_uohm = pick_edge(1, 192000000);
	board.divider_ppm = pick_edge(1000000, UINT32_MAX);
	board.voltage_offset_mv = pick(true, -100, 100);
	board.temp_offset_dc = pick(true, -100, 100);
	assert_true(bq2040_gauge_set_board(chip, below(3) ? &board : NULL));
}

static void act(struct bq2040_pack *pack, bool wild)
{
	u16 word = pick(true, 0, 65535);

	switch (below(wild ? 12 : 9)) {
	case 0:
		bq2040_gauge_write(&pack->gauge, below(0x0d), word);
		break;
	case 1:
		bq2040_gauge_set_remaining(&pack->gauge, word);
		break;
	case 9:
		change_board(&pack->gauge);
		break;
	case 10:
		bq2040_gauge_tear_next_write(&pack->gauge, true);
		bq2040_pack_set_charge(pack, word);
		break;
	case 11:
		bq2040_gauge_reset(&pack->gauge);
		break;
	default:
		change_setup(pack, wild);
	}
}

static u32 some_span_ms(void)
{
	return below(4) ? below(30000) : below(2000000);
}

static void check(const struct bq2040_pack *pack)
{
	const char *broken = broken_invariant(&pack->gauge);

	if (broken)
		fail_msg("life %u, at %llu ms: %s", seed, pack->gauge.now_ms, broken);
}

static void live(bool wild)
{
	struct bq2040_pack pack;

	for (int life = 0; life < LIVES; life++) {
		start_life(life);
		new_pack(&pack, wild);
		check(&pack);
		for (int action = 0; action < ACTIONS; action++) {
			act(&pack, wild);
			check(&pack);
			bq2040_pack_advance(&pack, some_span_ms());
			check(&pack);
		}
	}
}

static void test_invariants_in_use(void **state)
{
	live(false);
}

static void test_invariants_at_extremes(void **state)
{
	live(true);
}

static void test_step_independence(void **state)
{
	struct bq2040_pack whole, cut;

	for (int life = 0; life < LIVES; life++) {
		start_life(life);
		new_pack(&whole, life % 2);
		for (int action = 0; action < ACTIONS; action++) {
			u32 span_ms = some_span_ms();

			act(&whole, life % 2);
			memcpy(&cut, &whole, sizeof(cut));
			bq2040_pack_advance(&whole, span_ms);
			while (span_ms) {
				u32 step_ms = min_t(u32, span_ms, below(below(2) ? 20 : 5000));

				bq2040_pack_advance(&cut, step_ms);
				span_ms -= step_ms;
			}
			if (memcmp(&whole, &cut, sizeof(cut)))
				fail_msg("life %u, at %llu ms: the packs differ", seed,
					 cut.gauge.now_ms);
		}
	}
}

static void test_counting_loses_nothing(void **state)
{
	s64 charge_uc = 1000 * 3600000LL;

	start_life(0);
	set_rm(1000);
	for (int pulse = 0; pulse < 20000; pulse++) {
		s32 current_ma = pick(false, 7, 3000) * (charge_uc < 1000 * 3600000LL ? 1 : -1);
		u32 span_ms = below(below(50) ? 1500 : 100000);

		set_ma(current_ma);
		run_ms(span_ms);
		set_ma(0);
		charge_uc += (s64)current_ma * span_ms;
		assert_int_equal(RM, (charge_uc + 1800000) / 3600000);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(test_invariants_in_use),
		TEST(test_invariants_at_extremes),
		TEST(test_step_independence),
		TEST(test_counting_loses_nothing),
	};

	return cmocka_run_group_tests_name("bq2040 properties", tests, NULL, NULL);
}
