/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Read text as people save it, in constant memory. In: UTF-8 or UTF-16 of
 * either byte order, with or without a byte-order mark, and lines that end in
 * LF, CRLF or CR. Out: lines of valid UTF-8. A byte that is not UTF-8 is taken
 * as Latin-1, which keeps the degree and micro signs of Windows code pages.
 */
#ifndef CORE_TEXT_H
#define CORE_TEXT_H

#include <stdio.h>

#include "bq-types.h"

enum text_status {
	TEXT_END = -1,
	TEXT_BINARY = -2,
	TEXT_BAD_UTF16 = -3,
	TEXT_TOO_LONG = -4,
	TEXT_IO_ERROR = -5,
};

struct text_reader {
	unsigned long line;	/* number of the line last read, from 1 */
	bool terminated;	/* that line had a line end */
	bool zero_is_space;	/* set after text_init() to read on past a zero byte */
	bool had_zero;		/* that line had one */

	FILE *file;
	enum { TEXT_UTF8, TEXT_UTF16_LE, TEXT_UTF16_BE } encoding;
	bool after_cr;
	size_t at, len;
	u8 buffer[4096];
};

/* For text in memory, pass a stream from fmemopen(). The caller closes @file. */
void text_init(struct text_reader *reader, FILE *file);

/* Returns the length of the line, stored without its end, or an enum text_status. */
int text_read_line(struct text_reader *reader, char *line, size_t size);

const char *text_strerror(int status);

/* Cuts off white space, no-break spaces included, at both ends. */
char *text_trim(char *text);

/* Returns the length of the character at @bytes, or 0 if it is malformed. */
size_t utf8_decode(const u8 *bytes, size_t len, u32 *code);

#endif /* CORE_TEXT_H */
