// SPDX-License-Identifier: GPL-2.0-only
/* What the gauge learns: FCC from a qualified discharge, and the cycle count. */
#include "internal.h"

#define MAX_SELF_DISCHARGE_MAH	256
#define MAX_BELOW_EDV1_MV	256
#define MAX_FCC_DROP_MAH	256
#define LEARNED_MAX_ERROR	2
#define CYCLE_DEPTH_PERCENT	15
#define CONDITION_CYCLES	32

static void enter(struct bq2040_gauge *gauge, enum bq2040_learn_phase phase)
{
	gauge->ram.learn.phase = phase;
	assign_bits(&gauge->ram.flags, BQ2040_FLAG_VDQ,
		    phase == BQ2040_LEARN_DISCHARGING || phase == BQ2040_LEARN_QUALIFIED ||
		    phase == BQ2040_LEARN_REJECTED);
}

void bq2040_learn_reset(struct bq2040_gauge *gauge)
{
	gauge->ram.learn.cycle_count = config_word(gauge, BQ2040_EE_CYCLE_COUNT);
	if (gauge->ram.flags & BQ2040_FLAG_VDQ)
		enter(gauge, BQ2040_LEARN_DISCHARGING);
}

void bq2040_learn_at_full(struct bq2040_gauge *gauge)
{
	if (gauge->ram.learn.phase == BQ2040_LEARN_FULL)
		return;
	enter(gauge, BQ2040_LEARN_FULL);
	bq2040_report(gauge, BQ2040_EVENT_FULL, gauge->ram.count.rm_mah);
}

void bq2040_learn_update(struct bq2040_gauge *gauge)
{
	const struct bq2040_count *count = &gauge->ram.count;
	struct bq2040_learn *learn = &gauge->ram.learn;

	if (learn->phase == BQ2040_LEARN_FULL && gauge->ram.measure.discharging) {
		enter(gauge, BQ2040_LEARN_DISCHARGING);
		bq2040_report(gauge, BQ2040_EVENT_VALID_DISCHARGE, count->rm_mah);
	}

	if ((learn->phase == BQ2040_LEARN_FULL || learn->phase == BQ2040_LEARN_DISCHARGING) &&
	    count->self_discharge_uc > MAX_SELF_DISCHARGE_MAH * UC_PER_MAH) {
		enter(gauge, BQ2040_LEARN_SPOILED);
		bq2040_report(gauge, BQ2040_EVENT_UNQUALIFIED_SELF_DISCHARGE,
			      uc_to_mah(count->self_discharge_uc));
	}
}

/* The rules are those of the DCR section. Of these, "FLAGS1" clears VDQ only for frost. */
static enum bq2040_learn_phase judge_discharge(struct bq2040_gauge *gauge)
{
	const struct bq2040_measure *measure = &gauge->ram.measure;

	if (gauge->ram.flags & BQ2040_FLAG_LTF) {
		bq2040_report(gauge, BQ2040_EVENT_UNQUALIFIED_COLD, measure->temp_dc);
		return measure->temp_dc < 0 ? BQ2040_LEARN_IDLE : BQ2040_LEARN_REJECTED;
	}
	if (config_negated(gauge, BQ2040_EE_EDV1) - measure->voltage_mv > MAX_BELOW_EDV1_MV) {
		bq2040_report(gauge, BQ2040_EVENT_UNQUALIFIED_VOLTAGE, measure->voltage_mv);
		return BQ2040_LEARN_REJECTED;
	}
	bq2040_report(gauge, BQ2040_EVENT_QUALIFIED, dcr_mah(gauge));
	return BQ2040_LEARN_QUALIFIED;
}

void bq2040_learn_at_edv1(struct bq2040_gauge *gauge)
{
	enum bq2040_learn_phase phase = gauge->ram.learn.phase;

	if (phase == BQ2040_LEARN_IDLE)
		bq2040_report(gauge, BQ2040_EVENT_UNQUALIFIED_NOT_FULL, 0);
	enter(gauge, phase == BQ2040_LEARN_DISCHARGING ? judge_discharge(gauge) :
							 BQ2040_LEARN_IDLE);
}

static void learn_fcc(struct bq2040_gauge *gauge)
{
	struct bq2040_count *count = &gauge->ram.count;
	s32 fcc_mah = uc_to_mah(count->dcr_uc + battery_low_uc(gauge));

	if (fcc_mah < count->fcc_mah - MAX_FCC_DROP_MAH) {
		bq2040_report(gauge, BQ2040_EVENT_FCC_LIMITED, fcc_mah);
		fcc_mah = count->fcc_mah - MAX_FCC_DROP_MAH;
	}
	count->fcc_mah = fcc_mah;
	gauge->ram.max_error = LEARNED_MAX_ERROR;
	gauge->ram.mode &= ~BQ2040_MODE_CONDITION;
	bq2040_report(gauge, BQ2040_EVENT_FCC_LEARNED, fcc_mah);
	bq2040_store_word(gauge, BQ2040_EE_FULL_CHARGE_CAPACITY, fcc_mah);
}

static void count_cycle(struct bq2040_gauge *gauge)
{
	struct bq2040_learn *learn = &gauge->ram.learn;

	learn->cycles_unlearned++;
	if (learn->cycle_count == U16_MAX)
		return;

	learn->cycle_count++;
	bq2040_report(gauge, BQ2040_EVENT_CYCLE, learn->cycle_count);
	bq2040_store_word(gauge, BQ2040_EE_CYCLE_COUNT, learn->cycle_count);
}

void bq2040_learn_at_valid_charge(struct bq2040_gauge *gauge)
{
	struct bq2040_learn *learn = &gauge->ram.learn;
	u32 depth_mah = learn->cycle_base_mah - learn->cycle_low_mah;
	u32 fcc_mah = gauge->ram.count.fcc_mah;
	bool cycled = depth_mah && depth_mah * 100 >= fcc_mah * CYCLE_DEPTH_PERCENT;
	bool qualified = learn->phase == BQ2040_LEARN_QUALIFIED;

	bq2040_report(gauge, BQ2040_EVENT_VALID_CHARGE, gauge->ram.count.rm_mah);

	if (qualified) {
		learn_fcc(gauge);
		enter(gauge, BQ2040_LEARN_IDLE);
	} else if (learn->phase == BQ2040_LEARN_DISCHARGING) {
		bq2040_report(gauge, BQ2040_EVENT_UNQUALIFIED_CHARGE, dcr_mah(gauge));
		enter(gauge, BQ2040_LEARN_SPOILED);
	} else if (learn->phase == BQ2040_LEARN_REJECTED ||
		   (learn->phase == BQ2040_LEARN_FULL && gauge->ram.count.rm_mah < fcc_mah)) {
		enter(gauge, BQ2040_LEARN_IDLE);
	}

	if (cycled)
		count_cycle(gauge);
	if (qualified)
		learn->cycles_unlearned = 0;
	if (learn->cycles_unlearned == CONDITION_CYCLES)
		gauge->ram.mode |= BQ2040_MODE_CONDITION;
}

/* Follow RM, for the depth of the next cycle. */
void bq2040_learn_track_depth(struct bq2040_gauge *gauge)
{
	struct bq2040_learn *learn = &gauge->ram.learn;
	u16 rm_mah = gauge->ram.count.rm_mah;

	if ((gauge->ram.flags & BQ2040_FLAG_VQ) || rm_mah > learn->cycle_base_mah) {
		learn->cycle_base_mah = rm_mah;
		learn->cycle_low_mah = rm_mah;
	} else if (rm_mah < learn->cycle_low_mah) {
		learn->cycle_low_mah = rm_mah;
	}
}
