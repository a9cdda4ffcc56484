#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# In a guest: take the demo's pack through the demo's cycle, and leave its image
# and a trace of its terminals in $BQ2040_RESULTS.
set -eu

PACK=/sys/bus/i2c/devices/0-100b
STEP_MS=20000
LIMIT_MS=$((24 * 3600000))

# get VARIABLE ATTRIBUTE
get() {
	read -r "${1?}" <"$PACK/$2"
}

put() {
	echo "$2" >"$PACK/$1"
}

# run_until CONDITION: in shell arithmetic, on the variables that are read here
# shellcheck disable=SC2034,SC2154
run_until() {
	while ((now_ms < LIMIT_MS)); do
		get now_ms time/now_ms
		get mv registers/voltage
		get ma registers/current
		get dk registers/temperature
		get status registers/battery_status
		get flags registers/flags
		get count registers/remaining_capacity
		get full registers/full_charge_capacity
		echo "$now_ms,$mv,$ma,$dk"
		((!($1))) || return 0
		put time/step_ms "$STEP_MS"
	done
	echo "the pack never reached '$1'" >&2
	return 1
}

bq2040ctl emulator create --frozen >/dev/null
cat "$PACK/eeprom" >"$BQ2040_RESULTS/demo.bin"
exec >"$BQ2040_RESULTS/demo.csv"
echo 'time (ms),voltage (mV),current (mA),temperature (0.1K)'

now_ms=0 full=0
get full registers/full_charge_capacity
actual=$((full - full / 16))
put cells/capacity_mah "$actual"
put cells/charge_permille 0

put cells/charger smart
run_until 'status & 0x0020'
put cells/charger plain
run_until 'count == full'
put cells/charger off
put cells/load_ma $((actual / 2))
run_until 'flags & 0x0002'
put cells/load_ma 0
put cells/charger smart
run_until "now_ms >= $((now_ms + 1800000))"
