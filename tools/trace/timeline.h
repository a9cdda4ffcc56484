/* SPDX-License-Identifier: GPL-2.0-only */
/* Turn a file's times into one that starts at 0 and never falls. */
#ifndef TRACE_TIMELINE_H
#define TRACE_TIMELINE_H

#include "trace/measure.h"

#define TRACE_MAX_GAP_DAYS 400

/* Zeroed at the start of a trace. */
struct timeline {
	bool started;
	double now_s;
	double last_s;			/* as the file has it */
	char other_time[HEADING_SIZE];	/* the last row's */
	bool other_runs;		/* that has changed */
	u32 step;			/* a hash of its state columns */
};

/* @may_restart: something before @row explains a time that goes back. Returns 0 or EXIT_INPUT. */
int timeline_place(struct timeline *timeline, const struct measurer *measurer,
		   const struct header *header, const struct row_reader *row, bool may_restart,
		   double *time_s);

#endif /* TRACE_TIMELINE_H */
