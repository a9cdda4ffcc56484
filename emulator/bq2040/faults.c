// SPDX-License-Identifier: GPL-2.0-only
/* Decides which transfers go wrong, and how. It runs in the slave callback. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "bq-compat.h"
#include "faults.h"

enum corruption {
	CORRUPT_ONE_BIT,
	CORRUPT_ONE_BYTE,
	CORRUPT_ZEROS,
	CORRUPT_ONES,
	CORRUPT_RANDOM,
	CORRUPTIONS
};

void bq2040_faults_reseed(struct bq2040_faults *faults)
{
	prandom_seed_state(&faults->random, faults->seed);
}

void bq2040_faults_clear(struct bq2040_faults *faults)
{
	u32 seed = faults->seed;

	memset(faults, 0, sizeof(*faults));
	faults->seed = seed;
	faults->block_count = -1;
	bq2040_faults_reseed(faults);
}

static bool strikes(struct bq2040_trigger *trigger)
{
	bool periodic = trigger->every && ++trigger->seen >= trigger->every;

	if (periodic)
		trigger->seen = 0;
	if (!trigger->next)
		return periodic;

	trigger->next--;

	return true;
}

static u32 random_below(struct bq2040_faults *faults, u32 limit)
{
	return reciprocal_scale(prandom_u32_state(&faults->random), limit);
}

static bool by_chance(struct bq2040_faults *faults, u16 permille)
{
	return permille && random_below(faults, 1000) < permille;
}

bool bq2040_faults_nak(struct bq2040_faults *faults, u8 command)
{
	bool counted = strikes(&faults->nak);
	bool random = by_chance(faults, faults->nak_permille);

	return counted || random || test_bit(command, faults->nak_commands);
}

static u16 corrupt(struct bq2040_faults *faults, u16 word)
{
	u16 wrong = word;

	switch (random_below(faults, CORRUPTIONS)) {
	case CORRUPT_ONE_BYTE:
		wrong |= random_below(faults, 2) ? 0xff00 : 0x00ff;
		break;
	case CORRUPT_ZEROS:
		wrong = 0;
		break;
	case CORRUPT_ONES:
		wrong = U16_MAX;
		break;
	case CORRUPT_RANDOM:
		wrong = random_below(faults, U16_MAX + 1);
		break;
	}

	/* One bit, also where the others would have left the word as it is */
	return wrong != word ? wrong : word ^ BIT(random_below(faults, 16));
}

static bool alter_word(struct bq2040_faults *faults, u8 command, u8 *bytes)
{
	struct bq2040_word_rule *any = &faults->wrong_words[BQ2040_ANY_WORD];
	u16 truth = get_unaligned_le16(bytes);
	u16 word;

	if (command == BQ2040_BATTERY_STATUS && faults->error_code)
		truth = (truth & ~BQ2040_STATUS_ERROR) | faults->error_code;

	word = truth;
	if (strikes(&any->when))
		word = any->value;
	if (command < BQ2040_WORD_RULES && strikes(&faults->wrong_words[command].when))
		word = faults->wrong_words[command].value;
	if (by_chance(faults, faults->corrupt_permille))
		word = corrupt(faults, truth);
	put_unaligned_le16(word, bytes);

	return word != truth;
}

bool bq2040_faults_alter(struct bq2040_faults *faults, u8 command, struct bq2040_reply *reply)
{
	if (!bq2040_is_block(command))
		return alter_word(faults, command, reply->bytes);

	if (faults->wrong_blocks[command - BQ2040_FIRST_BLOCK].size)
		*reply = faults->wrong_blocks[command - BQ2040_FIRST_BLOCK];
	if (faults->block_count >= 0)
		reply->bytes[0] = faults->block_count;

	return false;
}
