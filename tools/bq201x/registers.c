// SPDX-License-Identifier: GPL-2.0-only
#include "bq201x/registers.h"

#define FLGS1(name)	{ BQ201X_FLGS1_##name, #name }
#define FLGS2(name)	{ BQ201X_FLGS2_##name, #name }

const char *const bq201x_chips[] = { [BQ2010] = "bq2010", [BQ2014] = "bq2014", NULL };

const struct flag_name bq201x_flgs1_names[] = {
	FLGS1(CHGS), FLGS1(BRP), FLGS1(BRM), FLGS1(CI), FLGS1(VDQ), FLGS1(EDV1), FLGS1(EDVF), {}
};

const struct flag_name bq201x_flgs2_names[] = {
	FLGS2(CR), { BIT(6), "DR2" }, { BIT(5), "DR1" }, { BIT(4), "DR0" }, FLGS2(OVLD), {}
};

static s64 thousandths(s64 value)
{
	return (value + 500) / 1000;
}

s64 bq201x_mah(const struct bq201x_view *view, u16 counts)
{
	return thousandths(bq201x_counts_to_uah(counts, view->counts_per_mvh, view->shunt_uohm));
}

/* Table 1 and "DONE Input": PROG5 picks the self-discharge rate of a chemistry. */
const char *bq201x_chemistry(const struct bq201x_view *view)
{
	char prog5 = view->prog[5 - 1];

	if (prog5 == 'H')
		return NULL;
	return prog5 == 'L' ? "NiMH" : "NiCd";
}

static void report_mah(struct report *report, const char *key, const char *label,
		       const struct bq201x_view *view, u16 counts, const char *unit)
{
	if (view->counts_per_mvh)
		report_int(report, key, label, bq201x_mah(view, counts), unit);
	else
		report_null(report, key, label, "no scale");
}

/* JSON has the same keys for both chips. Text leaves out what the bq2010 lacks. */
static void report_bq2014(struct report *report, const char *key, const char *label,
			  const struct bq201x_view *view, s64 value, const char *unit)
{
	if (view->chip == BQ2014)
		report_int(report, key, label, value, unit);
	else
		report_null(report, key, NULL, NULL);
}

static void report_board(struct report *report, const struct bq201x_view *view)
{
	const char *chemistry = bq201x_chemistry(view);

	report_heading(report, "Pack");
	report_string(report, "chip", "Chip", "%s", bq201x_chips[view->chip]);
	report_string(report, "prog", "PROG pins", "%s", view->prog);
	if (chemistry)
		report_string(report, "device_chemistry", "Chemistry", "%s", chemistry);
	else
		report_null(report, "device_chemistry", "Chemistry", "unknown");
	report_int(report, "cells", "Cells", view->cells, NULL);
	report_fixed(report, "shunt", "Sense resistor", view->shunt_uohm, 3, "mOhm");
	report_mah(report, "design_capacity", "Design capacity", view, view->pfc, "mAh");
	report_bq2014(report, "edv1", "EDV1", view, thousandths(view->edv1_uv), "mV");
	report_bq2014(report, "edvf", "EDVF", view, thousandths(view->edvf_uv), "mV");
}

void bq201x_report_capacities(struct report *report, const struct bq201x_view *view)
{
	bool at_limit = view->lmd == BQ201X_LMD_LIMIT;

	report_mah(report, "remaining_capacity", "Remaining capacity", view, view->nac, "mAh");
	report_mah(report, "full_charge_capacity", "Full charge capacity", view, view->lmd,
		   at_limit ? "mAh at least" : "mAh");
	report_bool(report, "lmd_at_limit", NULL, at_limit);
}

static void report_measurements(struct report *report, const struct bq201x_view *view)
{
	report_heading(report, "Measurements");
	report_bq2014(report, "voltage", "Voltage", view, thousandths(view->voltage_uv), "mV");
	report_fixed(report, "temperature", "Temperature", view->temp_dc, 1,
		     "C (the middle of a 10 C step)");
	bq201x_report_capacities(report, view);
}

void bq201x_report_registers(struct report *report, const struct bq201x_view *view)
{
	report_board(report, view);
	report_measurements(report, view);

	report_heading(report, "Registers");
	report_flags(report, "flags1", "FLGS1", view->flgs1, 2, bq201x_flgs1_names);
	report_flags(report, "flags2", "FLGS2", view->flgs2, 2, bq201x_flgs2_names);
	report_int(report, "nac", "NAC", view->nac, "counts");
	report_int(report, "lmd", "LMD", view->lmd, "counts");
	report_int(report, "pfc", "PFC", view->pfc, "counts");
	report_int(report, "counts_per_mvh", "Scale", view->counts_per_mvh, "counts per mVh");
	report_int(report, "gas_gauge", "GG", view->sixteenths, "sixteenths");
	report_int(report, "cpi", "CPI", view->cpi, NULL);
	report_hex(report, "batid", "BATID", view->batid, 2);
	report_int(report, "dmf", "DMF", view->dmf, NULL);
	report_bq2014(report, "vts", "VTS", view, view->vts, NULL);
}
