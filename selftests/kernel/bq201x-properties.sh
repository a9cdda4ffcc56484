#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What the bq2010 and bq2014 driver shows in sysfs, against figures from the data sheets
# legs: 6.1 6.12 arm64 debug

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/lib/harness.sh"
# shellcheck source=selftests/kernel/lib/dq.sh
. "$TEST_DIR/lib/dq.sh"

teardown() {
	dq_cleanup
}

# "Example: Selecting a PFC Value": 33792 counts / 160 per mVh / 0.1 ohm = 2112 mAh
worked_example() {
	dq_start "$1"
	expect_match "the supply's name" "${SUPPLY##*/}" "^$1-[0-9]+\$"
	dq_expect type Battery scope System present 1 status Full capacity 100 \
		capacity_level Full technology NiCd health 'Calibration required' temp 250 \
		charge_now 2112000 charge_full 2112000 charge_full_design 2112000 \
		voltage_min_design 7200000 pfc 33792 lmd 33792 nac 33792 counts_per_mvh 160 \
		gas_gauge 15 prog "$2" flags1 CI flags2 '' dmf 150 cpi 1 \
		shunt_resistor 100000 cell_count 6

	"$TEST_DIR/upstream/test_power_supply_properties.sh" "${SUPPLY##*/}" >"$SCRATCH/ktap" ||
		fail "the kernel's selftest failed: $(<"$SCRATCH/ktap")"
	expect_match "the kernel's selftest" "$(<"$SCRATCH/ktap")" "Totals: pass:$3 fail:0 "
}

expect_absent() {
	local name

	for name; do
		[[ ! -e $SUPPLY/$name ]] || fail "the chip has nothing for $name"
	done
}

test_worked_example_bq2010() {
	worked_example bq2010 ZZZLZZ 14
	expect_absent current_now energy_now voltage_now voltage_min vts edv1_voltage edvf_voltage
}

test_worked_example_bq2014() {
	worked_example bq2014 ZZZLZL 16
	expect_absent current_now energy_now voltage_max_design
	dq_expect voltage_now 7200000 vts 112 edv1_voltage 6300000 edvf_voltage 5700000 \
		voltage_min 5700000
}

# Every level of PROG1, 2, 3 and 5, and both of PROG4. Table 2 gives 614, 8.8 and 26.4 mVh.
test_pins_and_board() {
	local prog shunt cells design_uah design_uv technology

	while read -r prog shunt cells design_uah design_uv technology; do
		dq_create bq2014 "$prog"
		pack_set cells/count "$cells" inputs/voltage_mv $((cells * 1200)) power_cycle 1
		dq_attach "$shunt" "$cells"
		dq_expect prog "$prog" charge_full_design "$design_uah" technology "$technology" \
			voltage_min_design "$design_uv" voltage_now "$design_uv"
		dq_cleanup
	done <<-END
		HHHLLL 1000 32 614400000 38400000 NiMH
		LLLZHL 10000000 1 880 1200000 Unknown
		ZZZZZL 20000 10 1320000 12000000 NiCd
	END
}

# 1500 mAh to EDV1 is 24000 counts, of which LMD keeps the high byte: 93 * 256 counts.
learning_cycle() {
	dq_start "$1"
	pack_inputs 7200 -1000
	pack_step 90m
	dq_poll
	dq_expect status Discharging capacity 29 capacity_level Normal flags1 'CI VDQ' gas_gauge 4

	pack_inputs 6290 -1000
	dq_poll
	dq_expect status Discharging capacity 0 charge_now 0 capacity_level Critical \
		flags1 'CI VDQ EDV1' charge_full 2112000
	expect_range "the count that is left" "$(<"$SUPPLY/nac")" 9760 9792

	pack_inputs 8400 1000
	pack_step 48m
	dq_poll
	dq_expect status Charging capacity 50 charge_full 1488000 charge_full_design 2112000 \
		health Good flags1 CHGS flags2 CR cpi 0
}

test_learning_cycle_bq2010() {
	learning_cycle bq2010
}

test_learning_cycle_bq2014() {
	learning_cycle bq2014
}

test_temperature_and_health() {
	local temp_dc current_ma want_temp flags2 health

	dq_start bq2010 100
	while read -r temp_dc current_ma want_temp flags2 health; do
		pack_inputs 7200 "$current_ma" "$temp_dc"
		pack_step 1s
		dq_poll
		flags2=${flags2/-/}
		dq_expect temp "$want_temp" health "$health" flags2 "${flags2/,/ }"
	done <<-END
		-1 0 -50 - Cold
		1 -1600 50 DR0 Calibration required
		699 -2600 650 DR0,OVLD Over current
		701 0 750 - Overheat
	END
}

# 14 * 256 counts are 10.6 % of 33792, and 13 * 256 are 9.8 %.
test_capacity_at_its_edges() {
	dq_start bq2010 14
	dq_expect capacity 11 capacity_level Normal charge_now 224000

	pack_set registers/nach 13
	dq_poll
	dq_expect capacity 10 capacity_level Low

	pack_set registers/nach 200
	dq_poll
	dq_expect capacity 100 charge_now 2112000 nac 51200

	pack_set registers/lmd 0
	dq_poll
	dq_expect present 1 status Unknown
	dq_expect_error 'No data available' "$SUPPLY/charge_full"
	dq_expect_error 'No data available' "$SUPPLY/capacity"
}

test_idle_pack_is_not_charging() {
	dq_start bq2010 100 ZZZLHZ
	dq_expect status Discharging

	# Two counts in a minute could be self-discharge. Three are a load.
	pack_inputs 7200 -1000
	pack_step 450ms
	nap 61
	dq_poll
	dq_expect nac 25598 status 'Not charging'

	pack_step 675ms
	dq_poll
	dq_expect nac 25595 status Discharging
}

# Table 3: at 45 C a NiMH gauge loses 1/11.8 a day, here 8 counts in about 4 minutes.
test_warm_pack_at_rest_is_not_discharging() {
	local minute

	dq_start bq2014 128 ZZZLLL
	pack_set board/count_step 8 inputs/temp_dc 450
	nap 61
	dq_poll
	for minute in {1..5}; do
		pack_step 1m
		nap 60
		dq_poll
		expect_eq "the status after $minute minutes" "$(<"$SUPPLY/status")" 'Not charging'
	done
	dq_expect nac $((128 * 256 - 8))
}

test_a_step_below_full_is_still_full() {
	dq_start bq2014 '' ZZZLHL
	pack_set board/count_step 8 inputs/current_ma -1000
	pack_step 2s
	pack_inputs 8400 100
	dq_poll
	dq_expect nac 33784 status Full
}

# LMD and NACH count in 256s, which are 16 mAh.
test_owner_sets_capacity_and_count() {
	local value

	dq_create bq2010
	dq_attach
	dq_hold
	echo 3000000 >"$SUPPLY/charge_full"
	echo 1500000 >"$SUPPLY/charge_now"
	expect_pack registers/lmd 188 registers/nach 94
	dq_expect charge_full 3008000 charge_now 1504000 capacity 50 charge_full_design 2112000

	for value in -1 0 7999 4088000; do
		dq_expect_error 'out of range' "$SUPPLY/charge_full" "$value"
	done
	# "Do not write the NAC registers to a value greater than LMD."
	dq_expect_error 'out of range' "$SUPPLY/charge_now" 3016000
	expect_file "$PACK/counters/writes" 2
	echo 800000 >"$SUPPLY/charge_full"
	expect_pack registers/lmd 50 registers/nac $((50 * 256))

	# Under a load NACH is one less at once.
	pack_set time/scale 1 inputs/current_ma -2000
	echo 400000 >"$SUPPLY/charge_now"
	expect_pack registers/nach 24 counters/writes 5

	# The next charge would throw the count away.
	pack_inputs 6290 0
	dq_expect_error 'busy' "$SUPPLY/charge_now" 400000
}

# 7 * 256 counts are 5.3 %, and 8 * 256 are 6.1 %.
test_count_lost_in_a_reset_is_withheld() {
	local line

	dq_create bq2014
	pack_set registers/nach 7 inputs/current_ma -500
	dq_attach
	dq_hold
	dq_expect present 1 status Unknown capacity_level Unknown flags1 'BRP CI' nac 1792
	dq_expect_error 'No data available' "$SUPPLY/capacity"
	dq_expect_error 'No data available' "$SUPPLY/charge_now"
	for line in STATUS=Unknown PRESENT=1 CHARGE_FULL=2112000; do
		expect_match uevent "$(<"$SUPPLY/uevent")" "POWER_SUPPLY_$line"
	done

	pack_set registers/nach 8
	dq_poll
	dq_expect status Discharging capacity 6 capacity_level Low
}

test_settings_reach_the_chip() {
	dq_start bq2014 66
	expect_file "$PACK/counters/writes" 0

	echo 0xa5 >"$SUPPLY/batid"
	echo 075 >"$SUPPLY/dmf"
	echo 128 >"$SUPPLY/vts"
	expect_file "$PACK/registers/batid" 165
	expect_file "$PACK/registers/dmf" 75
	expect_file "$PACK/registers/vts" 128
	dq_expect batid 165 dmf 75 vts 128 edv1_voltage 7200000 edvf_voltage 6600000

	dq_expect_error 'out of range' "$SUPPLY/batid" 256
	dq_expect_error 'out of range' "$SUPPLY/dmf" 0
	dq_expect_error 'Invalid argument' "$SUPPLY/vts" -1
	dq_expect_error 'Invalid argument' "$SUPPLY/reset" 0
	expect_file "$PACK/counters/writes" 3

	# A BATID that we wrote ourselves is no sign of another pack.
	dq_poll
	dq_expect present 1 batid 165
}

test_reset_clears_the_count() {
	dq_start bq2014 66
	pack_set registers/lmd 100
	echo 1 >"$SUPPLY/reset"
	dq_expect nac 0 lmd 33792 cpi 0 flags1 'BRP CI' status Unknown
}

# Table 1: with PROG6 high, "NAC = PFC on reset".
test_reset_fills_a_bq2010_with_prog6_high() {
	dq_start bq2010 66 ZZZLZH
	echo 1 >"$SUPPLY/reset"
	dq_expect nac 33792 capacity 100 flags1 'BRP CI'
}

run_tests
