#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What a poll of a bq2010 or bq2014 costs, while the pack discharges at 1 A in real time.

set -eu

PLATFORM=/sys/bus/platform
NEVER_MS=3600000
SPAN_S=90
ROW='%-7s %-8s %-8s %7s %8s %10s %11s\n'

declare -A count

# Adds the present totals, times SIGN, to count[].
tally() {
	local name value rest

	while read -r name value; do
		count[$name]=$((${count[$name]:-0} + $1 * value))
	done <"/sys/kernel/debug/bq201x_battery/$chip-0/counters"

	read -r value rest <"/proc/$thread/schedstat"
	count[thread_ns]=$((${count[thread_ns]:-0} + $1 * value))

	value=$(awk '/^now at/ { now = $3 } /idle_sleeptime/ { idle = $(NF - 1) }
		END { printf "%.0f", now - idle }' /proc/timer_list)
	count[busy_ns]=$((${count[busy_ns]:-0} + $1 * value))
}

# measure STATUS_MS POLL_MS
measure() {
	echo "$1" >"$supply/status_interval_ms"
	echo "$2" >"$supply/poll_interval_ms"
	sleep 3
	count=()
	tally -1
	sleep "$SPAN_S"
	tally 1
	((count[busy_ns] -= baseline_ns)) || true
}

# per DIVISOR COUNTER UNIT DECIMALS
per() {
	awk "BEGIN { printf \"%.*f\", $4, ${count[$2]} / $1 / $3 }"
}

# report WHAT DIVISOR
report() {
	# shellcheck disable=SC2059
	printf "$ROW" "$chip" "$timing" "$1" "$(per "$2" frames 1 1)" "$(per "$2" line_us 1e3 0)" \
		"$(per "$2" thread_ns 1e6 2)" "$(per "$2" busy_ns 1e6 2)"
}

modprobe -a bq201x-emulator bq201x_battery
echo "Linux $(uname -r)${BQ2040_VIRTUAL_CLOCK:+, at one instruction a nanosecond}"
# shellcheck disable=SC2059
printf "$ROW" chip timing per frames 'line ms' 'thread ms' 'all CPU ms'

for chip in bq2010 bq2014; do
	pack=$PLATFORM/devices/$chip-emulator.0
	supply=/sys/class/power_supply/$chip-0
	echo "$chip" >"$PLATFORM/drivers/bq201x-emulator/new_device"
	echo kept >"$pack/interrupt"
	echo 100 >"$pack/registers/nach"
	echo -1000 >"$pack/inputs/current_ma"
	echo "$chip:$chip-emulator.0:0:100000:6" >"$PLATFORM/drivers/bq201x-battery/new_device"
	thread=$(grep -ls "^dq/$chip" /proc/[0-9]*/comm || true)
	thread=${thread//[^0-9]/}
	read -r status_ms <"$supply/status_interval_ms"
	read -r poll_ms <"$supply/poll_interval_ms"

	# What the machine and this script use with no polls at all
	baseline_ns=0
	measure "$NEVER_MS" "$NEVER_MS"
	baseline_ns=${count[busy_ns]}

	for timing in fast typical slow; do
		[[ $chip == bq2014 || $timing == typical ]] || continue
		echo "$timing" >"$pack/timing"
		measure "$status_ms" "$NEVER_MS"
		report flags "${count[polls]}"
		measure "$NEVER_MS" "$poll_ms"
		report full "${count[polls]}"
		[[ $timing == typical ]] || continue
		measure "$status_ms" "$poll_ms"
		report second "$SPAN_S"
	done

	echo "$chip.0" >"$PLATFORM/drivers/bq201x-battery/delete_device"
	echo "$chip-emulator.0" >"$PLATFORM/drivers/bq201x-emulator/delete_device"
done
