/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A whole pack: the gauge, fed either with inputs that are given directly or
 * by cells with a load and a charger.
 *
 * Use the gauge's own functions on @gauge for all but its inputs, its noise and time.
 */
#ifndef BQ2040_MODEL_PACK_H
#define BQ2040_MODEL_PACK_H

#include "../cells/cells.h"
#include "gauge.h"

/* While a charger is plugged in it also feeds the load, as a laptop's does. */
enum bq2040_charger {
	BQ2040_CHARGER_OFF,
	/* Polls ChargingCurrent and ChargingVoltage, and obeys them. */
	BQ2040_CHARGER_SMART,
	/* Keeps to the EEPROM's currents and charging voltage, and never stops. */
	BQ2040_CHARGER_PLAIN,
};

struct bq2040_pack_setup {
	bool use_cells;			/* for voltage, current and temperature */
	struct bq2040_inputs inputs;
	struct bq_cells_config cells;
	u32 load_ma;			/* up to BQ_CELLS_MAX_CURRENT_MA */
	enum bq2040_charger charger;
	struct bq2040_noise noise;
};

struct bq2040_pack {
	/* public, to read: */
	struct bq2040_pack_setup setup;
	struct bq2040_gauge gauge;	/* gauge.inputs is what it is being fed */
	struct bq_cells cells;

	/* private: */
	u32 cells_behind_ms;
};

/* A new pack on direct inputs, with the cells that the image implies, half full. */
void bq2040_pack_init(struct bq2040_pack *pack, const u8 *image, size_t size);

/* Chemistry, count and capacity (FCC) from BQ2040_EE_USED bytes, at 25 C */
void bq2040_pack_implied_cells(const u8 *image, struct bq_cells_config *config);

/*
 * Copy pack->setup, change it and pass it here; it takes effect at once.
 * Returns false, and changes nothing, if a value is out of range.
 */
bool bq2040_pack_configure(struct bq2040_pack *pack, const struct bq2040_pack_setup *setup);

/* Set the cells' true state of charge. The gauge's count does not follow. */
void bq2040_pack_set_charge(struct bq2040_pack *pack, u32 permille);

/* Takes time in proportion to the ticks in the span. */
void bq2040_pack_advance(struct bq2040_pack *pack, u64 span_ms);

#endif /* BQ2040_MODEL_PACK_H */
