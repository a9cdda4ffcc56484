#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What surrounds the gauge: inputs, cells, charger, board and display.
# The example pack has an FCC of 2000 mAh, a design capacity of 2400 and EDV1 at 12 V.

# shellcheck source=selftests/kernel/lib/harness.sh
. "$(dirname "$0")/lib/harness.sh"
# shellcheck source=selftests/kernel/lib/pack.sh
. "$TEST_DIR/lib/pack.sh"

setup() {
	pack_create
}

teardown() {
	pack_cleanup
}

# expect_bits REGISTER MASK WANT
expect_bits() {
	local word

	pack_truth word "$1"
	printf -v word 0x%04x $((word & $2))
	expect_eq "$1 & $2" "$word" "$3"
}

# Full, then 1800 mAh to EDV1, and at rest.
discharge_to_edv1() {
	pack_inputs 15000 1000
	pack_step 121m
	pack_inputs 14000 -1800
	pack_step 1h
	pack_inputs 11900 -1800
	pack_inputs 13000 0
}

test_direct_inputs_reach_the_bus() {
	pack_inputs 15000 -1234 250
	expect_word 0x09 0x3a98
	expect_word 0x0a 0xfb2e
	expect_word 0x08 0x0ba5
	pack_step 61s
	expect_word 0x0b 0xfb2e
	expect_pack registers/current -1234 registers/average_current -1234
}

test_charge_and_discharge_are_counted() {
	pack_inputs 15000 1000
	pack_step 1h
	expect_pack_range registers/remaining_capacity 999 1000
	pack_inputs 15000 -500
	pack_step 30m
	expect_pack_range registers/remaining_capacity 749 750
}

test_pstat_suspends_charge() {
	pack_inputs 15000 1000
	pack_set inputs/pstat_mv 1499
	expect_bits flags 0x4000 0x0000
	pack_set inputs/pstat_mv 1500
	expect_bits flags 0x4000 0x4000
	expect_pack registers/charging_current 0
}

test_a_load_drains_the_cells_until_the_protector_opens() {
	pack_set cells/charge_permille 1000 cells/load_ma 1000
	expect_pack inputs/source cells registers/current -1000
	expect_pack_range registers/voltage 15600 16800
	pack_step 1h
	expect_pack_range cells/charge_permille 499 501
	expect_pack_range registers/voltage 13800 15400
	pack_step 2h
	expect_pack cells/cut_off 1 registers/current 0
	expect_bits flags 0x0003 0x0003
}

test_resistance_and_ambient() {
	local rest

	pack_set cells/resistance_mohm 500 inputs/source cells
	pack_truth rest voltage
	pack_set cells/load_ma 1000
	expect_pack_range registers/voltage $((rest - 502)) $((rest - 498))
	pack_set cells/load_ma 0 cells/ambient_dc 50
	pack_step 10h
	expect_pack_range registers/temperature 2779 2783
}

test_direct_control_takes_over_from_the_cells() {
	local voltage

	pack_set cells/load_ma 700
	pack_get voltage inputs/voltage_mv
	expect_pack inputs/current_ma -700
	pack_set inputs/temp_dc 300
	pack_step 10m
	expect_pack inputs/source direct registers/voltage "$voltage" registers/current -700 \
		cells/charge_permille 500
}

test_the_smart_charger_runs_to_termination() {
	local image

	for image in li-ion nimh nicd; do
		pack_load "$TEST_DIR/packs/$image.bin"
		expect_pack cells/chemistry "$image"
		pack_set cells/charge_permille 100 cells/charger smart
		pack_step 5m
		expect_pack_range registers/current 500 5000
		expect_bits battery_status 0x0060 0x0000
		pack_step 5h
		expect_bits battery_status 0x0020 0x0020
		expect_pack_range registers/current 0 250
		expect_pack_range cells/charge_permille 900 1000
		pack_set cells/charger off
	done
}

test_only_the_smart_charger_obeys() {
	pack_set cells/charge_permille 200 cells/charger smart
	pack_step 2s
	expect_pack registers/current 2400
	# In the cold the gauge asks for its maintenance current, which is 0.
	pack_set cells/ambient_dc 0 cells/charger off
	pack_step 10h
	pack_set cells/charger smart
	expect_pack registers/charging_current 0 registers/current 0
	pack_set cells/charger plain
	expect_pack_range registers/current 1000 2400
}

test_a_learned_capacity_is_saved_and_loaded() {
	discharge_to_edv1
	expect_pack_range registers/discharge_count 1800 1801
	pack_inputs 14000 1000
	pack_step 1m
	# 1800 mAh, and 8/256 of 2000
	expect_pack_range registers/full_charge_capacity 1862 1863
	expect_pack registers/cycle_count 1
	pack_set power_cycle 1
	expect_pack_range registers/full_charge_capacity 1862 1863

	cp "$PACK/eeprom" "$SCRATCH/saved"
	pack_create
	expect_pack registers/full_charge_capacity 2000 registers/cycle_count 0
	pack_load "$SCRATCH/saved"
	expect_pack_range registers/full_charge_capacity 1862 1863
	expect_pack registers/cycle_count 1
}

test_power_lost_during_an_eeprom_write() {
	discharge_to_edv1
	cp "$PACK/eeprom" "$SCRATCH/before"
	pack_fault tear_eeprom_write 1
	expect_pack faults/tear_eeprom_write 1
	pack_inputs 14000 1000
	pack_step 1m
	expect_pack faults/tear_eeprom_write 0 registers/max_error 100
	expect_fails cmp -s "$PACK/eeprom" "$SCRATCH/before"
}

test_a_miscalibrated_board() {
	pack_inputs 14180 -1000 250
	expect_pack board/follows_eeprom 1 board/shunt_uohm 50000
	expect_pack_range board/divider_ppm 7089843 7089844
	pack_set board/shunt_uohm 55000
	expect_pack board/follows_eeprom 0 registers/current -1100
	pack_set board/divider_ppm 14179688
	expect_pack_range registers/voltage 7080 7100
	pack_set board/follows_eeprom 1
	expect_pack registers/current -1000 registers/voltage 14180 registers/temperature 2981

	# The EEPROM corrects by -2 mV and by 1.0 C.
	pack_set board/voltage_offset_mv 0 board/temp_offset_dc 0
	expect_pack_range registers/voltage 14165 14167
	expect_pack registers/temperature 2991
}

test_leds_show_for_four_seconds() {
	pack_set registers/remaining_capacity 1100
	expect_pack leds 0000
	pack_set inputs/disp low
	expect_pack leds 1110 led1_blinks 0
	pack_step 3999ms
	expect_pack leds 1110
	pack_step 1ms
	expect_pack leds 0000
}

test_leds_in_absolute_mode() {
	pack_poke 0x3f 0x30
	pack_set registers/remaining_capacity 1100 inputs/disp low
	expect_pack leds 1100
}

test_leds_follow_a_charge_unless_disp_is_high() {
	pack_set registers/remaining_capacity 1400 inputs/current_ma 100
	expect_pack leds 1110
	pack_set inputs/disp high
	expect_pack leds 0000
}

test_led1_blinks_at_4_hz() {
	local seen='' leds

	pack_set registers/remaining_capacity 200 inputs/disp low
	expect_pack led1_blinks 1
	for _ in 1 2 3 4; do
		pack_get leds leds
		seen+="$leds "
		pack_step 125ms
	done
	expect_match "LEDs 125 ms apart" "$seen" '^((1000 0000 ){2}|(0000 1000 ){2})$'
}

test_charge_loss_and_self_discharge() {
	pack_set cells/chemistry nimh cells/count 11 cells/charge_permille 100
	pack_set cells/charge_loss_permille 500 cells/charger plain
	# Half of 2400 mA for 30 minutes, into 2000 mAh
	pack_step 30m
	expect_pack cells/charge_permille 400
	pack_set cells/charger off cells/self_discharge_ppm_day 240000
	pack_step 1h
	expect_pack cells/charge_permille 396
}

test_noise_reaches_the_bus() {
	local current lowest=0 highest=0 second

	pack_set noise/current_bias_ma -3 noise/voltage_bias_mv 16 noise/temp_bias_dc -2
	expect_word 0x0a 0xfffd
	expect_word 0x09 0x3850
	expect_word 0x08 0x0b70

	pack_set noise/current_noise_ma 4
	for ((second = 0; second < 100; second++)); do
		pack_step 1s
		pack_truth current current
		((current >= lowest)) || lowest=$current
		((current <= highest)) || highest=$current
	done
	expect_eq "range of Current" "$lowest $highest" "-7 1"

	pack_set noise/preset off noise/period_s 2 inputs/voltage_mv 15000
	expect_pack registers/voltage 14400 registers/current 0
	pack_step 2s
	expect_pack registers/voltage 15000
}

run_tests
