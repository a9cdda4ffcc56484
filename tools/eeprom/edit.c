// SPDX-License-Identifier: GPL-2.0-only
#include <strings.h>

#include "core/command.h"
#include "eeprom/edit.h"
#include "eeprom/field.h"

#define SHUNT_DECIMALS	3
#define PACK_MIN_MAH	100
#define PACK_MAX_MAH	32767	/* Current() cannot show a rate of 1 C beyond this */

int parse_capacity(const char *what, const char *text, unsigned int *capacity_mah)
{
	s64 value;
	int err = value_quantity(what, text, "mAh", 0, PACK_MIN_MAH, PACK_MAX_MAH, &value);

	if (!err)
		*capacity_mah = value;
	return err;
}

int parse_shunt(const char *what, const char *text, double *shunt_mohm)
{
	s64 shunt_uohm;
	int err = value_quantity(what, text, "mOhm", SHUNT_DECIMALS, 0, S32_MAX, &shunt_uohm);

	if (!err)
		*shunt_mohm = shunt_uohm / 1000.0;
	return err;
}

int eeprom_assign(struct eeprom_image *image, const char *name, const char *value)
{
	int id = eeprom_find(name);
	double shunt_mohm;

	if (id >= 0)
		return eeprom_parse(image, id, value, "") ? 0 : EXIT_USAGE;
	if (strcasecmp(name, "shunt"))
		return fail(EXIT_USAGE, "no field is named '%s'; 'eeprom show' lists them", name);

	if (parse_shunt(name, value, &shunt_mohm))
		return EXIT_USAGE;
	if (!eeprom_set_shunt(image, shunt_mohm))
		return fail(EXIT_USAGE, "shunt: " EEPROM_SHUNT_RANGE);
	return 0;
}

int eeprom_recell(const char *name, struct eeprom_image *image, unsigned int capacity_mah)
{
	if (eeprom_identify(image) != EEPROM_INTACT)
		return fail(EXIT_INPUT, "%s: read the chip again, or mend the image first", name);

	eeprom_set_raw(image, EE_DESIGN_CAPACITY, capacity_mah);
	eeprom_set_raw(image, EE_FULL_CHARGE_CAPACITY, capacity_mah);
	eeprom_set_raw(image, EE_CYCLE_COUNT, 0);
	return 0;
}
