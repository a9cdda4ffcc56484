// SPDX-License-Identifier: GPL-2.0-only
/* The four LEDs and the DISP pin. */
#include "internal.h"

#define SEGMENTS		4
#define WINDOW_MS		4000
#define CHARGE_DISPLAY_MA	100
#define BLINK_HALF_PERIOD_MS	125	/* 4 Hz */

/* Called before gauge->inputs changes */
void bq2040_display_set_pin(struct bq2040_gauge *gauge, enum bq2040_disp disp)
{
	if (disp == BQ2040_DISP_LOW && gauge->inputs.disp != BQ2040_DISP_LOW)
		gauge->ram.display_until_ms = gauge->now_ms + WINDOW_MS;
}

static bool active(const struct bq2040_gauge *gauge)
{
	if (gauge->inputs.disp == BQ2040_DISP_HIGH || (gauge->ram.flags & BQ2040_FLAG_EDVF))
		return false;
	if (gauge->now_ms < gauge->ram.display_until_ms)
		return true;
	return gauge->inputs.disp == BQ2040_DISP_FLOAT &&
	       gauge->ram.measure.current_ma >= CHARGE_DISPLAY_MA;
}

bool bq2040_gauge_led1_blinks(const struct bq2040_gauge *gauge)
{
	return active(gauge) && (gauge->ram.status & BQ2040_STATUS_REMAINING_CAPACITY_ALARM);
}

u8 bq2040_gauge_leds(const struct bq2040_gauge *gauge)
{
	const struct bq2040_count *count = &gauge->ram.count;
	unsigned int segment;
	u32 full_mah;
	u8 leds = 0;

	if (!active(gauge))
		return 0;

	if (gauge->ram.flags & BQ2040_FLAG_DMODE)
		full_mah = count->fcc_mah;
	else
		full_mah = config_word(gauge, BQ2040_EE_DESIGN_CAPACITY);

	/* A segment is lit while any of its quarter is left. */
	for (segment = 0; segment < SEGMENTS; segment++)
		if ((u32)count->rm_mah * SEGMENTS > full_mah * segment)
			leds |= BIT(segment);

	if (bq2040_gauge_led1_blinks(gauge)) {
		leds &= ~BIT(0);
		if (gauge->tick_ms / BLINK_HALF_PERIOD_MS % 2 == 0)
			leds |= BIT(0);
	}
	return leds;
}
