// SPDX-License-Identifier: GPL-2.0-only
/* What the gauge sends as bus master. */
#include "rig.h"

static void expect_message(u8 address, u8 command, u16 word)
{
	struct bq2040_message message;

	assert_true(bq2040_gauge_next_message(&gauge, &message));
	assert_int_equal(message.address, address);
	assert_int_equal(message.command, command);
	assert_int_equal(message.word, word);
}

static unsigned int drain(void)
{
	struct bq2040_message message;
	unsigned int count = 0;

	while (bq2040_gauge_next_message(&gauge, &message))
		count++;
	return count;
}

/* Half full, so that no alarm stands */
static void calm(void)
{
	set_rm(1000);
	drain();
}

static void test_charging_broadcasts(void **state)
{
	ee_word(0x08, 300);
	calm();
	run_s(1);
	expect_message(0x09, 0x14, 300);
	expect_message(0x09, 0x15, 16600);

	for (int i = 0; i < 3; i++) {
		run_ms(9999);
		assert_false(bq2040_gauge_has_message(&gauge));
		run_ms(1);
		expect_message(0x09, 0x14, 2400);
		expect_message(0x09, 0x15, 16600);
	}
}

static void test_alarm_to_host_and_charger(void **state)
{
	calm();
	write_word(0x09, 0);
	set_dc(610);
	expect_message(0x08, 0x16, 0x50cf);
	expect_message(0x09, 0x16, 0x50cf);
	assert_int_equal(drain(), 0);
}

static void test_alarm_to_host_only(void **state)
{
	calm();
	write_word(0x01, 1001);
	expect_message(0x08, 0x16, 0x02cf);
	assert_int_equal(drain(), 0);
}

static void test_alarm_repeats(void **state)
{
	write_word(0x03, 0x4000);
	calm();
	set_rm(100);
	assert_int_equal(drain(), 1);
	run_s(9);
	assert_int_equal(drain(), 0);
	run_s(1);
	expect_message(0x08, 0x16, 0x02cf);

	set_mv(11000);
	expect_message(0x08, 0x16, 0x0adf);
	expect_message(0x09, 0x16, 0x0adf);

	set_mv(14400);
	calm();
	run_s(30);
	assert_int_equal(drain(), 0);
}

static void test_mode_bit_14(void **state)
{
	calm();
	write_word(0x03, 0x4000);
	run_s(30);
	assert_int_equal(drain(), 0);
	set_dc(610);
	assert_int_equal(drain(), 2);
	set_dc(250);
	write_word(0x03, 0x0000);
	run_s(10);
	assert_int_equal(drain(), 2);
}

static void test_mode_bit_13(void **state)
{
	run_s(1);
	write_word(0x03, 0x2000);
	set_dc(610);
	run_s(30);
	assert_int_equal(drain(), 0);
	write_word(0x03, 0x0000);
	expect_message(0x08, 0x16, 0x52cf);
}

static void test_bit_13_preset(void **state)
{
	ee_byte(0x3f, 0xb8);
	assert_int_equal(peek(0x03), 0x2080);
	assert_int_equal(peek(0x2f), 0xb800);
	run_s(30);
	assert_int_equal(drain(), 0);
}

static void remove_for(u32 span_ms)
{
	set_bus_low(true);
	run_ms(span_ms);
	set_bus_low(false);
}

static void test_removal(void **state)
{
	write_word(0x03, 0x6000);
	run_ms(5300);
	remove_for(2000);
	remove_for(2000);
	assert_int_equal(peek(0x03), 0x6080);
	remove_for(2001);
	assert_int_equal(peek(0x03), 0x2080);

	/* It clears while the pack is still out, whatever else changes. */
	write_word(0x03, 0x6000);
	set_bus_low(true);
	run_ms(1500);
	set_mv(14000);
	run_ms(1500);
	assert_int_equal(peek(0x03), 0x2080);
}

static void test_silent_while_removed(void **state)
{
	run_s(1);
	set_bus_low(true);
	run_s(30);
	assert_int_equal(drain(), 0);
	set_bus_low(false);
	expect_message(0x08, 0x16, 0x02cf);
}

static void test_queue_keeps_the_newest(void **state)
{
	calm();
	run_s(600);
	set_dc(100);
	run_s(80);
	for (int i = 0; i < 8; i++) {
		expect_message(0x09, 0x14, 0);
		expect_message(0x09, 0x15, 16600);
	}
	assert_int_equal(drain(), 0);
}

static void test_each_alarm_alone(void **state)
{
	calm();
	set_ma(3001);
	expect_message(0x08, 0x16, 0x408f);
	expect_message(0x09, 0x16, 0x408f);

	set_ma(-1000);
	set_dc(610);
	expect_message(0x08, 0x16, 0x10cf);
	expect_message(0x09, 0x16, 0x10cf);

	set_dc(250);
	run_s(60);
	drain();
	write_word(0x02, 60);
	expect_message(0x08, 0x16, 0x01cf);
	assert_int_equal(drain(), 0);
}

static void test_waiting_messages_stay(void **state)
{
	calm();
	run_s(1);
	write_word(0x03, 0x4000);
	set_mv(14000);
	assert_int_equal(drain(), 2);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(test_charging_broadcasts),
		TEST(test_alarm_to_host_and_charger),
		TEST(test_alarm_to_host_only),
		TEST(test_alarm_repeats),
		TEST(test_mode_bit_14),
		TEST(test_mode_bit_13),
		TEST(test_bit_13_preset),
		TEST(test_removal),
		TEST(test_silent_while_removed),
		TEST(test_queue_keeps_the_newest),
		TEST(test_each_alarm_alone),
		TEST(test_waiting_messages_stay),
	};

	return cmocka_run_group_tests_name("bq2040 master", tests, NULL, NULL);
}
