/* SPDX-License-Identifier: GPL-2.0-only */
/* Users' files. The path "-" is standard input or output. All return an enum exit_code. */
#ifndef CORE_FILE_H
#define CORE_FILE_H

#include <stdio.h>

#include "core/message.h"

int file_open(const char *path, FILE **file);
void file_close(FILE *file);

/* Reads a whole file, or refuses one larger than @size. */
int file_read(const char *path, void *data, size_t size, size_t *len);

/* Both paths exist and are one file. */
bool file_same(const char *path, const char *other);

enum file_mode { FILE_REPLACE, FILE_KEEP_EXISTING };

/*
 * A file that appears whole and on disk, or not at all. Nothing is lost: if the
 * file held something else, that is kept as NAME.~N~, and a note says so. A
 * replaced file keeps its permissions, and a symbolic link is followed. Devices
 * and pipes are written directly.
 */
struct atomic_file {
	FILE *stream;

	const char *name;
	char *target, *temporary;
	enum file_mode mode;
	struct atomic_file *next;
};

int atomic_open(struct atomic_file *file, const char *path, enum file_mode mode);
int atomic_commit(struct atomic_file *file);
/* Harmless on a zeroed or finished file. */
void atomic_abort(struct atomic_file *file);

/* The three in one. FILE_KEEP_EXISTING gives EXIT_REFUSED if @path exists. */
int file_write(const char *path, const void *data, size_t len, enum file_mode mode);

#endif /* CORE_FILE_H */
