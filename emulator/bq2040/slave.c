// SPDX-License-Identifier: GPL-2.0-only
/*
 * The slave callback. It may run in a hard interrupt, so it only moves bytes.
 *
 * Controllers disagree on which event stands for which byte of a read, and on
 * when a stop is reported (see loopback/controller.c). So a reply is latched by
 * the first read event of either kind after a write, and is then handed out in
 * order, whatever the events are called.
 */

#include <linux/string.h>

#include "emulator.h"
#include "common/slave-address.h"

/* What the pull-up gives when nobody drives the line */
#define IDLE_BYTE	0xff

static_assert(sizeof_field(struct bq2040_reply, bytes) >= BQ2040_REPLY_MAX);

static void latch_reply(struct bq2040_emu *emu)
{
	struct bq2040_link *link = &emu->link;

	bq2040_smbus_read_requested(&link->smbus, &emu->pack.gauge);
	memcpy(link->reply.bytes, link->smbus.reply, BQ2040_REPLY_MAX);
	link->reply.size = link->smbus.state == BQ2040_SMBUS_READING ? link->smbus.reply_size : 0;
	link->sent = 0;
	link->latched = true;

	if (link->reply.size && bq2040_faults_alter(&emu->faults, link->smbus.command, &link->reply))
		emu->counters.wrong_words++;
}

static u8 read_byte(struct bq2040_emu *emu)
{
	struct bq2040_link *link = &emu->link;

	link->after_command = false;
	if (!link->latched)
		latch_reply(emu);

	return link->sent < link->reply.size ? link->reply.bytes[link->sent++] : IDLE_BYTE;
}

/* Returns whether to acknowledge. */
static bool write_byte(struct bq2040_emu *emu, u8 byte)
{
	struct bq2040_link *link = &emu->link;

	link->latched = false;
	link->after_command = bq2040_smbus_wants_command(&link->smbus);
	if (link->after_command) {
		emu->counters.commands++;
		emu->counters.by_command[byte]++;
		if (bq2040_faults_nak(&emu->faults, byte)) {
			emu->counters.naks++;
			bq2040_smbus_refuse(&link->smbus, &emu->pack.gauge, BQ2040_ERROR_BUSY);
			return false;
		}
	}

	return bq2040_smbus_write_received(&link->smbus, &emu->pack.gauge, byte);
}

static int pack_event(struct bq2040_emu *emu, enum i2c_slave_event event, u8 *value)
{
	struct bq2040_link *link = &emu->link;

	/*
	 * A stop straight after a command may be the previous transfer's, reported
	 * late. It was, if the write goes on with no new request.
	 */
	if (link->stop_held && event != I2C_SLAVE_WRITE_RECEIVED)
		bq2040_smbus_stop(&link->smbus, &emu->pack.gauge);
	link->stop_held = false;

	switch (event) {
	case I2C_SLAVE_WRITE_REQUESTED:
		link->after_command = false;
		bq2040_smbus_write_requested(&link->smbus, &emu->pack.gauge);
		break;
	case I2C_SLAVE_WRITE_RECEIVED:
		return write_byte(emu, *value) ? 0 : -EIO;
	case I2C_SLAVE_READ_REQUESTED:
	case I2C_SLAVE_READ_PROCESSED:
		*value = read_byte(emu);
		break;
	case I2C_SLAVE_STOP:
		if (link->after_command)
			link->stop_held = true;
		else
			bq2040_smbus_stop(&link->smbus, &emu->pack.gauge);
		link->after_command = false;
		break;
	}

	return 0;
}

static void empty_bay_event(struct bq2040_emu *emu, enum i2c_slave_event event, u8 *value)
{
	/* Whatever the pack had of this transfer is lost. */
	memset(&emu->link, 0, sizeof(emu->link));

	if (event == I2C_SLAVE_READ_REQUESTED || event == I2C_SLAVE_READ_PROCESSED)
		*value = emu->faults.empty_bay == BQ2040_BAY_ZEROS ? 0 : IDLE_BYTE;
}

static int slave_event(struct i2c_client *client, enum i2c_slave_event event, u8 *value)
{
	struct bq2040_emu *emu = bq2040_emu_of(&client->dev);
	unsigned long flags;
	int ret = 0;

	spin_lock_irqsave(&emu->lock, flags);
	if (emu->faults.empty_bay)
		empty_bay_event(emu, event, value);
	else
		ret = pack_event(emu, event, value);
	spin_unlock_irqrestore(&emu->lock, flags);

	return ret;
}

static int start_listening(struct bq2040_emu *emu)
{
	struct i2c_client *client = emu->client;
	u16 offset = READ_ONCE(client->addr) & SLAVE_ADDRESS_OFFSET;
	int ret;

	memset(&emu->link, 0, sizeof(emu->link));

	/* Registration checks for a plain address. */
	if (offset)
		WRITE_ONCE(client->addr, slave_address(client));
	ret = i2c_slave_register(client, slave_event);
	if (offset)
		WRITE_ONCE(client->addr, client->addr | offset);

	return ret;
}

/* Leaving the controller is the one way to NAK an address that works on all of them. */
int bq2040_emu_listen(struct bq2040_emu *emu, bool listening)
{
	int ret;

	if (listening == emu->listening)
		return 0;

	ret = listening ? start_listening(emu) : i2c_slave_unregister(emu->client);
	if (!ret)
		emu->listening = listening;

	return ret;
}
