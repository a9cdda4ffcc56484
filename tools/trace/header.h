/* SPDX-License-Identifier: GPL-2.0-only */
/* Recognize a trace's header, and choose its columns. */
#ifndef TRACE_HEADER_H
#define TRACE_HEADER_H

#include "trace/format.h"
#include "trace/heading.h"
#include "trace/row.h"

#define NO_COLUMN (-1)

#define MAX_RIVALS 15
#define MAX_STATES 6

struct column {
	int index;		/* or NO_COLUMN */
	enum rank rank;
	char title[HEADING_SIZE];
	struct heading heading;
};

struct header {
	unsigned long line;
	char delimiter;
	int cell_count;
	int found;		/* how many of time, voltage and current */
	bool is_data;		/* columns were given by number, and this row has numbers */
	struct column columns[QUANTITIES];
	struct column rivals[QUANTITIES][MAX_RIVALS];	/* as good as those */
	int rival_count[QUANTITIES];

	int date;		/* goes with a time of day, or NO_COLUMN */
	struct column other_time;			/* the next best */
	struct column counters[2];	/* of the charge that went in and out, or one of both */
	bool counts_out;		/* the last of them counts a discharge */
	bool counts_unknown;		/* "Used (mAh)" may rise in either direction */
	int counter_count;
	char counter_title[2 * HEADING_SIZE + 4];
	struct {
		int index;
		enum state_kind kind;
	} states[MAX_STATES];
	int state_count;
};

static inline bool header_is_complete(const struct header *header)
{
	return header->found == TEMPERATURE;
}

/* The int functions return 0 or EXIT_INPUT. */

/* Reads @row as a header, with the one of @delimiters that suits best. */
int header_try(struct header *header, struct row_reader *row, const char *delimiters,
	       const struct trace_format *format);

/* Refuses a complete header that is ambiguous. */
int header_check(const struct header *header, const char *name, const struct trace_format *format);

/* Says what the best attempt lacked. */
int header_explain(const struct header *best, const char *name,
		   const struct trace_format *format);

/* Takes units from the row under the header, and sets @taken if it has any. */
int header_take_units(struct header *header, const struct row_reader *row, bool *taken);

#endif /* TRACE_HEADER_H */
