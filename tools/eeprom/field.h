/* SPDX-License-Identifier: GPL-2.0-only */
/* The fields of Table 1, and their values in real units. */
#ifndef EEPROM_FIELD_H
#define EEPROM_FIELD_H

#include "eeprom/image.h"

/* In the order of a report or a description. */
enum eeprom_id {
	EE_MANUFACTURER_NAME,
	EE_DEVICE_NAME,
	EE_DEVICE_CHEMISTRY,
	EE_MANUFACTURER_DATA,
	EE_MANUFACTURE_DATE,
	EE_SERIAL_NUMBER,

	EE_CHEMISTRY,
	EE_DESIGN_VOLTAGE,
	EE_DESIGN_CAPACITY,
	EE_FULL_CHARGE_CAPACITY,
	EE_CYCLE_COUNT,
	EE_SELF_DISCHARGE,

	EE_CHARGING_VOLTAGE,
	EE_INITIAL_CURRENT,
	EE_FAST_CURRENT,
	EE_MAINTENANCE_CURRENT,
	EE_EDVF_CURRENT,
	EE_MAX_TEMPERATURE,
	EE_MAX_OVERCHARGE,
	EE_FAST_EFFICIENCY,
	EE_MAINTENANCE_EFFICIENCY,

	EE_TAPER_CURRENT,
	EE_DT_TEMPERATURE_STEP,
	EE_DT_TIME_STEP,
	EE_HOLD_OFF,
	EE_CHARGE_CONTROL,
	EE_FULL_CHARGE_PERCENT,

	EE_EDV1,
	EE_EDVF,
	EE_BATTERY_LOW,
	EE_OVERLOAD_CURRENT,
	EE_CAPACITY_ALARM,
	EE_TIME_ALARM,

	EE_CURRENT_GAIN,
	EE_INTEGRATION_GAIN,
	EE_VOLTAGE_GAIN,
	EE_VOLTAGE_OFFSET,
	EE_TEMPERATURE_OFFSET,
	EE_DIGITAL_FILTER,

	EE_DISPLAY_MODE,
	EE_BROADCASTS,
	EE_SEALED,
	EE_SPECIFICATION_INFO,
	EE_BATTERY_STATUS,
	EE_FLAGS1,
	EE_FLAGS2,
	EE_FLAGS2_OTHER,
	EE_ACCESS_PROTECT,
	EE_ACCESS_OTHER,

	EE_LENGTH,
	EE_CHECK1,
	EE_CHECK2,
	EE_RESERVED_06,
	EE_RESERVED_1E,
	EE_RESERVED_2F,
	EE_RESERVED_3C,
	EE_RESERVED_58,

	EE_FIELD_COUNT
};

#define for_each_field(id) for (enum eeprom_id id = 0; id < EE_FIELD_COUNT; id++)

enum eeprom_kind {
	KIND_NUMBER,
	KIND_BITS,	/* shown in place, in hexadecimal */
	KIND_CHOICE,	/* one bit */
	KIND_DATE,
	KIND_TEXT,
};

/* A field's bits give a count, and its value is base + step * count. */
struct eeprom_scale {
	double base, step;
	bool negated;		/* the bits are the count's two's complement */
	bool is_signed;
	bool reciprocal;	/* the value is step / count, and a count of 0 is "off" */
	bool round_down;	/* a limit, which must not end up above what was asked */
	u16 max_count;		/* if the bits can hold more than makes sense */
	u8 decimals;		/* the fewest to show */
};

struct eeprom_field {
	const char *name;	/* in JSON, in a description and for "eeprom set" */
	u8 offset, size;
	enum eeprom_kind kind;
	const char *unit;
	const struct eeprom_scale *scale;
	const char *help;
	u16 mask;		/* 0 for all bits */
	const char *const *choices;
	const char *section;	/* on the first field of each */
	bool whole;		/* covers other fields, so a description leaves it out */
	bool rest;		/* the unnamed bits of such a field, so a report leaves it out */
};

extern const struct eeprom_field eeprom_fields[EE_FIELD_COUNT];

/* Table 10 */
#define EEPROM_ACCESS_SEALED	0xb0
#define EEPROM_SBS_1_0		0x0010

/* The gains for a sense resistor of 1 mOhm */
#define EEPROM_CURRENT_GAIN_MOHM	192000.0
#define EEPROM_INTEGRATION_GAIN_MOHM	3200.0

/* field.c */
/* Ignores case, and takes "-" for "_". Returns an enum eeprom_id or -1. */
int eeprom_find(const char *name);
bool eeprom_differs(const struct eeprom_image *a, const struct eeprom_image *b, enum eeprom_id id);

/* The bits of any field but a text, as the gauge uses them. */
u16 eeprom_mask(enum eeprom_id id);
u16 eeprom_get_raw(const struct eeprom_image *image, enum eeprom_id id);
void eeprom_set_raw(struct eeprom_image *image, enum eeprom_id id, u16 raw);

/* Whether the bits mean anything: a 13th month and a negative time do not. */
bool eeprom_defined(const struct eeprom_image *image, enum eeprom_id id);

/*
 * A number in its unit, where "off" is 0. Setting stores the nearest value
 * that the field can hold, or returns false if @value is out of range.
 */
double eeprom_get(const struct eeprom_image *image, enum eeprom_id id);
bool eeprom_set(struct eeprom_image *image, enum eeprom_id id, double value);
void eeprom_range(enum eeprom_id id, double *low, double *high);

/* Sets both current gains, or neither. */
bool eeprom_set_shunt(struct eeprom_image *image, double shunt_mohm);
#define EEPROM_SHUNT_RANGE "the gains can describe a sense resistor of 12.6 to 3200 mOhm"

/* Returns the length, cut to the field as the gauge would send it. */
size_t eeprom_get_text(const struct eeprom_image *image, enum eeprom_id id, const u8 **text);
bool eeprom_set_text(struct eeprom_image *image, enum eeprom_id id, const void *text, size_t len);

/* value.c */
#define EEPROM_VALUE_SIZE	64

/*
 * Fills and returns @text, which is printable ASCII and includes the unit.
 * eeprom_parse() turns it back into the same bits.
 */
char *eeprom_format(const struct eeprom_image *image, enum eeprom_id id, char *text);
/* Likewise what may follow that to explain it, such as " (50.0 mOhm)". */
char *eeprom_annotate(const struct eeprom_image *image, enum eeprom_id id, char *note);
/* A number times 10^result, with the fewest decimals that still name its bits. */
int eeprom_get_fixed(const struct eeprom_image *image, enum eeprom_id id, s64 *value);

/* Returns false after an error message, which starts with @where. */
bool eeprom_parse(struct eeprom_image *image, enum eeprom_id id, const char *text,
		  const char *where);

/* Pairs of hex digits, with or without spaces. Returns their number, or -1. */
int eeprom_parse_bytes(const char *text, u8 *bytes, size_t size);

#endif /* EEPROM_FIELD_H */
