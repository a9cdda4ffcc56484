#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The attributes of the emulated bq2010 and bq2014 packs
# legs: 6.1 6.12 arm64 debug

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/lib/harness.sh"
# shellcheck source=selftests/kernel/lib/dq.sh
. "$TEST_DIR/lib/dq.sh"

teardown() {
	dq_cleanup
}

# "Program Pin Pull-Down Register" and "Program Pin Pull-Up Register" give both patterns.
test_prog_pins_are_read_at_power_up() {
	dq_create bq2010
	pack_set prog LZHLZH
	expect_pack prog LZHLZH registers/ppd 8 registers/lmd 132
	pack_set power_cycle 1
	expect_pack registers/ppd $((2#001001)) registers/ppu $((2#100100)) registers/lmd 100
	dq_expect_error 'Invalid argument' "$PACK/prog" ZZZHZZ
	dq_expect_error 'Invalid argument' "$PACK/prog" ZZZLZ
	expect_pack prog LZHLZH
	[[ ! -e $PACK/chg && ! -e $PACK/registers/vsb ]] || fail "a bq2010 has no CHG and no VSB"
}

test_outputs() {
	dq_create bq2010 ZZZLZL
	dq_fill 66
	expect_pack leds 000000
	pack_set inputs/disp low
	expect_pack leds 111000 led1_blinks 0 empty 0
	pack_inputs 6290 0
	expect_pack led1_blinks 1 empty 0
	pack_inputs 5690 0
	expect_pack leds 000000 empty 1
}

test_done_and_chg() {
	dq_create bq2014
	pack_set inputs/disp low
	pack_inputs 8400 1000
	pack_step 10m
	expect_pack chg 1 leds 10000
	pack_set inputs/done 1 inputs/current_ma 0
	expect_pack registers/nac 33792 chg 0 leds 11111
}

# 1 A for 2 s is 8.9 counts.
test_count_step_and_late_brm() {
	dq_create bq2014 ZZZLHL
	pack_set board/count_step 8 registers/nach 100 inputs/current_ma -1000
	pack_step 1s
	expect_pack registers/nac 25600
	pack_step 1s
	expect_pack registers/nac 25592
	dq_expect_error 'Invalid argument' "$PACK/board/count_step" 3

	pack_set cells/removed 1
	pack_step 29s
	expect_pack registers/flgs1 $((0x53))
	pack_step 1s
	expect_pack registers/flgs1 $((0x73))
}

test_cells_teach_the_gauge_their_capacity() {
	dq_create bq2014
	pack_set cells/capacity_mah 1600 cells/charge_ma 800 cells/charger smart
	pack_step 3h
	expect_pack inputs/source cells cells/charge_permille 1000 inputs/current_ma 80

	pack_set cells/charger off cells/load_ma 800
	pack_step 3h
	expect_pack cells/cut_off 1 empty 1

	pack_set cells/charger smart
	pack_step 5m
	# 1600 mAh are 100 * 256 counts, and a little is left below EDV1.
	expect_range LMD "$(<"$PACK/registers/lmd")" 90 100
}

# 1 A through 0.05 ohm is 8000 counts an hour.
test_shunt_and_running_time() {
	local now_ms

	dq_create bq2010 ZZZLHZ
	pack_set registers/nach 100 board/shunt_uohm 50000 inputs/current_ma -1000
	pack_step 1h
	expect_pack registers/nac 17600 registers/dcr 8000

	pack_set time/scale 1000
	nap 2
	pack_set time/scale 0
	pack_get now_ms time/now_ms
	expect_range "simulated time" "$now_ms" 5600000 9000000
	expect_range "the count" "$(<"$PACK/registers/nac")" \
		$((25600 - now_ms / 450 - 5)) $((25600 - now_ms / 450 + 5))
}

test_bad_writes_change_nothing() {
	local rule

	dq_create bq2014
	pack_set faults/wrong_byte '3 0x10 every 4' faults/lose_pulse '15 next 2'
	for rule in '' '3 every 4' '3 1 each 4' 'x 1 next 1' '3 1 next 1 1'; do
		dq_expect_error 'Invalid argument' "$PACK/faults/wrong_byte" "$rule"
	done
	for rule in '128 1 next 1' '3 256 next 1' '3 1 every 0'; do
		dq_expect_error 'out of range' "$PACK/faults/wrong_byte" "$rule"
	done
	dq_expect_error 'out of range' "$PACK/faults/lose_pulse" '16 next 1'
	dq_expect_error 'out of range' "$PACK/board/shunt_uohm" 0
	dq_expect_error 'out of range' "$PACK/registers/nach" 256
	dq_expect_error 'Invalid argument' "$PACK/timing" 1
	dq_expect_error 'Invalid argument' "$DQ_EMULATOR/new_device" bq2040
	expect_pack faults/wrong_byte '0x03 16 every 4' faults/lose_pulse '15 next 2' timing typical

	pack_set faults/clear 1
	expect_pack faults/wrong_byte off faults/lose_pulse off
}

# pulses ARGUMENT...: run the raw host, and leave the answer's "low/cycle" times in ANSWER.
pulses() {
	local chips=("$PACK"/gpiochip*)

	ANSWER=$(dq-pulses "/dev/${chips[0]##*/}" "$@") || fail "dq-pulses failed"
}

# answers ONE_US ZERO_US CYCLE_US MISSED: Figure 3, where CMDR = 03h brings NAC = 65h.
# The raw host may be too slow to see the first MISSED pulses.
answers() {
	local bits=(1 0 1 0 0 1 1 0) zero=1700/3200 one=100/3200 bit pulse first low cycle

	pulses 3200/4400 $one $one $zero $zero $zero $zero $zero 1700/0
	read -r -a pulse <<<"$ANSWER"
	first=$((8 - ${#pulse[@]}))
	((first >= 0 && first <= $4)) || return 1
	for ((bit = first; bit < 8; bit++)); do
		low=$((${pulse[bit - first]%/*} - (bits[bit] ? $1 : $2)))
		cycle=$((bit == 7 ? 0 : ${pulse[bit - first]#*/} - $3))
		((${low#-} < 60 && ${cycle#-} < 60)) || return 1
	done
}

# A program on a real clock is sometimes late, so each of these may take a few tries.
test_figure_3_at_both_limits_of_the_table() {
	dq_create bq2010
	pack_set registers/nach 0x65 timing fast
	within 10 answers 500 1500 3000 1 || fail "the fast answer is '$ANSWER'"
	pack_set timing slow
	within 10 answers 750 2250 6000 0 || fail "the slow answer is '$ANSWER'"
}

# host_frame BREAK_US ONE_US ZERO_US BYTE...
host_frame() {
	local train=("$1/4400") widths=("$3" "$2") byte bit

	for byte in "${@:4}"; do
		for ((bit = 0; bit < 8; bit++)); do
			train+=("${widths[byte >> bit & 1]}/3200")
		done
	done
	# Listen as soon as the last pulse has ended.
	train[-1]=${train[-1]%/*}/0
	pulses "${train[@]}"
}

# host_is_understood BREAK_US ONE_US ZERO_US: it writes BATID, and reads it back.
host_is_understood() {
	local pulse byte=0 bit=0

	pack_set registers/batid 0
	# A stray bit, which only a break clears
	pulses "$2/3200"
	host_frame "$@" 0x84 0xa6
	host_frame "$@" 0x04
	for pulse in $ANSWER; do
		byte=$((byte | (${pulse%/*} < 1125) << bit++))
	done
	((bit == 8 && byte == 0xa6))
}

# PicForth's spifcard.fs, and Blazie's Braille 'n Speak, whose break is short of the table's
test_shipped_hosts_are_understood() {
	local host

	for host in '3150 3 1580' '2930 52 2090'; do
		dq_create bq2010
		# shellcheck disable=SC2086
		within 5 host_is_understood $host || fail "the host '$host' got '$ANSWER'"
	done
}

# violates 'WIDTH CYCLE RECOVERY BREAKS' PULSE...
violates() {
	local name count got=()

	for name in width_violations cycle_violations recovery_violations breaks; do
		pack_set "counters/$name" 0
	done
	pulses "${@:2}"
	for name in width_violations cycle_violations recovery_violations breaks; do
		pack_get count "counters/$name"
		got+=("$count")
	done
	ANSWER=${got[*]}
	[[ $ANSWER == "$1" ]]
}

# Sleeps only overrun, so the times keep clear of the limits above them.
test_host_timing_is_held_to_the_table() {
	local width cycle recovery breaks train

	dq_create bq2014
	while read -r width cycle recovery breaks train; do
		# shellcheck disable=SC2086
		within 10 violates "$width $cycle $recovery $breaks" $train ||
			fail "'$train' counts as '$ANSWER'"
	done <<-END
		0 0 0 1 3050/4400 400/3050 1550/3050 1900/3050
		3 0 0 1 3050/4400 800/3050 1150/3050 2300/3050
		0 1 0 1 3050/4400 100/2600 100/3050
		0 0 1 1 3050/3700 100/3050
		1 0 0 0 2300/4400
		1 0 0 1 2650/4400
	END
}

run_tests
