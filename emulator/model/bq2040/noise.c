// SPDX-License-Identifier: GPL-2.0-only
/*
 * The converters' errors. Each is a function of the seed and the tick alone,
 * so neither reads nor changes of input disturb the sequence.
 */
#include "internal.h"

/* Table 3 */
#define OFFSET_TYPICAL_NV	75000
#define OFFSET_MAX_NV		150000

/* The granularity of Voltage(), 0.2 % of DesignVoltage, and of Temperature() */
#define VOLTAGE_STEPS		500
#define TEMP_STEP_DC		5

/* The data sheet gives none. */
#define TYPICAL_PERIOD_S	1

enum stream {
	CURRENT_NOISE,
	VOLTAGE_NOISE,
	TEMP_NOISE,
	BIASES,
};

/* Each bit of the argument reaches each bit of the result. */
static u32 scramble(u32 value)
{
	value = (value ^ value >> 16) * 0x9e3779b1;
	value = (value ^ value >> 15) * 0x9e3779b1;
	return value ^ value >> 16;
}

/* The @nth number of a stream, evenly spread from -@limit to @limit */
static s32 draw(u32 seed, enum stream stream, u32 nth, u16 limit)
{
	u32 random = scramble(scramble(scramble(seed) + stream) + nth);

	return (s32)(random % (2 * limit + 1)) - limit;
}

static s32 error(const struct bq2040_gauge *gauge, enum stream stream, struct bq2040_wander wander)
{
	if (!wander.noise)
		return wander.bias;
	return wander.bias + draw(gauge->noise.seed, stream, gauge->ticks, wander.noise);
}

s32 bq2040_current_error_ma(const struct bq2040_gauge *gauge)
{
	return error(gauge, CURRENT_NOISE, gauge->noise.current_ma);
}

s32 bq2040_voltage_error_mv(const struct bq2040_gauge *gauge)
{
	return error(gauge, VOLTAGE_NOISE, gauge->noise.voltage_mv);
}

s32 bq2040_temp_error_dc(const struct bq2040_gauge *gauge)
{
	return error(gauge, TEMP_NOISE, gauge->noise.temp_dc);
}

static u16 across_shunt_ma(const struct bq2040_gauge *gauge, u32 drop_nv)
{
	return min_t(u32, drop_nv / gauge->board.shunt_uohm, S16_MAX);
}

struct bq2040_noise bq2040_gauge_typical_noise(const struct bq2040_gauge *gauge, u32 seed)
{
	u16 typical_ma = across_shunt_ma(gauge, OFFSET_TYPICAL_NV);
	u16 step_mv = config_word(gauge, BQ2040_EE_DESIGN_VOLTAGE) / VOLTAGE_STEPS;

	return (struct bq2040_noise){
		.seed = seed,
		.period_s = TYPICAL_PERIOD_S,
		.current_ma = { draw(seed, BIASES, CURRENT_NOISE, typical_ma),
				across_shunt_ma(gauge, OFFSET_MAX_NV) - typical_ma },
		.voltage_mv = { draw(seed, BIASES, VOLTAGE_NOISE, step_mv), step_mv },
		.temp_dc = { draw(seed, BIASES, TEMP_NOISE, TEMP_STEP_DC), TEMP_STEP_DC },
	};
}
