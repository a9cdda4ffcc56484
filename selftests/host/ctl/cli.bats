#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
# What all commands share. Nothing here may reach a bus or a pack of this machine.

load common

# completes WANT WORD...
completes() {
	# shellcheck source=/dev/null
	. "$ROOT/tools/bq2040ctl.bash-completion"
	COMP_WORDS=("$BQ2040CTL" "${@:2}")
	COMP_CWORD=$(($# - 1))
	_bq2040ctl
	same "${COMPREPLY[*]}" "$1"
}

on_terminal() {
	printf 'time,voltage,current,temp\n0,11,0,25\n' >t.csv
	env "$@" script -qec "'$BQ2040CTL' simulate --eeprom '$PACK' t.csv" /dev/null >out </dev/null
	grep -q FullChargeCapacity out
}

@test "cli: help goes to standard output, however it is asked for" {
	ctl 0 emulator step --help
	grep -q '^Usage: bq2040ctl emulator step \[OPTION\]... TIME$' out
	mv out first
	ctl 0 help emulator step
	cmp out first
	[[ ! -s err ]]
}

@test "cli: the man page matches --help, and every command has an example" {
	"$ROOT/tools/update-man.sh" "$BQ2040CTL" "$ROOT/tools/bq2040ctl.1" >page
	diff -u "$ROOT/tools/bq2040ctl.1" page || { echo 'run "make -C tools man"'; false; }
	same "$(grep -c '^\.EX' page)" "$(grep -c '^\.SS' page)"
	grep -q '^\.SS calibrate meter$' page
}

@test "cli: a bad command line is status 2, with the cause on standard error" {
	local row

	for row in ':a command is required' 'frob:unknown command' 'emulator:a command is required' \
		'info --frob:unknown option' 'simulate t.csv --cells:a value must follow' \
		'simulate t.csv:--eeprom FILE is required' 'get:expected' 'get 1 2:unexpected' \
		'get frob:neither a register' 'set 1 65536:outside 0 to 65535' 'set 1 -1:outside' \
		'calibrate meter:--eeprom FILE is required' 'watch -c 1 -c 2:more than one value' \
		'simulate -n 0 t.csv:outside 1 to 48' 'simulate -n 2x t.csv:not a whole number' \
		'emulator load 1.5:too many decimals' 'emulator load 1,5A:has a comma' \
		'emulator load 2V:wrong unit' 'emulator step 3w:not a time' \
		'emulator charger maybe:not one of on, off'; do
		# shellcheck disable=SC2086
		ctl 2 ${row%%:*}
		said "${row#*:}"
		[[ ! -s out ]]
	done
}

@test "cli: a missing input is status 3, and a full disk 6" {
	ctl 3 simulate --eeprom "$PACK" $'no\e[2Jne.csv'
	said 'no\x1b[2Jne.csv: No such file or directory'

	printf 'time,voltage,current,temp\n0,11,0,25\n' >t.csv
	ctl 6 simulate --eeprom "$PACK" --series /dev/full t.csv
	said 'No space left on device'
	"$BQ2040CTL" --help >/dev/full 2>err || status=$?
	same "$status" 6
}

@test "cli: colour only on a terminal that wants it" {
	on_terminal TERM=xterm NO_COLOR=
	grep -q $'\e\\[33m' out
	on_terminal TERM=xterm NO_COLOR=1
	[[ $(<out) != *$'\e'* ]]
	on_terminal TERM=dumb NO_COLOR=
	[[ $(<out) != *$'\e'* ]]
	TERM=xterm NO_COLOR='' ctl 0 simulate --eeprom "$PACK" t.csv
	[[ $(<out) != *$'\e'* ]]
}

@test "cli: completion of commands, options and values" {
	completes 'scan set simulate' s
	completes 'cycle meter' calibrate ''
	completes '--voltage --voltage2' calibrate meter --volt
	completes 'on off' emulator charger o
	completes 'point comma' simulate --decimal ''
	completes 'semicolon space' simulate --delimiter s
	completes '' simulate -e ''
	completes '' frob ''
}
