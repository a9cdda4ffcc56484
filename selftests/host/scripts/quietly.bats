#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
# How each stage of "make demo" keeps its output to itself.

bats_require_minimum_version 1.5.0

# stage COMMANDS: run them as a function, as the scripts do.
stage() {
	bash -c ". '$BATS_TEST_DIRNAME/../../../scripts/lib/common.sh'
		build() { $1; }
		quietly '$BATS_TEST_TMPDIR/log' build
		echo next" demo
}

@test "quietly: a stage that works prints nothing" {
	V='' run -0 stage 'echo CC; echo warning >&2'
	[[ $output == next ]]
}

@test "quietly: V=1 shows its output" {
	V=1 run -0 stage 'echo CC; echo warning >&2'
	[[ $output == $'CC\nwarning\nnext' ]]
}

@test "quietly: a stage ends at its first failure, with its log, and nothing follows" {
	V='' run -1 stage 'echo CC; false; echo LD'
	[[ $output == $'CC\ndemo: failed: build' ]]
	V=1 run -1 stage 'echo CC; false; echo LD'
	[[ $output == CC* && $output != *@(LD|next)* ]]
}
