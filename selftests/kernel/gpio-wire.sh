#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# legs: gpio
# i2c-gpio-target against the kernel's i2c-gpio, across bq-test-wire.

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/lib/harness.sh"
# shellcheck source=selftests/kernel/lib/pack.sh
. "$TEST_DIR/lib/pack.sh"
# shellcheck source=selftests/kernel/lib/driver.sh
. "$TEST_DIR/lib/driver.sh"

WIRE=/sys/kernel/debug/bq-test-wire
BUS_DRIVER=/sys/bus/platform/drivers/i2c-gpio-target
CHARGER_BUS=i2c-gpio-target.1
PACK_HOLDS_CLOCK=0x08000000
RELEASED=0x00000000

setup() {
	local name

	[[ -d $WIRE ]] || skip 'needs the jumpers of bq-test-wire'
	pack_create
	pack_set broadcasts 1
	BUS=$I2C_DEVICES/i2c-$TARGET_BUS/gpio-target
	put "$BUS" poll_us 400 abort_ms 35
	for name in transfers late_edges aborts timeouts lost_arbitrations longest_irq_off_us; do
		put "$BUS" "$name" 0
	done
}

teardown() {
	[[ -d $WIRE ]] || return
	put "$WIRE" latency_us 0 late_at 0 stall_at 0 break_in_at 0
	watch_stop
	pack_cleanup
	[[ ! -e $BUS_DRIVER/$CHARGER_BUS ]] || echo "$CHARGER_BUS" >"$BUS_DRIVER/unbind"
}

# put DIRECTORY FILE VALUE [FILE VALUE]...
put() {
	PACK=$1 pack_set "${@:2}"
}

# backend_create BUS NAME ADDRESS: sets BACKEND to its directory.
backend_create() {
	pack_module "i2c-$2"
	bus_add "$1" "$2" $((0x1000 | $3))
	printf -v BACKEND %s/%d-%04x "$I2C_DEVICES" "$1" $((0x1000 | $3))
}

# The charger is on this CPU too, so it sees a high clock only if the pack does not poll then.
charger_create() {
	local adapter

	echo "$CHARGER_BUS" >"$BUS_DRIVER/bind"
	adapter=$(echo "$BUS_DRIVER/$CHARGER_BUS"/i2c-[0-9]*)
	backend_create "${adapter##*-}" slave-recorder 0x09
	put "$BUS" poll_us 0
	nap 0.05
}

# The interrupt for one of the edges in the middle of a read takes 1 ms.
read_late() {
	put "$WIRE" late_us 1000 late_at 100
	pack_read "$1" 0x18
}

# Leaves the pack holding the clock for 2 s.
hold_clock() {
	put "$BUS" abort_ms 2000
	read_late _
	expect_file "$WIRE/pulled" "$PACK_HOLDS_CLOCK"
}

# selftests/capture reads the same traffic out of the capture.
test_a_capture_of_reads_writes_refusals_and_a_broadcast() {
	charger_create
	echo >"$WIRE/capture"
	expect_word 0x18 0x0960
	i2cset -y "$PACK_BUS" 0x0b 0x01 0x012c w
	expect_word 0x1d failed
	expect_eq chemistry "$(i2cget -y "$PACK_BUS" 0x0b 0x22 s)" '0x6c 0x69 0x4f 0x4e'
	pack_step 10s
	# The alarm is due now, which need not be on a tick. An input makes the gauge look.
	pack_set inputs/temp_dc 260
	expect_file "$BACKEND/messages" $'0x14 0x60 0x09\n0x15 0xd8 0x40'
	expect_pack registers/remaining_capacity_alarm 300
	cat "$WIRE/capture" >"${BQ2040_RESULTS:-$SCRATCH}/gpio.vcd"
}

test_backends_get_ordinary_events_and_others_are_left_alone() {
	backend_create "$TARGET_BUS" slave-recorder 0x30
	expect_eq reply "$(i2ctransfer -y "$PACK_BUS" w2@0x30 0x16 0x17 r3)" '0x00 0x01 0x02'
	expect_file "$BACKEND/events" 'W 16 17 R N N P'
	expect_pack counters/commands 0
	expect_fails i2cget -y "$PACK_BUS" 0x31
	expect_file "$BUS/transfers" 1
}

test_the_master_only_writes_and_tells_a_nak() {
	expect_fails i2cset -y "$TARGET_BUS" 0x09 0x14 0 w
	expect_fails i2cget -y "$TARGET_BUS" 0x09 0x14 w
	expect_file "$WIRE/pulled" "$RELEASED"
	pack_step 10s
	expect_pack counters/broadcasts 0
}

test_eeprom_write_and_read() {
	local old=$TEST_DIR/packs/li-ion.bin

	backend_create "$TARGET_BUS" slave-24c01 0x50
	cat "$old" >"$BACKEND/eeprom"
	put "$BACKEND" write_time_us 30000
	cd "$SCRATCH" || fail 'no scratch directory'
	bq2040ctl eeprom set "$old" cycle_count=7 design_capacity=4400 -o new.bin >/dev/null
	bq2040ctl eeprom write --bus "$PACK_BUS" --backup backup.bin new.bin >/dev/null
	cmp backup.bin "$old"
	cmp "$BACKEND/eeprom" new.bin
	expect_range 'refused addresses' "$(<"$BACKEND/busy_naks")" 1 1000
	bq2040ctl eeprom read --bus "$PACK_BUS" -o read.bin >/dev/null
	cmp read.bin new.bin
}

test_slow_reads_survive_20_us_of_latency() {
	put "$WIRE" latency_us 20
	expect_word 0x18 0x0960 0x0960 0x0960
	expect_word 0x1c 0x2712
	expect_file "$BUS/late_edges" 0
	expect_range 'interrupts off' "$(<"$BUS/longest_irq_off_us")" 1 550
}

test_slow_a_late_interrupt_fails_the_read_and_is_counted() {
	local got

	put "$WIRE" late_us 75 late_at 100
	pack_read got 0x18
	expect_eq 'the late read' "$got" failed
	expect_file "$BUS/late_edges" 1
	expect_file "$BUS/aborts" 1
	expect_word 0x18 0x0960
}

# The 40th clock is a 0 of DesignCapacity's high byte.
test_the_lines_are_let_go_at_the_timeout() {
	local longest_us

	echo >"$WIRE/capture"
	put "$WIRE" stall_ms 200 stall_at 40
	pack_read _ 0x18
	longest_us=$(awk '/^#/ { now = substr($0, 2) }
		/^0d/ && !since { since = now }
		/^1d/ && since { if (now - since > most) most = now - since; since = 0 }
		END { print int(most / 1000) }' "$WIRE/capture")
	expect_range 'the longest low of SDA in us' "$longest_us" 25000 35000
	expect_file "$BUS/timeouts" 1
	expect_word 0x18 0x0960
}

test_slow_the_lines_are_let_go_on_suspend() {
	[[ -w /sys/power/pm_test ]] || skip 'the kernel has no CONFIG_PM_DEBUG'
	hold_clock
	echo 0 >/sys/module/suspend/parameters/pm_test_delay
	put /sys/power pm_test devices state freeze pm_test none
	expect_file "$WIRE/pulled" "$RELEASED"
	expect_word 0x18 0x0960
}

test_slow_the_lines_are_let_go_on_unbind() {
	local device

	device=$(realpath "$BUS/../..")
	hold_clock
	echo "${device##*/}" >"$BUS_DRIVER/unbind"
	expect_file "$WIRE/pulled" "$RELEASED"
	echo "${device##*/}" >"$BUS_DRIVER/bind"
	pack_create
	expect_word 0x18 0x0960
}

# A request has 36 clocks, and one more for its stop.
test_the_driver_publishes_nothing_wrong_when_a_broadcast_collides() {
	local clock

	charger_create
	pack_set registers/remaining_capacity 1517
	driver_bind idle
	driver_intervals 500 3600000
	watch_start 100
	for clock in {1..37}; do
		put "$WIRE" break_in_at "$clock"
		nap 0.55
		pack_step 10s
		expect_file "$WIRE/break_in_at" 0
		nap 0.3
	done
	expect_no_change
	expect_range 'lost arbitrations' "$(<"$BUS/lost_arbitrations")" 30 111
}

test_settings_refuse_what_is_out_of_range() {
	expect_refused 'out of range' "$BUS/poll_us" 2001
	expect_refused 'out of range' "$BUS/late_edges" 1
	expect_refused 'Invalid argument' "$BUS/abort_ms" soon
}

run_tests
