/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A checked copy of a bq2040's registers, and the properties that follow from
 * it. Nothing here touches the bus or takes a lock.
 */
#ifndef BQ2040_STATE_H
#define BQ2040_STATE_H

#include <linux/errno.h>
#include <linux/power_supply.h>

#include "bq2040.h"
#include "bq2040-snapshot.h"

/* A set of commands is a 64-bit mask. */
#define BQ2040_BIT(cmd)		((u64)1 << (cmd))

#define BQ2040_TEXT_SIZE	(BQ2040_SNAPSHOT_BLOCK_MAX + 1)

/**
 * struct bq2040_state - what is known of a pack
 * @valid: the commands that have a value; none when the bay is empty
 * @word: indexed by command
 * @block: commands 0x20 to 0x23
 * @count_lost: the count restarted from 0 and still says nothing about the cells
 * @technology: a POWER_SUPPLY_TECHNOLOGY_*
 * @manufacturer: ManufacturerName as printable text
 * @model: DeviceName as printable text
 * @serial: SerialNumber in decimal
 *
 * bq2040_state_derive() fills in @count_lost and what follows it.
 */
struct bq2040_state {
	u64 valid;
	u16 word[BQ2040_SNAPSHOT_WORDS];
	struct bq2040_block block[BQ2040_SNAPSHOT_BLOCKS];

	bool count_lost;
	int technology;
	char manufacturer[BQ2040_TEXT_SIZE];
	char model[BQ2040_TEXT_SIZE];
	char serial[sizeof("65535")];
};

static inline bool bq2040_has(const struct bq2040_state *state, u8 cmd)
{
	return state->valid & BQ2040_BIT(cmd);
}

static inline bool bq2040_is_block(u8 cmd)
{
	return cmd >= BQ2040_MANUFACTURER_NAME && cmd <= BQ2040_MANUFACTURER_DATA;
}

static inline const struct bq2040_block *bq2040_block(const struct bq2040_state *state, u8 cmd)
{
	return &state->block[cmd - BQ2040_MANUFACTURER_NAME];
}

/* Whether any of @bits is set; a command with no value has none. */
static inline bool bq2040_any(const struct bq2040_state *state, u8 cmd, u16 bits)
{
	return bq2040_has(state, cmd) && (state->word[cmd] & bits);
}

/* Returns the word, -ENODEV for an empty bay, or -ENODATA. */
static inline int bq2040_word(const struct bq2040_state *state, u8 cmd)
{
	if (!state->valid)
		return -ENODEV;

	return bq2040_has(state, cmd) ? state->word[cmd] : -ENODATA;
}

void bq2040_state_derive(struct bq2040_state *state);

int bq2040_status(const struct bq2040_state *state);
int bq2040_absolute_percent(const struct bq2040_state *state);
int bq2040_edv_mv(const struct bq2040_state *state, u8 cmd);
int bq2040_property(const struct bq2040_state *state, enum power_supply_property property,
		    union power_supply_propval *val);
bool bq2040_change_matters(const struct bq2040_state *old, const struct bq2040_state *new);

#endif /* BQ2040_STATE_H */
