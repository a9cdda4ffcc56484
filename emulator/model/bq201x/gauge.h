/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The bq2010 and the bq2014, seen from their pins and registers. The caller
 * owns the memory, the lock and the clock. docs/bq201x-gauge.md lists the
 * rules, and what was decided where the data sheets leave a point open.
 */
#ifndef BQ201X_GAUGE_H
#define BQ201X_GAUGE_H

#include "bq201x.h"

struct bq201x_traits;

/**
 * struct bq201x_inputs - what the chip senses
 * @sr_uv: drop across the sense resistor, offset included; positive charges
 * @sb_uv: voltage of one cell
 * @temp_dc: temperature in 0.1 C
 * @disp: the DISP pin; low lights the display
 * @step_shift: the counters move by 2 to this power, which the data sheets leave open
 * @done: the bq2014's DONE pin
 */
struct bq201x_inputs {
	s32 sr_uv;
	s32 sb_uv;
	s32 temp_dc;
	enum bq201x_level disp;
	u8 step_shift;
	bool done;
};

/**
 * struct bq201x_outputs - what the chip drives
 * @leds: segments lit at this instant, SEG1 in bit 0
 * @blinking: segments that blink at 4 Hz, whether lit or dark at this instant
 * @empty: EMPTY is high impedance, which says that the battery is empty
 * @chg: the bq2014's CHG is high, which allows charging
 */
struct bq201x_outputs {
	u8 leds;
	u8 blinking;
	bool empty;
	bool chg;
};

/* What happened inside the chip, for those who report on it. Bit numbers. */
enum bq201x_event {
	BQ201X_EVENT_RESET,
	BQ201X_EVENT_QUALIFYING,	/* VDQ was set */
	BQ201X_EVENT_EDV1,
	BQ201X_EVENT_EDVF,
	BQ201X_EVENT_VALID_CHARGE,
	BQ201X_EVENT_LEARNED,		/* DCR went to LMD */
	BQ201X_EVENT_SPOILT_BY_CHARGE,	/* these three cleared VDQ */
	BQ201X_EVENT_SPOILT_BY_SELF_DISCHARGE,
	BQ201X_EVENT_SPOILT_BY_COLD,
	BQ201X_EVENT_DONE,
	BQ201X_EVENT_FULL,		/* NAC rose to LMD */
	BQ201X_EVENTS
};

/* Callers may read @chip, @prog, @in, @removed and the counters; only the model writes. */
struct bq201x_gauge {
	enum bq201x_chip chip;
	const struct bq201x_traits *traits;
	enum bq201x_level prog[BQ201X_PROG_PINS];
	struct bq201x_inputs in;

	/* Counters */
	u16 nac;
	u16 dcr;
	u16 sdcr;

	/* Registers that hold state of their own */
	u8 flgs1, flgs2, lmd, cpi, batid, dmf, vts, vsb, ppd, ppu;

	/* Fractions of a count, kept so that no way of cutting up time loses any */
	u64 charge_fraction;
	u64 discharge_fraction;
	u32 self_discharge_fraction;

	u16 charge_counts;	/* of the present charge, until it is valid */
	u16 phase_ms;		/* into the present second */
	u16 rate_wait_ms;	/* until the charge rate is known */
	u16 overload_hold_ms;	/* until OVLD clears */
	u16 brm_wait_ms;	/* until BRM follows @removed */
	u16 events;

	bool removed;		/* SB is out of range */
	bool counted_down;	/* NAC has turned downwards since the last charge */
	bool from_full;		/* the next count down starts a qualified discharge */
	bool reached_edv1;	/* the qualified discharge is complete */
	bool cpi_held;		/* a charge above 94 % has been counted */
	bool cold;		/* the display's correction below 0 C is on */
};

/* gauge.c */
const char *bq201x_chip_name(enum bq201x_chip chip);
bool bq201x_prog_parse(enum bq201x_chip chip, const char *text,
		       enum bq201x_level prog[BQ201X_PROG_PINS]);
bool bq201x_gauge_init(struct bq201x_gauge *gauge, enum bq201x_chip chip,
		       const enum bq201x_level prog[BQ201X_PROG_PINS],
		       const struct bq201x_inputs *in);
void bq201x_gauge_set_inputs(struct bq201x_gauge *gauge, const struct bq201x_inputs *in);
void bq201x_gauge_advance(struct bq201x_gauge *gauge, u32 ms);
u16 bq201x_gauge_take_events(struct bq201x_gauge *gauge);

/* registers.c */
bool bq201x_gauge_read(const struct bq201x_gauge *gauge, u8 address, u8 *value);
void bq201x_gauge_write(struct bq201x_gauge *gauge, u8 address, u8 value);

/* display.c */
struct bq201x_outputs bq201x_gauge_outputs(const struct bq201x_gauge *gauge);

#endif /* BQ201X_GAUGE_H */
