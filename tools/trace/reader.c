// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>
#include <stdlib.h>

#include "trace/reader.h"
#include "trace/sanity.h"
#include "trace/table.h"

/* No meter is this far out, so a unit is wrong. */
#define WRONG_UNIT_RATIO 3

struct reader {
	const char *name;
	const struct trace_format *format;
	struct trace_summary *summary;
	struct spool spool;
	struct spool_cursor cursor;
	struct direction direction;
};

static int keep_sample(void *context, const struct sample *sample)
{
	struct reader *reader = context;

	direction_note(&reader->direction, sample);
	return spool_add(&reader->spool, sample);
}

static int survey(struct reader *reader)
{
	struct counter *counter = &reader->summary->counter;
	struct direction *direction = &reader->direction;
	const struct sample *sample;
	struct sample last = {};

	direction->counter_named = reader->summary->header.counts_out;
	direction->counter_signed = counter_has_sign(counter) &&
				    !reader->summary->header.counts_unknown;

	reader->cursor = (struct spool_cursor){ &reader->spool };
	while ((sample = spool_next(&reader->cursor))) {
		direction_survey(direction, sample);
		counter_follow(counter, &last, sample, direction->rest_a);
		last = *sample;
	}
	counter_compare(counter);
	return reader->spool.err;
}

#define DISAGREEMENT "%s: the current adds up to %.1f mAh, but '%s' counts %.1f mAh"

static int check_scale(const struct reader *reader)
{
	const struct trace_summary *summary = reader->summary;
	const struct counter *counter = &summary->counter;
	const bool *assumed = summary->measurer.unit_assumed;
	const char *title = summary->header.counter_title;
	double ours = counter->summed_ah * 1000, theirs = counter->counted_ah * 1000;

	if (!counter->compared || counter->agrees)
		return 0;
	if (counter->has_unit && !summary->header.counts_unknown &&
	    (assumed[TIME] || assumed[CURRENT]) &&
	    fmax(ours, theirs) > WRONG_UNIT_RATIO * fmin(ours, theirs))
		return fail(EXIT_INPUT, DISAGREEMENT "; give %s", reader->name, ours, title, theirs,
			    !assumed[TIME] ? "--current-unit" :
			    !assumed[CURRENT] ? "--time-unit" : "--time-unit and --current-unit");
	print_warning(DISAGREEMENT, reader->name, ours, title, theirs);
	return 0;
}

static void decide_sign(struct reader *reader)
{
	if (reader->format->polarity)
		direction_impose(&reader->direction, reader->format->polarity, SIGN_USER);
	else if (reader->summary->layout != LAYOUT_ANY)
		direction_impose(&reader->direction, 1, SIGN_FILE);
	else
		direction_decide(&reader->direction, &reader->spool, reader->name);
}

/* The area on each side of a straight line, which may cross zero */
static void add_charge(struct trace_summary *summary, const double *from, const double *to)
{
	double in_a = fmax(from[CURRENT], 0) + fmax(to[CURRENT], 0);
	double out_a = fmax(-from[CURRENT], 0) + fmax(-to[CURRENT], 0);
	double weight = in_a + out_a ? (to[TIME] - from[TIME]) / 7200 / (in_a + out_a) : 0;

	summary->charged_ah += in_a * in_a * weight;
	summary->discharged_ah += out_a * out_a * weight;
}

static int play(struct reader *reader, sample_taker_t take, void *context)
{
	struct trace_summary *summary = reader->summary;
	struct sanity sanity = { reader->name, summary };
	const struct sample *next;
	struct sample last = {};
	int err = 0;

	decide_sign(reader);
	summary->sign_source = reader->direction.source;
	reader->cursor = (struct spool_cursor){ &reader->spool };
	while (!err && (next = spool_next(&reader->cursor))) {
		struct sample sample = *next;

		summary->sign_changed |= direction_apply(&reader->direction, &sample);
		if (!summary->has_temperature)
			sample.value[TEMPERATURE] = reader->format->temperature_c;
		add_charge(summary, last.value, sample.value);
		last = sample;
		err = sanity_check(&sanity, &sample) ?: take(context, &sample);
	}
	err = err ?: reader->spool.err ?: sanity_finish(&sanity);
	if (!err && !sanity.wrong_sign)
		direction_finish(&reader->direction, reader->name);
	return err;
}

int trace_read(FILE *file, const char *name, const struct trace_format *format,
	       sample_taker_t take, void *context, struct trace_summary *summary)
{
	struct reader *reader = must(calloc(1, sizeof(*reader)));
	int err;

	reader->name = name;
	reader->format = format;
	reader->summary = summary;
	err = spool_open(&reader->spool) ?:
	      table_read(file, name, format, keep_sample, reader, summary) ?:
	      survey(reader) ?:
	      check_scale(reader) ?:
	      play(reader, take, context);

	spool_close(&reader->spool);
	free(reader);
	return err;
}
