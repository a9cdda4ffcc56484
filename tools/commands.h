/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands of bq2040ctl. */
#ifndef COMMANDS_H
#define COMMANDS_H

#include "core/command.h"

extern const struct command scan_command;
extern const struct command attach_command;
extern const struct command info_command;
extern const struct command watch_command;
extern const struct command get_command;
extern const struct command set_command;
extern const struct command reset_command;
extern const struct command preset_command;
extern const struct command calibrate_command;
extern const struct command simulate_command;
extern const struct command plot_command;
extern const struct command eeprom_command;
extern const struct command replay_command;
extern const struct command emulator_command;

#endif /* COMMANDS_H */
