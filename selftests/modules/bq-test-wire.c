// SPDX-License-Identifier: GPL-2.0-only
/*
 * A GPIO controller with jumpers: three pairs of its pins are joined as two
 * open-drain lines. The host's and the pack's are those of the Pi overlays.
 *
 * It makes i2c-gpio-target.1 on the third pair, for a charger. Unless it has a
 * node in the device tree, it also makes i2c-gpio and i2c-gpio-target.0.
 *
 * In debugfs, bq-test-wire/ has these; a count is used up as it goes by.
 *
 *   pulled        a bit for each pin that pulls its line low
 *   capture       the lines as a value change dump; a write starts it afresh
 *   latency_us    from an edge to its interrupt
 *   late_at       this many interrupts from now, one takes late_us instead
 *   stall_at      after this many of the host's clocks, it sleeps for stall_ms
 *   break_in_at   the host's next start waits for this many clocks of the pack's
 */

#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/gpio/machine.h>
#include <linux/irq.h>
#include <linux/irq_work.h>
#include <linux/irqdomain.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_data/i2c-gpio.h>
#include <linux/seq_file.h>

#include "bq-compat.h"

#define WIRE_NAME	"bq-test-wire"
#define WIRE_COMPATIBLE	"linux,bq-test-wire"
#define WIRE_PINS	28
#define WIRE_CHANGES	8192

enum { CHARGER_SDA = 5, CHARGER_SCL, PACK_SDA = 22, HOST_SDA, HOST_SCL, PACK_SCL = 27 };

#define SCL_PINS	(BIT(HOST_SCL) | BIT(PACK_SCL) | BIT(CHARGER_SCL))
#define SDA_PINS	(BIT(HOST_SDA) | BIT(PACK_SDA) | BIT(CHARGER_SDA))

static int delay_us = 50;
module_param(delay_us, int, 0444);
MODULE_PARM_DESC(delay_us, "Half a clock period of the i2c-gpio that it makes");

static DEFINE_RAW_SPINLOCK(wire_lock);
static DECLARE_WAIT_QUEUE_HEAD(wire_clocked);

static struct {
	struct gpio_chip chip;
	struct irq_work soon;
	struct hrtimer later;
	struct dentry *dir;
	struct platform_device *devices[4];
	unsigned long unmasked;
	u32 latency_us, late_at, late_us, stall_at, stall_ms, break_in_at;

	/* Under wire_lock */
	u32 pulled;
	u32 pending;
	unsigned int changes;
	struct { u64 ns; u32 pulled; } capture[WIRE_CHANGES];
} wire;

static bool counts_down(u32 *count)
{
	return *count && !--*count;
}

static u32 line_of(unsigned int pin)
{
	if (BIT(pin) & SCL_PINS)
		return SCL_PINS;

	return BIT(pin) & SDA_PINS ? SDA_PINS : BIT(pin);
}

static void wire_interrupt(struct irq_work *work)
{
	unsigned long flags, pending;
	unsigned int pin;

	raw_spin_lock_irqsave(&wire_lock, flags);
	pending = wire.pending & wire.unmasked;
	wire.pending = 0;
	raw_spin_unlock_irqrestore(&wire_lock, flags);

	for_each_set_bit(pin, &pending, WIRE_PINS)
		generic_handle_domain_irq_safe(wire.chip.irq.domain, pin);
	if (!READ_ONCE(wire.break_in_at))
		wake_up(&wire_clocked);
}

static enum hrtimer_restart wire_interrupt_late(struct hrtimer *timer)
{
	wire_interrupt(NULL);

	return HRTIMER_NORESTART;
}

static void record(void)
{
	if (wire.changes == WIRE_CHANGES)
		return;

	wire.capture[wire.changes].ns = ktime_get_ns();
	wire.capture[wire.changes++].pulled = wire.pulled;
}

/* Each pin latches its edges until the interrupt comes. */
static void latch_edge(u32 line)
{
	u32 wait_us = wire.latency_us;
	bool on_its_way = wire.pending;

	wire.pending |= line;
	if (on_its_way)
		return;

	if (counts_down(&wire.late_at))
		wait_us = wire.late_us;
	if (wait_us)
		hrtimer_start(&wire.later, wait_us * NSEC_PER_USEC, HRTIMER_MODE_REL);
	else
		irq_work_queue(&wire.soon);
}

/* Only i2c-gpio has the host's pins, and it may sleep. */
static void pull(unsigned int pin, bool low)
{
	u32 line = line_of(pin);
	unsigned long flags;
	bool was_low;

	if (pin == HOST_SDA && low && !READ_ONCE(wire.pulled))
		wait_event_timeout(wire_clocked, !READ_ONCE(wire.break_in_at), 5 * HZ);

	raw_spin_lock_irqsave(&wire_lock, flags);
	was_low = wire.pulled & line;
	wire.pulled = low ? wire.pulled | BIT(pin) : wire.pulled & ~BIT(pin);
	if (was_low != !!(wire.pulled & line)) {
		record();
		latch_edge(line);
		if (pin == PACK_SCL && low)
			counts_down(&wire.break_in_at);
	}
	raw_spin_unlock_irqrestore(&wire_lock, flags);

	if (pin == HOST_SCL && !low && counts_down(&wire.stall_at))
		msleep(wire.stall_ms);
}

static int wire_get(struct gpio_chip *chip, unsigned int pin)
{
	return !(READ_ONCE(wire.pulled) & line_of(pin));
}

static int wire_get_direction(struct gpio_chip *chip, unsigned int pin)
{
	return READ_ONCE(wire.pulled) & BIT(pin) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int wire_input(struct gpio_chip *chip, unsigned int pin)
{
	pull(pin, false);

	return 0;
}

/* Like a Pi's, these pins have no open-drain mode, so a 1 would be a short circuit. */
static int wire_output(struct gpio_chip *chip, unsigned int pin, int value)
{
	WARN_ONCE(value, "pin %u drives the wire high\n", pin);
	pull(pin, !value);

	return 0;
}

static BQ_GPIO_SET_RESULT wire_set(struct gpio_chip *chip, unsigned int pin, int value)
{
	wire_output(chip, pin, value);

	return BQ_GPIO_SET_OK;
}

static void wire_mask(struct irq_data *data)
{
	clear_bit(data->hwirq, &wire.unmasked);
	gpiochip_disable_irq(&wire.chip, data->hwirq);
}

static void wire_unmask(struct irq_data *data)
{
	gpiochip_enable_irq(&wire.chip, data->hwirq);
	set_bit(data->hwirq, &wire.unmasked);
}

static const struct irq_chip wire_irq_chip = {
	.name = WIRE_NAME,
	.irq_mask = wire_mask,
	.irq_unmask = wire_unmask,
	.flags = IRQCHIP_IMMUTABLE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

static int capture_show(struct seq_file *file, void *unused)
{
	unsigned int i, changes = READ_ONCE(wire.changes);

	seq_puts(file, "$timescale 1 ns $end\n$scope module wire $end\n");
	seq_puts(file, "$var wire 1 c scl $end\n$var wire 1 d sda $end\n");
	seq_puts(file, "$upscope $end\n$enddefinitions $end\n");
	for (i = 0; i < changes; i++)
		seq_printf(file, "#%llu\n%dc\n%dd\n", wire.capture[i].ns - wire.capture[0].ns,
			   !(wire.capture[i].pulled & SCL_PINS),
			   !(wire.capture[i].pulled & SDA_PINS));

	/* A reader sees the last change only if some time follows it. */
	if (changes)
		seq_printf(file, "#%llu\n",
			   wire.capture[changes - 1].ns - wire.capture[0].ns + NSEC_PER_MSEC);

	return 0;
}

static int capture_open(struct inode *inode, struct file *file)
{
	return single_open(file, capture_show, NULL);
}

static ssize_t capture_write(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	raw_spin_lock_irq(&wire_lock);
	wire.changes = 0;
	record();
	raw_spin_unlock_irq(&wire_lock);

	return count;
}

static const struct file_operations capture_fops = {
	.owner = THIS_MODULE,
	.open = capture_open,
	.read = seq_read,
	.write = capture_write,
	.release = single_release,
};

static void wire_disconnect(void *unused)
{
	debugfs_remove(wire.dir);
	hrtimer_cancel(&wire.later);
	irq_work_sync(&wire.soon);
}

static int wire_probe(struct platform_device *pdev)
{
	int ret;

	init_irq_work(&wire.soon, wire_interrupt);
	hrtimer_setup(&wire.later, wire_interrupt_late, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	wire.chip = (struct gpio_chip){
		.label = WIRE_NAME,
		.parent = &pdev->dev,
		.base = -1,
		.ngpio = WIRE_PINS,
		.get = wire_get,
		.set = wire_set,
		.get_direction = wire_get_direction,
		.direction_input = wire_input,
		.direction_output = wire_output,
		.irq.handler = handle_simple_irq,
	};
	gpio_irq_chip_set_chip(&wire.chip.irq, &wire_irq_chip);
	ret = devm_gpiochip_add_data(&pdev->dev, &wire.chip, NULL);
	if (ret)
		return ret;

	wire.dir = debugfs_create_dir(WIRE_NAME, NULL);
	debugfs_create_x32("pulled", 0400, wire.dir, &wire.pulled);
	debugfs_create_file("capture", 0600, wire.dir, NULL, &capture_fops);
	debugfs_create_u32("latency_us", 0600, wire.dir, &wire.latency_us);
	debugfs_create_u32("late_at", 0600, wire.dir, &wire.late_at);
	debugfs_create_u32("late_us", 0600, wire.dir, &wire.late_us);
	debugfs_create_u32("stall_at", 0600, wire.dir, &wire.stall_at);
	debugfs_create_u32("stall_ms", 0600, wire.dir, &wire.stall_ms);
	debugfs_create_u32("break_in_at", 0600, wire.dir, &wire.break_in_at);

	return devm_add_action_or_reset(&pdev->dev, wire_disconnect, NULL);
}

static const struct of_device_id wire_of_match[] = {
	{ .compatible = WIRE_COMPATIBLE },
	{ }
};

static struct platform_driver wire_driver = {
	.driver = {
		.name = WIRE_NAME,
		.of_match_table = wire_of_match,
		.suppress_bind_attrs = true,
	},
	.probe = wire_probe,
};

#define WIRE_LOOKUP(name, device, sda, scl)					\
	static struct gpiod_lookup_table name = {				\
		.dev_id = device,						\
		.table = {							\
			GPIO_LOOKUP(WIRE_NAME, sda, "sda", GPIO_OPEN_DRAIN),	\
			GPIO_LOOKUP(WIRE_NAME, scl, "scl", GPIO_OPEN_DRAIN),	\
			{ }							\
		},								\
	}

WIRE_LOOKUP(host_pins, "i2c-gpio", HOST_SDA, HOST_SCL);
WIRE_LOOKUP(pack_pins, "i2c-gpio-target.0", PACK_SDA, PACK_SCL);
WIRE_LOOKUP(charger_pins, "i2c-gpio-target.1", CHARGER_SDA, CHARGER_SCL);

static struct gpiod_lookup_table *wire_lookups[] = { &host_pins, &pack_pins, &charger_pins };

static void wire_remove_all(void)
{
	int i;

	for (i = ARRAY_SIZE(wire.devices) - 1; i >= 0; i--)
		platform_device_unregister(wire.devices[i]);
	platform_driver_unregister(&wire_driver);
	for (i = 0; i < ARRAY_SIZE(wire_lookups); i++)
		gpiod_remove_lookup_table(wire_lookups[i]);
}

static int __init wire_add_devices(bool charger_only)
{
	const struct i2c_gpio_platform_data host = {
		.udelay = delay_us,
		.timeout = msecs_to_jiffies(20),
	};
	const struct platform_device_info devices[ARRAY_SIZE(wire.devices)] = {
		{ .name = WIRE_NAME, .id = PLATFORM_DEVID_NONE },
		{ .name = "i2c-gpio", .id = PLATFORM_DEVID_NONE, .data = &host,
		  .size_data = sizeof(host) },
		{ .name = "i2c-gpio-target", .id = 0 },
		{ .name = "i2c-gpio-target", .id = 1 },
	};
	int i;

	for (i = charger_only ? ARRAY_SIZE(devices) - 1 : 0; i < ARRAY_SIZE(devices); i++) {
		wire.devices[i] = platform_device_register_full(&devices[i]);
		if (IS_ERR(wire.devices[i]))
			return PTR_ERR(wire.devices[i]);
	}

	return 0;
}

static int __init wire_init(void)
{
	struct device_node *node = of_find_compatible_node(NULL, NULL, WIRE_COMPATIBLE);
	int i, ret;

	of_node_put(node);
	ret = platform_driver_register(&wire_driver);
	if (ret)
		return ret;

	for (i = 0; i < ARRAY_SIZE(wire_lookups); i++)
		gpiod_add_lookup_table(wire_lookups[i]);
	ret = wire_add_devices(node);
	if (ret)
		wire_remove_all();

	return ret;
}
module_init(wire_init);

static void __exit wire_exit(void)
{
	wire_remove_all();
}
module_exit(wire_exit);

MODULE_DESCRIPTION("GPIO controller whose pins are joined as an I2C bus, for tests");
MODULE_LICENSE("GPL");
