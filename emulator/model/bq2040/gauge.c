// SPDX-License-Identifier: GPL-2.0-only
/* Power and time: when each part of the gauge runs. */
#include "internal.h"

#define DEFAULT_TEMP_DK		2930	/* Table 4 */
#define RESET_MAX_ERROR		100

static void update(struct bq2040_gauge *gauge)
{
	bq2040_charge_watch(gauge);
	bq2040_learn_update(gauge);
	bq2040_count_update(gauge);
	bq2040_learn_track_depth(gauge);
	bq2040_terminate_update(gauge);
	bq2040_charge_update(gauge);
	bq2040_status_update(gauge);
	bq2040_master_update(gauge);
}

static void load_eeprom(struct bq2040_gauge *gauge)
{
	struct bq2040_ram *ram = &gauge->ram;

	memset(ram, 0, sizeof(*ram));
	memcpy(ram->config, gauge->eeprom, sizeof(ram->config));

	ram->capacity_alarm_mah = config_word(gauge, BQ2040_EE_CAPACITY_ALARM);
	ram->time_alarm_min = config_word(gauge, BQ2040_EE_TIME_ALARM);
	ram->count.fcc_mah = config_word(gauge, BQ2040_EE_FULL_CHARGE_CAPACITY);
	ram->flags = config_word(gauge, BQ2040_EE_FLAGS1);
	ram->max_error = RESET_MAX_ERROR;

	ram->status = config_word(gauge, BQ2040_EE_BATTERY_STATUS);
	ram->status &= ~(BQ2040_STATUS_RESERVED | BQ2040_STATUS_ERROR);
	if (bq2040_image_check(ram->config, sizeof(ram->config)) != BQ2040_IMAGE_OK)
		ram->status &= ~BQ2040_STATUS_INITIALIZED;

	ram->mode = BQ2040_MODE_CONDITION;
	if (ram->flags & BQ2040_FLAG_NO_BROADCAST)
		ram->mode |= BQ2040_MODE_NO_BROADCAST;
}

static void power_on(struct bq2040_gauge *gauge)
{
	gauge->uncounted_ms = 0;
	gauge->message_ring.count = 0;

	load_eeprom(gauge);
	bq2040_measure_calibrate(gauge);
	bq2040_measure_sample(gauge);
	bq2040_learn_reset(gauge);
	bq2040_terminate_reset(gauge);
	bq2040_charge_reset(gauge);
	update(gauge);
}

void bq2040_gauge_reset(struct bq2040_gauge *gauge)
{
	bq2040_report(gauge, BQ2040_EVENT_RESET, 0);
	power_on(gauge);
}

void bq2040_gauge_init(struct bq2040_gauge *gauge, const u8 *image, size_t size)
{
	memset(gauge, 0, sizeof(*gauge));
	bq2040_gauge_program(gauge, image, size);
	gauge->inputs.voltage_mv = bq2040_image_word(gauge->eeprom, BQ2040_EE_DESIGN_VOLTAGE);
	gauge->inputs.temp_dc = DEFAULT_TEMP_DK - BQ2040_ZERO_CELSIUS_DK;
	power_on(gauge);
}

/* Count the time for which the present readings have stood. */
static void settle(struct bq2040_gauge *gauge)
{
	if (!gauge->uncounted_ms)
		return;

	bq2040_count_span(gauge, gauge->uncounted_ms);
	gauge->uncounted_ms = 0;
	/* A charge that has just become valid must act even if it ends at this instant. */
	bq2040_count_update(gauge);
	bq2040_learn_track_depth(gauge);
	if (gauge->ram.power_lost)
		bq2040_gauge_reset(gauge);
}

static bool same_inputs(const struct bq2040_inputs *a, const struct bq2040_inputs *b)
{
	return a->voltage_mv == b->voltage_mv && a->current_ma == b->current_ma &&
	       a->temp_dc == b->temp_dc && a->pstat_mv == b->pstat_mv && a->disp == b->disp &&
	       a->bus_low == b->bus_low;
}

void bq2040_gauge_set_inputs(struct bq2040_gauge *gauge, const struct bq2040_inputs *inputs)
{
	if (same_inputs(&gauge->inputs, inputs))
		return;

	settle(gauge);
	bq2040_display_set_pin(gauge, inputs->disp);
	bq2040_master_set_bus(gauge, inputs->bus_low);
	gauge->inputs = *inputs;
	bq2040_measure_update(gauge);
	update(gauge);
}

bool bq2040_gauge_set_board(struct bq2040_gauge *gauge, const struct bq2040_board *board)
{
	if (board && (!board->shunt_uohm || board->shunt_uohm > BQ2040_SHUNT_MAX_UOHM ||
		      board->divider_ppm < BQ2040_DIVIDER_MIN_PPM))
		return false;

	settle(gauge);
	gauge->board_is_set = board;
	if (board)
		gauge->board = *board;
	bq2040_measure_calibrate(gauge);
	bq2040_measure_update(gauge);
	update(gauge);
	return true;
}

void bq2040_gauge_set_noise(struct bq2040_gauge *gauge, const struct bq2040_noise *noise)
{
	if (!memcmp(&gauge->noise, noise, sizeof(*noise)))
		return;

	settle(gauge);
	gauge->noise = *noise;
	bq2040_measure_update(gauge);
	update(gauge);
}

void bq2040_gauge_set_remaining(struct bq2040_gauge *gauge, u16 remaining_mah)
{
	settle(gauge);
	bq2040_count_set_rm(gauge, remaining_mah * UC_PER_MAH);
	update(gauge);
}

static void tick(struct bq2040_gauge *gauge)
{
	settle(gauge);
	gauge->ticks++;
	bq2040_measure_tick(gauge);
	bq2040_terminate_tick(gauge);
	update(gauge);
	bq2040_master_tick(gauge);
	bq2040_charge_start(gauge);
}

void bq2040_gauge_advance(struct bq2040_gauge *gauge, u64 span_ms)
{
	while (span_ms) {
		u32 step_ms = min_t(u64, span_ms, BQ2040_TICK_MS - gauge->tick_ms);

		span_ms -= step_ms;
		gauge->now_ms += step_ms;
		gauge->uncounted_ms += step_ms;
		gauge->tick_ms += step_ms;
		if (gauge->tick_ms == BQ2040_TICK_MS) {
			gauge->tick_ms = 0;
			tick(gauge);
		}
	}
}
