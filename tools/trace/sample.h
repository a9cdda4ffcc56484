/* SPDX-License-Identifier: GPL-2.0-only */
/* One row of a trace. */
#ifndef TRACE_SAMPLE_H
#define TRACE_SAMPLE_H

#include "trace/unit.h"

/* A current that a tester shows at rest */
#define NOISE_A 0.02

struct sample {
	/* Seconds, the pack's volts, amperes and Celsius; NAN where missing */
	double value[QUANTITIES];

	/* What else the row says. Directions are 1 for a charge, -1 for a discharge, or 0. */
	struct {
		float counted;	/* by the file's counter since the last row; NAN if it was reset */
		s8 counter;	/* the way that it went */
		s8 state;
	} clues;
};

typedef int (*sample_taker_t)(void *context, const struct sample *sample);

static inline int sign_of(double value)
{
	return (value > 0) - (value < 0);
}

#endif /* TRACE_SAMPLE_H */
