// SPDX-License-Identifier: GPL-2.0-only
/*
 * SMBus framing. Controllers differ in the events that they give, so:
 *
 * - A read has its one side effect when it starts, and a byte that is fetched
 *   ahead but never sent changes nothing.
 * - A write takes effect at its last byte, since a stop may never come.
 * - After a refusal the rest of the transfer is ignored, since the controller
 *   may acknowledge it all the same.
 * - A byte written after a read or a stop is a command, with or without a
 *   write-requested event.
 */
#include "internal.h"
#include "smbus.h"

#define IDLE_BYTE	0xff	/* what the pull-up gives */

void bq2040_smbus_refuse(struct bq2040_smbus *bus, struct bq2040_gauge *gauge,
			 enum bq2040_error error)
{
	bus->state = BQ2040_SMBUS_REFUSED;
	bq2040_gauge_set_error(gauge, error);
}

static bool proceed(struct bq2040_smbus *bus, struct bq2040_gauge *gauge,
		    enum bq2040_error error, enum bq2040_smbus_state next)
{
	if (error)
		bq2040_smbus_refuse(bus, gauge, error);
	else
		bus->state = next;
	return !error;
}

static void end_transfer(struct bq2040_smbus *bus, struct bq2040_gauge *gauge)
{
	if (bus->state == BQ2040_SMBUS_LOW_BYTE)
		bq2040_gauge_set_error(gauge, BQ2040_ERROR_BAD_SIZE);
	bus->state = BQ2040_SMBUS_IDLE;
}

void bq2040_smbus_write_requested(struct bq2040_smbus *bus, struct bq2040_gauge *gauge)
{
	end_transfer(bus, gauge);
}

void bq2040_smbus_stop(struct bq2040_smbus *bus, struct bq2040_gauge *gauge)
{
	/* A late interrupt can report the last transfer's stop after this one's command. */
	if (bus->state == BQ2040_SMBUS_COMMAND || bus->state == BQ2040_SMBUS_PARKED)
		bus->state = BQ2040_SMBUS_PARKED;
	else
		end_transfer(bus, gauge);
}

bool bq2040_smbus_write_received(struct bq2040_smbus *bus, struct bq2040_gauge *gauge, u8 byte)
{
	enum bq2040_error error;

	switch (bus->state) {
	case BQ2040_SMBUS_IDLE:
	case BQ2040_SMBUS_PARKED:
	case BQ2040_SMBUS_READING:
		bus->command = byte;
		error = bq2040_command_check(gauge, byte);
		return proceed(bus, gauge, error, BQ2040_SMBUS_COMMAND);
	case BQ2040_SMBUS_COMMAND:
		bus->low_byte = byte;
		error = bq2040_command_check_write(gauge, bus->command);
		return proceed(bus, gauge, error, BQ2040_SMBUS_LOW_BYTE);
	case BQ2040_SMBUS_LOW_BYTE:
		bus->old_word = bq2040_gauge_peek(gauge, bus->command);
		error = bq2040_gauge_write(gauge, bus->command, bus->low_byte | byte << 8);
		return proceed(bus, gauge, error, BQ2040_SMBUS_WRITTEN);
	case BQ2040_SMBUS_WRITTEN:
		/* A reset stays done: its old word is 0xffff, which is not the key. */
		bq2040_gauge_write(gauge, bus->command, bus->old_word);
		bq2040_smbus_refuse(bus, gauge, BQ2040_ERROR_BAD_SIZE);
		break;
	case BQ2040_SMBUS_REFUSED:
		break;
	}
	return false;
}

u8 bq2040_smbus_read_requested(struct bq2040_smbus *bus, struct bq2040_gauge *gauge)
{
	/* In Linux 6.1, DesignWare asks for every byte of a read in this way. */
	if (bus->state == BQ2040_SMBUS_READING)
		return bq2040_smbus_read_processed(bus);

	bus->reply_size = 0;
	bus->reply_sent = 0;
	if (bus->state == BQ2040_SMBUS_COMMAND || bus->state == BQ2040_SMBUS_PARKED) {
		bus->reply_size = bq2040_gauge_peek_bytes(gauge, bus->command, bus->reply);
		/* Table 8: a read clears the code, which BatteryStatus has just latched. */
		bq2040_gauge_set_error(gauge, bus->reply_size ? BQ2040_ERROR_OK :
							       BQ2040_ERROR_UNSUPPORTED_COMMAND);
	}
	end_transfer(bus, gauge);
	bus->state = BQ2040_SMBUS_READING;
	return bq2040_smbus_read_processed(bus);
}

u8 bq2040_smbus_read_processed(struct bq2040_smbus *bus)
{
	if (bus->state != BQ2040_SMBUS_READING || bus->reply_sent >= bus->reply_size)
		return IDLE_BYTE;
	return bus->reply[bus->reply_sent++];
}
