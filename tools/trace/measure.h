/* SPDX-License-Identifier: GPL-2.0-only */
/* Turn the cells of a data row into physical values. */
#ifndef TRACE_MEASURE_H
#define TRACE_MEASURE_H

#include "trace/header.h"
#include "trace/sample.h"

/* What earlier rows have shown. */
struct measurer {
	const struct trace_format *format;
	struct clock clock;
	char decimal, column_decimal[QUANTITIES];
	bool sysfs;				/* bare numbers are in the kernel's units */
	bool seen[QUANTITIES];
	const struct unit *unit[QUANTITIES];	/* last used */
	bool unit_assumed[QUANTITIES];
};

void measurer_init(struct measurer *measurer, const struct trace_format *format);

/* Returns 0 or EXIT_INPUT. */
int measure_row(struct measurer *measurer, const struct header *header,
		const struct row_reader *row, struct sample *sample);

/* A cell that only bears on the samples, and so is never refused: NAN if it is no number. */
double measure_aside(const struct measurer *measurer, const char *text);

/* The unit of a @value that has none */
const struct unit *measure_assumed_unit(const struct measurer *measurer, enum quantity quantity,
					double value);

#endif /* TRACE_MEASURE_H */
