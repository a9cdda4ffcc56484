// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a bq2040's registers say about the pack.
 */

#include <linux/math.h>
#include <linux/minmax.h>

#include "bq2040-identify.h"
#include "state.h"

/* systemd calls a battery low at this percentage; upower acts below it. */
#define BQ2040_NEARLY_EMPTY_PERCENT	5

/*
 * Current is good to 1 % of DesignCapacity. Half of the lower limit covers the
 * offset on a 25 mOhm shunt, and the upper one lets any pack show a small load.
 */
#define BQ2040_ERROR_MIN_MA		20
#define BQ2040_ERROR_MAX_MA		40

/* What only a bq2040 keeps in these commands, and what another gauge may count in 10 mWh */
#define BQ2040_OWN_COMMANDS	(BQ2040_BIT(BQ2040_FLAGS) | BQ2040_BIT(BQ2040_EDV1) | \
				 BQ2040_BIT(BQ2040_EDVF))
#define BQ2040_MAH_COMMANDS	(BQ2040_BIT(BQ2040_REMAINING_CAPACITY_ALARM) | \
				 BQ2040_BIT(BQ2040_AT_RATE) | \
				 BQ2040_BIT(BQ2040_REMAINING_CAPACITY) | \
				 BQ2040_BIT(BQ2040_FULL_CHARGE_CAPACITY) | \
				 BQ2040_BIT(BQ2040_DESIGN_CAPACITY))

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

static u64 bq2040_foreign_commands(const struct bq2040_state *state)
{
	const struct bq2040_answers answers = {
		.battery_mode = bq2040_raw(state, BQ2040_BATTERY_MODE),
		.battery_status = bq2040_raw(state, BQ2040_BATTERY_STATUS),
		.design_voltage = bq2040_raw(state, BQ2040_DESIGN_VOLTAGE),
		.specification_info = bq2040_raw(state, BQ2040_SPECIFICATION_INFO),
		.flags = bq2040_raw(state, BQ2040_FLAGS),
		.edv1 = bq2040_raw(state, BQ2040_EDV1),
		.edvf = bq2040_raw(state, BQ2040_EDVF),
	};

	if (!bq2040_is_other_gauge(&answers))
		return 0;

	return BQ2040_OWN_COMMANDS | (bq2040_counts_energy(&answers) ? BQ2040_MAH_COMMANDS : 0);
}

bool bq2040_from_other_gauge(const struct bq2040_state *state)
{
	return bq2040_foreign_commands(state);
}

static int bq2040_error_ma(const struct bq2040_state *state)
{
	return clamp(state->word[BQ2040_DESIGN_CAPACITY] / 100, BQ2040_ERROR_MIN_MA,
		     BQ2040_ERROR_MAX_MA);
}

/* A flow that has begun lasts down to half the error, so that noise cannot toggle it. */
enum bq2040_flow bq2040_flow(const struct bq2040_state *state, s16 current_ma,
			     enum bq2040_flow before)
{
	enum bq2040_flow flow = current_ma < 0 ? BQ2040_FLOW_OUT : BQ2040_FLOW_IN;
	int least_ma = bq2040_error_ma(state) / (flow == before ? 2 : 1);

	return abs(current_ma) > least_ma ? flow : BQ2040_FLOW_NONE;
}

static bool bq2040_percent_valid(u16 capacity_mah)
{
	return capacity_mah > BQ2040_PERCENT_VALID_ABOVE_MAH &&
	       capacity_mah < BQ2040_PERCENT_VALID_BELOW_MAH;
}

/* The chip's relative or absolute state of charge where it is valid, else that of the count */
int bq2040_percent(const struct bq2040_state *state, u8 cmd)
{
	bool relative = cmd == BQ2040_RELATIVE_STATE_OF_CHARGE;
	u8 whole_cmd = relative ? BQ2040_FULL_CHARGE_CAPACITY : BQ2040_DESIGN_CAPACITY;
	int whole_mah = state->word[whole_cmd];
	int limit = relative ? 100 : U16_MAX;

	if (bq2040_has(state, cmd) && state->word[cmd] <= limit &&
	    bq2040_percent_valid(state->word[BQ2040_DESIGN_CAPACITY]) &&
	    bq2040_percent_valid(state->word[BQ2040_FULL_CHARGE_CAPACITY]))
		return state->word[cmd];

	if (!whole_mah || !bq2040_has(state, BQ2040_REMAINING_CAPACITY))
		return -ENODATA;

	return min(limit,
		   DIV_ROUND_CLOSEST(state->word[BQ2040_REMAINING_CAPACITY] * 100, whole_mah));
}

/* Whether the count, rounded down, is at most BQ2040_NEARLY_EMPTY_PERCENT */
bool bq2040_nearly_empty(const struct bq2040_state *state)
{
	return state->word[BQ2040_REMAINING_CAPACITY] * 100 <
	       state->word[BQ2040_FULL_CHARGE_CAPACITY] * (BQ2040_NEARLY_EMPTY_PERCENT + 1);
}

bool bq2040_withheld(const struct bq2040_state *state)
{
	return state->count_lost && state->flow == BQ2040_FLOW_OUT;
}

/* The current towards the end that a time counts down to */
int bq2040_pace_ma(const struct bq2040_state *state, u8 time_cmd)
{
	s16 current_ma = state->word[time_cmd == BQ2040_RUN_TIME_TO_EMPTY ? BQ2040_CURRENT :
									    BQ2040_AVERAGE_CURRENT];

	return time_cmd == BQ2040_AVERAGE_TIME_TO_FULL ? current_ma : -current_ma;
}

/* A time that rests on noise, or on a lost count, is no time. */
bool bq2040_time_applies(const struct bq2040_state *state, u8 time_cmd)
{
	return !bq2040_withheld(state) && bq2040_pace_ma(state, time_cmd) > bq2040_error_ma(state);
}

int bq2040_edv_mv(const struct bq2040_state *state, u8 cmd)
{
	int word = bq2040_word(state, cmd);

	return word < 0 ? word : bq2040_decode_edv_mv(word, state->word[BQ2040_DESIGN_VOLTAGE]);
}

/* The voltage says that the cells are empty, whatever the count says. */
bool bq2040_end_of_discharge(const struct bq2040_state *state)
{
	if (bq2040_any(state, BQ2040_BATTERY_STATUS, BQ2040_STATUS_TERMINATE_DISCHARGE_ALARM))
		return true;
	if (bq2040_has(state, BQ2040_FLAGS))
		return bq2040_any(state, BQ2040_FLAGS, BQ2040_FLAG_EDV1 | BQ2040_FLAG_EDVF);

	return state->word[BQ2040_VOLTAGE] < bq2040_edv_mv(state, BQ2040_EDV1);
}

/*
 * A reset restarts the count from 0 and sets MaxError to 100, where it stays
 * until the gauge has learned. No register tells how much the cells held then,
 * so such a count is never taken as nearly empty before the voltage agrees.
 */
static bool bq2040_count_lost(const struct bq2040_state *state)
{
	if (bq2040_end_of_discharge(state))
		return false;
	/* upower reads no percentage as 0 %. */
	if (bq2040_percent(state, BQ2040_RELATIVE_STATE_OF_CHARGE) < 0)
		return true;

	return bq2040_nearly_empty(state) && state->word[BQ2040_MAX_ERROR] >= 100;
}

static void bq2040_text(const struct bq2040_state *state, u8 cmd, char text[BQ2040_TEXT_SIZE])
{
	const struct bq2040_block *block = bq2040_block(state, cmd);
	size_t i, len;

	/* Erased EEPROM pads with 0xff, programmers with NULs or spaces. */
	len = strnlen((const char *)block->data, block->len);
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

/* Call this after the registers have changed; @before is the flow that was last published. */
void bq2040_state_derive(struct bq2040_state *state, enum bq2040_flow before)
{
	state->foreign = bq2040_foreign_commands(state);
	state->flow = bq2040_flow(state, state->word[BQ2040_CURRENT], before);
	state->count_lost = bq2040_count_lost(state);
	state->technology = bq2040_technology(state);
	bq2040_text(state, BQ2040_MANUFACTURER_NAME, state->manufacturer);
	bq2040_text(state, BQ2040_DEVICE_NAME, state->model);

	if (bq2040_has(state, BQ2040_SERIAL_NUMBER))
		snprintf(state->serial, sizeof(state->serial), "%u",
			 state->word[BQ2040_SERIAL_NUMBER]);
}

/* DISCHARGING only means "not charging". The gauge clears it for a trickle too. */
bool bq2040_counts_charge(const struct bq2040_state *state)
{
	return bq2040_has(state, BQ2040_BATTERY_STATUS) &&
	       !bq2040_any(state, BQ2040_BATTERY_STATUS, BQ2040_STATUS_DISCHARGING) &&
	       (s16)state->word[BQ2040_CURRENT] > 0;
}

int bq2040_status(const struct bq2040_state *state)
{
	/* upower powers off for a low or missing percentage that is Discharging. */
	if (!state->valid || bq2040_withheld(state))
		return POWER_SUPPLY_STATUS_UNKNOWN;
	if (state->flow == BQ2040_FLOW_OUT)
		return POWER_SUPPLY_STATUS_DISCHARGING;
	if (bq2040_any(state, BQ2040_BATTERY_STATUS, BQ2040_STATUS_FULLY_CHARGED))
		return POWER_SUPPLY_STATUS_FULL;
	if (state->flow == BQ2040_FLOW_IN || bq2040_counts_charge(state))
		return POWER_SUPPLY_STATUS_CHARGING;

	return POWER_SUPPLY_STATUS_NOT_CHARGING;
}
