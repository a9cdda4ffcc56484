// SPDX-License-Identifier: GPL-2.0-only
/* The adapter's gpio-target/ directory; see docs/ABI/sysfs-bus-i2c-gpio-target. */

#include "common/attr.h"
#include "gpio-target.h"

#define MAX_POLL_US	2000
#define MAX_ABORT_MS	2000

static ssize_t engine_show(struct device *dev, struct device_attribute *dev_attr, char *buf)
{
	const struct gpio_target *bus = i2c_get_adapdata(to_i2c_adapter(dev));
	const struct emu_attr *attr = to_emu_attr(dev_attr);

	return emu_attr_format(attr, emu_attr_get(attr, &bus->engine), buf);
}

static ssize_t engine_store(struct device *dev, struct device_attribute *dev_attr, const char *buf,
			    size_t count)
{
	struct gpio_target *bus = i2c_get_adapdata(to_i2c_adapter(dev));
	s64 value;
	int ret = emu_attr_parse(to_emu_attr(dev_attr), buf, &value);

	if (ret)
		return ret;

	spin_lock_irq(&bus->lock);
	emu_attr_set(to_emu_attr(dev_attr), &bus->engine, value);
	spin_unlock_irq(&bus->lock);

	return count;
}

#define MEMBER(name, member, max) \
	EMU_ATTR(name, 0644, engine_show, engine_store, struct i2c_engine, member, EMU_RANGE(0, max))
#define SETTING(name, max)	MEMBER(name, settings.name, max)
#define COUNTER(name)		MEMBER(name, counters.name, 0)

static struct attribute *gpio_target_attrs[] = {
	SETTING(poll_us, MAX_POLL_US),
	SETTING(abort_ms, MAX_ABORT_MS),
	SETTING(late_match, 1),
	COUNTER(transfers),
	COUNTER(late_edges),
	COUNTER(doubled_edges),
	COUNTER(aborts),
	COUNTER(timeouts),
	COUNTER(lost_arbitrations),
	COUNTER(longest_irq_off_us),
	NULL
};

static const struct attribute_group gpio_target_group = {
	.name = "gpio-target",
	.attrs = gpio_target_attrs,
};

const struct attribute_group *gpio_target_groups[] = { &gpio_target_group, NULL };
