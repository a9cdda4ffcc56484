/* SPDX-License-Identifier: GPL-2.0-only */
/* The image for a new pack. */
#ifndef EEPROM_TEMPLATE_H
#define EEPROM_TEMPLATE_H

#include "eeprom/image.h"
#include "model/cells/cells.h"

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

#endif /* EEPROM_TEMPLATE_H */
