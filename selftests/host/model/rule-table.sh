#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The tables in rules.md and the tests in this directory must name each other.
set -euo pipefail
cd "$(dirname "$0")"

documented=$(grep -o '\btest_[a-z0-9_]*' rules.md | sort -u)
written=$(sed -n 's/^\t*TEST(\(test_[a-z0-9_]*\)),$/\1/p' test-*.c | sort)
status=0

expect_none() {
	local number=$1 rule=$2 names=$3

	if [ -z "$names" ]; then
		echo "ok $number - $rule"
	else
		echo "not ok $number - $rule"
		echo "# ${names//$'\n'/ }"
		status=1
	fi
}

echo 1..2
expect_none 1 "each test that rules.md names exists" \
	"$(comm -23 <(echo "$documented") <(echo "$written"))"
expect_none 2 "each test has a row in rules.md" \
	"$(comm -13 <(echo "$documented") <(echo "$written"))"
exit $status
