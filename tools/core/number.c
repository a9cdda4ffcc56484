// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "core/number.h"

#define MAX_DIGITS 15

struct decimal {
	s64 digits;
	int places;
	const char *suffix;
};

const char *parse_int(const char *text, s64 *value)
{
	const char *digits = text + (*text == '-' || *text == '+');
	char *end;

	errno = 0;
	*value = strtoll(text, &end, strncasecmp(digits, "0x", 2) ? 10 : 16);
	if (!isdigit((u8)*digits) || *end)
		return "is not a whole number";
	return errno ? "is too large" : NULL;
}

static const char *scan_decimal(const char *text, struct decimal *number)
{
	bool negative = *text == '-', point = false;
	int count = 0;

	*number = (struct decimal){};
	for (text += negative || *text == '+'; ; text++) {
		if (*text == '.' && !point) {
			point = true;
		} else if (isdigit((u8)*text)) {
			if (++count > MAX_DIGITS)
				return "has too many digits";
			number->digits = number->digits * 10 + (*text - '0');
			number->places += point;
		} else {
			break;
		}
	}
	if (!count)
		return "is not a number";
	if (*text == ',')
		return "has a comma; use a point for decimals and nothing for thousands";

	if (negative)
		number->digits = -number->digits;
	number->suffix = text + strspn(text, " ");
	return NULL;
}

static const char *scale_decimal(const struct decimal *number, s64 factor, s64 *value)
{
	if (__builtin_mul_overflow(number->digits, factor, value))
		return "is too large";

	for (int i = 0; i < number->places; i++) {
		if (*value % 10)
			return "has too many decimals for its unit";
		*value /= 10;
	}
	return NULL;
}

static bool names_unit(const char *text, const char *unit)
{
	/* A Greek omega, and the ohm sign that looks the same */
	static const char *const ohms[] = { "\u03a9", "\u2126", "ohms", "R" };

	for (size_t i = 0; i < ARRAY_SIZE(ohms); i++)
		if (!strcmp(unit, "Ohm") && !strcasecmp(text, ohms[i]))
			return true;
	return !strcasecmp(text, unit);
}

static bool names_thousandth(const char *text, const char *whole)
{
	return (tolower((u8)*text) == 'm' && names_unit(text + 1, whole)) ||
	       (!strncasecmp(text, "milli", strlen("milli")) &&
		names_unit(text + strlen("milli"), whole));
}

const char *parse_quantity(const char *text, const char *unit, int decimals, s64 *value)
{
	struct decimal number;
	const char *why = scan_decimal(text, &number);
	s64 factor = 1;

	if (why)
		return why;

	while (decimals--)
		factor *= 10;
	if (!strncmp(number.suffix, "°", strlen("°")))
		number.suffix += strlen("°");

	if (unit[0] == 'm' && *number.suffix && names_unit(number.suffix, unit + 1))
		factor *= 1000;
	else if (*number.suffix && !names_unit(number.suffix, unit) &&
		 !(unit[0] == 'm' && names_thousandth(number.suffix, unit + 1)))
		return *unit ? "has the wrong unit" : "is not a number";
	return scale_decimal(&number, factor, value);
}

char *suggest_whole_unit(char *advice, const char *text, const char *unit, s64 min, s64 max)
{
	struct decimal number;
	s64 value;

	*advice = '\0';
	if (unit[0] == 'm' && strcmp(unit, "min") && !scan_decimal(text, &number) &&
	    !*number.suffix && !scale_decimal(&number, 1000, &value) && value >= min &&
	    value <= max)
		snprintf(advice, NUMBER_ADVICE_SIZE, "; did you mean %lld or %s%s?", value, text,
			 unit + 1);
	return advice;
}

const char *parse_duration_ms(const char *text, s64 *ms)
{
	static const struct {
		const char *name;
		s64 ms;
	} units[] = {
		{ "", 1000 }, { "ms", 1 }, { "s", 1000 }, { "m", 60000 }, { "min", 60000 },
		{ "h", 3600000 }, { "d", 86400000 },
	};
	struct decimal number;
	const char *why = scan_decimal(text, &number);

	if (why)
		return why;
	if (number.digits < 0)
		return "is negative";

	for (size_t i = 0; i < ARRAY_SIZE(units); i++)
		if (!strcmp(number.suffix, units[i].name))
			return scale_decimal(&number, units[i].ms, ms);
	return "is not a time such as 500ms, 90s, 10min, 2h or 30d";
}

char *format_fixed(char *text, s64 value, int decimals)
{
	u64 magnitude = value < 0 ? -(u64)value : (u64)value;
	int len = snprintf(text, NUMBER_TEXT_SIZE - 1, "%s%0*llu", value < 0 ? "-" : "",
			   clamp_t(int, decimals, 0, MAX_DIGITS) + 1, magnitude);

	if (decimals) {
		memmove(text + len - decimals + 1, text + len - decimals, decimals + 1);
		text[len - decimals] = '.';
	}
	return text;
}

char *format_duration(char *text, s64 ms)
{
	s64 seconds = ms / 1000;

	snprintf(text, NUMBER_TEXT_SIZE, "%lld:%02d:%02d", seconds / 3600,
		 (int)(seconds / 60 % 60), (int)(seconds % 60));
	return text;
}
