#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Measures each driver in turn against the same emulated pack at 100 kHz, and
# prints one table. docs/driver-benchmark.md has the method.

LIB=/opt/bq2040/selftests/bq2040/lib
# shellcheck source=selftests/kernel/lib/harness.sh
. "$LIB/harness.sh"
# shellcheck source=selftests/kernel/lib/pack.sh
. "$LIB/pack.sh"
# shellcheck source=selftests/kernel/lib/driver.sh
. "$LIB/driver.sh"

READS=101
ROWS=()
declare -A CELL READ_US

# cell ROW TEXT: for the driver being measured.
cell() {
	[[ ${CELL[$1, sbs-battery]-} ]] || ROWS+=("$1")
	CELL[$1, $ID]=$2
}

# Two Li-ion cells, 2044 of 2300 mAh at 7.4 V, that broadcast nothing: 1800 mAh in, 500 mA out
bench_pack() {
	pack_create
	pack_poke 0x0a 0xd0 0x20
	pack_poke 0x10 0xfc 0x08 0xe8 0x1c
	pack_poke 0x3f 0xb8
	pack_poke 0x5c 0x64 0xe7 0x90 0xe8 0xfc 0x07
	pack_inputs 7600 0 250
	pack_set registers/remaining_capacity 1808
	pack_inputs 7600 -500
	pack_step 61s
	bus_set frequency_hz 100000
}

measure_uevent() {
	local transfers writes

	# No poll falls among these reads, so every transfer is theirs.
	[[ $ID == sbs-battery ]] || driver_intervals 3600000 3600000
	bus_set transfers 0
	bus_set writes 0
	READ_US[$ID]=$(read-time "$SUPPLY" uevent $READS)
	bus_get transfers transfers
	bus_get writes writes
	[[ $ID == sbs-battery ]] || driver_intervals 1800 9000

	cell 'transfers for one read of uevent' \
		"$((transfers / READS)) ($((writes / READS)) writes)"
	cell 'time for that read' \
		"$(printf '%d.%03d ms' $((READ_US[$ID] / 1000)) $((READ_US[$ID] % 1000)))"
}

# measure_minute ROW [READ_PERIOD_MS]: the mean of six minutes, with the pack's clock running.
measure_minute() {
	local transfers

	pack_set time/scale 1
	nap 10
	[[ -z ${2-} ]] || watch_start "$2"
	bus_set transfers 0
	nap 360
	bus_get transfers transfers
	watch_stop
	pack_set time/scale 0
	cell "$1" $((transfers / 6))
}

measure_traffic() {
	measure_minute 'transfers a minute, upower alone, discharging'
	measure_minute '  with uevent read once a second as well' 1000
	pack_set noise/preset typical
	measure_minute '  upower alone, discharging, with noise'
	[[ $ID == sbs-battery ]] || driver_intervals 1800 120000
	measure_minute '  the same, at the low-traffic setting'
	[[ $ID == sbs-battery ]] || driver_intervals 1800 9000
	pack_inputs 7600 0
	pack_step 61s
	measure_minute '  upower alone, at rest, with noise'
	pack_inputs 8000 500
	measure_minute '  upower alone, charging, with noise'
	pack_inputs 8400 200
	pack_step 200s
	pack_inputs 8400 0
	pack_step 61s
	measure_minute '  upower alone, full, with noise'
	pack_set noise/preset off
	pack_set registers/remaining_capacity 1800
	pack_inputs 7600 -500
}

measure_energy() {
	local name=${SUPPLY##*/}

	[[ $(upower -i "/org/freedesktop/UPower/devices/battery_${name//-/_}") =~ \
		energy-full:\ +([0-9.]+) ]] || fail 'upower shows no energy'
	cell "upower's energy for 2044 mAh at 7.4 V" "$(printf '%.2f Wh' "${BASH_REMATCH[1]}")"
}

# The longest wait in 12 tries, which start at different points between two polls
measure_charger() {
	local try began came longest=0

	watch_start
	for ((try = 0; try < 12; try++)); do
		pack_inputs 7600 -500
		watch_settle STATUS=Discharging
		nap "$((try * 15 / 100)).$(printf %02d $((try * 15 % 100)))"
		now_ms began
		pack_inputs 7700 1000
		within 10 event_since "$began" STATUS=Charging || break
		read -r _ came _ <<<"${WATCHED[-1]}"
		((came - began < longest)) || longest=$((came - began))
	done
	watch_stop
	pack_inputs 7600 -500
	((try)) && longest="uevent within $longest ms" || longest='no event'
	cell 'charger plugged, no reader' "$longest"
}

# Returns just after a poll, if the driver polls: the worst time for the next change.
watch_settle() {
	local now

	now_ms now
	within 3 event_since "$now" "$1" || true
}

# The longest time that voltage_now stays old, changing it as soon as it is new
measure_age() {
	local voltage began now longest=0

	for voltage in 7500 7520 7540 7560 7580 7600; do
		now_ms began
		pack_set inputs/voltage_mv $voltage
		until file_is "$SUPPLY/voltage_now" ${voltage}000; do
			nap 0.02
		done
		now_ms now
		((now - began < longest)) || longest=$((now - began))
	done
	cell 'age of measurements' "at most $longest ms"
}

# measure_fault ROW FILE FAULT...: what FILE reads in the 20 s after the fault is set.
measure_fault() {
	local before after=unchanged round

	before=$(<"$SUPPLY/$2")
	pack_set counters/naks 0 counters/wrong_words 0
	pack_fault "${@:3}"
	for ((round = 0; round < 200; round++)); do
		file_is "$SUPPLY/$2" "$before" || after=$FILE_TEXT
		nap 0.1
	done
	(($(<"$PACK/counters/naks") + $(<"$PACK/counters/wrong_words") == 1)) ||
		fail "the fault of '$1' never struck"
	cell "$1" "$2 $after"
}

measure_overheat() {
	pack_set inputs/temp_dc 650
	nap 10
	cell 'over-temperature alarm' "health $(<"$SUPPLY/health")"
}

measure() {
	ID=$1
	bench_pack
	pack_bind "$ID"
	nap 2
	measure_uevent

	# shellcheck disable=SC2119
	upower_start
	measure_traffic
	measure_energy
	upower_stop

	measure_charger
	measure_age
	measure_fault 'one zero word' capacity wrong_word 0x0d 0 next 1
	measure_fault 'one NAK' present nak_next 1
	measure_overheat
	pack_cleanup
}

set -eu
STATE=$(mktemp -d)
SCRATCH=$STATE
exec {NAP_FD}<> <(:)

measure sbs-battery
measure bq2040

format='%-48s %-28s %s\n'
# shellcheck disable=SC2059
{
	printf "$format" '' sbs-battery bq2040_battery
	for row in "${ROWS[@]}"; do
		printf "$format" "$row" "${CELL[$row, sbs-battery]}" "${CELL[$row, bq2040]}"
	done
}
echo "bq2040_battery reads uevent $((READ_US[sbs-battery] / READ_US[bq2040])) times as fast."
