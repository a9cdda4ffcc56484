// SPDX-License-Identifier: GPL-2.0-only
/*
 * One bay: makes the polls that the poller asks for, and publishes what they find.
 */

#include <linux/jiffies.h>

#include "battery.h"

const char * const bq2040_scope_names[BQ2040_SCOPES] = {
	[BQ2040_SCOPE_SYSTEM] = "system",
	[BQ2040_SCOPE_DEVICE] = "device",
};

static void bq2040_announce(struct bq2040_battery *battery)
{
	if (!battery->supply)
		return;

	battery->events++;
	power_supply_changed(battery->supply);
}

static void bq2040_publish(struct bq2040_battery *battery, const struct bq2040_state *state)
{
	bool matters = bq2040_change_matters(&battery->state, state);

	spin_lock(&battery->state_lock);
	battery->state = *state;
	battery->measured = jiffies;
	spin_unlock(&battery->state_lock);

	if (matters)
		bq2040_announce(battery);
}

/* A reset undoes this. If the write is lost, the next sweep finds the bit still clear. */
static void bq2040_silence(struct bq2040_battery *battery)
{
	int mode = bq2040_word(&battery->state, BQ2040_BATTERY_MODE);

	if (battery->disable_broadcasts && mode >= 0 && !(mode & BQ2040_MODE_NO_BROADCAST))
		bq2040_bus_write_word(&battery->reader.bus, BQ2040_BATTERY_MODE,
				      mode | BQ2040_MODE_NO_BROADCAST, BQ2040_BUS_TRIES);
}

static int bq2040_read(struct bq2040_battery *battery, enum bq_poll_kind kind)
{
	switch (kind) {
	case BQ_POLL_ALARM:
		return bq2040_read_alarms(&battery->reader, &battery->state);
	case BQ_POLL_STATUS:
		return bq2040_read_status(&battery->reader, &battery->state);
	case BQ_POLL_MEASURE:
		return bq2040_read_measurements(&battery->reader, &battery->state);
	case BQ_POLL_VERIFY:
		return bq2040_read_everything(&battery->reader, &battery->state);
	default:
		return bq2040_read_new_pack(&battery->reader);
	}
}

static int bq2040_poll(struct bq_poller *poller, enum bq_poll_kind kind)
{
	struct bq2040_battery *battery = container_of(poller, struct bq2040_battery, poller);
	int outcome = bq2040_read(battery, kind);

	battery->polls++;

	switch (outcome) {
	case BQ2040_NOTHING_NEW:
		return BQ_POLL_DONE;
	case BQ2040_MEASURED:
		bq2040_publish(battery, &battery->reader.draft);
		bq2040_silence(battery);
		return BQ_POLL_MEASURED;
	case BQ2040_OTHER_PACK:
		return BQ_POLL_SWAPPED;
	default:
		battery->failed_polls++;
		return outcome;
	}
}

static void bq2040_removed(struct bq_poller *poller)
{
	struct bq2040_battery *battery = container_of(poller, struct bq2040_battery, poller);

	spin_lock(&battery->state_lock);
	battery->state.valid = 0;
	battery->has_at_rate = false;
	spin_unlock(&battery->state_lock);

	bq2040_announce(battery);
}

const struct bq_poller_ops bq2040_poller_ops = {
	.poll = bq2040_poll,
	.removed = bq2040_removed,
};

void bq2040_copy_state(struct bq2040_battery *battery, struct bq2040_state *state)
{
	spin_lock(&battery->state_lock);
	*state = battery->state;
	spin_unlock(&battery->state_lock);
}

/*
 * A string is used after the lock is dropped. Its bytes change only while it
 * cannot be had: with the bay empty, or before the pack first gives it.
 */
int bq2040_battery_property(struct bq2040_battery *battery, enum power_supply_property property,
			    union power_supply_propval *val)
{
	int ret = 0;

	spin_lock(&battery->state_lock);
	if (property != POWER_SUPPLY_PROP_SCOPE)
		ret = bq2040_property(&battery->state, property, val);
	else if (battery->scope == BQ2040_SCOPE_DEVICE)
		val->intval = POWER_SUPPLY_SCOPE_DEVICE;
	else
		val->intval = POWER_SUPPLY_SCOPE_SYSTEM;
	spin_unlock(&battery->state_lock);

	return ret;
}

void bq2040_set_scope(struct bq2040_battery *battery, enum bq2040_scope scope)
{
	mutex_lock(&battery->poller.lock);
	if (battery->scope != scope) {
		spin_lock(&battery->state_lock);
		WRITE_ONCE(battery->scope, scope);
		spin_unlock(&battery->state_lock);
		bq2040_announce(battery);
	}
	mutex_unlock(&battery->poller.lock);
}
