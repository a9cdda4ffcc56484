// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads a bq2010 or bq2014 into a checked snapshot, and writes to it.
 *
 * A frame can be perfectly timed and still wrong: one stray pulse in a command
 * selects another register. So a new value counts only once it has been read
 * twice in a row.
 */

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/errno.h>
#include <linux/kernel.h>

#include "battery.h"
#include "dq.h"

/* Enough for one true change and one bad frame, in any order */
#define BQ201X_CONFIRM_READS	5
#define BQ201X_NAC_ATTEMPTS	2
#define BQ201X_ATTEMPTS		3

/* NACL moves while it is read. This much is 0.14 % of the smallest PFC. */
#define BQ201X_NACL_TOLERANCE	32

/* How far NAC may have fallen between a write and its check. A wrong bit is twice that. */
#define BQ201X_WRITE_NAC_DRIFT	128

/* How far NACH may have moved between a reset and its check */
#define BQ201X_RESET_NACH_DRIFT	1

/* VBR at its widest, and how often VSB is updated */
#define BQ2014_CELL_MIN_UV	250000
#define BQ2014_CELL_MAX_UV	2300000
#define BQ2014_VSB_PERIOD_MS	1000

const struct bq201x_variant bq201x_variants[BQ201X_CHIPS] = {
	[BQ2010] = { .name = "bq2010", .has_prog6 = true },
	[BQ2014] = { .name = "bq2014", .has_voltage = true },
};

/* Table 6's "n/u", which may read as anything */
static const u8 bq201x_unused_bits[BQ201X_NACL + 1] = {
	[BQ201X_FLGS1]	= BIT(2),
	[BQ201X_FLGS2]	= GENMASK(3, 1),
	[BQ201X_PPD]	= U8_MAX & ~BQ201X_PROG_MASK,
	[BQ201X_PPU]	= U8_MAX & ~BQ201X_PROG_MASK,
};

/* Those that need no particular order */
static const u8 bq201x_plain_registers[] = {
	BQ201X_PPD, BQ201X_PPU, BQ201X_BATID, BQ201X_DMF, BQ2014_VTS,
	BQ201X_CPI, BQ201X_TMPGG, BQ201X_FLGS2,
};

/* Those that a write to another register reaches if one bit of its address is misread */
static const u8 bq201x_exposed_registers[] = { BQ201X_BATID, BQ201X_LMD, BQ2014_VTS };

/**
 * struct bq201x_reading - a register, and what to make of its readings
 * @address: the register
 * @value: going in, what it is thought to hold; coming out, the result
 * @trusted: one reading that agrees with @value is enough
 * @tolerance: by how much two readings may differ, and still agree
 */
struct bq201x_reading {
	u8 address;
	u8 value;
	bool trusted;
	u8 tolerance;
};

static bool bq201x_has(const struct bq201x *gauge, u8 address)
{
	return gauge->board.variant->has_voltage || (address != BQ2014_VSB && address != BQ2014_VTS);
}

static unsigned int bq201x_distance(u8 address, u8 a, u8 b)
{
	if (address == BQ201X_FLGS1 || address == BQ201X_FLGS2)
		return hweight8(a ^ b);

	return abs(a - b);
}

/*
 * Returns -EAGAIN if no readings agree. The result is then the one nearest to
 * what was thought, which is the least likely to be wild.
 */
static int bq201x_confirm(struct bq201x *gauge, struct bq201x_reading *reading)
{
	unsigned int i, least = UINT_MAX;
	u8 known = reading->value;
	int value, previous = 0;

	for (i = 0; i < BQ201X_CONFIRM_READS; i++, previous = value) {
		unsigned int distance;

		gauge->rereads += i > 0;
		value = bq201x_dq_read(gauge->dq, reading->address);
		if (value < 0)
			return value;

		value &= ~bq201x_unused_bits[reading->address];
		distance = bq201x_distance(reading->address, value, known);
		if ((reading->trusted && distance <= reading->tolerance) ||
		    (i && abs(value - previous) <= reading->tolerance)) {
			reading->value = value;
			return 0;
		}

		if (distance < least) {
			least = distance;
			reading->value = value;
		}
	}

	return -EAGAIN;
}

static int bq201x_update(struct bq201x *gauge, struct bq201x_snapshot *snap, u8 address)
{
	struct bq201x_reading reading = {
		.address = address,
		.value = snap->reg[address],
		.trusted = snap->present,
	};
	int ret = bq201x_confirm(gauge, &reading);

	snap->reg[address] = reading.value;

	return ret == -EAGAIN && snap->present ? 0 : ret;
}

/* A counter may move too fast for readings to agree, and that is no fault. */
static int bq201x_read_counter(struct bq201x *gauge, u8 address, u8 known, bool trusted)
{
	struct bq201x_reading reading = {
		.address = address,
		.value = known,
		.trusted = trusted,
		.tolerance = address == BQ201X_NACL ? BQ201X_NACL_TOLERANCE : 0,
	};
	int ret = bq201x_confirm(gauge, &reading);

	return ret && ret != -EAGAIN ? ret : reading.value;
}

/*
 * The chip does not latch NAC, so NACL belongs to NACH only if NACH is the same
 * before and after it. At the top of the sense range that may never happen, and
 * then NACH alone has to do.
 */
static int bq201x_update_nac(struct bq201x *gauge, struct bq201x_snapshot *snap)
{
	int known = snap->present ? snap->nac : bq201x_snapshot_lmd(snap) / 2;
	int high, low, high_before;
	unsigned int attempt;

	high = bq201x_read_counter(gauge, BQ201X_NACH, known >> 8, snap->present);
	if (high < 0)
		return high;

	for (attempt = 0; attempt < BQ201X_NAC_ATTEMPTS; attempt++) {
		low = bq201x_read_counter(gauge, BQ201X_NACL, known & U8_MAX,
					  snap->present && high == known >> 8);
		if (low < 0)
			return low;

		high_before = high;
		high = bq201x_read_counter(gauge, BQ201X_NACH, high_before, true);
		if (high < 0)
			return high;

		if (high == high_before) {
			snap->nac = high << 8 | low;
			return 0;
		}
	}

	snap->nac = clamp(known, high << 8, high << 8 | U8_MAX);

	return 0;
}

/* Updates FLGS1 in @snap. Fails with -ENODEV if the gauge answers, but has no cells. */
int bq201x_read_flags(struct bq201x *gauge, struct bq201x_snapshot *snap)
{
	int ret = bq201x_update(gauge, snap, BQ201X_FLGS1);

	if (ret)
		return ret;

	return snap->reg[BQ201X_FLGS1] & BQ201X_FLGS1_BRM ? -ENODEV : 0;
}

/*
 * A reset, or the first charge after EDV1, changes NAC, LMD and the flags at
 * once. A new count under the old flags would look like an empty battery.
 */
static int bq201x_update_counts(struct bq201x *gauge, struct bq201x_snapshot *snap)
{
	unsigned int attempt;
	int ret;

	for (attempt = 0; attempt < BQ201X_ATTEMPTS; attempt++) {
		u8 before = snap->reg[BQ201X_FLGS1];

		ret = bq201x_update(gauge, snap, BQ201X_LMD) ?:
		      bq201x_update_nac(gauge, snap) ?:
		      bq201x_read_flags(gauge, snap);
		if (ret)
			return ret;

		if (!((before ^ snap->reg[BQ201X_FLGS1]) & ~BQ201X_FLGS1_CHGS))
			return 0;
	}

	return -EIO;
}

/*
 * The bq2014's BRM may take 30 s to show that the cells are out. Meanwhile its
 * flags say that they are empty, and only VSB tells the two apart.
 */
static int bq2014_update_voltage(struct bq201x *gauge, struct bq201x_snapshot *snap)
{
	int cell_uv, ret;

	if (snap->reg[BQ201X_FLGS1] & ~gauge->snapshot.reg[BQ201X_FLGS1] & BQ201X_FLGS1_EDV1)
		msleep(BQ2014_VSB_PERIOD_MS);

	ret = bq201x_update(gauge, snap, BQ2014_VSB);
	if (ret)
		return ret;

	cell_uv = snap->reg[BQ2014_VSB] * BQ2014_VSB_STEP_UV;

	return cell_uv < BQ2014_CELL_MIN_UV || cell_uv > BQ2014_CELL_MAX_UV ? -ENODEV : 0;
}

/* Updates the rest of @snap, after bq201x_read_flags(). On failure, discard it. */
int bq201x_read_all(struct bq201x *gauge, struct bq201x_snapshot *snap)
{
	unsigned int i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(bq201x_plain_registers); i++) {
		u8 address = bq201x_plain_registers[i];

		if (!bq201x_has(gauge, address))
			continue;

		ret = bq201x_update(gauge, snap, address);
		if (ret)
			return ret;
	}

	ret = bq201x_update_counts(gauge, snap);
	if (ret || !bq201x_has(gauge, BQ2014_VSB))
		return ret;

	return bq2014_update_voltage(gauge, snap);
}

static int bq201x_write_and_read_back(struct bq201x *gauge, u8 address, u8 value)
{
	unsigned int attempt;
	int ret;

	for (attempt = 0; attempt < BQ201X_ATTEMPTS; attempt++) {
		ret = bq201x_dq_write(gauge->dq, address, value) ?:
		      bq201x_dq_read(gauge->dq, address);
		if (ret < 0)
			return ret;
		if (ret == value)
			return 0;
	}

	return -EIO;
}

/* Restores @victim if it has taken a @value that was meant for another register. */
static int bq201x_undo_stray_write(struct bq201x *gauge, u8 victim, u8 value)
{
	struct bq201x_snapshot snap = gauge->snapshot;
	u8 old = snap.reg[victim];
	int ret;

	ret = bq201x_update(gauge, &snap, victim);
	if (ret || snap.reg[victim] != value || value == old)
		return ret;

	dev_warn(gauge->poller.dev, "a write went astray; restoring register 0x%02x\n", victim);

	return bq201x_write_and_read_back(gauge, victim, old);
}

int bq201x_write_checked(struct bq201x *gauge, u8 address, u8 value)
{
	int ret = bq201x_write_and_read_back(gauge, address, value);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(bq201x_exposed_registers); i++) {
		u8 victim = bq201x_exposed_registers[i];
		int undo_ret;

		if (hweight8(victim ^ address) != 1 || !bq201x_has(gauge, victim))
			continue;

		undo_ret = bq201x_undo_stray_write(gauge, victim, value);
		ret = ret ?: undo_ret;
	}

	return ret;
}

/* Under a load the next count borrows from NACH, so it is NAC as a whole that is read back. */
int bq201x_write_nach(struct bq201x *gauge, u8 nach)
{
	struct bq201x_snapshot snap = gauge->snapshot;
	unsigned int attempt;
	int ret;

	for (attempt = 0; attempt < BQ201X_ATTEMPTS; attempt++) {
		snap.nac = nach << 8;
		ret = bq201x_dq_write(gauge->dq, BQ201X_NACH, nach) ?:
		      bq201x_update_nac(gauge, &snap);
		if (ret)
			return ret;
		if (snap.nac >> 8 <= nach && snap.nac + BQ201X_WRITE_NAC_DRIFT >= nach << 8)
			return 0;
	}

	return -EIO;
}

/* RST cannot be read, so look for what "Reset Register" says that it sets. */
static int bq201x_check_reset(struct bq201x *gauge)
{
	const u8 set_flags = BQ201X_FLGS1_BRP | BQ201X_FLGS1_CI;
	struct bq201x_snapshot snap = gauge->snapshot;
	u16 pfc = bq201x_snapshot_pfc(&snap);
	bool starts_full;
	int ret;

	ret = bq201x_update(gauge, &snap, BQ201X_FLGS1) ?:
	      bq201x_update(gauge, &snap, BQ201X_LMD) ?:
	      bq201x_update(gauge, &snap, BQ201X_CPI) ?:
	      bq201x_update_nac(gauge, &snap);
	if (ret)
		return ret;

	starts_full = gauge->board.variant->has_prog6 &&
		      bq201x_snapshot_prog(&snap, 6) == BQ201X_HIGH;

	if ((snap.reg[BQ201X_FLGS1] & set_flags) != set_flags || snap.reg[BQ201X_CPI] ||
	    bq201x_snapshot_lmd(&snap) != pfc ||
	    abs((snap.nac >> 8) - (starts_full ? pfc >> 8 : 0)) > BQ201X_RESET_NACH_DRIFT)
		return -EIO;

	return 0;
}

int bq201x_reset_checked(struct bq201x *gauge)
{
	unsigned int attempt;
	int ret = -EIO;

	/* The chip resets when RST goes "from 00h to 80h". */
	for (attempt = 0; attempt < BQ201X_ATTEMPTS && ret == -EIO; attempt++)
		ret = bq201x_dq_write(gauge->dq, BQ201X_RST, 0) ?:
		      bq201x_dq_write(gauge->dq, BQ201X_RST, BQ201X_RST_RESET) ?:
		      bq201x_check_reset(gauge);

	return ret;
}
