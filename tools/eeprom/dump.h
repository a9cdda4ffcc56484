/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Images saved as text: plain bytes, hex tables, columns of addresses and values,
 * Intel HEX, Bus Pirate logs, and pack descriptions.
 */
#ifndef EEPROM_DUMP_H
#define EEPROM_DUMP_H

#include "eeprom/image.h"

#define DECIMAL_DIGITS 3	/* of a byte, at most */

/* A decoded file, each line trimmed. */
struct lines {
	const char *name;
	char **text;
	size_t count;
	size_t at;	/* index of the line being read, for messages */
};

#define for_each_line(lines, line) \
	for ((lines)->at = 0; \
	     (lines)->at < (lines)->count && ((line) = (lines)->text[(lines)->at]); (lines)->at++)

/* Prints an error with file and line, and returns EXIT_INPUT. */
__printf(2, 3) int line_error(const struct lines *lines, const char *format, ...);

/* The bytes of a dump, gathered in any order. */
struct dump {
	struct lines *lines;
	u8 bytes[EEPROM_READ_LIMIT];
	bool seen[EEPROM_READ_LIMIT];
	size_t size;	/* up to the highest address so far */
	bool decimal;	/* no byte has a letter or 0x, and some have three digits, as 0x64 has */

	/* Arduino's print(x, HEX) drops every leading zero. A lone short byte lost a digit. */
	size_t short_line;	/* of the first byte with one digit, from 1 */
	bool has_leading_zero;

	size_t signed_line;	/* of the first negative byte, as a sketch prints a char, from 1 */
};

/* Each returns an enum exit_code. Two readings of one address must agree. */
int dump_put(struct dump *dump, size_t address, u8 byte);
int dump_read(struct dump *dump);

/* How a dump in columns counts */
struct columns {
	int address_base;
	size_t stride;	/* bytes in a row */
	bool decimal;	/* the bytes are */
};

/* The formats, among which dump_read() chooses */
bool is_intel_hex(const char *line);
int read_intel_hex(struct dump *dump);
void write_intel_hex(FILE *file, const struct eeprom_image *image);
bool is_bus_pirate(const char *line);
int read_bus_pirate(struct dump *dump);
bool is_table(const char *line);
int read_table(struct dump *dump);
bool find_columns(struct lines *lines, struct columns *columns);
int read_columns(struct dump *dump, const struct columns *columns);
int read_plain(struct dump *dump);

/* The length of the run of hex digits at @text, and the value of up to 8 of them. */
size_t hex_digits(const char *text);
u32 hex_value(const char *text, size_t digits);
bool has_hex_prefix(const char *text);
bool is_decimal(const char *text, size_t digits);
/* The bytes of a word of 1, 2, 4 ... hex digits, or a decimal one. Returns how many, or 0. */
size_t dump_word(struct dump *dump, const char *text, size_t digits, u8 *bytes, size_t room);

#endif /* EEPROM_DUMP_H */
