/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a pack's answers say about it: its end-of-discharge thresholds, and
 * whether its gauge is a bq2040 at all. Shared by the driver and the tool.
 */
#ifndef BQ2040_IDENTIFY_H
#define BQ2040_IDENTIFY_H

#include "bq2040.h"

/* The bq2040 has no such mode: capacities are in 10 mWh, and AtRate in 10 mW. */
#define SBS_MODE_10_MWH		BIT(15)
/* SpecificationInfo without its scale factors: version 1.1, and 1.1 with PEC */
#define SBS_SPEC_VERSION	GENMASK(7, 0)
#define SBS_SPEC_1_1		0x21
#define SBS_SPEC_1_1_PEC	0x31

/* No chemistry is empty above its nominal voltage, or still of use at 3/5 of it. */
static inline bool bq2040_edv_fits(u16 edv_mv, u16 design_mv)
{
	return design_mv != U16_MAX && edv_mv <= design_mv && edv_mv * 5 > design_mv * 3;
}

/* The word of BQ2040_EDV1 or BQ2040_EDVF is a two's complement, unless only its plain form fits. */
static inline u16 bq2040_decode_edv_mv(u16 word, u16 design_mv)
{
	u16 negated = -word;

	if (bq2040_edv_fits(word, design_mv) && !bq2040_edv_fits(negated, design_mv))
		return word;

	return negated;
}

/* Each is the word of that command, or negative if the pack refuses it. */
struct bq2040_answers {
	int battery_mode;
	int battery_status;
	int design_voltage;
	int specification_info;
	int flags;
	int edv1;
	int edvf;
};

static inline bool bq2040_counts_energy(const struct bq2040_answers *pack)
{
	return pack->battery_mode >= 0 && pack->battery_mode != U16_MAX &&
	       (pack->battery_mode & SBS_MODE_10_MWH);
}

/* An erased word says nothing either way. */
static inline bool bq2040_is_no_edv(int word, u16 design_mv)
{
	return word < 0 ||
	       (word != U16_MAX &&
		!bq2040_edv_fits(bq2040_decode_edv_mv(word, design_mv), design_mv));
}

/* Later gauges give their cells' voltages where the bq2040 has its thresholds. */
static inline bool bq2040_is_cell_voltage(int word, u16 design_mv)
{
	return word >= 2000 && word <= 4500 && bq2040_is_no_edv(word, design_mv);
}

/*
 * Nearly all that a bq2040 answers comes from an EEPROM that may be damaged. So
 * it takes two signs of another gauge, and an EEPROM that has passed its checks.
 */
static inline bool bq2040_is_other_gauge(const struct bq2040_answers *pack)
{
	int version = pack->specification_info < 0 ? 0 :
						     pack->specification_info & SBS_SPEC_VERSION;
	u16 design_mv = pack->design_voltage;
	int signs = 0;

	if (bq2040_counts_energy(pack))
		return true;
	if (pack->battery_status < 0 || !(pack->battery_status & BQ2040_STATUS_INITIALIZED))
		return false;

	signs += version == SBS_SPEC_1_1 || version == SBS_SPEC_1_1_PEC;
	signs += pack->battery_mode >= 0 && (pack->battery_mode & BQ2040_MODE_RESERVED);
	signs += pack->flags < 0 || (pack->flags & BQ2040_FLAG_RESERVED);
	signs += bq2040_is_no_edv(pack->edv1, design_mv) || bq2040_is_no_edv(pack->edvf, design_mv);
	signs += bq2040_is_cell_voltage(pack->edvf, design_mv);

	return signs >= 2;
}

#endif /* BQ2040_IDENTIFY_H */
