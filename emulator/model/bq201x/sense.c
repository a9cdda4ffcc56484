// SPDX-License-Identifier: GPL-2.0-only
/* The bq2010's and bq2014's comparators: from the SR, SB and temperature inputs to flags */
#include "internal.h"

/* "SR sense range" */
#define BQ201X_SR_MIN_UV		(-300000)
#define BQ201X_SR_MAX_UV		2000000

/* 2 counts a second, as microvolts times counts per mVh */
#define BQ201X_FAST_CHARGE_RATE		(2 * 3600 * 1000)

/* How long a new charge is taken to be fast. The data sheets give no figure. */
#define BQ201X_RATE_WAIT_MS		1000

s32 bq201x_sr_uv(const struct bq201x_gauge *gauge)
{
	return clamp_t(s32, gauge->in.sr_uv, BQ201X_SR_MIN_UV, BQ201X_SR_MAX_UV);
}

/* "Digital Magnitude Filter", multiplied out: with a DMF of 0 nothing passes. */
static bool bq201x_charging(const struct bq201x_gauge *gauge)
{
	return bq201x_sr_uv(gauge) * gauge->dmf > BQ201X_DMF_CHARGE_UV;
}

bool bq201x_discharging(const struct bq201x_gauge *gauge)
{
	return bq201x_sr_uv(gauge) * gauge->dmf < -BQ201X_DMF_DISCHARGE_UV;
}

bool bq201x_sb_out_of_range(const struct bq201x_inputs *in)
{
	return in->sb_uv < BQ201X_REMOVED_UV || in->sb_uv > BQ201X_MCV_UV;
}

void bq201x_sample_vsb(struct bq201x_gauge *gauge)
{
	gauge->vsb = clamp_t(s32, gauge->in.sb_uv / BQ2014_VSB_STEP_UV, 0, U8_MAX);
}

static void bq201x_assign(u8 *reg, u8 bits, bool set)
{
	*reg = set ? *reg | bits : *reg & ~bits;
}

static void bq201x_sense_charge(struct bq201x_gauge *gauge)
{
	s64 rate = (s64)bq201x_sr_uv(gauge) * bq201x_counts_per_mvh(gauge->ppd, gauge->ppu);
	bool charging = bq201x_charging(gauge);

	if (!charging && !gauge->traits->valid_at_carry)
		gauge->charge_counts = 0;
	if (!charging || !(gauge->flgs1 & BQ201X_FLGS1_CHGS))
		gauge->rate_wait_ms = charging ? BQ201X_RATE_WAIT_MS : 0;
	bq201x_assign(&gauge->flgs1, BQ201X_FLGS1_CHGS, charging);
	bq201x_assign(&gauge->flgs2, BQ201X_FLGS2_CR,
		      charging && (gauge->rate_wait_ms || rate >= BQ201X_FAST_CHARGE_RATE));
}

static bool bq201x_overload_lasts(const struct bq201x_gauge *gauge)
{
	return bq201x_sr_uv(gauge) <= gauge->traits->overload_release_uv;
}

static void bq201x_sense_discharge(struct bq201x_gauge *gauge)
{
	s32 sr_uv = bq201x_sr_uv(gauge);

	bq201x_assign(&gauge->flgs2, FIELD_PREP(BQ201X_FLGS2_DR, 1), sr_uv < BQ201X_HIGH_RATE_UV);

	if (sr_uv < BQ201X_OVERLOAD_UV)
		gauge->flgs2 |= BQ201X_FLGS2_OVLD;
	if (!(gauge->flgs2 & BQ201X_FLGS2_OVLD))
		return;

	if (bq201x_overload_lasts(gauge))
		gauge->overload_hold_ms = gauge->traits->overload_hold_ms;
	else if (!gauge->overload_hold_ms)
		gauge->flgs2 &= ~BQ201X_FLGS2_OVLD;
}

/* Returns whether @flag has just been set. */
static bool bq201x_latch_edv(struct bq201x_gauge *gauge, u8 flag, s32 threshold_uv)
{
	if (gauge->in.sb_uv >= threshold_uv) {
		if (bq201x_in_valid_charge(gauge))
			gauge->flgs1 &= ~flag;
		return false;
	}
	if (gauge->flgs1 & flag || gauge->flgs2 & BQ201X_FLGS2_OVLD)
		return false;

	gauge->flgs1 |= flag;
	return true;
}

static void bq201x_sense_voltage(struct bq201x_gauge *gauge)
{
	/* The bq2010 has no way to change VTS from the default, which is its fixed 1.05 V. */
	s32 edv1_uv = gauge->vts * BQ2014_VSB_STEP_UV;

	if (gauge->removed != bq201x_sb_out_of_range(&gauge->in)) {
		gauge->removed = !gauge->removed;
		gauge->brm_wait_ms = gauge->traits->brm_delay_ms;
	}
	if (!gauge->brm_wait_ms)
		bq201x_assign(&gauge->flgs1, BQ201X_FLGS1_BRM, gauge->removed);

	if (bq201x_latch_edv(gauge, BQ201X_FLGS1_EDV1, edv1_uv))
		bq201x_edv1_reached(gauge);
	if (bq201x_latch_edv(gauge, BQ201X_FLGS1_EDVF, edv1_uv - BQ201X_EDVF_BELOW_EDV1_UV))
		bq201x_note(gauge, BQ201X_EVENT_EDVF);
}

/* Brings the flags up to date. Calling it again changes nothing. */
void bq201x_sense(struct bq201x_gauge *gauge)
{
	unsigned int tmp = bq201x_tmp(gauge);

	/* The display's correction has one step of hysteresis. */
	if (tmp != BQ201X_TMP_0C)
		gauge->cold = tmp < BQ201X_TMP_0C;

	bq201x_sense_charge(gauge);
	bq201x_sense_discharge(gauge);
	bq201x_sense_voltage(gauge);
	if (gauge->in.done && gauge->traits->has_charge_control)
		bq201x_charge_done(gauge);
}

/* Shortens @ms so that no timer that changes a rate runs out before the end of it. */
u32 bq201x_timers_limit(const struct bq201x_gauge *gauge, u32 ms)
{
	if (gauge->rate_wait_ms)
		ms = min_t(u32, ms, gauge->rate_wait_ms);
	if (gauge->overload_hold_ms && !bq201x_overload_lasts(gauge))
		ms = min_t(u32, ms, gauge->overload_hold_ms);
	return ms;
}

void bq201x_timers_run(struct bq201x_gauge *gauge, u32 ms)
{
	gauge->rate_wait_ms -= min_t(u32, ms, gauge->rate_wait_ms);
	gauge->overload_hold_ms -= min_t(u32, ms, gauge->overload_hold_ms);
	gauge->brm_wait_ms -= min_t(u32, ms, gauge->brm_wait_ms);
}
