// SPDX-License-Identifier: GPL-2.0-only
/* Integrity and plausibility, on both sides of each threshold. */
#include "eeprom/check.h"
#include "unit.h"

/* The example pack as twelve nickel cells */
#define NICKEL "chemistry=nickel;device_chemistry=NiMH;voltage_gain=11;charging_voltage=19200;"

struct verdict {
	const char *settings;
	const char *field;	/* of the only finding, or NULL for none */
};

static void expect_verdicts(const struct verdict *cases, size_t count, bool error)
{
	for (; count--; cases++) {
		const struct eeprom_image image = example(cases->settings);
		struct findings found = {};
		const char *field;

		eeprom_check(&image, &found);
		field = eeprom_fields[found.list[0].id].name;
		expect(found.count == !!cases->field && found.errors == error &&
		       (!cases->field || !strcmp(field, cases->field)),
		       "%s: %zu found: %s", cases->settings, found.count, found.list[0].message);
	}
}

static void plausible_images_pass(void **state)
{
	static const struct verdict cases[] = {
		{ "" },
		{ "charging_voltage=16800" },
		{ "charging_voltage=15600" },
		{ "edv1=11201" },
		{ "edvf=10000" },
		{ "integration_gain=70" },
		{ "integration_gain=58" },
		{ "current_gain=140;integration_gain=2" },
		{ "voltage_gain=6.92" },
		{ "fast_charging_current=3600" },
		{ "design_capacity=10399" },
		{ "sealed=no" },
		{ NICKEL "full_charge_percentage=90;maintenance_charging_current=1" },
		{ NICKEL "taper_current=0;maintenance_charging_current=240" },
		{ NICKEL "charging_voltage=65535" },
	};

	expect_verdicts(cases, ARRAY_SIZE(cases), false);
}

static void harmful_or_broken_images_are_errors(void **state)
{
	static const struct verdict cases[] = {
		{ "length=0x65", "length" },
		{ "check1=0", "check1" },
		{ "check2=0x5b", "check2" },
		{ "device_name=raw:0841414141414141", "device_name" },
		{ "dt_time_step=raw:10", "dt_time_step" },
		{ "hold_off_time=raw:11", "hold_off_time" },
		{ "full_charge_percentage=raw:9b", "full_charge_percentage" },
		{ "edv1=11199", "edv1" },
		{ "edv1=14400", "edv1" },
		{ "integration_gain=71", "integration_gain" },
		{ "integration_gain=57", "integration_gain" },
		{ "integration_gain=0", "integration_gain" },
		{ "current_gain=0", "current_gain" },
		{ "voltage_gain=0.99", "voltage_gain" },
		{ "voltage_gain=6.91", "voltage_gain" },
		{ "voltage_gain=8;charging_voltage=17401", "charging_voltage" },
		{ "charging_voltage=65535", "charging_voltage" },
		{ "charging_voltage=14800", "charging_voltage" },
		{ NICKEL "charging_voltage=14400", "charging_voltage" },
		{ "device_chemistry=NiMH", "chemistry" },
		{ NICKEL "device_chemistry=LION", "chemistry" },
		{ "taper_current=0", "taper_current" },
		{ "fast_charging_current=7201", "fast_charging_current" },
		{ "initial_charging_current=7201", "initial_charging_current" },
		{ "design_capacity=0", "design_capacity" },
		{ "full_charge_capacity=0", "full_charge_capacity" },
		{ "full_charge_capacity=raw:ffff", "full_charge_capacity" },
		{ "full_charge_capacity=raw:d0ff", "full_charge_capacity" },
		{ "design_capacity=raw:ffff", "design_capacity" },
		{ "edvf=raw:ffff", "edvf" },
		{ "voltage_gain=raw:ffff", "voltage_gain" },
	};

	expect_verdicts(cases, ARRAY_SIZE(cases), true);
}

static void unusual_images_are_warnings(void **state)
{
	static const struct verdict cases[] = {
		{ "reserved_1e=1", "reserved_1e" },
		{ "reserved_3c=0xff", "reserved_3c" },
		{ "access_protect=0", "access_protect_other" },
		{ "battery_status=0", "battery_status" },
		{ "manufacture_date=raw:0000", "manufacture_date" },
		{ "design_voltage=13900", "design_voltage" },
		{ "charging_voltage=16801", "charging_voltage" },
		{ "voltage_gain=8;charging_voltage=17400", "charging_voltage" },
		{ "charging_voltage=15599", "charging_voltage" },
		{ NICKEL "charging_voltage=24001", "charging_voltage" },
		{ NICKEL "voltage_gain=7", "voltage_gain" },
		{ "edv1=11200", "edv1" },
		{ "edvf=9999", "edvf" },
		{ "fast_charging_current=3601", "fast_charging_current" },
		{ "fast_charging_current=7200", "fast_charging_current" },
		{ "edvf_charging_current=601", "edvf_charging_current" },
		{ "maintenance_charging_current=1", "maintenance_charging_current" },
		{ NICKEL "maintenance_charging_current=241", "maintenance_charging_current" },
		{ "taper_current=2400", "taper_current" },
		{ "design_capacity=10400", "design_capacity" },
		{ NICKEL "design_capacity=1504", "design_capacity" },
		{ "full_charge_capacity=3601", "full_charge_capacity" },
		{ "remaining_capacity_alarm=2400", "remaining_capacity_alarm" },
		{ "max_overcharge=0", "max_overcharge" },
		{ "max_overcharge=2401", "max_overcharge" },
		{ "cycle_count=raw:ffff", "cycle_count" },
		{ "full_charge_percentage=99", "full_charge_percentage" },
		{ "design_voltage=18000;charging_voltage=21000;voltage_gain=9;edv1=15000;edvf=14000",
		  "design_voltage" },
		{ "digital_filter=off", "digital_filter" },
	};

	expect_verdicts(cases, ARRAY_SIZE(cases), false);
}

int main(void)
{
	static const struct CMUnitTest tests[] = {
		cmocka_unit_test(plausible_images_pass),
		cmocka_unit_test(harmful_or_broken_images_are_errors),
		cmocka_unit_test(unusual_images_are_warnings),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
