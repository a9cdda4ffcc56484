// SPDX-License-Identifier: GPL-2.0-only
/* Make and remove an emulated pack, and move its EEPROM in and out. */
#include <errno.h>

#include "bq2040.h"
#include "core/bus.h"
#include "core/kernel.h"
#include "core/report.h"
#include "eeprom/image.h"
#include "emulator/device.h"

#define LOOPBACK	"i2c-loopback"

static int program(const struct emulator *emulator, const struct eeprom_image *image)
{
	if (!sysfs_write_bytes(emulator->dir, "eeprom", image->bytes, eeprom_chip_size(image)))
		return 0;
	if (errno == EINVAL)
		return fail(EXIT_INPUT, "%s takes no image with wrong check bytes", emulator->name);
	return emulator_fail(emulator, "eeprom", NULL);
}

static int check_binding(const struct args *args)
{
	static const char *const scopes[] = { "system", "device", NULL };
	int scope;

	if (arg_given(args, "scope") && !arg_given(args, "bind"))
		return fail(EXIT_USAGE, "--scope is the driver's, so it needs --bind");
	return arg_choice(args, "scope", scopes, &scope);
}

static int bind_driver(const struct emulator *emulator, const char *scope)
{
	const char *id = scope && !strcmp(scope, "device") ? DRIVER_DEVICE_ID : DRIVER_ID;
	char supply[SYSFS_PATH_SIZE];
	s64 transfers;
	int err;

	if (!sysfs_read_int(emulator->dir, GPIO_TARGET_DIR "/transfers", &transfers))
		return fail(EXIT_USAGE, "bus %d is the pack's end of a wire; bind the driver at the other",
			    emulator->bus);
	err = load_module(DRIVER_MODULE) ?:
	      write_to_adapter(emulator->bus, "new_device", id, BQ2040_ADDR_BATTERY);
	if (err || !scope)
		return err;

	/* The option outranks the module's parameter. */
	snprintf(supply, sizeof(supply), "/sys/class/power_supply/" DRIVER_ID "-%d-%04x",
		 emulator->bus, BQ2040_ADDR_BATTERY);
	if (!sysfs_write(supply, "supply_scope", "%s", scope))
		return 0;
	err = fail(EXIT_DEVICE, "%s/supply_scope: %m", supply);
	write_to_adapter(emulator->bus, "delete_device", "", BQ2040_ADDR_BATTERY);
	return err;
}

static int set_up(const struct emulator *emulator, const struct args *args,
		  const struct eeprom_image *image)
{
	char driver[32];
	int err = 0;

	if (sysfs_link_name(emulator->dir, "driver", driver, sizeof(driver)))
		return fail(EXIT_DEVICE, "bus %d cannot act as a target; the kernel log may say why",
			    emulator->bus);

	if (arg_given(args, "no-broadcasts"))
		err = emulator_write(emulator, "broadcasts", "0");
	if (!err && arg_given(args, "frozen"))
		err = emulator_write(emulator, "time/scale", "0");
	if (!err && image)
		err = program(emulator, image) ?: emulator_write(emulator, "power_cycle", "1");
	if (!err && arg_given(args, "bind"))
		err = bind_driver(emulator, arg_text(args, "scope"));
	return err;
}

static int run_create(const struct args *args)
{
	const char *path = arg_text(args, "eeprom"), *bus_name = arg_text(args, "bus");
	struct eeprom_image image;
	struct emulator emulator;
	struct report report;
	int bus, err;

	err = check_binding(args) ?: path ? eeprom_load(path, &image) : 0;
	if (!err && !bus_name)
		err = load_module("i2c_loopback");
	err = err ?: bus_find(bus_name ?: LOOPBACK, &bus) ?: load_module("i2c_slave_bq2040");
	if (err)
		return err;

	emulator_init(&emulator, bus, OWN_SLAVE_ADDRESS | BQ2040_ADDR_BATTERY);
	err = write_to_adapter(bus, "new_device", EMULATOR_ID, emulator.address);
	if (err)
		return err;
	err = set_up(&emulator, args, path ? &image : NULL);
	if (err) {
		write_to_adapter(bus, "delete_device", "", emulator.address);
		return err;
	}

	report_begin(&report, arg_given(args, "json"));
	report_line(&report, TONE_PLAIN, "Created %s, a pack at 0x0b on bus %d.", emulator.name, bus);
	report_string(&report, "device", NULL, "%s", emulator.name);
	report_int(&report, "bus", NULL, bus, NULL);
	return report_end(&report);
}

static int run_delete(const struct args *args)
{
	struct emulator emulator, client;
	char id[32];
	int err = emulator_find(&emulator, args);

	if (err)
		return err;

	/* The driver's device, as "create --bind" makes it */
	emulator_init(&client, emulator.bus, emulator.address & ~OWN_SLAVE_ADDRESS);
	if (!sysfs_read(client.dir, "name", id, sizeof(id)) &&
	    (!strcmp(id, DRIVER_ID) || !strcmp(id, DRIVER_DEVICE_ID)))
		err = write_to_adapter(client.bus, "delete_device", "", client.address);
	return err ?: write_to_adapter(emulator.bus, "delete_device", "", emulator.address);
}

static int run_program(const struct args *args)
{
	struct eeprom_image image;
	struct emulator emulator;

	return eeprom_load(args->operands[0], &image) ?: emulator_find(&emulator, args) ?:
	       program(&emulator, &image);
}

static int run_save(const struct args *args)
{
	char path[SYSFS_PATH_SIZE + 8];
	struct eeprom_image image;
	struct emulator emulator;
	u8 bytes[BQ2040_EE_SIZE];
	size_t len;
	int err = emulator_find(&emulator, args);

	if (err)
		return err;
	snprintf(path, sizeof(path), "%s/eeprom", emulator.dir);
	if (file_read(path, bytes, sizeof(bytes), &len))
		return EXIT_DEVICE;

	eeprom_init(&image, bytes, len);
	return eeprom_save(args->operands[0], &image, FILE_REPLACE);
}

static const struct option_spec create_options[] = {
	{ "bus", 'b', "BUS", "a bus that can be a target (default: " LOOPBACK ")" },
	{ "eeprom", 'e', "FILE", "the pack's image (default: the data sheet's example)" },
	{ "bind", 0, NULL, "also bind the driver, so that the pack is a power supply" },
	{ "scope", 0, "SCOPE", "with --bind: system or device (default: the driver's, system)" },
	{ "no-broadcasts", 0, NULL, "never act as bus master" },
	{ "frozen", 0, NULL, "start with time frozen" },
	OPTION_JSON,
	{}
};

const struct command emulator_create_command = {
	.name = "create",
	.summary = "make an emulated pack at 0x0b",
	.description =
		"Loads the modules that it needs. A desktop shuts down when a battery of scope\n"
		"system is flat, even an emulated one: use --scope device unless that is the test.\n",
	.examples = "emulator create --eeprom pack.bin --bind --scope device\n"
		    "emulator create --bus i2c-gpio-target --no-broadcasts\n",
	.options = { create_options },
	.run = run_create,
};

const struct command emulator_delete_command = {
	.name = "delete",
	.summary = "remove the emulated pack, and the driver's device for it",
	.examples = "emulator delete\n",
	.options = { emulator_options },
	.run = run_delete,
};

const struct command emulator_program_command = {
	.name = "program",
	.summary = "write the EEPROM, which the gauge loads at its next reset",
	.operands = "FILE",
	.min_operands = 1,
	.max_operands = 1,
	.examples = "emulator program recelled.bin\n",
	.options = { emulator_options },
	.run = run_program,
};

const struct command emulator_save_command = {
	.name = "save",
	.summary = "save the EEPROM, with what the gauge has learned",
	.operands = "FILE",
	.min_operands = 1,
	.max_operands = 1,
	.examples = "emulator save learned.bin\n",
	.options = { emulator_options },
	.run = run_save,
};
