// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>

#include "plot/history.h"

/* A power of two, so that doubling it rounds nothing */
#define FIRST_SLICE_S (1.0 / 64)

static void merge_extremes(struct extremes *into, const struct extremes *later)
{
	if (!later->used)
		return;
	if (!into->used || later->low.value < into->low.value)
		into->low = later->low;
	/* Of equal values, the first is the low and the last the high. */
	if (!into->used || later->high.value >= into->high.value)
		into->high = later->high;
	into->used = true;
	into->broken |= later->broken;
}

static void note_events(struct slice *slice, u32 events, double time_s, double full_mah)
{
	for (int event = 0; events >> event; event++)
		if (events & ~slice->events & BIT(event))
			slice->event_s[event] = time_s;
	if (events & BIT(EVENT_LEARNED))
		slice->learned_mah = full_mah;
	slice->events |= events;
}

static void double_slices(struct history *history)
{
	for (int i = 0; i <= history->duration_s / history->slice_s; i++) {
		struct slice old = history->slices[i], *into = &history->slices[i / 2];

		history->slices[i] = (struct slice){};
		for (int curve = 0; curve < CURVES; curve++)
			merge_extremes(&into->curves[curve], &old.curves[curve]);
		for (int event = 0; old.events >> event; event++)
			note_events(into, old.events & BIT(event), old.event_s[event],
				    old.learned_mah);
	}
	history->slice_s *= 2;
}

static bool is_full(const struct log_row *row)
{
	return row->value[CURVE_COUNT] >= row->value[CURVE_FULL];
}

static u32 events_between(const struct log_row *last, const struct log_row *row)
{
	u32 began = row->conditions & ~last->conditions, ended = last->conditions & ~row->conditions;
	u32 events = began & GENMASK(IS_EDVF, 0);
	bool changed = fabs(row->value[CURVE_FULL] - last->value[CURVE_FULL]) > 0;

	if (is_full(row) && last->value[CURVE_COUNT] < last->value[CURVE_FULL])
		events |= BIT(EVENT_FULL);
	/* A reset puts the capacity back. A bq201x says so even if it learns what it had. */
	if ((changed || ended & BIT(IS_INACCURATE)) && !(began & BIT(IS_RESET)))
		events |= BIT(EVENT_LEARNED);
	return events;
}

static void note_crossings(struct history *history, const struct log_row *row, u32 events)
{
	double mv = row->value[CURVE_VOLTAGE];

	/* If it is not still falling, the dip lay between the rows. */
	if (!(mv > 0 && mv < history->last.value[CURVE_VOLTAGE]))
		return;
	for (int i = 0; i < 2; i++)
		if (events & BIT(IS_EDV1 + i) && !history->crossing_mv[i])
			history->crossing_mv[i] = mv;
}

static u32 find_events(struct history *history, const struct log_row *row)
{
	u32 events = row->resumed ? BIT(EVENT_RESUMED) : 0;

	/* What changed while nobody looked did not happen at this time, or to this pack. */
	if (!row->present && !history->absent)
		events |= BIT(EVENT_ABSENT);
	else if (row->present && history->has_last && !history->absent && !row->resumed)
		events |= events_between(&history->last, row);
	note_crossings(history, row, events);

	history->absent = !row->present;
	history->has_last = true;
	history->last = *row;
	return events;
}

void history_add(void *context, const struct log_row *row)
{
	struct history *history = context;
	u32 events = find_events(history, row);
	struct slice *slice;

	history->slice_s = history->slice_s ?: FIRST_SLICE_S;
	while (row->time_s / history->slice_s >= HISTORY_SLICES)
		double_slices(history);
	slice = &history->slices[(int)(row->time_s / history->slice_s)];

	for (int curve = 0; curve < CURVES; curve++) {
		const struct point point = { row->time_s, row->value[curve] };
		const struct extremes one = {
			!isnan(point.value), history->missing[curve] || row->resumed, point, point
		};

		merge_extremes(&slice->curves[curve], &one);
		merge_extremes(&history->curves[curve], &one);
		history->missing[curve] = !one.used;
	}
	note_events(slice, events, row->time_s, row->value[CURVE_FULL]);
	history->events |= events;
	history->duration_s = row->time_s;
}
