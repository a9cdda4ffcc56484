/* SPDX-License-Identifier: GPL-2.0-only */
/* Edits as an owner types them, in a command or on the page. Each returns an enum exit_code. */
#ifndef EEPROM_EDIT_H
#define EEPROM_EDIT_H

#include "eeprom/image.h"

/* Errors call the value @what. */
int parse_capacity(const char *what, const char *text, unsigned int *capacity_mah);
int parse_shunt(const char *what, const char *text, double *shunt_mohm);

/* @name is a field's, or "shunt". */
int eeprom_assign(struct eeprom_image *image, const char *name, const char *value);
/* Refuses a damaged image, which it calls @name. */
int eeprom_recell(const char *name, struct eeprom_image *image, unsigned int capacity_mah);

#endif /* EEPROM_EDIT_H */
