/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BQ2040_PROPERTIES_H
#define BQ2040_PROPERTIES_H

#include "state.h"

int bq2040_property(const struct bq2040_state *state, enum power_supply_property property,
		    union power_supply_propval *val);
int bq2040_absolute_percent(const struct bq2040_state *state);
bool bq2040_change_matters(const struct bq2040_state *old, const struct bq2040_state *new);

#endif /* BQ2040_PROPERTIES_H */
