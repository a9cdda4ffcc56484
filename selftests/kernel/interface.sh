#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What users' programs rely on in the running modules: every released name is still
# there, and docs/ABI describes the private files, no more and no fewer.
# The lists in released/ are the output of the list_* functions for the releases so far.

. "$(dirname "$0")/lib/harness.sh"
. "$TEST_DIR/lib/abi.sh"
. "$TEST_DIR/lib/dq.sh"

DEBUGFS=/sys/kernel/debug
RELEASED=$TEST_DIR/released
MODULES=(i2c-loopback i2c-slave-bq2040 bq2040_battery bq201x-emulator bq201x_battery)

setup() {
	[[ -z ${BQ2040_TARGET-} ]] || skip "it needs the loopback bus"
}

teardown() {
	dq_cleanup
	pack_cleanup
}

unload() {
	local module

	for module in "${MODULES[@]:1}" i2c-slave-recorder i2c-slave-24c01 i2c-loopback; do
		[[ ! -d /sys/module/${module//-/_} ]] || rmmod "$module"
	done
}

bq2040_pack() {
	pack_create ""
	pack_inputs 15200 0 250
	pack_count_to 1500
	pack_inputs 15200 -1000 250
	pack_step 2m
	pack_bind
	wait_file 5 "$SUPPLY/present" 1
}

list_modules() {
	local module

	for module in "${MODULES[@]}"; do
		modinfo "$module" | sed -nE -e "s/^alias: +/$module alias /p" \
			-e "s/^parm: +([a-z_]+):.*\(([a-z ]+)\)\$/$module parameter \1 \2/p"
	done
}

# each_directory COMMAND: with one device of each kind, call it on each of their directories.
each_directory() {
	local chip dir

	bq2040_pack
	for dir in "$PACK" "$LOOPBACK" "$SUPPLY" "$DEBUGFS/bq2040_battery/${SUPPLY##*/}"; do
		"$1" "$dir"
	done
	for chip in bq2010 bq2014; do
		dq_create "$chip"
		dq_attach
		for dir in "$PACK" "$SUPPLY" "$DEBUGFS/bq201x_battery/${SUPPLY##*/}"; do
			"$1" "$dir"
		done
	done
	for dir in "$DQ_EMULATOR" "$DQ_DRIVER"; do
		"$1" "$dir"
	done
	for dir in "${MODULES[@]//-/_}"; do
		"$1" "/sys/module/$dir/parameters"
	done
}

files_with_access() {
	abi_files "$1" -perm -400 | sed 's/$/ r/'
	abi_files "$1" -perm -200 | sed 's/$/ w/'
}

# Bus and instance numbers become N.
list_files() {
	each_directory files_with_access >"$SCRATCH/files"
	sed -E 's#(/|/i2c-|-emulator\.|/bq20..-)[0-9]+(/|-[01]00b/)#\1N\2#' "$SCRATCH/files"
}

# keys TITLE ARGUMENT...
keys() {
	{ bq2040ctl "${@:2}" --json 2>/dev/null </dev/null || true; } |
		jq -r --arg title "$1" -f "$RELEASED/keys.jq"
}

list_json() {
	local chip image=$TEST_DIR/packs/nimh.bin

	bq2040_pack
	keys scan scan
	keys info info
	keys watch watch --count 1
	keys get get 0x18
	keys get get 0x21
	keys set set 0x01 100
	timeout -s INT 1 bq2040ctl calibrate cycle --json 2>/dev/null |
		jq -r --arg title 'calibrate cycle' -f "$RELEASED/keys.jq"
	pack_poke 0x3d 0xb8
	keys reset reset
	keys 'emulator show' emulator show
	keys 'emulator leds' emulator leds --press
	printf '%s\n' 'Time (s),Voltage (V),Current (A)' 0,15,-1 10,14.9,-1 >"$SCRATCH/trace.csv"
	keys replay replay "$SCRATCH/trace.csv"
	pack_cleanup

	keys 'emulator create' emulator create --bind
	bq2040ctl emulator delete >/dev/null
	keys attach attach --dry-run --config "$RELEASED/bq2040.conf"

	bus_setup
	pack_module i2c-slave-24c01
	bus_add "$PACK_BUS" slave-24c01 0x1050
	keys 'eeprom write' eeprom write --bus "$PACK_BUS" --force-chip --force \
		--backup "$SCRATCH/backup.bin" "$image"

	for chip in bq2010 bq2014; do
		dq_start "$chip" 66
		keys "info $chip" info --pack "${SUPPLY##*/}"
		keys "watch $chip" watch --pack "${SUPPLY##*/}" --count 1
		keys "preset $chip" preset --pack "${SUPPLY##*/}" --charge 50%
	done
}

# expect_released KIND
expect_released() {
	"list_$1" >"$SCRATCH/now"
	[[ -s $RELEASED/$1 ]] || fail "released/$1 is empty"
	expect_eq "what is gone" "$(grep -vxFf "$SCRATCH/now" "$RELEASED/$1" || true)" ''
}

test_modules_keep_their_aliases_and_parameters() {
	expect_released modules
}

test_files_keep_their_names_and_access() {
	expect_released files
}

test_live_commands_keep_their_json_keys() {
	expect_released json
}

test_insmod_in_the_released_order() {
	local module

	unload
	for module in "${MODULES[@]}"; do
		insmod "$(modinfo -n "$module")"
	done
	bq2040_pack
	expect_file "$SUPPLY/charge_full_design" 2400000
}

# Its bytes are the same but for the age, and the tool reads a stored one.
test_snapshot_of_format_1() {
	bq2040_pack
	xxd -r -p "$RELEASED/snapshot.hex" >"$SCRATCH/stored"
	cmp -n 4 "$SCRATCH/stored" "$SUPPLY/snapshot"
	cmp -i 8 "$SCRATCH/stored" "$SUPPLY/snapshot"

	pack_inputs 14000 -500
	wait_file 20 "$SUPPLY/voltage_now" 14000000
	mount -o bind "$SCRATCH/stored" "$SUPPLY/snapshot"
	bq2040ctl info --json >"$SCRATCH/info" || true
	umount "$SUPPLY/snapshot"
	expect_eq info "$(jq -c '[.voltage, .current, .design_capacity]' "$SCRATCH/info")" \
		'[15200,-1000,2400]'
}

test_configuration_of_format_1() {
	pack_create ""
	bq2040ctl attach --config "$RELEASED/bq2040.conf"
	wait_file 5 "/sys/class/power_supply/bq2040-$PACK_HOST/present" 1
	expect_file "/sys/class/power_supply/bq2040-$PACK_HOST/scope" System
	bus_delete "$PACK_BUS" 0x0b
}

# The GPIO bus has a leg of its own, which checks its document.
test_abi_documents_match_the_private_files() {
	local document documents=()

	for document in "$TEST_DIR"/ABI/*; do
		[[ $document == *-gpio-* ]] || documents+=("$document")
	done
	each_directory abi_files >"$SCRATCH/files"
	expect_abi "$SCRATCH/files" "${documents[@]}"
}

run_tests
