// SPDX-License-Identifier: GPL-2.0-only
/* Readings: calibration, the magnitude filter and the average. */
#include "rig.h"

/* The board that Table 10 was calibrated for */
static const struct bq2040_board example_board = {
	.shunt_uohm = 50000,
	.divider_ppm = 7089843,
	.voltage_offset_mv = 2,
	.temp_offset_dc = -10,
};

static void test_implied_board(void **state)
{
	assert_memory_equal(&gauge.board, &example_board, sizeof(example_board));

	/* Another calibration implies another board, so the readings stay true. */
	ee_word(0x46, 7000);
	ee_byte(0x4e, 117);
	ee_word(0x56, 0x0480);
	ee_word(0x48, 0x9110);
	set_ma(-1234);
	assert_int_equal(peek(0x08), 2981);
	assert_int_equal(peek(0x09), 14400);
	assert_int_equal((s16)peek(0x0a), -1234);
	charge_mah(1900);
	assert_int_equal(RM, 1900);
}

static void test_current_gain(void **state)
{
	assert_true(bq2040_gauge_set_board(&gauge, &example_board));
	set_ma(1000);
	assert_int_equal(peek(0x0a), 1000);
	ee_word(0x46, 4224);
	assert_int_equal(peek(0x0a), 1100);
	set_ma(-1000);
	assert_int_equal((s16)peek(0x0a), -1100);
	charge_mah(1000);
	assert_int_equal(RM, 1000);
}

static void test_integration_gain(void **state)
{
	ee_byte(0x4e, 65);
	charge_mah(640);
	assert_int_equal(RM, 650);
	ee_byte(0x4e, 63);
	charge_mah(640);
	assert_int_equal(RM, 630);

	bq2040_gauge_set_board(&gauge, &example_board);
	ee_byte(0x4e, 48);
	charge_mah(1000);
	assert_int_equal(RM, 750);
	discharge_mah(400);
	assert_int_equal(RM, 450);
}

static void test_voltage_calibration(void **state)
{
	bq2040_gauge_set_board(&gauge, &example_board);
	set_mv(14180);		/* 2000 mV at SB, which this converter reads as 2002 */
	assert_int_equal(peek(0x09), 14180);
	ee_word(0x56, 0x0800);
	assert_int_equal(peek(0x09), 16000);
	ee_byte(0x48, 8);
	assert_int_equal(peek(0x09), 16080);
	ee_byte(0x48, 0xf4);
	assert_int_equal(peek(0x09), 15920);
}

static void test_temperature_offset(void **state)
{
	bq2040_gauge_set_board(&gauge, &example_board);
	assert_int_equal(peek(0x08), 2981);
	ee_byte(0x49, 0x80);
	assert_int_equal(peek(0x08), 2971);
}

static void test_miscalibrated_board(void **state)
{
	struct bq2040_board board = example_board;

	board.shunt_uohm = 55000;
	board.divider_ppm = 7444336;	/* 5 % too high */
	bq2040_gauge_set_board(&gauge, &board);
	set_mv(14700);
	charge_mah(1000);
	set_ma(1000);
	assert_int_equal(RM, 1100);
	assert_int_equal(peek(0x09), 14000);
	assert_int_equal(peek(0x0a), 1100);

	board.shunt_uohm = 0;
	assert_false(bq2040_gauge_set_board(&gauge, &board));
	board.shunt_uohm = 192000001;
	assert_false(bq2040_gauge_set_board(&gauge, &board));
	board = (struct bq2040_board){ .shunt_uohm = 1, .divider_ppm = 999999 };
	assert_false(bq2040_gauge_set_board(&gauge, &board));
	assert_int_equal(peek(0x0a), 1100);

	assert_true(bq2040_gauge_set_board(&gauge, NULL));
	assert_int_equal(peek(0x0a), 1000);
}

static void test_readings_saturate(void **state)
{
	set_mv(INT32_MAX);
	set_ma(INT32_MAX);
	set_dc(INT32_MAX);
	run_s(60);
	assert_int_equal(peek(0x08), 5000);
	assert_int_equal(peek(0x09), 65535);
	assert_int_equal(peek(0x0a), 32767);
	assert_int_equal(peek(0x0b), 32767);

	set_mv(INT32_MIN);
	set_ma(INT32_MIN);
	set_dc(INT32_MIN);
	run_s(60);
	assert_int_equal(peek(0x08), 0);
	assert_int_equal(peek(0x09), 0);
	assert_int_equal(peek(0x0a), 0x8000);
	assert_int_equal(peek(0x0b), 0x8000);
}

static int hour_at(s32 current_ma)
{
	set_rm(1000);
	set_ma(current_ma);
	run_s(3600);
	return RM - 1000;
}

static void test_magnitude_filter(void **state)
{
	/* Table 2 over 50 mOhm: 0.60 mV is 12 mA, 0.45 mV is 9 mA, and so on. */
	static const u8 filter_ma[][2] = {
		{ 0x4b, 12 }, { 0x64, 9 }, { 0x96, 6 }, { 0xaf, 5 }, { 0xc8, 4 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(filter_ma); i++) {
		int limit_ma = filter_ma[i][1];

		ee_byte(0x4d, filter_ma[i][0]);
		assert_int_equal(hour_at(limit_ma), 0);
		assert_int_equal(peek(0x0a), limit_ma);
		assert_int_equal(hour_at(limit_ma + 1), limit_ma + 1);
		assert_int_equal(hour_at(-limit_ma), 0);
		assert_int_equal(hour_at(-limit_ma - 1), -limit_ma - 1);
	}

	ee_byte(0x4d, 0);
	assert_int_equal(hour_at(500), 0);
}

static void test_average_current(void **state)
{
	set_ma(1200);
	run_s(59);
	assert_int_equal(peek(0x0b), 1180);
	run_s(1);
	assert_int_equal(peek(0x0b), 1200);

	set_ma(-600);
	run_s(30);
	assert_int_equal(peek(0x0b), 300);
	run_s(29);
	assert_int_equal((s16)peek(0x0b), -570);
	run_s(1);
	assert_int_equal((s16)peek(0x0b), -600);
}

static void test_pulse_within_a_tick(void **state)
{
	set_rm(1000);
	run_ms(100);
	set_ma(-18000);
	run_ms(600);
	set_ma(0);
	run_ms(300);
	assert_int_equal(RM, 997);
	assert_int_equal((s16)peek(0x0b), -180);
}

static void test_implied_board_at_the_limits(void **state)
{
	ee_word(0x46, 7000);
	assert_int_equal(gauge.board.shunt_uohm, 27429);
	ee_word(0x46, 0);
	ee_word(0x56, 0x0080);
	assert_int_equal(gauge.board.shunt_uohm, 192000000);
	set_ma(1000);
	assert_int_equal(peek(0x09), 14400);
	assert_int_equal(peek(0x0a), 1000);
}

static void set_board(u32 shunt_uohm, u32 divider_ppm)
{
	struct bq2040_board board = example_board;

	board.shunt_uohm = shunt_uohm;
	board.divider_ppm = divider_ppm;
	assert_true(bq2040_gauge_set_board(&gauge, &board));
}

static void test_readings_round(void **state)
{
	/* 65151 and 65152 times 257/256 are 65405.496 and 65406.5. */
	ee_word(0x56, 0x0101);
	set_board(25000, 1000000);
	set_mv(65151);
	assert_int_equal(peek(0x09), 65405);
	set_mv(65152);
	assert_int_equal(peek(0x09), 65407);

	/* Half a mA, and half a mAh */
	set_ma(1);
	assert_int_equal(peek(0x0a), 1);
	set_ma(3600);
	run_s(1);
	assert_int_equal(RM, 1);
}

static void test_input_limits(void **state)
{
	/* 1000 V times 87/2048 is 42480.47 mV, and 999.999 A over 128 is 7812.49 mA. */
	ee_word(0x56, 87);
	ee_word(0x46, 3000);
	set_board(500, 8000000);
	set_mv(INT32_MAX);
	assert_int_equal(peek(0x09), 42480);

	for (int sign = -1; sign <= 1; sign += 2) {
		bq2040_gauge_set_noise(&gauge, &(struct bq2040_noise){ .current_ma = { -sign } });
		set_ma(sign * INT32_MAX);
		assert_int_equal((s16)peek(0x0a), sign * 7812);
	}
}

static void test_narrowest_filter(void **state)
{
	ee_byte(0x4d, 1);
	set_ma(1);
	set_board(45000000, 7089843);
	assert_true(STATUS(0x0040));
	set_board(45000001, 7089843);
	assert_false(STATUS(0x0040));
	set_board(192000000, 7089843);
}

static void test_board_changes_within_a_tick(void **state)
{
	set_ma(18000);
	run_ms(600);
	set_board(25000, 7089843);
	run_ms(800);
	assert_int_equal(RM, 4);
	assert_int_equal(peek(0x0b), 240);
}

static void test_same_settings_change_nothing(void **state)
{
	struct bq2040_gauge before;

	set_ma(18000);
	run_ms(600);
	memcpy(&before, &gauge, sizeof(before));
	set_ma(18000);
	bq2040_gauge_set_noise(&gauge, &before.noise);
	assert_memory_equal(&gauge, &before, sizeof(before));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(test_implied_board),
		TEST(test_current_gain),
		TEST(test_integration_gain),
		TEST(test_voltage_calibration),
		TEST(test_temperature_offset),
		TEST(test_miscalibrated_board),
		TEST(test_readings_saturate),
		TEST(test_magnitude_filter),
		TEST(test_average_current),
		TEST(test_pulse_within_a_tick),
		TEST(test_implied_board_at_the_limits),
		TEST(test_readings_round),
		TEST(test_input_limits),
		TEST(test_narrowest_filter),
		TEST(test_board_changes_within_a_tick),
		TEST(test_same_settings_change_nothing),
	};

	return cmocka_run_group_tests_name("bq2040 measure", tests, NULL, NULL);
}
