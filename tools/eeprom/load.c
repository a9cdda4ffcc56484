// SPDX-License-Identifier: GPL-2.0-only
/* Read an image file. */
#include <stdlib.h>

#include "eeprom/image.h"

int eeprom_load_any(const char *path, struct eeprom_image *image)
{
	u8 *data = must(malloc(EEPROM_FILE_LIMIT));
	size_t len;
	int err = file_read(path, data, EEPROM_FILE_LIMIT, &len);

	if (!err)
		err = eeprom_decode(path, data, len, image);
	free(data);
	return err;
}

int eeprom_load(const char *path, struct eeprom_image *image)
{
	return eeprom_load_any(path, image) ?: eeprom_accept(path, image);
}
