// SPDX-License-Identifier: GPL-2.0-only
/*
 * The bq2010's and bq2014's "Gas Gauge Operation": NAC, DCR, learning and CPI.
 * Many counts at once have the same effect as the same counts one by one.
 */
#include "internal.h"

#define BQ201X_VALID_CHARGE_COUNTS	256
#define BQ201X_SELF_DISCHARGE_LIMIT	4096
#define BQ201X_NAC_HIGH_BYTE		GENMASK(15, 8)

/* On the bq2014 this outlasts a pause. */
static bool bq201x_charge_is_valid(const struct bq201x_gauge *gauge)
{
	return gauge->charge_counts == BQ201X_VALID_CHARGE_COUNTS;
}

bool bq201x_in_valid_charge(const struct bq201x_gauge *gauge)
{
	return gauge->flgs1 & BQ201X_FLGS1_CHGS && bq201x_charge_is_valid(gauge);
}

/* The next count upwards begins a new charge. Nothing ends a charge that is flowing. */
static void bq201x_end_charge(struct bq201x_gauge *gauge)
{
	if (gauge->flgs1 & BQ201X_FLGS1_CHGS)
		return;

	gauge->charge_counts = 0;
	gauge->counted_down = true;
}

static void bq201x_store_nac(struct bq201x_gauge *gauge, u16 nac)
{
	gauge->nac = nac;
	if (nac < bq201x_nearly_full(gauge))
		gauge->cpi_held = false;
}

/*
 * The battery is full, so the measurement of a discharge starts afresh. One that
 * is complete still awaits its valid charge, or a tiny LMD could never be relearned.
 */
static void bq201x_restart_measurement(struct bq201x_gauge *gauge)
{
	if (gauge->reached_edv1)
		return;

	gauge->dcr = 0;
	gauge->sdcr = 0;
}

/* Any change of NAC but a count down, and any change of LMD, goes through here. */
void bq201x_set_nac(struct bq201x_gauge *gauge, u16 nac)
{
	bq201x_store_nac(gauge, nac);
	gauge->from_full = nac >= bq201x_full(gauge);
	if (gauge->from_full)
		bq201x_restart_measurement(gauge);
}

static void bq201x_qualify(struct bq201x_gauge *gauge)
{
	if (!(gauge->flgs1 & BQ201X_FLGS1_VDQ))
		bq201x_note(gauge, BQ201X_EVENT_QUALIFYING);
	gauge->flgs1 |= BQ201X_FLGS1_VDQ;
}

static void bq201x_disqualify(struct bq201x_gauge *gauge, enum bq201x_event cause)
{
	if (gauge->flgs1 & BQ201X_FLGS1_VDQ)
		bq201x_note(gauge, cause);
	gauge->flgs1 &= ~BQ201X_FLGS1_VDQ;
	gauge->reached_edv1 = false;
}

void bq201x_edv1_reached(struct bq201x_gauge *gauge)
{
	bq201x_note(gauge, BQ201X_EVENT_EDV1);
	bq201x_end_charge(gauge);
	if (bq201x_tmp(gauge) < BQ201X_TMP_0C)
		bq201x_disqualify(gauge, BQ201X_EVENT_SPOILT_BY_COLD);

	/* After DONE, VDQ can be set under a charger. A dip there ends no discharge. */
	if (gauge->flgs1 & BQ201X_FLGS1_VDQ && !bq201x_charge_is_valid(gauge))
		gauge->reached_edv1 = true;
}

static void bq201x_learn(struct bq201x_gauge *gauge)
{
	gauge->lmd = gauge->dcr >> 8;
	gauge->cpi = 0;
	gauge->flgs1 &= ~(BQ201X_FLGS1_VDQ | BQ201X_FLGS1_CI);
	gauge->reached_edv1 = false;
	bq201x_note(gauge, BQ201X_EVENT_LEARNED);
}

/* "Capacity Inaccurate Count Register": repeated top-ups count once. */
static void bq201x_count_cpi(struct bq201x_gauge *gauge)
{
	if (gauge->cpi_held)
		return;

	gauge->cpi_held = gauge->nac >= bq201x_nearly_full(gauge);
	if (gauge->cpi < U8_MAX)
		gauge->cpi++;
	if (gauge->cpi >= BQ201X_CPI_INACCURATE)
		gauge->flgs1 |= BQ201X_FLGS1_CI;
}

static void bq201x_valid_charge(struct bq201x_gauge *gauge)
{
	bool learns = gauge->reached_edv1;

	bq201x_note(gauge, BQ201X_EVENT_VALID_CHARGE);

	if (learns)
		bq201x_learn(gauge);
	else
		bq201x_disqualify(gauge, BQ201X_EVENT_SPOILT_BY_CHARGE);

	if (gauge->flgs1 & BQ201X_FLGS1_EDV1) {
		gauge->flgs1 &= ~BQ201X_FLGS1_BRP;
		bq201x_set_nac(gauge, 0);
	} else if (!gauge->traits->valid_at_carry) {
		bq201x_set_nac(gauge, gauge->nac & BQ201X_NAC_HIGH_BYTE);
	}

	if (!learns)
		bq201x_count_cpi(gauge);
}

static void bq201x_raise_nac(struct bq201x_gauge *gauge, u32 counts)
{
	u32 full = bq201x_full(gauge);
	u32 nac = gauge->nac;

	if (!counts)
		return;

	if (nac < full) {
		/* Making up for a step of self-discharge is no news. */
		bool tops_up = gauge->from_full && nac + bq201x_step(gauge) == full;

		if (nac + counts >= full && !tops_up)
			bq201x_note(gauge, BQ201X_EVENT_FULL);
		nac = min_t(u32, nac + counts, full);
	}
	bq201x_set_nac(gauge, nac);
}

/* Returns how many of @counts it took. It stops where the charge becomes valid. */
u32 bq201x_count_charge(struct bq201x_gauge *gauge, u32 counts)
{
	u32 until_valid = BQ201X_VALID_CHARGE_COUNTS - gauge->charge_counts;

	if (gauge->counted_down && gauge->traits->valid_at_carry)
		bq201x_set_nac(gauge, gauge->nac & BQ201X_NAC_HIGH_BYTE);
	gauge->counted_down = false;

	if (until_valid) {
		counts = min_t(u32, counts, until_valid);
		gauge->charge_counts += counts;
	}
	bq201x_raise_nac(gauge, counts);
	if (counts == until_valid)
		bq201x_valid_charge(gauge);

	if (bq201x_charge_is_valid(gauge) && gauge->from_full)
		gauge->flgs1 &= ~BQ201X_FLGS1_BRP;
	return counts;
}

static void bq201x_count_down(struct bq201x_gauge *gauge, u32 counts)
{
	bq201x_store_nac(gauge, gauge->nac - min_t(u32, counts, gauge->nac));
	if (!(gauge->flgs1 & BQ201X_FLGS1_EDV1))
		gauge->dcr = min_t(u32, gauge->dcr + counts, U16_MAX);

	/* Self-discharge under a charger starts no discharge. */
	if (gauge->flgs1 & BQ201X_FLGS1_CHGS)
		return;

	if (gauge->from_full)
		bq201x_qualify(gauge);
	gauge->from_full = false;
}

void bq201x_count_discharge(struct bq201x_gauge *gauge, u32 counts)
{
	if (!counts)
		return;

	bq201x_end_charge(gauge);
	bq201x_count_down(gauge, counts);
}

/*
 * This turns the counter only once it has used up NACL. If each step did, no
 * slow or pulsed charge could reach a carry.
 */
void bq201x_count_self_discharge(struct bq201x_gauge *gauge)
{
	u32 step = bq201x_step(gauge);

	if ((gauge->nac & U8_MAX) < step)
		bq201x_end_charge(gauge);
	if (gauge->traits->valid_at_carry && !bq201x_charge_is_valid(gauge))
		gauge->charge_counts -= min_t(u32, step, gauge->charge_counts);

	bq201x_count_down(gauge, step);
	gauge->sdcr = min_t(u32, gauge->sdcr + step, BQ201X_SELF_DISCHARGE_LIMIT);
	if (gauge->sdcr == BQ201X_SELF_DISCHARGE_LIMIT)
		bq201x_disqualify(gauge, BQ201X_EVENT_SPOILT_BY_SELF_DISCHARGE);
}

/* "DONE Input": while it is high, a valid charge is complete. */
void bq201x_charge_done(struct bq201x_gauge *gauge)
{
	bool nimh = bq201x_prog(gauge, 5) == BQ201X_LOW;
	u32 nac = nimh ? bq201x_nearly_full(gauge) : bq201x_full(gauge);
	u32 step = bq201x_step(gauge);

	if (!bq201x_charge_is_valid(gauge) || gauge->flgs1 & BQ201X_FLGS1_EDV1)
		return;

	if (!(gauge->flgs1 & BQ201X_FLGS1_VDQ))
		bq201x_note(gauge, BQ201X_EVENT_DONE);
	if (gauge->nac < nac)
		bq201x_raise_nac(gauge, (nac - gauge->nac + step - 1) & -step);
	if (gauge->from_full)
		gauge->flgs1 &= ~BQ201X_FLGS1_BRP;
	bq201x_restart_measurement(gauge);
	bq201x_qualify(gauge);
}
