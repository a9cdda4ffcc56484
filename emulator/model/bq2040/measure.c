// SPDX-License-Identifier: GPL-2.0-only
/* From true values to readings: the board, its calibration, the filter and the average. */
#include "internal.h"

#define SCALE_SHIFT		20
#define SCALE_ONE		(1ULL << SCALE_SHIFT)

/* Table 10: each constant over the shunt gives the EEPROM's value. */
#define CURRENT_GAIN_UOHM	192000000
#define INTEGRATION_GAIN_UOHM	3200000
#define GAIN_RATIO		(CURRENT_GAIN_UOHM / INTEGRATION_GAIN_UOHM)
#define FILTER_NV		45000000
#define VOLTAGE_GAIN_ONE	256
#define TEMP_OFFSET_NONE	0x80
#define PPM			1000000

/* Far outside every register, and small enough for the products below */
#define INPUT_LIMIT		1000000
#define TEMP_MAX_DK		5000

static void imply_board(struct bq2040_gauge *gauge)
{
	u32 current_gain = max_t(u32, config_word(gauge, BQ2040_EE_CURRENT_GAIN), 1);
	u64 voltage_gain = config_word(gauge, BQ2040_EE_VOLTAGE_GAIN);

	gauge->board = (struct bq2040_board){
		.shunt_uohm = (CURRENT_GAIN_UOHM + current_gain / 2) / current_gain,
		.divider_ppm = max_t(u64, voltage_gain * PPM / VOLTAGE_GAIN_ONE,
				     BQ2040_DIVIDER_MIN_PPM),
		.voltage_offset_mv = -(s8)config_byte(gauge, BQ2040_EE_VOLTAGE_OFFSET),
		.temp_offset_dc = TEMP_OFFSET_NONE -
				  config_byte(gauge, BQ2040_EE_TEMPERATURE_OFFSET),
	};
}

/*
 * The integration gain is 60 times coarser than the current gain, so no shunt
 * suits both exactly. Within one step of each other they describe one board.
 */
static bool gains_agree(const struct bq2040_gauge *gauge)
{
	s32 apart = config_word(gauge, BQ2040_EE_CURRENT_GAIN) -
		    config_byte(gauge, BQ2040_EE_INTEGRATION_GAIN) * GAIN_RATIO;

	return apart > -GAIN_RATIO && apart < GAIN_RATIO;
}

void bq2040_measure_calibrate(struct bq2040_gauge *gauge)
{
	struct bq2040_measure *measure = &gauge->ram.measure;
	const struct bq2040_board *board = &gauge->board;
	u64 current_gain = config_word(gauge, BQ2040_EE_CURRENT_GAIN);
	u64 integration_gain = config_byte(gauge, BQ2040_EE_INTEGRATION_GAIN);
	u64 voltage_gain = config_word(gauge, BQ2040_EE_VOLTAGE_GAIN);
	u64 filter = config_byte(gauge, BQ2040_EE_DIGITAL_FILTER);
	s64 sb_offset_mv;

	if (!gauge->board_is_set)
		imply_board(gauge);

	measure->voltage_scale = div_u64(voltage_gain * PPM * (SCALE_ONE / VOLTAGE_GAIN_ONE),
					 board->divider_ppm);
	measure->current_scale = div_u64(board->shunt_uohm * current_gain * SCALE_ONE,
					 CURRENT_GAIN_UOHM);
	measure->count_scale = div_u64(board->shunt_uohm * integration_gain * SCALE_ONE,
				       INTEGRATION_GAIN_UOHM);
	if (!gauge->board_is_set) {
		measure->voltage_scale = SCALE_ONE;
		measure->current_scale = SCALE_ONE;
		if (gains_agree(gauge))
			measure->count_scale = SCALE_ONE;
	}

	sb_offset_mv = board->voltage_offset_mv + (s8)config_byte(gauge, BQ2040_EE_VOLTAGE_OFFSET);
	measure->voltage_offset_mv = div_s64(sb_offset_mv * (s64)voltage_gain, VOLTAGE_GAIN_ONE);
	measure->temp_offset_dc = board->temp_offset_dc - TEMP_OFFSET_NONE +
				  config_byte(gauge, BQ2040_EE_TEMPERATURE_OFFSET);
	measure->filter_ma = filter ? div64_u64(FILTER_NV, filter * board->shunt_uohm) : U32_MAX;
}

static s64 scaled(u32 value, u64 scale)
{
	return (value * scale + SCALE_ONE / 2) >> SCALE_SHIFT;
}

static void sense_current(struct bq2040_gauge *gauge)
{
	struct bq2040_measure *measure = &gauge->ram.measure;
	s32 current_ma = clamp_t(s32, gauge->inputs.current_ma, -INPUT_LIMIT, INPUT_LIMIT) +
			 bq2040_current_error_ma(gauge);
	u32 magnitude_ma = current_ma < 0 ? -current_ma : current_ma;
	s64 reading;

	reading = scaled(magnitude_ma, measure->current_scale);
	measure->sensed_ma = clamp_t(s64, current_ma < 0 ? -reading : reading, S16_MIN, S16_MAX);

	reading = scaled(magnitude_ma, measure->count_scale * 1000);
	measure->count_ua = min_t(s64, reading, -S16_MIN * 1000);
	measure->charging = current_ma > 0 && magnitude_ma > measure->filter_ma;
	measure->discharging = current_ma < 0 && magnitude_ma > measure->filter_ma;
}

/* Take new readings, whether or not they are due. */
void bq2040_measure_sample(struct bq2040_gauge *gauge)
{
	struct bq2040_measure *measure = &gauge->ram.measure;
	s32 voltage_mv = clamp_t(s32, gauge->inputs.voltage_mv, 0, INPUT_LIMIT);
	s64 reading;

	sense_current(gauge);
	measure->current_ma = measure->sensed_ma;

	reading = scaled(voltage_mv, measure->voltage_scale) + measure->voltage_offset_mv;
	measure->voltage_mv = clamp_t(s64, reading + bq2040_voltage_error_mv(gauge), 0, U16_MAX);

	reading = (s64)gauge->inputs.temp_dc + measure->temp_offset_dc;
	measure->temp_dc = clamp_t(s64, reading + bq2040_temp_error_dc(gauge),
				   -BQ2040_ZERO_CELSIUS_DK, TEMP_MAX_DK - BQ2040_ZERO_CELSIUS_DK);
}

void bq2040_measure_update(struct bq2040_gauge *gauge)
{
	if (gauge->noise.period_s)
		sense_current(gauge);
	else
		bq2040_measure_sample(gauge);
}

void bq2040_measure_tick(struct bq2040_gauge *gauge)
{
	struct bq2040_measure *measure = &gauge->ram.measure;
	s32 *oldest_uc = &measure->ticks_uc[measure->oldest_tick];

	measure->minute_uc += measure->this_tick_uc - *oldest_uc;
	*oldest_uc = measure->this_tick_uc;
	measure->this_tick_uc = 0;
	measure->oldest_tick = (measure->oldest_tick + 1) % BQ2040_AVERAGE_TICKS;
	measure->average_ma = measure->minute_uc / (BQ2040_AVERAGE_TICKS * BQ2040_TICK_MS);

	if (gauge->noise.period_s && gauge->ticks % gauge->noise.period_s)
		sense_current(gauge);
	else
		bq2040_measure_sample(gauge);
}
