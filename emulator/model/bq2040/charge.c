// SPDX-License-Identifier: GPL-2.0-only
/* "Charge Suspension": the faults, and the current that the gauge asks for. */
#include "internal.h"

#define OVERVOLTAGE_PERCENT	105
#define OVERCURRENT_PERCENT	125
#define OVERCURRENT_COARSE_MA	1024
#define OVERCURRENT_STEP_MA	256
#define FAULT_CLEAR_MA		256

#define MAX_TEMP_DC		690
#define MAX_TEMP_STEP_DC	16
#define OVER_TEMP_CLEAR_DC	430
#define OVER_TEMP_HYSTERESIS_DC	50
#define LTF_SET_DC		120
#define LTF_CLEAR_DC		150

#define PSTAT_HIGH_MV		1500
#define PSTAT_LOW_MV		1000

static void watch_voltage(struct bq2040_gauge *gauge)
{
	const struct bq2040_measure *measure = &gauge->ram.measure;
	struct bq2040_charge *charge = &gauge->ram.charge;
	s32 charging_mv = config_word(gauge, BQ2040_EE_CHARGING_VOLTAGE);
	s32 edvf_mv = config_negated(gauge, BQ2040_EE_EDVF);
	bool over = measure->voltage_mv * 100 >= charging_mv * OVERVOLTAGE_PERCENT;

	if (assign_bits(&gauge->ram.flags, BQ2040_FLAG_OV, over))
		bq2040_report(gauge, BQ2040_EVENT_SUSPEND_OVERVOLTAGE, measure->voltage_mv);
	if (over || measure->current_ma < FAULT_CLEAR_MA)
		charge->overvoltage = over;

	if (measure->voltage_mv < edvf_mv && !charge->undervoltage)
		bq2040_report(gauge, BQ2040_EVENT_SUSPEND_UNDERVOLTAGE, measure->voltage_mv);
	if (measure->voltage_mv != edvf_mv)
		charge->undervoltage = measure->voltage_mv < edvf_mv;
}

static void watch_current(struct bq2040_gauge *gauge)
{
	/* Not the last sample, which may be of a current that was asked for then */
	s32 current_ma = gauge->ram.measure.sensed_ma;
	s32 request_ma = gauge->ram.charge.request_ma;
	s32 limit_ma;

	/* A charger that was running before the reset has not heard the initial request. */
	if (!gauge->ram.charge.started)
		request_ma = max_t(s32, request_ma, config_word(gauge, BQ2040_EE_FAST_CURRENT));

	if (request_ma < OVERCURRENT_COARSE_MA)
		limit_ma = (request_ma / OVERCURRENT_STEP_MA + 1) * OVERCURRENT_STEP_MA + 1;
	else
		limit_ma = request_ma * OVERCURRENT_PERCENT / 100;

	if (latch_bits(&gauge->ram.flags, BQ2040_FLAG_OC, current_ma > limit_ma,
		       current_ma < FAULT_CLEAR_MA))
		bq2040_report(gauge, BQ2040_EVENT_SUSPEND_OVERCURRENT, current_ma);
}

static void watch_temperature(struct bq2040_gauge *gauge)
{
	u8 nibbles = config_byte(gauge, BQ2040_EE_MAX_TEMP_DT);
	s32 max_dc = MAX_TEMP_DC - FIELD_GET(BQ2040_EE_MAX_TEMP, nibbles) * MAX_TEMP_STEP_DC;
	s32 clear_dc = max_t(s32, max_dc - OVER_TEMP_HYSTERESIS_DC, OVER_TEMP_CLEAR_DC);
	s32 temp_dc = gauge->ram.measure.temp_dc;

	if (latch_bits(&gauge->ram.status, BQ2040_STATUS_OVER_TEMP_ALARM, temp_dc >= max_dc,
		       temp_dc <= clear_dc))
		bq2040_report(gauge, BQ2040_EVENT_SUSPEND_MAX_TEMPERATURE, temp_dc);
	if (latch_bits(&gauge->ram.flags, BQ2040_FLAG_LTF, temp_dc < LTF_SET_DC,
		       temp_dc >= LTF_CLEAR_DC))
		bq2040_report(gauge, BQ2040_EVENT_SUSPEND_LOW_TEMPERATURE, temp_dc);
}

static void watch_pstat(struct bq2040_gauge *gauge)
{
	s32 pstat_mv = gauge->inputs.pstat_mv;

	if (latch_bits(&gauge->ram.flags, BQ2040_FLAG_PSTAT, pstat_mv >= PSTAT_HIGH_MV,
		       pstat_mv < PSTAT_LOW_MV))
		bq2040_report(gauge, BQ2040_EVENT_SUSPEND_PSTAT, pstat_mv);
}

/* All that stops a charge, but for PSTAT, whose alarm has a rule of its own */
static bool must_stop(const struct bq2040_ram *ram)
{
	return ram->charge.overvoltage || (ram->status & BQ2040_STATUS_OVER_TEMP_ALARM) ||
	       (ram->flags & (BQ2040_FLAG_OC | BQ2040_FLAG_DTDT | BQ2040_FLAG_IMIN));
}

static u16 request_ma(const struct bq2040_gauge *gauge)
{
	const struct bq2040_ram *ram = &gauge->ram;

	if (must_stop(ram) || (ram->flags & BQ2040_FLAG_PSTAT))
		return 0;
	if (ram->charge.undervoltage)
		return config_word(gauge, BQ2040_EE_EDVF_CURRENT);
	if ((ram->flags & BQ2040_FLAG_LTF) || (ram->status & BQ2040_STATUS_FULLY_CHARGED))
		return config_word(gauge, BQ2040_EE_MAINTENANCE_CURRENT);
	if (!ram->charge.started)
		return config_word(gauge, BQ2040_EE_INITIAL_CURRENT);
	return config_word(gauge, BQ2040_EE_FAST_CURRENT);
}

/* Runs before the other parts, since learning looks at LTF. */
void bq2040_charge_watch(struct bq2040_gauge *gauge)
{
	watch_voltage(gauge);
	watch_current(gauge);
	watch_temperature(gauge);
	watch_pstat(gauge);
}

void bq2040_charge_update(struct bq2040_gauge *gauge)
{
	struct bq2040_ram *ram = &gauge->ram;

	assign_bits(&ram->status, BQ2040_STATUS_TERMINATE_CHARGE_ALARM,
		    (must_stop(ram) && !ram->measure.discharging) ||
		    ((ram->flags & BQ2040_FLAG_PSTAT) && ram->measure.charging));
	ram->charge.request_ma = request_ma(gauge);
}

void bq2040_charge_reset(struct bq2040_gauge *gauge)
{
	gauge->ram.charge.request_ma = config_word(gauge, BQ2040_EE_INITIAL_CURRENT);
}

/* The initial current is asked for until the first broadcast is due. */
void bq2040_charge_start(struct bq2040_gauge *gauge)
{
	gauge->ram.charge.started = true;
	gauge->ram.charge.request_ma = request_ma(gauge);
}
