// SPDX-License-Identifier: GPL-2.0-only
/* The requested current, and the seven charge suspensions. */
#include "rig.h"

#define TERMINATE_CHARGE	STATUS(0x4000)
#define OVER_TEMP		STATUS(0x1000)
#define PSTAT			FLAGS2(0x40)
#define OV			FLAGS2(0x04)
#define LTF			FLAGS2(0x02)
#define OC			FLAGS2(0x01)

static void test_initial_current(void **state)
{
	ee_word(0x08, 300);
	assert_int_equal(REQUEST, 300);
	set_ma(3000);
	run_ms(999);
	assert_int_equal(REQUEST, 300);
	run_ms(1);
	assert_int_equal(REQUEST, 2400);
	run_s(1);
	assert_false(OC);
}

static void test_overcharge(void **state)
{
	ee_word(0x1c, 1500);
	charge_mah(2100);
	assert_false(STATUS(0x0020));
	assert_int_equal(REQUEST, 2400);
	charge_mah(1);
	assert_int_equal(STATUS(0xc020), 0x0020);
	assert_int_equal(REQUEST, 1500);
	assert_int_equal(events(BQ2040_EVENT_SUSPEND_OVERCHARGE), 1);

	/* The count starts again once RM has left FCC. */
	discharge_mah(1);
	charge_mah(101);
	assert_false(STATUS(0x0020));

	ee_word(0x3a, 0x10000 - 20);
	charge_mah(2021);
	assert_true(STATUS(0x0020));
}

static void test_overvoltage(void **state)
{
	set_ma(256);
	set_mv(17429);
	assert_false(OV || TERMINATE_CHARGE);
	set_mv(17430);
	assert_true(OV && TERMINATE_CHARGE);
	assert_int_equal(REQUEST, 0);
	assert_int_equal(event_value(BQ2040_EVENT_SUSPEND_OVERVOLTAGE), 17430);

	set_mv(17429);
	assert_false(OV);
	assert_true(TERMINATE_CHARGE);
	set_ma(255);
	assert_false(TERMINATE_CHARGE);
	assert_int_equal(REQUEST, 2400);

	set_mv(17430);
	set_ma(0);
	assert_true(TERMINATE_CHARGE);
}

static void expect_overcurrent_above(u16 request_ma, s32 limit_ma)
{
	set_ma(0);
	ee_word(0x1a, request_ma);
	run_s(1);
	set_ma(limit_ma);
	assert_false(OC || TERMINATE_CHARGE);
	set_ma(limit_ma + 1);
	assert_true(OC && TERMINATE_CHARGE);
	assert_int_equal(REQUEST, 0);
	assert_int_equal(event_value(BQ2040_EVENT_SUSPEND_OVERCURRENT), limit_ma + 1);
}

static void test_overcurrent(void **state)
{
	expect_overcurrent_above(1024, 1280);
	expect_overcurrent_above(2400, 3000);
	set_ma(256);
	assert_true(OC && TERMINATE_CHARGE);
	set_ma(255);
	assert_false(OC || TERMINATE_CHARGE);
	assert_int_equal(REQUEST, 2400);
}

static void test_overcurrent_below_1024(void **state)
{
	expect_overcurrent_above(1023, 1025);
	expect_overcurrent_above(512, 769);
	expect_overcurrent_above(511, 513);
	expect_overcurrent_above(0, 257);
}

static void test_overcurrent_follows_the_request(void **state)
{
	set_dc(100);
	run_s(1);
	set_ma(258);
	assert_true(OC);
}

static void expect_over_temp(u8 setting, s32 set_at_dc, s32 clear_at_dc)
{
	set_dc(set_at_dc - 1);
	ee_byte(0x4a, setting);
	assert_false(OVER_TEMP || TERMINATE_CHARGE);
	set_dc(set_at_dc);
	assert_true(OVER_TEMP && TERMINATE_CHARGE);
	assert_int_equal(event_value(BQ2040_EVENT_SUSPEND_MAX_TEMPERATURE), set_at_dc);
	set_dc(clear_at_dc + 1);
	assert_true(OVER_TEMP && TERMINATE_CHARGE);
	assert_int_equal(REQUEST, 0);
	set_dc(clear_at_dc);
	assert_false(OVER_TEMP || TERMINATE_CHARGE);
	assert_int_equal(REQUEST, 2400);
}

static void test_maximum_temperature(void **state)
{
	expect_over_temp(0x5f, 610, 560);
	expect_over_temp(0x0f, 690, 640);
	expect_over_temp(0xff, 450, 430);
}

static void test_discharge_clears_terminate_charge(void **state)
{
	set_dc(610);
	set_ma(-6);
	assert_true(TERMINATE_CHARGE);
	set_ma(-7);
	assert_false(TERMINATE_CHARGE);
	assert_true(OVER_TEMP);
	assert_int_equal(REQUEST, 0);
}

static void test_pstat(void **state)
{
	set_ma(200);
	set_pstat(1499);
	assert_false(PSTAT || TERMINATE_CHARGE);
	set_pstat(1500);
	assert_true(PSTAT && TERMINATE_CHARGE);
	assert_int_equal(REQUEST, 0);
	assert_int_equal(events(BQ2040_EVENT_SUSPEND_PSTAT), 1);

	set_ma(0);
	assert_false(TERMINATE_CHARGE);
	assert_int_equal(REQUEST, 0);

	set_ma(200);
	set_pstat(1000);
	assert_true(PSTAT && TERMINATE_CHARGE);
	set_pstat(999);
	assert_false(PSTAT || TERMINATE_CHARGE);
	assert_int_equal(REQUEST, 2400);
}

static void test_low_temperature(void **state)
{
	ee_word(0x1c, 50);
	set_dc(120);
	assert_false(LTF);
	set_dc(119);
	assert_true(LTF);
	assert_int_equal(events(BQ2040_EVENT_SUSPEND_LOW_TEMPERATURE), 1);
	set_dc(149);
	assert_true(LTF);
	assert_int_equal(REQUEST, 50);
	assert_false(TERMINATE_CHARGE);
	set_dc(150);
	assert_false(LTF);
	assert_int_equal(REQUEST, 2400);
}

static void test_undervoltage(void **state)
{
	ee_word(0x1c, 50);
	ee_word(0x5a, 120);
	set_mv(11200);
	assert_int_equal(REQUEST, 2400);
	set_mv(11199);
	run_s(2);
	assert_int_equal(REQUEST, 120);
	set_mv(11200);
	assert_int_equal(REQUEST, 120);
	set_mv(11201);
	assert_int_equal(REQUEST, 2400);
	assert_int_equal(events(BQ2040_EVENT_SUSPEND_UNDERVOLTAGE), 1);

	set_dc(100);
	set_mv(11199);
	assert_int_equal(REQUEST, 120);
	set_mv(11201);
	assert_int_equal(REQUEST, 50);

	set_mv(11199);
	set_pstat(1500);
	assert_int_equal(REQUEST, 0);
}

static void test_initial_current_above_the_fast_one(void **state)
{
	ee_word(0x1a, 1000);
	set_ma(2400);
	bq2040_gauge_reset(&gauge);
	assert_false(OC);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(test_initial_current),
		TEST(test_overcharge),
		TEST(test_overvoltage),
		TEST(test_overcurrent),
		TEST(test_overcurrent_below_1024),
		TEST(test_overcurrent_follows_the_request),
		TEST(test_maximum_temperature),
		TEST(test_discharge_clears_terminate_charge),
		TEST(test_pstat),
		TEST(test_low_temperature),
		TEST(test_undervoltage),
		TEST(test_initial_current_above_the_fast_one),
	};

	return cmocka_run_group_tests_name("bq2040 suspend", tests, NULL, NULL);
}
