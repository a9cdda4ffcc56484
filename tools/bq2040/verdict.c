// SPDX-License-Identifier: GPL-2.0-only
/* What a pack's registers mean to its owner. */
#include "bq2040/registers.h"
#include "core/verdict.h"

/* "Charge Suspension", and the two ends of a discharge */
static const struct {
	u8 command;
	u16 mask;
	enum tone tone;
	const char *code, *message;
} conditions[] = {
	{ BQ2040_BATTERY_STATUS, BQ2040_STATUS_OVER_TEMP_ALARM, TONE_BAD, "over_temperature",
	  "Charging is suspended: the pack is too hot." },
	{ BQ2040_FLAGS, BQ2040_FLAG_OV, TONE_BAD, "over_voltage",
	  "Charging is suspended: the voltage is more than 5 % above the charging voltage." },
	{ BQ2040_FLAGS, BQ2040_FLAG_OC, TONE_BAD, "over_current",
	  "Charging is suspended: the charger gives more current than the pack asked for." },
	{ BQ2040_FLAGS, BQ2040_FLAG_PSTAT, TONE_BAD, "protector",
	  "Charging is suspended: the protection circuit reports a fault (PSTAT)." },
	{ BQ2040_FLAGS, BQ2040_FLAG_LTF, TONE_WARNING, "cold",
	  "Fast charging is suspended: the pack is cold, and resumes at 15 C." },
	{ BQ2040_BATTERY_STATUS, BQ2040_STATUS_TERMINATE_DISCHARGE_ALARM, TONE_BAD, "under_voltage",
	  "Fast charging is suspended: the voltage is below EDVF. Stop discharging." },
	{ BQ2040_FLAGS, BQ2040_FLAG_EDV1, TONE_WARNING, "empty",
	  "The pack is empty: the voltage has fallen below EDV1." },
	{ BQ2040_FLAGS, BQ2040_FLAG_OVLD, TONE_WARNING, "overload",
	  "The load is above the overload limit, so the gauge ignores a low voltage." },
	{ BQ2040_BATTERY_STATUS, BQ2040_STATUS_FULLY_CHARGED, TONE_GOOD, "full",
	  "The pack is fully charged, and asks for no more than a maintenance current." },
};

static void judge(struct report *report, const u16 *word)
{
	const u16 causes = BQ2040_FLAG_OV | BQ2040_FLAG_OC | BQ2040_FLAG_PSTAT;
	const u16 other_alarms = BQ2040_STATUS_OVER_TEMP_ALARM | BQ2040_STATUS_OVER_CHARGED_ALARM;
	u16 status = word[BQ2040_BATTERY_STATUS];

	if (!(status & BQ2040_STATUS_INITIALIZED)) {
		report_finding(report, TONE_BAD, "bad_eeprom",
			       "The gauge could not load its EEPROM. Trust no value here, and do not charge the pack.");
		return;
	}

	for (size_t i = 0; i < ARRAY_SIZE(conditions); i++)
		if (word[conditions[i].command] & conditions[i].mask)
			report_finding(report, conditions[i].tone, conditions[i].code, "%s",
				       conditions[i].message);
	if ((status & BQ2040_STATUS_TERMINATE_CHARGE_ALARM) && !(status & other_alarms) &&
	    !(word[BQ2040_FLAGS] & causes))
		report_finding(report, TONE_BAD, "charge_fault",
			       "Charging is suspended after a fault, until the current falls below 256 mA.");

	report_wear(report, word[BQ2040_FULL_CHARGE_CAPACITY], word[BQ2040_DESIGN_CAPACITY],
		    word[BQ2040_MAX_ERROR] < MAX_ERROR_RESET, "See 'bq2040ctl eeprom recell'.");
	if (word[BQ2040_BATTERY_MODE] & BQ2040_MODE_CONDITION)
		report_finding(report, TONE_WARNING, "needs_calibration",
			       "The gauge needs calibration. Run 'bq2040ctl calibrate cycle'.");
	if (!percent_is_valid(word[BQ2040_FULL_CHARGE_CAPACITY]) ||
	    !percent_is_valid(word[BQ2040_DESIGN_CAPACITY]))
		report_finding(report, TONE_PLAIN, "percent_invalid",
			       "The gauge's percentages hold only from 1504 to 10400 mAh. Go by RemainingCapacity.");
}

void report_verdict(struct report *report, const struct registers *registers)
{
	report_list(report, "verdict", "Verdict");
	if (registers->foreign)
		report_finding(report, TONE_WARNING, "other_gauge",
			       "This gauge is not a bq2040, so nothing is judged, and the eeprom, reset and calibrate commands are not for it. Use the kernel's sbs-battery driver.");
	else
		judge(report, registers->word);
	report_close(report);
}
