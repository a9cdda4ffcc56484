#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
#
# "bq2040ctl simulate" on the bq2010 and bq2014. Unless a test says otherwise
# the pack is the data sheets' example: 16 counts to the mAh, 2112 mAh in all.

bats_require_minimum_version 1.5.0

setup() {
	cd "$BATS_TEST_TMPDIR" || return
}

# stretch FILE SECONDS VOLTS AMPERES [CELSIUS]: a trace of constant values
stretch() {
	printf '%s\n' 'Time (s),Voltage (V),Current (A),Temperature (C)' \
		"0,$3,$4,${5:-25}" "$2,$3,$4,${5:-25}" >"$1"
}

# A full charge, 1500 mAh out, a second below EDV1, and ten minutes' charge
cycle() {
	stretch charge.csv 9000 1.4 1
	stretch discharge.csv 5400 1.2 -1
	stretch empty.csv 1 1.0 -0.1 "${1:-25}"
	stretch recharge.csv 600 1.3 1
	CYCLE=(charge.csv discharge.csv empty.csv recharge.csv)
}

# simulate CHIP ARGUMENT...
simulate() {
	"$BQ2040CTL" simulate --json --chip "$@" >out.json
}

# expect FILTER VALUE. Since 1.7, jq keeps a number's spelling unless it has reckoned with it.
expect() {
	local got

	got=$(jq -c "($1) | (.. | numbers) += 0" out.json)
	[ "$got" = "$2" ] || { echo "$1 is $got, not $2"; return 1; }
}

# refused STATUS TEXT ARGUMENT...
refused() {
	run "-$1" --separate-stderr "$BQ2040CTL" simulate "${@:3}"
	[ -z "$output" ]
	# shellcheck disable=SC2154 # set by "run"
	[[ $stderr == *"$2"* ]] || { echo "$stderr"; return 1; }
}

@test "the default pack is the data sheets' example" {
	stretch rest.csv 10 1.2 0
	for chip in bq2010 bq2014; do
		simulate $chip rest.csv
		expect '[.chip, .pfc, .counts_per_mvh, .shunt == 100]' "[\"$chip\",33792,160,true]"
		expect '[.design_capacity, .remaining_capacity, .device_chemistry]' '[2112,0,"NiCd"]'
		expect .flags1.set '["BRP","CI"]'
		expect '[.verdict[].code]' '["count_lost","needs_calibration","wear_unknown"]'
		expect .events '[]'
	done
}

@test "only the bq2014 reports voltages" {
	stretch rest.csv 10 1.2 0
	simulate bq2014 --cells 6 rest.csv
	expect '[.voltage, .edv1, .edvf, .vts]' '[7200,6300,5700,112]'
	simulate bq2010 --cells 6 rest.csv
	expect '[.voltage, .edv1, .edvf, .vts]' '[null,null,null,null]'
}

@test "a cycle is learned" {
	cycle
	for chip in bq2010 bq2014; do
		simulate $chip --prog ZZZLHL "${CYCLE[@]}"
		# 24000 counts, of which LMD keeps 93 * 256
		expect '[.lmd, .full_charge_capacity, .cpi]' '[23808,1488,0]'
		expect '[.events[].event] | join(" ")' \
			'"valid_charge full valid_discharge edv1 qualified valid_charge fcc_learned"'
		expect '[.events[4, 6].value]' '[1500,1488]'
		# 256 counts at 95 % of 1 A take 60.6 s.
		expect '.events[6] | [.file, .file_time_s == 61]' '["recharge.csv",true]'
		expect '[.verdict[].code]' '["worn"]'
	done
}

@test "the bq2010 learns what it reports having counted" {
	cycle
	stretch deeper.csv 900 1.0 -1
	simulate bq2010 --prog ZZZLHL charge.csv discharge.csv deeper.csv recharge.csv
	expect '[.events[4, 6] | .event, .value]' '["qualified",1500,"fcc_learned",1488]'
}

@test "a pulsed charger ends EDV1 on a bq2014" {
	cycle
	awk 'BEGIN { print "Time (s),Voltage (V),Current (A)"
		for (t = 0; t < 7200; t += 12)
			printf "%d,1.4,2\n%d,1.4,2\n%d.001,1.4,0\n%d.999,1.4,0\n", t, t + 8, t + 8, t + 11
	}' >pulsed.csv
	simulate bq2014 charge.csv discharge.csv empty.csv pulsed.csv
	expect '[.full_charge_capacity, .cpi < 2, .verdict[-1].code]' '[1488,true,"worn"]'
	expect '[.flags1.set[] | select(startswith("EDV"))]' '[]'
	# 256 counts at 95 % of 2 A take 30.3 s of charge, which the fourth pulse reaches.
	expect '.events[6] | [.event, .file_time_s > 36 and .file_time_s <= 44]' '["fcc_learned",true]'
}

@test "a saturated LMD is a lower bound, with a remedy" {
	cycle
	stretch discharge.csv 16000 1.2 -1
	simulate bq2014 "${CYCLE[@]}"
	expect '[.lmd, .lmd_at_limit, .verdict[].code]' '[65280,true,"capacity_at_limit"]'
	run -0 "$BQ2040CTL" simulate --chip bq2014 "${CYCLE[@]}"
	[[ $output == *"counted at least: 4096 mAh"*"learned, at least: 4080 mAh"* ]]
	[[ $output == *"4080 mAh at least"*"is at least 4080 mAh"* ]]
	[[ $output == *"8160 mAh, set PROG3 high and PROG4 low, or "*" at most 50.0 mOhm"* ]]

	# Table 2 has no coarser scale than 1/80.
	run -0 "$BQ2040CTL" simulate --chip bq2014 --prog ZZHLZ --shunt 200 "${CYCLE[@]}"
	[[ $output == *"To count 8160 mAh, fit a sense resistor of at most 100.0 mOhm"* ]]
}

@test "the shared cases" {
	cd "$BQ2040_SHARED/cases/bq201x" 2>/dev/null || skip "no cases/bq201x under BQ2040_SHARED"
	cp ./*.csv "$BATS_TEST_TMPDIR"
	cd "$BATS_TEST_TMPDIR"
	simulate bq2014 charge.csv discharge.csv empty.csv pulsed-charge.csv
	expect '[.full_charge_capacity, .verdict[].code]' '[1488,"worn"]'
	simulate bq2014 charge.csv long-discharge.csv empty.csv recharge.csv
	expect '[.verdict[].code]' '["capacity_at_limit"]'
	simulate bq2010 charge.csv discharge.csv past-edv1.csv recharge.csv
	expect .full_charge_capacity 1488
}

@test "the text report has events, registers and a verdict" {
	cycle
	run -0 "$BQ2040CTL" simulate --chip bq2010 --prog ZZZLHL "${CYCLE[@]}"
	[[ $output == *"0:01:01  LMD learned: 1488 mAh"* ]]
	[[ $output =~ FLGS1:?\ +0x80\ .*CHGS ]]
	[[ $output == *"worn: 1488 of 2112 mAh (70 %)"* ]]
	[[ $output != *VTS* ]]
}

@test "the verdict follows a learning discharge" {
	cycle
	simulate bq2014 charge.csv discharge.csv
	expect '[.verdict[].code]' '["learning","wear_unknown"]'
	simulate bq2014 charge.csv discharge.csv empty.csv
	expect '[.verdict[].code]' '["empty","qualified","wear_unknown"]'
}

@test "the verdict names an overload and EDVF" {
	stretch overload.csv 10 0.9 -2.6
	simulate bq2010 overload.csv
	expect '[.flags2.set, .verdict[0].code]' '[["DR0","OVLD"],"overload"]'
	stretch flat.csv 10 0.9 -1
	simulate bq2010 flat.csv
	expect '.verdict[0].code' '"under_voltage"'
}

@test "each reason for not learning is given, and only that one" {
	local reasons='[.events[].event | select(startswith("unqualified"))]'

	cycle -5
	simulate bq2014 "${CYCLE[@]}"
	expect "$reasons" '["unqualified_cold"]'

	cycle
	simulate bq2014 discharge.csv empty.csv recharge.csv
	expect "$reasons" '["unqualified_not_full"]'
	simulate bq2014 charge.csv discharge.csv recharge.csv empty.csv recharge.csv
	expect "$reasons" '["unqualified_charge"]'

	stretch shelf.csv 30000 1.3 0 75
	simulate bq2014 charge.csv shelf.csv discharge.csv empty.csv recharge.csv
	expect "$reasons" '["unqualified_self_discharge"]'
	expect '[.events[3].value, .full_charge_capacity]' '[256,2112]'
}

@test "--full lets a trace start with the discharge" {
	cycle
	simulate bq2014 --prog ZZZLH --full discharge.csv empty.csv recharge.csv
	expect .full_charge_capacity 1488
}

@test "--prog and --shunt set the capacity" {
	stretch rest.csv 1 1.2 0
	# 76.8 mVh in Table 2
	simulate bq2010 --prog hhhzlz --shunt 20 rest.csv
	expect '[.prog, .design_capacity, .device_chemistry]' '["HHHZLZ",3840,"NiMH"]'
}

@test "--dmf and --vts move the thresholds" {
	stretch drain.csv 36000 1.0 -0.005
	simulate bq2014 --prog ZZZLH --full drain.csv
	expect '[.remaining_capacity, .events[0].event]' '[2062,"edv1"]'
	simulate bq2014 --prog ZZZLH --full --dmf 75 --vts 0x60 drain.csv
	expect '[.remaining_capacity, .events]' '[2112,[]]'
}

@test "a whole pack's voltage needs --divider" {
	stretch pack.csv 10 7.2 0
	run -0 --separate-stderr simulate bq2014 pack.csv
	[[ $stderr == *"7.20 V"*--divider* ]]
	expect '[.events[0].event, .verdict[0].code]' '["removed","removed"]'
	run -0 --separate-stderr simulate bq2014 --divider 6 pack.csv
	[ -z "$stderr" ]
	expect '[.events, .voltage]' '[[],7200]'
}

@test "--series has the counters" {
	cycle
	simulate bq2010 --prog ZZZLHL --series series.csv --interval 1h "${CYCLE[@]}"
	[ "$(head -n 1 series.csv | cut -d, -f5-)" = \
	  remaining_mAh,full_mAh,discharged_mAh,cpi,flags1,flags2 ]
	# Half an hour into the discharge
	[ "$(grep ^10800 series.csv | cut -d, -f5-)" = 1612,2112,500,1,0x18,0x00 ]
}

@test "bad options are refused with the cause" {
	stretch rest.csv 1 1.2 0
	refused 2 'PROG1 to PROG6' --chip bq2010 --prog ZZZLZ rest.csv
	refused 2 'PROG4 Z or L' --chip bq2014 --prog ZZZHZ rest.csv
	refused 2 --shunt --chip bq2014 --shunt 0.1 rest.csv
	refused 2 --dmf --chip bq2014 --dmf 0 rest.csv
	refused 2 'at most 32' --chip bq2014 --cells 33 rest.csv
	refused 2 '--vts does not apply to the bq2010' --chip bq2010 --vts 112 rest.csv
	refused 2 '--eeprom does not apply to the bq2014' --chip bq2014 --eeprom x.bin rest.csv
	refused 2 '--prog does not apply to the bq2040' --prog ZZZLZZ rest.csv
}
