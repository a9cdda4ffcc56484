// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>

#include "trace/counter.h"

#define TOLERANCE	0.03
#define MOST_EXCUSED	0.1	/* beyond this the gauge is misled, whatever the cause */
#define ROUNDING_AH	0.001

static double read_value(struct counter *counter, const struct measurer *measurer,
			 const struct column *column, const struct row_reader *row)
{
	const struct unit *unit = column->heading.unit;
	double value = measure_aside(measurer, row_cell(row, column->index));

	if (isnan(value) || column->heading.unknown_unit || (unit && unit->quantity != CHARGE))
		return NAN;
	counter->has_unit = unit;
	counter->not_percent |= unit || value < 0 || value > 100 || value != floor(value);
	return unit ? value * unit->scale : value;
}

void counter_read(struct counter *counter, const struct measurer *measurer,
		  const struct header *header, const struct row_reader *row, struct sample *sample)
{
	for (int i = 0; i < header->counter_count; i++) {
		double value = read_value(counter, measurer, &header->counters[i], row);
		double step = counter->seen[i] ? value - counter->last[i] : 0;
		bool out = header->counts_out && i == header->counter_count - 1;

		if (isnan(value))
			continue;
		/* Testers start again from 0 with each step or cycle. */
		if (fabs(value) < fabs(counter->last[i]) / 2) {
			sample->clues.counted = NAN;
		} else {
			sample->clues.counted += fabs(step);
			sample->clues.counter += out ? -(step > 0) : sign_of(step);
			counter->rises += fmax(step, 0);
			counter->falls += fmax(-step, 0);
		}
		counter->seen[i] = true;
		counter->last[i] = value;
	}
}

bool counter_has_sign(const struct counter *counter)
{
	return counter->falls > counter->rises / 10;
}

/* A load does not count a charge, nor a charger a discharge: leave out what it sat through. */
static void end_run(struct counter *counter)
{
	if (counter->run_counted) {
		counter->summed_ah += counter->run_ah;
		counter->slack_ah += counter->run_slack_ah;
		counter->counted += counter->run_counted;
	}
	counter->run_ah = 0;
	counter->run_slack_ah = 0;
	counter->run_counted = 0;
}

void counter_follow(struct counter *counter, const struct sample *from, const struct sample *to,
		    double rest_a)
{
	double before_a = from->value[CURRENT], after_a = to->value[CURRENT];
	double hours = (to->value[TIME] - from->value[TIME]) / 3600;
	double step = to->clues.counted;

	if (fabs(before_a) <= rest_a || before_a * after_a < 0 ||
	    from->clues.state != to->clues.state)
		end_run(counter);
	if (isnan(step))
		return;

	counter->run_ah += (fabs(before_a) + fabs(after_a)) / 2 * hours;
	/* The tester knows when the current changed between two rows, and we do not. */
	counter->run_slack_ah += fabs(after_a - before_a) / 2 * hours;
	counter->run_counted += step;
	if (step && (!counter->least_step || step < counter->least_step))
		counter->least_step = step;
	counter->coarse |= !step && hours && fmin(fabs(before_a), fabs(after_a)) > rest_a;
}

void counter_compare(struct counter *counter)
{
	double scale = 1, slack_ah;

	end_run(counter);
	counter->compared = counter->counted && counter->not_percent;
	if (!counter->compared)
		return;

	/* Bare numbers are the one of Ah, mAh and uAh that comes closest. */
	for (int i = 0; i < 2 && !counter->has_unit; i++)
		if (counter->counted * scale > counter->summed_ah * sqrt(1000))
			scale /= 1000;

	counter->counted_ah = counter->counted * scale;
	slack_ah = TOLERANCE * counter->summed_ah + counter->slack_ah +
		   counter->coarse * counter->least_step * scale;
	slack_ah = fmin(slack_ah, MOST_EXCUSED * counter->summed_ah) + ROUNDING_AH;
	counter->agrees = fabs(counter->counted_ah - counter->summed_ah) <= slack_ah;
}
