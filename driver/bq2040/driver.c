// SPDX-License-Identifier: GPL-2.0-only
/*
 * Driver for the TI/Benchmarq bq2040 gas gauge
 *
 * The poller decides when to look, the reader turns the bus into a checked
 * state, and every property is a function of the last such state.
 */

#include <linux/i2c.h>
#include <linux/interrupt.h>
#include <linux/irqdomain.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/property.h>

#include "bq-compat.h"
#include "battery.h"
#include "debugfs.h"
#include "sysfs.h"

static unsigned int status_interval_ms = BQ2040_STATUS_INTERVAL_MS;
module_param(status_interval_ms, uint, 0644);
MODULE_PARM_DESC(status_interval_ms, "Time between checks of the status, for packs bound later");

static unsigned int poll_interval_ms = BQ2040_POLL_INTERVAL_MS;
module_param(poll_interval_ms, uint, 0644);
MODULE_PARM_DESC(poll_interval_ms, "Time between readings of every value, for packs bound later");

static bool disable_broadcasts;
module_param(disable_broadcasts, bool, 0644);
MODULE_PARM_DESC(disable_broadcasts, "Keep the gauge from being bus master, for packs bound later");

static int default_scope = BQ2040_SCOPE_SYSTEM;

static int bq2040_scope_param_set(const char *text, const struct kernel_param *param)
{
	int scope = sysfs_match_string(bq2040_scope_names, text);

	if (scope < 0)
		return scope;

	WRITE_ONCE(default_scope, scope);
	return 0;
}

static int bq2040_scope_param_get(char *buf, const struct kernel_param *param)
{
	return sysfs_emit(buf, "%s\n", bq2040_scope_names[READ_ONCE(default_scope)]);
}

static const struct kernel_param_ops bq2040_scope_param_ops = {
	.set = bq2040_scope_param_set,
	.get = bq2040_scope_param_get,
};
module_param_cb(scope, &bq2040_scope_param_ops, NULL, 0644);
MODULE_PARM_DESC(scope, "system, or device if packs bound later do not power this machine");

static const struct i2c_device_id bq2040_ids[] = {
	{ .name = "bq2040", .driver_data = BQ2040_SCOPE_SYSTEM },
	{ .name = "bq2040-device", .driver_data = BQ2040_SCOPE_DEVICE },
	{ }
};
MODULE_DEVICE_TABLE(i2c, bq2040_ids);

/* Essentials first: older kernels keep this order in uevent, and i3status reads 1024 bytes. */
static const enum power_supply_property bq2040_properties[] = {
	POWER_SUPPLY_PROP_STATUS,
	POWER_SUPPLY_PROP_PRESENT,
	POWER_SUPPLY_PROP_CAPACITY,
	POWER_SUPPLY_PROP_CAPACITY_LEVEL,
	POWER_SUPPLY_PROP_CHARGE_NOW,
	POWER_SUPPLY_PROP_CHARGE_FULL,
	POWER_SUPPLY_PROP_CHARGE_FULL_DESIGN,
	POWER_SUPPLY_PROP_VOLTAGE_NOW,
	POWER_SUPPLY_PROP_VOLTAGE_MIN_DESIGN,
	POWER_SUPPLY_PROP_CURRENT_NOW,
	POWER_SUPPLY_PROP_HEALTH,
	POWER_SUPPLY_PROP_TIME_TO_EMPTY_NOW,
	POWER_SUPPLY_PROP_TIME_TO_EMPTY_AVG,
	POWER_SUPPLY_PROP_TIME_TO_FULL_AVG,
	POWER_SUPPLY_PROP_CURRENT_AVG,
	POWER_SUPPLY_PROP_TEMP,
	POWER_SUPPLY_PROP_TECHNOLOGY,
	POWER_SUPPLY_PROP_SCOPE,
	POWER_SUPPLY_PROP_MANUFACTURER,
	POWER_SUPPLY_PROP_MODEL_NAME,
	POWER_SUPPLY_PROP_SERIAL_NUMBER,
	POWER_SUPPLY_PROP_CYCLE_COUNT,
	POWER_SUPPLY_PROP_CAPACITY_ERROR_MARGIN,
	POWER_SUPPLY_PROP_VOLTAGE_MIN,
	POWER_SUPPLY_PROP_CONSTANT_CHARGE_CURRENT_MAX,
	POWER_SUPPLY_PROP_CONSTANT_CHARGE_VOLTAGE_MAX,
	POWER_SUPPLY_PROP_MANUFACTURE_YEAR,
	POWER_SUPPLY_PROP_MANUFACTURE_MONTH,
	POWER_SUPPLY_PROP_MANUFACTURE_DAY,
};

static int bq2040_get_property(struct power_supply *supply, enum power_supply_property property,
			       union power_supply_propval *val)
{
	return bq2040_battery_property(power_supply_get_drvdata(supply), property, val);
}

static void bq2040_external_power_changed(struct power_supply *supply)
{
	struct bq2040_battery *battery = power_supply_get_drvdata(supply);

	bq_poller_kick(&battery->poller, BQ_POLL_MEASURE);
}

static irqreturn_t bq2040_alarm_irq(int irq, void *poller)
{
	bq_poller_kick(poller, BQ_POLL_ALARM);

	return IRQ_HANDLED;
}

/* The chip's AlarmWarning to the host is an SMBus Host Notify. Polling does without it. */
static void bq2040_listen_for_alarms(struct i2c_client *client, struct bq2040_battery *battery)
{
	struct irq_domain *domain = client->adapter->host_notify_domain;
	int irq = client->irq;
	int ret;

	/* The I2C core maps it only for clients that firmware describes, not for new_device. */
	if (irq <= 0 && domain)
		irq = irq_create_mapping(domain, client->addr);
	if (irq <= 0)
		return;

	ret = devm_request_any_context_irq(&client->dev, irq, bq2040_alarm_irq, 0,
					   battery->desc.name, &battery->poller);
	if (ret < 0)
		dev_warn(&client->dev, "no alarm interrupt (%d); polling for alarms\n", ret);
}

static void bq2040_set_supply(struct bq2040_battery *battery, struct power_supply *supply)
{
	mutex_lock(&battery->poller.lock);
	battery->supply = supply;
	mutex_unlock(&battery->poller.lock);
}

/* A write to an attribute can still poll while the supply is being unregistered. */
static void bq2040_forget_supply(void *battery)
{
	bq2040_set_supply(battery, NULL);
}

static int bq2040_register_supply(struct device *dev, struct bq2040_battery *battery)
{
	struct power_supply_config config = {
		.drv_data = battery,
		.fwnode = dev_fwnode(dev),
		.attr_grp = bq2040_groups,
	};
	struct power_supply *supply;

	battery->desc = (struct power_supply_desc){
		.name = devm_kasprintf(dev, GFP_KERNEL, "bq2040-%s", dev_name(dev)),
		.type = POWER_SUPPLY_TYPE_BATTERY,
		.properties = bq2040_properties,
		.num_properties = ARRAY_SIZE(bq2040_properties),
		.get_property = bq2040_get_property,
		.external_power_changed = bq2040_external_power_changed,
		/* A thermal zone would poll, and log that it cannot read an empty bay. */
		.no_thermal = true,
	};
	if (!battery->desc.name)
		return -ENOMEM;

	supply = devm_power_supply_register(dev, &battery->desc, &config);
	if (IS_ERR(supply))
		return dev_err_probe(dev, PTR_ERR(supply), "cannot register the supply\n");

	bq2040_set_supply(battery, supply);

	return devm_add_action_or_reset(dev, bq2040_forget_supply, battery);
}

/* Whoever says that the pack does not power this machine is believed. */
static enum bq2040_scope bq2040_initial_scope(struct i2c_client *client)
{
	const struct i2c_device_id *id = i2c_match_id(bq2040_ids, client);

	if ((id && id->driver_data == BQ2040_SCOPE_DEVICE) ||
	    device_property_read_bool(&client->dev, "ti,device-scope"))
		return BQ2040_SCOPE_DEVICE;

	return READ_ONCE(default_scope);
}

static int bq2040_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct bq2040_battery *battery;
	int ret;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_SMBUS_READ_WORD_DATA))
		return dev_err_probe(dev, -EOPNOTSUPP, "the adapter cannot read SMBus words\n");

	battery = devm_kzalloc(dev, sizeof(*battery), GFP_KERNEL);
	if (!battery)
		return -ENOMEM;

	battery->scope = bq2040_initial_scope(client);
	battery->disable_broadcasts = READ_ONCE(disable_broadcasts) ||
				      device_property_read_bool(dev, "ti,disable-broadcasts");
	i2c_set_clientdata(client, battery);

	ret = devm_bq2040_battery_init(battery, client, READ_ONCE(status_interval_ms),
				       READ_ONCE(poll_interval_ms));
	if (ret)
		return ret;

	ret = bq2040_register_supply(dev, battery);
	if (ret)
		return ret;

	ret = devm_bq_poller_start(&battery->poller);
	if (ret)
		return ret;

	bq2040_listen_for_alarms(client, battery);

	return devm_bq2040_debugfs_add(dev, battery);
}

static void bq2040_shutdown(struct i2c_client *client)
{
	struct bq2040_battery *battery = i2c_get_clientdata(client);

	bq_poller_stop(&battery->poller);
}

static int bq2040_suspend(struct device *dev)
{
	struct bq2040_battery *battery = dev_get_drvdata(dev);

	bq_poller_stop(&battery->poller);

	return 0;
}

static int bq2040_resume(struct device *dev)
{
	struct bq2040_battery *battery = dev_get_drvdata(dev);

	/* Here, so that userspace never sees what was true before the sleep. */
	bq_poller_poll_now(&battery->poller, BQ_POLL_VERIFY);
	bq_poller_resume(&battery->poller);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(bq2040_pm_ops, bq2040_suspend, bq2040_resume);

static const struct of_device_id bq2040_of_ids[] = {
	{ .compatible = "ti,bq2040" },
	{ }
};
MODULE_DEVICE_TABLE(of, bq2040_of_ids);

static struct i2c_driver bq2040_driver = {
	.driver = {
		.name = "bq2040-battery",
		.of_match_table = bq2040_of_ids,
		.pm = pm_sleep_ptr(&bq2040_pm_ops),
	},
	.BQ_I2C_PROBE = bq2040_probe,
	.shutdown = bq2040_shutdown,
	.id_table = bq2040_ids,
};

static int __init bq2040_init(void)
{
	int ret;

	bq2040_debugfs_init();
	ret = i2c_add_driver(&bq2040_driver);
	if (ret)
		bq2040_debugfs_exit();

	return ret;
}
module_init(bq2040_init);

static void __exit bq2040_exit(void)
{
	i2c_del_driver(&bq2040_driver);
	bq2040_debugfs_exit();
}
module_exit(bq2040_exit);

MODULE_DESCRIPTION("TI/Benchmarq bq2040 gas gauge");
MODULE_LICENSE("GPL");
