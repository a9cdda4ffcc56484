// SPDX-License-Identifier: GPL-2.0-only
#include "commands.h"
#include "eeprom/cmd.h"

static const struct command *const subcommands[] = {
	&eeprom_show_command,
	&eeprom_check_command,
	&eeprom_diff_command,
	&eeprom_set_command,
	&eeprom_recell_command,
	&eeprom_new_command,
	&eeprom_export_command,
	&eeprom_build_command,
	&eeprom_read_command,
	&eeprom_write_command,
	NULL
};

const struct command eeprom_command = {
	.name = "eeprom",
	.summary = "inspect, edit, read and write a pack's EEPROM",
	.description =
		"An image is raw bytes, a dump as text (bytes in hex or decimal, with or without\n"
		"addresses; Intel HEX; a Bus Pirate log) or a pack description, in a file of up\n"
		"to 1 MiB. Images are written as raw bytes, as Intel HEX if the name ends in .hex,\n"
		"or as a description if it ends in .ini. What OUT held is kept as OUT.~N~.\n",
	.examples =
		"eeprom read --bus 1 -o old.bin\n"
		"eeprom recell old.bin --capacity 3000 -o new.bin\n"
		"eeprom write --bus 1 new.bin\n",
	.subcommands = subcommands,
};
