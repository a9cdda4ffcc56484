// SPDX-License-Identifier: GPL-2.0-only
/* Table 4: what each command reads, who may write it, and the seal. */
#include "internal.h"

#define FIRST_OPTIONAL_COMMAND	0x3c	/* of the four that end the SBS command set */
#define AT_RATE_OK_TRUE		0x0008	/* as real packs answer */
#define MODE_WRITABLE		(BQ2040_MODE_NO_CHARGER_BROADCAST | BQ2040_MODE_NO_BROADCAST)

enum source {
	RESERVED,
	COMPUTED,
	EEPROM_WORD,
	EEPROM_BLOCK,
};

struct command {
	u8 source;
	u8 address;
	u8 max_count;
};

static const struct command commands[] = {
	[BQ2040_MANUFACTURER_ACCESS ... BQ2040_CHARGING_CURRENT] = { COMPUTED },
	[BQ2040_CHARGING_VOLTAGE] = { EEPROM_WORD, BQ2040_EE_CHARGING_VOLTAGE },
	[BQ2040_BATTERY_STATUS] = { COMPUTED },
	[BQ2040_CYCLE_COUNT] = { COMPUTED },
	[BQ2040_DESIGN_CAPACITY] = { EEPROM_WORD, BQ2040_EE_DESIGN_CAPACITY },
	[BQ2040_DESIGN_VOLTAGE] = { EEPROM_WORD, BQ2040_EE_DESIGN_VOLTAGE },
	[BQ2040_SPECIFICATION_INFO] = { EEPROM_WORD, BQ2040_EE_SPECIFICATION_INFO },
	[BQ2040_MANUFACTURE_DATE] = { EEPROM_WORD, BQ2040_EE_MANUFACTURE_DATE },
	[BQ2040_SERIAL_NUMBER] = { EEPROM_WORD, BQ2040_EE_SERIAL_NUMBER },
	[BQ2040_MANUFACTURER_NAME] = { EEPROM_BLOCK, BQ2040_EE_MANUFACTURER_NAME,
				       BQ2040_MANUFACTURER_NAME_MAX },
	[BQ2040_DEVICE_NAME] = { EEPROM_BLOCK, BQ2040_EE_DEVICE_NAME, BQ2040_DEVICE_NAME_MAX },
	[BQ2040_DEVICE_CHEMISTRY] = { EEPROM_BLOCK, BQ2040_EE_DEVICE_CHEMISTRY,
				      BQ2040_DEVICE_CHEMISTRY_MAX },
	[BQ2040_MANUFACTURER_DATA] = { EEPROM_BLOCK, BQ2040_EE_MANUFACTURER_DATA,
				       BQ2040_MANUFACTURER_DATA_MAX },
	[BQ2040_FLAGS] = { COMPUTED },
	/* "SBD Seal" lets these two be read, and nothing says what they hold. */
	[FIRST_OPTIONAL_COMMAND ... FIRST_OPTIONAL_COMMAND + 1] = { COMPUTED },
	[BQ2040_EDV1] = { EEPROM_WORD, BQ2040_EE_EDV1 },
	[BQ2040_EDVF] = { EEPROM_WORD, BQ2040_EE_EDVF },
};

static u16 computed_word(const struct bq2040_gauge *gauge, u8 command)
{
	const struct bq2040_ram *ram = &gauge->ram;

	switch (command) {
	case BQ2040_MANUFACTURER_ACCESS:
		return ram->manufacturer_access;
	case BQ2040_REMAINING_CAPACITY_ALARM:
		return ram->capacity_alarm_mah;
	case BQ2040_REMAINING_TIME_ALARM:
		return ram->time_alarm_min;
	case BQ2040_BATTERY_MODE:
		return ram->mode;
	case BQ2040_AT_RATE:
		return ram->at_rate_ma;
	case BQ2040_AT_RATE_TIME_TO_FULL:
		return bq2040_time_to_full(gauge, ram->at_rate_ma);
	case BQ2040_AT_RATE_TIME_TO_EMPTY:
		return bq2040_time_to_empty(gauge, ram->at_rate_ma);
	case BQ2040_AT_RATE_OK:
		return ram->flags & BQ2040_FLAG_EDVF ? 0 : AT_RATE_OK_TRUE;
	case BQ2040_TEMPERATURE:
		return ram->measure.temp_dc + BQ2040_ZERO_CELSIUS_DK;
	case BQ2040_VOLTAGE:
		return ram->measure.voltage_mv;
	case BQ2040_CURRENT:
		return ram->measure.current_ma;
	case BQ2040_AVERAGE_CURRENT:
		return ram->measure.average_ma;
	case BQ2040_MAX_ERROR:
		return ram->max_error;
	case BQ2040_RELATIVE_STATE_OF_CHARGE:
		return bq2040_percent_of(gauge, ram->count.fcc_mah);
	case BQ2040_ABSOLUTE_STATE_OF_CHARGE:
		return bq2040_percent_of(gauge, config_word(gauge, BQ2040_EE_DESIGN_CAPACITY));
	case BQ2040_REMAINING_CAPACITY:
		return ram->count.rm_mah;
	case BQ2040_FULL_CHARGE_CAPACITY:
		return ram->count.fcc_mah;
	case BQ2040_RUN_TIME_TO_EMPTY:
		return bq2040_time_to_empty(gauge, ram->measure.current_ma);
	case BQ2040_AVERAGE_TIME_TO_EMPTY:
		return bq2040_time_to_empty(gauge, ram->measure.average_ma);
	case BQ2040_AVERAGE_TIME_TO_FULL:
		return bq2040_time_to_full(gauge, ram->measure.average_ma);
	case BQ2040_CHARGING_CURRENT:
		return ram->charge.request_ma;
	case BQ2040_BATTERY_STATUS:
		return ram->status;
	case BQ2040_CYCLE_COUNT:
		return ram->learn.cycle_count;
	case BQ2040_FLAGS:
		return ram->flags;
	default:
		return 0;
	}
}

unsigned int bq2040_gauge_peek_bytes(const struct bq2040_gauge *gauge, u8 command,
				     u8 reply[BQ2040_REPLY_MAX])
{
	const struct command *entry;
	u16 word;

	if (command >= ARRAY_SIZE(commands) || commands[command].source == RESERVED)
		return 0;
	entry = &commands[command];

	if (entry->source == EEPROM_BLOCK) {
		reply[0] = min_t(u8, config_byte(gauge, entry->address), entry->max_count);
		memcpy(&reply[1], &gauge->ram.config[entry->address + 1], reply[0]);
		return 1 + reply[0];
	}

	if (entry->source == EEPROM_WORD)
		word = config_word(gauge, entry->address);
	else
		word = computed_word(gauge, command);
	reply[0] = word & 0xff;
	reply[1] = word >> 8;
	return 2;
}

u16 bq2040_gauge_peek(const struct bq2040_gauge *gauge, u8 command)
{
	u8 reply[BQ2040_REPLY_MAX] = { 0xff, 0xff };

	bq2040_gauge_peek_bytes(gauge, command, reply);
	return reply[0] | reply[1] << 8;
}

void bq2040_gauge_set_error(struct bq2040_gauge *gauge, enum bq2040_error error)
{
	gauge->ram.status &= ~BQ2040_STATUS_ERROR;
	gauge->ram.status |= error;
}

static bool unsealed(const struct bq2040_gauge *gauge)
{
	return config_byte(gauge, BQ2040_EE_ACCESS_PROTECT) & BQ2040_EE_ACCESS_UNSEALED;
}

/* Whether the command byte itself is accepted */
enum bq2040_error bq2040_command_check(const struct bq2040_gauge *gauge, u8 command)
{
	if (command == BQ2040_RESET && unsealed(gauge))
		return BQ2040_ERROR_OK;
	if (command >= ARRAY_SIZE(commands))
		return BQ2040_ERROR_UNSUPPORTED_COMMAND;
	if (commands[command].source == RESERVED)
		return BQ2040_ERROR_RESERVED_COMMAND;
	return BQ2040_ERROR_OK;
}

enum bq2040_error bq2040_command_check_write(const struct bq2040_gauge *gauge, u8 command)
{
	if (command <= BQ2040_AT_RATE)
		return BQ2040_ERROR_OK;
	if (unsealed(gauge) && (command == BQ2040_MAX_ERROR || command == BQ2040_RESET))
		return BQ2040_ERROR_OK;
	return bq2040_command_check(gauge, command) ?: BQ2040_ERROR_ACCESS_DENIED;
}

static enum bq2040_error store(struct bq2040_gauge *gauge, u8 command, u16 word)
{
	struct bq2040_ram *ram = &gauge->ram;

	switch (command) {
	case BQ2040_MANUFACTURER_ACCESS:
		ram->manufacturer_access = word;
		break;
	case BQ2040_REMAINING_CAPACITY_ALARM:
		ram->capacity_alarm_mah = word;
		break;
	case BQ2040_REMAINING_TIME_ALARM:
		ram->time_alarm_min = word;
		break;
	case BQ2040_BATTERY_MODE:
		ram->mode = (ram->mode & ~MODE_WRITABLE) | (word & MODE_WRITABLE);
		if (word & BQ2040_MODE_NO_BROADCAST)
			gauge->message_ring.count = 0;
		break;
	case BQ2040_AT_RATE:
		ram->at_rate_ma = (s16)word;
		break;
	case BQ2040_MAX_ERROR:
		if (word > 100)
			return BQ2040_ERROR_OVERFLOW;
		ram->max_error = word;
		break;
	case BQ2040_RESET:
		if (ram->max_error || word != BQ2040_RESET_KEY)
			return BQ2040_ERROR_UNKNOWN;
		bq2040_gauge_reset(gauge);
		break;
	}

	bq2040_status_update(gauge);
	bq2040_master_update(gauge);
	return BQ2040_ERROR_OK;
}

enum bq2040_error bq2040_gauge_write(struct bq2040_gauge *gauge, u8 command, u16 word)
{
	enum bq2040_error error;

	error = bq2040_command_check_write(gauge, command) ?: store(gauge, command, word);
	bq2040_gauge_set_error(gauge, error);
	return error;
}
