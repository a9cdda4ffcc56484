// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "trace/format.h"

#define MAX_CELLS		48
#define ROOM_TEMPERATURE_DC	250

const struct option_spec trace_options[] = {
	{ "cells", 'n', "N", "multiply voltages by N cells in series (default 1)" },
	{ "time-column", 0, "COLUMN", "the column's heading, or its number from 1" },
	{ "voltage-column", 0, "COLUMN", "likewise" },
	{ "current-column", 0, "COLUMN", "likewise" },
	{ "temperature-column", 0, "COLUMN", "likewise" },
	{ "time-unit", 0, "UNIT", "us, ms, s, min, h, d, h:mm or m:ss" },
	{ "voltage-unit", 0, "UNIT", "V, mV or uV" },
	{ "current-unit", 0, "UNIT", "A, mA or uA; any unit may have a factor, as in 10mA" },
	{ "temperature-unit", 0, "UNIT", "C, F, K, 0.1C or 0.1K" },
	{ "temperature", 0, "CELSIUS", "use this temperature throughout" },
	{ "signed-current", 0, NULL, "the trace counts charge as positive" },
	{ "invert-current", 0, NULL, "the trace counts discharge as positive" },
	{ "delimiter", 0, "NAME", "comma, semicolon, tab, bar or space" },
	{ "decimal", 0, "MARK", "point or comma" },
	{ "date-order", 0, "ORDER", "dmy or mdy, for dates like 01/02/2024" },
	{}
};

static int parse_column(struct trace_format *format, const struct args *args,
			enum quantity quantity)
{
	const struct unit *unit;
	const char *text;
	char name[32];

	snprintf(name, sizeof(name), "%s-column", quantity_names[quantity]);
	format->column[quantity] = arg_text(args, name);

	snprintf(name, sizeof(name), "%s-unit", quantity_names[quantity]);
	text = arg_text(args, name);
	unit = text ? unit_find(text) : NULL;
	if (text && (!unit || unit->quantity != quantity))
		return fail(EXIT_USAGE, "--%s: '%s' is not a unit of %s", name, text,
			    quantity_names[quantity]);
	format->unit[quantity] = unit;
	return 0;
}

/* One of @marks, given as itself or by the name at the same place in @names. */
static int parse_mark(const struct args *args, const char *option, const char *marks,
		      const char *const *names, char *mark)
{
	const char *text = arg_text(args, option);
	int index = -1, err = 0;

	if (text && strlen(text) == 1 && strchr(marks, *text))
		index = strchr(marks, *text) - marks;
	else
		err = arg_choice(args, option, names, &index);
	*mark = index < 0 ? 0 : marks[index];
	return err;
}

int trace_format_from_args(struct trace_format *format, const struct args *args)
{
	static const char *const delimiters[] = {
		"comma", "semicolon", "tab", "bar", "space", NULL
	};
	static const char *const decimals[] = { "point", "comma", NULL };
	static const char *const orders[] = { [DAY_FIRST] = "dmy", [MONTH_FIRST] = "mdy", NULL };
	s64 cells = 1, temperature_dc = ROOM_TEMPERATURE_DC;
	int order = -1, err;

	*format = (struct trace_format){
		.polarity = arg_given(args, "signed-current") - arg_given(args, "invert-current"),
		.fixed_temperature = arg_given(args, "temperature"),
	};
	if (!format->polarity && arg_given(args, "invert-current"))
		return fail(EXIT_USAGE, "--signed-current and --invert-current contradict each other");
	err = arg_int(args, "cells", 1, MAX_CELLS, &cells) ?:
	      arg_quantity(args, "temperature", "C", 1, -600, 1500, &temperature_dc) ?:
	      arg_choice(args, "date-order", orders, &order) ?:
	      parse_mark(args, "delimiter", ",;\t| ", delimiters, &format->delimiter) ?:
	      parse_mark(args, "decimal", ".,", decimals, &format->decimal);
	for (int quantity = 0; quantity < QUANTITIES && !err; quantity++)
		err = parse_column(format, args, quantity);

	format->cells = cells;
	format->temperature_c = temperature_dc / 10.0;
	if (order >= 0)
		format->ruled_out[!order] = true;
	return err;
}
