/* SPDX-License-Identifier: GPL-2.0-only */
/* Find the samples among the rows of a file, in constant memory. */
#ifndef TRACE_TABLE_H
#define TRACE_TABLE_H

#include "trace/summary.h"

#define TRACE_MAX_TITLE_LINES 1000

/* As trace_read(), but the current is as the file has it, and so is an unused thermometer. */
int table_read(FILE *file, const char *name, const struct trace_format *format,
	       sample_taker_t take, void *context, struct trace_summary *summary);

#endif /* TRACE_TABLE_H */
