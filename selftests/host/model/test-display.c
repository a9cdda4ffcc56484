// SPDX-License-Identifier: GPL-2.0-only
/* The LEDs and DISP. */
#include "rig.h"

#define LEDS	bq2040_gauge_leds(&gauge)

static u8 leds_at(u16 remaining_mah)
{
	set_rm(remaining_mah);
	set_ma(100);
	return LEDS;
}

static void test_relative_display(void **state)
{
	assert_int_equal(leds_at(0), 0x0);
	assert_int_equal(leds_at(1), 0x1);
	assert_int_equal(leds_at(500), 0x1);
	assert_int_equal(leds_at(501), 0x3);
	assert_int_equal(leds_at(1000), 0x3);
	assert_int_equal(leds_at(1001), 0x7);
	assert_int_equal(leds_at(1500), 0x7);
	assert_int_equal(leds_at(1501), 0xf);
}

static void test_absolute_display(void **state)
{
	ee_byte(0x3f, 0x30);
	assert_int_equal(leds_at(600), 0x1);
	assert_int_equal(leds_at(601), 0x3);
	assert_int_equal(leds_at(1800), 0x7);
	assert_int_equal(leds_at(1801), 0xf);
	ee_word(0x60, 1700);
	assert_int_equal(leds_at(1700), 0x7);
	ee_word(0x10, 1000);
	assert_int_equal(leds_at(1700), 0xf);
}

static void test_disp_floating(void **state)
{
	set_rm(2000);
	set_ma(-1000);
	assert_int_equal(LEDS, 0);
	set_ma(99);
	assert_int_equal(LEDS, 0);
	set_ma(100);
	assert_int_equal(LEDS, 0xf);
}

static void test_disp_high(void **state)
{
	assert_int_equal(leds_at(2000), 0xf);
	set_disp(BQ2040_DISP_LOW);
	set_disp(BQ2040_DISP_HIGH);
	assert_int_equal(LEDS, 0);
}

static void test_disp_low(void **state)
{
	set_rm(2000);
	run_ms(300);
	set_disp(BQ2040_DISP_LOW);
	assert_int_equal(LEDS, 0xf);
	run_ms(3999);
	assert_int_equal(LEDS, 0xf);
	run_ms(1);
	assert_int_equal(LEDS, 0);
	set_ma(100);
	assert_int_equal(LEDS, 0);

	/* A short press gives the whole 4 s. */
	set_ma(0);
	set_disp(BQ2040_DISP_FLOAT);
	set_disp(BQ2040_DISP_LOW);
	set_disp(BQ2040_DISP_FLOAT);
	run_ms(3999);
	assert_int_equal(LEDS, 0xf);
}

static void test_blink(void **state)
{
	set_rm(239);
	assert_false(bq2040_gauge_led1_blinks(&gauge));
	set_disp(BQ2040_DISP_LOW);
	assert_true(bq2040_gauge_led1_blinks(&gauge));
	for (int half_period = 0; half_period < 16; half_period++) {
		assert_int_equal(LEDS, !(half_period % 2));
		run_ms(1);
		assert_int_equal(LEDS, !(half_period % 2));
		run_ms(123);
		assert_int_equal(LEDS, !(half_period % 2));
		run_ms(1);
	}

	/* The others stay lit. */
	write_word(0x01, 1500);
	set_rm(1200);
	assert_int_equal(LEDS, 0x7);
	write_word(0x01, 240);
	set_rm(240);
	assert_false(bq2040_gauge_led1_blinks(&gauge));
}

static void test_edvf_blanks_the_display(void **state)
{
	set_disp(BQ2040_DISP_LOW);
	set_mv(11200);
	assert_int_equal(LEDS, 0x1);
	set_mv(11199);
	assert_int_equal(LEDS, 0);
	assert_false(bq2040_gauge_led1_blinks(&gauge));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(test_relative_display),
		TEST(test_absolute_display),
		TEST(test_disp_floating),
		TEST(test_disp_high),
		TEST(test_disp_low),
		TEST(test_blink),
		TEST(test_edvf_blanks_the_display),
	};

	return cmocka_run_group_tests_name("bq2040 display", tests, NULL, NULL);
}
