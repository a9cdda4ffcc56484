#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
# The syntax of bq2040.conf. No machine has this adapter, so the message shows what was read.

bats_require_minimum_version 1.5.0

NAME='Imaginary bus #0; a=b'

attach() {
	"$BQ2040CTL" attach --dry-run --config "$BATS_TEST_TMPDIR/conf"
}

conf() {
	printf '%b' "$1" >"$BATS_TEST_TMPDIR/conf"
}

@test "attach: a file as people save it reads like a clean one" {
	for text in "\nadapter = $NAME\n" "\xef\xbb\xbf# note\r\n  Adapter=$NAME \r\n" \
		"version = 1\nadapter\t= \"$NAME\"" "\radapter = '$NAME'\r" \
		"version = 1 ; note\nadapter = $NAME # note" ";note\nadapter = $NAME #"; do
		conf "$text"
		run -4 attach
		[[ ${lines[0]} == *"conf:2: no adapter matches '$NAME'" ]]
	done
	printf '\nadapter = %s\n' "$NAME" | iconv -t UTF-16 >"$BATS_TEST_TMPDIR/conf"
	run -4 attach
	[[ ${lines[0]} == *"conf:2: no adapter matches '$NAME'" ]]
}

@test "attach: a bad line is refused with its number and cause" {
	while IFS='|' read -r line cause; do
		conf "adapter = $NAME\n$line\n"
		run -3 attach
		[[ ${#lines[@]} == 1 && $output == *"conf:2: "*"$cause"* ]]
	done <<-END
		SMBus I801 adapter|expected 'adapter = NAME'
		bus = 1|the only settings
		adapter =|name is missing
		scope = bench|the scope is 'system', or 'device'
		version = 2|only version 1
		adapter = $(printf %0300d 0)|long
	END
}

@test "attach: a scope that could belong to either of two adapters is refused" {
	conf "scope = system\nadapter = a\nscope = device\nadapter = b\n"
	run -3 attach
	[[ $output == *'conf:3: a second scope'* ]]
	conf "adapter = a\nScope = System\nadapter = b\nscope = 'DEVICE' # bench\n"
	run -4 attach
}

@test "attach: limits, and a file with nothing to do" {
	conf "$(printf 'adapter = x\\n%.0s' {1..33})"
	run -3 attach
	[[ $output == *'conf:33: '*'more than 32'* ]]
	run -3 "$BQ2040CTL" attach --dry-run --config - < <(yes '#')
	[[ $output == *'more than 1000 lines' ]]
	conf '# adapter = x\n'
	run -1 attach
	[[ $output == *'names no adapter' ]]
}
