#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only

# tally NESTED STATUS LINE...
tally() {
	printf '%s\n' "${@:3}" |
		awk -v nested="$1" -v status="$2" -f "$BATS_TEST_DIRNAME/../../../scripts/guests/tally.awk"
}

@test "tally: passes, failures and skips are counted apart" {
	[ "$(tally 0 1 1..4 'ok 1 a' 'ok 2 b' 'not ok 3 c' 'ok 4 d # skip why')" = '2 1 1' ]
	[ "$(tally 1 1 '# 1..3' '# ok 1 a' '# not ok 2 b' '# ok 3 c # SKIP why' 'not ok 1 t')" = '1 1 1' ]
}

@test "tally: a clean run has no failure, and a program is not counted beside its cases" {
	[ "$(tally 1 0 1..1 '# 1..2' '# ok 1 a' '# # not ok 9 quoted' '# ok 2 b' 'ok 1 t')" = '2 0 0' ]
}

@test "tally: an empty log is a failure" {
	[ "$(tally 0 0 '')" = '0 1 0' ]
	[ "$(tally 1 0 '')" = '0 1 0' ]
}

@test "tally: a program that reports no case is a failure" {
	[ "$(tally 1 0 '# 1..1' '# ok 1 a' 'ok 1 t' 'ok 2 silent')" = '1 1 0' ]
}

@test "tally: fewer cases than planned is a failure" {
	[ "$(tally 0 0 1..2 'ok 1 a')" = '1 1 0' ]
	[ "$(tally 1 0 '# 1..2' '# ok 1 a' 'ok 1 t')" = '1 1 0' ]
}

@test "tally: a bad exit status is a failure although every case passed" {
	[ "$(tally 1 1 '# 1..1' '# ok 1 a' 'ok 1 t')" = '1 1 0' ]
	[ "$(tally 1 0 '# 1..1' '# ok 1 a' 'not ok 1 t # exit=1')" = '1 1 0' ]
}

@test "tally: a skipped program is a skip" {
	[ "$(tally 1 0 '# 1..0 # SKIP why' 'ok 1 t # SKIP')" = '0 0 1' ]
	[ "$(tally 0 0 1..1 'not ok 1 # SKIP cmocka')" = '0 0 1' ]
}
