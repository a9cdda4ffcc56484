// SPDX-License-Identifier: GPL-2.0-only
/* Learning FCC, and counting cycles. */
#include "rig.h"

#define VDQ		FLAGS1(0x08)
#define CYCLES		peek(0x17)
#define CONDITION	(peek(0x03) & 0x0080)

/* Reach EDV1 at this voltage, then start a valid charge. */
static void finish_at(s32 voltage_mv)
{
	set_mv(voltage_mv);
	set_mv(14400);
	charge_mah(11);
}

static void learn_from(u32 discharged_mah)
{
	set_rm(65535);
	discharge_mah(discharged_mah);
	finish_at(11999);
}

static void test_vdq_needs_full(void **state)
{
	charge_mah(1999);
	discharge_mah(1800);
	assert_false(VDQ);
	finish_at(11999);
	assert_int_equal(FCC, 2000);
	assert_int_equal(events(BQ2040_EVENT_UNQUALIFIED_NOT_FULL), 1);
	assert_int_equal(event_value(BQ2040_EVENT_UNQUALIFIED_NOT_FULL), 0);

	charge_mah(2000);
	set_ma(-6);
	assert_false(VDQ);
	set_ma(-7);
	assert_true(VDQ);
	assert_int_equal(events(BQ2040_EVENT_VALID_DISCHARGE), 1);
}

static void test_learns_at_valid_charge(void **state)
{
	ee_byte(0x2e, 16);
	charge_mah(2000);
	discharge_mah(1800);
	set_mv(11999);
	discharge_mah(40);
	assert_int_equal(event_value(BQ2040_EVENT_QUALIFIED), 1800);

	set_mv(14400);
	charge_mah(10);
	assert_true(VDQ);
	assert_int_equal(FCC, 2000);
	charge_mah(11);
	assert_false(VDQ);
	assert_int_equal(FCC, 1800 + 125);

	charge_mah(11);
	assert_int_equal(FCC, 1925);
	assert_int_equal(events(BQ2040_EVENT_FCC_LEARNED), 1);
}

static void test_fcc_drop_is_limited(void **state)
{
	ee_byte(0x2e, 0);
	learn_from(1744);
	assert_int_equal(FCC, 1744);
	assert_false(events(BQ2040_EVENT_FCC_LIMITED));
	learn_from(1487);
	assert_int_equal(FCC, 1488);
	assert_int_equal(event_value(BQ2040_EVENT_FCC_LIMITED), 1487);
}

static void test_fcc_rise_is_not_limited(void **state)
{
	ee_byte(0x2e, 0);
	learn_from(3500);
	assert_int_equal(FCC, 3500);
}

static void test_partial_charge_disqualifies(void **state)
{
	set_rm(2000);
	discharge_mah(900);
	charge_mah(10);
	assert_true(VDQ);
	charge_mah(11);
	assert_false(VDQ);
	assert_int_equal(event_value(BQ2040_EVENT_UNQUALIFIED_CHARGE), 900);

	charge_mah(11);
	discharge_mah(900);
	finish_at(11999);
	assert_int_equal(FCC, 2000);
	assert_false(events(BQ2040_EVENT_UNQUALIFIED_NOT_FULL));
}

static void test_partial_charge_after_storage(void **state)
{
	ee_byte(0x4f, 0xfe);
	set_rm(2000);
	run_s(3 * 3600);
	charge_mah(11);
	set_ma(-100);
	assert_false(VDQ);
}

static void test_top_up_starts_again(void **state)
{
	set_rm(2000);
	discharge_mah(300);
	charge_mah(300);
	charge_mah(20);
	discharge_mah(1850);
	finish_at(11999);
	assert_int_equal(FCC, 1913);
}

static void rest_until_rm(u16 remaining_mah)
{
	for (int time_s = 0; time_s < 86400 && RM > remaining_mah; time_s++)
		run_s(1);
	assert_int_equal(RM, remaining_mah);
}

static void test_self_discharge_disqualifies(void **state)
{
	ee_byte(0x4f, 0xfe);
	set_rm(2000);
	discharge_mah(100);
	rest_until_rm(2000 - 100 - 255);
	assert_true(VDQ);
	rest_until_rm(2000 - 100 - 257);
	assert_false(VDQ);
	assert_int_equal(event_value(BQ2040_EVENT_UNQUALIFIED_SELF_DISCHARGE), 256);
	finish_at(11999);
	assert_int_equal(FCC, 2000);

	/* The same while it stands full, and afresh after each full charge */
	set_rm(2000);
	rest_until_rm(2000 - 257);
	assert_int_equal(events(BQ2040_EVENT_UNQUALIFIED_SELF_DISCHARGE), 2);
	set_ma(-100);
	assert_false(VDQ);
	set_rm(2000);
	assert_true(VDQ);
}

static void test_cold_disqualifies(void **state)
{
	set_dc(119);
	learn_from(1800);
	assert_int_equal(FCC, 2000);
	assert_int_equal(event_value(BQ2040_EVENT_UNQUALIFIED_COLD), 119);

	/* Only the moment of EDV1 counts. */
	set_rm(2000);
	discharge_mah(1800);
	set_dc(150);
	set_dc(120);
	finish_at(11999);
	assert_int_equal(FCC, 1863);
}

static void test_vdq_outlasts_a_cold_discharge(void **state)
{
	ee_byte(0x3f, 0x38);
	assert_int_equal(peek(0x2f), 0x3800);
	set_rm(2000);
	discharge_mah(1800);
	assert_int_equal(peek(0x2f), 0x3808);
	set_dc(0);
	set_mv(11999);
	assert_int_equal(peek(0x2f), 0x3a0a);
	set_mv(14400);
	set_ma(200);
	run_s(200);
	assert_int_equal(peek(0x2f), 0x3a20);
	assert_int_equal(peek(0x03), 0x2080);
	assert_int_equal(FCC, 2000);

	set_rm(2000);
	discharge_mah(1800);
	set_dc(-1);
	set_mv(11999);
	assert_int_equal(peek(0x2f), 0x3a02);
}

static void test_voltage_drop_disqualifies(void **state)
{
	set_rm(2000);
	discharge_mah(1800);
	set_mv(12000 - 257);
	assert_true(VDQ);
	finish_at(12000 - 257);
	assert_false(VDQ);
	assert_int_equal(FCC, 2000);
	assert_int_equal(event_value(BQ2040_EVENT_UNQUALIFIED_VOLTAGE), 11743);

	set_rm(2000);
	discharge_mah(1800);
	finish_at(12000 - 256);
	assert_int_equal(FCC, 1863);
}

static void test_max_error(void **state)
{
	set_rm(1999);
	discharge_mah(1800);
	finish_at(11999);
	assert_int_equal(peek(0x0c), 100);
	learn_from(1800);
	assert_int_equal(peek(0x0c), 2);
}

static void test_cycle_depth(void **state)
{
	charge_mah(1000);
	discharge_mah(299);
	charge_mah(299);
	assert_int_equal(CYCLES, 0);

	discharge_mah(300);
	charge_mah(10);
	assert_int_equal(CYCLES, 0);
	charge_mah(11);
	assert_int_equal(CYCLES, 1);

	/* The base is where this short charge ended. */
	discharge_mah(299);
	charge_mah(11);
	assert_int_equal(CYCLES, 1);
	assert_int_equal(events(BQ2040_EVENT_CYCLE), 1);
}

static void shallow_cycles(unsigned int count)
{
	while (count--) {
		set_rm(1000);
		discharge_mah(400);
		charge_mah(11);
	}
}

static void test_cycle_count_saturates(void **state)
{
	ee_word(0x0e, 65534);
	shallow_cycles(1);
	assert_int_equal(CYCLES, 65535);
	shallow_cycles(1);
	assert_int_equal(CYCLES, 65535);
}

static void test_condition_flag(void **state)
{
	write_word(0x03, 0x4000);
	shallow_cycles(3);
	assert_true(CONDITION);
	learn_from(1800);
	assert_int_equal(peek(0x03), 0x4000);
	shallow_cycles(31);
	assert_false(CONDITION);
	shallow_cycles(1);
	assert_int_equal(peek(0x03), 0x4080);
	shallow_cycles(2);
	learn_from(1800);
	assert_false(CONDITION);
}

static void test_cycle_depth_follows_rm(void **state)
{
	set_rm(2000);
	set_rm(1700);
	set_rm(2000);
	charge_mah(11);
	assert_int_equal(CYCLES, 1);

	ee_word(0x60, 0);
	charge_mah(11);
	assert_int_equal(CYCLES, 1);
}

static void test_what_does_not_disqualify(void **state)
{
	set_rm(2000);
	set_ma(-100);
	set_ma(100);
	set_ma(0);
	assert_true(VDQ);

	/* No rate and time give this amount exactly. */
	gauge.ram.count.self_discharge_uc += 256 * 3600000ULL;
	run_s(1);
	assert_true(VDQ);
	gauge.ram.count.self_discharge_uc++;
	run_s(1);
	assert_false(VDQ);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(test_vdq_needs_full),
		TEST(test_learns_at_valid_charge),
		TEST(test_fcc_drop_is_limited),
		TEST(test_fcc_rise_is_not_limited),
		TEST(test_partial_charge_disqualifies),
		TEST(test_partial_charge_after_storage),
		TEST(test_top_up_starts_again),
		TEST(test_self_discharge_disqualifies),
		TEST(test_cold_disqualifies),
		TEST(test_vdq_outlasts_a_cold_discharge),
		TEST(test_voltage_drop_disqualifies),
		TEST(test_max_error),
		TEST(test_cycle_depth),
		TEST(test_cycle_count_saturates),
		TEST(test_condition_flag),
		TEST(test_cycle_depth_follows_rm),
		TEST(test_what_does_not_disqualify),
	};

	return cmocka_run_group_tests_name("bq2040 learn", tests, NULL, NULL);
}
