#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The bq2010 and bq2014 driver on a line that is at its limits, or faulty
# legs: 6.1 6.12 arm64 debug
# shellcheck disable=SC2119

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/lib/harness.sh"
# shellcheck source=selftests/kernel/lib/dq.sh
. "$TEST_DIR/lib/dq.sh"

teardown() {
	dq_cleanup
}

# Half full: 66 * 256 counts of 33792
expect_half_full() {
	dq_expect present 1 status Discharging capacity 50 nac 16896 lmd 33792 flags1 CI temp 250
	expect_eq "events" "${COUNT[events]}" 0
}

# On a real clock the host can be late, but never early, and never without knowing it.
expect_timing_kept() {
	local widths

	expect_file "$PACK/counters/cycle_violations" 0
	expect_file "$PACK/counters/recovery_violations" 0
	pack_get widths counters/width_violations
	expect_range "pulses outside the table" "$widths" 0 "${COUNT[late]}"
}

test_fast_and_slow_chips() {
	local timing

	for timing in fast slow; do
		dq_create bq2014
		dq_fill 66
		pack_set timing "$timing"
		dq_attach
		dq_hold
		expect_half_full
		expect_timing_kept
		expect_range "$timing answers taken for malformed" "${COUNT[malformed]}" \
			0 $((COUNT[frames] / 4))
		dq_cleanup
	done
}

# "lost" is pinctrl-sunxi, which takes a pin's interrupt away when its direction is set.
test_both_kinds_of_pin_controller() {
	local habit

	for habit in lost/1 kept/0; do
		dq_create bq2010
		dq_fill 66
		pack_set interrupt "${habit%/*}"
		dq_attach
		dq_hold
		expect_half_full
		expect_range "frames to find that out" "${COUNT[unanswered]}" 0 "${habit#*/}"
		dq_cleanup
	done
}

# latency_is TEST MICROSECONDS: the longest wake-up that the kernel now allows a CPU
latency_is() {
	test "$(od -An -td4 -N4 /dev/cpu_dma_latency)" "$1" "$2"
}

# Half a pulse of 500 us is all that the decoder can spare.
test_deep_idle_is_forbidden_only_during_a_frame() {
	[[ -c /dev/cpu_dma_latency ]] || skip 'the kernel has no CONFIG_CPU_IDLE'
	dq_start bq2010 66
	latency_is -gt 1000 || fail "an idle line keeps the CPU from sleeping"
	echo 20 >"$SUPPLY/poll_interval_ms"
	wait_for 5 latency_is -le 125
	dq_hold
	wait_for 5 latency_is -gt 1000
}

# rejects FAULT PULSE: spoils one answer. It may fall on a frame that was late anyway.
rejects() {
	local before=${COUNT[malformed]}

	pack_set "faults/$1" "$2 next 1"
	echo 200 >"$SUPPLY/status_interval_ms"
	wait_file 5 "$PACK/faults/$1" off
	dq_hold
	((COUNT[malformed] > before))
}

test_malformed_answers_are_repeated() {
	local timing fault pulse

	dq_start bq2010 66
	for timing in fast slow; do
		pack_set timing "$timing"
		for fault in lose_pulse add_pulse blur_pulse; do
			for pulse in 8 11 15; do
				wait_for 2 rejects "$fault" "$pulse"
			done
		done
	done
	expect_half_full
}

test_late_host_repeats_the_frame() {
	local pulse before

	dq_start bq2014 66
	for pulse in 0 2 7 8 14 15; do
		before=${COUNT[late]}
		pack_set faults/stall_host "$pulse next 1"
		echo $((0x81 + pulse)) >"$SUPPLY/dmf"
		dq_counters
		expect_pack registers/dmf $((0x81 + pulse))
		((COUNT[late] > before)) || fail "the driver did not see that pulse $pulse was late"
	done
	expect_timing_kept

	# No spoilt write has reached another register.
	dq_poll
	expect_half_full
	dq_expect batid 0 vts 112
}

# These select another register, whose answer is perfectly timed.
test_damaged_commands_change_nothing() {
	local fault

	dq_start bq2014 66
	for fault in 'add_pulse 0 every 4' 'blur_pulse 1 every 5' 'lose_pulse 3 every 3'; do
		pack_set faults/clear 1 counters/faults 0 "faults/${fault%% *}" "${fault#* }"
		dq_poll
		expect_half_full
		expect_range "faults" "$(<"$PACK/counters/faults")" 3 30
	done
	expect_file "$PACK/counters/writes" 0
}

# "every 2" comes to strike the first reading of each register.
test_one_wild_byte_is_never_published() {
	local rule

	dq_start bq2014 66
	for rule in 'any 0 every 2' 'any 0xff every 2' '0x03 0 next 1' '0x03 0 every 2' \
		'0x17 0xff next 1' '0x01 0x13 next 1'; do
		pack_set counters/faults 0 faults/wrong_byte "$rule"
		dq_poll
		expect_half_full
		dq_expect prog ZZZLZL dmf 150 vts 112 cpi 1 flags2 '' voltage_now 7200000
		expect_range "faults of '$rule'" "$(<"$PACK/counters/faults")" 1 30
	done
}

test_a_lasting_change_is_published() {
	dq_start bq2010 66
	pack_set registers/nach 33 inputs/temp_dc 450 faults/wrong_byte 'any 0 every 2'
	dq_poll
	dq_expect capacity 25 temp 450

	pack_set faults/wrong_byte '0x03 0 every 1'
	dq_poll
	dq_expect capacity 0 status Discharging
}

# The count falls from 0x4000 to 0x3fff between NACH and NACL. Torn, that reads
# 0x40ff, which is so near the last count that nothing else would doubt it.
test_nac_is_not_torn() {
	dq_create bq2014 ZZZLHL
	dq_fill 0x41
	pack_inputs 7200 -1000
	pack_step 225ms
	dq_attach
	dq_hold
	dq_expect nac $((0x40ff))

	pack_set registers/nach 0x40 faults/step_after_read '0x03 225 next 1'
	dq_poll
	dq_expect nac $((0x3fff))
}

# At 2560 counts per mVh and 250 mV, NACH changes every 1.44 s: here, after every read.
test_nac_that_never_holds_still() {
	local truth

	dq_start bq2010 100 ZZLZHZ
	pack_inputs 7200 -2500
	pack_set faults/step_after_read '0x03 1440 every 1'
	dq_poll
	pack_get truth registers/nac
	expect_range "the count" "$(<"$SUPPLY/nac")" "$truth" $((100 * 256 - 1))
}

test_reset_during_a_poll_shows_no_empty_battery() {
	local reads

	dq_start bq2010 66
	pack_set counters/reads 0
	dq_begin_poll
	# FLGS1 has been read, and NAC has not.
	until pack_get reads counters/reads && ((reads >= 2)); do
		nap 0.03
	done
	pack_set power_cycle 1
	dq_counters
	dq_expect status Unknown flags1 'BRP CI' nac 0
}

test_writes_are_read_back() {
	dq_start bq2014 66

	pack_set faults/lose_write '0x0a next 2'
	echo 100 >"$SUPPLY/dmf"
	expect_file "$PACK/registers/dmf" 100

	# The chip takes the data's second bit for its opposite.
	pack_set faults/blur_pulse '9 next 1'
	echo 200 >"$SUPPLY/dmf"
	expect_file "$PACK/registers/dmf" 200

	pack_set faults/lose_write 'any every 1'
	dq_expect_error 'Input/output error' "$SUPPLY/dmf" 75
	dq_expect_error 'Input/output error' "$SUPPLY/reset" 1
	dq_expect dmf 200 nac 16896

	pack_set faults/lose_write '0x39 next 2'
	echo 1 >"$SUPPLY/reset"
	expect_file "$PACK/registers/nac" 0
}

# A count of 256 is 16 mAh.
test_capacity_and_count_are_read_back() {
	dq_start bq2014 66
	pack_set faults/lose_write 'any next 2'
	echo 1600000 >"$SUPPLY/charge_full"
	pack_set faults/blur_pulse '8 next 1'
	echo 800000 >"$SUPPLY/charge_now"
	expect_pack registers/lmd 100 registers/nach 50

	pack_set faults/lose_write 'any every 1'
	dq_expect_error 'Input/output error' "$SUPPLY/charge_full" 2000000
	dq_expect_error 'Input/output error' "$SUPPLY/charge_now" 816000
	dq_expect charge_full 1600000 charge_now 800000
}

# BATID is register 0x04, LMD 0x05 and VTS 0x0c.
test_stray_writes_are_undone() {
	dq_start bq2014 66
	pack_set faults/blur_pulse '0 next 1'
	echo 200 >"$SUPPLY/batid"
	pack_set faults/blur_pulse '3 next 1'
	echo 100 >"$SUPPLY/batid"
	expect_pack registers/batid 100 registers/lmd 132 registers/vts 112 counters/faults 2
}

# The top two bits of PPD and bit 2 of FLGS1 are not used, and a charger drives DONE.
test_unused_bits_mean_nothing() {
	dq_start bq2014 66
	pack_set faults/wrong_byte '0x07 0xc8 every 1'
	dq_poll
	dq_expect present 1 prog ZZZLZZ

	pack_set faults/wrong_byte '0x01 0x14 every 1' counters/reads 0
	echo 500 >"$SUPPLY/status_interval_ms"
	nap 2
	dq_hold
	expect_range "reads, one for each check of the flags" "$(<"$PACK/counters/reads")" 2 10
}

test_reading_sysfs_leaves_the_line_alone() {
	local file breaks

	dq_start bq2014 66
	pack_get breaks counters/breaks
	for file in "$SUPPLY"/*; do
		[[ ! -f $file || $file == */reset ]] || read -r <"$file"
	done
	expect_file "$PACK/counters/breaks" "$breaks"
}

run_tests
