// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>

#include "trace/gaps.h"

double interpolate(const struct sample *from, const struct sample *to,
		   enum quantity quantity, double time_s)
{
	double span_s = to->value[TIME] - from->value[TIME];
	double rise = to->value[quantity] - from->value[quantity];

	return from->value[quantity] + (span_s ? rise * (time_s - from->value[TIME]) / span_s : 0);
}

static struct sample *queued(struct gap_filler *gaps, size_t index)
{
	return &gaps->queue[(gaps->head + index) % GAP_MAX_ROWS];
}

static void close_gap(struct gap_filler *gaps, const struct sample *to, enum quantity quantity)
{
	size_t first = gaps->count - gaps->waiting[quantity];
	const struct sample *from = first ? queued(gaps, first - 1) :
				    gaps->started ? &gaps->last : to;

	for (size_t i = first; i < gaps->count; i++) {
		struct sample *sample = queued(gaps, i);

		sample->value[quantity] = interpolate(from, to, quantity, sample->value[TIME]);
	}
	gaps->waiting[quantity] = 0;
}

static int pass_oldest(struct gap_filler *gaps)
{
	const struct sample *sample = queued(gaps, 0);

	for (int quantity = 0; quantity < QUANTITIES; quantity++) {
		if (gaps->waiting[quantity] == gaps->count)
			gaps->waiting[quantity]--;
		else
			gaps->last.value[quantity] = sample->value[quantity];
		if (isnan(gaps->last.value[quantity]))
			return GAP_NO_VALUE;
	}
	gaps->last.clues = sample->clues;
	gaps->started = true;
	gaps->head++;
	gaps->count--;
	return gaps->take(gaps->context, &gaps->last);
}

int gaps_add(struct gap_filler *gaps, const struct sample *sample)
{
	size_t keep = 0;
	int err = 0;

	for (int quantity = 0; quantity < QUANTITIES; quantity++) {
		if (isnan(sample->value[quantity]))
			keep = max_t(size_t, keep, ++gaps->waiting[quantity]);
		else
			close_gap(gaps, sample, quantity);
	}
	*queued(gaps, gaps->count++) = *sample;

	while (!err && gaps->count > min_t(size_t, keep, GAP_MAX_ROWS - 1))
		err = pass_oldest(gaps);
	return err;
}

int gaps_finish(struct gap_filler *gaps)
{
	int err = 0;

	while (!err && gaps->count)
		err = pass_oldest(gaps);
	return err;
}
