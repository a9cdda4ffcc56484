// SPDX-License-Identifier: GPL-2.0-only
/*
 * The bq2040 has no PEC, so a word is believed only if it is what we expected,
 * or if it reads the same again. No word is refused for being implausible, and
 * none is averaged: what lasts is published as it was read.
 */

#include <linux/math.h>
#include <linux/minmax.h>

#include "check.h"

/* Two wrong words in a row do come; three alike do not. */
#define BQ2040_AGREE		3
/* Enough for BQ2040_AGREE good words when every other one is wrong */
#define BQ2040_MAX_READS	7

/* The change that needs no confirming: @step, plus 1/@share of the value. Others have none. */
static const struct bq2040_drift {
	u8 step;
	u8 share;
} bq2040_drifts[BQ2040_SNAPSHOT_WORDS] = {
	[BQ2040_TEMPERATURE]		= { 10 },
	[BQ2040_VOLTAGE]		= { 1, 128 },
	[BQ2040_CURRENT]		= { 12, 16 },
	[BQ2040_AVERAGE_CURRENT]	= { 12, 16 },
	[BQ2040_REMAINING_CAPACITY]	= { 2 },
	[BQ2040_RUN_TIME_TO_EMPTY]	= { 1, 16 },
	[BQ2040_AVERAGE_TIME_TO_EMPTY]	= { 1, 16 },
	[BQ2040_AVERAGE_TIME_TO_FULL]	= { 1, 16 },
};

/* A range of values, empty if low > high */
struct bq2040_range {
	int low;
	int high;
};

static bool bq2040_within(struct bq2040_range range, int value)
{
	return value >= range.low && value <= range.high;
}

static struct bq2040_range bq2040_around(u8 cmd, int value)
{
	const struct bq2040_drift *drift = &bq2040_drifts[cmd];
	int margin = drift->step + (drift->share ? abs(value) / drift->share : 0);

	return (struct bq2040_range){ value - margin, value + margin };
}

/* Only a current drifts into or out of a blank word: at rest it wanders around 0. */
static bool bq2040_agree(u8 cmd, u16 a, u16 b)
{
	if (!bq2040_is_current(cmd) && (bq2040_is_blank(a) || bq2040_is_blank(b)))
		return a == b;

	return bq2040_within(bq2040_around(cmd, bq2040_value(cmd, a)), bq2040_value(cmd, b));
}

/* Whichever way the chip rounds */
static struct bq2040_range bq2040_predict_percent(int count_mah, int whole_mah)
{
	whole_mah = max(whole_mah, 1);

	return (struct bq2040_range){ count_mah * 100 / whole_mah,
				      DIV_ROUND_UP(count_mah * 100, whole_mah) };
}

static struct bq2040_range bq2040_predict_time(u8 cmd, int charge_mah, int current_ma)
{
	if (current_ma <= 0)
		return (struct bq2040_range){ BQ2040_TIME_INVALID, BQ2040_TIME_INVALID };
	if (charge_mah <= 0)
		return (struct bq2040_range){ 0, 0 };

	return bq2040_around(cmd, charge_mah * 60 / current_ma);
}

/* The count moves with the current. Allow for twice as much as was seen of that. */
static struct bq2040_range bq2040_predict_count(int count_mah, int now_ma, int average_ma,
						int age_s)
{
	return (struct bq2040_range){
		count_mah + min3(now_ma, average_ma, 0) * age_s / 1800,
		count_mah + max3(now_ma, average_ma, 0) * age_s / 1800,
	};
}

/* What the other registers say that a command must be */
static struct bq2040_range bq2040_predict(const struct bq2040_state *state,
					  const struct bq2040_query *query)
{
	int count_mah = state->word[BQ2040_REMAINING_CAPACITY];
	int full_mah = state->word[BQ2040_FULL_CHARGE_CAPACITY];
	int average_ma = (s16)state->word[BQ2040_AVERAGE_CURRENT];
	int now_ma = (s16)state->word[BQ2040_CURRENT];

	switch (query->cmd) {
	case BQ2040_REMAINING_CAPACITY:
		return bq2040_predict_count(count_mah, now_ma, average_ma, query->age_s);
	case BQ2040_RELATIVE_STATE_OF_CHARGE:
		return bq2040_predict_percent(count_mah, full_mah);
	case BQ2040_ABSOLUTE_STATE_OF_CHARGE:
		return bq2040_predict_percent(count_mah, state->word[BQ2040_DESIGN_CAPACITY]);
	case BQ2040_RUN_TIME_TO_EMPTY:
		return bq2040_predict_time(query->cmd, count_mah, -now_ma);
	case BQ2040_AVERAGE_TIME_TO_EMPTY:
		return bq2040_predict_time(query->cmd, count_mah, -average_ma);
	case BQ2040_AVERAGE_TIME_TO_FULL:
		return bq2040_predict_time(query->cmd, full_mah - count_mah, average_ma);
	default:
		return (struct bq2040_range){ .low = 1 };
	}
}

static bool bq2040_expected(const struct bq2040_state *state, u8 cmd,
			    struct bq2040_range predicted, u16 word)
{
	if (!bq2040_has(state, cmd))
		return false;
	if (bq2040_within(predicted, word))
		return true;
	/* A blank word that the other registers have left behind must not vouch for a false one. */
	if (bq2040_is_blank(word) && predicted.low <= predicted.high)
		return false;

	return bq2040_agree(cmd, state->word[cmd], word);
}

/* How many of the @n words in @seen bear @word out */
static unsigned int bq2040_support(u8 cmd, u16 word, const u16 *seen, unsigned int n)
{
	unsigned int support = 0;

	while (n--)
		support += bq2040_agree(cmd, word, seen[n]);

	return support;
}

/*
 * For readings that never settle, as when every other one is wrong. A majority
 * would only tell which phase we started in, so rank them, least doubt first.
 */
static u16 bq2040_choose(u8 cmd, u16 old, const u16 *seen, unsigned int count)
{
	unsigned int n = count;
	u32 least = U32_MAX;
	u16 best = old;

	while (n--) {
		u32 doubt = abs(bq2040_value(cmd, seen[n]) - bq2040_value(cmd, old));

		/* Each ground for doubt outweighs all of those before it. */
		if (bq2040_is_blank(seen[n]))
			doubt |= BIT(16);
		if (bq2040_support(cmd, seen[n], seen, count) < BQ2040_AGREE)
			doubt |= BIT(17);
		if (doubt < least) {
			least = doubt;
			best = seen[n];
		}
	}

	return best;
}

/* One unchecked reading: fit to decide whether to look closer, not to publish. */
int bq2040_glance(struct bq2040_bus *bus, u8 cmd, unsigned int tries)
{
	int word = bq2040_bus_read_word(bus, cmd, tries);

	/* The error code is about some earlier command, and real packs set it with good data. */
	if (cmd == BQ2040_BATTERY_STATUS && word > 0)
		word &= ~BQ2040_STATUS_ERROR;

	return word;
}

static int bq2040_check_word(struct bq2040_bus *bus, struct bq2040_state *state,
			     const struct bq2040_query *query)
{
	struct bq2040_range predicted = bq2040_predict(state, query);
	unsigned long errors = bus->errors;
	unsigned int n = 0, streak = 0;
	u16 seen[BQ2040_MAX_READS];
	u8 cmd = query->cmd;
	u16 old = state->word[cmd];
	bool expected, sure;
	int word;

	do {
		word = bq2040_glance(bus, cmd, query->tries);
		if (word < 0)
			return word;

		streak = n && bq2040_agree(cmd, seen[n - 1], word) ? streak + 1 : 1;
		seen[n++] = word;

		if (bq2040_expected(state, cmd, predicted, word)) {
			/* A flipped bit can fit a percentage's rounding, or belie the last read. */
			bool twice = (word != old && !bq2040_drifts[cmd].step) || n > 1 ||
				     query->wary;

			sure = bq2040_support(cmd, word, seen, n) > twice;
		} else {
			/* A lost transfer may have been the good word between two wrong ones. */
			bool hasty = query->hasty && bus->errors == errors;

			sure = streak >= (hasty && !bq2040_is_blank(word) ? 2 : BQ2040_AGREE);
		}
	} while (!sure && n < BQ2040_MAX_READS);

	if (!sure)
		word = bq2040_choose(cmd, old, seen, n);

	bus->rereads += n - 1;
	bus->rejected += n - bq2040_support(cmd, word, seen, n);

	expected = bq2040_raw(state, cmd) == word || bq2040_expected(state, cmd, predicted, word);
	state->word[cmd] = word;

	return expected ? BQ2040_EXPECTED : BQ2040_SURPRISE;
}

static int bq2040_check_block(struct bq2040_bus *bus, struct bq2040_state *state,
			      const struct bq2040_query *query)
{
	struct bq2040_block *known = &state->block[query->cmd - BQ2040_MANUFACTURER_NAME];
	struct bq2040_block seen, last = *known;
	unsigned int n, streak = 0;
	int ret;

	for (n = 0; n < BQ2040_MAX_READS; n++) {
		ret = bq2040_bus_read_block(bus, query->cmd, &seen, query->tries);
		if (ret && ret != -EMSGSIZE)
			return ret;
		bus->rereads += n > 0;

		/* A blank bus sends a count of 255 or 0. Neither outweighs a string. */
		if (ret || (!seen.len && last.len))
			continue;
		if (bq2040_has(state, query->cmd) && bq2040_same_block(known, &seen))
			return BQ2040_EXPECTED;

		streak = bq2040_same_block(&last, &seen) ? streak + 1 : 1;
		last = seen;
		if (streak == BQ2040_AGREE) {
			*known = seen;
			return BQ2040_SURPRISE;
		}
	}

	return -EIO;
}

/**
 * bq2040_check() - read a command into a state, as often as it takes to be sure
 * @bus: the pack
 * @state: holds the last value, if any, and the other registers to hold it against
 * @query: what to read, and how
 *
 * Return: an &enum bq2040_change, or a negative errno with @state unchanged.
 */
int bq2040_check(struct bq2040_bus *bus, struct bq2040_state *state,
		 const struct bq2040_query *query)
{
	int ret = bq2040_is_block(query->cmd) ? bq2040_check_block(bus, state, query) :
						bq2040_check_word(bus, state, query);

	if (ret == BQ2040_SURPRISE)
		state->valid |= BQ2040_BIT(query->cmd);

	return ret;
}
