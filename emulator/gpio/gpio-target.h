/* SPDX-License-Identifier: GPL-2.0-only */
/* i2c-gpio-target: the kernel around the protocol engine */
#ifndef GPIO_TARGET_H
#define GPIO_TARGET_H

#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "bq-compat.h"
#include "model/i2c/engine.h"

#define GPIO_TARGET_NAME	"i2c-gpio-target"

struct gpio_target_backend {
	struct i2c_client *client;
	i2c_slave_cb_t deliver;
	bool refused;		/* a write, which holds until the stop */
};

/**
 * struct gpio_target - one bus
 * @adapter: takes the backends, and sends their messages
 * @lines: SCL and SDA, open drain
 * @timer: runs the engine when no edge does
 * @progress: woken when the engine has run
 * @lock: protects all that follows
 * @timer_ns: when @timer fires, or I2C_ENGINE_NEVER
 * @running: the engine may touch the lines
 * @engine: the protocol
 * @backends: by address
 * @addressed: those that are owed a stop
 * @address: the last that the host sent
 */
struct gpio_target {
	struct i2c_adapter adapter;
	struct gpio_desc *lines[I2C_LINES];
	struct hrtimer timer;
	wait_queue_head_t progress;
	spinlock_t lock;
	u64 timer_ns;
	bool running;
	struct i2c_engine engine;
	struct gpio_target_backend backends[I2C_ENGINE_ADDRESSES];
	DECLARE_BITMAP(addressed, I2C_ENGINE_ADDRESSES);
	u8 address;
};

/* events.c */
extern const struct i2c_engine_ops gpio_target_engine_ops;

/* sysfs.c */
extern const struct attribute_group *gpio_target_groups[];

#endif /* GPIO_TARGET_H */
