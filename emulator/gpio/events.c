// SPDX-License-Identifier: GPL-2.0-only
/* What the engine calls: two GPIOs on one side, and slave events on the other. */

#include <linux/bitops.h>
#include <linux/ktime.h>

#include "gpio-target.h"

/* What the pull-up gives if the backend supplies nothing */
#define IDLE_BYTE	0xff

static struct gpio_target *bus_of(struct i2c_engine *engine)
{
	return container_of(engine, struct gpio_target, engine);
}

static bool get_line(struct i2c_engine *engine, enum i2c_line line)
{
	return gpiod_get_value(bus_of(engine)->lines[line]);
}

static void set_line(struct i2c_engine *engine, enum i2c_line line, bool high)
{
	gpiod_set_value(bus_of(engine)->lines[line], high);
}

static u64 now_ns(struct i2c_engine *engine)
{
	return ktime_get_ns();
}

static int deliver(struct gpio_target *bus, enum i2c_slave_event event, u8 *value)
{
	const struct gpio_target_backend *backend = &bus->backends[bus->address];

	return backend->deliver(backend->client, event, value);
}

/* As on the loopback bus, -ENXIO refuses the address itself. */
static bool address_received(struct i2c_engine *engine, u8 address, bool read, u8 *first)
{
	struct gpio_target *bus = bus_of(engine);
	int ret;

	bus->address = address;
	__set_bit(address, bus->addressed);
	*first = IDLE_BYTE;
	ret = deliver(bus, read ? I2C_SLAVE_READ_REQUESTED : I2C_SLAVE_WRITE_REQUESTED, first);
	if (ret && !read)
		bus->backends[address].refused = true;

	return ret != -ENXIO;
}

static bool byte_received(struct i2c_engine *engine, u8 byte)
{
	struct gpio_target *bus = bus_of(engine);

	return !bus->backends[bus->address].refused && !deliver(bus, I2C_SLAVE_WRITE_RECEIVED, &byte);
}

static u8 byte_wanted(struct i2c_engine *engine)
{
	u8 byte = IDLE_BYTE;

	deliver(bus_of(engine), I2C_SLAVE_READ_PROCESSED, &byte);

	return byte;
}

static void stop_received(struct i2c_engine *engine)
{
	struct gpio_target *bus = bus_of(engine);
	unsigned int address;
	u8 unused = 0;

	for_each_set_bit(address, bus->addressed, I2C_ENGINE_ADDRESSES) {
		bus->address = address;
		bus->backends[address].refused = false;
		deliver(bus, I2C_SLAVE_STOP, &unused);
	}
	bitmap_zero(bus->addressed, I2C_ENGINE_ADDRESSES);
}

const struct i2c_engine_ops gpio_target_engine_ops = {
	.get = get_line,
	.set = set_line,
	.now_ns = now_ns,
	.address = address_received,
	.write = byte_received,
	.read = byte_wanted,
	.stop = stop_received,
};
