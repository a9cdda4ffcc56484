// SPDX-License-Identifier: GPL-2.0-only
/* The bq2010's and bq2014's "Count Compensations": how many counts a span of time brings */
#include "internal.h"

/* One count, as microvolts times milliseconds times counts per mVh times percent */
#define BQ201X_COUNT			(1000ULL * 3600000 * 100)

#define BQ201X_DISCHARGE_STEP_PERCENT	5
#define BQ201X_DAY_S			86400

/* At the ends of the sense range, one second adds less than 2^50 to @fraction. */
static u32 bq201x_integrate(const struct bq201x_gauge *gauge, u64 *fraction, u32 uv, u32 percent,
			    u32 ms)
{
	u32 counts;

	*fraction += (u64)uv * ms * bq201x_counts_per_mvh(gauge->ppd, gauge->ppu) * percent;
	counts = div64_u64(*fraction, BQ201X_COUNT) & -bq201x_step(gauge);
	*fraction -= counts * BQ201X_COUNT;
	return counts;
}

u32 bq201x_charge_counts(struct bq201x_gauge *gauge, u32 ms)
{
	const struct bq201x_traits *traits = gauge->traits;
	const u8 *percent = gauge->flgs2 & BQ201X_FLGS2_CR ? traits->fast_percent :
							     traits->trickle_percent;
	int range = clamp_t(int, (int)bq201x_tmp(gauge) - BQ201X_TMP_30C + 1, 0, 2);

	return bq201x_integrate(gauge, &gauge->charge_fraction, bq201x_sr_uv(gauge),
				percent[range], ms);
}

/* A high rate and each step below 10 C add 5 % apiece. */
u32 bq201x_discharge_counts(struct bq201x_gauge *gauge, u32 ms)
{
	u32 steps = FIELD_GET(BQ201X_FLGS2_DR, gauge->flgs2) +
		    max_t(int, BQ201X_TMP_10C - (int)bq201x_tmp(gauge), 0);

	return bq201x_integrate(gauge, &gauge->discharge_fraction, -bq201x_sr_uv(gauge),
				100 + BQ201X_DISCHARGE_STEP_PERCENT * steps, ms);
}

/* Adds one second's self-discharge, at its fastest half a count. Returns whether a step is due. */
bool bq201x_self_discharge_due(struct bq201x_gauge *gauge)
{
	u32 step = bq201x_self_discharge_days(bq201x_prog(gauge, 5)) * BQ201X_DAY_S *
		   bq201x_step(gauge);

	if (!step)
		return false;

	gauge->self_discharge_fraction += (u32)gauge->nac <<
					  bq201x_self_discharge_doublings(bq201x_tmp(gauge));
	if (gauge->self_discharge_fraction < step)
		return false;

	gauge->self_discharge_fraction -= step;
	return true;
}
