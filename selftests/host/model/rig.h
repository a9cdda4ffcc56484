/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A gauge on a bench. Tests name registers, bits and EEPROM addresses by the
 * data sheet's numbers, so that a wrong constant in include/ cannot cancel out.
 */
#ifndef RIG_H
#define RIG_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "bq2040/pack.h"
#include "bq2040/smbus.h"

#define NAK	(-1)

/* Tables 10 and 11, as printed */
extern const u8 data_sheet_image[101];

extern struct bq2040_gauge gauge;
extern struct bq2040_smbus bus;

/*
 * The data sheet's pack with self-discharge off, just powered on at 14400 mV,
 * 0 mA and 25 C. Its FCC is 2000 mAh, and its battery-low amount 62.5 mAh.
 */
int rig_setup(void **state);
#define TEST(name)	cmocka_unit_test_setup(name, rig_setup)

/* Power on from a raw image. False if the file cannot be opened. */
bool load_image(const char *path);

/* Change the EEPROM and cycle the power. */
void ee_byte(u8 address, u8 byte);
void ee_word(u8 address, u16 word);

void set_mv(s32 voltage_mv);
void set_ma(s32 current_ma);
void set_dc(s32 temp_dc);
void set_pstat(s32 pstat_mv);
void set_disp(enum bq2040_disp disp);
void set_bus_low(bool low);
void set_rm(u16 remaining_mah);
void run_ms(u64 span_ms);
void run_s(u64 span_s);

/* Move this much at 1800 mA, then rest. */
void charge_mah(u32 amount_mah);
void discharge_mah(u32 amount_mah);

u16 peek(u8 command);
#define RM		peek(0x0f)
#define FCC		peek(0x10)
#define REQUEST		peek(0x14)
#define STATUS(mask)	(peek(0x16) & (mask))
#define FLAGS1(mask)	(peek(0x2f) & (mask))
#define FLAGS2(mask)	(peek(0x2f) >> 8 & (mask))

/* Whole transfers, as a controller that honours a NAK makes them */
int read_word(u8 command);
int write_word(u8 command, u16 word);
int read_error_code(void);

/* How often an event has come since the test began, and its latest value */
unsigned int events(enum bq2040_event_kind kind);
s32 event_value(enum bq2040_event_kind kind);

#endif /* RIG_H */
