// SPDX-License-Identifier: GPL-2.0-only
/* From a bq2010's or bq2014's snapshot to the properties of the class */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "battery.h"

/* The chips gauge only NiCd and NiMH, whose cells are both rated at this. */
#define BQ201X_CELL_NOMINAL_UV		1200000

/* Where desktops act on an empty battery, and where they warn of it */
#define BQ201X_ACTION_PERCENT		5
#define BQ201X_LOW_PERCENT		10

/* The chips' operating range */
#define BQ201X_COLD_DC			0
#define BQ201X_HOT_DC			700

/* i3status reads only the start of uevent. Where the kernel keeps this order, it matters. */
static const enum power_supply_property bq201x_properties[] = {
	POWER_SUPPLY_PROP_STATUS,
	POWER_SUPPLY_PROP_PRESENT,
	POWER_SUPPLY_PROP_CAPACITY,
	POWER_SUPPLY_PROP_CAPACITY_LEVEL,
	POWER_SUPPLY_PROP_CHARGE_NOW,
	POWER_SUPPLY_PROP_CHARGE_FULL,
	POWER_SUPPLY_PROP_CHARGE_FULL_DESIGN,
	POWER_SUPPLY_PROP_VOLTAGE_MIN_DESIGN,
	POWER_SUPPLY_PROP_HEALTH,
	POWER_SUPPLY_PROP_TECHNOLOGY,
	POWER_SUPPLY_PROP_SCOPE,
	POWER_SUPPLY_PROP_TEMP,
	/* The last BQ2014_VOLTAGE_PROPERTIES need VSB and VTS. */
	POWER_SUPPLY_PROP_VOLTAGE_NOW,
	POWER_SUPPLY_PROP_VOLTAGE_MIN,
};

#define BQ2014_VOLTAGE_PROPERTIES	2

static const enum power_supply_property bq201x_event_properties[] = {
	POWER_SUPPLY_PROP_STATUS,
	POWER_SUPPLY_PROP_PRESENT,
	POWER_SUPPLY_PROP_CAPACITY,
	POWER_SUPPLY_PROP_CAPACITY_LEVEL,
	POWER_SUPPLY_PROP_CHARGE_FULL,
	POWER_SUPPLY_PROP_HEALTH,
};

/* Table 1 and "DONE Input": PROG5 picks the self-discharge rate of a chemistry. */
static const int bq201x_technologies[] = {
	[BQ201X_LOW]	= POWER_SUPPLY_TECHNOLOGY_NiMH,
	[BQ201X_FLOAT]	= POWER_SUPPLY_TECHNOLOGY_NiCd,
	[BQ201X_HIGH]	= POWER_SUPPLY_TECHNOLOGY_UNKNOWN,
};

void bq201x_list_properties(const struct bq201x_variant *variant, struct power_supply_desc *desc)
{
	desc->properties = bq201x_properties;
	desc->num_properties = ARRAY_SIZE(bq201x_properties);
	if (!variant->has_voltage)
		desc->num_properties -= BQ2014_VOLTAGE_PROPERTIES;
}

static bool bq201x_flag(const struct bq201x_snapshot *snap, u8 flags)
{
	return snap->reg[BQ201X_FLGS1] & flags;
}

static bool bq201x_empty(const struct bq201x_snapshot *snap)
{
	return bq201x_flag(snap, BQ201X_FLGS1_EDV1 | BQ201X_FLGS1_EDVF);
}

/*
 * LMD is the charge from full to EDV1, so none of it is left at EDV1. Worn cells
 * get there with counts to spare, which the chip discards only at the next charge.
 */
static u16 bq201x_counts_left(const struct bq201x_snapshot *snap)
{
	return bq201x_empty(snap) ? 0 : min(snap->nac, bq201x_snapshot_lmd(snap));
}

/* Self-discharge takes a step off the count now and then, even under a charger. */
static bool bq201x_full(const struct bq201x_snapshot *snap)
{
	unsigned int left = bq201x_counts_left(snap);

	return left && left + BQ201X_MAX_STEP >= bq201x_snapshot_lmd(snap);
}

/* Only a count of 0 is 0 %. */
static int bq201x_percent(const struct bq201x_snapshot *snap)
{
	int left = bq201x_counts_left(snap);

	return left ? max(DIV_ROUND_CLOSEST(left * 100, bq201x_snapshot_lmd(snap)), 1) : 0;
}

/*
 * A reset sets the count whatever the cells hold, so while BRP stands it is a
 * guess. One that would have the machine turned off is withheld.
 */
static bool bq201x_count_lost(const struct bq201x_snapshot *snap)
{
	if (bq201x_empty(snap))
		return false;
	if (!bq201x_snapshot_lmd(snap))
		return true;

	return bq201x_flag(snap, BQ201X_FLGS1_BRP) && bq201x_percent(snap) <= BQ201X_ACTION_PERCENT;
}

static int bq201x_status(const struct bq201x_snapshot *snap)
{
	if (!snap->present)
		return POWER_SUPPLY_STATUS_UNKNOWN;
	if (bq201x_full(snap))
		return POWER_SUPPLY_STATUS_FULL;
	if (bq201x_flag(snap, BQ201X_FLGS1_CHGS))
		return POWER_SUPPLY_STATUS_CHARGING;
	if (bq201x_count_lost(snap))
		return POWER_SUPPLY_STATUS_UNKNOWN;
	if (snap->idle && !bq201x_empty(snap))
		return POWER_SUPPLY_STATUS_NOT_CHARGING;

	return POWER_SUPPLY_STATUS_DISCHARGING;
}

static int bq201x_capacity_level(const struct bq201x_snapshot *snap)
{
	if (bq201x_empty(snap))
		return POWER_SUPPLY_CAPACITY_LEVEL_CRITICAL;
	if (bq201x_count_lost(snap))
		return POWER_SUPPLY_CAPACITY_LEVEL_UNKNOWN;
	if (bq201x_percent(snap) <= BQ201X_LOW_PERCENT)
		return POWER_SUPPLY_CAPACITY_LEVEL_LOW;
	if (bq201x_full(snap))
		return POWER_SUPPLY_CAPACITY_LEVEL_FULL;

	return POWER_SUPPLY_CAPACITY_LEVEL_NORMAL;
}

/* The middle of the 10 degree step */
static int bq201x_temp_dc(const struct bq201x_snapshot *snap, int *temp_dc)
{
	unsigned int step = FIELD_GET(BQ201X_TMPGG_TMP, snap->reg[BQ201X_TMPGG]);

	*temp_dc = BQ201X_TMP_CENTRE_DC(step);

	return step > BQ201X_TMP_MAX ? -ENODATA : 0;
}

static int bq201x_health(const struct bq201x_snapshot *snap)
{
	int temp_dc;

	if (bq201x_temp_dc(snap, &temp_dc))
		return POWER_SUPPLY_HEALTH_UNSPEC_FAILURE;
	if (temp_dc > BQ201X_HOT_DC)
		return POWER_SUPPLY_HEALTH_OVERHEAT;
	if (snap->reg[BQ201X_FLGS2] & BQ201X_FLGS2_OVLD)
		return POWER_SUPPLY_HEALTH_OVERCURRENT;
	if (temp_dc < BQ201X_COLD_DC)
		return POWER_SUPPLY_HEALTH_COLD;
	if (bq201x_flag(snap, BQ201X_FLGS1_CI))
		return POWER_SUPPLY_HEALTH_CALIBRATION_REQUIRED;

	return POWER_SUPPLY_HEALTH_GOOD;
}

static int bq201x_charge_uah(const struct bq201x_board *board, const struct bq201x_snapshot *snap,
			     u16 counts, int *charge_uah)
{
	u16 counts_per_mvh = bq201x_snapshot_scale(snap);

	if (!counts_per_mvh)
		return -ENODATA;

	*charge_uah = bq201x_counts_to_uah(counts, counts_per_mvh, board->shunt_uohm);

	return 0;
}

/* EDV1, or EDVF if @final, for the whole pack */
int bq201x_edv_uv(const struct bq201x_board *board, const struct bq201x_snapshot *snap, bool final)
{
	int cell_uv = snap->reg[BQ2014_VTS] * BQ2014_VSB_STEP_UV;

	if (final)
		cell_uv = max(cell_uv - BQ201X_EDVF_BELOW_EDV1_UV, 0);

	return cell_uv * board->cells;
}

static int bq201x_pack_property(const struct bq201x_board *board,
				const struct bq201x_snapshot *snap,
				enum power_supply_property property, int *value)
{
	switch (property) {
	case POWER_SUPPLY_PROP_CAPACITY:
		*value = bq201x_percent(snap);
		return bq201x_count_lost(snap) ? -ENODATA : 0;
	case POWER_SUPPLY_PROP_CAPACITY_LEVEL:
		*value = bq201x_capacity_level(snap);
		return 0;
	case POWER_SUPPLY_PROP_CHARGE_NOW:
		if (bq201x_count_lost(snap))
			return -ENODATA;
		return bq201x_charge_uah(board, snap, bq201x_counts_left(snap), value);
	case POWER_SUPPLY_PROP_CHARGE_FULL:
		/* Some readers divide by it. */
		if (!bq201x_snapshot_lmd(snap))
			return -ENODATA;
		return bq201x_charge_uah(board, snap, bq201x_snapshot_lmd(snap), value);
	case POWER_SUPPLY_PROP_CHARGE_FULL_DESIGN:
		return bq201x_charge_uah(board, snap, bq201x_snapshot_pfc(snap), value);
	case POWER_SUPPLY_PROP_VOLTAGE_MIN_DESIGN:
		*value = BQ201X_CELL_NOMINAL_UV * board->cells;
		return 0;
	case POWER_SUPPLY_PROP_HEALTH:
		*value = bq201x_health(snap);
		return 0;
	case POWER_SUPPLY_PROP_TECHNOLOGY:
		*value = bq201x_technologies[bq201x_snapshot_prog(snap, 5)];
		return 0;
	case POWER_SUPPLY_PROP_TEMP:
		return bq201x_temp_dc(snap, value);
	case POWER_SUPPLY_PROP_VOLTAGE_NOW:
		*value = snap->reg[BQ2014_VSB] * BQ2014_VSB_STEP_UV * board->cells;
		return 0;
	case POWER_SUPPLY_PROP_VOLTAGE_MIN:
		*value = bq201x_edv_uv(board, snap, true);
		return 0;
	default:
		return -EINVAL;
	}
}

int bq201x_property(const struct bq201x_board *board, const struct bq201x_snapshot *snap,
		    enum power_supply_property property, int *value)
{
	switch (property) {
	case POWER_SUPPLY_PROP_STATUS:
		*value = bq201x_status(snap);
		return 0;
	case POWER_SUPPLY_PROP_PRESENT:
		*value = snap->present;
		return 0;
	case POWER_SUPPLY_PROP_SCOPE:
		*value = POWER_SUPPLY_SCOPE_SYSTEM;
		return 0;
	default:
		return snap->present ? bq201x_pack_property(board, snap, property, value) : -ENODEV;
	}
}

bool bq201x_worth_event(const struct bq201x_board *board, const struct bq201x_snapshot *old,
			const struct bq201x_snapshot *new)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(bq201x_event_properties); i++) {
		int old_value, new_value;
		int old_ret = bq201x_property(board, old, bq201x_event_properties[i], &old_value);
		int new_ret = bq201x_property(board, new, bq201x_event_properties[i], &new_value);

		if (old_ret != new_ret || (!new_ret && old_value != new_value))
			return true;
	}

	return false;
}
