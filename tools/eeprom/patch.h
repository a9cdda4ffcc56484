/* SPDX-License-Identifier: GPL-2.0-only */
/* The bytes that turn one image into another, for an owner's own programmer. */
#ifndef EEPROM_PATCH_H
#define EEPROM_PATCH_H

#include "eeprom/image.h"

#define PIRATE_COMMAND_SIZE 64

/* The bytes that both images have. A half that only repeats the other does not count. */
size_t eeprom_shared_size(const struct eeprom_image *a, const struct eeprom_image *b);

/*
 * The Bus Pirate's command for the next run of changed bytes from *@at on, which
 * it moves past them. Returns false if there is none.
 */
bool next_pirate_command(const struct eeprom_image *old, const struct eeprom_image *new,
			 size_t *at, char *command);

#endif /* EEPROM_PATCH_H */
