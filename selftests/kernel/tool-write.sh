#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# bq2040ctl get, set and reset, over i2c-dev and through the driver.

. "$(dirname "$0")/lib/harness.sh"
. "$(dirname "$0")/lib/pack.sh"
. "$(dirname "$0")/lib/tool.sh"

setup() {
	pack_create ""
}

teardown() {
	pack_cleanup
}

unseal() {
	pack_poke 0x3d 0xb8
}

check_get_and_set() {
	ctl 0 get --bus "$PACK_BUS" 0x18
	expect_eq DesignCapacity "$OUT" $'0x0960\n'
	ctl 0 get --bus "$PACK_BUS" --json EDV1
	expect_json word $((0xd120)) edv1 12000
	ctl 0 get --bus "$PACK_BUS" device_chemistry
	expect_eq DeviceChemistry "$OUT" $'0x6c 0x69 0x4f 0x4e\n'

	ctl 0 set --bus "$PACK_BUS" RemainingCapacityAlarm 300
	expect_file "$PACK/registers/remaining_capacity_alarm" 300
	ctl 0 set --bus "$PACK_BUS" at_rate -500
	expect_eq AtRate "$OUT" $'0xfe0c\n'
	expect_file "$PACK/registers/at_rate" -500
	ctl 0 set --bus "$PACK_BUS" battery_mode 0x2000
	expect_eq BatteryMode "$OUT" $'0x2080\n'

	pack_set counters/commands 0
	ctl 5 set --bus "$PACK_BUS" 0x10 3000
	expect_err --force
	[[ ${SUPPLY-} ]] || expect_file "$PACK/counters/commands" 0
}

test_get_and_set_over_i2c_dev() {
	check_get_and_set
}

test_get_and_set_through_the_driver() {
	bind_fast
	check_get_and_set
	expect_file "$SUPPLY/remaining_capacity_alarm" 300000
}

test_a_refusal_gives_the_gauges_reason() {
	need_nak
	ctl 5 set --bus "$PACK_BUS" --force 0x10 3000
	expect_err 'read-only, or the pack is sealed'
	ctl 4 get --bus "$PACK_BUS" 0x70
	expect_err 'cannot read 0x70'
	pack_set present 0
	ctl 4 get --bus "$PACK_BUS" 0x09
	expect_err 'no pack answers'
}

test_a_write_that_was_lost_is_an_error() {
	bus_set controller ignore-nak
	ctl 4 set --bus "$PACK_BUS" --force 0x10 3000
	expect_err 'wrote 0x0bb8 to 0x10, but it reads 0x07d0'
}

check_reset() {
	pack_count_to 1000
	ctl 0 reset --bus "$PACK_BUS" --json
	expect_json reset true remaining_capacity 0 max_error 100
	expect_file "$PACK/registers/remaining_capacity" 0
}

test_reset_over_i2c_dev() {
	unseal
	check_reset
}

test_reset_through_the_driver() {
	unseal
	bind_fast
	check_reset
}

check_sealed() {
	pack_count_to 1000
	ctl 5 reset --bus "$PACK_BUS"
	expect_err 'is sealed.*sealed=no.*0x3d 0xb8'
	expect_file "$PACK/registers/remaining_capacity" 1000
}

test_reset_says_how_to_unseal() {
	check_sealed
	bind_fast
	check_sealed
}

# MaxError is 100 before and after, so that alone would look like a reset.
test_reset_sees_the_seal_without_a_nak() {
	bus_set controller ignore-nak
	check_sealed
}

test_a_reset_that_does_not_happen_is_undone() {
	unseal
	pack_fault nak_commands 0x64
	ctl 4 reset --bus "$PACK_BUS"
	expect_err 'did not reset.*disconnect the charger and then the cells'
	expect_file "$PACK/registers/max_error" 100
}

test_reset_leaves_another_gauge_alone() {
	unseal
	pack_count_to 1000
	pack_fault wrong_word 0x3f 0 every 1
	ctl 5 reset --bus "$PACK_BUS"
	expect_file "$PACK/registers/remaining_capacity" 1000
	ctl 0 reset --bus "$PACK_BUS" --force
	expect_file "$PACK/registers/remaining_capacity" 0
}

run_tests
