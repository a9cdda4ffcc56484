// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <stdlib.h>

#include "core/escape.h"
#include "core/text.h"

#define ESCAPE_LEN 4

/* Messages pass through here, so a failure cannot be put into one. */
static char *room_for(size_t len)
{
	char *room = calloc(len + 1, ESCAPE_LEN);

	if (!room)
		abort();
	return room;
}

static bool is_control(u32 code)
{
	/* C0, DEL, C1, and the marks that break or reorder a line */
	return code < 0x20 || (code >= 0x7f && code < 0xa0) ||
	       (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
}

char *escape_bytes(const u8 *bytes, size_t len)
{
	char *safe = room_for(len);
	char *out = safe;

	for (size_t i = 0; i < len; i++) {
		if (bytes[i] == '\\')
			out = stpcpy(out, "\\\\");
		else if (bytes[i] > 0x7f || is_control(bytes[i]))
			out += sprintf(out, "\\x%02x", bytes[i]);
		else
			*out++ = bytes[i];
	}
	return safe;
}

char *escape_text(const char *text)
{
	const u8 *in = (const u8 *)text;
	const u8 *end = in + strlen(text);
	char *safe = room_for(end - in);
	char *out = safe;

	while (in < end) {
		u32 code;
		size_t len = utf8_decode(in, end - in, &code);

		if (!len || is_control(code)) {
			out += sprintf(out, "\\x%02x", *in++);
		} else {
			out = mempcpy(out, in, len);
			in += len;
		}
	}
	return safe;
}
