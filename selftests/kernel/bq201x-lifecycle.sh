#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Attaching, removing, suspending and unbinding bq2010 and bq2014 packs
# legs: 6.1 6.12 arm64 debug

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/lib/harness.sh"
# shellcheck source=selftests/kernel/lib/dq.sh
. "$TEST_DIR/lib/dq.sh"

teardown() {
	[[ ! -d /sys/module/bq201x_emulator ]] ||
		echo 0 >/sys/module/bq201x_emulator/parameters/can_sleep
	[[ ! -w /sys/power/pm_test ]] || echo none >/sys/power/pm_test
	dq_cleanup
	[[ ! -d /sys/module/bq_test_bay ]] || modprobe -r bq-test-bay
}

expect_empty_bay() {
	dq_expect present 0 status Unknown
	dq_expect_error 'No such device' "$SUPPLY/capacity"
	dq_expect_error 'No such device' "$SUPPLY/flags1"
	dq_expect_error 'No such device' "$SUPPLY/batid" 1
}

expect_quiet_line() {
	pack_set counters/breaks 0
	nap 3
	expect_file "$PACK/counters/breaks" 0
}

log_has() {
	[[ $(dmesg | tail -n 12) == *"$1"* ]] || fail "the log does not say '$1'"
}

test_empty_bay_then_insertion_then_removal() {
	dq_create bq2014
	dq_fill 66
	pack_set present 0
	dq_attach
	expect_empty_bay

	pack_set present 1
	wait_file 6 "$SUPPLY/present" 1
	dq_expect capacity 50 charge_full 2112000

	pack_set present 0
	wait_file 10 "$SUPPLY/present" 0
	expect_empty_bay
	dq_counters
	expect_eq events "${COUNT[events]}" 2
}

test_line_held_low() {
	dq_create bq2010
	dq_fill 66
	dq_attach

	pack_set faults/stuck 1
	nap 2
	pack_set faults/stuck 0
	nap 3
	dq_counters
	expect_range "frames on a low line" "${COUNT[held_low]}" 1 50
	expect_eq "events after a short fault" "${COUNT[events]}" 0

	pack_set faults/stuck 1
	wait_file 10 "$SUPPLY/present" 0
}

# A gauge on the host's board stays powered. Without cells it sets BRM, and EDV1 too.
test_cells_taken_from_a_powered_gauge() {
	dq_create bq2010
	dq_fill 66
	dq_attach

	pack_set cells/removed 1
	wait_file 10 "$SUPPLY/present" 0
	dq_counters
	expect_eq "events, so none of an empty battery" "${COUNT[events]}" 1

	pack_set cells/removed 0
	wait_file 10 "$SUPPLY/present" 1
	dq_expect flags1 'BRP CI' status Unknown
}

# "30 seconds may have to transpire for BRM to react": until then FLGS1 has EDV1 and EDVF.
test_cells_taken_before_brm_shows_it() {
	dq_create bq2014
	dq_fill 66
	dq_attach

	pack_set time/scale 1 cells/removed 1
	wait_file 15 "$SUPPLY/present" 0
	dq_counters
	expect_eq "events, so none of an empty battery" "${COUNT[events]}" 1
	expect_pack registers/flgs1 $((0x13))

	pack_step 30s
	pack_set cells/removed 0
	wait_file 40 "$SUPPLY/present" 1
	dq_expect flags1 'BRP CI' status Unknown
}

test_a_line_without_edges_is_reported_once() {
	local before message='no edge has arrived on the DQ line'

	before=$(dmesg | grep -c "$message" || true)
	dq_create bq2014
	dq_fill 66
	pack_set interrupt dead
	dq_attach
	nap 5
	expect_empty_bay
	expect_eq messages $(($(dmesg | grep -c "$message" || true) - before)) 1

	# A line that has worked is not doubted when its pack is taken out.
	pack_set interrupt kept
	wait_file 6 "$SUPPLY/present" 1
	echo "${GAUGE##*/}" >"$DQ_DRIVER/unbind"
	echo "${GAUGE##*/}" >"$DQ_DRIVER/bind"
	pack_set present 0
	wait_file 10 "$SUPPLY/present" 0
	expect_eq messages $(($(dmesg | grep -c "$message" || true) - before)) 1
}

test_swap_shows_as_a_removal() {
	dq_start bq2010 66
	pack_set prog HHZLZZ power_cycle 1
	dq_poll
	dq_expect present 0

	wait_file 10 "$SUPPLY/present" 1
	dq_expect charge_full_design 3072000
}

test_charger_is_announced_within_2_s() {
	dq_create bq2014
	dq_fill 66
	dq_attach

	pack_inputs 8400 1000
	wait_file 2 "$SUPPLY/status" Charging
	pack_inputs 7200 -1000
	wait_file 2 "$SUPPLY/status" Discharging

	# Neither a few counts nor a few millivolts are worth an event.
	pack_inputs 7100 -1000
	pack_step 2s
	wait_file 12 "$SUPPLY/voltage_now" 7087500
	dq_counters
	expect_eq events "${COUNT[events]}" 2
}

test_two_packs_at_once() {
	local first

	dq_create bq2010
	dq_fill 33
	dq_attach
	first=$SUPPLY
	dq_create bq2014
	dq_fill 99
	dq_attach 50000
	dq_expect capacity 75 charge_full 4224000
	expect_file "$first/capacity" 25

	pack_set present 0
	wait_file 10 "$SUPPLY/present" 0
	expect_file "$first/present" 1
}

test_unbind_during_a_poll() {
	dq_start bq2014 66
	dq_begin_poll
	echo "${GAUGE##*/}" >"$DQ_DRIVER/unbind"
	[[ ! -e $SUPPLY ]] || fail "the supply is still there"
	expect_quiet_line

	echo "${GAUGE##*/}" >"$DQ_DRIVER/bind"
	dq_expect capacity 50
}

test_unbind_during_a_write() {
	local writer

	dq_start bq2014 66
	echo 1 >"$SUPPLY/reset" &
	writer=$!
	wait_for 5 file_is "$PACK/registers/nac" 0
	echo "${GAUGE##*/}" >"$DQ_DRIVER/unbind"
	wait "$writer"
	expect_quiet_line
}

test_controller_goes_during_a_poll() {
	dq_start bq2010 66
	dq_begin_poll
	echo "${PACK##*/}" >"$DQ_EMULATOR/delete_device"
	[[ ! -e $SUPPLY ]] || fail "the supply has outlived its line"
}

# Suspends every device and resumes it. The kernel's own pause between them is a
# busy loop, so bq-test-bay holds up the suspend instead.
test_suspend_during_a_poll() {
	local breaks

	[[ -w /sys/power/pm_test ]] || skip 'the kernel has no CONFIG_PM_DEBUG'
	modprobe bq-test-bay suspend_ms=30000
	dq_start bq2014 66
	pack_set time/scale 1 inputs/current_ma -2000
	echo 0 >/sys/module/suspend/parameters/pm_test_delay
	echo devices >/sys/power/pm_test
	dq_begin_poll
	echo 1000 >"$SUPPLY/status_interval_ms"

	pack_set counters/breaks 0
	echo freeze >/sys/power/state
	pack_get breaks counters/breaks

	# 30 s at 2 A are 280 counts.
	expect_range "the count on waking" "$(<"$SUPPLY/nac")" $((16896 - 400)) $((16896 - 200))
	expect_range "frames of the two polls around the sleep" "$breaks" 14 50
	pack_set inputs/current_ma 1000
	wait_file 3 "$SUPPLY/status" Charging
}

test_mains_supply_causes_a_poll() {
	dq_start bq2010 66
	modprobe bq-test-bay "supply=${SUPPLY##*/}"
	nap 1
	pack_inputs 8400 1000
	echo 1 >"$DQ_DEVICES/bq-test-bay/online"
	wait_file 2 "$SUPPLY/status" Charging
}

# The parameter may name a controller that comes later.
test_module_parameter_and_unload() {
	local supplies

	dq_create bq2010
	dq_fill 66
	echo "${PACK##*/}" >"$DQ_EMULATOR/unbind"
	modprobe -r bq201x_battery || skip "the driver is in use"
	expect_fails modprobe bq201x_battery attach=bq2010
	modprobe bq201x_battery "attach=bq2010:${PACK##*/}:0:100000:6"
	DQ_MADE=("$DQ_DRIVER $DQ_DEVICES/bq2010.0" "${DQ_MADE[@]}")

	echo "${PACK##*/}" >"$DQ_EMULATOR/bind"
	wait_for 10 test -e "$DQ_DEVICES/bq2010.0/power_supply"
	supplies=("$DQ_DEVICES"/bq2010.0/power_supply/*)
	wait_file 5 "${supplies[0]}/charge_full_design" 2112000

	modprobe -r bq201x_battery
	[[ ! -e $DQ_DEVICES/bq2010.0 ]] || fail "the device has outlived the module"
	expect_quiet_line
}

test_bad_attachments_are_refused() {
	local new=$DQ_DRIVER/new_device line spec long

	dq_create bq2014
	pack_module bq201x_battery
	line=${PACK##*/}
	printf -v long %0200d 0

	for spec in '' bq2014 "bq2040:$line:0:100000:6" "bq2014:$line:0:100000" \
		"bq2014::0:100000:6" "bq2014:$line:65535:100000:6" "bq2014:$line:0:0.1:6" \
		"bq2014:$long:0:100000:6"; do
		dq_expect_error 'Invalid argument' "$new" "$spec"
	done
	log_has 'is not {bq2010|bq2014}:GPIOCHIP:LINE:SHUNT_UOHM:CELLS'

	for spec in "$line:1:100000:6" "$line:0:999:6" "$line:0:10000001:6" "$line:0:100000:0" \
		"$line:0:100000:33" INT34BB:00:5:100000:6; do
		dq_expect_error 'No such device' "$new" "bq2014:$spec"
	done
	log_has 'ti,cell-count must be 1 to 32, not 33'
	log_has 'line 5 of a GPIO controller labelled "INT34BB:00"'
	dq_expect_error 'No such device' "$DQ_DRIVER/delete_device" "$line"

	echo 1 >/sys/module/bq201x_emulator/parameters/can_sleep
	dq_create bq2014
	dq_expect_error 'No such device' "$new" "bq2014:${PACK##*/}:0:100000:6"
	log_has 'DQ needs a GPIO controller that does not sleep'
}

run_tests
