/* SPDX-License-Identifier: GPL-2.0-only */
/* Judge an image: on its own, and as a change from another. */
#ifndef EEPROM_CHECK_H
#define EEPROM_CHECK_H

#include "eeprom/field.h"

#define MAX_FINDINGS		EE_FIELD_COUNT

struct finding {
	enum eeprom_id id;
	bool error;		/* or only a warning */
	char message[256];
};

/* At most one for each field, the worst. */
struct findings {
	struct finding list[MAX_FINDINGS];
	size_t count, errors;
};

__printf(4, 5) void add_finding(struct findings *findings, enum eeprom_id id, bool error,
				const char *format, ...);

/* check.c: integrity and plausibility */
void eeprom_check(const struct eeprom_image *image, struct findings *findings);
bool eeprom_gains_agree(const struct eeprom_image *image);

/*
 * limits.c: each change that lets the cells be charged harder, for longer, or
 * hotter. Bits of @old that mean nothing set no limit, nor does a foreign image.
 */
void eeprom_raised_limits(const struct eeprom_image *old, const struct eeprom_image *new,
			  struct findings *findings);

#endif /* EEPROM_CHECK_H */
