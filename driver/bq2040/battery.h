/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BQ2040_BATTERY_H
#define BQ2040_BATTERY_H

#include <linux/power_supply.h>
#include <linux/spinlock.h>

#include "poller/poller.h"
#include "properties.h"
#include "reader.h"

/* Timer slack and the poll itself come on top, and must stay within 2 s and 10 s. */
#define BQ2040_STATUS_INTERVAL_MS	1800
#define BQ2040_POLL_INTERVAL_MS		9000

enum bq2040_scope {
	BQ2040_SCOPE_SYSTEM,
	BQ2040_SCOPE_DEVICE,
	BQ2040_SCOPES
};

/**
 * struct bq2040_battery - one bay
 * @poller: its lock guards the bus, and the members up to @state_lock
 * @reader: the bus and the poll in progress
 * @desc: the supply's description
 * @supply: NULL while it is not registered
 * @disable_broadcasts: keep the gauge from being a bus master
 * @told: the troubles that have been logged, a bit for each
 * @polls: polls made
 * @failed_polls: polls that no pack answered
 * @events: uevents raised
 * @state_lock: guards the members after it; writers hold the poller's lock too
 * @scope: whether the pack powers this machine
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
	bool disable_broadcasts;
	unsigned int told;
	unsigned long polls;
	unsigned long failed_polls;
	unsigned long events;

	spinlock_t state_lock;	/* see above */
	enum bq2040_scope scope;
	struct bq2040_state state;
	unsigned long measured;
	struct bq2040_at_rate at_rate;
	bool has_at_rate;
};

extern const char * const bq2040_scope_names[BQ2040_SCOPES];

int devm_bq2040_battery_init(struct bq2040_battery *battery, struct i2c_client *client,
			     unsigned int status_interval_ms, unsigned int poll_interval_ms);

void bq2040_copy_state(struct bq2040_battery *battery, struct bq2040_state *state);
int bq2040_battery_property(struct bq2040_battery *battery, enum power_supply_property property,
			    union power_supply_propval *val);
void bq2040_set_scope(struct bq2040_battery *battery, enum bq2040_scope scope);

#endif /* BQ2040_BATTERY_H */
