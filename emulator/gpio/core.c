// SPDX-License-Identifier: GPL-2.0-only
/*
 * i2c-gpio-target: an I2C bus on two GPIOs that answers another host through
 * slave backends, and can write to other targets for them.
 */

#include <linux/interrupt.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>

#include "gpio-target.h"

#define SMBUS_MIN_FREQ		10000
#define SEND_TIMEOUT_MS		200
#define SEND_RETRIES		3	/* after lost arbitration */
#define TRANSFER_WAIT_MS	50	/* the longest SMBus block, at 10 kHz */

static void run_engine(struct gpio_target *bus, enum i2c_cause cause)
{
	u64 next_ns;

	lockdep_assert_held(&bus->lock);
	if (!bus->running)
		return;

	/* Most runs only put a timeout off, and a timer that fires early does no harm. */
	next_ns = i2c_engine_run(&bus->engine, cause);
	if (next_ns < bus->timer_ns) {
		bus->timer_ns = next_ns;
		hrtimer_start(&bus->timer, ns_to_ktime(next_ns), HRTIMER_MODE_ABS);
	}
	if (bus->engine.master.state == I2C_MASTER_OFF && !bus->engine.target.addressed)
		wake_up(&bus->progress);
}

static irqreturn_t edge(struct gpio_target *bus, enum i2c_cause cause)
{
	unsigned long flags;

	spin_lock_irqsave(&bus->lock, flags);
	run_engine(bus, cause);
	spin_unlock_irqrestore(&bus->lock, flags);

	return IRQ_HANDLED;
}

static irqreturn_t scl_edge(int irq, void *bus)
{
	return edge(bus, I2C_CAUSE_SCL);
}

static irqreturn_t sda_edge(int irq, void *bus)
{
	return edge(bus, I2C_CAUSE_OTHER);
}

static enum hrtimer_restart timer_fired(struct hrtimer *timer)
{
	struct gpio_target *bus = container_of(timer, struct gpio_target, timer);
	unsigned long flags;

	spin_lock_irqsave(&bus->lock, flags);
	bus->timer_ns = I2C_ENGINE_NEVER;
	run_engine(bus, I2C_CAUSE_OTHER);
	spin_unlock_irqrestore(&bus->lock, flags);

	return HRTIMER_NORESTART;
}

/* A read that is cut short gives its host a wrong word, so let it end if it will. */
static void wait_for_transfer(struct gpio_target *bus)
{
	wait_event_lock_irq_timeout(bus->progress, !bus->engine.target.addressed, bus->lock,
				    msecs_to_jiffies(TRANSFER_WAIT_MS));
}

static int gpio_target_xfer(struct i2c_adapter *adapter, struct i2c_msg *msg, int count)
{
	struct gpio_target *bus = i2c_get_adapdata(adapter);
	int ret = -ESHUTDOWN;

	if (msg->flags & (I2C_M_RD | I2C_M_TEN))
		return -EOPNOTSUPP;

	spin_lock_irq(&bus->lock);
	if (bus->running) {
		i2c_engine_send(&bus->engine, msg->addr, msg->buf, msg->len);
		run_engine(bus, I2C_CAUSE_OTHER);
		wait_event_lock_irq_timeout(bus->progress, bus->engine.master.state == I2C_MASTER_OFF,
					    bus->lock, adapter->timeout);
		i2c_engine_cancel(&bus->engine);
		ret = bus->engine.master.result;
	}
	spin_unlock_irq(&bus->lock);

	return ret ?: count;
}

static u32 gpio_target_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_SLAVE | I2C_FUNC_SMBUS_WRITE_BYTE | I2C_FUNC_SMBUS_WRITE_BYTE_DATA |
	       I2C_FUNC_SMBUS_WRITE_WORD_DATA | I2C_FUNC_SMBUS_WRITE_BLOCK_DATA;
}

static int add_backend(struct i2c_client *client, i2c_slave_cb_t deliver)
{
	struct gpio_target *bus = i2c_get_adapdata(client->adapter);
	int ret = -EBUSY;

	if (client->flags & I2C_CLIENT_TEN)
		return -EAFNOSUPPORT;

	spin_lock_irq(&bus->lock);
	if (!bus->engine.listening[client->addr]) {
		bus->backends[client->addr] = (struct gpio_target_backend){ client, deliver };
		bus->engine.listening[client->addr] = true;
		ret = 0;
	}
	spin_unlock_irq(&bus->lock);

	return ret;
}

static int remove_backend(struct i2c_client *client)
{
	struct gpio_target *bus = i2c_get_adapdata(client->adapter);

	if (client->addr >= I2C_ENGINE_ADDRESSES || bus->backends[client->addr].client != client)
		return -EINVAL;

	spin_lock_irq(&bus->lock);
	bus->engine.listening[client->addr] = false;
	wait_for_transfer(bus);
	if (test_bit(client->addr, bus->addressed))
		i2c_engine_release(&bus->engine);
	bus->backends[client->addr].client = NULL;
	spin_unlock_irq(&bus->lock);

	return 0;
}

static const struct bq_slave_algorithm gpio_target_algorithm =
	BQ_SLAVE_ALGORITHM(add_backend, remove_backend, .BQ_I2C_XFER = gpio_target_xfer,
			   .functionality = gpio_target_functionality);

static const struct i2c_adapter_quirks gpio_target_quirks = { .max_num_msgs = 1 };

static void gpio_target_start(struct gpio_target *bus)
{
	spin_lock_irq(&bus->lock);
	bus->running = true;
	bus->timer_ns = I2C_ENGINE_NEVER;
	run_engine(bus, I2C_CAUSE_OTHER);
	spin_unlock_irq(&bus->lock);
}

static void gpio_target_stop(void *data)
{
	struct gpio_target *bus = data;

	spin_lock_irq(&bus->lock);
	wait_for_transfer(bus);
	bus->running = false;
	i2c_engine_release(&bus->engine);
	spin_unlock_irq(&bus->lock);

	wake_up(&bus->progress);
	hrtimer_cancel(&bus->timer);
}

static int take_line(struct device *dev, struct gpio_target *bus, enum i2c_line line,
		     const char *name, irq_handler_t handler)
{
	struct gpio_desc *gpio = devm_gpiod_get(dev, name, GPIOD_OUT_HIGH_OPEN_DRAIN);
	int ret;

	if (IS_ERR(gpio))
		return dev_err_probe(dev, PTR_ERR(gpio), "cannot get %s-gpios\n", name);
	if (gpiod_cansleep(gpio))
		return dev_err_probe(dev, -EINVAL, "%s is on a GPIO controller that sleeps\n", name);

	bus->lines[line] = gpio;
	ret = gpiod_to_irq(gpio);
	if (ret >= 0)
		ret = devm_request_irq(dev, ret, handler, IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING,
				       dev_name(dev), bus);
	if (ret)
		return dev_err_probe(dev, ret, "%s cannot interrupt on both edges\n", name);

	return 0;
}

static int read_settings(struct device *dev, struct i2c_engine_settings *settings)
{
	settings->late_match = device_property_present(dev, "linux,late-match");
	device_property_read_u32(dev, "clock-frequency", &settings->frequency_hz);
	if (settings->frequency_hz < SMBUS_MIN_FREQ ||
	    settings->frequency_hz > I2C_MAX_STANDARD_MODE_FREQ)
		return dev_err_probe(dev, -EINVAL, "clock-frequency must be %u to %u\n",
				     SMBUS_MIN_FREQ, I2C_MAX_STANDARD_MODE_FREQ);

	return 0;
}

static int add_adapter(struct device *dev, struct gpio_target *bus)
{
	struct i2c_adapter *adapter = &bus->adapter;

	strscpy(adapter->name, GPIO_TARGET_NAME, sizeof(adapter->name));
	adapter->owner = THIS_MODULE;
	adapter->quirks = &gpio_target_quirks;
	adapter->timeout = msecs_to_jiffies(SEND_TIMEOUT_MS);
	adapter->retries = SEND_RETRIES;
	adapter->dev.parent = dev;
	adapter->dev.groups = gpio_target_groups;
	device_set_node(&adapter->dev, dev_fwnode(dev));
	bq_set_slave_algorithm(adapter, &gpio_target_algorithm);
	i2c_set_adapdata(adapter, bus);

	return devm_i2c_add_adapter(dev, adapter);
}

static int gpio_target_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct gpio_target *bus;
	int ret;

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	spin_lock_init(&bus->lock);
	init_waitqueue_head(&bus->progress);
	hrtimer_setup(&bus->timer, timer_fired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	i2c_engine_init(&bus->engine, &gpio_target_engine_ops);
	platform_set_drvdata(pdev, bus);

	ret = read_settings(dev, &bus->engine.settings);
	if (ret)
		return ret;

	ret = take_line(dev, bus, I2C_SCL, "scl", scl_edge);
	if (ret)
		return ret;

	ret = take_line(dev, bus, I2C_SDA, "sda", sda_edge);
	if (ret)
		return ret;

	gpio_target_start(bus);
	ret = devm_add_action_or_reset(dev, gpio_target_stop, bus);
	if (ret)
		return ret;

	return add_adapter(dev, bus);
}

/* A halted Pi keeps driving its pins. */
static void gpio_target_shutdown(struct platform_device *pdev)
{
	gpio_target_stop(platform_get_drvdata(pdev));
}

static int gpio_target_suspend(struct device *dev)
{
	gpio_target_stop(dev_get_drvdata(dev));

	return 0;
}

static int gpio_target_resume(struct device *dev)
{
	gpio_target_start(dev_get_drvdata(dev));

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(gpio_target_pm_ops, gpio_target_suspend, gpio_target_resume);

static const struct of_device_id gpio_target_of_match[] = {
	{ .compatible = "linux,i2c-gpio-target" },
	{ }
};
MODULE_DEVICE_TABLE(of, gpio_target_of_match);

static struct platform_driver gpio_target_driver = {
	.driver = {
		.name = GPIO_TARGET_NAME,
		.of_match_table = gpio_target_of_match,
		.pm = pm_sleep_ptr(&gpio_target_pm_ops),
	},
	.probe = gpio_target_probe,
	.shutdown = gpio_target_shutdown,
};
module_platform_driver(gpio_target_driver);

MODULE_ALIAS("platform:" GPIO_TARGET_NAME);
MODULE_DESCRIPTION("I2C target on two GPIOs");
MODULE_LICENSE("GPL");
