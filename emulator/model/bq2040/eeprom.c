// SPDX-License-Identifier: GPL-2.0-only
/* Writes to the 24C01: a programmer's, and the gauge's own, which can be torn. */
#include "internal.h"

#define EEPROM_PAGE_SIZE	8
#define EEPROM_ERASED		0xff

void bq2040_gauge_program(struct bq2040_gauge *gauge, const u8 *image, size_t size)
{
	memset(gauge->eeprom, EEPROM_ERASED, sizeof(gauge->eeprom));
	memcpy(gauge->eeprom, image, min_t(size_t, size, sizeof(gauge->eeprom)));
}

void bq2040_gauge_tear_next_write(struct bq2040_gauge *gauge, bool tear)
{
	gauge->tear_next_write = tear;
}

void bq2040_store_word(struct bq2040_gauge *gauge, unsigned int address, u16 word)
{
	if (gauge->ram.power_lost)
		return;

	if (gauge->tear_next_write) {
		memset(&gauge->eeprom[address - address % EEPROM_PAGE_SIZE], EEPROM_ERASED,
		       EEPROM_PAGE_SIZE);
		gauge->tear_next_write = false;
		gauge->ram.power_lost = true;
		bq2040_report(gauge, BQ2040_EVENT_EEPROM_TORN, address);
		return;
	}

	gauge->eeprom[address] = word & 0xff;
	gauge->eeprom[address + 1] = word >> 8;
}
