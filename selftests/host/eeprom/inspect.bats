#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2154
# eeprom show, check and diff

load common

@test "show --json has every example value of Tables 10 and 11" {
	eeprom show --json 101.bin | jq -e '. == {
		length: 100, check1: 91, remaining_time_alarm: 10, remaining_capacity_alarm: 240,
		reserved_06: 0, initial_charging_current: 2400, charging_voltage: 16600,
		battery_status: 128, cycle_count: 0, design_capacity: 2400, design_voltage: 14400,
		specification_info: 16, manufacture_date: "1996-05-01", serial_number: 10002,
		fast_charging_current: 2400, maintenance_charging_current: 0, reserved_1e: 0,
		overload_current: 6000, battery_low: 3, reserved_2f: 0, taper_current: 240,
		max_overcharge: 100, reserved_3c: 0, access_protect: 176, sealed: true, flags1: 0,
		flags2: 176, display_mode: "relative", chemistry: "li-ion", charge_control: true,
		broadcasts: true, current_gain: 3840, voltage_offset: -2, temperature_offset: 13.8,
		max_temperature: 61, dt_temperature_step: 4.6, maintenance_charge_efficiency: 100,
		fast_charge_efficiency: 100, full_charge_percentage: 100, digital_filter: 0.3,
		integration_gain: 64, self_discharge: 0.25, voltage_gain: 7.09, reserved_58: 0,
		edvf_charging_current: 100, edv1: 12000, edvf: 11200, full_charge_capacity: 2000,
		dt_time_step: 20, hold_off_time: 320, check2: 181, manufacturer_name: "BENCHMARQ",
		device_name: "BQ2040", device_chemistry: "liON", manufacturer_data: "BQ202" }'
}

@test "show gives addresses and units, and no colour in a pipe" {
	eeprom show 101.bin | tr -s ' ' >shown
	while read -r line; do
		grep -Fx " $line" shown
	done <<-'END'
		0x20 manufacturer_name "BENCHMARQ"
		0x16 manufacture_date 1996-05-01
		0x10 design_capacity 2400 mAh
		0x0a charging_voltage 16600 mV
		0x38 taper_current 240 mA
		0x02 remaining_time_alarm 10 min
		0x2e battery_low 3 %
		0x4a max_temperature 61.0 C
		0x63 hold_off_time 320 s
		0x4f self_discharge 0.25 % a day
		0x46 current_gain 3840 (50.0 mOhm)
		0x4e integration_gain 64 (50.0 mOhm)
		0x49 temperature_offset 13.8 C (adds 1.0 C)
		0x4d digital_filter 0.30 mV
		0x14 specification_info 0x0010 (version 1.0)
	END
	run -1 grep $'\e' shown
}

@test "show reads the Aibo pack" {
	need_aibo
	for form in bin hex; do
		eeprom show --json "$AIBO-original.$form" | jq -e '[.manufacturer_name,
			.design_capacity, .cycle_count, .edv1, .edvf] == ["Sony Corp.", 2300, 42, 6300, 6000]'
	done
}

@test "check accepts both Aibo images, but they may never learn" {
	need_aibo
	for image in original recelled; do
		eeprom check --json "$AIBO-$image.bin" |
			jq -e '[.ok, .errors, .warnings[].field] == [true, [], "full_charge_percentage"]'
		eeprom check "$AIBO-$image.bin"
	done
}

@test "check and recell warn of an image that may never learn, and their cure works" {
	poke 101.bin 0x4c 9d
	run -0 eeprom check 101.bin
	[[ $output == "warning: "*"may never"*"set full_charge_percentage=100"* ]]
	run -0 --separate-stderr eeprom recell 101.bin --capacity 3000 -o new.bin
	[[ $stderr == *"warning: "*"may never"*"set full_charge_percentage=100" ]]
	eeprom set new.bin full_charge_percentage=100 -o new.bin
	[[ $(eeprom check new.bin) == OK* ]]
}

# With CC, bit 4 of FLAGS2, at 0, "RM is not modified on valid bq2040 charge termination".
@test "without charge control, a percentage of 100 is no cure" {
	poke 101.bin 0x3f a0
	run -0 eeprom check 101.bin
	[[ $output == "warning: "*"may never"*"set charge_control=yes"* ]]
	eeprom set 101.bin charge_control=yes -o new.bin
	[[ $(eeprom check new.bin) == OK* ]]
}

@test "an erased capacity is an error, which recell cures" {
	poke 101.bin 0x60 ffff
	run -1 eeprom check 101.bin
	[[ $output == "error: full_charge_capacity"*erased*recell* && $output != *OK* ]]
	run -0 --separate-stderr eeprom recell 101.bin --capacity 2400 -o new.bin
	[[ -z $stderr && $(eeprom check new.bin) == OK* ]]
}

@test "thresholds above 32767 mV" {
	eeprom new --chemistry nimh --cells 32 --capacity 4000 --shunt 25 edv1=36V edvf=32768 -o 32.bin
	[[ $(xxd -p -s 0x5c -l 4 32.bin) == 60730080 ]]
	eeprom show --json 32.bin | jq -e '[.edv1, .edvf] == [36000, 32768]'
	eeprom export 32.bin | grep -x 'edv1 = 36000 mV'
	[[ $(eeprom check 32.bin) == OK* ]]
	run -0 eeprom set 32.bin edvf=32767 -o new.bin
	[[ $output == *"edvf goes from 32768 mV to 32767 mV"* ]]
}

@test "diff says on a terminal that the images are the same" {
	on_terminal '' diff 101.bin 256.bin
	[[ $status == 0 && $output == *"The images are the same."* ]]
}

@test "check exits with 1 on an error and with 0 on a warning" {
	poke 101.bin 0x3c 01
	run -0 eeprom check 101.bin
	[[ ${lines[0]} == "warning: reserved_3c is 0x01, but should be 0x00" ]]

	poke 101.bin 0x5c 40d420d1
	run -1 eeprom check 101.bin
	[[ ${lines[0]} == "error: edv1 is 11200 mV, which is below edvf" && $output != *OK* ]]
	run -1 eeprom check --json 101.bin
	jq -e '[.ok, .errors[].field, .warnings[].field] == [false, "edv1", "reserved_3c"]' <<<"$output"
}

@test "a damaged image can be inspected and mended" {
	cp 101.bin torn.bin
	poke torn.bin 0x60 ffffffffff
	run -0 --separate-stderr eeprom show --json torn.bin
	[[ $stderr == *"torn.bin is damaged"* ]]
	jq -e '[.check2, .hold_off_time, .edv1] == [255, null, 12000]' <<<"$output"
	run -1 eeprom check torn.bin
	[[ $output == *"error: check2 is 0xff, but must be 0xb5"* ]]
	refused 3 "mend the image" recell torn.bin --capacity 3000 -o out.bin

	eeprom set torn.bin check2=0xb5 full_charge_capacity=2000 dt_time_step=20 \
		hold_off_time=320 -o torn.bin
	cmp torn.bin 101.bin
}

@test "a pack's text stays text" {
	poke 101.bin 0x20 091b5b324a0a225cff00
	eeprom show --json 101.bin | jq -e '.manufacturer_name == "\\x1b[2J\\x0a\"\\\\\\xff\\x00"'
	{ eeprom show 101.bin; eeprom export 101.bin; } >text
	[[ $(grep -cF '"\x1b[2J\x0a\x22\x5c\xff\x00"' text) == 2 ]]
}

@test "diff lists fields in real units, and unused bytes" {
	run -0 eeprom diff 101.bin 256.bin
	[[ -z $output ]]

	cp 128.bin new.bin
	poke new.bin 0x10 b80b
	poke new.bin 0x3d b8
	poke new.bin 0x37 00
	poke new.bin 0x7f 01
	run -1 eeprom diff 128.bin new.bin
	[[ $(tr -s ' ' <<<"$output") == "design_capacity 2400 mAh -> 3000 mAh
sealed yes -> no
unused_37 0xff -> 0x00
unused_7f 0xff -> 0x01" ]]

	run -1 eeprom diff --json 101.bin new.bin
	jq -e '.same == false and (.changes | length) == 3 and
		.changes[0] == {field: "design_capacity", address: 16, old: 2400, new: 3000}' <<<"$output"
}
