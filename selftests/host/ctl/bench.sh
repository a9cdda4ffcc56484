#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# bench.sh PROGRAM: peak memory and CPU time of "simulate" as the trace grows,
# and of "plot".
set -euo pipefail

program=$1
image=$(dirname "$0")/../../../packs/li-ion.bin
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# A sample a second, in cycles of 10,000 s, so that the events grow with the trace too.
make_trace() {
	awk -v rows="$1" 'BEGIN {
		print "Time (s),Voltage (V),Current (A),Temperature (C)"
		for (t = 0; t < rows; t++) {
			phase = t % 10000
			if (phase < 7500)
				printf "%d,%.4f,2.000,25.0\n", t, 9.3 + phase / 2500
			else
				printf "%d,%.4f,-5.800,31.5\n", t, 12 - (phase - 7500) / 800
		}
	}'
}

echo "bq2040ctl simulate --json --series, reading from a pipe"
printf '%12s %10s %14s %10s\n' samples events 'peak KiB' 'CPU s'
for rows in 10000 1000000 10000000; do
	make_trace "$rows" | /usr/bin/time -f '%M %U %S' -o "$scratch/time" "$program" simulate \
		--eeprom "$image" --json --series /dev/null - >"$scratch/report"
	awk -v rows="$rows" -v events="$(grep -c '"event":' "$scratch/report")" \
		'{ printf "%12d %10d %14d %10.2f\n", rows, events, $1, $2 + $3 }' "$scratch/time"
done

echo "bq2040ctl plot of a series of 1,000,000 rows, with gnuplot"
printf '%12s %25s %10s\n' picture 'peak KiB' 'CPU s'
make_trace 1000000 | "$program" simulate --eeprom "$image" --series "$scratch/series.csv" \
	--interval 1s - >/dev/null
for ending in svg png txt; do
	/usr/bin/time -f '%M %U %S' -o "$scratch/time" "$program" plot "$scratch/series.csv" \
		-o "$scratch/plot.$ending"
	awk -v ending="$ending" '{ printf "%12s %25d %10.2f\n", ending, $1, $2 + $3 }' "$scratch/time"
done
