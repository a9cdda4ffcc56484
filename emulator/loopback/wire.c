// SPDX-License-Identifier: GPL-2.0-only
/* The master side: walks a transfer byte by byte, in the time that a wire would take. */

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/sched.h>

#include "loopback.h"
#include "common/slave-address.h"

#define SMBUS_HOST_ADDRESS	0x08
#define SMBUS_CHARGER_ADDRESS	0x09
#define SMBUS_HOST_NOTIFY_LEN	3
#define SMBUS_TIMEOUT_US	35000

#define CLOCKS_PER_BYTE		9
#define CLOCKS_PER_CONDITION	1	/* a start or a stop */

#define FUNC_UP_TO_WORDS	(I2C_FUNC_SMBUS_QUICK | I2C_FUNC_SMBUS_BYTE | \
				 I2C_FUNC_SMBUS_BYTE_DATA | I2C_FUNC_SMBUS_WORD_DATA)

/* What an adapter returns when its address, or a byte after it, is not acknowledged */
static const struct nak_errors {
	int address;
	int data;
} nak_errors[] = {
	[LOOPBACK_ALGO_BIT]	= { -ENXIO, -EIO },
	[LOOPBACK_I801]		= { -ENXIO, -ENXIO },
	[LOOPBACK_BCM2835]	= { -EREMOTEIO, -EREMOTEIO },
	[LOOPBACK_CP2112]	= { -ETIMEDOUT, -EIO },
};

/* A transfer in progress */
struct transfer {
	struct loopback_bus *bus;
	const struct loopback_controller_ops *controller;
	const struct nak_errors *nak;
	ktime_t due;		/* when the wire gets to where the transfer is */
	u32 clocks;		/* not yet added to @due */
};

struct loopback_target *loopback_find_target(struct loopback_bus *bus, u16 address)
{
	struct loopback_target *target;

	lockdep_assert_held(&bus->lock);
	list_for_each_entry(target, &bus->targets, node)
		if (slave_address(target->client) == address)
			return target;

	return NULL;
}

/* Sleeps until the bits so far have passed, and then for @extra_us. */
static void wait_for_wire(struct transfer *transfer, u32 extra_us)
{
	u32 frequency_hz = READ_ONCE(transfer->bus->settings.frequency_hz);
	u64 ns = (u64)extra_us * NSEC_PER_USEC;

	if (frequency_hz)
		ns += div_u64((u64)transfer->clocks * NSEC_PER_SEC, frequency_hz);
	transfer->clocks = 0;
	if (!ns)
		return;

	transfer->due = ktime_add_ns(transfer->due, ns);
	do {
		set_current_state(TASK_UNINTERRUPTIBLE);
	} while (schedule_hrtimeout(&transfer->due, HRTIMER_MODE_ABS));
}

static int write_message(struct transfer *transfer, struct loopback_target *target,
			 const struct i2c_msg *msg)
{
	unsigned int i;

	for (i = 0; i < msg->len; i++) {
		transfer->clocks += CLOCKS_PER_BYTE;
		if (!transfer->controller->write(target, i, msg->buf[i]))
			return transfer->nak->data;
	}

	return 0;
}

static int read_message(struct transfer *transfer, struct loopback_target *target,
			struct i2c_msg *msg)
{
	u32 stretch_us = READ_ONCE(transfer->bus->settings.stretch_us);
	unsigned int i;

	if (stretch_us)
		wait_for_wire(transfer, stretch_us);

	for (i = 0; i < msg->len; i++) {
		bool is_count = !i && (msg->flags & I2C_M_RECV_LEN);

		transfer->clocks += CLOCKS_PER_BYTE;
		msg->buf[i] = transfer->controller->read(target, i, !is_count && i + 1 == msg->len);
		if (!is_count)
			continue;
		if (!msg->buf[0] || msg->buf[0] > I2C_SMBUS_BLOCK_MAX) {
			/* Not rate-limited in i2c-algo-bit and i2c-i801 either */
			dev_err(&transfer->bus->host.dev, "invalid block length (%u)\n", msg->buf[0]);
			return -EPROTO;
		}
		msg->len += msg->buf[0];
	}

	return 0;
}

static bool is_host_notify(const struct i2c_msg *msg)
{
	return msg->addr == SMBUS_HOST_ADDRESS && !(msg->flags & I2C_M_RD) &&
	       msg->len == SMBUS_HOST_NOTIFY_LEN;
}

static int run_message(struct transfer *transfer, struct i2c_msg *msg)
{
	struct loopback_bus *bus = transfer->bus;
	struct loopback_target *target = loopback_find_target(bus, msg->addr);
	bool read = msg->flags & I2C_M_RD;

	transfer->clocks += CLOCKS_PER_CONDITION + CLOCKS_PER_BYTE;

	if (is_host_notify(msg)) {
		/* The host acknowledges whether or not a driver wants to know. */
		i2c_handle_smbus_host_notify(&bus->host, msg->buf[0] >> 1);
		if (!target) {
			transfer->clocks += msg->len * CLOCKS_PER_BYTE;
			return 0;
		}
	}
	if (!target)
		return transfer->nak->address;

	target->addressed = true;
	if (!transfer->controller->address(target, read))
		return transfer->nak->address;

	return read ? read_message(transfer, target, msg) : write_message(transfer, target, msg);
}

static int run_transfer(struct transfer *transfer, struct i2c_msg *msgs, int count)
{
	struct loopback_target *target;
	int i, ret = 0;

	if (READ_ONCE(transfer->bus->settings.busy))
		return -EBUSY;

	if (READ_ONCE(transfer->bus->settings.stuck)) {
		wait_for_wire(transfer, SMBUS_TIMEOUT_US);
		return -ETIMEDOUT;
	}

	for (i = 0; i < count && !ret; i++)
		ret = run_message(transfer, &msgs[i]);

	transfer->clocks += CLOCKS_PER_CONDITION;
	list_for_each_entry(target, &transfer->bus->targets, node) {
		if (target->addressed)
			transfer->controller->stop(target);
		target->addressed = false;
	}
	wait_for_wire(transfer, 0);

	return ret;
}

static void count_transfer(struct loopback_bus *bus, const struct i2c_msg *msgs, int count)
{
	int i;

	if (msgs->addr == SMBUS_HOST_ADDRESS || msgs->addr == SMBUS_CHARGER_ADDRESS) {
		bus->broadcasts++;
		return;
	}

	bus->transfers++;
	for (i = 0; i < count; i++) {
		if (!(msgs[i].flags & I2C_M_RD) && msgs[i].len > 1) {
			bus->writes++;
			break;
		}
	}
}

u32 loopback_functionality(struct i2c_adapter *adapter)
{
	static const u32 masters[] = {
		[LOOPBACK_ALL]			= I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL_ALL,
		[LOOPBACK_NO_BLOCK_READ]	= I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL,
		[LOOPBACK_I2C_BLOCK]		= FUNC_UP_TO_WORDS | I2C_FUNC_SMBUS_I2C_BLOCK,
		[LOOPBACK_WORDS]		= FUNC_UP_TO_WORDS,
		[LOOPBACK_BROKEN_BLOCK_READ]	= I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL_ALL,
	};
	struct loopback_bus *bus = i2c_get_adapdata(adapter);

	return masters[READ_ONCE(bus->settings.protocols)] | I2C_FUNC_SLAVE |
	       I2C_FUNC_SMBUS_HOST_NOTIFY;
}

static bool is_supported(u32 functionality, const struct i2c_msg *msg)
{
	unsigned int command_len = msg->flags & I2C_M_RD ? 0 : 1;

	if (msg->flags & I2C_M_TEN)
		return false;
	if (msg->flags & I2C_M_RECV_LEN)
		return functionality & I2C_FUNC_SMBUS_READ_BLOCK_DATA;
	if (functionality & I2C_FUNC_I2C)
		return true;
	if (functionality & I2C_FUNC_SMBUS_I2C_BLOCK)
		return msg->len <= command_len + I2C_SMBUS_BLOCK_MAX;

	return msg->len <= command_len + sizeof(u16);
}

int loopback_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct transfer transfer = { .bus = i2c_get_adapdata(adapter) };
	struct loopback_bus *bus = transfer.bus;
	u32 functionality = loopback_functionality(adapter);
	int i, ret;

	for (i = 0; i < count; i++)
		if (!is_supported(functionality, &msgs[i]))
			return -EOPNOTSUPP;

	mutex_lock(&bus->lock);
	transfer.controller = &loopback_controllers[READ_ONCE(bus->settings.controller)];
	transfer.nak = &nak_errors[READ_ONCE(bus->settings.nak_errors)];
	transfer.due = ktime_get();
	count_transfer(bus, msgs, count);
	ret = run_transfer(&transfer, msgs, count);
	mutex_unlock(&bus->lock);

	return ret ?: count;
}

/* Of the controllers that a split bus imitates, only DesignWare from 7.0 can be master too. */
u32 loopback_target_functionality(struct i2c_adapter *adapter)
{
	struct loopback_bus *bus = i2c_get_adapdata(adapter);

	if (READ_ONCE(bus->settings.controller) != LOOPBACK_DESIGNWARE_7_0)
		return I2C_FUNC_SLAVE;

	return I2C_FUNC_SLAVE | I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

int loopback_target_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct loopback_bus *bus = i2c_get_adapdata(adapter);
	struct loopback_target *target;
	int ret;

	if (!i2c_check_functionality(adapter, I2C_FUNC_I2C))
		return -EOPNOTSUPP;

	WRITE_ONCE(bus->target_is_master, true);
	ret = loopback_transfer(adapter, msgs, count);

	/* Its driver starts afresh as a target. */
	mutex_lock(&bus->lock);
	list_for_each_entry(target, &bus->targets, node)
		if (target->client->adapter == adapter)
			target->state = LOOPBACK_IDLE;
	WRITE_ONCE(bus->target_is_master, false);
	mutex_unlock(&bus->lock);

	return ret;
}

/*
 * hid-mcp2221 sends the command of either kind of block read, and never the read.
 * All else is declined here, and the core turns it into plain messages.
 */
int loopback_smbus_transfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			    char read_write, u8 command, int size, union i2c_smbus_data *data)
{
	struct loopback_bus *bus = i2c_get_adapdata(adapter);
	struct i2c_msg msg = { .addr = address, .len = 1, .buf = &command };
	int ret;

	if (READ_ONCE(bus->settings.protocols) != LOOPBACK_BROKEN_BLOCK_READ ||
	    read_write != I2C_SMBUS_READ ||
	    (size != I2C_SMBUS_BLOCK_DATA && size != I2C_SMBUS_I2C_BLOCK_DATA))
		return -EOPNOTSUPP;

	ret = loopback_transfer(adapter, &msg, 1);

	return ret < 0 ? ret : -EIO;
}
