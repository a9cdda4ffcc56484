// SPDX-License-Identifier: GPL-2.0-only
/*
 * The bq2040 has no PEC, so a word is believed only if it is what we expected,
 * or if it reads the same again. No word is refused for being implausible, and
 * none is averaged: what lasts is published as it was read.
 */

#include "check.h"

/* Two wrong words in a row do come; three alike do not. */
#define BQ2040_AGREE		3
/* Enough for BQ2040_AGREE good words when every other one is wrong */
#define BQ2040_MAX_READS	7

#define BQ2040_MAX_CURRENT_MA	20000
#define BQ2040_MAX_CAPACITY_MAH	30000

/**
 * struct bq2040_rule - how a word may behave
 * @drift: change that needs no confirming: this much...
 * @drift_shift: ...plus the value shifted right by this, unless it is 0
 * @low: with @high, the plausible values; used only to choose between readings
 * @high: 0 for no limit
 * @is_signed: the word is a current
 * @jumpy: often jumps, and decides nothing unless it changes sign: one more read will do
 */
struct bq2040_rule {
	u8 drift;
	u8 drift_shift;
	int low;
	int high;
	bool is_signed;
	bool jumpy;
};

#define BQ2040_CURRENT_RULE	{ 4, 4, -BQ2040_MAX_CURRENT_MA, BQ2040_MAX_CURRENT_MA, \
				  .is_signed = true, .jumpy = true }
#define BQ2040_TIME_RULE	{ 1, 4, .jumpy = true }

/* A word with no row must read back exactly. */
static const struct bq2040_rule bq2040_rules[BQ2040_SNAPSHOT_WORDS] = {
	[BQ2040_TEMPERATURE]			= { 10, 0, 2230, 3730, .jumpy = true },
	[BQ2040_VOLTAGE]			= { 0, 7, 1000, 30000, .jumpy = true },
	[BQ2040_CURRENT]			= BQ2040_CURRENT_RULE,
	[BQ2040_AVERAGE_CURRENT]		= BQ2040_CURRENT_RULE,
	[BQ2040_MAX_ERROR]			= { .high = 100 },
	[BQ2040_RELATIVE_STATE_OF_CHARGE]	= { .high = 100 },
	[BQ2040_ABSOLUTE_STATE_OF_CHARGE]	= { .high = 255 },
	[BQ2040_REMAINING_CAPACITY]		= { 2, 0, 0, BQ2040_MAX_CAPACITY_MAH },
	[BQ2040_FULL_CHARGE_CAPACITY]		= { .high = BQ2040_MAX_CAPACITY_MAH },
	[BQ2040_RUN_TIME_TO_EMPTY]		= BQ2040_TIME_RULE,
	[BQ2040_AVERAGE_TIME_TO_EMPTY]		= BQ2040_TIME_RULE,
	[BQ2040_AVERAGE_TIME_TO_FULL]		= BQ2040_TIME_RULE,
	[BQ2040_BATTERY_STATUS]			= { .high = (u16)~BQ2040_STATUS_RESERVED },
	[BQ2040_DESIGN_CAPACITY]		= { .high = BQ2040_MAX_CAPACITY_MAH },
};

/* A range of values, empty if low > high */
struct bq2040_range {
	int low;
	int high;
};

#define BQ2040_NO_RANGE		((struct bq2040_range){ 1, 0 })

static bool bq2040_within(struct bq2040_range range, int value)
{
	return value >= range.low && value <= range.high;
}

static int bq2040_value(u8 cmd, u16 word)
{
	return bq2040_rules[cmd].is_signed ? (s16)word : word;
}

static int bq2040_distance(int a, int b)
{
	return a > b ? a - b : b - a;
}

static struct bq2040_range bq2040_around(u8 cmd, int value)
{
	const struct bq2040_rule *rule = &bq2040_rules[cmd];
	int drift = rule->drift;

	if (rule->drift_shift)
		drift += bq2040_distance(value, 0) >> rule->drift_shift;

	return (struct bq2040_range){ value - drift, value + drift };
}

static bool bq2040_same_sign(u8 cmd, u16 a, u16 b)
{
	return (bq2040_value(cmd, a) < 0) == (bq2040_value(cmd, b) < 0);
}

/* Nothing drifts into or out of a blank word, or through zero. */
static bool bq2040_agree(u8 cmd, u16 a, u16 b)
{
	if (bq2040_is_blank(a) || bq2040_is_blank(b))
		return a == b;

	return bq2040_same_sign(cmd, a, b) &&
	       bq2040_within(bq2040_around(cmd, bq2040_value(cmd, a)), bq2040_value(cmd, b));
}

static struct bq2040_range bq2040_predict_percent(const struct bq2040_state *state, u8 of_cmd)
{
	int parts = state->word[BQ2040_REMAINING_CAPACITY] * 100;
	int whole_mah = state->word[of_cmd];

	if (!whole_mah)
		return BQ2040_NO_RANGE;

	return (struct bq2040_range){ parts / whole_mah, (parts + whole_mah - 1) / whole_mah };
}

static struct bq2040_range bq2040_predict_time(u8 cmd, int charge_mah, int current_ma)
{
	if (current_ma <= 0)
		return (struct bq2040_range){ BQ2040_TIME_INVALID, BQ2040_TIME_INVALID };
	if (charge_mah <= 0)
		return (struct bq2040_range){ 0, 0 };

	return bq2040_around(cmd, charge_mah * 60 / current_ma);
}

/* The count moves with the current. Allow for 20 s of it, which is 1/180 h. */
static struct bq2040_range bq2040_predict_count(int count_mah, int current_ma, int average_ma)
{
	return (struct bq2040_range){
		count_mah + min_t(int, min_t(int, current_ma, average_ma), 0) / 180,
		count_mah + max_t(int, max_t(int, current_ma, average_ma), 0) / 180,
	};
}

/* What the other registers say that @cmd must be */
static struct bq2040_range bq2040_predict(const struct bq2040_state *state, u8 cmd)
{
	int count_mah = state->word[BQ2040_REMAINING_CAPACITY];
	int average_ma = (s16)state->word[BQ2040_AVERAGE_CURRENT];
	int current_ma = (s16)state->word[BQ2040_CURRENT];

	switch (cmd) {
	case BQ2040_REMAINING_CAPACITY:
		if (!bq2040_has(state, cmd))
			return BQ2040_NO_RANGE;
		return bq2040_predict_count(count_mah, current_ma, average_ma);
	case BQ2040_RELATIVE_STATE_OF_CHARGE:
		return bq2040_predict_percent(state, BQ2040_FULL_CHARGE_CAPACITY);
	case BQ2040_ABSOLUTE_STATE_OF_CHARGE:
		return bq2040_predict_percent(state, BQ2040_DESIGN_CAPACITY);
	case BQ2040_RUN_TIME_TO_EMPTY:
		return bq2040_predict_time(cmd, count_mah, -current_ma);
	case BQ2040_AVERAGE_TIME_TO_EMPTY:
		return bq2040_predict_time(cmd, count_mah, -average_ma);
	case BQ2040_AVERAGE_TIME_TO_FULL:
		return bq2040_predict_time(cmd,
					   state->word[BQ2040_FULL_CHARGE_CAPACITY] - count_mah,
					   average_ma);
	default:
		return BQ2040_NO_RANGE;
	}
}

static bool bq2040_expected(const struct bq2040_state *state, u8 cmd, u16 word)
{
	struct bq2040_range predicted = bq2040_predict(state, cmd);

	if (!bq2040_has(state, cmd))
		return false;
	if (!bq2040_is_blank(word))
		return bq2040_agree(cmd, state->word[cmd], word) || bq2040_within(predicted, word);

	/* A blank word that the other registers have left behind must not vouch for a false one. */
	return word == state->word[cmd] &&
	       (predicted.low > predicted.high || bq2040_within(predicted, word));
}

static bool bq2040_plausible(u8 cmd, u16 word)
{
	const struct bq2040_rule *rule = &bq2040_rules[cmd];

	return !rule->high ||
	       bq2040_within((struct bq2040_range){ rule->low, rule->high },
			     bq2040_value(cmd, word));
}

/* How many reads in a row must agree on @word */
static unsigned int bq2040_reads_needed(const struct bq2040_state *state, u8 cmd, u16 word)
{
	u16 old = state->word[cmd];

	/* The prediction of a percentage allows for any rounding, so a flipped bit can fit it. */
	if (bq2040_expected(state, cmd, word))
		return word == old || bq2040_rules[cmd].drift || bq2040_rules[cmd].jumpy ? 1 : 2;

	if (bq2040_rules[cmd].jumpy && bq2040_has(state, cmd) && bq2040_plausible(cmd, word) &&
	    !bq2040_is_blank(word) && !bq2040_is_blank(old) && bq2040_same_sign(cmd, old, word))
		return 2;

	return BQ2040_AGREE;
}

/*
 * For readings that never settle, as when every other one is wrong. A majority
 * would only tell which phase we started in, so rank them, least doubt first.
 */
static u16 bq2040_choose(const struct bq2040_state *state, u8 cmd, const u16 *seen)
{
	struct bq2040_range predicted = bq2040_predict(state, cmd);
	u32 least = U32_MAX;
	unsigned int i, j;
	u16 best = 0;

	for (i = 0; i < BQ2040_MAX_READS; i++) {
		unsigned int support = 0;
		u32 doubt;

		for (j = 0; j < BQ2040_MAX_READS; j++)
			support += bq2040_agree(cmd, seen[i], seen[j]);

		/* Each ground for doubt outweighs all of those after it. */
		doubt = (support < BQ2040_AGREE ? BIT(20) : 0) |
			(bq2040_plausible(cmd, seen[i]) ? 0 : BIT(19)) |
			(bq2040_within(predicted, seen[i]) ? 0 : BIT(18)) |
			(seen[i] == U16_MAX ? BIT(17) : 0) |
			(seen[i] == 0 ? BIT(16) : 0) |
			bq2040_distance(bq2040_value(cmd, seen[i]),
					bq2040_value(cmd, state->word[cmd]));
		if (doubt < least) {
			least = doubt;
			best = seen[i];
		}
	}

	return best;
}

static int bq2040_read(struct bq2040_bus *bus, u8 cmd, unsigned int tries)
{
	int word = bq2040_bus_read_word(bus, cmd, tries);

	/* The error code is about some earlier command, and real packs set it with good data. */
	if (cmd == BQ2040_BATTERY_STATUS && word >= 0 && word != U16_MAX)
		word &= ~BQ2040_STATUS_ERROR;

	return word;
}

/* One unchecked reading: fit to decide whether to look closer, not to publish. */
int bq2040_glance(struct bq2040_bus *bus, u8 cmd)
{
	return bq2040_read(bus, cmd, BQ2040_BUS_TRIES);
}

static int bq2040_check_word(struct bq2040_bus *bus, struct bq2040_state *state, u8 cmd,
			     unsigned int tries)
{
	unsigned long errors = bus->errors;
	unsigned int n = 0, streak = 0, needed;
	u16 seen[BQ2040_MAX_READS];
	bool expected;
	int word;

	do {
		word = bq2040_read(bus, cmd, n ? BQ2040_BUS_TRIES : tries);
		if (word < 0)
			return word;

		streak = n && bq2040_agree(cmd, seen[n - 1], word) ? streak + 1 : 1;
		seen[n++] = word;
		needed = bq2040_reads_needed(state, cmd, word);
		/* A lost transfer may have been the good word between two wrong ones. */
		if (needed > 1 && bus->errors != errors)
			needed = BQ2040_AGREE;
	} while (streak < needed && n < BQ2040_MAX_READS);

	if (streak < needed)
		word = bq2040_choose(state, cmd, seen);

	bus->rereads += n - 1;
	while (n--)
		bus->rejected += !bq2040_agree(cmd, word, seen[n]);

	expected = bq2040_expected(state, cmd, word) ||
		   (bq2040_has(state, cmd) && word == state->word[cmd]);
	state->word[cmd] = word;

	return expected ? BQ2040_EXPECTED : BQ2040_SURPRISE;
}

static bool bq2040_same_block(const struct bq2040_block *a, const struct bq2040_block *b)
{
	return !memcmp(a, b, sizeof(*a));
}

static size_t bq2040_printable(const struct bq2040_block *block)
{
	size_t i, n = 0;

	for (i = 0; i < block->len; i++)
		n += block->data[i] >= ' ' && block->data[i] <= '~';

	return n;
}

static int bq2040_check_block(struct bq2040_bus *bus, struct bq2040_state *state, u8 cmd,
			      unsigned int tries)
{
	struct bq2040_block *known = &state->block[cmd - BQ2040_MANUFACTURER_NAME];
	struct bq2040_block seen[BQ2040_MAX_READS];
	const struct bq2040_block *best = NULL;
	unsigned int n, i, streak = 0;
	int ret;

	for (n = 0; n < BQ2040_MAX_READS && streak < BQ2040_AGREE; n++) {
		unsigned int support = 0;

		ret = bq2040_bus_read_block(bus, cmd, &seen[n], n ? BQ2040_BUS_TRIES : tries);
		if (ret)
			return ret;
		bus->rereads += n > 0;

		if (bq2040_has(state, cmd) && bq2040_same_block(known, &seen[n]) && known->len)
			return BQ2040_EXPECTED;

		streak = n && bq2040_same_block(&seen[n - 1], &seen[n]) ? streak + 1 : 1;
		for (i = 0; i <= n; i++)
			support += bq2040_same_block(&seen[i], &seen[n]);

		/* Of two blocks that alternate, the one that reads more like text */
		if (support >= BQ2040_AGREE &&
		    (!best || streak == BQ2040_AGREE ||
		     bq2040_printable(&seen[n]) > bq2040_printable(best)))
			best = &seen[n];
	}

	/* A count of 0 is what a blank bus sends; it does not replace a string. */
	if (!best || (!best->len && known->len))
		return -EIO;

	*known = *best;
	return BQ2040_SURPRISE;
}

/**
 * bq2040_check() - read a command into a state, as often as it takes to be sure
 * @bus: the pack
 * @state: holds the last value, if any, and the other registers to hold it against
 * @cmd: a word or block command
 * @tries: transfers to spend on getting a first answer
 *
 * Return: an &enum bq2040_change, or a negative errno with @state unchanged.
 */
int bq2040_check(struct bq2040_bus *bus, struct bq2040_state *state, u8 cmd, unsigned int tries)
{
	int ret = bq2040_is_block(cmd) ? bq2040_check_block(bus, state, cmd, tries) :
					 bq2040_check_word(bus, state, cmd, tries);

	if (ret >= 0)
		state->valid |= BQ2040_BIT(cmd);

	return ret;
}
