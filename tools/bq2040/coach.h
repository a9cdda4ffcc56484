/* SPDX-License-Identifier: GPL-2.0-only */
/* Follow a learning cycle from readings alone, and say what to do next. No I/O. */
#ifndef BQ2040_COACH_H
#define BQ2040_COACH_H

#include "bq2040/registers.h"

#define COACH_COMMANDS \
	(COMMAND_BIT(BQ2040_FLAGS) | COMMAND_BIT(BQ2040_BATTERY_STATUS) | \
	 COMMAND_BIT(BQ2040_BATTERY_MODE) | COMMAND_BIT(BQ2040_MAX_ERROR) | \
	 COMMAND_BIT(BQ2040_REMAINING_CAPACITY) | COMMAND_BIT(BQ2040_FULL_CHARGE_CAPACITY) | \
	 COMMAND_BIT(BQ2040_CURRENT) | COMMAND_BIT(BQ2040_AVERAGE_CURRENT) | \
	 COMMAND_BIT(BQ2040_VOLTAGE) | COMMAND_BIT(BQ2040_TEMPERATURE) | \
	 COMMAND_BIT(BQ2040_EDV1) | COMMAND_BIT(BQ2040_SERIAL_NUMBER) | \
	 COMMAND_BIT(BQ2040_MANUFACTURE_DATE) | COMMAND_BIT(BQ2040_DESIGN_VOLTAGE))

enum coach_step { STEP_START, STEP_CHARGE, STEP_FULL, STEP_DISCHARGE, STEP_RECHARGE };

/* What the first reading at EDV1 showed. It may have come long after the threshold. */
enum coach_arrival { ARRIVAL_UNSEEN, ARRIVAL_ON_TIME, ARRIVAL_DEEP, ARRIVAL_COLD };

enum coach_result {
	COACH_GOING,
	COACH_LEARNED,
	COACH_AGAIN,	/* this cycle did not settle it; the next has begun */
};

struct coach {
	/* Set by the caller; the rest starts as zero. */
	void (*say)(struct coach *coach, enum tone tone, const char *event, const char *message);

	enum coach_step step;
	struct registers now, last;
	unsigned int warned;	/* in this step */
	bool saw_charge;	/* in this discharge */
	enum coach_arrival arrival;
};

enum coach_result coach_update(struct coach *coach, const struct registers *registers);

/* Of the present step. @minutes is -1 if it cannot be told. False if it has none. */
bool coach_progress(const struct coach *coach, int *percent, int *minutes);

#endif /* BQ2040_COACH_H */
