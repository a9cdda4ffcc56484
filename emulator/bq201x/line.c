// SPDX-License-Identifier: GPL-2.0-only
/* The wire between the GPIO and the chip: high unless someone pulls it down */

#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/jiffies.h>
#include <linux/sched.h>

#include "emulator.h"

/* Longer than any gap within a frame */
#define DQ_VIGIL_MS	(2 * BQ201X_T_CYCB_MAX_US / USEC_PER_MSEC)
#define DQ_VIGIL_SPINS	1000

/*
 * A virtual machine that idles wakes when its host has time, which spoils the
 * frame. The loop has no cpu_relax(), for that too hands the CPU to the host.
 */
static void dq_line_vigil(struct work_struct *work)
{
	struct dq_emulator *emu = container_of(work, struct dq_emulator, vigil);
	unsigned int i;

	while (time_is_after_eq_jiffies(READ_ONCE(emu->last_edge) + msecs_to_jiffies(DQ_VIGIL_MS))) {
		for (i = 0; i < DQ_VIGIL_SPINS; i++)
			barrier();
		cond_resched();
	}
}

void dq_line_init(struct dq_emulator *emu)
{
	emu->level = true;
	INIT_WORK(&emu->vigil, dq_line_vigil);
}

bool dq_host_low(const struct dq_emulator *emu)
{
	return emu->host_drives && !emu->host_value;
}

static bool dq_line_interrupts(const struct dq_emulator *emu)
{
	unsigned int edge = emu->level ? IRQ_TYPE_EDGE_RISING : IRQ_TYPE_EDGE_FALLING;

	if (emu->irq_habit == DQ_IRQ_DEAD ||
	    (emu->irq_habit == DQ_IRQ_LOST && !READ_ONCE(emu->irq_muxed)))
		return false;

	return READ_ONCE(emu->irq_unmasked) && READ_ONCE(emu->irq_edges) & edge;
}

/* Works out the line's level, drops the lock, and interrupts the host if that made an edge. */
void dq_line_unlock(struct dq_emulator *emu, unsigned long flags)
	__releases(&emu->lock)
{
	bool level = !dq_host_low(emu) && !emu->chip_low && !emu->stuck;
	bool edge = level != emu->level;
	bool interrupts;

	WRITE_ONCE(emu->level, level);
	interrupts = edge && dq_line_interrupts(emu);
	if (edge && emu->stays_awake) {
		WRITE_ONCE(emu->last_edge, jiffies);
		queue_work(system_long_wq, &emu->vigil);
	}
	spin_unlock_irqrestore(&emu->lock, flags);

	if (interrupts)
		generic_handle_domain_irq_safe(emu->gpio.irq.domain, 0);
}
