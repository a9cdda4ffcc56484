#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# bq2040ctl calibrate on the data sheet's pack: FCC 2000 mAh, EDV1 12000 mV, battery low 8/256.

. "$(dirname "$0")/lib/harness.sh"
. "$(dirname "$0")/lib/pack.sh"
. "$(dirname "$0")/lib/tool.sh"

setup() {
	pack_create ""
}

teardown() {
	[[ -z ${GUIDE-} ]] || kill -KILL "$GUIDE" 2>/dev/null
	pack_cleanup
}

start_guide() {
	exec {EVENTS}< <(exec bq2040ctl calibrate cycle --bus "$PACK_BUS" --interval 100ms --json "$@")
	GUIDE=$!
}

# The next event, leaving progress out unless that is the one wanted
await() {
	while read -r -t 20 -u "$EVENTS" OUT; do
		[[ $1 == progress || $OUT != *'"event": "progress"'* ]] || continue
		expect_json event "\"$1\""
		return
	done
	fail "no event $1"
}

expect_exit() {
	local status=0

	wait "$GUIDE" || status=$?
	GUIDE=
	expect_eq "exit status" "$status" "$1"
}

# fill_and_start_discharge MINUTES: of charge at 2 A, short of the overcharge limit
fill_and_start_discharge() {
	pack_inputs 16000 2000 250
	pack_step "$1m"
	await discharge
	pack_inputs 14000 -2000
	await discharging
}

# run_cycle MINUTES
run_cycle() {
	fill_and_start_discharge "$1"
	pack_step 45m
	pack_inputs 11990 -2000
	await recharge
	pack_inputs 14000 2000
	pack_step 30s
}

# Cells of 1500 mAh: first the limit, then 1500 + 8/256 of 1744 = 1554.5.
check_two_cycles() {
	start_guide
	await charge
	run_cycle 61
	await limited
	expect_json full_charge_capacity 1744
	await charge
	run_cycle 52
	await learned
	expect_out '"full_charge_capacity": 155[45] '
	expect_exit 0
}

test_two_cycles_over_i2c_dev() {
	check_two_cycles
}

test_two_cycles_through_the_driver() {
	bind_fast
	echo device >"$SUPPLY/supply_scope"
	check_two_cycles
	expect_range charge_full "$(<"$SUPPLY/charge_full")" 1554000 1555000
}

test_draining_the_machines_own_battery_is_warned_of() {
	bind_fast
	start_guide 2>"$SCRATCH/err"
	await charge
	await progress
	expect_match "the warning" "$(<"$SCRATCH/err")" "shut the machine down.*(echo device > [^"$'\n'"]*)"
	eval "${BASH_REMATCH[1]}"
	kill "$GUIDE"
	expect_exit 1

	start_guide 2>"$SCRATCH/err"
	await charge
	await progress
	expect_file "$SCRATCH/err" ''
}

test_progress_and_time_left() {
	pack_inputs 16000 1000 250
	pack_step 1810s
	start_guide
	await charge
	await progress
	# 1498 mAh to go at 1 A
	expect_json step '"charge"' percent 25 minutes_left 89
}

test_a_spoiled_discharge_is_reported_at_once() {
	local before after

	start_guide --once
	await charge
	fill_and_start_discharge 61
	pack_step 10m
	pack_inputs 14000 -2000 50
	await warning_cold
	now_ms before
	pack_inputs 11990 -2000
	await unqualified_cold
	now_ms after
	expect_range "delay in ms" $((after - before)) 0 2000
	expect_exit 1
}

test_the_guide_waits_for_its_pack_and_no_other() {
	start_guide 2>"$SCRATCH/err"
	await charge
	pack_set present 0
	await absent
	pack_poke 0x18 0x01
	pack_set present 1
	await present
	expect_exit 4
}

test_refusals_in_mid_cycle_are_not_another_gauge() {
	start_guide
	await charge
	pack_fault nak_commands 0x2f 0x3e 0x3f
	await absent
	pack_fault nak_commands none
	await present
}

test_meter_corrects_a_miscalibrated_pack() {
	local mv ma dk

	ctl 0 emulator save --device "${PACK##*/}" "$SCRATCH/old.bin"
	pack_set board/shunt_uohm 53000 board/divider_ppm 7300000 board/temp_offset_dc 25
	pack_inputs 15000 -1000 250
	pack_truth mv voltage
	expect_range "voltage before" "$mv" 14500 14600

	ctl 0 calibrate meter --bus "$PACK_BUS" --eeprom "$SCRATCH/old.bin" --voltage 15V \
		--current 1A --temperature 25 -o "$SCRATCH/new.bin"
	pack_load "$SCRATCH/new.bin"
	pack_truth mv voltage
	pack_truth ma current
	pack_truth dk temperature
	expect_range voltage "$mv" 14990 15010
	expect_range current "$ma" -1002 -998
	expect_eq temperature "$dk" 2981

	ctl 5 calibrate meter --bus "$PACK_BUS" --eeprom "$TEST_DIR/packs/li-ion.bin" --voltage 15V
	expect_err 'another serial number'
}

run_tests
