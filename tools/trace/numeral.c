// SPDX-License-Identifier: GPL-2.0-only
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "trace/numeral.h"

#define DIGITS		"0123456789"
#define MINUS_SIGN	"\xe2\x88\x92"

/* isdigit() costs a call for the locale's table, and this runs for every character. */
static bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

bool cell_is_missing(const char *cell)
{
	static const char *const spellings[] = {
		"", "-", "--", "---", "nan", "na", "n/a", "null", "none",
		"#n/a", "#div/0!", "#value!", "#ref!", "#num!", "#name?",
	};

	if (is_digit(cell[*cell == '-']))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(spellings); i++)
		if (!strcasecmp(cell, spellings[i]))
			return true;
	return false;
}

static size_t sign_length(const char *cell)
{
	if (!strncmp(cell, MINUS_SIGN, strlen(MINUS_SIGN)))
		return strlen(MINUS_SIGN);
	return *cell == '-' || *cell == '+';
}

bool cell_is_numeric(const char *cell)
{
	cell += sign_length(cell);
	return is_digit(cell[*cell == '.' || *cell == ',']);
}

/* A space or an apostrophe before three digits can only group thousands. */
static size_t spacer_length(const char *text)
{
	static const char *const spacers[] = {
		" ", "'", "\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x89", "\xe2\x80\x99",
	};

	for (size_t i = 0; i < ARRAY_SIZE(spacers); i++) {
		size_t len = strlen(spacers[i]);

		if (!strncmp(text, spacers[i], len) && strspn(text + len, DIGITS) == 3)
			return len;
	}
	return 0;
}

static size_t exponent_length(const char *text)
{
	size_t head, digits;

	if (*text != 'e' && *text != 'E')
		return 0;
	head = 1 + (text[1] == '-' || text[1] == '+');
	digits = strspn(text + head, DIGITS);
	return digits ? head + digits : 0;
}

static void classify_marks(struct numeral *numeral, bool plain)
{
	const char *digits = numeral->text + 1;
	const char *first = NULL, *last = NULL;

	for (const char *at = digits; *at; at++) {
		last = is_digit(*at) ? last : at;
		first = first ?: last;
	}
	if (!first)
		return;

	if (first != last)
		numeral->decimal = *first == *last ? other_mark(*last) : *last;
	else if (plain && *digits != '0' && first > digits && first - digits <= 3 &&
		 strlen(first + 1) == 3)
		numeral->doubtful = *first;
	else
		numeral->decimal = *first;
}

bool numeral_scan(struct numeral *numeral, const char *cell)
{
	size_t len = 0, skip;
	bool spaced = false;

	*numeral = (struct numeral){};
	if (!cell_is_numeric(cell))
		return false;

	numeral->text[len++] = sign_length(cell) && *cell != '+' ? '-' : '+';
	for (cell += sign_length(cell); len < sizeof(numeral->text) - 1; cell += skip) {
		if (is_digit(*cell) || *cell == '.' || *cell == ',') {
			numeral->text[len++] = *cell;
			skip = 1;
			continue;
		}
		skip = *cell ? spacer_length(cell) : 0;
		if (!skip)
			break;
		spaced = true;
	}

	skip = exponent_length(cell);
	if (len + skip >= sizeof(numeral->text) - 1)
		return false;
	/* A spreadsheet may leave 2.1e-05 as text while it changes the marks around it. */
	numeral->scientific = skip;
	if (!skip)
		classify_marks(numeral, !spaced);
	memcpy(numeral->text + len, cell, skip);
	numeral->suffix = cell + skip;
	return true;
}

/* Up to 15 digits and a power of ten are both exact, so one division rounds as strtod() does. */
static double plain_value(const char *text)
{
	double divisor = 1;
	bool fraction = false;
	int digits = 0;
	s64 whole = 0;

	for (const char *at = text + 1; *at; at++) {
		if (*at == '.') {
			fraction = true;
		} else if (is_digit(*at) && ++digits <= DBL_DIG) {
			whole = whole * 10 + (*at - '0');
			divisor *= fraction ? 10 : 1;
		} else {
			return strtod(text, NULL);
		}
	}
	return (*text == '-' ? -whole : whole) / divisor;
}

bool numeral_value(const struct numeral *numeral, char decimal, double *value)
{
	char plain[sizeof(numeral->text)], *out = plain;
	const char *digits = numeral->text + 1;
	bool fraction = false;

	for (const char *at = numeral->text; *at; at++) {
		if (*at != '.' && *at != ',') {
			*out++ = *at;
		} else if (fraction) {
			return false;
		} else if (*at == decimal || numeral->scientific) {
			fraction = true;
			*out++ = '.';
		} else if (strspn(at + 1, DIGITS) != 3 || *digits == '0' ||
			   strspn(digits, DIGITS) - 1 > 2) {
			return false;
		}
	}
	*out = '\0';
	*value = plain_value(plain);
	return isfinite(*value);
}
