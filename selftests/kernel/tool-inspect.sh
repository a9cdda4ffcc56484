#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# bq2040ctl scan, info and watch, over i2c-dev and through the driver.

. "$(dirname "$0")/lib/harness.sh"
. "$(dirname "$0")/lib/pack.sh"
. "$(dirname "$0")/lib/tool.sh"

setup() {
	pack_create
}

teardown() {
	pack_cleanup
}

# Tables 10 and 11
expect_example_pack() {
	expect_json manufacturer_name '"BENCHMARQ"' device_name '"BQ2040"' \
		device_chemistry '"liON"' manufacturer_data '"BQ202"' \
		manufacture_date '"1996-05-01"' serial_number 10002 design_capacity 2400 \
		design_voltage 14400 full_charge_capacity 2000 edv1 12000 edvf 11200 \
		charging_voltage 16600 remaining_capacity_alarm 240 remaining_time_alarm 10
}

check_info() {
	pack_count_to 1000
	pack_inputs 15000 -500 312
	pack_step 72s
	settle
	ctl 0 info --bus "$PACK_BUS" --json
	expect_example_pack
	expect_json access "\"$1\"" voltage 15000 current -500 temperature 31.2 \
		remaining_capacity 990 average_time_to_full null at_rate 0 at_rate_ok true
	expect_out '"needs_calibration"'

	pack_set inputs/pstat_mv 2000
	pack_inputs 15000 200 650
	settle
	ctl 0 info --bus "$PACK_BUS"
	expect_out $'\nVoltage +15000 mV\n'
	expect_out $'\nFLAGS +0xf0.0 DMODE PSTAT CHM CC'
	expect_out 'suspended: the pack is too hot.*suspended: the protection circuit'
}

test_info_over_i2c_dev() {
	check_info i2c-dev
}

test_info_through_the_driver() {
	bind_fast
	check_info driver
}

test_info_needs_no_root_and_no_transfer() {
	bind_fast
	echo 3600000 >"$SUPPLY/poll_interval_ms"
	echo 3600000 >"$SUPPLY/status_interval_ms"
	nap 0.5
	pack_set counters/commands 0
	OUT=$(as-nobody bq2040ctl info --json)
	expect_example_pack
	expect_json at_rate null
	expect_file "$PACK/counters/commands" 0
}

test_info_reads_strings_on_any_adapter() {
	local protocols

	for protocols in no-block-read i2c-block broken-block-read; do
		bus_set protocols "$protocols"
		ctl 0 info --bus "$PACK_BUS" --json
		expect_example_pack
	done
	bus_set protocols words
	ctl 0 info --bus "$PACK_BUS" --json
	expect_json device_name null design_capacity 2400
}

test_info_outlasts_a_bad_bus_and_never_writes() {
	bus_set writes 0
	pack_fault nak_every 3
	pack_fault wrong_word 0x10 0 next 1
	pack_fault wrong_word 0x18 0xffff next 1
	ctl 0 info --bus "$PACK_BUS" --json
	expect_example_pack
	expect_file "$LOOPBACK/writes" 0
}

test_info_keeps_pack_text_as_text() {
	pack_fault wrong_block 0x21 0x41 0x1b 0x0a 0xff
	ctl 0 info --bus "$PACK_BUS"
	expect_out $'\nDeviceName +A\\\\x1b\\\\x0a\\\\xff\n'
	pack_fault block_count 255
	ctl 0 info --bus "$PACK_BUS" --json
	expect_json device_name null design_capacity 2400
}

test_info_warns_of_a_bad_eeprom() {
	pack_poke 1 0
	ctl 0 info --bus "$PACK_BUS" --json
	expect_json code '"bad_eeprom"' severity '"error"'
}

# both_ways CHECK: after "info --json" over i2c-dev, and through the driver
both_ways() {
	ctl 0 info --bus "$PACK_BUS" --json
	"$1"
	bind_fast
	ctl 0 info --bus "$PACK_BUS" --json
	"$1"
}

expect_other_gauge() {
	expect_eq verdict "$(jq -c '[.verdict[].code]' <<<"$OUT")" '["other_gauge"]'
	expect_out sbs-battery
	expect_json flags null edv1 null edvf null
}

expect_36_volts() {
	expect_json design_voltage 43200 edv1 36000 edvf 33600
	ctl 0 get --bus "$PACK_BUS" --json edv1
	expect_json edv1 36000
}

test_info_reads_thresholds_above_32767_mv() {
	# 43200, and the two's complements of 36000 and 33600
	pack_fault wrong_word 0x19 0xa8c0 every 1
	pack_fault wrong_word 0x3e 0x7360 every 1
	pack_fault wrong_word 0x3f 0x7cc0 every 1
	both_ways expect_36_volts
}

test_info_recognises_another_gauge() {
	# SBS 1.1 with PEC, and cells of 3.9 V where the thresholds would be
	pack_fault wrong_word 0x1a 0x0031 every 1
	pack_fault wrong_word 0x3e 3900 every 1
	pack_fault wrong_word 0x3f 3905 every 1
	both_ways expect_other_gauge
	expect_json design_capacity 2400
	ctl 4 calibrate cycle
	expect_err 'not a bq2040'
	ctl 5 reset
}

test_energy_is_not_shown_as_charge() {
	pack_fault wrong_word 0x03 0x8000 every 1
	both_ways expect_other_gauge
	expect_json design_capacity null full_charge_capacity null
	ctl 0 info
	expect_out $'\nDesignCapacity +24000 mWh\n'
	ctl 0 watch --count 1 --json
	expect_json full_charge_capacity null voltage 14400
}

test_a_real_laptop_pack_is_another_gauge() {
	need_shared readouts/other-gauge-healthy.regs
	answer_like "$BQ2040_SHARED/readouts/other-gauge-healthy.regs"
	both_ways expect_other_gauge
	expect_json device_name '"DELL 0"' design_capacity 6600 relative_state_of_charge 92
}

test_a_real_pack_that_counts_energy_is_another_gauge() {
	need_shared readouts/other-gauge-mwh.regs
	answer_like "$BQ2040_SHARED/readouts/other-gauge-mwh.regs"
	both_ways expect_other_gauge
	expect_json design_capacity null design_voltage 10800
}

expect_the_aibo_pack() {
	expect_json edv1 6300 edvf 6000 design_capacity 3000 code '"wear_unknown"'
}

test_a_real_bq2040_is_one() {
	need_shared readouts/bq2040-recelled.regs
	answer_like "$BQ2040_SHARED/readouts/bq2040-recelled.regs"
	both_ways expect_the_aibo_pack
}

test_an_empty_bay_is_no_pack() {
	local bay

	pack_set present 0
	for bay in off zeros ones; do
		pack_fault empty_bay "$bay"
		ctl 4 info --bus "$PACK_BUS" --json
		expect_eq "standard output" "$OUT" ""
		expect_err 'no pack answers'
	done
	ctl 1 scan --bus "$PACK_BUS"

	pack_bind
	ctl 4 info
	ctl 1 scan
	expect_out "^bq2040-$PACK_HOST +empty bay"
}

test_a_nak_is_an_empty_bay_on_any_adapter() {
	local adapter

	pack_set present 0
	for adapter in i801 bcm2835; do
		bus_set nak_errors "$adapter"
		ctl 4 info --bus "$PACK_BUS"
		expect_eq "$adapter" "$ERR" "bq2040ctl: i2c-$PACK_BUS: no pack answers at 0x0b"$'\n'
	done
}

test_a_busy_or_stuck_bus_is_no_empty_bay() {
	bus_set busy 1
	ctl 4 info --bus "$PACK_BUS"
	expect_err 'adapter is busy.*ACPI.*no pack can be reached'
	ctl 0 watch --bus "$PACK_BUS" --interval 10ms --count 3
	expect_eq "warnings" "$(grep -c 'is busy' <<<"$ERR")" 1
	bus_set busy 0
	bus_set stuck 1
	ctl 4 get --bus "$PACK_BUS" voltage
	expect_err 'times out.*pull-up'
}

test_another_drivers_address_is_not_forced() {
	pack_bind sbs-battery
	ctl 5 info --bus "$PACK_BUS"
	expect_err "echo $PACK_HOST > .*unbind"
	ctl 5 reset --bus "$PACK_BUS"
}

test_scan_touches_only_0x0b_of_a_named_bus() {
	local asked

	bus_set transfers 0
	ctl 1 scan
	expect_file "$LOOPBACK/transfers" 0

	pack_set counters/commands 0
	ctl 0 scan --bus i2c-loopback
	expect_out "^i2c-$PACK_BUS +BENCHMARQ BQ2040: Not charging, 0 %"
	# Every transfer on the bus was one that the pack answered.
	pack_get asked counters/commands
	expect_file "$LOOPBACK/transfers" "$asked"

	ctl 4 scan --bus 900
	expect_err 'no I2C bus 900'
}

test_two_packs_need_a_choice() {
	local first=bq2040-$PACK_HOST

	bind_fast
	pack_create "$TEST_DIR/packs/li-ion.bin" 0x0c
	bind_fast
	ctl 0 scan
	expect_out "^$first +BENCHMARQ BQ2040.*bq2040-$PACK_HOST +Example LI-3S"
	ctl 2 info
	ctl 0 info --pack "bq2040-$PACK_HOST" --json
	expect_json design_capacity 4000
	ctl 4 info --pack bq2040-99-000b
}

# 3600 mA for 10 s is 10 mAh.
check_log_reads_back() {
	local log=$SCRATCH/log.csv

	pack_inputs 15000 3600 250
	settle
	ctl 0 watch --bus "$PACK_BUS" --interval 2.6s --count 5 --log "$log"
	expect_out $'\n +0:00:10 +15000 +3600 +25.0 +0 +2000 +0  Charging'
	ctl 0 simulate --eeprom "$PACK/eeprom" --json "$log"
	expect_json samples 5 remaining_capacity 10
	expect_eq "simulate's warnings" "$ERR" ""

	ctl 5 watch --bus "$PACK_BUS" --count 1 --log "$log"
	ctl 0 watch --bus "$PACK_BUS" --interval 100ms --count 2 --log "$log" --append
	ctl 0 simulate --eeprom "$PACK/eeprom" --json "$log"
	expect_json samples 7
	expect_eq "simulate's warnings" "$ERR" ""
}

test_watch_log_reads_back_over_i2c_dev() {
	check_log_reads_back
}

test_watch_log_reads_back_through_the_driver() {
	bind_fast
	check_log_reads_back
}

last_line_has() {
	local lines

	mapfile -t lines <"$SCRATCH/watch"
	((${#lines[@]})) && [[ ${lines[-1]} == *"$1"* ]]
}

test_watch_outlasts_a_removal_and_stops_cleanly() {
	local pid

	: >"$SCRATCH/watch"
	bq2040ctl watch --bus "$PACK_BUS" --interval 200ms --json >"$SCRATCH/watch" &
	pid=$!
	wait_for 10 last_line_has '"voltage": 14400'
	pack_set present 0
	wait_for 5 last_line_has '"present": false'
	pack_set present 1 inputs/voltage_mv 11900
	wait_for 5 last_line_has '"flags": [ "EDV1"'
	kill "$pid"
	wait "$pid"
	expect_eq "whole JSON lines" "$(jq -s 'all(has("time_s"))' "$SCRATCH/watch")" true
}

run_tests
