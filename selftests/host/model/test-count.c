// SPDX-License-Identifier: GPL-2.0-only
/* RM, DCR, the compensations and the end of discharge. */
#include "rig.h"

#define DCR	bq2040_gauge_dcr_mah(&gauge)
#define VQ	FLAGS1(0x20)
#define OVLD	FLAGS1(0x04)
#define EDV1	FLAGS1(0x02)
#define EDVF	FLAGS1(0x01)

static void test_charge_counts_to_fcc(void **state)
{
	charge_mah(1999);
	assert_int_equal(RM, 1999);
	assert_false(events(BQ2040_EVENT_FULL));
	charge_mah(50);
	assert_int_equal(RM, 2000);
	assert_int_equal(events(BQ2040_EVENT_FULL), 1);
}

static void test_discharge_counts(void **state)
{
	set_rm(2000);
	discharge_mah(700);
	assert_int_equal(RM, 1300);
	assert_int_equal(DCR, 700);
}

static void test_dcr_resets_at_fcc(void **state)
{
	set_rm(2000);
	discharge_mah(700);
	charge_mah(699);
	assert_int_equal(DCR, 700);
	charge_mah(1);
	assert_int_equal(DCR, 0);
}

static void test_dcr_outruns_rm(void **state)
{
	u16 empty_at_mah;

	ee_byte(0x2e, 0);
	ee_byte(0x4f, 0xfe);
	set_rm(2000);
	discharge_mah(2000);
	assert_int_equal(RM, 0);
	empty_at_mah = DCR;

	discharge_mah(300);
	run_s(36000);
	assert_int_equal(DCR, empty_at_mah + 300);
}

static void test_dcr_stops(void **state)
{
	set_ma(-32000);
	run_s(7400);
	assert_int_equal(DCR, 65535);

	set_rm(2000);
	discharge_mah(500);
	set_mv(11999);
	discharge_mah(30);
	assert_int_equal(DCR, 500);
}

static void test_valid_charge(void **state)
{
	set_ma(3600);
	run_s(10);
	assert_false(VQ);
	run_s(1);
	assert_true(VQ);
	set_ma(7);
	assert_true(VQ);
	set_ma(6);
	assert_false(VQ);

	/* The 10 mAh must be in one piece. */
	set_ma(3600);
	run_s(10);
	assert_false(VQ);
	run_s(1);
	set_ma(-100);
	assert_false(VQ);
	assert_int_equal(events(BQ2040_EVENT_VALID_CHARGE), 2);
}

static void test_valid_charge_between_ticks(void **state)
{
	set_rm(1000);
	discharge_mah(500);
	set_mv(11999);
	set_mv(14400);
	set_ma(3600);
	run_ms(10001);
	set_ma(0);
	assert_false(EDV1);
	charge_mah(11);
	assert_int_equal(peek(0x17), 1);
}

static void test_efficiency_by_state_of_charge(void **state)
{
	/* Fast (196 + 4 * 7) / 256 below 50 %, maintenance 196 / 256 from there on */
	ee_byte(0x4b, 0x07);
	ee_byte(0x4c, 0x100 - 50);
	set_rm(776);
	charge_mah(256);
	assert_int_equal(RM, 1000);
	charge_mah(256);
	assert_int_equal(RM, 1196);
	discharge_mah(256);
	assert_int_equal(RM, 940);
}

static int stored_of_1000_at(s32 temp_dc)
{
	set_dc(temp_dc);
	bq2040_gauge_reset(&gauge);
	charge_mah(1000);
	return RM;
}

static void test_efficiency_by_temperature(void **state)
{
	ee_byte(0x3f, 0x90);
	assert_int_equal(stored_of_1000_at(299), 1000);
	assert_int_equal(stored_of_1000_at(300), 980);
	assert_int_equal(stored_of_1000_at(399), 980);
	assert_int_equal(stored_of_1000_at(400), 950);
}

static void test_li_ion_efficiency_ignores_heat(void **state)
{
	assert_int_equal(stored_of_1000_at(300), 1000);
	assert_int_equal(stored_of_1000_at(400), 1000);
}

static void test_self_discharge_rate(void **state)
{
	ee_byte(0x4f, 0x2d);
	set_rm(2000);
	run_s(86400);
	assert_int_equal(RM, 1995);
	assert_int_equal(DCR, 5);

	/* 52.73 / 10 is 5.273 % a day: 4.39 mAh in an hour from 2000 mAh, half that from 1000 */
	ee_byte(0x4f, 0x100 - 10);
	set_rm(2000);
	run_s(3600);
	assert_int_equal(RM, 1996);
	set_rm(1000);
	run_s(3600);
	assert_int_equal(RM, 998);

	ee_byte(0x4f, 0);
	set_rm(2000);
	run_s(86400);
	assert_int_equal(RM, 2000);
}

static void test_self_discharge_by_temperature(void **state)
{
	/* At 26.365 % a day, 60000 mAh * (1 - exp(-factor * 600 s / 327706 s)) */
	static const s32 loss_at[][2] = {
		{ -200, 27 }, { 99, 27 }, { 100, 55 }, { 199, 55 }, { 200, 110 }, { 299, 110 },
		{ 300, 219 }, { 399, 219 }, { 400, 438 }, { 499, 438 }, { 500, 872 }, { 599, 872 },
		{ 600, 1732 }, { 699, 1732 }, { 700, 3414 }, { 900, 3414 },
	};

	ee_word(0x60, 60000);
	ee_byte(0x4f, 0x100 - 2);
	for (size_t i = 0; i < ARRAY_SIZE(loss_at); i++) {
		set_dc(loss_at[i][0]);
		set_rm(60000);
		run_s(600);
		assert_in_range(60000 - RM, loss_at[i][1] - 1, loss_at[i][1] + 1);
	}
}

static void test_self_discharge_unless_charging(void **state)
{
	ee_byte(0x4f, 0x100 - 2);
	set_rm(1000);
	set_ma(10);
	run_s(3600);
	assert_int_equal(RM, 1010);

	/* 1.1 % an hour of about 1000 mAh, on top of the load */
	set_ma(-10);
	run_s(3600);
	assert_int_equal(RM, 989);
}

static void test_edv_thresholds(void **state)
{
	set_mv(12000);
	assert_false(EDV1);
	set_mv(11999);
	assert_true(EDV1);
	set_mv(11200);
	assert_false(EDVF);
	set_mv(11199);
	assert_true(EDVF);
	assert_int_equal(event_value(BQ2040_EVENT_EDV1), 11999);
	assert_int_equal(event_value(BQ2040_EVENT_EDVF), 11199);
}

static void test_edv_latches(void **state)
{
	set_mv(11000);
	set_mv(14400);
	charge_mah(10);
	assert_true(EDV1 && EDVF);

	set_mv(11200);
	set_ma(100);
	run_s(400);
	assert_true(VQ && EDVF);
	set_mv(11201);
	assert_false(EDVF);
	set_mv(12000);
	assert_true(EDV1);
	set_mv(12001);
	assert_false(EDV1);
}

static void test_overload(void **state)
{
	set_rm(1000);
	set_ma(7000);
	assert_false(OVLD);
	set_ma(-6000);
	assert_false(OVLD);
	set_ma(-6001);
	assert_true(OVLD);

	set_mv(11000);
	set_ma(-6000);
	assert_true(OVLD);
	assert_false(EDV1 || EDVF || STATUS(0x0810));
	assert_int_equal(RM, 1000);

	set_ma(-5999);
	assert_false(OVLD);
	assert_true(EDV1 && EDVF);

	ee_word(0x2c, 5000);
	assert_true(OVLD);
}

static void test_hold_at_battery_low(void **state)
{
	ee_byte(0x2e, 32);
	set_rm(300);
	discharge_mah(49);
	assert_int_equal(RM, 251);
	discharge_mah(100);
	assert_int_equal(RM, 250);
	set_mv(11999);
	discharge_mah(100);
	assert_int_equal(RM, 150);
	discharge_mah(200);
	assert_int_equal(RM, 0);
}

static void test_drop_to_battery_low(void **state)
{
	ee_byte(0x2e, 32);
	set_rm(251);
	set_mv(11999);
	assert_int_equal(RM, 250);
}

static void test_below_battery_low_already(void **state)
{
	ee_byte(0x2e, 32);
	set_rm(249);
	discharge_mah(20);
	assert_int_equal(RM, 249);
	set_mv(11999);
	assert_int_equal(RM, 249);
}

static void test_edvf_empties_rm(void **state)
{
	set_rm(1000);
	set_mv(11200);
	assert_int_equal(RM, 63);
	set_mv(11199);
	assert_int_equal(RM, 0);
	charge_mah(20);
	assert_int_equal(RM, 20);
}

static void flow(s32 current_ma, u32 span_ms)
{
	set_ma(current_ma);
	run_ms(span_ms);
	set_ma(0);
}

/* Half a mAh less one microcoulomb */
static void almost_half_a_mah(int sign)
{
	flow(sign * 1800, 999);
	flow(sign * 1799, 1);
}

static void test_rounding(void **state)
{
	set_rm(2000);
	run_s(1);
	almost_half_a_mah(-1);
	assert_int_equal(bq2040_gauge_dcr_mah(&gauge), 0);

	/* The battery-low amount is 62.5 mAh. */
	set_mv(11999);
	assert_int_equal(RM, 63);
	flow(-7, 1);
	assert_int_equal(RM, 62);

	set_mv(11199);
	almost_half_a_mah(1);
	assert_int_equal(RM, 0);
}

static void test_count_starts_afresh(void **state)
{
	set_ma(18000);
	run_ms(900);
	bq2040_gauge_reset(&gauge);
	flow(18000, 99);
	assert_int_equal(RM, 0);

	run_ms(1);
	set_ma(18000);
	run_ms(900);
	set_rm(1000);
	set_ma(0);
	assert_int_equal(RM, 1000);
}

static void test_rates_at_full_scale(void **state)
{
	ee_word(0x60, 65535);
	ee_byte(0x3f, 0x90);
	set_dc(400);
	flow(30000, 2400000);
	assert_int_equal(RM, 19000);

	flow(-100000, 360000);
	assert_int_equal(bq2040_gauge_dcr_mah(&gauge), 3277);

	/* 52.73 % a day, doubled five times, is 12.5 mAh of 64000 in a second. */
	ee_byte(0x4f, 0xff);
	set_dc(700);
	set_rm(64000);
	run_s(1);
	assert_int_equal(bq2040_gauge_dcr_mah(&gauge), 13);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(test_charge_counts_to_fcc),
		TEST(test_discharge_counts),
		TEST(test_dcr_resets_at_fcc),
		TEST(test_dcr_outruns_rm),
		TEST(test_dcr_stops),
		TEST(test_valid_charge),
		TEST(test_valid_charge_between_ticks),
		TEST(test_efficiency_by_state_of_charge),
		TEST(test_efficiency_by_temperature),
		TEST(test_li_ion_efficiency_ignores_heat),
		TEST(test_self_discharge_rate),
		TEST(test_self_discharge_by_temperature),
		TEST(test_self_discharge_unless_charging),
		TEST(test_edv_thresholds),
		TEST(test_edv_latches),
		TEST(test_overload),
		TEST(test_hold_at_battery_low),
		TEST(test_drop_to_battery_low),
		TEST(test_below_battery_low_already),
		TEST(test_edvf_empties_rm),
		TEST(test_rounding),
		TEST(test_count_starts_afresh),
		TEST(test_rates_at_full_scale),
	};

	return cmocka_run_group_tests_name("bq2040 count", tests, NULL, NULL);
}
