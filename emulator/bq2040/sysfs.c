// SPDX-License-Identifier: GPL-2.0-only
/* The two kinds of attribute that hold one number: a plain member, and a pair of functions. */

#include "emulator.h"
#include "common/attr.h"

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
