/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * bq2010 and bq2014 registers, programming pins and DQ timing, from the data
 * sheets (bq2010 rev. D, 4/95; bq2014 rev. C, 12/95).
 * Facts only: this header is shared by the kernel, the tool and the model.
 */
#ifndef BQ201X_H
#define BQ201X_H

#include "bq-types.h"

enum bq201x_chip {
	BQ2010,
	BQ2014,
	BQ201X_CHIPS
};

/* The command byte (CMDR) */
#define BQ201X_CMD_WRITE		BIT(7)
#define BQ201X_CMD_ADDRESS		GENMASK(6, 0)

/* Table 6 */
#define BQ201X_FLGS1			0x01
#define BQ201X_TMPGG			0x02
#define BQ201X_NACH			0x03	/* writable */
#define BQ201X_BATID			0x04	/* writable */
#define BQ201X_LMD			0x05	/* writable; in units of 256 counts */
#define BQ201X_FLGS2			0x06
#define BQ201X_PPD			0x07
#define BQ201X_PPU			0x08
#define BQ201X_CPI			0x09
#define BQ201X_DMF			0x0a	/* writable */
#define BQ2014_VSB			0x0b
#define BQ2014_VTS			0x0c	/* writable */
#define BQ201X_NACL			0x17
#define BQ201X_RST			0x39	/* write only */

#define BQ201X_FLGS1_CHGS		BIT(7)	/* charging */
#define BQ201X_FLGS1_BRP		BIT(6)	/* battery replaced, or gauge reset */
#define BQ201X_FLGS1_BRM		BIT(5)	/* battery removed */
#define BQ201X_FLGS1_CI			BIT(4)	/* capacity inaccurate */
#define BQ201X_FLGS1_VDQ		BIT(3)	/* this discharge may update LMD */
#define BQ201X_FLGS1_EDV1		BIT(1)	/* first end-of-discharge warning */
#define BQ201X_FLGS1_EDVF		BIT(0)	/* final end-of-discharge warning */

#define BQ201X_FLGS2_CR			BIT(7)	/* fast charge */
#define BQ201X_FLGS2_DR			GENMASK(6, 4)	/* discharge rate, 0 or 1 */
#define BQ201X_FLGS2_OVLD		BIT(0)	/* overload */

#define BQ201X_TMPGG_TMP		GENMASK(7, 4)
#define BQ201X_TMPGG_GG			GENMASK(3, 0)	/* sixteenths of full */

#define BQ201X_RST_RESET		BIT(7)

/* TMP counts 10 degree steps: 0 is below -30 C, 12 is above 80 C. */
#define BQ201X_TMP_MAX			12
#define BQ201X_TMP_0C			4	/* from 0 C to 10 C */
#define BQ201X_TMP_70C			11
#define BQ201X_TMP_STEP_DC		100	/* 0.1 C */
#define BQ201X_TMP_CENTRE_DC(tmp)	(-350 + BQ201X_TMP_STEP_DC * (int)(tmp))

/* The filter passes discharge beyond -45 mV / DMF and charge beyond 1.25 times that. */
#define BQ201X_DMF_DEFAULT		150
#define BQ201X_DMF_DISCHARGE_UV		45000
#define BQ201X_DMF_CHARGE_UV		56250

/* Thresholds at the SB pin, which sees one cell */
#define BQ201X_EDV1_UV			1050000	/* on the bq2014, the default */
#define BQ201X_EDVF_BELOW_EDV1_UV	100000
#define BQ201X_REMOVED_UV		100000
#define BQ201X_MCV_UV			2250000

/* VSB and VTS count in steps of 2.4 V / 256. */
#define BQ2014_VSB_STEP_UV		9375
#define BQ2014_VTS_DEFAULT		0x70

/*
 * NAC may move by "2, 4, 8, or more" counts at a time. Table 2's scales span a
 * factor of 32, so that is taken as the most.
 */
#define BQ201X_MAX_STEP_SHIFT		5
#define BQ201X_MAX_STEP			(1 << BQ201X_MAX_STEP_SHIFT)

/* CI is set when CPI reaches this. */
#define BQ201X_CPI_INACCURATE		64

/* Serial Communication Timing Specification; times count from the falling edge. */
#define BQ201X_T_CYCH_MIN_US		3000	/* bit cycle, host to chip */
#define BQ201X_T_CYCB_MIN_US		3000	/* bit cycle, chip to host */
#define BQ201X_T_CYCB_MAX_US		6000
#define BQ201X_T_STRH_MIN_NS		5	/* start hold, host to chip */
#define BQ201X_T_STRB_MIN_US		500	/* start hold, chip to host */
#define BQ201X_T_DSU_MAX_US		750	/* data setup: a 1 has risen by now */
#define BQ201X_T_DH_MIN_US		750	/* data hold, from the end of the setup */
#define BQ201X_T_DV_MIN_US		1500	/* data valid: a 0 is low until now */
#define BQ201X_T_SSU_MAX_US		2250	/* stop setup: a 0 has risen by now */
#define BQ201X_T_SH_MIN_US		700	/* stop hold, from the end of the setup */
#define BQ201X_T_SV_MIN_US		2950	/* stop valid: high until now */
#define BQ201X_T_B_MIN_US		3000	/* break */
#define BQ201X_T_BR_MIN_US		1000	/* break recovery, from the rising edge */

/* The three-level pins PROG1 to PROG6. The bq2014 has DONE in place of PROG6. */
#define BQ201X_PROG_PINS		6
#define BQ201X_PROG_MASK		GENMASK(5, 0)	/* the bits of PPD and PPU in use */

enum bq201x_level {
	BQ201X_LOW,
	BQ201X_FLOAT,
	BQ201X_HIGH,
};

/* The level of PROG@pin, @pin counting from 1 */
static inline enum bq201x_level bq201x_prog_level(u8 ppd, u8 ppu, unsigned int pin)
{
	if (ppu & BIT(pin - 1))
		return BQ201X_HIGH;
	return ppd & BIT(pin - 1) ? BQ201X_LOW : BQ201X_FLOAT;
}

/* Table 2: the programmed full count, from PROG1 and PROG2 */
static inline u16 bq201x_pfc(u8 ppd, u8 ppu)
{
	static const u16 counts[3][3] = {
		/* PROG2:           low    float  high */
		[BQ201X_LOW]	= { 22528, 25600, 27648 },
		[BQ201X_FLOAT]	= { 30720, 33792, 36864 },
		[BQ201X_HIGH]	= { 40960, 45056, 49152 },
	};

	return counts[bq201x_prog_level(ppd, ppu, 1)][bq201x_prog_level(ppd, ppu, 2)];
}

/* Table 2: counts per mVh, from PROG4 and PROG3. 0 if PROG4 is high, which it leaves out. */
static inline u16 bq201x_scale(enum bq201x_level prog3, enum bq201x_level prog4)
{
	static const u16 counts[3][3] = {
		/* PROG3:           low   float high */
		[BQ201X_LOW]	= { 320,  160,  80 },
		[BQ201X_FLOAT]	= { 2560, 1280, 640 },
	};

	return counts[prog4][prog3];
}

static inline u16 bq201x_counts_per_mvh(u8 ppd, u8 ppu)
{
	return bq201x_scale(bq201x_prog_level(ppd, ppu, 3), bq201x_prog_level(ppd, ppu, 4));
}

/* Table 3's first row: the days in which the rate below 10 C would use up NAC, or 0 if off */
static inline u32 bq201x_self_discharge_days(enum bq201x_level prog5)
{
	static const u16 days[3] = { [BQ201X_LOW] = 188, [BQ201X_FLOAT] = 256 };

	return days[prog5];
}

/* Table 3's other rows: how many times that rate has doubled at this TMP */
static inline u32 bq201x_self_discharge_doublings(u32 tmp)
{
	return clamp_t(u32, tmp, BQ201X_TMP_0C, BQ201X_TMP_70C) - BQ201X_TMP_0C;
}

/* Capacity (mAh) * sense resistor (ohm) = mVh. Neither divisor may be 0. */
static inline u64 bq201x_counts_to_uah(u16 counts, u16 counts_per_mvh, u32 sense_uohm)
{
	return div64_u64(counts * 1000000000ULL, (u64)counts_per_mvh * sense_uohm);
}

/* The nearest value of NACH or LMD, or 256 if that is more than they hold */
static inline u32 bq201x_uah_to_high_byte(u64 uah, u16 counts_per_mvh, u32 sense_uohm)
{
	const u64 unit = 256 * 1000000000ULL;

	if (uah > bq201x_counts_to_uah(U16_MAX, counts_per_mvh, sense_uohm))
		return U8_MAX + 1;
	return div64_u64(uah * counts_per_mvh * sense_uohm + unit / 2, unit);
}

#endif /* BQ201X_H */
