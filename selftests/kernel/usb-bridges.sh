#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The driver and the tool behind the kernel's hid-cp2112 and hid-mcp2221. The chip is
# helpers/usb-bridge.c, and its pins are on the loopback bus.
# legs: 6.1 6.12 debug

. "$(dirname "$0")/lib/harness.sh"
. "$TEST_DIR/lib/pack.sh"
. "$TEST_DIR/lib/tool.sh"
. "$TEST_DIR/lib/eeprom.sh"

teardown() {
	rm -f "$SCRATCH/hold"
	pack_cleanup
	[[ -z ${BRIDGE-} ]] || { kill "$BRIDGE" && wait "$BRIDGE"; }
}

# Reports may be dropped until the probe ends, which is just after it adds the chip's GPIOs.
find_bridge() {
	local buses=(/sys/bus/hid/drivers/"$1"/*/i2c-*) gpios=(/sys/bus/hid/drivers/"$1"/*/gpiochip*)

	[[ -e ${gpios[0]} ]] && nap 0.5 && PACK_BUS=${buses[0]##*-}
}

# plug_in CHIP: from here on, PACK_BUS is the bridge's adapter.
plug_in() {
	need_loopback
	modprobe -a uhid "hid-$1" || skip "this kernel has no uhid or no hid-$1"
	usb-bridge "$1" "/dev/i2c-$PACK_BUS" "$SCRATCH/hold" &
	BRIDGE=$!
	wait_for 60 find_bridge "$1"
	pack_use 0x0b
}

# Leaves what the driver has logged since mark_log in SAID.
read_log() {
	SAID=$(dmesg | sed -n "/${SCRATCH//\//.}/,\$p" | grep -F " $PACK_HOST: ") || true
}

mark_log() {
	echo "$SCRATCH" >/dev/kmsg
}

driver_names_a_timeout() {
	read_log
	[[ $SAID =~ time[ds]?\ ?out ]]
}

check_driver() {
	pack_create
	pack_set registers/remaining_capacity 1000
	pack_inputs 15000 -500 250
	plug_in "$1"
	mark_log
	pack_bind
	wait_file 10 "$SUPPLY/model_name" BQ2040
	expect_file "$SUPPLY/manufacturer" BENCHMARQ
	expect_file "$SUPPLY/charge_full_design" 2400000
	expect_file "$SUPPLY/voltage_now" 15000000
	expect_file "$SUPPLY/status" Discharging
	ctl 0 set --bus "$PACK_BUS" at_rate -500
	expect_pack registers/at_rate -500

	pack_set present 0
	wait_file 30 "$SUPPLY/present" 0
	nap 10
	! driver_names_a_timeout || fail "an empty bay is called a fault: $SAID"
	pack_set present 1
	wait_file 30 "$SUPPLY/present" 1

	: >"$SCRATCH/hold"
	wait_for 60 driver_names_a_timeout
	rm "$SCRATCH/hold"
	pack_inputs 14000 -500
	wait_file 120 "$SUPPLY/voltage_now" 14000000
}

check_tool() {
	pack_create
	plug_in "$1"
	ctl 0 info --bus "$PACK_BUS" --json
	expect_json manufacturer_name '"BENCHMARQ"' device_name '"BQ2040"' design_capacity 2400

	pack_set present 0
	ctl 4 info --bus "$PACK_BUS"
	expect_err '^[^'$'\n'']*no pack answers at 0x0b.$'
	pack_set present 1
	: >"$SCRATCH/hold"
	ctl 4 info --bus "$PACK_BUS"
	expect_err 'holds a line low'
}

check_eeprom() {
	chip_create "$EXAMPLE_PACKS/li-ion.bin"
	plug_in "$1"
	clip 0 read -o old.bin
	cmp old.bin "$EXAMPLE_PACKS/li-ion.bin" || fail "another image was read"
	ctl 0 eeprom recell old.bin --capacity 4400 -o new.bin
	clip 0 write new.bin
	chip_holds new.bin

	clip 4 read --address 0x51 -o none.bin
	expect_match "a NAK" "$SAID" 'no answer.*check the clip'
	: >hold
	clip 4 write old.bin
	expect_match "a held bus" "$SAID" 'holds a line low'
	chip_holds new.bin
}

test_the_driver_behind_a_cp2112() {
	check_driver cp2112
}

test_the_driver_behind_an_mcp2221() {
	check_driver mcp2221
}

test_info_behind_a_cp2112() {
	check_tool cp2112
}

test_info_behind_an_mcp2221() {
	check_tool mcp2221
}

test_an_eeprom_behind_a_cp2112() {
	check_eeprom cp2112
}

test_an_eeprom_behind_an_mcp2221() {
	check_eeprom mcp2221
}

run_tests
