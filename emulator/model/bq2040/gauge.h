/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The bq2040 as plain C: integers only, no allocation, locks, clock or I/O.
 *
 * Thresholds are checked as soon as an input changes, and timed rules once a
 * tick. Nothing happens at the end of a span as such, so the result does not
 * depend on how time is cut into calls.
 *
 * The structures hold no pointers and may be copied. Callers may read the
 * members of struct bq2040_gauge that are marked public, and change them only
 * through the functions below.
 */
#ifndef BQ2040_MODEL_GAUGE_H
#define BQ2040_MODEL_GAUGE_H

#include "bq2040.h"
#include "image.h"

#define BQ2040_TICK_MS			1000

/* Temperature() is the input in 0.1 C plus this. */
#define BQ2040_ZERO_CELSIUS_DK		2731

/* The longest answer to a read: a count and ManufacturerName */
#define BQ2040_REPLY_MAX		(1 + BQ2040_MANUFACTURER_NAME_MAX)

/* Both queues drop their oldest entry when they are full. */
#define BQ2040_QUEUE_SIZE		16

#define BQ2040_SHUNT_MAX_UOHM		192000000
#define BQ2040_DIVIDER_MIN_PPM		1000000

enum bq2040_disp {
	BQ2040_DISP_FLOAT,
	BQ2040_DISP_LOW,
	BQ2040_DISP_HIGH,
};

/* True values at the pack. Any value is safe: readings saturate. */
struct bq2040_inputs {
	s32 voltage_mv;
	s32 current_ma;		/* positive charges */
	s32 temp_dc;		/* 0.1 C */
	s32 pstat_mv;		/* high from 1500, low under 1000 */
	enum bq2040_disp disp;
	bool bus_low;		/* SMBC and SMBD both low: the pack is out of its bay */
};

/* The analogue parts that the EEPROM's calibration bytes are meant to cancel */
struct bq2040_board {
	u32 shunt_uohm;		/* 1 to BQ2040_SHUNT_MAX_UOHM */
	u32 divider_ppm;	/* (R4 + R5) / R4, from BQ2040_DIVIDER_MIN_PPM */
	s16 voltage_offset_mv;	/* the converter's error at SB */
	s16 temp_offset_dc;	/* the sensor's error */
};

/* The error in one measurement, in its unit */
struct bq2040_wander {
	s16 bias;
	u16 noise;		/* up to this much either way, drawn anew each tick */
};

/* How the converters fall short. All zeros is a perfect chip, and any value is safe. */
struct bq2040_noise {
	u32 seed;
	u32 period_s;		/* between updates of the three readings; 0 is at once */
	struct bq2040_wander current_ma;
	struct bq2040_wander voltage_mv;
	struct bq2040_wander temp_dc;
};

/* A write word that the gauge sends as bus master */
struct bq2040_message {
	u8 address;
	u8 command;
	u16 word;
};

/* The comments say what struct bq2040_event's value holds. */
enum bq2040_event_kind {
	BQ2040_EVENT_RESET,			/* 0; power-on itself is not reported */
	BQ2040_EVENT_VALID_CHARGE,		/* RM, mAh */
	BQ2040_EVENT_FULL,			/* RM, which has reached FCC, mAh */
	BQ2040_EVENT_TAPER_TERMINATION,		/* AverageCurrent, mA */
	BQ2040_EVENT_DTDT_TERMINATION,		/* temperature, 0.1 C */
	BQ2040_EVENT_SUSPEND_OVERCHARGE,	/* the limit, mAh */
	BQ2040_EVENT_SUSPEND_OVERVOLTAGE,	/* mV */
	BQ2040_EVENT_SUSPEND_OVERCURRENT,	/* mA */
	BQ2040_EVENT_SUSPEND_MAX_TEMPERATURE,	/* 0.1 C */
	BQ2040_EVENT_SUSPEND_PSTAT,		/* PSTAT, mV */
	BQ2040_EVENT_SUSPEND_LOW_TEMPERATURE,	/* 0.1 C */
	BQ2040_EVENT_SUSPEND_UNDERVOLTAGE,	/* mV */
	BQ2040_EVENT_VALID_DISCHARGE,		/* RM when VDQ was set, mAh */
	BQ2040_EVENT_EDV1,			/* mV */
	BQ2040_EVENT_EDVF,			/* mV */
	BQ2040_EVENT_QUALIFIED,			/* DCR, mAh; the next valid charge learns */
	BQ2040_EVENT_UNQUALIFIED_NOT_FULL,	/* 0; at EDV1, if it did not start at FCC */
	BQ2040_EVENT_UNQUALIFIED_CHARGE,	/* DCR, mAh */
	BQ2040_EVENT_UNQUALIFIED_SELF_DISCHARGE, /* self-discharge, mAh */
	BQ2040_EVENT_UNQUALIFIED_COLD,		/* 0.1 C */
	BQ2040_EVENT_UNQUALIFIED_VOLTAGE,	/* mV */
	BQ2040_EVENT_FCC_LIMITED,		/* measured mAh; FCC_LEARNED follows */
	BQ2040_EVENT_FCC_LEARNED,		/* the new FCC, mAh */
	BQ2040_EVENT_CYCLE,			/* the new CycleCount */
	BQ2040_EVENT_EEPROM_TORN,		/* the address being written */
	BQ2040_EVENT_KINDS
};

struct bq2040_event {
	u64 time_ms;
	enum bq2040_event_kind kind;
	s32 value;
};

#include "state.h"

struct bq2040_gauge {
	/* public: */
	u8 eeprom[BQ2040_EE_SIZE];	/* live: FCC and CycleCount are written back */
	struct bq2040_inputs inputs;
	struct bq2040_board board;
	bool board_is_set;		/* else it follows the EEPROM at each reset */
	struct bq2040_noise noise;
	bool tear_next_write;
	u64 now_ms;			/* since bq2040_gauge_init() */
	u32 tick_ms;			/* since the last tick */

	/* private: */
	u32 ticks;
	u32 uncounted_ms;
	struct bq2040_ram ram;
	struct bq2040_ring message_ring, event_ring;
	struct bq2040_message messages[BQ2040_QUEUE_SIZE];
	struct bq2040_event events[BQ2040_QUEUE_SIZE];
};

/*
 * Power a new gauge on, at rest at its design voltage and Table 4's 293.0 K.
 * Any image is taken, as on the chip: one that fails the checks leaves
 * INITIALIZED clear. Bytes past @size read 0xff.
 */
void bq2040_gauge_init(struct bq2040_gauge *gauge, const u8 *image, size_t size);

/* Program the EEPROM from outside. The gauge reads it at its next reset. */
void bq2040_gauge_program(struct bq2040_gauge *gauge, const u8 *image, size_t size);

/* A power cycle. The EEPROM, the inputs, the noise, a board that was set and time stay. */
void bq2040_gauge_reset(struct bq2040_gauge *gauge);

/* Lose power in the gauge's next EEPROM write: that page is left erased. */
void bq2040_gauge_tear_next_write(struct bq2040_gauge *gauge, bool tear);

/* NULL goes back to the board that the EEPROM implies. False if out of range. */
bool bq2040_gauge_set_board(struct bq2040_gauge *gauge, const struct bq2040_board *board);

void bq2040_gauge_set_inputs(struct bq2040_gauge *gauge, const struct bq2040_inputs *inputs);

void bq2040_gauge_set_noise(struct bq2040_gauge *gauge, const struct bq2040_noise *noise);

/* One chip out of those that meet the data sheet, on this gauge's board; @seed picks which. */
struct bq2040_noise bq2040_gauge_typical_noise(const struct bq2040_gauge *gauge, u32 seed);

/* A shortcut that the chip lacks: put RM at this value, or at FCC if that is less. */
void bq2040_gauge_set_remaining(struct bq2040_gauge *gauge, u16 remaining_mah);

/* Takes time in proportion to the ticks in the span. */
void bq2040_gauge_advance(struct bq2040_gauge *gauge, u64 span_ms);

/* What a read would return, without its side effect. 0xffff if it is refused. */
u16 bq2040_gauge_peek(const struct bq2040_gauge *gauge, u8 command);

/* The same as bytes on the wire, a block's count included. Returns how many, or 0. */
unsigned int bq2040_gauge_peek_bytes(const struct bq2040_gauge *gauge, u8 command,
				     u8 reply[BQ2040_REPLY_MAX]);

/* A write word as from the bus, seal included. */
enum bq2040_error bq2040_gauge_write(struct bq2040_gauge *gauge, u8 command, u16 word);

/* Leave an error code for the next read of BatteryStatus. */
void bq2040_gauge_set_error(struct bq2040_gauge *gauge, enum bq2040_error error);

/* The internal Discharge Count Register */
u16 bq2040_gauge_dcr_mah(const struct bq2040_gauge *gauge);

/* The LEDs that are lit at this instant; bit 0 is LED1. */
u8 bq2040_gauge_leds(const struct bq2040_gauge *gauge);
bool bq2040_gauge_led1_blinks(const struct bq2040_gauge *gauge);

/* Take the oldest entry of a queue. False if it is empty. */
bool bq2040_gauge_next_message(struct bq2040_gauge *gauge, struct bq2040_message *message);
bool bq2040_gauge_next_event(struct bq2040_gauge *gauge, struct bq2040_event *event);

static inline bool bq2040_gauge_has_message(const struct bq2040_gauge *gauge)
{
	return gauge->message_ring.count;
}

#endif /* BQ2040_MODEL_GAUGE_H */
