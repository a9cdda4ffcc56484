/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Stands in for the kernel's header, with one adapter that has real ones' habits.
 */
#ifndef FAKE_I2C_H
#define FAKE_I2C_H

#include_next <linux/i2c.h>

#include "fake-kernel.h"

#define I2C_AQ_NO_CLK_STRETCH	BIT(4)
#define FAKE_REPLY_SIZE		(2 + I2C_SMBUS_BLOCK_MAX)

/* What becomes of a block read through the adapter's SMBus function */
enum fake_blocks {
	BLOCKS_STRICT,		/* i2c-i801: a count of 0 or above 32 is EPROTO, and logged */
	BLOCKS_ANY_COUNT,	/* hid-cp2112 */
	BLOCKS_FAIL,		/* hid-mcp2221 */
	BLOCKS_UNTOUCHED,	/* the same, when its chip reports no error */
};

extern struct i2c_adapter {
	const char *name;
	u32 functionality;
	u64 quirks;
	enum fake_blocks blocks;
	int lost_messages;	/* of each plain transfer */
	int error;		/* of each transfer */
	unsigned int transfer_us;

	/* The pack. Each returns 0 or an errno, and @reply starts as 0xff. */
	int (*read)(u8 cmd, u8 reply[FAKE_REPLY_SIZE]);
	int (*write)(u8 cmd, u16 word);

	struct mutex lock;	/* of the bus */
	unsigned int times_locked;
	unsigned long transfers;
	size_t bytes;		/* in the last read */
} adapter;

extern struct i2c_client {
	struct device dev;
	struct i2c_adapter *adapter;
	u16 addr;
	u16 flags;
} client;

/* Starts the kernel afresh, with a capable adapter at 100 kHz. */
void fake_boot(int (*read)(u8 cmd, u8 reply[FAKE_REPLY_SIZE]), int (*write)(u8 cmd, u16 word));

#define i2c_check_functionality(bus, f)	((bus)->functionality & (f))
#define i2c_check_quirks(bus, quirk)	((bus)->quirks & (quirk))
#define i2c_lock_bus(bus, ...)		adapter_take(bus)
#define i2c_unlock_bus(bus, ...)	mutex_unlock(&(bus)->lock)

void adapter_take(struct i2c_adapter *bus);
int __i2c_transfer(struct i2c_adapter *bus, struct i2c_msg *msgs, int count);
int __i2c_smbus_xfer(struct i2c_adapter *bus, u16 addr, u16 flags, char direction, u8 cmd,
		     int protocol, union i2c_smbus_data *data);

#endif /* FAKE_I2C_H */
