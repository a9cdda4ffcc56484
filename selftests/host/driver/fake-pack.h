/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A register file behind the adapter, with faults that can be
 * aimed at one transfer.
 */
#ifndef FAKE_PACK_H
#define FAKE_PACK_H

#include "bay.h"

#define NAK	(-ENXIO)
#define ANY	(-1)
/* Sweeps in which each register has its turn */
#define TURN	31

struct registers {
	int word[64];		/* or NAK */
	const char *text[4];	/* NULL is NAKed */
};

/*
 * Reads of @cmd are numbered from 0. Of those from @first to before @first +
 * @count, every @period-th gives @answer, which is a word or an errno.
 */
struct fault {
	int cmd;
	int answer;
	unsigned int first;
	unsigned int count;
	unsigned int period;
	unsigned int seen;
};

extern struct fake {
	struct registers now;
	struct registers later;		/* takes over at transfer @change_at */
	unsigned int change_at;
	unsigned int transfers;
	unsigned int reads[64];
	struct fault faults[2];
	struct bq2040_reader reader;
	struct bq2040_state state;	/* what would be published */
} fake;

extern const struct registers discharging;
struct registers charging(void);
struct registers resting(void);
struct registers full(void);
struct registers just_reset(void);

/* Puts @registers in the bay, with nothing read yet. */
void fake_load(struct registers registers);
/* The same, then reads the pack and restarts the counts. */
void fake_insert(struct registers registers);

/* Each publishes to fake.state as the driver does, and returns the reader's outcome. */
int poll_new(void);
int poll_sweep(void);
int poll_status(void);
int poll_everything(void);
/* That many sweeps, each of which must succeed */
void sweeps(int count);

/* The first command whose published value differs from @registers, or -1 */
int fake_difference(const struct registers *registers);
int property(enum power_supply_property which);

#endif /* FAKE_PACK_H */
