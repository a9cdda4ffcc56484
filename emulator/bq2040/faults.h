/* SPDX-License-Identifier: GPL-2.0-only */
/* Faults between the gauge and the wire. The caller serialises every call. */
#ifndef BQ2040_FAULTS_H
#define BQ2040_FAULTS_H

#include <linux/bitmap.h>
#include <linux/i2c.h>
#include <linux/prandom.h>

#include "bq2040.h"

#define BQ2040_COMMANDS		256
#define BQ2040_WORD_RULES	(BQ2040_EDVF + 1)
#define BQ2040_ANY_WORD		BQ2040_WORD_RULES
#define BQ2040_FIRST_BLOCK	BQ2040_MANUFACTURER_NAME
#define BQ2040_LAST_BLOCK	BQ2040_MANUFACTURER_DATA
#define BQ2040_BLOCKS		(BQ2040_LAST_BLOCK - BQ2040_FIRST_BLOCK + 1)

/* The bytes that answer one read: a word, or a count and a string */
struct bq2040_reply {
	u8 bytes[1 + I2C_SMBUS_BLOCK_MAX];
	u8 size;
};

/* When a fault strikes */
struct bq2040_trigger {
	u32 next;		/* this many times in a row */
	u32 every;		/* and once in this many */
	u32 seen;		/* towards @every */
};

struct bq2040_word_rule {
	struct bq2040_trigger when;
	u16 value;
};

enum bq2040_empty_bay {
	BQ2040_BAY_OFF,
	BQ2040_BAY_ZEROS,
	BQ2040_BAY_ONES,
};

/* docs/ABI/sysfs-bus-i2c-slave-bq2040 describes each under faults/. */
struct bq2040_faults {
	struct bq2040_trigger nak;
	DECLARE_BITMAP(nak_commands, BQ2040_COMMANDS);
	u16 nak_permille;
	u16 corrupt_permille;
	u32 seed;
	struct rnd_state random;
	struct bq2040_word_rule wrong_words[BQ2040_WORD_RULES + 1];
	struct bq2040_reply wrong_blocks[BQ2040_BLOCKS];
	s16 block_count;
	u8 error_code;
	enum bq2040_empty_bay empty_bay;
};

static inline bool bq2040_is_block(u8 command)
{
	return command >= BQ2040_FIRST_BLOCK && command <= BQ2040_LAST_BLOCK;
}

void bq2040_faults_clear(struct bq2040_faults *faults);
void bq2040_faults_reseed(struct bq2040_faults *faults);

/* Whether to NAK the transfer that begins with this command */
bool bq2040_faults_nak(struct bq2040_faults *faults, u8 command);

/* Applies the faults to a true reply. Returns whether a word was made wrong. */
bool bq2040_faults_alter(struct bq2040_faults *faults, u8 command, struct bq2040_reply *reply);

#endif /* BQ2040_FAULTS_H */
