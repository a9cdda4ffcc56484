// SPDX-License-Identifier: GPL-2.0-only
/*
 * i2c-loopback: I2C buses without hardware. A transfer on such a bus reaches
 * the slave backends on the same bus, byte by byte, as slave events.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "loopback.h"
#include "common/slave-address.h"

#define LOOPBACK_NAME		"i2c-loopback"
#define LOOPBACK_COMPATIBLE	"linux,i2c-loopback"
#define LOOPBACK_MAX_BUSES	8

static int buses = -1;
module_param(buses, int, 0444);
MODULE_PARM_DESC(buses, "Buses to add, 0 to 8 (default: 1, or 0 if the device tree has one)");

static bool split;
module_param(split, bool, 0444);
MODULE_PARM_DESC(split, "Give each bus a second adapter that is only a target");

static char *controller = "standard";
module_param(controller, charp, 0444);
MODULE_PARM_DESC(controller, "The slave controller that each bus imitates at first");

/* A kernel that checks for sleeping in atomic context should get to check the backends. */
static bool hardirq = IS_ENABLED(CONFIG_DEBUG_ATOMIC_SLEEP);
module_param(hardirq, bool, 0444);
MODULE_PARM_DESC(hardirq, "Deliver slave events from an interrupt at first");

static enum loopback_controller first_controller;
static struct platform_device *added_buses[LOOPBACK_MAX_BUSES];

static bool has_target(struct loopback_bus *bus, const struct i2c_adapter *adapter)
{
	struct loopback_target *target;

	list_for_each_entry(target, &bus->targets, node)
		if (target->client->adapter == adapter)
			return true;

	return false;
}

static int add_target(struct i2c_client *client, i2c_slave_cb_t deliver)
{
	struct loopback_bus *bus = i2c_get_adapdata(client->adapter);
	struct loopback_target *target;
	int ret = 0;

	if (client->flags & I2C_CLIENT_TEN)
		return -EAFNOSUPPORT;

	target = kzalloc(sizeof(*target), GFP_KERNEL);
	if (!target)
		return -ENOMEM;

	target->bus = bus;
	target->client = client;
	target->deliver = deliver;

	mutex_lock(&bus->lock);
	if (loopback_find_target(bus, client->addr) ||
	    (client->adapter == &bus->target_only && has_target(bus, client->adapter)))
		ret = -EBUSY;
	else
		list_add_tail(&target->node, &bus->targets);
	mutex_unlock(&bus->lock);

	if (ret)
		kfree(target);

	return ret;
}

static int remove_target(struct i2c_client *client)
{
	struct loopback_bus *bus = i2c_get_adapdata(client->adapter);
	struct loopback_target *target;
	int ret = -EINVAL;

	mutex_lock(&bus->lock);
	target = loopback_find_target(bus, slave_address(client));
	if (target && target->client == client) {
		list_del(&target->node);
		kfree(target);
		ret = 0;
	}
	mutex_unlock(&bus->lock);

	return ret;
}

static const struct bq_slave_algorithm host_algorithm =
	BQ_SLAVE_ALGORITHM(add_target, remove_target,
			   .BQ_I2C_XFER = loopback_transfer,
			   .smbus_xfer = loopback_smbus_transfer,
			   .functionality = loopback_functionality);

static const struct bq_slave_algorithm target_only_algorithm =
	BQ_SLAVE_ALGORITHM(add_target, remove_target,
			   .BQ_I2C_XFER = loopback_target_transfer,
			   .functionality = loopback_target_functionality);

static void stop_watching_clients(void *block)
{
	bus_unregister_notifier(&i2c_bus_type, block);
}

static int add_adapter(struct device *dev, struct loopback_bus *bus, struct i2c_adapter *adapter,
		       const char *name, const struct bq_slave_algorithm *algorithm)
{
	strscpy(adapter->name, name, sizeof(adapter->name));
	adapter->owner = THIS_MODULE;
	bq_set_slave_algorithm(adapter, algorithm);
	adapter->dev.parent = dev;
	i2c_set_adapdata(adapter, bus);

	return devm_i2c_add_adapter(dev, adapter);
}

static int loopback_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct loopback_bus *bus;
	int ret;

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	mutex_init(&bus->lock);
	INIT_LIST_HEAD(&bus->targets);
	bus->settings.controller = first_controller;
	bus->settings.hardirq = hardirq;
	device_property_read_u32(dev, "clock-frequency", &bus->settings.frequency_hz);

	ret = devm_loopback_irq_init(dev, &bus->irq);
	if (ret)
		return ret;

	bus->client_events.notifier_call = loopback_client_event;
	ret = bus_register_notifier(&i2c_bus_type, &bus->client_events);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, stop_watching_clients, &bus->client_events);
	if (ret)
		return ret;

	bus->host.quirks = &bus->quirks;
	bus->host.dev.groups = loopback_groups;
	device_set_node(&bus->host.dev, dev_fwnode(dev));
	ret = add_adapter(dev, bus, &bus->host, LOOPBACK_NAME, &host_algorithm);
	loopback_settle_clients();
	if (ret || !split)
		return ret;

	return add_adapter(dev, bus, &bus->target_only, LOOPBACK_NAME "-target",
			   &target_only_algorithm);
}

static const struct of_device_id loopback_of_match[] = {
	{ .compatible = LOOPBACK_COMPATIBLE },
	{ }
};
MODULE_DEVICE_TABLE(of, loopback_of_match);

static struct platform_driver loopback_driver = {
	.driver = {
		.name = LOOPBACK_NAME,
		.of_match_table = loopback_of_match,
	},
	.probe = loopback_probe,
};

static bool device_tree_has_bus(void)
{
	struct device_node *node;

	for_each_compatible_node(node, NULL, LOOPBACK_COMPATIBLE) {
		if (of_device_is_available(node)) {
			of_node_put(node);
			return true;
		}
	}

	return false;
}

static void loopback_remove_all(void)
{
	int i;

	for (i = 0; i < LOOPBACK_MAX_BUSES; i++)
		platform_device_unregister(added_buses[i]);
	platform_driver_unregister(&loopback_driver);
}

static int __init loopback_init(void)
{
	int i, ret;

	if (buses == -1)
		buses = device_tree_has_bus() ? 0 : 1;
	if (buses < 0 || buses > LOOPBACK_MAX_BUSES) {
		pr_err(LOOPBACK_NAME ": buses must be 0 to %d\n", LOOPBACK_MAX_BUSES);
		return -EINVAL;
	}

	ret = sysfs_match_string(loopback_controller_names, controller);
	if (ret < 0) {
		pr_err(LOOPBACK_NAME ": no controller is called \"%*pE\"\n",
		       (int)strlen(controller), controller);
		return ret;
	}
	first_controller = ret;

	ret = platform_driver_register(&loopback_driver);
	if (ret)
		return ret;

	for (i = 0; i < buses; i++) {
		added_buses[i] = platform_device_register_simple(LOOPBACK_NAME, i, NULL, 0);
		if (IS_ERR(added_buses[i])) {
			loopback_remove_all();
			return PTR_ERR(added_buses[i]);
		}
	}

	return 0;
}
module_init(loopback_init);

static void __exit loopback_exit(void)
{
	loopback_remove_all();
}
module_exit(loopback_exit);

MODULE_DESCRIPTION("I2C bus that reaches the slave backends on itself");
MODULE_LICENSE("GPL");
