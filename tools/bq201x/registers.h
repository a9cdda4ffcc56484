/* SPDX-License-Identifier: GPL-2.0-only */
/* The registers of a bq2010 or bq2014, live or simulated, and how to show them. */
#ifndef BQ201X_REGISTERS_H
#define BQ201X_REGISTERS_H

#include "bq201x.h"
#include "core/report.h"

/* LMD in counts at its largest, which stands for any capacity from there up */
#define BQ201X_LMD_LIMIT	(U8_MAX << 8)

/* One moment of a gauge, with what its board contributes. Voltages are the whole pack's. */
struct bq201x_view {
	enum bq201x_chip chip;
	char prog[BQ201X_PROG_PINS + 1];	/* H, Z or L for each pin */
	u8 flgs1, flgs2;
	s64 shunt_uohm, cells;
	s64 counts_per_mvh;			/* 0 if the pins select no scale */
	s64 nac, lmd, pfc;			/* counts */
	s64 sixteenths;
	s64 temp_dc;				/* the middle of the step */
	s64 cpi, batid, dmf;

	/* bq2014 only */
	s64 vts, voltage_uv, edv1_uv, edvf_uv;
};

/* Indexed by enum bq201x_chip; ends with NULL. */
extern const char *const bq201x_chips[];
extern const struct flag_name bq201x_flgs1_names[], bq201x_flgs2_names[];

/* Rounded. Needs a scale. */
s64 bq201x_mah(const struct bq201x_view *view, u16 counts);
/* "NiCd", "NiMH", or NULL if the pins do not tell. */
const char *bq201x_chemistry(const struct bq201x_view *view);

void bq201x_report_capacities(struct report *report, const struct bq201x_view *view);
void bq201x_report_registers(struct report *report, const struct bq201x_view *view);

/* verdict.c */
#define BQ201X_ADVICE_SIZE 128

/* Fills @text, and returns it: a sentence on what would let LMD hold @uah. Needs a scale. */
char *bq201x_advise_range(char *text, const struct bq201x_view *view, u64 uah);
void bq201x_report_verdict(struct report *report, const struct bq201x_view *view);

#endif /* BQ201X_REGISTERS_H */
