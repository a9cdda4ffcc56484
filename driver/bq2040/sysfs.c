// SPDX-License-Identifier: GPL-2.0-only
/*
 * Attributes for what the power_supply class has no property for.
 */

#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/math.h>
#include <linux/sysfs.h>

#include "bq-compat.h"
#include "battery.h"
#include "sysfs.h"

/* @index is a command, or an enum bq_interval; @factor turns a word into the class's unit. */
struct bq2040_attribute {
	struct device_attribute dev_attr;
	u8 index;
	int factor;
};

static const char * const bq2040_flag_names[16] = {
	"EDVF", "EDV1", "OVLD", "VDQ", NULL, "VQ", "IMIN", "DTDT",
	"OC", "LTF", "OV", "NO_BROADCAST", "CC", "CHM", "PSTAT", "DMODE",
};

static struct bq2040_battery *to_battery(struct device *dev)
{
	return power_supply_get_drvdata(to_power_supply(dev));
}

static const struct bq2040_attribute *to_attribute(const struct device_attribute *attr)
{
	return container_of(attr, struct bq2040_attribute, dev_attr);
}

/* @number is a value that is never negative, or an errno. */
static ssize_t bq2040_emit(char *buf, int number, int factor)
{
	return number < 0 ? number : sysfs_emit(buf, "%d\n", number * factor);
}

/* Rounds away from zero, because 0 turns an alarm off and a rate's sign is its meaning. */
static int bq2040_parse(const char *buf, int factor, int low, int high, int *value)
{
	int given, ret;

	ret = kstrtoint(buf, 10, &given);
	if (ret)
		return ret;
	if (given < low * factor || given > high * factor)
		return -ERANGE;

	*value = given < 0 ? -DIV_ROUND_UP(-given, factor) : DIV_ROUND_UP(given, factor);
	return 0;
}

static ssize_t bq2040_edv_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct bq2040_state state;

	bq2040_copy_state(to_battery(dev), &state);

	return bq2040_emit(buf, bq2040_edv_mv(&state, to_attribute(attr)->index), 1000);
}

static ssize_t bq2040_absolute_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct bq2040_state state;

	bq2040_copy_state(to_battery(dev), &state);

	return bq2040_emit(buf, bq2040_absolute_percent(&state), 1);
}

/* The index is the register's lowest bit in the word of BQ2040_FLAGS. */
static ssize_t bq2040_flags_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	int lowest = to_attribute(attr)->index;
	struct bq2040_state state;
	int flags, bit, len = 0;

	bq2040_copy_state(to_battery(dev), &state);
	flags = bq2040_word(&state, BQ2040_FLAGS);
	if (flags < 0)
		return flags;

	for (bit = lowest + BITS_PER_BYTE - 1; bit >= lowest; bit--)
		if ((flags & BIT(bit)) && bq2040_flag_names[bit])
			len += sysfs_emit_at(buf, len, "%s%s", len ? " " : "",
					     bq2040_flag_names[bit]);

	return len + sysfs_emit_at(buf, len, "\n");
}

static ssize_t bq2040_data_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct bq2040_block *block;
	struct bq2040_state state;
	int ret;

	bq2040_copy_state(to_battery(dev), &state);
	ret = bq2040_word(&state, BQ2040_MANUFACTURER_DATA);
	if (ret < 0)
		return ret;

	block = bq2040_block(&state, BQ2040_MANUFACTURER_DATA);
	return sysfs_emit(buf, "%*ph\n", block->len, block->data);
}

static int bq2040_published_word(struct bq2040_battery *battery, u8 cmd)
{
	int word;

	spin_lock(&battery->state_lock);
	word = bq2040_word(&battery->state, cmd);
	spin_unlock(&battery->state_lock);

	return word;
}

/* The caller holds the poller's lock. Another gauge would take @cmd in another unit. */
static int bq2040_may_write(const struct bq2040_battery *battery, u8 cmd)
{
	if (!battery->state.valid)
		return -ENODEV;

	return battery->state.foreign & BQ2040_BIT(cmd) ? -EOPNOTSUPP : 0;
}

static ssize_t bq2040_alarm_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct bq2040_attribute *alarm = to_attribute(attr);

	return bq2040_emit(buf, bq2040_published_word(to_battery(dev), alarm->index),
			   alarm->factor);
}

static ssize_t bq2040_alarm_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	const struct bq2040_attribute *alarm = to_attribute(attr);
	struct bq2040_battery *battery = to_battery(dev);
	int word, ret;

	ret = bq2040_parse(buf, alarm->factor, 0, U16_MAX, &word);
	if (ret)
		return ret;

	mutex_lock(&battery->poller.lock);
	ret = bq2040_may_write(battery, alarm->index) ?:
	      bq2040_bus_write_word(&battery->reader.bus, alarm->index, word, BQ2040_BUS_TRIES);
	mutex_unlock(&battery->poller.lock);
	if (ret)
		return ret;

	/* This reads the threshold back, and the alarm that it may have raised. */
	bq_poller_poll_now(&battery->poller, BQ_POLL_VERIFY);

	return bq2040_published_word(battery, alarm->index) == word ? count : -EIO;
}

static ssize_t bq2040_at_rate_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct bq2040_battery *battery = to_battery(dev);
	struct bq2040_at_rate at_rate;
	int minutes, ret = 0;

	spin_lock(&battery->state_lock);
	at_rate = battery->at_rate;
	if (!battery->has_at_rate)
		ret = battery->state.valid ? -ENODATA : -ENODEV;
	spin_unlock(&battery->state_lock);
	if (ret)
		return ret;

	switch (to_attribute(attr)->index) {
	case BQ2040_AT_RATE:
		return sysfs_emit(buf, "%d\n", at_rate.rate_ma * 1000);
	case BQ2040_AT_RATE_OK:
		return sysfs_emit(buf, "%d\n", !!at_rate.ok);
	case BQ2040_AT_RATE_TIME_TO_FULL:
		minutes = at_rate.to_full_min;
		break;
	default:
		minutes = at_rate.to_empty_min;
	}

	return bq2040_emit(buf, minutes == BQ2040_TIME_INVALID ? -ENODATA : minutes, 60);
}

static ssize_t bq2040_at_rate_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	struct bq2040_battery *battery = to_battery(dev);
	struct bq2040_at_rate at_rate = {};
	int rate_ma, ret;

	ret = bq2040_parse(buf, 1000, S16_MIN, S16_MAX, &rate_ma);
	if (ret)
		return ret;
	at_rate.rate_ma = rate_ma;

	mutex_lock(&battery->poller.lock);
	ret = bq2040_may_write(battery, BQ2040_AT_RATE) ?:
	      bq2040_bus_at_rate(&battery->reader.bus, &at_rate);

	spin_lock(&battery->state_lock);
	battery->at_rate = at_rate;
	battery->has_at_rate = !ret;
	spin_unlock(&battery->state_lock);
	mutex_unlock(&battery->poller.lock);

	return ret ?: count;
}

static ssize_t bq2040_interval_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return bq_poller_interval_show(&to_battery(dev)->poller, to_attribute(attr)->index, buf);
}

static ssize_t bq2040_interval_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	return bq_poller_interval_store(&to_battery(dev)->poller, to_attribute(attr)->index, buf,
					count);
}

static ssize_t bq2040_scope_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", bq2040_scope_names[READ_ONCE(to_battery(dev)->scope)]);
}

static ssize_t bq2040_scope_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	int scope = sysfs_match_string(bq2040_scope_names, buf);

	if (scope < 0)
		return scope;

	bq2040_set_scope(to_battery(dev), scope);
	return count;
}

static ssize_t snapshot_read(struct file *file, struct kobject *kobj,
			     BQ_BIN_ATTR_CONST struct bin_attribute *attr, char *buf, loff_t offset,
			     size_t count)
{
	struct bq2040_battery *battery = to_battery(kobj_to_dev(kobj));
	const struct bq2040_state *state = &battery->state;
	struct bq2040_snapshot_file snapshot = {
		.version = cpu_to_le32(BQ2040_SNAPSHOT_VERSION),
	};
	u8 cmd;

	spin_lock(&battery->state_lock);
	snapshot.valid = cpu_to_le64(state->valid);
	if (state->valid)
		snapshot.age_ms = cpu_to_le32(jiffies_to_msecs(jiffies - battery->measured));
	for (cmd = 0; cmd < BQ2040_SNAPSHOT_WORDS; cmd++) {
		if (!bq2040_has(state, cmd))
			continue;
		if (bq2040_is_block(cmd))
			snapshot.block[cmd - BQ2040_MANUFACTURER_NAME] = *bq2040_block(state, cmd);
		else
			snapshot.word[cmd] = cpu_to_le16(state->word[cmd]);
	}
	spin_unlock(&battery->state_lock);

	return memory_read_from_buffer(buf, count, &offset, &snapshot, sizeof(snapshot));
}
static BIN_ATTR_RO(snapshot, sizeof(struct bq2040_snapshot_file));

#define BQ2040_RO(_name, _kind, _index)							\
	static struct bq2040_attribute bq2040_attr_##_name = {				\
		__ATTR(_name, 0444, bq2040_##_kind##_show, NULL), _index		\
	}

#define BQ2040_RW(_name, _kind, _index, _factor)					\
	static struct bq2040_attribute bq2040_attr_##_name = {				\
		__ATTR(_name, 0644, bq2040_##_kind##_show, bq2040_##_kind##_store),	\
		_index, _factor								\
	}

BQ2040_RO(edv1_voltage, edv, BQ2040_EDV1);
BQ2040_RO(edvf_voltage, edv, BQ2040_EDVF);
BQ2040_RO(flags1, flags, 0);
BQ2040_RO(flags2, flags, BITS_PER_BYTE);
BQ2040_RO(capacity_absolute, absolute, 0);
BQ2040_RO(manufacturer_data, data, 0);
BQ2040_RW(remaining_capacity_alarm, alarm, BQ2040_REMAINING_CAPACITY_ALARM, 1000);
BQ2040_RW(remaining_time_alarm, alarm, BQ2040_REMAINING_TIME_ALARM, 60);
BQ2040_RW(at_rate, at_rate, BQ2040_AT_RATE, 0);
BQ2040_RO(at_rate_time_to_full, at_rate, BQ2040_AT_RATE_TIME_TO_FULL);
BQ2040_RO(at_rate_time_to_empty, at_rate, BQ2040_AT_RATE_TIME_TO_EMPTY);
BQ2040_RO(at_rate_ok, at_rate, BQ2040_AT_RATE_OK);
BQ2040_RW(status_interval_ms, interval, BQ_INTERVAL_STATUS, 0);
BQ2040_RW(poll_interval_ms, interval, BQ_INTERVAL_MEASURE, 0);
BQ2040_RW(supply_scope, scope, 0, 0);

static struct attribute *bq2040_attrs[] = {
	&bq2040_attr_edv1_voltage.dev_attr.attr,
	&bq2040_attr_edvf_voltage.dev_attr.attr,
	&bq2040_attr_flags1.dev_attr.attr,
	&bq2040_attr_flags2.dev_attr.attr,
	&bq2040_attr_capacity_absolute.dev_attr.attr,
	&bq2040_attr_manufacturer_data.dev_attr.attr,
	&bq2040_attr_remaining_capacity_alarm.dev_attr.attr,
	&bq2040_attr_remaining_time_alarm.dev_attr.attr,
	&bq2040_attr_at_rate.dev_attr.attr,
	&bq2040_attr_at_rate_time_to_full.dev_attr.attr,
	&bq2040_attr_at_rate_time_to_empty.dev_attr.attr,
	&bq2040_attr_at_rate_ok.dev_attr.attr,
	&bq2040_attr_status_interval_ms.dev_attr.attr,
	&bq2040_attr_poll_interval_ms.dev_attr.attr,
	&bq2040_attr_supply_scope.dev_attr.attr,
	NULL
};

static BQ_BIN_ATTR_CONST struct bin_attribute *bq2040_bin_attrs[] = {
	&bin_attr_snapshot,
	NULL
};

static const struct attribute_group bq2040_group = {
	.attrs = bq2040_attrs,
	.bin_attrs = bq2040_bin_attrs,
};

const struct attribute_group *bq2040_groups[] = {
	&bq2040_group,
	NULL
};
