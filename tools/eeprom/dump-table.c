// SPDX-License-Identifier: GPL-2.0-only
/*
 * Rows of an offset, bytes, and perhaps the same bytes as characters: i2cdump,
 * xxd, "hexdump -C", and the programmers and hex editors of Windows. Other lines
 * are headings or prompts. If one was a spoiled row, its bytes are missed afterwards.
 */
#include <ctype.h>

#include "eeprom/dump.h"

#define SPACES		" \t"
#define USUAL_ROW	16
#define OFFSET_DIGITS	8	/* at most */
#define BARE_DIGITS	4	/* at least, in an offset that is not just digits and a colon */

struct row {
	size_t offset, len;
	u8 bytes[EEPROM_DUMP_SIZE];
};

static bool ends_word(const char *text)
{
	return !*text || strchr(SPACES "-", *text);
}

/* The digits of the word at @text, or 0 if it is not hex. */
static size_t hex_word(const char *text)
{
	size_t digits;

	text += strspn(text, SPACES);
	text += has_hex_prefix(text) ? 2 : 0;
	digits = hex_digits(text);
	return ends_word(text + digits) ? digits : 0;
}

/* A dash may follow a byte, but not the year of a date in a title. */
static bool starts_row(const char *text)
{
	size_t digits = hex_word(text);

	text += strspn(text, SPACES);
	return digits && (digits <= 2 || text[digits] != '-');
}

/* Returns what follows the offset, or NULL if @line has none. */
static const char *skip_offset(const char *line, size_t *offset)
{
	const char *rest;
	size_t digits;

	line += has_hex_prefix(line) ? 2 : 0;
	digits = hex_digits(line);
	if (!digits || digits > OFFSET_DIGITS)
		return NULL;

	*offset = hex_value(line, digits);
	rest = line + digits;
	rest += digits >= BARE_DIGITS && tolower((u8)*rest) == 'h';
	if (digits >= BARE_DIGITS && *rest == ')' && hex_word(rest + 1))
		return rest + 1;
	if (*rest == ':' && (ends_word(rest + 1) || (digits >= BARE_DIGITS && hex_word(rest + 1))))
		return rest + 1;
	return digits >= BARE_DIGITS && ends_word(rest) && (!*rest || starts_row(rest)) ? rest : NULL;
}

/* Plain hex in groups can start like a row, but goes on in groups of the same size. */
bool is_table(const char *line)
{
	size_t offset;
	const char *rest = skip_offset(line, &offset);

	if (!rest || offset >= EEPROM_DUMP_SIZE)
		return false;
	if (!isxdigit((u8)rest[-1]))
		return hex_word(rest) || strstr(rest, "XX");
	return strlen(rest) >= USUAL_ROW && hex_word(rest) < hex_word(line);
}

/* Spaces do not count, as a forum or a mail may have squeezed them. */
static bool spells_row(const char *text, const struct row *row)
{
	for (size_t i = 0; i < row->len; i++) {
		u8 byte = row->bytes[i];

		text += strspn(text, SPACES);
		if (byte == ' ')
			continue;
		if (!*text || (isgraph(byte) ? *text != byte : !strchr(".?", *text)))
			return false;
		text++;
	}
	return !*text;
}

/* Whether the bytes of a row are over at @word, which follows @gap spaces. */
static bool at_characters(const char *word, size_t gap, const struct row *row)
{
	if (!row->len)
		return false;
	if (*word == '|' || *word == '>' || spells_row(word, row))
		return true;
	if (row->len % USUAL_ROW == 0 && !hex_word(word))
		return true;

	/* hexdump leaves a gap in the middle of a row too. */
	return gap > 1 && !(row->len % USUAL_ROW == USUAL_ROW / 2 && hex_word(word) == 2);
}

/* A dash or a bar between two bytes, mostly in the middle of the row */
static bool at_divider(const char *text, const struct row *row)
{
	return row->len % USUAL_ROW && (*text == '-' || !strncmp(text, "| ", 2)) &&
	       hex_word(text + 1) == 2 && !spells_row(text + (*text == '|'), row);
}

/* The table of i2cdetect, which people paste above their dump */
static bool is_bus_scan(const char *text)
{
	size_t len = strspn(text, " -0123456789abcdefU");

	return !text[len] && strstr(text, " --");
}

static int parse_row(struct dump *dump, const char *text, struct row *row)
{
	const struct lines *lines = dump->lines;

	for (;;) {
		size_t gap = strspn(text, SPACES), count;

		text += gap;
		if (at_divider(text, row))
			text += 1 + strspn(text + 1, SPACES);
		else if (!*text || at_characters(text, gap, row))
			return 0;
		/* Some chips do not answer past their end. */
		if (!strncmp(text, "XX", 2) && row->offset + row->len >= BQ2040_EE_SIZE)
			return 0;
		if (!strncmp(text, "XX", 2))
			return line_error(lines, "i2cdump could not read byte 0x%02zx",
					  row->offset + row->len);

		text += has_hex_prefix(text) ? 2 : 0;
		count = ends_word(text + hex_digits(text)) ? hex_digits(text) : 0;
		count = dump_word(dump, text, count, row->bytes + row->len,
				  sizeof(row->bytes) - row->len);
		if (!count)
			return line_error(lines, "'%.*s' is not hex bytes; is the dump truncated?",
					  (int)min_t(size_t, strcspn(text, SPACES), 16), text);

		row->len += count;
		text += hex_digits(text);
	}
}

/* Stores @row over and over, from its own offset up to @end. */
static int put_row(struct dump *dump, const struct row *row, size_t end)
{
	int err = 0;

	for (size_t at = row->offset; row->len && at < end && !err; at++)
		err = dump_put(dump, at, row->bytes[(at - row->offset) % row->len]);
	return err;
}

int read_table(struct dump *dump)
{
	struct row previous = {};
	bool repeating = false;
	const char *line;

	for_each_line(dump->lines, line) {
		struct row row = {};
		const char *rest = skip_offset(line, &row.offset);
		int err;

		repeating |= !strcmp(line, "*");
		if (!rest || is_bus_scan(rest))
			continue;

		err = parse_row(dump, rest, &row);
		if (!err && repeating)
			err = put_row(dump, &previous, row.offset);
		if (!err)
			err = put_row(dump, &row, row.offset + row.len);
		if (err)
			return err;
		previous = row;
		repeating = false;
	}

	if (repeating)
		return fail(EXIT_INPUT, "%s: truncated: no offset follows the last '*'",
			    dump->lines->name);
	return 0;
}
