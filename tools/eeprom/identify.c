// SPDX-License-Identifier: GPL-2.0-only
/* Tell a bq2040's EEPROM, even a damaged one, from whatever else answers at 0x50. */
#include "eeprom/check.h"

/*
 * There are ten marks: three check bytes, three names and four settings. A write
 * that is cut short costs one check byte and one page, which has at most two more.
 */
#define MARKS_NEEDED	5

#define SPD_TYPE	2	/* offset of the memory type */
#define SPD_SUMMED	63	/* up to DDR2, the sum of these follows them */
#define SPD_CRC		126	/* later, a CRC of the bytes before this, or of 117 of them */
#define SPD_CRC_SHORT	117
#define SPD_DDR2	0x08
#define SPD_DDR3	0x0b

static bool is_name(const struct eeprom_image *image, enum eeprom_id id)
{
	const u8 *text;
	size_t len = eeprom_get_text(image, id, &text);

	for (size_t i = 0; i < len; i++)
		if (text[i] < ' ' || text[i] > '~')
			return false;
	return len >= 2 && eeprom_defined(image, id);
}

static bool is_just_below(const struct eeprom_image *image, enum eeprom_id id,
			  enum eeprom_id other)
{
	double value = eeprom_get(image, id), limit = eeprom_get(image, other);

	return value < limit && value > limit * 0.7;
}

static int count_marks(const struct eeprom_image *image)
{
	return is_name(image, EE_MANUFACTURER_NAME) + is_name(image, EE_DEVICE_NAME) +
	       is_name(image, EE_DEVICE_CHEMISTRY) + eeprom_gains_agree(image) +
	       is_just_below(image, EE_EDVF, EE_EDV1) +
	       (eeprom_get_raw(image, EE_ACCESS_OTHER) == EEPROM_ACCESS_SEALED) +
	       (eeprom_get_raw(image, EE_SPECIFICATION_INFO) == EEPROM_SBS_1_0);
}

static bool is_spd(const u8 *bytes)
{
	size_t covered = bytes[SPD_TYPE] == SPD_DDR3 && bytes[0] & 0x80 ? SPD_CRC_SHORT : SPD_CRC;
	u16 crc = 0;
	u8 sum = 0;

	for (size_t i = 0; i < SPD_SUMMED; i++)
		sum += bytes[i];
	if (bytes[SPD_TYPE] && bytes[SPD_TYPE] <= SPD_DDR2)
		return sum == bytes[SPD_SUMMED];

	for (size_t i = 0; i < covered; i++) {
		crc ^= bytes[i] << 8;
		for (int bit = 0; bit < 8; bit++)
			crc = crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0);
	}
	return crc == (bytes[SPD_CRC] | bytes[SPD_CRC + 1] << 8);
}

/* Its check words are its first two bytes and its last two, which a short dump lacks. */
static bool is_bq2060(const struct eeprom_image *image)
{
	return !memcmp(image->bytes, "\x7f\x3c", 2) &&
	       (image->size < BQ2040_EE_SIZE ||
		!memcmp(image->bytes + BQ2040_EE_SIZE - 2, "\x5a\xa5", 2));
}

enum eeprom_content eeprom_identify(const struct eeprom_image *image)
{
	static const u8 edid_header[] = { 0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00 };
	const u8 *bytes = image->bytes;
	int checks = (bytes[BQ2040_EE_LENGTH] == BQ2040_EE_LENGTH_VALUE) +
		     (bytes[BQ2040_EE_CHECK1] == BQ2040_EE_CHECK1_VALUE) +
		     (bytes[BQ2040_EE_CHECK2] == BQ2040_EE_CHECK2_VALUE);

	if (checks == 3)
		return EEPROM_INTACT;
	if (is_bq2060(image))
		return EEPROM_BQ2060;
	if (checks + count_marks(image) >= MARKS_NEEDED)
		return EEPROM_DAMAGED;

	if (!memcmp(bytes, bytes + 1, BQ2040_EE_USED - 1))
		return EEPROM_BLANK;
	if (!memcmp(bytes, edid_header, sizeof(edid_header)))
		return EEPROM_DISPLAY;
	if (is_spd(bytes))
		return EEPROM_MEMORY_MODULE;
	return EEPROM_UNKNOWN;
}

const char *eeprom_content_name(enum eeprom_content content)
{
	static const char *const names[] = {
		[EEPROM_INTACT] = "a bq2040 image",
		[EEPROM_DAMAGED] = "a damaged bq2040 image",
		[EEPROM_BLANK] = "one byte throughout (an erased chip, or a clip with no contact)",
		[EEPROM_BQ2060] = "a bq2060's settings",
		[EEPROM_MEMORY_MODULE] = "a memory module's SPD",
		[EEPROM_DISPLAY] = "a display's EDID",
		[EEPROM_UNKNOWN] = "data without the check bytes or the layout of one",
	};

	return names[content];
}
