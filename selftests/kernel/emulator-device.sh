#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Making packs, and their EEPROM and attributes.

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/lib/harness.sh"
# shellcheck source=selftests/kernel/lib/pack.sh
. "$TEST_DIR/lib/pack.sh"

setup() {
	pack_create
}

teardown() {
	pack_cleanup
}

# expect_refused FILE VALUE ERROR
expect_refused() {
	local before='' after=''

	[[ $1 =~ step_ms|power_cycle|clear|eeprom_byte ]] || read -r before <"$PACK/$1" || true
	! LC_ALL=C printf '%s\n' "$2" 2>"$SCRATCH/error" >"$PACK/$1" || fail "$1 took '$2'"
	file_is "$SCRATCH/error" '' || true
	expect_match "the error for '$2' in $1" "$FILE_TEXT" "$3"
	[[ $1 =~ step_ms|power_cycle|clear|eeprom_byte ]] || read -r after <"$PACK/$1" || true
	expect_eq "$1 after '$2'" "$after" "$before"
}

# write_eeprom FILE [DD_OPERAND...]
write_eeprom() {
	dd if="$1" of="$PACK/eeprom" bs=8192 conv=notrunc status=none "${@:2}"
}

test_a_new_pack_rests_on_the_real_clock() {
	local driver=$PACK/driver

	driver=$(realpath "$driver")
	echo "${PACK##*/}" >"$driver/unbind"
	echo "${PACK##*/}" >"$driver/bind"
	expect_pack time/scale 1 present 1 inputs/source direct
	expect_word 0x09 0x3840
	expect_word 0x0a 0x0000
	expect_word 0x08 0x0b72
	expect_word 0x2f 0xb000
}

test_the_default_eeprom_is_tables_10_and_11() {
	local want='64 5b 0a 00 f0 00 00 00 60 09 d8 40 80 00 00 00'
	local -a got

	want+=' 60 09 40 38 10 00 a1 20 12 27 60 09 00 00 00 00'
	read -r -d '' -a got < <(od -An -v -tx1 "$PACK/eeprom") || true
	expect_eq "the size" "${#got[@]}" 128
	expect_eq "0x00 to 0x1f" "${got[*]:0:32}" "$want"
	expect_eq "0x5a to 0x65" "${got[*]:0x5a:12}" '64 00 20 d1 40 d4 d0 07 0f 00 b5 ff'
}

test_an_image_takes_effect_at_the_power_cycle() {
	cat "$TEST_DIR/packs/nimh.bin" >"$PACK/eeprom"
	cmp -n 101 "$PACK/eeprom" "$TEST_DIR/packs/nimh.bin"
	expect_word 0x18 0x0960
	pack_set power_cycle 1
	expect_word 0x18 0x0e10
	expect_pack cells/chemistry nimh cells/count 10 inputs/voltage_mv 12000
}

test_what_was_set_outlasts_a_new_image() {
	pack_set inputs/voltage_mv 12345 cells/capacity_mah 999
	pack_load "$TEST_DIR/packs/nimh.bin"
	expect_pack inputs/voltage_mv 12345 cells/capacity_mah 999 cells/count 10
}

test_every_size_from_101_to_128_only() {
	local size

	head -c 101 "$TEST_DIR/packs/nicd.bin" >"$SCRATCH/long"
	head -c 5000 /dev/zero >>"$SCRATCH/long"
	cp "$PACK/eeprom" "$SCRATCH/before"
	for size in 1 100 129 256 4096 5101; do
		expect_fails write_eeprom "$SCRATCH/long" bs="$size" count=1
	done
	cmp "$PACK/eeprom" "$SCRATCH/before"

	write_eeprom "$SCRATCH/long" bs=128 count=1
	cmp -n 128 "$PACK/eeprom" "$SCRATCH/long"
	write_eeprom "$SCRATCH/long" bs=101 count=1
	expect_eq "the bytes after a short image" "$(od -An -tx1 -j 100 -N 3 "$PACK/eeprom")" ' b5 ff ff'
}

test_a_split_or_corrupt_image_changes_nothing() {
	local image=$TEST_DIR/packs/nicd.bin address

	cp "$PACK/eeprom" "$SCRATCH/before"
	expect_fails write_eeprom "$image" bs=64
	expect_fails write_eeprom "$image" oflag=seek_bytes seek=1
	for address in 0 1 100; do
		cp "$image" "$SCRATCH/bad"
		dd if=/dev/zero of="$SCRATCH/bad" bs=1 seek="$address" count=1 conv=notrunc status=none
		expect_fails write_eeprom "$SCRATCH/bad"
	done
	pack_set power_cycle 1
	cmp "$PACK/eeprom" "$SCRATCH/before"
	expect_pack registers/design_capacity 2400 inputs/voltage_mv 14400
	expect_match "the log" "$(dmesg | tail -n 20)" 'eeprom: [0-9]+ bytes refused: '
}

test_a_power_cycle_clears_the_gauge_and_keeps_the_inputs() {
	pack_set registers/remaining_capacity 1000 inputs/current_ma -300
	i2cset -y "$PACK_BUS" 0x0b 0x01 0x0123 w
	pack_set power_cycle 1
	expect_pack registers/remaining_capacity 0 registers/remaining_capacity_alarm 240 \
		registers/current -300
}

test_malformed_values_are_refused() {
	local file value

	for file in present power_cycle time/scale time/step_ms inputs/voltage_mv inputs/disp \
		cells/charger cells/charge_permille board/shunt_uohm board/follows_eeprom \
		registers/remaining_capacity faults/{nak_next,nak_every,nak_commands,seed,clear} \
		faults/{wrong_word,wrong_block,empty_bay,eeprom_byte,tear_eeprom_write} \
		counters/{naks,by_command} noise/{seed,preset}; do
		for value in '' x 1.5 0x '1 x'; do
			[[ $file:$value != faults/wrong_block:1* ]] || continue
			expect_refused "$file" "$value" 'Invalid argument'
		done
	done
	for value in '0x0d' '0x0d 0' '0x0d 0 next' '0x0d 0 nextt 1' '0x0d 0 next 1 2' '0x21 0 next 1' \
		'0x0d off 1' 'anything 0 next 1'; do
		expect_refused faults/wrong_word "$value" 'Invalid argument'
	done
}

test_limits_hold_on_both_sides() {
	local file low high

	while read -r file low high; do
		pack_set "$file" "$low"
		expect_pack "$file" "$low"
		expect_refused "$file" $((low - 1)) 'out of range'
		pack_set "$file" "$high"
		expect_pack "$file" "$high"
		expect_refused "$file" $((high + 1)) 'out of range'
	done <<-END
		present 0 1
		inputs/voltage_mv 0 65535
		inputs/current_ma -32768 32767
		inputs/temp_dc -2731 2269
		inputs/pstat_mv 0 7000
		cells/load_ma 0 32767
		cells/count 1 32
		cells/capacity_mah 1 65535
		cells/charge_permille 0 1000
		cells/resistance_mohm 0 65535
		cells/ambient_dc -400 1000
		cells/charge_loss_permille 0 500
		cells/self_discharge_ppm_day 0 250000
		noise/period_s 0 60
		noise/voltage_bias_mv -1000 1000
		noise/current_noise_ma 0 1000
		broadcasts 0 1
		board/shunt_uohm 1 192000000
		board/divider_ppm 1000000 256000000
		board/voltage_offset_mv -1000 1000
		board/temp_offset_dc -1000 1000
		registers/remaining_capacity 0 2000
		faults/nak_next 0 4294967295
		faults/nak_permille 0 1000
		faults/corrupt_permille 0 1000
		faults/block_count -1 255
		faults/error_code 0 15
		time/scale 0 100000
	END
	pack_set time/scale 0
	expect_refused time/step_ms $((366 * 86400000 + 1)) 'out of range'
	expect_refused time/step_ms 99999999999999999999999 'out of range'
	expect_refused faults/wrong_word '0x40 0 next 1' 'out of range'
	expect_refused faults/wrong_word '0x0d 65536 next 1' 'out of range'
	expect_refused faults/wrong_block "0x21 $(echo {1..33})" 'out of range'
	expect_refused faults/eeprom_byte '128 0' 'out of range'
	expect_refused faults/nak_commands '1 256' 'out of range'
}

test_numbers_are_decimal_or_hexadecimal() {
	pack_set cells/load_ma 0100
	expect_pack cells/load_ma 100
	pack_set cells/load_ma 0x100
	expect_pack cells/load_ma 256
}

test_two_packs_are_independent() {
	pack_create "$TEST_DIR/packs/nicd.bin" 0x0c
	pack_set inputs/current_ma -100
	pack_step 1m
	expect_word 0x18 0x07d0
	pack_use 0x0b
	expect_word 0x18 0x0960
	expect_word 0x0a 0x0000
	expect_pack_range time/now_ms 0 30000
	pack_delete
	expect_word 0x18 failed
	pack_use 0x0c
	expect_word 0x0a 0xff9c
}

test_a_host_address_is_refused() {
	bus_add "$TARGET_BUS" slave-bq2040 0x0d
	[[ ! -e $I2C_DEVICES/$TARGET_BUS-000d/driver ]] || fail "the emulator took a host's address"
	expect_match "the log" "$(dmesg | tail -n 20)" 'not a slave address: use 0x100d'
}

test_deleted_while_out_of_its_bay() {
	pack_set present 0
	[[ ! -e $PACK/of_node ]] || skip "the device tree made this pack"
	expect_fails eval "echo slave-bq2040 0x100b >$I2C_DEVICES/i2c-$TARGET_BUS/new_device"
	pack_delete
	[[ ! -d $PACK ]] || fail "the device is still there"
	pack_create
	expect_word 0x18 0x0960
}

run_tests
