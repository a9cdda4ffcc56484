// SPDX-License-Identifier: GPL-2.0-only
/*
 * A 24C01 to test programmers against. Unlike i2c-slave-eeprom it has the
 * habits that lose data: a write wraps within its page and takes effect only at
 * the stop, the chip is deaf while it programs, and it can lose power there.
 */

#include <linux/bitops.h>
#include <linux/i2c.h>
#include <linux/ktime.h>
#include <linux/log2.h>
#include <linux/module.h>
#include <linux/spinlock.h>

#include "bq-compat.h"

#define EE_SIZE			128
#define EE_MAX_PAGE		16
#define EE_ERASED		0xff
#define EE_FLIPPED_BIT		BIT(4)

enum ee_setting {
	EE_PAGE_SIZE,
	EE_WRITE_TIME_US,
	EE_WRITE_PROTECT,
	EE_PRESENT,
	EE_CUT_AT,
	EE_CUT_ERASES_PAGE,
	EE_FLIP_READ_AT,
	EE_FLIP_WRITE_AT,
	EE_WRITE_CYCLES,
	EE_BUSY_NAKS,
	EE_SETTINGS
};

struct ee {
	spinlock_t lock;	/* protects all that follows */
	u32 setting[EE_SETTINGS];
	u8 memory[EE_SIZE];
	u8 pointer;
	enum { EE_IGNORING, EE_WANTS_ADDRESS, EE_WANTS_DATA } state;
	u8 latch[EE_MAX_PAGE];
	unsigned long latched;	/* a bit for each byte of the page */
	ktime_t ready;
};

/* Counts an event, and says whether it is the one that a fault waits for. */
static bool ee_due(struct ee *ee, enum ee_setting countdown)
{
	return ee->setting[countdown] && !--ee->setting[countdown];
}

static int ee_start(struct ee *ee)
{
	ee->state = EE_IGNORING;
	ee->latched = 0;

	if (!ee->setting[EE_PRESENT])
		return -ENXIO;
	if (ktime_before(ktime_get(), ee->ready)) {
		ee->setting[EE_BUSY_NAKS]++;
		return -ENXIO;
	}
	return 0;
}

static int ee_receive(struct ee *ee, u8 byte)
{
	unsigned int in_page = ee->setting[EE_PAGE_SIZE] - 1;

	if (ee->state == EE_IGNORING)
		return -EBUSY;
	if (ee_due(ee, EE_FLIP_WRITE_AT))
		byte ^= EE_FLIPPED_BIT;

	if (ee->state == EE_WANTS_ADDRESS) {
		ee->pointer = byte % EE_SIZE;
		ee->state = EE_WANTS_DATA;
		return 0;
	}

	ee->latch[ee->pointer & in_page] = byte;
	__set_bit(ee->pointer & in_page, &ee->latched);
	ee->pointer = (ee->pointer & ~in_page) | ((ee->pointer + 1) & in_page);
	return 0;
}

static u8 ee_send(struct ee *ee)
{
	u8 byte = ee->memory[ee->pointer];

	ee->pointer = (ee->pointer + 1) % EE_SIZE;
	return ee_due(ee, EE_FLIP_READ_AT) ? byte ^ EE_FLIPPED_BIT : byte;
}

static void ee_program(struct ee *ee)
{
	unsigned int i, size = ee->setting[EE_PAGE_SIZE];
	u8 *page = &ee->memory[round_down(ee->pointer, size)];

	ee->setting[EE_WRITE_CYCLES]++;
	ee->ready = ktime_add_us(ktime_get(), ee->setting[EE_WRITE_TIME_US]);

	for_each_set_bit(i, &ee->latched, size) {
		if (ee_due(ee, EE_CUT_AT)) {
			if (ee->setting[EE_CUT_ERASES_PAGE])
				memset(page, EE_ERASED, size);
			ee->setting[EE_PRESENT] = 0;
			return;
		}
		page[i] = ee->latch[i];
	}
}

static int ee_event(struct i2c_client *client, enum i2c_slave_event event, u8 *value)
{
	struct ee *ee = i2c_get_clientdata(client);
	unsigned long flags;
	int ret = 0;

	spin_lock_irqsave(&ee->lock, flags);
	switch (event) {
	case I2C_SLAVE_WRITE_REQUESTED:
		ret = ee_start(ee);
		if (!ret)
			ee->state = EE_WANTS_ADDRESS;
		break;
	case I2C_SLAVE_WRITE_RECEIVED:
		ret = ee_receive(ee, *value);
		break;
	case I2C_SLAVE_READ_REQUESTED:
	case I2C_SLAVE_READ_PROCESSED:
		ret = ee_start(ee);
		*value = ret ? EE_ERASED : ee_send(ee);
		break;
	case I2C_SLAVE_STOP:
		if (ee->latched && !ee->setting[EE_WRITE_PROTECT])
			ee_program(ee);
		ee->latched = 0;
		break;
	}
	spin_unlock_irqrestore(&ee->lock, flags);

	return ret;
}

struct ee_attribute {
	struct device_attribute attr;
	enum ee_setting setting;
	u32 max;
};

static ssize_t ee_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct ee_attribute *ee_attr = container_of(attr, struct ee_attribute, attr);
	struct ee *ee = dev_get_drvdata(dev);
	u32 value;

	spin_lock_irq(&ee->lock);
	value = ee->setting[ee_attr->setting];
	spin_unlock_irq(&ee->lock);

	return sysfs_emit(buf, "%u\n", value);
}

static ssize_t ee_store(struct device *dev, struct device_attribute *attr, const char *buf,
			size_t count)
{
	const struct ee_attribute *ee_attr = container_of(attr, struct ee_attribute, attr);
	struct ee *ee = dev_get_drvdata(dev);
	u32 value;
	int ret;

	ret = kstrtou32(buf, 0, &value);
	if (ret)
		return ret;
	if (value > ee_attr->max || (ee_attr->setting == EE_PAGE_SIZE && !is_power_of_2(value)))
		return -ERANGE;

	spin_lock_irq(&ee->lock);
	ee->setting[ee_attr->setting] = value;
	spin_unlock_irq(&ee->lock);

	return count;
}

#define EE_ATTR(name, setting, max) \
	(&((struct ee_attribute){ __ATTR(name, 0644, ee_show, ee_store), setting, max }).attr.attr)

static struct attribute *ee_attrs[] = {
	EE_ATTR(page_size, EE_PAGE_SIZE, EE_MAX_PAGE),
	EE_ATTR(write_time_us, EE_WRITE_TIME_US, USEC_PER_SEC),
	EE_ATTR(write_protect, EE_WRITE_PROTECT, 1),
	EE_ATTR(present, EE_PRESENT, 1),
	EE_ATTR(cut_at, EE_CUT_AT, U32_MAX),
	EE_ATTR(cut_erases_page, EE_CUT_ERASES_PAGE, 1),
	EE_ATTR(flip_read_at, EE_FLIP_READ_AT, U32_MAX),
	EE_ATTR(flip_write_at, EE_FLIP_WRITE_AT, U32_MAX),
	EE_ATTR(write_cycles, EE_WRITE_CYCLES, 0),
	EE_ATTR(busy_naks, EE_BUSY_NAKS, 0),
	NULL
};

/* sysfs keeps both within the attribute's size. */
static ssize_t eeprom_read(struct file *file, struct kobject *kobj,
			   BQ_BIN_ATTR_CONST struct bin_attribute *attr, char *buf, loff_t offset,
			   size_t count)
{
	struct ee *ee = dev_get_drvdata(kobj_to_dev(kobj));

	spin_lock_irq(&ee->lock);
	memcpy(buf, ee->memory + offset, count);
	spin_unlock_irq(&ee->lock);

	return count;
}

static ssize_t eeprom_write(struct file *file, struct kobject *kobj,
			    BQ_BIN_ATTR_CONST struct bin_attribute *attr, char *buf, loff_t offset,
			    size_t count)
{
	struct ee *ee = dev_get_drvdata(kobj_to_dev(kobj));

	spin_lock_irq(&ee->lock);
	memcpy(ee->memory + offset, buf, count);
	spin_unlock_irq(&ee->lock);

	return count;
}
static BIN_ATTR_RW(eeprom, EE_SIZE);

static BQ_BIN_ATTR_CONST struct bin_attribute *ee_bin_attrs[] = {
	&bin_attr_eeprom,
	NULL
};

static const struct attribute_group ee_group = {
	.attrs = ee_attrs,
	.bin_attrs = ee_bin_attrs,
};
__ATTRIBUTE_GROUPS(ee);

static int ee_probe(struct i2c_client *client)
{
	struct ee *ee;

	ee = devm_kzalloc(&client->dev, sizeof(*ee), GFP_KERNEL);
	if (!ee)
		return -ENOMEM;

	spin_lock_init(&ee->lock);
	memset(ee->memory, EE_ERASED, sizeof(ee->memory));
	ee->setting[EE_PAGE_SIZE] = 8;
	ee->setting[EE_WRITE_TIME_US] = 5 * USEC_PER_MSEC;
	ee->setting[EE_PRESENT] = 1;
	i2c_set_clientdata(client, ee);

	return i2c_slave_register(client, ee_event);
}

static void ee_remove(struct i2c_client *client)
{
	i2c_slave_unregister(client);
}

static const struct i2c_device_id ee_ids[] = {
	{ "slave-24c01" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, ee_ids);

static struct i2c_driver ee_driver = {
	.driver = {
		.name = "i2c-slave-24c01",
		.dev_groups = ee_groups,
	},
	.BQ_I2C_PROBE = ee_probe,
	.remove = ee_remove,
	.id_table = ee_ids,
};
module_i2c_driver(ee_driver);

MODULE_DESCRIPTION("I2C slave backend for a 24C01 with page wrap and write time");
MODULE_LICENSE("GPL");
