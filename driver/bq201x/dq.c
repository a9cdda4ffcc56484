// SPDX-License-Identifier: GPL-2.0-only
/*
 * DQ frames on a GPIO: "Communicating With the bq2014" and its timing table.
 *
 * A real-time thread drives the line and sleeps between edges. A timer callback
 * would be more punctual, but open drain changes the pin's direction, and that
 * takes a mutex on many pin controllers even though they claim not to sleep.
 * The answer is decoded from the timestamps of its edge interrupts. Nothing
 * here is guaranteed to be on time, so every pulse is measured instead.
 */

#include <linux/completion.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/kthread.h>
#include <linux/ktime.h>
#include <linux/pm_qos.h>
#include <linux/sched.h>
#include <linux/seq_file.h>

#include "bq-compat.h"
#include "dq.h"
#include "bq201x.h"

/* The host can only be late, so it aims just above each minimum. */
#define DQ_MARGIN_US		50
#define DQ_BREAK_US		(BQ201X_T_B_MIN_US + DQ_MARGIN_US)
#define DQ_ZERO_US		(BQ201X_T_DV_MIN_US + DQ_MARGIN_US)
#define DQ_CYCLE_US		(BQ201X_T_CYCH_MIN_US + DQ_MARGIN_US)
/* The chip needs 5 ns; this also discharges a cable, and is too short to sleep for. */
#define DQ_ONE_US		5
/* The pull-up has raised the line by now. */
#define DQ_RISE_US		200

/* How much the latencies of two interrupts may differ */
#define DQ_JITTER_US		250
/* A deep idle state can take longer to leave than a pulse lasts. */
#define DQ_WAKE_US		50
/* The data sheets give no limit for the start of an answer. None ends sooner than this. */
#define DQ_ANSWER_US		(BITS_PER_BYTE * BQ201X_T_CYCB_MIN_US)
/* After this long without an edge, no further bit is coming. */
#define DQ_QUIET_US		(BQ201X_T_CYCB_MAX_US + DQ_JITTER_US)

#define DQ_EDGES		(2 * BITS_PER_BYTE)
#define DQ_MAX_EDGES		(2 * DQ_EDGES)

#define DQ_ATTEMPTS		8
/* An empty bay should not cost all the attempts. */
#define DQ_DEAD_ATTEMPTS	3

enum dq_counter {
	DQ_FRAMES,
	DQ_LATE,
	DQ_MALFORMED,
	DQ_UNANSWERED,
	DQ_HELD_LOW,
	DQ_LINE_US,
	DQ_COUNTERS
};

static const char *const dq_counter_names[DQ_COUNTERS] = {
	[DQ_FRAMES]	= "frames",
	[DQ_LATE]	= "late",
	[DQ_MALFORMED]	= "malformed",
	[DQ_UNANSWERED]	= "unanswered",
	[DQ_HELD_LOW]	= "held_low",
	[DQ_LINE_US]	= "line_us",
};

/**
 * struct bq201x_dq - one line
 * @dev: the gauge
 * @gpio: the line
 * @irq: both its edges; enabled only while the host listens
 * @has_irq: it is requested
 * @renews_irq: it is requested anew for each answer
 * @latency: keeps the CPUs out of deep idle during a transfer
 * @heard: an edge has arrived
 * @warned: the log says that none has
 * @worker: the real-time thread
 * @work: runs one frame on @worker
 * @done: the frame is over
 * @command: of the frame
 * @data: of the frame, if it is a write
 * @result: of the frame: the byte read, 0 for a write, or an error
 * @next_fall: the host may not pull the line down before this
 * @listen_from: earlier interrupts are echoes of the host's own edges
 * @edges: the times of the answer's edges; the even ones fall
 * @edge_count: how many of @edges the handler has filled
 * @garbled: the handler has missed an edge
 * @counters: indexed by &enum dq_counter
 */
struct bq201x_dq {
	struct device *dev;
	struct gpio_desc *gpio;
	int irq;
	bool has_irq;
	bool renews_irq;
	struct pm_qos_request latency;
	bool heard;
	bool warned;

	struct kthread_worker *worker;
	struct kthread_work work;
	struct completion done;
	u8 command;
	u8 data;
	int result;

	ktime_t next_fall;
	ktime_t listen_from;
	ktime_t edges[DQ_MAX_EDGES];
	unsigned int edge_count;
	bool garbled;

	u64 counters[DQ_COUNTERS];
};

/* Idle, because waiting for a slow wire is not load. */
static void dq_sleep_until(ktime_t when)
{
	while (ktime_before(ktime_get(), when)) {
		set_current_state(TASK_IDLE);
		schedule_hrtimeout(&when, HRTIMER_MODE_ABS);
	}
}

/* Returns the longest that the line can have been low, in microseconds. */
static s64 dq_pulse(struct bq201x_dq *dq, unsigned int low_us)
{
	ktime_t before, fallen, risen;

	before = ktime_get();
	gpiod_set_value_cansleep(dq->gpio, 0);
	fallen = ktime_get();

	if (low_us == DQ_ONE_US)
		udelay(DQ_ONE_US);
	else
		dq_sleep_until(ktime_add_us(fallen, low_us));

	gpiod_set_value_cansleep(dq->gpio, 1);
	risen = ktime_get();

	dq->next_fall = ktime_add_us(fallen, DQ_CYCLE_US);
	dq->listen_from = ktime_add_us(risen, DQ_RISE_US);

	return ktime_us_delta(risen, before);
}

static void dq_send_break(struct bq201x_dq *dq)
{
	dq_sleep_until(dq->next_fall);
	dq_pulse(dq, DQ_BREAK_US);
	dq->next_fall = ktime_add_us(dq->listen_from, BQ201X_T_BR_MIN_US);
}

/*
 * Lateness can only turn a 1 into a 0, and the frame ends at the first late
 * pulse. So a read never becomes a write, nor does a write reach another register.
 */
static int dq_send_byte(struct bq201x_dq *dq, u8 byte)
{
	unsigned int bit;

	for (bit = 0; bit < BITS_PER_BYTE; bit++) {
		bool one = byte & BIT(bit);

		dq_sleep_until(dq->next_fall);
		if (gpiod_get_value_cansleep(dq->gpio) <= 0)
			return -EBUSY;

		if (dq_pulse(dq, one ? DQ_ONE_US : DQ_ZERO_US) >=
		    (one ? BQ201X_T_DSU_MAX_US : BQ201X_T_SSU_MAX_US))
			return -ETIME;
	}

	return 0;
}

static irqreturn_t dq_edge(int irq, void *data)
{
	struct bq201x_dq *dq = data;
	ktime_t now = ktime_get();
	unsigned int count = dq->edge_count;
	bool high = gpiod_get_value(dq->gpio);

	/* The end of the host's last pulse, or an edge that the controller had latched */
	if (!count && (high || ktime_before(now, dq->listen_from)))
		return IRQ_HANDLED;

	if (count == DQ_MAX_EDGES)
		return IRQ_HANDLED;

	if (high != count % 2)
		dq->garbled = true;
	dq->edges[count] = now;
	/* Pairs with the acquire in dq_listen(). */
	smp_store_release(&dq->edge_count, count + 1);

	return IRQ_HANDLED;
}

static int dq_request_irq(struct bq201x_dq *dq)
{
	int ret;

	if (dq->has_irq)
		return 0;

	/* Left unmasked, it would latch our own edges and replay them into an answer. */
	irq_set_status_flags(dq->irq, IRQ_DISABLE_UNLAZY);
	ret = request_irq(dq->irq, dq_edge,
			  IRQF_TRIGGER_FALLING | IRQF_TRIGGER_RISING | IRQF_NO_AUTOEN,
			  dev_name(dq->dev), dq);
	dq->has_irq = !ret;

	return ret;
}

static void dq_free_irq(void *data)
{
	struct bq201x_dq *dq = data;

	if (dq->has_irq)
		free_irq(dq->irq, dq);
	dq->has_irq = false;
}

/* Waits for silence and not for eight pulses, since a ninth would discredit them. */
static int dq_listen(struct bq201x_dq *dq)
{
	ktime_t until = ktime_add_us(dq->listen_from, DQ_ANSWER_US);
	unsigned int count;
	int ret;

	dq->edge_count = 0;
	dq->garbled = false;

	ret = dq_request_irq(dq);
	if (ret)
		return ret;

	/* Some controllers cannot drive a pin whose interrupt is enabled. */
	enable_irq(dq->irq);
	do {
		dq_sleep_until(until);
		/* Pairs with the release in dq_edge(). */
		count = smp_load_acquire(&dq->edge_count);
		if (count)
			until = ktime_add_us(dq->edges[count - 1], DQ_QUIET_US);
	} while (ktime_before(ktime_get(), until));
	disable_irq(dq->irq);
	dq->heard |= count > 0;

	return 0;
}

static bool dq_within(ktime_t from, ktime_t to, int min_us, int max_us)
{
	s64 span_us = ktime_us_delta(to, from);

	return span_us >= min_us - DQ_JITTER_US && span_us <= max_us + DQ_JITTER_US;
}

static int dq_decode(const struct bq201x_dq *dq)
{
	unsigned int bit;
	int byte = 0;

	if (!dq->edge_count)
		return -ENXIO;
	if (dq->edge_count != DQ_EDGES || dq->garbled)
		return -EPROTO;

	for (bit = 0; bit < BITS_PER_BYTE; bit++) {
		const ktime_t *fall = &dq->edges[2 * bit];

		if (bit && !dq_within(fall[-2], *fall, BQ201X_T_CYCB_MIN_US, BQ201X_T_CYCB_MAX_US))
			return -EPROTO;

		if (dq_within(*fall, fall[1], BQ201X_T_STRB_MIN_US, BQ201X_T_DSU_MAX_US))
			byte |= BIT(bit);
		else if (!dq_within(*fall, fall[1], BQ201X_T_DV_MIN_US, BQ201X_T_SSU_MAX_US))
			return -EPROTO;
	}

	return byte;
}

static int dq_frame(struct bq201x_dq *dq)
{
	int ret, listen_ret;

	if (dq->renews_irq)
		dq_free_irq(dq);

	dq_send_break(dq);
	ret = dq_send_byte(dq, dq->command);
	if (!ret && dq->command & BQ201X_CMD_WRITE) {
		ret = dq_send_byte(dq, dq->data);
		if (!ret)
			return 0;
	}

	/* The chip may take a spoilt command for a read. Let it finish. */
	listen_ret = dq_listen(dq);

	return ret ?: listen_ret ?: dq_decode(dq);
}

static void dq_work(struct kthread_work *work)
{
	struct bq201x_dq *dq = container_of(work, struct bq201x_dq, work);
	ktime_t start = ktime_get();
	int ret = dq_frame(dq);

	dq->counters[DQ_FRAMES]++;
	dq->counters[DQ_LATE] += ret == -ETIME;
	dq->counters[DQ_MALFORMED] += ret == -EPROTO;
	dq->counters[DQ_UNANSWERED] += ret == -ENXIO;
	dq->counters[DQ_HELD_LOW] += ret == -EBUSY;
	dq->counters[DQ_LINE_US] += ktime_us_delta(ktime_get(), start);

	dq->result = ret;
	complete(&dq->done);
}

static int dq_transfer(struct bq201x_dq *dq, u8 command, u8 data)
{
	unsigned int attempts = 0, dead = 0;

	dq->command = command;
	dq->data = data;

	cpu_latency_qos_add_request(&dq->latency, DQ_WAKE_US);
	do {
		/*
		 * Some controllers, such as Allwinner's, take the interrupt away when the
		 * direction changes, and only a new request brings it back. That is slow
		 * where it starts a thread, so both ways are tried until one has worked.
		 */
		if (!dq->heard)
			dq->renews_irq = attempts % 2;

		kthread_queue_work(dq->worker, &dq->work);
		wait_for_completion_state(&dq->done, TASK_IDLE);
		dead += dq->result == -ENXIO || dq->result == -EBUSY;
	} while (dq->result < 0 && ++attempts < DQ_ATTEMPTS && dead < DQ_DEAD_ATTEMPTS);
	cpu_latency_qos_remove_request(&dq->latency);

	if (dq->result == -ENXIO && !dq->heard && !dq->warned) {
		dev_warn(dq->dev,
			 "no edge has arrived on the DQ line: the bay is empty, the pin is the wrong one, or its interrupt does not work\n");
		dq->warned = true;
	}

	return dq->result;
}

int bq201x_dq_read(struct bq201x_dq *dq, u8 address)
{
	return dq_transfer(dq, address, 0);
}

int bq201x_dq_write(struct bq201x_dq *dq, u8 address, u8 value)
{
	return dq_transfer(dq, BQ201X_CMD_WRITE | address, value);
}

void bq201x_dq_show_counters(const struct bq201x_dq *dq, struct seq_file *file)
{
	unsigned int i;

	for (i = 0; i < DQ_COUNTERS; i++)
		seq_printf(file, "%s %llu\n", dq_counter_names[i], dq->counters[i]);
}

static int dq_get_line(struct device *dev, struct bq201x_dq *dq)
{
	struct device *controller;

	dq->gpio = devm_gpiod_get(dev, "dq", GPIOD_OUT_HIGH_OPEN_DRAIN);
	if (IS_ERR(dq->gpio))
		return dev_err_probe(dev, PTR_ERR(dq->gpio), "cannot get the DQ line\n");

	/* An expander on a bus takes as long to report an edge as a pulse lasts. */
	if (gpiod_cansleep(dq->gpio))
		return dev_err_probe(dev, -EINVAL,
				     "DQ needs a GPIO controller that does not sleep\n");

	/* Without a device tree, nothing else unbinds and suspends us before the controller. */
	controller = bq_gpiod_controller(dq->gpio);
	if (controller && !device_link_add(dev, controller, DL_FLAG_AUTOREMOVE_CONSUMER))
		return dev_err_probe(dev, -EINVAL, "cannot link to the GPIO controller\n");

	dq->irq = gpiod_to_irq(dq->gpio);
	if (dq->irq < 0)
		return dev_err_probe(dev, dq->irq, "the DQ line has no interrupt\n");

	return 0;
}

static void dq_destroy_worker(void *worker)
{
	kthread_destroy_worker(worker);
}

struct bq201x_dq *devm_bq201x_dq_get(struct device *dev)
{
	struct bq201x_dq *dq;
	int ret;

	dq = devm_kzalloc(dev, sizeof(*dq), GFP_KERNEL);
	if (!dq)
		return ERR_PTR(-ENOMEM);

	dq->dev = dev;
	ret = dq_get_line(dev, dq);
	if (ret)
		return ERR_PTR(ret);

	ret = dq_request_irq(dq);
	if (ret)
		return ERR_PTR(dev_err_probe(dev, ret, "cannot get both edges of the DQ line\n"));

	ret = devm_add_action_or_reset(dev, dq_free_irq, dq);
	if (ret)
		return ERR_PTR(ret);

	init_completion(&dq->done);
	kthread_init_work(&dq->work, dq_work);
	dq->worker = kthread_run_worker(0, "dq/%s", dev_name(dev));
	if (IS_ERR(dq->worker))
		return ERR_CAST(dq->worker);

	/* Above ordinary tasks, and below the interrupt threads of PREEMPT_RT */
	sched_set_fifo_low(dq->worker->task);

	ret = devm_add_action_or_reset(dev, dq_destroy_worker, dq->worker);

	return ret ? ERR_PTR(ret) : dq;
}
