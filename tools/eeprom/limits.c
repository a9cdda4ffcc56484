// SPDX-License-Identifier: GPL-2.0-only
/*
 * The gauge tells the charger what to do, and compares its limits with its own
 * readings. So a limit also rises when a reading falls or a check is put off.
 */
#include <math.h>

#include "eeprom/check.h"

enum direction { UP = BIT(0), DOWN = BIT(1) };

static const struct {
	enum eeprom_id id;
	enum direction direction;
	const char *effect;
} hazards[] = {
	{ EE_CHARGING_VOLTAGE, UP, "the charger is asked for more voltage" },
	{ EE_INITIAL_CURRENT, UP, "the charger is asked for more current" },
	{ EE_FAST_CURRENT, UP, "the charger is asked for more current" },
	{ EE_MAINTENANCE_CURRENT, UP, "full or cold cells get more current" },
	{ EE_EDVF_CURRENT, UP, "flat cells get more current" },
	{ EE_MAX_TEMPERATURE, UP, "hotter cells are charged" },
	{ EE_EDVF, DOWN, "flatter cells get the fast current" },
	{ EE_CHEMISTRY, UP | DOWN, "the cells are treated as another kind" },
	{ EE_BROADCASTS, UP, "a charger that only listens is not told to stop" },

	{ EE_MAX_OVERCHARGE, UP, "full cells are charged for longer" },
	{ EE_TAPER_CURRENT, DOWN, "a charge terminates later" },
	{ EE_DT_TEMPERATURE_STEP, UP, "a charge terminates later" },
	{ EE_DT_TIME_STEP, DOWN, "a charge terminates later" },
	{ EE_HOLD_OFF, UP, "a charge can terminate only later" },
	{ EE_FAST_EFFICIENCY, DOWN, "the overcharge limit is reached later" },
	{ EE_MAINTENANCE_EFFICIENCY, DOWN, "the overcharge limit is reached later" },
	{ EE_INTEGRATION_GAIN, DOWN, "the overcharge limit is reached later" },
	{ EE_DIGITAL_FILTER, UP, "more charge goes uncounted" },

	{ EE_VOLTAGE_GAIN, DOWN, "the gauge reads less voltage, so its limit rises" },
	{ EE_VOLTAGE_OFFSET, DOWN, "the gauge reads less voltage, so its limit rises" },
	{ EE_CURRENT_GAIN, DOWN, "the gauge reads less current, so its limit rises" },
	{ EE_TEMPERATURE_OFFSET, DOWN, "the gauge reads colder, so hotter cells are charged" },
	{ EE_TEMPERATURE_OFFSET, UP, "the gauge reads warmer, so colder cells are fast-charged" },
};

/* The data sheet does not say what 0 means in these two, so assume the worst. */
static double level(const struct eeprom_image *image, enum eeprom_id id)
{
	double value = eeprom_get(image, id);

	return !value && (id == EE_MAX_OVERCHARGE || id == EE_DIGITAL_FILTER) ? INFINITY : value;
}

void eeprom_raised_limits(const struct eeprom_image *old, const struct eeprom_image *new,
			  struct findings *findings)
{
	findings->count = 0;
	findings->errors = 0;
	if (eeprom_is_foreign(eeprom_identify(old)))
		return;

	for (size_t i = 0; i < ARRAY_SIZE(hazards); i++) {
		enum eeprom_id id = hazards[i].id;
		double before = level(old, id), after = level(new, id);
		char from[EEPROM_VALUE_SIZE], to[EEPROM_VALUE_SIZE];

		if (before != after && eeprom_defined(old, id) &&
		    hazards[i].direction & (after > before ? UP : DOWN))
			add_finding(findings, id, true, "%s goes from %s to %s: %s",
				    eeprom_fields[id].name, eeprom_format(old, id, from),
				    eeprom_format(new, id, to), hazards[i].effect);
	}
}
