// SPDX-License-Identifier: GPL-2.0-only
/*
 * An address and its bytes on each line, as a sketch or a spreadsheet prints
 * them: in hex or in decimal, among any labels and punctuation. They are known
 * by the addresses, which count up in even steps.
 */
#include <ctype.h>
#include <stdlib.h>

#include "eeprom/dump.h"

#define SEPARATORS	" \t,;:=|\"'()[]{}<>-$#@"
#define MAX_STRIDE	32
#define MAX_DIGITS	8
#define MIN_STEPS	3	/* of 32 bytes, in the shortest image */

struct number {
	const char *digits;
	size_t len;
	bool marked;	/* as hex, by 0x or h */
};

struct row {
	size_t line;
	size_t labels;	/* words before the first byte; a title seldom has as many as a row */
	size_t count;	/* of bytes */
	struct number address, bytes[MAX_STRIDE];
};

static bool has_digit(const char *word, size_t len)
{
	return strcspn(word, "0123456789") < len;
}

/* "Add" and "DEC" are words. A spreadsheet may write 100 as 100.00. */
static bool parse_number(const char *word, size_t len, struct number *number)
{
	const char *digits = word + (has_hex_prefix(word) ? 2 : 0);
	size_t count = hex_digits(digits);
	const char *end = digits + count;
	bool suffix = tolower((u8)*end) == 'h';

	*number = (struct number){ digits, count, suffix || digits != word };
	end += *end == '.' ? 1 + strspn(end + 1, "0") : suffix;
	return count && count <= MAX_DIGITS && end == word + len &&
	       (count <= 2 || has_digit(word, len));
}

/* A word with a digit in it may be a spoiled byte, so nothing after it counts. */
static bool parse_row(const char *text, struct row *row)
{
	row->labels = 0;
	row->count = 0;
	row->address.len = 0;

	while (*(text += strspn(text, SEPARATORS)) && row->count < MAX_STRIDE) {
		size_t len = strcspn(text, SEPARATORS);
		struct number number;

		if (parse_number(text, len, &number))
			*(row->address.len ? &row->bytes[row->count++] : &row->address) = number;
		else if (!row->count && !(row->address.len && has_digit(text, len)))
			row->labels++;
		else
			break;
		text += len;
	}
	return row->count;
}

/* Finds the first line from @line on that has an address and a byte. */
static bool next_row(const struct lines *lines, size_t line, struct row *row)
{
	for (row->line = line; row->line < lines->count; row->line++)
		if (parse_row(lines->text[row->line], row))
			return true;
	row->count = 0;
	return false;
}

static s64 address_of(const struct row *row, int base)
{
	char *end;
	s64 address = strtoll(row->address.digits, &end, base);

	return end == row->address.digits + row->address.len ? address : -1;
}

/* How many bytes of @row lie before the address of @next, or 0 if it does not follow. */
static size_t step(const struct row *row, const struct row *next, int base)
{
	s64 from, distance;

	if (!row->count || !next->count || row->labels != next->labels)
		return 0;
	from = address_of(row, base);
	distance = address_of(next, base) - from;
	return from >= 0 && distance > 0 && distance <= (s64)row->count ? distance : 0;
}

/* A walk over the rows that are in step with a neighbour, which leaves out titles */
struct walk {
	struct row row, next;
	bool started, follows;
};

static bool walk_on(const struct lines *lines, const struct columns *columns, struct walk *walk)
{
	if (!walk->started)
		next_row(lines, 0, &walk->next);
	walk->started = true;

	while (walk->next.count) {
		bool followed = walk->follows;

		walk->row = walk->next;
		next_row(lines, walk->row.line + 1, &walk->next);
		walk->follows = step(&walk->row, &walk->next, columns->address_base) ==
				columns->stride;
		if (followed || walk->follows) {
			walk->row.count = min_t(size_t, walk->row.count, columns->stride);
			return true;
		}
	}
	return false;
}

static bool has_decimal_bytes(const struct lines *lines, const struct columns *columns)
{
	struct walk walk = {};
	size_t longest = 0;

	while (walk_on(lines, columns, &walk)) {
		for (size_t i = 0; i < walk.row.count; i++) {
			const struct number *byte = &walk.row.bytes[i];

			if (byte->marked || !is_decimal(byte->digits, byte->len))
				return false;
			longest = max_t(size_t, longest, byte->len);
		}
	}
	return longest == DECIMAL_DIGITS;
}

static size_t count_hex_digits(const char *text)
{
	size_t count = 0;

	for (; *text; text++)
		count += !!isxdigit((u8)*text);
	return count;
}

/* A list that is too short for an image, such as of cell voltages, may stand beside the dump. */
static bool is_note(const struct lines *lines, const struct columns *columns)
{
	size_t bytes = 0, digits_elsewhere = 0;
	struct walk walk = {};

	for (size_t line = 0; line < lines->count; line++)
		digits_elsewhere += count_hex_digits(lines->text[line]);
	while (walk_on(lines, columns, &walk)) {
		bytes += walk.row.count;
		digits_elsewhere -= count_hex_digits(lines->text[walk.row.line]);
	}
	return bytes < BQ2040_EE_USED && digits_elsewhere >= BQ2040_EE_USED;
}

/* 00, 10, 20 before 16 bytes step evenly in both bases, so hex goes first and wins a tie. */
bool find_columns(struct lines *lines, struct columns *columns)
{
	size_t best = 0, rows = 0;

	for (int base = 16; base >= 10; base -= 6) {
		size_t votes[MAX_STRIDE + 1] = {};
		struct row previous = {}, row;

		for (rows = 0; next_row(lines, rows ? previous.line + 1 : 0, &row); rows++) {
			size_t stride = step(&previous, &row, base);

			if (stride && ++votes[stride] > best) {
				best = votes[stride];
				*columns = (struct columns){ base, stride };
			}
			previous = row;
		}
	}
	if (best < MIN_STEPS || best <= rows / 2 || is_note(lines, columns))
		return false;

	columns->decimal = has_decimal_bytes(lines, columns);
	return true;
}

int read_columns(struct dump *dump, const struct columns *columns)
{
	struct walk walk = {};
	int err = 0;

	dump->decimal = columns->decimal;
	while (!err && walk_on(dump->lines, columns, &walk)) {
		s64 address = min_t(s64, address_of(&walk.row, columns->address_base),
				    EEPROM_READ_LIMIT);

		dump->lines->at = walk.row.line;
		for (size_t i = 0; i < walk.row.count && !err; i++) {
			const struct number *number = &walk.row.bytes[i];
			u8 byte;

			if (!dump_word(dump, number->digits, number->len, &byte, 1))
				return line_error(dump->lines, "'%.*s' is not a %s byte",
						  (int)number->len, number->digits,
						  dump->decimal ? "decimal" : "hex");
			err = dump_put(dump, address + i, byte);
		}
	}
	return err;
}
