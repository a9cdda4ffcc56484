// SPDX-License-Identifier: GPL-2.0-only
/* What surrounds the gauge: inputs/, cells/, noise/ and board/. */

#include "emulator.h"
#include "common/cells.h"

#define MAX_TEMPERATURE_DK	5000	/* Temperature()'s range */
#define MAX_PIN_MV		7000	/* absolute maximum rating */
#define MAX_DIVIDER_PPM		256000000
#define MAX_OFFSET		1000	/* also of noise, in any unit */
#define MAX_PERIOD_S		60

enum source { SOURCE_DIRECT, SOURCE_CELLS, SOURCE_KEEP };

/* The setup, with the inputs that the gauge is being fed even if they come from the cells */
static struct bq2040_pack_setup live_setup(const struct bq2040_pack *pack)
{
	struct bq2040_pack_setup setup = pack->setup;

	setup.inputs.voltage_mv = pack->gauge.inputs.voltage_mv;
	setup.inputs.current_ma = pack->gauge.inputs.current_ma;
	setup.inputs.temp_dc = pack->gauge.inputs.temp_dc;

	return setup;
}

static ssize_t setup_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct bq2040_emu *emu = bq2040_emu_lock(dev);
	struct bq2040_pack_setup setup = live_setup(&emu->pack);

	bq2040_emu_unlock(emu);

	return emu_attr_format(to_emu_attr(attr), emu_attr_get(to_emu_attr(attr), &setup), buf);
}

static int change_setup(struct device *dev, const struct emu_attr *attr, const char *buf,
			enum source source)
{
	struct bq2040_pack_setup setup;
	struct bq2040_emu *emu;
	bool taken;
	s64 value;
	int ret;

	ret = emu_attr_parse(attr, buf, &value);
	if (ret)
		return ret;

	emu = bq2040_emu_lock(dev);
	setup = live_setup(&emu->pack);
	emu_attr_set(attr, &setup, value);
	if (source != SOURCE_KEEP)
		setup.use_cells = source == SOURCE_CELLS;
	taken = bq2040_pack_configure(&emu->pack, &setup);
	if (taken)
		__set_bit(attr->offset, emu->chosen);
	ret = bq2040_emu_unlock(emu);

	return taken ? ret : -ERANGE;
}

static ssize_t setup_store(struct device *dev, struct device_attribute *attr,
			   const char *buf, size_t count)
{
	return change_setup(dev, to_emu_attr(attr), buf, SOURCE_KEEP) ?: count;
}

static ssize_t direct_store(struct device *dev, struct device_attribute *attr,
			    const char *buf, size_t count)
{
	return change_setup(dev, to_emu_attr(attr), buf, SOURCE_DIRECT) ?: count;
}

static ssize_t circuit_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t count)
{
	return change_setup(dev, to_emu_attr(attr), buf, SOURCE_CELLS) ?: count;
}

#define SETUP(name, member, values...) \
	EMU_ATTR(name, 0644, setup_show, setup_store, struct bq2040_pack_setup, member, values)
#define DIRECT(name, values...) \
	EMU_ATTR(name, 0644, setup_show, direct_store, struct bq2040_pack_setup, inputs.name, values)
#define CIRCUIT(name, member, values...) \
	EMU_ATTR(name, 0644, setup_show, circuit_store, struct bq2040_pack_setup, member, values)

static const char *const source_names[] = {
	[SOURCE_DIRECT]		= "direct",
	[SOURCE_CELLS]		= "cells",
};

static const char *const disp_names[] = {
	[BQ2040_DISP_FLOAT]	= "float",
	[BQ2040_DISP_LOW]	= "low",
	[BQ2040_DISP_HIGH]	= "high",
};

static struct attribute *inputs_attrs[] = {
	SETUP(source, use_cells, EMU_NAMES(source_names)),
	DIRECT(voltage_mv, EMU_RANGE(0, U16_MAX)),
	DIRECT(current_ma, EMU_RANGE(S16_MIN, S16_MAX)),
	DIRECT(temp_dc,
	       EMU_RANGE(-BQ2040_ZERO_CELSIUS_DK, MAX_TEMPERATURE_DK - BQ2040_ZERO_CELSIUS_DK)),
	SETUP(pstat_mv, inputs.pstat_mv, EMU_RANGE(0, MAX_PIN_MV)),
	SETUP(disp, inputs.disp, EMU_NAMES(disp_names)),
	NULL
};

const struct attribute_group bq2040_emu_inputs_group = {
	.name = "inputs",
	.attrs = inputs_attrs,
};

static u32 get_charge_permille(const struct bq2040_emu *emu)
{
	return bq_cells_charge_permille(&emu->pack.cells);
}

static bool set_charge_permille(struct bq2040_emu *emu, u32 permille)
{
	bq2040_pack_set_charge(&emu->pack, permille);

	return true;
}

static struct attribute *cells_attrs[] = {
	EMU_CELLS_CONFIG_ROWS(SETUP),
	EMU_CELLS_CIRCUIT_ROWS(CIRCUIT),
	BQ2040_EMU_RW(charge_permille, 1000),
	EMU_ATTR(cut_off, 0444, bq2040_emu_member_show, NULL, struct bq2040_emu, pack.cells.cut_off),
	NULL
};

const struct attribute_group bq2040_emu_cells_group = {
	.name = "cells",
	.attrs = cells_attrs,
};

static ssize_t preset_store(struct device *dev, struct device_attribute *attr,
			    const char *buf, size_t count)
{
	bool typical = sysfs_streq(buf, "typical");
	struct bq2040_pack_setup setup;
	struct bq2040_emu *emu;

	if (!typical && !sysfs_streq(buf, "off"))
		return -EINVAL;

	emu = bq2040_emu_lock(dev);
	setup = emu->pack.setup;
	if (typical)
		setup.noise = bq2040_gauge_typical_noise(&emu->pack.gauge, setup.noise.seed);
	else
		setup.noise = (struct bq2040_noise){ .seed = setup.noise.seed };
	bq2040_pack_configure(&emu->pack, &setup);

	return bq2040_emu_unlock(emu) ?: count;
}
static DEVICE_ATTR_WO(preset);

static struct attribute *noise_attrs[] = {
	SETUP(seed, noise.seed, EMU_RANGE(0, U32_MAX)),
	SETUP(period_s, noise.period_s, EMU_RANGE(0, MAX_PERIOD_S)),
	SETUP(current_bias_ma, noise.current_ma.bias, EMU_RANGE(-MAX_OFFSET, MAX_OFFSET)),
	SETUP(current_noise_ma, noise.current_ma.noise, EMU_RANGE(0, MAX_OFFSET)),
	SETUP(voltage_bias_mv, noise.voltage_mv.bias, EMU_RANGE(-MAX_OFFSET, MAX_OFFSET)),
	SETUP(voltage_noise_mv, noise.voltage_mv.noise, EMU_RANGE(0, MAX_OFFSET)),
	SETUP(temp_bias_dc, noise.temp_dc.bias, EMU_RANGE(-MAX_OFFSET, MAX_OFFSET)),
	SETUP(temp_noise_dc, noise.temp_dc.noise, EMU_RANGE(0, MAX_OFFSET)),
	&dev_attr_preset.attr,
	NULL
};

const struct attribute_group bq2040_emu_noise_group = {
	.name = "noise",
	.attrs = noise_attrs,
};

static ssize_t board_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct bq2040_emu *emu = bq2040_emu_lock(dev);
	s64 value = emu_attr_get(to_emu_attr(attr), &emu->pack.gauge.board);

	bq2040_emu_unlock(emu);

	return emu_attr_format(to_emu_attr(attr), value, buf);
}

static ssize_t board_store(struct device *dev, struct device_attribute *attr,
			   const char *buf, size_t count)
{
	struct bq2040_board board;
	struct bq2040_emu *emu;
	bool taken;
	s64 value;
	int ret;

	ret = emu_attr_parse(to_emu_attr(attr), buf, &value);
	if (ret)
		return ret;

	emu = bq2040_emu_lock(dev);
	board = emu->pack.gauge.board;
	emu_attr_set(to_emu_attr(attr), &board, value);
	taken = bq2040_gauge_set_board(&emu->pack.gauge, &board);
	ret = bq2040_emu_unlock(emu);

	return taken ? ret ?: count : -ERANGE;
}

static u32 get_follows_eeprom(const struct bq2040_emu *emu)
{
	return !emu->pack.gauge.board_is_set;
}

static bool set_follows_eeprom(struct bq2040_emu *emu, u32 follows)
{
	struct bq2040_board board = emu->pack.gauge.board;

	return bq2040_gauge_set_board(&emu->pack.gauge, follows ? NULL : &board);
}

#define BOARD(name, min, max) \
	EMU_ATTR(name, 0644, board_show, board_store, struct bq2040_board, name, EMU_RANGE(min, max))

static struct attribute *board_attrs[] = {
	BOARD(shunt_uohm, 1, BQ2040_SHUNT_MAX_UOHM),
	BOARD(divider_ppm, BQ2040_DIVIDER_MIN_PPM, MAX_DIVIDER_PPM),
	BOARD(voltage_offset_mv, -MAX_OFFSET, MAX_OFFSET),
	BOARD(temp_offset_dc, -MAX_OFFSET, MAX_OFFSET),
	BQ2040_EMU_RW(follows_eeprom, 1),
	NULL
};

const struct attribute_group bq2040_emu_board_group = {
	.name = "board",
	.attrs = board_attrs,
};
