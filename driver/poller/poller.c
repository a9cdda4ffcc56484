// SPDX-License-Identifier: GPL-2.0-only
/*
 * When to poll a gauge, and whether its pack is there.
 *
 * One delayed work does all the polling. Whatever changes the plan edits the
 * timing members and calls bq_poller_schedule(), which alone arms the work.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/jiffies.h>
#include <linux/minmax.h>
#include <linux/sysfs.h>

#include "poller.h"

/* A pack that stops answering is tried this often, for this long. */
#define BQ_POLLER_RETRY_MS	500
#define BQ_POLLER_SILENCE_MS	3000
/* An empty bay shows for long enough that userspace reads it, even in a swap. */
#define BQ_POLLER_EMPTY_MS	3000
/* A storm of kicks polls no faster than this. */
#define BQ_POLLER_KICK_GAP_MS	250

static bool bq_poller_interval_valid(unsigned int interval_ms)
{
	return interval_ms >= BQ_POLLER_INTERVAL_MIN_MS && interval_ms <= BQ_POLLER_INTERVAL_MAX_MS;
}

static u64 bq_poller_due(const struct bq_poller *poller, enum bq_interval which)
{
	return poller->last[which] + msecs_to_jiffies(poller->interval_ms[which]);
}

static void bq_poller_schedule(struct bq_poller *poller)
{
	u64 now = get_jiffies_64();
	u64 due;

	lockdep_assert_held(&poller->timing_lock);

	if (!poller->running)
		return;

	due = min(bq_poller_due(poller, BQ_INTERVAL_STATUS),
		  bq_poller_due(poller, BQ_INTERVAL_MEASURE));
	if (poller->requested != BQ_POLL_NONE)
		due = min(due, poller->next_kick);
	if (poller->retry_at)
		due = poller->retry_at;

	mod_delayed_work(system_power_efficient_wq, &poller->work, due > now ? due - now : 0);
}

/* Returns the kind of poll that is due at @now, and restarts the intervals that it serves. */
static enum bq_poll_kind bq_poller_begin(struct bq_poller *poller, enum bq_poll_kind kind, u64 now)
{
	if (poller->requested != BQ_POLL_NONE)
		poller->next_kick = now + msecs_to_jiffies(BQ_POLLER_KICK_GAP_MS);
	kind = max(kind, poller->requested);
	poller->requested = BQ_POLL_NONE;

	if (!poller->present)
		kind = BQ_POLL_IDENTIFY;
	else if (poller->misses)
		kind = BQ_POLL_VERIFY;
	else if (now >= bq_poller_due(poller, BQ_INTERVAL_MEASURE))
		kind = max_t(int, kind, BQ_POLL_MEASURE);
	else if (now >= bq_poller_due(poller, BQ_INTERVAL_STATUS))
		kind = max_t(int, kind, BQ_POLL_STATUS);

	if (kind >= BQ_POLL_STATUS)
		poller->last[BQ_INTERVAL_STATUS] = now;
	if (kind >= BQ_POLL_MEASURE)
		poller->last[BQ_INTERVAL_MEASURE] = now;

	return kind;
}

static void bq_poller_remove(struct bq_poller *poller, const char *why)
{
	dev_info(poller->dev, "battery %s\n", why);
	poller->present = false;
	poller->misses = 0;
	poller->empty_until = get_jiffies_64() + msecs_to_jiffies(BQ_POLLER_EMPTY_MS);
	poller->ops->removed(poller);
}

static void bq_poller_judge(struct bq_poller *poller, int result, u64 began)
{
	if (result == BQ_POLL_SWAPPED) {
		bq_poller_remove(poller, "replaced");
	} else if (result >= 0) {
		poller->present = true;
		poller->misses = 0;
	} else if (poller->present) {
		if (!poller->misses++)
			poller->first_miss = began;
		else if (began >= poller->first_miss + msecs_to_jiffies(BQ_POLLER_SILENCE_MS))
			bq_poller_remove(poller, "does not answer");
	}
}

/* Without a detect line, or with one that cannot be read, only the bus can tell. */
static bool bq_poller_seated(struct bq_poller *poller)
{
	return !poller->detect || gpiod_get_value_cansleep(poller->detect) != 0;
}

void bq_poller_poll_now(struct bq_poller *poller, enum bq_poll_kind kind)
{
	int result = BQ_POLL_DONE;
	u64 began, now;

	mutex_lock(&poller->lock);
	began = get_jiffies_64();

	spin_lock_irq(&poller->timing_lock);
	kind = bq_poller_begin(poller, kind, began);
	spin_unlock_irq(&poller->timing_lock);

	if (!bq_poller_seated(poller)) {
		if (poller->present)
			bq_poller_remove(poller, "removed");
	} else if (kind != BQ_POLL_NONE && began >= poller->empty_until) {
		result = poller->ops->poll(poller, kind);
		bq_poller_judge(poller, result, began);
	}

	now = get_jiffies_64();
	spin_lock_irq(&poller->timing_lock);
	if (result == BQ_POLL_MEASURED)
		poller->last[BQ_INTERVAL_MEASURE] = began;
	if (poller->misses)
		poller->retry_at = now + msecs_to_jiffies(BQ_POLLER_RETRY_MS);
	else
		poller->retry_at = began < poller->empty_until ? poller->empty_until : 0;
	bq_poller_schedule(poller);
	spin_unlock_irq(&poller->timing_lock);

	mutex_unlock(&poller->lock);
}

static void bq_poller_work(struct work_struct *work)
{
	bq_poller_poll_now(container_of(work, struct bq_poller, work.work), BQ_POLL_NONE);
}

void bq_poller_kick(struct bq_poller *poller, enum bq_poll_kind kind)
{
	unsigned long flags;

	spin_lock_irqsave(&poller->timing_lock, flags);
	poller->requested = max(poller->requested, kind);
	bq_poller_schedule(poller);
	spin_unlock_irqrestore(&poller->timing_lock, flags);
}

void bq_poller_stop(struct bq_poller *poller)
{
	spin_lock_irq(&poller->timing_lock);
	poller->running = false;
	spin_unlock_irq(&poller->timing_lock);

	cancel_delayed_work_sync(&poller->work);
}

void bq_poller_resume(struct bq_poller *poller)
{
	spin_lock_irq(&poller->timing_lock);
	poller->running = true;
	bq_poller_schedule(poller);
	spin_unlock_irq(&poller->timing_lock);
}

ssize_t bq_poller_interval_show(struct bq_poller *poller, enum bq_interval which, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(poller->interval_ms[which]));
}

ssize_t bq_poller_interval_store(struct bq_poller *poller, enum bq_interval which,
				 const char *buf, size_t count)
{
	unsigned int interval_ms;
	int ret;

	ret = kstrtouint(buf, 10, &interval_ms);
	if (ret)
		return ret;
	if (!bq_poller_interval_valid(interval_ms))
		return -ERANGE;

	spin_lock_irq(&poller->timing_lock);
	WRITE_ONCE(poller->interval_ms[which], interval_ms);
	bq_poller_schedule(poller);
	spin_unlock_irq(&poller->timing_lock);

	return count;
}

int devm_bq_poller_init(struct device *dev, struct bq_poller *poller,
			const struct bq_poller_ops *ops, unsigned int status_interval_ms,
			unsigned int poll_interval_ms)
{
	if (!bq_poller_interval_valid(status_interval_ms) ||
	    !bq_poller_interval_valid(poll_interval_ms))
		return dev_err_probe(dev, -EINVAL, "poll intervals must be %u to %u ms\n",
				     BQ_POLLER_INTERVAL_MIN_MS, BQ_POLLER_INTERVAL_MAX_MS);

	poller->detect = devm_gpiod_get_optional(dev, "battery-detect", GPIOD_IN);
	if (IS_ERR(poller->detect))
		return dev_err_probe(dev, PTR_ERR(poller->detect),
				     "cannot get the battery-detect GPIO\n");

	poller->dev = dev;
	poller->ops = ops;
	poller->interval_ms[BQ_INTERVAL_STATUS] = status_interval_ms;
	poller->interval_ms[BQ_INTERVAL_MEASURE] = poll_interval_ms;
	mutex_init(&poller->lock);
	spin_lock_init(&poller->timing_lock);
	INIT_DELAYED_WORK(&poller->work, bq_poller_work);

	return 0;
}

static irqreturn_t bq_poller_detect_irq(int irq, void *poller)
{
	bq_poller_kick(poller, BQ_POLL_VERIFY);

	return IRQ_HANDLED;
}

static void bq_poller_release(void *poller)
{
	bq_poller_stop(poller);
}

int devm_bq_poller_start(struct bq_poller *poller)
{
	int irq, ret;

	bq_poller_resume(poller);
	ret = devm_add_action_or_reset(poller->dev, bq_poller_release, poller);
	if (ret || !poller->detect)
		return ret;

	/* A line that cannot interrupt is still read before each poll. */
	irq = gpiod_to_irq(poller->detect);
	if (irq == -EPROBE_DEFER)
		return irq;
	if (irq <= 0)
		return 0;

	ret = devm_request_any_context_irq(poller->dev, irq, bq_poller_detect_irq,
					   IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING,
					   "battery-detect", poller);
	if (ret < 0)
		dev_warn(poller->dev, "no battery-detect interrupt (%d); polling the line\n", ret);

	return 0;
}
