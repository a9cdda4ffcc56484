/* SPDX-License-Identifier: GPL-2.0-only */
/* Read what "simulate --series" and "watch --log" write, for any chip, in constant memory. */
#ifndef PLOT_LOG_H
#define PLOT_LOG_H

#include <stdio.h>

#include "bq-types.h"

enum curve {
	CURVE_VOLTAGE,
	CURVE_EDV1,
	CURVE_EDVF,
	CURVE_CURRENT,
	CURVE_TEMPERATURE,
	CURVE_COUNT,
	CURVE_FULL,
	CURVES
};

/* What a gauge's flags say, whichever chip's they are */
enum condition {
	IS_RESET,
	IS_REMOVED,
	IS_VALID_CHARGE,
	IS_TERMINATED,
	IS_OVER_VOLTAGE,
	IS_OVER_CURRENT,
	IS_HOT,
	IS_COLD,
	IS_VALID_DISCHARGE,
	IS_OVERLOAD,
	IS_EDV1,
	IS_EDVF,
	IS_INACCURATE,
};

struct log_row {
	double time_s;		/* starts at 0 and never falls */
	double value[CURVES];	/* in mV, mA, Celsius and mAh; NAN where there is none */
	u32 conditions;		/* a bit for each */
	bool present;		/* the pack was in its bay */
	bool resumed;		/* the first row of an appended log */
	bool bq201x_series;
};

/* Calls @take with each row. Returns 0 or EXIT_INPUT. */
int log_read(FILE *file, const char *name, void (*take)(void *context, const struct log_row *row),
	     void *context);

#endif /* PLOT_LOG_H */
