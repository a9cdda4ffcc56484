// SPDX-License-Identifier: GPL-2.0-only
/* The attributes directly on the device. */

#include <linux/fs.h>

#include "emulator.h"
#include "common/attr.h"

#define LEDS	4

int bq2040_emu_check_image(struct device *dev, const char *source, const u8 *image, size_t size)
{
	enum bq2040_image_fault fault = bq2040_image_check(image, size);

	if (fault == BQ2040_IMAGE_OK)
		return 0;

	dev_err_ratelimited(dev, "%*pE: %zu bytes refused: %s\n", (int)strlen(source), source, size,
			    bq2040_image_fault_text(fault));

	return fault == BQ2040_IMAGE_TOO_LONG ? -EFBIG : -EINVAL;
}

static ssize_t eeprom_read(struct file *file, struct kobject *kobj,
			   BQ_BIN_ATTR_CONST struct bin_attribute *attr, char *buf, loff_t offset,
			   size_t count)
{
	struct bq2040_emu *emu = bq2040_emu_lock(kobj_to_dev(kobj));
	ssize_t ret;

	ret = memory_read_from_buffer(buf, count, &offset, emu->pack.gauge.eeprom, BQ2040_EE_SIZE);
	bq2040_emu_unlock(emu);

	return ret;
}

static ssize_t eeprom_write(struct file *file, struct kobject *kobj,
			    BQ_BIN_ATTR_CONST struct bin_attribute *attr, char *buf, loff_t offset,
			    size_t count)
{
	struct device *dev = kobj_to_dev(kobj);
	struct bq2040_emu *emu;
	int ret;

	if (offset) {
		dev_err_ratelimited(dev, "eeprom: an image must come in one write, at offset 0\n");
		return -EINVAL;
	}

	ret = bq2040_emu_check_image(dev, "eeprom", buf, count);
	if (ret)
		return ret;

	emu = bq2040_emu_lock(dev);
	bq2040_gauge_program(&emu->pack.gauge, buf, count);
	emu->new_image = true;

	return bq2040_emu_unlock(emu) ?: count;
}

/* No size: sysfs would cut a long write down to it, and the start of that would be taken. */
static BIN_ATTR_RW(eeprom, 0);

#define FIT(emu, setup, member, value)							\
do {											\
	if (!test_bit(offsetof(struct bq2040_pack_setup, member), (emu)->chosen))	\
		(setup)->member = (value);						\
} while (0)

/* A 7.4 V gauge on the last image's 14.4 V cells would be no pack that anyone has. */
static void fit_pack_to_image(struct bq2040_emu *emu)
{
	struct bq2040_pack_setup setup = emu->pack.setup;
	const u8 *image = emu->pack.gauge.eeprom;
	struct bq_cells_config cells;

	bq2040_pack_implied_cells(image, &cells);
	FIT(emu, &setup, inputs.voltage_mv, bq2040_image_word(image, BQ2040_EE_DESIGN_VOLTAGE));
	FIT(emu, &setup, cells.chemistry, cells.chemistry);
	FIT(emu, &setup, cells.count, cells.count);
	FIT(emu, &setup, cells.capacity_mah, cells.capacity_mah);
	bq2040_pack_configure(&emu->pack, &setup);
}

static bool set_power_cycle(struct bq2040_emu *emu, u32 one)
{
	if (emu->new_image)
		fit_pack_to_image(emu);
	emu->new_image = false;
	bq2040_gauge_reset(&emu->pack.gauge);

	return true;
}

static u32 get_present(const struct bq2040_emu *emu)
{
	return !emu->pack.setup.inputs.bus_low;
}

static bool set_present(struct bq2040_emu *emu, u32 present)
{
	struct bq2040_pack_setup setup = emu->pack.setup;

	setup.inputs.bus_low = !present;

	return bq2040_pack_configure(&emu->pack, &setup);
}

static ssize_t leds_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct bq2040_emu *emu = bq2040_emu_lock(dev);
	u8 leds = bq2040_gauge_leds(&emu->pack.gauge);
	char digits[LEDS + 1] = "";
	int i;

	bq2040_emu_unlock(emu);
	for (i = 0; i < LEDS; i++)
		digits[i] = leds & BIT(i) ? '1' : '0';

	return sysfs_emit(buf, "%s\n", digits);
}
static DEVICE_ATTR_RO(leds);

static u32 get_led1_blinks(const struct bq2040_emu *emu)
{
	return bq2040_gauge_led1_blinks(&emu->pack.gauge);
}

static struct attribute *pack_attrs[] = {
	BQ2040_EMU_BUTTON(power_cycle),
	BQ2040_EMU_RW(present, 1),
	BQ2040_EMU_MEMBER(broadcasts, broadcasts, EMU_RANGE(0, 1)),
	&dev_attr_leds.attr,
	BQ2040_EMU_RO(led1_blinks),
	NULL
};

static BQ_BIN_ATTR_CONST struct bin_attribute *pack_bin_attrs[] = { &bin_attr_eeprom, NULL };

const struct attribute_group bq2040_emu_pack_group = {
	.attrs = pack_attrs,
	.bin_attrs = pack_bin_attrs,
};
