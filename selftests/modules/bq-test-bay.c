// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a board has around a pack, for testing a battery driver without device
 * tree: a battery-detect line, and a mains supply that feeds the battery.
 *
 *   modprobe bq-test-bay device=0-000b supply=bq2040-0-000b
 *   echo 0 > /sys/bus/platform/devices/bq-test-bay/seated
 *   echo 1 > /sys/bus/platform/devices/bq-test-bay/online
 */

#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/power_supply.h>

#define BAY_NAME	"bq-test-bay"

static char *device;
module_param(device, charp, 0444);
MODULE_PARM_DESC(device, "The device whose battery-detect line this is");

static char *supply;
module_param(supply, charp, 0444);
MODULE_PARM_DESC(supply, "The power supply that the mains feeds");

static bool interrupt = true;
module_param(interrupt, bool, 0444);
MODULE_PARM_DESC(interrupt, "Whether the line can interrupt");

static unsigned int suspend_ms;
module_param(suspend_ms, uint, 0444);
MODULE_PARM_DESC(suspend_ms, "How long the bay takes to suspend");

static struct {
	struct platform_device *pdev;
	struct gpio_chip chip;
	struct power_supply *mains;
	int irq;
	bool seated;
	bool online;
} bay;

static struct gpiod_lookup_table bay_lookup = {
	.table = {
		GPIO_LOOKUP(BAY_NAME, 0, "battery-detect", GPIO_ACTIVE_HIGH),
		{ }
	},
};

static int bay_line_get(struct gpio_chip *chip, unsigned int line)
{
	return READ_ONCE(bay.seated);
}

static int bay_line_direction(struct gpio_chip *chip, unsigned int line)
{
	return GPIO_LINE_DIRECTION_IN;
}

static int bay_line_to_irq(struct gpio_chip *chip, unsigned int line)
{
	return interrupt ? bay.irq : -ENXIO;
}

static int bay_mains_get(struct power_supply *mains, enum power_supply_property property,
			 union power_supply_propval *val)
{
	val->intval = READ_ONCE(bay.online);

	return 0;
}

static const enum power_supply_property bay_mains_properties[] = { POWER_SUPPLY_PROP_ONLINE };

static const struct power_supply_desc bay_mains_desc = {
	.name = BAY_NAME "-mains",
	.type = POWER_SUPPLY_TYPE_MAINS,
	.properties = bay_mains_properties,
	.num_properties = ARRAY_SIZE(bay_mains_properties),
	.get_property = bay_mains_get,
};

static ssize_t seated_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	int ret = kstrtobool(buf, &bay.seated);

	return ret ?: generic_handle_irq_safe(bay.irq) ?: count;
}
static DEVICE_ATTR_WO(seated);

static ssize_t online_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	int ret = kstrtobool(buf, &bay.online);

	if (ret)
		return ret;

	power_supply_changed(bay.mains);
	return count;
}
static DEVICE_ATTR_WO(online);

static struct attribute *bay_attrs[] = { &dev_attr_seated.attr, &dev_attr_online.attr, NULL };
ATTRIBUTE_GROUPS(bay);

static void bay_remove_lookup(void *table)
{
	gpiod_remove_lookup_table(table);
}

static int bay_add_line(struct device *dev)
{
	int ret;

	bay.irq = devm_irq_alloc_desc_from(dev, 1, NUMA_NO_NODE);
	if (bay.irq < 0)
		return bay.irq;
	irq_set_chip_and_handler(bay.irq, &dummy_irq_chip, handle_simple_irq);
	irq_clear_status_flags(bay.irq, IRQ_NOREQUEST);

	bay.seated = true;
	bay.chip = (struct gpio_chip){
		.label = BAY_NAME,
		.parent = dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = 1,
		.get = bay_line_get,
		.get_direction = bay_line_direction,
		.to_irq = bay_line_to_irq,
	};
	ret = devm_gpiochip_add_data(dev, &bay.chip, NULL);
	if (ret || !device)
		return ret;

	bay_lookup.dev_id = device;
	gpiod_add_lookup_table(&bay_lookup);

	return devm_add_action_or_reset(dev, bay_remove_lookup, &bay_lookup);
}

static int bay_probe(struct platform_device *pdev)
{
	struct power_supply_config config = { .supplied_to = &supply, .num_supplicants = !!supply };

	bay.mains = devm_power_supply_register(&pdev->dev, &bay_mains_desc, &config);
	if (IS_ERR(bay.mains))
		return PTR_ERR(bay.mains);

	return bay_add_line(&pdev->dev);
}

/* Keeps the kernel running, with its timers, after devices added later have suspended. */
static int bay_suspend(struct device *dev)
{
	msleep(suspend_ms);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(bay_pm_ops, bay_suspend, NULL);

static struct platform_driver bay_driver = {
	.driver = {
		.name = BAY_NAME,
		.dev_groups = bay_groups,
		.pm = pm_sleep_ptr(&bay_pm_ops),
	},
};

static int __init bay_init(void)
{
	bay.pdev = platform_create_bundle(&bay_driver, bay_probe, NULL, 0, NULL, 0);

	return PTR_ERR_OR_ZERO(bay.pdev);
}
module_init(bay_init);

static void __exit bay_exit(void)
{
	platform_device_unregister(bay.pdev);
	platform_driver_unregister(&bay_driver);
}
module_exit(bay_exit);

MODULE_DESCRIPTION("Battery-detect line and mains supply for testing battery drivers");
MODULE_LICENSE("GPL");
