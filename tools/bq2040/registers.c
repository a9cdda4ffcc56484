// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>

#include "bq2040/registers.h"

#define STATUS(name)	{ BQ2040_STATUS_##name, #name }
#define FLAG(name)	{ BQ2040_FLAG_##name, #name }
#define MODE(name)	{ BQ2040_MODE_##name, #name }

/* Those whose unit follows SBS_MODE_10_MWH */
#define CAPACITY_COMMANDS \
	(COMMAND_BIT(BQ2040_REMAINING_CAPACITY_ALARM) | COMMAND_BIT(BQ2040_AT_RATE) | \
	 COMMAND_BIT(BQ2040_REMAINING_CAPACITY) | COMMAND_BIT(BQ2040_FULL_CHARGE_CAPACITY) | \
	 COMMAND_BIT(BQ2040_DESIGN_CAPACITY))

static const struct flag_name status_names[] = {
	STATUS(OVER_CHARGED_ALARM), STATUS(TERMINATE_CHARGE_ALARM), STATUS(OVER_TEMP_ALARM),
	STATUS(TERMINATE_DISCHARGE_ALARM), STATUS(REMAINING_CAPACITY_ALARM),
	STATUS(REMAINING_TIME_ALARM), STATUS(INITIALIZED), STATUS(DISCHARGING),
	STATUS(FULLY_CHARGED), STATUS(FULLY_DISCHARGED), {}
};

static const struct flag_name flag_names[] = {
	FLAG(DMODE), FLAG(PSTAT), FLAG(CHM), FLAG(CC), FLAG(NO_BROADCAST), FLAG(OV), FLAG(LTF),
	FLAG(OC), FLAG(DTDT), FLAG(IMIN), FLAG(VQ), FLAG(VDQ), FLAG(OVLD), FLAG(EDV1), FLAG(EDVF),
	{}
};

static const struct flag_name mode_names[] = {
	MODE(NO_CHARGER_BROADCAST), MODE(NO_BROADCAST), MODE(CONDITION), {}
};

const struct register_info register_table[] = {
	{ BQ2040_MANUFACTURER_NAME, "manufacturer_name", "ManufacturerName", REG_STRING,
	  .section = "Pack" },
	{ BQ2040_DEVICE_NAME, "device_name", "DeviceName", REG_STRING },
	{ BQ2040_DEVICE_CHEMISTRY, "device_chemistry", "DeviceChemistry", REG_STRING },
	{ BQ2040_MANUFACTURER_DATA, "manufacturer_data", "ManufacturerData", REG_STRING },
	{ BQ2040_MANUFACTURE_DATE, "manufacture_date", "ManufactureDate", REG_DATE },
	{ BQ2040_SERIAL_NUMBER, "serial_number", "SerialNumber" },
	{ BQ2040_SPECIFICATION_INFO, "specification_info", "SpecificationInfo", REG_HEX },
	{ BQ2040_DESIGN_CAPACITY, "design_capacity", "DesignCapacity", .unit = "mAh" },
	{ BQ2040_DESIGN_VOLTAGE, "design_voltage", "DesignVoltage", .unit = "mV" },
	{ BQ2040_EDV1, "edv1", "EDV1", REG_THRESHOLD, "mV" },
	{ BQ2040_EDVF, "edvf", "EDVF", REG_THRESHOLD, "mV" },

	{ BQ2040_VOLTAGE, "voltage", "Voltage", .unit = "mV", .section = "Measurements" },
	{ BQ2040_CURRENT, "current", "Current", REG_SIGNED, "mA" },
	{ BQ2040_AVERAGE_CURRENT, "average_current", "AverageCurrent", REG_SIGNED, "mA" },
	{ BQ2040_TEMPERATURE, "temperature", "Temperature", REG_TEMPERATURE, "C" },

	{ BQ2040_REMAINING_CAPACITY, "remaining_capacity", "RemainingCapacity", .unit = "mAh",
	  .section = "Charge" },
	{ BQ2040_FULL_CHARGE_CAPACITY, "full_charge_capacity", "FullChargeCapacity",
	  .unit = "mAh" },
	{ BQ2040_RELATIVE_STATE_OF_CHARGE, "relative_state_of_charge", "RelativeStateOfCharge",
	  .unit = "%" },
	{ BQ2040_ABSOLUTE_STATE_OF_CHARGE, "absolute_state_of_charge", "AbsoluteStateOfCharge",
	  .unit = "%" },
	{ BQ2040_MAX_ERROR, "max_error", "MaxError", .unit = "%" },
	{ BQ2040_CYCLE_COUNT, "cycle_count", "CycleCount" },
	{ BQ2040_RUN_TIME_TO_EMPTY, "run_time_to_empty", "RunTimeToEmpty", REG_MINUTES, "min" },
	{ BQ2040_AVERAGE_TIME_TO_EMPTY, "average_time_to_empty", "AverageTimeToEmpty",
	  REG_MINUTES, "min" },
	{ BQ2040_AVERAGE_TIME_TO_FULL, "average_time_to_full", "AverageTimeToFull",
	  REG_MINUTES, "min" },
	{ BQ2040_CHARGING_CURRENT, "charging_current", "ChargingCurrent", .unit = "mA" },
	{ BQ2040_CHARGING_VOLTAGE, "charging_voltage", "ChargingVoltage", .unit = "mV" },

	{ BQ2040_BATTERY_STATUS, "battery_status", "BatteryStatus", REG_FLAGS,
	  .flags = status_names, .section = "Status" },
	{ BQ2040_FLAGS, "flags", "FLAGS", REG_FLAGS, .flags = flag_names },
	{ BQ2040_BATTERY_MODE, "battery_mode", "BatteryMode", REG_FLAGS, .flags = mode_names },

	{ BQ2040_REMAINING_CAPACITY_ALARM, "remaining_capacity_alarm", "RemainingCapacityAlarm",
	  .unit = "mAh", .section = "Host settings" },
	{ BQ2040_REMAINING_TIME_ALARM, "remaining_time_alarm", "RemainingTimeAlarm",
	  .unit = "min" },
	{ BQ2040_MANUFACTURER_ACCESS, "manufacturer_access", "ManufacturerAccess", REG_HEX },
	{ BQ2040_AT_RATE, "at_rate", "AtRate", REG_SIGNED, "mA" },
	{ BQ2040_AT_RATE_TIME_TO_FULL, "at_rate_time_to_full", "AtRateTimeToFull",
	  REG_MINUTES, "min" },
	{ BQ2040_AT_RATE_TIME_TO_EMPTY, "at_rate_time_to_empty", "AtRateTimeToEmpty",
	  REG_MINUTES, "min" },
	{ BQ2040_AT_RATE_OK, "at_rate_ok", "AtRateOK", REG_BOOLEAN },
	{}
};

static bool same_letters(const char *name, const char *label)
{
	for (; *name; name++)
		if (*name != '_' && *name != '-' && tolower((u8)*name) != tolower(*label++))
			return false;
	return !*label;
}

const struct register_info *register_by_name(const char *name)
{
	for_each_register(info)
		if (same_letters(name, info->label))
			return info;
	return NULL;
}

const struct register_info *register_by_command(u8 command)
{
	for_each_register(info)
		if (info->command == command)
			return info;
	return NULL;
}

static int answer(const struct registers *registers, u8 command)
{
	return registers->valid & COMMAND_BIT(command) ? registers->word[command] : -1;
}

void recognise_gauge(struct registers *registers)
{
	const struct bq2040_answers answers = {
		.battery_mode = answer(registers, BQ2040_BATTERY_MODE),
		.battery_status = answer(registers, BQ2040_BATTERY_STATUS),
		.design_voltage = answer(registers, BQ2040_DESIGN_VOLTAGE),
		.specification_info = answer(registers, BQ2040_SPECIFICATION_INFO),
		.flags = answer(registers, BQ2040_FLAGS),
		.edv1 = answer(registers, BQ2040_EDV1),
		.edvf = answer(registers, BQ2040_EDVF),
	};

	if (!bq2040_is_other_gauge(&answers))
		return;

	registers->foreign = OWN_COMMANDS;
	if (bq2040_counts_energy(&answers))
		registers->foreign |= registers->valid & CAPACITY_COMMANDS;
	registers->valid &= ~registers->foreign;
	registers->word[BQ2040_FLAGS] = 0;
}

/* JSON promises mAh and mA, so only the text has the value. */
static void report_foreign(struct report *report, const struct register_info *info, u16 word)
{
	char text[32] = "not on this gauge";

	if (info->command == BQ2040_AT_RATE)
		snprintf(text, sizeof(text), "%d mW", 10 * (s16)word);
	else if (CAPACITY_COMMANDS & COMMAND_BIT(info->command))
		snprintf(text, sizeof(text), "%d mWh", 10 * word);
	report_null(report, info->key, info->label, text);
}

static void report_date(struct report *report, const struct register_info *info, u16 word)
{
	int month = FIELD_GET(BQ2040_DATE_MONTH, word), day = FIELD_GET(BQ2040_DATE_DAY, word);

	if (month < 1 || month > 12 || day < 1)
		report_null(report, info->key, info->label, "not a date");
	else
		report_string(report, info->key, info->label, "%d-%02d-%02d",
			      BQ2040_DATE_EPOCH + (int)FIELD_GET(BQ2040_DATE_YEAR, word), month, day);
}

void report_register(struct report *report, const struct register_info *info,
		     const struct registers *registers)
{
	const char *key = info->key, *label = info->label;
	const struct bq2040_block *block;
	u16 word = registers->word[info->command];

	if (registers->foreign & COMMAND_BIT(info->command)) {
		report_foreign(report, info, word);
		return;
	}
	if (!(registers->valid & COMMAND_BIT(info->command))) {
		report_null(report, key, label, "not read");
		return;
	}

	switch (info->kind) {
	case REG_MINUTES:
		if (word == BQ2040_TIME_INVALID)
			report_null(report, key, label, "-");
		else
			report_int(report, key, label, word, info->unit);
		break;
	case REG_UNSIGNED:
		report_int(report, key, label, word, info->unit);
		break;
	case REG_SIGNED:
		report_int(report, key, label, (s16)word, info->unit);
		break;
	case REG_TEMPERATURE:
		report_fixed(report, key, label, word - ZERO_CELSIUS_DK, 1, info->unit);
		break;
	case REG_THRESHOLD:
		report_int(report, key, label, threshold_mv(registers, info->command), info->unit);
		break;
	case REG_BOOLEAN:
		report_bool(report, key, label, word);
		break;
	case REG_HEX:
		report_hex(report, key, label, word, 4);
		break;
	case REG_FLAGS:
		report_flags(report, key, label, word, 4, info->flags);
		break;
	case REG_DATE:
		report_date(report, info, word);
		break;
	case REG_STRING:
		block = &registers->block[info->command - BQ2040_MANUFACTURER_NAME];
		report_pack_text(report, key, label, block->data,
				 min_t(size_t, block->len, sizeof(block->data)));
		break;
	}
}

void report_registers(struct report *report, const struct registers *registers)
{
	for_each_register(info) {
		if (info->section)
			report_heading(report, info->section);
		report_register(report, info, registers);
	}
}

void format_conditions(const struct registers *registers, char *text, size_t size)
{
	const u16 usual = BQ2040_STATUS_INITIALIZED | BQ2040_STATUS_DISCHARGING;
	const u16 settings = BQ2040_FLAG_DMODE | BQ2040_FLAG_CHM | BQ2040_FLAG_CC |
			     BQ2040_FLAG_NO_BROADCAST;

	*text = '\0';
	append_flag_names(text, size, registers->word[BQ2040_FLAGS] & ~settings, flag_names);
	append_flag_names(text, size, registers->word[BQ2040_BATTERY_STATUS] & ~usual,
			  status_names);
}
