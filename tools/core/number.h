/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Numbers as users type them. Each parser returns NULL, or the reason for
 * refusing @text, worded to follow it: "'12x' is not a whole number".
 */
#ifndef CORE_NUMBER_H
#define CORE_NUMBER_H

#include "bq-types.h"

/* Decimal, or hexadecimal after 0x. A leading zero does not mean octal. */
const char *parse_int(const char *text, s64 *value);

/*
 * A decimal number in @unit ("mAh", "mV", "mA", "mOhm", "C", "%", "" ...),
 * stored times 10^@decimals. The text may name the unit, and where @unit starts
 * with "m" also the whole one: "3000", "3000 mAh" and "3Ah" are the same.
 * "Ohm" may be written as its sign. Digits that would be lost are refused,
 * so that "7.4" is never 7 mV.
 */
const char *parse_quantity(const char *text, const char *unit, int decimals, s64 *value);

#define NUMBER_ADVICE_SIZE 80

/*
 * For a bare number that was refused, but lies from @min to @max if it is in the whole
 * unit. Fills and returns @advice, to end the error: "; did you mean 3400 or 3.4Ah?" or "".
 */
char *suggest_whole_unit(char *advice, const char *text, const char *unit, s64 min, s64 max);

/* Seconds, or a number with ms, s, m, min, h or d. */
const char *parse_duration_ms(const char *text, s64 *ms);

#define NUMBER_TEXT_SIZE 32

/* Both fill @text, of NUMBER_TEXT_SIZE bytes, and return it. */
char *format_fixed(char *text, s64 value, int decimals);
char *format_duration(char *text, s64 ms);	/* h:mm:ss */

#endif /* CORE_NUMBER_H */
