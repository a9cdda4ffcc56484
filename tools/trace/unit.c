// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "trace/unit.h"

#define MAX_SPELLING 24

const char *const quantity_names[QUANTITIES] = { "time", "voltage", "current", "temperature" };

/* The first rows are the defaults, in the order of enum quantity. */
static const struct unit units[] = {
	{ "s", TIME, 1, 0, " s sec secs second seconds " },
	{ "V", VOLTAGE, 1, 0, " v volt volts vdc " },
	{ "A", CURRENT, 1, 0, " a amp amps ampere amperes " },
	{ "C", TEMPERATURE, 1, 0, " c degc degreec degreesc celsius degreescelsius oc " },
	{ "Ah", CHARGE, 1, 0, " ah ahr a-h amp-hr amphr amp-hours amphours " },
	{ "us", TIME, 1e-6, 0, " us usec microseconds " },
	{ "ms", TIME, 1e-3, 0, " ms msec millis milliseconds " },
	{ "min", TIME, 60, 0, " m min mins minute minutes " },
	{ "h", TIME, 3600, 0, " h hr hrs hour hours " },
	{ "d", TIME, 86400, 0, " d day days " },
	{ "h:mm", TIME, 60, 0, " h:m h:mm hh:mm h:min ", true },
	{ "m:ss", TIME, 1, 0, " m:s m:ss mm:ss min:s min:sec ", true },
	{ "h:mm:ss", TIME, 0, 0,
	  " h:m:s h:mm:ss hh:mm:ss h:min:s h:min:sms h:m:sms hh:mm:ssms hh:mm:sssss h:min:s:ms utc ",
	  true },
	{ "mV", VOLTAGE, 1e-3, 0, " mv mvolt mvolts millivolt millivolts " },
	{ "uV", VOLTAGE, 1e-6, 0, " uv microvolt microvolts " },
	{ "mA", CURRENT, 1e-3, 0, " ma mamp mamps milliamp milliamps milliampere milliamperes " },
	{ "uA", CURRENT, 1e-6, 0, " ua microamp microamps " },
	{ "F", TEMPERATURE, 5.0 / 9, -160.0 / 9, " f degf degreef degreesf fahrenheit " },
	{ "K", TEMPERATURE, 1, -273.15, " k degk kelvin " },
	{ "0.1K", TEMPERATURE, 0.1, -273.15, " dk " },
	{ "mAh", CHARGE, 1e-3, 0, " mah mahr ma-h mamp-hr mamphr " },
	{ "uAh", CHARGE, 1e-6, 0, " uah " },
};

bool in_word_list(const char *list, const char *word)
{
	size_t len = strlen(word);

	for (const char *at = list; len && (at = strstr(at + 1, word)); )
		if (at[-1] == ' ' && at[len] == ' ')
			return true;
	return false;
}

static const char *after(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) ? NULL : text + strlen(prefix);
}

static bool normalize(const char *text, char *out)
{
	/*
	 * The odd ones are what text_read_line() makes of legacy code pages:
	 * micro in DOS, then Celsius and Fahrenheit in GBK.
	 */
	static const char *const signs[][2] = {
		{ "µ", "u" }, { "μ", "u" }, { "æ", "u" },
		{ "℃", "c" }, { "¡æ", "c" }, { "℉", "f" }, { "¨H", "f" },
	};
	size_t len = 0;

	while (*text && len < MAX_SPELLING - 1) {
		size_t i = 0;

		while (i < ARRAY_SIZE(signs) && !after(text, signs[i][0]))
			i++;
		if (i < ARRAY_SIZE(signs)) {
			out[len++] = *signs[i][1];
			text = after(text, signs[i][0]);
		} else if ((u8)*text > 0x7f || strchr(" ()[]{}._?", *text)) {
			/* Whatever a code page or a failed conversion made of a degree sign */
			text++;
		} else {
			out[len++] = tolower(*text++);
		}
	}
	out[len] = '\0';
	return !*text;
}

/* A sign that normalize() dropped may have been a prefix such as micro. */
static bool has_unknown_sign(const char *text, const struct unit *unit)
{
	if (unit->quantity == TEMPERATURE || unit->symbol[0] == 'u')
		return false;
	for (; *text; text++)
		if ((u8)*text > 0x7f || *text == '?')
			return true;
	return false;
}

static const struct unit *find_plain(const char *text)
{
	char word[MAX_SPELLING];

	if (!normalize(text, word))
		return NULL;
	for (size_t i = 0; i < ARRAY_SIZE(units); i++)
		if (in_word_list(units[i].spellings, word))
			return has_unknown_sign(text, &units[i]) ? NULL : &units[i];
	return NULL;
}

static const struct unit *find_multiple(const char *text)
{
	static const char *const factors[] = { "0.001", "0.01", "0.1", "100", "10" };
	static struct unit multiples[ARRAY_SIZE(units)][ARRAY_SIZE(factors)];

	text += strspn(text, " ([{x*");
	for (size_t i = 0; i < ARRAY_SIZE(factors); i++) {
		const char *rest = after(text, factors[i]);
		const struct unit *unit = rest ? find_plain(rest) : NULL;
		struct unit *multiple;

		/* "10 mA" is a step, but "10 A" is a meter's range. */
		if (!unit || unit->clock || (*factors[i] == '1' && unit->scale > 1e-3))
			continue;
		multiple = &multiples[unit - units][i];
		*multiple = *unit;
		multiple->scale *= atof(factors[i]);
		snprintf(multiple->symbol, sizeof(multiple->symbol), "%.5s%.8s", factors[i],
			 unit->symbol);
		return multiple;
	}
	return NULL;
}

const struct unit *unit_find(const char *text)
{
	return find_plain(text) ?: find_multiple(text);
}

const struct unit *unit_default(enum quantity quantity)
{
	return &units[quantity];
}
