/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the gauge's files share. Each part has up to three entry points:
 * _reset() after the EEPROM is loaded, _update() to apply its thresholds to
 * the present readings, and _tick() for its timers.
 */
#ifndef BQ2040_MODEL_INTERNAL_H
#define BQ2040_MODEL_INTERNAL_H

#include "gauge.h"

#define UC_PER_MAH	3600000ULL

static inline u8 config_byte(const struct bq2040_gauge *gauge, unsigned int address)
{
	return gauge->ram.config[address];
}

static inline u16 config_word(const struct bq2040_gauge *gauge, unsigned int address)
{
	return bq2040_image_word(gauge->ram.config, address);
}

static inline u16 config_negated(const struct bq2040_gauge *gauge, unsigned int address)
{
	return -config_word(gauge, address);
}

static inline u8 full_charge_percent(const struct bq2040_gauge *gauge)
{
	return min_t(u8, -config_byte(gauge, BQ2040_EE_FULL_CHARGE_PERCENT), 100);
}

static inline bool below_full_charge_percent(const struct bq2040_gauge *gauge)
{
	const struct bq2040_count *count = &gauge->ram.count;

	return count->rm_mah * 100 < count->fcc_mah * full_charge_percent(gauge);
}

static inline u64 battery_low_uc(const struct bq2040_gauge *gauge)
{
	return gauge->ram.count.fcc_mah * UC_PER_MAH *
	       config_byte(gauge, BQ2040_EE_BATTERY_LOW) / 256;
}

/* To the nearest mAh, as far as a register goes */
static inline u16 uc_to_mah(u64 charge_uc)
{
	return min_t(u64, div_u64(charge_uc + UC_PER_MAH / 2, UC_PER_MAH), U16_MAX);
}

static inline u16 dcr_mah(const struct bq2040_gauge *gauge)
{
	return uc_to_mah(gauge->ram.count.dcr_uc);
}

/* A bit with separate set and clear rules; set wins. Returns whether it has just risen. */
static inline bool latch_bits(u16 *word, u16 bits, bool set, bool clear)
{
	bool rose = set && !(*word & bits);

	if (set)
		*word |= bits;
	else if (clear)
		*word &= ~bits;
	return rose;
}

static inline bool assign_bits(u16 *word, u16 bits, bool set)
{
	return latch_bits(word, bits, set, true);
}

/* eeprom.c */
void bq2040_store_word(struct bq2040_gauge *gauge, unsigned int address, u16 word);

/* queue.c */
void bq2040_report(struct bq2040_gauge *gauge, enum bq2040_event_kind kind, s32 value);
void bq2040_send(struct bq2040_gauge *gauge, u8 address, u8 command, u16 word);

/* noise.c: the errors during this tick */
s32 bq2040_current_error_ma(const struct bq2040_gauge *gauge);
s32 bq2040_voltage_error_mv(const struct bq2040_gauge *gauge);
s32 bq2040_temp_error_dc(const struct bq2040_gauge *gauge);

/* measure.c */
void bq2040_measure_calibrate(struct bq2040_gauge *gauge);
void bq2040_measure_sample(struct bq2040_gauge *gauge);
void bq2040_measure_update(struct bq2040_gauge *gauge);
void bq2040_measure_tick(struct bq2040_gauge *gauge);

/* count.c */
void bq2040_count_span(struct bq2040_gauge *gauge, u32 span_ms);
void bq2040_count_update(struct bq2040_gauge *gauge);
void bq2040_count_set_rm(struct bq2040_gauge *gauge, u64 rm_uc);

/* learn.c */
void bq2040_learn_reset(struct bq2040_gauge *gauge);
void bq2040_learn_update(struct bq2040_gauge *gauge);
void bq2040_learn_track_depth(struct bq2040_gauge *gauge);
void bq2040_learn_at_full(struct bq2040_gauge *gauge);
void bq2040_learn_at_edv1(struct bq2040_gauge *gauge);
void bq2040_learn_at_valid_charge(struct bq2040_gauge *gauge);

/* charge.c */
void bq2040_charge_reset(struct bq2040_gauge *gauge);
void bq2040_charge_watch(struct bq2040_gauge *gauge);
void bq2040_charge_update(struct bq2040_gauge *gauge);
void bq2040_charge_start(struct bq2040_gauge *gauge);

/* terminate.c */
void bq2040_terminate_reset(struct bq2040_gauge *gauge);
void bq2040_terminate_update(struct bq2040_gauge *gauge);
void bq2040_terminate_tick(struct bq2040_gauge *gauge);

/* status.c */
void bq2040_status_update(struct bq2040_gauge *gauge);
u16 bq2040_percent_of(const struct bq2040_gauge *gauge, u16 capacity_mah);
u16 bq2040_time_to_empty(const struct bq2040_gauge *gauge, s32 current_ma);
u16 bq2040_time_to_full(const struct bq2040_gauge *gauge, s32 current_ma);

/* master.c */
void bq2040_master_set_bus(struct bq2040_gauge *gauge, bool low);
void bq2040_master_update(struct bq2040_gauge *gauge);
void bq2040_master_tick(struct bq2040_gauge *gauge);

/* display.c */
void bq2040_display_set_pin(struct bq2040_gauge *gauge, enum bq2040_disp disp);

/* commands.c */
enum bq2040_error bq2040_command_check(const struct bq2040_gauge *gauge, u8 command);
enum bq2040_error bq2040_command_check_write(const struct bq2040_gauge *gauge, u8 command);

#endif /* BQ2040_MODEL_INTERNAL_H */
