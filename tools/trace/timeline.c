// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>

#include "trace/timeline.h"

static u32 hash_step(const struct header *header, const struct row_reader *row)
{
	u32 hash = 0;

	for (int i = 0; i < header->state_count; i++)
		for (const char *at = row_cell(row, header->states[i].index); *at; at++)
			hash = hash * 257 + (u8)*at;
	return hash;
}

static double other_seconds(const struct measurer *measurer, const struct column *column,
			    struct clock *clock, const char *text)
{
	const struct unit *unit = column->heading.unit;
	double seconds;

	if (strchr(text, ':'))
		return clock_parse(clock, text, unit, &seconds) ? NAN : seconds;
	/* A date alone cannot time a row. */
	if (*text && strpbrk(text + 1, "-/"))
		return NAN;
	seconds = measure_aside(measurer, text);
	return seconds * (unit ?: measure_assumed_unit(measurer, TIME, seconds))->scale;
}

/* The time since the last row by the next best column: NAN or negative if that cannot tell. */
static double other_gap(const struct timeline *timeline, const struct measurer *measurer,
			const struct column *column, const char *text)
{
	struct clock clock = {};
	double last_s;

	memcpy(clock.ruled_out, measurer->format->ruled_out, sizeof(clock.ruled_out));
	last_s = other_seconds(measurer, column, &clock, timeline->other_time);
	return other_seconds(measurer, column, &clock, text) - last_s;
}

int timeline_place(struct timeline *timeline, const struct measurer *measurer,
		   const struct header *header, const struct row_reader *row, bool may_restart,
		   double *time_s)
{
	const char *title = header->columns[TIME].title;
	const char *other = row_cell(row, header->other_time.index);
	double gap_s = timeline->started ? *time_s - timeline->last_s : 0;
	u32 step = hash_step(header, row);

	if (timeline->started && !timeline->other_runs)
		timeline->other_runs = strncmp(other, timeline->other_time, HEADING_SIZE - 1);

	/* A column that is just called "Time" is often the step's. */
	if (gap_s < 0 && !may_restart) {
		double other_s = other_gap(timeline, measurer, &header->other_time, other);

		if (timeline->other_runs && other_s >= 0)
			gap_s = other_s;
		else if (step != timeline->step && fabs(*time_s) < timeline->last_s / 2)
			gap_s = fabs(*time_s);
		else
			return row_fail(row, "'%s' goes back by %g s", title, -gap_s);
	}
	if (gap_s > TRACE_MAX_GAP_DAYS * 86400.0)
		return row_fail(row, "'%s' jumps by more than the limit of %d days", title,
				TRACE_MAX_GAP_DAYS);

	timeline->started = true;
	timeline->last_s = *time_s;
	timeline->step = step;
	*(char *)mempcpy(timeline->other_time, other, strnlen(other, HEADING_SIZE - 1)) = '\0';
	timeline->now_s += fmax(gap_s, 0);
	*time_s = timeline->now_s;
	return 0;
}
