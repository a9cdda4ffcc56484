/* SPDX-License-Identifier: GPL-2.0-only */
/* Tells a load from self-discharge. Freestanding, so that it is also tested on the host. */
#ifndef BQ201X_REST_H
#define BQ201X_REST_H

#include "bq201x.h"

/**
 * struct bq201x_count - one reading of NAC
 * @time_ms: when, on a clock that runs during suspend
 * @nac: the count
 * @tmp: the temperature step
 * @prog5: the pin that selects the rate of self-discharge
 */
struct bq201x_count {
	u64 time_ms;
	u16 nac;
	u8 tmp;
	enum bq201x_level prog5;
};

/**
 * struct bq201x_rest - what the readings so far have shown
 * @last: the latest
 * @excess: the fall that self-discharge has yet to explain, in counts times ms a day
 * @from_ms: the pack is at rest from then on
 */
struct bq201x_rest {
	struct bq201x_count last;
	u64 excess;
	u64 from_ms;
};

/* For the first reading, and for any that is known not to be at rest */
void bq201x_rest_restart(struct bq201x_rest *rest, const struct bq201x_count *count);
/* For the others. Returns whether the pack is at rest. */
bool bq201x_rest_update(struct bq201x_rest *rest, const struct bq201x_count *count);

#endif /* BQ201X_REST_H */
