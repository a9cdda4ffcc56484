/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A whole bq2010 or bq2014 pack: the gauge with its sense resistor and
 * divider, fed either directly or by cells with a load and a charger.
 *
 * Use the gauge's own functions on @gauge for all but its inputs and time.
 */
#ifndef BQ201X_PACK_H
#define BQ201X_PACK_H

#include "../cells/cells.h"
#include "gauge.h"

#define BQ201X_MAX_SENSE_UOHM		10000000

/* While a charger is plugged in it also feeds the load. */
enum bq201x_charger {
	BQ201X_CHARGER_OFF,
	/*
	 * A fast-charge controller: once the cells are full it raises DONE and
	 * drops to a trickle of C/20. On a bq2014 it waits for CHG.
	 */
	BQ201X_CHARGER_SMART,
	/* Constant current that never stops */
	BQ201X_CHARGER_PLAIN,
};

/* At the pack's terminals; a positive current charges. */
struct bq201x_terminals {
	s32 voltage_mv;
	s32 current_ma;
	s32 temp_dc;
};

struct bq201x_pack_setup {
	u32 sense_uohm;			/* 1 to BQ201X_MAX_SENSE_UOHM */
	bool use_cells;			/* they replace @inputs */
	struct bq201x_terminals inputs;
	struct bq_cells_config cells;	/* @cells.count also sets the divider at SB */
	u32 load_ma;			/* up to BQ_CELLS_MAX_CURRENT_MA */
	u32 charge_ma;			/* likewise */
	enum bq201x_charger charger;
	enum bq201x_level disp;
	u8 step_shift;			/* up to BQ201X_MAX_STEP_SHIFT */
	bool done;			/* holds DONE high, whatever the charger says */
	bool removed;			/* the battery is out, and the gauge still has power */
};

struct bq201x_pack {
	/* public, to read: */
	struct bq201x_pack_setup setup;
	struct bq201x_terminals terminals;	/* what the gauge is being fed */
	struct bq201x_gauge gauge;
	struct bq_cells cells;
	bool charge_complete;			/* the smart charger is down to its trickle */

	/* private: */
	u32 cells_behind_ms;
};

/*
 * The data sheets' example, at rest on direct inputs: 0.1 ohm, six NiCd cells
 * of 2200 mAh that are half full, and a PFC of 33792 at 160 counts per mVh.
 */
void bq201x_pack_init(struct bq201x_pack *pack, enum bq201x_chip chip);

/*
 * Power the gauge up again as @chip with these resistors, which may be its
 * own. Returns false, and changes nothing, if PROG4 is high.
 */
bool bq201x_pack_power_cycle(struct bq201x_pack *pack, enum bq201x_chip chip,
			     const enum bq201x_level prog[BQ201X_PROG_PINS]);

/*
 * Copy pack->setup, change it and pass it here; it takes effect at once.
 * Returns false, and changes nothing, if a value is out of range.
 */
bool bq201x_pack_configure(struct bq201x_pack *pack, const struct bq201x_pack_setup *setup);

/* Set the cells' true state of charge. The gauge's count does not follow. */
void bq201x_pack_set_charge(struct bq201x_pack *pack, u32 permille);

/* Takes time in proportion to the seconds in the span. */
void bq201x_pack_advance(struct bq201x_pack *pack, u64 span_ms);

#endif /* BQ201X_PACK_H */
