// SPDX-License-Identifier: GPL-2.0-only
/* DCR, VDQ, the update of LMD, CPI and CI, and the bq2014's DONE */
#include "rig.h"

static void fill(void)
{
	put(NACH, reg(LMD));
}

/* Ends a discharge, and returns what LMD is after the next valid charge. */
static u8 learned(void)
{
	touch_edv1();
	set_temp_dc(250);
	charge(256);
	return reg(LMD);
}

static void vdq_is_set_by_the_first_count_from_full(void **state)
{
	put(NACH, 0x83);
	discharge(10);
	assert_false(flag(VDQ));
	charge(1000);
	assert_false(flag(VDQ));
	discharge(1);
	assert_true(flag(VDQ));
	assert_true(happened(BQ201X_EVENT_QUALIFYING));
}

static void lmd_is_updated_by_the_next_valid_charge(void **state)
{
	charge(40000);
	discharge(0x6000);
	touch_edv1();
	set_sr_uv(94737);
	wait_ms(255 * 250);
	assert_int_equal(reg(LMD), 0x84);
	assert_int_equal(reg(FLGS1), CHGS | CI | VDQ | EDV1);
	assert_int_equal(reg(CPI), 1);
	wait_ms(250);
	assert_int_equal(reg(LMD), 0x60);
	assert_int_equal(reg(FLGS1), CHGS);
	assert_int_equal(reg(CPI), 0);
	assert_int_equal(nac(), 0);
	assert_true(happened(BQ201X_EVENT_LEARNED));
	wait_ms(3 * HOUR);
	assert_int_equal(nac(), 0x6000);
}

static void lmd_takes_the_high_byte_of_dcr(void **state)
{
	fill();
	discharge(0x60ff);
	assert_int_equal(learned(), 0x60);
}

static void dcr_counts_on_after_nac_is_0(void **state)
{
	fill();
	discharge(0xa000);
	assert_int_equal(learned(), 0xa0);
}

static void dcr_stops_at_ffffh(void **state)
{
	fill();
	discharge(0x11000);
	assert_int_equal(learned(), 0xff);
}

static void dcr_restarts_when_nac_is_lmd(void **state)
{
	fill();
	discharge(0x1000);
	charge(0x2000);
	discharge(0x5000);
	assert_int_equal(learned(), 0x50);
}

static void dcr_stops_at_edv1(void **state)
{
	fill();
	discharge(0x5000);
	touch_edv1();
	discharge(0x1000);
	assert_int_equal(nac(), 0x2400);
	assert_int_equal(learned(), 0x50);
}

static void a_discharge_from_part_full_teaches_nothing(void **state)
{
	put(NACH, 0x83);
	discharge(0x5000);
	assert_int_equal(learned(), 0x84);
	assert_true(flag(CI));
	assert_int_equal(nac(), 0);
}

static void a_discharge_short_of_edv1_teaches_nothing(void **state)
{
	fill();
	discharge(0x5000);
	charge(256);
	assert_int_equal(reg(LMD), 0x84);
	assert_int_equal(nac(), 0x3500);
}

static void a_valid_charge_disqualifies(void **state)
{
	fill();
	discharge(0x1000);
	charge(255);
	discharge(1);
	charge(255);
	assert_true(flag(VDQ));
	charge(256);
	assert_false(flag(VDQ));
	assert_true(happened(BQ201X_EVENT_SPOILT_BY_CHARGE));
	discharge(0x4000);
	assert_int_equal(learned(), 0x84);
}

static void a_pause_starts_the_256_counts_again(void **state)
{
	charge(255);
	charge(255);
	assert_int_equal(reg(CPI), 0);
}

static void a_charge_is_valid_at_the_first_carry_despite_pauses(void **state)
{
	fill();
	discharge(0x5010);
	touch_edv1();
	charge(128);
	wait_ms(HOUR);
	charge(127);
	assert_int_equal(nac(), 0x33ff);
	assert_true(flag(EDV1));
	charge(1);
	assert_false(flag(EDV1));
	assert_int_equal(reg(LMD), 0x50);

	/* The pulses that follow are the same charge. */
	for (unsigned int i = 0; i < 70; i++)
		charge(256);
	assert_int_equal(reg(CPI), 0);
}

/* 4 counts in every 10 s, and one of self-discharge in every 41 s or less */
static void self_discharge_does_not_undo_a_pulsed_charge(void **state)
{
	power_up("ZZZLLL");
	put(NACH, 0x60);
	set_temp_dc(450);
	for (unsigned int i = 0; i < 360; i++) {
		apply(100000, SECOND);
		wait_ms(9 * SECOND);
	}
	assert_in_range(nac(), 0x6000 + 1440 - 92, 0x6000 + 1440 - 86);
	assert_int_equal(reg(CPI), 1);
}

static void a_borrow_from_nach_ends_a_charge(void **state)
{
	power_up("ZZZLLL");
	put(NACH, 0x60);
	charge(300);
	while (nac() >= 0x6100)
		wait_ms(SECOND);
	charge(1);
	assert_int_equal(nac(), 0x6001);
	charge(256);
	assert_int_equal(reg(CPI), 2);
}

static void edv1_in_a_pause_needs_a_new_valid_charge(void **state)
{
	charge(1000);
	touch_edv1();
	charge(255);
	assert_true(flag(EDV1));
	charge(256);
	assert_false(flag(EDV1));
}

static void self_discharge_until(unsigned int counts)
{
	while (nac() > 0x8400 - counts)
		wait_ms(SECOND);
}

static void self_discharge_counts_towards_lmd(void **state)
{
	power_up("ZZZLLL");
	fill();
	set_temp_dc(750);
	self_discharge_until(0x800);
	set_temp_dc(100);
	discharge(0x4000);
	touch_edv1();
	charge(300);
	assert_int_equal(reg(LMD), 0x48);
}

static void self_discharge_of_4096_disqualifies(void **state)
{
	power_up("ZZZLLL");
	fill();
	set_temp_dc(750);
	self_discharge_until(4095);
	assert_true(flag(VDQ));
	self_discharge_until(4096);
	assert_false(flag(VDQ));
	assert_true(happened(BQ201X_EVENT_SPOILT_BY_SELF_DISCHARGE));
	assert_int_equal(learned(), 0x84);

	/* The next full charge starts that count again. */
	charge(40000);
	wait_ms(HOUR);
	assert_true(flag(VDQ));
}

static void edv1_below_0_c_disqualifies(void **state)
{
	fill();
	discharge(0x5000);
	set_temp_dc(-1);
	assert_true(flag(VDQ));
	touch_edv1();
	assert_false(flag(VDQ));
	assert_true(happened(BQ201X_EVENT_SPOILT_BY_COLD));
	assert_int_equal(learned(), 0x84);

	fill();
	discharge(0x5000);
	set_temp_dc(0);
	assert_int_equal(learned(), 0x50);
}

static void an_old_edv1_does_not_end_a_new_discharge(void **state)
{
	touch_edv1();
	fill();
	discharge(0x1000);
	assert_int_equal(learned(), 0x84);
}

static void an_lmd_of_0_can_be_relearned(void **state)
{
	fill();
	discharge(10);
	assert_int_equal(learned(), 0x00);
	assert_int_equal(reg(TMPGG), 0x60);
	discharge(0x5000);
	assert_int_equal(learned(), 0x50);
}

static void cpi_counts_valid_charges_up_to_255(void **state)
{
	charge(255);
	assert_int_equal(reg(CPI), 0);
	for (unsigned int i = 1; i <= 260; i++) {
		discharge(1000);
		charge(256);
		assert_int_equal(reg(CPI), i < 255 ? i : 255);
	}
}

static void ci_is_set_by_the_64th_charge(void **state)
{
	fill();
	discharge(0x8000);
	learned();
	for (unsigned int i = 0; i < 63; i++) {
		discharge(1);
		charge(256);
	}
	assert_false(flag(CI));
	discharge(1);
	charge(256);
	assert_true(flag(CI));
}

/* 94 % of 33792 is 31764.48, which is 2027.52 below it. */
static void top_ups_above_94_percent_count_once(void **state)
{
	fill();
	charge(256);
	assert_int_equal(reg(CPI), 1);
	discharge(2027);
	wait_ms(SECOND);
	charge(3000);
	/* The bq2014 has cleared NACL first, and so has dipped below 94 %. */
	assert_int_equal(reg(CPI), gauge.chip == BQ2010 ? 1 : 2);
	discharge(1792);
	charge(3000);
	assert_int_equal(reg(CPI), gauge.chip == BQ2010 ? 1 : 2);
	discharge(2028);
	charge(3000);
	assert_int_equal(reg(CPI), gauge.chip == BQ2010 ? 2 : 3);
}

static void done_fills_a_nicd_gauge(void **state)
{
	power_up("ZZZLZL");
	charge(1000);
	set_done(true);
	assert_int_equal(nac(), 33792);
	assert_int_equal(reg(FLGS1), CI | VDQ);
	assert_true(happened(BQ201X_EVENT_DONE));

	/* The charge is over, whatever the pin says. */
	discharge(100);
	assert_int_equal(nac(), 33692);
}

static void done_is_a_level(void **state)
{
	power_up("ZZZLZL");
	set_done(true);
	charge(255);
	assert_int_equal(nac(), 255);
	charge(1);
	assert_int_equal(nac(), 33792);
	assert_int_equal(reg(FLGS1), CI | VDQ);
}

static void done_raises_a_nimh_gauge_to_94_percent(void **state)
{
	power_up("ZZZLLL");
	put(NACH, 0x10);
	discharge(0x800);
	charge(1000);
	set_done(true);
	assert_int_equal(nac(), 31765);
	assert_int_equal(reg(FLGS1), BRP | CI | VDQ);
	discharge(0x5000);
	assert_int_equal(learned(), 0x50);

	set_done(false);
	put(NACH, 0x4e);
	charge(300);
	set_done(true);
	assert_in_range(nac(), 0x4e00 + 299, 0x4e00 + 300);
	assert_true(flag(VDQ));
}

static void done_needs_a_valid_charge(void **state)
{
	charge(255);
	set_done(true);
	assert_int_equal(nac(), 255);

	set_done(false);
	charge(256);
	discharge(1);
	set_done(true);
	assert_int_equal(nac(), 510);
	assert_false(flag(VDQ));

	set_done(false);
	charge(256);
	touch_edv1();
	set_done(true);
	assert_false(flag(VDQ));
}

static void a_dip_under_the_charger_ends_no_discharge(void **state)
{
	set_sr_uv(94737);
	wait_ms(100 * SECOND);
	set_done(true);
	touch_edv1();
	set_sr_uv(0);
	charge(256);
	assert_int_equal(reg(LMD), 0x84);
}

static void there_is_no_done_pin(void **state)
{
	charge(512);
	set_done(true);
	assert_int_equal(nac(), 512);
}

int main(void)
{
	static const struct CMUnitTest learning[] = {
		ON_BOTH(vdq_is_set_by_the_first_count_from_full),
		ON_BOTH(lmd_is_updated_by_the_next_valid_charge),
		ON_BOTH(lmd_takes_the_high_byte_of_dcr),
		ON_BOTH(dcr_counts_on_after_nac_is_0),
		ON_BOTH(dcr_stops_at_ffffh),
		ON_BOTH(dcr_restarts_when_nac_is_lmd),
		ON_BOTH(dcr_stops_at_edv1),
		ON_BOTH(a_discharge_from_part_full_teaches_nothing),
		ON_BOTH(a_discharge_short_of_edv1_teaches_nothing),
		ON_BOTH(a_valid_charge_disqualifies),
		ON_BQ2010(a_pause_starts_the_256_counts_again),
		ON_BQ2014(a_charge_is_valid_at_the_first_carry_despite_pauses),
		ON_BQ2014(self_discharge_does_not_undo_a_pulsed_charge),
		ON_BQ2014(a_borrow_from_nach_ends_a_charge),
		ON_BOTH(edv1_in_a_pause_needs_a_new_valid_charge),
		ON_BOTH(self_discharge_counts_towards_lmd),
		ON_BOTH(self_discharge_of_4096_disqualifies),
		ON_BOTH(edv1_below_0_c_disqualifies),
		ON_BOTH(an_old_edv1_does_not_end_a_new_discharge),
		ON_BOTH(an_lmd_of_0_can_be_relearned),
		ON_BOTH(cpi_counts_valid_charges_up_to_255),
		ON_BOTH(ci_is_set_by_the_64th_charge),
		ON_BOTH(top_ups_above_94_percent_count_once),
		ON_BQ2014(done_fills_a_nicd_gauge),
		ON_BQ2014(done_is_a_level),
		ON_BQ2014(done_raises_a_nimh_gauge_to_94_percent),
		ON_BQ2014(done_needs_a_valid_charge),
		ON_BQ2014(a_dip_under_the_charger_ends_no_discharge),
		ON_BQ2010(there_is_no_done_pin),
	};

	return cmocka_run_group_tests(learning, NULL, NULL);
}
