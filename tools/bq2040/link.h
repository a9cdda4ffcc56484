/* SPDX-License-Identifier: GPL-2.0-only */
/* Reach a live bq2040, through the driver or over i2c-dev. */
#ifndef BQ2040_LINK_H
#define BQ2040_LINK_H

#include "bq2040/registers.h"
#include "pack/pack.h"

#define ALL_COMMANDS (~0ULL)

/*
 * Reads at least the commands in @wanted, each confirmed. With no pack there,
 * @registers->valid is 0. Returns an enum exit_code.
 */
int link_read_registers(struct pack *pack, u64 wanted, struct registers *registers);

/* The same, where an absent pack is an error. */
int link_require_registers(struct pack *pack, u64 wanted, struct registers *registers);

/*
 * Makes single transfers possible. Where the driver's debugfs file cannot be had, as
 * under lockdown, @pack is used through i2c-dev from here on. Returns an enum exit_code.
 */
int link_open_raw_access(struct pack *pack);

struct word_write {
	u8 command;
	u16 word;
};

/* Single transfers, in link-raw.c. They return 0 or a negative errno, and print nothing. */
int link_read_word(struct pack *pack, u8 command, u16 *word);
int link_read_block(struct pack *pack, u8 command, struct bq2040_block *block);
/* One or two words, with none of the driver's polls between them */
int link_write_words(struct pack *pack, const struct word_write *writes, int count);

/* After a failure: what is wrong with a bus that is used directly, or NULL */
const char *link_fault(const struct pack *pack);

/* A word that is retried, and read until it can be trusted: the bq2040 has no PEC. */
int link_read_confirmed(struct pack *pack, u8 command, u16 *word);

#endif /* BQ2040_LINK_H */
