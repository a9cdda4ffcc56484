// SPDX-License-Identifier: GPL-2.0-only
/*
 * From registers to properties.
 */

#include "fake-pack.h"

/* The discharging example pack with up to four registers changed */
struct row {
	enum power_supply_property property;
	int want;
	struct {
		u8 cmd;
		int word;
	} set[4];
};

#define expect_rows(rows)	check_rows(rows, ARRAY_SIZE(rows))

static void check_rows(const struct row *rows, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		struct registers pack = discharging;

		for (size_t j = 0; j < ARRAY_SIZE(rows[i].set); j++)
			pack.word[rows[i].set[j].cmd] = rows[i].set[j].word;
		fake_insert(pack);
		if (property(rows[i].property) != rows[i].want)
			fail_msg("row %zu is %d, not %d", i, property(rows[i].property),
				 rows[i].want);
	}
}

static void units(void **state)
{
	static const struct row rows[] = {
		{ P(CURRENT_NOW), -32768000, { { 0x0a, 0x8000 } } },
		{ P(CURRENT_NOW), -1000, { { 0x0a, 0xffff } } },
		{ P(CURRENT_AVG), 32767000, { { 0x0b, 0x7fff } } },
		{ P(VOLTAGE_NOW), 65535000, { { 0x09, 0xffff } } },
		{ P(TEMP), -101, { { 0x08, 2630 } } },
		{ P(TIME_TO_EMPTY_NOW), 3932040, { { 0x11, 65534 } } },
		{ P(TIME_TO_EMPTY_NOW), -ENODATA, { { 0x11, 65535 } } },
		{ P(TIME_TO_EMPTY_AVG), -ENODATA, { { 0x12, 65535 } } },
		{ P(TIME_TO_FULL_AVG), 0, { { 0x13, 0 }, { 0x0b, 25 } } },
		{ P(TIME_TO_FULL_AVG), -ENODATA, { { 0x13, 1250 }, { 0x0b, 24 } } },
		{ P(TIME_TO_EMPTY_NOW), -ENODATA, { { 0x11, 22500 }, { 0x0a, 0xfffc } } },
		{ P(TIME_TO_EMPTY_AVG), 6000, { { 0x0a, 0 } } },
		{ P(CAPACITY_ERROR_MARGIN), 100 },
		{ P(CHARGE_FULL), 2000000 },
		{ P(CHARGE_FULL_DESIGN), 2400000 },
		{ P(VOLTAGE_MIN_DESIGN), 14400000 },
		{ P(CONSTANT_CHARGE_CURRENT_MAX), 2400000 },
		{ P(CONSTANT_CHARGE_VOLTAGE_MAX), 16600000 },
		{ P(CONSTANT_CHARGE_CURRENT_MAX), -ENODATA, { { 0x14, 65535 } } },
		{ P(CONSTANT_CHARGE_VOLTAGE_MAX), -ENODATA, { { 0x15, 65535 } } },
		{ P(CYCLE_COUNT), 65535, { { 0x17, 65535 } } },
		{ P(VOLTAGE_MIN), 11200000, { { 0x3f, 0xd440 } } },
		{ P(VOLTAGE_MIN), 11200000, { { 0x3f, 11200 } } },
		{ P(VOLTAGE_MIN), 36000000, { { 0x3f, 0x10000 - 36000 }, { 0x19, 43200 } } },
		{ P(VOLTAGE_MIN), 40000000, { { 0x3f, 40000 }, { 0x19, 48000 } } },
		{ P(VOLTAGE_MIN), 11200000, { { 0x19, 0xffff } } },
		{ P(VOLTAGE_MIN), 0, { { 0x3f, 0 } } },
		{ P(VOLTAGE_MIN), -ENODATA, { { 0x3f, NAK } } },
		{ P(MANUFACTURE_YEAR), 2107, { { 0x1b, 0xff9f } } },
		{ P(MANUFACTURE_MONTH), 12, { { 0x1b, 0xff9f } } },
		{ P(MANUFACTURE_DAY), 31, { { 0x1b, 0xff9f } } },
		{ P(MANUFACTURE_MONTH), 1, { { 0x1b, 0x0021 } } },
		{ P(MANUFACTURE_MONTH), -ENODATA, { { 0x1b, 0x0020 } } },
		{ P(MANUFACTURE_DAY), -ENODATA, { { 0x1b, 0x0001 } } },
		{ P(MANUFACTURE_DAY), -ENODATA, { { 0x1b, NAK } } },
		{ P(MANUFACTURE_YEAR), -ENODATA, { { 0x1b, 0x0000 } } },
		{ P(MANUFACTURE_DAY), -ENODATA, { { 0x1b, 0x21a1 } } },
	};

	expect_rows(rows);
}

/* The chip says 70 % here, while the count makes 75 % or so. */
static void the_chips_percentage_counts_only_where_it_is_valid(void **state)
{
	static const struct row rows[] = {
		{ P(CAPACITY), 70, { { 0x0d, 70 } } },
		{ P(CAPACITY), 70, { { 0x0d, 70 }, { 0x18, 1505 } } },
		{ P(CAPACITY), 75, { { 0x0d, 70 }, { 0x18, 1504 } } },
		{ P(CAPACITY), 70, { { 0x0d, 70 }, { 0x18, 10399 } } },
		{ P(CAPACITY), 75, { { 0x0d, 70 }, { 0x18, 10400 } } },
		{ P(CAPACITY), 50, { { 0x0d, 70 }, { 0x10, 1000 }, { 0x0f, 500 } } },
		{ P(CAPACITY), 100, { { 0x0d, 70 }, { 0x10, 1000 } } },
		{ P(CAPACITY), 100, { { 0x0d, 100 } } },
		{ P(CAPACITY), 75, { { 0x0d, 101 } } },
		{ P(CAPACITY), 75, { { 0x0d, NAK } } },
		{ P(CAPACITY), -ENODATA, { { 0x10, 0 } } },
		{ P(STATUS), STATUS(UNKNOWN), { { 0x10, 0 } } },
	};
	struct registers small = discharging;

	expect_rows(rows);

	fake_load(small);
	assert_int_equal(bq2040_absolute_percent(&fake.state), -ENODEV);
	small.word[0x18] = 1200;
	fake_insert(small);
	assert_int_equal(bq2040_absolute_percent(&fake.state), 125);
	fake_insert(discharging);
	assert_int_equal(bq2040_absolute_percent(&fake.state), 62);
}

static void status(void **state)
{
	static const struct row rows[] = {
		{ P(STATUS), STATUS(NOT_CHARGING), { { 0x0a, 0x10000 - 24 } } },
		{ P(STATUS), STATUS(DISCHARGING), { { 0x0a, 0x10000 - 25 } } },
		{ P(STATUS), STATUS(NOT_CHARGING), { { 0x0a, 20 }, { 0x18, 600 } } },
		{ P(STATUS), STATUS(CHARGING), { { 0x0a, 21 }, { 0x18, 600 } } },
		{ P(STATUS), STATUS(NOT_CHARGING), { { 0x0a, 40 }, { 0x18, 9000 } } },
		{ P(STATUS), STATUS(CHARGING), { { 0x0a, 41 }, { 0x18, 9000 } } },
		{ P(STATUS), STATUS(NOT_CHARGING), { { 0x0a, 0 }, { 0x16, 0x0080 } } },
		{ P(STATUS), STATUS(DISCHARGING), { { 0x16, 0x00e0 } } },
		{ P(STATUS), STATUS(FULL), { { 0x0a, 0 }, { 0x16, 0x00e0 } } },
		{ P(STATUS), STATUS(FULL), { { 0x0a, 50 }, { 0x16, 0x00a0 } } },
		{ P(STATUS), STATUS(NOT_CHARGING), { { 0x0a, 0 } } },
		{ P(STATUS), STATUS(NOT_CHARGING), { { 0x0a, 24 } } },
		{ P(STATUS), STATUS(CHARGING), { { 0x0a, 25 } } },
		{ P(STATUS), STATUS(CHARGING), { { 0x0a, 1 }, { 0x16, 0x0080 } } },
	};

	expect_rows(rows);
}

static void a_current_at_the_edge_of_the_noise_does_not_toggle(void **state)
{
	static const struct {
		int current_ma, status;
	} steps[] = {
		{ -13, STATUS(DISCHARGING) }, { -12, STATUS(NOT_CHARGING) },
		{ -24, STATUS(NOT_CHARGING) }, { -25, STATUS(DISCHARGING) },
		{ 13, STATUS(NOT_CHARGING) }, { 25, STATUS(CHARGING) }, { 13, STATUS(CHARGING) },
		{ 12, STATUS(NOT_CHARGING) },
	};

	fake_insert(discharging);
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		fake.now.word[0x0a] = (u16)steps[i].current_ma;
		assert_true(poll_status() >= 0);
		assert_int_equal(property(P(STATUS)), steps[i].status);
	}
}

/* voltage_min is there only for a bq2040. */
static void another_gauge_takes_two_signs_or_its_unit(void **state)
{
	static const struct row rows[] = {
		{ P(VOLTAGE_MIN), 11200000, { { 0x1a, 0x0031 } } },
		{ P(VOLTAGE_MIN), 11200000, { { 0x03, 0x0081 } } },
		{ P(VOLTAGE_MIN), 11200000, { { 0x2f, 0xb010 } } },
		{ P(VOLTAGE_MIN), 11200000, { { 0x3e, 0 } } },
		{ P(VOLTAGE_MIN), -ENODATA, { { 0x1a, 0x0031 }, { 0x03, 0x0081 } } },
		{ P(VOLTAGE_MIN), -ENODATA, { { 0x1a, 0x1021 }, { 0x2f, NAK } } },
		{ P(VOLTAGE_MIN), -ENODATA, { { 0x2f, 0xb010 }, { 0x3e, 0 } } },
		{ P(VOLTAGE_MIN), -ENODATA, { { 0x3f, 4100 } } },
		{ P(VOLTAGE_MIN), -ENODATA, { { 0x03, 0x8000 } } },
		/* A bq2040 whose EEPROM has erased pages, or fails its checks */
		{ P(VOLTAGE_MIN), 11200000, { { 0x19, 0xffff }, { 0x1a, 0xffff } } },
		{ P(VOLTAGE_MIN), 11200000, { { 0x18, 0xffff } } },
		{ P(VOLTAGE_MIN), 1000, { { 0x2f, 0xffff }, { 0x3e, 0xffff }, { 0x3f, 0xffff } } },
		{ P(HEALTH), HEALTH(UNSPEC_FAILURE), { { 0x16, 0x0040 }, { 0x3f, 4100 } } },
		{ P(VOLTAGE_MIN), 11200000, { { 0x16, 0x0040 }, { 0x1a, 0x0031 }, { 0x3e, 0 } } },
		/* What rests on its flags, its thresholds or its unit is left out. */
		{ P(HEALTH), HEALTH(GOOD), { { 0x03, 0x8000 }, { 0x2f, 0x0703 } } },
		{ P(CAPACITY_LEVEL), LEVEL(NORMAL), { { 0x03, 0x8000 }, { 0x2f, 0x0703 } } },
		{ P(CAPACITY_LEVEL), LEVEL(NORMAL), { { 0x2f, NAK }, { 0x3e, 4100 } } },
		{ P(CHARGE_NOW), 1500000, { { 0x3f, 4100 } } },
		{ P(CHARGE_NOW), -ENODATA, { { 0x03, 0x8000 } } },
		{ P(CHARGE_FULL), -ENODATA, { { 0x03, 0x8000 } } },
		{ P(CHARGE_FULL_DESIGN), -ENODATA, { { 0x03, 0x8000 } } },
		{ P(CAPACITY), 75, { { 0x03, 0x8000 } } },
	};

	expect_rows(rows);
	/* Nor may the capacity alarm and AtRate be written. */
	assert_int_equal(fake.state.foreign & 0x1f, 0x12);
}

static void health(void **state)
{
	static const struct row rows[] = {
		{ P(HEALTH), HEALTH(UNSPEC_FAILURE), { { 0x16, 0x1040 }, { 0x2f, 0xb700 } } },
		{ P(HEALTH), HEALTH(OVERHEAT), { { 0x16, 0x10c0 }, { 0x2f, 0xb700 } } },
		{ P(HEALTH), HEALTH(OVERVOLTAGE), { { 0x2f, 0xb700 } } },
		{ P(HEALTH), HEALTH(OVERCURRENT), { { 0x2f, 0xb300 } } },
		{ P(HEALTH), HEALTH(COLD), { { 0x2f, 0xb200 } } },
		{ P(HEALTH), HEALTH(CALIBRATION_REQUIRED) },
		{ P(HEALTH), HEALTH(GOOD),
		  { { 0x03, 0x6000 }, { 0x16, 0xc0e7 }, { 0x2f, 0xf8ff } } },
	};

	expect_rows(rows);
}

static void level(void **state)
{
	static const struct row rows[] = {
		{ P(CAPACITY_LEVEL), LEVEL(NORMAL) },
		{ P(CAPACITY_LEVEL), LEVEL(FULL), { { 0x16, 0x00e0 } } },
		{ P(CAPACITY_LEVEL), LEVEL(LOW), { { 0x16, 0x02c0 } } },
		{ P(CAPACITY_LEVEL), LEVEL(LOW), { { 0x16, 0x01c0 } } },
		{ P(CAPACITY_LEVEL), LEVEL(CRITICAL), { { 0x2f, 0xb002 } } },
		{ P(CAPACITY_LEVEL), LEVEL(CRITICAL), { { 0x2f, 0xb001 } } },
		{ P(CAPACITY_LEVEL), LEVEL(CRITICAL), { { 0x16, 0x08c0 } } },
		/* Under overload the voltage means nothing, but without the flags it must do. */
		{ P(CAPACITY_LEVEL), LEVEL(NORMAL), { { 0x2f, 0xb004 }, { 0x09, 11999 } } },
		{ P(CAPACITY_LEVEL), LEVEL(CRITICAL), { { 0x2f, NAK }, { 0x09, 11999 } } },
		{ P(CAPACITY_LEVEL), LEVEL(NORMAL), { { 0x2f, NAK }, { 0x09, 12000 } } },
	};

	expect_rows(rows);
}

static void a_lost_count(void **state)
{
	static const struct row rows[] = {
		{ P(STATUS), STATUS(UNKNOWN), { { 0x0d, 0 }, { 0x0f, 0 } } },
		{ P(CAPACITY_LEVEL), LEVEL(UNKNOWN),
		  { { 0x0d, 0 }, { 0x0f, 0 }, { 0x16, 0x03c0 } } },
		{ P(CAPACITY), -ENODATA, { { 0x0d, 0 }, { 0x0f, 0 } } },
		{ P(CHARGE_NOW), -ENODATA, { { 0x0d, 0 }, { 0x0f, 0 } } },
		{ P(CURRENT_NOW), -ENODATA, { { 0x0d, 0 }, { 0x0f, 0 } } },
		{ P(CURRENT_AVG), -900000, { { 0x0d, 0 }, { 0x0f, 0 } } },
		{ P(CAPACITY), 0, { { 0x0d, 0 }, { 0x0f, 0 }, { 0x0a, 0 } } },
		{ P(CAPACITY), 0, { { 0x0d, 0 }, { 0x0f, 0 }, { 0x2f, 0xb002 } } },
		{ P(CAPACITY), 0, { { 0x0d, 0 }, { 0x0f, 0 }, { 0x0c, 99 } } },
		{ P(CAPACITY), -ENODATA, { { 0x0d, 1 }, { 0x0f, 20 } } },
		{ P(CAPACITY), 0, { { 0x0d, 0 } } },
		{ P(CAPACITY), -ENODATA, { { 0x0d, 5 }, { 0x0f, 119 } } },
		{ P(CAPACITY), 1, { { 0x0d, 1 }, { 0x0f, 20 }, { 0x0c, 2 } } },
		{ P(CURRENT_NOW), -ENODATA, { { 0x0d, 0 }, { 0x0f, 0 }, { 0x0a, 0xffff } } },
		{ P(CURRENT_NOW), 0, { { 0x0d, 0 }, { 0x0f, 0 }, { 0x0a, 0 } } },
		{ P(TIME_TO_EMPTY_AVG), -ENODATA, { { 0x0d, 0 }, { 0x0f, 0 } } },
		{ P(STATUS), STATUS(UNKNOWN), { { 0x10, 0 }, { 0x0c, 2 } } },
	};
	static const struct {
		int percent, shown;
	} steps[] = { { 1, -ENODATA }, { 5, -ENODATA }, { 6, 6 }, { 2, -ENODATA } };

	expect_rows(rows);

	fake_insert(just_reset());
	assert_int_equal(bq2040_absolute_percent(&fake.state), -ENODATA);
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		fake.now.word[0x0d] = steps[i].percent;
		fake.now.word[0x0f] = steps[i].percent * 20;
		assert_int_equal(poll_sweep(), BQ2040_MEASURED);
		assert_int_equal(property(P(CAPACITY)), steps[i].shown);
	}
}

static void strings(void **state)
{
	static const struct {
		const char *sent, *shown;
		int technology;
	} rows[] = {
		{ "liON", "liON", POWER_SUPPLY_TECHNOLOGY_LION },
		{ "NiMH\xff", "NiMH", POWER_SUPPLY_TECHNOLOGY_NiMH },
		{ "nicd \xff ", "nicd", POWER_SUPPLY_TECHNOLOGY_NiCd },
		{ "Li-Ion ~", "Li-Ion ~", POWER_SUPPLY_TECHNOLOGY_LION },
		{ "LiP", "LiP", POWER_SUPPLY_TECHNOLOGY_LIPO },
		{ "a\nB=\x1b\x7f\xe9z", "a?B=???z", POWER_SUPPLY_TECHNOLOGY_UNKNOWN },
		{ "0123456789abcdef0123456789abcdef", "0123456789abcdef0123456789abcdef",
		  POWER_SUPPLY_TECHNOLOGY_UNKNOWN },
	};
	struct registers pack = discharging;
	union power_supply_propval val;

	pack.word[0x2f] = 0x9000;
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		pack.text[1] = rows[i].sent;
		pack.text[2] = rows[i].sent;
		fake_insert(pack);
		assert_int_equal(bq2040_property(&fake.state, P(MODEL_NAME), &val), 0);
		assert_string_equal(val.strval, rows[i].shown);
		assert_int_equal(property(P(TECHNOLOGY)), rows[i].technology);
	}

	pack = discharging;
	fake_insert(pack);
	assert_int_equal(bq2040_property(&fake.state, P(MANUFACTURER), &val), 0);
	assert_string_equal(val.strval, "BENCHMARQ");
	assert_int_equal(bq2040_property(&fake.state, P(SERIAL_NUMBER), &val), 0);
	assert_string_equal(val.strval, "10002");

	fake.state.block[0].len = 5;
	bq2040_state_derive(&fake.state, fake.state.flow);
	assert_string_equal(fake.state.manufacturer, "BENCH");

	pack.word[0x1c] = NAK;
	pack.text[1] = "                                ";
	pack.text[2] = NULL;
	fake_insert(pack);
	assert_int_equal(property(P(MODEL_NAME)), -ENODATA);
	assert_int_equal(property(P(SERIAL_NUMBER)), -ENODATA);
	assert_int_equal(property(P(TECHNOLOGY)), POWER_SUPPLY_TECHNOLOGY_LION);
}

static void only_some_changes_are_announced(void **state)
{
	static const struct {
		u8 cmd;
		u16 word;
		bool announced;
	} rows[] = {
		{ 0x08, 3050 }, { 0x09, 14000 }, { 0x0a, 0xf000 }, { 0x0f, 1490 }, { 0x11, 5 },
		{ 0x2f, 0xb008 }, { 0x0a, 0, true }, { 0x0d, 74, true }, { 0x10, 1900, true },
		{ 0x16, 0x02c0, true }, { 0x2f, 0xb200, true },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct bq2040_state before;

		fake_insert(discharging);
		before = fake.state;
		fake.now.word[rows[i].cmd] = rows[i].word;
		assert_int_equal(poll_everything(), BQ2040_MEASURED);
		assert_int_equal(bq2040_change_matters(&before, &fake.state), rows[i].announced);
	}
}

/* Any other errno would empty the uevent, and Discharging without a percentage reads as 0 %. */
static void no_registers_break_the_contract(void **state)
{
	static const int extremes[] = { 0, 1, 100, 0x7fff, 0x8000, 0xffff, NAK };

	fake_load(discharging);
	for (int run = 0; run < 4000; run++) {
		int outcome;

		for (int i = 0; i < 3; i++)
			fake.now.word[rand() % 64] = rand() % 2 ? extremes[rand() % 7] :
								  rand() % 0x10000;
		outcome = fake.state.valid ? poll_sweep() : poll_new();
		if (outcome != BQ2040_MEASURED)
			fake_load(discharging);

		for (int which = 0; which <= P(VOLTAGE_NOW); which++) {
			union power_supply_propval val;
			int ret = bq2040_property(&fake.state, which, &val);

			/* The scope is no matter of registers. */
			if (which == P(SCOPE) && fake.state.valid)
				assert_int_equal(ret, -EINVAL);
			else if (ret)
				assert_int_equal(ret, fake.state.valid ? -ENODATA : -ENODEV);
			assert_false(ret && (which == P(STATUS) || which == P(PRESENT)));
		}
		if (property(P(STATUS)) == POWER_SUPPLY_STATUS_DISCHARGING &&
		    property(P(CAPACITY_LEVEL)) != POWER_SUPPLY_CAPACITY_LEVEL_CRITICAL)
			assert_in_range(property(P(CAPACITY)), 0, 100);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(units),
		cmocka_unit_test(the_chips_percentage_counts_only_where_it_is_valid),
		cmocka_unit_test(status),
		cmocka_unit_test(a_current_at_the_edge_of_the_noise_does_not_toggle),
		cmocka_unit_test(another_gauge_takes_two_signs_or_its_unit),
		cmocka_unit_test(health),
		cmocka_unit_test(level),
		cmocka_unit_test(a_lost_count),
		cmocka_unit_test(strings),
		cmocka_unit_test(only_some_changes_are_announced),
		cmocka_unit_test(no_registers_break_the_contract),
	};

	return cmocka_run_group_tests_name("driver-properties", tests, NULL, NULL);
}
