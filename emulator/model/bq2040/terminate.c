// SPDX-License-Identifier: GPL-2.0-only
/* The end of a charge: current taper, dT/dt, overcharge, and FULLY_CHARGED. */
#include "internal.h"

#define TAPER_WINDOW_MV		128
#define TAPER_S			100

#define TIMER_MAX_S		320
#define TIMER_STEP_S		20
#define HOLD_OFF_ABOVE_MA	255
#define HOLD_OFF_ABOVE_DC	250

#define TERMINATIONS		(BQ2040_FLAG_DTDT | BQ2040_FLAG_IMIN)

static void terminate(struct bq2040_gauge *gauge, enum bq2040_event_kind kind, s32 value)
{
	const struct bq2040_count *count = &gauge->ram.count;
	/* Rounded up, so that RelativeStateOfCharge reads the percentage itself */
	u64 full_uc = (count->fcc_mah * full_charge_percent(gauge) + 99) / 100 * UC_PER_MAH;

	bq2040_report(gauge, kind, value);
	gauge->ram.status |= BQ2040_STATUS_FULLY_CHARGED;
	if (gauge->ram.flags & BQ2040_FLAG_CC)
		bq2040_count_set_rm(gauge, max_t(u64, count->rm_uc, full_uc));
}

static void taper_tick(struct bq2040_gauge *gauge)
{
	const struct bq2040_measure *measure = &gauge->ram.measure;
	struct bq2040_charge *charge = &gauge->ram.charge;
	s32 apart_mv = measure->voltage_mv - config_word(gauge, BQ2040_EE_CHARGING_VOLTAGE);

	if (apart_mv < -TAPER_WINDOW_MV || apart_mv > TAPER_WINDOW_MV || measure->average_ma <= 0 ||
	    measure->average_ma >= config_negated(gauge, BQ2040_EE_TAPER_CURRENT))
		charge->taper_s = 0;
	else if (charge->taper_s < TAPER_S)
		charge->taper_s++;

	if (assign_bits(&gauge->ram.flags, BQ2040_FLAG_IMIN, charge->taper_s == TAPER_S))
		terminate(gauge, BQ2040_EVENT_TAPER_TERMINATION, measure->average_ma);
}

/* 320 s less 20 s for each count of the byte, but no less than @min_s */
static s32 timer_s(const struct bq2040_gauge *gauge, unsigned int address, s32 min_s)
{
	return max_t(s32, TIMER_MAX_S - config_byte(gauge, address) * TIMER_STEP_S, min_s);
}

/* Returns whether the hold-off has run out. */
static bool hold_off_tick(struct bq2040_gauge *gauge)
{
	const struct bq2040_measure *measure = &gauge->ram.measure;
	struct bq2040_charge *charge = &gauge->ram.charge;

	if (measure->current_ma <= HOLD_OFF_ABOVE_MA || measure->temp_dc <= HOLD_OFF_ABOVE_DC) {
		charge->hold_off_s = 0;
		return false;
	}
	if (charge->hold_off_s < TIMER_MAX_S)
		charge->hold_off_s++;
	return charge->hold_off_s >= timer_s(gauge, BQ2040_EE_HOLD_OFF, 0);
}

/* Every 20 s, compare the temperature with that of one time step ago. */
static void dtdt_tick(struct bq2040_gauge *gauge)
{
	struct bq2040_charge *charge = &gauge->ram.charge;
	u8 nibbles = config_byte(gauge, BQ2040_EE_MAX_TEMP_DT);
	s32 temp_dc = gauge->ram.measure.temp_dc;
	bool armed = hold_off_tick(gauge);
	unsigned int age, then;
	s32 step_dc;
	bool steep;

	if (++charge->sample_s < TIMER_STEP_S)
		return;
	charge->sample_s = 0;

	step_dc = FIELD_GET(BQ2040_EE_DT_TEMP_STEP, nibbles) * 2 + 16;
	age = timer_s(gauge, BQ2040_EE_DT_TIME_STEP, TIMER_STEP_S) / TIMER_STEP_S;
	then = (charge->oldest_temp + BQ2040_DTDT_SAMPLES - age) % BQ2040_DTDT_SAMPLES;
	steep = temp_dc - charge->temps_dc[then] >= step_dc;

	charge->temps_dc[charge->oldest_temp] = temp_dc;
	charge->oldest_temp = (charge->oldest_temp + 1) % BQ2040_DTDT_SAMPLES;

	if (latch_bits(&gauge->ram.flags, BQ2040_FLAG_DTDT, steep && armed, !steep))
		terminate(gauge, BQ2040_EVENT_DTDT_TERMINATION, temp_dc);
}

void bq2040_terminate_reset(struct bq2040_gauge *gauge)
{
	unsigned int i;

	for (i = 0; i < BQ2040_DTDT_SAMPLES; i++)
		gauge->ram.charge.temps_dc[i] = gauge->ram.measure.temp_dc;
}

void bq2040_terminate_tick(struct bq2040_gauge *gauge)
{
	taper_tick(gauge);
	dtdt_tick(gauge);
}

void bq2040_terminate_update(struct bq2040_gauge *gauge)
{
	const struct bq2040_count *count = &gauge->ram.count;
	struct bq2040_charge *charge = &gauge->ram.charge;
	u16 limit_mah = config_negated(gauge, BQ2040_EE_MAX_OVERCHARGE);
	bool overcharged = count->overcharge_uc > limit_mah * UC_PER_MAH;
	bool discharging = gauge->ram.measure.discharging;
	bool falling = discharging || count->rm_mah < charge->last_rm_mah;

	if (discharging) {
		gauge->ram.flags &= ~TERMINATIONS;
		charge->taper_s = 0;
	}
	assign_bits(&gauge->ram.status, BQ2040_STATUS_OVER_CHARGED_ALARM,
		    gauge->ram.flags & TERMINATIONS);

	if (overcharged && !charge->overcharged)
		bq2040_report(gauge, BQ2040_EVENT_SUSPEND_OVERCHARGE, limit_mah);
	charge->overcharged = overcharged;

	/* Without CC a charge may end below the percentage; only a fall starts another. */
	latch_bits(&gauge->ram.status, BQ2040_STATUS_FULLY_CHARGED, overcharged,
		   falling && below_full_charge_percent(gauge));
	charge->last_rm_mah = count->rm_mah;
}
