// SPDX-License-Identifier: GPL-2.0-only
/* The emulated pack's attributes, apart from time/ and faults/ */

#include "common/attr.h"
#include "common/cells.h"
#include "emulator.h"

static const char *const dq_source_names[] = { "direct", "cells" };

static const char *const dq_level_names[] = {
	[BQ201X_LOW] = "low", [BQ201X_FLOAT] = "float", [BQ201X_HIGH] = "high",
};

static const char *const dq_timing_names[DQ_TIMINGS] = {
	[DQ_TIMING_TYPICAL] = "typical", [DQ_TIMING_FAST] = "fast", [DQ_TIMING_SLOW] = "slow",
};

static const char *const dq_irq_names[DQ_IRQ_HABITS] = {
	[DQ_IRQ_LOST] = "lost", [DQ_IRQ_KEPT] = "kept", [DQ_IRQ_DEAD] = "dead",
};

static const char *const dq_step_names[BQ201X_MAX_STEP_SHIFT + 1] = {
	"1", "2", "4", "8", "16", "32",
};

/* The files that stand for what only the bq2014 has */
static const char *const dq_bq2014_only[] = { "chg", "done", "vsb", "vts" };

/* Brings the pack up to the present, and locks it. */
static struct dq_emulator *dq_lock(struct device *dev, unsigned long *flags)
	__acquires(&emu->lock)
{
	struct dq_emulator *emu = dev_to_dq_emulator(dev);

	emu_clock_lock(&emu->clock);
	spin_lock_irqsave(&emu->lock, *flags);

	return emu;
}

static void dq_unlock(struct dq_emulator *emu, unsigned long flags)
	__releases(&emu->lock)
{
	dq_line_unlock(emu, flags);
	emu_clock_unlock(&emu->clock);
}

/* Shows any member of the emulator. */
static ssize_t dq_member_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	unsigned long flags;
	struct dq_emulator *emu = dq_lock(dev, &flags);
	s64 value = emu_attr_get(to_emu_attr(attr), emu);

	dq_unlock(emu, flags);

	return emu_attr_format(to_emu_attr(attr), value, buf);
}

/* Sets a member outside the model. */
static ssize_t dq_member_store(struct device *dev, struct device_attribute *attr, const char *buf,
			       size_t count)
{
	struct dq_emulator *emu;
	unsigned long flags;
	s64 value;
	int ret;

	ret = emu_attr_parse(to_emu_attr(attr), buf, &value);
	if (ret)
		return ret;

	emu = dq_lock(dev, &flags);
	emu_attr_set(to_emu_attr(attr), emu, value);
	if (!emu->present)
		dq_port_reset(emu);
	dq_unlock(emu, flags);

	return count;
}

/* Shows any member of the setup. Its inputs read as what the gauge is being fed. */
static ssize_t setup_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	unsigned long flags;
	struct dq_emulator *emu = dq_lock(dev, &flags);
	struct bq201x_pack_setup setup = emu->pack.setup;

	setup.inputs = emu->pack.terminals;
	dq_unlock(emu, flags);

	return emu_attr_format(to_emu_attr(attr), emu_attr_get(to_emu_attr(attr), &setup), buf);
}

enum dq_source { DQ_SAME_SOURCE, DQ_DIRECT, DQ_CELLS };

static ssize_t dq_configure(struct device *dev, const struct emu_attr *attr, const char *buf,
			    size_t count, enum dq_source source)
{
	struct bq201x_pack_setup setup;
	struct dq_emulator *emu;
	unsigned long flags;
	s64 value;
	int ret;

	ret = emu_attr_parse(attr, buf, &value);
	if (ret)
		return ret;

	emu = dq_lock(dev, &flags);
	setup = emu->pack.setup;
	if (setup.use_cells && !setup.removed)
		setup.inputs = emu->pack.terminals;
	if (source != DQ_SAME_SOURCE)
		setup.use_cells = source == DQ_CELLS;
	emu_attr_set(attr, &setup, value);
	ret = bq201x_pack_configure(&emu->pack, &setup) ? 0 : -ERANGE;
	dq_unlock(emu, flags);

	return ret ?: count;
}

static ssize_t setup_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	return dq_configure(dev, to_emu_attr(attr), buf, count, DQ_SAME_SOURCE);
}

static ssize_t direct_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	return dq_configure(dev, to_emu_attr(attr), buf, count, DQ_DIRECT);
}

static ssize_t circuit_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	return dq_configure(dev, to_emu_attr(attr), buf, count, DQ_CELLS);
}

static ssize_t charge_permille_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	unsigned long flags;
	struct dq_emulator *emu = dq_lock(dev, &flags);
	u32 permille = bq_cells_charge_permille(&emu->pack.cells);

	dq_unlock(emu, flags);

	return sysfs_emit(buf, "%u\n", permille);
}

static ssize_t charge_permille_store(struct device *dev, struct device_attribute *attr,
				     const char *buf, size_t count)
{
	struct dq_emulator *emu;
	unsigned long flags;
	s64 permille;
	int ret;

	ret = emu_parse_number(buf, 0, 1000, &permille);
	if (ret)
		return ret;

	emu = dq_lock(dev, &flags);
	bq201x_pack_set_charge(&emu->pack, permille);
	dq_unlock(emu, flags);

	return count;
}
static DEVICE_ATTR_RW(charge_permille);

static ssize_t prog_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	char letters[BQ201X_PROG_PINS + 1] = "";
	unsigned long flags;
	struct dq_emulator *emu = dq_lock(dev, &flags);
	unsigned int pin;

	for (pin = 0; pin < BQ201X_PROG_PINS; pin++)
		letters[pin] = "LZH"[emu->prog[pin]];
	dq_unlock(emu, flags);

	return sysfs_emit(buf, "%s\n", letters);
}

static ssize_t prog_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	unsigned long flags;
	struct dq_emulator *emu = dq_lock(dev, &flags);
	bool valid = bq201x_prog_parse(emu->chip, buf, emu->prog);

	dq_unlock(emu, flags);

	return valid ? count : -EINVAL;
}
static DEVICE_ATTR_RW(prog);

static ssize_t power_cycle_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	struct dq_emulator *emu;
	unsigned long flags;

	if (!sysfs_streq(buf, "1"))
		return -EINVAL;

	emu = dq_lock(dev, &flags);
	bq201x_pack_power_cycle(&emu->pack, emu->chip, emu->prog);
	dq_port_reset(emu);
	dq_unlock(emu, flags);

	return count;
}
static DEVICE_ATTR_WO(power_cycle);

static struct bq201x_outputs dq_outputs(struct device *dev)
{
	unsigned long flags;
	struct dq_emulator *emu = dq_lock(dev, &flags);
	struct bq201x_outputs outputs = bq201x_gauge_outputs(&emu->pack.gauge);

	dq_unlock(emu, flags);

	return outputs;
}

static ssize_t output_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct bq201x_outputs outputs = dq_outputs(dev);

	return sysfs_emit(buf, "%d\n", !!emu_attr_get(to_emu_attr(attr), &outputs));
}

static ssize_t leds_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	/* The bq2014 gave its sixth segment's pin to DONE. */
	int segments = BQ201X_PROG_PINS - (dev_to_dq_emulator(dev)->chip == BQ2014);
	u8 leds = dq_outputs(dev).leds;
	int i;

	for (i = 0; i < segments; i++)
		sysfs_emit_at(buf, i, "%d", !!(leds & BIT(i)));

	return segments + sysfs_emit_at(buf, segments, "\n");
}
static DEVICE_ATTR_RO(leds);

struct dq_register_attr {
	struct device_attribute dev_attr;
	u8 address;
};

#define to_dq_address(attr)	container_of(attr, struct dq_register_attr, dev_attr)->address

static ssize_t register_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	unsigned long flags;
	struct dq_emulator *emu = dq_lock(dev, &flags);
	u8 value;
	bool readable = bq201x_gauge_read(&emu->pack.gauge, to_dq_address(attr), &value);

	dq_unlock(emu, flags);

	return readable ? sysfs_emit(buf, "%u\n", value) : -ENODATA;
}

static ssize_t register_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	struct dq_emulator *emu;
	unsigned long flags;
	s64 value;
	int ret;

	ret = emu_parse_number(buf, 0, U8_MAX, &value);
	if (ret)
		return ret;

	emu = dq_lock(dev, &flags);
	bq201x_gauge_write(&emu->pack.gauge, to_dq_address(attr), value);
	dq_unlock(emu, flags);

	return count;
}

#define DQ_REGISTER(_name, _mode, _address)					\
	(&(&(struct dq_register_attr) {						\
		.dev_attr = __ATTR(_name, _mode, register_show, register_store),	\
		.address = (_address),						\
	})->dev_attr.attr)

#define DQ_STATE(name, member) \
	EMU_ATTR(name, 0444, dq_member_show, NULL, struct dq_emulator, member)
#define DQ_LINE(name, member, values) \
	EMU_ATTR(name, 0644, dq_member_show, dq_member_store, struct dq_emulator, member, values)
#define DQ_COUNTER(name) \
	EMU_ATTR(name, 0644, dq_member_show, dq_member_store, struct dq_emulator, counters.name)
#define DQ_OUTPUT(name, member) \
	EMU_ATTR(name, 0444, output_show, NULL, struct bq201x_outputs, member)
#define DQ_SETUP(name, member, values) \
	EMU_ATTR(name, 0644, setup_show, setup_store, struct bq201x_pack_setup, member, values)
#define DQ_INPUT(name, values) \
	EMU_ATTR(name, 0644, setup_show, direct_store, struct bq201x_pack_setup, inputs.name, values)
#define DQ_CIRCUIT(name, member, values) \
	EMU_ATTR(name, 0644, setup_show, circuit_store, struct bq201x_pack_setup, member, values)

static struct attribute *dq_pack_attrs[] = {
	DQ_LINE(present, present, EMU_RANGE(0, 1)),
	DQ_LINE(timing, timing, EMU_NAMES(dq_timing_names)),
	DQ_LINE(interrupt, irq_habit, EMU_NAMES(dq_irq_names)),
	DQ_LINE(stay_awake, stays_awake, EMU_RANGE(0, 1)),
	&dev_attr_prog.attr,
	&dev_attr_power_cycle.attr,
	&dev_attr_leds.attr,
	DQ_OUTPUT(led1_blinks, blinking),
	DQ_OUTPUT(empty, empty),
	DQ_OUTPUT(chg, chg),
	NULL
};

static struct attribute *dq_inputs_attrs[] = {
	DQ_SETUP(source, use_cells, EMU_NAMES(dq_source_names)),
	DQ_INPUT(voltage_mv, EMU_RANGE(0, U16_MAX)),
	DQ_INPUT(current_ma, EMU_RANGE(S16_MIN, S16_MAX)),
	DQ_INPUT(temp_dc, EMU_RANGE(-2731, 2269)),
	DQ_SETUP(disp, disp, EMU_NAMES(dq_level_names)),
	DQ_SETUP(done, done, EMU_RANGE(0, 1)),
	NULL
};

static struct attribute *dq_cells_attrs[] = {
	EMU_CELLS_CONFIG_ROWS(DQ_SETUP),
	EMU_CELLS_CIRCUIT_ROWS(DQ_CIRCUIT),
	DQ_SETUP(charge_ma, charge_ma, EMU_RANGE(0, BQ_CELLS_MAX_CURRENT_MA)),
	DQ_SETUP(removed, removed, EMU_RANGE(0, 1)),
	&dev_attr_charge_permille.attr,
	DQ_STATE(cut_off, pack.cells.cut_off),
	NULL
};

static struct attribute *dq_board_attrs[] = {
	DQ_SETUP(shunt_uohm, sense_uohm, EMU_RANGE(1, BQ201X_MAX_SENSE_UOHM)),
	DQ_SETUP(count_step, step_shift, EMU_NAMES(dq_step_names)),
	NULL
};

static struct attribute *dq_registers_attrs[] = {
	DQ_REGISTER(flgs1, 0444, BQ201X_FLGS1),
	DQ_REGISTER(tmpgg, 0444, BQ201X_TMPGG),
	DQ_REGISTER(nach, 0644, BQ201X_NACH),
	DQ_REGISTER(nacl, 0444, BQ201X_NACL),
	DQ_REGISTER(batid, 0644, BQ201X_BATID),
	DQ_REGISTER(lmd, 0644, BQ201X_LMD),
	DQ_REGISTER(flgs2, 0444, BQ201X_FLGS2),
	DQ_REGISTER(ppd, 0444, BQ201X_PPD),
	DQ_REGISTER(ppu, 0444, BQ201X_PPU),
	DQ_REGISTER(cpi, 0444, BQ201X_CPI),
	DQ_REGISTER(dmf, 0644, BQ201X_DMF),
	DQ_REGISTER(vsb, 0444, BQ2014_VSB),
	DQ_REGISTER(vts, 0644, BQ2014_VTS),
	DQ_STATE(nac, pack.gauge.nac),
	DQ_STATE(dcr, pack.gauge.dcr),
	DQ_STATE(sdcr, pack.gauge.sdcr),
	NULL
};

static struct attribute *dq_counters_attrs[] = {
	DQ_COUNTER(breaks),
	DQ_COUNTER(reads),
	DQ_COUNTER(writes),
	DQ_COUNTER(faults),
	DQ_COUNTER(collisions),
	DQ_COUNTER(width_violations),
	DQ_COUNTER(cycle_violations),
	DQ_COUNTER(recovery_violations),
	NULL
};

static umode_t dq_attr_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	if (dev_to_dq_emulator(kobj_to_dev(kobj))->chip != BQ2014 &&
	    match_string(dq_bq2014_only, ARRAY_SIZE(dq_bq2014_only), attr->name) >= 0)
		return 0;

	return attr->mode;
}

#define DQ_GROUP(_name, _attrs) \
	(&(const struct attribute_group) {					\
		.name = (_name), .attrs = (_attrs), .is_visible = dq_attr_is_visible,	\
	})

const struct attribute_group *dq_emulator_groups[] = {
	DQ_GROUP(NULL, dq_pack_attrs),
	DQ_GROUP("inputs", dq_inputs_attrs),
	DQ_GROUP("cells", dq_cells_attrs),
	DQ_GROUP("board", dq_board_attrs),
	DQ_GROUP("registers", dq_registers_attrs),
	DQ_GROUP("counters", dq_counters_attrs),
	&emu_clock_group,
	&dq_faults_group,
	NULL
};
