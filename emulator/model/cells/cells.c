// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each cell is an open-circuit voltage behind a resistance. It is warmed by
 * that resistance and by charge that it cannot store, and cools towards the
 * ambient. The figures are typical of each chemistry and describe no product.
 */
#include "cells.h"

#define UC_PER_MAH		3600000
#define MS_PER_DAY		86400000
#define UDEG_PER_DC		100000
#define MAX_TEMP_UDEG		(2000 * UDEG_PER_DC)

#define HEAT_CAPACITY_J_PER_AH	20	/* for each kelvin */
#define COOLING_TIME_MS		1000000

struct curve_point {
	u16 permille;
	u16 voltage_mv;
};

struct chemistry {
	const char *name;
	u32 nominal_mv;
	u32 resistance_mohm_ah;		/* polarisation included */
	/* From here to the curve's end, a growing share of the charge turns to heat. */
	u32 waste_from_permille;
	const struct curve_point *curve;
	unsigned int points;
};

/* The last point lets a charger that is set too high taper off as well. */
static const struct curve_point li_ion_curve[] = {
	{ 0, 2500 }, { 5, 2900 }, { 10, 3100 }, { 20, 3300 }, { 40, 3480 }, { 70, 3600 },
	{ 100, 3660 }, { 200, 3720 }, { 400, 3790 }, { 600, 3880 }, { 800, 4030 },
	{ 1000, 4200 }, { 1050, 4400 },
};

static const struct curve_point nimh_curve[] = {
	{ 0, 850 }, { 10, 1050 }, { 30, 1130 }, { 80, 1190 }, { 200, 1230 }, { 500, 1270 },
	{ 800, 1320 }, { 950, 1380 }, { 1000, 1420 },
};

static const struct curve_point nicd_curve[] = {
	{ 0, 850 }, { 10, 1060 }, { 30, 1150 }, { 80, 1200 }, { 200, 1225 }, { 500, 1245 },
	{ 800, 1280 }, { 950, 1360 }, { 1000, 1430 },
};

static const struct chemistry chemistries[BQ_CHEMISTRIES] = {
	[BQ_CHEMISTRY_LI_ION] = { "li-ion", 3650, 250, 1040, li_ion_curve,
				  ARRAY_SIZE(li_ion_curve) },
	[BQ_CHEMISTRY_NIMH] = { "nimh", 1200, 60, 950, nimh_curve, ARRAY_SIZE(nimh_curve) },
	[BQ_CHEMISTRY_NICD] = { "nicd", 1200, 30, 960, nicd_curve, ARRAY_SIZE(nicd_curve) },
};

const char *bq_chemistry_name(enum bq_chemistry chemistry)
{
	return chemistries[chemistry].name;
}

u32 bq_chemistry_nominal_mv(enum bq_chemistry chemistry)
{
	return chemistries[chemistry].nominal_mv;
}

static const struct chemistry *chemistry_of(const struct bq_cells *cells)
{
	return &chemistries[cells->config.chemistry];
}

static u32 top_ppm(const struct chemistry *chemistry)
{
	return chemistry->curve[chemistry->points - 1].permille * 1000;
}

static u64 ppm_to_uc(const struct bq_cells *cells, u32 level_ppm)
{
	return div_u64((u64)cells->config.capacity_mah * level_ppm * (UC_PER_MAH / 1000), 1000);
}

static u32 cell_voltage_uv(const struct chemistry *chemistry, u32 level_ppm)
{
	const struct curve_point *high = &chemistry->curve[1];
	const struct curve_point *low;

	while (level_ppm > high->permille * 1000U)
		high++;
	low = high - 1;

	return low->voltage_mv * 1000 + (level_ppm - low->permille * 1000) *
	       (high->voltage_mv - low->voltage_mv) / (high->permille - low->permille);
}

static void store_charge(struct bq_cells *cells, s64 charge_uc)
{
	const struct chemistry *chemistry = chemistry_of(cells);

	cells->charge_uc = clamp_t(s64, charge_uc, 0, ppm_to_uc(cells, top_ppm(chemistry)));
	cells->level_ppm = div_u64(cells->charge_uc * 1000,
				   cells->config.capacity_mah * (UC_PER_MAH / 1000));
	cells->open_circuit_uv = cell_voltage_uv(chemistry, cells->level_ppm) * cells->config.count;
}

bool bq_cells_config_valid(const struct bq_cells_config *config)
{
	return (unsigned int)config->chemistry < BQ_CHEMISTRIES &&
	       config->count >= 1 && config->count <= BQ_CELLS_MAX_COUNT &&
	       config->capacity_mah >= 1 && config->capacity_mah <= BQ_CELLS_MAX_CAPACITY_MAH &&
	       config->resistance_mohm <= BQ_CELLS_MAX_RESISTANCE_MOHM &&
	       config->ambient_dc >= BQ_CELLS_MIN_AMBIENT_DC &&
	       config->ambient_dc <= BQ_CELLS_MAX_AMBIENT_DC &&
	       config->charge_loss_permille <= BQ_CELLS_MAX_CHARGE_LOSS_PERMILLE &&
	       config->self_discharge_ppm_day <= BQ_CELLS_MAX_SELF_DISCHARGE_PPM_DAY;
}

void bq_cells_configure(struct bq_cells *cells, const struct bq_cells_config *config)
{
	u64 resistance_uohm = config->resistance_mohm * 1000;
	s64 charge_uc = cells->charge_uc;

	if (!resistance_uohm)
		resistance_uohm = div_u64((u64)chemistries[config->chemistry].resistance_mohm_ah *
					  config->count * 1000000, config->capacity_mah);
	cells->resistance_uohm = min_t(u64, resistance_uohm, BQ_CELLS_MAX_RESISTANCE_MOHM * 1000);

	if (cells->config.capacity_mah)
		charge_uc = div_u64(cells->charge_uc * config->capacity_mah,
				    cells->config.capacity_mah);
	cells->config = *config;
	store_charge(cells, charge_uc);
}

void bq_cells_init(struct bq_cells *cells, const struct bq_cells_config *config,
		   u32 charge_permille)
{
	memset(cells, 0, sizeof(*cells));
	cells->temp_udeg = config->ambient_dc * UDEG_PER_DC;
	bq_cells_configure(cells, config);
	bq_cells_set_charge(cells, charge_permille);
}

void bq_cells_set_charge(struct bq_cells *cells, u32 permille)
{
	cells->cut_off = false;
	store_charge(cells, ppm_to_uc(cells, min_t(u32, permille, 1000) * 1000));
}

u32 bq_cells_charge_permille(const struct bq_cells *cells)
{
	return min_t(u32, (cells->level_ppm + 500) / 1000, 1000);
}

s32 bq_cells_temp_dc(const struct bq_cells *cells)
{
	return (cells->temp_udeg + (cells->temp_udeg < 0 ? -1 : 1) * UDEG_PER_DC / 2) / UDEG_PER_DC;
}

static s32 limit_current(s32 current_ma)
{
	return clamp_t(s32, current_ma, -BQ_CELLS_MAX_CURRENT_MA, BQ_CELLS_MAX_CURRENT_MA);
}

static s64 terminal_nv(const struct bq_cells *cells, s32 current_ma)
{
	return cells->open_circuit_uv * 1000LL +
	       (s64)limit_current(current_ma) * cells->resistance_uohm;
}

s32 bq_cells_voltage_mv(const struct bq_cells *cells, s32 current_ma)
{
	return div_u64(max_t(s64, terminal_nv(cells, current_ma), 0) + 500000, 1000000);
}

s32 bq_cells_on_charger(struct bq_cells *cells, u32 limit_ma, u32 limit_mv)
{
	s64 headroom_nv = limit_mv * 1000000LL - terminal_nv(cells, 0);

	cells->cut_off = false;
	if (headroom_nv <= 0)
		return 0;
	limit_ma = min_t(u32, limit_ma, BQ_CELLS_MAX_CURRENT_MA);
	return min_t(u64, div_u64(headroom_nv, cells->resistance_uohm), limit_ma);
}

s32 bq_cells_on_load(struct bq_cells *cells, u32 load_ma)
{
	s64 flat_nv = chemistry_of(cells)->curve[0].voltage_mv * 1000000LL * cells->config.count;
	s32 current_ma = -min_t(s64, load_ma, BQ_CELLS_MAX_CURRENT_MA);

	cells->cut_off = load_ma && (cells->cut_off || terminal_nv(cells, current_ma) < flat_nv);
	return cells->cut_off ? 0 : current_ma;
}

/* The part of a charging current that the cells cannot store */
static u32 wasted_ua(const struct bq_cells *cells, s32 current_ma)
{
	const struct chemistry *chemistry = chemistry_of(cells);
	u32 from_ppm = chemistry->waste_from_permille * 1000;
	u32 lost_ua = current_ma * cells->config.charge_loss_permille;

	if (current_ma <= 0)
		return 0;
	if (cells->level_ppm <= from_ppm)
		return lost_ua;
	return lost_ua + div_u64((current_ma * 1000ULL - lost_ua) * (cells->level_ppm - from_ppm),
				 top_ppm(chemistry) - from_ppm);
}

static u64 leak_uc(struct bq_cells *cells, u32 span_ms)
{
	u64 daily_uc = div_u64(cells->charge_uc * cells->config.self_discharge_ppm_day, 1000000);
	u64 lost_uc;

	cells->leak_carry += daily_uc * span_ms;
	lost_uc = div_u64(cells->leak_carry, MS_PER_DAY);
	cells->leak_carry -= lost_uc * MS_PER_DAY;
	return lost_uc;
}

static void heat(struct bq_cells *cells, u64 power_uw, u32 span_ms)
{
	const struct bq_cells_config *config = &cells->config;
	s64 above_udeg = cells->temp_udeg - config->ambient_dc * UDEG_PER_DC;
	s64 rise_udeg = div_u64(power_uw * span_ms,
				HEAT_CAPACITY_J_PER_AH * config->capacity_mah * config->count);

	rise_udeg -= div_s64(above_udeg * span_ms, COOLING_TIME_MS);
	cells->temp_udeg = min_t(s64, cells->temp_udeg + rise_udeg, MAX_TEMP_UDEG);
}

void bq_cells_run(struct bq_cells *cells, s32 current_ma, u32 span_ms)
{
	s64 flow_ma = limit_current(current_ma);
	u64 waste_ua = wasted_ua(cells, flow_ma);

	span_ms = min_t(u32, span_ms, BQ_CELLS_MAX_RUN_MS);
	heat(cells, div_u64(flow_ma * flow_ma * cells->resistance_uohm +
			    waste_ua * cells->open_circuit_uv, 1000000), span_ms);
	store_charge(cells, (s64)(cells->charge_uc - leak_uc(cells, span_ms)) +
			    div_s64((flow_ma * 1000 - (s64)waste_ua) * span_ms, 1000));
}
