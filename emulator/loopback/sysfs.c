// SPDX-License-Identifier: GPL-2.0-only
/* The loopback/ directory of a host adapter; docs/emulator.md describes each file. */

#include "common/attr.h"
#include "loopback.h"

static ssize_t member_show(struct device *dev, struct device_attribute *dev_attr, char *buf)
{
	const struct emu_attr *attr = to_emu_attr(dev_attr);

	return emu_attr_format(attr, emu_attr_get(attr, i2c_get_adapdata(to_i2c_adapter(dev))), buf);
}

static ssize_t setting_store(struct device *dev, struct device_attribute *dev_attr,
			     const char *buf, size_t count)
{
	const struct emu_attr *attr = to_emu_attr(dev_attr);
	s64 value;
	int ret;

	ret = emu_attr_parse(attr, buf, &value);
	if (ret)
		return ret;

	emu_attr_set(attr, i2c_get_adapdata(to_i2c_adapter(dev)), value);

	return count;
}

static ssize_t counter_store(struct device *dev, struct device_attribute *dev_attr,
			     const char *buf, size_t count)
{
	struct loopback_bus *bus = i2c_get_adapdata(to_i2c_adapter(dev));
	ssize_t ret;

	mutex_lock(&bus->lock);
	ret = setting_store(dev, dev_attr, buf, count);
	mutex_unlock(&bus->lock);

	return ret;
}

static const char *const protocols_names[] = {
	[LOOPBACK_ALL]			= "all",
	[LOOPBACK_NO_BLOCK_READ]	= "no-block-read",
	[LOOPBACK_I2C_BLOCK]		= "i2c-block",
	[LOOPBACK_WORDS]		= "words",
};

#define SETTING(name, values...) \
	EMU_ATTR(name, 0644, member_show, setting_store, struct loopback_bus, settings.name, values)
#define COUNTER(name) \
	EMU_ATTR(name, 0644, member_show, counter_store, struct loopback_bus, name, EMU_RANGE(0, 0))

static struct attribute *loopback_attrs[] = {
	SETTING(controller, EMU_NAMES(loopback_controller_names)),
	SETTING(protocols, EMU_NAMES(protocols_names)),
	SETTING(hardirq, EMU_RANGE(0, 1)),
	SETTING(host_notify, EMU_RANGE(0, 1)),
	SETTING(frequency_hz, EMU_RANGE(0, I2C_MAX_FAST_MODE_PLUS_FREQ)),
	SETTING(stretch_us, EMU_RANGE(0, USEC_PER_SEC)),
	SETTING(stuck, EMU_RANGE(0, 1)),
	COUNTER(transfers),
	COUNTER(writes),
	COUNTER(broadcasts),
	NULL
};

static const struct attribute_group loopback_group = {
	.name = "loopback",
	.attrs = loopback_attrs,
};

const struct attribute_group *loopback_groups[] = { &loopback_group, NULL };
