// SPDX-License-Identifier: GPL-2.0-only
/* eeprom read and write */
#include <time.h>
#include <unistd.h>

#include "core/number.h"
#include "eeprom/chip.h"
#include "eeprom/cmd.h"
#include "eeprom/guard.h"
#include "eeprom/judge.h"
#include "eeprom/print.h"

#define BACKUP_NAME_SIZE 64

static const struct option_spec chip_options[] = {
	{ "bus", 'b', "BUS", "the bus that the clip is on, by number or adapter name", true },
	{ "address", 'a', "ADDRESS", "0x50 (the default) to 0x57" },
	{ "force-chip", 0, NULL, "go on although the chip holds no bq2040 image" },
	{}
};

static struct consent get_consent(const struct args *args)
{
	return (struct consent){
		.force = arg_given(args, "force"),
		.force_chip = arg_given(args, "force-chip"),
		.repair = arg_given(args, "repair"),
	};
}

static int open_chip(const struct args *args, struct chip *chip)
{
	const char *text = arg_text(args, "address");
	s64 address = CHIP_FIRST_ADDRESS;
	int bus = 0;

	if (text && (parse_int(text, &address) || address < CHIP_FIRST_ADDRESS ||
		     address > CHIP_LAST_ADDRESS))
		return fail(EXIT_USAGE, "--address: a 24C01 is at 0x50 to 0x57, not at '%s'", text);
	return bus_find(arg_text(args, "bus"), &bus) ?: chip_open(chip, bus, address);
}

static int run_read(const struct args *args)
{
	const struct consent consent = get_consent(args);
	char maker[EEPROM_VALUE_SIZE], device[EEPROM_VALUE_SIZE];
	struct eeprom_image image;
	struct chip chip;
	int err = open_chip(args, &chip);

	if (err)
		return err;

	err = chip_read(&chip, &image) ?: guard_chip(chip.name, &image, &consent) ?:
	      eeprom_save(arg_text(args, "output"), &image, FILE_KEEP_EXISTING);
	chip_close(&chip);

	if (err || eeprom_is_foreign(eeprom_identify(&image)))
		return err;

	print_note("both readings agree: %s %s", eeprom_format(&image, EE_MANUFACTURER_NAME, maker),
		   eeprom_format(&image, EE_DEVICE_NAME, device));
	eeprom_print_findings(&image);
	return 0;
}

const struct command eeprom_read_command = {
	.name = "read",
	.summary = "read a pack's 24C01 through a clip",
	.description =
		"Reads the chip twice, and saves its 128 bytes if both readings agree. OUT may be\n"
		"the only copy of a pack's calibration, so an existing file is never replaced.\n",
	.examples = "eeprom read --bus 1 -o old.bin\n",
	.options = { chip_options, (const struct option_spec[]){
		{ "output", 'o', "OUT", "the image to write", true }, {}
	} },
	.run = run_read,
};

static const char *name_backup(const struct eeprom_image *image, char *name)
{
	unsigned int serial = eeprom_get_raw(image, EE_SERIAL_NUMBER);
	time_t now = time(NULL);
	char stamp[24];
	int len;

	strftime(stamp, sizeof(stamp), "%Y%m%d-%H%M%S", localtime(&now));
	len = sprintf(name, "bq2040-%u-%s%s", serial, stamp,
		      eeprom_identify(image) == EEPROM_INTACT ? "" : "-invalid");
	sprintf(name + len, ".bin");
	for (int copy = 2; !access(name, F_OK); copy++)
		sprintf(name + len, "-%d.bin", copy);
	return name;
}

static int save_backup(const char *path, const struct eeprom_image *image)
{
	int err = eeprom_save(path, image, FILE_KEEP_EXISTING);

	if (err)
		return fail(err, "there is no backup, so nothing was written; see --backup");
	print_note("the chip's contents are saved in %s", path);
	return 0;
}

static int program(struct chip *chip, const struct eeprom_image *old,
		   const struct eeprom_image *new, const char *backup)
{
	bool untouched;
	int err = chip_program(chip, old, new, &untouched);

	if (!err || untouched)
		return err;
	if (eeprom_identify(old) != EEPROM_INTACT)
		return fail(err, "reseat the clip, and run the same command again");
	return fail(err, "reseat the clip, and run: %s --bus %d --address 0x%02x --repair %s",
		    PROGRAM " eeprom write", chip->client.bus, chip->client.address, backup);
}

static int report_write(const struct args *args, const struct eeprom_image *old,
			const struct eeprom_image *new, const char *backup, bool written)
{
	struct report report;
	size_t changes;

	report_begin(&report, arg_given(args, "json"));
	changes = report_changes(&report, old, new);
	report_bool(&report, "written", NULL, written);
	if (backup)
		report_string(&report, "backup", NULL, "%s", backup);
	else
		report_null(&report, "backup", NULL, NULL);

	if (written)
		report_line(&report, TONE_GOOD,
			    "Written and verified. The gauge loads it at its next power-up.");
	else
		report_line(&report, TONE_PLAIN, changes ? "Dry run: nothing was written." :
			    "The chip already holds this image.");
	return report_end(&report);
}

static int write_chip(const struct args *args, struct chip *chip, const struct eeprom_image *file)
{
	const struct consent consent = get_consent(args);
	const char *backup = arg_text(args, "backup");
	char default_backup[BACKUP_NAME_SIZE];
	struct eeprom_image old, new;
	bool differs;
	int err = chip_read(chip, &old);

	if (err)
		return err;

	/* A short image leaves the rest of the chip alone. */
	new = old;
	memcpy(new.bytes, file->bytes, eeprom_chip_size(file));
	differs = memcmp(old.bytes, new.bytes, BQ2040_EE_SIZE);

	err = guard_write(chip->name, &old, &new, &consent);
	if (err)
		return err;
	if (arg_given(args, "dry-run"))
		return report_write(args, &old, &new, NULL, false);

	backup = backup ?: name_backup(&old, default_backup);
	err = save_backup(backup, &old);
	if (!err && differs)
		err = program(chip, &old, &new, backup);
	return err ?: report_write(args, &old, &new, backup, differs);
}

static int run_write(const struct args *args)
{
	const char *backup = arg_text(args, "backup");
	s64 page_size = CHIP_PAGE_SIZE;
	struct eeprom_image file;
	struct chip chip;
	int err = arg_int(args, "page-size", 1, CHIP_MAX_PAGE_SIZE, &page_size);

	if (err)
		return err;
	if (page_size & (page_size - 1))
		return fail(EXIT_USAGE, "--page-size: %lld is not a power of two", page_size);
	if (backup && is_standard_output(backup))
		return fail(EXIT_USAGE, "--backup must name a file");
	if (backup && !access(backup, F_OK))
		return fail(EXIT_REFUSED, "%s exists, and a backup is never overwritten", backup);

	err = load_operand(args, 0, &file) ?: open_chip(args, &chip);
	if (err)
		return err;

	chip.page_size = page_size;
	err = write_chip(args, &chip, &file);
	chip_close(&chip);
	return err;
}

const struct command eeprom_write_command = {
	.name = "write",
	.summary = "write an image to a pack's 24C01 through a clip",
	.operands = "FILE", 1, 1,
	.description =
		"Reads the chip twice, saves a backup, writes the pages that differ, and verifies\n"
		"the whole chip. Refuses a chip that holds no bq2040 image, an image with errors,\n"
		"and any change that raises a limit of charging voltage, current or temperature,\n"
		"directly or through calibration. An interrupted write leaves the chip marked as\n"
		"damaged; write the backup with --repair.\n",
	.examples =
		"eeprom write --bus 1 --dry-run new.bin\n"
		"eeprom write --bus 1 --backup before.bin new.bin\n"
		"eeprom write --bus 1 --repair before.bin\n",
	.options = { chip_options, (const struct option_spec[]){
		{ "force", 0, NULL, "write an image that raises limits or has errors" },
		{ "repair", 0, NULL, "the chip is damaged, and FILE is its backup" },
		{ "backup", 0, "BACKUP", "a new file (default: bq2040-SERIAL-DATE-TIME.bin)" },
		{ "dry-run", 'n', NULL, "read, check and list the changes, but write nothing" },
		{ "page-size", 0, "BYTES", "1, 2, 4, 8 (the default) or 16" },
		OPTION_JSON, {}
	} },
	.run = run_write,
};
