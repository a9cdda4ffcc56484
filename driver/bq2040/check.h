/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reading one command until its value can be believed.
 */
#ifndef BQ2040_CHECK_H
#define BQ2040_CHECK_H

#include "bus.h"
#include "state.h"

/* What a bus with nobody on it reads as, and so the likeliest wrong words */
static inline bool bq2040_is_blank(u16 word)
{
	return word == 0 || word == U16_MAX;
}

/**
 * struct bq2040_query - how to read a command
 * @cmd: a word or block command
 * @tries: transfers to spend on each answer
 * @hasty: two reads in a row confirm a surprise that is not blank, not three
 * @wary: even the last value has to be seen twice
 * @age_s: the time since the state was read
 */
struct bq2040_query {
	u8 cmd;
	unsigned int tries;
	bool hasty;
	bool wary;
	int age_s;
};

enum bq2040_change {
	BQ2040_EXPECTED,	/* the same, drift, or what the other registers imply */
	BQ2040_SURPRISE,	/* something else, confirmed */
};

int bq2040_check(struct bq2040_bus *bus, struct bq2040_state *state,
		 const struct bq2040_query *query);
int bq2040_glance(struct bq2040_bus *bus, u8 cmd, unsigned int tries);

#endif /* BQ2040_CHECK_H */
