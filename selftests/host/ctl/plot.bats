#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
# Pictures are drawn by the real gnuplot, whose script is also kept as "script".

load common

WATCH=time_s,voltage_mV,current_mA,temperature_C,remaining_mAh,full_mAh,percent,supply_status,flags,timestamp
NOON=2024-03-15T12:00:00Z

# plot STATUS ARGUMENT...
plot() {
	mkdir -p bin
	printf '#!/bin/sh\ntee script | %q "$@"\n' "$(command -v gnuplot)" >bin/gnuplot
	chmod +x bin/gnuplot
	TERM=no-such-terminal PATH=$PWD/bin:$PATH ctl "$1" plot "${@:2}"
}

# events WANT: each event's name and time, in the unit of the axis
events() {
	same "$(awk -F"'" '/^set ytics add/ { name[$3 + 0] = $2 }
		/^END/ { on = 0 }
		on { split($0, at, " "); printf "%s%s@%.3g", n++ ? ", " : "", name[at[2]], at[1] }
		/^.events/ { on = 1 }' script)" "$1"
}

# shows FILE TEXT...
shows() {
	local text

	for text in "${@:2}"; do
		grep -Fq -- "$text" "$1" || { echo "$1 lacks '$text'"; return 1; }
	done
}

# A log as version 1 of the format has it, with the pack out of its bay from 50 to 60 min
watch_log() {
	echo "$WATCH"
	printf "%s,$NOON\n" '0.000,12000,2000,25.0,3000,4000,75,Charging,VQ' \
		'600.000,12600,150,27.5,4000,4000,100,Full,IMIN VQ FULLY_CHARGED' \
		'1200.000,11500,-2000,26.0,3600,4000,90,Discharging,VDQ' \
		'1800.000,8990,-2000,31.0,125,4000,3,Discharging,VDQ EDV1' \
		'2400.000,11000,2000,29.0,200,3900,5,Charging,VQ' \
		'3000.000,,,,,,,Absent,' \
		'3600.000,11100,0,25.0,500,2000,25,Not charging,VQ'
}

WATCHED='termination@10, count is full@10, valid discharge@20, EDV1@30, valid charge@40, capacity learned@40, pack absent@50'

@test "plot: a bq2040's series, with both EDV lines and the learned capacity" {
	printf '%s\n' time_s,voltage_V,current_A 0,11,2 7200,12.4,2 7200,12.4,0.15 9000,12.4,0.15 \
		9000,12,-2 15840,9.01,-2 15850,8.99,-2 15850,11,2 16200,11.2,2 >t.csv
	ctl 0 simulate --eeprom "$PACK" --series series.csv t.csv
	plot 0 series.csv -o run.svg
	[[ ! -s err && ! -s out ]]
	# 3803 mAh and 8/256 of 4000
	shows run.svg '</svg>' 'EDV1 9.00 V' 'EDVF 8.40 V' 'Current (mA)' 'Temperature (C)' \
		'full capacity' '>termination<' '>EDV1<' '>capacity learned<' '>392' 'Time (hours)'

	plot 0 series.csv -o run.PNG
	same "$(head -c 4 run.PNG | tail -c 3)" PNG
	plot 0 - <series.csv
	shows out 'EDV1 9.00 V' 'EDVF 8.40 V' 'termination |' 'capacity learned |'
	same "$(wc -L <out)" 79
}

@test "plot: a series without the EDV columns takes them from the flags, an image or options" {
	printf '%s\n' time_s,voltage_mV,current_mA,temperature_C,remaining_mAh,full_mAh,percent,cycles,requested_mA,discharged_mAh,battery_status,flags \
		0.000,12400,150,25.0,3900,4000,97,0,2000,0,0x0080,0x0020 \
		30.000,12400,150,25.0,3990,4000,99,0,0,0,0x40a0,0x0060 \
		60.000,8980,-2000,25.0,125,4000,3,0,2000,3800,0x00c0,0x000a >old.csv
	plot 0 old.csv
	events 'termination@30, valid discharge@60, EDV1@60'
	shows out 'EDV1 ~8.98 V'
	said 'does not show where EDVF is'
	sed 's/,8980,/,12400,/' old.csv >rested.csv
	plot 0 rested.csv
	said 'does not show where EDV1 and EDVF are'
	plot 0 old.csv --eeprom "$PACK"
	shows out 'EDV1 9.00 V' 'EDVF 8.40 V'
	[[ ! -s err ]]
	plot 0 old.csv --edv1 9.1V --edvf 8500
	shows out 'EDV1 9.10 V' 'EDVF 8.50 V'

	printf 'time,voltage,current\n0,11,0\n' >t.csv
	ctl 0 simulate --eeprom "$PACK" --series old.csv t.csv
}

@test "plot: the series of a bq2010 and a bq2014" {
	local chip

	printf '%s\n' time_s,voltage_V,current_A 0,1.3,-1 5400,1.1,-1 6000,1,-1 6000,1.3,1 \
		6600,1.35,1 >t.csv
	for chip in bq2010 bq2014; do
		ctl 0 simulate --chip $chip --full --series $chip.csv t.csv
		plot 0 $chip.csv
		shows out 'EDV1 ~1.05 V' 'EDVF ~0.95 V' 'EDV1 |' 'capacity learned |'
		[[ ! -s err ]]
	done
}

@test "plot: a log has its events at their times, and none for a change of pack" {
	watch_log >log.csv
	plot 0 log.csv
	events "$WATCHED"
	shows out '3900 mAh' 'Time (minutes)'
	# No line is drawn across the absence.
	same "$(grep -B1 -m1 '^60 11.1$' script)" $'\n60 11.1'
}

@test "plot: a bq2010's log has no voltage or current, and a reset is no learning" {
	{
		echo "$WATCH"
		printf "%s,$NOON\n" '0.000,,,25.0,100,2112,5,Discharging,CI VDQ EDV1' \
			'10.000,,,25.0,10,2112,0,Charging,CHGS' '20.000,,,25.0,,2000,,Unknown,BRP CI'
	} >log.csv
	plot 0 log.csv
	events 'capacity learned@10, reset@20'
	[[ $(<out) != *Voltage* && $(<out) != *Current* && ! -s err ]]
}

@test "plot: a log that was appended to, cut, or saved by a spreadsheet" {
	{ watch_log; printf '4200.0,111\n%s\n0.000,11000,0,25.0,400,1900,21,Full,,%s\n' "$WATCH" $NOON; } >log.csv
	plot 0 log.csv
	events "$WATCHED, log resumed@60"
	said 'log.csv:9: skipped a row that is cut short'

	watch_log | sed 's/^0.000/?/' >log.csv
	plot 0 log.csv
	said 'log.csv:2: skipped a row'

	watch_log >log.csv
	plot 0 log.csv
	mv script plain
	{ echo 'Pack 7;;'; sed 's/,/;/g; s/\./,/g; s/;12000;/;12.000;/; s/$/\r/' log.csv; } |
		iconv -t UTF-16 >saved.csv
	plot 0 saved.csv
	cmp script plain
}

@test "plot: one peak and one event among many rows both show" {
	awk -v head="$WATCH" 'BEGIN {
		print head
		for (t = 0; t < 30000; t++)
			printf "%d,%d,0,25,1,2,50,Full,%s,\n", t, t == 12345 ? 7777 : 11000 + t % 7,
				t == 18000 ? "OVLD" : ""
	}' >log.csv
	plot 0 log.csv
	events overload@5
	grep -q '^3.429[0-9]* 7.777$' script
	(($(grep -c ' 11.00' script) <= 4096))
}

@test "plot: no text from a file or its name reaches gnuplot" {
	local name="'\`touch hit\`\"; system 'touch hit'; #"

	{ echo "$name"; watch_log | sed "s/Charging,VQ/$name,VQ $name/"; } >"$name.csv"
	plot 0 "$name.csv" -o "|$name.svg"
	events "$WATCHED"
	[[ -s "|$name.svg" && ! -e hit && $(<script) != *touch* ]]

	watch_log | sed "s/8990/$name/" >log.csv
	plot 3 log.csv
	said "log.csv:5: ''\`touch hit"
}

@test "plot: what is no log is refused with the cause" {
	printf 'time,voltage,current\n0,11,1\n' >t.csv
	plot 3 t.csv
	said "run it through 'simulate --series'"
	plot 3 - < <(yes)
	echo "$WATCH" >log.csv
	plot 3 log.csv
	said 'no whole row follows the header'
	echo '0.000,,,,,,,Absent,,' >>log.csv
	plot 3 log.csv
	said 'no row has a reading'
	watch_log | sed 's/^1800/100/' >log.csv
	plot 3 log.csv
	said 'log.csv:5: the time goes back by 1100 s'
	plot 2 log.csv -o run.jpg
}

@test "plot: nothing is lost, when it works or when gnuplot is missing or fails" {
	watch_log >log.txt
	plot 5 log.txt -o log.txt
	echo old >run.svg
	PATH=/none ctl 6 plot log.txt -o run.svg
	said 'install gnuplot-nox'
	printf '#!/bin/sh\necho half; exit 1\n' >gnuplot
	chmod +x gnuplot
	PATH=$PWD ctl 6 plot log.txt -o run.svg
	same "$(<run.svg)" old

	plot 0 log.txt -o run.svg
	shows run.svg '</svg>'
	same "$(<run.svg.~1~)" old
}

@test "plot: the picture does not replace a dump that --eeprom names" {
	watch_log >log.csv
	od -An -v -tx1 "$PACK" | tee before >pack.txt
	plot 5 log.csv --eeprom pack.txt -o pack.txt
	said 'pack.txt is the input'
	cmp before pack.txt
}
