// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the attributes share: their locking, and the two kinds that hold one
 * number, a plain member and a pair of functions.
 */

#include "emulator.h"
#include "common/attr.h"

struct bq2040_emu *bq2040_emu_lock(struct device *dev) __acquires(&emu->lock)
{
	struct bq2040_emu *emu = bq2040_emu_of(dev);

	emu_clock_lock(&emu->clock);
	spin_lock_irq(&emu->lock);

	return emu;
}

int bq2040_emu_unlock(struct bq2040_emu *emu) __releases(&emu->lock)
{
	bool answers = !emu->pack.setup.inputs.bus_low || emu->faults.empty_bay;
	int ret;

	spin_unlock_irq(&emu->lock);
	ret = bq2040_emu_listen(emu, answers);
	emu_clock_unlock(&emu->clock);

	return ret;
}

ssize_t bq2040_emu_member_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct bq2040_emu *emu = bq2040_emu_lock(dev);
	s64 value = emu_attr_get(to_emu_attr(attr), emu);

	bq2040_emu_unlock(emu);

	return emu_attr_format(to_emu_attr(attr), value, buf);
}

ssize_t bq2040_emu_member_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	struct bq2040_emu *emu;
	s64 value;
	int ret;

	ret = emu_attr_parse(to_emu_attr(attr), buf, &value);
	if (ret)
		return ret;

	emu = bq2040_emu_lock(dev);
	emu_attr_set(to_emu_attr(attr), emu, value);

	return bq2040_emu_unlock(emu) ?: count;
}

ssize_t bq2040_emu_value_show(struct device *dev, struct device_attribute *dev_attr, char *buf)
{
	const struct bq2040_emu_value *attr = container_of(dev_attr, typeof(*attr), dev_attr);
	struct bq2040_emu *emu = bq2040_emu_lock(dev);
	u32 value = attr->get(emu);

	bq2040_emu_unlock(emu);

	return sysfs_emit(buf, "%u\n", value);
}

ssize_t bq2040_emu_value_store(struct device *dev, struct device_attribute *dev_attr,
			       const char *buf, size_t count)
{
	const struct bq2040_emu_value *attr = container_of(dev_attr, typeof(*attr), dev_attr);
	struct bq2040_emu *emu;
	bool taken;
	s64 value;
	int ret;

	ret = emu_parse_number(buf, attr->min, attr->max, &value);
	if (ret)
		return ret;

	emu = bq2040_emu_lock(dev);
	taken = attr->set(emu, value);
	ret = bq2040_emu_unlock(emu);

	return taken ? ret ?: count : -ERANGE;
}
