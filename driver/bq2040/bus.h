/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Single transfers to a bq2040, counted. The caller serializes them.
 */
#ifndef BQ2040_BUS_H
#define BQ2040_BUS_H

#include "bq2040.h"
#include "bq2040-snapshot.h"

/* At 5 % of transfers lost, all of these fail once in 160,000 times. */
#define BQ2040_BUS_TRIES	4

struct i2c_client;

/* The ways to read a string, in the order in which they are tried */
enum bq2040_method {
	BQ2040_SMBUS_BLOCK,
	BQ2040_I2C_BLOCK,
	BQ2040_PLAIN_I2C,
	BQ2040_METHODS
};

struct bq2040_bus {
	struct i2c_client *client;
	enum bq2040_method method;	/* the last that got an answer */
	unsigned long transfers;
	unsigned long writes;
	unsigned long errors;
	unsigned long rereads;
	unsigned long rejected;
};

/* AtRate and the chip's three answers to it */
struct bq2040_at_rate {
	s16 rate_ma;
	u16 to_full_min;
	u16 to_empty_min;
	u16 ok;
};

/* Each makes a transfer up to @tries times, and returns a negative errno if they all fail. */
int bq2040_bus_read_word(struct bq2040_bus *bus, u8 cmd, unsigned int tries);
int bq2040_bus_write_word(struct bq2040_bus *bus, u8 cmd, u16 word, unsigned int tries);
int bq2040_bus_read_block(struct bq2040_bus *bus, u8 cmd, struct bq2040_block *block,
			  unsigned int tries);

int bq2040_bus_at_rate(struct bq2040_bus *bus, struct bq2040_at_rate *at_rate);

#endif /* BQ2040_BUS_H */
