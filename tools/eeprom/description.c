// SPDX-License-Identifier: GPL-2.0-only
/* Read a pack description. libinih is not used, as Debian has no WebAssembly build of it. */
#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "core/number.h"
#include "core/text.h"
#include "eeprom/description.h"
#include "eeprom/field.h"

#define LINE_LIMIT 198	/* characters, unless the line is a comment */

/* The keys that are not fields, numbered on from those that are */
enum {
	KEY_FORMAT = EE_FIELD_COUNT,
	KEY_SIZE,
	KEY_MIRRORED,
	KEY_PADDING,
	KEY_BYTES = KEY_PADDING + EE_FIELD_COUNT,
	KEY_COUNT = KEY_BYTES + EEPROM_DUMP_SIZE,
};

struct reader {
	struct lines *lines;
	size_t line_of[KEY_COUNT];	/* from 1, or 0 if not given */
	struct eeprom_image image, padding;
	size_t unused_end;
	bool mirrored;
};

bool is_description(struct lines *lines)
{
	static const char heading[] = "[" DESCRIPTION_SECTION "]";
	const char *line;

	for_each_line(lines, line)
		if (!strncasecmp(line, heading, strlen(heading)))
			return true;
	return false;
}

static const char *after_prefix(const char *name, const char *prefix)
{
	return strncasecmp(name, prefix, strlen(prefix)) ? NULL : name + strlen(prefix);
}

static int find_key(const char *name)
{
	static const char *const header[] = { "format", "size", "mirrored" };
	const char *text = after_prefix(name, PADDING_PREFIX);
	const char *address = after_prefix(name, BYTES_PREFIX);
	int id = eeprom_find(text ?: name);

	for (size_t i = 0; i < ARRAY_SIZE(header); i++)
		if (!strcasecmp(name, header[i]))
			return KEY_FORMAT + i;

	if (address && strlen(address) == 2 && hex_digits(address) == 2)
		return hex_value(address, 2) < BQ2040_EE_USED ? -1 :
		       KEY_BYTES + (int)hex_value(address, 2);
	if (id < 0 || eeprom_fields[id].whole)
		return -1;
	if (text)
		return eeprom_fields[id].kind == KIND_TEXT ? KEY_PADDING + id : -1;
	return id;
}

static int take_header(struct reader *reader, int key, const char *value)
{
	s64 number;
	bool valid = !parse_int(value, &number);

	switch (key) {
	case KEY_FORMAT:
		if (valid && number == DESCRIPTION_FORMAT)
			return 0;
		return line_error(reader->lines, "format '%s' is unknown; this version reads %d",
				  value, DESCRIPTION_FORMAT);
	case KEY_SIZE:
		if (!valid || number != (u16)number || !eeprom_size_valid(number))
			return line_error(reader->lines, "size: '%s' is not 101 to 128, or 256",
					  value);
		reader->image.size = number;
		return 0;
	default:
		reader->mirrored = !strcasecmp(value, "yes");
		if (reader->mirrored || !strcasecmp(value, "no"))
			return 0;
		return line_error(reader->lines, "mirrored: '%s' is neither no nor yes", value);
	}
}

/* Padding ends with its field, and its first byte fills in if the text has become shorter. */
static int take_padding(struct reader *reader, enum eeprom_id id, const char *value)
{
	const struct eeprom_field *field = &eeprom_fields[id];
	u8 *start = reader->padding.bytes + field->offset, bytes[EEPROM_VALUE_SIZE];
	int len = eeprom_parse_bytes(value, bytes, field->size - 1);

	if (len < 1)
		return line_error(reader->lines, "'%s' is not 1 to %d hex bytes", value,
				  field->size - 1);

	memset(start, bytes[0], field->size);
	memcpy(start + field->size - len, bytes, len);
	return 0;
}

static int take_bytes(struct reader *reader, size_t address, const char *value)
{
	size_t room = EEPROM_DUMP_SIZE - address;
	int len = eeprom_parse_bytes(value, reader->image.bytes + address, room);

	if (len < 1)
		return line_error(reader->lines, "'%s' is not 1 to %zu hex bytes", value, room);

	reader->unused_end = max_t(size_t, reader->unused_end, address + len);
	return 0;
}

static int take_field(struct reader *reader, enum eeprom_id id, const char *value)
{
	char *where;
	bool parsed;

	if (asprintf(&where, "%s:%zu: ", reader->lines->name, reader->lines->at + 1) < 0)
		must(NULL);
	parsed = eeprom_parse(&reader->image, id, value, where);
	free(where);
	return parsed ? 0 : EXIT_INPUT;
}

/* In a text, quotes keep its spaces and are for eeprom_parse() to remove. */
static char *unquote(int key, char *value)
{
	size_t len = strlen(value);

	if (len < 2 || value[0] != '"' || value[len - 1] != '"' ||
	    (key < EE_FIELD_COUNT && eeprom_fields[key].kind == KIND_TEXT))
		return value;

	value[len - 1] = '\0';
	return value + 1;
}

static int take_key(struct reader *reader, const char *name, char *value)
{
	int key = find_key(name);

	if (key != KEY_FORMAT && !reader->line_of[KEY_FORMAT])
		return line_error(reader->lines, "'format = %d' must come before '%s'",
				  DESCRIPTION_FORMAT, name);
	if (key < 0)
		return line_error(reader->lines, "unknown key '%s'", name);
	if (reader->line_of[key])
		return line_error(reader->lines, "%s was already given on line %zu", name,
				  reader->line_of[key]);
	reader->line_of[key] = reader->lines->at + 1;

	value = unquote(key, value);
	if (key >= KEY_BYTES)
		return take_bytes(reader, key - KEY_BYTES, value);
	if (key >= KEY_PADDING)
		return take_padding(reader, key - KEY_PADDING, value);
	if (key >= KEY_FORMAT)
		return take_header(reader, key, value);
	return take_field(reader, key, value);
}

/* A comment follows a space, and "#" may follow the "=". Within quotes, "#" is part of a text. */
static char *cut_comment(char *value)
{
	bool quoted = false;
	char *at;

	for (at = value; *at; at++) {
		bool spaced = at == value ? *at == '#' : isspace((u8)at[-1]);

		if (*at == '\\' && at[1])
			at++;
		else if (*at == '"')
			quoted = !quoted;
		else if (spaced && (*at == ';' || (*at == '#' && !quoted)))
			break;
	}
	*at = '\0';
	return text_trim(value);
}

static int take_line(struct reader *reader, char *line)
{
	char *value = strpbrk(line, "=:");

	if (!*line || *line == '#' || *line == ';')
		return 0;
	if (strlen(line) > LINE_LIMIT)
		return line_error(reader->lines, "the line is longer than %d characters",
				  LINE_LIMIT);
	if (*line == '[' && strchr(line, ']'))
		return 0;
	if (*line == '[' || !value)
		return line_error(reader->lines,
				  "expected 'name = value', '[section]' or a comment");

	*value++ = '\0';
	return take_key(reader, text_trim(line), cut_comment(value));
}

static int check_complete(const struct reader *reader)
{
	const char *name = reader->lines->name;

	for_each_field(id)
		if (!reader->line_of[id] && !eeprom_fields[id].whole)
			return fail(EXIT_INPUT, "%s: %s is missing; is the file truncated?", name,
				    eeprom_fields[id].name);

	if (reader->mirrored && reader->image.size != EEPROM_DUMP_SIZE)
		return fail(EXIT_INPUT, "%s: only an image of %d bytes can be mirrored", name,
			    EEPROM_DUMP_SIZE);
	if (reader->unused_end > (reader->mirrored ? BQ2040_EE_SIZE : reader->image.size))
		return fail(EXIT_INPUT, "%s: byte 0x%02zx is given, but lies outside the image",
			    name, reader->unused_end - 1);
	return 0;
}

static void finish(struct reader *reader, struct eeprom_image *image)
{
	u8 *bytes = reader->image.bytes;

	for_each_field(id) {
		const struct eeprom_field *field = &eeprom_fields[id];
		const u8 *text;
		size_t used;

		if (!reader->line_of[KEY_PADDING + id])
			continue;
		used = 1 + eeprom_get_text(&reader->image, id, &text);
		memcpy(bytes + field->offset + used, reader->padding.bytes + field->offset + used,
		       field->size - used);
	}

	if (reader->mirrored)
		memcpy(bytes + BQ2040_EE_SIZE, bytes, BQ2040_EE_SIZE);
	eeprom_init(image, bytes, reader->image.size);
}

int description_read(struct lines *lines, struct eeprom_image *image)
{
	struct reader reader = { lines };
	char *line;

	eeprom_init(&reader.image, NULL, BQ2040_EE_SIZE);
	for_each_line(lines, line)
		if (take_line(&reader, line))
			return EXIT_INPUT;
	if (check_complete(&reader))
		return EXIT_INPUT;

	finish(&reader, image);
	return 0;
}
