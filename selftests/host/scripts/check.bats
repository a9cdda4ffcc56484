#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
# The scripts, in a tree whose tests and builds are stand-ins.

bats_require_minimum_version 1.5.0

setup() {
	local root=$BATS_TEST_DIRNAME/../../..

	cd "$BATS_TEST_TMPDIR" || return
	mkdir -p include driver emulator selftests/{host,modules}
	cp -r "$root/scripts" "$root/Kbuild" .
	cp "$root/selftests/host/areas.mk" selftests/host
	export BQ2040_NO_INSTALL=1
	unset BQ2040_RUN TEST CASE
}

# area NAME RECIPE
area() {
	mkdir "selftests/host/$1"
	printf 'check:\n\t@%s\n' "$2" >"selftests/host/$1/Makefile"
}

@test "check: an area that breaks fails the run, and the others still count" {
	area a 'exit 1'
	area b 'echo 1..2; echo ok 1; echo "not ok 2 # SKIP for a reason"'
	area c 'echo 1..1; echo ok 1'
	run -1 scripts/guests/check host
	[[ ${lines[-1]} == '2 passed, 1 failed, 1 skipped' ]]
	TEST='[bc]' run -0 scripts/guests/check host
	[[ ${lines[-1]} == '2 passed, 0 failed, 1 skipped' ]]
}

@test "check: a leg that has run under the same name is counted, and not run again" {
	area a 'echo ran >>../runs; echo 1..1; echo ok 1'
	for name in first first second; do
		BQ2040_RUN=$name run -0 scripts/guests/check host
		[[ ${lines[-1]} == '1 passed, 0 failed, 0 skipped' ]]
	done
	[[ $(xargs <selftests/host/runs) == 'ran ran' ]]
}

@test "build-modules: kbuild is left out only while its last good build holds" {
	local build=scripts/guests/build-modules

	printf '#!/bin/sh\necho "%s"\n' "$PWD" >scripts/fetch
	printf '#!/bin/sh\necho built; ! test -e broken\n' >scripts/guests/kbuild
	touch -d '1 hour ago' .complete driver/a.c "$build"
	[[ $($build 6.1 2>&1) == built ]]
	[[ $($build 6.1 2>&1) == '' ]]
	[[ $($build 6.1 C=2 2>&1) == built ]]

	echo changed >driver/a.c
	touch broken
	run -1 $build 6.1
	rm broken
	[[ $($build 6.1 2>&1) == built ]]

	rm driver/a.c
	[[ $($build 6.1 2>&1) == built ]]
	touch .complete
	[[ $($build 6.1 2>&1) == built ]]
}
