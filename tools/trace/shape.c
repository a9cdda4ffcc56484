// SPDX-License-Identifier: GPL-2.0-only
#include "trace/numeral.h"
#include "trace/shape.h"

/* After this many rows, what they have in common is no chance. */
#define HABIT_ROWS 5

static bool lacks_cells(const struct header *header, const struct row_reader *row)
{
	/* Between spaces, or without a header, nothing shows which cells are missing. */
	if (header->delimiter == ' ' || header->is_data)
		return row->count < header->cell_count;

	for (int quantity = 0; quantity < TEMPERATURE; quantity++)
		if (header->columns[quantity].index >= row->count)
			return true;
	return false;
}

/* The file ends without a line end, and its last number could have had more digits. */
static bool ends_early(const struct shape *shape, const struct row_reader *row, const char *end)
{
	return row->cut || row->count < shape->last_cells ||
	       (shape->equally_long >= HABIT_ROWS && cell_is_numeric(end) &&
		*end == shape->end_start && strlen(end) < shape->end_length);
}

bool shape_is_cut(struct shape *shape, const struct header *header, const struct row_reader *row)
{
	const char *end = row_cell(row, row->count - 1);
	size_t length = strlen(end);
	bool shortest = !shape->rows || row->count < shape->fewest_cells;

	if (lacks_cells(header, row) || (!row->lines.terminated && ends_early(shape, row, end)))
		return true;

	/* Some files leave out empty cells at the end, so only the first such row is in doubt. */
	if (shortest)
		shape->fewest_cells = row->count;
	shape->last_cells = row->count;
	shape->equally_long = length == shape->end_length ? shape->equally_long + 1 : 1;
	shape->end_length = length;
	shape->end_start = *end;
	return shape->rows++ >= HABIT_ROWS && shortest;
}
