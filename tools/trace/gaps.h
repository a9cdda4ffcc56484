/* SPDX-License-Identifier: GPL-2.0-only */
/* Fill in the empty cells of a trace from the samples around them. */
#ifndef TRACE_GAPS_H
#define TRACE_GAPS_H

#include "trace/sample.h"

/* Across more rows than this, a quantity keeps its last value. */
#define GAP_MAX_ROWS 1024

struct gap_filler {
	sample_taker_t take;
	void *context;
	struct sample last;	/* passed on; at first, the defaults or NAN */
	bool started;

	size_t head, count;
	size_t waiting[QUANTITIES];	/* newest samples that lack the quantity */
	struct sample queue[GAP_MAX_ROWS];
};

/* Returned when a sample is due and a quantity has had no value yet. */
#define GAP_NO_VALUE (-1)

/* Both return 0, GAP_NO_VALUE or the error of @take. */
int gaps_add(struct gap_filler *gaps, const struct sample *sample);
int gaps_finish(struct gap_filler *gaps);

/* The value of @quantity at @time_s on the line through two samples. */
double interpolate(const struct sample *from, const struct sample *to,
		   enum quantity quantity, double time_s);

#endif /* TRACE_GAPS_H */
