// SPDX-License-Identifier: GPL-2.0-only
/*
 * One bay: makes the polls that the poller asks for, and publishes what they find.
 */

#include <linux/jiffies.h>

#include "battery.h"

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
