// SPDX-License-Identifier: GPL-2.0-only
/* The shipped packs, and those that "eeprom new" designs, work on the emulator's cells. */
#include "eeprom/check.h"
#include "eeprom/template.h"
#include "model/bq2040/pack.h"
#include "unit.h"

#define STEP_MS		10000
#define PATIENCE_MS	(5 * 3600 * 1000)

#define SUSPENSIONS	(BIT(BQ2040_EVENT_SUSPEND_OVERCHARGE) | \
			 BIT(BQ2040_EVENT_SUSPEND_OVERVOLTAGE) | \
			 BIT(BQ2040_EVENT_SUSPEND_OVERCURRENT) | \
			 BIT(BQ2040_EVENT_SUSPEND_MAX_TEMPERATURE))

static void run_until(struct bq2040_pack *pack, enum bq2040_charger charger, u32 load_ma,
		      enum bq2040_event_kind wanted)
{
	struct bq2040_pack_setup setup = pack->setup;
	unsigned long seen = 0;

	setup.use_cells = true;
	setup.charger = charger;
	setup.load_ma = load_ma;
	assert_true(bq2040_pack_configure(pack, &setup));

	for (int ms = 0; ms < PATIENCE_MS && !(seen & BIT(wanted)); ms += STEP_MS) {
		struct bq2040_event event;

		bq2040_pack_advance(pack, STEP_MS);
		while (bq2040_gauge_next_event(&pack->gauge, &event))
			seen |= BIT(event.kind);
	}
	expect(seen & BIT(wanted) && !(seen & SUSPENSIONS), "waited for event %d, and saw 0x%lx",
	       wanted, seen);
}

/* From flat cells: charge to termination, discharge, learn, and terminate again. */
static void expect_a_cycle(const struct eeprom_image *image, u32 capacity_mah,
			   enum bq2040_event_kind termination)
{
	struct bq2040_pack pack;
	struct findings found;

	/* So many cells in series are doubted, and rightly. */
	eeprom_check(image, &found);
	expect(!found.count || (found.count == 1 && strstr(found.list[0].message, "15 Li-ion")),
	       "%s", found.list[0].message);

	bq2040_pack_init(&pack, image->bytes, image->size);
	assert_int_equal(bq2040_gauge_peek(&pack.gauge, 0x18), capacity_mah);
	bq2040_pack_set_charge(&pack, 0);

	run_until(&pack, BQ2040_CHARGER_SMART, 0, termination);
	assert_int_equal(bq2040_gauge_peek(&pack.gauge, 0x0d), 100);
	assert_in_range(bq_cells_charge_permille(&pack.cells), 900, 1000);

	run_until(&pack, BQ2040_CHARGER_OFF, capacity_mah / 3, BQ2040_EVENT_QUALIFIED);
	run_until(&pack, BQ2040_CHARGER_SMART, 0, BQ2040_EVENT_FCC_LEARNED);
	assert_in_range(bq2040_gauge_peek(&pack.gauge, 0x10), capacity_mah * 9 / 10,
			capacity_mah * 104 / 100);
	run_until(&pack, BQ2040_CHARGER_SMART, 0, termination);
}

static void expect_shipped(const char *path, u32 capacity_mah, enum bq2040_event_kind termination)
{
	struct eeprom_image image;

	assert_int_equal(eeprom_load(path, &image), 0);
	expect_a_cycle(&image, capacity_mah, termination);
}

static void the_li_ion_pack_tapers_and_learns(void **state)
{
	expect_shipped(ROOT "/packs/li-ion.bin", 4000, BQ2040_EVENT_TAPER_TERMINATION);
}

static void the_nimh_pack_warms_and_learns(void **state)
{
	expect_shipped(ROOT "/packs/nimh.bin", 3600, BQ2040_EVENT_DTDT_TERMINATION);
}

static void the_nicd_pack_warms_and_learns(void **state)
{
	expect_shipped(ROOT "/packs/nicd.bin", 2000, BQ2040_EVENT_DTDT_TERMINATION);
}

static void new_packs_terminate_and_learn(void **state)
{
	static const struct pack_design designs[] = {
		{ BQ_CHEMISTRY_LI_ION, 1, 1600, 100 }, { BQ_CHEMISTRY_LI_ION, 15, 10000, 13 },
		{ BQ_CHEMISTRY_NIMH, 3, 1600, 100 }, { BQ_CHEMISTRY_NIMH, 32, 10000, 13 },
		{ BQ_CHEMISTRY_NICD, 3, 1600, 100 }, { BQ_CHEMISTRY_NICD, 32, 10000, 13 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(designs); i++) {
		struct eeprom_image image;

		assert_int_equal(eeprom_design(&designs[i], &image), 0);
		eeprom_design_divider(&image);
		apply(&image, "manufacture_date=2024-05-01");
		expect_a_cycle(&image, designs[i].capacity_mah,
			       designs[i].chemistry == BQ_CHEMISTRY_LI_ION ?
			       BQ2040_EVENT_TAPER_TERMINATION : BQ2040_EVENT_DTDT_TERMINATION);
	}
}

int main(void)
{
	static const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_li_ion_pack_tapers_and_learns),
		cmocka_unit_test(the_nimh_pack_warms_and_learns),
		cmocka_unit_test(the_nicd_pack_warms_and_learns),
		cmocka_unit_test(new_packs_terminate_and_learn),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
