// SPDX-License-Identifier: GPL-2.0-only
/* The bq2010's and bq2014's Table 6, as the DQ line reaches it */
#include "internal.h"

/* Returns -1 for an address that cannot be read. */
static int bq201x_register(const struct bq201x_gauge *gauge, u8 address)
{
	switch (address) {
	case BQ201X_FLGS1:
		return gauge->flgs1;
	case BQ201X_TMPGG:
		return FIELD_PREP(BQ201X_TMPGG_TMP, bq201x_tmp(gauge)) |
		       FIELD_PREP(BQ201X_TMPGG_GG, bq201x_sixteenths(gauge));
	case BQ201X_NACH:
		return gauge->nac >> 8;
	case BQ201X_NACL:
		return gauge->nac & U8_MAX;
	case BQ201X_BATID:
		return gauge->batid;
	case BQ201X_LMD:
		return gauge->lmd;
	case BQ201X_FLGS2:
		return gauge->flgs2;
	case BQ201X_PPD:
		return gauge->ppd;
	case BQ201X_PPU:
		return gauge->ppu;
	case BQ201X_CPI:
		return gauge->cpi;
	case BQ201X_DMF:
		return gauge->dmf;
	case BQ2014_VSB:
		return gauge->traits->has_vsb ? gauge->vsb : -1;
	case BQ2014_VTS:
		return gauge->traits->has_vsb ? gauge->vts : -1;
	default:
		return -1;
	}
}

/* Has no side effects. Returns false if the chip has no readable register there. */
bool bq201x_gauge_read(const struct bq201x_gauge *gauge, u8 address, u8 *value)
{
	int contents = bq201x_register(gauge, address);

	if (contents < 0)
		return false;

	*value = contents;
	return true;
}

/* "Attempts to write to invalid addresses are ignored." */
void bq201x_gauge_write(struct bq201x_gauge *gauge, u8 address, u8 value)
{
	switch (address) {
	case BQ201X_NACH:
		bq201x_set_nac(gauge, value << 8);
		gauge->charge_counts = 0;
		break;
	case BQ201X_BATID:
		gauge->batid = value;
		break;
	case BQ201X_LMD:
		gauge->lmd = value;
		bq201x_set_nac(gauge, gauge->nac);
		break;
	case BQ201X_DMF:
		gauge->dmf = value;
		break;
	case BQ2014_VTS:
		if (gauge->traits->has_vsb)
			gauge->vts = value;
		break;
	case BQ201X_RST:
		if (value == BQ201X_RST_RESET)
			bq201x_reset(gauge);
		break;
	}
	bq201x_sense(gauge);
}
