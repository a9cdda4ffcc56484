// SPDX-License-Identifier: GPL-2.0-only
/* Offset, noise and the time between readings. */
#include <stdlib.h>

#include "rig.h"

#define CURRENT		((s16)peek(0x0a))

#define set_noise(...)	bq2040_gauge_set_noise(&gauge, &(struct bq2040_noise){ __VA_ARGS__ })

static void test_bias(void **state)
{
	set_noise(.current_ma = { -3 }, .voltage_mv = { 40 }, .temp_dc = { -7 });
	assert_int_equal(CURRENT, -3);
	assert_int_equal(peek(0x09), 14440);
	assert_int_equal(peek(0x08), 2974);

	/* It belongs to the chip, not to its RAM. */
	bq2040_gauge_reset(&gauge);
	set_ma(100);
	assert_int_equal(CURRENT, 97);

	set_noise(.voltage_mv = { -2401 });
	assert_true(FLAGS1(0x02));
}

/* Table 3: the filter and the count see VSR + VOS. */
static void test_bias_is_counted(void **state)
{
	set_rm(1000);
	set_noise(.current_ma = { -6 });
	run_s(3600);
	assert_int_equal(RM, 1000);
	assert_int_equal((s16)peek(0x0b), -6);
	set_ma(-1);
	run_s(3600);
	assert_int_equal(RM, 993);

	/* What flowed before a change is counted as it was seen then. */
	set_ma(-17994);
	run_ms(800);
	set_noise(.current_ma = { 17994 });
	run_ms(200);
	assert_int_equal(RM, 989);
}

static void test_noise_is_even_and_independent(void **state)
{
	unsigned int seen[3][5] = {}, alike[4] = {};
	int last = 0;

	set_noise(.current_ma = { 1, 2 }, .voltage_mv = { 0, 2 }, .temp_dc = { 0, 2 });
	for (int i = 0; i < 5000; i++) {
		int errors[] = { CURRENT - 1, peek(0x09) - 14400, peek(0x08) - 2981 };

		for (int n = 0; n < 3; n++) {
			assert_in_range(errors[n] + 2, 0, 4);
			seen[n][errors[n] + 2]++;
			alike[n] += errors[n] == errors[(n + 1) % 3];
		}
		alike[3] += errors[0] == last;
		last = errors[0];
		run_s(1);
	}

	/* One in five, give or take four standard deviations */
	for (int i = 0; i < 15; i++)
		assert_in_range(seen[i / 5][i % 5], 887, 1113);
	for (int i = 0; i < 4; i++)
		assert_in_range(alike[i], 887, 1113);
}

static void record(u32 seed, bool disturb, s16 currents[20])
{
	rig_setup(NULL);
	set_noise(.seed = seed, .current_ma = { 0, 100 });
	for (int i = 0; i < 20; i++) {
		run_s(1);
		if (disturb)
			set_mv(14000 + i);
		currents[i] = read_word(0x0a);
	}
}

static void test_noise_follows_the_seed(void **state)
{
	s16 first[20], again[20], other[20];

	record(7, false, first);
	record(7, true, again);
	record(8, false, other);
	assert_memory_equal(first, again, sizeof(first));
	assert_memory_not_equal(first, other, sizeof(first));
}

static void test_readings_wait_for_their_period(void **state)
{
	set_rm(1000);
	set_noise(.period_s = 2);
	set_ma(-3600);
	set_mv(11999);
	set_dc(300);
	run_ms(1999);
	assert_int_equal(CURRENT, 0);
	assert_int_equal(peek(0x09), 14400);
	assert_int_equal(peek(0x08), 2981);
	assert_false(FLAGS1(0x02));
	run_ms(1);
	assert_int_equal(CURRENT, -3600);
	assert_int_equal(peek(0x09), 11999);
	assert_int_equal(peek(0x08), 3031);
	assert_true(FLAGS1(0x02));

	set_mv(14000);
	bq2040_gauge_reset(&gauge);
	assert_int_equal(peek(0x09), 14000);
}

static void test_counting_does_not_wait(void **state)
{
	set_rm(1000);
	set_noise(.period_s = 60);
	set_ma(1800);
	assert_false(STATUS(0x0040));
	run_s(30);
	assert_int_equal(CURRENT, 0);
	assert_int_equal(RM, 1015);
	assert_int_equal(peek(0x0b), 900);

	/* The integrator's noise changes each second all the same, and so cancels. */
	set_ma(0);
	set_noise(.period_s = 1000, .current_ma = { 0, 1000 });
	run_s(60);
	for (int minute = 0; minute < 10; minute++) {
		u16 last = peek(0x0b);

		run_s(60);
		assert_in_range(abs((s16)peek(0x0b)), 0, 300);
		assert_int_not_equal(peek(0x0b), last);
	}
}

static void test_typical_noise(void **state)
{
	int lowest[3] = {}, highest[3] = {};
	struct bq2040_noise noise;

	/* 75 uV and 150 uV over 25 mOhm, 0.2 % of 14400 mV, and 0.5 K */
	ee_word(0x46, 7680);
	for (u32 seed = 0; seed < 1000; seed++) {
		noise = bq2040_gauge_typical_noise(&gauge, seed);
		assert_int_equal(noise.seed, seed);
		assert_int_equal(noise.period_s, 1);
		assert_int_equal(noise.current_ma.noise, 3);
		assert_int_equal(noise.voltage_mv.noise, 28);
		assert_int_equal(noise.temp_dc.noise, 5);

		int biases[] = { noise.current_ma.bias, noise.voltage_mv.bias, noise.temp_dc.bias };

		for (int n = 0; n < 3; n++) {
			lowest[n] = min_t(int, lowest[n], biases[n]);
			highest[n] = max_t(int, highest[n], biases[n]);
		}
	}
	assert_memory_equal(lowest, ((int[]){ -3, -28, -5 }), sizeof(lowest));
	assert_memory_equal(highest, ((int[]){ 3, 28, 5 }), sizeof(highest));

	/* Each is rounded down, so as to stay within the data sheet. */
	ee_word(0x12, 14500);
	assert_int_equal(bq2040_gauge_typical_noise(&gauge, 0).voltage_mv.noise, 29);
	bq2040_gauge_set_board(&gauge, &(struct bq2040_board){ 75001, 1000000 });
	assert_int_equal(bq2040_gauge_typical_noise(&gauge, 0).current_ma.noise, 1);
	for (u32 seed = 0; seed < 10; seed++)
		assert_int_equal(bq2040_gauge_typical_noise(&gauge, seed).current_ma.bias, 0);
	bq2040_gauge_set_board(&gauge, &(struct bq2040_board){ 150001, 1000000 });
	assert_int_equal(bq2040_gauge_typical_noise(&gauge, 0).current_ma.noise, 0);
}

static void test_noisy_pack_terminates(void **state)
{
	struct bq2040_pack_setup setup;
	struct bq2040_pack pack;

	bq2040_pack_init(&pack, gauge.eeprom, sizeof(gauge.eeprom));
	setup = pack.setup;
	setup.use_cells = true;
	setup.charger = BQ2040_CHARGER_SMART;
	setup.noise = bq2040_gauge_typical_noise(&pack.gauge, 1);
	bq2040_pack_configure(&pack, &setup);
	assert_int_equal(pack.gauge.noise.period_s, 1);

	/* A request that falls must not make an over-current of the last sample. */
	for (int time_s = 0; time_s < 600; time_s++) {
		setup.inputs.pstat_mv = time_s == 100 ? 1500 : 0;
		bq2040_pack_configure(&pack, &setup);
		assert_false(bq2040_gauge_peek(&pack.gauge, 0x2f) & 0x0100);
		bq2040_pack_advance(&pack, 1000);
	}
	bq2040_pack_advance(&pack, 3600000);
	assert_true(bq2040_gauge_peek(&pack.gauge, 0x16) & 0x0020);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(test_bias),
		TEST(test_bias_is_counted),
		TEST(test_noise_is_even_and_independent),
		TEST(test_noise_follows_the_seed),
		TEST(test_readings_wait_for_their_period),
		TEST(test_counting_does_not_wait),
		TEST(test_typical_noise),
		TEST(test_noisy_pack_terminates),
	};

	return cmocka_run_group_tests_name("bq2040 noise", tests, NULL, NULL);
}
