// SPDX-License-Identifier: GPL-2.0-only
/* The gauge wired to cells, a load and a charger. */
#include "internal.h"
#include "pack.h"

#define DEFAULT_AMBIENT_DC	250
#define DEFAULT_CHARGE_PERMILLE	500

/* A request can change the current, and that the request. This many rounds settle it. */
#define FEED_ROUNDS		3

static enum bq_chemistry implied_chemistry(const u8 *image)
{
	const u8 *name = &image[BQ2040_EE_DEVICE_CHEMISTRY];
	unsigned int i;

	if (bq2040_image_word(image, BQ2040_EE_FLAGS1) & BQ2040_FLAG_CHM)
		return BQ_CHEMISTRY_LI_ION;

	/* CHM only says nickel. "NiCd", "NICAD" and "Ni-Cd" have a C where "NiMH" has none. */
	for (i = 1; i <= min_t(u8, name[0], BQ2040_DEVICE_CHEMISTRY_MAX); i++)
		if (name[i] == 'C' || name[i] == 'c')
			return BQ_CHEMISTRY_NICD;
	return BQ_CHEMISTRY_NIMH;
}

void bq2040_pack_implied_cells(const u8 *image, struct bq_cells_config *config)
{
	enum bq_chemistry chemistry = implied_chemistry(image);
	u32 cell_mv = bq_chemistry_nominal_mv(chemistry);
	u32 count = (bq2040_image_word(image, BQ2040_EE_DESIGN_VOLTAGE) + cell_mv / 2) / cell_mv;
	u32 fcc_mah = bq2040_image_word(image, BQ2040_EE_FULL_CHARGE_CAPACITY);

	*config = (struct bq_cells_config){
		.chemistry = chemistry,
		.count = clamp_t(u32, count, 1, BQ_CELLS_MAX_COUNT),
		.capacity_mah = max_t(u32, fcc_mah, 1),
		.ambient_dc = DEFAULT_AMBIENT_DC,
	};
}

void bq2040_pack_init(struct bq2040_pack *pack, const u8 *image, size_t size)
{
	memset(pack, 0, sizeof(*pack));
	bq2040_gauge_init(&pack->gauge, image, size);
	pack->setup.inputs = pack->gauge.inputs;
	bq2040_pack_implied_cells(pack->gauge.eeprom, &pack->setup.cells);
	bq_cells_init(&pack->cells, &pack->setup.cells, DEFAULT_CHARGE_PERMILLE);
}

/* Even a plain charger goes gently with flat cells. */
static u16 plain_limit_ma(const struct bq2040_gauge *gauge)
{
	u16 precharge_ma = config_word(gauge, BQ2040_EE_EDVF_CURRENT);

	if (gauge->ram.charge.undervoltage && precharge_ma)
		return precharge_ma;
	return config_word(gauge, BQ2040_EE_FAST_CURRENT);
}

static s32 terminal_current_ma(struct bq2040_pack *pack)
{
	const struct bq2040_gauge *gauge = &pack->gauge;
	u32 limit_mv = config_word(gauge, BQ2040_EE_CHARGING_VOLTAGE);

	switch (pack->setup.charger) {
	case BQ2040_CHARGER_SMART:
		return bq_cells_on_charger(&pack->cells, gauge->ram.charge.request_ma, limit_mv);
	case BQ2040_CHARGER_PLAIN:
		return bq_cells_on_charger(&pack->cells, plain_limit_ma(gauge), limit_mv);
	default:
		return bq_cells_on_load(&pack->cells, pack->setup.load_ma);
	}
}

static void feed_gauge(struct bq2040_pack *pack)
{
	struct bq2040_inputs inputs = pack->setup.inputs;
	unsigned int round;

	if (!pack->setup.use_cells) {
		bq2040_gauge_set_inputs(&pack->gauge, &inputs);
		return;
	}

	inputs.temp_dc = bq_cells_temp_dc(&pack->cells);
	for (round = 0; round < FEED_ROUNDS; round++) {
		u16 request_ma = pack->gauge.ram.charge.request_ma;

		inputs.current_ma = terminal_current_ma(pack);
		inputs.voltage_mv = bq_cells_voltage_mv(&pack->cells, inputs.current_ma);
		bq2040_gauge_set_inputs(&pack->gauge, &inputs);
		if (pack->gauge.ram.charge.request_ma == request_ma)
			break;
	}
}

static void run_cells(struct bq2040_pack *pack)
{
	if (pack->setup.use_cells)
		bq_cells_run(&pack->cells, pack->gauge.inputs.current_ma, pack->cells_behind_ms);
	pack->cells_behind_ms = 0;
}

bool bq2040_pack_configure(struct bq2040_pack *pack, const struct bq2040_pack_setup *setup)
{
	if (!bq_cells_config_valid(&setup->cells) || setup->load_ma > BQ_CELLS_MAX_CURRENT_MA ||
	    (unsigned int)setup->charger > BQ2040_CHARGER_PLAIN ||
	    (unsigned int)setup->inputs.disp > BQ2040_DISP_HIGH)
		return false;

	run_cells(pack);
	pack->setup = *setup;
	bq_cells_configure(&pack->cells, &setup->cells);
	bq2040_gauge_set_noise(&pack->gauge, &setup->noise);
	feed_gauge(pack);
	return true;
}

void bq2040_pack_set_charge(struct bq2040_pack *pack, u32 permille)
{
	run_cells(pack);
	bq_cells_set_charge(&pack->cells, permille);
	feed_gauge(pack);
}

void bq2040_pack_advance(struct bq2040_pack *pack, u64 span_ms)
{
	while (span_ms) {
		u32 step_ms = min_t(u64, span_ms, BQ2040_TICK_MS - pack->gauge.tick_ms);

		span_ms -= step_ms;
		pack->cells_behind_ms += step_ms;
		bq2040_gauge_advance(&pack->gauge, step_ms);
		if (!pack->gauge.tick_ms) {
			run_cells(pack);
			feed_gauge(pack);
		}
	}
}
