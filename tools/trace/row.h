/* SPDX-License-Identifier: GPL-2.0-only */
/* The rows and cells of a CSV file. */
#ifndef TRACE_ROW_H
#define TRACE_ROW_H

#include <csv.h>

#include "core/text.h"

#define ROW_MAX_BYTES	65536
#define ROW_MAX_CELLS	2048
#define ROW_DELIMITERS	"\t;,|"

struct row_reader {
	const char *name;
	unsigned long line;		/* where the row starts */
	char text[ROW_MAX_BYTES];
	bool cut;			/* the file ends inside its quotes */

	int count;
	char *cells[ROW_MAX_CELLS];	/* trimmed, and without their quotes */

	struct text_reader lines;
	struct csv_parser parser;
	size_t stored;
	char store[ROW_MAX_BYTES + 1];
};

void row_init(struct row_reader *row, FILE *file, const char *name);
void row_free(struct row_reader *row);

/*
 * Reads the text of a row, whose quoted cells may span lines. @delimiter is 0
 * while it is not known. Returns 0, TEXT_END or EXIT_INPUT.
 */
int row_read(struct row_reader *row, char delimiter);

/* Fills @cells. A space stands for any run of blanks. Returns 0 or EXIT_INPUT. */
int row_split(struct row_reader *row, char delimiter);

/* Nothing shows that the row has a delimiter other than blanks. */
bool row_may_be_spaced(const struct row_reader *row);

/* Makes one cell of a cell and the next, which a split at blanks has parted. */
void row_join(struct row_reader *row, int index);

/* "" for a cell that the row lacks. */
const char *row_cell(const struct row_reader *row, int index);

/* Prints an error with the file and line, and is EXIT_INPUT. */
#define row_fail(row, format, ...) \
	fail(EXIT_INPUT, "%s:%lu: " format, (row)->name, (row)->line, ##__VA_ARGS__)

#endif /* TRACE_ROW_H */
