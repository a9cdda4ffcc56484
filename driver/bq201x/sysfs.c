// SPDX-License-Identifier: GPL-2.0-only
/* What can be written to a bq2010 or bq2014, and what the class has no property for */

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/mutex.h>

#include "battery.h"

/* Values that are not simply a register, numbered past every address */
enum bq201x_derived {
	BQ201X_SHOW_NAC = BQ201X_CMD_ADDRESS + 1,
	BQ201X_SHOW_LMD,
	BQ201X_SHOW_PFC,
	BQ201X_SHOW_SCALE,
	BQ201X_SHOW_GAS_GAUGE,
	BQ2014_SHOW_EDV1,
	BQ2014_SHOW_EDVF,
};

/**
 * struct bq201x_attr - an attribute and what it shows
 * @dev_attr: the file
 * @what: an address, an &enum bq201x_derived or an &enum bq_interval
 * @min: the lowest value that may be written
 * @needs_voltage: the bq2010 lacks it
 * @names: of the bits of a flags register, from the top; NULL if unused
 */
struct bq201x_attr {
	struct device_attribute dev_attr;
	unsigned int what;
	u8 min;
	bool needs_voltage;
	const char *const *names;
};

#define to_bq201x_attr(attr)	container_of(attr, struct bq201x_attr, dev_attr)

static const char *const bq201x_flags1_names[BITS_PER_BYTE] = {
	"CHGS", "BRP", "BRM", "CI", "VDQ", NULL, "EDV1", "EDVF",
};

static const char *const bq201x_flags2_names[BITS_PER_BYTE] = {
	"CR", "DR2", "DR1", "DR0", NULL, NULL, NULL, "OVLD",
};

static struct bq201x *dev_to_bq201x(struct device *dev)
{
	return power_supply_get_drvdata(dev_get_drvdata(dev));
}

static int bq201x_number(const struct bq201x_board *board, const struct bq201x_snapshot *snap,
			 unsigned int what)
{
	switch (what) {
	case BQ201X_SHOW_NAC:
		return snap->nac;
	case BQ201X_SHOW_LMD:
		return bq201x_snapshot_lmd(snap);
	case BQ201X_SHOW_PFC:
		return bq201x_snapshot_pfc(snap);
	case BQ201X_SHOW_SCALE:
		return bq201x_snapshot_scale(snap) ?: -ENODATA;
	case BQ201X_SHOW_GAS_GAUGE:
		return FIELD_GET(BQ201X_TMPGG_GG, snap->reg[BQ201X_TMPGG]);
	case BQ2014_SHOW_EDV1:
	case BQ2014_SHOW_EDVF:
		return bq201x_edv_uv(board, snap, what == BQ2014_SHOW_EDVF);
	default:
		return snap->reg[what];
	}
}

static ssize_t number_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct bq201x *gauge = dev_to_bq201x(dev);
	struct bq201x_snapshot snap = bq201x_get_snapshot(gauge);
	int value;

	if (!snap.present)
		return -ENODEV;

	value = bq201x_number(&gauge->board, &snap, to_bq201x_attr(attr)->what);

	return value < 0 ? value : sysfs_emit(buf, "%d\n", value);
}

static ssize_t flags_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct bq201x_snapshot snap = bq201x_get_snapshot(dev_to_bq201x(dev));
	const struct bq201x_attr *row = to_bq201x_attr(attr);
	unsigned int i;
	int len = 0;

	if (!snap.present)
		return -ENODEV;

	for (i = 0; i < BITS_PER_BYTE; i++)
		if (row->names[i] && snap.reg[row->what] & BIT(BITS_PER_BYTE - 1 - i))
			len += sysfs_emit_at(buf, len, "%s%s", len ? " " : "", row->names[i]);

	return len + sysfs_emit_at(buf, len, "\n");
}

static ssize_t prog_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct bq201x_snapshot snap = bq201x_get_snapshot(dev_to_bq201x(dev));
	char letters[BQ201X_PROG_PINS + 1] = "";
	unsigned int pin;

	if (!snap.present)
		return -ENODEV;

	for (pin = 1; pin <= BQ201X_PROG_PINS; pin++)
		letters[pin - 1] = "LZH"[bq201x_snapshot_prog(&snap, pin)];

	return sysfs_emit(buf, "%s\n", letters);
}

static ssize_t shunt_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", dev_to_bq201x(dev)->board.shunt_uohm);
}

static ssize_t cells_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", dev_to_bq201x(dev)->board.cells);
}

/* On success the caller holds the poller's lock, and the pack is the one it was shown. */
static int bq201x_lock_pack(struct bq201x *gauge)
{
	if (mutex_lock_killable(&gauge->poller.lock))
		return -EINTR;

	if (gauge->snapshot.present && !gauge->poller.misses)
		return 0;

	mutex_unlock(&gauge->poller.lock);

	return -ENODEV;
}

static ssize_t register_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	const struct bq201x_attr *row = to_bq201x_attr(attr);
	struct bq201x *gauge = dev_to_bq201x(dev);
	struct bq201x_snapshot snap;
	u8 value;
	int ret;

	/* A leading zero does not mean octal. */
	ret = kstrtou8(buf, strncasecmp(buf, "0x", 2) ? 10 : 16, &value);
	if (ret)
		return ret;
	if (value < row->min)
		return -ERANGE;

	ret = bq201x_lock_pack(gauge);
	if (ret)
		return ret;

	ret = bq201x_write_checked(gauge, row->what, value);
	if (!ret) {
		snap = gauge->snapshot;
		snap.reg[row->what] = value;
		bq201x_publish(gauge, &snap);
	}
	mutex_unlock(&gauge->poller.lock);

	/* A failed write may have left any value. */
	if (ret)
		bq_poller_kick(&gauge->poller, BQ_POLL_MEASURE);

	return ret ?: count;
}

static ssize_t reset_store(struct device *dev, struct device_attribute *attr,
			   const char *buf, size_t count)
{
	struct bq201x *gauge = dev_to_bq201x(dev);
	int ret;

	if (!sysfs_streq(buf, "1"))
		return -EINVAL;

	ret = bq201x_lock_pack(gauge);
	if (ret)
		return ret;

	ret = bq201x_reset_checked(gauge);
	mutex_unlock(&gauge->poller.lock);
	bq_poller_poll_now(&gauge->poller, BQ_POLL_MEASURE);

	return ret ?: count;
}

static int bq201x_set_charge_now(struct bq201x *gauge, u32 nach)
{
	/* "Do not write the NAC registers to a value greater than LMD." */
	if (nach > gauge->snapshot.reg[BQ201X_LMD])
		return -ERANGE;

	/* It would read as 0, and the next charge would clear it. */
	if (gauge->snapshot.reg[BQ201X_FLGS1] & BQ201X_FLGS1_EDV1)
		return -EBUSY;

	return bq201x_write_nach(gauge, nach);
}

static int bq201x_set_charge_full(struct bq201x *gauge, u32 lmd)
{
	int ret = 0;

	if (!lmd || lmd > U8_MAX)
		return -ERANGE;

	if (gauge->snapshot.nac > lmd << 8)
		ret = bq201x_write_nach(gauge, lmd);

	return ret ?: bq201x_write_checked(gauge, BQ201X_LMD, lmd);
}

int bq201x_property_is_writeable(struct power_supply *supply, enum power_supply_property property)
{
	return property == POWER_SUPPLY_PROP_CHARGE_NOW ||
	       property == POWER_SUPPLY_PROP_CHARGE_FULL;
}

int bq201x_set_property(struct power_supply *supply, enum power_supply_property property,
			const union power_supply_propval *value)
{
	struct bq201x *gauge = power_supply_get_drvdata(supply);
	u32 high_byte;
	u16 scale;
	int ret;

	if (!bq201x_property_is_writeable(supply, property))
		return -EINVAL;
	if (value->intval < 0)
		return -ERANGE;

	/* What may be written depends on registers that the chip changes by itself. */
	bq_poller_poll_now(&gauge->poller, BQ_POLL_MEASURE);
	ret = bq201x_lock_pack(gauge);
	if (ret)
		return ret;

	scale = bq201x_snapshot_scale(&gauge->snapshot);
	if (scale) {
		high_byte = bq201x_uah_to_high_byte(value->intval, scale, gauge->board.shunt_uohm);
		ret = property == POWER_SUPPLY_PROP_CHARGE_NOW ?
		      bq201x_set_charge_now(gauge, high_byte) :
		      bq201x_set_charge_full(gauge, high_byte);
	} else {
		ret = -ENODATA;
	}
	mutex_unlock(&gauge->poller.lock);
	bq_poller_poll_now(&gauge->poller, BQ_POLL_MEASURE);

	return ret;
}

static ssize_t interval_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return bq_poller_interval_show(&dev_to_bq201x(dev)->poller, to_bq201x_attr(attr)->what,
				       buf);
}

static ssize_t interval_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	return bq_poller_interval_store(&dev_to_bq201x(dev)->poller, to_bq201x_attr(attr)->what,
					buf, count);
}

#define BQ201X_ATTR(_name, _mode, _show, _store, ...)				\
	(&(&(struct bq201x_attr) {						\
		.dev_attr = {							\
			.attr = { .name = #_name, .mode = (_mode) },		\
			.show = (_show),					\
			.store = (_store),					\
		},								\
		__VA_ARGS__							\
	})->dev_attr.attr)

#define BQ201X_NUMBER(name, ...)	BQ201X_ATTR(name, 0444, number_show, NULL, __VA_ARGS__)
#define BQ201X_SETTING(name, ...) \
	BQ201X_ATTR(name, 0644, number_show, register_store, __VA_ARGS__)
#define BQ201X_FLAGS(name, ...)		BQ201X_ATTR(name, 0444, flags_show, NULL, __VA_ARGS__)
#define BQ201X_INTERVAL(name, ...) \
	BQ201X_ATTR(name, 0644, interval_show, interval_store, __VA_ARGS__)

static struct attribute *bq201x_attrs[] = {
	BQ201X_FLAGS(flags1, .what = BQ201X_FLGS1, .names = bq201x_flags1_names),
	BQ201X_FLAGS(flags2, .what = BQ201X_FLGS2, .names = bq201x_flags2_names),
	BQ201X_NUMBER(nac, .what = BQ201X_SHOW_NAC),
	BQ201X_NUMBER(lmd, .what = BQ201X_SHOW_LMD),
	BQ201X_NUMBER(pfc, .what = BQ201X_SHOW_PFC),
	BQ201X_NUMBER(counts_per_mvh, .what = BQ201X_SHOW_SCALE),
	BQ201X_NUMBER(gas_gauge, .what = BQ201X_SHOW_GAS_GAUGE),
	BQ201X_NUMBER(cpi, .what = BQ201X_CPI),
	BQ201X_NUMBER(edv1_voltage, .what = BQ2014_SHOW_EDV1, .needs_voltage = true),
	BQ201X_NUMBER(edvf_voltage, .what = BQ2014_SHOW_EDVF, .needs_voltage = true),
	BQ201X_SETTING(batid, .what = BQ201X_BATID),
	/* The filter's threshold is 45 mV divided by it. */
	BQ201X_SETTING(dmf, .what = BQ201X_DMF, .min = 1),
	BQ201X_SETTING(vts, .what = BQ2014_VTS, .needs_voltage = true),
	BQ201X_ATTR(prog, 0444, prog_show, NULL),
	BQ201X_ATTR(shunt_resistor, 0444, shunt_show, NULL),
	BQ201X_ATTR(cell_count, 0444, cells_show, NULL),
	BQ201X_ATTR(reset, 0200, NULL, reset_store),
	BQ201X_INTERVAL(status_interval_ms, .what = BQ_INTERVAL_STATUS),
	BQ201X_INTERVAL(poll_interval_ms, .what = BQ_INTERVAL_MEASURE),
	NULL
};

static umode_t bq201x_attr_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct bq201x_attr *row = container_of(attr, struct bq201x_attr, dev_attr.attr);
	const struct bq201x *gauge = dev_to_bq201x(kobj_to_dev(kobj));

	return row->needs_voltage && !gauge->board.variant->has_voltage ? 0 : attr->mode;
}

static const struct attribute_group bq201x_group = {
	.attrs = bq201x_attrs,
	.is_visible = bq201x_attr_is_visible,
};

const struct attribute_group *bq201x_supply_groups[] = { &bq201x_group, NULL };
