# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the demos share. They run inside a guest, and set SUPPLY to the pack's
# directory in /sys/class/power_supply and PACK to the emulator's.

set -eu

die() {
	echo "demo: $*" >&2
	exit 1
}

heading() {
	printf '\n== %s\n' "$*"
}

# get VARIABLE PROPERTY: "-" where the driver has no value.
get() {
	read -r "${1?}" 2>/dev/null <"$SUPPLY/$2" || printf -v "$1" %s -
}

# get_milli VARIABLE PROPERTY: the same, from micro to milli.
get_milli() {
	get "$@"
	[[ ${!1} == - ]] || printf -v "$1" %d $((${!1} / 1000))
}

put() {
	echo "$2" >"$PACK/$1"
}

# run_until TEST MINUTES: with a show_row that often. Gives up after 24 rows.
run_until() {
	local minute

	for ((minute = 1; minute <= 24 * $2; minute++)); do
		put time/step_ms 60000
		if "$1"; then
			show_row
			return
		fi
		((minute % $2)) || show_row
	done
	die "this pack never reached '${1//_/ }'${ADVICE:+; $ADVICE}"
}

wait_for_pack() {
	local tries present

	for ((tries = 0; tries < 100; tries++)); do
		get present present
		[[ $present != 1 ]] || return 0
		sleep 0.2
	done
	die "the driver sees no pack"
}

upower_info() {
	local name=${SUPPLY##*/}

	upower -i "/org/freedesktop/UPower/devices/battery_${name//[^[:alnum:]]/_}"
}

# print_row VALUE: a row of the table, with the demo's own last column.
print_row() {
	local status capacity now full voltage minutes clock seen

	get status status
	get capacity capacity
	get_milli now charge_now
	get_milli full charge_full
	get_milli voltage voltage_now
	minutes=$(($(<"$PACK/time/now_ms") / 60000))
	printf -v clock %d:%02d $((minutes / 60)) $((minutes % 60))
	seen=$(upower_info | awk '$1 ~ /^(state|percentage):/ { printf "%s ", $2 }')
	# shellcheck disable=SC2059
	printf "$ROW" "$clock" "$status" "$capacity" "$now" "$full" "$voltage" "$1" "${seen% }"
}

# For "make shell": hand the guest to the user, after some commands to try.
shell_if_asked() {
	[[ -n ${DEMO_SHELL:-} ]] || return 0
	heading "This is a guest with no network or disk. Leave it with 'exit'. Try:"
	printf '  %s\n' 'upower -d' "cat $SUPPLY/uevent" 'bq2040ctl info' "$@"
	PS1='guest:\w\$ ' exec bash --norc -i
}
