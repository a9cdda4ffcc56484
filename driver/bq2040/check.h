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

enum bq2040_change {
	BQ2040_EXPECTED,	/* the same, or no more than drift */
	BQ2040_SURPRISE,	/* something else, confirmed */
};

int bq2040_check(struct bq2040_bus *bus, struct bq2040_state *state, u8 cmd, unsigned int tries);
int bq2040_glance(struct bq2040_bus *bus, u8 cmd);

#endif /* BQ2040_CHECK_H */
