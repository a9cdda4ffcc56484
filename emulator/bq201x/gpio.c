// SPDX-License-Identifier: GPL-2.0-only
/* A GPIO controller whose one line has a pull-up, edge interrupts and a gauge on it */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/irq.h>
#include <linux/module.h>

#include "bq-compat.h"
#include "emulator.h"

/* Turns a 1 into a well-formed 0, and a 0 into a break. */
#define DQ_STALL_MS	2

static void dq_gpio_drive(struct dq_emulator *emu, bool drives, bool value)
{
	bool low = drives && !value;
	unsigned long flags;
	bool was_low;

	spin_lock_irqsave(&emu->lock, flags);
	if (dq_host_low(emu) && !low && dq_port_stalls_host(emu)) {
		spin_unlock_irqrestore(&emu->lock, flags);
		mdelay(DQ_STALL_MS);
		spin_lock_irqsave(&emu->lock, flags);
	}

	was_low = dq_host_low(emu);
	WRITE_ONCE(emu->host_drives, drives);
	emu->host_value = value;
	if (low != was_low && emu->present && !emu->stuck)
		dq_port_host_edge(emu, was_low);
	dq_line_unlock(emu, flags);
}

static int dq_gpio_get_direction(struct gpio_chip *gc, unsigned int offset)
{
	struct dq_emulator *emu = gpiochip_get_data(gc);

	return READ_ONCE(emu->host_drives) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int dq_gpio_set_direction(struct dq_emulator *emu, bool drives, bool value)
{
	WRITE_ONCE(emu->irq_muxed, false);
	dq_gpio_drive(emu, drives, value);

	return 0;
}

static int dq_gpio_direction_input(struct gpio_chip *gc, unsigned int offset)
{
	return dq_gpio_set_direction(gpiochip_get_data(gc), false, true);
}

static int dq_gpio_direction_output(struct gpio_chip *gc, unsigned int offset, int value)
{
	return dq_gpio_set_direction(gpiochip_get_data(gc), true, value);
}

static int dq_gpio_get(struct gpio_chip *gc, unsigned int offset)
{
	struct dq_emulator *emu = gpiochip_get_data(gc);

	return READ_ONCE(emu->level);
}

static BQ_GPIO_SET_RESULT dq_gpio_set(struct gpio_chip *gc, unsigned int offset, int value)
{
	struct dq_emulator *emu = gpiochip_get_data(gc);

	dq_gpio_drive(emu, READ_ONCE(emu->host_drives), value);

	return BQ_GPIO_SET_OK;
}

static void dq_gpio_free(struct gpio_chip *gc, unsigned int offset)
{
	dq_gpio_direction_input(gc, offset);
}

/* The edge flow needs this, but nothing is latched here. */
static void dq_irq_ack(struct irq_data *data)
{
}

static void dq_irq_mask(struct irq_data *data)
{
	struct gpio_chip *gc = irq_data_get_irq_chip_data(data);
	struct dq_emulator *emu = gpiochip_get_data(gc);

	WRITE_ONCE(emu->irq_unmasked, false);
	gpiochip_disable_irq(gc, irqd_to_hwirq(data));
}

static void dq_irq_unmask(struct irq_data *data)
{
	struct gpio_chip *gc = irq_data_get_irq_chip_data(data);
	struct dq_emulator *emu = gpiochip_get_data(gc);

	gpiochip_enable_irq(gc, irqd_to_hwirq(data));
	WRITE_ONCE(emu->irq_unmasked, true);
}

static int dq_irq_set_type(struct irq_data *data, unsigned int type)
{
	struct dq_emulator *emu = gpiochip_get_data(irq_data_get_irq_chip_data(data));

	if (type & ~IRQ_TYPE_EDGE_BOTH)
		return -EINVAL;

	WRITE_ONCE(emu->irq_edges, type);

	return 0;
}

static int dq_irq_request_resources(struct irq_data *data)
{
	struct dq_emulator *emu = gpiochip_get_data(irq_data_get_irq_chip_data(data));

	WRITE_ONCE(emu->irq_muxed, true);

	return gpiochip_irq_reqres(data);
}

static const struct irq_chip dq_irq_chip = {
	.name = "bq201x-emulator",
	.irq_ack = dq_irq_ack,
	.irq_mask = dq_irq_mask,
	.irq_unmask = dq_irq_unmask,
	.irq_set_type = dq_irq_set_type,
	.irq_request_resources = dq_irq_request_resources,
	.irq_release_resources = gpiochip_irq_relres,
	.flags = IRQCHIP_IMMUTABLE | IRQCHIP_SKIP_SET_WAKE,
};

/* No edge may come once the interrupt domain has gone. */
static void dq_gpio_disconnect(void *data)
{
	struct dq_emulator *emu = data;

	spin_lock_irq(&emu->lock);
	emu->present = false;
	emu->stays_awake = false;
	dq_port_reset(emu);
	spin_unlock_irq(&emu->lock);

	hrtimer_cancel(&emu->port.timer);
	cancel_work_sync(&emu->vigil);
}

int devm_dq_gpio_add(struct device *dev, struct dq_emulator *emu, bool can_sleep)
{
	struct gpio_chip *gc = &emu->gpio;
	int ret;

	gc->label = dev_name(dev);
	gc->parent = dev;
	gc->owner = THIS_MODULE;
	gc->base = -1;
	gc->ngpio = 1;
	gc->can_sleep = can_sleep;
	gc->get_direction = dq_gpio_get_direction;
	gc->direction_input = dq_gpio_direction_input;
	gc->direction_output = dq_gpio_direction_output;
	gc->get = dq_gpio_get;
	gc->set = dq_gpio_set;
	gc->free = dq_gpio_free;

	gpio_irq_chip_set_chip(&gc->irq, &dq_irq_chip);
	gc->irq.handler = handle_edge_irq;
	gc->irq.default_type = IRQ_TYPE_NONE;

	ret = devm_gpiochip_add_data(dev, gc, emu);
	if (ret)
		return dev_err_probe(dev, ret, "cannot add the GPIO controller\n");

	return devm_add_action_or_reset(dev, dq_gpio_disconnect, emu);
}
