// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which commands to read in a poll, and whether they all came from one pack.
 *
 * A sweep reads into a draft, which counts only if the pack's identity is the
 * same at its end. So a pack that leaves or changes half-way publishes nothing.
 */

#include "check.h"
#include "reader.h"

/*
 * Words read from one sweep to the next at the default intervals, the four
 * status checks between them included. Seven such rounds fit in a minute.
 */
#define BQ2040_ROUND_READS	21
#define BQ2040_ROUND_CHECKS	4
/* The registers that sweeps skip are read in turn, one in this many sweeps. */
#define BQ2040_TURN_SWEEPS	4
/* A value that is still moving after this many more looks is just moving. */
#define BQ2040_MAX_LOOKS	3

enum bq2040_class {
	BQ2040_MEASUREMENT,	/* in each sweep */
	BQ2040_FOLLOWER,	/* in each sweep in which it can have changed */
	BQ2040_SETTLED,		/* in each sweep with room; changes only with a telltale */
	BQ2040_SETTING,		/* changes only by a write or a reset; in turn */
	BQ2040_IDENTITY,	/* tells one pack from another */
	BQ2040_CONSTANT,	/* once for each insertion or reset */
};

/* A pack that refuses this command counts as not answering. */
#define BQ2040_VITAL		BIT(0)
/* A surprise here means that any register may have changed. */
#define BQ2040_TELLTALE		BIT(1)
/* A surprise here is common, and nothing rests on it. */
#define BQ2040_RESTLESS		BIT(2)

/* A register comes after those that predict it. */
static const struct bq2040_register {
	u8 cmd;
	u8 class;
	u8 flags;
} bq2040_registers[] = {
	{ BQ2040_DESIGN_CAPACITY,	   BQ2040_IDENTITY,    BQ2040_VITAL },
	{ BQ2040_DESIGN_VOLTAGE,	   BQ2040_IDENTITY,    BQ2040_VITAL },
	{ BQ2040_MANUFACTURE_DATE,	   BQ2040_IDENTITY },
	{ BQ2040_SERIAL_NUMBER,		   BQ2040_IDENTITY },
	{ BQ2040_BATTERY_MODE,		   BQ2040_SETTLED,     BQ2040_TELLTALE },
	{ BQ2040_FULL_CHARGE_CAPACITY,	   BQ2040_SETTLED,     BQ2040_TELLTALE | BQ2040_VITAL },
	{ BQ2040_CHARGING_CURRENT,	   BQ2040_SETTLED },
	{ BQ2040_MAX_ERROR,		   BQ2040_SETTLED,     BQ2040_TELLTALE | BQ2040_VITAL },
	{ BQ2040_CYCLE_COUNT,		   BQ2040_SETTLED,     BQ2040_TELLTALE },
	{ BQ2040_CURRENT,		   BQ2040_MEASUREMENT, BQ2040_RESTLESS | BQ2040_VITAL },
	{ BQ2040_BATTERY_STATUS,	   BQ2040_MEASUREMENT, BQ2040_TELLTALE | BQ2040_VITAL },
	{ BQ2040_FLAGS,			   BQ2040_MEASUREMENT, BQ2040_TELLTALE },
	{ BQ2040_REMAINING_CAPACITY,	   BQ2040_MEASUREMENT, BQ2040_TELLTALE | BQ2040_VITAL },
	{ BQ2040_RELATIVE_STATE_OF_CHARGE, BQ2040_MEASUREMENT },
	{ BQ2040_VOLTAGE,		   BQ2040_MEASUREMENT, BQ2040_RESTLESS | BQ2040_VITAL },
	{ BQ2040_TEMPERATURE,		   BQ2040_MEASUREMENT, BQ2040_RESTLESS },
	{ BQ2040_AVERAGE_CURRENT,	   BQ2040_FOLLOWER,    BQ2040_RESTLESS },
	{ BQ2040_RUN_TIME_TO_EMPTY,	   BQ2040_FOLLOWER,    BQ2040_RESTLESS },
	{ BQ2040_AVERAGE_TIME_TO_EMPTY,	   BQ2040_FOLLOWER,    BQ2040_RESTLESS },
	{ BQ2040_AVERAGE_TIME_TO_FULL,	   BQ2040_FOLLOWER,    BQ2040_RESTLESS },
	{ BQ2040_ABSOLUTE_STATE_OF_CHARGE, BQ2040_FOLLOWER },
	{ BQ2040_REMAINING_CAPACITY_ALARM, BQ2040_SETTING },
	{ BQ2040_REMAINING_TIME_ALARM,	   BQ2040_SETTING },
	{ BQ2040_CHARGING_VOLTAGE,	   BQ2040_SETTING },
	{ BQ2040_SPECIFICATION_INFO,	   BQ2040_CONSTANT },
	{ BQ2040_EDV1,			   BQ2040_CONSTANT },
	{ BQ2040_EDVF,			   BQ2040_CONSTANT },
	{ BQ2040_MANUFACTURER_NAME,	   BQ2040_CONSTANT },
	{ BQ2040_DEVICE_NAME,		   BQ2040_CONSTANT },
	{ BQ2040_DEVICE_CHEMISTRY,	   BQ2040_CONSTANT },
	{ BQ2040_MANUFACTURER_DATA,	   BQ2040_CONSTANT },
};

#define bq2040_for_each_register(reg) \
	for (reg = bq2040_registers; reg < bq2040_registers + ARRAY_SIZE(bq2040_registers); reg++)

/**
 * struct bq2040_sweep - one poll in progress
 * @reader: has the draft
 * @known: the state before it
 * @began: successful transfers before it
 * @read: the commands read so far
 * @doubtful: the commands to look at again before it ends
 * @stirred: something happened, so skip no register that can change
 * @error: once set, nothing more is read
 */
struct bq2040_sweep {
	struct bq2040_reader *reader;
	const struct bq2040_state *known;
	unsigned long began;
	u64 read;
	u64 doubtful;
	bool stirred;
	int error;
};

static struct bq2040_sweep bq2040_begin(struct bq2040_reader *reader,
					const struct bq2040_state *known)
{
	reader->draft = *known;

	return (struct bq2040_sweep){
		.reader = reader,
		.known = known,
		.began = reader->bus.transfers - reader->bus.errors,
	};
}

static const struct bq2040_register *bq2040_register(u8 cmd)
{
	const struct bq2040_register *reg = bq2040_registers;

	while (reg->cmd != cmd)
		reg++;

	return reg;
}

/* Reads a command that the pack may lack. One that it keeps refusing loses its value. */
static int bq2040_check_optional(struct bq2040_sweep *sweep, u8 cmd)
{
	struct bq2040_state *draft = &sweep->reader->draft;
	struct bq2040_bus *bus = &sweep->reader->bus;
	int ret;

	if (sweep->known->valid && !bq2040_has(draft, cmd)) {
		ret = bq2040_check(bus, draft, cmd, 1);
		return ret < 0 ? BQ2040_EXPECTED : ret;
	}

	ret = bq2040_check(bus, draft, cmd, BQ2040_BUS_TRIES);
	if (ret >= 0)
		return ret;

	/* Is it the command, or the whole bus? */
	if (bq2040_check(bus, draft, BQ2040_DESIGN_CAPACITY, BQ2040_BUS_TRIES) != BQ2040_EXPECTED)
		return ret;

	ret = bq2040_check(bus, draft, cmd, BQ2040_BUS_TRIES);
	if (ret >= 0)
		return ret;

	/* What cannot change is still true. */
	if (bq2040_register(cmd)->class < BQ2040_IDENTITY)
		draft->valid &= ~BQ2040_BIT(cmd);

	return BQ2040_EXPECTED;
}

static void bq2040_read(struct bq2040_sweep *sweep, const struct bq2040_register *reg)
{
	struct bq2040_state *draft = &sweep->reader->draft;
	bool had_value = bq2040_has(draft, reg->cmd);
	bool blank;
	int ret;

	if (sweep->error)
		return;

	if (reg->flags & BQ2040_VITAL)
		ret = bq2040_check(&sweep->reader->bus, draft, reg->cmd, BQ2040_BUS_TRIES);
	else
		ret = bq2040_check_optional(sweep, reg->cmd);

	sweep->read |= BQ2040_BIT(reg->cmd);
	if (ret < 0)
		sweep->error = ret;
	if (ret != BQ2040_SURPRISE)
		return;

	blank = bq2040_is_block(reg->cmd) ? !bq2040_block(draft, reg->cmd)->len :
					    bq2040_is_blank(draft->word[reg->cmd]);
	if (blank || (reg->flags & BQ2040_TELLTALE))
		sweep->stirred = true;
	if (blank || (had_value && !(reg->flags & BQ2040_RESTLESS)))
		sweep->doubtful |= BQ2040_BIT(reg->cmd);
}

static bool bq2040_unread(const struct bq2040_sweep *sweep, const struct bq2040_register *reg)
{
	return !(sweep->read & BQ2040_BIT(reg->cmd));
}

static void bq2040_read_class(struct bq2040_sweep *sweep, enum bq2040_class class)
{
	const struct bq2040_register *reg;

	bq2040_for_each_register(reg)
		if (reg->class == class && bq2040_unread(sweep, reg))
			bq2040_read(sweep, reg);
}

/* The commands that can show the next change of status */
static u64 bq2040_watched(const struct bq2040_state *state)
{
	u64 current_cmd = BQ2040_BIT(BQ2040_CURRENT);
	u64 status_cmd = BQ2040_BIT(BQ2040_BATTERY_STATUS);

	switch (bq2040_status(state)) {
	case POWER_SUPPLY_STATUS_UNKNOWN:
		return current_cmd | (state->valid & BQ2040_BIT(BQ2040_FLAGS));
	case POWER_SUPPLY_STATUS_DISCHARGING:
		return current_cmd;
	case POWER_SUPPLY_STATUS_CHARGING:
		/* A charge ends in either FULLY_CHARGED or DISCHARGING. */
		if (!bq2040_any(state, BQ2040_BATTERY_STATUS, BQ2040_STATUS_DISCHARGING))
			return status_cmd;
		return current_cmd | status_cmd;
	default:
		return current_cmd | status_cmd;
	}
}

/* Whether one more read, and the one that ends the sweep, fit in the round */
static bool bq2040_has_room(const struct bq2040_sweep *sweep)
{
	const struct bq2040_bus *bus = &sweep->reader->bus;
	u64 watched = bq2040_watched(sweep->known);
	unsigned int checks = BQ2040_ROUND_CHECKS * (watched & (watched - 1) ? 2 : 1);

	checks += sweep->reader->alarm_checks;

	return bus->transfers - bus->errors - sweep->began + checks + 2 <= BQ2040_ROUND_READS;
}

/* A count in half percents: no rounding of AbsoluteStateOfCharge changes within one. */
static int bq2040_half_percents(const struct bq2040_state *state)
{
	return state->word[BQ2040_REMAINING_CAPACITY] * 200 /
	       max_t(int, state->word[BQ2040_DESIGN_CAPACITY], 1);
}

static bool bq2040_can_have_changed(const struct bq2040_sweep *sweep, u8 cmd)
{
	const struct bq2040_state *draft = &sweep->reader->draft;
	s16 average_ma = draft->word[BQ2040_AVERAGE_CURRENT];
	s16 current_ma = draft->word[BQ2040_CURRENT];
	bool timed = draft->word[cmd] != BQ2040_TIME_INVALID;

	switch (cmd) {
	case BQ2040_AVERAGE_CURRENT:
		return current_ma || average_ma ||
		       draft->word[BQ2040_REMAINING_CAPACITY] !=
		       sweep->known->word[BQ2040_REMAINING_CAPACITY];
	case BQ2040_RUN_TIME_TO_EMPTY:
		return timed || current_ma < 0;
	case BQ2040_AVERAGE_TIME_TO_EMPTY:
		return timed || current_ma < 0 || average_ma < 0;
	case BQ2040_AVERAGE_TIME_TO_FULL:
		return timed || current_ma > 0 || average_ma > 0;
	default:
		return bq2040_half_percents(draft) != bq2040_half_percents(sweep->known);
	}
}

static bool bq2040_lacks_a_value(const struct bq2040_state *state)
{
	const struct bq2040_register *reg;

	bq2040_for_each_register(reg)
		if (!bq2040_has(state, reg->cmd))
			return true;

	return false;
}

/* Now and then, reads the next register that this sweep has skipped or that has no value. */
static void bq2040_take_turn(struct bq2040_sweep *sweep)
{
	struct bq2040_reader *reader = sweep->reader;
	const struct bq2040_register *reg;

	if (++reader->sweeps < BQ2040_TURN_SWEEPS &&
	    !(bq2040_lacks_a_value(&reader->draft) && bq2040_has_room(sweep)))
		return;

	/* This ends, because no sweep has read the settings by now. */
	do {
		reader->turn = (reader->turn + 1) % ARRAY_SIZE(bq2040_registers);
		reg = &bq2040_registers[reader->turn];
	} while (!bq2040_unread(sweep, reg) ||
		 (reg->class >= BQ2040_IDENTITY && bq2040_has(&reader->draft, reg->cmd)));

	reader->sweeps = 0;
	bq2040_read(sweep, reg);
}

static bool bq2040_became(const struct bq2040_sweep *sweep, u8 cmd, u16 word)
{
	return sweep->reader->draft.word[cmd] == word && sweep->known->word[cmd] != word;
}

/*
 * A burst of noise can outlast the reads that confirm a word, and a reset can
 * fall between two registers. Neither survives a second look some time later.
 */
static void bq2040_look_again(struct bq2040_sweep *sweep)
{
	const struct bq2040_register *reg;
	u64 doubtful = sweep->doubtful;

	/* A burst that covers both looks covers this too, and fails the sweep. */
	bq2040_read(sweep, bq2040_register(BQ2040_DESIGN_CAPACITY));
	if (sweep->doubtful & BQ2040_BIT(BQ2040_DESIGN_CAPACITY) & ~doubtful)
		return;

	sweep->doubtful = 0;
	if (bq2040_became(sweep, BQ2040_REMAINING_CAPACITY, 0) ||
	    bq2040_became(sweep, BQ2040_RELATIVE_STATE_OF_CHARGE, 0))
		doubtful |= BQ2040_BIT(BQ2040_MAX_ERROR) | BQ2040_BIT(BQ2040_FLAGS) |
			    BQ2040_BIT(BQ2040_REMAINING_CAPACITY) |
			    BQ2040_BIT(BQ2040_RELATIVE_STATE_OF_CHARGE);

	bq2040_for_each_register(reg)
		if (doubtful & BQ2040_BIT(reg->cmd))
			bq2040_read(sweep, reg);
}

static bool bq2040_same_pack(const struct bq2040_state *old, const struct bq2040_state *new)
{
	const struct bq2040_register *reg;

	bq2040_for_each_register(reg) {
		u8 cmd = reg->cmd;

		if (!bq2040_has(old, cmd) || !bq2040_has(new, cmd))
			continue;
		if (reg->class == BQ2040_IDENTITY && old->word[cmd] != new->word[cmd])
			return false;
		/* Cloned EEPROMs share a serial number, but no gauge counts cycles down. */
		if (cmd == BQ2040_CYCLE_COUNT && new->word[cmd] < old->word[cmd])
			return false;
		if (bq2040_is_block(cmd) && bq2040_block(old, cmd)->len &&
		    memcmp(bq2040_block(old, cmd), bq2040_block(new, cmd), sizeof(*old->block)))
			return false;
	}

	return true;
}

/* A pack with a bad EEPROM may have blank data, but it still has a temperature. */
static bool bq2040_blank_bay(const struct bq2040_state *state)
{
	return bq2040_is_blank(state->word[BQ2040_DESIGN_CAPACITY]) &&
	       bq2040_is_blank(state->word[BQ2040_TEMPERATURE]);
}

/*
 * A mismatch is another pack only if it is there twice over, with a live gauge
 * in between. Otherwise the bus is in no state to be believed.
 */
static int bq2040_confirm_other_pack(struct bq2040_sweep *sweep, const struct bq2040_state *old)
{
	struct bq2040_state *draft = &sweep->reader->draft;
	const struct bq2040_register *reg;
	struct bq2040_state first;

	sweep->read = 0;
	bq2040_read_class(sweep, BQ2040_IDENTITY);
	bq2040_read(sweep, bq2040_register(BQ2040_TEMPERATURE));
	if (bq2040_blank_bay(draft))
		return -ENODEV;

	first = *draft;
	bq2040_for_each_register(reg)
		if (reg->class == BQ2040_IDENTITY || (sweep->doubtful & BQ2040_BIT(reg->cmd)))
			bq2040_read(sweep, reg);

	if (sweep->error)
		return sweep->error;
	if (!bq2040_same_pack(&first, draft) || bq2040_same_pack(old, draft))
		return -EIO;

	return BQ2040_OTHER_PACK;
}

/* Ends a sweep that is meant to be of the pack that @identity describes. */
static int bq2040_finish(struct bq2040_sweep *sweep, const struct bq2040_state *identity)
{
	struct bq2040_state *draft = &sweep->reader->draft;
	u8 last = BQ2040_SERIAL_NUMBER;
	unsigned int looks = 0;

	if (sweep->stirred)
		bq2040_read_class(sweep, BQ2040_IDENTITY);
	while (sweep->doubtful && looks++ < BQ2040_MAX_LOOKS && bq2040_same_pack(identity, draft))
		bq2040_look_again(sweep);

	if (!bq2040_has(draft, last) || (sweep->stirred && bq2040_is_blank(draft->word[last])))
		last = BQ2040_DESIGN_CAPACITY;
	if (bq2040_same_pack(identity, draft))
		bq2040_read(sweep, bq2040_register(last));

	if (sweep->error)
		return sweep->error;
	if (!bq2040_same_pack(identity, draft))
		return bq2040_confirm_other_pack(sweep, identity);
	if (bq2040_blank_bay(draft))
		return -ENODEV;

	bq2040_state_derive(draft);
	return BQ2040_MEASURED;
}

static int bq2040_sweep(struct bq2040_sweep *sweep, bool everything)
{
	const struct bq2040_register *reg;

	bq2040_read_class(sweep, BQ2040_MEASUREMENT);
	if (everything || bq2040_status(&sweep->reader->draft) != bq2040_status(sweep->known))
		sweep->stirred = true;

	bq2040_for_each_register(reg)
		if (reg->class == BQ2040_FOLLOWER && bq2040_can_have_changed(sweep, reg->cmd))
			bq2040_read(sweep, reg);

	bq2040_for_each_register(reg)
		if (reg->class == BQ2040_SETTLED && bq2040_has_room(sweep))
			bq2040_read(sweep, reg);

	if (!sweep->stirred)
		bq2040_take_turn(sweep);

	if (sweep->stirred) {
		bq2040_read_class(sweep, BQ2040_SETTLED);
		bq2040_read_class(sweep, BQ2040_FOLLOWER);
	}

	/* A reset loads the EEPROM again, and somebody may have rewritten it. */
	if (everything || bq2040_became(sweep, BQ2040_REMAINING_CAPACITY, 0) ||
	    bq2040_became(sweep, BQ2040_MAX_ERROR, 100)) {
		bq2040_read_class(sweep, BQ2040_SETTING);
		bq2040_read_class(sweep, BQ2040_CONSTANT);
	}

	sweep->reader->alarm_checks = 0;

	return bq2040_finish(sweep, sweep->known);
}

int bq2040_read_measurements(struct bq2040_reader *reader, const struct bq2040_state *known)
{
	struct bq2040_sweep sweep = bq2040_begin(reader, known);

	return bq2040_sweep(&sweep, false);
}

int bq2040_read_everything(struct bq2040_reader *reader, const struct bq2040_state *known)
{
	struct bq2040_sweep sweep = bq2040_begin(reader, known);

	return bq2040_sweep(&sweep, true);
}

/* Whether @word, read from @cmd, would be news. A current is news only for its status. */
static bool bq2040_is_news(struct bq2040_sweep *sweep, u8 cmd, u16 word)
{
	struct bq2040_state *draft = &sweep->reader->draft;
	u16 kept = draft->word[cmd];
	bool news;

	if (cmd != BQ2040_CURRENT || word == U16_MAX)
		return word != sweep->known->word[cmd];

	draft->word[cmd] = word;
	news = bq2040_status(draft) != bq2040_status(sweep->known);
	draft->word[cmd] = kept;

	return news;
}

/* Glances at @commands, and makes a sweep if one of them really has news. */
static int bq2040_watch(struct bq2040_reader *reader, const struct bq2040_state *known,
			u64 commands)
{
	struct bq2040_sweep sweep = bq2040_begin(reader, known);
	const struct bq2040_register *reg;
	int word;

	bq2040_for_each_register(reg) {
		if (!(commands & BQ2040_BIT(reg->cmd)))
			continue;

		word = bq2040_glance(&reader->bus, reg->cmd);
		if (word < 0)
			return word;
		if (!bq2040_is_news(&sweep, reg->cmd, word))
			continue;

		bq2040_read(&sweep, reg);
		if (sweep.error)
			return sweep.error;
		if (bq2040_is_news(&sweep, reg->cmd, reader->draft.word[reg->cmd])) {
			sweep.doubtful |= BQ2040_BIT(reg->cmd);
			return bq2040_sweep(&sweep, false);
		}
	}

	return BQ2040_NOTHING_NEW;
}

int bq2040_read_status(struct bq2040_reader *reader, const struct bq2040_state *known)
{
	return bq2040_watch(reader, known, bq2040_watched(known));
}

int bq2040_read_alarms(struct bq2040_reader *reader, const struct bq2040_state *known)
{
	reader->alarm_checks++;

	return bq2040_watch(reader, known, BQ2040_BIT(BQ2040_BATTERY_STATUS));
}

static bool bq2040_answers(struct bq2040_reader *reader, u8 cmd)
{
	int word = bq2040_bus_read_word(&reader->bus, cmd, 1);

	return word >= 0 && !bq2040_is_blank(word);
}

int bq2040_read_new_pack(struct bq2040_reader *reader)
{
	static const struct bq2040_state nothing;
	struct bq2040_sweep sweep;
	const struct bq2040_register *reg;
	struct bq2040_state first;
	int ret;

	/* An empty bay costs two transfers. */
	if (!bq2040_answers(reader, BQ2040_DESIGN_CAPACITY) &&
	    !bq2040_answers(reader, BQ2040_TEMPERATURE))
		return -ENODEV;

	sweep = bq2040_begin(reader, &nothing);
	bq2040_for_each_register(reg)
		bq2040_read(&sweep, reg);

	/* The identity was read first; have it read again, in case that was another pack's. */
	first = reader->draft;
	sweep.read = 0;
	sweep.stirred = true;
	ret = bq2040_finish(&sweep, &first);

	return ret == BQ2040_OTHER_PACK ? -EAGAIN : ret;
}
