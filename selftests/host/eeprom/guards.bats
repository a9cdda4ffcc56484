#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
# What the commands that make an image say about one that could cost the pack

load common

# condemned CAUSE ARGUMENT...: a script gets its file and status 0, and a person the last word.
condemned() {
	rm -f out.bin
	run -0 eeprom "${@:2}" -o out.bin
	echo "$output"
	[[ -s out.bin && $output == *"error: $1"* && $output == *"do not program this image" ]]
}

@test "set, recell, new and build call an error an error" {
	condemned "charging_voltage is 25200 mV, or 6300" set 101.bin charging_voltage=25200
	cp out.bin bad.bin
	condemned charging_voltage build bad.bin
	condemned charging_voltage recell bad.bin --capacity 3000
	condemned fast_charging_current recell 101.bin --capacity 700
	condemned edv1 new --chemistry nimh --cells 6 --capacity 2000 --shunt 50 edv1=1000
}

@test "a raised limit is an error, as it is for write, and a lowered one is not" {
	condemned "charging_voltage goes from 16600 mV to 16700 mV" set 101.bin charging_voltage=16700
	condemned "max_temperature goes" set 101.bin max_temperature=69
	run -0 eeprom set 101.bin charging_voltage=16500 -o lower.bin
	[[ $output != *error* && $output != *"do not"* ]]
}

@test "the objection stays out of the JSON and the image on standard output" {
	eeprom set 101.bin edv1=1000 -o out.bin --json 2>errors | jq -e '.changes[0].new == 1000'
	eeprom set 101.bin edv1=1000 -o - 2>>errors | cmp - out.bin
	[[ $(grep -c 'do not program this image$' errors) == 2 ]]
}

@test "a terminal is asked first, and only yes saves the image" {
	for answer in '' n yellow; do
		on_terminal "$answer" set 101.bin charging_voltage=25200 -o out.bin
		[[ $status == 5 && $output == *"error: "*"[y/N]"*"nothing was saved"* && ! -e out.bin ]]
	done
	on_terminal y set 101.bin charging_voltage=25200 -o out.bin
	[[ $status == 0 && -s out.bin && $output == *"do not program this image"? ]]
	on_terminal '' set 101.bin cycle_count=1 -o good.bin
	[[ $status == 0 && -s good.bin && $output != *y/N* ]]
}
