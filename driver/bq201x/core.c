// SPDX-License-Identifier: GPL-2.0-only
/* Power supply driver for the Benchmarq bq2010 and bq2014 gas gauges: binds a gauge. */

#include <linux/debugfs.h>
#include <linux/idr.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/seq_file.h>

#include "battery.h"
#include "dq.h"

static unsigned int status_interval_ms = 1500;
module_param(status_interval_ms, uint, 0644);
MODULE_PARM_DESC(status_interval_ms, "Time between checks of the flags, for new gauges");

static unsigned int poll_interval_ms = 9000;
module_param(poll_interval_ms, uint, 0644);
MODULE_PARM_DESC(poll_interval_ms, "Time between readings of every register, for new gauges");

static DEFINE_IDA(bq201x_ida);
static struct dentry *bq201x_debugfs_root;

static int bq201x_get_property(struct power_supply *supply, enum power_supply_property property,
			       union power_supply_propval *value)
{
	struct bq201x *gauge = power_supply_get_drvdata(supply);
	struct bq201x_snapshot snap = bq201x_get_snapshot(gauge);

	return bq201x_property(&gauge->board, &snap, property, &value->intval);
}

static void bq201x_external_power_changed(struct power_supply *supply)
{
	struct bq201x *gauge = power_supply_get_drvdata(supply);

	bq_poller_kick(&gauge->poller, BQ_POLL_STATUS);
}

static int bq201x_counters_show(struct seq_file *file, void *unused)
{
	struct bq201x *gauge = file->private;

	if (mutex_lock_killable(&gauge->poller.lock))
		return -EINTR;

	seq_printf(file, "polls %lu\nrereads %lu\nevents %lu\n",
		   gauge->polls, gauge->rereads, gauge->events);
	bq201x_dq_show_counters(gauge->dq, file);
	mutex_unlock(&gauge->poller.lock);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(bq201x_counters);

static void bq201x_remove_debugfs(void *dir)
{
	debugfs_remove(dir);
}

static int bq201x_add_debugfs(struct device *dev, struct bq201x *gauge)
{
	struct dentry *dir = debugfs_create_dir(gauge->desc.name, bq201x_debugfs_root);

	debugfs_create_file("counters", 0400, dir, gauge, &bq201x_counters_fops);

	return devm_add_action_or_reset(dev, bq201x_remove_debugfs, dir);
}

static int bq201x_read_property(struct device *dev, const char *name, u32 min, u32 max, u32 *value)
{
	int ret = device_property_read_u32(dev, name, value);

	if (ret)
		return dev_err_probe(dev, ret, "%s is required\n", name);
	if (*value < min || *value > max)
		return dev_err_probe(dev, -EINVAL, "%s must be %u to %u, not %u\n",
				     name, min, max, *value);

	return 0;
}

static int bq201x_read_board(struct platform_device *pdev, struct bq201x_board *board)
{
	const struct platform_device_id *id = platform_get_device_id(pdev);
	struct device *dev = &pdev->dev;

	board->variant = id ? &bq201x_variants[id->driver_data] : device_get_match_data(dev);
	if (!board->variant)
		return -ENODEV;

	return bq201x_read_property(dev, BQ201X_SHUNT_PROPERTY, BQ201X_SHUNT_MIN_UOHM,
				    BQ201X_SHUNT_MAX_UOHM, &board->shunt_uohm) ?:
	       bq201x_read_property(dev, BQ201X_CELLS_PROPERTY, 1, BQ201X_MAX_CELLS, &board->cells);
}

static void bq201x_free_id(void *data)
{
	struct bq201x *gauge = data;

	ida_free(&bq201x_ida, gauge->id);
}

static void bq201x_set_supply(struct bq201x *gauge, struct power_supply *supply)
{
	mutex_lock(&gauge->poller.lock);
	gauge->supply = supply;
	mutex_unlock(&gauge->poller.lock);
}

/* A write that is still on the line publishes while the supply is being unregistered. */
static void bq201x_forget_supply(void *gauge)
{
	bq201x_set_supply(gauge, NULL);
}

static int bq201x_register_supply(struct device *dev, struct bq201x *gauge)
{
	const struct power_supply_config config = {
		/* A managed software node is freed with the first device that shares it. */
		.fwnode = is_software_node(dev_fwnode(dev)) ? NULL : dev_fwnode(dev),
		.drv_data = gauge,
		.attr_grp = bq201x_supply_groups,
	};
	struct power_supply_desc *desc = &gauge->desc;
	struct power_supply *supply;
	int ret;

	gauge->id = ida_alloc(&bq201x_ida, GFP_KERNEL);
	if (gauge->id < 0)
		return gauge->id;

	ret = devm_add_action_or_reset(dev, bq201x_free_id, gauge);
	if (ret)
		return ret;

	desc->name = devm_kasprintf(dev, GFP_KERNEL, "%s-%d", gauge->board.variant->name,
				    gauge->id);
	if (!desc->name)
		return -ENOMEM;

	desc->type = POWER_SUPPLY_TYPE_BATTERY;
	desc->get_property = bq201x_get_property;
	desc->set_property = bq201x_set_property;
	desc->property_is_writeable = bq201x_property_is_writeable;
	desc->external_power_changed = bq201x_external_power_changed;
	/* Steps of 10 degrees are no basis for a thermal zone. */
	desc->no_thermal = true;
	bq201x_list_properties(gauge->board.variant, desc);

	supply = devm_power_supply_register(dev, desc, &config);
	if (IS_ERR(supply))
		return dev_err_probe(dev, PTR_ERR(supply), "cannot register the supply\n");

	bq201x_set_supply(gauge, supply);

	return devm_add_action_or_reset(dev, bq201x_forget_supply, gauge);
}

static int bq201x_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct bq201x *gauge;
	int ret;

	gauge = devm_kzalloc(dev, sizeof(*gauge), GFP_KERNEL);
	if (!gauge)
		return -ENOMEM;

	spin_lock_init(&gauge->snapshot_lock);
	platform_set_drvdata(pdev, gauge);
	/* The poll at resume takes over a second, for which other devices need not wait. */
	device_enable_async_suspend(dev);

	ret = bq201x_read_board(pdev, &gauge->board);
	if (ret)
		return ret;

	gauge->dq = devm_bq201x_dq_get(dev);
	if (IS_ERR(gauge->dq))
		return PTR_ERR(gauge->dq);

	ret = devm_bq_poller_init(dev, &gauge->poller, &bq201x_poller_ops,
				  READ_ONCE(status_interval_ms), READ_ONCE(poll_interval_ms));
	if (ret)
		return ret;

	/* An empty bay is no error, and a full one should not be announced as empty. */
	bq_poller_poll_now(&gauge->poller, BQ_POLL_IDENTIFY);

	return bq201x_register_supply(dev, gauge) ?:
	       bq201x_add_debugfs(dev, gauge) ?:
	       devm_bq_poller_start(&gauge->poller);
}

static void bq201x_shutdown(struct platform_device *pdev)
{
	struct bq201x *gauge = platform_get_drvdata(pdev);

	bq_poller_stop(&gauge->poller);
}

static int bq201x_suspend(struct device *dev)
{
	bq201x_shutdown(to_platform_device(dev));

	return 0;
}

static int bq201x_resume(struct device *dev)
{
	struct bq201x *gauge = dev_get_drvdata(dev);

	/* Here, so that userspace never sees what was true before the sleep. */
	bq_poller_poll_now(&gauge->poller, BQ_POLL_VERIFY);
	bq_poller_resume(&gauge->poller);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(bq201x_pm_ops, bq201x_suspend, bq201x_resume);

static const struct of_device_id bq201x_of_match[] = {
	{ .compatible = "ti,bq2010", .data = &bq201x_variants[BQ2010] },
	{ .compatible = "ti,bq2014", .data = &bq201x_variants[BQ2014] },
	{ }
};
MODULE_DEVICE_TABLE(of, bq201x_of_match);

static const struct platform_device_id bq201x_ids[] = {
	{ "bq2010", BQ2010 },
	{ "bq2014", BQ2014 },
	{ }
};
MODULE_DEVICE_TABLE(platform, bq201x_ids);

static struct platform_driver bq201x_driver = {
	.driver = {
		.name = "bq201x-battery",
		.of_match_table = bq201x_of_match,
		.pm = pm_sleep_ptr(&bq201x_pm_ops),
		.groups = bq201x_attach_groups,
		/* new_device reports whether the probe succeeded. */
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
	},
	.probe = bq201x_probe,
	.shutdown = bq201x_shutdown,
	.id_table = bq201x_ids,
};

static void bq201x_unload(void)
{
	platform_driver_unregister(&bq201x_driver);
	bq201x_detach_all();
	debugfs_remove(bq201x_debugfs_root);
}

static int __init bq201x_init(void)
{
	int ret;

	bq201x_debugfs_root = debugfs_create_dir(KBUILD_MODNAME, NULL);

	ret = platform_driver_register(&bq201x_driver);
	if (ret) {
		debugfs_remove(bq201x_debugfs_root);
		return ret;
	}

	ret = bq201x_attach_from_parameter();
	if (ret)
		bq201x_unload();

	return ret;
}
module_init(bq201x_init);

static void __exit bq201x_exit(void)
{
	bq201x_unload();
}
module_exit(bq201x_exit);

MODULE_DESCRIPTION("Benchmarq bq2010 and bq2014 gas gauges on a GPIO");
MODULE_LICENSE("GPL");
