/* SPDX-License-Identifier: GPL-2.0-only */
/* What the heading of a column says about it. */
#ifndef TRACE_HEADING_H
#define TRACE_HEADING_H

#include "trace/unit.h"

#define HEADING_SIZE 128

/* How surely a heading names the battery's own quantity. The best column wins. */
enum rank {
	RANK_NONE,
	RANK_UNIT_ONLY,		/* "Spannung [V]" */
	RANK_QUALIFIED,		/* "Voltage_load", "Step time" */
	RANK_SECONDARY,		/* "Temp 1", "Aux voltage", "Timestamp" */
	RANK_PLAIN,		/* "Voltage", "Pack voltage" */
	RANK_PREFERRED,		/* "Voltage_measured", "Total time" */
};

struct heading {
	char name[HEADING_SIZE];	/* lower case, without separators or unit */
	const struct unit *unit;	/* NULL if there is none */
	bool unknown_unit;
	bool bare_unit;			/* one letter, which may be no unit: "Cycle C" */
};

void heading_parse(struct heading *heading, const char *text);
enum rank heading_rank(const struct heading *heading, enum quantity quantity);

/* What a column of mAh counts, with the surest last */
enum counter_kind { COUNTS_NOTHING, COUNTS_PERHAPS, COUNTS_IN, COUNTS_OUT, COUNTS_BOTH };

enum counter_kind heading_counts(const struct heading *heading);

/* How a column may say whether a row charges or discharges */
enum state_kind { STATE_NONE, STATE_WORD, STATE_CHARGING, STATE_DISCHARGING };

enum state_kind heading_state(const struct heading *heading);
bool heading_is_wall_clock(const struct heading *heading);

#endif /* TRACE_HEADING_H */
