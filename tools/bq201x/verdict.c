// SPDX-License-Identifier: GPL-2.0-only
/* What the registers of a bq2010 or bq2014 mean to the pack's owner. */
#include "bq201x/registers.h"
#include "core/verdict.h"

#define FLGS2(bit)	((bit) << 8)

/* Each holds if, of the flags in @mask, exactly those in @set are set. */
static const struct {
	u16 mask, set;
	enum tone tone;
	const char *code, *message;
} conditions[] = {
	{ BQ201X_FLGS1_BRM, BQ201X_FLGS1_BRM, TONE_BAD, "removed",
	  "The gauge sees no battery: a cell is below 0.1 V or above 2.25 V." },
	{ BQ201X_FLGS1_BRM | BQ201X_FLGS1_EDVF, BQ201X_FLGS1_EDVF, TONE_BAD, "under_voltage",
	  "The voltage has fallen below EDVF. Stop discharging." },
	{ BQ201X_FLGS1_BRM | BQ201X_FLGS1_EDV1, BQ201X_FLGS1_EDV1, TONE_WARNING, "empty",
	  "The pack is empty, whatever the count says: the voltage has fallen below EDV1." },
	{ FLGS2(BQ201X_FLGS2_OVLD), FLGS2(BQ201X_FLGS2_OVLD), TONE_WARNING, "overload",
	  "The load is above the overload limit, so the gauge ignores a low voltage." },
	{ BQ201X_FLGS1_BRP, BQ201X_FLGS1_BRP, TONE_WARNING, "count_lost",
	  "The gauge has been reset, so until a full charge its count is a guess unless it was preset." },
	{ BQ201X_FLGS1_VDQ | BQ201X_FLGS1_EDV1, BQ201X_FLGS1_VDQ, TONE_PLAIN, "learning",
	  "The gauge will learn the capacity if this discharge reaches EDV1 without a charge." },
	{ BQ201X_FLGS1_VDQ | BQ201X_FLGS1_EDV1, BQ201X_FLGS1_VDQ | BQ201X_FLGS1_EDV1, TONE_GOOD,
	  "qualified", "The gauge has measured a full discharge. Charge the pack to store it." },
	{ BQ201X_FLGS1_CI | BQ201X_FLGS1_VDQ, BQ201X_FLGS1_CI, TONE_WARNING, "needs_calibration",
	  "The gauge needs calibration. Charge fully, discharge until EDV1, and charge again." },
};

/* Table 2's columns, from the finest scale to the coarsest */
static const struct {
	enum bq201x_level prog3, prog4;
} scales[] = {
	{ BQ201X_LOW, BQ201X_FLOAT }, { BQ201X_FLOAT, BQ201X_FLOAT }, { BQ201X_HIGH, BQ201X_FLOAT },
	{ BQ201X_LOW, BQ201X_LOW }, { BQ201X_FLOAT, BQ201X_LOW }, { BQ201X_HIGH, BQ201X_LOW },
};

char *bq201x_advise_range(char *text, const struct bq201x_view *view, u64 uah)
{
	static const char *const levels[] = { "low", "floating", "high" };
	/* The product of charge and resistance is fixed, so this is the resistor. */
	u32 shunt_uohm = bq201x_counts_to_uah(BQ201X_LMD_LIMIT, view->counts_per_mvh, uah);
	char pins[64] = "";

	for (size_t i = 0; i < ARRAY_SIZE(scales) && !*pins; i++) {
		enum bq201x_level prog3 = scales[i].prog3, prog4 = scales[i].prog4;

		if (bq201x_counts_to_uah(BQ201X_LMD_LIMIT, bq201x_scale(prog3, prog4),
					 view->shunt_uohm) >= uah)
			snprintf(pins, sizeof(pins), "set PROG3 %s and PROG4 %s, or ", levels[prog3],
				 levels[prog4]);
	}
	snprintf(text, BQ201X_ADVICE_SIZE,
		 "To count %u mAh, %sfit a sense resistor of at most %u.%u mOhm.",
		 (u32)((uah + 500) / 1000), pins, shunt_uohm / 1000, shunt_uohm / 100 % 10);
	return text;
}

static void report_limit(struct report *report, const struct bq201x_view *view)
{
	u64 uah = bq201x_counts_to_uah(view->lmd, view->counts_per_mvh, view->shunt_uohm);
	char advice[BQ201X_ADVICE_SIZE];

	report_finding(report, TONE_WARNING, "capacity_at_limit",
		       "The capacity is at least %d mAh, the most that the gauge can count. %s",
		       (int)bq201x_mah(view, view->lmd), bq201x_advise_range(advice, view, 2 * uah));
}

static void judge_capacity(struct report *report, const struct bq201x_view *view)
{
	/* CI is also set once a measured capacity is 64 charges old. Before that, LMD is preset. */
	bool measured = !(view->flgs1 & BQ201X_FLGS1_CI) ||
			(view->cpi >= BQ201X_CPI_INACCURATE && view->lmd != view->pfc);

	if (!view->counts_per_mvh)
		report_finding(report, TONE_BAD, "no_scale",
			       "PROG4 reads high, for which the data sheet has no scale.");
	else if (view->lmd == BQ201X_LMD_LIMIT)
		report_limit(report, view);
	else
		report_wear(report, bq201x_mah(view, view->lmd), bq201x_mah(view, view->pfc),
			    measured, "Replace them.");
}

void bq201x_report_verdict(struct report *report, const struct bq201x_view *view)
{
	u16 flags = FLGS2(view->flgs2) | view->flgs1;

	report_list(report, "verdict", "Verdict");
	for (size_t i = 0; i < ARRAY_SIZE(conditions); i++)
		if ((flags & conditions[i].mask) == conditions[i].set)
			report_finding(report, conditions[i].tone, conditions[i].code, "%s",
				       conditions[i].message);
	judge_capacity(report, view);
	report_close(report);
}
