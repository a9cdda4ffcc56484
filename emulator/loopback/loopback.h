/* SPDX-License-Identifier: GPL-2.0-only */
/* i2c-loopback: a bus whose master side reaches the slave backends on it */
#ifndef LOOPBACK_H
#define LOOPBACK_H

#include <linux/completion.h>
#include <linux/i2c.h>
#include <linux/irq_work.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/notifier.h>

#include "bq-compat.h"

/* The slave controller that a bus imitates */
enum loopback_controller {
	LOOPBACK_STANDARD,
	LOOPBACK_PREFETCH,
	LOOPBACK_IGNORE_NAK,
	LOOPBACK_DESIGNWARE_6_1,
	LOOPBACK_DESIGNWARE_6_12,
	LOOPBACK_DESIGNWARE_6_12_LATE,
	LOOPBACK_DESIGNWARE_6_12_BASIC,
	LOOPBACK_DESIGNWARE_7_0,
	LOOPBACK_CONTROLLERS
};

/* What the master side of a bus can do */
enum loopback_protocols {
	LOOPBACK_ALL,
	LOOPBACK_NO_BLOCK_READ,
	LOOPBACK_I2C_BLOCK,
	LOOPBACK_WORDS,
	LOOPBACK_BROKEN_BLOCK_READ,
};

/* The adapter whose error numbers a NAK gets */
enum loopback_nak_errors {
	LOOPBACK_ALGO_BIT,
	LOOPBACK_I801,
	LOOPBACK_BCM2835,
	LOOPBACK_CP2112,
};

/**
 * struct loopback_target - a backend, and the controller in front of it
 * @node: entry in &loopback_bus.targets
 * @bus: the bus that it listens on
 * @client: the backend's device
 * @deliver: hands the backend an event
 * @addressed: the running transfer has addressed it, so it is owed a stop
 * @refused: the backend refused a write, which holds until the stop
 * @state: the direction that a DesignWare driver believes to be in progress
 * @stop_pending: a stop that the interrupt handler has not seen yet
 * @fetched: the byte that goes out next
 */
struct loopback_target {
	struct list_head node;
	struct loopback_bus *bus;
	struct i2c_client *client;
	i2c_slave_cb_t deliver;
	bool addressed;
	bool refused;
	enum { LOOPBACK_IDLE, LOOPBACK_WRITING, LOOPBACK_READING } state;
	bool stop_pending;
	u8 fetched;
};

/**
 * struct loopback_controller_ops - turns what happens on the wire into slave events
 * @address: its address was sent; returns whether it is acknowledged
 * @write: byte @index of a message arrives; returns whether it is acknowledged
 * @read: byte @index of a message goes out; the master will NAK it if @last
 * @stop: the transfer has ended
 */
struct loopback_controller_ops {
	bool (*address)(struct loopback_target *target, bool read);
	bool (*write)(struct loopback_target *target, unsigned int index, u8 byte);
	u8 (*read)(struct loopback_target *target, unsigned int index, bool last);
	void (*stop)(struct loopback_target *target);
};

/* One slave event on its way through an interrupt */
struct loopback_irq {
	struct irq_work work;
	struct completion done;
	struct loopback_target *target;
	enum i2c_slave_event event;
	u8 *value;
	int result;
};

/* What sysfs shows; docs/ABI/sysfs-bus-i2c-loopback describes each. */
struct loopback_settings {
	u32 controller;
	u32 protocols;
	u32 nak_errors;
	bool hardirq;
	bool host_notify;
	u32 frequency_hz;
	u32 stretch_us;
	bool stuck;
	bool busy;
};

/**
 * struct loopback_bus - one wire
 * @host: the adapter that is master, and takes backends too
 * @quirks: those of @host
 * @target_only: a second adapter on a split bus, which takes one backend
 * @target_is_master: @target_only is in a transfer of its own, or waits for the wire
 * @client_events: watches the devices on @host
 * @lock: held for a whole transfer; protects all that follows
 * @targets: the backends of both adapters
 * @irq: the event being delivered
 * @settings: also read without @lock, since a change need not wait for a slow transfer
 * @transfers: transfers to devices
 * @writes: those of them that carried more than a command
 * @broadcasts: transfers to the SMBus host and charger addresses
 */
struct loopback_bus {
	struct i2c_adapter host;
	struct i2c_adapter_quirks quirks;
	struct i2c_adapter target_only;
	bool target_is_master;
	struct notifier_block client_events;
	struct mutex lock;
	struct list_head targets;
	struct loopback_irq irq;
	struct loopback_settings settings;
	u32 transfers;
	u32 writes;
	u32 broadcasts;
};

extern const char *const loopback_controller_names[LOOPBACK_CONTROLLERS];
extern const struct loopback_controller_ops loopback_controllers[LOOPBACK_CONTROLLERS];
extern const struct attribute_group *loopback_groups[];

int loopback_client_event(struct notifier_block *block, unsigned long action, void *dev);
void loopback_settle_clients(void);
int devm_loopback_irq_init(struct device *dev, struct loopback_irq *irq);
struct loopback_target *loopback_find_target(struct loopback_bus *bus, u16 address);
u32 loopback_functionality(struct i2c_adapter *adapter);
int loopback_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count);
u32 loopback_target_functionality(struct i2c_adapter *adapter);
int loopback_target_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count);
int loopback_smbus_transfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			    char read_write, u8 command, int size, union i2c_smbus_data *data);

#endif /* LOOPBACK_H */
