#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
# A line in released/ is a promise: add to those lists, and never take one away.

load ../ctl/common

STORED=$BATS_TEST_DIRNAME/format-1

still_there() {
	"$BATS_TEST_DIRNAME/names.sh" "$1" "$ROOT" "$BQ2040CTL" >now
	[ -s "$BATS_TEST_DIRNAME/released/$1" ]
	same "$(grep -vxFf now "$BATS_TEST_DIRNAME/released/$1")" ''
}

@test "interface: make targets, their variables, and the scripts that the manual names" {
	still_there make
}

@test "interface: the modules, and where they are built" {
	still_there modules
}

@test "interface: device-tree compatibles and properties" {
	still_there bindings
}

@test "interface: overlays and their parameters" {
	still_there overlays
}

@test "interface: commands and options" {
	still_there commands
}

@test "interface: JSON keys and their types" {
	still_there json
}

@test "interface: the codes of events and verdicts" {
	local code

	while read -r code; do
		LC_ALL=C grep -qaP "$code\\x00" "$BQ2040CTL" || { echo "gone: $code" && false; }
	done <"$BATS_TEST_DIRNAME/released/codes"
}

@test "interface: exit codes" {
	ctl 0 eeprom check "$PACK"
	ctl 1 eeprom diff "$PACK" "$ROOT/packs/nimh.bin"
	ctl 2 eeprom check --no-such-option "$PACK"
	ctl 3 eeprom check missing.bin
	ctl 4 info --pack no-such-pack
	ctl 5 calibrate meter --eeprom "$PACK" --voltage 4080:12000 -o new.bin
	ctl 6 eeprom export "$PACK" -o no-such-folder/pack.ini
}

@test "interface: a pack description of format 1 builds its image" {
	ctl 0 eeprom build "$STORED/pack.ini" -o pack.bin
	xxd -r -p "$STORED/pack.hex" | cmp - pack.bin
}

@test "interface: a stored log of watch plays, and a series keeps its columns" {
	ctl 0 simulate --eeprom "$ROOT/packs/nimh.bin" --json "$STORED/watch.csv"
	json '.traces[0].samples' 3

	ctl 0 simulate --eeprom "$PACK" --interval 5min --series again.csv "$STORED/series.csv"
	[[ $(head -n 1 again.csv) == "$(head -n 1 "$STORED/series.csv")"* ]]
}
