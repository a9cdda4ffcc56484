/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The private members of struct bq2040_gauge; include gauge.h instead.
 * Charge is held in microcoulombs (mA * ms), so that counting loses nothing.
 */
#ifndef BQ2040_MODEL_STATE_H
#define BQ2040_MODEL_STATE_H

#include "bq2040-eeprom.h"

#define BQ2040_AVERAGE_TICKS		60
#define BQ2040_DTDT_SAMPLES		16

struct bq2040_ring {
	u8 first;
	u8 count;
};

struct bq2040_measure {
	/* The board and its calibration together, as fixed-point factors */
	u64 voltage_scale;
	u64 current_scale;
	u64 count_scale;
	s32 voltage_offset_mv;
	s32 temp_offset_dc;
	u32 filter_ma;			/* the largest current that is not counted */

	/* The readings, which stand from one sample to the next */
	s32 voltage_mv;
	s32 current_ma;
	s32 temp_dc;

	/* The sense resistor is watched without a break. */
	s32 sensed_ma;
	u32 count_ua;			/* what the integrator sees, without its sign */
	bool charging;			/* both false inside the filter */
	bool discharging;

	s32 average_ma;
	s32 this_tick_uc;
	s32 minute_uc;
	s32 ticks_uc[BQ2040_AVERAGE_TICKS];
	u8 oldest_tick;
};

struct bq2040_count {
	u64 rm_uc;
	u64 dcr_uc;
	u64 charge_run_uc;		/* towards a valid charge */
	u64 overcharge_uc;
	u64 self_discharge_uc;		/* its share of DCR */
	u64 self_discharge_carry;
	u16 rm_mah;
	u16 fcc_mah;
};

enum bq2040_learn_phase {
	BQ2040_LEARN_IDLE,
	BQ2040_LEARN_FULL,		/* RM has reached FCC; no discharge yet */
	BQ2040_LEARN_DISCHARGING,
	BQ2040_LEARN_QUALIFIED,
	BQ2040_LEARN_REJECTED,		/* at EDV1, by a rule that does not clear VDQ */
	BQ2040_LEARN_SPOILED,		/* like idle, but the reason has been reported */
};

struct bq2040_learn {
	enum bq2040_learn_phase phase;
	u16 cycle_count;
	u16 cycle_base_mah;		/* RM at the end of the last charge */
	u16 cycle_low_mah;		/* the lowest RM since */
	u8 cycles_unlearned;
};

struct bq2040_charge {
	u16 request_ma;
	u16 last_rm_mah;
	u16 taper_s;
	u16 hold_off_s;
	s16 temps_dc[BQ2040_DTDT_SAMPLES];
	u8 oldest_temp;
	u8 sample_s;
	bool started;			/* the initial current has had its turn */
	bool overvoltage;		/* outlasts the OV flag until the current drops */
	bool undervoltage;
	bool overcharged;
};

struct bq2040_master {
	u64 bus_low_since_ms;
	u64 alarm_due_ms;
	u16 alarms_sent;
	u8 broadcast_in_s;
};

/* All that a reset clears */
struct bq2040_ram {
	u8 config[BQ2040_EE_USED];	/* the EEPROM as it was loaded */
	u16 manufacturer_access;
	u16 capacity_alarm_mah;
	u16 time_alarm_min;
	u16 mode;
	s16 at_rate_ma;
	u16 max_error;
	u16 status;
	u16 flags;
	u64 display_until_ms;
	bool power_lost;
	struct bq2040_measure measure;
	struct bq2040_count count;
	struct bq2040_learn learn;
	struct bq2040_charge charge;
	struct bq2040_master master;
};

#endif /* BQ2040_MODEL_STATE_H */
