#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only

bats_require_minimum_version 1.5.0

# A machine that has every package but $LACKS, and an apt-get that only takes notes.
setup() {
	local bin=$BATS_TEST_TMPDIR/bin

	NEED=$BATS_TEST_DIRNAME/../../../scripts/need
	export CALLS=$BATS_TEST_TMPDIR/calls
	export BQ2040_CACHE=$BATS_TEST_TMPDIR/cache LACKS=sparse PATH=$bin:$PATH
	unset BQ2040_NO_INSTALL
	export LISTS=${NEED%/*}/packages
	mkdir "$bin"
	cat >"$bin/dpkg-query" <<-'END'
		#!/bin/bash
		[[ -z $NO_APT ]] || exit 127
		sed 's/#.*//' "$LISTS"/* | xargs printf 'installed %s, \n' | grep -v " $LACKS,"
		echo "$ALSO"
	END
	cat >"$bin/apt-get" <<-'END'
		#!/bin/bash
		echo "$*" >>"$CALLS"
	END
	printf '%s\n' '#!/bin/bash' 'exec "$@"' >"$bin/sudo"
	chmod +x "$bin"/*
}

@test "need: with apt it names what is missing and installs only that" {
	run -0 "$NEED" lint
	[[ $output == Installing*'apt-get: sparse' ]]
	grep -qE '^install -y( -[^ ]+| DPkg[^ ]+)* sparse$' "$CALLS"
}

@test "need: with nothing missing it says and does nothing" {
	LACKS=nothing run -0 "$NEED" lint
	[ -z "$output" ]
	[ ! -e "$CALLS" ]
}

@test "need: a package that another provides is there, and one that was removed is not" {
	ALSO='installed other, more (= 1), sparse (= 2)' run -0 "$NEED" lint
	[ ! -e "$CALLS" ]
	ALSO='config-files sparse, ' run -0 "$NEED" lint
	[[ $output == *'apt-get: sparse' ]]
}

@test "need: without apt it finds the compiler and the libraries that are there" {
	NO_APT=1 run -0 "$NEED" build overlays
	[ -z "$output" ]
	[ ! -e "$CALLS" ]
}

@test "need: without apt it names a missing library, and no other" {
	echo '#error not here' >"$BATS_TEST_TMPDIR/csv.h"
	NO_APT=1 CPPFLAGS=-I$BATS_TEST_TMPDIR run -1 "$NEED" build
	[[ ${#lines[@]} == 2 && ${lines[1]} == *'<csv.h>'*libcsv-dev* ]]
}

@test "need: without apt or a compiler it blames no library" {
	NO_APT=1 CC=no-such-cc run -1 "$NEED" build
	[[ ${#lines[@]} == 2 && ${lines[1]} == *'C compiler'* ]]
}

@test "need: no list names a kernel" {
	run -1 grep -rE '^[^#]*(linux-(image|headers)|(^| )dkms)' "$BATS_TEST_DIRNAME/../../../scripts/packages"
}
