// SPDX-License-Identifier: GPL-2.0-only
/* The values of options and operands, checked. */
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "core/command.h"
#include "core/number.h"

#define OPTION_NAME_SIZE 40

const char *arg_text(const struct args *args, const char *name)
{
	for (int i = 0; args->specs[i]; i++)
		if (!strcmp(args->specs[i]->name, name))
			return args->values[i];
	return NULL;
}

bool arg_given(const struct args *args, const char *name)
{
	return arg_text(args, name);
}

static int check_range(const char *what, const char *text, const char *unit, int decimals,
		       s64 min, s64 max, s64 value, const char *advice)
{
	char low[NUMBER_TEXT_SIZE], high[NUMBER_TEXT_SIZE];

	if (value >= min && value <= max)
		return 0;
	return fail(EXIT_USAGE, "%s: '%s' is outside %s to %s%s%s%s", what, text,
		    format_fixed(low, min, decimals), format_fixed(high, max, decimals),
		    *unit ? " " : "", unit, advice);
}

int value_int(const char *what, const char *text, s64 min, s64 max, s64 *value)
{
	const char *why = parse_int(text, value);

	if (why)
		return fail(EXIT_USAGE, "%s: '%s' %s", what, text, why);
	return check_range(what, text, "", 0, min, max, *value, "");
}

int value_quantity(const char *what, const char *text, const char *unit, int decimals,
		   s64 min, s64 max, s64 *value)
{
	const char *why = parse_quantity(text, unit, decimals, value);
	char advice[NUMBER_ADVICE_SIZE];
	s64 scale = 1;

	for (int i = 0; i < decimals; i++)
		scale *= 10;
	suggest_whole_unit(advice, text, unit, min / scale, max / scale);

	if (why)
		return fail(EXIT_USAGE, "%s: '%s' %s%s%s%s", what, text, why,
			    *unit ? "; the unit is " : "", unit, advice);
	return check_range(what, text, unit, decimals, min, max, *value, advice);
}

int value_duration_ms(const char *what, const char *text, s64 min, s64 max, s64 *ms)
{
	const char *why = parse_duration_ms(text, ms);

	if (why)
		return fail(EXIT_USAGE, "%s: '%s' %s", what, text, why);
	return check_range(what, text, "s", 3, min, max, *ms, "");
}

int value_choice(const char *what, const char *text, const char *const *choices, int *index)
{
	char list[512] = "";

	for (int i = 0; choices[i]; i++) {
		if (!strcasecmp(text, choices[i])) {
			*index = i;
			return 0;
		}
		snprintf(strchr(list, 0), sizeof(list) - strlen(list), "%s%s", i ? ", " : "",
			 choices[i]);
	}
	return fail(EXIT_USAGE, "%s: '%s' is not one of %s", what, text, list);
}

/* Like arg_text(), and spells the option for messages. */
static const char *find(const struct args *args, const char *name, char *what)
{
	snprintf(what, OPTION_NAME_SIZE, "--%s", name);
	return arg_text(args, name);
}

int arg_int(const struct args *args, const char *name, s64 min, s64 max, s64 *value)
{
	char what[OPTION_NAME_SIZE];
	const char *text = find(args, name, what);

	return text ? value_int(what, text, min, max, value) : 0;
}

int arg_quantity(const struct args *args, const char *name, const char *unit, int decimals,
		 s64 min, s64 max, s64 *value)
{
	char what[OPTION_NAME_SIZE];
	const char *text = find(args, name, what);

	return text ? value_quantity(what, text, unit, decimals, min, max, value) : 0;
}

int arg_duration_ms(const struct args *args, const char *name, s64 min, s64 max, s64 *ms)
{
	char what[OPTION_NAME_SIZE];
	const char *text = find(args, name, what);

	return text ? value_duration_ms(what, text, min, max, ms) : 0;
}

int arg_choice(const struct args *args, const char *name, const char *const *choices, int *index)
{
	char what[OPTION_NAME_SIZE];
	const char *text = find(args, name, what);

	return text ? value_choice(what, text, choices, index) : 0;
}
