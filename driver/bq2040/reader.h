/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reading a bq2040 into a checked state.
 */
#ifndef BQ2040_READER_H
#define BQ2040_READER_H

#include "bus.h"
#include "state.h"

enum bq2040_outcome {
	BQ2040_NOTHING_NEW,	/* the draft is not to be used */
	BQ2040_MEASURED,	/* the draft is the pack's new state */
	BQ2040_OTHER_PACK,	/* not the pack that @known describes */
};

/**
 * struct bq2040_reader - zero it, and set @bus.client
 * @bus: the pack
 * @also: commands that the caller wants in each sweep
 * @age_s: the time since @known was read, from 1 s to an hour or so
 * @draft: what the last call read
 * @turn: the row of the register table whose turn it is
 */
struct bq2040_reader {
	struct bq2040_bus bus;
	u64 also;
	int age_s;
	struct bq2040_state draft;
	unsigned int turn;
};

/* Each returns an &enum bq2040_outcome, or a negative errno if no pack answers. */
int bq2040_read_new_pack(struct bq2040_reader *reader);
int bq2040_read_everything(struct bq2040_reader *reader, const struct bq2040_state *known);
int bq2040_read_measurements(struct bq2040_reader *reader, const struct bq2040_state *known);
int bq2040_read_status(struct bq2040_reader *reader, const struct bq2040_state *known);
int bq2040_read_alarms(struct bq2040_reader *reader, const struct bq2040_state *known);

#endif /* BQ2040_READER_H */
