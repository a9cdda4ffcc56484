/* SPDX-License-Identifier: GPL-2.0-only */
/* What must hold of any gauge at any time; shared by the property tests and the fuzzer. */
#ifndef INVARIANTS_H
#define INVARIANTS_H

#include "bq2040/gauge.h"

/* Returns the first invariant that is broken, or NULL. */
static inline const char *broken_invariant(const struct bq2040_gauge *gauge)
{
	u16 status = bq2040_gauge_peek(gauge, 0x16);
	u16 flags = bq2040_gauge_peek(gauge, 0x2f);

	if (bq2040_gauge_peek(gauge, 0x0f) > bq2040_gauge_peek(gauge, 0x10))
		return "RM is above FCC";
	if (bq2040_gauge_peek(gauge, 0x0d) > 100 || bq2040_gauge_peek(gauge, 0x0c) > 100)
		return "a percentage is above 100";
	if (bq2040_gauge_peek(gauge, 0x08) > 5000)
		return "the temperature is above 500 K";
	if (status & 0x2408)
		return "a reserved status bit or error code is set";
	if (bq2040_gauge_peek(gauge, 0x03) & ~0x6080)
		return "a reserved BatteryMode bit is set";
	if (((status & 0xd000) || (flags & 0x4500)) && bq2040_gauge_peek(gauge, 0x14))
		return "current is requested in spite of a fault";
	if ((flags & 0x0020) && (status & 0x0040))
		return "VQ is set while discharging";
	if (bq2040_gauge_leds(gauge) > 0xf)
		return "there are more than four LEDs";
	return NULL;
}

#endif /* INVARIANTS_H */
