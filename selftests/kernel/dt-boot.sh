#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Devices from data/guest-overlay.dts, with their modules loaded by udev alone.
# legs: arm64

. "$(dirname "$0")/lib/harness.sh"
. "$TEST_DIR/lib/pack.sh"

MODULES=(i2c_loopback i2c_slave_bq2040 bq2040_battery bq201x_emulator bq201x_battery)
IMAGE=/lib/firmware/bq2040/test.bin
TREE=/sys/firmware/devicetree/base
PACK=$I2C_DEVICES/0-100b
SUPPLY=/sys/class/power_supply/bq2040-0-000b
EMULATOR=/sys/bus/i2c/drivers/i2c-slave-bq2040

setup() {
	[[ -d $TREE/gpio-bq2010 ]] || skip "the device tree lacks data/guest-overlay.dts"
}

# supply_of NODE: sets SUPPLY for a platform device.
supply_of() {
	wait_for 20 compgen -G "/sys/bus/platform/devices/$1/power_supply/*/uevent" >/dev/null
	SUPPLY=$(echo /sys/bus/platform/devices/"$1"/power_supply/*)
	wait_file 20 "$SUPPLY/present" 1
}

# The other cases build on this one, which does what every boot does.
test_udev_loads_every_module_by_modalias() {
	local module

	for module in "${MODULES[@]}"; do
		[[ ! -d /sys/module/$module ]] || fail "$module is loaded already"
	done
	mkdir -p "${IMAGE%/*}"
	cp "$TEST_DIR/packs/nimh.bin" "$IMAGE"

	# shellcheck disable=SC2119
	upower_start
	udevadm trigger --action=add --subsystem-match=platform
	for module in "${MODULES[@]}"; do
		wait_file 30 "/sys/module/$module/initstate" live
	done
}

test_bus_emulator_and_driver_have_their_nodes() {
	wait_for 20 test -e "$PACK/eeprom" -a -e "$SUPPLY"
	expect_eq adapters "$(echo "$I2C_DEVICES"/i2c-*)" "$I2C_DEVICES/i2c-0"
	expect_file "$I2C_DEVICES/i2c-0/loopback/frequency_hz" 100000
	expect_eq emulator "$(realpath "$PACK/of_node")" "$TREE/i2c/emulator@b"
	expect_eq battery "$(realpath "$SUPPLY/device/of_node")" "$TREE/i2c/battery@b"
	expect_file "$PACK/broadcasts" 0
	expect_match "Host Notify" "$(</proc/interrupts)" bq2040-0-000b
}

test_pack_is_the_firmware_file() {
	cmp "$IMAGE" "$PACK/eeprom"
	wait_file 20 "$SUPPLY/present" 1
	expect_file "$SUPPLY/scope" Device
	expect_file "$SUPPLY/model_name" NIMH-10
	expect_file "$SUPPLY/technology" NiMH
	expect_file "$SUPPLY/charge_full_design" 3600000
	expect_file "$SUPPLY/voltage_min_design" 12000000
}

upower_shows() {
	[[ $(upower -i /org/freedesktop/UPower/devices/battery_bq2040_0_000b) =~ $1 ]]
}

# Of a supply of Device scope, upower reads no energies, and the model only at first sight.
# udev may have loaded the driver before the emulator.
test_upower_sees_the_pack() {
	# shellcheck disable=SC2119
	upower_start
	wait_for 40 upower_shows 'model: +NIMH-10.*power supply: +no.*present: +yes'
}

# Table 2: PROG1 and PROG2 high with PROG3 and PROG4 floating is 38.4 mVh, so 768 mAh.
test_bq2010_takes_its_pins_shunt_and_cells() {
	supply_of battery-bq2010
	expect_match name "${SUPPLY##*/}" '^bq2010-[0-9]+$'
	expect_file "$SUPPLY/charge_full_design" 768000
	expect_file "$SUPPLY/technology" NiMH
	expect_file "$SUPPLY/voltage_min_design" 12000000
	[[ ! -e $SUPPLY/voltage_now ]] || fail "a bq2010 has no voltage_now"
}

# The data sheet's example: 33792 counts of 1/160 mVh across 0.1 ohm
test_bq2014_is_the_example_pack() {
	supply_of battery-bq2014
	expect_match name "${SUPPLY##*/}" '^bq2014-[0-9]+$'
	expect_file "$SUPPLY/charge_full_design" 2112000
	expect_file "$SUPPLY/technology" NiCd
	expect_range voltage_now "$(<"$SUPPLY/voltage_now")" 7100000 7300000
}

# refused CAUSE: the emulator does not bind, the log says so, and nothing answers.
refused() {
	expect_fails tee "$EMULATOR/bind" <<<0-100b >/dev/null
	expect_match log "$(dmesg | tail -n 5)" "$1"
	expect_fails i2cget -f -y 0 0x0b 0x18 w
}

test_bad_or_missing_firmware_is_refused() {
	pack_module i2c-dev
	echo 0-100b >"$EMULATOR/unbind"

	head -c 100 "$TEST_DIR/packs/nimh.bin" >"$IMAGE"
	refused 'bq2040/test.bin: 100 bytes refused'
	head -c 128 /dev/zero >"$IMAGE"
	refused 'bq2040/test.bin: 128 bytes refused'
	rm "$IMAGE"
	refused 'cannot load the EEPROM image bq2040/test.bin'
}

test_first_answer_is_from_the_firmware() {
	cp "$TEST_DIR/packs/nicd.bin" "$IMAGE"
	echo 0-100b >"$EMULATOR/bind"
	expect_eq DesignCapacity "$(i2cget -f -y 0 0x0b 0x18 w)" 0x07d0
	wait_file 30 "$SUPPLY/charge_full_design" 2000000
}

run_tests
