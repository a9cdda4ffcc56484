// SPDX-License-Identifier: GPL-2.0-only
/* Framing, under the event sequences that real controllers give. */
#include "rig.h"

static void start(void)
{
	bq2040_smbus_write_requested(&bus, &gauge);
}

static bool put(u8 byte)
{
	return bq2040_smbus_write_received(&bus, &gauge, byte);
}

static u8 first(void)
{
	return bq2040_smbus_read_requested(&bus, &gauge);
}

static u8 next(void)
{
	return bq2040_smbus_read_processed(&bus);
}

static void stop(void)
{
	bq2040_smbus_stop(&bus, &gauge);
}

static void test_word_is_latched(void **state)
{
	set_mv(0x38ff);
	start();
	put(0x09);
	assert_int_equal(first(), 0xff);
	set_mv(0x3900);
	assert_int_equal(next(), 0x38);
}

static void test_short_write(void **state)
{
	void (*const endings[])(void) = { stop, start };

	for (size_t i = 0; i < ARRAY_SIZE(endings); i++) {
		start();
		put(0x01);
		put(0x55);
		endings[i]();
		assert_int_equal(read_error_code(), 6);
	}

	start();
	put(0x01);
	put(0x55);
	assert_int_equal(first(), 0xff);
	assert_int_equal(read_error_code(), 6);
	assert_int_equal(read_word(0x01), 240);
}

static void test_long_write(void **state)
{
	start();
	assert_true(put(0x01) && put(0x02) && put(0x55));
	assert_false(put(0x66));
	assert_false(put(0x77));
	stop();
	assert_int_equal(read_error_code(), 6);
	assert_int_equal(read_word(0x01), 240);
}

static void test_no_command(void **state)
{
	read_word(0x09);
	write_word(0x09, 0);
	start();
	stop();
	assert_int_equal(first(), 0xff);
	assert_int_equal(next(), 0xff);
	stop();
	assert_int_equal(read_error_code(), 4);
}

static void test_prefetch(void **state)
{
	write_word(0x09, 0);
	start();
	put(0x16);
	assert_int_equal(first(), 0xc4);
	assert_int_equal(next(), 0x02);
	assert_int_equal(next(), 0xff);
	stop();

	/* A block that is cut short leaves nothing behind. */
	start();
	put(0x20);
	first();
	next();
	stop();
	assert_int_equal(next(), 0xff);
	assert_int_equal(read_word(0x16), 0x02c0);
}

static void test_ignored_nak(void **state)
{
	/* The data of a refused write must not be taken for a command and its data. */
	start();
	assert_false(put(0x70));
	assert_false(put(0x01) || put(0x34) || put(0x12));
	stop();
	assert_int_equal(peek(0x01), 240);

	start();
	put(0x1d);
	assert_int_equal(first(), 0xff);
	assert_int_equal(next(), 0xff);
	stop();
	assert_int_equal(read_error_code(), 2);
}

static void test_missing_stop(void **state)
{
	start();
	assert_true(put(0x04) && put(0x34) && put(0x12));
	assert_int_equal(peek(0x04), 0x1234);
	start();
	start();
	put(0x04);
	assert_int_equal(first(), 0x34);
	assert_int_equal(next(), 0x12);
	assert_int_equal(read_word(0x19), 14400);
}

static void test_missing_write_requested(void **state)
{
	write_word(0x00, 0xabcd);
	assert_true(bq2040_smbus_wants_command(&bus));
	put(0x00);
	assert_false(bq2040_smbus_wants_command(&bus));
	assert_int_equal(first(), 0xcd);
	assert_int_equal(next(), 0xab);
	assert_true(bq2040_smbus_wants_command(&bus));
	put(0x19);
	assert_int_equal(first(), 0x40);
	assert_int_equal(next(), 0x38);
}

static void test_stop_before_read(void **state)
{
	start();
	put(0x19);
	stop();
	stop();
	assert_int_equal(first(), 0x40);
	assert_int_equal(next(), 0x38);
	stop();

	/* A command on its own does not turn the next command into data. */
	start();
	put(0x00);
	stop();
	put(0x19);
	assert_int_equal(first(), 0x40);
}

static void test_read_requested_per_byte(void **state)
{
	start();
	put(0x22);
	assert_int_equal(first(), 4);
	assert_int_equal(first(), 'l');
	assert_int_equal(first(), 'i');
}

static void test_injected_busy(void **state)
{
	start();
	put(0x01);
	bq2040_smbus_refuse(&bus, &gauge, BQ2040_ERROR_BUSY);
	assert_false(put(0x00) || put(0x00));
	stop();
	assert_int_equal(read_error_code(), 1);
	assert_int_equal(read_word(0x01), 240);
}

static void test_command_after_a_bare_command(void **state)
{
	start();
	put(0x01);
	assert_false(bq2040_smbus_wants_command(&bus));
	stop();
	assert_true(bq2040_smbus_wants_command(&bus));
	put(0x02);
	assert_int_equal(first(), 10);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(test_word_is_latched),
		TEST(test_short_write),
		TEST(test_long_write),
		TEST(test_no_command),
		TEST(test_prefetch),
		TEST(test_ignored_nak),
		TEST(test_missing_stop),
		TEST(test_missing_write_requested),
		TEST(test_stop_before_read),
		TEST(test_read_requested_per_byte),
		TEST(test_injected_busy),
		TEST(test_command_after_a_bare_command),
	};

	return cmocka_run_group_tests_name("bq2040 smbus", tests, NULL, NULL);
}
