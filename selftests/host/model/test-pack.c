// SPDX-License-Identifier: GPL-2.0-only
/* Gauge, cells, load and charger together, with nothing scripted. */
#include "rig.h"

static struct bq2040_pack pack;
static struct bq2040_pack_setup setup;
static unsigned int seen[BQ2040_EVENT_KINDS];

static void apply(void)
{
	assert_true(bq2040_pack_configure(&pack, &setup));
}

/* A pack with the rig's EEPROM */
static void build(void)
{
	bq2040_pack_init(&pack, gauge.eeprom, sizeof(gauge.eeprom));
	setup = pack.setup;
	setup.use_cells = true;
	apply();
	memset(seen, 0, sizeof(seen));
}

static void run_until(enum bq2040_charger charger, enum bq2040_event_kind kind)
{
	unsigned int before = seen[kind];
	struct bq2040_event event;

	setup.charger = charger;
	apply();
	for (int time_s = 0; time_s < 6 * 3600 && seen[kind] == before; time_s++) {
		bq2040_pack_advance(&pack, 1000);
		while (bq2040_gauge_next_event(&pack.gauge, &event))
			seen[event.kind]++;
	}
	assert_int_equal(seen[kind], before + 1);
}

static u16 reg(u8 command)
{
	return bq2040_gauge_peek(&pack.gauge, command);
}

static void name_chemistry(const char *name)
{
	ee_byte(0x40, strlen(name));
	for (int i = 0; name[i]; i++)
		ee_byte(0x41 + i, name[i]);
}

/* Twelve cells, 1 C/min, EDV1 at 1.05 V a cell */
static void nickel_eeprom(const char *name)
{
	name_chemistry(name);
	ee_byte(0x3f, 0x90);
	ee_word(0x0a, 19200);
	ee_word(0x1a, 1500);
	ee_word(0x38, 0);
	ee_word(0x3a, 0x10000 - 400);
	ee_byte(0x4a, 0x52);
	ee_byte(0x62, 0x0a);
	ee_word(0x5c, 0x10000 - 12600);
}

static void test_implied_cells(void **state)
{
	build();
	assert_int_equal(setup.cells.chemistry, BQ_CHEMISTRY_LI_ION);
	assert_int_equal(setup.cells.count, 4);
	assert_int_equal(setup.cells.capacity_mah, 2000);
	assert_int_equal(setup.cells.ambient_dc, 250);
	assert_int_equal(setup.inputs.voltage_mv, 14400);
	assert_int_equal(bq_cells_charge_permille(&pack.cells), 500);

	nickel_eeprom("NiMH");
	build();
	assert_int_equal(setup.cells.chemistry, BQ_CHEMISTRY_NIMH);
	assert_int_equal(setup.cells.count, 12);

	name_chemistry("NICAD");
	build();
	assert_int_equal(setup.cells.chemistry, BQ_CHEMISTRY_NICD);
	name_chemistry("nicd");
	build();
	assert_int_equal(setup.cells.chemistry, BQ_CHEMISTRY_NICD);
	name_chemistry("C");
	build();
	assert_int_equal(setup.cells.chemistry, BQ_CHEMISTRY_NICD);

	/* The "c" of "nicd" is still there, past the end. */
	name_chemistry("Ni");
	build();
	assert_int_equal(setup.cells.chemistry, BQ_CHEMISTRY_NIMH);

	ee_word(0x12, 1800);
	build();
	assert_int_equal(setup.cells.count, 2);
	ee_word(0x12, 0);
	ee_word(0x60, 0);
	build();
	assert_int_equal(setup.cells.count, 1);
	assert_int_equal(setup.cells.capacity_mah, 1);
}

/* Charge, discharge and charge cells worn to 95 % of FCC, and learn a share of that. */
static void expect_cycle(enum bq2040_event_kind termination,
			 u32 low_percent, u32 high_percent)
{
	build();
	setup.cells.capacity_mah = reg(0x10) * 95 / 100;
	setup.load_ma = 1000;
	run_until(BQ2040_CHARGER_SMART, termination);
	assert_int_equal(reg(0x0a), 0);
	assert_in_range(bq_cells_charge_permille(&pack.cells), 900, 1000);

	/* Where CC stops short of FCC, the maintenance current does the rest. */
	if (!seen[BQ2040_EVENT_FULL])
		run_until(BQ2040_CHARGER_SMART, BQ2040_EVENT_FULL);
	run_until(BQ2040_CHARGER_OFF, BQ2040_EVENT_QUALIFIED);
	run_until(BQ2040_CHARGER_SMART, termination);
	assert_in_range(reg(0x10) * 100 / setup.cells.capacity_mah, low_percent, high_percent);
	assert_int_equal(seen[BQ2040_EVENT_FCC_LEARNED], 1);
	assert_int_equal(reg(0x17), 1);
	assert_false(seen[BQ2040_EVENT_SUSPEND_OVERCURRENT]);
	assert_false(seen[BQ2040_EVENT_SUSPEND_OVERVOLTAGE]);
	assert_false(seen[BQ2040_EVENT_SUSPEND_MAX_TEMPERATURE]);
}

static void test_li_ion_cycle(void **state)
{
	/* This pack charges to 4.15 V a cell, about 90 %. */
	expect_cycle(BQ2040_EVENT_TAPER_TERMINATION, 91, 96);
}

static void test_nimh_cycle(void **state)
{
	nickel_eeprom("NiMH");
	expect_cycle(BQ2040_EVENT_DTDT_TERMINATION, 97, 102);
}

static void test_nicd_cycle(void **state)
{
	nickel_eeprom("NiCd");
	expect_cycle(BQ2040_EVENT_DTDT_TERMINATION, 97, 102);
}

static void test_example_packs(void **state)
{
	static const struct {
		const char *path;
		enum bq_chemistry chemistry;
		enum bq2040_event_kind termination;
	} examples[] = {
		{ PACKS "li-ion.bin", BQ_CHEMISTRY_LI_ION, BQ2040_EVENT_TAPER_TERMINATION },
		{ PACKS "nimh.bin", BQ_CHEMISTRY_NIMH, BQ2040_EVENT_DTDT_TERMINATION },
		{ PACKS "nicd.bin", BQ_CHEMISTRY_NICD, BQ2040_EVENT_DTDT_TERMINATION },
	};

	for (size_t i = 0; i < ARRAY_SIZE(examples); i++) {
		assert_true(load_image(examples[i].path));
		expect_cycle(examples[i].termination, 95, 102);
		assert_int_equal(setup.cells.chemistry, examples[i].chemistry);
	}
}

static void test_smart_charger_obeys(void **state)
{
	ee_word(0x08, 300);
	ee_word(0x1a, 1500);
	build();
	setup.load_ma = 700;
	apply();
	assert_int_equal((s16)reg(0x0a), -700);
	setup.charger = BQ2040_CHARGER_SMART;
	apply();
	assert_int_equal(reg(0x0a), 300);
	bq2040_pack_advance(&pack, 1000);
	assert_int_equal(reg(0x0a), 1500);

	setup.inputs.pstat_mv = 1500;
	apply();
	assert_int_equal(reg(0x0a), 0);
	setup.inputs.pstat_mv = 0;
	apply();
	bq2040_pack_set_charge(&pack, 900);
	assert_int_equal(reg(0x09), 16600);
	assert_false(reg(0x2f) & 0x0100);
}

static void test_plain_charger_carries_on(void **state)
{
	build();
	run_until(BQ2040_CHARGER_PLAIN, BQ2040_EVENT_TAPER_TERMINATION);
	bq2040_pack_advance(&pack, 60000);
	assert_int_equal(reg(0x14), 0);
	assert_in_range(reg(0x0a), 100, 239);
}

static void test_flat_pack_recovers(void **state)
{
	for (int charger = BQ2040_CHARGER_SMART; charger <= BQ2040_CHARGER_PLAIN; charger++) {
		build();
		setup.load_ma = 2000;
		run_until(BQ2040_CHARGER_OFF, BQ2040_EVENT_EDVF);
		bq2040_pack_advance(&pack, 600000);
		assert_int_equal(reg(0x0a), 0);
		assert_true(pack.cells.cut_off);

		bq2040_pack_set_charge(&pack, 0);
		run_until(charger, BQ2040_EVENT_TAPER_TERMINATION);
		assert_false(seen[BQ2040_EVENT_SUSPEND_OVERCURRENT]);
	}
}

static void test_direct_inputs(void **state)
{
	build();
	setup.use_cells = false;
	setup.charger = BQ2040_CHARGER_SMART;
	setup.inputs.voltage_mv = 13000;
	setup.inputs.current_ma = 500;
	apply();
	bq2040_pack_advance(&pack, 3600000);
	assert_int_equal(reg(0x09), 13000);
	assert_int_equal(reg(0x0f), 500);
	assert_int_equal(bq_cells_charge_permille(&pack.cells), 500);
}

static void test_bad_setup_changes_nothing(void **state)
{
	struct bq2040_pack_setup bad[4];
	struct bq2040_pack before;

	build();
	bq2040_pack_advance(&pack, 500);
	memcpy(&before, &pack, sizeof(pack));
	bad[0] = setup;
	bad[0].load_ma = 32768;
	bad[1] = setup;
	bad[1].charger = 3;
	bad[2] = setup;
	bad[2].inputs.disp = 3;
	bad[3] = setup;
	bad[3].cells.count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		assert_false(bq2040_pack_configure(&pack, &bad[i]));
	assert_memory_equal(&pack, &before, sizeof(pack));

	setup.load_ma = 32767;
	setup.inputs.disp = BQ2040_DISP_HIGH;
	apply();
}

/* The cells rest at 15340 mV, and 100 mA lifts them to 15390. */
static void build_under_edvf(enum bq2040_charger charger)
{
	ee_word(0x5e, 0x10000 - 15360);
	build();
	setup.inputs.pstat_mv = 1500;
	apply();
	bq2040_pack_advance(&pack, 1000);
	setup.inputs.pstat_mv = 0;
	setup.charger = charger;
	apply();
}

static void test_chargers_under_edvf(void **state)
{
	build_under_edvf(BQ2040_CHARGER_SMART);
	assert_int_equal(reg(0x0a), 2400);

	/* With no EDVF current, a plain charger would never start. */
	ee_word(0x5a, 0);
	build_under_edvf(BQ2040_CHARGER_PLAIN);
	assert_int_equal(reg(0x0a), 2400);

	/* Each request now undoes the last: 0, 100 and 0 mA, and there it is left. */
	ee_word(0x5a, 100);
	ee_word(0x1a, 0);
	build_under_edvf(BQ2040_CHARGER_SMART);
	assert_int_equal(reg(0x0a), 0);
	assert_int_equal(reg(0x14), 100);
}

static void expect_after(u32 span_ms, u32 permille)
{
	bq2040_pack_advance(&pack, span_ms);
	assert_int_equal(bq_cells_charge_permille(&pack.cells), permille);
}

static void test_cells_keep_time(void **state)
{
	/* A thousandth of the capacity in each 2 ms */
	build();
	setup.cells.capacity_mah = 2;
	setup.cells.resistance_mohm = 1;
	setup.load_ma = 3600;
	apply();
	expect_after(200, 500);
	bq2040_pack_set_charge(&pack, 1000);
	expect_after(1000, 600);
	setup.load_ma = 0;
	apply();
	expect_after(800, 500);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(test_implied_cells),
		TEST(test_li_ion_cycle),
		TEST(test_nimh_cycle),
		TEST(test_nicd_cycle),
		TEST(test_example_packs),
		TEST(test_smart_charger_obeys),
		TEST(test_plain_charger_carries_on),
		TEST(test_flat_pack_recovers),
		TEST(test_direct_inputs),
		TEST(test_bad_setup_changes_nothing),
		TEST(test_chargers_under_edvf),
		TEST(test_cells_keep_time),
	};

	return cmocka_run_group_tests_name("bq2040 pack", tests, NULL, NULL);
}
