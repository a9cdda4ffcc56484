// SPDX-License-Identifier: GPL-2.0-only
/* The contents of an image file: find out what form they have, and read them. */
#include <stdlib.h>

#include "core/text.h"
#include "eeprom/description.h"

#define FEW_BYTES 16

/* Text has no control characters, while every real image has small numbers. */
static bool is_text(const char *line)
{
	for (; *line; line++)
		if ((u8)*line < ' ' && !strchr("\t\f\b\a\033", *line))
			return false;
	return true;
}

static void free_lines(struct lines *lines)
{
	while (lines->count)
		free(lines->text[--lines->count]);
	free(lines->text);
}

/*
 * Web pages keep a dump's columns with no-break spaces, word processors lengthen
 * its dashes, and terminal logs have colours.
 */
static char *plain_text(char *line)
{
	char *to = line;

	for (const char *from = line; *from;) {
		if (!strncmp(from, "\xc2\xa0", 2)) {
			*to++ = ' ';
			from += 2;
		} else if (!strncmp(from, "\u2013", 3) || !strncmp(from, "\u2014", 3)) {
			*to++ = '-';
			from += 3;
		} else if (!strncmp(from, "\033[", 2)) {
			from += 2 + strspn(from + 2, "0123456789;?");
			from += !!*from;
		} else {
			*to++ = *from++;
		}
	}
	*to = '\0';
	return line;
}

/* A mail quotes with ">", and the Arduino IDE can put the time before each line. */
static char *skip_margin(char *line)
{
	int used = 0;

	line += strspn(line, "> ");
	if (sscanf(line, "%*2[0-9]:%*2[0-9]:%*[0-9.] -> %n", &used) == 0)
		line += used;
	return line;
}

/* Returns an enum text_status, which is TEXT_END if all went well. */
static int split_lines(const u8 *data, size_t len, struct lines *lines)
{
	FILE *file = must(fmemopen((void *)data, len, "r"));
	char line[EEPROM_LINE_LIMIT];
	struct text_reader reader;
	size_t room = 0;
	int status;

	text_init(&reader, file);
	while ((status = text_read_line(&reader, line, sizeof(line))) >= 0) {
		char *trimmed = text_trim(plain_text(line));

		if (!is_text(trimmed)) {
			status = TEXT_BINARY;
			break;
		}
		if (lines->count == room) {
			room = 2 * room + 64;
			lines->text = must(reallocarray(lines->text, room, sizeof(*lines->text)));
		}
		lines->text[lines->count++] = must(strdup(skip_margin(trimmed)));
	}
	lines->at = lines->count;
	fclose(file);
	return status;
}

static bool is_uniform(const u8 *bytes, size_t size)
{
	return !memcmp(bytes, bytes + 1, size - 1);
}

static bool is_larger_chip(size_t size)
{
	return size > EEPROM_DUMP_SIZE && size <= EEPROM_READ_LIMIT && size % BQ2040_EE_SIZE == 0;
}

/*
 * Read as a larger chip, a 24C01 repeats itself, or does not answer and leaves
 * the programmer's buffer as it was. The repeats are dropped: written as that
 * chip, in its longer pages, even a repeated image would be scrambled.
 */
static int take_repeats(const char *name, const u8 *bytes, size_t size, struct eeprom_image *image)
{
	for (size_t block = BQ2040_EE_SIZE; block < size; block += BQ2040_EE_SIZE) {
		if (is_uniform(bytes + block, BQ2040_EE_SIZE))
			continue;
		for (size_t at = 0; at < BQ2040_EE_SIZE; at++)
			if (bytes[block + at] != bytes[at])
				return fail(EXIT_INPUT,
					    "%s: foreign or misread: it has %zu bytes, and 0x%zx %s",
					    name, size, block + at,
					    "does not repeat the first 128; read it again as a 24C01");
	}

	print_warning("%s: these %zu bytes are one image of 128, read as a larger chip; %s", name,
		      size, "choose 24C01 in the programmer before you write");
	eeprom_init(image, bytes, BQ2040_EE_SIZE);
	return 0;
}

static int take_bytes(const char *name, const u8 *bytes, size_t size, struct eeprom_image *image)
{
	if (is_larger_chip(size))
		return take_repeats(name, bytes, size, image);
	if (size < BQ2040_EE_USED)
		return fail(EXIT_INPUT, "%s: truncated: it has %zu bytes, and the gauge needs %d",
			    name, size, BQ2040_EE_USED);
	if (!eeprom_size_valid(size))
		return fail(EXIT_INPUT, "%s: %sforeign: it has %zu bytes, not %d to %d, or %d",
			    name, size < EEPROM_DUMP_SIZE ? "truncated or " : "", size,
			    BQ2040_EE_USED, BQ2040_EE_SIZE, EEPROM_DUMP_SIZE);

	eeprom_init(image, bytes, size);
	return 0;
}

static int read_dump(struct lines *lines, struct eeprom_image *image)
{
	struct dump *dump = must(calloc(1, sizeof(*dump)));
	int err;

	dump->lines = lines;
	err = dump_read(dump);
	if (!err && dump->bytes[0] == BQ2040_EE_CHECK1_VALUE &&
	    dump->bytes[1] == BQ2040_EE_LENGTH_VALUE)
		err = fail(EXIT_INPUT, "%s: the bytes are swapped in pairs; use 'hexdump -C'",
			   lines->name);
	err = err ?: take_bytes(lines->name, dump->bytes, dump->size, image);
	free(dump);
	return err;
}

/* Size alone does not tell: 128 bytes in bare hex are 256 characters. */
static bool is_raw_image(const u8 *data, size_t len)
{
	static const u8 start[] = { BQ2040_EE_LENGTH_VALUE, BQ2040_EE_CHECK1_VALUE };
	enum eeprom_content content;
	struct eeprom_image image;

	if (!eeprom_size_valid(len) && !is_larger_chip(len))
		return len < BQ2040_EE_USED && !memcmp(data, start, min_t(size_t, len, 2));

	eeprom_init(&image, data, min_t(size_t, len, BQ2040_EE_SIZE));
	content = eeprom_identify(&image);
	return !eeprom_is_foreign(content) || content == EEPROM_BQ2060 || is_uniform(data, len);
}

int eeprom_decode(const char *name, const u8 *data, size_t len, struct eeprom_image *image)
{
	struct lines lines = { name };
	int status, err;

	if (!len)
		return fail(EXIT_INPUT, "%s: the file is empty", name);
	if (is_raw_image(data, len))
		return take_bytes(name, data, len, image);

	status = split_lines(data, len, &lines);
	if (status == TEXT_END)
		err = (is_description(&lines) ? description_read : read_dump)(&lines, image);
	else if (len <= EEPROM_DUMP_SIZE || (status == TEXT_BINARY && lines.count < 2))
		err = take_bytes(name, data, len, image);
	else if (status == TEXT_BINARY)
		err = line_error(&lines, "binary data in the middle of the text");
	else
		err = line_error(&lines, "%s", text_strerror(status));
	free_lines(&lines);
	return err;
}

/* A 24C01 repeats itself exactly, and a larger chip not at all. */
static void compare_halves(const char *name, const struct eeprom_image *image)
{
	size_t count = 0, last = 0;

	for (size_t at = 0; at < BQ2040_EE_SIZE; at++) {
		if (image->bytes[at] != image->bytes[BQ2040_EE_SIZE + at]) {
			count++;
			last = at;
		}
	}
	if (image->size == EEPROM_DUMP_SIZE && count && count <= FEW_BYTES)
		print_warning("%s: the halves differ, as at 0x%02zx; a 24C01's never do",
			      name, last);
}

int eeprom_accept(const char *name, const struct eeprom_image *image)
{
	enum eeprom_content content = eeprom_identify(image);

	if (content == EEPROM_BQ2060)
		return fail(EXIT_INPUT, "%s: the read is good, but this pack has a bq2060; %s", name,
			    "that later gauge has another layout, so nothing here can edit it");
	if (eeprom_is_foreign(content))
		return fail(EXIT_INPUT, "%s: not a bq2040 image: it holds %s", name,
			    eeprom_content_name(content));
	if (content == EEPROM_DAMAGED)
		print_warning("%s is damaged: a check byte is wrong; see 'eeprom check'", name);
	compare_halves(name, image);
	return 0;
}
