// SPDX-License-Identifier: GPL-2.0-only
/* The bq2010 and bq2014: their differences, power-up, reset and the passing of time */
#include "internal.h"

static const struct bq201x_traits bq201x_traits[BQ201X_CHIPS] = {
	[BQ2010] = {
		.name = "bq2010",
		.trickle_percent = { 80, 75, 65 },
		.fast_percent = { 95, 90, 80 },
		.overload_release_uv = BQ201X_OVERLOAD_UV,
		.overload_hold_ms = 500,
		.has_prog6 = true,
	},
	[BQ2014] = {
		.name = "bq2014",
		.trickle_percent = { 80, 80, 75 },
		.fast_percent = { 95, 95, 90 },
		.overload_release_uv = BQ201X_HIGH_RATE_UV,
		.brm_delay_ms = 30000,
		.has_vsb = true,
		.has_charge_control = true,
		.valid_at_carry = true,
		.shows_any_charge = true,
	},
};

const char *bq201x_chip_name(enum bq201x_chip chip)
{
	return bq201x_traits[chip].name;
}

/* Table 2 has no column for a high PROG4. */
static bool bq201x_prog_valid(const enum bq201x_level prog[BQ201X_PROG_PINS])
{
	return prog[4 - 1] != BQ201X_HIGH;
}

/**
 * bq201x_prog_parse() - read pin levels written as in Table 2, such as "ZZZLZZ"
 * @chip: the chip
 * @text: H, Z or L in either case for each pin from PROG1, and perhaps a newline
 * @prog: the result, untouched on failure
 *
 * The bq2014's sixth letter is the resistor on DONE. Left out, it is the
 * pull-down that the data sheet demands.
 *
 * Return: false if @text is anything else, or sets PROG4 high.
 */
bool bq201x_prog_parse(enum bq201x_chip chip, const char *text,
		       enum bq201x_level prog[BQ201X_PROG_PINS])
{
	static const char letters[] = "LZHlzh";
	enum bq201x_level levels[BQ201X_PROG_PINS] = { BQ201X_LOW };
	unsigned int needed = BQ201X_PROG_PINS - !bq201x_traits[chip].has_prog6;
	unsigned int pins;

	for (pins = 0; pins < BQ201X_PROG_PINS && *text; pins++, text++) {
		const char *letter = strchr(letters, *text);

		if (!letter)
			break;
		levels[pins] = (letter - letters) % 3;
	}
	if (*text == '\n')
		text++;
	if (*text || pins < needed || !bq201x_prog_valid(levels))
		return false;

	memcpy(prog, levels, sizeof(levels));
	return true;
}

/* "Reset Register": BATID, DMF and VTS are not among what a reset sets. */
void bq201x_reset(struct bq201x_gauge *gauge)
{
	u16 pfc = bq201x_pfc(gauge->ppd, gauge->ppu);
	bool starts_full = gauge->traits->has_prog6 && bq201x_prog(gauge, 6) == BQ201X_HIGH;

	gauge->flgs1 = (gauge->flgs1 & BQ201X_FLGS1_BRM) | BQ201X_FLGS1_CI | BQ201X_FLGS1_BRP;
	gauge->flgs2 = 0;
	gauge->lmd = pfc >> 8;
	gauge->cpi = 0;
	gauge->dcr = 0;
	gauge->sdcr = 0;
	gauge->charge_fraction = 0;
	gauge->discharge_fraction = 0;
	gauge->self_discharge_fraction = 0;
	gauge->charge_counts = 0;
	gauge->overload_hold_ms = 0;
	gauge->counted_down = false;
	gauge->reached_edv1 = false;
	gauge->cpi_held = false;
	bq201x_set_nac(gauge, starts_full ? pfc : 0);
	bq201x_note(gauge, BQ201X_EVENT_RESET);

	bq201x_sample_vsb(gauge);
	bq201x_sense(gauge);
}

/**
 * bq201x_gauge_init() - apply power
 * @gauge: the state, which needs no preparation
 * @chip: which chip to be
 * @prog: the resistors on PROG1 to PROG6, or on DONE in place of the last
 * @in: the inputs at that moment
 *
 * Return: false, leaving @gauge as it was, if PROG4 is high.
 */
bool bq201x_gauge_init(struct bq201x_gauge *gauge, enum bq201x_chip chip,
		       const enum bq201x_level prog[BQ201X_PROG_PINS],
		       const struct bq201x_inputs *in)
{
	/* Built aside, because a power cycle passes the gauge's own pins and inputs. */
	struct bq201x_gauge fresh = {
		.chip = chip,
		.traits = &bq201x_traits[chip],
		.in = *in,
		.removed = bq201x_sb_out_of_range(in),
		.dmf = BQ201X_DMF_DEFAULT,
		.vts = BQ2014_VTS_DEFAULT,
	};
	unsigned int pin;

	if (!bq201x_prog_valid(prog))
		return false;

	for (pin = 0; pin < BQ201X_PROG_PINS; pin++) {
		fresh.prog[pin] = prog[pin];
		fresh.ppd |= (prog[pin] == BQ201X_LOW) << pin;
		fresh.ppu |= (prog[pin] == BQ201X_HIGH) << pin;
	}
	*gauge = fresh;
	bq201x_reset(gauge);
	return true;
}

/* The flags follow the new inputs at once. Only VSB and the bq2014's BRM wait. */
void bq201x_gauge_set_inputs(struct bq201x_gauge *gauge, const struct bq201x_inputs *in)
{
	bool was_removed = gauge->removed;

	gauge->in = *in;
	bq201x_sense(gauge);

	if (was_removed && !gauge->removed)
		bq201x_reset(gauge);
}

static void bq201x_charge_for(struct bq201x_gauge *gauge, u32 ms)
{
	u32 counts = bq201x_charge_counts(gauge, ms);

	while (counts) {
		counts -= bq201x_count_charge(gauge, counts);
		bq201x_sense(gauge);
	}
}

/**
 * bq201x_gauge_advance() - let time pass with the inputs held
 * @gauge: the chip
 * @ms: how long; the work is a small constant for each second of it
 *
 * Spans end wherever a rate can change, and fractions of counts carry over, so
 * the outcome does not depend on how the caller divides time.
 */
void bq201x_gauge_advance(struct bq201x_gauge *gauge, u32 ms)
{
	while (ms) {
		u32 span_ms = min_t(u32, ms, BQ201X_SECOND_MS - gauge->phase_ms);

		span_ms = bq201x_timers_limit(gauge, span_ms);
		if (gauge->flgs1 & BQ201X_FLGS1_CHGS)
			bq201x_charge_for(gauge, span_ms);
		else if (bq201x_discharging(gauge))
			bq201x_count_discharge(gauge, bq201x_discharge_counts(gauge, span_ms));
		bq201x_timers_run(gauge, span_ms);
		bq201x_sense(gauge);

		ms -= span_ms;
		gauge->phase_ms += span_ms;
		if (gauge->phase_ms < BQ201X_SECOND_MS)
			continue;

		gauge->phase_ms = 0;
		bq201x_sample_vsb(gauge);
		if (bq201x_self_discharge_due(gauge)) {
			bq201x_count_self_discharge(gauge);
			bq201x_sense(gauge);
		}
	}
}

/* Returns BIT(event) for each event since the last call. */
u16 bq201x_gauge_take_events(struct bq201x_gauge *gauge)
{
	u16 events = gauge->events;

	gauge->events = 0;
	return events;
}
