/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The little of the kernel that the driver's logic uses: one thread, a clock
 * that the test moves, one delayed work, a log, and locks that check their use.
 */
#ifndef FAKE_KERNEL_H
#define FAKE_KERNEL_H

#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

#include "bq-types.h"

#include <cmocka.h>

#define EPROBE_DEFER			517
#define IS_ERR(pointer)			((unsigned long)(pointer) > -4096UL)
#define PTR_ERR(pointer)		((long)(pointer))
#define READ_ONCE(x)			(x)
#define WRITE_ONCE(x, value)		((x) = (value))
#define container_of(at, type, member)	((type *)((char *)(at) - offsetof(type, member)))

#define min				MIN
#define max				MAX
#define min3(a, b, c)			MIN(MIN(a, b), c)
#define max3(a, b, c)			MAX(MAX(a, b), c)
#define clamp(value, low, high)		MIN(MAX(value, low), high)
#define DIV_ROUND_UP			howmany
#define DIV_ROUND_CLOSEST(n, d)		((2 * (n) + (d)) / (2 * (d)))

#define strstarts(text, prefix)		(strstr(text, prefix) == (text))
#define sysfs_emit			sprintf
int kstrtouint(const char *text, unsigned int base, unsigned int *value);

struct work_struct {
	void (*run)(struct work_struct *work);
};

struct delayed_work {
	struct work_struct work;
};

struct device {
	int unused;
};

struct gpio_desc {
	int value;
	int irq;
};

enum irqreturn { IRQ_NONE, IRQ_HANDLED };
#define irqreturn_t			enum irqreturn
#define IRQF_TRIGGER_RISING		1
#define IRQF_TRIGGER_FALLING		2

extern struct fake_kernel {
	u64 now_us;
	struct delayed_work *work;	/* if it is pending */
	u64 work_due_ms;
	int locks;			/* held */
	struct gpio_desc *detect;
	irqreturn_t (*handler)(int irq, void *data);
	void *handler_data;
	int irq_error;
	int devm_error;
	void (*release)(void *data);
	void *release_data;
	unsigned int events;
	unsigned int lines;
	char line[160];			/* the last */
} kernel;

/* A jiffy is a millisecond. */
#define ktime_t				s64
#define ktime_get()			((s64)kernel.now_us)
#define ktime_us_delta(later, earlier)	((later) - (earlier))
#define get_jiffies_64()		(kernel.now_us / 1000)
#define jiffies				((unsigned long)get_jiffies_64())
#define msecs_to_jiffies(ms)		(ms)
#define jiffies_to_msecs(count)		(count)
#define usleep_range(least, ...)	(kernel.now_us += (least))

#define INIT_DELAYED_WORK(dwork, fn)	((dwork)->work.run = (fn))
#define cancel_delayed_work_sync(...)	(kernel.work = NULL)
#define system_power_efficient_wq	NULL
void mod_delayed_work(void *queue, struct delayed_work *work, unsigned long delay_ms);

/* Runs the work if it is due by @end_ms, else moves the clock there and returns false. */
bool fake_run_next(u64 end_ms);
void fake_run(u64 span_ms);

struct mutex {
	bool ready;
	bool held;
};

void fake_lock(struct mutex *lock, bool take);

#define mutex_init(lock)		((lock)->ready = true)
#define mutex_lock(lock)		fake_lock(lock, true)
#define mutex_unlock(lock)		fake_lock(lock, false)
#define lockdep_assert_held(lock)	assert_true((lock)->held)
#define spinlock_t			struct mutex
#define spin_lock_init			mutex_init
#define spin_lock			mutex_lock
#define spin_unlock			mutex_unlock
#define spin_lock_irq			mutex_lock
#define spin_unlock_irq			mutex_unlock
#define spin_lock_irqsave(lock, saved)	fake_lock(lock, ((saved) = true))
#define spin_unlock_irqrestore(lock, saved) fake_lock(lock, !(saved))

void dev_info(const struct device *dev, const char *format, ...);
#define dev_warn			dev_info
#define dev_err_probe(dev, error, ...)	(dev_info(dev, __VA_ARGS__), error)

#define devm_gpiod_get_optional(...)	kernel.detect
#define gpiod_get_value_cansleep(line)	((line)->value)
#define gpiod_to_irq(line)		((line)->irq)

int devm_add_action_or_reset(struct device *dev, void (*release)(void *data), void *data);
int devm_request_any_context_irq(struct device *dev, int irq,
				 irqreturn_t (*handler)(int irq, void *data), unsigned long flags,
				 const char *name, void *data);

#endif /* FAKE_KERNEL_H */
