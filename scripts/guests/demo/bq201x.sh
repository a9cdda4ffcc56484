#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# bq201x.sh bq2010|bq2014: a charge, a discharge and a learned capacity, as sysfs
# and upower show them.

# shellcheck source=scripts/guests/demo/lib.sh
. "${0%/*}/lib.sh"

CHIP=$1
DRIVERS=/sys/bus/platform/drivers
PACK=/sys/bus/platform/devices/$CHIP-emulator.0
SUPPLY=/sys/class/power_supply/$CHIP-0
ROW='%6s  %-12s %4s %6s %6s %6s  %-16s | %s\n'
ACTUAL_MAH=1800
LOAD_MA=900
NEVER_MS=3600000

# The pack's own state steers the story; all that is shown comes from the driver.
counted_full() {
	(($(<"$PACK/registers/nac") >= $(<"$PACK/registers/lmd") * 256))
}

half_empty() {
	(($(<"$PACK/registers/nac") <= $(<"$PACK/registers/lmd") * 128))
}

at_edv1() {
	(($(<"$PACK/registers/flgs1") & 0x02))
}

valid_charge() {
	! at_edv1
}

show_titles() {
	# shellcheck disable=SC2059
	printf "$ROW" h:mm status % mAh 'of mAh' mV flags upower
}

# A poll takes over a second, so ask for one at the right moment. The counters wait for its end.
poll_once() {
	echo 20 >"$SUPPLY/poll_interval_ms"
	sleep 0.2
	echo "$NEVER_MS" >"$SUPPLY/poll_interval_ms"
	read -r <"/sys/kernel/debug/bq201x_battery/$CHIP-0/counters"
	# For upower to hear of it
	sleep 0.4
}

show_row() {
	local flags

	poll_once
	get flags flags1
	print_row "$flags"
}

modprobe bq201x-emulator
echo "$CHIP" >"$DRIVERS/bq201x-emulator/new_device"
put time/scale 0
put cells/capacity_mah "$ACTUAL_MAH"
put cells/charge_permille 20
put cells/charger smart
[[ -z ${DEMO_SHELL:-} ]] || put stay_awake 1

modprobe bq201x_battery "attach=$CHIP:${PACK##*/}:0:100000:6"
wait_for_pack
guest-upower start

if [[ -n ${DEMO_SHELL:-} ]]; then
	put time/step_ms 10800000
	put cells/charger off
	put cells/load_ma "$LOAD_MA"
	put time/scale 1
	shell_if_asked "echo 1200000 > $PACK/time/step_ms" "echo smart > $PACK/cells/charger"
fi

echo "$NEVER_MS" >"$SUPPLY/status_interval_ms"
get_milli believed charge_full
heading "Linux $(uname -r), with an emulated $CHIP and six NiCd cells on a GPIO line"
# shellcheck disable=SC2154
echo "Its PROG pins promise $believed mAh. Its worn cells hold $ACTUAL_MAH mAh, and are flat."

heading "Charging, until the count is full"
show_titles
run_until counted_full 40

heading "Discharging at $LOAD_MA mA"
show_titles
put cells/charger off
put cells/load_ma "$LOAD_MA"
run_until half_empty 25
heading "upower -i, half way"
upower_info | awk '/History/ { exit } NF'
heading "Discharging, to the first end-of-discharge voltage"
show_titles
run_until at_edv1 25

heading "Charging again, which makes the gauge learn"
show_titles
put cells/load_ma 0
put cells/charger smart
run_until valid_charge 20

get_milli learned charge_full
get health health
# shellcheck disable=SC2154
printf '\ncharge_full went from %s to %s mAh, and health is "%s".\n' \
	"$believed" "$learned" "$health"
