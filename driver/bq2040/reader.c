// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which commands to read in a poll, and whether they all came from one pack.
 *
 * A sweep reads what changes by itself into a draft. If any of it is a
 * surprise, everything is read, again and again until a pass brings none. No
 * burst of noise, reset, removal or swap half-way survives such a pass.
 */

#include "check.h"
#include "reader.h"

/* One pass for a burst to begin in, one to end in, one to mend it, and a quiet one */
#define BQ2040_MAX_PASSES	4

/* Read in each sweep. The others are read when they can have moved, and in turn. */
#define BQ2040_ALWAYS		BIT(0)
/* Jumps in ordinary use, and tells nothing of the others by that. */
#define BQ2040_RESTLESS		BIT(1)
/* A bq2040 that refuses this command counts as not answering. */
#define BQ2040_VITAL		BIT(2)
/* Changes only with the EEPROM, at a reset. */
#define BQ2040_FIXED		BIT(3)
/* Tells one pack from another. */
#define BQ2040_IDENTITY		BIT(4)

/* A register comes after those that predict it, and the serial number last. */
static const struct bq2040_register {
	u8 cmd;
	u8 flags;
} bq2040_registers[] = {
	{ BQ2040_TEMPERATURE,		   BQ2040_ALWAYS | BQ2040_RESTLESS },
	{ BQ2040_BATTERY_MODE },
	{ BQ2040_DESIGN_CAPACITY,	   BQ2040_FIXED | BQ2040_IDENTITY | BQ2040_VITAL },
	{ BQ2040_FULL_CHARGE_CAPACITY,	   BQ2040_VITAL },
	{ BQ2040_CURRENT,		   BQ2040_ALWAYS | BQ2040_RESTLESS | BQ2040_VITAL },
	{ BQ2040_AVERAGE_CURRENT,	   BQ2040_ALWAYS | BQ2040_RESTLESS },
	{ BQ2040_VOLTAGE,		   BQ2040_ALWAYS | BQ2040_RESTLESS | BQ2040_VITAL },
	{ BQ2040_BATTERY_STATUS,	   BQ2040_ALWAYS | BQ2040_VITAL },
	{ BQ2040_FLAGS,			   BQ2040_ALWAYS },
	{ BQ2040_REMAINING_CAPACITY,	   BQ2040_ALWAYS | BQ2040_VITAL },
	{ BQ2040_RELATIVE_STATE_OF_CHARGE, BQ2040_ALWAYS },
	{ BQ2040_ABSOLUTE_STATE_OF_CHARGE },
	{ BQ2040_MAX_ERROR,		   BQ2040_VITAL },
	{ BQ2040_RUN_TIME_TO_EMPTY,	   BQ2040_RESTLESS },
	{ BQ2040_AVERAGE_TIME_TO_EMPTY,	   BQ2040_RESTLESS },
	{ BQ2040_AVERAGE_TIME_TO_FULL,	   BQ2040_RESTLESS },
	{ BQ2040_CHARGING_CURRENT },
	{ BQ2040_CYCLE_COUNT },
	{ BQ2040_REMAINING_CAPACITY_ALARM },
	{ BQ2040_REMAINING_TIME_ALARM },
	{ BQ2040_CHARGING_VOLTAGE,	   BQ2040_FIXED },
	{ BQ2040_SPECIFICATION_INFO,	   BQ2040_FIXED },
	{ BQ2040_EDV1,			   BQ2040_FIXED },
	{ BQ2040_EDVF,			   BQ2040_FIXED },
	{ BQ2040_MANUFACTURER_NAME,	   BQ2040_FIXED },
	{ BQ2040_DEVICE_NAME,		   BQ2040_FIXED },
	{ BQ2040_DEVICE_CHEMISTRY,	   BQ2040_FIXED },
	{ BQ2040_MANUFACTURER_DATA,	   BQ2040_FIXED },
	{ BQ2040_DESIGN_VOLTAGE,	   BQ2040_FIXED | BQ2040_IDENTITY | BQ2040_VITAL },
	{ BQ2040_MANUFACTURE_DATE,	   BQ2040_FIXED | BQ2040_IDENTITY },
	{ BQ2040_SERIAL_NUMBER,		   BQ2040_FIXED | BQ2040_IDENTITY | BQ2040_ALWAYS },
};

#define bq2040_for_each_register(reg) \
	for (reg = bq2040_registers; reg < bq2040_registers + ARRAY_SIZE(bq2040_registers); reg++)

/* Whether what a sweep has read so far means that @cmd can have moved */
static bool bq2040_can_have_moved(const struct bq2040_state *draft,
				  const struct bq2040_state *known, u8 cmd)
{
	switch (cmd) {
	case BQ2040_ABSOLUTE_STATE_OF_CHARGE:
		return draft->word[BQ2040_REMAINING_CAPACITY] !=
		       known->word[BQ2040_REMAINING_CAPACITY];
	case BQ2040_MAX_ERROR:
		/* A reset hardly moves a low count, and this is what tells it from empty cells. */
		return bq2040_nearly_empty(draft) && !known->count_lost;
	case BQ2040_RUN_TIME_TO_EMPTY:
	case BQ2040_AVERAGE_TIME_TO_EMPTY:
	case BQ2040_AVERAGE_TIME_TO_FULL:
		return bq2040_time_applies(draft, cmd) ||
		       (bq2040_pace_ma(draft, cmd) <= 0 && draft->word[cmd] != BQ2040_TIME_INVALID);
	case BQ2040_CHARGING_CURRENT:
		return known->flow == BQ2040_FLOW_IN;
	default:
		return false;
	}
}

static bool bq2040_due(const struct bq2040_reader *reader, const struct bq2040_state *known,
		       const struct bq2040_register *reg, bool everything)
{
	bool had = bq2040_has(known, reg->cmd);

	/* Some adapters log an error for each empty string. */
	if (had && bq2040_is_block(reg->cmd) && !bq2040_block(known, reg->cmd)->len)
		return false;
	if (everything || (reg->flags & BQ2040_ALWAYS) || (reader->also & BQ2040_BIT(reg->cmd)))
		return true;
	if (reg == &bq2040_registers[reader->turn])
		return !had || !(reg->flags & BQ2040_FIXED);

	return bq2040_can_have_moved(&reader->draft, known, reg->cmd);
}

/* Returns whether the refusal is a surprise, or @error if it means that the pack has gone. */
static int bq2040_refused(struct bq2040_state *draft, const struct bq2040_register *reg, int error)
{
	bool had = bq2040_has(draft, reg->cmd);

	if (had && (reg->flags & BQ2040_IDENTITY))
		return error;
	if ((reg->flags & BQ2040_VITAL) && !bq2040_from_other_gauge(draft))
		return error;
	/* What cannot change is still true. */
	if (reg->flags & BQ2040_FIXED)
		return false;

	draft->valid &= ~BQ2040_BIT(reg->cmd);
	return had;
}

/* Returns whether the register calls for another pass, or a negative errno. */
static int bq2040_read(struct bq2040_reader *reader, const struct bq2040_state *known,
		       const struct bq2040_register *reg, bool everything)
{
	bool restless = reg->flags & BQ2040_RESTLESS;
	const struct bq2040_query query = {
		.cmd = reg->cmd,
		.tries = known->valid && !bq2040_has(known, reg->cmd) ? 1 : BQ2040_BUS_TRIES,
		.hasty = restless && !everything,
		/* A wrong word that hid a change here would stand until the next turn. */
		.wary = everything && !(reg->flags & (BQ2040_ALWAYS | BQ2040_FIXED)),
		.age_s = known->valid ? reader->age_s : 0,
	};
	int ret = bq2040_check(&reader->bus, &reader->draft, &query);

	if (ret < 0)
		return bq2040_refused(&reader->draft, reg, ret);

	return ret == BQ2040_SURPRISE &&
	       (!restless || bq2040_is_blank(reader->draft.word[reg->cmd]));
}

/* Returns whether another pass is called for, or a negative errno. */
static int bq2040_pass(struct bq2040_reader *reader, const struct bq2040_state *known,
		       bool everything)
{
	struct bq2040_state *draft = &reader->draft;
	const struct bq2040_register *reg;
	int status = bq2040_status(draft);
	bool surprised = false;
	int ret;

	bq2040_for_each_register(reg) {
		if (!bq2040_due(reader, known, reg, everything))
			continue;

		ret = bq2040_read(reader, known, reg, everything);
		if (ret < 0)
			return ret;
		surprised |= ret;
	}

	/* A pack with a bad EEPROM may have blank data, but it still has a temperature. */
	if (bq2040_is_blank(draft->word[BQ2040_DESIGN_CAPACITY]) &&
	    bq2040_is_blank(draft->word[BQ2040_TEMPERATURE]))
		return -ENODEV;

	bq2040_state_derive(draft, known->flow);

	return surprised || bq2040_status(draft) != status;
}

static bool bq2040_same_pack(const struct bq2040_state *old, const struct bq2040_state *new)
{
	const struct bq2040_register *reg;

	bq2040_for_each_register(reg) {
		u8 cmd = reg->cmd;

		if (!bq2040_has(old, cmd))
			continue;
		if ((reg->flags & BQ2040_IDENTITY) && old->word[cmd] != new->word[cmd])
			return false;
		/* Cloned EEPROMs share a serial number, but no gauge counts cycles down. */
		if (cmd == BQ2040_CYCLE_COUNT && new->word[cmd] < old->word[cmd])
			return false;
		if (bq2040_is_block(cmd) &&
		    !bq2040_same_block(bq2040_block(old, cmd), bq2040_block(new, cmd)))
			return false;
	}

	return true;
}

static int bq2040_sweep(struct bq2040_reader *reader, const struct bq2040_state *known,
			bool everything)
{
	struct bq2040_state before;
	unsigned int passes = 0;
	int again;

	reader->draft = *known;
	do {
		before = reader->draft;
		again = bq2040_pass(reader, known, everything || passes);
		if (again < 0)
			return again;
	} while (again && ++passes < BQ2040_MAX_PASSES);

	/* Values that are still moving are just moving, but an identity has to stand. */
	if (!bq2040_same_pack(&before, &reader->draft))
		return -EAGAIN;

	return bq2040_same_pack(known, &reader->draft) ? BQ2040_MEASURED : BQ2040_OTHER_PACK;
}

int bq2040_read_measurements(struct bq2040_reader *reader, const struct bq2040_state *known)
{
	reader->turn = (reader->turn + 1) % ARRAY_SIZE(bq2040_registers);

	return bq2040_sweep(reader, known, false);
}

int bq2040_read_everything(struct bq2040_reader *reader, const struct bq2040_state *known)
{
	return bq2040_sweep(reader, known, true);
}

/* Glances at @cmd, and makes a sweep if it has news. A current has news only by its flow. */
static int bq2040_watch(struct bq2040_reader *reader, const struct bq2040_state *known, u8 cmd)
{
	int word;

	if (!bq2040_has(known, cmd))
		return BQ2040_NOTHING_NEW;

	word = bq2040_glance(&reader->bus, cmd, BQ2040_BUS_TRIES);
	if (word < 0)
		return word;
	if (cmd == BQ2040_CURRENT ? bq2040_flow(known, word, known->flow) == known->flow :
				    word == known->word[cmd])
		return BQ2040_NOTHING_NEW;

	return bq2040_read_measurements(reader, known);
}

int bq2040_read_alarms(struct bq2040_reader *reader, const struct bq2040_state *known)
{
	return bq2040_watch(reader, known, BQ2040_BATTERY_STATUS);
}

/* Looks only at what can show the next change of status. */
int bq2040_read_status(struct bq2040_reader *reader, const struct bq2040_state *known)
{
	int ret;

	/* A charge that the gauge counts ends in FULLY_CHARGED or DISCHARGING. */
	if (bq2040_counts_charge(known))
		return bq2040_read_alarms(reader, known);

	ret = bq2040_watch(reader, known, BQ2040_CURRENT);
	if (ret != BQ2040_NOTHING_NEW || bq2040_status(known) == POWER_SUPPLY_STATUS_DISCHARGING)
		return ret;

	/* A discharge with a lost count is waiting for EDV1. */
	if (known->flow == BQ2040_FLOW_OUT && bq2040_word(known, BQ2040_FLAGS) >= 0)
		return bq2040_watch(reader, known, BQ2040_FLAGS);

	return bq2040_read_alarms(reader, known);
}

/* An empty bay costs two transfers. */
int bq2040_read_new_pack(struct bq2040_reader *reader)
{
	static const struct bq2040_state nothing;
	int first, second;

	first = bq2040_bus_read_word(&reader->bus, BQ2040_DESIGN_CAPACITY, 1);
	second = bq2040_bus_read_word(&reader->bus, BQ2040_TEMPERATURE, 1);
	if (first < 0 && first == second)
		return first;
	if ((first < 0 || bq2040_is_blank(first)) && (second < 0 || bq2040_is_blank(second)))
		return -ENODEV;

	return bq2040_read_everything(reader, &nothing);
}
