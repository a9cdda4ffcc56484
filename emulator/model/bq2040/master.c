// SPDX-License-Identifier: GPL-2.0-only
/* Master mode: charging requests to the charger, and alarms to it and to the host. */
#include "internal.h"

#define BROADCAST_PERIOD_S	10
#define REMOVAL_MS		2000

#define CHARGER_ALARMS		(BQ2040_STATUS_OVER_CHARGED_ALARM |		\
				 BQ2040_STATUS_TERMINATE_CHARGE_ALARM |		\
				 BQ2040_STATUS_OVER_TEMP_ALARM |		\
				 BQ2040_STATUS_TERMINATE_DISCHARGE_ALARM)
#define HOST_ALARMS		(CHARGER_ALARMS |				\
				 BQ2040_STATUS_REMAINING_CAPACITY_ALARM |	\
				 BQ2040_STATUS_REMAINING_TIME_ALARM)

static bool silent(const struct bq2040_gauge *gauge)
{
	return gauge->inputs.bus_low || (gauge->ram.mode & BQ2040_MODE_NO_BROADCAST);
}

static void watch_removal(struct bq2040_gauge *gauge)
{
	u64 low_ms = gauge->now_ms - gauge->ram.master.bus_low_since_ms;

	if (gauge->inputs.bus_low && low_ms > REMOVAL_MS)
		gauge->ram.mode &= ~BQ2040_MODE_NO_CHARGER_BROADCAST;
}

/* Called before gauge->inputs changes */
void bq2040_master_set_bus(struct bq2040_gauge *gauge, bool low)
{
	watch_removal(gauge);
	if (low && !gauge->inputs.bus_low) {
		gauge->ram.master.bus_low_since_ms = gauge->now_ms;
		gauge->message_ring.count = 0;
	}
}

static void send_alarm(struct bq2040_gauge *gauge)
{
	/* The Smart Battery Charger Specification has all four bits of the code set. */
	u16 word = gauge->ram.status | BQ2040_STATUS_ERROR;

	bq2040_send(gauge, BQ2040_ADDR_HOST, BQ2040_ALARM_WARNING, word);
	if (word & CHARGER_ALARMS)
		bq2040_send(gauge, BQ2040_ADDR_CHARGER, BQ2040_ALARM_WARNING, word);
	gauge->ram.master.alarm_due_ms = gauge->now_ms + BROADCAST_PERIOD_S * 1000;
}

/* A new alarm goes out at once, and is repeated for as long as it stands. */
void bq2040_master_update(struct bq2040_gauge *gauge)
{
	struct bq2040_master *master = &gauge->ram.master;
	u16 alarms = silent(gauge) ? 0 : gauge->ram.status & HOST_ALARMS;

	if ((alarms & ~master->alarms_sent) || (alarms && gauge->now_ms >= master->alarm_due_ms))
		send_alarm(gauge);
	master->alarms_sent = alarms;
}

void bq2040_master_tick(struct bq2040_gauge *gauge)
{
	struct bq2040_master *master = &gauge->ram.master;

	watch_removal(gauge);

	if (master->broadcast_in_s && --master->broadcast_in_s)
		return;
	master->broadcast_in_s = BROADCAST_PERIOD_S;

	if (silent(gauge) || (gauge->ram.mode & BQ2040_MODE_NO_CHARGER_BROADCAST))
		return;
	bq2040_send(gauge, BQ2040_ADDR_CHARGER, BQ2040_CHARGING_CURRENT,
		    gauge->ram.charge.request_ma);
	bq2040_send(gauge, BQ2040_ADDR_CHARGER, BQ2040_CHARGING_VOLTAGE,
		    config_word(gauge, BQ2040_EE_CHARGING_VOLTAGE));
}
