/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A string of equal cells behind a protector: a voltage curve, a resistance
 * and a heat balance. It knows nothing of any gauge.
 */
#ifndef BQ_MODEL_CELLS_H
#define BQ_MODEL_CELLS_H

#include "bq-types.h"

#define BQ_CELLS_MAX_COUNT		32
#define BQ_CELLS_MAX_CAPACITY_MAH	65535
#define BQ_CELLS_MAX_RESISTANCE_MOHM	65535
#define BQ_CELLS_MIN_AMBIENT_DC		(-400)
#define BQ_CELLS_MAX_AMBIENT_DC		1000
#define BQ_CELLS_MAX_CHARGE_LOSS_PERMILLE	500
#define BQ_CELLS_MAX_SELF_DISCHARGE_PPM_DAY	250000
#define BQ_CELLS_MAX_CURRENT_MA		32767
#define BQ_CELLS_MAX_RUN_MS		10000

enum bq_chemistry {
	BQ_CHEMISTRY_LI_ION,
	BQ_CHEMISTRY_NIMH,
	BQ_CHEMISTRY_NICD,
	BQ_CHEMISTRIES
};

struct bq_cells_config {
	enum bq_chemistry chemistry;
	u32 count;		/* in series, from 1 */
	u32 capacity_mah;	/* true capacity from full to flat, from 1 */
	u32 resistance_mohm;	/* of the whole string; 0 is typical for these cells */
	s32 ambient_dc;		/* 0.1 C */
	u32 charge_loss_permille;	/* of a charging current, turned to heat */
	u32 self_discharge_ppm_day;	/* of the stored charge, at any temperature */
};

struct bq_cells {
	/* public, to read: */
	struct bq_cells_config config;
	bool cut_off;		/* the protector has dropped the load */

	/* private: */
	u64 charge_uc;
	u64 leak_carry;
	s32 temp_udeg;
	u32 resistance_uohm;
	u32 level_ppm;
	u32 open_circuit_uv;
};

bool bq_cells_config_valid(const struct bq_cells_config *config);

/* Both take a valid @config. New cells are at the ambient temperature. */
void bq_cells_init(struct bq_cells *cells, const struct bq_cells_config *config,
		   u32 charge_permille);
/* Keeps the state of charge and the temperature. */
void bq_cells_configure(struct bq_cells *cells, const struct bq_cells_config *config);

void bq_cells_set_charge(struct bq_cells *cells, u32 permille);
u32 bq_cells_charge_permille(const struct bq_cells *cells);
s32 bq_cells_temp_dc(const struct bq_cells *cells);

/* Terminal voltage. Here and below, a positive current charges. */
s32 bq_cells_voltage_mv(const struct bq_cells *cells, s32 current_ma);

/* The current from a charger that keeps within both limits */
s32 bq_cells_on_charger(struct bq_cells *cells, u32 limit_ma, u32 limit_mv);

/*
 * The current into a load: -@load_ma, or 0 once the protector has found the
 * cells flat. It lets go when the load is removed or a charger is attached.
 */
s32 bq_cells_on_load(struct bq_cells *cells, u32 load_ma);

/*
 * Pass a current for up to BQ_CELLS_MAX_RUN_MS. This is one step of a
 * numerical integration: for results that do not depend on the caller's own
 * steps, call it on a fixed grid.
 */
void bq_cells_run(struct bq_cells *cells, s32 current_ma, u32 span_ms);

/* "li-ion", "nimh" or "nicd" */
const char *bq_chemistry_name(enum bq_chemistry chemistry);
u32 bq_chemistry_nominal_mv(enum bq_chemistry chemistry);

#endif /* BQ_MODEL_CELLS_H */
