/* SPDX-License-Identifier: GPL-2.0-only */
/* What "simulate" needs from the model of a chip family. */
#ifndef TRACE_SIMULATOR_H
#define TRACE_SIMULATOR_H

#include "trace/player.h"

struct simulation {
	struct player player;
	struct report report;
	const char *file_shown;		/* above the last event */
};

/* Lists the chips, for --chip, and the options that only they take. */
struct simulator {
	const char *const *chips;		/* ends with NULL */
	const struct option_spec *options;	/* also in simulate_command */
	size_t state_size;			/* zeroed, and passed to all below */
	const char *series_columns;		/* after time, voltage, current and temperature */

	/* @chip indexes @chips. The int functions return an enum exit_code. */
	int (*start)(void *state, int chip, const struct args *args, int cells);
	/* Applies the inputs, lets the time pass, and calls simulation_event(). */
	void (*feed)(void *state, const struct trace_span *span, struct simulation *simulation);
	/* The cells for @series_columns, separated by commas */
	void (*print_series)(const void *state, FILE *stream);
	/* Warns and writes files, once all traces have played. May be NULL. */
	int (*finish)(void *state, const struct args *args, const struct player *player);
	void (*report)(const void *state, struct report *report);
};

struct event_kind {
	const char *name;	/* in JSON */
	const char *text;
	const char *unit;	/* NULL if the event has no value */
	int decimals;
	enum tone tone;
};

/* @time_ms counts from the start of the simulation. */
void simulation_event(struct simulation *simulation, const struct event_kind *kind, s64 time_ms,
		      s64 value);

extern const struct simulator bq2040_simulator;
extern const struct option_spec bq2040_simulator_options[];
extern const struct simulator bq201x_simulator;
extern const struct option_spec bq201x_simulator_options[];

#endif /* TRACE_SIMULATOR_H */
