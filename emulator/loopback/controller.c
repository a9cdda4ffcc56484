// SPDX-License-Identifier: GPL-2.0-only
/*
 * Slave controllers. The same bits on the wire give different events on
 * different hardware, and a backend has to be right under all of them.
 */

#include <linux/errno.h>

#include "loopback.h"

/* What the pull-up gives when nobody drives the line */
#define IDLE_BYTE	0xff

static void loopback_irq_handler(struct irq_work *work)
{
	struct loopback_irq *irq = container_of(work, struct loopback_irq, work);

	irq->result = irq->target->deliver(irq->target->client, irq->event, irq->value);
	complete(&irq->done);
}

static void loopback_irq_sync(void *work)
{
	irq_work_sync(work);
}

/*
 * Plain irq_work runs where a controller's handler does: in a hard interrupt,
 * but on PREEMPT_RT in a thread, where a backend may take its spinlock_t.
 */
int devm_loopback_irq_init(struct device *dev, struct loopback_irq *irq)
{
	init_irq_work(&irq->work, loopback_irq_handler);
	init_completion(&irq->done);

	return devm_add_action_or_reset(dev, loopback_irq_sync, &irq->work);
}

static int send_event(struct loopback_target *target, enum i2c_slave_event event, u8 *value)
{
	struct loopback_irq *irq = &target->bus->irq;

	if (!READ_ONCE(target->bus->settings.hardirq))
		return target->deliver(target->client, event, value);

	irq->target = target;
	irq->event = event;
	irq->value = value;
	irq_work_queue(&irq->work);
	wait_for_completion(&irq->done);

	return irq->result;
}

static int send_bare_event(struct loopback_target *target, enum i2c_slave_event event)
{
	u8 unused = 0;

	return send_event(target, event, &unused);
}

static int fetch(struct loopback_target *target, enum i2c_slave_event event)
{
	target->fetched = IDLE_BYTE;

	return send_event(target, event, &target->fetched);
}

/*
 * Documentation/i2c/slave-interface.rst, with one addition: -ENXIO NAKs the
 * address itself, as an EEPROM does while it is busy.
 */
static bool standard_address(struct loopback_target *target, bool read)
{
	int ret;

	if (read)
		return fetch(target, I2C_SLAVE_READ_REQUESTED) != -ENXIO;

	ret = send_bare_event(target, I2C_SLAVE_WRITE_REQUESTED);
	if (ret)
		target->refused = true;

	return ret != -ENXIO;
}

static bool standard_write(struct loopback_target *target, unsigned int index, u8 byte)
{
	return !target->refused && !send_event(target, I2C_SLAVE_WRITE_RECEIVED, &byte);
}

static u8 standard_read(struct loopback_target *target, unsigned int index, bool last)
{
	if (index)
		fetch(target, I2C_SLAVE_READ_PROCESSED);

	return target->fetched;
}

static void standard_stop(struct loopback_target *target)
{
	target->refused = false;
	target->state = LOOPBACK_IDLE;
	send_bare_event(target, I2C_SLAVE_STOP);
}

/* Asks for the next byte while this one shifts out, so the last one asked for is never sent. */
static u8 prefetch_read(struct loopback_target *target, unsigned int index, bool last)
{
	u8 byte = target->fetched;

	fetch(target, I2C_SLAVE_READ_PROCESSED);

	return byte;
}

static bool ignore_nak_address(struct loopback_target *target, bool read)
{
	standard_address(target, read);

	return true;
}

static bool ignore_nak_write(struct loopback_target *target, unsigned int index, u8 byte)
{
	send_event(target, I2C_SLAVE_WRITE_RECEIVED, &byte);

	return true;
}

/* DesignWare acknowledges in hardware, and its driver takes no interrupt for an address. */
static bool designware_address(struct loopback_target *target, bool read)
{
	return true;
}

static void designware_begin_write(struct loopback_target *target)
{
	if (target->state != LOOPBACK_WRITING)
		send_bare_event(target, I2C_SLAVE_WRITE_REQUESTED);
	target->state = LOOPBACK_WRITING;
}

/* Only a change of direction is announced, so not a repeated start between two writes. */
static bool designware_basic_write(struct loopback_target *target, unsigned int index, u8 byte)
{
	designware_begin_write(target);

	return ignore_nak_write(target, index, byte);
}

/* 6.1 calls every byte a new request, and the master's closing NAK a processed read. */
static u8 designware_6_1_read(struct loopback_target *target, unsigned int index, bool last)
{
	target->state = LOOPBACK_READING;
	fetch(target, I2C_SLAVE_READ_REQUESTED);
	if (last)
		send_bare_event(target, I2C_SLAVE_READ_PROCESSED);

	return target->fetched;
}

/* The handler looks at a stop last, after any data that it finds in the same interrupt. */
static void designware_end_irq(struct loopback_target *target)
{
	if (target->stop_pending)
		send_bare_event(target, I2C_SLAVE_STOP);
	target->stop_pending = false;
}

/* 6.12 also announces a byte that has FIRST_DATA_BYTE set, so most writes twice. */
static bool designware_6_12_write(struct loopback_target *target, unsigned int index, u8 byte)
{
	designware_begin_write(target);
	if (!index)
		send_bare_event(target, I2C_SLAVE_WRITE_REQUESTED);
	send_event(target, I2C_SLAVE_WRITE_RECEIVED, &byte);
	designware_end_irq(target);

	return true;
}

/* 6.12 keeps its direction over a stop, so a read after a read has no request. */
static u8 designware_6_12_read(struct loopback_target *target, unsigned int index, bool last)
{
	fetch(target, target->state == LOOPBACK_READING ? I2C_SLAVE_READ_PROCESSED :
							  I2C_SLAVE_READ_REQUESTED);
	target->state = LOOPBACK_READING;
	designware_end_irq(target);

	return target->fetched;
}

/*
 * The interrupt for a stop is served so late that the next transfer has begun.
 * Two stops with no data between them are seen as one.
 */
static void designware_6_12_late_stop(struct loopback_target *target)
{
	target->stop_pending = true;
}

static void designware_6_12_stop(struct loopback_target *target)
{
	target->stop_pending = true;
	designware_end_irq(target);
}

/* 7.0 is 6.12, but stops being a target, even in mid-transfer, when it is asked to be master. */
static bool designware_7_0_listens(const struct loopback_target *target)
{
	return target->client->adapter != &target->bus->target_only ||
	       !READ_ONCE(target->bus->target_is_master);
}

static bool designware_7_0_address(struct loopback_target *target, bool read)
{
	return designware_7_0_listens(target);
}

static bool designware_7_0_write(struct loopback_target *target, unsigned int index, u8 byte)
{
	return designware_7_0_listens(target) && designware_6_12_write(target, index, byte);
}

static u8 designware_7_0_read(struct loopback_target *target, unsigned int index, bool last)
{
	return designware_7_0_listens(target) ? designware_6_12_read(target, index, last) : IDLE_BYTE;
}

static void designware_7_0_stop(struct loopback_target *target)
{
	if (designware_7_0_listens(target))
		designware_6_12_stop(target);
}

const char *const loopback_controller_names[LOOPBACK_CONTROLLERS] = {
	[LOOPBACK_STANDARD]		= "standard",
	[LOOPBACK_PREFETCH]		= "prefetch",
	[LOOPBACK_IGNORE_NAK]		= "ignore-nak",
	[LOOPBACK_DESIGNWARE_6_1]	= "designware-6.1",
	[LOOPBACK_DESIGNWARE_6_12]	= "designware-6.12",
	[LOOPBACK_DESIGNWARE_6_12_LATE]	= "designware-6.12-late",
	[LOOPBACK_DESIGNWARE_6_12_BASIC] = "designware-6.12-basic",
	[LOOPBACK_DESIGNWARE_7_0]	= "designware-7.0",
};

const struct loopback_controller_ops loopback_controllers[LOOPBACK_CONTROLLERS] = {
	[LOOPBACK_STANDARD] = {
		standard_address, standard_write, standard_read, standard_stop
	},
	[LOOPBACK_PREFETCH] = {
		standard_address, standard_write, prefetch_read, standard_stop
	},
	[LOOPBACK_IGNORE_NAK] = {
		ignore_nak_address, ignore_nak_write, standard_read, standard_stop
	},
	[LOOPBACK_DESIGNWARE_6_1] = {
		designware_address, designware_basic_write, designware_6_1_read, standard_stop
	},
	[LOOPBACK_DESIGNWARE_6_12] = {
		designware_address, designware_6_12_write, designware_6_12_read,
		designware_6_12_stop
	},
	[LOOPBACK_DESIGNWARE_6_12_LATE] = {
		designware_address, designware_6_12_write, designware_6_12_read,
		designware_6_12_late_stop
	},
	[LOOPBACK_DESIGNWARE_6_12_BASIC] = {
		designware_address, designware_basic_write, designware_6_12_read,
		designware_6_12_stop
	},
	[LOOPBACK_DESIGNWARE_7_0] = {
		designware_7_0_address, designware_7_0_write, designware_7_0_read,
		designware_7_0_stop
	},
};
