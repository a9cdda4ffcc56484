// SPDX-License-Identifier: GPL-2.0-only
/* What the readers of all dump formats share. */
#include <stdarg.h>
#include <stdlib.h>
#include <strings.h>

#include "eeprom/dump.h"

int line_error(const struct lines *lines, const char *format, ...)
{
	char text[256];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	return fail(EXIT_INPUT, "%s:%zu: %s", lines->name, lines->at + 1, text);
}

size_t hex_digits(const char *text)
{
	return strspn(text, "0123456789abcdefABCDEF");
}

u32 hex_value(const char *text, size_t digits)
{
	char copy[9] = "";

	memcpy(copy, text, min_t(size_t, digits, sizeof(copy) - 1));
	return strtoul(copy, NULL, 16);
}

bool has_hex_prefix(const char *text)
{
	return !strncasecmp(text, "0x", 2);
}

bool is_decimal(const char *text, size_t digits)
{
	return digits && digits <= DECIMAL_DIGITS && strspn(text, "0123456789") == digits;
}

/* A dash that has a word before it, or a space after it, only separates. */
static bool has_minus_sign(const char *line, const char *word)
{
	return word > line && word[-1] == '-' && (word == line + 1 || strchr(" \t,;:=\"", word[-2]));
}

size_t dump_word(struct dump *dump, const char *text, size_t digits, u8 *bytes, size_t room)
{
	size_t count = (digits + 1) / 2;

	if (dump->decimal) {
		if (!is_decimal(text, digits) || !room || atoi(text) > U8_MAX)
			return 0;
		if (!dump->signed_line && has_minus_sign(dump->lines->text[dump->lines->at], text))
			dump->signed_line = dump->lines->at + 1;
		*bytes = atoi(text);
		return 1;
	}

	if ((digits > 1 && digits % 2) || count > room)
		return 0;

	if (digits == 1 && !dump->short_line)
		dump->short_line = dump->lines->at + 1;
	dump->has_leading_zero |= digits > 2 || (digits == 2 && *text == '0');
	for (size_t i = 0; i < count; i++)
		bytes[i] = hex_value(text + 2 * i, min_t(size_t, digits, 2));
	return count;
}

int dump_put(struct dump *dump, size_t address, u8 byte)
{
	if (address >= EEPROM_READ_LIMIT)
		return line_error(dump->lines, "data beyond %d bytes: not a 24C01's dump",
				  EEPROM_READ_LIMIT);
	if (dump->seen[address] && dump->bytes[address] != byte)
		return line_error(dump->lines, "byte 0x%02zx is 0x%02x here, but 0x%02x above",
				  address, byte, dump->bytes[address]);

	dump->bytes[address] = byte;
	dump->seen[address] = true;
	dump->size = max_t(size_t, dump->size, address + 1);
	return 0;
}
