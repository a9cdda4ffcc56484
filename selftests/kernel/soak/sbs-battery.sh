#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The soak with sbs-battery, for comparison. It also shows that the judge can see
# each kind of error. It runs only when TEST names it.

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/../lib/harness.sh"
# shellcheck source=selftests/kernel/lib/pack.sh
. "$(dirname "$0")/../lib/pack.sh"
# shellcheck source=selftests/kernel/lib/driver.sh
. "$(dirname "$0")/../lib/driver.sh"

test_sbs_battery_misleads() {
	local name

	soak sbs-battery 250 sbs-battery ''

	for name in false_{critical,removal,status} other_wrong failed_reads; do
		expect_range "$name" "${COUNT[$name]}" 1 "${COUNT[values]}"
	done
}

run_tests
