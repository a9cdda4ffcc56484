// SPDX-License-Identifier: GPL-2.0-only
/* Write an image file. */
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "eeprom/description.h"

/* The start of the file that is about to be replaced */
struct old_file {
	char text[4 * EEPROM_LINE_LIMIT];
	size_t len;
};

bool is_standard_output(const char *path)
{
	return !strcmp(path, "-") || !strcmp(path, "/dev/stdout");
}

static void read_old(const char *path, enum file_mode mode, struct old_file *old)
{
	struct stat status;
	FILE *file;

	*old = (struct old_file){};
	if (mode != FILE_REPLACE || is_standard_output(path) || stat(path, &status) ||
	    !S_ISREG(status.st_mode))
		return;

	file = fopen(path, "re");
	if (!file)
		return;
	old->len = fread(old->text, 1, sizeof(old->text) - 1, file);
	fclose(file);
}

static bool is_binary(const struct old_file *old)
{
	return strlen(old->text) < old->len;
}

static int keep(const char *path, const char *reason)
{
	return fail(EXIT_REFUSED, "%s %s, so it is kept; give another name", path, reason);
}

static bool loses_comments(char *old, const char *new)
{
	for (const char *line; (line = strsep(&old, "\r\n"));) {
		const char *quote = strrchr(line, '"'), *start = line + strspn(line, " \t");
		const char *comment = strpbrk(quote && !strchr("#;", *start) ? quote : line, "#;");

		if (comment && !strstr(new, comment))
			return true;
	}
	return false;
}

int description_save(const char *path, const struct eeprom_image *image, enum file_mode mode)
{
	struct old_file old;
	char *text;
	size_t len;
	FILE *file = must(open_memstream(&text, &len));
	int err;

	description_write(file, image);
	fclose(file);

	read_old(path, mode, &old);
	if (is_binary(&old))
		err = keep(path, "is not a description");
	else if (loses_comments(old.text, text))
		err = keep(path, "has comments of its own");
	else
		err = file_write(path, text, len, mode);
	free(text);
	return err;
}

static int save_intel_hex(const char *path, const struct eeprom_image *image, enum file_mode mode)
{
	struct atomic_file file;
	int err = atomic_open(&file, path, mode);

	if (err)
		return err;

	write_intel_hex(file.stream, image);
	return atomic_commit(&file);
}

int eeprom_save(const char *path, const struct eeprom_image *image, enum file_mode mode)
{
	const char *suffix = strrchr(path, '.') ?: "";
	struct old_file old;

	if (!strcasecmp(suffix, ".ini"))
		return description_save(path, image, mode);

	read_old(path, mode, &old);
	if (!strcasecmp(suffix, ".hex"))
		return old.len && !is_intel_hex(old.text) ? keep(path, "is not Intel HEX") :
							    save_intel_hex(path, image, mode);

	if (old.len > BQ2040_EE_SIZE && !(old.len == EEPROM_DUMP_SIZE && is_binary(&old)))
		return keep(path, "is not a raw image");
	if (is_standard_output(path) && isatty(STDOUT_FILENO))
		return fail(EXIT_USAGE, "an image is binary and does not go to a terminal");
	return file_write(path, image->bytes, image->size, mode);
}
