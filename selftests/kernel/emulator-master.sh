#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Master mode: what the pack sends to the charger at 0x09 and to the host at 0x08.

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/lib/harness.sh"
# shellcheck source=selftests/kernel/lib/pack.sh
. "$TEST_DIR/lib/pack.sh"

# 2400 mA and 16600 mV
REQUESTS=$'0x14 0x60 0x09\n0x15 0xd8 0x40'

setup() {
	pack_create
	pack_set registers/remaining_capacity 1000
	pack_step 15s
	pack_set counters/broadcasts 0 counters/broadcasts_dropped 0
}

teardown() {
	pack_cleanup
}

# expect_sent RECORDER MESSAGES: since the last call
expect_sent() {
	expect_file "$1/messages" "$2"
	echo 1 >"$1/clear"
}

listen() {
	need_master
	recorder_create 0x08
	HOST=$RECORDER
	recorder_create 0x09
	CHARGER=$RECORDER
}

# interrupts VAR: how many the host driver has had
interrupts() {
	local irq name counts

	for irq in /sys/kernel/irq/*; do
		read -r name <"$irq/actions" || continue
		[[ $name == *"$PACK_HOST"* ]] || continue
		read -r counts <"$irq/per_cpu_count"
		printf -v "$1" %d $((${counts//,/+}))
		return
	done
	fail "$PACK_HOST has no interrupt"
}

test_requests_reach_the_charger_every_10_s() {
	listen
	pack_step 10s
	expect_sent "$CHARGER" "$REQUESTS"
	pack_step 20s
	expect_sent "$CHARGER" "$REQUESTS"$'\n'"$REQUESTS"
	expect_sent "$HOST" ''
	expect_pack counters/broadcasts 6 counters/broadcasts_dropped 0
}

test_requests_are_sent_on_the_real_clock() {
	listen
	pack_set time/scale 1
	wait_file 12 "$CHARGER/messages" "$REQUESTS"
}

test_a_long_step_sends_its_last_hour() {
	listen
	pack_step 1h
	expect_pack counters/broadcasts 720
	pack_set counters/broadcasts 0
	pack_step 5h
	expect_pack_range counters/broadcasts 720 736
}

test_an_alarm_reaches_host_and_charger() {
	listen
	# Terminate_Discharge, Remaining_Capacity, Initialized, Discharging, Fully_Discharged
	pack_set inputs/voltage_mv 11000
	expect_sent "$HOST" '0x16 0xdf 0x0a'
	expect_sent "$CHARGER" '0x16 0xdf 0x0a'
}

test_an_alarm_is_host_notify() {
	local before after

	need_master
	bus_set host_notify 1
	pack_bind
	interrupts before
	pack_set registers/remaining_capacity 100
	interrupts after
	expect_eq "interrupts for an alarm" $((after - before)) 1

	i2ctransfer -y "$PACK_BUS" w3@0x08 0x18 0 0
	interrupts before
	expect_eq "interrupts for another device's alarm" $((before - after)) 0
}

test_bit_14_stops_requests_until_removal() {
	listen
	i2cset -y "$PACK_BUS" 0x0b 0x03 0x4000 w
	pack_step 20s
	expect_sent "$CHARGER" ''

	pack_set present 0 time/step_ms 2000 present 1
	expect_word 0x03 0x4080
	pack_set present 0 time/step_ms 2001 present 1
	expect_word 0x03 0x0080
	pack_step 10s
	expect_sent "$CHARGER" "$REQUESTS"
}

test_bit_13_stops_alarms_too() {
	listen
	i2cset -y "$PACK_BUS" 0x0b 0x03 0x2000 w
	pack_set inputs/voltage_mv 11000
	pack_step 20s
	expect_sent "$CHARGER" ''
	expect_sent "$HOST" ''
}

test_an_empty_bay_sends_nothing() {
	listen
	pack_set present 0
	pack_step 20s
	pack_set present 1 faults/empty_bay zeros
	pack_step 20s
	expect_sent "$CHARGER" ''
}

test_the_switch_stops_every_broadcast() {
	listen
	expect_pack broadcasts 1
	pack_set broadcasts 0 inputs/voltage_mv 11000
	pack_step 20s
	expect_sent "$CHARGER" ''
	expect_sent "$HOST" ''
	expect_word 0x03 0x0080

	# What was held back is not sent late.
	pack_set inputs/voltage_mv 14400 registers/remaining_capacity 1000 broadcasts 1
	pack_step 10s
	expect_sent "$CHARGER" "$REQUESTS"
}

test_without_a_charger_requests_are_dropped() {
	pack_step 10s
	expect_pack counters/broadcasts 0 counters/broadcasts_dropped 2
	expect_word 0x18 0x0960
}

run_tests
