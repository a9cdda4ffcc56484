/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * bq2040 commands and register bits, from TI data sheet SLUS005 rev. E.
 * Facts only: this header is shared by the kernel, the tool and the model.
 */
#ifndef BQ2040_H
#define BQ2040_H

#include "bq-types.h"

/* SMBus addresses, 7 bits */
#define BQ2040_ADDR_HOST			0x08
#define BQ2040_ADDR_CHARGER			0x09
#define BQ2040_ADDR_BATTERY			0x0b

/* Table 4 */
#define BQ2040_MANUFACTURER_ACCESS		0x00
#define BQ2040_REMAINING_CAPACITY_ALARM		0x01	/* mAh */
#define BQ2040_REMAINING_TIME_ALARM		0x02	/* min */
#define BQ2040_BATTERY_MODE			0x03
#define BQ2040_AT_RATE				0x04	/* mA, signed */
#define BQ2040_AT_RATE_TIME_TO_FULL		0x05	/* min */
#define BQ2040_AT_RATE_TIME_TO_EMPTY		0x06	/* min */
#define BQ2040_AT_RATE_OK			0x07
#define BQ2040_TEMPERATURE			0x08	/* 0.1 K */
#define BQ2040_VOLTAGE				0x09	/* mV */
#define BQ2040_CURRENT				0x0a	/* mA, signed */
#define BQ2040_AVERAGE_CURRENT			0x0b	/* mA, signed */
#define BQ2040_MAX_ERROR			0x0c	/* % */
#define BQ2040_RELATIVE_STATE_OF_CHARGE		0x0d	/* % */
#define BQ2040_ABSOLUTE_STATE_OF_CHARGE		0x0e	/* % */
#define BQ2040_REMAINING_CAPACITY		0x0f	/* mAh */
#define BQ2040_FULL_CHARGE_CAPACITY		0x10	/* mAh */
#define BQ2040_RUN_TIME_TO_EMPTY		0x11	/* min */
#define BQ2040_AVERAGE_TIME_TO_EMPTY		0x12	/* min */
#define BQ2040_AVERAGE_TIME_TO_FULL		0x13	/* min */
#define BQ2040_CHARGING_CURRENT			0x14	/* mA */
#define BQ2040_CHARGING_VOLTAGE			0x15	/* mV */
#define BQ2040_BATTERY_STATUS			0x16
#define BQ2040_CYCLE_COUNT			0x17
#define BQ2040_DESIGN_CAPACITY			0x18	/* mAh */
#define BQ2040_DESIGN_VOLTAGE			0x19	/* mV */
#define BQ2040_SPECIFICATION_INFO		0x1a
#define BQ2040_MANUFACTURE_DATE			0x1b
#define BQ2040_SERIAL_NUMBER			0x1c
#define BQ2040_MANUFACTURER_NAME		0x20	/* block */
#define BQ2040_DEVICE_NAME			0x21	/* block */
#define BQ2040_DEVICE_CHEMISTRY			0x22	/* block */
#define BQ2040_MANUFACTURER_DATA		0x23	/* block */
#define BQ2040_FLAGS				0x2f	/* FLAGS2 << 8 | FLAGS1 */
#define BQ2040_EDV1				0x3e	/* mV, two's complement */
#define BQ2040_EDVF				0x3f	/* mV, two's complement */

/* Longest block of each string command */
#define BQ2040_MANUFACTURER_NAME_MAX		11
#define BQ2040_DEVICE_NAME_MAX			7
#define BQ2040_DEVICE_CHEMISTRY_MAX		5
#define BQ2040_MANUFACTURER_DATA_MAX		5

/* Software reset: write 0 to MaxError, then the key to this command. */
#define BQ2040_RESET				0x64
#define BQ2040_RESET_KEY			0x8009

/* The command of an AlarmWarning broadcast */
#define BQ2040_ALARM_WARNING			0x16

/* A time prediction that does not apply */
#define BQ2040_TIME_INVALID			0xffff

/* Both states of charge are valid only strictly between these capacities. */
#define BQ2040_PERCENT_VALID_ABOVE_MAH		1504
#define BQ2040_PERCENT_VALID_BELOW_MAH		10400

/* BatteryMode */
#define BQ2040_MODE_NO_CHARGER_BROADCAST	BIT(14)
#define BQ2040_MODE_NO_BROADCAST		BIT(13)
#define BQ2040_MODE_CONDITION			BIT(7)
#define BQ2040_MODE_RESERVED			(BIT(15) | GENMASK(12, 8) | GENMASK(6, 0))

/* BatteryStatus, Tables 5 and 9 */
#define BQ2040_STATUS_OVER_CHARGED_ALARM	BIT(15)
#define BQ2040_STATUS_TERMINATE_CHARGE_ALARM	BIT(14)
#define BQ2040_STATUS_OVER_TEMP_ALARM		BIT(12)
#define BQ2040_STATUS_TERMINATE_DISCHARGE_ALARM	BIT(11)
#define BQ2040_STATUS_REMAINING_CAPACITY_ALARM	BIT(9)
#define BQ2040_STATUS_REMAINING_TIME_ALARM	BIT(8)
#define BQ2040_STATUS_INITIALIZED		BIT(7)
#define BQ2040_STATUS_DISCHARGING		BIT(6)
#define BQ2040_STATUS_FULLY_CHARGED		BIT(5)
#define BQ2040_STATUS_FULLY_DISCHARGED		BIT(4)
#define BQ2040_STATUS_RESERVED			(BIT(13) | BIT(10))
#define BQ2040_STATUS_ERROR			GENMASK(3, 0)

/* Table 8 */
enum bq2040_error {
	BQ2040_ERROR_OK,
	BQ2040_ERROR_BUSY,
	BQ2040_ERROR_RESERVED_COMMAND,
	BQ2040_ERROR_UNSUPPORTED_COMMAND,
	BQ2040_ERROR_ACCESS_DENIED,
	BQ2040_ERROR_OVERFLOW,
	BQ2040_ERROR_BAD_SIZE,
	BQ2040_ERROR_UNKNOWN,
};

/* Table 6, as bits of the word that BQ2040_FLAGS returns */
#define BQ2040_FLAG_DMODE			BIT(15)
#define BQ2040_FLAG_PSTAT			BIT(14)
#define BQ2040_FLAG_CHM				BIT(13)
#define BQ2040_FLAG_CC				BIT(12)
#define BQ2040_FLAG_NO_BROADCAST		BIT(11)	/* presets BatteryMode bit 13 */
#define BQ2040_FLAG_OV				BIT(10)
#define BQ2040_FLAG_LTF				BIT(9)
#define BQ2040_FLAG_OC				BIT(8)
#define BQ2040_FLAG_DTDT			BIT(7)
#define BQ2040_FLAG_IMIN			BIT(6)
#define BQ2040_FLAG_VQ				BIT(5)
#define BQ2040_FLAG_RESERVED			BIT(4)
#define BQ2040_FLAG_VDQ				BIT(3)
#define BQ2040_FLAG_OVLD			BIT(2)
#define BQ2040_FLAG_EDV1			BIT(1)
#define BQ2040_FLAG_EDVF			BIT(0)

/* ManufactureDate */
#define BQ2040_DATE_YEAR			GENMASK(15, 9)
#define BQ2040_DATE_MONTH			GENMASK(8, 5)
#define BQ2040_DATE_DAY				GENMASK(4, 0)
#define BQ2040_DATE_EPOCH			1980

#endif /* BQ2040_H */
