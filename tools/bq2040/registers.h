/* SPDX-License-Identifier: GPL-2.0-only */
/* The registers of Table 4, and how to show them. */
#ifndef BQ2040_REGISTERS_H
#define BQ2040_REGISTERS_H

#include "bq2040-identify.h"
#include "bq2040-snapshot.h"
#include "bq2040.h"
#include "core/report.h"

#define ZERO_CELSIUS_DK	2731
#define MAX_ERROR_RESET	100	/* MaxError until a capacity has been learned */
/* Table 10's filter and sense resistor count nothing below 6 mA. Table 3's offset is within it. */
#define IDLE_MA		6

enum register_kind {
	REG_UNSIGNED,
	REG_SIGNED,
	REG_MINUTES,	/* or BQ2040_TIME_INVALID */
	REG_TEMPERATURE,
	REG_THRESHOLD,	/* two's complement or plain */
	REG_BOOLEAN,
	REG_HEX,
	REG_FLAGS,
	REG_DATE,
	REG_STRING,
};

struct register_info {
	u8 command;
	const char *key;	/* in JSON and on the command line */
	const char *label;
	enum register_kind kind;
	const char *unit;
	const struct flag_name *flags;
	const char *section;	/* on the first register of each */
};

/* In the order of a report; ends with an empty entry. */
extern const struct register_info register_table[];

#define for_each_register(info) \
	for (const struct register_info *info = register_table; info->key; info++)

/* A gauge at one moment, indexed by command. */
struct registers {
	u64 valid;
	u64 foreign;	/* not valid, because this gauge is no bq2040 and means something else */
	u16 word[BQ2040_SNAPSHOT_WORDS];
	struct bq2040_block block[BQ2040_SNAPSHOT_BLOCKS];
};

#define COMMAND_BIT(command) (1ULL << (command))

/* Those that the Smart Battery specification leaves to each maker */
#define OWN_COMMANDS \
	(COMMAND_BIT(BQ2040_FLAGS) | COMMAND_BIT(BQ2040_EDV1) | COMMAND_BIT(BQ2040_EDVF))

static inline bool is_block_command(u8 command)
{
	return command >= BQ2040_MANUFACTURER_NAME && command <= BQ2040_MANUFACTURER_DATA;
}

static inline bool percent_is_valid(u16 capacity_mah)
{
	return capacity_mah > BQ2040_PERCENT_VALID_ABOVE_MAH &&
	       capacity_mah < BQ2040_PERCENT_VALID_BELOW_MAH;
}

/* Of BQ2040_EDV1 or BQ2040_EDVF. DesignVoltage must have been read too. */
static inline u16 threshold_mv(const struct registers *registers, u8 command)
{
	return bq2040_decode_edv_mv(registers->word[command],
				    registers->word[BQ2040_DESIGN_VOLTAGE]);
}

/* NULL if there is none. A name may be spelled DesignCapacity or design_capacity. */
const struct register_info *register_by_name(const char *name);
const struct register_info *register_by_command(u8 command);

#define IDENTITY_COMMANDS \
	(COMMAND_BIT(BQ2040_BATTERY_MODE) | COMMAND_BIT(BQ2040_BATTERY_STATUS) | \
	 COMMAND_BIT(BQ2040_DESIGN_VOLTAGE) | COMMAND_BIT(BQ2040_SPECIFICATION_INFO) | \
	 OWN_COMMANDS)

/* Fills in @registers->foreign, once all of IDENTITY_COMMANDS have been asked for. */
void recognise_gauge(struct registers *registers);

void report_register(struct report *report, const struct register_info *info,
		     const struct registers *registers);
void report_registers(struct report *report, const struct registers *registers);

/* The names of the alarms and events in BatteryStatus and FLAGS, separated by spaces. */
void format_conditions(const struct registers *registers, char *text, size_t size);

/* verdict.c: wear, calibration and what stops a charge, in plain words */
void report_verdict(struct report *report, const struct registers *registers);

#endif /* BQ2040_REGISTERS_H */
