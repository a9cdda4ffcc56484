// SPDX-License-Identifier: GPL-2.0-only

#include <linux/i2c.h>

struct i2c_adapter adapter;
struct i2c_client client = { .adapter = &adapter, .addr = 0x0b };

void fake_boot(int (*read)(u8 cmd, u8 reply[FAKE_REPLY_SIZE]), int (*write)(u8 cmd, u16 word))
{
	kernel = (struct fake_kernel){ .now_us = 7200000000 };
	adapter = (struct i2c_adapter){
		.name = "SMBus I801 adapter",
		.functionality = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL |
				 I2C_FUNC_SMBUS_READ_BLOCK_DATA,
		.transfer_us = 500,
		.read = read,
		.write = write,
		.lock.ready = true,
	};
}

void adapter_take(struct i2c_adapter *bus)
{
	mutex_lock(&bus->lock);
	bus->times_locked++;
}

static int start(u16 addr)
{
	assert_true(adapter.lock.held && addr == 0x0b);
	kernel.now_us += adapter.transfer_us;
	adapter.transfers++;

	return adapter.error;
}

static int read_bytes(u8 cmd, u8 *bytes, size_t count)
{
	u8 reply[FAKE_REPLY_SIZE];
	int ret;

	adapter.bytes = count;
	memset(reply, 0xff, sizeof(reply));
	ret = adapter.read(cmd, reply);
	/* A failed transfer may leave anything behind. */
	memcpy(bytes, reply, count);

	return ret;
}

int __i2c_transfer(struct i2c_adapter *bus, struct i2c_msg *msgs, int count)
{
	int ret = start(msgs[0].addr);

	assert_true(bus->functionality & I2C_FUNC_I2C);
	assert_true(count == 2 && !msgs[0].flags && msgs[0].len == 1);
	assert_true(msgs[1].addr == 0x0b && msgs[1].flags == I2C_M_RD);

	if (bus->lost_messages)
		return count - bus->lost_messages;
	return ret ?: read_bytes(*msgs[0].buf, msgs[1].buf, msgs[1].len) ?: count;
}

static int read_smbus_block(u8 cmd, u8 *block)
{
	int ret = read_bytes(cmd, block, 1 + I2C_SMBUS_BLOCK_MAX);

	if (ret || adapter.blocks == BLOCKS_ANY_COUNT || (*block && *block <= I2C_SMBUS_BLOCK_MAX))
		return ret;

	return dev_err_probe(&client.dev, -EPROTO, "invalid block length\n");
}

int __i2c_smbus_xfer(struct i2c_adapter *bus, u16 addr, u16 flags, char direction, u8 cmd,
		     int protocol, union i2c_smbus_data *data)
{
	int ret = start(addr);

	if (ret)
		return ret;
	if (direction == I2C_SMBUS_WRITE) {
		assert_int_equal(protocol, I2C_SMBUS_WORD_DATA);
		return bus->write(cmd, data->word);
	}
	if (protocol == I2C_SMBUS_WORD_DATA)
		return read_bytes(cmd, data->block, 2);
	if (bus->blocks == BLOCKS_FAIL || bus->blocks == BLOCKS_UNTOUCHED)
		return bus->blocks == BLOCKS_FAIL ? -EIO : 0;
	if (protocol == I2C_SMBUS_BLOCK_DATA) {
		assert_true(bus->functionality & I2C_FUNC_SMBUS_READ_BLOCK_DATA);
		return read_smbus_block(cmd, data->block);
	}

	assert_true(bus->functionality & I2C_FUNC_SMBUS_READ_I2C_BLOCK);
	assert_in_range(data->block[0], 1, I2C_SMBUS_BLOCK_MAX);
	return read_bytes(cmd, data->block + 1, data->block[0]);
}
