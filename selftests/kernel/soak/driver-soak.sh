#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# A long run on a bad bus, judged against the emulator's truth. BQ2040_SOAK_SEED
# picks the run.

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/../lib/harness.sh"
# shellcheck source=selftests/kernel/lib/pack.sh
. "$(dirname "$0")/../lib/pack.sh"
# shellcheck source=selftests/kernel/lib/driver.sh
. "$(dirname "$0")/../lib/driver.sh"

test_bq2040_battery_never_misleads() {
	local fast='status_interval_ms=20 poll_interval_ms=100' name

	trap 'teardown; rmmod bq2040_battery' EXIT
	[[ ! -d /sys/module/bq2040_battery ]] || rmmod bq2040_battery
	# shellcheck disable=SC2086
	modprobe bq2040_battery $fast
	soak bq2040 100 bq2040_battery "$fast"

	for name in false_{critical,removal,status} failed_reads missed_{removals,insertions}; do
		expect_eq "$name" "${COUNT[$name]}" 0
	done
	expect_range 'true critical levels' "${COUNT[true_critical]}" 1 "${COUNT[values]}"
}

run_tests
