// SPDX-License-Identifier: GPL-2.0-only
/*
 * The page's way into the tool's own code; engine.js is the other side. As in a
 * command, results go to standard output, messages to standard error, and an int
 * is an enum exit_code.
 */
#include "eeprom/check.h"
#include "eeprom/dump.h"
#include "eeprom/edit.h"
#include "eeprom/patch.h"

/* What is not static from here on is exported. */
#pragma GCC visibility push(default)

static struct eeprom_image original, edited;

size_t file_limit(void)
{
	return EEPROM_FILE_LIMIT;
}

int load(const char *name, const u8 *data, size_t len)
{
	int err;

	if (len > EEPROM_FILE_LIMIT)
		return fail(EXIT_INPUT, "%s: larger than the limit of %d bytes", name,
			    EEPROM_FILE_LIMIT);
	err = eeprom_decode(name, data, len, &original);

	/* The findings will name the damage. */
	if (err || eeprom_identify(&original) == EEPROM_DAMAGED)
		return err;
	return eeprom_accept(name, &original);
}

void undo_edits(void)
{
	edited = original;
}

int recell(const char *capacity)
{
	unsigned int capacity_mah = 0;

	return parse_capacity("capacity", capacity, &capacity_mah) ?:
	       eeprom_recell("the dump is damaged", &edited, capacity_mah);
}

int assign(const char *name, const char *value)
{
	return eeprom_assign(&edited, name, value);
}

/* Each print_ function gives rows of cells between tabs, which no cell can hold. */
void print_fields(void)
{
	const char *section = "";

	for_each_field(id) {
		const struct eeprom_field *field = &eeprom_fields[id];
		char value[EEPROM_VALUE_SIZE], was[EEPROM_VALUE_SIZE], note[EEPROM_VALUE_SIZE];

		section = field->section ?: section;
		if (field->whole)
			continue;
		printf("%s\t%s\t%d\t%d\t%s\t%s\t%s\t%s", field->name, section, field->offset,
		       field->size, eeprom_format(&edited, id, value),
		       eeprom_format(&original, id, was), eeprom_annotate(&edited, id, note),
		       field->help ?: "");
		if (field->choices)
			printf("\t%s\t%s", field->choices[0], field->choices[1]);
		putchar('\n');
	}
}

static void print_list(const struct findings *findings)
{
	for (const struct finding *at = findings->list; at < findings->list + findings->count; at++)
		printf("%s\t%s\t%s\n", eeprom_fields[at->id].name, at->error ? "error" : "warning",
		       at->message);
}

void print_findings(void)
{
	struct findings findings;

	eeprom_check(&edited, &findings);
	print_list(&findings);
	eeprom_raised_limits(&original, &edited, &findings);
	print_list(&findings);
}

void print_bytes(void)
{
	for (size_t at = 0; at < eeprom_shared_size(&original, &edited); at++)
		printf("%d\t%d\n", original.bytes[at], edited.bytes[at]);
}

void print_commands(void)
{
	char command[PIRATE_COMMAND_SIZE];

	for (size_t at = 0; next_pirate_command(&original, &edited, &at, command);)
		puts(command);
}

void write_bin(void)
{
	fwrite(edited.bytes, 1, edited.size, stdout);
}

void write_hex(void)
{
	write_intel_hex(stdout, &edited);
}
