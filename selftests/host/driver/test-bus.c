// SPDX-License-Identifier: GPL-2.0-only
/*
 * Single transfers, on adapters with the habits of real ones.
 */

#include "fake-pack.h"

#define SMBUS	I2C_FUNC_SMBUS_READ_BLOCK_DATA
#define FIXED	I2C_FUNC_SMBUS_READ_I2C_BLOCK
#define PLAIN	I2C_FUNC_I2C

static const struct kind {
	u32 functionality;
	enum fake_blocks blocks;
} kinds[] = {
	{ SMBUS }, { FIXED }, { PLAIN }, { SMBUS | FIXED }, { SMBUS | FIXED | PLAIN },
	{ SMBUS, BLOCKS_ANY_COUNT }, { SMBUS | FIXED | PLAIN, BLOCKS_ANY_COUNT },
	{ SMBUS | FIXED | PLAIN, BLOCKS_FAIL }, { SMBUS | FIXED | PLAIN, BLOCKS_UNTOUCHED },
};

#define for_each_kind(kind) \
	for (const struct kind *kind = kinds; kind < kinds + ARRAY_SIZE(kinds); kind++)

static struct bq2040_bus *const bus = &fake.reader.bus;

static void load(const struct kind *kind, const char *name)
{
	fake_load(discharging);
	fake.now.text[1] = name;
	adapter.functionality = kind->functionality;
	adapter.blocks = kind->blocks;
}

static void every_adapter_gives_every_string(void **state)
{
	static const char * const names[] = {
		"", "A", "0123456789a", "0123456789ab", "0123456789abcdef0123456789abcde",
	};

	for_each_kind(kind) {
		for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
			struct bq2040_block got, want = { strlen(names[i]) };

			load(kind, names[i]);
			memset(&got, 0x55, sizeof(got));
			memcpy(want.data, names[i], want.len);
			assert_int_equal(bq2040_bus_read_block(bus, 0x21, &got, 1), 0);
			assert_memory_equal(&got, &want, sizeof(got));
		}
	}
}

static void the_method_that_worked_is_the_first_next_time(void **state)
{
	struct bq2040_block block;

	for_each_kind(kind) {
		load(kind, "0123456789a");
		assert_int_equal(bq2040_bus_read_block(bus, 0x21, &block, 4), 0);
		adapter.transfers = 0;
		assert_int_equal(bq2040_bus_read_block(bus, 0x21, &block, 4), 0);
		assert_int_equal(adapter.transfers, 1);
	}
}

static void a_string_is_tried_again_and_read_no_further_than_need_be(void **state)
{
	struct bq2040_block block;

	load(&(struct kind){ SMBUS }, "A");
	fake.faults[0] = (struct fault){ ANY, NAK, 0, 3 };
	assert_int_equal(bq2040_bus_read_block(bus, 0x21, &block, 4), 0);

	load(&(struct kind){ FIXED }, "A");
	assert_int_equal(bq2040_bus_read_block(bus, 0x21, &block, 1), 0);
	assert_int_equal(adapter.bytes, 1 + 11);
	fake.now.text[1] = "0123456789abcdef";
	assert_int_equal(bq2040_bus_read_block(bus, 0x21, &block, 1), 0);
	assert_int_equal(adapter.bytes, 1 + 16);
}

static void a_block_that_cannot_be_had_is_an_error(void **state)
{
	static const char too_long[] = "0123456789abcdef0123456789abcdef0";
	struct bq2040_block block;

	for_each_kind(kind) {
		load(kind, NULL);
		assert_int_equal(bq2040_bus_read_block(bus, 0x21, &block, 1), NAK);
	}

	load(&(struct kind){ SMBUS, BLOCKS_ANY_COUNT }, too_long);
	assert_int_equal(bq2040_bus_read_block(bus, 0x21, &block, 1), -EMSGSIZE);

	/* Nor is the adapter that logs such a count asked twice. */
	load(&(struct kind){ SMBUS | FIXED | PLAIN }, too_long);
	for (int i = 0; i < 2; i++)
		assert_int_equal(bq2040_bus_read_block(bus, 0x21, &block, 4), -EMSGSIZE);
	assert_int_equal(kernel.lines, 1);
	assert_int_equal(adapter.transfers, 3);

	/* 32 bytes and their count do not fit in an I2C block. */
	load(&(struct kind){ FIXED }, too_long + 1);
	assert_int_equal(bq2040_bus_read_block(bus, 0x21, &block, 1), -EMSGSIZE);

	load(&(struct kind){ PLAIN }, "A");
	for (adapter.lost_messages = 1; adapter.lost_messages <= 2; adapter.lost_messages++)
		assert_int_equal(bq2040_bus_read_block(bus, 0x21, &block, 1), -EIO);

	load(&(struct kind){ 0 }, "A");
	assert_int_equal(bq2040_bus_read_block(bus, 0x21, &block, 1), -EOPNOTSUPP);
	assert_int_equal(adapter.transfers, 0);
}

static void a_nak_is_tried_four_times_and_a_timeout_twice(void **state)
{
	static const struct {
		const char *name;
		int error, transfer_us, reported, transfers;
	} rows[] = {
		{ "i2c-gpio", -ENXIO, 500, -ENXIO, 4 },
		{ "i2c-gpio", -EPROTO, 500, -EPROTO, 4 },
		{ "MCP2221 usb-i2c bridge", -ETIMEDOUT, 3000, -ETIMEDOUT, 2 },
		{ "CP2112 SMBus Bridge on hidraw0", -ETIMEDOUT, 9999, -ENXIO, 4 },
		{ "CP2112 SMBus Bridge on hidraw0", -ETIMEDOUT, 10000, -ETIMEDOUT, 2 },
		{ "CP2112 SMBus Bridge on hidraw0", -EIO, 3000, -EIO, 4 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		int count = rows[i].transfers;
		u64 began_us;

		fake_load(discharging);
		adapter.name = rows[i].name;
		adapter.error = rows[i].error;
		adapter.transfer_us = rows[i].transfer_us;
		began_us = kernel.now_us;
		assert_int_equal(bq2040_bus_read_word(bus, 0x09, BQ2040_BUS_TRIES),
				 rows[i].reported);
		assert_int_equal(adapter.transfers, count);
		assert_int_equal(bus->transfers, count);
		assert_int_equal(bus->errors, count);
		assert_int_equal(bus->writes, 0);
		assert_int_equal(kernel.now_us - began_us,
				 count * rows[i].transfer_us + (count - 1) * 2000);
	}
}

static void a_write_is_repeated_until_it_gets_through(void **state)
{
	fake_load(discharging);
	fake.faults[0] = (struct fault){ 0x01, NAK, 0, 3 };
	assert_int_equal(bq2040_bus_write_word(bus, 0x01, 500, 2), NAK);
	assert_int_equal(bq2040_bus_write_word(bus, 0x01, 0xfffe, 2), 0);
	assert_int_equal(fake.now.word[0x01], 0xfffe);
	assert_int_equal(bus->writes, 4);
	assert_int_equal(bus->errors, 3);
}

static void load_at_rate(struct fault fault)
{
	fake_load(discharging);
	fake.now.word[0x05] = 65535;
	fake.now.word[0x06] = 0;
	fake.now.word[0x07] = 8;
	fake.faults[0] = fault;
}

static void at_rate_takes_two_exchanges_that_agree(void **state)
{
	const struct bq2040_at_rate want = { -500, 65535, 0, 8 };
	struct bq2040_at_rate at_rate = want;

	/* What the caller left in the answers does not count as an exchange. */
	load_at_rate((struct fault){});
	assert_int_equal(bq2040_bus_at_rate(bus, &at_rate), 0);
	assert_int_equal(adapter.times_locked, 2);
	assert_int_equal(adapter.transfers, 8);
	assert_int_equal(fake.now.word[0x04], 0x10000 - 500);

	at_rate = (struct bq2040_at_rate){ -500 };
	load_at_rate((struct fault){ 0x06, 180, 1, 1 });
	assert_int_equal(bq2040_bus_at_rate(bus, &at_rate), 0);
	assert_memory_equal(&at_rate, &want, sizeof(want));

	load_at_rate((struct fault){ 0x05, 0, 0, U32_MAX, 2 });
	assert_int_equal(bq2040_bus_at_rate(bus, &at_rate), -EIO);
	assert_int_equal(adapter.times_locked, 4);

	for (int cmd = 0x04; cmd <= 0x07; cmd++) {
		load_at_rate((struct fault){ cmd, NAK, 0, 4 });
		assert_int_equal(bq2040_bus_at_rate(bus, &at_rate), NAK);
		assert_int_equal(kernel.locks, 0);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_adapter_gives_every_string),
		cmocka_unit_test(the_method_that_worked_is_the_first_next_time),
		cmocka_unit_test(a_string_is_tried_again_and_read_no_further_than_need_be),
		cmocka_unit_test(a_block_that_cannot_be_had_is_an_error),
		cmocka_unit_test(a_nak_is_tried_four_times_and_a_timeout_twice),
		cmocka_unit_test(a_write_is_repeated_until_it_gets_through),
		cmocka_unit_test(at_rate_takes_two_exchanges_that_agree),
	};

	return cmocka_run_group_tests_name("driver-bus", tests, NULL, NULL);
}
