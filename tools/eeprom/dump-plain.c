// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bytes with no addresses: bare, with 0x, decimal, or as a C array. Only the length
 * shows that something was lost, and other text may stand only before and after.
 */
#include <ctype.h>

#include "eeprom/dump.h"

#define SEPARATORS	" \t,;:-\"'[]{}()"
#define ROW_MULTIPLE	8
#define COLUMNS		16

/* Cuts off comments, a label and the declaration of an array. */
static char *strip(char *line)
{
	char *comment = strstr(line, "//");
	char *close;

	if (comment)
		*comment = '\0';
	line[strcspn(line, "#")] = '\0';
	while ((comment = strstr(line, "/*")) && (close = strstr(comment + 2, "*/")))
		memset(comment, ' ', close + 2 - comment);

	close = strstr(line, ": ");
	if (close && isalpha((u8)*line) && isalpha((u8)line[hex_digits(line)]))
		line = close;
	line = *line == ';' ? strchr(line, '\0') : strchr(line, '{') ?: line;
	return line + strspn(line, SEPARATORS);
}

/* Returns the number of digits in the word at *@text, or 0 if it is not hex, and moves past it. */
static size_t next_word(const char **text, const char **digits)
{
	const char *end = *text + strcspn(*text, SEPARATORS);
	size_t count;

	*digits = *text + (has_hex_prefix(*text) ? 2 : 0);
	count = hex_digits(*digits);
	*text = end + strspn(end, SEPARATORS);
	return *digits + count == end ? count : 0;
}

static bool is_date(const char *line)
{
	int end = 0;

	return sscanf(line, "%*4[0-9]-%*2[0-9]-%*2[0-9]%n", &end) == 0 && end == 10;
}

static bool is_column_heading(const char *line)
{
	for (u32 column = 0; column < COLUMNS; column++) {
		const char *digits;
		size_t count = next_word(&line, &digits);

		if (!count || hex_value(digits, count) != column)
			return false;
	}
	return !*line;
}

/* A title can start with "A" or "2040", and a line of data can have a typing error. */
static bool is_data(const char *line, bool first)
{
	int balance = 0;

	if (is_date(line) || (first && is_column_heading(line)))
		return false;

	while (*line) {
		const char *digits;

		balance += next_word(&line, &digits) ? 1 : -3;
	}
	return balance > 0;
}

static int take_line(struct dump *dump, const char *line)
{
	u8 bytes[EEPROM_LINE_LIMIT / 2];
	int err = 0;

	while (*line && !err) {
		const char *word = line, *digits;
		size_t count = next_word(&line, &digits);

		count = dump_word(dump, digits, count, bytes, sizeof(bytes));
		if (!count)
			return line_error(dump->lines, "'%.*s' is not %s%s",
					  (int)min_t(size_t, strcspn(word, SEPARATORS), 16), word,
					  dump->decimal ? "a decimal byte" : "hex bytes",
					  *line ? "" : "; is the dump truncated?");

		for (size_t i = 0; i < count && !err; i++)
			err = dump_put(dump, dump->size, bytes[i]);
	}
	return err;
}

/* Every byte after a lost one would land in the wrong field. */
static int check_length(const struct dump *dump)
{
	if (dump->size <= BQ2040_EE_USED || dump->size >= BQ2040_EE_SIZE)
		return 0;
	if (dump->size % ROW_MULTIPLE == 0 &&
	    dump->bytes[BQ2040_EE_CHECK2] == BQ2040_EE_CHECK2_VALUE)
		return 0;
	return fail(EXIT_INPUT, "%s: %zu %s bytes, not %d or %d: some were lost or added",
		    dump->lines->name, dump->size, dump->decimal ? "decimal" : "hex",
		    BQ2040_EE_USED, BQ2040_EE_SIZE);
}

static bool is_all_decimal(struct lines *lines)
{
	size_t longest = 0;
	char *line;

	for_each_line(lines, line) {
		const char *rest = strip(line);

		if (!is_data(rest, !longest))
			continue;
		while (*rest) {
			const char *word = rest, *digits;
			size_t count = next_word(&rest, &digits);

			if (count && !is_decimal(word, count))
				return false;
			longest = max_t(size_t, longest, count);
		}
	}
	return longest == DECIMAL_DIGITS;
}

int read_plain(struct dump *dump)
{
	size_t end = 0;		/* index of the first other line after the data */
	char *line;

	dump->decimal = is_all_decimal(dump->lines);
	for_each_line(dump->lines, line) {
		int err;

		line = strip(line);
		if (!strcmp(line, "*"))
			return line_error(dump->lines, "rows are left out here; dump with -v");
		if (!is_data(line, !dump->size)) {
			if (*line && dump->size && !end)
				end = dump->lines->at;
			continue;
		}
		if (end) {
			dump->lines->at = end;
			return line_error(dump->lines, "text in the middle of the hex bytes");
		}

		err = take_line(dump, line);
		if (err)
			return err;
	}
	return check_length(dump);
}
