/* SPDX-License-Identifier: GPL-2.0-only */
/* The guards of "eeprom write", for images that go to an owner's own programmer. */
#ifndef EEPROM_JUDGE_H
#define EEPROM_JUDGE_H

#include "eeprom/image.h"

/* What "eeprom check" would find, on standard error. Returns the number of errors. */
size_t eeprom_print_findings(const struct eeprom_image *image);

/*
 * eeprom_save() for every command that makes an image, from @old unless that is
 * NULL. Prints what is wrong with it, and each limit that it raises. If there is
 * an error, a terminal is asked first (EXIT_REFUSED for no), and the program's
 * last line will be "... do not program this image".
 */
int eeprom_save_judged(const char *path, const struct eeprom_image *old,
		       const struct eeprom_image *new, enum file_mode mode);

#endif /* EEPROM_JUDGE_H */
