// SPDX-License-Identifier: GPL-2.0-only
/* Choose a dump's format, read it, and see that no byte is missing. */
#include "eeprom/dump.h"

static int read_format(struct dump *dump)
{
	static const struct {
		bool (*claims)(const char *line);
		int (*read)(struct dump *dump);
	} formats[] = {
		{ is_intel_hex, read_intel_hex },
		{ is_bus_pirate, read_bus_pirate },
		{ is_table, read_table },
	};
	const char *line;

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		for_each_line(dump->lines, line)
			if (formats[i].claims(line))
				return formats[i].read(dump);
	return read_plain_hex(dump);
}

int dump_read(struct lines *lines, struct dump *dump)
{
	size_t first = 0, last;
	int err;

	*dump = (struct dump){ .lines = lines };
	err = read_format(dump);
	if (err)
		return err;
	if (!dump->size)
		return fail(EXIT_INPUT, "%s: this text is not a hex dump or a pack description",
			    lines->name);
	if (dump->short_line && dump->has_leading_zero)
		return fail(EXIT_INPUT, "%s:%zu: a byte has only one digit; is the dump truncated?",
			    lines->name, dump->short_line);

	while (first < dump->size && dump->seen[first])
		first++;
	if (first == dump->size)
		return 0;

	for (last = first; !dump->seen[last + 1];)
		last++;
	return fail(EXIT_INPUT, "%s: bytes 0x%02zx to 0x%02zx are missing", lines->name,
		    first, last);
}
