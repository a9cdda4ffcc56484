// SPDX-License-Identifier: GPL-2.0-only
/* A bq2010 or bq2014 wired to cells, a load and a charger */
#include "internal.h"
#include "pack.h"

#define BQ201X_TRICKLE_HOURS		20

/* The charger's open-circuit voltage for each cell, which is well short of MCV */
#define BQ201X_CHARGER_CELL_MV		1800

static const struct bq201x_pack_setup bq201x_example = {
	.sense_uohm = 100000,
	.inputs = { .voltage_mv = 7200, .temp_dc = 250 },
	.cells = {
		.chemistry = BQ_CHEMISTRY_NICD,
		.count = 6,
		.capacity_mah = 2200,
		.ambient_dc = 250,
	},
	.charge_ma = 1100,
	.disp = BQ201X_FLOAT,
};

static u32 bq201x_charger_ma(struct bq201x_pack *pack)
{
	const struct bq201x_pack_setup *setup = &pack->setup;
	const struct bq201x_gauge *gauge = &pack->gauge;

	if (setup->charger == BQ201X_CHARGER_PLAIN)
		return setup->charge_ma;
	if (gauge->traits->has_charge_control && !bq201x_gauge_outputs(gauge).chg)
		return 0;

	if (bq_cells_charge_permille(&pack->cells) == 1000)
		pack->charge_complete = true;
	if (!pack->charge_complete)
		return setup->charge_ma;
	return min_t(u32, setup->charge_ma, setup->cells.capacity_mah / BQ201X_TRICKLE_HOURS);
}

static struct bq201x_terminals bq201x_from_cells(struct bq201x_pack *pack)
{
	const struct bq201x_pack_setup *setup = &pack->setup;
	struct bq201x_terminals terminals = { .temp_dc = bq_cells_temp_dc(&pack->cells) };

	if (setup->charger == BQ201X_CHARGER_OFF)
		terminals.current_ma = bq_cells_on_load(&pack->cells, setup->load_ma);
	else
		terminals.current_ma = bq_cells_on_charger(&pack->cells, bq201x_charger_ma(pack),
							   setup->cells.count *
							   BQ201X_CHARGER_CELL_MV);
	terminals.voltage_mv = bq_cells_voltage_mv(&pack->cells, terminals.current_ma);
	return terminals;
}

static s32 bq201x_saturate(s64 value)
{
	return clamp_t(s64, value, S32_MIN, S32_MAX);
}

static struct bq201x_inputs bq201x_pins(const struct bq201x_pack *pack)
{
	const struct bq201x_pack_setup *setup = &pack->setup;
	const struct bq201x_terminals *at = &pack->terminals;

	return (struct bq201x_inputs) {
		.sr_uv = bq201x_saturate(div_s64((s64)at->current_ma * setup->sense_uohm, 1000)),
		.sb_uv = bq201x_saturate(div_s64(at->voltage_mv * 1000LL, setup->cells.count)),
		.temp_dc = at->temp_dc,
		.disp = setup->disp,
		.step_shift = setup->step_shift,
		.done = setup->done || pack->charge_complete,
	};
}

static void bq201x_feed(struct bq201x_pack *pack)
{
	const struct bq201x_pack_setup *setup = &pack->setup;
	struct bq201x_inputs in;

	if (!setup->use_cells || setup->charger != BQ201X_CHARGER_SMART || setup->removed)
		pack->charge_complete = false;

	pack->terminals = setup->use_cells ? bq201x_from_cells(pack) : setup->inputs;
	if (setup->removed) {
		pack->terminals.voltage_mv = 0;
		pack->terminals.current_ma = 0;
	}

	in = bq201x_pins(pack);
	bq201x_gauge_set_inputs(&pack->gauge, &in);
}

/* The cells move at each whole second, and before anything is changed. */
static void bq201x_run_cells(struct bq201x_pack *pack)
{
	if (pack->cells_behind_ms)
		bq_cells_run(&pack->cells, pack->terminals.current_ma, pack->cells_behind_ms);
	pack->cells_behind_ms = 0;
}

void bq201x_pack_init(struct bq201x_pack *pack, enum bq201x_chip chip)
{
	enum bq201x_level prog[BQ201X_PROG_PINS];
	struct bq201x_inputs in;

	*pack = (struct bq201x_pack) {
		.setup = bq201x_example,
		.terminals = bq201x_example.inputs,
	};
	bq_cells_init(&pack->cells, &bq201x_example.cells, 500);

	bq201x_prog_parse(chip, chip == BQ2010 ? "ZZZLZZ" : "ZZZLZL", prog);
	in = bq201x_pins(pack);
	bq201x_gauge_init(&pack->gauge, chip, prog, &in);
}

bool bq201x_pack_power_cycle(struct bq201x_pack *pack, enum bq201x_chip chip,
			     const enum bq201x_level prog[BQ201X_PROG_PINS])
{
	if (!bq201x_gauge_init(&pack->gauge, chip, prog, &pack->gauge.in))
		return false;

	bq201x_run_cells(pack);
	bq201x_feed(pack);
	return true;
}

static bool bq201x_setup_valid(const struct bq201x_pack_setup *setup)
{
	return setup->sense_uohm && setup->sense_uohm <= BQ201X_MAX_SENSE_UOHM &&
	       bq_cells_config_valid(&setup->cells) &&
	       setup->load_ma <= BQ_CELLS_MAX_CURRENT_MA &&
	       setup->charge_ma <= BQ_CELLS_MAX_CURRENT_MA &&
	       setup->charger <= BQ201X_CHARGER_PLAIN && setup->disp <= BQ201X_HIGH &&
	       setup->step_shift <= BQ201X_MAX_STEP_SHIFT;
}

bool bq201x_pack_configure(struct bq201x_pack *pack, const struct bq201x_pack_setup *setup)
{
	if (!bq201x_setup_valid(setup))
		return false;

	bq201x_run_cells(pack);
	pack->setup = *setup;
	bq_cells_configure(&pack->cells, &setup->cells);
	bq201x_feed(pack);
	return true;
}

void bq201x_pack_set_charge(struct bq201x_pack *pack, u32 permille)
{
	bq201x_run_cells(pack);
	bq_cells_set_charge(&pack->cells, permille);
	bq201x_feed(pack);
}

void bq201x_pack_advance(struct bq201x_pack *pack, u64 span_ms)
{
	while (span_ms) {
		u32 step_ms = min_t(u64, span_ms, BQ201X_SECOND_MS - pack->gauge.phase_ms);

		bq201x_gauge_advance(&pack->gauge, step_ms);
		span_ms -= step_ms;
		if (!pack->setup.use_cells)
			continue;

		pack->cells_behind_ms += step_ms;
		if (!pack->gauge.phase_ms) {
			bq201x_run_cells(pack);
			bq201x_feed(pack);
		}
	}
}
