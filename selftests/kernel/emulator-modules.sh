#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Loading and unloading, with several buses and with split ones.

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/lib/harness.sh"
# shellcheck source=selftests/kernel/lib/pack.sh
. "$TEST_DIR/lib/pack.sh"

unload() {
	local name

	for name in i2c_slave_bq2040 i2c_slave_recorder i2c_loopback; do
		[[ ! -d /sys/module/$name ]] || rmmod "$name"
	done
}

setup() {
	[[ -z ${BQ2040_HOST_BUS-} ]] || skip "it would unload the buses that are under test"
	BQ2040_LOOPBACK=
	unload
}

teardown() {
	[[ ${BQ2040_HOST_BUS-} ]] || unload
}

# Leave the bus as the tests that follow expect to find it.
teardown_file() {
	[[ ${BQ2040_HOST_BUS-} ]] || bus_setup
}

# adapters ARRAY NAME: their numbers, without those from the device tree
adapters() {
	local -n numbers=$1
	local dir

	numbers=()
	for dir in "$I2C_DEVICES"/i2c-*; do
		[[ -e $dir/of_node ]] || ! file_is "$dir/name" "$2" || numbers+=("${dir##*-}")
	done
}

test_a_plain_insmod_gives_one_bus() {
	insmod "$(modinfo -n i2c-loopback)"
	expect_eq "adapters" "$(i2cdetect -l | grep -c $'\ti2c-loopback')" 1
}

test_a_backend_brings_no_bus_along() {
	modprobe i2c-slave-bq2040
	[[ ! -d /sys/module/i2c_loopback ]] || fail "i2c-loopback was loaded"
}

test_an_adapter_that_is_no_target_refuses_a_backend() {
	local bus

	modinfo i2c-stub >/dev/null 2>&1 || skip "this kernel has no i2c-stub"
	modprobe i2c-slave-bq2040
	modprobe i2c-stub chip_addr=0x50
	bus_find bus 'SMBus stub driver'
	echo slave-bq2040 0x100b >"$I2C_DEVICES/i2c-$bus/new_device"
	expect_fails test -e "$I2C_DEVICES/$bus-100b/driver"
	rmmod i2c-stub
	expect_match "the log" "$(dmesg | tail -n 8)" 'takes no backend|not supported by adapter'
}

test_the_bus_is_unloaded_under_a_running_pack() {
	pack_create
	pack_set time/scale 1000 cells/charger smart
	nap 0.2
	rmmod i2c-loopback
	[[ ! -e $PACK ]] || fail "the pack outlived its bus"
}

test_bad_parameters_are_refused() {
	local parameter

	for parameter in buses=9 buses=-2 controller=fast; do
		expect_fails modprobe i2c-loopback "$parameter"
	done
	expect_match "the log" "$(dmesg | tail -n 5)" 'buses must be 0 to 8.*called "fast"'
}

test_each_bus_has_its_own_packs() {
	local buses

	modprobe i2c-loopback buses=3 controller=prefetch hardirq=1
	adapters buses i2c-loopback
	expect_eq "buses" "${#buses[@]}" 3
	pack_create
	expect_file "$LOOPBACK/controller" prefetch
	expect_file "$LOOPBACK/hardirq" 1

	BQ2040_HOST_BUS=${buses[1]} BQ2040_TARGET=${buses[1]}-100b pack_create "$TEST_DIR/packs/nicd.bin"
	expect_eq "the first bus" "$(i2cget -y "${buses[0]}" 0x0b 0x18 w)" 0x0960
	expect_eq "the second bus" "$(i2cget -y "${buses[1]}" 0x0b 0x18 w)" 0x07d0
	expect_fails i2cget -y "${buses[2]}" 0x0b 0x18 w
}

test_a_split_bus_is_one_wire_with_a_target_that_is_no_master() {
	local log

	modprobe i2c-loopback buses=1 split=1
	pack_create
	((TARGET_BUS != PACK_BUS)) || fail "there is one adapter"
	expect_word 0x18 0x0960
	expect_fails i2cget -y "$TARGET_BUS" 0x0b 0x18 w

	recorder_create 0x09
	log=$(dmesg | tail -n 1)
	pack_set registers/remaining_capacity 1000 counters/broadcasts_dropped 0
	pack_step 20s
	expect_file "$RECORDER/messages" ''
	expect_pack counters/broadcasts 0 counters/broadcasts_dropped 4
	expect_eq "the log's last line" "$(dmesg | tail -n 1)" "$log"

	bus_add "$TARGET_BUS" slave-recorder 0x1020
	[[ ! -e $I2C_DEVICES/$TARGET_BUS-1020/driver ]] || fail "it took a second backend"
	bus_add "$PACK_BUS" slave-recorder 0x100b
	[[ ! -e $I2C_DEVICES/$PACK_BUS-100b/driver ]] || fail "two backends have one address"
}

test_designware_7_0_broadcasts_and_is_off_the_bus_meanwhile() {
	local reader

	modprobe i2c-loopback buses=1 split=1 controller=designware-7.0
	pack_create
	recorder_create 0x09
	pack_set registers/remaining_capacity 1000 counters/broadcasts 0
	pack_step 20s
	expect_pack counters/broadcasts 4
	expect_fails i2cget -y "$TARGET_BUS" 0x0b 0x18 w

	# A broadcast falls due between a read's command and its answer.
	bus_set stretch_us 1000000
	pack_set counters/commands 0
	i2cget -y "$PACK_BUS" 0x0b 0x18 w >"$SCRATCH/word" &
	reader=$!
	wait_file 5 "$PACK/counters/commands" 1
	pack_step 10s
	wait "$reader"
	expect_file "$SCRATCH/word" 0xffff
	expect_word 0x18 0x0960
}

test_the_bus_goes_away_under_a_running_pack() {
	local driver=/sys/bus/platform/drivers/i2c-loopback

	pack_create
	pack_set time/scale 1000 cells/charger smart
	nap 0.2
	echo i2c-loopback.0 >"$driver/unbind"
	[[ ! -e $PACK ]] || fail "the pack outlived its bus"
	nap 0.2
	echo i2c-loopback.0 >"$driver/bind"
	pack_create
	expect_word 0x18 0x0960
}

test_the_emulator_is_unloaded_under_a_running_pack() {
	pack_create
	pack_set time/scale 1000 cells/charger smart
	nap 0.2
	rmmod i2c-slave-bq2040
	nap 0.2
	expect_word 0x18 failed
	modprobe i2c-slave-bq2040
	expect_word 0x18 0x0960
}

run_tests
