// SPDX-License-Identifier: GPL-2.0-only
/*
 * From a bq2040's registers to power_supply properties.
 */

#include "state.h"

#define BQ2040_ZERO_CELSIUS_DK		2731
/* systemd calls a battery low at this percentage; upower acts below it. */
#define BQ2040_NEARLY_EMPTY_PERCENT	5
/* ChargingCurrent and ChargingVoltage: do not regulate this one. */
#define BQ2040_CHARGING_UNREGULATED	0xffff

static const struct {
	char prefix[5];
	int technology;
} bq2040_chemistries[] = {
	{ "LION", POWER_SUPPLY_TECHNOLOGY_LION },
	{ "LI-I", POWER_SUPPLY_TECHNOLOGY_LION },
	{ "LIP", POWER_SUPPLY_TECHNOLOGY_LIPO },
	{ "NIMH", POWER_SUPPLY_TECHNOLOGY_NiMH },
	{ "NICD", POWER_SUPPLY_TECHNOLOGY_NiCd },
};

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
	bool is_signed;
	int no_data;	/* a word that is no reading; 0xffff or nothing */
	bool withheld;	/* not shown while a lost count is discharging */
} bq2040_scaled[] = {
	{ POWER_SUPPLY_PROP_CAPACITY_ERROR_MARGIN, BQ2040_MAX_ERROR, 1 },
	{ POWER_SUPPLY_PROP_CHARGE_NOW, BQ2040_REMAINING_CAPACITY, 1000, .withheld = true },
	{ POWER_SUPPLY_PROP_CHARGE_FULL, BQ2040_FULL_CHARGE_CAPACITY, 1000 },
	{ POWER_SUPPLY_PROP_CHARGE_FULL_DESIGN, BQ2040_DESIGN_CAPACITY, 1000 },
	{ POWER_SUPPLY_PROP_VOLTAGE_NOW, BQ2040_VOLTAGE, 1000 },
	{ POWER_SUPPLY_PROP_VOLTAGE_MIN_DESIGN, BQ2040_DESIGN_VOLTAGE, 1000 },
	/* Later versions of upower take a negative current_now as Discharging. */
	{ POWER_SUPPLY_PROP_CURRENT_NOW, BQ2040_CURRENT, 1000, .is_signed = true,
	  .withheld = true },
	{ POWER_SUPPLY_PROP_CURRENT_AVG, BQ2040_AVERAGE_CURRENT, 1000, .is_signed = true },
	{ POWER_SUPPLY_PROP_TIME_TO_EMPTY_NOW, BQ2040_RUN_TIME_TO_EMPTY, 60,
	  .no_data = BQ2040_TIME_INVALID, .withheld = true },
	{ POWER_SUPPLY_PROP_TIME_TO_EMPTY_AVG, BQ2040_AVERAGE_TIME_TO_EMPTY, 60,
	  .no_data = BQ2040_TIME_INVALID, .withheld = true },
	{ POWER_SUPPLY_PROP_TIME_TO_FULL_AVG, BQ2040_AVERAGE_TIME_TO_FULL, 60,
	  .no_data = BQ2040_TIME_INVALID },
	{ POWER_SUPPLY_PROP_CONSTANT_CHARGE_CURRENT_MAX, BQ2040_CHARGING_CURRENT, 1000,
	  .no_data = BQ2040_CHARGING_UNREGULATED },
	{ POWER_SUPPLY_PROP_CONSTANT_CHARGE_VOLTAGE_MAX, BQ2040_CHARGING_VOLTAGE, 1000,
	  .no_data = BQ2040_CHARGING_UNREGULATED },
	{ POWER_SUPPLY_PROP_CYCLE_COUNT, BQ2040_CYCLE_COUNT, 1 },
};

static bool bq2040_percent_valid(u16 capacity_mah)
{
	return capacity_mah > BQ2040_PERCENT_VALID_ABOVE_MAH &&
	       capacity_mah < BQ2040_PERCENT_VALID_BELOW_MAH;
}

/* The chip's percentage @cmd where it is valid, else the count as a share of @of_cmd. */
static int bq2040_percent(const struct bq2040_state *state, u8 cmd, u8 of_cmd, int limit)
{
	u16 whole_mah = state->word[of_cmd];

	if (bq2040_has(state, cmd) && state->word[cmd] <= limit &&
	    bq2040_percent_valid(state->word[BQ2040_DESIGN_CAPACITY]) &&
	    bq2040_percent_valid(state->word[BQ2040_FULL_CHARGE_CAPACITY]))
		return state->word[cmd];

	if (!whole_mah)
		return -ENODATA;

	return min_t(int, limit,
		     (state->word[BQ2040_REMAINING_CAPACITY] * 100 + whole_mah / 2) / whole_mah);
}

static int bq2040_relative_percent(const struct bq2040_state *state)
{
	return bq2040_percent(state, BQ2040_RELATIVE_STATE_OF_CHARGE, BQ2040_FULL_CHARGE_CAPACITY,
			      100);
}

static bool bq2040_withheld(const struct bq2040_state *state)
{
	return state->count_lost && (s16)state->word[BQ2040_CURRENT] < 0;
}

int bq2040_absolute_percent(const struct bq2040_state *state)
{
	if (!state->valid)
		return -ENODEV;
	if (bq2040_withheld(state))
		return -ENODATA;

	return bq2040_percent(state, BQ2040_ABSOLUTE_STATE_OF_CHARGE, BQ2040_DESIGN_CAPACITY,
			      U16_MAX);
}

/* The data sheet gives the thresholds as two's complements; take plain ones too. */
int bq2040_edv_mv(const struct bq2040_state *state, u8 cmd)
{
	int word = bq2040_word(state, cmd);

	return word > S16_MAX ? (u16)-word : word;
}

/* The voltage says that the cells are empty, whatever the count says. */
static bool bq2040_end_of_discharge(const struct bq2040_state *state)
{
	if (bq2040_any(state, BQ2040_BATTERY_STATUS, BQ2040_STATUS_TERMINATE_DISCHARGE_ALARM))
		return true;
	if (bq2040_has(state, BQ2040_FLAGS))
		return state->word[BQ2040_FLAGS] & (BQ2040_FLAG_EDV1 | BQ2040_FLAG_EDVF);

	return state->word[BQ2040_VOLTAGE] < bq2040_edv_mv(state, BQ2040_EDV1);
}

/*
 * Counting never takes RemainingCapacity to 0 ahead of EDV1; a reset does,
 * and sets MaxError to 100. A short charge after that still tells nothing.
 */
static bool bq2040_count_lost(const struct bq2040_state *state)
{
	int percent = bq2040_relative_percent(state);

	if (bq2040_end_of_discharge(state))
		return false;
	if (percent < 0)
		return true;
	if (state->word[BQ2040_MAX_ERROR] < 100 || percent > BQ2040_NEARLY_EMPTY_PERCENT)
		return false;

	return state->count_lost || !state->word[BQ2040_REMAINING_CAPACITY];
}

static void bq2040_text(const struct bq2040_state *state, u8 cmd, char text[BQ2040_TEXT_SIZE])
{
	const struct bq2040_block *block = bq2040_block(state, cmd);
	size_t len = bq2040_has(state, cmd) ? block->len : 0;
	size_t i;

	/* Erased EEPROM pads with 0xff, programmers with NULs or spaces. */
	len = strnlen((const char *)block->data, len);
	while (len && (block->data[len - 1] == 0xff || block->data[len - 1] == ' '))
		len--;

	memset(text, 0, BQ2040_TEXT_SIZE);
	for (i = 0; i < len; i++)
		text[i] = block->data[i] >= ' ' && block->data[i] <= '~' ? block->data[i] : '?';
}

static int bq2040_technology(const struct bq2040_state *state)
{
	char chemistry[BQ2040_TEXT_SIZE];
	size_t i;

	bq2040_text(state, BQ2040_DEVICE_CHEMISTRY, chemistry);
	for (i = 0; i < ARRAY_SIZE(bq2040_chemistries); i++) {
		const char *prefix = bq2040_chemistries[i].prefix;

		if (!strncasecmp(chemistry, prefix, strlen(prefix)))
			return bq2040_chemistries[i].technology;
	}

	if (bq2040_any(state, BQ2040_FLAGS, BQ2040_FLAG_CHM))
		return POWER_SUPPLY_TECHNOLOGY_LION;

	return POWER_SUPPLY_TECHNOLOGY_UNKNOWN;
}

/* Call this after the registers have changed. */
void bq2040_state_derive(struct bq2040_state *state)
{
	state->count_lost = bq2040_count_lost(state);
	state->technology = bq2040_technology(state);
	bq2040_text(state, BQ2040_MANUFACTURER_NAME, state->manufacturer);
	bq2040_text(state, BQ2040_DEVICE_NAME, state->model);

	state->serial[0] = '\0';
	if (bq2040_has(state, BQ2040_SERIAL_NUMBER))
		snprintf(state->serial, sizeof(state->serial), "%u",
			 state->word[BQ2040_SERIAL_NUMBER]);
}

int bq2040_status(const struct bq2040_state *state)
{
	u16 status = state->word[BQ2040_BATTERY_STATUS];
	s16 current_ma = state->word[BQ2040_CURRENT];
	int error_ma = 0;

	/* upower reads no percentage as 0 %, and powers off if that is Discharging. */
	if (!state->valid || bq2040_withheld(state))
		return POWER_SUPPLY_STATUS_UNKNOWN;
	if (current_ma < 0)
		return POWER_SUPPLY_STATUS_DISCHARGING;
	if (status & BQ2040_STATUS_FULLY_CHARGED)
		return POWER_SUPPLY_STATUS_FULL;

	/* This bit only means "not charging". Current is good to 1 % of DesignCapacity. */
	if (status & BQ2040_STATUS_DISCHARGING)
		error_ma = state->word[BQ2040_DESIGN_CAPACITY] / 100;

	return current_ma > error_ma ? POWER_SUPPLY_STATUS_CHARGING :
				       POWER_SUPPLY_STATUS_NOT_CHARGING;
}

static int bq2040_health(const struct bq2040_state *state)
{
	size_t i;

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

	if (!bq2040_has(state, BQ2040_MANUFACTURE_DATE) || month < 1 || month > 12 || day < 1)
		return -ENODATA;
	if (property == POWER_SUPPLY_PROP_MANUFACTURE_YEAR)
		return BQ2040_DATE_EPOCH + FIELD_GET(BQ2040_DATE_YEAR, date);

	return property == POWER_SUPPLY_PROP_MANUFACTURE_MONTH ? month : day;
}

static int bq2040_scale(const struct bq2040_state *state, enum power_supply_property property,
			union power_supply_propval *val)
{
	const struct bq2040_scaled *row;

	for (row = bq2040_scaled; row < bq2040_scaled + ARRAY_SIZE(bq2040_scaled); row++) {
		int word = bq2040_word(state, row->cmd);

		if (row->property != property)
			continue;
		if (word < 0 || (row->no_data && word == row->no_data) ||
		    (row->withheld && bq2040_withheld(state)))
			return -ENODATA;

		val->intval = (row->is_signed ? (s16)word : word) * row->factor;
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
		if (bq2040_withheld(state))
			return -ENODATA;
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

/* Whether going from @old to @new is worth a uevent. Drifting measurements are not. */
bool bq2040_change_matters(const struct bq2040_state *old, const struct bq2040_state *new)
{
	static const enum power_supply_property announced[] = {
		POWER_SUPPLY_PROP_PRESENT,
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
