/* SPDX-License-Identifier: GPL-2.0-only */
/* The cells/ attributes that are the same behind any gauge */
#ifndef EMU_CELLS_H
#define EMU_CELLS_H

#include "attr.h"
#include "model/cells/cells.h"

static const char *const emu_chemistry_names[BQ_CHEMISTRIES] = {
	[BQ_CHEMISTRY_LI_ION]	= "li-ion",
	[BQ_CHEMISTRY_NIMH]	= "nimh",
	[BQ_CHEMISTRY_NICD]	= "nicd",
};

/* In the order of each model's own enum */
static const char *const emu_charger_names[] = { "off", "smart", "plain" };

/*
 * Rows for an attribute list. ROW(name, member, values) makes one for a member
 * of the emulator's setup, whose struct bq_cells_config is called "cells".
 */
#define EMU_CELLS_CONFIG_ROWS(ROW)								\
	ROW(chemistry, cells.chemistry, EMU_NAMES(emu_chemistry_names)),			\
	ROW(count, cells.count, EMU_RANGE(1, BQ_CELLS_MAX_COUNT)),				\
	ROW(capacity_mah, cells.capacity_mah, EMU_RANGE(1, BQ_CELLS_MAX_CAPACITY_MAH)),		\
	ROW(resistance_mohm, cells.resistance_mohm, EMU_RANGE(0, BQ_CELLS_MAX_RESISTANCE_MOHM)),\
	ROW(ambient_dc, cells.ambient_dc,							\
	    EMU_RANGE(BQ_CELLS_MIN_AMBIENT_DC, BQ_CELLS_MAX_AMBIENT_DC)),			\
	ROW(charge_loss_permille, cells.charge_loss_permille,					\
	    EMU_RANGE(0, BQ_CELLS_MAX_CHARGE_LOSS_PERMILLE)),					\
	ROW(self_discharge_ppm_day, cells.self_discharge_ppm_day,				\
	    EMU_RANGE(0, BQ_CELLS_MAX_SELF_DISCHARGE_PPM_DAY))

/* Likewise for its "load_ma" and "charger", which also select the cells as the source. */
#define EMU_CELLS_CIRCUIT_ROWS(ROW)								\
	ROW(load_ma, load_ma, EMU_RANGE(0, BQ_CELLS_MAX_CURRENT_MA)),				\
	ROW(charger, charger, EMU_NAMES(emu_charger_names))

#endif /* EMU_CELLS_H */
