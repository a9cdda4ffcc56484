// SPDX-License-Identifier: GPL-2.0-only
/* The bq2040 behind "scan", "info" and "watch". */
#include <stdlib.h>

#include "bq2040/link.h"
#include "core/escape.h"

static const u8 sources[READING_VALUES] = {
	[READING_VOLTAGE_MV] = BQ2040_VOLTAGE,
	[READING_CURRENT_MA] = BQ2040_CURRENT,
	[READING_TEMP_DC] = BQ2040_TEMPERATURE,
	[READING_REMAINING_MAH] = BQ2040_REMAINING_CAPACITY,
	[READING_FULL_MAH] = BQ2040_FULL_CHARGE_CAPACITY,
	[READING_PERCENT] = BQ2040_RELATIVE_STATE_OF_CHARGE,
};

static int info(struct pack *pack, struct report *report)
{
	struct registers registers;
	int err = link_require_registers(pack, ALL_COMMANDS, &registers);

	if (err)
		return err;
	report_registers(report, &registers);
	report_verdict(report, &registers);
	return 0;
}

static const char *status_word(const u16 *word)
{
	if ((s16)word[BQ2040_CURRENT] < -IDLE_MA)
		return "Discharging";
	if (word[BQ2040_BATTERY_STATUS] & BQ2040_STATUS_FULLY_CHARGED)
		return "Full";
	/* DISCHARGING only means that the gauge counts no charge. */
	return word[BQ2040_BATTERY_STATUS] & BQ2040_STATUS_DISCHARGING ||
	       (s16)word[BQ2040_CURRENT] <= 0 ? "Not charging" : "Charging";
}

static s32 reading_value(const u16 *word, u8 command)
{
	u16 full_mah = word[BQ2040_FULL_CHARGE_CAPACITY];

	if (command == BQ2040_CURRENT)
		return (s16)word[command];
	if (command == BQ2040_TEMPERATURE)
		return word[command] - ZERO_CELSIUS_DK;
	if (command == BQ2040_RELATIVE_STATE_OF_CHARGE && !percent_is_valid(full_mah))
		return full_mah ? 100 * word[BQ2040_REMAINING_CAPACITY] / full_mah : NO_VALUE;
	return word[command];
}

static int read_pack(struct pack *pack, struct reading *reading)
{
	const u64 status = COMMAND_BIT(BQ2040_BATTERY_STATUS) | COMMAND_BIT(BQ2040_CURRENT);
	u64 wanted = status | COMMAND_BIT(BQ2040_FLAGS);
	struct registers registers;
	int err;

	for (int i = 0; i < READING_VALUES; i++)
		wanted |= COMMAND_BIT(sources[i]);
	err = link_read_registers(pack, wanted, &registers);
	if (err || !registers.valid)
		return err;

	reading->present = true;
	for (int i = 0; i < READING_VALUES; i++)
		if (registers.valid & COMMAND_BIT(sources[i]))
			reading->value[i] = reading_value(registers.word, sources[i]);
	if ((registers.valid & status) == status)
		snprintf(reading->status, sizeof(reading->status), "%s",
			 status_word(registers.word));
	format_conditions(&registers, reading->flags, sizeof(reading->flags));
	return 0;
}

static void identify(struct pack *pack, char *text, size_t size)
{
	const u64 names = COMMAND_BIT(BQ2040_MANUFACTURER_NAME) | COMMAND_BIT(BQ2040_DEVICE_NAME);
	struct registers registers;
	char *maker, *model;

	if (link_read_registers(pack, names, &registers) || (registers.valid & names) != names)
		return;

	maker = escape_bytes(registers.block[0].data, registers.block[0].len);
	model = escape_bytes(registers.block[1].data, registers.block[1].len);
	snprintf(text, size, "%s %s", maker, model);
	free(maker);
	free(model);
}

const struct family bq2040_family = {
	.chips = (const char *const []){ "bq2040", NULL },
	.info = info,
	.read = read_pack,
	.identify = identify,
};
