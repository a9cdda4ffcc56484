/* SPDX-License-Identifier: GPL-2.0-only */
/* The parts of reports that several eeprom commands have. */
#ifndef EEPROM_PRINT_H
#define EEPROM_PRINT_H

#include "core/report.h"
#include "eeprom/field.h"

/* A field as a JSON value only, which is null if its bits mean nothing. */
void report_field(struct report *report, const char *key, const struct eeprom_image *image,
		  enum eeprom_id id);

/* The list "changes", over the bytes that both images have. Returns its length. */
size_t report_changes(struct report *report, const struct eeprom_image *old,
		      const struct eeprom_image *new);

/* The same changes for a programmer: the lists "bytes" and "bus_pirate". */
void report_patch(struct report *report, const struct eeprom_image *old,
		  const struct eeprom_image *new);

#endif /* EEPROM_PRINT_H */
