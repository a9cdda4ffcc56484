// SPDX-License-Identifier: GPL-2.0-only
/* The "emulator" command, and those of its subcommands that set one attribute. */
#include "commands.h"
#include "emulator/device.h"

static int write_number(const struct args *args, const char *attribute, s64 value)
{
	struct emulator emulator;

	return emulator_find(&emulator, args) ?: emulator_write(&emulator, attribute, "%lld", value);
}

static int run_load(const struct args *args)
{
	s64 load_ma = 0;
	int err = 0;

	if (strcmp(args->operands[0], "off"))
		err = value_quantity("CURRENT", args->operands[0], "mA", 0, 0, S16_MAX, &load_ma);
	return err ?: write_number(args, "cells/load_ma", load_ma);
}

static int run_charger(const struct args *args)
{
	static const char *const kinds[] = { "on", "off", "smart", "plain", NULL };
	struct emulator emulator;
	int kind;

	return value_choice("charger", args->operands[0], kinds, &kind) ?:
	       emulator_find(&emulator, args) ?:
	       emulator_write(&emulator, "cells/charger", "%s", kind ? kinds[kind] : "smart");
}

static int run_broadcasts(const struct args *args)
{
	static const char *const states[] = { "off", "on", NULL };
	int on;

	return value_choice("broadcasts", args->operands[0], states, &on) ?:
	       write_number(args, "broadcasts", on);
}

static int run_time(const struct args *args)
{
	const char *word = args->operands[0];
	s64 scale = !strcmp(word, "real");
	int err = 0;

	if (!scale && strcmp(word, "frozen"))
		err = value_quantity("FACTOR", word, "x", 0, 0, MAX_TIME_SCALE, &scale);
	return err ?: write_number(args, "time/scale", scale);
}

static int run_step(const struct args *args)
{
	s64 step_ms;

	return value_duration_ms("TIME", args->operands[0], 0, MAX_STEP_MS, &step_ms) ?:
	       write_number(args, "time/step_ms", step_ms);
}

static int run_power_cycle(const struct args *args)
{
	return write_number(args, "power_cycle", 1);
}

static int run_remove(const struct args *args)
{
	return write_number(args, "present", 0);
}

static int run_insert(const struct args *args)
{
	return write_number(args, "present", 1);
}

#define SUBCOMMAND(word, function, ...) \
	(&(const struct command){ word, .run = function, .options = { emulator_options }, __VA_ARGS__ })
#define ONE_OPERAND(text) .operands = text, .min_operands = 1, .max_operands = 1

static const struct command *const subcommands[] = {
	&emulator_create_command,
	&emulator_delete_command,
	&emulator_show_command,
	SUBCOMMAND("load", run_load, ONE_OPERAND("CURRENT|off"),
		   .summary = "draw a constant current from the cells, in mA or A",
		   .examples = "emulator load 1.5A\n"),
	SUBCOMMAND("charger", run_charger, ONE_OPERAND("on|off|smart|plain"),
		   .summary = "plug the charger in or pull it out",
		   .description =
			"'on' is 'smart', which obeys the gauge. 'plain' keeps to the pack's fast\n"
			"current and charging voltage, and never stops.\n",
		   .examples = "emulator charger on\n"),
	SUBCOMMAND("broadcasts", run_broadcasts, ONE_OPERAND("on|off"),
		   .summary = "let the pack send its requests and alarms, or keep it quiet",
		   .examples = "emulator broadcasts off\n"),
	SUBCOMMAND("time", run_time, ONE_OPERAND("frozen|real|FACTOR"),
		   .summary = "freeze the pack's clock, or set its speed",
		   .examples = "emulator time 600\n"),
	SUBCOMMAND("step", run_step, ONE_OPERAND("TIME"),
		   .summary = "let time pass at once",
		   .examples = "emulator step 90min\n"),
	&emulator_set_command,
	&emulator_fault_command,
	&emulator_leds_command,
	SUBCOMMAND("remove", run_remove,
		   .summary = "take the pack out of its bay",
		   .examples = "emulator remove\n"),
	SUBCOMMAND("insert", run_insert,
		   .summary = "put the pack back",
		   .examples = "emulator insert\n"),
	SUBCOMMAND("power-cycle", run_power_cycle,
		   .summary = "cut the gauge's power, so that it loads its EEPROM",
		   .examples = "emulator power-cycle\n"),
	&emulator_program_command,
	&emulator_save_command,
	NULL
};

const struct command emulator_command = {
	.name = "emulator",
	.summary = "make and steer an emulated pack",
	.description = "These need root, except 'show' and 'leds'.\n",
	.examples = "emulator create --bind --scope device\n"
		    "emulator charger on\n"
		    "emulator step 2h\n"
		    "emulator leds --press\n",
	.subcommands = subcommands,
};
