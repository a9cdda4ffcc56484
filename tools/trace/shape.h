/* SPDX-License-Identifier: GPL-2.0-only */
/* Notice a row in the middle of which a logger was stopped, or its file copied. */
#ifndef TRACE_SHAPE_H
#define TRACE_SHAPE_H

#include "trace/header.h"

/* What the rows since the header were like. Zeroed there. */
struct shape {
	u64 rows;
	int fewest_cells, last_cells;

	/* Their last cell */
	u64 equally_long;
	size_t end_length;
	char end_start;
};

/* Call it for each row of data. */
bool shape_is_cut(struct shape *shape, const struct header *header, const struct row_reader *row);

#endif /* TRACE_SHAPE_H */
