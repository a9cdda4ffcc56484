#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# legs: gpio
# The overlay for a Pi wired to itself, with its modules loaded by udev alone.

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/lib/harness.sh"

setup() {
	[[ -d /sys/firmware/devicetree/base/gpio-wire ]] ||
		skip 'the device tree lacks data/wire-overlay.dts'
}

test_the_driver_reads_the_emulator_as_a_device_supply() {
	local supply

	modprobe bq-test-wire
	# shellcheck disable=SC2119
	upower_start
	udevadm trigger --action=add --subsystem-match=platform
	wait_for 30 compgen -G '/sys/class/power_supply/bq2040-*/present' >/dev/null
	supply=$(echo /sys/class/power_supply/bq2040-*)
	wait_file 30 "$supply/present" 1
	expect_file "$supply/charge_full_design" 2400000
	expect_file "$supply/model_name" BQ2040
	expect_file "$supply/scope" Device
}

run_tests
