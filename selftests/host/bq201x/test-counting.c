// SPDX-License-Identifier: GPL-2.0-only
/* The magnitude filter, and the compensation of charge, discharge and self-discharge */
#include "rig.h"

/* The counts that an empty gauge gains in @ms, which must be too short for a valid charge */
static unsigned int gained(s32 sr_uv, s32 temp_dc, u32 ms)
{
	power_up(USUAL_PINS);
	set_temp_dc(temp_dc);
	apply(sr_uv, ms);
	return nac();
}

static unsigned int lost(s32 sr_uv, s32 temp_dc, u32 ms)
{
	power_up(USUAL_PINS);
	put(NACH, 0x80);
	set_temp_dc(temp_dc);
	apply(sr_uv, ms);
	return 0x8000 - nac();
}

static void nac_stays_between_0_and_lmd(void **state)
{
	charge(40000);
	assert_int_equal(nac(), 33792);
	discharge(33791);
	assert_int_equal(nac(), 1);
	discharge(100);
	assert_int_equal(nac(), 0);
}

static void filter_follows_table_4(void **state)
{
	/* The last microvolt that the filter stops: 45 mV / DMF, and 1.25 times that */
	static const struct { u8 dmf; s32 discharge_uv, charge_uv; } rows[] = {
		{ 75, -600, 750 }, { 100, -450, 562 }, { 150, -300, 375 },
		{ 175, -257, 321 }, { 200, -225, 281 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		put(DMF, rows[i].dmf);
		put(NACH, 0x40);
		apply(rows[i].discharge_uv, HOUR);
		apply(rows[i].charge_uv, HOUR);
		assert_int_equal(nac(), 0x4000);
		apply(rows[i].charge_uv + 1, HOUR);
		assert_true(nac() > 0x4000);
		put(NACH, 0x40);
		apply(rows[i].discharge_uv - 1, HOUR);
		assert_true(nac() < 0x4000);
	}
}

static void dmf_0_stops_all_counting(void **state)
{
	put(NACH, 0x40);
	put(DMF, 0);
	apply(200000, HOUR);
	apply(-100000, HOUR);
	assert_int_equal(nac(), 0x4000);
}

static void chgs_is_set_above_375_uv(void **state)
{
	set_sr_uv(375);
	assert_false(flag(CHGS));
	set_sr_uv(376);
	assert_true(flag(CHGS));
	put(DMF, 149);
	assert_false(flag(CHGS));
}

static void sense_range_ends_at_minus_300_and_2000_mv(void **state)
{
	/* 300 mV for 75 s is 1000 counts, and 2 V for 2.25 s is 200. */
	assert_int_equal(lost(-300000, 250, 75 * SECOND), 1050);
	assert_int_equal(lost(-400000, 250, 75 * SECOND), 1050);
	assert_int_equal(gained(2000000, 250, 2250), 190);
	assert_int_equal(gained(3000000, 250, 2250), 190);
}

static void fast_charge_is_2_counts_a_second(void **state)
{
	/* The last row of Table 2, which rounds 5.625 and 2.8125 */
	static const struct { const char *pins; s32 uv; } rows[] = {
		{ "ZZHLHL", 90000 }, { "ZZZLHL", 45000 }, { "ZZLLHL", 22500 },
		{ "ZZHZHL", 11250 }, { "ZZZZHL", 5625 }, { "ZZLZHL", 2813 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		power_up(rows[i].pins);
		set_sr_uv(rows[i].uv);
		wait_ms(5 * SECOND);
		assert_true(flag(CR));
		set_sr_uv(rows[i].uv - 1);
		assert_false(flag(CR));
	}
}

static void a_new_charge_is_taken_to_be_fast(void **state)
{
	wait_ms(300);
	assert_false(flag(CR));
	set_sr_uv(1000);
	wait_ms(999);
	assert_true(flag(CR));
	wait_ms(1);
	assert_false(flag(CR));
}

static void charge_efficiency(void **state)
{
	static const struct { s32 temp_dc; u8 trickle[2], fast[2]; } rows[] = {
		/*       bq2010, bq2014 */
		{ -350, { 80, 80 }, { 95, 95 } },
		{ 299, { 80, 80 }, { 95, 95 } },
		{ 300, { 75, 80 }, { 90, 95 } },
		{ 399, { 75, 80 }, { 90, 95 } },
		{ 400, { 65, 75 }, { 80, 90 } },
		{ 850, { 65, 75 }, { 80, 90 } },
	};

	/* Both charges are 200 counts before compensation. */
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		assert_int_equal(gained(22500, rows[i].temp_dc, 200 * SECOND),
				 2 * rows[i].trickle[gauge.chip == BQ2014]);
		assert_int_equal(gained(90000, rows[i].temp_dc, 50 * SECOND),
				 2 * rows[i].fast[gauge.chip == BQ2014]);
	}
}

static void discharge_beyond_150_mv_counts_5_percent_more(void **state)
{
	assert_int_equal(lost(-150000, 250, 150 * SECOND), 1000);
	assert_int_equal(lost(-150001, 250, 150 * SECOND), 1050);

	set_sr_uv(-150000);
	assert_int_equal(reg(FLGS2), 0x00);
	set_sr_uv(-150001);
	assert_int_equal(reg(FLGS2), 0x10);
}

static void cold_discharge_counts_5_percent_more_a_step(void **state)
{
	static const struct { s32 temp_dc; unsigned int counts; } rows[] = {
		{ 850, 1000 }, { 100, 1000 }, { 99, 1050 }, { 0, 1050 }, { -1, 1100 },
		{ -100, 1100 }, { -101, 1150 }, { -200, 1150 }, { -201, 1200 }, { -300, 1200 },
		{ -301, 1250 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		assert_int_equal(lost(-90000, rows[i].temp_dc, 250 * SECOND), rows[i].counts);
}

static void cold_and_high_rate_add_up(void **state)
{
	assert_int_equal(lost(-180000, -50, 125 * SECOND), 1150);
}

/* The counts that 0x8000 loses in @days_x100 / 100 / 128 days: 256 at the table's rate. */
static unsigned int self_discharged(const char *pins, s32 temp_dc, u32 days_x100)
{
	power_up(pins);
	put(NACH, 0x80);
	set_temp_dc(temp_dc);
	wait_ms(days_x100 * (DAY / 100 / 128));
	return 0x8000 - nac();
}

static void self_discharge_follows_table_3(void **state)
{
	static const struct { s32 from_dc, to_dc; u32 floating, low; } rows[] = {
		{ -350, 99, 25600, 18800 }, { 100, 199, 12800, 9400 }, { 200, 299, 6400, 4700 },
		{ 300, 399, 3200, 2350 }, { 400, 499, 1600, 1180 }, { 500, 599, 800, 588 },
		{ 600, 699, 400, 294 }, { 700, 900, 200, 147 },
	};

	/* NAC shrinks meanwhile, which takes one count off. */
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		assert_in_range(self_discharged("ZZZLZL", rows[i].from_dc, rows[i].floating),
				254, 256);
		assert_in_range(self_discharged("ZZZLLL", rows[i].to_dc, rows[i].low), 254, 256);
	}
}

static void self_discharge_is_proportional_to_nac(void **state)
{
	power_up("ZZZLZL");
	put(NACH, 0x80);
	set_temp_dc(750);
	wait_ms(2 * DAY);
	/* 32768 / e */
	assert_in_range(nac(), 12054, 12056);
}

static void prog5_high_disables_self_discharge(void **state)
{
	assert_int_equal(self_discharged("ZZZLHL", 750, 1000), 0);
}

static void nacl_clears_at_the_valid_charge(void **state)
{
	put(NACH, 0x41);
	discharge(56);
	set_sr_uv(94737);
	wait_ms(255 * 250);
	assert_int_equal(nac(), 0x40c8 + 255);
	wait_ms(250);
	assert_int_equal(nac(), 0x4100);
}

static void nacl_clears_when_the_count_turns_upwards(void **state)
{
	put(NACH, 0x41);
	discharge(56);
	charge(1);
	assert_int_equal(nac(), 0x4001);
	charge(300);
	assert_int_equal(nac(), 0x4001 + 300);
}

static void self_discharge_does_not_undo_a_slow_charge(void **state)
{
	power_up("ZZZLZL");
	put(NACH, 0x40);
	/* 128 counts an hour in, and about 11 out */
	apply(1000, HOUR);
	assert_in_range(nac(), 0x4000 + 116, 0x4000 + 118);
}

static void nac_can_move_in_steps(void **state)
{
	for (unsigned int shift = 1; shift <= 3; shift++) {
		unsigned int step = 1 << shift;

		power_up("ZZZLLL");
		set_step_shift(shift);
		put(NACH, 0x80);
		discharge(step - 1);
		assert_int_equal(nac(), 0x8000);
		discharge(1);
		assert_int_equal(nac(), 0x8000 - step);

		put(NACH, 0x80);
		while (nac() == 0x8000)
			wait_ms(SECOND);
		assert_int_equal(nac(), 0x8000 - step);

		put(NACH, 0x10);
		charge(255);
		assert_int_equal(nac(), 0x1100 - step);
		assert_int_equal(reg(CPI), 0);
		charge(256);
		assert_int_equal(reg(CPI), 1);
	}
}

int main(void)
{
	static const struct CMUnitTest counting[] = {
		ON_BOTH(nac_stays_between_0_and_lmd),
		ON_BOTH(filter_follows_table_4),
		ON_BOTH(dmf_0_stops_all_counting),
		ON_BOTH(chgs_is_set_above_375_uv),
		ON_BOTH(sense_range_ends_at_minus_300_and_2000_mv),
		ON_BOTH(fast_charge_is_2_counts_a_second),
		ON_BOTH(a_new_charge_is_taken_to_be_fast),
		ON_BOTH(charge_efficiency),
		ON_BOTH(discharge_beyond_150_mv_counts_5_percent_more),
		ON_BOTH(cold_discharge_counts_5_percent_more_a_step),
		ON_BOTH(cold_and_high_rate_add_up),
		ON_BOTH(self_discharge_follows_table_3),
		ON_BOTH(self_discharge_is_proportional_to_nac),
		ON_BOTH(prog5_high_disables_self_discharge),
		ON_BQ2010(nacl_clears_at_the_valid_charge),
		ON_BQ2014(nacl_clears_when_the_count_turns_upwards),
		ON_BOTH(self_discharge_does_not_undo_a_slow_charge),
		ON_BOTH(nac_can_move_in_steps),
	};

	return cmocka_run_group_tests(counting, NULL, NULL);
}
