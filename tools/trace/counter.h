/* SPDX-License-Identifier: GPL-2.0-only */
/* A tester's own count of the charge, as a check on the time and the current. */
#ifndef TRACE_COUNTER_H
#define TRACE_COUNTER_H

#include "trace/measure.h"

/* Zeroed at the start of a trace. */
struct counter {
	/* From the rows */
	bool seen[2];
	double last[2];
	double rises, falls;
	bool has_unit;
	bool not_percent;

	/* From the samples */
	double run_ah, run_slack_ah, run_counted;
	double summed_ah, slack_ah, counted, least_step;
	bool coarse;

	/* The result */
	bool compared, agrees;
	double counted_ah;
};

/* Fills in the counter's clues in @sample. */
void counter_read(struct counter *counter, const struct measurer *measurer,
		  const struct header *header, const struct row_reader *row, struct sample *sample);

/* It goes down as well as up, so it follows the charge in the battery. */
bool counter_has_sign(const struct counter *counter);

/* Call it for each two neighbours, and then counter_compare(). Up to @rest_a is no current. */
void counter_follow(struct counter *counter, const struct sample *from, const struct sample *to,
		    double rest_a);
void counter_compare(struct counter *counter);

#endif /* TRACE_COUNTER_H */
