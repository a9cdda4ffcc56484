// SPDX-License-Identifier: GPL-2.0-only

#include "bay.h"

struct bq2040_battery bay;

int bay_bind_with(unsigned int status_ms, unsigned int poll_ms, bool disable_broadcasts)
{
	static struct power_supply supply;
	int ret;

	bay = (struct bq2040_battery){ .disable_broadcasts = disable_broadcasts };
	ret = devm_bq2040_battery_init(&bay, &client, status_ms, poll_ms);
	if (ret)
		return ret;

	assert_null(kernel.work);
	bay.supply = &supply;
	return devm_bq_poller_start(&bay.poller);
}

void bay_bind(void)
{
	assert_int_equal(bay_bind_with(BQ2040_STATUS_INTERVAL_MS, BQ2040_POLL_INTERVAL_MS, false),
			 0);
}

void bay_unbind(void)
{
	kernel.release(kernel.release_data);
	assert_null(kernel.work);
}

int shown(enum power_supply_property which)
{
	union power_supply_propval val = { .intval = -1 };

	return bq2040_battery_property(&bay, which, &val) ?: val.intval;
}
