// SPDX-License-Identifier: GPL-2.0-only
/* Table 6, the programming pins and reset */
#include <stdio.h>

#include "rig.h"

static void power_up_values(void **state)
{
	assert_int_equal(reg(FLGS1), 0x50);
	assert_int_equal(reg(FLGS2), 0x00);
	assert_int_equal(reg(TMPGG), 0x60);
	assert_int_equal(nac(), 0);
	assert_int_equal(reg(LMD), 0x84);
	assert_int_equal(reg(CPI), 0);
	assert_int_equal(reg(DMF), 0x96);
}

static void only_table_6_is_readable(void **state)
{
	for (unsigned int address = 0; address < 0x80; address++) {
		unsigned int last = gauge.chip == BQ2014 ? 0x0c : 0x0a;
		u8 value;

		assert_int_equal(bq201x_gauge_read(&gauge, address, &value),
				 (address >= 0x01 && address <= last) || address == 0x17);
	}
}

static void other_writes_are_ignored(void **state)
{
	struct bq201x_gauge before;

	charge(1000);
	memcpy(&before, &gauge, sizeof(gauge));
	for (unsigned int address = 0; address < 0x80; address++) {
		if (address == NACH || address == BATID || address == LMD || address == DMF ||
		    (address == VTS && gauge.chip == BQ2014))
			continue;
		put(address, 0xa5);
		assert_memory_equal(&gauge, &before, sizeof(gauge));
	}
}

static void writable_registers_read_back(void **state)
{
	put(BATID, 0x5a);
	put(LMD, 0x90);
	put(NACH, 0x65);
	put(DMF, 0x4b);
	assert_int_equal(reg(BATID), 0x5a);
	assert_int_equal(reg(LMD), 0x90);
	assert_int_equal(reg(NACH), 0x65);
	assert_int_equal(reg(DMF), 0x4b);
}

static void writing_nach_clears_nacl(void **state)
{
	charge(100);
	put(NACH, 0x10);
	assert_int_equal(nac(), 0x1000);
}

static void nac_written_above_lmd_stays(void **state)
{
	put(NACH, 0x90);
	charge(1000);
	assert_int_equal(nac(), 0x9000);
	assert_int_equal(reg(TMPGG), 0x6f);
	discharge(16);
	assert_int_equal(nac(), 0x8ff0);
}

static void pull_resistors_show_in_ppd_and_ppu(void **state)
{
	power_up(gauge.chip == BQ2010 ? "LZZLZZ" : "LZZLZ");
	assert_int_equal(reg(PPD), gauge.chip == BQ2010 ? 0x09 : 0x29);
	assert_int_equal(reg(PPU), 0x00);
	power_up("ZZHZZH");
	assert_int_equal(reg(PPD), 0x00);
	assert_int_equal(reg(PPU), 0x24);
}

/* Drawing as many mVh as a cell of Table 2 names empties a full gauge. */
static void whole_of_table_2(void **state)
{
	static const char *const columns[] = { "HL", "ZL", "LL", "HZ", "ZZ", "LZ" };
	static const struct {
		const char *pins;
		unsigned int pfc, uvh[6];
	} rows[] = {
		{ "HH", 49152, { 614000, 307000, 154000, 76800, 38400, 19200 } },
		{ "HZ", 45056, { 563000, 282000, 141000, 70400, 35200, 17600 } },
		{ "HL", 40960, { 512000, 256000, 128000, 64000, 32000, 16000 } },
		{ "ZH", 36864, { 461000, 230000, 115000, 57600, 28800, 14400 } },
		{ "ZZ", 33792, { 422000, 211000, 106000, 53000, 26400, 13200 } },
		{ "ZL", 30720, { 384000, 192000, 96000, 48000, 24000, 12000 } },
		{ "LH", 27648, { 346000, 173000, 86400, 43200, 21600, 10800 } },
		{ "LZ", 25600, { 320000, 160000, 80000, 40000, 20000, 10000 } },
		{ "LL", 22528, { 282000, 141000, 70400, 35200, 17600, 8800 } },
	};

	for (size_t row = 0; row < ARRAY_SIZE(rows); row++) {
		for (size_t column = 0; column < ARRAY_SIZE(columns); column++) {
			/* At 100 mV, and half a percent either side for the table's rounding */
			u32 ms = rows[row].uvh[column] * 36;
			char pins[8];

			snprintf(pins, sizeof(pins), "%s%sHL", rows[row].pins, columns[column]);
			power_up(pins);
			assert_int_equal(reg(LMD) * 256, rows[row].pfc);
			put(NACH, reg(LMD));
			apply(-100000, ms - ms / 200);
			assert_int_not_equal(nac(), 0);
			apply(-100000, ms / 100);
			assert_int_equal(nac(), 0);
		}
	}
}

static void pin_strings(void **state)
{
	static const char *const bad[] = { "", "ZZZL", "ZZZLZZZ", "ZZXLZZ", "ZZZLZZ ", "ZZZHZZ" };
	enum bq201x_level prog[BQ201X_PROG_PINS];

	assert_true(bq201x_prog_parse(gauge.chip, "hzlLZH\n", prog));
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		assert_false(bq201x_prog_parse(gauge.chip, bad[i], prog));
	assert_int_equal(prog[0], BQ201X_HIGH);
	assert_int_equal(prog[1], BQ201X_FLOAT);
	assert_int_equal(prog[2], BQ201X_LOW);
	assert_int_equal(bq201x_prog_parse(gauge.chip, "ZZZLZ", prog), gauge.chip == BQ2014);
	assert_string_equal(bq201x_chip_name(gauge.chip),
			    gauge.chip == BQ2014 ? "bq2014" : "bq2010");
}

static void prog4_high_is_refused(void **state)
{
	const enum bq201x_level prog[BQ201X_PROG_PINS] = { [3] = BQ201X_HIGH };

	assert_false(bq201x_gauge_init(&gauge, gauge.chip, prog, &gauge.in));
	assert_int_equal(reg(LMD), 0x84);
}

static void prog6_high_starts_full(void **state)
{
	power_up("ZZZLHH");
	assert_int_equal(nac(), gauge.chip == BQ2010 ? 33792 : 0);
	power_up("ZZZLHZ");
	assert_int_equal(nac(), 0);
}

/* Leaves every register that a reset sets with some other value. */
static void use_the_gauge(void)
{
	put(NACH, 0x84);
	discharge(20000);
	touch_edv1();
	charge(25000);
	discharge(1000);
	charge(2000);
	discharge(10);
	assert_int_equal(reg(FLGS1), VDQ);
	assert_int_equal(reg(CPI), 1);
}

static void assert_reset(void)
{
	assert_int_equal(reg(FLGS1), 0x50);
	assert_int_equal(reg(LMD), 0x84);
	assert_int_equal(reg(CPI), 0);
	assert_int_equal(nac(), 0);
}

static void rst_resets_on_80h_only(void **state)
{
	use_the_gauge();
	put(RST, 0x00);
	put(RST, 0x81);
	assert_int_equal(reg(FLGS1), VDQ);
	touch_edv1();
	put(RST, 0x80);
	assert_reset();

	/* The discharge that had just qualified is forgotten. */
	charge(300);
	assert_int_equal(reg(LMD), 0x84);
}

static void reset_keeps_batid_dmf_and_vts(void **state)
{
	put(BATID, 0x5a);
	put(DMF, 0x4b);
	put(VTS, 0x60);
	put(RST, 0x80);
	assert_int_equal(reg(BATID), 0x5a);
	assert_int_equal(reg(DMF), 0x4b);
	if (gauge.chip == BQ2014)
		assert_int_equal(reg(VTS), 0x60);
}

/* Long enough for the bq2014's BRM */
static void hold_sb_uv(s32 uv)
{
	set_sb_uv(uv);
	wait_ms(30 * SECOND);
}

static void removed_below_100_mv(void **state)
{
	use_the_gauge();
	hold_sb_uv(100000);
	assert_false(flag(BRM));
	hold_sb_uv(99999);
	assert_true(flag(BRM));
	assert_false(flag(BRP));
	hold_sb_uv(1200000);
	assert_reset();
}

static void removed_above_2250_mv(void **state)
{
	use_the_gauge();
	hold_sb_uv(2250000);
	hold_sb_uv(1200000);
	assert_int_equal(reg(FLGS1), VDQ);
	hold_sb_uv(2250001);
	assert_int_equal(reg(FLGS1), VDQ | BRM);
	hold_sb_uv(2250000);
	assert_reset();
}

static void brm_follows_at_once(void **state)
{
	set_sb_uv(0);
	assert_true(flag(BRM));
	set_sb_uv(1200000);
	assert_false(flag(BRM));
}

static void brm_takes_30_s_either_way(void **state)
{
	wait_ms(300);
	set_sb_uv(0);
	wait_ms(30 * SECOND - 1);
	assert_int_equal(reg(FLGS1), BRP | CI | EDV1 | EDVF);
	wait_ms(1);
	assert_true(flag(BRM));

	set_sb_uv(1200000);
	wait_ms(30 * SECOND - 1);
	assert_int_equal(reg(FLGS1), BRP | CI | BRM);
	wait_ms(1);
	assert_false(flag(BRM));
}

static void a_quick_swap_resets_without_brm(void **state)
{
	use_the_gauge();
	set_sb_uv(0);
	wait_ms(20 * SECOND);
	set_sb_uv(1200000);
	assert_reset();
	wait_ms(20 * SECOND);
	assert_reset();
}

static void brp_clears_when_charged_to_lmd(void **state)
{
	put(NACH, 0x80);
	set_sr_uv(94737);
	wait_ms(1023 * 250);
	assert_true(flag(BRP));
	wait_ms(250);
	assert_false(flag(BRP));
}

static void brp_clears_at_a_valid_charge_after_edv1(void **state)
{
	touch_edv1();
	charge(255);
	assert_true(flag(BRP));
	charge(256);
	assert_false(flag(BRP));
}

int main(void)
{
	static const struct CMUnitTest registers[] = {
		ON_BOTH(power_up_values),
		ON_BOTH(only_table_6_is_readable),
		ON_BOTH(other_writes_are_ignored),
		ON_BOTH(writable_registers_read_back),
		ON_BOTH(writing_nach_clears_nacl),
		ON_BOTH(nac_written_above_lmd_stays),
		ON_BOTH(pull_resistors_show_in_ppd_and_ppu),
		ON_BOTH(whole_of_table_2),
		ON_BOTH(pin_strings),
		ON_BOTH(prog4_high_is_refused),
		ON_BOTH(prog6_high_starts_full),
		ON_BOTH(rst_resets_on_80h_only),
		ON_BOTH(reset_keeps_batid_dmf_and_vts),
		ON_BOTH(removed_below_100_mv),
		ON_BOTH(removed_above_2250_mv),
		ON_BQ2010(brm_follows_at_once),
		ON_BQ2014(brm_takes_30_s_either_way),
		ON_BQ2014(a_quick_swap_resets_without_brm),
		ON_BOTH(brp_clears_when_charged_to_lmd),
		ON_BOTH(brp_clears_at_a_valid_charge_after_edv1),
	};

	return cmocka_run_group_tests(registers, NULL, NULL);
}
