/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every difference between kernel versions and configurations. The modules
 * are written for the newest interface, and this header supplies it to the
 * older kernels.
 */
#ifndef BQ_COMPAT_H
#define BQ_COMPAT_H

#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/kthread.h>
#include <linux/platform_device.h>
#include <linux/power_supply.h>
#include <linux/sysfs.h>
#include <linux/version.h>

#define BQ_KERNEL_FROM(major, minor)	(LINUX_VERSION_CODE >= KERNEL_VERSION(major, minor, 0))

#if BQ_KERNEL_FROM(6, 12)
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

/* The member of struct i2c_driver for "int probe(struct i2c_client *)" */
#if BQ_KERNEL_FROM(6, 3)
#define BQ_I2C_PROBE			probe
#else
#define BQ_I2C_PROBE			probe_new
#endif

/* The qualifier of a struct bin_attribute, in its callbacks and in a group's list */
#if BQ_KERNEL_FROM(6, 16)
#define BQ_BIN_ATTR_CONST		const
#else
#define BQ_BIN_ATTR_CONST
#endif

#if !BQ_KERNEL_FROM(6, 13)
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock_id, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock_id, mode);
	timer->function = function;
}
#endif

#if !BQ_KERNEL_FROM(6, 14)
#define kthread_run_worker		kthread_create_worker
#endif

/* What gpio_chip.set returns: "return BQ_GPIO_SET_OK;" ends it on every kernel. */
#if BQ_KERNEL_FROM(6, 17)
#define BQ_GPIO_SET_RESULT		int
#define BQ_GPIO_SET_OK			0
#else
#define BQ_GPIO_SET_RESULT		void
#define BQ_GPIO_SET_OK
#endif

/* The device of the controller that has @gpio, or NULL */
static inline struct device *bq_gpiod_controller(struct gpio_desc *gpio)
{
#if BQ_KERNEL_FROM(6, 7)
	return gpio_device_to_device(gpiod_to_gpio_device(gpio))->parent;
#else
	return gpiod_to_chip(gpio)->parent;
#endif
}

/* Members of struct i2c_algorithm */
#if BQ_KERNEL_FROM(6, 11)
#define BQ_I2C_XFER			xfer
#define BQ_I2C_REG_TARGET		reg_target
#define BQ_I2C_UNREG_TARGET		unreg_target
#else
#define BQ_I2C_XFER			master_xfer
#define BQ_I2C_REG_TARGET		reg_slave
#define BQ_I2C_UNREG_TARGET		unreg_slave
#endif

/*
 * No module can add CONFIG_I2C_SLAVE to a kernel that lacks it. There the rest
 * of this header stands in for the two calls that a backend makes, on every
 * adapter that has a struct bq_slave_algorithm. It keeps no state and exports
 * nothing, so a backend depends on no bus's module, as with the real API.
 */
#if !IS_ENABLED(CONFIG_I2C_SLAVE)
/* Only newer kernels declare the events in such a configuration, so ours get other names. */
#define i2c_slave_event			bq_slave_event
#define i2c_slave_cb_t			bq_slave_cb_t
#define i2c_slave_register		bq_slave_register
#define i2c_slave_unregister		bq_slave_unregister
#define I2C_SLAVE_READ_REQUESTED	BQ_SLAVE_READ_REQUESTED
#define I2C_SLAVE_WRITE_REQUESTED	BQ_SLAVE_WRITE_REQUESTED
#define I2C_SLAVE_READ_PROCESSED	BQ_SLAVE_READ_PROCESSED
#define I2C_SLAVE_WRITE_RECEIVED	BQ_SLAVE_WRITE_RECEIVED
#define I2C_SLAVE_STOP			BQ_SLAVE_STOP

enum i2c_slave_event {
	I2C_SLAVE_READ_REQUESTED,
	I2C_SLAVE_WRITE_REQUESTED,
	I2C_SLAVE_READ_PROCESSED,
	I2C_SLAVE_WRITE_RECEIVED,
	I2C_SLAVE_STOP,
};

typedef int (*i2c_slave_cb_t)(struct i2c_client *client, enum i2c_slave_event event, u8 *value);
#endif

/**
 * struct bq_slave_algorithm - a bus that takes backends, in either configuration
 * @i2c: what the I2C core sees
 * @add: from now on, hand the events for @client's address to @deliver
 * @remove: stop that; no event may be under way when it returns
 *
 * Both are called with the adapter locked. Fill it in with BQ_SLAVE_ALGORITHM(),
 * and give it to an adapter with bq_set_slave_algorithm().
 */
struct bq_slave_algorithm {
	struct i2c_algorithm i2c;
	int (*add)(struct i2c_client *client, i2c_slave_cb_t deliver);
	int (*remove)(struct i2c_client *client);
};

/* After the two functions come the initializers of the struct i2c_algorithm. */
#define BQ_SLAVE_ALGORITHM(_add, _remove, ...) \
	{ .i2c = { __VA_ARGS__, BQ_SLAVE_OPS(_remove) }, .add = (_add), .remove = (_remove) }

static inline void bq_set_slave_algorithm(struct i2c_adapter *adapter,
					  const struct bq_slave_algorithm *algorithm)
{
	adapter->algo = &algorithm->i2c;
	/* A mark that can be checked without following a pointer of some other driver's */
	adapter->dev.platform_data = (void *)adapter->algo;
}

static inline const struct bq_slave_algorithm *bq_slave_algorithm(const struct i2c_adapter *adapter)
{
	if (adapter->dev.platform_data != adapter->algo)
		return NULL;

	return container_of(adapter->algo, const struct bq_slave_algorithm, i2c);
}

#if IS_ENABLED(CONFIG_I2C_SLAVE)
static inline int bq_reg_target(struct i2c_client *client)
{
	return bq_slave_algorithm(client->adapter)->add(client, i2c_slave_event);
}

#define BQ_SLAVE_OPS(_remove) .BQ_I2C_REG_TARGET = bq_reg_target, .BQ_I2C_UNREG_TARGET = (_remove)
#else
#define BQ_SLAVE_OPS(...)

static inline int i2c_slave_register(struct i2c_client *client, i2c_slave_cb_t slave_cb)
{
	const struct bq_slave_algorithm *algorithm = bq_slave_algorithm(client->adapter);
	int ret;

	if (!algorithm) {
		dev_err(&client->dev, "this adapter takes no backend without CONFIG_I2C_SLAVE\n");
		return -EOPNOTSUPP;
	}

	/* The addresses that the I2C specification reserves */
	if (!(client->flags & I2C_CLIENT_TEN) && (client->addr < 0x08 || client->addr > 0x77))
		return -EINVAL;

	i2c_lock_bus(client->adapter, I2C_LOCK_ROOT_ADAPTER);
	ret = algorithm->add(client, slave_cb);
	i2c_unlock_bus(client->adapter, I2C_LOCK_ROOT_ADAPTER);

	return ret;
}

static inline int i2c_slave_unregister(struct i2c_client *client)
{
	const struct bq_slave_algorithm *algorithm = bq_slave_algorithm(client->adapter);
	int ret;

	if (!algorithm)
		return -EOPNOTSUPP;

	i2c_lock_bus(client->adapter, I2C_LOCK_ROOT_ADAPTER);
	ret = algorithm->remove(client);
	i2c_unlock_bus(client->adapter, I2C_LOCK_ROOT_ADAPTER);

	return ret;
}
#endif

#endif /* BQ_COMPAT_H */
