/* SPDX-License-Identifier: GPL-2.0-only */
/* Images for a new pack, and for a pack with new cells. */
#ifndef EEPROM_TEMPLATE_H
#define EEPROM_TEMPLATE_H

#include "eeprom/image.h"
#include "model/cells/cells.h"

#define PACK_MIN_MAH	100
#define PACK_MAX_MAH	32767	/* Current() cannot show a rate of 1 C beyond this */

struct pack_design {
	enum bq_chemistry chemistry;
	unsigned int cells;		/* in series */
	unsigned int capacity_mah;
	double shunt_mohm;
};

/* Returns 0 or EXIT_USAGE. The date and the voltage gain are left at 0. */
int eeprom_design(const struct pack_design *design, struct eeprom_image *image);
/* Sets the voltage gain for the divider that the data sheet would choose. */
void eeprom_design_divider(struct eeprom_image *image);

void eeprom_recell(struct eeprom_image *image, u16 capacity_mah);

#endif /* EEPROM_TEMPLATE_H */
