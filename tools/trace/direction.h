/* SPDX-License-Identifier: GPL-2.0-only */
/* Which way the current flows, where a trace has no sign or the opposite one. */
#ifndef TRACE_DIRECTION_H
#define TRACE_DIRECTION_H

#include "trace/spool.h"

/* What the sign was taken from */
enum sign_source { SIGN_FILE, SIGN_USER, SIGN_ASSUMED, SIGN_VOLTAGE, SIGN_COUNTER, SIGN_STATE };

/* A walk through the samples */
struct witness {
	struct sample last;
	double recent_a;	/* the current that the cells are still recovering from */
	double last_rise;	/* as it was counted, if it came at once under a steady current */
};

struct direction {
	/* Set by the caller */
	bool counter_named;	/* one counts what goes out, so its clues hold in any trace */
	bool counter_signed;

	/* From direction_note() */
	double lowest_a, highest_a, rest_a;
	double positive_as, negative_as, noted_s;
	s64 positive_state, negative_state;	/* the states of those samples, summed */

	/* From the survey */
	struct witness witness;
	u64 samples;
	double agreement, last_rise, zigzag;
	double first_a, last_a;
	bool voltage_moves;
	enum sign_source source;

	/* Samples before number @decided are multiplied by @factor. */
	int factor;
	u64 decided, applied;
	struct spool_cursor ahead;
	double lead;
};

/* Show all samples to the first, then to the second, decide, and show them to direction_apply(). */
void direction_note(struct direction *direction, const struct sample *sample);
void direction_survey(struct direction *direction, const struct sample *sample);

/* Returns 0 or EXIT_INPUT. */
int direction_decide(struct direction *direction, struct spool *spool, const char *name);

/* Instead of deciding */
void direction_impose(struct direction *direction, int factor, enum sign_source source);

/* Makes a charge positive, and returns true if that took a change. */
bool direction_apply(struct direction *direction, struct sample *sample);

#endif /* TRACE_DIRECTION_H */
