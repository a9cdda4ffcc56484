// SPDX-License-Identifier: GPL-2.0-only
/* Show and change the emulator's attributes by name. The kernel checks the values. */
#include <glob.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#include "core/number.h"
#include "core/report.h"
#include "emulator/device.h"

#define LEDS		4
#define NAME_CHARS	"abcdefghijklmnopqrstuvwxyz0123456789_"

struct group {
	const char *key, *dir;
};

static const struct group setting_groups[] = {
	{ "time", "time" }, { "inputs", "inputs" }, { "cells", "cells" }, { "board", "board" },
	{ "noise", "noise" }, { "gpio_target", GPIO_TARGET_DIR }, {}
};

static const struct group fault_groups[] = { { "faults", "faults" }, { "bus", LOOPBACK_DIR }, {} };

static void report_attribute(struct report *report, const char *dir, const char *name)
{
	char text[1024];
	s64 number;

	/* Some can only be written. */
	if (sysfs_read(dir, name, text, sizeof(text)))
		return;
	for (char *newline = text; (newline = strchr(newline, '\n')); )
		*newline = ';';

	if (strncmp(text, "0x", 2) && !parse_int(text, &number))
		report_int(report, name, name, number, NULL);
	else
		report_string(report, name, name, "%s", text);
}

static void report_groups(struct report *report, const struct emulator *emulator,
			  const struct group *groups)
{
	for (; groups->key; groups++) {
		char dir[PATH_MAX];
		glob_t files = {};

		snprintf(dir, sizeof(dir), "%s/%s/*", emulator->dir, groups->dir);
		if (!glob(dir, 0, NULL, &files)) {
			*strrchr(dir, '/') = '\0';
			report_object(report, groups->key, groups->key);
			for (size_t i = 0; i < files.gl_pathc; i++)
				report_attribute(report, dir, basename(files.gl_pathv[i]));
			report_close(report);
		}
		globfree(&files);
	}
}

static int run_show(const struct args *args)
{
	struct emulator emulator;
	struct report report;
	int err = emulator_find(&emulator, args);

	if (err)
		return err;

	report_begin(&report, arg_given(args, "json"));
	report_string(&report, "device", "device", "%s", emulator.name);
	report_attribute(&report, emulator.dir, "present");
	report_attribute(&report, emulator.dir, "broadcasts");
	report_groups(&report, &emulator, setting_groups);
	report_groups(&report, &emulator, fault_groups);
	return report_end(&report);
}

static int find_attribute(const struct emulator *emulator, const struct group *groups,
			  const char *assignment, char attribute[SYSFS_PATH_SIZE])
{
	int len = strspn(assignment, NAME_CHARS);

	if (!len || assignment[len] != '=')
		return fail(EXIT_USAGE, "'%s' is not NAME=VALUE", assignment);

	for (const struct group *group = groups; group->key; group++) {
		char path[PATH_MAX];

		snprintf(attribute, SYSFS_PATH_SIZE, "%s/%.*s", group->dir, len, assignment);
		snprintf(path, sizeof(path), "%s/%s", emulator->dir, attribute);
		if (!access(path, F_OK))
			return 0;
	}
	return fail(EXIT_USAGE, "there is no %s '%.*s'; see '%s emulator show'",
		    groups == fault_groups ? "fault" : "setting", len, assignment, PROGRAM);
}

/* Every name is checked before anything changes. */
static int assign(const struct args *args, const struct group *groups)
{
	char attribute[SYSFS_PATH_SIZE];
	struct emulator emulator;
	int err = emulator_find(&emulator, args);

	for (int i = 0; i < args->count && !err; i++)
		err = find_attribute(&emulator, groups, args->operands[i], attribute);
	for (int i = 0; i < args->count && !err; i++)
		err = find_attribute(&emulator, groups, args->operands[i], attribute) ?:
		      emulator_write(&emulator, attribute, "%s", strchr(args->operands[i], '=') + 1);
	return err;
}

static int run_set(const struct args *args)
{
	return assign(args, setting_groups);
}

static int clear_faults(const struct args *args)
{
	struct emulator emulator;
	s64 stuck;
	int err = emulator_find(&emulator, args) ?: emulator_write(&emulator, "faults/clear", "1");

	if (err || sysfs_read_int(emulator.dir, LOOPBACK_DIR "/stuck", &stuck))
		return err;
	return emulator_write(&emulator, LOOPBACK_DIR "/stuck", "0") ?:
	       emulator_write(&emulator, LOOPBACK_DIR "/stretch_us", "0");
}

static int run_fault(const struct args *args)
{
	if (args->count == 1 && !strcmp(args->operands[0], "clear"))
		return clear_faults(args);
	return assign(args, fault_groups);
}

static int press_button(const struct emulator *emulator)
{
	char before[16];

	if (sysfs_read(emulator->dir, "inputs/disp", before, sizeof(before)))
		return emulator_fail(emulator, "inputs/disp", NULL);
	return emulator_write(emulator, "inputs/disp", "float") ?:
	       emulator_write(emulator, "inputs/disp", "low") ?:
	       emulator_write(emulator, "inputs/disp", "%s", strcmp(before, "low") ? "float" : "low");
}

static int run_leds(const struct args *args)
{
	char lit[LEDS + 2] = "", picture[LEDS + 1] = "";
	struct emulator emulator;
	struct report report;
	s64 blinks;
	int err = emulator_find(&emulator, args);

	if (!err && arg_given(args, "press"))
		err = press_button(&emulator);
	if (!err && sysfs_read(emulator.dir, "leds", lit, sizeof(lit)))
		err = emulator_fail(&emulator, "leds", NULL);
	err = err ?: emulator_read_int(&emulator, "led1_blinks", &blinks);
	if (err)
		return err;

	report_begin(&report, arg_given(args, "json"));
	report_list(&report, "leds", NULL);
	for (int i = 0; i < LEDS; i++) {
		picture[i] = !i && blinks ? '*' : lit[i] == '1' ? '#' : '.';
		report_bool(&report, NULL, NULL, lit[i] == '1');
	}
	report_close(&report);
	report_bool(&report, "led1_blinks", NULL, blinks);
	report_line(&report, blinks ? TONE_WARNING : TONE_GOOD, "[%s]%s", picture,
		    blinks ? " LED1 blinks: the battery is low" : "");
	return report_end(&report);
}

const struct command emulator_show_command = {
	.name = "show",
	.summary = "show every setting and fault",
	.examples = "emulator show --json\n",
	.options = { emulator_options, json_options },
	.run = run_show,
};

const struct command emulator_set_command = {
	.name = "set",
	.summary = "change the inputs, the cells, the board, the noise or the GPIO bus",
	.operands = "NAME=VALUE...",
	.min_operands = 1,
	.max_operands = ANY_NUMBER,
	.description =
		"The names are those that 'emulator show' lists, and each carries its unit:\n"
		"_dc is tenths of a degree Celsius. Setting voltage_mv, current_ma or temp_dc\n"
		"feeds the gauge directly, until 'load' or 'charger' goes back to the cells.\n"
		"preset=typical gives the offset and noise of a real chip, and preset=off ends them.\n",
	.examples = "emulator set capacity_mah=1500 charge_permille=0\n"
		    "emulator set voltage_mv=7200 current_ma=-500 temp_dc=450\n"
		    "emulator set seed=7 preset=typical\n",
	.options = { emulator_options },
	.run = run_set,
};

const struct command emulator_fault_command = {
	.name = "fault",
	.summary = "make the pack or its bus misbehave",
	.operands = "NAME=VALUE... | clear",
	.min_operands = 1,
	.max_operands = ANY_NUMBER,
	.description =
		"Faults: nak_next=N, nak_every=N, nak_commands='CMD...', nak_permille=N,\n"
		"corrupt_permille=N, wrong_word='CMD WORD next|every N', wrong_block='CMD BYTE...',\n"
		"block_count=N, error_code=N, empty_bay=zeros|ones, tear_eeprom_write=1 and\n"
		"eeprom_byte='ADDRESS BYTE'. On a loopback bus also stuck=1 and stretch_us=N, and\n"
		"the lasting traits protocols=no-block-read and controller=prefetch|ignore-nak.\n",
	.examples = "emulator fault nak_every=3\n"
		    "emulator fault wrong_word='0x0d 0 next 1'\n"
		    "emulator fault clear\n",
	.options = { emulator_options },
	.run = run_fault,
};

static const struct option_spec leds_options[] = {
	{ "press", 0, NULL, "press the pack's button first, which lights them for 4 s" },
	OPTION_JSON,
	{}
};

const struct command emulator_leds_command = {
	.name = "leds",
	.summary = "show the four LEDs",
	.description = "'#' is lit, '.' is dark and '*' blinks. They light by themselves on charge.\n",
	.examples = "emulator leds --press\n",
	.options = { emulator_options, leds_options },
	.run = run_leds,
};
