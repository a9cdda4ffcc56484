// SPDX-License-Identifier: GPL-2.0-only
/* What each poll of a bq2010 or bq2014 reads and publishes */

#include <linux/ktime.h>

#include "battery.h"

struct bq201x_snapshot bq201x_get_snapshot(struct bq201x *gauge)
{
	struct bq201x_snapshot snap;

	spin_lock(&gauge->snapshot_lock);
	snap = gauge->snapshot;
	spin_unlock(&gauge->snapshot_lock);

	return snap;
}

void bq201x_publish(struct bq201x *gauge, const struct bq201x_snapshot *snap)
{
	bool event = bq201x_worth_event(&gauge->board, &gauge->snapshot, snap);

	lockdep_assert_held(&gauge->poller.lock);

	spin_lock(&gauge->snapshot_lock);
	gauge->snapshot = *snap;
	spin_unlock(&gauge->snapshot_lock);

	if (event && gauge->supply) {
		gauge->events++;
		power_supply_changed(gauge->supply);
	}
}

static void bq201x_judge_idle(struct bq201x *gauge, struct bq201x_snapshot *snap)
{
	const struct bq201x_count count = {
		.time_ms = ktime_to_ms(ktime_get_boottime()),
		.nac = snap->nac,
		.tmp = FIELD_GET(BQ201X_TMPGG_TMP, snap->reg[BQ201X_TMPGG]),
		.prog5 = bq201x_snapshot_prog(snap, 5),
	};

	if (!snap->present || snap->reg[BQ201X_FLGS1] & BQ201X_FLGS1_CHGS)
		bq201x_rest_restart(&gauge->rest, &count);
	snap->idle = bq201x_rest_update(&gauge->rest, &count);
}

static bool bq201x_same_pack(const struct bq201x *gauge, const struct bq201x_snapshot *snap)
{
	/* The bq2014's sixth pin is DONE, which a charger drives. */
	unsigned int pin = BQ201X_PROG_PINS - !gauge->board.variant->has_prog6;

	for (; pin; pin--)
		if (bq201x_snapshot_prog(snap, pin) != bq201x_snapshot_prog(&gauge->snapshot, pin))
			return false;

	return snap->reg[BQ201X_BATID] == gauge->snapshot.reg[BQ201X_BATID];
}

static int bq201x_poll(struct bq_poller *poller, enum bq_poll_kind kind)
{
	struct bq201x *gauge = container_of(poller, struct bq201x, poller);
	struct bq201x_snapshot snap = gauge->snapshot;
	u8 changed;
	int ret;

	gauge->polls++;
	ret = bq201x_read_flags(gauge, &snap);
	if (ret)
		return ret;

	changed = snap.reg[BQ201X_FLGS1] ^ gauge->snapshot.reg[BQ201X_FLGS1];
	if (kind < BQ_POLL_MEASURE && !changed)
		return BQ_POLL_DONE;

	/* A charger does not change what the count means, so the news need not wait a second. */
	if (kind < BQ_POLL_VERIFY && changed == BQ201X_FLGS1_CHGS) {
		snap.idle = false;
		bq201x_publish(gauge, &snap);
	}

	ret = bq201x_read_all(gauge, &snap);
	if (ret)
		return ret;
	if (snap.present && !bq201x_same_pack(gauge, &snap))
		return BQ_POLL_SWAPPED;

	bq201x_judge_idle(gauge, &snap);
	snap.present = true;
	bq201x_publish(gauge, &snap);

	return BQ_POLL_MEASURED;
}

static void bq201x_removed(struct bq_poller *poller)
{
	static const struct bq201x_snapshot empty_bay;

	bq201x_publish(container_of(poller, struct bq201x, poller), &empty_bay);
}

const struct bq_poller_ops bq201x_poller_ops = {
	.poll = bq201x_poll,
	.removed = bq201x_removed,
};
