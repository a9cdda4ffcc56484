// SPDX-License-Identifier: GPL-2.0-only
/* Choose a dump's format, read it, and see that no byte is missing. */
#include "eeprom/dump.h"

static bool any_line(struct lines *lines, bool (*claims)(const char *line))
{
	const char *line;

	for_each_line(lines, line)
		if (claims(line))
			return true;
	return false;
}

static int read_format(struct dump *dump)
{
	struct columns columns;
	bool table;

	if (any_line(dump->lines, is_intel_hex))
		return read_intel_hex(dump);
	if (any_line(dump->lines, is_bus_pirate))
		return read_bus_pirate(dump);

	/* The reader of tables knows more of their habits, but only rows that are all hex. */
	table = any_line(dump->lines, is_table);
	if (find_columns(dump->lines, &columns) &&
	    (!table || columns.stride == 1 || columns.address_base == 10 || columns.decimal))
		return read_columns(dump, &columns);
	return table ? read_table(dump) : read_plain(dump);
}

int dump_read(struct dump *dump)
{
	const struct lines *lines = dump->lines;
	size_t first = 0, last;
	int err = read_format(dump);

	if (err)
		return err;
	if (!dump->size)
		return fail(EXIT_INPUT, "%s: this text is not a hex dump or a pack description",
			    lines->name);
	if (dump->short_line && dump->has_leading_zero)
		return fail(EXIT_INPUT, "%s:%zu: a byte has only one digit; is the dump truncated?",
			    lines->name, dump->short_line);
	if (dump->signed_line)
		return fail(EXIT_INPUT, "%s:%zu: a byte has a minus sign; print them as 0 to 255",
			    lines->name, dump->signed_line);

	while (first < dump->size && dump->seen[first])
		first++;
	if (first == dump->size)
		return 0;

	for (last = first; !dump->seen[last + 1];)
		last++;
	if (first == last)
		return fail(EXIT_INPUT, "%s: byte 0x%02zx is missing or is no number", lines->name,
			    first);
	return fail(EXIT_INPUT, "%s: bytes 0x%02zx to 0x%02zx are missing", lines->name,
		    first, last);
}
