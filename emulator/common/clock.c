// SPDX-License-Identifier: GPL-2.0-only
/* An emulator's time, and its time/ directory. */

#include <linux/device.h>
#include <linux/devm-helpers.h>
#include <linux/math64.h>
#include <linux/sched/signal.h>
#include <linux/timer.h>

#include "attr.h"
#include "clock.h"

#define MAX_SCALE		100000
#define MAX_STEP_MS		(366LL * 24 * 60 * 60 * MSEC_PER_SEC)
#define PUBLISHED_STEP_MS	(60 * 60 * MSEC_PER_SEC)
#define MIN_PERIOD_MS		50

/* A machine that is too slow for the scale falls behind, rather than ever further in debt. */
#define MAX_SCALED_GAP_NS	(5 * (u64)NSEC_PER_SEC)

static u32 pass_slice(struct emu_clock *clock, u64 span_ms)
{
	u32 slice_ms = min_t(u64, span_ms, EMU_CLOCK_SLICE_MS);

	clock->ops->advance(clock, slice_ms);
	clock->now_ms += slice_ms;

	return slice_ms;
}

static void publish(struct emu_clock *clock)
{
	if (clock->ops->publish)
		clock->ops->publish(clock);
}

void emu_clock_lock(struct emu_clock *clock)
{
	u64 gap_ns, span_ms;
	ktime_t now;

	mutex_lock(&clock->lock);

	/* Boot time, since a pack goes on discharging while its host is suspended */
	now = ktime_get_boottime();
	gap_ns = ktime_to_ns(ktime_sub(now, clock->updated));
	clock->updated = now;
	if (clock->scale > 1)
		gap_ns = min(gap_ns, MAX_SCALED_GAP_NS);

	span_ms = div_u64_rem(clock->owed_ns + gap_ns * clock->scale, NSEC_PER_MSEC,
			      &clock->owed_ns);
	while (span_ms) {
		span_ms -= pass_slice(clock, span_ms);
		cond_resched();
	}
}

void emu_clock_unlock(struct emu_clock *clock)
{
	publish(clock);
	mutex_unlock(&clock->lock);
}

static void schedule_update(struct emu_clock *clock)
{
	unsigned long delay;

	if (!clock->scale) {
		cancel_delayed_work(&clock->work);
		return;
	}

	/* On real time, every emulator shares one wakeup a second. */
	if (clock->scale == 1)
		delay = round_jiffies_up_relative(1);
	else
		delay = msecs_to_jiffies(max_t(u32, MSEC_PER_SEC / clock->scale, MIN_PERIOD_MS));

	mod_delayed_work(system_freezable_power_efficient_wq, &clock->work, delay);
}

static void emu_clock_work(struct work_struct *work)
{
	struct emu_clock *clock = container_of(work, struct emu_clock, work.work);

	emu_clock_lock(clock);
	schedule_update(clock);
	emu_clock_unlock(clock);
}

int devm_emu_clock_start(struct device *dev, struct emu_clock *clock,
			 const struct emu_clock_ops *ops)
{
	int ret;

	clock->ops = ops;
	clock->scale = 1;
	clock->updated = ktime_get_boottime();
	mutex_init(&clock->lock);

	ret = devm_delayed_work_autocancel(dev, &clock->work, emu_clock_work);
	if (ret)
		return ret;

	schedule_update(clock);

	return 0;
}

static ssize_t scale_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct emu_clock *clock = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(clock->scale));
}

static ssize_t scale_store(struct device *dev, struct device_attribute *attr,
			   const char *buf, size_t count)
{
	struct emu_clock *clock = dev_get_drvdata(dev);
	s64 scale;
	int ret;

	ret = emu_parse_number(buf, 0, MAX_SCALE, &scale);
	if (ret)
		return ret;

	emu_clock_lock(clock);
	WRITE_ONCE(clock->scale, scale);
	schedule_update(clock);
	emu_clock_unlock(clock);

	return count;
}
static DEVICE_ATTR_RW(scale);

static ssize_t step_ms_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t count)
{
	struct emu_clock *clock = dev_get_drvdata(dev);
	s64 span_ms;
	int ret;

	ret = emu_parse_number(buf, 0, MAX_STEP_MS, &span_ms);
	if (ret)
		return ret;

	while (span_ms) {
		if (fatal_signal_pending(current))
			return -EINTR;

		/* Dropped after each slice, so that the other attributes work meanwhile */
		mutex_lock(&clock->lock);
		span_ms -= pass_slice(clock, span_ms);
		if (span_ms < PUBLISHED_STEP_MS)
			publish(clock);
		mutex_unlock(&clock->lock);
		cond_resched();
	}

	return count;
}
static DEVICE_ATTR_WO(step_ms);

static ssize_t now_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct emu_clock *clock = dev_get_drvdata(dev);
	u64 now_ms;

	emu_clock_lock(clock);
	now_ms = clock->now_ms;
	emu_clock_unlock(clock);

	return sysfs_emit(buf, "%llu\n", now_ms);
}
static DEVICE_ATTR_RO(now_ms);

static struct attribute *emu_clock_attrs[] = {
	&dev_attr_scale.attr,
	&dev_attr_step_ms.attr,
	&dev_attr_now_ms.attr,
	NULL
};

const struct attribute_group emu_clock_group = {
	.name = "time",
	.attrs = emu_clock_attrs,
};
