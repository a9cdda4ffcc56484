// SPDX-License-Identifier: GPL-2.0-only
/*
 * Li-ion voltages are those of the data sheet's example. The rest is common,
 * cautious practice for each chemistry.
 */
#include <math.h>

#include "bq2040.h"
#include "eeprom/field.h"
#include "eeprom/template.h"

#define SB_DESIGN_MV 2250	/* "Voltage Thresholds": the SB pin at the highest voltage */

enum basis { FIXED, PER_CELL, PER_MAH };

static const struct {
	enum eeprom_id id;
	enum basis basis;
	double value[BQ_CHEMISTRIES];
} settings[] = {
	/*					Li-ion	NiMH	NiCd */
	{ EE_DESIGN_VOLTAGE,	PER_CELL,	{ 3600,	1200,	1200 } },
	{ EE_CHARGING_VOLTAGE,	PER_CELL,	{ 4150,	1700,	1700 } },
	{ EE_EDV1,		PER_CELL,	{ 3000,	1050,	1050 } },
	{ EE_EDVF,		PER_CELL,	{ 2800,	1000,	1000 } },
	{ EE_DESIGN_CAPACITY,	PER_MAH,	{ 1,	1,	1 } },
	{ EE_FULL_CHARGE_CAPACITY, PER_MAH,	{ 1,	1,	1 } },
	{ EE_CAPACITY_ALARM,	PER_MAH,	{ 0.1,	0.1,	0.1 } },
	{ EE_INITIAL_CURRENT,	PER_MAH,	{ 0.5,	0.5,	1 } },
	{ EE_FAST_CURRENT,	PER_MAH,	{ 0.5,	0.5,	1 } },
	{ EE_MAINTENANCE_CURRENT, PER_MAH,	{ 0,	0.025,	0.05 } },
	{ EE_EDVF_CURRENT,	PER_MAH,	{ 0.05,	0.1,	0.1 } },
	{ EE_TAPER_CURRENT,	PER_MAH,	{ 0.05,	0,	0 } },
	{ EE_MAX_OVERCHARGE,	PER_MAH,	{ 0.1,	0.25,	0.25 } },
	{ EE_OVERLOAD_CURRENT,	PER_MAH,	{ 2,	2,	2 } },
	{ EE_MAX_TEMPERATURE,	FIXED,		{ 45,	53,	53 } },
	{ EE_DT_TEMPERATURE_STEP, FIXED,	{ 4.6,	3,	3 } },
	{ EE_DT_TIME_STEP,	FIXED,		{ 20,	180,	180 } },
	{ EE_HOLD_OFF,		FIXED,		{ 320,	320,	320 } },
	{ EE_FAST_EFFICIENCY,	FIXED,		{ 100,	95,	95 } },
	{ EE_MAINTENANCE_EFFICIENCY, FIXED,	{ 100,	80,	80 } },
	{ EE_SELF_DISCHARGE,	FIXED,		{ 0.25,	1.5,	1 } },
	{ EE_BATTERY_LOW,	FIXED,		{ 3,	3,	3 } },
	/* Learning is armed only at 100 %, which Li-ion has no trickle to reach. */
	{ EE_FULL_CHARGE_PERCENT, FIXED,	{ 100,	100,	100 } },
	{ EE_TIME_ALARM,	FIXED,		{ 10,	10,	10 } },
	{ EE_TEMPERATURE_OFFSET, FIXED,		{ 12.8,	12.8,	12.8 } },
	{ EE_DIGITAL_FILTER,	FIXED,		{ 0.3,	0.3,	0.3 } },
};

static const struct {
	const char *name;
	unsigned int min_cells, max_cells;	/* to power the gauge, and to fit a word */
} chemistries[BQ_CHEMISTRIES] = {
	[BQ_CHEMISTRY_LI_ION] = { "LION", 1, 15 },
	[BQ_CHEMISTRY_NIMH] = { "NiMH", 3, 32 },
	[BQ_CHEMISTRY_NICD] = { "NiCd", 3, 32 },
};

static void set_name(struct eeprom_image *image, enum eeprom_id id, const char *name)
{
	eeprom_set_text(image, id, name, strlen(name));
}

/* What depends on no number: a sealed, uncalibrated gauge that controls its charger. */
static void start_image(struct eeprom_image *image, enum bq_chemistry chemistry)
{
	eeprom_init(image, NULL, BQ2040_EE_SIZE);
	set_name(image, EE_MANUFACTURER_NAME, "Generic");
	set_name(image, EE_DEVICE_NAME, "BQ2040");
	set_name(image, EE_DEVICE_CHEMISTRY, chemistries[chemistry].name);
	set_name(image, EE_MANUFACTURER_DATA, "");
	for_each_field(id)
		if (eeprom_fields[id].kind != KIND_TEXT)
			eeprom_set_raw(image, id, 0);

	eeprom_set_raw(image, EE_LENGTH, BQ2040_EE_LENGTH_VALUE);
	eeprom_set_raw(image, EE_CHECK1, BQ2040_EE_CHECK1_VALUE);
	eeprom_set_raw(image, EE_CHECK2, BQ2040_EE_CHECK2_VALUE);
	eeprom_set_raw(image, EE_BATTERY_STATUS, BQ2040_STATUS_INITIALIZED);
	eeprom_set_raw(image, EE_SPECIFICATION_INFO, EEPROM_SBS_1_0);
	eeprom_set_raw(image, EE_ACCESS_PROTECT, EEPROM_ACCESS_SEALED);
	eeprom_set_raw(image, EE_FLAGS2, (BQ2040_FLAG_DMODE | BQ2040_FLAG_CC) >> 8);
	eeprom_set_raw(image, EE_CHEMISTRY, chemistry == BQ_CHEMISTRY_LI_ION);
}

int eeprom_design(const struct pack_design *design, struct eeprom_image *image)
{
	const double factors[] = {
		[FIXED] = 1, [PER_CELL] = design->cells, [PER_MAH] = design->capacity_mah,
	};
	enum bq_chemistry chemistry = design->chemistry;

	if (design->cells < chemistries[chemistry].min_cells ||
	    design->cells > chemistries[chemistry].max_cells)
		return fail(EXIT_USAGE, "a %s pack has %u to %u cells in series",
			    chemistries[chemistry].name, chemistries[chemistry].min_cells,
			    chemistries[chemistry].max_cells);

	start_image(image, chemistry);
	if (!eeprom_set_shunt(image, design->shunt_mohm))
		return fail(EXIT_USAGE, "shunt: " EEPROM_SHUNT_RANGE);

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		eeprom_set(image, settings[i].id,
			   settings[i].value[chemistry] * factors[settings[i].basis]);
	return 0;
}

void eeprom_design_divider(struct eeprom_image *image)
{
	eeprom_set(image, EE_VOLTAGE_GAIN,
		   ceil(eeprom_get(image, EE_CHARGING_VOLTAGE) / SB_DESIGN_MV));
}
