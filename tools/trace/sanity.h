/* SPDX-License-Identifier: GPL-2.0-only */
/* Catch a wrong sign or time unit, which no single row shows, by what no battery does. */
#ifndef TRACE_SANITY_H
#define TRACE_SANITY_H

#include "trace/summary.h"

/* Set the first two for each file, and zero the rest. */
struct sanity {
	const char *name;
	const struct trace_summary *summary;
	bool wrong_sign;		/* already said */

	/* A run is a stretch of samples whose current has one sign. */
	int sign;
	u64 samples;
	struct sample first, last;
	struct sample extreme;		/* highest voltage of a charge, lowest of a discharge */
	struct sample fallen;		/* where a discharge had fallen too fast */
	enum { FALL_NONE, FALL_DOUBTED, FALL_EXPLAINED } fall;
	double charge_ah;
};

/* Both may warn, and return 0 or EXIT_INPUT. */
int sanity_check(struct sanity *sanity, const struct sample *sample);
int sanity_finish(const struct sanity *sanity);

#endif /* TRACE_SANITY_H */
