// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "commands.h"

static const struct command *const commands[] = {
	&scan_command,
	&attach_command,
	&info_command,
	&watch_command,
	&get_command,
	&set_command,
	&reset_command,
	&preset_command,
	&eeprom_command,
	&calibrate_command,
	&simulate_command,
	&plot_command,
	&replay_command,
	&emulator_command,
	NULL
};

static const struct command root = {
	.name = PROGRAM,
	.summary = "inspect, re-cell, calibrate and emulate bq2040 battery packs",
	.description = "'" PROGRAM " COMMAND --help' describes each command.\n"
		       "'" PROGRAM " --version' prints the version.\n",
	.examples = "scan\n"
		    "info --bus 1\n"
		    "eeprom recell old.bin --capacity 3000 -o new.bin\n"
		    "calibrate cycle\n"
		    "simulate --eeprom pack.bin --cells 2 discharge.csv\n",
	.subcommands = commands,
};

int main(int argc, char **argv)
{
	int status = EXIT_OK;

	if (argc == 2 && !strcmp(argv[1], "--version"))
		puts(PROGRAM " " VERSION);
	else
		status = command_main(&root, argc, argv);

	if (status <= EXIT_NEGATIVE && (fflush(stdout) || ferror(stdout)))
		return fail(EXIT_OUTPUT, "standard output: %m");
	return status;
}
