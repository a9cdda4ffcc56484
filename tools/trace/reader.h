/* SPDX-License-Identifier: GPL-2.0-only */
/* Read a trace as a stream of samples, in constant memory. */
#ifndef TRACE_READER_H
#define TRACE_READER_H

#include "trace/summary.h"

/*
 * Reads all of @file, and then calls @take with each sample, until that returns
 * an error. Time starts at 0 and never falls, a positive current charges, and no
 * value is missing. Returns an enum exit_code.
 */
int trace_read(FILE *file, const char *name, const struct trace_format *format,
	       sample_taker_t take, void *context, struct trace_summary *summary);

#endif /* TRACE_READER_H */
