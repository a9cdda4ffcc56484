#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# bq2040ctl get, set and reset with the driver bound, under kernel lockdown.
# legs: 6.12
# boot: alone

. "$(dirname "$0")/lib/harness.sh"
. "$TEST_DIR/lib/pack.sh"
. "$TEST_DIR/lib/tool.sh"

SECURITY=/sys/kernel/security

# The unsigned modules are loaded first.
setup() {
	[[ ${BQ2040_ALONE-} ]] || skip "lockdown lasts until the next boot"
	pack_create
	pack_poke 0x3d 0xb8
	bind_fast
	[[ -e $SECURITY/lockdown ]] || mount -t securityfs securityfs "$SECURITY"
	grep -qF '[integrity]' "$SECURITY/lockdown" || echo integrity >"$SECURITY/lockdown"
	expect_fails eval ": <>/sys/kernel/debug/bq2040_battery/${SUPPLY##*/}/command"
	expect_match "the error" "$(<"$SCRATCH/stderr")" 'not permitted'
}

teardown() {
	pack_cleanup
}

test_get_and_set() {
	# Debian signs this module, so the tool can load it.
	rmmod i2c-dev
	ctl 0 get design_capacity
	expect_eq DesignCapacity "$OUT" $'0x0960\n'
	ctl 0 get device_chemistry
	expect_eq DeviceChemistry "$OUT" $'0x6c 0x69 0x4f 0x4e\n'
	ctl 0 set remaining_capacity_alarm 300
	expect_pack registers/remaining_capacity_alarm 300
	wait_file 30 "$SUPPLY/remaining_capacity_alarm" 300000
}

test_reset() {
	pack_set registers/remaining_capacity 1000
	wait_file 10 "$SUPPLY/charge_now" 1000000
	ctl 0 reset --json
	expect_json reset true remaining_capacity 0
	expect_pack registers/remaining_capacity 0
}

test_other_users_get_no_way_round() {
	expect_fails as-nobody bq2040ctl set remaining_capacity_alarm 300
	expect_match "the error" "$(<"$SCRATCH/stderr")" 'needs root'
	expect_pack registers/remaining_capacity_alarm 240
}

test_lockdown_is_named_where_i2c_dev_fails_too() {
	mv "/dev/i2c-$PACK_BUS" "/dev/i2c-$PACK_BUS.away"
	ctl 4 get design_capacity
	mv "/dev/i2c-$PACK_BUS.away" "/dev/i2c-$PACK_BUS"
	expect_err 'lockdown.*needs i2c-dev'
}

run_tests
