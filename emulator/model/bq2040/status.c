// SPDX-License-Identifier: GPL-2.0-only
/* The predictions, and the bits of Table 9 that concern discharge. */
#include "internal.h"

#define FULLY_DISCHARGED_CLEAR_PERCENT	20

u16 bq2040_percent_of(const struct bq2040_gauge *gauge, u16 capacity_mah)
{
	if (!capacity_mah)
		return 0;
	return min_t(u32, gauge->ram.count.rm_mah * 100 / capacity_mah, U16_MAX);
}

static u16 minutes(u32 charge_mah, s32 rate_ma)
{
	if (rate_ma <= 0)
		return BQ2040_TIME_INVALID;
	return min_t(u32, charge_mah * 60 / rate_ma, BQ2040_TIME_INVALID - 1);
}

u16 bq2040_time_to_empty(const struct bq2040_gauge *gauge, s32 current_ma)
{
	return minutes(gauge->ram.count.rm_mah, -current_ma);
}

u16 bq2040_time_to_full(const struct bq2040_gauge *gauge, s32 current_ma)
{
	return minutes(gauge->ram.count.fcc_mah - gauge->ram.count.rm_mah, current_ma);
}

void bq2040_status_update(struct bq2040_gauge *gauge)
{
	struct bq2040_ram *ram = &gauge->ram;
	const struct bq2040_measure *measure = &ram->measure;
	s32 edvf_mv = config_negated(gauge, BQ2040_EE_EDVF);
	bool flat = measure->voltage_mv < edvf_mv && !(ram->flags & BQ2040_FLAG_OVLD);

	assign_bits(&ram->status, BQ2040_STATUS_DISCHARGING, !measure->charging);
	latch_bits(&ram->status, BQ2040_STATUS_TERMINATE_DISCHARGE_ALARM, flat,
		   measure->voltage_mv > edvf_mv);
	latch_bits(&ram->status, BQ2040_STATUS_FULLY_DISCHARGED, flat,
		   bq2040_percent_of(gauge, ram->count.fcc_mah) >= FULLY_DISCHARGED_CLEAR_PERCENT);
	assign_bits(&ram->status, BQ2040_STATUS_REMAINING_CAPACITY_ALARM,
		    ram->count.rm_mah < ram->capacity_alarm_mah && !measure->charging);
	assign_bits(&ram->status, BQ2040_STATUS_REMAINING_TIME_ALARM,
		    bq2040_time_to_empty(gauge, measure->average_ma) < ram->time_alarm_min &&
		    !(ram->flags & BQ2040_FLAG_VQ));
}
