// SPDX-License-Identifier: GPL-2.0-only
/*
 * SMBus transfers to a bq2040.
 */

#include <linux/delay.h>
#include <linux/i2c.h>

#include "bus.h"

#define BQ2040_RETRY_US		2000
/* A transfer that times out has already taken up to a second. */
#define BQ2040_TIMEOUT_TRIES	2
#define BQ2040_AT_RATE_TRIES	4

/* The caller holds the bus. */
static int bq2040_transfer_locked(struct bq2040_bus *bus, char direction, u8 cmd, int protocol,
				  union i2c_smbus_data *data)
{
	struct i2c_client *client = bus->client;
	int ret;

	ret = __i2c_smbus_xfer(client->adapter, client->addr, client->flags, direction, cmd,
			       protocol, data);
	bus->transfers++;
	bus->writes += direction == I2C_SMBUS_WRITE;
	bus->errors += ret < 0;

	return ret;
}

/* Whether to try again after transfer number @done returned @ret. Waits first. */
static bool bq2040_retry(int ret, unsigned int done, unsigned int tries)
{
	if (ret >= 0 || done >= tries || (ret == -ETIMEDOUT && done >= BQ2040_TIMEOUT_TRIES))
		return false;

	usleep_range(BQ2040_RETRY_US, 2 * BQ2040_RETRY_US);
	return true;
}

static int bq2040_transfer(struct bq2040_bus *bus, char direction, u8 cmd, int protocol,
			   union i2c_smbus_data *data)
{
	int ret;

	i2c_lock_bus(bus->client->adapter, I2C_LOCK_SEGMENT);
	ret = bq2040_transfer_locked(bus, direction, cmd, protocol, data);
	i2c_unlock_bus(bus->client->adapter, I2C_LOCK_SEGMENT);

	return ret;
}

typedef int bq2040_transfer_fn(struct bq2040_bus *bus, char direction, u8 cmd, int protocol,
			       union i2c_smbus_data *data);

static int bq2040_word_transfer(struct bq2040_bus *bus, bq2040_transfer_fn *transfer,
				char direction, u8 cmd, u16 word, unsigned int tries)
{
	union i2c_smbus_data data;
	unsigned int done = 0;
	int ret;

	do {
		data.word = word;
		ret = transfer(bus, direction, cmd, I2C_SMBUS_WORD_DATA, &data);
	} while (bq2040_retry(ret, ++done, tries));

	if (ret < 0)
		return ret;

	return direction == I2C_SMBUS_READ ? data.word : 0;
}

int bq2040_bus_read_word(struct bq2040_bus *bus, u8 cmd, unsigned int tries)
{
	return bq2040_word_transfer(bus, bq2040_transfer, I2C_SMBUS_READ, cmd, 0, tries);
}

int bq2040_bus_write_word(struct bq2040_bus *bus, u8 cmd, u16 word, unsigned int tries)
{
	return bq2040_word_transfer(bus, bq2040_transfer, I2C_SMBUS_WRITE, cmd, word, tries);
}

static u8 bq2040_block_max(u8 cmd)
{
	switch (cmd) {
	case BQ2040_DEVICE_NAME:
		return BQ2040_DEVICE_NAME_MAX;
	case BQ2040_DEVICE_CHEMISTRY:
		return BQ2040_DEVICE_CHEMISTRY_MAX;
	case BQ2040_MANUFACTURER_DATA:
		return BQ2040_MANUFACTURER_DATA_MAX;
	default:
		return BQ2040_MANUFACTURER_NAME_MAX;
	}
}

/*
 * For adapters that cannot take a length from the wire: read the count and as
 * many bytes as the data sheet allows, and again if the count asks for more.
 */
static int bq2040_read_fixed_block(struct bq2040_bus *bus, u8 cmd, union i2c_smbus_data *data)
{
	u8 len = bq2040_block_max(cmd);
	int ret;

	data->block[0] = 1 + len;
	ret = bq2040_transfer(bus, I2C_SMBUS_READ, cmd, I2C_SMBUS_I2C_BLOCK_DATA, data);
	if (!ret && data->block[1] > len && data->block[1] < I2C_SMBUS_BLOCK_MAX) {
		len = data->block[1];
		data->block[0] = 1 + len;
		ret = bq2040_transfer(bus, I2C_SMBUS_READ, cmd, I2C_SMBUS_I2C_BLOCK_DATA, data);
	}
	if (ret)
		return ret;
	if (data->block[1] > len)
		return -EPROTO;

	memmove(data->block, data->block + 1, 1 + len);
	return 0;
}

int bq2040_bus_read_block(struct bq2040_bus *bus, u8 cmd, struct bq2040_block *block,
			  unsigned int tries)
{
	u32 can = i2c_get_functionality(bus->client->adapter);
	union i2c_smbus_data data = {};
	unsigned int done = 0;
	int ret;

	if (!(can & (I2C_FUNC_SMBUS_READ_BLOCK_DATA | I2C_FUNC_SMBUS_READ_I2C_BLOCK |
		     I2C_FUNC_I2C)))
		return -EOPNOTSUPP;

	do {
		if (can & I2C_FUNC_SMBUS_READ_BLOCK_DATA)
			ret = bq2040_transfer(bus, I2C_SMBUS_READ, cmd, I2C_SMBUS_BLOCK_DATA,
					      &data);
		else
			ret = bq2040_read_fixed_block(bus, cmd, &data);
		if (!ret && data.block[0] > sizeof(block->data))
			ret = -EPROTO;
	} while (bq2040_retry(ret, ++done, tries));

	if (ret)
		return ret;

	memset(block, 0, sizeof(*block));
	block->len = data.block[0];
	memcpy(block->data, data.block + 1, block->len);

	return 0;
}

/* The answers are valid only straight after AtRate, so nobody else may get a word in. */
static int bq2040_at_rate_exchange(struct bq2040_bus *bus, struct bq2040_at_rate *at_rate)
{
	u16 *answers[] = { &at_rate->to_full_min, &at_rate->to_empty_min, &at_rate->ok };
	unsigned int i;
	int ret;

	i2c_lock_bus(bus->client->adapter, I2C_LOCK_SEGMENT);
	ret = bq2040_word_transfer(bus, bq2040_transfer_locked, I2C_SMBUS_WRITE, BQ2040_AT_RATE,
				   at_rate->rate_ma, BQ2040_BUS_TRIES);
	for (i = 0; i < ARRAY_SIZE(answers) && ret >= 0; i++) {
		ret = bq2040_word_transfer(bus, bq2040_transfer_locked, I2C_SMBUS_READ,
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
