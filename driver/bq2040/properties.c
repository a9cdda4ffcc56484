// SPDX-License-Identifier: GPL-2.0-only
/*
 * From a bq2040's state to power_supply properties.
 */

#include "properties.h"

#define BQ2040_ZERO_CELSIUS_DK		2731
/* ChargingCurrent and ChargingVoltage: do not regulate this one. */
#define BQ2040_CHARGING_UNREGULATED	0xffff

/* Worst first */
static const struct {
	u8 cmd;
	u16 bits;
	int health;
} bq2040_ailments[] = {
	{ BQ2040_BATTERY_STATUS, BQ2040_STATUS_OVER_TEMP_ALARM, POWER_SUPPLY_HEALTH_OVERHEAT },
	{ BQ2040_FLAGS, BQ2040_FLAG_OV, POWER_SUPPLY_HEALTH_OVERVOLTAGE },
	{ BQ2040_FLAGS, BQ2040_FLAG_OC, POWER_SUPPLY_HEALTH_OVERCURRENT },
	{ BQ2040_FLAGS, BQ2040_FLAG_LTF, POWER_SUPPLY_HEALTH_COLD },
	{ BQ2040_BATTERY_MODE, BQ2040_MODE_CONDITION, POWER_SUPPLY_HEALTH_CALIBRATION_REQUIRED },
};

/* The properties that are one register times a factor */
static const struct bq2040_scaled {
	enum power_supply_property property;
	u8 cmd;
	int factor;
} bq2040_scaled[] = {
	{ POWER_SUPPLY_PROP_CAPACITY_ERROR_MARGIN, BQ2040_MAX_ERROR, 1 },
	{ POWER_SUPPLY_PROP_CHARGE_NOW, BQ2040_REMAINING_CAPACITY, 1000 },
	{ POWER_SUPPLY_PROP_CHARGE_FULL, BQ2040_FULL_CHARGE_CAPACITY, 1000 },
	{ POWER_SUPPLY_PROP_CHARGE_FULL_DESIGN, BQ2040_DESIGN_CAPACITY, 1000 },
	{ POWER_SUPPLY_PROP_VOLTAGE_NOW, BQ2040_VOLTAGE, 1000 },
	{ POWER_SUPPLY_PROP_VOLTAGE_MIN_DESIGN, BQ2040_DESIGN_VOLTAGE, 1000 },
	{ POWER_SUPPLY_PROP_CURRENT_NOW, BQ2040_CURRENT, 1000 },
	{ POWER_SUPPLY_PROP_CURRENT_AVG, BQ2040_AVERAGE_CURRENT, 1000 },
	{ POWER_SUPPLY_PROP_TIME_TO_EMPTY_NOW, BQ2040_RUN_TIME_TO_EMPTY, 60 },
	{ POWER_SUPPLY_PROP_TIME_TO_EMPTY_AVG, BQ2040_AVERAGE_TIME_TO_EMPTY, 60 },
	{ POWER_SUPPLY_PROP_TIME_TO_FULL_AVG, BQ2040_AVERAGE_TIME_TO_FULL, 60 },
	{ POWER_SUPPLY_PROP_CONSTANT_CHARGE_CURRENT_MAX, BQ2040_CHARGING_CURRENT, 1000 },
	{ POWER_SUPPLY_PROP_CONSTANT_CHARGE_VOLTAGE_MAX, BQ2040_CHARGING_VOLTAGE, 1000 },
	{ POWER_SUPPLY_PROP_CYCLE_COUNT, BQ2040_CYCLE_COUNT, 1 },
};

static int bq2040_health(const struct bq2040_state *state)
{
	size_t i;

	if (!bq2040_has(state, BQ2040_BATTERY_STATUS))
		return POWER_SUPPLY_HEALTH_UNKNOWN;
	/* Every threshold behind the other flags comes from the EEPROM. */
	if (!bq2040_any(state, BQ2040_BATTERY_STATUS, BQ2040_STATUS_INITIALIZED))
		return POWER_SUPPLY_HEALTH_UNSPEC_FAILURE;

	for (i = 0; i < ARRAY_SIZE(bq2040_ailments); i++)
		if (bq2040_any(state, bq2040_ailments[i].cmd, bq2040_ailments[i].bits))
			return bq2040_ailments[i].health;

	return POWER_SUPPLY_HEALTH_GOOD;
}

static int bq2040_level(const struct bq2040_state *state)
{
	u16 status = state->word[BQ2040_BATTERY_STATUS];

	if (bq2040_end_of_discharge(state))
		return POWER_SUPPLY_CAPACITY_LEVEL_CRITICAL;
	if (state->count_lost)
		return POWER_SUPPLY_CAPACITY_LEVEL_UNKNOWN;
	if (status & (BQ2040_STATUS_REMAINING_CAPACITY_ALARM | BQ2040_STATUS_REMAINING_TIME_ALARM))
		return POWER_SUPPLY_CAPACITY_LEVEL_LOW;
	if (status & BQ2040_STATUS_FULLY_CHARGED)
		return POWER_SUPPLY_CAPACITY_LEVEL_FULL;

	return POWER_SUPPLY_CAPACITY_LEVEL_NORMAL;
}

static int bq2040_date(const struct bq2040_state *state, enum power_supply_property property)
{
	u16 date = state->word[BQ2040_MANUFACTURE_DATE];
	int month = FIELD_GET(BQ2040_DATE_MONTH, date);
	int day = FIELD_GET(BQ2040_DATE_DAY, date);

	if (month < 1 || month > 12 || day < 1)
		return -ENODATA;
	if (property == POWER_SUPPLY_PROP_MANUFACTURE_YEAR)
		return BQ2040_DATE_EPOCH + FIELD_GET(BQ2040_DATE_YEAR, date);

	return property == POWER_SUPPLY_PROP_MANUFACTURE_MONTH ? month : day;
}

/* Whether a word is a reading, and one that would mislead nobody */
static bool bq2040_shown(const struct bq2040_state *state, u8 cmd, u16 word)
{
	switch (cmd) {
	case BQ2040_REMAINING_CAPACITY:
		return !bq2040_withheld(state);
	case BQ2040_CURRENT:
		/* Later versions of upower take any negative current_now as Discharging. */
		return !state->count_lost || (s16)word >= 0;
	case BQ2040_RUN_TIME_TO_EMPTY:
	case BQ2040_AVERAGE_TIME_TO_EMPTY:
	case BQ2040_AVERAGE_TIME_TO_FULL:
		return word != BQ2040_TIME_INVALID && bq2040_time_applies(state, cmd);
	case BQ2040_CHARGING_CURRENT:
	case BQ2040_CHARGING_VOLTAGE:
		return word != BQ2040_CHARGING_UNREGULATED;
	default:
		return true;
	}
}

static int bq2040_relative_percent(const struct bq2040_state *state)
{
	if (bq2040_withheld(state))
		return -ENODATA;

	return bq2040_percent(state, BQ2040_RELATIVE_STATE_OF_CHARGE);
}

int bq2040_absolute_percent(const struct bq2040_state *state)
{
	if (!state->valid)
		return -ENODEV;
	if (bq2040_withheld(state))
		return -ENODATA;

	return bq2040_percent(state, BQ2040_ABSOLUTE_STATE_OF_CHARGE);
}

static int bq2040_scale(const struct bq2040_state *state, enum power_supply_property property,
			union power_supply_propval *val)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(bq2040_scaled); i++) {
		struct bq2040_scaled row = bq2040_scaled[i];
		int word = bq2040_word(state, row.cmd);

		if (row.property != property)
			continue;
		if (word < 0 || !bq2040_shown(state, row.cmd, word))
			return -ENODATA;

		val->intval = bq2040_value(row.cmd, word) * row.factor;
		return 0;
	}

	return -EINVAL;
}

/* @number is a value that is never negative, or an errno. */
static int bq2040_number(union power_supply_propval *val, int number, int factor, int offset)
{
	if (number < 0)
		return number;

	val->intval = number * factor + offset;
	return 0;
}

static int bq2040_string(union power_supply_propval *val, const char *text)
{
	val->strval = text;

	return *text ? 0 : -ENODATA;
}

/* Fails only with -ENODEV or -ENODATA, since any other errno empties the uevent. */
int bq2040_property(const struct bq2040_state *state, enum power_supply_property property,
		    union power_supply_propval *val)
{
	switch (property) {
	case POWER_SUPPLY_PROP_STATUS:
		return bq2040_number(val, bq2040_status(state), 1, 0);
	case POWER_SUPPLY_PROP_PRESENT:
		return bq2040_number(val, !!state->valid, 1, 0);
	default:
		if (!state->valid)
			return -ENODEV;
	}

	switch (property) {
	case POWER_SUPPLY_PROP_CAPACITY:
		return bq2040_number(val, bq2040_relative_percent(state), 1, 0);
	case POWER_SUPPLY_PROP_CAPACITY_LEVEL:
		return bq2040_number(val, bq2040_level(state), 1, 0);
	case POWER_SUPPLY_PROP_HEALTH:
		return bq2040_number(val, bq2040_health(state), 1, 0);
	case POWER_SUPPLY_PROP_TECHNOLOGY:
		return bq2040_number(val, state->technology, 1, 0);
	case POWER_SUPPLY_PROP_VOLTAGE_MIN:
		return bq2040_number(val, bq2040_edv_mv(state, BQ2040_EDVF), 1000, 0);
	case POWER_SUPPLY_PROP_TEMP:
		return bq2040_number(val, bq2040_word(state, BQ2040_TEMPERATURE), 1,
				     -BQ2040_ZERO_CELSIUS_DK);
	case POWER_SUPPLY_PROP_MANUFACTURE_YEAR:
	case POWER_SUPPLY_PROP_MANUFACTURE_MONTH:
	case POWER_SUPPLY_PROP_MANUFACTURE_DAY:
		return bq2040_number(val, bq2040_date(state, property), 1, 0);
	case POWER_SUPPLY_PROP_MANUFACTURER:
		return bq2040_string(val, state->manufacturer);
	case POWER_SUPPLY_PROP_MODEL_NAME:
		return bq2040_string(val, state->model);
	case POWER_SUPPLY_PROP_SERIAL_NUMBER:
		return bq2040_string(val, state->serial);
	default:
		return bq2040_scale(state, property, val);
	}
}

/* Whether going from @old to @new is worth a uevent, as an insertion is and drift is not */
bool bq2040_change_matters(const struct bq2040_state *old, const struct bq2040_state *new)
{
	static const enum power_supply_property announced[] = {
		POWER_SUPPLY_PROP_STATUS,
		POWER_SUPPLY_PROP_HEALTH,
		POWER_SUPPLY_PROP_CAPACITY,
		POWER_SUPPLY_PROP_CAPACITY_LEVEL,
		POWER_SUPPLY_PROP_CHARGE_FULL,
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(announced); i++) {
		union power_supply_propval was = {}, is = {};

		if (bq2040_property(old, announced[i], &was) !=
		    bq2040_property(new, announced[i], &is) || was.intval != is.intval)
			return true;
	}

	return false;
}
