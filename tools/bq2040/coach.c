// SPDX-License-Identifier: GPL-2.0-only
/* The rules are those of the data sheet's section "Discharge Count Register". */
#include <stdarg.h>

#include "bq2040/coach.h"

#define MAX_FCC_DROP_MAH	256
#define MAX_UNDERSHOOT_MV	256
#define MAX_SELF_DISCHARGE_MAH	256
/* The largest battery-low amount in common use, where RM waits for EDV1 */
#define HOLD_PERCENT		10
/* MaxError once a capacity has been learned */
#define ERROR_PERCENT		2

enum warning { WARN_STALLED, WARN_COLD, WARN_CHARGING, WARN_OVERLOAD, WARN_FAULT, WARN_FLAT };

static int now(const struct coach *coach, u8 command)
{
	return coach->now.word[command];
}

static int before(const struct coach *coach, u8 command)
{
	return coach->last.word[command];
}

static bool flag(const struct coach *coach, u16 mask)
{
	return now(coach, BQ2040_FLAGS) & mask;
}

static bool is_charging(const struct coach *coach)
{
	return !(now(coach, BQ2040_BATTERY_STATUS) & BQ2040_STATUS_DISCHARGING);
}

static bool is_full(const struct coach *coach)
{
	return now(coach, BQ2040_REMAINING_CAPACITY) >= now(coach, BQ2040_FULL_CHARGE_CAPACITY);
}

static __printf(4, 5) void say(struct coach *coach, enum tone tone, const char *event,
			       const char *format, ...)
{
	char message[320];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	coach->say(coach, tone, event, message);
}

/* True once each time that @condition begins. */
static bool begins(struct coach *coach, enum warning warning, bool condition)
{
	bool known = coach->warned & BIT(warning);

	coach->warned = (coach->warned & ~BIT(warning)) | (condition ? BIT(warning) : 0);
	return condition && !known;
}

static void enter(struct coach *coach, enum coach_step step)
{
	coach->step = step;
	coach->warned &= BIT(WARN_FAULT) | BIT(WARN_FLAT);
	coach->saw_charge = false;

	if (step == STEP_CHARGE)
		say(coach, TONE_STRONG, "charge",
		    "Step 1 of 3: charge the pack until the gauge counts %d mAh.",
		    now(coach, BQ2040_FULL_CHARGE_CAPACITY));
	else if (step == STEP_FULL)
		say(coach, TONE_STRONG, "discharge",
		    "Step 2 of 3: the count is full. Let the charger finish, then disconnect it and discharge the pack to %u mV, above 15 C and with no charge in between.",
		    threshold_mv(&coach->now, BQ2040_EDV1));
	else if (step == STEP_DISCHARGE)
		say(coach, TONE_GOOD, "discharging",
		    "The discharge counts for learning. Keep it going to %u mV.",
		    threshold_mv(&coach->now, BQ2040_EDV1));
	else
		say(coach, TONE_STRONG, "recharge",
		    "Step 3 of 3: the pack is empty. Remove the load and connect the charger now.");
}

static enum coach_result start_again(struct coach *coach, const char *event, const char *why)
{
	say(coach, TONE_BAD, event, "The discharge no longer qualifies: %s.%s", why,
	    flag(coach, BQ2040_FLAG_EDV1) && !is_charging(coach) ?
	    " The pack is empty: remove the load." : "");
	enter(coach, STEP_CHARGE);
	return COACH_AGAIN;
}

static enum coach_result lost_to_cold(struct coach *coach)
{
	return start_again(coach, "unqualified_cold", "the pack was below 12 C at EDV1");
}

static enum coach_result lost_to_voltage(struct coach *coach)
{
	return start_again(coach, "unqualified_voltage",
			   "the voltage fell more than 256 mV past EDV1 at once; use a lighter, steady load");
}

/* The gauge clears VDQ without giving a reason, so go by what came with it. */
static enum coach_result explain_loss(struct coach *coach)
{
	if (coach->saw_charge || flag(coach, BQ2040_FLAG_VQ))
		return start_again(coach, "unqualified_charge",
				   "the pack took more than 10 mAh of charge");
	if (flag(coach, BQ2040_FLAG_EDV1))
		return flag(coach, BQ2040_FLAG_LTF) ? lost_to_cold(coach) : lost_to_voltage(coach);
	if ((s16)before(coach, BQ2040_CURRENT) < -IDLE_MA &&
	    (s16)now(coach, BQ2040_CURRENT) < -IDLE_MA)
		return start_again(coach, "unqualified_unseen",
				   "either a charge came between two readings, or self-discharge passed 256 mAh");
	return start_again(coach, "unqualified_self_discharge",
			   "self-discharge passed 256 mAh; discharge sooner and faster");
}

static bool was_reset(const struct coach *coach)
{
	if (now(coach, BQ2040_MAX_ERROR) != MAX_ERROR_RESET)
		return false;
	/* Only EDVF and a reset empty the count at a stroke. */
	return before(coach, BQ2040_MAX_ERROR) != MAX_ERROR_RESET ||
	       (!now(coach, BQ2040_REMAINING_CAPACITY) && !flag(coach, BQ2040_FLAG_VDQ) &&
		coach->step != STEP_CHARGE &&
		(coach->step == STEP_RECHARGE || !flag(coach, BQ2040_FLAG_EDVF)));
}

/*
 * The end of VDQ proves nothing, since a chip may keep it after a cold or deep discharge.
 * A capacity that comes with a request for a cycle is the EEPROM's. The flags are read
 * first, so while they show VDQ the capacity may be older than BatteryMode.
 * It may also come out as it was, with no request left to be cleared.
 */
static bool has_learned(const struct coach *coach)
{
	if (now(coach, BQ2040_BATTERY_MODE) & BQ2040_MODE_CONDITION)
		return false;
	if (now(coach, BQ2040_FULL_CHARGE_CAPACITY) != before(coach, BQ2040_FULL_CHARGE_CAPACITY))
		return true;
	if (flag(coach, BQ2040_FLAG_VDQ))
		return false;
	return (before(coach, BQ2040_BATTERY_MODE) & BQ2040_MODE_CONDITION) ||
	       (coach->step == STEP_RECHARGE && coach->arrival == ARRIVAL_ON_TIME &&
		(is_charging(coach) || !flag(coach, BQ2040_FLAG_EDV1)));
}

static enum coach_result finish_cycle(struct coach *coach)
{
	int old_mah = before(coach, BQ2040_FULL_CHARGE_CAPACITY);
	int new_mah = now(coach, BQ2040_FULL_CHARGE_CAPACITY);

	if (old_mah - new_mah < MAX_FCC_DROP_MAH) {
		say(coach, TONE_GOOD, "learned",
		    "Calibrated: the gauge has learned %d mAh (it had %d). Let the charge finish.",
		    new_mah, old_mah);
		return COACH_LEARNED;
	}

	say(coach, TONE_WARNING, "limited",
	    "The capacity went from %d to %d mAh, and one cycle may take off only 256 mAh. Another cycle is needed.",
	    old_mah, new_mah);
	enter(coach, STEP_CHARGE);
	return COACH_AGAIN;
}

static void follow_charge(struct coach *coach)
{
	bool ended = (now(coach, BQ2040_BATTERY_STATUS) & BQ2040_STATUS_FULLY_CHARGED) &&
		     !is_charging(coach);

	if (is_full(coach))
		enter(coach, STEP_FULL);
	else if (begins(coach, WARN_STALLED, ended))
		say(coach, TONE_WARNING, "charge_stalled",
		    "The charge has ended at %d of %d mAh, but the gauge learns only from a full count. Use a charger that goes on holding the charging voltage, or set full_charge_percentage to 100 and charge_control to yes in the EEPROM.",
		    now(coach, BQ2040_REMAINING_CAPACITY), now(coach, BQ2040_FULL_CHARGE_CAPACITY));
}

/* Between a full count and the first discharge, only self-discharge should lower RM. */
static enum coach_result follow_rest(struct coach *coach)
{
	bool was_loaded = (s16)before(coach, BQ2040_CURRENT) < -IDLE_MA;
	int lost_mah = now(coach, BQ2040_FULL_CHARGE_CAPACITY) -
		       now(coach, BQ2040_REMAINING_CAPACITY);

	if (flag(coach, BQ2040_FLAG_EDV1) || lost_mah > MAX_SELF_DISCHARGE_MAH ||
	    (was_loaded && now(coach, BQ2040_REMAINING_CAPACITY) + 1 <
			   before(coach, BQ2040_REMAINING_CAPACITY))) {
		coach->saw_charge = false;
		return explain_loss(coach);
	}
	return COACH_GOING;
}

/* A voltage that is too low may have fallen after EDV1, so only the charge will tell. */
static enum coach_result reach_edv1(struct coach *coach)
{
	/* EDV1 takes off what the count had too much. */
	int cut_mah = before(coach, BQ2040_REMAINING_CAPACITY) -
		      now(coach, BQ2040_REMAINING_CAPACITY);

	if (flag(coach, BQ2040_FLAG_LTF)) {
		coach->arrival = ARRIVAL_COLD;
		return lost_to_cold(coach);
	}

	if (now(coach, BQ2040_VOLTAGE) + MAX_UNDERSHOOT_MV < threshold_mv(&coach->now, BQ2040_EDV1))
		coach->arrival = ARRIVAL_DEEP;
	else if (coach->step == STEP_DISCHARGE &&
		 100 * cut_mah <= ERROR_PERCENT * now(coach, BQ2040_FULL_CHARGE_CAPACITY))
		coach->arrival = ARRIVAL_ON_TIME;
	else
		coach->arrival = ARRIVAL_UNSEEN;
	enter(coach, STEP_RECHARGE);
	return COACH_GOING;
}

static enum coach_result follow_recharge(struct coach *coach)
{
	if (flag(coach, BQ2040_FLAG_VDQ))
		return COACH_GOING;
	if (coach->arrival == ARRIVAL_DEEP)
		return lost_to_voltage(coach);
	return start_again(coach, "unqualified_unseen",
			   "the gauge has learned nothing from it; the pack may have been cold at EDV1, or its voltage far below");
}

static enum coach_result follow_discharge(struct coach *coach)
{
	bool charged = is_charging(coach) || now(coach, BQ2040_REMAINING_CAPACITY) >
					     before(coach, BQ2040_REMAINING_CAPACITY);

	if (!flag(coach, BQ2040_FLAG_VDQ)) {
		coach->saw_charge |= charged;
		if (!is_full(coach))
			return explain_loss(coach);
		enter(coach, STEP_FULL);
		return COACH_GOING;
	}
	if (flag(coach, BQ2040_FLAG_EDV1))
		return reach_edv1(coach);

	/* A charge that VDQ has outlived was too small to count. */
	coach->saw_charge = is_charging(coach);
	if (begins(coach, WARN_CHARGING, is_charging(coach)))
		say(coach, TONE_WARNING, "warning_charge",
		    "The pack is being charged. Disconnect the charger: 10 mAh will spoil the cycle.");
	if (begins(coach, WARN_COLD, flag(coach, BQ2040_FLAG_LTF)))
		say(coach, TONE_WARNING, "warning_cold",
		    "The pack is cold. Warm it to 15 C before it is empty, or the cycle is lost.");
	if (begins(coach, WARN_OVERLOAD, flag(coach, BQ2040_FLAG_OVLD)))
		say(coach, TONE_WARNING, "warning_overload",
		    "The load is so heavy that the gauge ignores EDV1. Use a lighter one.");
	return COACH_GOING;
}

static enum coach_result follow(struct coach *coach)
{
	bool empty = flag(coach, BQ2040_FLAG_EDV1);
	bool counting = flag(coach, BQ2040_FLAG_VDQ) && !(empty && coach->arrival == ARRIVAL_COLD);

	if (coach->step != STEP_START && was_reset(coach)) {
		if (coach->step != STEP_CHARGE)
			return start_again(coach, "unqualified_reset", "the gauge was reset");
		return COACH_GOING;
	}
	if (coach->step != STEP_START && has_learned(coach))
		return finish_cycle(coach);

	if (counting && coach->step < STEP_DISCHARGE && empty)
		return reach_edv1(coach);
	if (counting && coach->step < STEP_DISCHARGE)
		enter(coach, STEP_DISCHARGE);
	else if (coach->step == STEP_START)
		enter(coach, is_full(coach) ? STEP_FULL : STEP_CHARGE);

	switch (coach->step) {
	case STEP_CHARGE:
		follow_charge(coach);
		return COACH_GOING;
	case STEP_FULL:
		return follow_rest(coach);
	case STEP_DISCHARGE:
		return follow_discharge(coach);
	default:
		return follow_recharge(coach);
	}
}

/* A bench supply or a resistor obeys no alarm, so the user has to. */
static void guard_cells(struct coach *coach)
{
	u16 status = now(coach, BQ2040_BATTERY_STATUS);
	const char *fault =
		status & BQ2040_STATUS_OVER_TEMP_ALARM ? "the pack is too hot" :
		flag(coach, BQ2040_FLAG_OV) ? "the voltage is too high" :
		flag(coach, BQ2040_FLAG_PSTAT) ? "the protection circuit reports a fault" :
		flag(coach, BQ2040_FLAG_DTDT) ? "the cells are full and heating fast" :
		flag(coach, BQ2040_FLAG_OC) ? "the current is more than the pack asks for" : NULL;

	if (begins(coach, WARN_FAULT, fault && is_charging(coach)))
		say(coach, TONE_BAD, "stop_charging",
		    "Disconnect the charger now, whatever the count: %s.", fault);
	if (begins(coach, WARN_FLAT, (status & BQ2040_STATUS_TERMINATE_DISCHARGE_ALARM) &&
		   (s16)now(coach, BQ2040_CURRENT) < -IDLE_MA))
		say(coach, TONE_BAD, "stop_discharging",
		    "Remove the load now: the voltage is below EDVF, and the cells can be damaged.");
}

enum coach_result coach_update(struct coach *coach, const struct registers *registers)
{
	enum coach_result result;

	coach->last = coach->step == STEP_START ? *registers : coach->now;
	coach->now = *registers;
	result = follow(coach);
	if (!flag(coach, BQ2040_FLAG_EDV1) && coach->step != STEP_RECHARGE)
		coach->arrival = ARRIVAL_UNSEEN;
	guard_cells(coach);
	return result;
}

bool coach_progress(const struct coach *coach, int *percent, int *minutes)
{
	int full_mah = max_t(int, now(coach, BQ2040_FULL_CHARGE_CAPACITY), 1);
	int left_mah = min_t(int, now(coach, BQ2040_REMAINING_CAPACITY), full_mah);
	int current_ma = (s16)now(coach, BQ2040_CURRENT);
	int average_ma = (s16)now(coach, BQ2040_AVERAGE_CURRENT);

	if (coach->step == STEP_CHARGE) {
		left_mah = full_mah - left_mah;
	} else if (coach->step == STEP_DISCHARGE) {
		current_ma = -current_ma;
		average_ma = -average_ma;
	} else {
		return false;
	}

	*percent = 100 * (full_mah - left_mah) / full_mah;
	/* The average lags for a minute after the current starts. */
	*minutes = current_ma > IDLE_MA ? 60 * left_mah / max_t(int, current_ma, average_ma) : -1;
	/* New cells outlast the count, which then stands still. */
	if (coach->step == STEP_DISCHARGE && *percent >= 100 - HOLD_PERCENT)
		*minutes = -1;
	return true;
}
