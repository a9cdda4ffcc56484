// SPDX-License-Identifier: GPL-2.0-only
/* Current taper, dT/dt, and what follows a termination. */
#include "rig.h"

#define DTDT		FLAGS1(0x80)
#define IMIN		FLAGS1(0x40)
#define FULLY_CHARGED	STATUS(0x0020)

/* Fill the average first, so that the 100 s start when the voltage is set. */
static bool tapers(s32 voltage_mv, s32 current_ma, u32 span_s)
{
	set_mv(14400);
	set_ma(current_ma);
	run_s(60);
	set_mv(voltage_mv);
	run_s(span_s);
	return IMIN;
}

static void test_taper_time(void **state)
{
	assert_false(tapers(16600, 200, 99));
	assert_false(tapers(16600, 200, 99));
	assert_true(tapers(16600, 200, 100));
	assert_int_equal(event_value(BQ2040_EVENT_TAPER_TERMINATION), 200);
	run_s(300);
	assert_true(IMIN);
	assert_int_equal(events(BQ2040_EVENT_TAPER_TERMINATION), 1);
}

static void test_taper_voltage(void **state)
{
	assert_false(tapers(16600 - 129, 200, 100));
	assert_true(tapers(16600 - 128, 200, 100));
	assert_false(tapers(16600 + 129, 200, 100));
	assert_true(tapers(16600 + 128, 200, 100));
}

static void test_taper_current(void **state)
{
	assert_false(tapers(16600, 240, 100));
	assert_true(tapers(16600, 239, 100));
	assert_false(tapers(16600, 0, 100));
	assert_true(tapers(16600, 1, 100));
	ee_word(0x38, 0x10000 - 100);
	assert_false(tapers(16600, 100, 100));
	assert_true(tapers(16600, 99, 100));
}

/* Charge a nickel pack at a steady 26 C for long enough to outlast any hold-off. */
static void nickel_charge(u8 temp_step, u8 time_step)
{
	set_dc(260);
	set_ma(1000);
	ee_byte(0x3f, 0x90);
	ee_byte(0x4a, temp_step);
	ee_byte(0x62, time_step);
	run_s(340);
}

static bool rise_terminates(s32 rise_dc)
{
	set_dc(260 + rise_dc);
	run_s(20);
	return DTDT;
}

static void test_dtdt_temperature_step(void **state)
{
	nickel_charge(0x0, 0x0f);
	assert_false(rise_terminates(15));
	nickel_charge(0x0, 0x0f);
	assert_true(rise_terminates(16));
	assert_int_equal(event_value(BQ2040_EVENT_DTDT_TERMINATION), 276);

	nickel_charge(0xf, 0x0f);
	assert_false(rise_terminates(45));
	nickel_charge(0xf, 0x0f);
	assert_true(rise_terminates(46));
	assert_int_equal(STATUS(0xc020), 0xc020);
	assert_int_equal(REQUEST, 0);
}

/* Two rises of 1 C, of which the second ends @apart_s after the first began */
static bool rises_add_up(u8 time_step, u32 apart_s)
{
	nickel_charge(0x2, time_step);
	set_dc(270);
	run_s(apart_s - 20);
	return rise_terminates(20);
}

static void test_dtdt_time_step(void **state)
{
	assert_true(rises_add_up(0x0a, 120));
	assert_false(rises_add_up(0x0a, 140));
	assert_true(rises_add_up(0x00, 320));
	assert_false(rises_add_up(0x00, 340));
	assert_true(rises_add_up(0xff, 20));
	assert_false(rises_add_up(0xff, 40));
}

static void test_dtdt_ceases(void **state)
{
	nickel_charge(0x2, 0x0a);
	assert_true(rise_terminates(20));
	set_ma(0);
	run_s(119);
	assert_true(DTDT);
	run_s(1);
	assert_false(DTDT || STATUS(0xc000));
	assert_true(FULLY_CHARGED);
}

/* Warm by 1.6 C in each 20 s. Returns the time to termination, or 0 after 400 s. */
static u32 seconds_to_dtdt(void)
{
	for (u32 time_s = 20; time_s <= 400; time_s += 20) {
		set_dc(gauge.inputs.temp_dc + 16);
		run_s(20);
		if (DTDT)
			return time_s;
	}
	return 0;
}

static void start_hold_off(u8 hold_off, s32 current_ma, s32 temp_dc)
{
	set_ma(current_ma);
	set_dc(temp_dc);
	ee_byte(0x4a, 0x00);
	ee_byte(0x63, hold_off);
}

static void test_hold_off_time(void **state)
{
	start_hold_off(0x00, 1000, 260);
	assert_int_equal(seconds_to_dtdt(), 320);
	start_hold_off(0x0b, 1000, 260);
	assert_int_equal(seconds_to_dtdt(), 100);
	start_hold_off(0xff, 1000, 260);
	assert_int_equal(seconds_to_dtdt(), 20);
}

static void test_hold_off_conditions(void **state)
{
	start_hold_off(0x0b, 255, 260);
	assert_int_equal(seconds_to_dtdt(), 0);
	start_hold_off(0x0b, 256, 260);
	assert_int_equal(seconds_to_dtdt(), 100);

	start_hold_off(0x0b, 1000, 250);
	run_s(200);
	assert_int_equal(seconds_to_dtdt(), 100);
	start_hold_off(0x0b, 1000, 251);
	run_s(200);
	assert_int_equal(seconds_to_dtdt(), 20);
}

static void test_hold_off_restarts(void **state)
{
	start_hold_off(0x0b, 1000, 260);
	run_s(199);
	set_ma(254);
	run_s(1);
	set_ma(1000);
	assert_int_equal(seconds_to_dtdt(), 100);

	/* One second later, and it misses that sample. */
	start_hold_off(0x0b, 1000, 260);
	set_ma(254);
	run_s(1);
	set_ma(1000);
	assert_int_equal(seconds_to_dtdt(), 120);
}

static void test_termination_sequence(void **state)
{
	ee_word(0x1c, 50);
	ee_byte(0x4c, 0x100 - 90);
	assert_true(tapers(16600, 200, 100));
	assert_int_equal(STATUS(0xc020), 0xc020);
	assert_int_equal(REQUEST, 0);

	set_ma(0);
	run_s(60);
	assert_int_equal(STATUS(0xc020), 0x0020);
	assert_int_equal(REQUEST, 50);

	set_rm(1801);
	discharge_mah(1);
	assert_true(FULLY_CHARGED);
	assert_int_equal(REQUEST, 50);
	discharge_mah(1);
	assert_false(FULLY_CHARGED);
	assert_int_equal(REQUEST, 2400);
}

static void test_discharge_ends_termination(void **state)
{
	assert_true(tapers(16600, 200, 100));
	set_ma(-7);
	assert_int_equal(STATUS(0xc020), 0x0020);
	set_ma(0);
	run_s(1);
	assert_false(IMIN);

	/* The taper's 100 s start again. */
	set_ma(200);
	set_ma(-7);
	set_ma(200);
	run_s(99);
	assert_false(IMIN);

	set_mv(14400);
	nickel_charge(0x2, 0x0a);
	assert_true(rise_terminates(20));
	set_ma(-7);
	assert_false(DTDT);
}

static void test_self_discharge_ends_fully_charged(void **state)
{
	ee_byte(0x4f, 0xfe);
	ee_byte(0x4c, 0x100 - 99);
	assert_true(tapers(16600, 200, 100));
	set_ma(0);

	/* 1980 mAh loses 0.006 mAh a second, and reads 1979 after 83 s. */
	run_s(80);
	assert_true(FULLY_CHARGED);
	run_s(5);
	assert_false(FULLY_CHARGED);
}

static void test_cc_raises_rm(void **state)
{
	ee_byte(0x4c, 0x100 - 90);
	assert_true(tapers(16600, 180, 100));
	assert_int_equal(RM, 1800);

	set_rm(1900);
	assert_true(tapers(16600, 180, 100));
	assert_int_equal(RM, 1908);

	ee_byte(0x4c, 0x100 - 101);
	assert_true(tapers(16600, 180, 100));
	assert_int_equal(RM, 2000);
	set_ma(-7);
	assert_true(FULLY_CHARGED);
}

static void test_without_cc(void **state)
{
	ee_byte(0x3f, 0xa0);
	set_rm(1000);
	assert_true(tapers(16600, 180, 100));
	assert_int_equal(RM, 1008);
	set_ma(0);
	run_s(600);
	assert_true(FULLY_CHARGED);
	set_ma(-7);
	assert_false(FULLY_CHARGED);
}

static void test_termination_below_fcc_does_not_arm_vdq(void **state)
{
	ee_byte(0x4c, 0x100 - 99);
	assert_true(tapers(16600, 180, 100));
	set_ma(-100);
	assert_false(FLAGS1(0x08));

	ee_byte(0x4c, 0x100 - 100);
	assert_true(tapers(16600, 180, 100));
	set_ma(-100);
	assert_true(FLAGS1(0x08));
}

static void test_hold_off_stays_run_out(void **state)
{
	start_hold_off(0x00, 1000, 260);
	run_s(65540);
	assert_int_equal(seconds_to_dtdt(), 20);
}

static void test_reset_is_no_rise(void **state)
{
	start_hold_off(0xff, 1000, 260);
	ee_byte(0x62, 0x00);
	run_s(340);
	assert_false(events(BQ2040_EVENT_DTDT_TERMINATION));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(test_taper_time),
		TEST(test_taper_voltage),
		TEST(test_taper_current),
		TEST(test_dtdt_temperature_step),
		TEST(test_dtdt_time_step),
		TEST(test_dtdt_ceases),
		TEST(test_hold_off_time),
		TEST(test_hold_off_conditions),
		TEST(test_hold_off_restarts),
		TEST(test_termination_sequence),
		TEST(test_discharge_ends_termination),
		TEST(test_self_discharge_ends_fully_charged),
		TEST(test_cc_raises_rm),
		TEST(test_without_cc),
		TEST(test_termination_below_fcc_does_not_arm_vdq),
		TEST(test_hold_off_stays_run_out),
		TEST(test_reset_is_no_rise),
	};

	return cmocka_run_group_tests_name("bq2040 terminate", tests, NULL, NULL);
}
