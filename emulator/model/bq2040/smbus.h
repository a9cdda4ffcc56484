/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The bq2040's side of read word, write word and read block, one function for
 * each i2c-slave event. Each does a bounded amount of work.
 */
#ifndef BQ2040_MODEL_SMBUS_H
#define BQ2040_MODEL_SMBUS_H

#include "gauge.h"

enum bq2040_smbus_state {
	BQ2040_SMBUS_IDLE,		/* the next byte written is a command */
	BQ2040_SMBUS_COMMAND,		/* data or a read may follow */
	BQ2040_SMBUS_PARKED,		/* a stop followed the command; a read still may */
	BQ2040_SMBUS_LOW_BYTE,
	BQ2040_SMBUS_WRITTEN,
	BQ2040_SMBUS_READING,
	BQ2040_SMBUS_REFUSED,		/* the rest of this transfer is ignored */
};

/* All zeros is an idle bus. */
struct bq2040_smbus {
	enum bq2040_smbus_state state;
	u8 command;
	u8 low_byte;
	u16 old_word;			/* to undo a write that turns out too long */
	u8 reply[BQ2040_REPLY_MAX];
	u8 reply_size;
	u8 reply_sent;
};

void bq2040_smbus_write_requested(struct bq2040_smbus *bus, struct bq2040_gauge *gauge);

/* Returns whether to acknowledge the byte. */
bool bq2040_smbus_write_received(struct bq2040_smbus *bus, struct bq2040_gauge *gauge, u8 byte);

/* Latches the whole reply and returns its first byte. Past its end, bytes are 0xff. */
u8 bq2040_smbus_read_requested(struct bq2040_smbus *bus, struct bq2040_gauge *gauge);
u8 bq2040_smbus_read_processed(struct bq2040_smbus *bus);
void bq2040_smbus_stop(struct bq2040_smbus *bus, struct bq2040_gauge *gauge);

/* For injected faults: ignore the rest of this transfer, and leave this error code. */
void bq2040_smbus_refuse(struct bq2040_smbus *bus, struct bq2040_gauge *gauge,
			 enum bq2040_error error);

/* Whether the next byte written will be taken as a command */
static inline bool bq2040_smbus_wants_command(const struct bq2040_smbus *bus)
{
	return bus->state == BQ2040_SMBUS_IDLE || bus->state == BQ2040_SMBUS_PARKED ||
	       bus->state == BQ2040_SMBUS_READING;
}

#endif /* BQ2040_MODEL_SMBUS_H */
