/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * When to poll a gauge, and whether its pack is there. Knows no chip and no bus.
 */
#ifndef BQ_POLLER_H
#define BQ_POLLER_H

#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/types.h>
#include <linux/workqueue.h>

struct device;
struct gpio_desc;
struct bq_poller;

#define BQ_POLLER_INTERVAL_MIN_MS	20
#define BQ_POLLER_INTERVAL_MAX_MS	3600000

/* What a poll has to find out. Of two that are due, the later one here is made. */
enum bq_poll_kind {
	BQ_POLL_NONE,
	BQ_POLL_ALARM,		/* has an alarm changed? */
	BQ_POLL_STATUS,		/* has the status changed? */
	BQ_POLL_MEASURE,	/* every value that changes */
	BQ_POLL_VERIFY,		/* contact was lost: is it still the same pack? */
	BQ_POLL_IDENTIFY,	/* the bay was empty: everything, from nothing */
};

enum bq_poll_result {
	BQ_POLL_DONE,
	BQ_POLL_MEASURED,	/* asked for less, but read every value anyway */
	BQ_POLL_SWAPPED,	/* another pack answers; nothing was published */
};

/**
 * struct bq_poller_ops - the chip's side; both run with &bq_poller.lock held
 * @poll: Read the gauge and publish the outcome, with a uevent if one is due.
 *	Returns an &enum bq_poll_result, or a negative errno if the pack did not
 *	answer, in which case nothing must have been published.
 * @removed: Publish an empty bay. Called once for each removal or swap.
 */
struct bq_poller_ops {
	int (*poll)(struct bq_poller *poller, enum bq_poll_kind kind);
	void (*removed)(struct bq_poller *poller);
};

enum bq_interval {
	BQ_INTERVAL_STATUS,	/* between polls of any kind */
	BQ_INTERVAL_MEASURE,	/* between polls of every value */
	BQ_INTERVAL_COUNT,
};

/**
 * struct bq_poller - embed this in the driver's state
 * @lock: held during a poll; take it for any other access to the gauge
 * @misses: polls in a row that got no answer; read it under @lock
 * @dev: the gauge
 * @ops: the chip's side
 * @detect: the optional battery-detect line
 * @work: runs the polls
 * @present: a pack is published
 * @first_miss: when the first of @misses began, in jiffies
 * @empty_until: the bay shows as empty until then, in jiffies
 * @timing_lock: guards the members after it
 * @running: polls may be scheduled
 * @requested: the most that a kick has asked for since the last poll
 * @interval_ms: indexed by &enum bq_interval
 * @last: when each interval last began, in jiffies
 * @next_kick: the earliest that a kick can start a poll, in jiffies
 * @retry_at: if not 0, the time of the next poll whatever else is due, in jiffies
 */
struct bq_poller {
	struct mutex lock;	/* see above */
	unsigned int misses;

	struct device *dev;
	const struct bq_poller_ops *ops;
	struct gpio_desc *detect;
	struct delayed_work work;
	bool present;
	u64 first_miss;
	u64 empty_until;

	spinlock_t timing_lock;	/* see above */
	bool running;
	enum bq_poll_kind requested;
	unsigned int interval_ms[BQ_INTERVAL_COUNT];
	u64 last[BQ_INTERVAL_COUNT];
	u64 next_kick;
	u64 retry_at;
};

/*
 * In probe: devm_bq_poller_init(), which also takes "battery-detect-gpios";
 * bq_poller_poll_now() if the first uevent should be complete; register the
 * supply; devm_bq_poller_start(). Polling then ends before the supply goes.
 */
int devm_bq_poller_init(struct device *dev, struct bq_poller *poller,
			const struct bq_poller_ops *ops, unsigned int status_interval_ms,
			unsigned int poll_interval_ms);
int devm_bq_poller_start(struct bq_poller *poller);

/* Poll soon. Any context; bursts are merged. */
void bq_poller_kick(struct bq_poller *poller, enum bq_poll_kind kind);
/* Poll in the caller's thread, which must not hold the lock. */
void bq_poller_poll_now(struct bq_poller *poller, enum bq_poll_kind kind);

/* For suspend and shutdown: no poll runs once this has returned. */
void bq_poller_stop(struct bq_poller *poller);
/* Poll again. Follow it with a kick or bq_poller_poll_now() of BQ_POLL_VERIFY. */
void bq_poller_resume(struct bq_poller *poller);

/* The bodies of the attributes status_interval_ms and poll_interval_ms */
ssize_t bq_poller_interval_show(struct bq_poller *poller, enum bq_interval which, char *buf);
ssize_t bq_poller_interval_store(struct bq_poller *poller, enum bq_interval which,
				 const char *buf, size_t count);

#endif /* BQ_POLLER_H */
