// SPDX-License-Identifier: GPL-2.0-only
#include <unistd.h>

#include "bq2040.h"
#include "pack/pack.h"

#define SUPPLIES "/sys/class/power_supply"

static const struct family *const families[] = {
	&bq2040_family,
	&bq201x_family,
};

const struct option_spec pack_options[] = {
	{ "pack", 'p', "NAME", "the power supply, as 'scan' lists it (default: the only one)" },
	{ "bus", 'b', "BUS", "the pack at 0x0b on this I2C bus, by number or name" },
	{}
};

void list_supplies(glob_t *supplies)
{
	*supplies = (glob_t){};
	glob(SUPPLIES "/*", 0, NULL, supplies);
}

bool pack_from_supply(struct pack *pack, const char *dir)
{
	const char *name = basename(dir);

	for (size_t i = 0; i < ARRAY_SIZE(families); i++) {
		for (const char *const *chip = families[i]->chips; *chip; chip++) {
			if (strncmp(name, *chip, strlen(*chip)) || name[strlen(*chip)] != '-')
				continue;
			*pack = (struct pack){ .family = families[i] };
			snprintf(pack->name, sizeof(pack->name), "%s", name);
			snprintf(pack->dir, sizeof(pack->dir), "%s", dir);
			return true;
		}
	}
	return false;
}

static bool open_supply(struct pack *pack, const char *name)
{
	char dir[SYSFS_PATH_SIZE];

	snprintf(dir, sizeof(dir), SUPPLIES "/%s", basename(name));
	return !access(dir, F_OK) && pack_from_supply(pack, dir);
}

int pack_open_bus(struct pack *pack, const char *bus_name)
{
	char name[PACK_NAME_SIZE];
	int bus, err = bus_find(bus_name, &bus);

	if (err)
		return err;

	snprintf(name, sizeof(name), "bq2040-%d-%04x", bus, BQ2040_ADDR_BATTERY);
	if (open_supply(pack, name))
		return 0;

	*pack = (struct pack){ .family = &bq2040_family };
	snprintf(pack->name, sizeof(pack->name), "i2c-%d", bus);
	return bus_open(&pack->client, bus, BQ2040_ADDR_BATTERY);
}

static int open_only_pack(struct pack *pack, const struct family *only)
{
	struct pack candidate;
	glob_t supplies;
	int count = 0;

	list_supplies(&supplies);
	for (size_t i = 0; i < supplies.gl_pathc; i++) {
		if (pack_from_supply(&candidate, supplies.gl_pathv[i]) &&
		    (!only || candidate.family == only)) {
			*pack = candidate;
			count++;
		}
	}
	globfree(&supplies);

	if (count > 1)
		return fail(EXIT_USAGE, "there are %d packs; choose one from '%s scan' with --pack",
			    count, PROGRAM);
	if (!count)
		return fail(EXIT_DEVICE, "no pack is bound to the driver; name its bus with --bus");
	return 0;
}

static int refuse_family(const char *name, const struct family *only)
{
	char chips[64] = "";

	for (const char *const *chip = only->chips; *chip; chip++)
		snprintf(strchr(chips, 0), sizeof(chips) - strlen(chips), "%s%s",
			 *chips ? " and " : "", *chip);
	return fail(EXIT_USAGE, "%s: this command is only for the %s", name, chips);
}

int pack_open(struct pack *pack, const struct args *args, const struct family *only)
{
	const char *name = arg_text(args, "pack"), *bus = arg_text(args, "bus");

	if (name && bus)
		return fail(EXIT_USAGE, "give --pack or --bus, not both");
	if (bus)
		return pack_open_bus(pack, bus);
	if (!name)
		return open_only_pack(pack, only);

	if (!open_supply(pack, name))
		return fail(EXIT_DEVICE, "there is no pack '%s'; see '%s scan'", name, PROGRAM);
	return only && pack->family != only ? refuse_family(name, only) : 0;
}

void pack_close(struct pack *pack)
{
	if (!pack_is_bound(pack))
		close(pack->client.fd);
}

int pack_read(struct pack *pack, struct reading *reading)
{
	*reading = (struct reading){ .status = "Unknown" };
	for (int i = 0; i < READING_VALUES; i++)
		reading->value[i] = NO_VALUE;
	return pack->family->read(pack, reading);
}
