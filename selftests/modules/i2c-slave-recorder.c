// SPDX-License-Identifier: GPL-2.0-only
/*
 * A slave backend that writes down what it is sent. At 0x09 it stands where a
 * smart charger would, and anywhere it shows the events that a controller gives.
 */

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/spinlock.h>

#include "bq-compat.h"

/* Either attribute then fits a page. */
#define RECORDER_EVENTS		768

struct recorder_event {
	u8 kind;		/* enum i2c_slave_event */
	u8 value;
};

struct recorder {
	spinlock_t lock;	/* protects all that follows */
	struct recorder_event events[RECORDER_EVENTS];
	unsigned int count;
	unsigned int hardirq_events;
	u8 next_reply;
};

static int recorder_event(struct i2c_client *client, enum i2c_slave_event event, u8 *value)
{
	struct recorder *recorder = i2c_get_clientdata(client);
	unsigned long flags;

	spin_lock_irqsave(&recorder->lock, flags);
	if (event == I2C_SLAVE_READ_REQUESTED || event == I2C_SLAVE_READ_PROCESSED)
		*value = recorder->next_reply++;
	if (recorder->count < RECORDER_EVENTS)
		recorder->events[recorder->count++] = (struct recorder_event){ event, *value };
	if (in_hardirq())
		recorder->hardirq_events++;
	spin_unlock_irqrestore(&recorder->lock, flags);

	return 0;
}

/* Entries stay until they are cleared, so they can be formatted with interrupts on. */
static unsigned int recorded(struct recorder *recorder)
{
	unsigned int count;

	spin_lock_irq(&recorder->lock);
	count = recorder->count;
	spin_unlock_irq(&recorder->lock);

	return count;
}

static ssize_t events_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char letters[] = {
		[I2C_SLAVE_WRITE_REQUESTED] = 'W',
		[I2C_SLAVE_READ_REQUESTED] = 'R',
		[I2C_SLAVE_READ_PROCESSED] = 'N',
		[I2C_SLAVE_STOP] = 'P',
	};
	struct recorder *recorder = dev_get_drvdata(dev);
	unsigned int i, count = recorded(recorder);
	int len = 0;

	for (i = 0; i < count; i++) {
		const struct recorder_event *event = &recorder->events[i];
		char end = i + 1 < count ? ' ' : '\n';

		if (event->kind == I2C_SLAVE_WRITE_RECEIVED)
			len += sysfs_emit_at(buf, len, "%02x%c", event->value, end);
		else
			len += sysfs_emit_at(buf, len, "%c%c", letters[event->kind], end);
	}

	return len;
}
static DEVICE_ATTR_RO(events);

static ssize_t messages_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct recorder *recorder = dev_get_drvdata(dev);
	unsigned int i, count = recorded(recorder);
	int len = 0;

	for (i = 0; i < count; i++) {
		const struct recorder_event *event = &recorder->events[i];
		bool more = i + 1 < count && event[1].kind == I2C_SLAVE_WRITE_RECEIVED;

		if (event->kind == I2C_SLAVE_WRITE_RECEIVED)
			len += sysfs_emit_at(buf, len, "0x%02x%c", event->value, more ? ' ' : '\n');
	}

	return len;
}
static DEVICE_ATTR_RO(messages);

static ssize_t hardirq_events_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct recorder *recorder = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(recorder->hardirq_events));
}
static DEVICE_ATTR_RO(hardirq_events);

static ssize_t clear_store(struct device *dev, struct device_attribute *attr,
			   const char *buf, size_t count)
{
	struct recorder *recorder = dev_get_drvdata(dev);

	if (!sysfs_streq(buf, "1"))
		return -EINVAL;

	spin_lock_irq(&recorder->lock);
	recorder->count = 0;
	recorder->hardirq_events = 0;
	recorder->next_reply = 0;
	spin_unlock_irq(&recorder->lock);

	return count;
}
static DEVICE_ATTR_WO(clear);

static struct attribute *recorder_attrs[] = {
	&dev_attr_events.attr,
	&dev_attr_messages.attr,
	&dev_attr_hardirq_events.attr,
	&dev_attr_clear.attr,
	NULL
};
ATTRIBUTE_GROUPS(recorder);

static int recorder_probe(struct i2c_client *client)
{
	struct recorder *recorder;

	recorder = devm_kzalloc(&client->dev, sizeof(*recorder), GFP_KERNEL);
	if (!recorder)
		return -ENOMEM;

	spin_lock_init(&recorder->lock);
	i2c_set_clientdata(client, recorder);

	return i2c_slave_register(client, recorder_event);
}

static void recorder_remove(struct i2c_client *client)
{
	i2c_slave_unregister(client);
}

static const struct i2c_device_id recorder_ids[] = {
	{ "slave-recorder" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, recorder_ids);

static struct i2c_driver recorder_driver = {
	.driver = {
		.name = "i2c-slave-recorder",
		.dev_groups = recorder_groups,
	},
	.BQ_I2C_PROBE = recorder_probe,
	.remove = recorder_remove,
	.id_table = recorder_ids,
};
module_i2c_driver(recorder_driver);

MODULE_DESCRIPTION("I2C slave backend that records what it is sent");
MODULE_LICENSE("GPL");
