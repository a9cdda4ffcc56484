// SPDX-License-Identifier: GPL-2.0-only
/*
 * An error is what the gauge rejects, what contradicts itself, or what can harm
 * the cells. A warning is only unusual. Limits for cells are common practice;
 * the data sheet gives none.
 */
#include <math.h>
#include <stdarg.h>
#include <strings.h>

#include "bq2040.h"
#include "eeprom/check.h"

#define GAIN_TOLERANCE		0.1
#define SB_MAX_MV		2400	/* "Voltage Thresholds" */
#define USUAL_LI_ION_CELLS	4	/* in series, at most */
#define NO_REGULATION		0xffff	/* in ChargingVoltage and ChargingCurrent */

/* For one cell */
struct cell_limits {
	const char *name;
	double nominal_mv, nominal_slack_mv;
	double charge_min_mv, charge_usual_mv, charge_max_mv;
	double empty_min_mv;
	double fast_usual_c, fast_max_c;
	double maintenance_usual_c;
};

static const struct cell_limits li_ion = { "Li-ion", 3700, 200, 3900, 4200, 4350, 2500, 1.5, 3, 0 };
static const struct cell_limits nickel = { "nickel", 1200, 60, 1400, 2000, 65535, 800, 2, 5, 0.1 };

struct check {
	const struct eeprom_image *image;
	struct findings *findings;
	const struct cell_limits *cell;
};

void add_finding(struct findings *findings, enum eeprom_id id, bool error, const char *format, ...)
{
	struct finding *finding = findings->list;
	va_list args;

	while (finding < findings->list + findings->count && finding->id != id)
		finding++;
	if (finding == findings->list + findings->count)
		findings->count++;
	else if (finding->error || !error)
		return;

	*finding = (struct finding){ id, error };
	findings->errors += error;
	va_start(args, format);
	vsnprintf(finding->message, sizeof(finding->message), format, args);
	va_end(args);
}

/* The message goes on from "name is value". */
static __printf(4, 5) void found(const struct check *check, enum eeprom_id id, bool error,
				 const char *format, ...)
{
	char value[EEPROM_VALUE_SIZE], reason[176];
	va_list args;

	va_start(args, format);
	vsnprintf(reason, sizeof(reason), format, args);
	va_end(args);
	add_finding(check->findings, id, error, "%s is %s, %s", eeprom_fields[id].name,
		    eeprom_format(check->image, id, value), reason);
}

#define error(check, id, ...)	found(check, id, true, __VA_ARGS__)
#define warning(check, id, ...)	found(check, id, false, __VA_ARGS__)

static double get(const struct check *check, enum eeprom_id id)
{
	return eeprom_get(check->image, id);
}

static void check_integrity(const struct check *check)
{
	static const struct {
		enum eeprom_id id;
		u16 value;
		bool error;
	} fixed[] = {
		{ EE_LENGTH, BQ2040_EE_LENGTH_VALUE, true },
		{ EE_CHECK1, BQ2040_EE_CHECK1_VALUE, true },
		{ EE_CHECK2, BQ2040_EE_CHECK2_VALUE, true },
		{ EE_RESERVED_1E, 0 },
		{ EE_RESERVED_3C, 0 },
		{ EE_ACCESS_OTHER, EEPROM_ACCESS_SEALED },
		{ EE_BATTERY_STATUS, BQ2040_STATUS_INITIALIZED },
	};

	for (size_t i = 0; i < ARRAY_SIZE(fixed); i++)
		if (get(check, fixed[i].id) != fixed[i].value)
			found(check, fixed[i].id, fixed[i].error, "but %s be 0x%02x",
			      fixed[i].error ? "must" : "should", fixed[i].value);

	for_each_field(id) {
		if (eeprom_defined(check->image, id))
			continue;
		if (eeprom_fields[id].kind == KIND_TEXT)
			error(check, id, "whose length exceeds %d", eeprom_fields[id].size - 1);
		else if (eeprom_fields[id].kind == KIND_DATE)
			warning(check, id, "which is not a date");
		else
			error(check, id, "which is outside the data sheet's range");
	}
}

/* No real value of these has 0xff as its high byte. */
static void check_erased(const struct check *check)
{
	static const char recell[] = "'recell' with the cells' capacity cures it";
	static const char restore[] = "only a good read of this pack has the value";
	static const struct {
		enum eeprom_id id;
		const char *cure;
	} words[] = {
		{ EE_DESIGN_CAPACITY, recell }, { EE_FULL_CHARGE_CAPACITY, recell },
		{ EE_CYCLE_COUNT, recell }, { EE_DESIGN_VOLTAGE, restore }, { EE_EDV1, restore },
		{ EE_EDVF, restore }, { EE_CURRENT_GAIN, restore }, { EE_VOLTAGE_GAIN, restore },
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (eeprom_get_raw(check->image, words[i].id) >> 8 == EEPROM_ERASED)
			found(check, words[i].id, words[i].id != EE_CYCLE_COUNT,
			      "as the word is erased; %s", words[i].cure);
}

bool eeprom_gains_agree(const struct eeprom_image *image)
{
	double integration = eeprom_get(image, EE_INTEGRATION_GAIN);
	double implied = eeprom_get(image, EE_CURRENT_GAIN) * EEPROM_INTEGRATION_GAIN_MOHM /
			 EEPROM_CURRENT_GAIN_MOHM;

	/* The byte is rounded, which matters for a large resistor. */
	return integration && fabs(integration - implied) <= fmax(implied * GAIN_TOLERANCE, 0.5);
}

static void check_calibration(const struct check *check)
{
	double charging_mv = get(check, EE_CHARGING_VOLTAGE), gain = get(check, EE_VOLTAGE_GAIN);

	if (!get(check, EE_CURRENT_GAIN))
		error(check, EE_CURRENT_GAIN, "so no current is measured");
	else if (!get(check, EE_INTEGRATION_GAIN))
		error(check, EE_INTEGRATION_GAIN, "so no charge is counted");
	else if (!eeprom_gains_agree(check->image))
		error(check, EE_INTEGRATION_GAIN,
		      "for a sense resistor of %.1f mOhm, but current_gain is for %.1f mOhm",
		      EEPROM_INTEGRATION_GAIN_MOHM / get(check, EE_INTEGRATION_GAIN),
		      EEPROM_CURRENT_GAIN_MOHM / get(check, EE_CURRENT_GAIN));

	if (gain < 1)
		error(check, EE_VOLTAGE_GAIN, "but a divider's ratio is at least 1");
	else if (charging_mv != NO_REGULATION && charging_mv / gain > SB_MAX_MV)
		found(check, EE_VOLTAGE_GAIN, check->cell == &li_ion,
		      "which puts %.0f mV on the SB pin at charging_voltage; the limit is %d",
		      charging_mv / gain, SB_MAX_MV);

	if (!get(check, EE_DIGITAL_FILTER))
		warning(check, EE_DIGITAL_FILTER, "which the data sheet does not define");
}

static void check_chemistry(const struct check *check)
{
	const u8 *text;
	size_t len = eeprom_get_text(check->image, EE_DEVICE_CHEMISTRY, &text);
	const char *other = check->cell == &li_ion ? "ni" : "li";

	if (len >= 2 && !strncasecmp((const char *)text, other, 2))
		error(check, EE_CHEMISTRY, "but device_chemistry tells the host otherwise");
	if (check->cell == &li_ion && !get(check, EE_TAPER_CURRENT))
		error(check, EE_TAPER_CURRENT, "so a Li-ion charge never terminates");
	else if (check->cell == &li_ion && get(check, EE_FAST_CURRENT) &&
		 get(check, EE_TAPER_CURRENT) >= get(check, EE_FAST_CURRENT))
		warning(check, EE_TAPER_CURRENT, "which is not below fast_charging_current");
}

static void check_voltages(const struct check *check)
{
	const struct cell_limits *cell = check->cell;
	double design_mv = get(check, EE_DESIGN_VOLTAGE);
	double cells = fmax(1, round(design_mv / cell->nominal_mv));
	double charge_mv = get(check, EE_CHARGING_VOLTAGE) / cells;
	bool regulated = cell == &li_ion || get(check, EE_CHARGING_VOLTAGE) != NO_REGULATION;

	if (fabs(design_mv / cells - cell->nominal_mv) > cell->nominal_slack_mv)
		warning(check, EE_DESIGN_VOLTAGE, "which fits no number of %s cells", cell->name);
	else if (cell == &li_ion && cells > USUAL_LI_ION_CELLS)
		warning(check, EE_DESIGN_VOLTAGE, "or %.0f Li-ion cells in series; %s", cells,
			"cells in parallel do not count, and a laptop's \"6-cell\" pack is 3 in series");

	if (regulated && (charge_mv < cell->charge_min_mv || charge_mv > cell->charge_usual_mv))
		found(check, EE_CHARGING_VOLTAGE,
		      charge_mv > cell->charge_max_mv || charge_mv <= cell->nominal_mv,
		      "or %.0f mV for each of %.0f %s cells; %.0f to %.0f is usual",
		      charge_mv, cells, cell->name, cell->charge_min_mv, cell->charge_usual_mv);

	if (get(check, EE_EDV1) < get(check, EE_EDVF))
		error(check, EE_EDV1, "which is below edvf");
	else if (get(check, EE_EDV1) >= design_mv)
		error(check, EE_EDV1, "which is not below design_voltage");
	else if (get(check, EE_EDV1) == get(check, EE_EDVF))
		warning(check, EE_EDV1, "the same as edvf, so the host gets no early warning");

	if (get(check, EE_EDVF) / cells < cell->empty_min_mv)
		warning(check, EE_EDVF, "or %.0f mV a cell; %s suffers below %.0f",
			get(check, EE_EDVF) / cells, cell->name, cell->empty_min_mv);
}

static void check_current(const struct check *check, enum eeprom_id id, double usual_c)
{
	double rate_c = get(check, id) / get(check, EE_DESIGN_CAPACITY);

	if (rate_c > usual_c)
		found(check, id, rate_c > check->cell->fast_max_c,
		      "or %.2g times the capacity an hour; up to %g is usual for %s",
		      rate_c, usual_c, check->cell->name);
}

static void check_capacities(const struct check *check)
{
	double design_mah = get(check, EE_DESIGN_CAPACITY);

	if (!get(check, EE_FULL_CHARGE_CAPACITY))
		error(check, EE_FULL_CHARGE_CAPACITY, "so the pack is always empty");
	if (!design_mah) {
		error(check, EE_DESIGN_CAPACITY, "but no pack is rated so");
		return;
	}

	if (design_mah <= BQ2040_PERCENT_VALID_ABOVE_MAH ||
	    design_mah >= BQ2040_PERCENT_VALID_BELOW_MAH)
		warning(check, EE_DESIGN_CAPACITY,
			"but the gauge's percentages hold only between %d and %d mAh",
			BQ2040_PERCENT_VALID_ABOVE_MAH, BQ2040_PERCENT_VALID_BELOW_MAH);
	if (get(check, EE_FULL_CHARGE_CAPACITY) > 1.5 * design_mah)
		warning(check, EE_FULL_CHARGE_CAPACITY, "far above design_capacity");
	if (get(check, EE_CAPACITY_ALARM) >= design_mah)
		warning(check, EE_CAPACITY_ALARM, "so the alarm never ends");
	if (!get(check, EE_MAX_OVERCHARGE) || get(check, EE_MAX_OVERCHARGE) > design_mah)
		warning(check, EE_MAX_OVERCHARGE, "which may be no limit at all");

	check_current(check, EE_INITIAL_CURRENT, check->cell->fast_usual_c);
	check_current(check, EE_FAST_CURRENT, check->cell->fast_usual_c);
	check_current(check, EE_EDVF_CURRENT, 0.25);
	check_current(check, EE_MAINTENANCE_CURRENT, check->cell->maintenance_usual_c);
}

/*
 * A learning discharge starts at RM = FCC. A termination raises RM only to the
 * percentage, and not at all without CC. From there the charger is asked for the
 * maintenance current.
 */
static void check_learning(const struct check *check)
{
	static const char why[] = "and there is no maintenance current, so the gauge may never count to full and learn the capacity";

	if (get(check, EE_MAINTENANCE_CURRENT))
		return;
	if (get(check, EE_FULL_CHARGE_PERCENT) < 100)
		warning(check, EE_FULL_CHARGE_PERCENT,
			"%s; the cure is to set full_charge_percentage=100", why);
	if (!eeprom_get_raw(check->image, EE_CHARGE_CONTROL))
		warning(check, EE_CHARGE_CONTROL, "%s; the cure is to set charge_control=yes", why);
}

void eeprom_check(const struct eeprom_image *image, struct findings *findings)
{
	const struct check check = {
		image, findings, eeprom_get_raw(image, EE_CHEMISTRY) ? &li_ion : &nickel
	};

	findings->count = 0;
	findings->errors = 0;
	check_integrity(&check);
	check_erased(&check);
	check_chemistry(&check);
	check_voltages(&check);
	check_capacities(&check);
	check_calibration(&check);
	check_learning(&check);
}
