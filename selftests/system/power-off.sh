#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Which packs make upower and logind turn the machine off, with Debian's own settings.

# shellcheck source=selftests/system/lib.sh
. "$(dirname "$0")/lib.sh"

# upower polls every 30 s, and acts 20 s after it has warned.
PATIENCE=180

setup_file() {
	systemctl start upower
}

upower_shows() {
	local shown regex

	shown=$(upower -i "/org/freedesktop/UPower/devices/battery_bq2040_${PACK_HOST/-/_}")
	for regex; do
		expect_match upower "$shown" "$regex"
	done
}

expect_running() {
	nap "$PATIENCE"
	systemctl --quiet is-active upower systemd-logind
	expect_eq 'the jobs of systemd' "$(systemctl list-jobs --no-legend)" ''
}

test_a_reset_gauge_leaves_the_machine_running() {
	pack_in_use
	pack_bind
	nap 10
	upower_shows 'power supply: +yes' 'state: +discharging' 'percentage: +75%'
	pack_set power_cycle 1
	expect_running
	expect_pack registers/remaining_capacity 0
	upower_shows 'present: +yes'
}

test_a_gauge_that_was_reset_before_it_was_seen_leaves_it_running() {
	pack_in_use
	pack_set power_cycle 1
	pack_step 61s
	pack_bind
	expect_running
	expect_pack registers/remaining_capacity 0
	upower_shows 'power supply: +yes' 'present: +yes'
}

test_an_empty_pack_of_device_scope_leaves_it_running() {
	pack_in_use
	pack_module bq2040_battery
	bus_add "$PACK_BUS" bq2040-device "$PACK_ADDR"
	pack_inputs 11999 -1000
	pack_step 61s
	expect_running
	expect_file "/sys/class/power_supply/bq2040-$PACK_HOST/capacity_level" Critical
	upower_shows 'power supply: +no'
}

# Nothing of this script outlives a pass, so systemd's last step before the kernel's reports it.
test_a_pack_at_edv1_turns_the_machine_off() {
	pack_in_use
	pack_bind
	expect_running
	install -D /dev/stdin /usr/lib/systemd/system-shutdown/report <<-END
		#!/bin/sh
		[ "\$1" = poweroff ] || exit
		printf '%s\n' '' 'ok $KTAP_TESTNO ${FUNCNAME[0]}' 'guest-verdict: 0' >/dev/console
	END
	pack_inputs 11999 -1000
	pack_step 61s
	nap "$PATIENCE"
	fail "still running: $(upower --dump; journalctl --no-pager -n 20)"
}

run_tests
