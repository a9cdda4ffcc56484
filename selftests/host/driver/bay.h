/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The driver, bound as its probe binds it.
 */
#ifndef BAY_H
#define BAY_H

#include <linux/i2c.h>

#include "battery.h"

#define P(name)		POWER_SUPPLY_PROP_##name
#define STATUS(name)	POWER_SUPPLY_STATUS_##name
#define HEALTH(name)	POWER_SUPPLY_HEALTH_##name
#define LEVEL(name)	POWER_SUPPLY_CAPACITY_LEVEL_##name

extern struct bq2040_battery bay;

int bay_bind_with(unsigned int status_ms, unsigned int poll_ms, bool disable_broadcasts);
/* With the default intervals */
void bay_bind(void);
void bay_unbind(void);

/* A property's number, or its errno */
int shown(enum power_supply_property which);

#endif /* BAY_H */
