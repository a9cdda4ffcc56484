/* SPDX-License-Identifier: GPL-2.0-only */
/* What a trace measures, and the units that it may come in. */
#ifndef TRACE_UNIT_H
#define TRACE_UNIT_H

#include "bq-types.h"

/* A sample has the first four. CHARGE is what a tester's own counter shows. */
enum quantity { TIME, VOLTAGE, CURRENT, TEMPERATURE, QUANTITIES, CHARGE = QUANTITIES };

extern const char *const quantity_names[QUANTITIES];

/* Value * @scale + @offset is in seconds, volts, amperes, degrees Celsius or ampere-hours. */
struct unit {
	char symbol[16];
	enum quantity quantity;
	double scale, offset;
	const char *spellings;	/* in lower case, each between spaces */
	bool clock;		/* only for times with colons; @scale is that of "0:01" */
};

/* NULL if @text, with or without brackets, is no unit. It may have a factor: "10 mA". */
const struct unit *unit_find(const char *text);

const struct unit *unit_default(enum quantity quantity);

/* @word is in @list, which has a space on both sides of each entry. */
bool in_word_list(const char *list, const char *word);

#endif /* TRACE_UNIT_H */
