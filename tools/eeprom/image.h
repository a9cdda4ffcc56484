/* SPDX-License-Identifier: GPL-2.0-only */
/* The contents of a pack's EEPROM, and the files that hold them. */
#ifndef EEPROM_IMAGE_H
#define EEPROM_IMAGE_H

#include "bq2040-eeprom.h"
#include "core/file.h"

#define EEPROM_DUMP_SIZE	256		/* what i2cdump and most programmers read */
#define EEPROM_READ_LIMIT	(1 << 16)	/* a programmer that is set to a 24C512 */
#define EEPROM_FILE_LIMIT	(1 << 20)
#define EEPROM_LINE_LIMIT	8192
#define EEPROM_ERASED		0xff

/* A 24C01, or the gauge model, takes eeprom_chip_size() of these bytes. */
struct eeprom_image {
	u8 bytes[EEPROM_DUMP_SIZE];	/* erased from @size on */
	size_t size;			/* 101 to 128, or 256 */
	bool mirrored;			/* the second half repeats the first, and follows edits */
};

enum eeprom_content {
	EEPROM_INTACT,		/* the three check bytes are right */
	EEPROM_DAMAGED,		/* they are not, but the rest is a bq2040's */
	EEPROM_BLANK,
	EEPROM_BQ2060,
	EEPROM_MEMORY_MODULE,
	EEPROM_DISPLAY,
	EEPROM_UNKNOWN,
};

static inline size_t eeprom_chip_size(const struct eeprom_image *image)
{
	return min_t(size_t, image->size, BQ2040_EE_SIZE);
}

static inline bool eeprom_is_foreign(enum eeprom_content content)
{
	return content != EEPROM_INTACT && content != EEPROM_DAMAGED;
}

/* image.c */
bool eeprom_size_valid(size_t size);
/* @bytes is NULL for an erased image. */
void eeprom_init(struct eeprom_image *image, const u8 *bytes, size_t size);
void eeprom_put(struct eeprom_image *image, size_t offset, u8 byte);
/* What stands in the first check byte while a write replaces @image. */
u8 eeprom_fingerprint(const struct eeprom_image *image);

/* identify.c */
enum eeprom_content eeprom_identify(const struct eeprom_image *image);
/* Follows "holds": "a display's EDID" */
const char *eeprom_content_name(enum eeprom_content content);

/*
 * decode.c. Each returns an enum exit_code. The first takes raw bytes, any dump
 * that dump.h lists, or a pack description. The second looks at the result: it
 * refuses what is foreign and warns of damage.
 */
int eeprom_decode(const char *name, const u8 *data, size_t len, struct eeprom_image *image);
int eeprom_accept(const char *name, const struct eeprom_image *image);

/* load.c: the first of those on a file, and both */
int eeprom_load_any(const char *path, struct eeprom_image *image);
int eeprom_load(const char *path, struct eeprom_image *image);

/*
 * save.c: raw bytes, or Intel HEX if @path ends in .hex, or a description if in
 * .ini. Never replaces a file of another form, or comments that someone wrote.
 */
int eeprom_save(const char *path, const struct eeprom_image *image, enum file_mode mode);
bool is_standard_output(const char *path);

#endif /* EEPROM_IMAGE_H */
