// SPDX-License-Identifier: GPL-2.0-only
/* Intel HEX, as objcopy and most EEPROM programmers write it. */
#include "eeprom/dump.h"
#include "eeprom/field.h"

#define RECORD_BYTES 16

/* The bytes of a record. A checksum follows the data. */
enum { LENGTH, ADDRESS_HIGH, ADDRESS_LOW, TYPE, DATA, OVERHEAD };

enum record_type { TYPE_DATA, TYPE_END, TYPE_SEGMENT, TYPE_START, TYPE_LINEAR, TYPE_ENTRY };

bool is_intel_hex(const char *line)
{
	return line[0] == ':' && hex_digits(line + 1) >= 2 * OVERHEAD;
}

static int read_record(struct dump *dump, const char *line, bool *ended)
{
	u8 record[U8_MAX + OVERHEAD] = {}, sum = 0;
	int len = eeprom_parse_bytes(line + 1, record, sizeof(record));
	size_t address = record[ADDRESS_HIGH] << 8 | record[ADDRESS_LOW];
	int err = 0;

	if (len != record[LENGTH] + OVERHEAD)
		return line_error(dump->lines, "the Intel HEX record is truncated or malformed");
	for (int i = 0; i < len; i++)
		sum += record[i];
	if (sum)
		return line_error(dump->lines, "the Intel HEX record has a wrong checksum");

	switch (record[TYPE]) {
	case TYPE_DATA:
		for (int i = 0; i < record[LENGTH] && !err; i++)
			err = dump_put(dump, address + i, record[DATA + i]);
		*ended = false;
		return err;
	case TYPE_END:
		*ended = true;
		return 0;
	case TYPE_SEGMENT:
	case TYPE_LINEAR:
		if (record[DATA] || record[DATA + 1])
			return line_error(dump->lines, "the data does not start at address 0");
		return 0;
	case TYPE_START:
	case TYPE_ENTRY:
		return 0;
	default:
		return line_error(dump->lines, "unknown Intel HEX record type %u", record[TYPE]);
	}
}

int read_intel_hex(struct dump *dump)
{
	bool ended = false;
	const char *line;

	for_each_line(dump->lines, line) {
		int err = line[0] == ':' ? read_record(dump, line, &ended) : 0;

		if (err)
			return err;
	}
	if (!ended)
		return fail(EXIT_INPUT, "%s: truncated: the Intel HEX end record is missing",
			    dump->lines->name);
	return 0;
}

void write_intel_hex(FILE *file, const struct eeprom_image *image)
{
	for (size_t at = 0; at < image->size; at += RECORD_BYTES) {
		size_t len = min_t(size_t, RECORD_BYTES, image->size - at);
		u8 sum = len + at;

		fprintf(file, ":%02zX%04zX00", len, at);
		for (size_t i = at; i < at + len; i++) {
			fprintf(file, "%02X", image->bytes[i]);
			sum += image->bytes[i];
		}
		fprintf(file, "%02X\r\n", (u8)-sum);
	}
	fputs(":00000001FF\r\n", file);
}
