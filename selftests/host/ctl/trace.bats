#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
# The trace reader, seen through the first and last rows of simulate's series.

load common

HEAD='Time (s),Voltage (V),Current (A),Temperature (C)\n'
ROWS='0,11.1,1.5,25\n90,10.25,-0.75,30\n'
ENDS='0.000,11100,1500,25.0 90.000,10250,-750,30.0'
ENDS_AT_25='0.000,11100,1500,25.0 90.000,10250,-750,25.0'

# file_reads WANT [OPTION]...
file_reads() {
	local time mv ma c rows=()

	rm -f series.csv
	ctl 0 simulate --eeprom "$PACK" --series series.csv --interval 1d "${@:2}" t.csv
	while IFS=, read -r time mv ma c _; do
		rows+=("$time,$mv,$ma,$c")
	done <series.csv
	same "${rows[1]} ${rows[-1]}" "$1"
}

# reads TEXT WANT [OPTION]...
reads() {
	printf %b "$1" >t.csv
	file_reads "${@:2}"
}

# lasts FIRST SECOND SECONDS [OPTION]...: the time between two rows
lasts() {
	reads "Time;Voltage;Current\n$1;11;0\n$2;11;0\n" "0.000,11000,0,25.0 $3,11000,0,25.0" "${@:4}"
}

# refuses TEXT MESSAGE [OPTION]...
refuses() {
	printf %b "$1" >t.csv
	ctl 3 simulate --eeprom "$PACK" --json "${@:3}" t.csv
	said "$2"
	[[ ! -s out ]]
}

@test "trace: a plain file reads without a word" {
	reads "$HEAD$ROWS" "$ENDS"
	[[ ! -s err ]]
}

@test "trace: byte-order marks, UTF-16 and line ends" {
	local encoding mark

	for encoding in UTF-8 UTF-16LE UTF-16BE; do
		for mark in '' '\xef\xbb\xbf'; do
			printf %b "$mark${HEAD/(C)/(°C)}$ROWS" | sed 's/$/\r/' |
				iconv -f UTF-8 -t "$encoding" >t.csv
			file_reads "$ENDS"
		done
	done
	reads "${HEAD//\\n/\\r}${ROWS//\\n/\\r}" "$ENDS"
	reads "$HEAD${ROWS%\\n}" "$ENDS"
	reads "$HEAD$ROWS\x1a" "$ENDS"
}

@test "trace: degree and micro signs of legacy code pages" {
	local sign

	for sign in '\xb0F' '\xf8F' '\xa1F' '\xa8H' '\xef\xbf\xbdF' '℉'; do
		reads "Time,Voltage,Current,Temp ($sign)\n0,11.1,1.5,77\n90,10.25,-0.75,86\n" "$ENDS"
	done
	reads 'Time,Voltage,Current (\xb5A),Temp(\xa1\xe6)\n0,11.1,1500000,25\n90,10.25,-750000,30\n' "$ENDS"
	refuses "Time,Voltage,Current (?A),Temp\n$ROWS" 'no known unit of current'
}

@test "trace: semicolons, tabs, sep= and decimal commas" {
	reads 'Time;Voltage;Current;Temp\n0;11,1;1,5;25\n90;10,25;-0,75;30\n' "$ENDS"
	reads 'Time;Voltage;Current;Temp\n0;11,1;1.5;25\n90;10,25;-0.75;30\n' "$ENDS"
	reads 'sep=;\nTime;Voltage, V;Current, A;Temp\n0;11.1;1.5;25\n90;10.25;-.75;30\n' "$ENDS"
	reads 'Time\tNote\tVoltage\tCurrent\tTemp\n0\t\t11,100\t1,500\t25\n90\ta,b\t10,250\t-0,750\t30\n' "$ENDS"
	reads "$HEAD"'"0","11,1","1,5","25"\n"90", "10,25" ,"-0,75","30"\n' "$ENDS"
}

@test "trace: thousands, exponents and signs" {
	local head='Time;Voltage (mV);Current (mA);Temp\n'

	reads "${head}0;11.100;1.500;25\n90;10.250;-750;30,0\n" "$ENDS"
	reads "${head}0;11100,0;1.5e3;25\n90;10250;-750;30\n" "$ENDS"
	reads "${head}0;11,100.0;1,500;25\n90;10 250;−750;30\n" "$ENDS"
	reads "${head}0;1.11E+04;+1'500;25\n9e1;10\xc2\xa0250;-7.5e2;30\n" "$ENDS"
}

@test "trace: a mark that could be either is refused until --decimal" {
	local text='Time;Voltage (mV);Current (mA)\n0;900;1,500\n'

	refuses "$text" "t.csv:2: '1,500' in 'Current (mA)' could have decimals or thousands"
	reads "$text" '0.000,900,1500,25.0 0.000,900,1500,25.0' --decimal point
	reads "$text" '0.000,900,2,25.0 0.000,900,2,25.0' --decimal comma
	refuses 'Time;Voltage;Current\n0;11,1;1\n1;10.5;1\n' "t.csv:3: '10.5' in 'Voltage' is not a number with a decimal comma"
	refuses "${HEAD}0,11,1,1,5,25\n" 't.csv:2: 6 cells, but the header has 4; decimal commas need quotes'
}

@test "trace: units in brackets, suffixes, a row of their own, or the cells" {
	local head body='0,11100,1500,298.15\n1.5,10250,-750,303.15\n'

	for head in 'time_min,voltage_mV,current_mA,temp_K' 'time/min,Ewe/mV,<I>/mA,T/K' \
		't [min],U [mV],I [mA],T1 [K]' 'TIME IN MINUTES,VOLTAGE MV,CURRENT MA,TEMP KELVIN' \
		'timeMin,voltageMv,currentMa,tempK' 'Time,Voltage,Current,Temp\n[min],[mV],[mA],[K]' \
		'"Time\n(min)","Voltage\n(mV)","Current\n(mA)","Temp\n(K)"'; do
		reads "$head\n$body" "$ENDS"
		[[ ! -s err ]]
	done
	reads 't,V,I,T\n0 s,11.1 V,1500mA,25 °C\n1.5min,10250 mV,-0.75A,86°F\n' "$ENDS"
	refuses "Time,Voltage (kV),Current,Temp\n$ROWS" 'no known unit of voltage'
	refuses "${HEAD}s,mV,A,C\n$ROWS" "t.csv:2: 'mV' contradicts the heading 'Voltage (V)'"
}

@test "trace: an assumed unit is reported, and refused where it cannot be right" {
	reads "Time,Voltage (V),Current,Temp\n$ROWS" "$ENDS" --json
	json '.traces[0] | [.voltage.unit_assumed, .current.unit_assumed, .current.unit]' '[false,true,"A"]'
	refuses 'Time,Voltage,Current\n0,11100,1\n' "t.csv:2: '11100' in 'Voltage' makes 11100 V"
	refuses 'Time,Voltage,Current\n0,11,1500\n' 'check --current-unit'
	refuses 'Time,Voltage,Current,Temp\n0,11,1,77\n' 'may not be in Celsius'
	refuses 'Timestamp,Voltage,Current\n45000.5,11,1\n' 'neither a date nor a Unix time'
	reads 'Time,Voltage,Current,Temp\n0,11100,1500,77\n90000,10250,-750,86\n' "$ENDS" \
		--time-unit ms --voltage-unit mV --current-unit mA --temperature-unit F
}

@test "trace: the measured columns win over the charger's and the load's" {
	reads 'Current_charge,Voltage_measured,Current_measured,Temperature_measured,Voltage_load,Time\n9,11.1,1.5,25,3,0\n9,10.25,-0.75,30,3,90\n' "$ENDS"
	[[ ! -s err ]]
}

@test "trace: an Arbin layout" {
	reads 'Data_Point,Test_Time(s),Date_Time,Step_Time(s),Cycle_Index,Current(A),Voltage(V),Charge_Capacity(Ah),dV/dt(V/s),Aux_Temperature_1(C)
1,30,2011-01-03 10:38:25,30,1,1.5,11.1,0,0,25\n2,120,2011-01-03 10:39:55,5,1,-0.75,10.25,0.028,0,30\n' "$ENDS"
	[[ ! -s err ]]
}

@test "trace: a Neware layout, where Time is the step's" {
	reads 'DataPoint,Step Type,Time,Total Time,Current（mA）,Voltage(V),Capacity(mAh),Date,T1(℃)
1,CC Chg,00:10:00,25:59:00,1500,11.1,0,2024-01-02 10:00:00,25
2,CC DChg,00:00:05,26:00:30,-750,10.25,28,2024-01-02 10:01:30,30\n' "$ENDS"
	[[ ! -s err ]]
}

@test "trace: a Maccor layout, whose current has no sign" {
	reads "Today's Date 01/02/2024\tDate of Test:\t01/01/2024\nRec#\tCyc#\tTestTime\tStepTime\tAmp-hr\tAmps\tVolts\tState\tDPt Time\tTemp 1
1\t0\t  0d 23:59:00.00\t  0d 00:01:00.00\t0\t1.5\t11.1\tC\t01/01/2024 10:00:00\t25
2\t0\t  1d 00:00:30.00\t  0d 00:00:01.00\t0\t0.75\t10.25\tD\t01/01/2024 10:01:30\t30\n" "$ENDS" --json
	json '.traces[0].current.sign_from_state' true
}

@test "trace: columns known only by their units are taken with a warning" {
	reads 'Zeit [s];Spannung [V];Strom [A];Fühler [°C]\n0;11,1;1,5;25\n90;10,25;-0,75;30\n' "$ENDS"
	said "t.csv:1: taking 'Strom [A]' as the current"
}

@test "trace: rival columns are refused until one is chosen" {
	local text='Time,Voltage 1,Voltage 2 (V),Current,Temp\n0,3,11.1,1.5,25\n90,3,10.25,-0.75,30\n'

	refuses "$text" "t.csv:1: column 2 'Voltage 1' and column 3 'Voltage 2 (V)' could both be the voltage"
	reads "$text" "$ENDS" --voltage-column 'voltage 2'
	reads "$text" "$ENDS" --voltage-column 3
	refuses "$text" "there is no column 'Volts'" --voltage-column Volts
	refuses "$HEAD$ROWS" "there is no column 'T9'" --temperature-column T9
}

@test "trace: a file without a header needs column numbers" {
	refuses "$ROWS" 'no header names time, voltage and current'
	refuses 'Title\nTime,Voltage,Temp\n0,11,25\n' 't.csv:2: no column is named as the current'
	reads "$ROWS" "$ENDS" --time-column 1 --voltage-column 2 --current-column 3 --temperature-column 4
}

@test "trace: titles, empty rows and footers" {
	reads "Log of voltage, current, time\n\"Cell 7\",,,\n18\" leads\n\n$HEAD,,,\n${ROWS/\\n/\\n\\n , ,,\\n}\n" "$ENDS"
	[[ ! -s err ]]
	reads "$HEAD${ROWS}End of test,,,\nTotal,21.35,0.75,55\n" "$ENDS"
	said 't.csv:4: skipped a row that is not a sample (2 in all)'
}

@test "trace: empty cells are interpolated, and hold at the ends" {
	printf %b "${HEAD}0,11,,\n10,,-1,20\n20,NaN,#DIV/0!,\n40,10,-4,\n50,,,\n" >t.csv
	file_reads '0.000,11000,-1000,20.0 50.000,10000,-4000,20.0' --json
	json '.traces[0].empty_cells' 10
	ctl 0 simulate --eeprom "$PACK" --series series.csv --interval 20 t.csv
	# The second before 20 s, at its middle
	same "$(sed -n 3p series.csv | cut -d, -f1-3)" 20.000,10513,-1950
	refuses "${HEAD}0,11,,25\n1,11,,25\n" "the column 'Current (A)' has no values"
}

@test "trace: a gap of more than 1024 rows keeps the last value" {
	{ printf %b "${HEAD}0,11,1,20\n"; seq -f '%g,11,1,' 3000; echo 3001,11,1,40; } >t.csv
	ctl 0 simulate --eeprom "$PACK" --series series.csv --interval 1000 t.csv
	same "$(sed -n 3p series.csv | cut -d, -f1,4)" 1000.000,20.0
}

@test "trace: no temperature is 25 C with a warning, or what the user says" {
	local text='Time,Voltage,Current\n0,11.1,1.5\n90,10.25,-0.75\n'

	reads "$text" "$ENDS_AT_25"
	said 'no temperature; taking 25 C'
	reads "$HEAD$ROWS" "${ENDS_AT_25//25.0/-5.5}" --temperature -5.5
	[[ ! -s err ]]
}

@test "trace: clock times" {
	lasts 0:59:59 1:00:01.5 2.500
	lasts 01:30,5 02:00,0 29.500
	lasts 59:50.0 00:10.0 20.000
	lasts 1700000000000 1700000002500 2.500
	lasts 0:00:01:000 0:00:02:250 1.250
	lasts 23:59:50 00:00:10 20.000
	lasts '11:59:50 AM' '12:00:10 PM' 20.000
	lasts '23:59:59' '1 day, 0:00:01' 2.000
	refuses 'Time,Voltage,Current\n1:30,11,0\n' 'could be hours or minutes'
	lasts 1:30 1:31 60.000 --time-unit h:mm
	lasts 1:30 1:31 1.000 --time-unit m:ss
	refuses 'Time,Voltage,Current\n1:61:00,11,0\n' 'is not a time'
}

@test "trace: dates" {
	lasts '2024-02-28 23:59:00' '2024-03-01 00:00' 86460.000
	lasts 2024-03-31T01:59:59+01:00 2024-03-31T03:00:01+0200 2.000
	lasts '01.02.2024 23:59:59' '02.02.2024 00:00:01' 2.000
	lasts '31-Jan-2024 23:59:59' '1 February 2024 00:00:01' 2.000
	lasts '1/12/2024 11:59:59 PM' '1/13/2024 12:00:01 AM' 2.000
	lasts '01/02/2024 10:00:00' '01/02/2024 10:00:07' 7.000
	refuses 'Time;Voltage;Current\n01/02/2024 23:59:59;11;0\n02/02/2024 00:00:01;11;0\n' \
		"t.csv:3: '02/02/2024 00:00:01' in 'Time' could have the day or the month first"
	lasts '01/02/2024 23:59:59' '02/02/2024 00:00:01' 2.000 --date-order dmy
	refuses 'Time;Voltage;Current\n2023-02-29 10:00:00;11;0\n' 'is not a valid date'
	reads 'Date,Time,Voltage,Current\n2024-01-01,18:00:00,11,0\n2024-01-02,06:00:00,11,0\n' \
		'0.000,11000,0,25.0 43200.000,11000,0,25.0'
}

@test "trace: time may restart only after a header" {
	refuses "$HEAD$ROWS$ROWS" "t.csv:4: 'Time (s)' goes back by 90 s"
	reads "$HEAD$ROWS$HEAD$ROWS" "${ENDS/90.000/180.000}"
	refuses "${HEAD}0,11,0,25\n4e7,11,0,25\n" 'jumps by more than the limit of 400 days'
}

@test "trace: a current of the wrong sign is turned round, or pointed out if an option keeps it" {
	local text="${HEAD}0,12,2,25\n3600,9.5,2,25\n"

	reads "$text" '0.000,12000,-2000,25.0 3600.000,9500,-2000,25.0'
	reads "$text" '0.000,12000,2000,25.0 3600.000,9500,2000,25.0' --signed-current
	said 'at 1:00:00 the voltage moves against the current'
	reads "$text" '0.000,12000,-2000,25.0 3600.000,9500,-2000,25.0' --invert-current
	[[ ! -s err ]]
}

@test "trace: a current without a sign takes it from a column, or from the voltage" {
	local body='0,9.5,2,25,CHG\n3600,12.4,2,25,CHG\n3601,12,-0.001,25,DSG\n3602,12,2,25,DSG\n7200,9.5,2,25,DSG\n'
	local column

	for column in Note Step; do
		reads "${HEAD%\\n},$column\n$body" '0.000,9500,2000,25.0 7200.000,9500,-2000,25.0'
		[[ ! -s err ]]
	done
	refuses 'Time,Voltage,Charge current,Discharge current\n0,11,0,1\n' 'in two columns'
}

@test "trace: a time that can hardly be in seconds is refused" {
	local head='Time,Voltage,Current,Temp\n'

	refuses "${head}0,12,-2,25\n3600000,9.5,-2,25\n" "t.csv:1: if 'Time' is in seconds, more than 2000 Ah"
	refuses "$head$(seq 0 60 | awk '{ print $1 "," 12 - $1 / 20 ",-2,25" }')" \
		"t.csv:1: if 'Time' is in seconds, the voltage goes from 12.00 to 10.70 V in 26 s"
	file_reads '0.000,12000,-2000,25.0 60.000,9000,-2000,25.0' --time-unit s
	file_reads '0.000,12000,-2000,25.0 3600.000,9000,-2000,25.0' --time-unit min
	[[ ! -s err ]]
}

@test "trace: damage is refused with file, line and cause" {
	refuses '' 't.csv: the file is empty'
	refuses "$HEAD" 't.csv:1: no samples follow the header'
	refuses "$HEAD${ROWS}100,1O.2,1,25\n" "t.csv:4: '1O.2' in 'Voltage (V)' is not a voltage"
	refuses "$HEAD${ROWS}####,10,1,25\n" "t.csv:4: '####' in 'Time (s)' is not a number"
	refuses "$HEAD${ROWS}100,inf,1,25\n" "t.csv:4: 'inf' in 'Voltage (V)' is not a number"
	refuses "$HEAD${ROWS}100,10.2\n110,10.1\n" 't.csv:4: the row is cut short (2 in all'
	refuses "$HEAD${ROWS}100,\"10.2,1,25\n" 't.csv:4: a quote is never closed'
	refuses 'PK\x03\x04\x14\x00\x06\x01abcdefgh' 'export a workbook as CSV'
	refuses '\xff\xfeT\x00i' 'damaged or truncated UTF-16'
	refuses "$HEAD${ROWS}100,\x1b[2J,1,25\n" "'\\x1b[2J'"
}

@test "trace: endless input is refused at the limits" {
	ctl 3 simulate --eeprom "$PACK" - < <(yes a | tr -d '\n')
	said 'longer than the limit of 64 KiB'
	ctl 3 simulate --eeprom "$PACK" - < <(yes x,y)
	said 'no header names'
}
