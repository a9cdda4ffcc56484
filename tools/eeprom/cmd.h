/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands under "bq2040ctl eeprom". */
#ifndef EEPROM_CMD_H
#define EEPROM_CMD_H

#include "core/command.h"
#include "eeprom/image.h"

#define OPTION_ANY_FILE { "force", 0, NULL, "take a file that does not look like a bq2040 image" }

/* eeprom_load(), or eeprom_load_any() if the command has --force. */
static inline int load_operand(const struct args *args, int index, struct eeprom_image *image)
{
	const char *path = args->operands[index];

	return arg_given(args, "force") ? eeprom_load_any(path, image) : eeprom_load(path, image);
}

/* cmd-inspect.c */
extern const struct command eeprom_show_command, eeprom_check_command, eeprom_diff_command;
/* cmd-edit.c */
extern const struct command eeprom_set_command, eeprom_recell_command, eeprom_new_command;
extern const struct command eeprom_export_command, eeprom_build_command;
/* cmd-chip.c */
extern const struct command eeprom_read_command, eeprom_write_command;

#endif /* EEPROM_CMD_H */
