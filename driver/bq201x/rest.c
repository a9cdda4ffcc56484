// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chips flag a charge, but not a discharge, and they do not tell the current.
 * So a pack counts as discharging until its count has been seen to fall no faster
 * than self-discharge would make it. Over any span, that is the rate of Table 3
 * plus one step of the counter.
 */

#include "rest.h"

#define BQ201X_REST_MS		60000
#define BQ201X_DAY_MS		86400000ULL

/* Table 3 is only typical. */
#define BQ201X_DRIFT_PERCENT	150
/* This bounds the wait for a step that would show a load. */
#define BQ201X_MIN_DRIFT	(2 * 24 * 60)

/* The most counts a day that are put down to self-discharge */
static u32 bq201x_drift(const struct bq201x_count *count)
{
	u32 days = bq201x_self_discharge_days(count->prog5);
	u32 nominal = days ? (count->nac << bq201x_self_discharge_doublings(count->tmp)) / days : 0;

	return max_t(u32, nominal * BQ201X_DRIFT_PERCENT / 100, BQ201X_MIN_DRIFT);
}

/* No register tells the step, but each count is a multiple of it. Exact after a single step. */
static u32 bq201x_largest_step(u16 nac, u16 other_nac)
{
	u32 bits = nac | other_nac | BQ201X_MAX_STEP;

	return bits & -bits;
}

void bq201x_rest_restart(struct bq201x_rest *rest, const struct bq201x_count *count)
{
	rest->last = *count;
	rest->excess = 0;
	rest->from_ms = count->time_ms + BQ201X_REST_MS;
}

bool bq201x_rest_update(struct bq201x_rest *rest, const struct bq201x_count *count)
{
	u64 step = bq201x_largest_step(rest->last.nac, count->nac) * BQ201X_DAY_MS;
	u64 fall = (u16)(rest->last.nac - count->nac) * BQ201X_DAY_MS;
	u32 drift = max_t(u32, bq201x_drift(&rest->last), bq201x_drift(count));
	u64 excess = rest->excess + fall;

	excess -= min_t(u64, excess, (count->time_ms - rest->last.time_ms) * drift);

	/* With NACH at 0 the count may stand still under any load. */
	if (count->nac > U8_MAX && count->nac <= rest->last.nac && excess <= step) {
		rest->last = *count;
		rest->excess = excess;
		return count->time_ms >= rest->from_ms;
	}

	bq201x_rest_restart(rest, count);

	/*
	 * A light load shows only at each step, which one of self-discharge may join.
	 * Wait for as long as the next can take.
	 */
	if (fall && fall <= 2 * step) {
		rest->excess = step;
		rest->from_ms = max_t(u64, rest->from_ms, count->time_ms + div_u64(step, drift));
	}

	return false;
}
