// SPDX-License-Identifier: GPL-2.0-only
/* The image of a real Sony ERA-201B1, against what such packs were seen to answer. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "rig.h"

static void load_aibo(void)
{
	const char *shared = getenv("BQ2040_SHARED") ?: "../shared";
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/packs/aibo-era201b1-original.bin", shared);
	if (!load_image(path)) {
		print_message("# no %s: set BQ2040_SHARED\n", path);
		skip();
	}
}

static void test_aibo_after_reset(void **state)
{
	load_aibo();
	assert_int_equal(read_word(0x2f), 0x3800);
	assert_int_equal(read_word(0x03), 0x2080);

	/* The time alarm in 0x03c0 shows that something was drawing a little current. */
	set_mv(7120);
	set_ma(-20);
	run_s(60);
	assert_int_equal(read_word(0x03), 0x2080);
	assert_int_equal(read_word(0x07), 0x0008);
	assert_int_equal(read_word(0x09), 7120);
	assert_int_equal(read_word(0x0c), 100);
	assert_int_equal(read_word(0x0d), 0);
	assert_int_equal(read_word(0x0e), 0);
	assert_int_equal(read_word(0x0f), 0);
	assert_int_equal(read_word(0x14), 2000);
	assert_int_equal(read_word(0x16), 0x03c0);
	assert_int_equal(read_word(0x1a), 0x0010);
	assert_int_equal(read_word(0x2f), 0x3800);
	assert_false(bq2040_gauge_has_message(&gauge));
}

static void test_aibo_worn(void **state)
{
	load_aibo();
	charge_mah(2300);
	discharge_mah(1500);
	set_mv(6299);
	set_mv(8400);
	charge_mah(1500);
	set_ma(200);
	run_s(170);

	assert_int_equal(read_word(0x10), 2044);
	assert_int_equal(read_word(0x0d), 99);
	assert_int_equal(read_word(0x0e), 88);
}

static void test_aibo_charges_unscripted(void **state)
{
	struct bq2040_pack_setup setup;
	struct bq2040_pack pack;

	load_aibo();
	bq2040_pack_init(&pack, gauge.eeprom, sizeof(gauge.eeprom));
	setup = pack.setup;
	assert_int_equal(setup.cells.count, 2);
	setup.use_cells = true;
	setup.cells.capacity_mah = 1800;
	setup.load_ma = 1500;

	/* The smart charger stops at the taper, where CC has set only 99 %. */
	setup.charger = BQ2040_CHARGER_SMART;
	bq2040_pack_configure(&pack, &setup);
	bq2040_pack_advance(&pack, 5400000);
	assert_int_equal(bq2040_gauge_peek(&pack.gauge, 0x16), 0x00e0);
	assert_int_equal(bq2040_gauge_peek(&pack.gauge, 0x0d), 99);

	for (int phase = 0; phase < 3; phase++) {
		setup.charger = phase == 1 ? BQ2040_CHARGER_OFF : BQ2040_CHARGER_PLAIN;
		bq2040_pack_configure(&pack, &setup);
		bq2040_pack_advance(&pack, 5400000);
	}
	assert_int_equal(bq2040_gauge_peek(&pack.gauge, 0x10), 2044);
}

static struct bq2040_pack aibo;

#define AIBO(command)	bq2040_gauge_peek(&aibo.gauge, command)

static void run_aibo(enum bq2040_charger charger, u32 span_s)
{
	struct bq2040_pack_setup setup = aibo.setup;

	setup.charger = charger;
	bq2040_pack_configure(&aibo, &setup);
	bq2040_pack_advance(&aibo, span_s * 1000ULL);
}

/* Three half cycles and a whole one, on the smart charger */
static void use_aibo(u32 capacity_mah, u32 charge_loss_permille)
{
	struct bq2040_pack_setup setup;

	load_aibo();
	bq2040_pack_init(&aibo, gauge.eeprom, sizeof(gauge.eeprom));
	setup = aibo.setup;
	setup.use_cells = true;
	setup.load_ma = 1000;
	setup.cells.capacity_mah = capacity_mah;
	setup.cells.charge_loss_permille = charge_loss_permille;
	assert_true(bq2040_pack_configure(&aibo, &setup));

	run_aibo(BQ2040_CHARGER_SMART, 7200);
	for (int cycle = 0; cycle < 3; cycle++) {
		run_aibo(BQ2040_CHARGER_OFF, 3600);
		run_aibo(BQ2040_CHARGER_SMART, 7200);
	}
	while (!(AIBO(0x2f) & 0x0002))
		run_aibo(BQ2040_CHARGER_OFF, 1);
	run_aibo(BQ2040_CHARGER_SMART, 10800);
}

static void test_aibo_stops_at_99_with_healthy_cells(void **state)
{
	use_aibo(2300, 0);
	assert_int_equal(AIBO(0x0d), 99);
	assert_int_equal(AIBO(0x10), 2300);
	assert_int_equal(AIBO(0x0c), 100);
}

static void test_aibo_learns_through_charge_loss(void **state)
{
	use_aibo(1900, 10);
	assert_int_equal(AIBO(0x10), 2044);
	assert_int_equal(AIBO(0x0d), 99);
	assert_int_equal(AIBO(0x0e), 88);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(test_aibo_after_reset),
		TEST(test_aibo_worn),
		TEST(test_aibo_charges_unscripted),
		TEST(test_aibo_stops_at_99_with_healthy_cells),
		TEST(test_aibo_learns_through_charge_loss),
	};

	return cmocka_run_group_tests_name("bq2040 real-pack", tests, NULL, NULL);
}
