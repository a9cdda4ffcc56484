// SPDX-License-Identifier: GPL-2.0-only
/* The loopback/ directory of a host adapter; see docs/ABI/sysfs-bus-i2c-loopback. */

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

static ssize_t no_clock_stretch_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", i2c_check_quirks(to_i2c_adapter(dev), I2C_AQ_NO_CLK_STRETCH));
}

static ssize_t no_clock_stretch_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	struct loopback_bus *bus = i2c_get_adapdata(to_i2c_adapter(dev));
	s64 value;
	int ret;

	ret = emu_parse_number(buf, 0, 1, &value);
	if (ret)
		return ret;

	WRITE_ONCE(bus->quirks.flags, value ? I2C_AQ_NO_CLK_STRETCH : 0);

	return count;
}
static DEVICE_ATTR_RW(no_clock_stretch);

static const char *const protocols_names[] = {
	[LOOPBACK_ALL]			= "all",
	[LOOPBACK_NO_BLOCK_READ]	= "no-block-read",
	[LOOPBACK_I2C_BLOCK]		= "i2c-block",
	[LOOPBACK_WORDS]		= "words",
	[LOOPBACK_BROKEN_BLOCK_READ]	= "broken-block-read",
};

static const char *const nak_errors_names[] = {
	[LOOPBACK_ALGO_BIT]	= "algo-bit",
	[LOOPBACK_I801]		= "i801",
	[LOOPBACK_BCM2835]	= "bcm2835",
	[LOOPBACK_CP2112]	= "cp2112",
};

#define SETTING(name, values...) \
	EMU_ATTR(name, 0644, member_show, setting_store, struct loopback_bus, settings.name, values)
#define COUNTER(name) \
	EMU_ATTR(name, 0644, member_show, counter_store, struct loopback_bus, name, EMU_RANGE(0, 0))

static struct attribute *loopback_attrs[] = {
	SETTING(controller, EMU_NAMES(loopback_controller_names)),
	SETTING(protocols, EMU_NAMES(protocols_names)),
	SETTING(nak_errors, EMU_NAMES(nak_errors_names)),
	SETTING(hardirq, EMU_RANGE(0, 1)),
	SETTING(host_notify, EMU_RANGE(0, 1)),
	SETTING(frequency_hz, EMU_RANGE(0, I2C_MAX_FAST_MODE_PLUS_FREQ)),
	SETTING(stretch_us, EMU_RANGE(0, USEC_PER_SEC)),
	SETTING(stuck, EMU_RANGE(0, 1)),
	SETTING(busy, EMU_RANGE(0, 1)),
	&dev_attr_no_clock_stretch.attr,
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
