/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the bq2010 and bq2014 model share among themselves */
#ifndef BQ201X_INTERNAL_H
#define BQ201X_INTERNAL_H

#include "gauge.h"

#define BQ201X_SECOND_MS		1000

/* Values of TMP, named after the lowest temperature of the step */
#define BQ201X_TMP_MINUS_20C		2
#define BQ201X_TMP_10C			5
#define BQ201X_TMP_30C			7

#define BQ201X_HIGH_RATE_UV		(-150000)
#define BQ201X_OVERLOAD_UV		(-250000)
#define BQ201X_NEARLY_FULL_PERCENT	94

/**
 * struct bq201x_traits - where the two chips differ
 * @name: the part number
 * @trickle_percent: trickle charge efficiency below 30 C, up to 40 C and above
 * @fast_percent: the same for fast charge
 * @overload_release_uv: OVLD stays set until VSR is above this
 * @overload_hold_ms: and for this long afterwards
 * @brm_delay_ms: how long BRM takes to follow SB
 * @has_prog6: PROG6 selects the display mode, and SEG6 exists
 * @has_vsb: has the VSB and VTS registers
 * @has_charge_control: has the CHG and DONE pins
 * @valid_at_carry: NACL clears when NAC turns upwards, and its carry makes a charge
 *	valid. Otherwise that takes 256 counts without a pause, and clears NACL.
 * @shows_any_charge: with DISP floating, even a charge below 4 mV lights the display
 */
struct bq201x_traits {
	const char *name;
	u8 trickle_percent[3];
	u8 fast_percent[3];
	s32 overload_release_uv;
	u16 overload_hold_ms;
	u16 brm_delay_ms;
	bool has_prog6;
	bool has_vsb;
	bool has_charge_control;
	bool valid_at_carry;
	bool shows_any_charge;
};

static inline enum bq201x_level bq201x_prog(const struct bq201x_gauge *gauge, unsigned int pin)
{
	return gauge->prog[pin - 1];
}

/* A temperature on a boundary belongs to the warmer step, as 0 C does for learning. */
static inline unsigned int bq201x_tmp(const struct bq201x_gauge *gauge)
{
	const s32 lowest_dc = -BQ201X_TMP_0C * BQ201X_TMP_STEP_DC;
	const s32 highest_dc = BQ201X_TMP_CENTRE_DC(BQ201X_TMP_MAX);

	return (clamp_t(s32, gauge->in.temp_dc, lowest_dc, highest_dc) - lowest_dc) /
	       BQ201X_TMP_STEP_DC;
}

static inline u32 bq201x_step(const struct bq201x_gauge *gauge)
{
	return 1 << gauge->in.step_shift;
}

/* LMD in counts */
static inline u32 bq201x_full(const struct bq201x_gauge *gauge)
{
	return gauge->lmd << 8;
}

/* The fewest counts that are 94 % of LMD */
static inline u32 bq201x_nearly_full(const struct bq201x_gauge *gauge)
{
	return (bq201x_full(gauge) * BQ201X_NEARLY_FULL_PERCENT + 99) / 100;
}

static inline void bq201x_note(struct bq201x_gauge *gauge, enum bq201x_event event)
{
	gauge->events |= BIT(event);
}

/* gauge.c */
void bq201x_reset(struct bq201x_gauge *gauge);

/* sense.c */
s32 bq201x_sr_uv(const struct bq201x_gauge *gauge);
bool bq201x_discharging(const struct bq201x_gauge *gauge);
bool bq201x_sb_out_of_range(const struct bq201x_inputs *in);
void bq201x_sample_vsb(struct bq201x_gauge *gauge);
void bq201x_sense(struct bq201x_gauge *gauge);
u32 bq201x_timers_limit(const struct bq201x_gauge *gauge, u32 ms);
void bq201x_timers_run(struct bq201x_gauge *gauge, u32 ms);

/* rates.c */
u32 bq201x_charge_counts(struct bq201x_gauge *gauge, u32 ms);
u32 bq201x_discharge_counts(struct bq201x_gauge *gauge, u32 ms);
bool bq201x_self_discharge_due(struct bq201x_gauge *gauge);

/* count.c */
bool bq201x_in_valid_charge(const struct bq201x_gauge *gauge);
void bq201x_set_nac(struct bq201x_gauge *gauge, u16 nac);
u32 bq201x_count_charge(struct bq201x_gauge *gauge, u32 counts);
void bq201x_count_discharge(struct bq201x_gauge *gauge, u32 counts);
void bq201x_count_self_discharge(struct bq201x_gauge *gauge);
void bq201x_edv1_reached(struct bq201x_gauge *gauge);
void bq201x_charge_done(struct bq201x_gauge *gauge);

/* display.c */
u8 bq201x_sixteenths(const struct bq201x_gauge *gauge);

#endif /* BQ201X_INTERNAL_H */
