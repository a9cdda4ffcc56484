// SPDX-License-Identifier: GPL-2.0-only
/*
 * SMBus transfers to a bq2040.
 */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/ktime.h>

#include "bus.h"

#define BQ2040_RETRY_US		2000
/* A transfer that times out has already taken up to a second. */
#define BQ2040_TIMEOUT_TRIES	2
#define BQ2040_AT_RATE_TRIES	4
/* hid-cp2112 gives up on a held bus after ten status reports, but reports a NAK in the first. */
#define BQ2040_CP2112_NAK_US	10000

/**
 * struct bq2040_request - one transfer
 * @direction: I2C_SMBUS_READ or I2C_SMBUS_WRITE
 * @cmd: the command byte
 * @protocol: an I2C_SMBUS_*_DATA
 * @plain: make an I2C_SMBUS_I2C_BLOCK_DATA read out of two I2C messages
 * @held: the caller holds the bus
 * @data: as for i2c_smbus_xfer()
 */
struct bq2040_request {
	char direction;
	u8 cmd;
	int protocol;
	bool plain;
	bool held;
	union i2c_smbus_data data;
};

static int bq2040_plain_read(struct i2c_client *client, u8 cmd, union i2c_smbus_data *data)
{
	struct i2c_msg msgs[] = {
		{ .addr = client->addr, .len = 1, .buf = &cmd },
		{ .addr = client->addr, .flags = I2C_M_RD, .len = data->block[0],
		  .buf = data->block + 1 },
	};
	int ret = __i2c_transfer(client->adapter, msgs, ARRAY_SIZE(msgs));

	if (ret < 0)
		return ret;

	return ret == ARRAY_SIZE(msgs) ? 0 : -EIO;
}

static int bq2040_transfer_once(struct bq2040_bus *bus, struct bq2040_request *request)
{
	struct i2c_client *client = bus->client;
	struct i2c_adapter *adapter = client->adapter;
	union i2c_smbus_data data = request->data;
	ktime_t began;
	int ret;

	if (!request->held)
		i2c_lock_bus(adapter, I2C_LOCK_SEGMENT);
	began = ktime_get();
	if (request->plain)
		ret = bq2040_plain_read(client, request->cmd, &data);
	else
		ret = __i2c_smbus_xfer(adapter, client->addr, client->flags, request->direction,
				       request->cmd, request->protocol, &data);
	if (ret == -ETIMEDOUT && strstarts(adapter->name, "CP2112") &&
	    ktime_us_delta(ktime_get(), began) < BQ2040_CP2112_NAK_US)
		ret = -ENXIO;
	if (!request->held)
		i2c_unlock_bus(adapter, I2C_LOCK_SEGMENT);

	bus->transfers++;
	bus->writes += request->direction == I2C_SMBUS_WRITE;
	bus->errors += ret < 0;
	if (!ret)
		request->data = data;

	return ret;
}

static int bq2040_transfer(struct bq2040_bus *bus, struct bq2040_request *request,
			   unsigned int tries)
{
	unsigned int done;
	int ret;

	for (done = 1; ; done++) {
		ret = bq2040_transfer_once(bus, request);
		if (!ret || done == tries || (ret == -ETIMEDOUT && done >= BQ2040_TIMEOUT_TRIES))
			return ret;
		/* The pack did answer, with a count that the adapter refuses, and logs. */
		if (ret == -EPROTO && request->protocol == I2C_SMBUS_BLOCK_DATA)
			return ret;

		usleep_range(BQ2040_RETRY_US, 2 * BQ2040_RETRY_US);
	}
}

/* Returns the word that was read or written. */
static int bq2040_word_transfer(struct bq2040_bus *bus, bool held, char direction, u8 cmd,
				u16 word, unsigned int tries)
{
	struct bq2040_request request = {
		.direction = direction,
		.cmd = cmd,
		.protocol = I2C_SMBUS_WORD_DATA,
		.held = held,
		.data.word = word,
	};

	return bq2040_transfer(bus, &request, tries) ?: request.data.word;
}

int bq2040_bus_read_word(struct bq2040_bus *bus, u8 cmd, unsigned int tries)
{
	return bq2040_word_transfer(bus, false, I2C_SMBUS_READ, cmd, 0, tries);
}

int bq2040_bus_write_word(struct bq2040_bus *bus, u8 cmd, u16 word, unsigned int tries)
{
	int ret = bq2040_word_transfer(bus, false, I2C_SMBUS_WRITE, cmd, word, tries);

	return ret < 0 ? ret : 0;
}

/*
 * For adapters that cannot take a length from the wire: read the count and as
 * many bytes as the data sheet allows, and again if the count asks for more.
 * Leaves the count and the bytes where an SMBus block read does.
 */
static int bq2040_read_fixed_block(struct bq2040_bus *bus, struct bq2040_request *request,
				   unsigned int tries)
{
	u8 *block = request->data.block;
	u8 len = BQ2040_MANUFACTURER_NAME_MAX;
	int ret;

	request->protocol = I2C_SMBUS_I2C_BLOCK_DATA;
	block[0] = 1 + len;
	ret = bq2040_transfer(bus, request, tries);
	if (!ret && block[1] > len && block[1] < I2C_SMBUS_BLOCK_MAX) {
		len = block[1];
		block[0] = 1 + len;
		ret = bq2040_transfer(bus, request, tries);
	}
	if (ret)
		return ret;

	memmove(block, block + 1, 1 + len);
	return block[0] > len ? -EMSGSIZE : 0;
}

/* Fails with -EMSGSIZE if the pack answers, but with a count that is too large. */
static int bq2040_read_block_by(struct bq2040_bus *bus, enum bq2040_method method, u8 cmd,
				struct bq2040_block *block, unsigned int tries)
{
	struct bq2040_request request = {
		.direction = I2C_SMBUS_READ,
		.cmd = cmd,
		.protocol = I2C_SMBUS_BLOCK_DATA,
		.plain = method == BQ2040_PLAIN_I2C,
	};
	int ret;

	if (method == BQ2040_SMBUS_BLOCK) {
		ret = bq2040_transfer(bus, &request, tries);
		/* The count that adapters refuse is nearly always that of an empty string. */
		if (ret == -EPROTO)
			ret = 0;
	} else {
		ret = bq2040_read_fixed_block(bus, &request, tries);
	}
	if (ret)
		return ret;
	if (request.data.block[0] > sizeof(block->data))
		return -EMSGSIZE;

	memset(block, 0, sizeof(*block));
	block->len = request.data.block[0];
	memcpy(block->data, request.data.block + 1, block->len);

	return 0;
}

/*
 * An adapter may offer a method that fails, or that reports an empty block
 * without reading one. So either moves on to the next, for good if that works.
 */
int bq2040_bus_read_block(struct bq2040_bus *bus, u8 cmd, struct bq2040_block *block,
			  unsigned int tries)
{
	static const u32 needs[BQ2040_METHODS] = {
		[BQ2040_SMBUS_BLOCK] = I2C_FUNC_SMBUS_READ_BLOCK_DATA,
		[BQ2040_I2C_BLOCK] = I2C_FUNC_SMBUS_READ_I2C_BLOCK,
		[BQ2040_PLAIN_I2C] = I2C_FUNC_I2C,
	};
	enum bq2040_method method;
	int ret = -EOPNOTSUPP;

	for (method = bus->method; method < BQ2040_METHODS; method++) {
		if (!i2c_check_functionality(bus->client->adapter, needs[method]))
			continue;

		ret = bq2040_read_block_by(bus, method, cmd, block, tries);
		if (ret && ret != -EMSGSIZE)
			continue;

		bus->method = method;
		if (ret || block->len)
			break;
	}

	return ret;
}

/* The answers are valid only straight after AtRate, so nobody else may get a word in. */
static int bq2040_at_rate_exchange(struct bq2040_bus *bus, struct bq2040_at_rate *at_rate)
{
	u16 *answers[] = { &at_rate->to_full_min, &at_rate->to_empty_min, &at_rate->ok };
	unsigned int i;
	int ret;

	i2c_lock_bus(bus->client->adapter, I2C_LOCK_SEGMENT);
	ret = bq2040_word_transfer(bus, true, I2C_SMBUS_WRITE, BQ2040_AT_RATE, at_rate->rate_ma,
				   BQ2040_BUS_TRIES);
	for (i = 0; i < ARRAY_SIZE(answers) && ret >= 0; i++) {
		ret = bq2040_word_transfer(bus, true, I2C_SMBUS_READ,
					   BQ2040_AT_RATE_TIME_TO_FULL + i, 0, BQ2040_BUS_TRIES);
		*answers[i] = ret;
	}
	i2c_unlock_bus(bus->client->adapter, I2C_LOCK_SEGMENT);

	return min(ret, 0);
}

/* Fills in the answers to @at_rate->rate_ma, once two exchanges in a row agree. */
int bq2040_bus_at_rate(struct bq2040_bus *bus, struct bq2040_at_rate *at_rate)
{
	struct bq2040_at_rate previous;
	unsigned int done;
	int ret;

	for (done = 0; done < BQ2040_AT_RATE_TRIES; done++) {
		previous = *at_rate;
		ret = bq2040_at_rate_exchange(bus, at_rate);
		if (ret)
			return ret;
		if (done && !memcmp(&previous, at_rate, sizeof(previous)))
			return 0;
	}

	return -EIO;
}
