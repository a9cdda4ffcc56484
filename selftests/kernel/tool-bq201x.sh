#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# bq2040ctl scan, info and watch on an emulated bq2010 and bq2014, through the driver
# legs: 6.1 6.12 arm64 debug

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/lib/harness.sh"
# shellcheck source=selftests/kernel/lib/dq.sh
. "$(dirname "$0")/lib/dq.sh"

setup() {
	need_cmd bq2040ctl jq
}

teardown() {
	dq_cleanup
}

ctl() {
	bq2040ctl "$1" --pack "${SUPPLY##*/}" "${@:2}"
}

# expect_json FILTER WANT COMMAND [ARGUMENT]...
expect_json() {
	expect_eq "$3" "$(ctl "${@:3}" --json | jq -c "$1")" "$2"
}

test_bq2014_half_full() {
	local frames

	dq_start bq2014 66
	echo 0x5a >"$SUPPLY/batid"
	pack_get frames counters/breaks

	expect_json '[.chip, .prog, .device_chemistry, .cells, .shunt == 100, .temperature == 25,
		.design_capacity, .full_charge_capacity, .remaining_capacity, .voltage, .edv1, .edvf,
		.nac, .lmd, .pfc, .counts_per_mvh, .gas_gauge, .cpi, .batid, .dmf, .vts,
		.flags1.value, .verdict[].code] | join(" ")' \
		"\"bq2014 ZZZLZL NiCd 6 true true 2112 2112 1056 7200 6300 5700\
 16896 33792 33792 160 8 1 90 150 112 16 needs_calibration wear_unknown\"" info
	expect_json '[.voltage, .current, .remaining_capacity, .percent, .flags]' \
		'[7200,null,1056,50,["CI"]]' watch --count 1
	expect_match scan "$(bq2040ctl scan)" "${SUPPLY##*/} +6-cell NiCd: .*, 50 %"

	# None of them touches the line.
	expect_file "$PACK/counters/breaks" "$frames"
}

test_bq2010_after_a_reset() {
	dq_create bq2010 ZZZLLZ
	pack_inputs 7200 -2600
	dq_attach 100000 6
	dq_hold

	expect_match info "$(ctl info)" 'NiMH.*BRP CI.*DR0 OVLD.*has been reset'
	expect_match log "$(ctl watch --count 1 --log -)" \
		$'\n0.000,,,25.0,,2112,,Unknown,BRP CI DR0 OVLD,'
}

test_empty_bay() {
	local status=0

	dq_create bq2014
	pack_set present 0
	dq_attach 100000 6

	expect_json '[.present, .percent]' '[false,null]' watch --count 1
	ctl info >"$SCRATCH/out" 2>"$SCRATCH/err" || status=$?
	expect_eq "exit status" "$status" 4
	expect_match message "$(<"$SCRATCH/err")" 'the bay is empty'
	expect_eq output "$(<"$SCRATCH/out")" ''
}

# refused STATUS TEXT ARGUMENT...
refused() {
	local status=0

	ctl preset "${@:3}" 2>"$SCRATCH/err" || status=$?
	expect_eq "exit status" "$status" "$1"
	expect_match message "$(<"$SCRATCH/err")" "$2"
}

test_preset_after_re_celling() {
	dq_create bq2014
	dq_attach 100000 6
	dq_hold

	expect_json '[.full_charge_capacity, .remaining_capacity, .verdict[-1].code]' \
		'[3008,1504,"wear_unknown"]' preset --capacity 3Ah --charge 50%
	expect_pack registers/lmd 188 registers/nach 94
	expect_match report "$(ctl preset --charge 800)" 'Remaining capacity:? +800 mAh'
	# Only a charge clears BRP, so it says nothing about a count that was written.
	expect_match info "$(ctl info)" 'BRP CI.*a guess unless it was preset'

	pack_set counters/writes 0
	refused 2 'give --capacity'
	refused 2 '--charge' --charge 101%
	refused 5 'at most 4080 mAh.*PROG3 high and PROG4 low.* 90.6 mOhm' --capacity 4500
	refused 5 'more than the capacity' --capacity 2000 --charge 2500
	pack_inputs 6290 0
	dq_poll
	refused 5 'EDV1' --capacity 2000 --charge 100%
	expect_file "$PACK/counters/writes" 0

	pack_set faults/lose_write 'any every 1'
	refused 4 'does not read back' --capacity 3500
}

test_bq2040_commands_are_refused() {
	dq_create bq2010
	dq_attach 100000 6
	expect_match message "$(ctl reset 2>&1)" 'only for the bq2040'
}

run_tests
