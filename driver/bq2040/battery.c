// SPDX-License-Identifier: GPL-2.0-only
/*
 * One bay: makes the polls that the poller asks for, and publishes what they find.
 */

#include <linux/device.h>
#include <linux/i2c.h>
#include <linux/jiffies.h>
#include <linux/minmax.h>

#include "battery.h"

/* A lost transfer or two must not make the supply appear empty. */
#define BQ2040_PROBE_POLLS	3

enum bq2040_trouble {
	BQ2040_NO_STRETCH,
	BQ2040_BUSY,
	BQ2040_TIMEOUT,
	BQ2040_OTHER_GAUGE,
};

static const char * const bq2040_advice[] = {
	[BQ2040_NO_STRETCH] =
		"the adapter cannot stretch the clock, so words may be wrong; use i2c-gpio or another adapter",
	[BQ2040_BUSY] =
		"the adapter is busy, so the bay shows as empty; if firmware (ACPI) uses it, use another adapter",
	[BQ2040_TIMEOUT] =
		"the bus times out, so the bay shows as empty; check the wiring and the pull-ups",
	[BQ2040_OTHER_GAUGE] =
		"the gauge is not a bq2040, so some values are left out; use sbs-battery",
};

const char * const bq2040_scope_names[BQ2040_SCOPES] = {
	[BQ2040_SCOPE_SYSTEM] = "system",
	[BQ2040_SCOPE_DEVICE] = "device",
};

static void bq2040_tell_once(struct bq2040_battery *battery, enum bq2040_trouble trouble)
{
	if (!(battery->told & BIT(trouble)))
		dev_warn(battery->poller.dev, "%s\n", bq2040_advice[trouble]);
	battery->told |= BIT(trouble);
}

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
	unsigned int age_ms = jiffies_to_msecs(jiffies - battery->measured);

	battery->reader.age_s = 1 + min_t(unsigned int, age_ms, BQ_POLLER_INTERVAL_MAX_MS) / 1000;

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
		if (battery->state.foreign)
			bq2040_tell_once(battery, BQ2040_OTHER_GAUGE);
		else
			bq2040_silence(battery);
		return BQ_POLL_MEASURED;
	case BQ2040_OTHER_PACK:
		return BQ_POLL_SWAPPED;
	default:
		battery->failed_polls++;
		/* A fault that passes before the bay shows as empty is not worth a line. */
		if (kind == BQ_POLL_IDENTIFY && outcome == -EBUSY)
			bq2040_tell_once(battery, BQ2040_BUSY);
		if (kind == BQ_POLL_IDENTIFY && outcome == -ETIMEDOUT)
			bq2040_tell_once(battery, BQ2040_TIMEOUT);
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

static const struct bq_poller_ops bq2040_poller_ops = {
	.poll = bq2040_poll,
	.removed = bq2040_removed,
};

/* Takes a zeroed @battery with its scope and @disable_broadcasts set, and reads the pack. */
int devm_bq2040_battery_init(struct bq2040_battery *battery, struct i2c_client *client,
			     unsigned int status_interval_ms, unsigned int poll_interval_ms)
{
	int i, ret;

	battery->reader.bus.client = client;
	if (battery->disable_broadcasts)
		battery->reader.also = BQ2040_BIT(BQ2040_BATTERY_MODE);
	spin_lock_init(&battery->state_lock);

	ret = devm_bq_poller_init(&client->dev, &battery->poller, &bq2040_poller_ops,
				  status_interval_ms, poll_interval_ms);
	if (ret)
		return ret;

	if (i2c_check_quirks(client->adapter, I2C_AQ_NO_CLK_STRETCH))
		bq2040_tell_once(battery, BQ2040_NO_STRETCH);

	/* upower keeps much of what it reads when the supply appears. */
	for (i = 0; i < BQ2040_PROBE_POLLS && !battery->state.valid; i++)
		bq_poller_poll_now(&battery->poller, BQ_POLL_IDENTIFY);

	return 0;
}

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
	bool device;
	int ret = 0;

	spin_lock(&battery->state_lock);
	device = battery->scope == BQ2040_SCOPE_DEVICE;
	if (property == POWER_SUPPLY_PROP_SCOPE)
		val->intval = device ? POWER_SUPPLY_SCOPE_DEVICE : POWER_SUPPLY_SCOPE_SYSTEM;
	else if (property == POWER_SUPPLY_PROP_CAPACITY_LEVEL && device && !battery->state.valid)
		/* upower takes a device with no level for a charger, and never looks again. */
		val->intval = POWER_SUPPLY_CAPACITY_LEVEL_UNKNOWN;
	else
		ret = bq2040_property(&battery->state, property, val);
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
