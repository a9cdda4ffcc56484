// SPDX-License-Identifier: GPL-2.0-only
/* What a test compares with: registers/ and counters/. */

#include "emulator.h"
#include "common/attr.h"

struct register_attr {
	struct device_attribute dev_attr;
	u8 command;
	bool is_signed;
};

static ssize_t register_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct register_attr *reg = container_of(attr, struct register_attr, dev_attr);
	struct bq2040_emu *emu = bq2040_emu_lock(dev);
	u16 word = bq2040_gauge_peek(&emu->pack.gauge, reg->command);

	bq2040_emu_unlock(emu);

	return sysfs_emit(buf, "%d\n", reg->is_signed ? (s16)word : word);
}

static u32 get_remaining_capacity(const struct bq2040_emu *emu)
{
	return bq2040_gauge_peek(&emu->pack.gauge, BQ2040_REMAINING_CAPACITY);
}

static bool set_remaining_capacity(struct bq2040_emu *emu, u32 remaining_mah)
{
	if (remaining_mah > bq2040_gauge_peek(&emu->pack.gauge, BQ2040_FULL_CHARGE_CAPACITY))
		return false;

	bq2040_gauge_set_remaining(&emu->pack.gauge, remaining_mah);

	return true;
}

static u32 get_discharge_count(const struct bq2040_emu *emu)
{
	return bq2040_gauge_dcr_mah(&emu->pack.gauge);
}

#define REGISTER(_name, _command, _is_signed)						\
	(&(&(struct register_attr) {							\
		.dev_attr = { .attr = { .name = _name, .mode = 0444 }, .show = register_show },	\
		.command = (_command),							\
		.is_signed = (_is_signed),						\
	})->dev_attr.attr)
#define UNSIGNED(name, command)		REGISTER(name, BQ2040_##command, false)
#define SIGNED(name, command)		REGISTER(name, BQ2040_##command, true)

static struct attribute *registers_attrs[] = {
	UNSIGNED("manufacturer_access", MANUFACTURER_ACCESS),
	UNSIGNED("remaining_capacity_alarm", REMAINING_CAPACITY_ALARM),
	UNSIGNED("remaining_time_alarm", REMAINING_TIME_ALARM),
	UNSIGNED("battery_mode", BATTERY_MODE),
	SIGNED("at_rate", AT_RATE),
	UNSIGNED("at_rate_time_to_full", AT_RATE_TIME_TO_FULL),
	UNSIGNED("at_rate_time_to_empty", AT_RATE_TIME_TO_EMPTY),
	UNSIGNED("at_rate_ok", AT_RATE_OK),
	UNSIGNED("temperature", TEMPERATURE),
	UNSIGNED("voltage", VOLTAGE),
	SIGNED("current", CURRENT),
	SIGNED("average_current", AVERAGE_CURRENT),
	UNSIGNED("max_error", MAX_ERROR),
	UNSIGNED("relative_state_of_charge", RELATIVE_STATE_OF_CHARGE),
	UNSIGNED("absolute_state_of_charge", ABSOLUTE_STATE_OF_CHARGE),
	BQ2040_EMU_RW(remaining_capacity, U16_MAX),
	UNSIGNED("full_charge_capacity", FULL_CHARGE_CAPACITY),
	UNSIGNED("run_time_to_empty", RUN_TIME_TO_EMPTY),
	UNSIGNED("average_time_to_empty", AVERAGE_TIME_TO_EMPTY),
	UNSIGNED("average_time_to_full", AVERAGE_TIME_TO_FULL),
	UNSIGNED("charging_current", CHARGING_CURRENT),
	UNSIGNED("charging_voltage", CHARGING_VOLTAGE),
	UNSIGNED("battery_status", BATTERY_STATUS),
	UNSIGNED("cycle_count", CYCLE_COUNT),
	UNSIGNED("design_capacity", DESIGN_CAPACITY),
	UNSIGNED("design_voltage", DESIGN_VOLTAGE),
	UNSIGNED("specification_info", SPECIFICATION_INFO),
	UNSIGNED("manufacture_date", MANUFACTURE_DATE),
	UNSIGNED("serial_number", SERIAL_NUMBER),
	UNSIGNED("flags", FLAGS),
	UNSIGNED("edv1", EDV1),
	UNSIGNED("edvf", EDVF),
	BQ2040_EMU_RO(discharge_count),
	NULL
};

const struct attribute_group bq2040_emu_registers_group = {
	.name = "registers",
	.attrs = registers_attrs,
};

static ssize_t by_command_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const u32 *counts = bq2040_emu_of(dev)->counters.by_command;
	int command, len = 0;

	for (command = 0; command < BQ2040_COMMANDS; command++) {
		u32 count = READ_ONCE(counts[command]);

		if (count)
			len += sysfs_emit_at(buf, len, "0x%02x %u\n", command, count);
	}

	return len;
}

static ssize_t by_command_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	struct bq2040_emu *emu;
	s64 zero;
	int ret;

	ret = emu_parse_number(buf, 0, 0, &zero);
	if (ret)
		return ret;

	emu = bq2040_emu_lock(dev);
	memset(emu->counters.by_command, 0, sizeof(emu->counters.by_command));

	return bq2040_emu_unlock(emu) ?: count;
}
static DEVICE_ATTR_RW(by_command);

#define COUNTER(name)	BQ2040_EMU_MEMBER(name, counters.name, EMU_RANGE(0, 0))

static struct attribute *counters_attrs[] = {
	COUNTER(commands),
	COUNTER(naks),
	COUNTER(wrong_words),
	COUNTER(broadcasts),
	COUNTER(broadcasts_dropped),
	&dev_attr_by_command.attr,
	NULL
};

const struct attribute_group bq2040_emu_counters_group = {
	.name = "counters",
	.attrs = counters_attrs,
};
