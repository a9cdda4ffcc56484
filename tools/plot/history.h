/* SPDX-License-Identifier: GPL-2.0-only */
/* A log of any length, boiled down to what a picture can show: no peak or event is lost. */
#ifndef PLOT_HISTORY_H
#define PLOT_HISTORY_H

#include "plot/log.h"

#define HISTORY_SLICES 2048

/* Those up to IS_EDVF are the start of that condition. */
enum event {
	EVENT_FULL = IS_EDVF + 1,
	EVENT_LEARNED,
	EVENT_ABSENT,
	EVENT_RESUMED,
	EVENTS
};

struct point {
	double time_s, value;
};

struct extremes {
	bool used;
	bool broken;		/* a row without a value came before or among them */
	struct point low, high;
};

/* An equal share of the time */
struct slice {
	struct extremes curves[CURVES];
	u32 events;			/* a bit for each */
	double event_s[EVENTS];		/* the first of its kind */
	double learned_mah;
};

/* Zeroed at first. */
struct history {
	double duration_s;
	struct extremes curves[CURVES];	/* of the whole */
	u32 events;
	double crossing_mv[2];		/* where EDV1 and EDVF were first flagged, or 0 */

	struct log_row last;
	bool has_last, absent, missing[CURVES];
	double slice_s;
	struct slice slices[HISTORY_SLICES];
};

/* For log_read(), with the history as @context */
void history_add(void *context, const struct log_row *row);

#endif /* PLOT_HISTORY_H */
