// SPDX-License-Identifier: GPL-2.0-only

#include <linux/power_supply.h>

#include "fake-kernel.h"

/* A work that does not wait for the clock would hang the test. */
#define MAX_RUNS_AT_ONCE	10

struct fake_kernel kernel;

int kstrtouint(const char *text, unsigned int base, unsigned int *value)
{
	char *end;

	*value = strtoul(text, &end, base);
	return end == text || *end ? -EINVAL : 0;
}

void mod_delayed_work(void *queue, struct delayed_work *work, unsigned long delay_ms)
{
	assert_in_range(delay_ms, 0, S32_MAX);
	kernel.work = work;
	kernel.work_due_ms = get_jiffies_64() + delay_ms;
}

bool fake_run_next(u64 end_ms)
{
	struct delayed_work *work = kernel.work;
	bool due = work && kernel.work_due_ms <= end_ms;
	static unsigned int runs_at_once;
	u64 began_us = kernel.now_us;

	kernel.now_us = max(kernel.now_us, 1000 * (due ? kernel.work_due_ms : end_ms));
	if (due) {
		kernel.work = NULL;
		work->work.run(&work->work);
		runs_at_once = kernel.now_us == began_us ? runs_at_once + 1 : 0;
		assert_in_range(runs_at_once, 0, MAX_RUNS_AT_ONCE);
	}
	assert_int_equal(kernel.locks, 0);

	return due;
}

void fake_run(u64 span_ms)
{
	u64 end_ms = get_jiffies_64() + span_ms;

	while (fake_run_next(end_ms))
		;
}

void fake_lock(struct mutex *lock, bool take)
{
	assert_true(lock->ready && lock->held != take);
	lock->held = take;
	kernel.locks += take ? 1 : -1;
}

void dev_info(const struct device *dev, const char *format, ...)
{
	va_list args;

	assert_non_null(dev);
	va_start(args, format);
	vsnprintf(kernel.line, sizeof(kernel.line), format, args);
	va_end(args);
	kernel.lines++;
}

int devm_add_action_or_reset(struct device *dev, void (*release)(void *data), void *data)
{
	kernel.release = release;
	kernel.release_data = data;
	return kernel.devm_error;
}

int devm_request_any_context_irq(struct device *dev, int irq,
				 irqreturn_t (*handler)(int irq, void *data), unsigned long flags,
				 const char *name, void *data)
{
	assert_int_equal(flags, IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING);
	kernel.handler = kernel.irq_error ? NULL : handler;
	kernel.handler_data = data;
	return kernel.irq_error;
}

void power_supply_changed(struct power_supply *supply)
{
	assert_non_null(supply);
	kernel.events++;
}
