// SPDX-License-Identifier: GPL-2.0-only
/*
 * A bq2010 or bq2014 pack at the far end of a virtual GPIO line: makes and
 * binds the devices, from a device tree or from new_device.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "emulator.h"

#define DQ_MAX_DEVICES		8

static bool can_sleep;
module_param(can_sleep, bool, 0644);
MODULE_PARM_DESC(can_sleep, "New GPIO controllers claim to sleep, as an expander would");

static DEFINE_MUTEX(dq_devices_lock);
static struct platform_device *dq_devices[DQ_MAX_DEVICES];

static const struct platform_device_id dq_ids[] = {
	[BQ2010] = { "bq2010-emulator", BQ2010 },
	[BQ2014] = { "bq2014-emulator", BQ2014 },
	{ }
};
MODULE_DEVICE_TABLE(platform, dq_ids);

static const struct of_device_id dq_of_match[] = {
	{ .compatible = "linux,bq2010-emulator", .data = &dq_ids[BQ2010] },
	{ .compatible = "linux,bq2014-emulator", .data = &dq_ids[BQ2014] },
	{ }
};
MODULE_DEVICE_TABLE(of, dq_of_match);

static void dq_advance(struct emu_clock *clock, u32 span_ms)
{
	struct dq_emulator *emu = container_of(clock, struct dq_emulator, clock);

	spin_lock_irq(&emu->lock);
	bq201x_pack_advance(&emu->pack, span_ms);
	spin_unlock_irq(&emu->lock);
}

static const struct emu_clock_ops dq_clock_ops = { .advance = dq_advance };

static int dq_power_up(struct device *dev, struct dq_emulator *emu)
{
	const char *pins;

	bq201x_pack_init(&emu->pack, emu->chip);
	memcpy(emu->prog, emu->pack.gauge.prog, sizeof(emu->prog));

	if (device_property_read_string(dev, "linux,prog-pins", &pins))
		return 0;

	if (!bq201x_prog_parse(emu->chip, pins, emu->prog))
		return dev_err_probe(dev, -EINVAL,
				     "linux,prog-pins needs H, Z or L for each pin, and no H for PROG4\n");

	bq201x_pack_power_cycle(&emu->pack, emu->chip, emu->prog);

	return 0;
}

static int dq_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const struct platform_device_id *id;
	struct dq_emulator *emu;

	id = platform_get_device_id(pdev) ?: device_get_match_data(dev);
	if (!id)
		return -ENODEV;

	emu = devm_kzalloc(dev, sizeof(*emu), GFP_KERNEL);
	if (!emu)
		return -ENOMEM;

	emu->chip = id->driver_data;
	emu->present = true;
	spin_lock_init(&emu->lock);
	dq_line_init(emu);
	dq_port_init(emu);
	platform_set_drvdata(pdev, &emu->clock);

	return dq_power_up(dev, emu) ?:
	       devm_emu_clock_start(dev, &emu->clock, &dq_clock_ops) ?:
	       devm_dq_gpio_add(dev, emu, READ_ONCE(can_sleep));
}

/* The clock's work is frozen with userspace, and a host reads the pack before that thaws. */
static int dq_resume(struct device *dev)
{
	struct emu_clock *clock = dev_get_drvdata(dev);

	emu_clock_lock(clock);
	emu_clock_unlock(clock);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(dq_pm_ops, NULL, dq_resume);

static int dq_add(enum bq201x_chip chip)
{
	struct platform_device *pdev;
	unsigned int i;

	for (i = 0; i < DQ_MAX_DEVICES; i++) {
		if (dq_devices[i])
			continue;

		pdev = platform_device_register_simple(dq_ids[chip].name, i, NULL, 0);
		if (!IS_ERR(pdev))
			dq_devices[i] = pdev;

		return PTR_ERR_OR_ZERO(pdev);
	}

	return -ENOSPC;
}

static ssize_t new_device_store(struct device_driver *driver, const char *buf, size_t count)
{
	enum bq201x_chip chip;
	int ret = -EINVAL;

	mutex_lock(&dq_devices_lock);
	for (chip = 0; chip < BQ201X_CHIPS; chip++)
		if (sysfs_streq(buf, bq201x_chip_name(chip)))
			ret = dq_add(chip);
	mutex_unlock(&dq_devices_lock);

	return ret ?: count;
}
static DRIVER_ATTR_WO(new_device);

static ssize_t delete_device_store(struct device_driver *driver, const char *buf, size_t count)
{
	int ret = -ENODEV;
	unsigned int i;

	mutex_lock(&dq_devices_lock);
	for (i = 0; i < DQ_MAX_DEVICES; i++) {
		if (dq_devices[i] && sysfs_streq(buf, dev_name(&dq_devices[i]->dev))) {
			platform_device_unregister(dq_devices[i]);
			dq_devices[i] = NULL;
			ret = 0;
		}
	}
	mutex_unlock(&dq_devices_lock);

	return ret ?: count;
}
static DRIVER_ATTR_WO(delete_device);

static struct attribute *dq_driver_attrs[] = {
	&driver_attr_new_device.attr,
	&driver_attr_delete_device.attr,
	NULL
};
ATTRIBUTE_GROUPS(dq_driver);

static struct platform_driver dq_driver = {
	.driver = {
		.name = "bq201x-emulator",
		.of_match_table = dq_of_match,
		.pm = pm_sleep_ptr(&dq_pm_ops),
		.groups = dq_driver_groups,
		.dev_groups = dq_emulator_groups,
		/* The attributes are there when a write to new_device returns. */
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
	},
	.probe = dq_probe,
	.id_table = dq_ids,
};

static int __init dq_init(void)
{
	return platform_driver_register(&dq_driver);
}
module_init(dq_init);

static void __exit dq_exit(void)
{
	unsigned int i;

	platform_driver_unregister(&dq_driver);
	for (i = 0; i < DQ_MAX_DEVICES; i++)
		platform_device_unregister(dq_devices[i]);
}
module_exit(dq_exit);

MODULE_DESCRIPTION("Emulated bq2010 or bq2014 pack on a virtual GPIO line");
MODULE_LICENSE("GPL");
