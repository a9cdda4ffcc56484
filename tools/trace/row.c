// SPDX-License-Identifier: GPL-2.0-only
#include "core/message.h"
#include "trace/row.h"

#define BLANKS " \t"

/* libcsv would take a tab that delimits an empty cell for padding. */
static int is_padding(unsigned char c)
{
	return c == ' ';
}

void row_init(struct row_reader *row, FILE *file, const char *name)
{
	row->name = name;
	text_init(&row->lines, file);
	row->lines.zero_is_space = true;
	csv_init(&row->parser, 0);
	csv_set_space_func(&row->parser, is_padding);
}

void row_free(struct row_reader *row)
{
	csv_free(&row->parser);
}

/* A quote opens a cell only at its start: 3.5" in a title is plain text. */
static bool ends_quoted(const char *text, char delimiter, bool quoted)
{
	bool may_open = !quoted;

	for (; *text; text++) {
		if (*text == '"' && (quoted || may_open)) {
			quoted = !quoted;
			may_open = true;
		} else if (!quoted && *text != ' ') {
			may_open = delimiter ? *text == delimiter : !!strchr(ROW_DELIMITERS, *text);
		}
	}
	return quoted;
}

/* Chargers pad their text with zero bytes, but only binary data has other control codes too. */
static bool is_binary(const struct text_reader *lines, const char *line)
{
	for (; lines->had_zero && *line; line++)
		if ((u8)*line < ' ' && *line != '\t')
			return true;
	return false;
}

/* A spreadsheet that did not know the delimiter saves each row as one quoted cell. */
static void unquote_whole(char *text)
{
	char *end = text + 1, *out = text;

	if (*text != '"')
		return;
	while ((end = strchr(end, '"')) && end[1] == '"')
		end += 2;
	if (!end || end[1 + strspn(end + 1, " ")])
		return;

	for (const char *at = text + 1; at < end; at++) {
		at += *at == '"';
		*out++ = *at;
	}
	*out = '\0';
}

int row_read(struct row_reader *row, char delimiter)
{
	bool quoted = false;
	size_t used = 0;

	row->line = row->lines.line + 1;
	for (;;) {
		char *line = row->text + used;
		int len = text_read_line(&row->lines, line, sizeof(row->text) - 1 - used);

		if (quoted && (len == TEXT_END || len == TEXT_TOO_LONG))
			return row_fail(row, "a quote is never closed");
		if (len == TEXT_END)
			return TEXT_END;
		if (len == TEXT_TOO_LONG)
			return row_fail(row, "the row is longer than the limit of 64 KiB");
		if (len < 0)
			return row_fail(row, "%s", text_strerror(len));
		if (is_binary(&row->lines, line))
			return row_fail(row, "not a text file; export a workbook as CSV first");

		quoted = (quoted || strchr(line, '"')) && ends_quoted(line, delimiter, quoted);
		row->cut = quoted && !used && !row->lines.terminated;
		if (!quoted || row->cut) {
			unquote_whole(row->text);
			return 0;
		}

		used += len;
		if (used >= sizeof(row->text) - 2)
			return row_fail(row, "a quote is never closed");
		row->text[used++] = ' ';
	}
}

static void store_cell(void *bytes, size_t len, void *context)
{
	struct row_reader *row = context;
	char *cell = row->store + row->stored;

	if (row->count++ >= ROW_MAX_CELLS)
		return;

	if (len)
		memcpy(cell, bytes, len);
	cell[len] = '\0';
	row->stored += len + 1;
	row->cells[row->count - 1] = text_trim(cell);
}

/* A "#" that hides a header from a plotter is no cell, and nor is the "(V)" of "Voltage (V)". */
static void split_at_blanks(struct row_reader *row)
{
	char *at = row->text + strspn(row->text, BLANKS "#");

	while (*at) {
		size_t len = strcspn(at, BLANKS);

		store_cell(at, len, row);
		if (strchr("([", *at) && row->count > 1 && row->count <= ROW_MAX_CELLS &&
		    !strchr("([", *row->cells[row->count - 2]))
			row_join(row, row->count - 2);
		at += len + strspn(at + len, BLANKS);
	}
}

int row_split(struct row_reader *row, char delimiter)
{
	size_t len = strlen(row->text);

	row->count = 0;
	row->stored = 0;
	csv_set_delim(&row->parser, delimiter);
	if (delimiter == ' ')
		split_at_blanks(row);
	else if (csv_parse(&row->parser, row->text, len, store_cell, NULL, row) != len ||
		 csv_fini(&row->parser, store_cell, NULL, row))
		return row_fail(row, "%s", csv_strerror(csv_error(&row->parser)));
	if (row->count > ROW_MAX_CELLS)
		return row_fail(row, "more than the limit of %d cells", ROW_MAX_CELLS);
	return 0;
}

bool row_may_be_spaced(const struct row_reader *row)
{
	return !strpbrk(row->text, ";|") && !strstr(row->text, ", ");
}

void row_join(struct row_reader *row, int index)
{
	char **cell = &row->cells[index];
	char *end = strchr(cell[0], '\0');

	memset(end, ' ', cell[1] - end);
	row->count--;
	memmove(cell + 1, cell + 2, (row->count - index - 1) * sizeof(*cell));
}

const char *row_cell(const struct row_reader *row, int index)
{
	return index >= 0 && index < row->count ? row->cells[index] : "";
}
