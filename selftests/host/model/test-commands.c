// SPDX-License-Identifier: GPL-2.0-only
/* Tables 4 and 8, the seal and the software reset, over the bus. */
#include "rig.h"

static void test_defaults(void **state)
{
	static const u16 words[][2] = {
		{ 0x00, 0 }, { 0x01, 240 }, { 0x02, 10 }, { 0x03, 0x0080 }, { 0x04, 0 },
		{ 0x05, 65535 }, { 0x06, 65535 }, { 0x07, 8 }, { 0x08, 2930 }, { 0x09, 14400 },
		{ 0x0a, 0 }, { 0x0b, 0 }, { 0x0c, 100 }, { 0x0d, 0 }, { 0x0e, 0 }, { 0x0f, 0 },
		{ 0x10, 2000 }, { 0x11, 65535 }, { 0x12, 65535 }, { 0x13, 65535 }, { 0x14, 2400 },
		{ 0x15, 16600 }, { 0x16, 0x02c0 }, { 0x17, 0 }, { 0x18, 2400 }, { 0x19, 14400 },
		{ 0x1a, 0x0010 }, { 0x1b, 8353 }, { 0x1c, 10002 }, { 0x2f, 0xb000 },
		{ 0x3e, 0xd120 }, { 0x3f, 0xd440 },
	};

	bq2040_gauge_init(&gauge, data_sheet_image, 101);
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		assert_int_equal(read_word(words[i][0]), words[i][1]);
}

static void test_words_from_eeprom(void **state)
{
	static const u8 command_at[][2] = {
		{ 0x01, 0x04 }, { 0x02, 0x02 }, { 0x10, 0x60 }, { 0x14, 0x08 }, { 0x15, 0x0a },
		{ 0x17, 0x0e }, { 0x18, 0x10 }, { 0x19, 0x12 }, { 0x1a, 0x14 }, { 0x1b, 0x16 },
		{ 0x1c, 0x18 }, { 0x3e, 0x5c }, { 0x3f, 0x5e },
	};

	for (size_t i = 0; i < ARRAY_SIZE(command_at); i++) {
		ee_word(command_at[i][1], 0xd700 + i);
		assert_int_equal(read_word(command_at[i][0]), 0xd700 + i);
	}
}

static void expect_block(u8 command, const char *text)
{
	bq2040_smbus_write_requested(&bus, &gauge);
	assert_true(bq2040_smbus_write_received(&bus, &gauge, command));
	assert_int_equal(bq2040_smbus_read_requested(&bus, &gauge), strlen(text));
	while (*text)
		assert_int_equal(bq2040_smbus_read_processed(&bus), *text++);
	assert_int_equal(bq2040_smbus_read_processed(&bus), 0xff);
	bq2040_smbus_stop(&bus, &gauge);
}

static void test_blocks(void **state)
{
	expect_block(0x20, "BENCHMARQ");
	expect_block(0x21, "BQ2040");
	expect_block(0x22, "liON");
	expect_block(0x23, "BQ202");
}

static void test_block_limits(void **state)
{
	ee_byte(0x20, 12);
	ee_word(0x2a, '1' | '2' << 8);
	expect_block(0x20, "BENCHMARQ12");
	ee_byte(0x30, 8);
	ee_byte(0x37, 'x');
	expect_block(0x21, "BQ2040x");
	ee_byte(0x40, 255);
	ee_byte(0x45, 's');
	expect_block(0x22, "liONs");
	ee_byte(0x50, 6);
	expect_block(0x23, "BQ202");
	ee_byte(0x50, 0);
	expect_block(0x23, "");
}

static void test_writable_words(void **state)
{
	static const u8 commands[] = { 0x00, 0x01, 0x02, 0x04 };

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		assert_int_equal(write_word(commands[i], 0x9870 + i), 0);
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		assert_int_equal(read_word(commands[i]), 0x9870 + i);
}

static void test_battery_mode_bits(void **state)
{
	assert_int_equal(write_word(0x03, 0xffff), 0);
	assert_int_equal(read_word(0x03), 0x6080);
	assert_int_equal(write_word(0x03, 0x0000), 0);
	assert_int_equal(read_word(0x03), 0x0080);
}

static bool listed(int command)
{
	return command <= 0x1c || (command >= 0x20 && command <= 0x23) || command == 0x2f ||
	       (command >= 0x3c && command <= 0x3f);
}

static void test_sealed_reads(void **state)
{
	for (int command = 0; command <= 0xff; command++) {
		assert_int_equal(read_word(command) != NAK, listed(command));
		assert_int_equal(read_error_code(), listed(command) ? 0 : command < 0x40 ? 2 : 3);
		if (!listed(command))
			assert_int_equal(peek(command), 0xffff);
	}
	assert_int_equal(read_word(0x3c), 0);
	assert_int_equal(read_word(0x3d), 0);
}

static void test_sealed_writes(void **state)
{
	for (int command = 0x05; command <= 0xff; command++) {
		int before = read_word(command);

		assert_int_equal(write_word(command, 1), NAK);
		assert_int_equal(read_error_code(), listed(command) ? 4 : command < 0x40 ? 2 : 3);
		assert_int_equal(read_word(command), before);
		assert_int_not_equal(bq2040_gauge_write(&gauge, command, 1), 0);
		read_error_code();
	}
}

static void test_refusal_is_at_the_data(void **state)
{
	bq2040_smbus_write_requested(&bus, &gauge);
	assert_true(bq2040_smbus_write_received(&bus, &gauge, 0x0f));
	assert_false(bq2040_smbus_write_received(&bus, &gauge, 0x00));
}

static void test_seal_is_bit_3(void **state)
{
	ee_byte(0x3d, 0xf7);
	assert_int_equal(write_word(0x0c, 0), NAK);
	ee_byte(0x3d, 0x08);
	assert_int_equal(write_word(0x0c, 0), 0);
	assert_int_equal(write_word(0x0f, 0), NAK);
	assert_int_equal(read_error_code(), 4);
}

static void test_read_clears_error(void **state)
{
	write_word(0x09, 0);
	assert_int_equal(STATUS(0x000f), 4);
	assert_int_equal(read_error_code(), 4);
	assert_int_equal(read_error_code(), 0);

	write_word(0x09, 0);
	read_word(0x09);
	assert_int_equal(read_error_code(), 0);

	write_word(0x09, 0);
	write_word(0x00, 0);
	assert_int_equal(read_error_code(), 0);
}

static void test_overflow_error(void **state)
{
	ee_byte(0x3d, 0xb8);
	assert_int_equal(write_word(0x0c, 100), 0);
	assert_int_equal(write_word(0x0c, 101), NAK);
	assert_int_equal(read_error_code(), 5);
	assert_int_equal(read_word(0x0c), 100);
}

static void test_software_reset(void **state)
{
	ee_byte(0x3d, 0xb8);
	set_rm(1000);
	assert_int_equal(write_word(0x0c, 0x0000), 0);
	assert_int_equal(read_word(0x0c), 0);
	assert_int_equal(RM, 1000);
	assert_int_equal(write_word(0x64, 0x8009), 0);
	assert_int_equal(RM, 0);
	assert_int_equal(read_word(0x0c), 100);
}

static void test_reset_needs_both_steps(void **state)
{
	ee_byte(0x3d, 0xb8);
	set_rm(1000);
	write_word(0x0c, 1);
	assert_int_equal(write_word(0x64, 0x8009), NAK);
	assert_int_equal(read_error_code(), 7);
	write_word(0x0c, 0);
	assert_int_equal(write_word(0x64, 0x8008), NAK);
	assert_int_equal(read_error_code(), 7);
	assert_int_equal(read_word(0x64), 0xffff);
	assert_int_equal(read_error_code(), 3);
	assert_int_equal(RM, 1000);
}

static void test_sealed_pack_does_not_reset(void **state)
{
	set_rm(1000);
	assert_int_equal(write_word(0x0c, 0x0000), NAK);
	assert_int_equal(write_word(0x64, 0x8009), NAK);
	assert_int_equal(RM, 1000);
}

static void test_a_write_changes_one_word(void **state)
{
	for (int command = 0x00; command <= 0x04; command++) {
		u16 before[5];

		for (int other = 0x00; other <= 0x04; other++)
			before[other] = peek(other);
		write_word(command, 0x6100 + command);
		for (int other = 0x00; other <= 0x04; other++)
			if (other != command)
				assert_int_equal(peek(other), before[other]);
	}
}

static void test_unsealed_reads(void **state)
{
	ee_byte(0x3d, 0xb8);
	for (int command = 0; command <= 0xff; command++)
		assert_int_equal(read_word(command) != NAK, listed(command) || command == 0x64);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(test_defaults),
		TEST(test_words_from_eeprom),
		TEST(test_blocks),
		TEST(test_block_limits),
		TEST(test_writable_words),
		TEST(test_battery_mode_bits),
		TEST(test_sealed_reads),
		TEST(test_sealed_writes),
		TEST(test_refusal_is_at_the_data),
		TEST(test_seal_is_bit_3),
		TEST(test_read_clears_error),
		TEST(test_overflow_error),
		TEST(test_software_reset),
		TEST(test_reset_needs_both_steps),
		TEST(test_sealed_pack_does_not_reset),
		TEST(test_a_write_changes_one_word),
		TEST(test_unsealed_reads),
	};

	return cmocka_run_group_tests_name("bq2040 commands", tests, NULL, NULL);
}
