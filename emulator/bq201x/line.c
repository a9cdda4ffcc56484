// SPDX-License-Identifier: GPL-2.0-only
/* The wire between the GPIO and the chip: high unless someone pulls it down */

#include <linux/irq.h>
#include <linux/irqdomain.h>

#include "emulator.h"

bool dq_host_low(const struct dq_emulator *emu)
{
	return emu->host_drives && !emu->host_value;
}

/* Works out the line's level, drops the lock, and interrupts the host if that made an edge. */
void dq_line_unlock(struct dq_emulator *emu, unsigned long flags)
	__releases(&emu->lock)
{
	bool level = !dq_host_low(emu) && !emu->chip_low && !emu->stuck;
	bool edge = level != emu->level;

	WRITE_ONCE(emu->level, level);
	spin_unlock_irqrestore(&emu->lock, flags);

	if (edge && READ_ONCE(emu->irq_unmasked) &&
	    READ_ONCE(emu->irq_edges) & (level ? IRQ_TYPE_EDGE_RISING : IRQ_TYPE_EDGE_FALLING))
		generic_handle_domain_irq_safe(emu->gpio.irq.domain, 0);
}
