// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <errno.h>

#include "core/text.h"

#define BYTE_ORDER_MARK	0xfeff
#define DOS_END_OF_FILE	0x1a
#define NO_BREAK_SPACE	"\xc2\xa0"
#define CHAR_MAX_BYTES	4
#define SNIFF_BYTES	256

size_t utf8_decode(const u8 *bytes, size_t len, u32 *code)
{
	static const u32 lowest[] = { [2] = 0x80, [3] = 0x800, [4] = 0x10000 };
	size_t need = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;

	*code = bytes[0];
	if (bytes[0] < 0x80)
		return 1;
	if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || len < need)
		return 0;

	*code &= 0x7f >> need;
	for (size_t i = 1; i < need; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
		*code = *code << 6 | (bytes[i] & 0x3f);
	}
	if (*code < lowest[need] || *code > 0x10ffff || (*code >= 0xd800 && *code < 0xe000))
		return 0;
	return need;
}

static size_t utf8_encode(u32 code, char *out)
{
	size_t len = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;

	for (size_t i = len - 1; i > 0; i--, code >>= 6)
		out[i] = 0x80 | (code & 0x3f);
	out[0] = len == 1 ? code : (0xf00 >> len) | code;
	return len;
}

/* Returns the bytes at hand, which hold a whole character unless the file ends. */
static size_t fill(struct text_reader *reader)
{
	size_t left = reader->len - reader->at;

	if (left >= CHAR_MAX_BYTES || feof(reader->file) || ferror(reader->file))
		return left;

	memmove(reader->buffer, reader->buffer + reader->at, left);
	reader->at = 0;
	reader->len = left + fread(reader->buffer + left, 1, sizeof(reader->buffer) - left,
				   reader->file);
	return reader->len;
}

void text_init(struct text_reader *reader, FILE *file)
{
	const u8 *bytes = reader->buffer;
	size_t len, zeros[2] = {};

	*reader = (struct text_reader){ .file = file };
	len = min_t(size_t, fill(reader), SNIFF_BYTES);
	if (len < 2)
		return;

	/* Without a mark, UTF-16 shows in the zero half of each ASCII character. */
	for (size_t i = 0; i < len; i++)
		zeros[i % 2] += !bytes[i];

	if (!memcmp(bytes, "\xff\xfe", 2))
		reader->encoding = TEXT_UTF16_LE;
	else if (!memcmp(bytes, "\xfe\xff", 2))
		reader->encoding = TEXT_UTF16_BE;
	else if (max_t(size_t, zeros[0], zeros[1]) > len / 4)
		reader->encoding = zeros[1] > zeros[0] ? TEXT_UTF16_LE : TEXT_UTF16_BE;
}

static u32 take_utf16_unit(struct text_reader *reader)
{
	const u8 *bytes = reader->buffer + reader->at;
	bool big = reader->encoding == TEXT_UTF16_BE;

	reader->at += 2;
	return bytes[!big] << 8 | bytes[big];
}

static int take_utf16(struct text_reader *reader, size_t left)
{
	u32 high, low;

	if (left < 2)
		return TEXT_BAD_UTF16;
	high = take_utf16_unit(reader);
	if (high < 0xd800 || high >= 0xe000)
		return high;

	if (high >= 0xdc00 || left < 4)
		return TEXT_BAD_UTF16;
	low = take_utf16_unit(reader);
	if (low < 0xdc00 || low >= 0xe000)
		return TEXT_BAD_UTF16;
	return 0x10000 + ((high & 0x3ff) << 10 | (low & 0x3ff));
}

/* Returns a code point or an enum text_status. */
static int take_char(struct text_reader *reader)
{
	size_t len, left = fill(reader);
	u32 code;

	if (!left)
		return ferror(reader->file) ? TEXT_IO_ERROR : TEXT_END;
	if (reader->encoding != TEXT_UTF8)
		return take_utf16(reader, left);

	len = utf8_decode(reader->buffer + reader->at, left, &code);
	if (!len)
		return reader->buffer[reader->at++];
	reader->at += len;
	return code;
}

/* Most of any file is printable ASCII, which needs no decoding. Returns the bytes copied. */
static size_t take_ascii(struct text_reader *reader, char *out, size_t room)
{
	const u8 *bytes = reader->buffer + reader->at;
	size_t len = 0, most = min_t(size_t, room, reader->len - reader->at);

	if (reader->encoding != TEXT_UTF8)
		return 0;
	for (; len < most && bytes[len] >= ' ' && bytes[len] < 0x80; len++)
		out[len] = bytes[len];
	reader->at += len;
	return len;
}

int text_read_line(struct text_reader *reader, char *line, size_t size)
{
	size_t len = 0;
	int code;

	reader->line++;
	reader->had_zero = false;
	while ((code = take_char(reader)) > 0 || (!code && reader->zero_is_space)) {
		bool rest_of_crlf = reader->after_cr && code == '\n';
		char bytes[CHAR_MAX_BYTES];
		size_t count;

		reader->had_zero |= !code;
		reader->after_cr = code == '\r';
		/* Files that were joined have marks in the middle too. */
		if (rest_of_crlf || code == BYTE_ORDER_MARK)
			continue;
		if (code == DOS_END_OF_FILE && !fill(reader))
			continue;
		if (code == '\r' || code == '\n')
			break;

		count = utf8_encode(code ?: ' ', bytes);
		if (len + count >= size)
			return TEXT_TOO_LONG;
		for (size_t i = 0; i < count; i++)
			line[len++] = bytes[i];
		len += take_ascii(reader, line + len, size - 1 - len);
	}
	line[len] = '\0';
	reader->terminated = code > 0;

	if (!code)
		return TEXT_BINARY;
	if (code == TEXT_END && !len)
		reader->line--;
	return code > 0 || (code == TEXT_END && len) ? (int)len : code;
}

const char *text_strerror(int status)
{
	switch (status) {
	case TEXT_END:
		return "the file ends early";
	case TEXT_BINARY:
		return "not a text file (it holds a zero byte)";
	case TEXT_BAD_UTF16:
		return "damaged or truncated UTF-16";
	case TEXT_TOO_LONG:
		return "the line is too long";
	default:
		return strerror(errno);
	}
}

char *text_trim(char *text)
{
	size_t len;

	while (isspace((u8)*text) || !strncmp(text, NO_BREAK_SPACE, 2))
		text += isspace((u8)*text) ? 1 : 2;

	for (len = strlen(text); len; len--) {
		if (len >= 2 && !memcmp(text + len - 2, NO_BREAK_SPACE, 2))
			len--;
		else if (!isspace((u8)text[len - 1]))
			break;
	}
	text[len] = '\0';
	return text;
}
