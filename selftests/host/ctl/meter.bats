#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
# Expected bytes follow from the formulas of Table 10. The pack starts with a voltage
# gain of 6 (0x0600), no offsets, and gains of 7680 and 128 for 25 mOhm.

load common

# changes WANT OPTION...
changes() {
	ctl 0 calibrate meter --eeprom "$PACK" --json "${@:2}"
	json '[.changes[] | [.address, .new_raw]]' "$1"
}

@test "meter: one voltage scales the gain" {
	# 1536 * 12240 / 12000 = 1566.7
	changes '[[86,1567]]' --voltage 12.24V:12000
}

@test "meter: two voltages give gain and offset" {
	# V_SB is 2000 and 1500 mV; (V_SB - 10) * 6.25 is what the meter shows.
	changes '[[86,1600],[72,246]]' --voltage 12437.5:12000 --voltage2 9312.5:9000
}

@test "meter: a current scales both gains, whatever its sign" {
	# 7680 * 1.05 and 128 * 1.05 = 134.4
	changes '[[70,8064],[78,134]]' --current 1.05A:-1000
}

@test "meter: a trimmed integration gain keeps its trim" {
	ctl 0 eeprom set "$PACK" integration_gain=136 -o trim.bin
	PACK=trim.bin changes '[[70,7834],[78,139]]' --current 1020:1000
}

@test "meter: the input is never replaced, and must be intact" {
	cp "$PACK" pack.bin
	ctl 5 calibrate meter --eeprom pack.bin --temperature 25:24 -o pack.bin
	{ printf '\x64\x00'; tail -c +3 "$PACK"; } >bad.bin
	ctl 3 calibrate meter --eeprom bad.bin --temperature 25:24
}

@test "meter: a temperature moves the offset by tenths" {
	changes '[[73,138]]' --temperature 25:24
	changes '[[73,103]]' --temperature -2.5:0
}

@test "meter: the saved image differs in those bytes only" {
	changes '[[73,138]]' --temperature 25:24 -o new.bin
	same "$(cmp -l "$PACK" new.bin | xargs)" '74 200 212'
	changes '[]' --voltage 12001:12000
}

@test "meter: an image is guarded like any other, and an older one is kept" {
	ctl 0 calibrate meter --eeprom "$PACK" --temperature 25:24 -o new.bin
	cp new.bin first.bin
	# 12.6 V over a gain of 4.55 is more than the SB pin takes.
	ctl 0 calibrate meter --eeprom "$PACK" --voltage 9100:12000 -o new.bin
	said 'do not program this image'
	cmp first.bin new.bin.~1~
}

@test "meter: slips are refused and write nothing" {
	ctl 2 calibrate meter --eeprom "$PACK" --voltage 12.2:12000 -o new.bin
	ctl 5 calibrate meter --eeprom "$PACK" --voltage 4080:12000 -o new.bin
	said 'too far apart'
	ctl 2 calibrate meter --eeprom "$PACK" --voltage 12100:12000 --voltage2 11600:11500 -o new.bin
	ctl 2 calibrate meter --eeprom "$PACK" --current 21:20 -o new.bin
	ctl 5 calibrate meter --eeprom "$PACK" --temperature 39:25 -o new.bin
	said 'the EEPROM cannot hold'
	ctl 2 calibrate meter --eeprom "$PACK" -o new.bin
	[[ ! -e new.bin ]]
	changes '[[70,3840],[78,64]]' --current 500:1000 --force
}
