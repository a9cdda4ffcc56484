#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The loopback bus, with a target at 0x20 that records its events.

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/lib/harness.sh"
# shellcheck source=selftests/kernel/lib/pack.sh
. "$TEST_DIR/lib/pack.sh"

setup() {
	bus_setup
	recorder_create 0x20
}

teardown() {
	pack_cleanup
}

transfer() {
	i2ctransfer -y "$PACK_BUS" "$@" >"$SCRATCH/read"
}

# expect_events CONTROLLER EVENTS BYTES_READ: for a read word, a write word, a write
# and a write with a repeated start between them, and two reads with a stop between them.
expect_events() {
	bus_set controller "$1"
	transfer w1@0x20 0x09 r2
	expect_file "$SCRATCH/read" '0x00 0x01'
	transfer w3@0x20 0x01 0x34 0x12
	transfer w1@0x20 0xaa w1 0xbb
	transfer r1@0x20
	transfer r1@0x20
	expect_file "$SCRATCH/read" "$3"
	expect_file "$RECORDER/events" "$2"
}

# timed VAR COMMAND...: milliseconds
timed() {
	local start end

	now_ms start
	"${@:2}"
	now_ms end
	printf -v "$1" %d $((end - start + 1))
}

test_standard_events() {
	expect_events standard 'W 09 R N P W 01 34 12 P W aa W bb P R P R P' 0x03
}

test_prefetch_events() {
	expect_events prefetch 'W 09 R N N P W 01 34 12 P W aa W bb P R N P R N P' 0x05
}

test_ignore_nak_events() {
	expect_events ignore-nak 'W 09 R N P W 01 34 12 P W aa W bb P R P R P' 0x03
}

test_designware_6_1_events() {
	expect_events designware-6.1 'W 09 R R N P W 01 34 12 P W aa bb P R N P R N P' 0x05
}

test_designware_6_12_events() {
	expect_events designware-6.12 'W W 09 R N P W W 01 34 12 P W aa W bb P R P N P' 0x03
}

test_designware_6_12_late_events() {
	expect_events designware-6.12-late 'W W 09 R N W W 01 P 34 12 W aa P W bb R P N P' 0x03
}

test_designware_6_12_basic_events() {
	expect_events designware-6.12-basic 'W 09 R N P W 01 34 12 P aa bb P R P N P' 0x03
}

test_designware_7_0_events() {
	expect_events designware-7.0 'W W 09 R N P W W 01 34 12 P W aa W bb P R P N P' 0x03
}

test_an_unknown_controller_is_refused() {
	bus_set controller prefetch
	expect_fails eval "echo designware >$LOOPBACK/controller"
	expect_file "$LOOPBACK/controller" prefetch
}

test_every_target_of_a_transfer_gets_its_stop() {
	local first=$RECORDER

	bus_set controller standard
	recorder_create 0x21
	expect_fails transfer w1@0x20 0x01 w1@0x21 0x02 w1@0x22 0x03 w1@0x20 0x04
	expect_match "the error" "$(<"$SCRATCH/stderr")" 'No such device or address'
	expect_file "$first/events" 'W 01 P'
	expect_file "$RECORDER/events" 'W 02 P'
}

test_reserved_addresses_take_no_backend() {
	local address

	for address in 1007 1078; do
		bus_add "$PACK_BUS" slave-recorder "0x$address"
		[[ ! -e $I2C_DEVICES/$PACK_BUS-$address/driver ]] || fail "0x$address was taken"
	done
}

test_events_in_hard_interrupts() {
	[[ ${BQ2040_LEG-} != debug ]] || expect_file "$LOOPBACK/hardirq" 1
	bus_set controller standard
	bus_set hardirq 0
	transfer w1@0x20 0x09 r2
	expect_file "$RECORDER/hardirq_events" 0
	bus_set hardirq 1
	transfer w1@0x20 0x09 r2
	expect_file "$SCRATCH/read" '0x02 0x03'
	expect_file "$RECORDER/hardirq_events" 5
}

test_counters() {
	bus_set transfers 0
	bus_set writes 0
	bus_set broadcasts 0
	transfer w1@0x20 0x09 r2
	transfer w3@0x20 0x01 0x34 0x12
	expect_fails transfer r1@0x21
	transfer w3@0x08 0x16 0 0
	expect_file "$LOOPBACK/transfers" 3
	expect_file "$LOOPBACK/writes" 1
	expect_file "$LOOPBACK/broadcasts" 1
}

test_lesser_controllers() {
	local name i2c block i2c_block offers

	while read -r name i2c block i2c_block; do
		bus_set protocols "$name"
		offers=$(i2cdetect -F "$PACK_BUS")
		expect_match "$name" "$offers" $'\n'"I2C +$i2c"
		expect_match "$name" "$offers" "SMBus Block Read +$block"
		expect_match "$name" "$offers" "I2C Block Read +$i2c_block"
		expect_match "$name" "$offers" 'SMBus Read Word +yes'
	done <<-END
		all yes yes yes
		no-block-read yes no yes
		i2c-block no no yes
		words no no no
		broken-block-read yes yes yes
	END
}

# Only lower limits are tested, since a busy machine may be late. The benchmark has the rest.
test_a_transfer_takes_the_time_of_its_clocks() {
	local ms

	bus_set frequency_hz 100
	timed ms transfer w1@0x20 0x09 r2
	expect_range "48 clocks at 100 Hz" "$ms" 480 4800
}

test_slow_replies() {
	local ms

	bus_set stretch_us 700000
	timed ms transfer w1@0x20 0x09 r2
	expect_range "a slow reply" "$ms" 700 7000
	expect_file "$SCRATCH/read" '0x00 0x01'
}

test_a_stuck_bus() {
	local ms

	bus_set stuck 1
	timed ms expect_fails transfer w1@0x20 0x09 r2
	expect_match "the error" "$(<"$SCRATCH/stderr")" 'timed out'
	expect_range "the timeout" "$ms" 35 5000
	expect_file "$RECORDER/events" ''
	bus_set stuck 0
	transfer w1@0x20 0x09 r2
}

test_a_busy_adapter() {
	bus_set busy 1
	expect_fails transfer w1@0x20 0x09 r2
	expect_match "the error" "$(<"$SCRATCH/stderr")" 'resource busy'
	expect_file "$RECORDER/events" ''
}

# The recorder's first byte is 0.
test_an_empty_block_fails_and_is_logged() {
	expect_fails transfer w1@0x20 0x23 'r?'
	expect_match "the error" "$(<"$SCRATCH/stderr")" 'Protocol error'
	expect_match "the log" "$(dmesg | tail -n 1)" "i2c-$PACK_BUS: invalid block length \(0\)"
}

test_block_reads_that_are_offered_and_fail() {
	bus_set controller standard
	bus_set protocols broken-block-read
	expect_fails i2cget -y "$PACK_BUS" 0x20 0x21 s
	expect_fails i2cget -y "$PACK_BUS" 0x20 0x22 i 4
	expect_file "$RECORDER/events" 'W 21 P W 22 P'
	transfer w1@0x20 0x21 r3
	expect_file "$SCRATCH/read" '0x00 0x01 0x02'
	expect_eq "a word" "$(i2cget -y "$PACK_BUS" 0x20 0x09 w)" 0x0403
}

test_each_adapter_has_its_errors_for_a_nak() {
	local name address data

	pack_create
	pack_fault nak_every 1
	while IFS=: read -r name address data; do
		bus_set nak_errors "$name"
		expect_fails transfer w1@0x21 0x09
		expect_match "$name, address" "$(<"$SCRATCH/stderr")" "$address"
		expect_fails transfer w1@0x0b 0x09
		expect_match "$name, data" "$(<"$SCRATCH/stderr")" "$data"
	done <<-END
		algo-bit:No such device:Input/output
		i801:No such device:No such device
		bcm2835:Remote I/O:Remote I/O
		cp2112:timed out:Input/output
	END
}

test_the_clock_stretch_quirk_is_declared() {
	expect_file "$LOOPBACK/no_clock_stretch" 0
	bus_set no_clock_stretch 1
	expect_file "$LOOPBACK/no_clock_stretch" 1
	transfer w1@0x20 0x09 r2
}

run_tests
