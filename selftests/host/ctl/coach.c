// SPDX-License-Identifier: GPL-2.0-only
/* The guide of "calibrate cycle", reading the gauge model once every 10 s. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <cmocka.h>
#undef fail	/* the tool has its own */

#include "bq2040/coach.h"
#include "bq2040/gauge.h"

#define READING_S 10

/* packs/li-ion.bin: 4000 mAh, EDV1 at 9000 mV, battery low 8/256, overload at 8000 mA */
static struct bq2040_gauge gauge;
static struct coach coach;
static enum coach_result result;
static char events[512], last_message[512];

static void record(struct coach *unused, enum tone tone, const char *event, const char *message)
{
	snprintf(strchr(events, 0), sizeof(events) - strlen(events), "%s%s", *events ? " " : "",
		 event);
	if (tone != TONE_STRONG)
		snprintf(last_message, sizeof(last_message), "%s", message);
}

static void take_reading(void)
{
	struct registers registers = { .valid = COACH_COMMANDS };
	enum coach_result now;

	if (result == COACH_LEARNED)
		return;
	for (u8 command = 0; command < BQ2040_SNAPSHOT_WORDS; command++)
		if (COACH_COMMANDS & COMMAND_BIT(command))
			registers.word[command] = bq2040_gauge_peek(&gauge, command);
	now = coach_update(&coach, &registers);
	if (now != COACH_GOING)
		result = now;
}

static void pass_unseen(int voltage_mv, int current_ma, int temp_dc, u64 seconds)
{
	const struct bq2040_inputs inputs = { voltage_mv, current_ma, temp_dc };

	bq2040_gauge_set_inputs(&gauge, &inputs);
	bq2040_gauge_advance(&gauge, seconds * 1000);
}

static void pass(int voltage_mv, int current_ma, int temp_dc, int seconds)
{
	for (; seconds > 0; seconds -= READING_S) {
		pass_unseen(voltage_mv, current_ma, temp_dc, READING_S);
		take_reading();
	}
}

static void charge(int mah)
{
	pass(11500, 1800, 250, 2 * mah);
}

static void discharge(int mah)
{
	pass(10500, -1800, 250, 2 * mah);
}

static void reach_edv1(void)
{
	pass(8990, -1800, 250, READING_S);
}

#define expect(said, outcome) do {			\
	assert_string_equal(events, said);		\
	assert_int_equal(result, outcome);		\
	*events = '\0';					\
	result = COACH_GOING;				\
} while (0)

static void start_guide(void)
{
	coach = (struct coach){ .say = record };
	*events = '\0';
	result = COACH_GOING;
	take_reading();
}

static int with_new_pack(void **state)
{
	FILE *file = fopen("../../../packs/li-ion.bin", "r");
	u8 image[BQ2040_EE_SIZE];

	assert_non_null(file);
	bq2040_gauge_init(&gauge, image, fread(image, 1, sizeof(image), file));
	fclose(file);
	start_guide();
	return 0;
}

static int in_discharge(void **state)
{
	with_new_pack(state);
	charge(4050);
	discharge(1000);
	expect("charge discharge discharging", COACH_GOING);
	return 0;
}

static void a_whole_cycle_learns(void **state)
{
	discharge(2800);
	reach_edv1();
	expect("recharge", COACH_GOING);
	charge(5);
	expect("", COACH_GOING);
	charge(10);
	expect("learned", COACH_LEARNED);
	/* 3800 mAh and 8/256 of 4000, with a little self-discharge */
	assert_non_null(strstr(last_message, "learned 3925 mAh (it had 4000)"));
}

static void the_limit_asks_for_another_cycle(void **state)
{
	discharge(2500);
	reach_edv1();
	charge(20);
	expect("recharge limited charge", COACH_AGAIN);
	assert_non_null(strstr(last_message, "from 4000 to 3744 mAh"));

	charge(3800);
	discharge(3500);
	reach_edv1();
	charge(20);
	expect("discharge discharging recharge learned", COACH_LEARNED);
}

static void an_unchanged_capacity_is_still_learned(void **state)
{
	discharge(2875);
	reach_edv1();
	charge(20);
	expect("recharge learned", COACH_LEARNED);
	assert_non_null(strstr(last_message, "learned 4000 mAh (it had 4000)"));

	start_guide();
	charge(4050);
	discharge(3875);
	reach_edv1();
	charge(20);
	expect("charge discharge discharging recharge learned", COACH_LEARNED);
	assert_non_null(strstr(last_message, "learned 4000 mAh (it had 4000)"));
}

/* A pulse takes the voltage more than 256 mV below EDV1, and is over before the next reading. */
static void an_unseen_dip_in_the_second_cycle_is_not_learning(void **state)
{
	discharge(2000);
	reach_edv1();
	charge(3800);
	discharge(3000);
	expect("recharge limited charge discharge discharging", COACH_AGAIN);

	pass_unseen(8700, -5000, 250, 1);
	reach_edv1();
	charge(20);
	expect("recharge unqualified_unseen charge", COACH_AGAIN);
}

/* BatteryMode bit 7 "is set when the bq2040 is initialized from the EEPROM". */
static void a_capacity_from_the_eeprom_is_not_learning(void **state)
{
	gauge.eeprom[0x61]++;
	bq2040_gauge_reset(&gauge);
	charge(20);
	expect("charge", COACH_GOING);
}

/* The gauge learns between the reads of FullChargeCapacity and of BatteryMode. */
static void learning_within_a_reading_does_not_hide_the_limit(void **state)
{
	struct registers torn;

	discharge(2000);
	reach_edv1();
	charge(5);
	torn = coach.now;
	torn.word[0x03] &= ~0x0080;
	assert_int_equal(coach_update(&coach, &torn), COACH_GOING);
	charge(20);
	expect("recharge limited charge", COACH_AGAIN);
}

static void learning_between_two_readings_is_noticed(void **state)
{
	discharge(2800);
	pass_unseen(8990, -1800, 250, 10);
	pass_unseen(11500, 1800, 250, 60);
	take_reading();
	expect("learned", COACH_LEARNED);
}

static void a_charge_warns_and_then_spoils(void **state)
{
	charge(5);
	expect("warning_charge", COACH_GOING);
	charge(10);
	expect("unqualified_charge charge", COACH_AGAIN);
}

static void a_small_charge_is_not_blamed_later(void **state)
{
	charge(5);
	discharge(100);
	pass(8700, -1800, 250, READING_S);
	charge(20);
	assert_non_null(strstr(events, "unqualified_voltage charge"));
	assert_null(strstr(events, "unqualified_charge"));
	assert_int_equal(result, COACH_AGAIN);
}

static void a_voltage_that_falls_after_edv1_spoils_nothing(void **state)
{
	discharge(2800);
	pass_unseen(8990, -1800, 250, 10);
	pass(8700, -1800, 250, READING_S);
	charge(20);
	expect("recharge learned", COACH_LEARNED);
}

/* Readings that are not the model's: a chip of 2000 mAh that keeps VDQ, and learns nothing */
static void read_chip(u16 mode, u16 flags, int remaining_mah, int voltage_mv, int current_ma)
{
	struct registers registers = {
		.valid = COACH_COMMANDS,
		.word = {
			[0x03] = mode, [0x09] = voltage_mv, [0x0a] = current_ma, [0x0c] = 100,
			[0x0f] = remaining_mah, [0x10] = 2000, [0x19] = 7400, [0x2f] = flags,
			[0x16] = current_ma > 0 ? 0x0080 : 0x00c0, [0x3e] = -6300,
		},
	};

	result = coach_update(&coach, &registers) ?: result;
}

static int with_no_reading(void **state)
{
	coach = (struct coach){ .say = record };
	*events = '\0';
	result = COACH_GOING;
	return 0;
}

static void a_cold_discharge_that_keeps_vdq_is_not_learning(void **state)
{
	read_chip(0x2080, 0x3800, 2000, 8300, 0);
	read_chip(0x2080, 0x3808, 1500, 7600, -500);
	read_chip(0x2080, 0x3a0a, 60, 6290, -500);
	expect("discharge discharging unqualified_cold charge", COACH_AGAIN);
	read_chip(0x2080, 0x380a, 60, 6500, 0);
	read_chip(0x2080, 0x3a20, 75, 6900, 500);
	expect("", COACH_GOING);
}

static void a_deep_discharge_is_blamed_whether_or_not_it_keeps_vdq(void **state)
{
	read_chip(0x2000, 0x3808, 1500, 7600, -500);
	read_chip(0x2000, 0x380a, 60, 6040, -500);
	read_chip(0x2000, 0x3820, 75, 6900, 500);
	expect("discharging recharge unqualified_voltage charge", COACH_AGAIN);
	read_chip(0x2000, 0x3808, 1500, 7600, -500);
	read_chip(0x2000, 0x3802, 60, 6040, -500);
	expect("discharging unqualified_voltage charge", COACH_AGAIN);
}

static void a_request_that_stays_is_not_learning(void **state)
{
	read_chip(0x2080, 0x3808, 1500, 7600, -500);
	read_chip(0x2080, 0x380a, 60, 6290, -500);
	read_chip(0x2080, 0x3820, 75, 6900, 500);
	expect("discharging recharge unqualified_unseen charge", COACH_AGAIN);
}

static void an_unseen_end_with_no_new_capacity_is_not_learning(void **state)
{
	read_chip(0x2000, 0x380a, 60, 6500, 0);
	read_chip(0x2000, 0x3820, 75, 6900, 500);
	expect("recharge unqualified_unseen charge", COACH_AGAIN);
}

static void a_hidden_charge_is_not_called_self_discharge(void **state)
{
	pass_unseen(11500, 1800, 250, 30);
	pass_unseen(10500, -1800, 250, 60);
	take_reading();
	expect("unqualified_unseen charge", COACH_AGAIN);
}

static void cold_warns_and_then_spoils(void **state)
{
	pass(10500, -1800, 110, 60);
	expect("warning_cold", COACH_GOING);
	pass(8990, -1800, 110, READING_S);
	expect("unqualified_cold charge", COACH_AGAIN);
}

static void overload_warns(void **state)
{
	pass(8900, -8100, 250, 60);
	expect("warning_overload", COACH_GOING);
}

static void self_discharge_spoils(void **state)
{
	pass(10500, 0, 250, READING_S);
	pass_unseen(10500, 0, 650, 4 * 86400);
	take_reading();
	expect("unqualified_self_discharge charge", COACH_AGAIN);
}

static void a_long_rest_at_full_spoils(void **state)
{
	charge(4050);
	pass(12000, 0, 250, 60);
	expect("charge discharge", COACH_GOING);
	pass_unseen(12000, 0, 650, 4 * 86400);
	take_reading();
	expect("unqualified_self_discharge charge", COACH_AGAIN);
}

static void a_reset_spoils(void **state)
{
	bq2040_gauge_reset(&gauge);
	take_reading();
	expect("unqualified_reset charge", COACH_AGAIN);
}

static void a_reset_at_empty_is_not_learning(void **state)
{
	reach_edv1();
	bq2040_gauge_reset(&gauge);
	pass(9500, 0, 250, READING_S);
	expect("recharge unqualified_reset charge", COACH_AGAIN);
}

static void a_cycle_can_be_rejoined(void **state)
{
	start_guide();
	expect("discharging", COACH_GOING);
	reach_edv1();
	start_guide();
	expect("recharge", COACH_GOING);
}

static void a_charge_that_ends_short_of_full_is_explained(void **state)
{
	gauge.eeprom[0x4c] = (u8)-95;
	bq2040_gauge_reset(&gauge);
	charge(1000);
	pass(12400, 150, 250, 200);
	pass(12400, 0, 250, 60);
	expect("charge charge_stalled", COACH_GOING);
}

static void a_charge_under_an_alarm_must_stop(void **state)
{
	pass(11500, 1800, 500, 60);
	expect("charge stop_charging", COACH_GOING);
	assert_non_null(strstr(last_message, "too hot"));
}

static void a_load_below_edvf_must_stop(void **state)
{
	reach_edv1();
	pass(8300, -1800, 250, 60);
	expect("recharge stop_discharging", COACH_GOING);
}

static void progress_follows_the_count(void **state)
{
	int percent, minutes;

	/* 3000 mAh at 1800 mA */
	assert_true(coach_progress(&coach, &percent, &minutes));
	assert_int_equal(percent, 25);
	assert_in_range(minutes, 99, 100);

	pass(10500, 0, 250, READING_S);
	assert_true(coach_progress(&coach, &percent, &minutes));
	assert_int_equal(minutes, -1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(a_whole_cycle_learns, in_discharge),
		cmocka_unit_test_setup(the_limit_asks_for_another_cycle, in_discharge),
		cmocka_unit_test_setup(an_unchanged_capacity_is_still_learned, in_discharge),
		cmocka_unit_test_setup(an_unseen_dip_in_the_second_cycle_is_not_learning, in_discharge),
		cmocka_unit_test_setup(a_capacity_from_the_eeprom_is_not_learning, with_new_pack),
		cmocka_unit_test_setup(learning_within_a_reading_does_not_hide_the_limit, in_discharge),
		cmocka_unit_test_setup(learning_between_two_readings_is_noticed, in_discharge),
		cmocka_unit_test_setup(a_charge_warns_and_then_spoils, in_discharge),
		cmocka_unit_test_setup(a_small_charge_is_not_blamed_later, in_discharge),
		cmocka_unit_test_setup(a_voltage_that_falls_after_edv1_spoils_nothing, in_discharge),
		cmocka_unit_test_setup(a_cold_discharge_that_keeps_vdq_is_not_learning, with_no_reading),
		cmocka_unit_test_setup(a_deep_discharge_is_blamed_whether_or_not_it_keeps_vdq,
				       with_no_reading),
		cmocka_unit_test_setup(a_request_that_stays_is_not_learning, with_no_reading),
		cmocka_unit_test_setup(an_unseen_end_with_no_new_capacity_is_not_learning, with_no_reading),
		cmocka_unit_test_setup(a_hidden_charge_is_not_called_self_discharge, in_discharge),
		cmocka_unit_test_setup(cold_warns_and_then_spoils, in_discharge),
		cmocka_unit_test_setup(overload_warns, in_discharge),
		cmocka_unit_test_setup(self_discharge_spoils, in_discharge),
		cmocka_unit_test_setup(a_long_rest_at_full_spoils, with_new_pack),
		cmocka_unit_test_setup(a_reset_spoils, in_discharge),
		cmocka_unit_test_setup(a_reset_at_empty_is_not_learning, in_discharge),
		cmocka_unit_test_setup(a_cycle_can_be_rejoined, in_discharge),
		cmocka_unit_test_setup(a_charge_that_ends_short_of_full_is_explained, with_new_pack),
		cmocka_unit_test_setup(a_charge_under_an_alarm_must_stop, with_new_pack),
		cmocka_unit_test_setup(a_load_below_edvf_must_stop, in_discharge),
		cmocka_unit_test_setup(progress_follows_the_count, in_discharge),
	};

	return cmocka_run_group_tests_name("coach", tests, NULL, NULL);
}
