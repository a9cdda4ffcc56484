/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One gauge on a test bench. Addresses and bits are written out from Table 6,
 * so that a wrong constant in include/ cannot cancel out.
 *
 * With the usual pins a count is 1/160 mVh: 90 mV is 4 counts a second before
 * compensation, and LMD is 33792 counts.
 */
#ifndef RIG_H
#define RIG_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <cmocka.h>

#include "bq201x/pack.h"

enum {
	FLGS1 = 0x01, TMPGG = 0x02, NACH = 0x03, BATID = 0x04, LMD = 0x05, FLGS2 = 0x06,
	PPD = 0x07, PPU = 0x08, CPI = 0x09, DMF = 0x0a, VSB = 0x0b, VTS = 0x0c, NACL = 0x17,
	RST = 0x39,
};

/* Bits of FLGS2 << 8 | FLGS1 */
enum {
	CHGS = 0x80, BRP = 0x40, BRM = 0x20, CI = 0x10, VDQ = 0x08, EDV1 = 0x02, EDVF = 0x01,
	CR = 0x8000, DR0 = 0x1000, OVLD = 0x0100,
};

#define SECOND		1000
#define HOUR		(3600 * SECOND)
#define DAY		(24 * HOUR)

/* The data sheets' example, but with self-discharge off and a relative display */
#define USUAL_PINS	"ZZZLHL"

/* Tests start with that gauge at 25 C, 1.2 V and no current. */
#define ON_BQ2010(test)	{ "bq2010 " #test, test, use_bq2010 }
#define ON_BQ2014(test)	{ "bq2014 " #test, test, use_bq2014 }
#define ROWS(...)	__VA_ARGS__
#define ON_BOTH(test)	ROWS(ON_BQ2010(test), ON_BQ2014(test))

extern struct bq201x_gauge gauge;

int use_bq2010(void **state);
int use_bq2014(void **state);
void power_up(const char *pins);

u8 reg(u8 address);
void put(u8 address, u8 value);
unsigned int nac(void);
bool flag(unsigned int bit);
bool happened(enum bq201x_event event);	/* since the last call for any event */

void set_sr_uv(s32 uv);
void set_sb_uv(s32 uv);
void set_temp_dc(s32 dc);
void set_disp(enum bq201x_level level);
void set_step_shift(u8 shift);
void set_done(bool high);
void wait_ms(u32 ms);

/* Hold a sense voltage for a time, then take it away. */
void apply(s32 sr_uv, u32 ms);

/* So many counts, provided that the temperature is from 10 C to 30 C */
void charge(u32 counts);
void discharge(u32 counts);

/* Let the cell voltage dip below EDV1 and recover. */
void touch_edv1(void);

#endif /* RIG_H */
