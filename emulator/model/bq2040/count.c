// SPDX-License-Identifier: GPL-2.0-only
/* RM and DCR: charge, discharge, self-discharge and the end of discharge. */
#include "internal.h"

#define VALID_CHARGE_UC		(10 * UC_PER_MAH)
#define DCR_MAX_UC		(U16_MAX * UC_PER_MAH)

/* Efficiencies are (196 + 4 * nibble) / 256, less whole percent for heat. */
#define EFFICIENCY_ONE		(256 * 100)

/*
 * Table 10 stores n = 52.73 / (% a day), which is to say that 1/256 of the
 * charge goes in n * 640 s. The rate is kept in quarters of that.
 */
#define SELF_DISCHARGE_MS	(256 * 640000ULL)
#define SELF_DISCHARGE_QUARTERS	4
#define SELF_DISCHARGE_STEP_DC	100
#define SELF_DISCHARGE_MAX_DC	700

static void store_rm(struct bq2040_count *count, u64 rm_uc)
{
	count->rm_uc = rm_uc;
	count->rm_mah = uc_to_mah(rm_uc);
}

void bq2040_count_set_rm(struct bq2040_gauge *gauge, u64 rm_uc)
{
	struct bq2040_count *count = &gauge->ram.count;
	u64 fcc_uc = count->fcc_mah * UC_PER_MAH;

	store_rm(count, min_t(u64, rm_uc, fcc_uc));
	if (rm_uc >= fcc_uc) {
		count->dcr_uc = 0;
		count->self_discharge_uc = 0;
		bq2040_learn_at_full(gauge);
	}
}

u16 bq2040_gauge_dcr_mah(const struct bq2040_gauge *gauge)
{
	return dcr_mah(gauge);
}

/* "Charge Compensation" */
static u32 charge_efficiency(const struct bq2040_gauge *gauge)
{
	u8 nibbles = config_byte(gauge, BQ2040_EE_CHARGE_EFFICIENCY);
	s32 temp_dc = gauge->ram.measure.temp_dc;
	u32 nibble, heat_percent = 0;

	if (below_full_charge_percent(gauge))
		nibble = FIELD_GET(BQ2040_EE_EFFICIENCY_FAST, nibbles);
	else
		nibble = FIELD_GET(BQ2040_EE_EFFICIENCY_MAINTENANCE, nibbles);

	if (!(gauge->ram.flags & BQ2040_FLAG_CHM) && temp_dc >= 300)
		heat_percent = temp_dc >= 400 ? 5 : 2;

	return (196 + 4 * nibble) * 100 - heat_percent * 256;
}

static void count_charge(struct bq2040_gauge *gauge, u64 charge_uc)
{
	struct bq2040_count *count = &gauge->ram.count;
	u64 fcc_uc, rm_uc;

	if (!(gauge->ram.flags & BQ2040_FLAG_VQ)) {
		count->charge_run_uc += charge_uc;
		if (count->charge_run_uc > VALID_CHARGE_UC) {
			gauge->ram.flags |= BQ2040_FLAG_VQ;
			bq2040_learn_at_valid_charge(gauge);
		}
	}

	fcc_uc = count->fcc_mah * UC_PER_MAH;
	if (count->rm_uc == fcc_uc)
		count->overcharge_uc += charge_uc;

	rm_uc = count->rm_uc + div_u64(charge_uc * charge_efficiency(gauge), EFFICIENCY_ONE);
	bq2040_count_set_rm(gauge, rm_uc);
}

static u64 self_discharge_uc(struct bq2040_gauge *gauge, u32 span_ms)
{
	struct bq2040_count *count = &gauge->ram.count;
	u8 n = -config_byte(gauge, BQ2040_EE_SELF_DISCHARGE);
	s32 temp_dc = clamp_t(s32, gauge->ram.measure.temp_dc, 0, SELF_DISCHARGE_MAX_DC);
	u64 divisor = SELF_DISCHARGE_MS * SELF_DISCHARGE_QUARTERS * n;
	u32 quarters = 1U << (temp_dc / SELF_DISCHARGE_STEP_DC);
	u64 loss_uc;

	if (!n)
		return 0;

	count->self_discharge_carry += count->rm_uc * quarters * span_ms;
	loss_uc = div64_u64(count->self_discharge_carry, divisor);
	count->self_discharge_carry -= loss_uc * divisor;
	return loss_uc;
}

static void count_loss(struct bq2040_gauge *gauge, u64 discharge_uc, u64 self_uc)
{
	struct bq2040_count *count = &gauge->ram.count;
	u64 loss_uc = discharge_uc + self_uc;
	u64 floor_uc = 0;

	/* Until EDV1, DCR runs and RM waits at the battery-low amount. */
	if (!(gauge->ram.flags & BQ2040_FLAG_EDV1)) {
		count->dcr_uc = min_t(u64, count->dcr_uc + loss_uc, DCR_MAX_UC);
		count->self_discharge_uc += self_uc;
		floor_uc = min_t(u64, battery_low_uc(gauge), count->rm_uc);
	}
	store_rm(count, count->rm_uc - min_t(u64, loss_uc, count->rm_uc - floor_uc));
}

/* @span_ms is at most one tick. */
void bq2040_count_span(struct bq2040_gauge *gauge, u32 span_ms)
{
	struct bq2040_measure *measure = &gauge->ram.measure;
	u64 charge_uc = div_u64((u64)measure->count_ua * span_ms, 1000);

	measure->this_tick_uc += measure->sensed_ma * (s32)span_ms;

	if (measure->charging)
		count_charge(gauge, charge_uc);
	else
		count_loss(gauge, measure->discharging ? charge_uc : 0,
			   self_discharge_uc(gauge, span_ms));
}

/* "Voltage Thresholds". Returns whether @flag has just been latched. */
static bool watch_edv(struct bq2040_gauge *gauge, u16 flag, unsigned int address)
{
	s32 voltage_mv = gauge->ram.measure.voltage_mv;
	s32 edv_mv = config_negated(gauge, address);
	u16 *flags = &gauge->ram.flags;

	return latch_bits(flags, flag, voltage_mv < edv_mv && !(*flags & BQ2040_FLAG_OVLD),
			  voltage_mv > edv_mv && (*flags & BQ2040_FLAG_VQ));
}

void bq2040_count_update(struct bq2040_gauge *gauge)
{
	const struct bq2040_measure *measure = &gauge->ram.measure;
	struct bq2040_count *count = &gauge->ram.count;
	s32 overload_ma = config_word(gauge, BQ2040_EE_OVERLOAD_CURRENT);

	if (!measure->charging) {
		gauge->ram.flags &= ~BQ2040_FLAG_VQ;
		count->charge_run_uc = 0;
	}
	if (count->rm_mah < count->fcc_mah)
		count->overcharge_uc = 0;

	latch_bits(&gauge->ram.flags, BQ2040_FLAG_OVLD, -measure->current_ma > overload_ma,
		   -measure->current_ma < overload_ma);

	if (watch_edv(gauge, BQ2040_FLAG_EDV1, BQ2040_EE_EDV1)) {
		bq2040_report(gauge, BQ2040_EVENT_EDV1, measure->voltage_mv);
		store_rm(count, min_t(u64, count->rm_uc, battery_low_uc(gauge)));
		bq2040_learn_at_edv1(gauge);
	}
	if (watch_edv(gauge, BQ2040_FLAG_EDVF, BQ2040_EE_EDVF)) {
		bq2040_report(gauge, BQ2040_EVENT_EDVF, measure->voltage_mv);
		store_rm(count, 0);
	}
}
