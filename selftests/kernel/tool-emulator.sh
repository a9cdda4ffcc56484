#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# bq2040ctl emulator and replay.

. "$(dirname "$0")/lib/harness.sh"
. "$(dirname "$0")/lib/pack.sh"
. "$(dirname "$0")/lib/tool.sh"

setup() {
	bus_setup
}

teardown() {
	pack_cleanup
}

emulator() {
	ctl "$1" emulator "$2" --device "${PACK##*/}" "${@:3}"
}

will_create() {
	need_loopback
	need_many_targets
	pack_use 0x0b
	PACK_MADE=("$PACK_BUS 0x0b" "$PACK_BUS 0x100b")
}

test_create_and_delete() {
	will_create
	ctl 4 emulator show
	ctl 3 emulator create --eeprom "$0"
	[[ ! -e $PACK ]] || fail "a refused image left a device"

	ctl 0 emulator create --eeprom "$TEST_DIR/packs/li-ion.bin" --bind --frozen --json
	expect_json device "\"${PACK##*/}\""
	expect_file "$PACK/time/scale" 0
	wait_file 5 "/sys/class/power_supply/bq2040-$PACK_HOST/charge_full_design" 4000000
	ctl 5 emulator create
	[[ -e $PACK ]] || fail "a second create removed the first"

	ctl 0 emulator delete
	[[ ! -e $PACK && ! -e $I2C_DEVICES/$PACK_HOST ]] || fail "a device is left"
}

test_create_with_a_scope() {
	local supply

	will_create
	supply=/sys/class/power_supply/bq2040-$PACK_HOST
	ctl 2 emulator create --scope device
	expect_err "needs --bind"
	ctl 2 emulator create --bind --scope bench
	[[ ! -e $PACK ]] || fail "a refused scope left a device"

	ctl 0 emulator create --bind --scope device --frozen
	wait_file 5 "$supply/scope" Device
	ctl 0 emulator delete
	[[ ! -e $supply ]] || fail "the driver's device is left"

	ctl 0 emulator create --bind --frozen
	wait_file 5 "$supply/scope" System
	ctl 0 emulator delete

	modprobe -r bq2040_battery
	modprobe bq2040_battery scope=device
	ctl 0 emulator create --bind --scope system --frozen
	wait_file 5 "$supply/scope" System
	ctl 0 emulator delete
	modprobe -r bq2040_battery
}

test_broadcasts_and_noise() {
	will_create
	ctl 0 emulator create --no-broadcasts --frozen
	emulator 0 set seed=7 preset=typical
	emulator 0 show --json
	expect_json broadcasts 0 current_noise_ma 2 period_s 1
	emulator 0 broadcasts on
	expect_file "$PACK/broadcasts" 1
	emulator 2 broadcasts maybe
}

# Table 3 allows an offset of 150 uV, which is 3 mA on the example pack's 50 mOhm.
test_watch_takes_no_noise_for_a_discharge() {
	pack_create
	pack_inputs 15000 -3 250
	ctl 0 watch --bus "$PACK_BUS" --count 1 --json
	expect_json current -3 status '"Not charging"'
	pack_inputs 15000 -60
	ctl 0 watch --bus "$PACK_BUS" --count 1 --json
	expect_json status '"Discharging"'
}

test_the_gpio_bus() {
	[[ -d $I2C_DEVICES/i2c-$TARGET_BUS/gpio-target ]] || skip "needs the GPIO target bus"
	pack_create
	emulator 0 show --json
	expect_out '"late_edges"'
	pack_delete

	ctl 2 emulator create --bus i2c-gpio-target --bind
	expect_err "end of a wire"
	ctl 0 emulator create --bus i2c-gpio-target --frozen
	expect_word 0x18 0x0960
}

test_load_charger_time_and_leds() {
	pack_create
	emulator 0 set capacity_mah=2000 charge_permille=0
	emulator 0 charger on
	emulator 0 step 4h
	ctl 0 info --bus "$PACK_BUS"
	expect_out FULLY_CHARGED
	emulator 0 charger off
	emulator 0 leds
	expect_eq LEDs "$OUT" $'[....]\n'

	emulator 0 load 1.2A
	emulator 0 step 1h
	expect_file "$PACK/registers/current" -1200
	# 800 of 2000 mAh
	emulator 0 leds --press
	expect_eq LEDs "$OUT" $'[##..]\n'
	emulator 0 step 30min
	emulator 0 leds --press --json
	expect_json led1_blinks true

	emulator 0 load off
	emulator 0 time 600
	emulator 0 show --json
	expect_json scale 600 load_ma 0 charger '"off"' present 1
	emulator 0 time real
	expect_file "$PACK/time/scale" 1
}

test_bad_settings_change_nothing() {
	pack_create
	emulator 2 set voltage_mv=15000 volts=3
	expect_err "no setting 'volts'"
	expect_file "$PACK/inputs/voltage_mv" 14400
	emulator 2 set voltage_mv=70000
	expect_err "'70000' is out of range for voltage_mv"
	emulator 2 set voltage_mv=
	emulator 2 set ../power_cycle=1
}

test_faults_and_removal() {
	pack_create
	emulator 0 fault 'wrong_word=0x18 7 every 1'
	ctl 0 get --bus "$PACK_BUS" 0x18
	expect_eq "wrong word" "$OUT" $'0x0007\n'
	# Only an adapter that is both host and target has the bus's faults.
	if [[ $LOOPBACK && $TARGET_BUS == "$PACK_BUS" ]]; then
		bus_set stuck 0
		emulator 0 fault stuck=1
		ctl 4 get --bus "$PACK_BUS" 0x18
	fi
	emulator 0 fault clear
	ctl 0 get --bus "$PACK_BUS" 0x18
	expect_eq "true word" "$OUT" $'0x0960\n'

	emulator 0 remove
	expect_file "$PACK/present" 0
	emulator 0 insert
	expect_file "$PACK/present" 1
}

test_program_and_power_cycle() {
	pack_create
	emulator 0 program "$TEST_DIR/packs/li-ion.bin"
	expect_file "$PACK/registers/design_capacity" 2400
	emulator 0 power-cycle
	expect_file "$PACK/registers/design_capacity" 4000
}

test_two_emulators_need_a_choice() {
	pack_create
	pack_create "" 0x0c
	ctl 2 emulator remove
	expect_err "$TARGET_BUS-100b $TARGET_BUS-100c"
}

test_replay_learns_from_the_nasa_traces() {
	local traces=${BQ2040_SHARED-}/traces

	need_shared traces/05127.csv
	need_shared packs/aibo-era201b1-original.bin
	pack_create "$BQ2040_SHARED/packs/aibo-era201b1-original.bin"
	pack_bind bq2040

	ctl 0 replay --device "${PACK##*/}" --cells 2 --json "$traces"/0512[345].csv
	expect_json full_charge_capacity 2044
	wait_file 15 "$SUPPLY/charge_full" 2044000

	ctl 0 replay --device "${PACK##*/}" --cells 2 "$traces"/0512[67].csv
	wait_for 15 eval "! file_is $SUPPLY/charge_full 2044000"
	note "charge_full is $FILE_TEXT"
	expect_range charge_full "$FILE_TEXT" 1823000 1843000
}

write_trace() {
	printf '%s\n' time_s,voltage_V,current_A,temp_C "$@" >"$SCRATCH/trace.csv"
}

test_replay_reads_everything_first() {
	pack_create
	write_trace 0,15,1,25 600,15,1,25 601,x,1,25
	ctl 3 replay --device "${PACK##*/}" "$SCRATCH/trace.csv"
	expect_err 'trace.csv:4: '
	expect_file "$PACK/registers/remaining_capacity" 0
}

test_replay_keeps_pace_and_restores_the_clock() {
	local before after

	pack_create
	pack_set time/scale 1
	write_trace 0,15,1.8,25 120,15,1.8,25
	now_ms before
	ctl 0 replay --device "${PACK##*/}" --speed 60 --json "$SCRATCH/trace.csv"
	now_ms after
	expect_json remaining_capacity 60
	expect_range "duration in ms" $((after - before)) 1990 20000
	expect_file "$PACK/time/scale" 1
	expect_file "$PACK/inputs/current_ma" 0
}

# 6000 mA is the overload limit, above which a low voltage does not count.
test_replay_does_not_invent_an_empty_pack() {
	local flags

	pack_create
	write_trace 0,14,-1,25 5,14,-1,25 5,11.5,-7,25 10,11.5,-7,25 10,14,-1,25 15,14,-1,25
	ctl 0 replay --device "${PACK##*/}" "$SCRATCH/trace.csv"
	pack_truth flags flags
	expect_eq EDV1 $((flags & 2)) 0
}

run_tests
