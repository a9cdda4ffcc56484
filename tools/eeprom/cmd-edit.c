// SPDX-License-Identifier: GPL-2.0-only
/* eeprom set, recell, new, export and build */
#include <stdlib.h>
#include <time.h>

#include "core/text.h"
#include "eeprom/cmd.h"
#include "eeprom/description.h"
#include "eeprom/edit.h"
#include "eeprom/judge.h"
#include "eeprom/print.h"
#include "eeprom/template.h"

#define OPTION_OUTPUT		{ "output", 'o', "OUT", "the image to write", true }
#define OPTION_CAPACITY		{ "capacity", 0, "MAH", "rated capacity of the whole pack", true }

static int assign_operands(const struct args *args, int first, struct eeprom_image *image)
{
	int err = 0;

	for (int i = first; i < args->count && !err; i++) {
		char *name = args->operands[i], *value = strchr(name, '=');

		if (!value)
			return fail(EXIT_USAGE, "'%s' is not NAME=VALUE", name);
		*value++ = '\0';
		err = eeprom_assign(image, text_trim(name), text_trim(value));
	}
	return err;
}

/* Saves the result of an edit, and lists the changes unless it went to standard output. */
static int save_edit(const struct args *args, const struct eeprom_image *old,
		     const struct eeprom_image *new)
{
	const char *path = arg_text(args, "output");
	struct report report;
	int err = eeprom_save_judged(path, old, new, FILE_REPLACE);

	if (err || is_standard_output(path))
		return err;

	report_begin(&report, arg_given(args, "json"));
	report_changes(&report, old, new);
	report_patch(&report, old, new);
	return report_end(&report);
}

static int run_set(const struct args *args)
{
	struct eeprom_image old, new;
	int err = load_operand(args, 0, &old);

	if (err)
		return err;

	new = old;
	return assign_operands(args, 1, &new) ?: save_edit(args, &old, &new);
}

const struct command eeprom_set_command = {
	.name = "set",
	.summary = "change fields of an image",
	.operands = "FILE NAME=VALUE...", 2, ANY_NUMBER,
	.description =
		"Names and units are those of 'eeprom show', and shunt=MOHM sets both current\n"
		"gains. A field takes the nearest value that it can hold; the result is listed.\n"
		"OUT may be FILE itself, if that is in a form that can be written. If the result\n"
		"has an error or raises a limit, a terminal is asked before it is saved.\n",
	.examples =
		"eeprom set pack.bin edv1=6.4V manufacture_date=2024-05-01 -o new.bin\n"
		"eeprom set pack.bin sealed=no -o new.bin\n",
	.options = { (const struct option_spec[]){
		OPTION_OUTPUT, OPTION_JSON, OPTION_ANY_FILE, {}
	} },
	.run = run_set,
};

static int run_recell(const struct args *args)
{
	const char *path = args->operands[0];
	struct eeprom_image old, new;
	unsigned int capacity_mah = 0;
	int err = parse_capacity("--capacity", arg_text(args, "capacity"), &capacity_mah) ?:
		  eeprom_load(path, &old);

	if (err)
		return err;
	if (file_same(path, arg_text(args, "output")))
		return fail(EXIT_REFUSED, "%s is the pack's original; give OUT another name", path);

	new = old;
	return eeprom_recell(path, &new, capacity_mah) ?: save_edit(args, &old, &new);
}

const struct command eeprom_recell_command = {
	.name = "recell",
	.summary = "adapt an image to new cells",
	.operands = "FILE", 1, 1,
	.description =
		"Sets the design and the learned capacity, and clears the cycle count. All limits\n"
		"stay, so the new cells must match the old in chemistry and number.\n",
	.examples = "eeprom recell old.bin --capacity 3000 -o new.bin\n",
	.options = { (const struct option_spec[]){
		OPTION_CAPACITY, OPTION_OUTPUT, OPTION_JSON, {}
	} },
	.run = run_recell,
};

static int parse_design(const struct args *args, struct pack_design *design)
{
	static const char *const names[BQ_CHEMISTRIES + 1] = {
		[BQ_CHEMISTRY_LI_ION] = "li-ion",
		[BQ_CHEMISTRY_NIMH] = "nimh",
		[BQ_CHEMISTRY_NICD] = "nicd",
	};
	unsigned int capacity_mah = 0;
	int chemistry = 0;
	s64 cells = 0;

	if (arg_choice(args, "chemistry", names, &chemistry) ||
	    arg_int(args, "cells", 1, BQ_CELLS_MAX_COUNT, &cells) ||
	    parse_capacity("--capacity", arg_text(args, "capacity"), &capacity_mah))
		return EXIT_USAGE;

	*design = (struct pack_design){ chemistry, cells, capacity_mah };
	return parse_shunt("--shunt", arg_text(args, "shunt"), &design->shunt_mohm);
}

/* A board with no clock thinks that it is 1970, which the field cannot hold. */
static void set_today(struct eeprom_image *image)
{
	static const char first[] = "1980-01-01";
	time_t now = time(NULL);
	char date[16];

	strftime(date, sizeof(date), "%F", localtime(&now));
	eeprom_parse(image, EE_MANUFACTURE_DATE, strcmp(date, first) > 0 ? date : first, "");
}

static int run_new(const struct args *args)
{
	struct eeprom_image image;
	struct pack_design design;
	int err = parse_design(args, &design) ?: eeprom_design(&design, &image);

	if (err)
		return err;

	set_today(&image);
	err = assign_operands(args, 0, &image);
	if (err)
		return err;

	if (!eeprom_get_raw(&image, EE_VOLTAGE_GAIN)) {
		eeprom_design_divider(&image);
		print_note("assuming voltage_gain=%g, which must equal (R4 + R5) / R4 on the board",
			   eeprom_get(&image, EE_VOLTAGE_GAIN));
	}
	return eeprom_save_judged(arg_text(args, "output"), NULL, &image,
				  arg_given(args, "force") ? FILE_REPLACE : FILE_KEEP_EXISTING);
}

const struct command eeprom_new_command = {
	.name = "new",
	.summary = "make an image for a new pack",
	.operands = "[NAME=VALUE]...", 0, ANY_NUMBER,
	.description =
		"The limits are cautious ones for the chemistry; compare them with the cells'\n"
		"data sheet. Any field can be given as for 'eeprom set'.\n",
	.examples =
		"eeprom new --chemistry nimh --cells 10 --capacity 3800 --shunt 25 -o pack.ini\n"
		"eeprom new --chemistry li-ion --cells 3 --capacity 4400 --shunt 20 -o pack.bin\n",
	.options = { (const struct option_spec[]){
		{ "chemistry", 0, "NAME", "li-ion, nimh or nicd", true },
		{ "cells", 0, "N", "cells in series; those in parallel do not count", true },
		OPTION_CAPACITY,
		{ "shunt", 0, "MOHM", "sense resistor in milliohms", true },
		{ "force", 0, NULL, "replace OUT if it exists" },
		OPTION_OUTPUT, {}
	} },
	.run = run_new,
};

static int run_export(const struct args *args)
{
	const char *path = arg_text(args, "output") ?: "-";
	struct eeprom_image image;
	int err = load_operand(args, 0, &image);

	if (err)
		return err;
	if (file_same(path, args->operands[0]))
		return fail(EXIT_REFUSED, "%s is the input; give OUT another name", path);
	return description_save(path, &image, FILE_REPLACE);
}

const struct command eeprom_export_command = {
	.name = "export",
	.summary = "describe an image as a commented INI file in real units",
	.operands = "FILE", 1, 1,
	.description = "'eeprom build' turns the description back into the same bytes.\n",
	.examples = "eeprom export pack.bin -o pack.ini\n",
	.options = { (const struct option_spec[]){
		{ "output", 'o', "OUT", "the description to write (default: standard output)" },
		OPTION_ANY_FILE, {}
	} },
	.run = run_export,
};

static int run_build(const struct args *args)
{
	struct eeprom_image image;

	return load_operand(args, 0, &image) ?:
	       eeprom_save_judged(arg_text(args, "output"), NULL, &image, FILE_REPLACE);
}

const struct command eeprom_build_command = {
	.name = "build",
	.summary = "make a raw image from a pack description or a dump",
	.operands = "FILE", 1, 1,
	.examples = "eeprom build pack.ini -o pack.bin\neeprom build i2cdump.txt -o pack.bin\n",
	.options = { (const struct option_spec[]){ OPTION_OUTPUT, OPTION_ANY_FILE, {} } },
	.run = run_build,
};
