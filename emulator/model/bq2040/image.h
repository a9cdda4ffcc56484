/* SPDX-License-Identifier: GPL-2.0-only */
/* EEPROM images as the gauge sees them: its load checks and the example pack. */
#ifndef BQ2040_MODEL_IMAGE_H
#define BQ2040_MODEL_IMAGE_H

#include "bq2040-eeprom.h"

enum bq2040_image_fault {
	BQ2040_IMAGE_OK,
	BQ2040_IMAGE_TOO_SHORT,
	BQ2040_IMAGE_TOO_LONG,
	BQ2040_IMAGE_BAD_LENGTH_BYTE,
	BQ2040_IMAGE_BAD_CHECK1,
	BQ2040_IMAGE_BAD_CHECK2,
};

/* Tables 10 and 11: four Li-ion cells, 2400 mAh, 50 mOhm */
extern const u8 bq2040_example_image[BQ2040_EE_USED];

enum bq2040_image_fault bq2040_image_check(const u8 *image, size_t size);
const char *bq2040_image_fault_text(enum bq2040_image_fault fault);

static inline u16 bq2040_image_word(const u8 *image, unsigned int address)
{
	return image[address] | image[address + 1] << 8;
}

#endif /* BQ2040_MODEL_IMAGE_H */
