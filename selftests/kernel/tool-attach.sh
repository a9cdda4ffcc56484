#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# "bq2040ctl attach" on two adapters of one name, and one with spaces in its name.
# legs: 6.1 6.12 debug

. "$(dirname "$0")/lib/harness.sh"
. "$TEST_DIR/lib/pack.sh"

unload() {
	local module

	for module in i2c_stub i2c_slave_bq2040 i2c_slave_recorder i2c_slave_24c01 i2c_loopback \
		bq2040_battery; do
		[[ ! -d /sys/module/$module ]] || rmmod "$module"
	done
}

setup_file() {
	unload
	modprobe i2c-loopback buses=2
}

teardown_file() {
	unload
}

setup() {
	local dirs=(/sys/devices/platform/i2c-loopback.[01]/i2c-[0-9]*)

	FIRST=${dirs[0]##*-}
	SECOND=${dirs[1]##*-}
}

teardown() {
	bus_delete "$FIRST" 0x0b
	bus_delete "$SECOND" 0x0b
	[[ ! -d /sys/module/i2c_stub ]] || rmmod i2c_stub
}

# attach STATUS CONFIGURATION [OPTION...]: sets OUTPUT. As under udev, there is no PATH.
attach() {
	local status=0

	printf '%b\n' "$2" >"$SCRATCH/conf"
	OUTPUT=$(env -i "$(command -v bq2040ctl)" attach --config "$SCRATCH/conf" "${@:3}" 2>&1) || status=$?
	expect_eq "the status after '$OUTPUT'" "$status" "$1"
}

# expect_attached [BUS...]
expect_attached() {
	local dir buses=()

	for dir in "$I2C_DEVICES"/*-000b/power_supply/bq2040-*; do
		dir=${dir##*/bq2040-}
		[[ $dir == '*' ]] || buses+=("${dir%-000b}")
	done
	expect_eq "the buses with a supply" "${buses[*]}" "$*"
}

test_name_with_spaces_loads_the_driver_and_attaches_once() {
	local stub

	modprobe i2c-stub chip_addr=0x0b || skip "this kernel has no i2c-stub"
	bus_find stub 'SMBus stub driver'
	attach 0 'adapter = SMBus stub driver'
	expect_eq output "$OUTPUT" "i2c-$stub (SMBus stub driver): attached"
	expect_attached "$stub"

	attach 0 'adapter = "SMBus stub*"' --json
	expect_eq JSON "$(jq -c .packs <<<"$OUTPUT")" \
		"[{\"bus\":$stub,\"adapter\":\"SMBus stub driver\",\"state\":\"already attached\"}]"
}

test_shared_name_is_refused_with_lines_that_work() {
	attach 5 'adapter = i2c-loopback'
	expect_attached
	expect_match message "$OUTPUT" "conf:1: more than one adapter matches 'i2c-loopback'"
	expect_match message "$OUTPUT" "i2c-$SECOND is: (adapter = i2c-loopback.1/i2c-loopback)"
	attach 0 "${BASH_REMATCH[1]}"
	expect_attached "$SECOND"
}

test_device_is_any_whole_name_above_the_adapter() {
	attach 5 'adapter = platform/i2c-loopback'
	attach 4 'adapter = loopback.1/i2c-loopback'
	attach 4 'adapter = i2c-loopback.1/i2c-loop'
	expect_attached
	attach 0 'adapter = *.0/i2c-*'
	expect_attached "$FIRST"
}

test_missing_adapter_does_not_keep_the_others_off() {
	attach 4 'adapter = gone\nadapter = i2c-loopback.0/*\nadapter = i2c-loopback.1/*'
	expect_match message "$OUTPUT" "conf:1: no adapter matches 'gone'"
	expect_attached "$FIRST" "$SECOND"
}

test_bus_option_leaves_other_lines_alone() {
	attach 0 'adapter = gone\nadapter = i2c-loopback.0/*' --bus "$SECOND"
	expect_eq output "$OUTPUT" ''
	attach 0 'adapter = gone\nadapter = i2c-loopback.0/*\nadapter = i2c-loopback.1/*' --bus "$SECOND"
	expect_attached "$SECOND"
}

test_dry_run_and_a_bad_file_attach_nothing() {
	attach 0 'adapter = i2c-loopback.0/*' --dry-run
	expect_eq output "$OUTPUT" "i2c-$FIRST (i2c-loopback): not attached"
	attach 3 'adapter = i2c-loopback.0/*\nbus = 1'
	expect_attached
}

# expect_scopes FIRST SECOND
expect_scopes() {
	expect_file "/sys/class/power_supply/bq2040-$FIRST-000b/scope" "$1"
	expect_file "/sys/class/power_supply/bq2040-$SECOND-000b/scope" "$2"
}

test_scope_belongs_to_the_adapter_above_it() {
	attach 0 'adapter = *.0/i2c-*\nscope = device\nadapter = *.1/i2c-*'
	expect_match output "$OUTPUT" "i2c-$FIRST .i2c-loopback.: attached, scope device"
	expect_file "$I2C_DEVICES/$FIRST-000b/name" bq2040-device
	expect_scopes Device System
}

test_scope_above_all_adapters_changes_those_that_are_attached() {
	attach 0 'adapter = *.0/i2c-*'
	attach 0 'scope = device\nadapter = *.0/i2c-*\nadapter = *.1/i2c-*'
	expect_match output "$OUTPUT" 'restart upower'
	expect_scopes Device Device
	attach 0 'adapter = *.1/i2c-*\nscope = system' --dry-run
	expect_scopes Device Device
	attach 0 'adapter = *.1/i2c-*\nscope = system'
	expect_scopes Device System
}

test_another_device_keeps_its_address() {
	bus_add "$FIRST" dummy 0x0b
	attach 5 'adapter = i2c-loopback.0/*'
	expect_match message "$OUTPUT" "taken by dummy"
	expect_file "$I2C_DEVICES/$FIRST-000b/name" dummy
}

test_adapter_that_cannot_read_words_is_left_as_it_was() {
	local stub

	# I2C_FUNC_SMBUS_QUICK alone
	modprobe i2c-stub chip_addr=0x0b functionality=0x10000 || skip "this kernel has no i2c-stub"
	bus_find stub 'SMBus stub driver'
	attach 4 'adapter = SMBus stub driver'
	expect_match message "$OUTPUT" "the driver refused bus $stub"
	[[ ! -e $I2C_DEVICES/$stub-000b ]] || fail "a device without a driver was left"
}

run_tests
