// SPDX-License-Identifier: GPL-2.0-only
#include "eeprom/patch.h"

#define WRITE_ADDRESS	0xa0	/* 0x50 and the write bit */
#define PAGE_BYTES	8	/* a longer write wraps to the start of its page */

size_t eeprom_shared_size(const struct eeprom_image *a, const struct eeprom_image *b)
{
	size_t size = min_t(size_t, a->size, b->size);

	return a->mirrored || b->mirrored ? min_t(size_t, size, BQ2040_EE_SIZE) : size;
}

bool next_pirate_command(const struct eeprom_image *old, const struct eeprom_image *new,
			 size_t *at, char *command)
{
	size_t size = eeprom_shared_size(old, new);

	while (*at < size && old->bytes[*at] == new->bytes[*at])
		++*at;
	if (*at == size)
		return false;

	command += sprintf(command, "[0x%02X 0x%02zX", WRITE_ADDRESS, *at);
	do {
		command += sprintf(command, " 0x%02X", new->bytes[*at]);
	} while (++*at % PAGE_BYTES && *at < size && old->bytes[*at] != new->bytes[*at]);
	sprintf(command, "]");
	return true;
}
