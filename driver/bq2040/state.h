/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A checked copy of a bq2040's registers, and what they say about the pack.
 * Nothing here touches the bus or takes a lock.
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

/* Which way a current goes, once the gauge's own error is set aside */
enum bq2040_flow {
	BQ2040_FLOW_NONE,
	BQ2040_FLOW_IN,
	BQ2040_FLOW_OUT,
};

/**
 * struct bq2040_state - what is known of a pack
 * @valid: the commands that have a value; none when the bay is empty
 * @word: indexed by command
 * @block: commands 0x20 to 0x23
 * @foreign: the commands that mean something else, since the gauge is another chip
 * @flow: of Current
 * @count_lost: the count is low, but may say nothing about the cells
 * @technology: a POWER_SUPPLY_TECHNOLOGY_*
 * @manufacturer: ManufacturerName as printable text
 * @model: DeviceName as printable text
 * @serial: SerialNumber in decimal
 *
 * bq2040_state_derive() fills in @foreign and what follows it.
 */
struct bq2040_state {
	u64 valid;
	u16 word[BQ2040_SNAPSHOT_WORDS];
	struct bq2040_block block[BQ2040_SNAPSHOT_BLOCKS];

	u64 foreign;
	enum bq2040_flow flow;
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

static inline bool bq2040_is_current(u8 cmd)
{
	return cmd == BQ2040_CURRENT || cmd == BQ2040_AVERAGE_CURRENT;
}

static inline int bq2040_value(u8 cmd, u16 word)
{
	return bq2040_is_current(cmd) ? (s16)word : word;
}

static inline const struct bq2040_block *bq2040_block(const struct bq2040_state *state, u8 cmd)
{
	return &state->block[cmd - BQ2040_MANUFACTURER_NAME];
}

static inline bool bq2040_same_block(const struct bq2040_block *a, const struct bq2040_block *b)
{
	return !memcmp(a, b, sizeof(*a));
}

/* Returns the word as the pack sent it, or -ENODATA. */
static inline int bq2040_raw(const struct bq2040_state *state, u8 cmd)
{
	return bq2040_has(state, cmd) ? state->word[cmd] : -ENODATA;
}

/* Returns the word if it has its bq2040 meaning, -ENODEV for an empty bay, or -ENODATA. */
static inline int bq2040_word(const struct bq2040_state *state, u8 cmd)
{
	if (!state->valid)
		return -ENODEV;

	return state->foreign & BQ2040_BIT(cmd) ? -ENODATA : bq2040_raw(state, cmd);
}

/* Whether any of @bits is set; a command with no value has none. */
static inline bool bq2040_any(const struct bq2040_state *state, u8 cmd, u16 bits)
{
	int word = bq2040_word(state, cmd);

	return word >= 0 && (word & bits);
}

/* These need only the registers. */
bool bq2040_from_other_gauge(const struct bq2040_state *state);
bool bq2040_nearly_empty(const struct bq2040_state *state);
int bq2040_pace_ma(const struct bq2040_state *state, u8 time_cmd);
enum bq2040_flow bq2040_flow(const struct bq2040_state *state, s16 current_ma,
			     enum bq2040_flow before);

void bq2040_state_derive(struct bq2040_state *state, enum bq2040_flow before);

bool bq2040_counts_charge(const struct bq2040_state *state);
bool bq2040_time_applies(const struct bq2040_state *state, u8 time_cmd);
int bq2040_status(const struct bq2040_state *state);
bool bq2040_withheld(const struct bq2040_state *state);
bool bq2040_end_of_discharge(const struct bq2040_state *state);
int bq2040_percent(const struct bq2040_state *state, u8 cmd);
int bq2040_edv_mv(const struct bq2040_state *state, u8 cmd);

#endif /* BQ2040_STATE_H */
