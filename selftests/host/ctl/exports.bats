#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
# What loads, chargers and testers write, judged by the mAh in and out. 1 A for an hour is 1000.

load common

HEAD='Time (s),Voltage (V),Current (A)'

# rows LINE...
rows() {
	printf '%b\n' "$@" >t.csv
}

# stages 'SECONDS FROM_V TO_V AMPS'...: a row every 2 s. NOISE is the voltage's, as a share.
stages() {
	printf '%s\n' "$@" | awk -v head="$HEAD" -v noise="${NOISE:-0}" '
		function wobble() { seed = (seed * 75 + 74) % 65537; return seed / 32768 - 1 }
		BEGIN { print head }
		{
			for (s = 0; s <= $1; s += 2)
				printf "%d,%.3f,%.3f\n", t + s,
					($2 + ($3 - $2) * s / $1) * (1 + noise * wobble()),
					$4 * (1 + 5 * noise * wobble())
			t += $1
		}' >t.csv
}

# moves IN OUT [OPTION]...: in mAh, to within SLACK
moves() {
	ctl 0 simulate --eeprom "${IMAGE:-$PACK}" --json "${@:3}" "${FILE:-t.csv}"
	json ".traces[0] | [.charged_mah, .discharged_mah] |
		if [.[0] - $1, .[1] - $2 | fabs] | max <= ${SLACK:-1} then [$1, $2] else . end" "[$1,$2]"
}

# advises 'OPTION[=VALUE]...' IN OUT: the refusal names each option, and they give that result.
advises() {
	local option

	ctl 3 simulate --eeprom "$PACK" t.csv
	for option in $1; do
		said "${option%=*}"
	done
	# shellcheck disable=SC2086
	moves "$2" "$3" $1
}

unsaid() {
	[[ $(<err) != *"$1"* ]] || { cat err; false; }
}

sure() {
	unsaid "'Status'"
}

# doubts TEXT 'SECONDS STATE'...: there is one warning, and none with the column that it asks for.
doubts() {
	said "$1"
	same "$(grep -c "add a column 'Status' with Charging or Discharging" err)" 1
	printf '%s\n' "${@:2}" | awk -F'[ ,]' 'NR == FNR { end[NR] = t += $1; state[NR] = $2; next }
		FNR == 1 { print $0 ",Status"; at = 1; next }
		{ at += done; print $0 "," state[at]; done = $1 == end[at] }' - t.csv >told.csv
	ctl 0 simulate --eeprom "$PACK" told.csv
	sure
}

@test "exports: the reference cases read right with no option" {
	local row number in out seconds celsius FILE
	local IMAGE=$BQ2040_SHARED/packs/aibo-era201b1-original.bin

	need_shared cases/traces
	for row in '01 0 1000 3601' '02 0 1000 3600 true' '03 0 1000 3601' '04 500 500 4201' \
		'05 0 1000 1800' '06 0 1000 1800' '07 0 1000 3660 true' '08 0 1000 3600 true' \
		'09 1000 0 3600 true' '10 0 1000 4200' '11 0 400 360 true' '12 0 1000 3600' \
		'13 0 1000 3600' '14 0 1000 3600' '15 0 1000 3600' '16 0 750 1350'; do
		read -r number in out seconds celsius <<<"$row"
		FILE=$(echo "$BQ2040_SHARED/cases/traces/$number"-*)
		moves "$in" "$out" --cells "$((10#$number == 2 ? 1 : 2))"
		sure
		json '.traces[0] | [.duration_s, .temperature != null]' "[$seconds,${celsius:-false}]"
	done
	json '[.events[].event | select(startswith("edv"))]' '[]'
}

@test "exports: the NASA cycles give the same mAh without their sign, and with the opposite one" {
	local edit want SLACK=3

	need_shared traces/05125.csv
	cat "$BQ2040_SHARED"/traces/0512[345].csv >nasa.csv
	want=$(awk -F, '$6 + 0 > t { sum[$2 + a < 0] += ($2 + a) * ($6 - t) / 7.2 }
		{ t = $6 + 0; a = $2 + 0 } END { printf "%d %d", sum[0], -sum[1] }' nasa.csv)
	for edit in 's/x/x/' 's/^([0-9.]+),-/\1,/' 's/^([0-9.]+),/\1,-/; s/,--/,/'; do
		sed -E "$edit" nasa.csv >t.csv
		# shellcheck disable=SC2086
		moves $want --cells 3
		sure
	done
}

@test "sign: the voltage tells it by its step, or by its drift, and the report says so" {
	stages '60 10 10 0' '3600 9.8 9.8 1'
	moves 0 1000
	json '.traces[0].current | [.sign_from, .sign_changed]' '["voltage",true]'
	stages '3600 10 9.9 1'
	moves 0 1000
	ctl 0 simulate --eeprom "$PACK" t.csv
	grep -Eq '^ +sign +changed: going by how the voltage moves$' out
	grep -Eq '^ +discharged +1000.0 mAh$' out
	stages '3600 9.9 10 1'
	moves 1000 0
	json '.traces[0].current | [.sign_from, .sign_changed]' '["voltage",false]'
}

@test "sign: one file holds both directions, with or without a rest, and on a pipe" {
	stages '1800 11.5 10 1' '600 10.3 10.5 0' '3600 10.8 12.4 1' '1800 11.9 10 2' '900 11 11.8 2'
	moves 1500 1500
	FILE=- moves 1500 1500 < <(cat t.csv)
	sure
}

@test "sign: a turn that is too weak to be taken is named, and the advice settles it" {
	# No rest, and the same current
	stages '3600 10 9.8 1' '1800 9.86 9.92 1'
	FILE=- moves 0 1500 < <(cat t.csv)
	doubts 'from 1:00:02 to 1:30:00 it plays as a discharge' '3600 Discharging' '1800 Charging'
	FILE=told.csv moves 500 1000

	# A flat curve after a rest
	stages '3600 9.9 10.2 1' '600 10 10 0' '3600 9.99 9.97 0.5'
	moves 1500 0
	doubts 'from 1:10:00 to 2:10:00 it plays as a charge' '3600 Charging' '4200 Discharging'
	FILE=told.csv moves 1000 500
}

@test "sign: a taper that plays as a discharge is in doubt" {
	rows "$HEAD" 0,12.6,1 600,12.6,0.8 1200,12.6,0.7 1800,12.6,0.6 1800,12.3,2 1860,12.3,2 3600,11,2
	moves 0 1383
	doubts 'from 0:00:00 to 0:30:00' '1800 Charging' '1800 Discharging'
	FILE=told.csv moves 383 1000
}

@test "sign: doubts add up to one warning, which names the largest" {
	local cycles=() i

	for ((i = 0; i < 20; i++)); do
		cycles+=('3600 10 9.8 1' "$((i == 1 ? 1080 : 720)) 9.86 9.9 1")
	done
	stages "${cycles[@]}"
	moves 0 24100
	said 'from 2:12:02 to 2:30:00'
	same "$(grep -c 'in doubt' err)" 1
}

@test "sign: a recovery, noise, a taper and what a counter tells raise no doubt" {
	stages '1800 11.5 11 2' '360 11.3 11.4 1'
	moves 0 1100
	sure
	NOISE=0.002 stages '60 10.4 10.4 0' '3600 10 10.01 1'
	moves 0 1000
	sure
	rows "$HEAD" 0,12,0 0,12.6,1 1200,12.599,0.8 2400,12.598,0.7 3600,12.597,0.6
	moves 767 0
	sure
	rows "$HEAD,Discharge_capacity" 0,11,1,0 1800,11.01,1,0.5 3600,11.02,1,1
	moves 0 1000
	sure
}

@test "sign: noise, pulses and a pack that cuts out do not turn it" {
	local pulses=() SLACK=5 i

	NOISE=0.015 stages '3600 12 10 1' '600 10.5 10.6 0' '3600 11 12.4 1'
	moves 1000 1000

	SLACK=0.1
	for ((i = 0; i < 20; i++)); do
		pulses+=('90 11.2 11.1 3' '90 11.6 11.7 1')
	done
	stages "${pulses[@]}"
	moves 0 2000
	sure

	stages '3594 12 9.6 1' '6 9.6 9 1' '60 4 4 0'
	moves 0 1000
}

@test "sign: a meter that reads below zero at rest has no sign for all that" {
	stages '60 10 10 -0.04' '3600 9.9 9.7 0.5' '60 9.8 9.8 -0.04' '1800 9.9 10.2 0.5'
	SLACK=2 moves 250 500
}

@test "sign: a nickel cell's peak, and its recovery under a trickle, are still a charge" {
	stages '3000 11 12.4 2' '600 12.4 12.2 2' '10 11.8 11.8 0' '900 11.8 11.2 0.1'
	moves 2025 0
	sure
}

@test "sign: a current that tapers at a held voltage is a charge" {
	rows "$HEAD" 0,12.6,1 1200,12.599,0.8 2400,12.601,0.6 3600,12.598,0.4
	moves 700 0
}

@test "sign: a state word, a flag or a counter tells it where the voltage does not" {
	local row column out in source

	for row in 'Mode D-CC C-CV' 'battery_status Discharging Charging' 'Charging 0 1' \
		'is_charging false true'; do
		read -r column out in <<<"$row"
		rows "$HEAD,$column" "0,11,1,$out" "3600,11,1,$out" "3600,11,1,$in" "5400,11,1,$in"
		moves 500 1000
		json '.traces[0].current.sign_from' '"state"'
	done
	for row in 'Charge(mAh) 3000 2000' 'Capacity(Ah) 0 -1' 'Discharge_capacity 0 1'; do
		read -r column source out <<<"$row"
		rows "$HEAD,$column" "0,11,1,$source" "3600,11,1,$out"
		moves 0 1000
		json '.traces[0].current.sign_from' '"counter"'
	done
}

@test "sign: a label that does not tell the directions apart decides nothing" {
	local row columns cells

	# A BMS logs its two switches, which are both on.
	rows "$HEAD,Charging,Discharging" 0,11,1,1,1 3600,11.5,1,1,1
	moves 1000 0
	for row in 'Mode Discharge-test' 'Charging 0'; do
		read -r columns cells <<<"$row"
		rows "$HEAD,$columns" {'0,11,1','1800,11.3,1','3600,11.5,1','3600,11.3,-1'},"$cells" \
			"5400,11,-1,$cells"
		moves 1000 500
	done
	rows "$HEAD,Chg/DChg Cap (Ah)" 0,11,1,0 1200,11.2,1,0.333 2400,11.3,1,0.667 3000,11.4,1,0.833 \
		3600,11.5,1,1 3600,11.5,-1,0 5400,11.4,-1,0.5
	moves 1000 500
}

@test "sign: a count of what was taken out falls in a charge" {
	local row column out in

	for row in 'Discharged -1 1' 'Discharged 1 -1' 'Discharged 1 1' 'Used 1 1'; do
		read -r column out in <<<"$row"
		rows "$HEAD,$column (Ah)" "0,12,$out,0" "3600,10,$out,1" 3600,10.3,0,1 \
			{'3600,10.6','4200,10.8','4800,11','5400,11.2'},"$in"
		awk -F, 'NR > 4 { $0 = $0 "," 2 - $1 / 3600 } 1' t.csv >net.csv
		FILE=net.csv moves 500 1000
	done
}

@test "sign: a voltage that is read a row ahead of the current does not turn pulses round" {
	local amps

	for amps in -2 2; do
		awk -v head="$HEAD" -v amps="$amps" 'BEGIN {
			print head
			for (t = 0; t <= 3600; t++)
				print t "," 12 - t / 2400 - 0.3 * (int((t + 1) / 30) % 2) "," \
					amps * (int(t / 30) % 2)
		}' >t.csv
		moves 0 1000
	done
}

@test "sign: a file that counts a discharge as positive is turned round whole" {
	stages '3600 12 10 1' '1800 10.6 11.5 -1'
	moves 500 1000
	said '--signed-current keeps'
	stages '3600 11 11.4 -1'
	moves 0 1000
	said 'a little against the current'
}

@test "sign: a voltage that hardly moves leaves a charge, which is said to be assumed" {
	stages '3600 11 11 1'
	moves 1000 0
	json '.traces[0].current.sign_from' '"assumed"'
	said 'taking it as a charge'
	moves 1000 0 --signed-current
	unsaid 'as a charge'
	rows "$HEAD" 0,11.001,1 1800,11.002,1 3600,11,1
	moves 1000 0
	said '--invert-current changes'
	moves 0 1000 --invert-current
	ctl 2 simulate --eeprom "$PACK" --signed-current --invert-current t.csv
}

@test "scale: the file's counter is held against the sum, across its resets" {
	rows "$HEAD,Cap. [Ah]" 0,12,-1,0 1800,11,-1,0.5 3600,10,-1,1 3600,11,1,0 5400,12,1,0.5
	moves 500 1000
	json '.traces[0].counter' '{"heading":"Cap. [Ah]","counted_mah":1500,"agrees":true}'
	unsaid 'adds up'

	rows "$HEAD,capacity" 0,12,-1,0 1800,11,-1,550 3600,10,-1,1100
	moves 0 1000
	json '.traces[0].counter.agrees' false
	said "the current adds up to 1000.0 mAh, but 'capacity' counts 1100.0 mAh"
}

@test "scale: a column in mAh that may be no counter refuses nothing" {
	rows 'time,voltage,current,FCC (mAh)' 0,12,-1,4000 1800,11,-1,4000 3600,10,-1,3990
	moves 0 1000
	said "'FCC (mAh)' counts 10.0 mAh"
}

@test "scale: neither pulses nor a coarse counter excuse a large difference" {
	rows "$HEAD,mAh" 0,12,-2,0 1200,11.8,0,600 2400,11,-2,1200 3600,11.2,0,1800
	moves 0 1000
	said "adds up to 1000.0 mAh, but 'mAh' counts 1800.0 mAh"
	rows "$HEAD,mAh" 0,12,-1,0 1800,11,-1,0 3600,10,-1,2000
	moves 0 1000
	said 'counts 2000.0 mAh'
}

@test "scale: a percentage, a constant and a counter of one direction raise no alarm" {
	local row column a b c

	for row in 'capacity 90 75 60' 'Capacity(mAh) 2000 2000 2000' 'Discharge(mAh) 0 1000 1000'; do
		read -r column a b c <<<"$row"
		rows "$HEAD,$column" "0,12,-1,$a" "3600,10,-1,$b" "3600,11,1,$b" "5400,12,1,$c"
		moves 500 1000
		unsaid 'adds up'
	done
}

@test "scale: a unit can have a factor, and a range or a channel's number is none" {
	rows 'Time (100 ms),Voltage (0.01V),current_10mA' 0,1200,-100 36000,1000,-100
	moves 0 1000
	json '[.voltage, .traces[0].current.unit]' '[10000,"10mA"]'
	rows Time,Voltage,Current s,10mV,10mA 0,1200,-100 3600,1000,-100
	moves 0 1000
	rows 'Time,Cell 10 mV,Current 10A' 0,12000,-1 3600,10000,-1
	moves 0 1000
	json .voltage 10000
}

@test "scale: copies of sysfs files are in the kernel's units" {
	rows time,voltage_now,current_now,capacity,charge_now,temp \
		0,12000000,1000000,90,3000000,265 3600,11000000,1000000,60,2000000,265
	moves 0 1000
	json '[.voltage, .temperature, .traces[0].counter.agrees]' '[11000,26.5,true]'
}

@test "layout: an iCharger's log, with its title, resistances, other channel and restart" {
	local cells='3700;3700;3700;0;0;0;0;0;41'

	rows '@Model:X8; SN:1\0\r' "\$1;1;0;1;0;150;24000;11000;0;410;215;$cells" \
		"\$1;128;10;320;170;50;60;60;0;0;0;0;0;1" "\$2;1;20;1;0;900;24000;4000;0;410;0;$cells" \
		"\$1;1;1200000;1;0;150;24000;12000;500;410;215;$cells" \
		"\$1;2;0;1;0;-50;24000;11800;0;410;215;$cells" \
		"\$1;2;3600000;1;0;-50;24000;11000;-500;410;225;$cells"
	moves 500 500
	json '[.voltage, .temperature, .duration_s, .traces[0].counter.agrees]' '[11000,22.5,4800,true]'
	sed -i 's/[^;]*/"&"/g; s/;/,/g' t.csv
	moves 500 500
	sed -i 's/"//g; 2s/,150,/,?,/; 3,4d' t.csv
	moves 0 500
	said 't.csv:2: skipped a row that is not a sample'

	rows "\$1;1;;13,8;22,7;22,6;17,8;22,2;21,2;22,9;;59;35;38;49;38;40;35;;;0"
	ctl 3 simulate --eeprom "$PACK" t.csv
}

@test "layout: spaces between the columns" {
	rows 'Log of time and voltage and current' '#  Time (min)  Voltage (V)\tCurrent (mA)' \
		'   0  12.0  -1000' '# 30 s later' '  60  10.0  -1000'
	moves 0 1000
	rows 'timestamp V A' '2024-03-15 10:00:00 12 -1' '2024-03-15 11:00:00 10 -1'
	moves 0 1000
	rows 'Time V A' '0 12 -1 start' '1800 11 -1' '3600 10 -1'
	moves 0 500
	said 't.csv:2: skipped a row'
	rows 'Test Time Voltage Current Power' '0 12 -1 12' '3600 10 -1 10'
	ctl 3 simulate --eeprom "$PACK" t.csv
	said 'no row has a cell for each word'
}

@test "layout: between spaces, units may have a row, and a line of settings is no header" {
	rows 'Time Voltage Current' '[min] [V] [A]' '0 12 -1' '60 10 -1'
	moves 0 1000
	rows 'Interval 1 s Cutoff 9 V Load 1 A' 'Limit 2 h' "$HEAD" 0,12,-1 3600,10,-1
	moves 0 1000
}

@test "layout: rows that are one quoted cell" {
	rows '"Time;Voltage;Current;Note"' '"0;12;-1;""a;b"""' '"3600;10;-1;"'
	moves 0 1000
}

@test "rows: summaries of cycles and steps are no samples, but an unnamed index is no summary" {
	local title

	rows 'Cycle,Chg(Ah),DChg(Ah),Eff,Energy' ',Step,Type,Start(V),End(V)' \
		',,Time(s),Voltage(V),Current(A)' 1,0,1,0,11 ',1,9,12,10' ,,0,12,-1 ,,1800,11,-1 \
		',2,9,11,10' ,,3600,10,-1
	moves 0 1000
	json '.traces[0].samples' 3
	for title in 'Cell 7' Device,DL24 Started,2024-03-15,10:00; do
		rows "$title" ",$HEAD" 0,0,12,-1 1,3600,10,-1
		moves 0 1000
	done
}

@test "rows: without a header, one of another length is another record" {
	rows 0,12,-1,7 1800,0,0,0,5 3600,10,-1,7
	moves 0 1000 --time-column 1 --voltage-column 2 --current-column 3
	said 't.csv:2: skipped a row that is not a sample'
}

@test "rows: a last row that is cut anywhere is left out with a warning" {
	local end

	for end in '3700' '3700,-1\n' '3700,-1,1' '3700,-1,"10'; do
		rows 'Time,Current,Voltage' {0,600,1200,1800,2400,3600},-1,10.50
		printf %b "$end" >>t.csv
		moves 0 1000
		said 't.csv:8: skipped a row that is cut short'
	done
	rows "$HEAD,Step" {0,600,1200,1800,2400,3600},10.50,-1,4 3700,1,-0
	moves 0 1000
}

@test "rows: zero bytes around the text are passed over, but never join digits" {
	rows 'Charger 1\0' "$HEAD" 0,12,-1 3600,10,-1 '\0\0\0'
	moves 0 1000
	rows "$HEAD" 0,12,-1 '3600,1\x000,-1'
	ctl 3 simulate --eeprom "$PACK" t.csv
}

@test "columns: a counter or an unused input is not the temperature" {
	rows "$HEAD,Cycle C,Aux. ?T(?)" 0,12,-1,1,1 3600,10,-1,1,1
	moves 0 1000
	json '[.temperature, .traces[0].temperature]' '[25,null]'

	rows "$HEAD,Temp 1,Temp 2" 0,12,-1,0,0 3600,10,-1,0,0
	moves 0 1000
	json .temperature 25
	said 'as from an unused input'
	moves 0 1000 --temperature-column 'Temp 1'
	json .temperature 0

	rows "$HEAD,Temp 1,Temp 2" 0,12,-1,0,0 3600,10,-1,0,31
	moves 0 1000
	json .temperature 31
	[[ ! -s err ]]
	rows "$HEAD,Temp 1,Temp 2" 0,12,-1,30,31 3600,10,-1,30,31
	moves 0 1000
	said "taking 'Temp 1' as the temperature"
}

@test "columns: the cells' thermometer wins over the charger's" {
	rows "$HEAD,Int. temp,Ext. temp" 0,12,-1,45,22 3600,10,-1,45,22
	moves 0 1000
	json .temperature 22
}

@test "columns: a time that restarts with each step is carried on" {
	rows 'Time,Cumulative Time,Voltage,Current' 0,0,12,0 60,60,12,0 90,150,12,-1 3690,3750,10,-1
	ctl 0 simulate --eeprom "$PACK" --json t.csv
	json .duration_s 3750
	rows "$HEAD,Realtime" '600,12,-1,2024-03-15 10:00:00' '5,11,-1,2024-03-15 11:00:00'
	moves 0 1000
	rows "$HEAD,Step" 0,12,-1,1 1800,11,-1,1 60,11,-1,2 1800,10,-1,2
	moves 0 1000
}

@test "columns: only a clock that runs carries the time on, and in its own unit" {
	rows "Timestamp,$HEAD" 1700000000000,0,12,-1 1700001800000,1800,11,-1 \
		1700001810000,10,11,-1 1700003600000,1800,10,-1
	moves 0 1000

	rows "Date,$HEAD" 2024-03-15,{12:00:00,12:30:00,01:00:00},11,-1
	ctl 3 simulate --eeprom "$PACK" t.csv
	said 'goes back by 41400 s'
	rows "Date,$HEAD" 15/03/2024,23:00:00,11,-1 16/03/2024,{12:30:00,01:00:00},11,-1
	ctl 3 simulate --eeprom "$PACK" t.csv
	rows "$HEAD,Time limit" {3600,1800,0},11,-1,7200
	ctl 3 simulate --eeprom "$PACK" t.csv
	said 'goes back by 1800 s'
}

@test "columns: a heavy load's quick fall to a plateau casts no doubt on the seconds" {
	HEAD=Time,Voltage,Current stages '50 10.8 9.6 4' '310 9.6 9.3 4'
	moves 0 400
}

@test "advice: following a refusal gives the right result" {
	rows 'Time,Voltage (V),Current (A),mAh' 0,12,-1,0 60,10,-1,1000
	advises --time-unit=min 0 1000
	rows 'Time (s),Voltage (V),Current,mAh' 0,12,-10,0 3600,10,-10,100
	advises --current-unit=10mA 0 100
	rows 'Time (s),Voltage (V),Current (cA)' 0,12,-100 3600,10,-100
	advises --current-unit=10mA 0 1000
	rows 'Time,Voltage,Current' 0,12000,-1 3600,10000,-1
	advises --voltage-unit=mV 0 1000
	rows 'Time,Voltage,Current' 0,12,-1 3600000,10,-1
	advises --time-unit=ms 0 1000
	rows 'Time,Voltage,Current' 1:00,12,-1 2:00,10,-1
	advises --time-unit=h:mm 0 1000
	rows 'Timestamp,Voltage,Current' 45000,12,-1 45000.125,10,-1
	advises --time-unit=d 0 3000
	rows 'Time,Voltage,Current' '01/02/2024 23:30:00,12,-1' '02/02/2024 00:30:00,10,-1'
	advises --date-order=dmy 0 1000
	rows 'Time;Voltage (mV);Current (mA)' '0;900;-1,500' '3600;800;-1,500'
	advises --decimal=point 0 1500
	rows "$HEAD,Temp" 0,12,-1,77 3600,10,-1,77
	advises --temperature-unit=F 0 1000
	rows "$HEAD,Temp (C)" 0,12,-1,-127 3600,10,-1,-127
	advises --temperature=20 0 1000
	rows 'Time,Voltage,Current 1,Current 2' 0,12,0,-1 3600,10,0,-1
	advises --current-column=4 0 1000
	rows 'Time Voltage Strom' '0 12 1' '3600 10 1'
	advises --current-column=Strom 0 1000
	rows '0 12 1' '3600 10 1'
	advises '--time-column=1 --voltage-column=2 --current-column=3' 0 1000
}

@test "advice: none is given where no option would help" {
	rows "$HEAD" 0,12,-50
	ctl 3 simulate --eeprom "$PACK" t.csv
	unsaid ' --'
	rows "$HEAD" 60,12,-1 0,12,-1
	ctl 3 simulate --eeprom "$PACK" t.csv
	unsaid ' --'
}
