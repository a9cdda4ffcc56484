// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gauges on machines without a device tree. Each is described by
 * CHIP:GPIOCHIP:LINE:SHUNT_UOHM:CELLS, in a module parameter or in new_device.
 */

#define pr_fmt(fmt)	KBUILD_MODNAME ": " fmt

#include <linux/gpio/machine.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "battery.h"

#define BQ201X_MAX_ATTACHED	8
#define BQ201X_SPEC_SIZE	128

struct bq201x_attachment {
	char text[BQ201X_SPEC_SIZE];	/* cut up into @chip and @gpiochip */
	const char *chip;
	const char *gpiochip;
	u32 line;
	u32 shunt_uohm;
	u32 cells;

	char name[PLATFORM_NAME_SIZE];
	struct gpiod_lookup_table *lookup;
	struct platform_device *pdev;	/* NULL in a free slot */
};

static char *attach[BQ201X_MAX_ATTACHED];
static unsigned int attach_count;
module_param_array(attach, charp, &attach_count, 0444);
MODULE_PARM_DESC(attach, "Gauges to add, each as CHIP:GPIOCHIP:LINE:SHUNT_UOHM:CELLS");

static DEFINE_MUTEX(bq201x_attach_lock);
static struct bq201x_attachment bq201x_attached[BQ201X_MAX_ATTACHED];

static bool bq201x_is_chip_name(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(bq201x_variants); i++)
		if (!strcmp(name, bq201x_variants[i].name))
			return true;

	return false;
}

static int bq201x_cut_last_number(char *text, u32 *value)
{
	char *colon = strrchr(text, ':');

	if (!colon)
		return -EINVAL;

	*colon = '\0';

	return kstrtou32(colon + 1, 10, value);
}

/* From both ends, because ACPI's controllers have a colon in their label. */
static int bq201x_parse(struct bq201x_attachment *slot, const char *spec)
{
	char *rest;

	if (strscpy(slot->text, spec, sizeof(slot->text)) < 0)
		return -EINVAL;

	rest = strim(slot->text);
	slot->chip = strsep(&rest, ":");
	slot->gpiochip = rest;

	if (!rest || bq201x_cut_last_number(rest, &slot->cells) ||
	    bq201x_cut_last_number(rest, &slot->shunt_uohm) ||
	    bq201x_cut_last_number(rest, &slot->line) || !*slot->gpiochip)
		return -EINVAL;

	/* A lookup table takes U16_MAX to mean that the key names a line. */
	return bq201x_is_chip_name(slot->chip) && slot->line < U16_MAX ? 0 : -EINVAL;
}

static void bq201x_drop_lookup(struct bq201x_attachment *slot)
{
	gpiod_remove_lookup_table(slot->lookup);
	kfree(slot->lookup);
}

static int bq201x_add_device(struct bq201x_attachment *slot)
{
	const struct property_entry properties[] = {
		PROPERTY_ENTRY_U32(BQ201X_SHUNT_PROPERTY, slot->shunt_uohm),
		PROPERTY_ENTRY_U32(BQ201X_CELLS_PROPERTY, slot->cells),
		{ }
	};
	const struct platform_device_info info = {
		.name = slot->chip,
		.id = slot - bq201x_attached,
		.properties = properties,
	};
	struct platform_device *pdev;

	slot->lookup = kzalloc(struct_size(slot->lookup, table, 2), GFP_KERNEL);
	if (!slot->lookup)
		return -ENOMEM;

	snprintf(slot->name, sizeof(slot->name), "%s.%d", info.name, info.id);
	slot->lookup->dev_id = slot->name;
	slot->lookup->table[0] = GPIO_LOOKUP(slot->gpiochip, slot->line, "dq",
					     GPIO_OPEN_DRAIN | GPIO_PULL_UP);
	gpiod_add_lookup_table(slot->lookup);

	pdev = platform_device_register_full(&info);
	if (IS_ERR(pdev)) {
		bq201x_drop_lookup(slot);
		return PTR_ERR(pdev);
	}

	slot->pdev = pdev;

	return 0;
}

static void bq201x_detach(struct bq201x_attachment *slot)
{
	platform_device_unregister(slot->pdev);
	slot->pdev = NULL;
	bq201x_drop_lookup(slot);
}

/* At boot the GPIO controller may be still to come. A user would rather hear of a mistake. */
static int bq201x_attach(const char *spec, bool must_bind)
{
	struct bq201x_attachment *slot = bq201x_attached;
	int ret;

	lockdep_assert_held(&bq201x_attach_lock);

	while (slot->pdev) {
		if (++slot == bq201x_attached + BQ201X_MAX_ATTACHED) {
			pr_err("cannot attach more than %d gauges\n", BQ201X_MAX_ATTACHED);
			return -ENOSPC;
		}
	}

	ret = bq201x_parse(slot, spec);
	if (ret) {
		pr_err("\"%*pE\" is not {bq2010|bq2014}:GPIOCHIP:LINE:SHUNT_UOHM:CELLS\n",
		       (int)strnlen(spec, BQ201X_SPEC_SIZE), spec);
		return ret;
	}

	ret = bq201x_add_device(slot);
	if (ret)
		return ret;

	if (must_bind && !READ_ONCE(slot->pdev->dev.driver)) {
		/* A controller that is missing only defers the probe, which logs nothing. */
		pr_err("cannot attach a gauge to line %u of a GPIO controller labelled \"%*pE\"\n",
		       slot->line, (int)strlen(slot->gpiochip), slot->gpiochip);
		bq201x_detach(slot);
		return -ENODEV;
	}

	return 0;
}

int bq201x_attach_from_parameter(void)
{
	unsigned int i;
	int ret = 0;

	mutex_lock(&bq201x_attach_lock);
	for (i = 0; i < attach_count && !ret; i++)
		ret = bq201x_attach(attach[i], false);
	mutex_unlock(&bq201x_attach_lock);

	return ret;
}

/* Detaches the device called @name, or all if it is NULL. */
static int bq201x_detach_matching(const char *name)
{
	int ret = -ENODEV;
	unsigned int i;

	mutex_lock(&bq201x_attach_lock);
	for (i = 0; i < BQ201X_MAX_ATTACHED; i++) {
		struct bq201x_attachment *slot = &bq201x_attached[i];

		if (slot->pdev && (!name || sysfs_streq(name, slot->name))) {
			bq201x_detach(slot);
			ret = 0;
		}
	}
	mutex_unlock(&bq201x_attach_lock);

	return ret;
}

void bq201x_detach_all(void)
{
	bq201x_detach_matching(NULL);
}

static ssize_t new_device_store(struct device_driver *driver, const char *buf, size_t count)
{
	int ret;

	mutex_lock(&bq201x_attach_lock);
	ret = bq201x_attach(buf, true);
	mutex_unlock(&bq201x_attach_lock);

	return ret ?: count;
}
static DRIVER_ATTR_WO(new_device);

static ssize_t delete_device_store(struct device_driver *driver, const char *buf, size_t count)
{
	return bq201x_detach_matching(buf) ?: count;
}
static DRIVER_ATTR_WO(delete_device);

static struct attribute *bq201x_attach_attrs[] = {
	&driver_attr_new_device.attr,
	&driver_attr_delete_device.attr,
	NULL
};

static const struct attribute_group bq201x_attach_group = { .attrs = bq201x_attach_attrs };

const struct attribute_group *bq201x_attach_groups[] = { &bq201x_attach_group, NULL };
