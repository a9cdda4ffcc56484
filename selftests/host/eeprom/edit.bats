#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2154
# eeprom set, recell, new, export and build, and what write refuses before it opens a bus

load common

@test "recell gives the Aibo owner's image byte for byte" {
	need_aibo
	eeprom recell "$AIBO-original.bin" --capacity 3000 -o out.bin
	cmp out.bin "$AIBO-recelled.bin"
}

@test "recell changes both capacities and the cycle count, in both halves of a dump" {
	cp 128.bin want.bin
	poke want.bin 0x10 480d
	poke want.bin 0x60 480d
	poke 128.bin 0x0e 2c01
	cat 128.bin 128.bin >worn.bin
	eeprom recell worn.bin --capacity 3.4Ah -o out.bin --json |
		jq -e '[.changes[].new] == [3400, 3400, 0]'
	cat want.bin want.bin | cmp - out.bin
}

@test "recell warns when the old currents are too much for small cells" {
	run -0 --separate-stderr eeprom recell 101.bin --capacity 1200 -o out.bin
	[[ $stderr == *"fast_charging_current is 2400 mA, or 2 times the capacity an hour"* ]]
}

@test "recell refuses a bad capacity, and keeps the original" {
	for capacity in 0 3 3.000 -3000 32768 3000V lots; do
		refused 2 "--capacity" recell 101.bin --capacity $capacity -o out.bin
	done
	refused 2 "--output OUT is required" recell 101.bin --capacity 3000
	refused 5 "the pack's original" recell 101.bin --capacity 3000 -o ./101.bin
	cmp -n 101 101.bin 128.bin
}

@test "a number in the whole unit is refused with both ways to write it" {
	refused 2 "did you mean 3400 or 3.4Ah?" recell 101.bin --capacity 3.4 -o out.bin
	refused 2 "did you mean 3000 or 3Ah?" recell 101.bin --capacity 3 -o out.bin
	refused 2 "did you mean 12400 or 12.4V?" set 101.bin edv1=12.4 -o out.bin
	refused 2 "is outside" recell 101.bin --capacity 40 -o out.bin
	[[ $stderr != *"did you mean"* ]]
}

@test "ohms are written in many ways" {
	for shunt in 25mΩ $'25 m\xe2\x84\xa6' 0.025Ω '25 milliohms' 25mR 25mohm; do
		eeprom set 101.bin "shunt=$shunt" -o - 2>/dev/null | eeprom show --json - |
			jq -e '.current_gain == 7680'
	done
	refused 2 "wrong unit" set 101.bin edv1=12Ω -o out.bin
}

@test "a command in the wrong place is found" {
	run -2 "$BQ2040CTL" recell 101.bin
	[[ $output == *"did you mean 'bq2040ctl eeprom recell'?" ]]
	refused 2 "did you mean 'bq2040ctl simulate'?" simulate
	refused 2 "see 'bq2040ctl eeprom --help'" frobnicate
}

@test "new doubts six Li-ion cells in series" {
	run -0 eeprom new --chemistry li-ion --cells 6 --capacity 4400 --shunt 20 -o out.bin
	[[ $output == *'warning: '*'"6-cell" pack is 3 in series'* ]]
	run -0 eeprom check out.bin
	[[ $output == *"3 in series"* && $output != *OK* ]]
}

@test "an edit lists its bytes, and Bus Pirate commands that stay within a page" {
	run -0 eeprom set 256.bin manufacturer_name=abcdefghi cycle_count=0x101 \
		design_capacity=3000 -o out.bin
	[[ $output == *"0x10: 0x60 -> 0xb8"*"0x11: 0x09 -> 0x0b"* && $output != *0x90:* ]]
	[[ $(grep -o '\[.*' <<<"$output") == "[0xA0 0x0E 0x01 0x01]
[0xA0 0x10 0xB8 0x0B]
[0xA0 0x21 0x61 0x62 0x63 0x64 0x65 0x66 0x67]
[0xA0 0x28 0x68 0x69]" ]]

	run -1 eeprom diff --bytes --json 101.bin out.bin
	jq -e '.bytes[0] == {address: 14, old: 0, new: 1} and (.bytes | length) == 13 and
		.bus_pirate[1] == "[0xA0 0x10 0xB8 0x0B]"' <<<"$output"
}

@test "set changes the named fields and says what they became" {
	run -0 eeprom set 101.bin 'edv1 = 12.4 V' max_temperature=50 shunt=25 -o out.bin
	[[ $output == *"61.0 C -> 49.8 C"* ]]
	poke 101.bin 0x5c 90cf
	poke 101.bin 0x4a cf
	poke 101.bin 0x46 001e
	poke 101.bin 0x4e 80
	cmp out.bin 101.bin
}

@test "set writes nothing if one setting is bad" {
	refused 2 "no field is named 'capacity'" set 101.bin edv1=1 capacity=3000 -o out.bin
	refused 2 "'edv1' is not NAME=VALUE" set 101.bin edv1 -o out.bin
	refused 2 "edv1: '70000' is outside 0 to 65535 mV" set 101.bin edv1=70000 -o out.bin
	refused 2 "12.6 to 3200 mOhm" set 101.bin shunt=0.05 -o out.bin
}

@test "a dump, an owner's comments and a pack's only image are not replaced" {
	xxd -p 101.bin | tee dump.txt >dump.hex
	eeprom export 101.bin | sed '/^edv1/s/$/ ; measured/' >pack.ini
	sums=$(cksum dump.* pack.ini 101.bin)

	refused 5 "is not a raw image" set dump.txt cycle_count=1 -o dump.txt
	refused 5 "is not Intel HEX" set dump.hex cycle_count=1 -o dump.hex
	refused 5 "comments of its own" set pack.ini cycle_count=1 -o pack.ini
	refused 5 "comments of its own" export 128.bin -o pack.ini
	refused 5 "is not a description" export 128.bin -o 101.bin
	refused 5 "is the input" export pack.ini -o pack.ini
	refused 5 "exists" new --chemistry nimh --cells 6 --capacity 2000 --shunt 50 -o 101.bin
	refused 6 "No such file" build pack.ini -o absent/out.bin
	[[ $(cksum dump.* pack.ini 101.bin) == "$sums" ]]
}

@test "what an output file held is kept beside it" {
	cp 101.bin old.bin
	echo 'shunt is 50 mOhm' >notes.txt
	run -0 --separate-stderr eeprom recell 128.bin --capacity 3400 -o old.bin
	[[ $stderr == *"what old.bin held is kept as "*"/old.bin.~1~"* ]]
	cp old.bin second.bin
	eeprom set old.bin cycle_count=1 -o old.bin
	cmp old.bin.~1~ 101.bin
	cmp old.bin.~2~ second.bin

	ln -s notes.txt link
	eeprom build 101.bin -o link
	cmp notes.txt 101.bin
	[[ -L link && $(<notes.txt.~1~) == 'shunt is 50 mOhm' ]]
}

@test "no copy is kept of an empty file, or of the same contents" {
	touch out.bin
	eeprom build 101.bin -o out.bin
	run -0 eeprom build 101.bin -o out.bin
	[[ -z $output && $(echo out.bin*) == out.bin ]]
}

@test "the name chooses Intel HEX or a description, which can be edited in place" {
	objcopy -I binary -O ihex 101.bin want.hex
	eeprom build 101.bin -o out.hex
	cmp out.hex want.hex

	eeprom build 101.bin -o out.ini
	for image in out.hex out.ini; do
		eeprom set $image device_name='"#1"' -o $image
		eeprom set $image cycle_count=3 -o $image
		eeprom show --json $image | jq -e '[.cycle_count, .device_name] == [3, "#1"]'
	done
}

@test "export, edit and build" {
	eeprom export 256.bin -o pack.ini
	grep -x 'format = 1' pack.ini
	grep -B1 -x 'design_capacity = 2400 mAh' pack.ini | grep '^# Rated capacity'
	eeprom build pack.ini -o - | cmp - 256.bin

	sed -i 's/^charging_voltage.*/charging_voltage = 16.4 V/' pack.ini
	eeprom build pack.ini -o out.bin
	poke 128.bin 0x0a 1040
	cat 128.bin 128.bin | cmp - out.bin
}

@test "export and build keep the Aibo image, and with --force any bytes" {
	seq 1000 | gzip -n | head -c 256 >noise.bin
	eeprom export --force noise.bin | eeprom build --force - -o - | cmp - noise.bin
	need_aibo
	eeprom export "$AIBO-original.bin" | eeprom build - -o - | cmp - "$AIBO-original.bin"
}

@test "new gives the data sheet's figures for the data sheet's pack" {
	run -0 eeprom new --chemistry Li-ion --cells 4 --capacity 2400 --shunt 50 -o out.bin
	[[ $output == *"assuming voltage_gain=8,"* && $output != *warning* ]]
	eeprom show --json out.bin | jq -e '[.design_voltage, .charging_voltage, .edv1, .edvf,
		.design_capacity, .remaining_capacity_alarm, .current_gain, .integration_gain, .flags2]
		== [14400, 16600, 12000, 11200, 2400, 240, 3840, 64, 176]'
}

@test "new takes settings, and writes a description to an .ini" {
	run -0 eeprom new --chemistry nicd --cells 10 --capacity 2Ah --shunt 0.1Ohm \
		voltage_gain=7.8 manufacturer_name=Me -o pack.ini
	[[ -z $output ]]
	grep -x 'design_voltage = 12000 mV' pack.ini
	eeprom show --json pack.ini | jq -e '[.chemistry, .device_chemistry, .current_gain,
		.voltage_gain, .manufacturer_name] == ["nickel", "NiCd", 1920, 7.8, "Me"]'
}

@test "new refuses a pack that the gauge cannot run" {
	local rest=(--capacity 2000 -o out.bin)

	refused 2 "li-ion, nimh, nicd" new --chemistry lead --cells 6 --shunt 50 "${rest[@]}"
	refused 2 "3 to 32 cells" new --chemistry nimh --cells 2 --shunt 50 "${rest[@]}"
	refused 2 "1 to 15 cells" new --chemistry li-ion --cells 16 --shunt 50 "${rest[@]}"
	refused 2 "12.6 to 3200 mOhm" new --chemistry nimh --cells 6 --shunt 10 "${rest[@]}"
}

@test "each example pack is what its description builds" {
	for chemistry in li-ion nimh nicd; do
		eeprom build "$PACKS/$chemistry.ini" -o - | cmp - "$PACKS/$chemistry.bin"
	done
}

@test "write checks its arguments and its file before it looks for the bus" {
	local bus=(--bus "no such adapter")

	refused 2 "--bus BUS is required" write 101.bin
	refused 2 "0x50 to 0x57, not at '0x0b'" write "${bus[@]}" --address 0x0b 101.bin
	refused 2 "0x50 to 0x57, not at '0x58'" read "${bus[@]}" --address 0x58 -o out.bin
	refused 2 "power of two" write "${bus[@]}" --page-size 3 101.bin
	refused 2 "must name a file" write "${bus[@]}" --backup - 101.bin
	refused 5 "never overwritten" write "${bus[@]}" --backup 128.bin 101.bin
	head -c 64 101.bin >short.bin
	refused 3 truncated write "${bus[@]}" --force short.bin
}
