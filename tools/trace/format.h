/* SPDX-License-Identifier: GPL-2.0-only */
/* What the user has said about the traces. Zero or NULL leaves a point to the file. */
#ifndef TRACE_FORMAT_H
#define TRACE_FORMAT_H

#include "core/command.h"
#include "trace/clock.h"

struct trace_format {
	const char *column[QUANTITIES];		/* a heading, or a number from 1 */
	const struct unit *unit[QUANTITIES];
	char delimiter;
	char decimal;
	bool ruled_out[DATE_ORDERS];
	int polarity;				/* 1 if a positive current charges, -1 if not */
	bool fixed_temperature;
	double temperature_c;			/* if fixed, or if the trace has none */
	int cells;				/* at least 1 */
};

extern const struct option_spec trace_options[];

int trace_format_from_args(struct trace_format *format, const struct args *args);

#endif /* TRACE_FORMAT_H */
