/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BQ2040_BATTERY_H
#define BQ2040_BATTERY_H

#include <linux/power_supply.h>
#include <linux/spinlock.h>

#include "poller/poller.h"
#include "reader.h"

/**
 * struct bq2040_battery - one bay
 * @poller: its lock guards the bus, and the members up to @state_lock
 * @reader: the bus and the poll in progress
 * @desc: the supply's description
 * @supply: NULL while it is not registered
 * @polls: polls made
 * @failed_polls: polls that no pack answered
 * @events: uevents raised
 * @state_lock: guards the members after it; writers hold the poller's lock too
 * @state: what readers see
 * @measured: when @state was read, in jiffies
 * @at_rate: the last AtRate exchange with this pack
 * @has_at_rate: there was one
 */
struct bq2040_battery {
	struct bq_poller poller;
	struct bq2040_reader reader;
	struct power_supply_desc desc;
	struct power_supply *supply;
	unsigned long polls;
	unsigned long failed_polls;
	unsigned long events;

	spinlock_t state_lock;	/* see above */
	struct bq2040_state state;
	unsigned long measured;
	struct bq2040_at_rate at_rate;
	bool has_at_rate;
};

extern const struct bq_poller_ops bq2040_poller_ops;

void bq2040_copy_state(struct bq2040_battery *battery, struct bq2040_state *state);

#endif /* BQ2040_BATTERY_H */
