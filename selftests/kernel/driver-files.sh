#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# bq2040_battery's properties, attributes and debugfs files on a good bus.

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/lib/harness.sh"
# shellcheck source=selftests/kernel/lib/pack.sh
. "$(dirname "$0")/lib/pack.sh"
# shellcheck source=selftests/kernel/lib/driver.sh
. "$(dirname "$0")/lib/driver.sh"

# request TEXT: through debugfs; the answer is left in REPLY.
request() {
	local fd

	exec {fd}<>"$DEBUG/command"
	echo "$1" >&"$fd"
	read -r -u "$fd" || true
	exec {fd}>&-
}

test_aibo_pack() {
	aibo_pack
	driver_bind
	expect_supply present 1 manufacturer 'Sony Corp.' model_name ERA201B technology Li-ion \
		cycle_count 42 manufacture_year 2000 manufacture_month 12 manufacture_day 7 \
		charge_full_design 2300000 charge_full 2300000 voltage_min_design 7400000 \
		edv1_voltage 6300000 edvf_voltage 6000000 voltage_min 6000000 \
		flags2 'CHM CC NO_BROADCAST' flags1 '' manufacturer_data '4d 50'
	expect_match registers "$(<"$DEBUG/registers")" $'\n0x03 0x2080\n.*\n0x2f 0x3800\n'
}

test_example_pack() {
	example_pack
	driver_bind
	expect_supply type Battery scope System present 1 status Discharging technology Li-ion \
		health 'Calibration required' capacity 75 capacity_level Normal \
		capacity_error_margin 100 charge_now 1500000 charge_full 2000000 \
		charge_full_design 2400000 voltage_now 15200000 voltage_min_design 14400000 \
		voltage_min 11200000 current_now -1000000 current_avg -1000000 temp 250 \
		time_to_empty_now 5400 time_to_empty_avg 5400 constant_charge_current_max 2400000 \
		constant_charge_voltage_max 16600000 cycle_count 0 manufacture_year 1996 \
		manufacture_month 5 manufacture_day 1 manufacturer BENCHMARQ model_name BQ2040 \
		serial_number 10002 edv1_voltage 12000000 edvf_voltage 11200000 \
		flags2 'DMODE CHM CC' manufacturer_data '42 51 32 30 32' \
		remaining_capacity_alarm 240000 remaining_time_alarm 600
	expect_range capacity_absolute "$(<"$SUPPLY/capacity_absolute")" 62 63
}

test_thresholds_above_32767_mv() {
	pack_create
	pack_poke 0x12 0xc0 0xa8
	pack_poke 0x5c 0x60 0x73 0xc0 0x7c
	driver_bind
	expect_supply voltage_min_design 43200000 edv1_voltage 36000000 voltage_min 33600000
}

test_the_kernels_own_selftest_passes() {
	local upstream=$TEST_DIR/upstream/test_power_supply_properties.sh output

	example_pack
	driver_bind
	output=$("$upstream" "${SUPPLY##*/}") || fail "$output"
	# It skips the properties that a supply does not have.
	expect_match 'its totals' "$output" 'pass:2[0-9] fail:0 '
}

test_uevent_has_the_essentials_first_and_no_energy() {
	local name

	example_pack
	driver_bind
	read -r -N 1023 <"$SUPPLY/uevent" || true
	for name in STATUS PRESENT CAPACITY CHARGE_{NOW,FULL,FULL_DESIGN} {VOLTAGE,CURRENT}_NOW; do
		expect_match 'the start of uevent' "$REPLY" "POWER_SUPPLY_$name="
	done
	for name in "$SUPPLY"/{energy_*,power_now,voltage_max_design}; do
		[[ ! -e $name ]] || fail "$name would mislead upower"
	done
}

test_reading_every_file_makes_no_transfer() {
	local file

	example_pack
	driver_bind idle
	pack_set counters/commands 0
	for file in "$SUPPLY"/* "$DEBUG"/{registers,counters}; do
		[[ ! -f $file ]] || read -r -N 4096 <"$file" 2>/dev/null || true
	done
	expect_file "$PACK/counters/commands" 0
}

test_nothing_is_written_unasked() {
	example_pack
	bus_set writes 0
	driver_bind fast
	pack_set inputs/current_ma 1000
	wait_supply 2 status Charging
	pack_set power_cycle 1
	wait_supply 2 charge_now 0
	pack_unbind
	expect_file "$LOOPBACK/writes" 0
}

test_health_follows_the_flags() {
	example_pack
	driver_bind fast
	pack_inputs 15200 0 119
	wait_supply 2 health Cold
	pack_inputs 15200 0 250
	wait_supply 2 health 'Calibration required'
	pack_inputs 15200 3100
	wait_supply 2 health 'Over current'
	pack_inputs 17500 0
	wait_supply 2 health 'Over voltage'
	pack_inputs 17500 0 620
	wait_supply 2 health Overheat
	pack_inputs 15200 0 250
	pack_poke 0x01 0
	wait_supply 6 health 'Unspecified failure'
}

test_a_learning_cycle_makes_health_good() {
	example_pack
	driver_bind fast
	pack_set registers/remaining_capacity 2000
	pack_inputs 15000 -1000
	pack_step 111m
	pack_inputs 11900 -1000
	pack_inputs 13000 1000
	pack_step 2m
	wait_supply 2 health Good
	# 1850 mAh counted, and 8/256 of 2000 mAh for what is left at EDV1
	expect_range charge_full "$(<"$SUPPLY/charge_full")" 1911000 1914000
	expect_supply capacity_error_margin 2
}

test_level_follows_the_alarms_and_thresholds() {
	example_pack
	driver_bind fast
	pack_set registers/remaining_capacity 239
	wait_supply 2 capacity_level Low
	pack_set registers/remaining_capacity 300
	wait_supply 2 capacity_level Normal
	pack_inputs 15200 -2000
	pack_step 61s
	wait_supply 2 capacity_level Low
	pack_inputs 11999 -2000
	wait_supply 2 capacity_level Critical
	expect_supply flags1 EDV1 capacity 3
	pack_inputs 11199 -2000
	wait_supply 2 flags1 'EDV1 EDVF'
	expect_supply capacity_level Critical capacity 0 status Discharging
}

test_a_small_pack_gets_its_percentage_from_the_count() {
	pack_create
	pack_poke 0x10 0xe8 0x03
	pack_poke 0x60 0x20 0x03
	pack_set registers/remaining_capacity 400
	pack_fault wrong_word 0x0d 7 every 1
	pack_fault wrong_word 0x0e 7 every 1
	driver_bind
	expect_supply charge_full_design 1000000 charge_full 800000 capacity 50 capacity_absolute 40
}

test_alarms_are_written_and_read_back() {
	example_pack
	driver_bind idle
	echo 1600000 >"$SUPPLY/remaining_capacity_alarm"
	echo 61 >"$SUPPLY/remaining_time_alarm"
	expect_file "$PACK/registers/remaining_capacity_alarm" 1600
	expect_file "$PACK/registers/remaining_time_alarm" 2
	expect_supply remaining_capacity_alarm 1600000 remaining_time_alarm 120 capacity_level Low

	expect_refused 'out of range' "$SUPPLY/remaining_capacity_alarm" 65535001
	expect_refused 'out of range' "$SUPPLY/remaining_time_alarm" -1
	expect_refused 'Invalid argument' "$SUPPLY/remaining_time_alarm" 5min
	expect_file "$PACK/registers/remaining_time_alarm" 2

	pack_fault wrong_word 0x02 2 every 1
	expect_refused 'Input/output error' "$SUPPLY/remaining_time_alarm" 600
}

test_at_rate() {
	example_pack
	driver_bind idle
	expect_no_data at_rate at_rate_time_to_{full,empty} at_rate_ok

	echo -500000 >"$SUPPLY/at_rate"
	expect_supply at_rate -500000 at_rate_time_to_empty 10800 at_rate_ok 1
	expect_no_data at_rate_time_to_full

	pack_fault wrong_word 0x05 1 next 1
	echo 250000 >"$SUPPLY/at_rate"
	expect_supply at_rate_time_to_full 7200
	expect_no_data at_rate_time_to_empty

	expect_refused 'out of range' "$SUPPLY/at_rate" 32767001
	expect_refused 'out of range' "$SUPPLY/at_rate" -32768001
	pack_inputs 11000 -100
	echo -1 >"$SUPPLY/at_rate"
	expect_supply at_rate -1000 at_rate_ok 0
}

test_at_rate_is_one_exchange_on_a_busy_bus() {
	local asking

	example_pack
	driver_bind idle
	bus_set stretch_us 900000
	pack_set counters/by_command 0
	echo -500000 >"$SUPPLY/at_rate" &
	asking=$!
	nap 0.1
	# If this got in before the second answer, that would be asked for a third time.
	i2cset -f -y "$PACK_BUS" 0x0b 0x04 1000 w
	wait $asking
	expect_file "$PACK/counters/by_command" $'0x04 3\n0x05 2\n0x06 2\n0x07 2'
	expect_supply at_rate_time_to_empty 10800
}

test_snapshot_layout() {
	local -a word

	example_pack
	driver_bind idle
	read -r -d '' -a word < <(od -An -v -tu2 --endian=little "$SUPPLY/snapshot") || true
	expect_eq size $((2 * ${#word[@]})) 280
	expect_eq version "${word[*]:0:2}" '1 0'
	expect_eq 'valid commands' "${word[*]:4:4}" \
		"$((0xff0e)) $((0x1fff)) $((0x800f)) $((0xc000))"
	expect_eq 'Voltage and Current' "${word[*]:8+0x09:2}" '15200 64536'
	expect_eq EDV1 "${word[8 + 0x3e]}" $((0xd120))
	expect_eq DeviceName "$(tail -c +178 "$SUPPLY/snapshot" | head -c 7)" $'\x06BQ2040'
	expect_eq mode "$(stat -c %a "$SUPPLY/snapshot")" 444
}

test_raw_requests() {
	local bad

	example_pack
	driver_bind idle
	request 'read 0x18'
	expect_eq DesignCapacity "$REPLY" 0x0960
	request 'block 0x22'
	expect_eq DeviceChemistry "$REPLY" '6c 69 4f 4e'
	request 'write 1 500 2 0x10'
	expect_supply remaining_capacity_alarm 500000 remaining_time_alarm 960

	pack_set counters/commands 0
	for bad in '' read 'read 256' 'read 1 2' 'read x' 'write 1' 'write 1 65536' 'write 1 2 3' \
		'write 1 2 1 2 1 2' 'poke 1 2'; do
		expect_refused 'Invalid argument' "$DEBUG/command" "$bad"
	done
	expect_file "$PACK/counters/commands" 0
}

test_counters_agree_with_the_bus() {
	local count

	example_pack
	bus_set transfers 0
	driver_bind idle
	pack_fault nak_next 1
	pack_fault wrong_word 0x09 1 next 1
	request 'write 1 500' 2>/dev/null || true
	counter count transfers
	expect_file "$LOOPBACK/transfers" "$count"
	expect_match counters "$(<"$DEBUG/counters")" $'\nwrites 1\nerrors 1\n.*\nrejected 1\n'
}

run_tests
