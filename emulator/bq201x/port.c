// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chip's serial interface: takes the host's edges apart, holds them to the
 * "Serial Communication Timing Specification", and answers with edges of its own.
 */

#include "bq-compat.h"
#include "emulator.h"

/* Half-way between the longest 1 and the shortest 0 */
#define DQ_SAMPLE_US	((BQ201X_T_DSU_MAX_US + BQ201X_T_DV_MIN_US) / 2)

/*
 * Likewise between the longest 0 and the shortest break. The table is what the
 * chip must accept, and a host that was sold has a break of 2.93 ms.
 */
#define DQ_BREAK_US	((BQ201X_T_SSU_MAX_US + BQ201X_T_B_MIN_US) / 2)

struct dq_shape {
	u32 one_us;
	u32 zero_us;
	u32 cycle_us;
};

static const struct dq_shape dq_shapes[DQ_TIMINGS] = {
	[DQ_TIMING_FAST] = { BQ201X_T_STRB_MIN_US, BQ201X_T_DV_MIN_US, BQ201X_T_CYCB_MIN_US },
	[DQ_TIMING_SLOW] = { BQ201X_T_DSU_MAX_US, BQ201X_T_SSU_MAX_US, BQ201X_T_CYCB_MAX_US },
	/* The table has no typical column, so this is its middle. */
	[DQ_TIMING_TYPICAL] = { 625, 1875, 4500 },
};

/* Counts one chance: a frame for a pulse fault, else an access to @address. */
static bool dq_fault_strikes(struct dq_emulator *emu, enum dq_fault_kind kind, u8 address)
{
	struct dq_fault *fault = &emu->faults[kind];

	if (!fault->left)
		return false;
	if (kind >= DQ_PULSE_FAULTS && fault->target != address && fault->target != DQ_ANY_ADDRESS)
		return false;

	fault->left--;
	if (fault->every) {
		if (fault->left)
			return false;
		fault->left = fault->every;
	}
	emu->counters.faults++;

	return true;
}

static void dq_port_fall_silent(struct dq_emulator *emu)
{
	emu->port.edge_count = 0;
	emu->port.next_edge = 0;
	emu->chip_low = false;
}

void dq_port_reset(struct dq_emulator *emu)
{
	struct dq_port *port = &emu->port;
	unsigned int kind;

	dq_port_fall_silent(emu);
	port->shift = 0;
	port->bits = 0;
	port->pulses = 0;
	for (kind = 0; kind < DQ_PULSE_FAULTS; kind++)
		port->struck[kind] = DQ_NONE;
}

static enum hrtimer_restart dq_port_edge_due(struct hrtimer *timer)
{
	struct dq_emulator *emu = container_of(timer, struct dq_emulator, port.timer);
	struct dq_port *port = &emu->port;
	unsigned long flags;

	spin_lock_irqsave(&emu->lock, flags);

	/* The answer that set the timer may have been cut short, and another begun. */
	if (port->edge_count && !ktime_before(ktime_get(), port->edges[port->next_edge])) {
		emu->chip_low = !(port->next_edge++ % 2);
		if (port->next_edge == port->edge_count)
			dq_port_fall_silent(emu);
		else
			hrtimer_start(timer, port->edges[port->next_edge], HRTIMER_MODE_ABS);
	}

	dq_line_unlock(emu, flags);

	return HRTIMER_NORESTART;
}

void dq_port_init(struct dq_emulator *emu)
{
	hrtimer_setup(&emu->port.timer, dq_port_edge_due, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	dq_port_reset(emu);
}

static void dq_port_plan_pulse(struct dq_port *port, ktime_t fall, u32 low_us)
{
	port->edges[port->edge_count++] = fall;
	port->edges[port->edge_count++] = ktime_add_us(fall, low_us);
}

/* The data sheets do not say when an answer starts. Here, a cycle after the last command bit. */
static void dq_port_answer(struct dq_emulator *emu, u8 byte)
{
	const struct dq_shape *shape = &dq_shapes[emu->timing];
	struct dq_port *port = &emu->port;
	ktime_t fall = port->fell;
	int pulse;

	dq_port_fall_silent(emu);

	for (pulse = BITS_PER_BYTE; pulse < DQ_FRAME_PULSES; pulse++, byte >>= 1) {
		u32 low_us = byte & 1 ? shape->one_us : shape->zero_us;

		fall = ktime_add_us(fall, shape->cycle_us);
		if (pulse == port->struck[DQ_BLUR_PULSE])
			low_us = DQ_SAMPLE_US;
		if (pulse != port->struck[DQ_LOSE_PULSE])
			dq_port_plan_pulse(port, fall, low_us);

		/* Mid-cycle if there is room: at the slow limit both halves look well-formed. */
		if (pulse == port->struck[DQ_ADD_PULSE])
			dq_port_plan_pulse(port,
					   ktime_add_us(fall, max(shape->cycle_us / 2,
								  low_us + shape->one_us)),
					   shape->one_us);
	}

	hrtimer_start(&port->timer, port->edges[0], HRTIMER_MODE_ABS);
}

static void dq_port_read(struct dq_emulator *emu, u8 address)
{
	u8 byte;

	emu->counters.reads++;
	if (!bq201x_gauge_read(&emu->pack.gauge, address, &byte))
		return;

	if (dq_fault_strikes(emu, DQ_WRONG_BYTE, address))
		byte = emu->faults[DQ_WRONG_BYTE].value;
	if (dq_fault_strikes(emu, DQ_STEP_AFTER_READ, address))
		bq201x_pack_advance(&emu->pack, emu->faults[DQ_STEP_AFTER_READ].value);

	dq_port_answer(emu, byte);
}

static void dq_port_write(struct dq_emulator *emu, u8 address, u8 byte)
{
	emu->counters.writes++;
	if (!dq_fault_strikes(emu, DQ_LOSE_WRITE, address))
		bq201x_gauge_write(&emu->pack.gauge, address, byte);
}

/* A break only "normally" starts a frame, so a command may also follow the last frame. */
static void dq_port_shift_in(struct dq_emulator *emu, bool one)
{
	struct dq_port *port = &emu->port;
	u8 address;

	port->shift |= one << port->bits++;
	address = port->shift & BQ201X_CMD_ADDRESS;

	if (port->bits == DQ_FRAME_PULSES)
		dq_port_write(emu, address, port->shift >> BITS_PER_BYTE);
	else if (port->bits == BITS_PER_BYTE && !(port->shift & BQ201X_CMD_WRITE))
		dq_port_read(emu, address);
	else
		return;

	port->shift = 0;
	port->bits = 0;
}

static void dq_port_bit(struct dq_emulator *emu, s64 low_ns)
{
	struct dq_port *port = &emu->port;
	bool one = low_ns < DQ_SAMPLE_US * NSEC_PER_USEC;
	int pulse = port->pulses++;

	if (one ? low_ns > BQ201X_T_DSU_MAX_US * NSEC_PER_USEC :
		  low_ns < BQ201X_T_DV_MIN_US * NSEC_PER_USEC ||
		  low_ns > BQ201X_T_SSU_MAX_US * NSEC_PER_USEC)
		emu->counters.width_violations++;

	if (pulse != port->struck[DQ_LOSE_PULSE])
		dq_port_shift_in(emu, one != (pulse == port->struck[DQ_BLUR_PULSE]));
	if (pulse == port->struck[DQ_ADD_PULSE])
		dq_port_shift_in(emu, true);
}

static void dq_port_break(struct dq_emulator *emu)
{
	unsigned int kind;

	emu->counters.breaks++;
	emu->counters.width_violations +=
		ktime_us_delta(emu->port.rose, emu->port.fell) < BQ201X_T_B_MIN_US;
	dq_port_reset(emu);

	for (kind = 0; kind < DQ_PULSE_FAULTS; kind++)
		if (dq_fault_strikes(emu, kind, 0))
			emu->port.struck[kind] = emu->faults[kind].target;
}

static void dq_port_host_fell(struct dq_emulator *emu, ktime_t now)
{
	struct dq_port *port = &emu->port;

	if (port->after_break)
		emu->counters.recovery_violations +=
			ktime_us_delta(now, port->rose) < BQ201X_T_BR_MIN_US;
	else
		emu->counters.cycle_violations +=
			ktime_us_delta(now, port->fell) < BQ201X_T_CYCH_MIN_US;

	if (port->edge_count) {
		emu->counters.collisions++;
		dq_port_fall_silent(emu);
	}
	port->fell = now;
}

void dq_port_host_edge(struct dq_emulator *emu, bool rising)
{
	struct dq_port *port = &emu->port;
	ktime_t now = ktime_get();

	if (!rising) {
		dq_port_host_fell(emu, now);
		return;
	}

	port->rose = now;
	port->after_break = ktime_us_delta(now, port->fell) >= DQ_BREAK_US;
	if (port->after_break)
		dq_port_break(emu);
	else
		dq_port_bit(emu, ktime_to_ns(ktime_sub(now, port->fell)));
}

/* Whether the pulse that the host is about to end should end late */
bool dq_port_stalls_host(const struct dq_emulator *emu)
{
	return emu->port.struck[DQ_STALL_HOST] == (int)emu->port.pulses;
}
