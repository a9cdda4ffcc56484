// SPDX-License-Identifier: GPL-2.0-only
#include "eeprom/patch.h"
#include "eeprom/print.h"

void report_field(struct report *report, const char *key, const struct eeprom_image *image,
		  enum eeprom_id id)
{
	const struct eeprom_field *field = &eeprom_fields[id];
	char text[EEPROM_VALUE_SIZE];

	eeprom_format(image, id, text);
	if (!eeprom_defined(image, id)) {
		report_null(report, key, NULL, NULL);
	} else if (field->kind == KIND_NUMBER) {
		s64 value;
		int decimals = eeprom_get_fixed(image, id, &value);

		report_fixed(report, key, NULL, value, decimals, NULL);
	} else if (field->kind == KIND_BITS) {
		report_int(report, key, NULL, eeprom_get_raw(image, id), NULL);
	} else if (field->kind == KIND_TEXT) {
		const u8 *bytes;
		size_t len = eeprom_get_text(image, id, &bytes);

		report_pack_text(report, key, NULL, bytes, len);
	} else if (!strcmp(text, "yes") || !strcmp(text, "no")) {
		report_bool(report, key, NULL, !strcmp(text, "yes"));
	} else {
		report_string(report, key, NULL, "%s", text);
	}
}

static void open_change(struct report *report, const char *name, size_t offset, const char *from,
			const char *to)
{
	report_object(report, NULL, NULL);
	report_string(report, NULL, name, "%s -> %s", from, to);
	report_string(report, "field", NULL, "%s", name);
	report_int(report, "address", NULL, offset, NULL);
}

static void report_field_change(struct report *report, const struct eeprom_image *old,
				const struct eeprom_image *new, enum eeprom_id id)
{
	char from[EEPROM_VALUE_SIZE], to[EEPROM_VALUE_SIZE];

	open_change(report, eeprom_fields[id].name, eeprom_fields[id].offset,
		    eeprom_format(old, id, from), eeprom_format(new, id, to));
	report_field(report, "old", old, id);
	report_field(report, "new", new, id);
	report_close(report);
}

static void report_byte_change(struct report *report, size_t offset, u8 old, u8 new)
{
	char name[16], from[8], to[8];

	sprintf(name, "unused_%02x", (u8)offset);
	sprintf(from, "0x%02x", old);
	sprintf(to, "0x%02x", new);
	open_change(report, name, offset, from, to);
	report_int(report, "old", NULL, old, NULL);
	report_int(report, "new", NULL, new, NULL);
	report_close(report);
}

static bool in_use(const struct eeprom_image *image, size_t offset)
{
	for_each_field(id) {
		size_t start = eeprom_fields[id].offset;
		const u8 *text;

		if (eeprom_fields[id].kind == KIND_TEXT && offset >= start &&
		    offset < start + eeprom_fields[id].size)
			return offset <= start + eeprom_get_text(image, id, &text);
	}
	return offset < BQ2040_EE_USED;
}

size_t report_changes(struct report *report, const struct eeprom_image *old,
		      const struct eeprom_image *new)
{
	size_t size = eeprom_shared_size(old, new), count = 0;

	report_list(report, "changes", NULL);
	for_each_field(id) {
		if (eeprom_fields[id].whole || !eeprom_differs(old, new, id))
			continue;
		report_field_change(report, old, new, id);
		count++;
	}
	for (size_t at = 0; at < size; at++) {
		if (old->bytes[at] == new->bytes[at] || in_use(old, at) || in_use(new, at))
			continue;
		report_byte_change(report, at, old->bytes[at], new->bytes[at]);
		count++;
	}
	report_close(report);
	return count;
}

static void report_bytes(struct report *report, const struct eeprom_image *old,
			 const struct eeprom_image *new)
{
	report_list(report, "bytes", "Changed bytes");
	for (size_t at = 0; at < eeprom_shared_size(old, new); at++) {
		if (old->bytes[at] == new->bytes[at])
			continue;
		report_line(report, TONE_PLAIN, "0x%02zx: 0x%02x -> 0x%02x", at, old->bytes[at],
			    new->bytes[at]);
		report_object(report, NULL, NULL);
		report_int(report, "address", NULL, at, NULL);
		report_int(report, "old", NULL, old->bytes[at], NULL);
		report_int(report, "new", NULL, new->bytes[at], NULL);
		report_close(report);
	}
	report_close(report);
}

void report_patch(struct report *report, const struct eeprom_image *old,
		  const struct eeprom_image *new)
{
	char command[PIRATE_COMMAND_SIZE];

	if (!report->json && !memcmp(old->bytes, new->bytes, eeprom_shared_size(old, new)))
		return;

	report_bytes(report, old, new);
	report_list(report, "bus_pirate", "Bus Pirate commands, to enter one at a time");
	for (size_t at = 0; next_pirate_command(old, new, &at, command);) {
		report_line(report, TONE_PLAIN, "%s", command);
		report_string(report, NULL, NULL, "%s", command);
	}
	report_close(report);
}
