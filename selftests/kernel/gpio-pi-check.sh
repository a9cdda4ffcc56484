#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# legs: gpio
# The owner's command, on the overlay of a Pi that is wired to itself.

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/lib/harness.sh"

test_it_reports_on_the_wire_and_keeps_tests_from_suspending() {
	local report

	[[ -e /files/pi-check ]] || skip 'the guest was not given pi-check'
	[[ -w /sys/power/state ]] || fail 'there is nothing to hide'
	modprobe i2c-slave-bq2040
	mkdir "$SCRATCH/bq2040"
	ln -s "$TEST_DIR/emulator-smbus" "$SCRATCH/bq2040"
	printf '#!/bin/sh\n[ -e /sys/power/state ] || echo ok 1 hidden\n' >"$SCRATCH/bq2040/power"
	chmod +x "$SCRATCH/bq2040/power"

	report=$(bash /files/pi-check --tests "$SCRATCH" emulator-smbus power) || fail "$report"
	note "$report"
	expect_match report "$report" '100 good.*emulator-smbus: [1-9][0-9]* passed, 0 failed.*aborts=0'
	[[ -w /sys/power/state ]] || fail '/sys/power stayed hidden'
}

run_tests
