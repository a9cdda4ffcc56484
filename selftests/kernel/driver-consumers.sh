#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# bq2040_battery as upower, acpi and i3status see it.

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/lib/harness.sh"
# shellcheck source=selftests/kernel/lib/pack.sh
. "$(dirname "$0")/lib/pack.sh"
# shellcheck source=selftests/kernel/lib/driver.sh
. "$(dirname "$0")/lib/driver.sh"

setup_file() {
	# shellcheck disable=SC2119
	! command -v upower >/dev/null || upower_start
}

teardown_file() {
	upower_stop
}

# upower_shows DEVICE REGEX: "pack", or DisplayDevice for the one that upower acts on.
upower_shows() {
	local device=$1

	[[ $device != pack ]] || device=battery_bq2040_${PACK_HOST/-/_}
	SHOWN=$(upower -i "/org/freedesktop/UPower/devices/$device")
	[[ $SHOWN =~ $2 ]]
}

# expect_upower DEVICE REGEX...: soon for the first, and by then for the rest.
expect_upower() {
	local regex

	need_cmd upower
	nap 1
	within 5 upower_shows "$1" "$2" || true
	for regex in "${@:2}"; do
		expect_match upower "$SHOWN" "$regex"
	done
}

# The rule of systemd's battery_is_discharging_and_low(), for one battery and no mains
systemd_would_act() {
	local capacity

	file_is "$SUPPLY/present" 1 && file_is "$SUPPLY/status" Discharging &&
		read -r capacity 2>/dev/null <"$SUPPLY/capacity" && ((capacity <= 5))
}

test_upower_shows_the_aibo_pack_discharging() {
	aibo_pack
	pack_set registers/remaining_capacity 1850
	pack_inputs 7600 -1150
	driver_bind fast
	expect_upower pack 'state: +discharging' 'vendor: +Sony Corp\.' 'model: +ERA201B' \
		'technology: +lithium-ion' 'energy-full-design: +17\.02 Wh' 'percentage: +80%'
	pack_step 36m
	expect_upower pack 'percentage: +50%'
}

test_upower_gets_energy_and_time_right() {
	pack_create
	pack_poke 0x12 0x30 0x2a
	pack_set registers/remaining_capacity 2000
	pack_inputs 12400 -1000
	driver_bind
	expect_upower pack 'energy: +21\.6 Wh' 'energy-rate: +10\.8 W' 'time to empty: +2\.0 hours'
}

test_nobody_acts_on_a_reset_gauge_until_edv1() {
	[[ ! -d /run/systemd/system ]] || skip 'upower would turn this machine off'
	example_pack
	driver_bind fast
	expect_upower DisplayDevice 'percentage: +75%'

	pack_set power_cycle 1
	wait_supply 2 capacity_level Unknown
	expect_no_data capacity
	expect_upower DisplayDevice 'percentage: +0%' 'warning-level: +none'
	! systemd_would_act || fail 'systemd would power off'
	# upower 1.90 takes a negative current_now as discharging, whatever the status.
	expect_no_data current_now

	# Nor when it is there from the start, briefly charged, or after upower's own poll.
	pack_unbind
	pack_inputs 15800 2000
	pack_step 40s
	pack_inputs 15200 -1000
	driver_bind fast
	nap 35
	expect_supply status Unknown
	expect_upower DisplayDevice 'present: +yes' 'warning-level: +none'

	pack_inputs 11999 -1000
	expect_upower DisplayDevice 'warning-level: +action' 'state: +discharging'
	systemd_would_act || fail 'systemd would not act'
}

test_nobody_acts_on_a_flat_pack_of_device_scope() {
	[[ ! -d /run/systemd/system ]] || skip 'upower might turn this machine off'
	example_pack
	pack_inputs 11000 -1000
	bind_with scope device
	expect_supply capacity 0 status Discharging
	expect_upower pack 'power supply: +no'
	expect_upower DisplayDevice 'warning-level: +none'
}

test_upower_follows_a_bay_of_device_scope_that_was_empty_at_first() {
	example_pack
	pack_fault nak_every 1
	bind_with scope device
	expect_supply present 0
	nap 3
	pack_fault nak_every 0
	wait_supply 10 present 1
	expect_upower pack 'percentage: +75%' 'state: +discharging' 'power supply: +no'
}

test_upower_learns_of_a_swap() {
	example_pack
	driver_bind fast
	expect_upower pack 'energy-full: +28\.8 Wh'
	pack_set faults/eeprom_byte '0x18 0x13'
	pack_poke 0x60 0x40 0x06
	wait_supply 6 serial_number 10003
	expect_upower pack 'serial: +10003' 'energy-full: +23\.04 Wh'
}

test_acpi() {
	need_cmd acpi
	example_pack
	driver_bind fast
	# acpi gives no time for a negative current, which is the class's sign for discharge.
	expect_match acpi "$(acpi -b)" ': Discharging, 75%'
	pack_inputs 15200 1000
	wait_supply 2 status Charging
	expect_match acpi "$(acpi -b)" ': Charging, 75%, 00:30:00 until charged'
}

i3status_line() {
	printf '%s\n' 'general { output_format = "none" }' 'order += "battery all"' \
		'battery all { path = "/sys/class/power_supply/bq2040-%d/uevent"' \
		'last_full_capacity = true' \
		'format = "%status %percentage %remaining %consumption" }' >"$SCRATCH/i3status"
	i3status --run-once -c "$SCRATCH/i3status"
}

test_i3status() {
	local longest

	need_cmd i3status
	example_pack
	# It reads 1024 bytes of uevent. These strings are as long as SMBus allows.
	printf -v longest '0x57 %.0s' {1..32}
	pack_fault wrong_block 0x20 "$longest"
	pack_fault wrong_block 0x21 "$longest"
	driver_bind fast
	expect_supply manufacturer WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW serial_number 10002
	expect_match i3status "$(i3status_line)" '^BAT 75\.00% 01:30(:00)? 15\.20W$'
	pack_inputs 15200 1000
	wait_supply 2 status Charging
	expect_match i3status "$(i3status_line)" '^CHR 75\.00% 00:30(:00)? 15\.20W$'
}

run_tests
