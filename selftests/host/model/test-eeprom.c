// SPDX-License-Identifier: GPL-2.0-only
/* Loading the EEPROM, its checks, and writing back to it. */
#include "rig.h"

static void test_example_image(void **state)
{
	assert_memory_equal(bq2040_example_image, data_sheet_image, 101);
}

static void test_image_size(void **state)
{
	u8 image[129] = {};

	memcpy(image, data_sheet_image, 101);
	assert_int_equal(bq2040_image_check(image, 100), BQ2040_IMAGE_TOO_SHORT);
	assert_int_equal(bq2040_image_check(image, 101), BQ2040_IMAGE_OK);
	assert_int_equal(bq2040_image_check(image, 128), BQ2040_IMAGE_OK);
	assert_int_equal(bq2040_image_check(image, 129), BQ2040_IMAGE_TOO_LONG);

	bq2040_gauge_init(&gauge, image, 100);
	assert_int_equal(gauge.eeprom[100], 0xff);
	assert_false(STATUS(0x0080));
}

static void test_check_bytes(void **state)
{
	static const struct {
		u8 address, good;
		const char *cause;
	} checks[] = {
		{ 0x00, 0x64, "0x00 is not 0x64" },
		{ 0x01, 0x5b, "0x01 is not 0x5b" },
		{ 0x64, 0xb5, "0x64 is not 0xb5" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(checks); i++) {
		enum bq2040_image_fault fault;

		ee_byte(checks[i].address, checks[i].good + 1);
		assert_int_equal(peek(0x16), 0x0240);
		fault = bq2040_image_check(gauge.eeprom, 128);
		assert_non_null(strstr(bq2040_image_fault_text(fault), checks[i].cause));
		ee_byte(checks[i].address, checks[i].good);
		assert_true(STATUS(0x0080));
	}
}

static void test_status_preset(void **state)
{
	ee_word(0x0c, 0x0000);
	assert_false(STATUS(0x0080));
	ee_word(0x0c, 0x24bf);
	assert_int_equal(peek(0x16), 0x02f0);
}

static void test_flags_preset(void **state)
{
	ee_byte(0x3f, 0x20);
	ee_byte(0x3e, 0x03);
	assert_int_equal(peek(0x2f), 0x2003);

	/* A preset VDQ counts as a discharge from full. */
	ee_byte(0x3e, 0x08);
	discharge_mah(1900);
	set_mv(11999);
	charge_mah(11);
	assert_int_equal(FCC, 1963);
}

static void test_read_at_reset_only(void **state)
{
	u8 image[101];

	memcpy(image, data_sheet_image, sizeof(image));
	image[0x18] = 0x13;
	bq2040_gauge_program(&gauge, image, sizeof(image));
	run_s(60);
	assert_int_equal(peek(0x1c), 10002);
	bq2040_gauge_reset(&gauge);
	assert_int_equal(peek(0x1c), 10003);
}

static void qualify(void)
{
	set_rm(2000);
	discharge_mah(1800);
	set_mv(11999);
	set_mv(14400);
}

static void test_write_back(void **state)
{
	u8 saved[128], expected[128];

	memcpy(expected, gauge.eeprom, sizeof(expected));
	qualify();
	assert_memory_equal(gauge.eeprom, expected, sizeof(expected));

	charge_mah(11);
	expected[0x0e] = 1;
	expected[0x60] = 0x47;	/* 1863 */
	assert_memory_equal(gauge.eeprom, expected, sizeof(expected));

	memcpy(saved, gauge.eeprom, sizeof(saved));
	bq2040_gauge_init(&gauge, saved, sizeof(saved));
	assert_int_equal(FCC, 1863);
	assert_int_equal(peek(0x17), 1);

	ee_word(0x0e, 0x01ff);
	qualify();
	charge_mah(11);
	assert_memory_equal(&gauge.eeprom[0x0e], "\x00\x02", 2);
}

static void test_power_cycle(void **state)
{
	qualify();
	charge_mah(500);
	write_word(0x01, 999);
	bq2040_gauge_reset(&gauge);

	assert_int_equal(event_value(BQ2040_EVENT_RESET), 0);
	assert_int_equal(FCC, 1863);
	assert_int_equal(peek(0x17), 1);
	assert_int_equal(RM, 0);
	assert_int_equal(peek(0x01), 240);
	assert_int_equal(peek(0x03), 0x0080);
	assert_int_equal(peek(0x0b), 0);
	assert_int_equal(peek(0x0c), 100);
}

static void test_torn_fcc_write(void **state)
{
	bq2040_gauge_tear_next_write(&gauge, true);
	qualify();
	assert_true(STATUS(0x0080));
	charge_mah(11);

	assert_int_equal(event_value(BQ2040_EVENT_EEPROM_TORN), 0x60);
	assert_int_equal(events(BQ2040_EVENT_RESET), 1);
	assert_memory_equal(&gauge.eeprom[0x5f], "\xd4\xff\xff\xff\xff\xff", 6);
	assert_false(STATUS(0x0080));
	assert_int_equal(peek(0x17), 0);
	assert_false(gauge.tear_next_write);
}

static void test_torn_cycle_count_write(void **state)
{
	bq2040_gauge_tear_next_write(&gauge, true);
	set_rm(1000);
	discharge_mah(500);
	charge_mah(11);

	assert_memory_equal(&gauge.eeprom[0x07], "\x00\xff\xff\xff\xff\xff\xff\xff\xff\x60", 10);
	assert_int_equal(peek(0x17), 65535);
	assert_true(STATUS(0x0080));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(test_example_image),
		TEST(test_image_size),
		TEST(test_check_bytes),
		TEST(test_status_preset),
		TEST(test_flags_preset),
		TEST(test_read_at_reset_only),
		TEST(test_write_back),
		TEST(test_power_cycle),
		TEST(test_torn_fcc_write),
		TEST(test_torn_cycle_count_write),
	};

	return cmocka_run_group_tests_name("bq2040 eeprom", tests, NULL, NULL);
}
