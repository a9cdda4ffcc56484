#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# bq2040_battery as packs, power and the driver itself come and go.

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/lib/harness.sh"
# shellcheck source=selftests/kernel/lib/pack.sh
. "$(dirname "$0")/lib/pack.sh"
# shellcheck source=selftests/kernel/lib/driver.sh
. "$(dirname "$0")/lib/driver.sh"

setup() {
	example_pack
}

commands_stop() {
	pack_set counters/commands 0
	nap 1
	expect_file "$PACK/counters/commands" 0
}

# Suspends every device and resumes it. The kernel's own pause between them is a busy loop.
suspend_devices() {
	[[ -w /sys/power/pm_test ]] || skip 'the kernel has no CONFIG_PM_DEBUG'
	echo 0 >/sys/module/suspend/parameters/pm_test_delay
	echo devices >/sys/power/pm_test
	echo freeze >/sys/power/state
	echo none >/sys/power/pm_test
}

# Leaves the driver in the middle of a poll that lasts 0.8 s.
slow_polls() {
	bus_set stretch_us 50000
	driver_intervals 20 20
	nap 0.3
}

read_forever() {
	local file

	while :; do
		for file in "$SUPPLY"/{uevent,model_name,flags2,snapshot} "$DEBUG"/registers; do
			{ read -r -N 4096 <"$file"; } 2>/dev/null || true
		done
		{ echo -100000 >"$SUPPLY/at_rate"; } 2>/dev/null || true
		nap 0.02
	done
}

test_an_empty_bay_then_insertion_then_removal() {
	pack_set present 0
	log_start
	driver_bind
	expect_supply present 0 status Unknown
	expect_refused 'No such device' "$SUPPLY/at_rate" 1000
	expect_refused 'No such device' "$SUPPLY/remaining_time_alarm" 60
	watch_start
	expect_event_within 2500 'PRESENT=1 .*CAPACITY=75 .*MODEL_NAME=BQ2040' \
		pack_set present 1
	expect_event_within 10000 PRESENT=0 pack_set present 0
	expect_watched 2 ^event
	expect_log 'battery does not answer'
}

test_a_twin_swapped_in_between_polls() {
	local gone back

	pack_set inputs/current_ma 0
	pack_set power_cycle 1
	driver_bind
	watch_start
	# Nothing differs but the serial number.
	expect_event_within 10000 PRESENT=0 pack_poke 0x18 0x13
	wait_supply 5 serial_number 10003
	nap 0.2
	expect_watched 2 ^event
	read -r _ gone _ <<<"${WATCHED[0]}"
	read -r _ back _ <<<"${WATCHED[1]}"
	expect_range 'the empty spell in ms' $((back - gone)) 2000 4000
}

test_another_model_swapped_in_shows_nothing_mixed() {
	need_shared "$AIBO"
	driver_bind fast
	watch_start 20
	pack_load "$BQ2040_SHARED/$AIBO"
	wait_supply 6 model_name ERA201B
	expect_watched 1 '^event.* PRESENT=0 '
	expect_watched 0 'CHARGE_FULL=2300000 .*BQ2040|CHARGE_FULL=2000000 .*ERA201B'
}

test_a_gauge_reset_is_no_removal() {
	driver_bind fast
	echo 1200 >"$SUPPLY/remaining_time_alarm"
	watch_start 20
	pack_poke 0x5c 0x84 0xd1
	wait_supply 2 status Unknown
	expect_supply capacity_level Unknown remaining_time_alarm 600 edv1_voltage 11900000
	expect_no_data capacity charge_now time_to_empty_now capacity_absolute
	expect_watched 0 'PRESENT=0|STATUS=Discharging .* CAPACITY=0 '

	pack_set registers/remaining_capacity 200
	pack_set inputs/current_ma -1000
	wait_supply 2 status Discharging
	expect_supply capacity 10
}

test_measurements_are_at_most_10_s_old() {
	local voltage

	driver_bind
	for voltage in 15100 15000 14900; do
		pack_inputs $voltage -1000
		wait_supply 10 voltage_now ${voltage}000
	done
}

test_a_minute_costs_at_most_120_transfers_and_drift_no_event() {
	pack_set cells/load_ma 500 time/scale 1
	driver_bind
	watch_start 500
	pack_set counters/commands 0
	nap 60
	expect_range transfers "$(<"$PACK/counters/commands")" 60 120
	watch_has ^state
	expect_range 'states seen' "${#WATCHED[@]}" 3 9
	watch_has ^event || true
	expect_range 'events, for at most one percent' "${#WATCHED[@]}" 0 1
}

test_intervals_can_be_set() {
	local parameter=/sys/module/bq2040_battery/parameters/poll_interval_ms polls before

	driver_bind
	expect_supply status_interval_ms 1800 poll_interval_ms 9000
	expect_refused 'out of range' "$SUPPLY/poll_interval_ms" 19
	expect_refused 'out of range' "$SUPPLY/status_interval_ms" 3600001
	expect_refused 'Invalid argument' "$SUPPLY/poll_interval_ms" soon

	driver_intervals 3600000 3600000
	pack_set counters/commands 0
	nap 12
	expect_file "$PACK/counters/commands" 0
	counter before polls
	driver_intervals 3600000 500
	nap 2.2
	counter polls polls
	expect_range polls $((polls - before)) 4 5

	pack_unbind
	echo 5000 >$parameter
	driver_bind
	echo 9000 >$parameter
	expect_supply poll_interval_ms 5000
}

test_scope_comes_from_the_id_the_parameter_or_the_attribute() {
	local parameter=/sys/module/bq2040_battery/parameters/scope

	driver_bind idle
	expect_supply scope System supply_scope system
	watch_start
	expect_event_within 500 SCOPE=Device eval "echo device >$SUPPLY/supply_scope"
	expect_refused 'Invalid argument' "$SUPPLY/supply_scope" bench
	expect_supply scope Device supply_scope device
	watch_stop
	pack_unbind

	bus_add "$PACK_BUS" bq2040-device "$PACK_ADDR"
	expect_supply scope Device capacity 75
	pack_unbind

	expect_refused 'Invalid argument' $parameter bench
	bind_with scope device
	expect_supply scope Device
	expect_file $parameter system
}

test_broadcasts_can_be_kept_off() {
	driver_bind
	expect_pack registers/battery_mode $((0x0080))
	pack_unbind

	bind_with disable_broadcasts 1
	expect_pack registers/battery_mode $((0x2080))
	# The second reset changes nothing but BatteryMode.
	for _ in 1 2; do
		pack_set power_cycle 1
		wait_file 10 "$PACK/registers/battery_mode" $((0x2080))
	done
}

test_external_power_polls_at_once() {
	bay_create
	driver_bind idle
	watch_start
	pack_inputs 15400 2000
	expect_event_within 500 STATUS=Charging eval "echo 1 >$BAY/online"
}

test_a_storm_of_kicks_is_merged() {
	local round polls

	bay_create
	driver_bind idle
	for ((round = 0; round < 50; round++)); do
		echo 1 >"$BAY/online"
		nap 0.01
	done
	counter polls polls
	expect_range polls "$polls" 2 12
}

overheat() {
	pack_inputs 15200 -1000 620
	pack_step 10s
}

test_host_notify_polls_at_once() {
	local described

	need_loopback
	need_master
	for described in 0 1; do
		bus_set host_notify $described
		pack_inputs 15200 -1000 250
		driver_bind idle
		watch_start
		expect_event_within 500 HEALTH=Overheat overheat
		watch_stop
		pack_unbind
	done
}

test_the_detect_line_tells_at_once() {
	bay_create
	driver_bind idle
	watch_start
	expect_event_within 500 PRESENT=0 eval "echo 0 >$BAY/seated"
	driver_intervals 100 100
	nap 3
	commands_stop
	driver_intervals 3600000 3600000
	expect_event_within 500 PRESENT=1 eval "echo 1 >$BAY/seated"
}

test_a_detect_line_without_an_interrupt_is_polled() {
	bay_create interrupt=0
	echo 0 >"$BAY/seated"
	driver_bind
	expect_supply present 0
	echo 1 >"$BAY/seated"
	wait_supply 3 present 1
	echo 0 >"$BAY/seated"
	wait_supply 2 present 0
}

test_suspend_during_a_poll_stops_polling() {
	local polls before

	bay_create suspend_ms=10000
	driver_bind
	slow_polls
	counter before polls
	suspend_devices
	driver_intervals 3600000 3600000
	counter polls polls
	# The polls around the sleep, and not the dozen that would fit in it
	expect_range polls $((polls - before)) 1 4
	expect_supply present 1 capacity 75
}

test_resume_has_fresh_data_and_polls_again() {
	driver_bind idle
	pack_inputs 14000 500
	suspend_devices
	expect_supply status Charging voltage_now 14000000

	driver_intervals 40 200
	pack_inputs 14100 500
	wait_supply 2 voltage_now 14100000
}

test_unbind_during_a_poll_under_readers() {
	local reader round

	need_loopback
	driver_bind
	read_forever &
	reader=$!
	for round in 1 2 3; do
		slow_polls
		echo "$PACK_HOST" >"$DRIVER/unbind"
		commands_stop
		bus_set stretch_us 0
		echo "$PACK_HOST" >"$DRIVER/bind"
		expect_supply capacity 75
	done
	kill $reader
	wait $reader || true
}

test_unload_during_a_poll() {
	driver_bind
	slow_polls
	rmmod bq2040_battery
	commands_stop
	[[ ! -e $SUPPLY && ! -e ${DEBUG%/*} ]] || fail 'files were left behind'
}

test_several_packs_are_independent() {
	local first

	driver_bind fast
	first=$SUPPLY
	ADDRESS=0x0c example_pack
	pack_inputs 16000 700
	driver_bind fast
	expect_supply status Charging voltage_now 16000000
	pack_set present 0
	wait_supply 10 present 0
	SUPPLY=$first expect_supply present 1 status Discharging voltage_now 15200000
}

run_tests
