// SPDX-License-Identifier: GPL-2.0-only
/* The cells on their own. */
#include "rig.h"

static struct bq_cells cells;

static void make(enum bq_chemistry chemistry, u32 count, u32 resistance_mohm, u32 permille)
{
	struct bq_cells_config config = { chemistry, count, 2000, resistance_mohm, 250 };

	assert_true(bq_cells_config_valid(&config));
	bq_cells_init(&cells, &config, permille);
}

static void pass(s32 current_ma, u32 span_s)
{
	while (span_s--)
		bq_cells_run(&cells, current_ma, 1000);
}

static void test_cell_curves(void **state)
{
	/* Half full, and full: the ranges that any handbook gives */
	static const struct {
		const char *name;
		s32 half_mv[2], full_mv[2];
	} expected[] = {
		[BQ_CHEMISTRY_LI_ION] = { "li-ion", { 3700, 3900 }, { 4200, 4200 } },
		[BQ_CHEMISTRY_NIMH] = { "nimh", { 1200, 1300 }, { 1380, 1450 } },
		[BQ_CHEMISTRY_NICD] = { "nicd", { 1200, 1300 }, { 1380, 1450 } },
	};

	for (int chemistry = 0; chemistry < BQ_CHEMISTRIES; chemistry++) {
		const s32 *half_mv = expected[chemistry].half_mv;
		const s32 *full_mv = expected[chemistry].full_mv;
		s32 last_mv = 0;

		assert_string_equal(bq_chemistry_name(chemistry), expected[chemistry].name);
		for (u32 permille = 0; permille <= 1000; permille++) {
			make(chemistry, 10, 0, permille);
			assert_true(bq_cells_voltage_mv(&cells, 0) >= last_mv);
			last_mv = bq_cells_voltage_mv(&cells, 0);
			if (permille == 500)
				assert_in_range(last_mv / 10, half_mv[0], half_mv[1]);
		}
		assert_in_range(last_mv / 10, full_mv[0], full_mv[1]);
	}
}

static void test_cell_resistance(void **state)
{
	make(BQ_CHEMISTRY_LI_ION, 2, 300, 1000);
	assert_int_equal(bq_cells_voltage_mv(&cells, -2000), 7800);
	assert_int_equal(bq_cells_voltage_mv(&cells, 1000), 8700);
	assert_int_equal(bq_cells_voltage_mv(&cells, INT32_MIN), 0);
}

static void test_cell_capacity(void **state)
{
	struct bq_cells_config config;

	make(BQ_CHEMISTRY_NIMH, 8, 0, 900);
	pass(-1000, 3600);
	assert_int_equal(bq_cells_charge_permille(&cells), 400);
	pass(1000, 720);
	assert_int_equal(bq_cells_charge_permille(&cells), 500);

	config = cells.config;
	config.capacity_mah = 1000;
	bq_cells_configure(&cells, &config);
	pass(-1000, 360);
	assert_int_equal(bq_cells_charge_permille(&cells), 400);
	pass(-1000, 3600);
	assert_int_equal(bq_cells_charge_permille(&cells), 0);
}

static void test_charge_loss(void **state)
{
	struct bq_cells_config config = { BQ_CHEMISTRY_NIMH, 8, 2000, 0, 250, 200 };

	bq_cells_init(&cells, &config, 100);
	pass(1000, 3600);
	assert_int_equal(bq_cells_charge_permille(&cells), 500);
	pass(-1000, 1800);
	assert_int_equal(bq_cells_charge_permille(&cells), 250);

	/* Full cells still store nothing. */
	bq_cells_set_charge(&cells, 990);
	pass(1000, 3600);
	pass(-1000, 720);
	assert_int_equal(bq_cells_charge_permille(&cells), 900);
}

static void test_cells_discharge_themselves(void **state)
{
	/* A tenth a day leaves 1/e after ten days. */
	struct bq_cells_config config = { BQ_CHEMISTRY_NICD, 8, 2000, 0, 250, 0, 100000 };

	bq_cells_init(&cells, &config, 1000);
	for (int step = 0; step < 86400; step++)
		bq_cells_run(&cells, 0, 10000);
	assert_int_equal(bq_cells_charge_permille(&cells), 368);

	/* A leak of less than a microcoulomb a step is not lost. */
	config.capacity_mah = 1;
	config.self_discharge_ppm_day = 10000;
	bq_cells_init(&cells, &config, 1000);
	pass(0, 86400);
	assert_int_equal(bq_cells_charge_permille(&cells), 990);
}

static void test_cell_heating(void **state)
{
	struct bq_cells_config config;

	/* 2 A through 0.1 Ohm for 10 s is 4 J, into 40 J/K. */
	make(BQ_CHEMISTRY_LI_ION, 1, 100, 1000);
	pass(-2000, 10);
	assert_int_equal(bq_cells_temp_dc(&cells), 251);

	/* NASA's 2 Ah cell B0005 went from 24.7 C to 37.1 C in 3100 s at 2 A. */
	make(BQ_CHEMISTRY_LI_ION, 1, 0, 1000);
	pass(-2000, 3100);
	assert_in_range(bq_cells_temp_dc(&cells), 350, 400);

	config = cells.config;
	config.ambient_dc = -100;
	bq_cells_configure(&cells, &config);
	pass(0, 10000);
	assert_int_equal(bq_cells_temp_dc(&cells), -100);
}

static void test_full_nickel_cells_heat_up(void **state)
{
	make(BQ_CHEMISTRY_NICD, 8, 0, 500);
	pass(2000, 60);
	assert_in_range(bq_cells_temp_dc(&cells), 250, 253);
	make(BQ_CHEMISTRY_NICD, 8, 0, 1000);
	pass(2000, 60);
	assert_in_range(bq_cells_temp_dc(&cells), 280, 310);
}

static void test_charger_limits(void **state)
{
	make(BQ_CHEMISTRY_LI_ION, 1, 100, 1000);
	assert_int_equal(bq_cells_on_charger(&cells, 1000, 4250), 500);
	assert_int_equal(bq_cells_on_charger(&cells, 400, 4250), 400);
	assert_int_equal(bq_cells_on_charger(&cells, 1000, 4100), 0);
	assert_int_equal(bq_cells_on_charger(&cells, 65535, 65535), 32767);
}

static void test_protector(void **state)
{
	/* A Li-ion cell is flat at 2500 mV. */
	make(BQ_CHEMISTRY_LI_ION, 1, 1000, 1000);
	assert_int_equal(bq_cells_on_load(&cells, 1700), -1700);
	assert_int_equal(bq_cells_on_load(&cells, 1701), 0);
	assert_int_equal(bq_cells_on_load(&cells, 100), 0);
	bq_cells_on_load(&cells, 0);
	assert_int_equal(bq_cells_on_load(&cells, 100), -100);

	bq_cells_set_charge(&cells, 0);
	assert_int_equal(bq_cells_on_load(&cells, 1), 0);
	assert_true(cells.cut_off);
	bq_cells_on_charger(&cells, 100, 4200);
	assert_false(cells.cut_off);
}

static void test_cell_limits(void **state)
{
	static const struct bq_cells_config good[] = {
		{ 0, 1, 1, 0, -400 }, { 2, 32, 65535, 65535, 1000, 500, 250000 },
	};
	static const struct bq_cells_config bad[] = {
		{ 3, 1, 1, 0, 0 }, { 0, 0, 1, 0, 0 }, { 0, 33, 1, 0, 0 }, { 0, 1, 0, 0, 0 },
		{ 0, 1, 65536, 0, 0 }, { 0, 1, 1, 65536, 0 }, { 0, 1, 1, 0, -401 },
		{ 0, 1, 1, 0, 1001 }, { 0, 1, 1, 0, 0, 501 }, { 0, 1, 1, 0, 0, 0, 250001 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(good); i++)
		assert_true(bq_cells_config_valid(&good[i]));
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		assert_false(bq_cells_config_valid(&bad[i]));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(test_cell_curves),
		TEST(test_cell_resistance),
		TEST(test_cell_capacity),
		TEST(test_charge_loss),
		TEST(test_cells_discharge_themselves),
		TEST(test_cell_heating),
		TEST(test_full_nickel_cells_heat_up),
		TEST(test_charger_limits),
		TEST(test_protector),
		TEST(test_cell_limits),
	};

	return cmocka_run_group_tests_name("bq2040 cells", tests, NULL, NULL);
}
