// SPDX-License-Identifier: GPL-2.0-only
#include "rig.h"

struct bq201x_gauge gauge;

void power_up(const char *pins)
{
	const struct bq201x_inputs in = { .sb_uv = 1200000, .temp_dc = 250, .disp = BQ201X_FLOAT };
	enum bq201x_level prog[BQ201X_PROG_PINS];

	assert_true(bq201x_prog_parse(gauge.chip, pins, prog));
	assert_true(bq201x_gauge_init(&gauge, gauge.chip, prog, &in));
}

int use_bq2010(void **state)
{
	gauge.chip = BQ2010;
	power_up(USUAL_PINS);
	return 0;
}

int use_bq2014(void **state)
{
	gauge.chip = BQ2014;
	power_up(USUAL_PINS);
	return 0;
}

u8 reg(u8 address)
{
	u8 value = 0;

	assert_true(bq201x_gauge_read(&gauge, address, &value));
	return value;
}

void put(u8 address, u8 value)
{
	bq201x_gauge_write(&gauge, address, value);
}

unsigned int nac(void)
{
	return reg(NACH) << 8 | reg(NACL);
}

bool flag(unsigned int bit)
{
	return (reg(FLGS2) << 8 | reg(FLGS1)) & bit;
}

bool happened(enum bq201x_event event)
{
	return bq201x_gauge_take_events(&gauge) & BIT(event);
}

#define SET_INPUT(member, value)			\
	do {						\
		struct bq201x_inputs in = gauge.in;	\
							\
		in.member = (value);			\
		bq201x_gauge_set_inputs(&gauge, &in);	\
	} while (0)

void set_sr_uv(s32 uv)
{
	SET_INPUT(sr_uv, uv);
}

void set_sb_uv(s32 uv)
{
	SET_INPUT(sb_uv, uv);
}

void set_temp_dc(s32 dc)
{
	SET_INPUT(temp_dc, dc);
}

void set_disp(enum bq201x_level level)
{
	SET_INPUT(disp, level);
}

void set_step_shift(u8 shift)
{
	SET_INPUT(step_shift, shift);
}

void set_done(bool high)
{
	SET_INPUT(done, high);
}

void wait_ms(u32 ms)
{
	bq201x_gauge_advance(&gauge, ms);
}

void apply(s32 sr_uv, u32 ms)
{
	set_sr_uv(sr_uv);
	wait_ms(ms);
	set_sr_uv(0);
}

/* 94.737 mV at 95 % is 4 counts a second, and 2 parts in a million over. */
void charge(u32 counts)
{
	apply(94737, counts * 250);
}

void discharge(u32 counts)
{
	apply(-90000, counts * 250);
}

void touch_edv1(void)
{
	set_sb_uv(1000000);
	set_sb_uv(1200000);
}
