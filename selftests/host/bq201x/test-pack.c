// SPDX-License-Identifier: GPL-2.0-only
/* The gauge with its sense resistor, cells, load and charger */
#include "rig.h"

static struct bq201x_pack pack;

#define SET(member, value)					\
	do {							\
		struct bq201x_pack_setup setup = pack.setup;	\
								\
		setup.member = (value);				\
		assert_true(bq201x_pack_configure(&pack, &setup)); \
	} while (0)

#define REFUSED(member, value)					\
	do {							\
		struct bq201x_pack_setup setup = pack.setup;	\
								\
		setup.member = (value);				\
		assert_false(bq201x_pack_configure(&pack, &setup)); \
	} while (0)

/* The rig's readers look at a copy of the pack's gauge. */
static void run(u64 ms)
{
	bq201x_pack_advance(&pack, ms);
	gauge = pack.gauge;
}

static void new_pack(void)
{
	bq201x_pack_init(&pack, gauge.chip);
	run(0);
}

static void new_pack_on_cells(enum bq_chemistry chemistry, u32 capacity_mah)
{
	new_pack();
	SET(cells.chemistry, chemistry);
	SET(cells.capacity_mah, capacity_mah);
	SET(use_cells, true);
}

/* "Example: Selecting a PFC Value": 33792 counts are 211 mVh, or 2110 mAh at 0.1 ohm. */
static void worked_example(void **state)
{
	unsigned int drawn_mah = 0;

	new_pack();
	assert_int_equal(reg(LMD) * 256, 33792);
	assert_in_range(bq201x_counts_to_uah(33792, bq201x_counts_per_mvh(reg(PPD), reg(PPU)),
					     pack.setup.sense_uohm), 2110000, 2112000);

	SET(inputs.current_ma, 2000);
	run(2 * HOUR);
	assert_int_equal(nac(), 33792);

	/* 1 mAh every 3.6 s. Self-discharge takes about 1.5 mAh meanwhile. */
	SET(inputs.current_ma, -1000);
	for (; nac(); drawn_mah++)
		run(3600);
	assert_in_range(drawn_mah, 2110, 2112);
}

static void sense_resistor_and_divider(void **state)
{
	new_pack();
	SET(sense_uohm, 25000);
	SET(inputs.voltage_mv, 10500);
	SET(cells.count, 10);
	SET(inputs.current_ma, -6000);
	SET(inputs.temp_dc, 450);
	run(0);
	assert_false(flag(EDV1 | DR0));
	assert_int_equal(reg(TMPGG), 0x80);
	SET(inputs.voltage_mv, 10499);
	SET(inputs.current_ma, -6001);
	run(0);
	assert_true(flag(EDV1) && flag(DR0));
}

static void learning_cycle(enum bq_chemistry chemistry, u32 capacity_mah)
{
	/* 16 counts to the mAh; EDV1 comes within the last tenth of the cells' charge. */
	unsigned int counts = capacity_mah * 16;

	new_pack_on_cells(chemistry, capacity_mah);
	bq201x_pack_set_charge(&pack, 0);
	SET(charger, BQ201X_CHARGER_SMART);
	run(20 * HOUR);
	assert_false(flag(BRP));

	SET(charger, BQ201X_CHARGER_OFF);
	SET(load_ma, 500);
	run(8 * HOUR);
	assert_int_equal(reg(FLGS1), CI | VDQ | EDV1 | EDVF);
	assert_int_equal(pack.terminals.current_ma, 0);

	SET(charger, BQ201X_CHARGER_SMART);
	run(20 * HOUR);
	assert_int_equal(reg(FLGS1) & ~VDQ, CHGS);
	assert_in_range(reg(LMD) * 256, counts * 9 / 10, counts * 101 / 100);
	assert_in_range(nac(), reg(LMD) * 256 - 1, reg(LMD) * 256);
}

static void worn_cells_are_learned(void **state)
{
	learning_cycle(BQ_CHEMISTRY_NICD, 1500);
}

static void larger_cells_are_learned(void **state)
{
	learning_cycle(BQ_CHEMISTRY_NIMH, 3000);
}

static void smart_charger_drops_to_a_trickle(void **state)
{
	new_pack_on_cells(BQ_CHEMISTRY_NICD, 2200);
	SET(charger, BQ201X_CHARGER_SMART);
	run(HOUR / 2);
	assert_int_equal(pack.terminals.current_ma, 1100);
	assert_false(gauge.in.done);
	run(2 * HOUR);
	assert_int_equal(pack.terminals.current_ma, 110);
	assert_true(gauge.in.done);

	/* The cells were half full, and only the bq2014 hears that they are full now. */
	assert_int_equal(nac() >= 33791, gauge.chip == BQ2014);

	SET(charger, BQ201X_CHARGER_OFF);
	assert_false(pack.gauge.in.done);
}

static void a_reset_gauge_on_full_cells_is_filled_by_done(void **state)
{
	new_pack_on_cells(BQ_CHEMISTRY_NICD, 2200);
	bq201x_pack_set_charge(&pack, 1000);
	SET(charger, BQ201X_CHARGER_SMART);
	/* 256 counts at 80 % of 110 mA take 11 minutes. */
	run(HOUR / 4);
	assert_int_equal(nac(), 33792);
	assert_false(flag(BRP));
}

static void smart_charger_waits_for_chg(void **state)
{
	new_pack_on_cells(BQ_CHEMISTRY_NICD, 2200);
	bq201x_gauge_write(&pack.gauge, NACH, 0x84);
	SET(charger, BQ201X_CHARGER_SMART);
	run(DAY);
	assert_int_equal(pack.terminals.current_ma, 0);
	assert_int_equal(reg(CPI), 0);

	/* At 1/64 a day, NAC is below 94 % on the fourth. */
	run(3 * DAY);
	assert_true(flag(CHGS));
}

static void plain_charger_never_stops(void **state)
{
	new_pack_on_cells(BQ_CHEMISTRY_NICD, 2200);
	SET(charge_ma, 220);
	SET(charger, BQ201X_CHARGER_PLAIN);
	run(DAY);
	assert_int_equal(pack.terminals.current_ma, 220);
	assert_false(gauge.in.done);
}

static void swapping_the_battery_resets(void **state)
{
	new_pack_on_cells(BQ_CHEMISTRY_NICD, 2200);
	SET(charger, BQ201X_CHARGER_PLAIN);
	run(HOUR);
	SET(removed, true);
	run(30 * SECOND);
	assert_true(flag(BRM) && !flag(CHGS));
	assert_int_not_equal(nac(), 0);
	SET(removed, false);
	run(0);
	assert_int_equal(reg(FLGS1) & ~BRM, CHGS | BRP | CI);
	assert_int_equal(nac(), 0);
}

static void power_cycle_takes_new_pins(void **state)
{
	enum bq201x_level prog[BQ201X_PROG_PINS];

	new_pack();
	bq201x_gauge_write(&pack.gauge, DMF, 75);
	assert_true(bq201x_prog_parse(gauge.chip, "LLZLZL", prog));
	assert_true(bq201x_pack_power_cycle(&pack, gauge.chip, prog));
	assert_true(bq201x_pack_power_cycle(&pack, gauge.chip, pack.gauge.prog));
	prog[3] = BQ201X_HIGH;
	assert_false(bq201x_pack_power_cycle(&pack, gauge.chip, prog));
	run(0);
	assert_int_equal(reg(LMD) * 256, 22528);
	assert_int_equal(reg(DMF), 150);
}

static void bad_setups_change_nothing(void **state)
{
	struct bq201x_pack before;

	new_pack();
	memcpy(&before, &pack, sizeof(pack));
	REFUSED(sense_uohm, 0);
	REFUSED(sense_uohm, 10000001);
	REFUSED(cells.count, 0);
	REFUSED(load_ma, 32768);
	REFUSED(charge_ma, 32768);
	REFUSED(charger, 3);
	REFUSED(disp, 3);
	REFUSED(step_shift, 6);
	assert_memory_equal(&pack, &before, sizeof(pack));
}

int main(void)
{
	static const struct CMUnitTest packs[] = {
		ON_BOTH(worked_example),
		ON_BOTH(sense_resistor_and_divider),
		ON_BOTH(worn_cells_are_learned),
		ON_BOTH(larger_cells_are_learned),
		ON_BOTH(smart_charger_drops_to_a_trickle),
		ON_BQ2014(a_reset_gauge_on_full_cells_is_filled_by_done),
		ON_BQ2014(smart_charger_waits_for_chg),
		ON_BOTH(plain_charger_never_stops),
		ON_BOTH(swapping_the_battery_resets),
		ON_BOTH(power_cycle_takes_new_pins),
		ON_BOTH(bad_setups_change_nothing),
	};

	return cmocka_run_group_tests(packs, NULL, NULL);
}
