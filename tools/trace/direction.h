/* SPDX-License-Identifier: GPL-2.0-only */
/* Which way the current flows, where a trace has no sign or the opposite one. */
#ifndef TRACE_DIRECTION_H
#define TRACE_DIRECTION_H

#include "trace/spool.h"

/* What the sign was taken from */
enum sign_source { SIGN_FILE, SIGN_USER, SIGN_ASSUMED, SIGN_VOLTAGE, SIGN_COUNTER, SIGN_STATE };

#define SIGN_REMEDY "add a column 'Status' with Charging or Discharging in each row"

/* A walk through the samples */
struct witness {
	struct sample last;
	double recent_a;	/* the current that the cells are still recovering from */
	double last_rise;	/* as it was counted, if it came at once under a steady current */
};

/* Samples as they were played, with no step of the current or voltage among them */
struct stretch {
	struct sample first, last;
	double charge_as;
	bool told;		/* by a state or a counter */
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
	enum sign_source source;

	/* Samples before number @decided are multiplied by @factor. */
	int factor;
	u64 decided, applied;
	struct spool_cursor ahead;
	double lead;

	/* From direction_apply(), if the trace may turn round */
	bool may_turn;
	struct stretch stretch, most_doubted;
	double played_rise, doubted_as;
};

/* Show all samples to the first, then to the second, decide, and show them to direction_apply(). */
void direction_note(struct direction *direction, const struct sample *sample);
void direction_survey(struct direction *direction, const struct sample *sample);

void direction_decide(struct direction *direction, struct spool *spool, const char *name);

/* Instead of deciding */
void direction_impose(struct direction *direction, int factor, enum sign_source source);

/* Makes a charge positive, and returns true if that took a change. */
bool direction_apply(struct direction *direction, struct sample *sample);

/* After the last sample: warns if much of the charge may have gone the wrong way. */
void direction_finish(struct direction *direction, const char *name);

#endif /* TRACE_DIRECTION_H */
