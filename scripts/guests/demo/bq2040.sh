#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# bq2040.sh [IMAGE]: a charge, a discharge and a learned capacity, as sysfs and
# upower show them.

# shellcheck source=scripts/guests/demo/lib.sh
. "${0%/*}/lib.sh"

PACK=/sys/bus/i2c/devices/0-100b
SUPPLY=/sys/class/power_supply/bq2040-0-000b
ROW='%6s  %-12s %4s %6s %6s %6s %6s  | %s\n'
ADVICE="'bq2040ctl eeprom check' may say why"

# The gauge's own flags steer the story; all that is shown comes from the driver.
register_has() {
	local word

	read -r word <"$PACK/registers/$1"
	((word & $2))
}

terminated() {
	register_has battery_status 0x0020
}

counted_full() {
	(($(<"$PACK/registers/remaining_capacity") == $(<"$PACK/registers/full_charge_capacity")))
}

half_empty() {
	(($(<"$PACK/registers/relative_state_of_charge") <= 50)) || at_edv1
}

at_edv1() {
	register_has flags 0x0002
}

valid_charge() {
	register_has flags 0x0020
}

show_titles() {
	# shellcheck disable=SC2059
	printf "$ROW" h:mm status % mAh 'of mAh' mV mA upower
}

show_row() {
	local current

	# Long enough for the driver to poll, and for upower to hear of it.
	sleep 0.6
	get_milli current current_now
	print_row "$current"
}

modprobe bq2040_battery poll_interval_ms=200 status_interval_ms=200
bq2040ctl emulator create --frozen --bind ${1:+--eeprom "$1"} >/dev/null
wait_for_pack
guest-upower start

believed=$(<"$PACK/registers/full_charge_capacity")
actual=$((believed - believed / 16))
load=$((actual / 2))
put cells/capacity_mah "$actual"
put cells/charge_permille 0

if [[ -n ${DEMO_SHELL:-} ]]; then
	put cells/charger smart
	put time/step_ms 7200000
	put cells/charger off
	put cells/load_ma "$load"
	put time/scale 1
	shell_if_asked 'bq2040ctl emulator step 20m' 'bq2040ctl emulator charger on' \
		'bq2040ctl emulator --help'
fi

get maker manufacturer
get model model_name
get chemistry technology
# shellcheck disable=SC2154
heading "Linux $(uname -r), with an emulated $maker $model ($chemistry) on I2C"
echo "Its gauge believes in $believed mAh. Its worn cells hold $actual mAh, and are flat."

heading "Charging, until the gauge ends it"
show_titles
put cells/charger smart
run_until terminated 20
if ! counted_full; then
	echo "Learning starts only from a count of 100 %, so a plain charger tops the pack up."
	put cells/charger plain
	run_until counted_full 20
fi

heading "Discharging at $load mA"
show_titles
put cells/charger off
put cells/load_ma "$load"
run_until half_empty 20
heading "upower -i, half way"
upower_info | awk '/History/ { exit } NF'
heading "Discharging, to the first end-of-discharge voltage"
show_titles
run_until at_edv1 20

heading "Charging again, which makes the gauge learn"
show_titles
put cells/load_ma 0
put cells/charger smart
run_until valid_charge 20

get_milli learned charge_full
get cycles cycle_count
get health health
# shellcheck disable=SC2154
printf '\ncharge_full went from %s to %s mAh; cycle_count is %s, and health is "%s".\n' \
	"$believed" "$learned" "$cycles" "$health"
((learned != believed - 256)) ||
	echo "That is the 256 mAh that one cycle may take off. The next cycle would go on from there."
