#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# bq2040_battery against the faults that users of similar drivers report.

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/lib/harness.sh"
# shellcheck source=selftests/kernel/lib/pack.sh
. "$(dirname "$0")/lib/pack.sh"
# shellcheck source=selftests/kernel/lib/driver.sh
. "$(dirname "$0")/lib/driver.sh"

WORD_COMMANDS=(0x01 0x02 0x03 0x0{8..9} 0x0{a..f} 0x1{0..9} 0x1{a..c} 0x2f 0x3e 0x3f)

setup() {
	example_pack
}

# Makes the driver read every command, as it does after a raw write.
read_everything() {
	echo write 0 0 >"$DEBUG/command"
}

polls_reached() {
	local polls

	counter polls polls
	((polls >= $1))
}

test_one_zero_state_of_charge_is_not_published() {
	driver_bind fast
	watch_start 20
	pack_fault wrong_word 0x0d 0 next 1
	wait_file 2 "$PACK/counters/wrong_words" 1
	nap 0.5
	expect_no_change
}

test_zero_on_every_other_read_is_not_published_but_a_change_is() {
	local rule

	driver_bind fast
	watch_start 20
	for rule in 0x0d any; do
		pack_fault wrong_word $rule 0 every 2
		nap 1
		pack_fault wrong_word $rule off
	done
	expect_range 'wrong words' "$(<"$PACK/counters/wrong_words")" 20 1000
	expect_no_change

	pack_fault wrong_word 0x0d 0 every 2
	pack_step 30m
	wait_supply 2 capacity 50
	expect_watched 0 ' CAPACITY=0 '
}

test_a_lasting_drop_is_published_even_if_implausible() {
	driver_bind
	pack_fault wrong_word 0x0d 0 every 1
	wait_supply 10 capacity 0
	expect_supply charge_now 1500000 status Discharging
}

test_one_wild_word_from_any_register_is_not_published() {
	local command word before

	driver_bind idle
	before=$(<"$DEBUG/registers")
	watch_start
	for word in 0xffff 0 0x5a5a; do
		for command in "${WORD_COMMANDS[@]}"; do
			pack_fault wrong_word "$command" $word next 1
		done
		read_everything
		expect_eq "the registers after $word" "$(<"$DEBUG/registers")" "$before"
	done
	expect_range 'wrong words' "$(<"$PACK/counters/wrong_words")" 75 81
	expect_watched 0 ^event
}

test_a_wild_first_word_does_not_spoil_an_insertion() {
	local command before

	driver_bind
	before=$(<"$DEBUG/registers")
	pack_unbind
	for command in "${WORD_COMMANDS[@]}"; do
		pack_fault wrong_word "$command" 0x5a5a next 2
	done
	driver_bind
	expect_eq 'the registers' "$(<"$DEBUG/registers")" "$before"
}

test_a_lasting_0xffff_is_a_current() {
	driver_bind fast
	pack_set inputs/current_ma -1
	wait_supply 2 current_now -1000
}

test_a_bay_of_zeros_or_ones_is_empty() {
	local bay

	for bay in zeros ones; do
		pack_fault empty_bay $bay
		driver_bind
		expect_supply present 0 status Unknown
		pack_fault empty_bay off
		wait_supply 2 present 1

		watch_start 200
		pack_fault empty_bay $bay
		wait_supply 10 present 0
		nap 0.3
		expect_watched 1 '^state.* PRESENT=1 '
		expect_watched 1 '^event'
		watch_stop
		pack_unbind
	done
}

test_one_nak_changes_nothing() {
	driver_bind fast
	watch_start 20
	log_start
	pack_fault nak_next 1
	wait_file 2 "$PACK/counters/naks" 1
	nap 0.5
	expect_no_change
	expect_log
}

test_two_seconds_of_silence_change_nothing() {
	driver_bind fast
	watch_start 100
	pack_fault nak_every 1
	nap 2
	pack_fault nak_every 0
	nap 4
	expect_no_change
}

test_a_lasting_nak_is_one_event_and_one_line() {
	driver_bind
	watch_start
	log_start
	expect_event_within 10000 'STATUS=Unknown .*PRESENT=0' pack_fault nak_every 1
	nap 20
	expect_supply present 0 status Unknown scope System
	expect_errno 'No such device' capacity voltage_now model_name flags1 at_rate
	expect_watched 1 ^event
	expect_log 'battery does not answer'
}

test_a_stuck_bus_is_a_removal_until_it_is_free() {
	driver_bind
	bus_set stuck 1
	wait_supply 10 present 0
	bus_set stuck 0
	wait_supply 6 capacity 75
}

test_slow_replies_do_not_hold_up_a_reader() {
	local began ended

	driver_bind fast
	bus_set stretch_us 300000
	nap 0.5
	now_ms began
	expect_supply capacity 75 status Discharging edv1_voltage 12000000
	now_ms ended
	expect_range 'the time to read in ms' $((ended - began)) 0 250
	bus_set stretch_us 0
}

# An hour at the default intervals is 2000 polls.
test_every_third_transfer_naked_for_an_hours_polls() {
	driver_bind
	watch_start 200
	log_start
	pack_fault nak_every 3
	driver_intervals 20 100
	wait_for 120 polls_reached 2000
	expect_range NAKs "$(<"$PACK/counters/naks")" 3000 6000
	expect_no_change
	expect_log

	pack_inputs 15000 800
	wait_supply 2 status Charging
	expect_supply voltage_now 15000000 current_now 800000
	pack_unbind
	driver_bind
	expect_supply model_name BQ2040 capacity 75
}

test_a_refused_command_costs_only_its_property() {
	driver_bind fast
	pack_fault nak_commands 0x08 0x0d
	nap 1
	expect_no_data temp
	expect_supply present 1 capacity 75
	pack_fault nak_commands none
	wait_supply 2 temp 250
}

test_strings_without_smbus_block_read() {
	local protocols

	for protocols in no-block-read i2c-block broken-block-read; do
		bus_set protocols $protocols
		driver_bind
		expect_supply manufacturer BENCHMARQ model_name BQ2040 \
			manufacturer_data '42 51 32 30 32'
		pack_unbind
	done

	bus_set protocols words
	driver_bind
	expect_no_data manufacturer model_name manufacturer_data
	expect_supply present 1 capacity 75 technology Li-ion serial_number 10002
}

test_an_empty_string_makes_the_adapter_log_once() {
	local lines

	pack_poke 0x50 0
	log_start
	driver_bind
	driver_intervals 20 20
	wait_for 30 polls_reached 100
	read_everything
	expect_supply manufacturer_data '' model_name BQ2040
	log_count lines 'invalid block length'
	expect_eq 'lines about the count' "$lines" 1
}

test_each_trouble_with_the_adapter_is_told_once() {
	local trouble text lines

	log_start
	bus_set no_clock_stretch 1
	driver_bind
	for trouble in busy stuck busy stuck; do
		bus_set $trouble 1
		wait_supply 10 present 0
		nap 6
		bus_set $trouble 0
		wait_supply 3 present 1
	done
	for text in 'cannot stretch the clock' 'the adapter is busy' 'the bus times out'; do
		log_count lines "$text"
		expect_eq "lines with '$text'" "$lines" 1
	done
}

test_a_gauge_that_counts_energy_is_named_and_not_misread() {
	log_start
	pack_fault wrong_word 0x03 0x8000 every 1
	pack_fault wrong_word 0x2f 0x0403 every 1
	driver_bind fast
	nap 1
	expect_supply present 1 capacity 75 health Good capacity_level Normal
	expect_no_data charge_{now,full,full_design} flags1 edv1_voltage remaining_capacity_alarm
	expect_refused 'not supported' "$SUPPLY/remaining_capacity_alarm" 1000
	expect_refused 'not supported' "$SUPPLY/at_rate" 1000
	expect_log 'the gauge is not a bq2040, so some values are left out; use sbs-battery'
}

test_a_full_pack_that_wanders_stays_full() {
	taper_to_full
	pack_set noise/current_noise_ma 4 time/scale 1
	nap 61
	driver_bind
	watch_start
	pack_set counters/commands 0
	nap 180
	expect_supply status Full
	expect_watched 0 ^event
	expect_range 'transfers in 3 minutes' "$(<"$PACK/counters/commands")" 1 360
	expect_event_within 2000 STATUS=Discharging pack_set inputs/current_ma -60
}

test_bad_block_counts_cost_only_the_strings() {
	local protocols count

	for protocols in all no-block-read; do
		bus_set protocols $protocols
		for count in 0 33 255; do
			pack_fault block_count $count
			driver_bind
			expect_no_data manufacturer model_name
			expect_match uevent "$(<"$SUPPLY/uevent")" \
				'PRESENT=1.*CAPACITY=75.*MANUFACTURE_DAY=1'
			pack_unbind
		done
	done

	driver_bind fast
	pack_fault block_count -1
	wait_supply 8 model_name BQ2040
}

test_strings_stay_text() {
	local protocols

	pack_fault wrong_block 0x21 0x41 0x0a 0x58 0x3d 0x31 0x1b 0x5b 0x7f 0xe9 0x42 0xff
	pack_fault wrong_block 0x20 0x41 0x00 0x42
	for protocols in all no-block-read; do
		bus_set protocols $protocols
		driver_bind
		expect_supply model_name 'A?X=1?[??B' manufacturer A
		expect_eq 'stray uevent lines' \
			"$(grep -cv '^POWER_SUPPLY_\|^DEVTYPE=' "$SUPPLY/uevent")" 0
		pack_unbind
	done
}

test_a_time_of_65535_is_no_data() {
	driver_bind fast
	expect_no_data time_to_full_avg
	pack_inputs 15200 1000
	pack_step 61s
	wait_supply 2 current_avg 1000000
	expect_no_data time_to_empty_now time_to_empty_avg
	expect_range time_to_full_avg "$(<"$SUPPLY/time_to_full_avg")" 1680 1800
	expect_match uevent "$(<"$SUPPLY/uevent")" MANUFACTURE_DAY=1
}

taper_to_full() {
	pack_inputs 16600 200
	pack_step 200s
	pack_inputs 16600 0
}

test_full_discharging_and_not_charging_each_within_2_s() {
	driver_bind
	watch_start
	expect_event_within 2000 'STATUS=Not charging' pack_inputs 15200 0
	expect_event_within 2000 STATUS=Discharging pack_inputs 15200 -300
	expect_event_within 2000 STATUS=Charging pack_inputs 16600 1000
	expect_event_within 2000 STATUS=Full taper_to_full
	wait_supply 10 current_now 0
	expect_supply status Full capacity 100 capacity_level Full
	expect_event_within 2000 STATUS=Discharging pack_inputs 16500 -300
	expect_range FULLY_CHARGED $(($(<"$PACK/registers/battery_status") & 0x20)) 32 32
	expect_event_within 2000 STATUS=Full pack_inputs 16500 0
	expect_event_within 2000 'STATUS=Not charging' pack_step 1d
}

test_a_charger_raises_an_event_within_2_s_with_no_reader() {
	local pause

	driver_bind
	watch_start
	for pause in 0 0.6 1.2; do
		nap $pause
		expect_event_within 2000 STATUS=Charging pack_inputs 15400 2000
		expect_event_within 2000 STATUS=Discharging pack_inputs 15200 -1000
	done
	expect_watched 6 ^event
}

test_error_code_7_with_good_data() {
	pack_fault error_code 7
	driver_bind fast
	expect_supply present 1 capacity 75 status Discharging
	pack_inputs 15000 -1000
	wait_supply 2 voltage_now 15000000
}

run_tests
