// SPDX-License-Identifier: GPL-2.0-only
/*
 * Slave events in any order, between changes of inputs and time. Besides the
 * sanitizers' findings, it is a failure if an invariant breaks, if the bus
 * gets through the seal, or if a clean read afterwards goes wrong.
 */
#include <assert.h>

#include "invariants.h"
#include "bq2040/smbus.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

static struct bq2040_gauge gauge;
static struct bq2040_smbus bus;

static void slave_event(u8 event, u8 byte)
{
	u16 fcc_mah = bq2040_gauge_peek(&gauge, 0x10);
	u16 rm_mah = bq2040_gauge_peek(&gauge, 0x0f);
	u16 max_error = bq2040_gauge_peek(&gauge, 0x0c);
	u8 eeprom[sizeof(gauge.eeprom)];

	memcpy(eeprom, gauge.eeprom, sizeof(eeprom));

	switch (event) {
	case 0:
		bq2040_smbus_write_requested(&bus, &gauge);
		break;
	case 1:
		bq2040_smbus_read_requested(&bus, &gauge);
		break;
	case 2:
		bq2040_smbus_read_processed(&bus);
		break;
	case 3:
		bq2040_smbus_stop(&bus, &gauge);
		break;
	case 4:
		bq2040_smbus_refuse(&bus, &gauge, byte % 8);
		break;
	default:
		bq2040_smbus_write_received(&bus, &gauge, byte);
	}

	assert(!memcmp(eeprom, gauge.eeprom, sizeof(eeprom)));
	assert(bq2040_gauge_peek(&gauge, 0x10) == fcc_mah);
	if (!(eeprom[0x3d] & 0x08)) {
		assert(bq2040_gauge_peek(&gauge, 0x0f) == rm_mah);
		assert(bq2040_gauge_peek(&gauge, 0x0c) == max_error);
	}
}

static void expect_clean_read(void)
{
	u16 word;

	bq2040_smbus_write_requested(&bus, &gauge);
	assert(bq2040_smbus_write_received(&bus, &gauge, 0x19));
	word = bq2040_smbus_read_requested(&bus, &gauge);
	word |= bq2040_smbus_read_processed(&bus) << 8;
	assert(word == 14400);
}

/* The first two bytes are the seal and a string's count. Pairs of action and value follow. */
int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	u8 image[BQ2040_EE_USED];

	if (size < 2)
		return 0;

	memcpy(image, bq2040_example_image, sizeof(image));
	image[0x3d] = data[0];
	image[0x20] = data[1];
	bq2040_gauge_init(&gauge, image, sizeof(image));
	bq2040_gauge_set_remaining(&gauge, 1990);
	memset(&bus, 0, sizeof(bus));

	for (size_t i = 2; i + 1 < size; i += 2) {
		struct bq2040_inputs inputs = gauge.inputs;
		u8 action = data[i] % 12, value = data[i + 1];

		if (action == 8)
			inputs.voltage_mv = 10000 + value * 32;
		else if (action == 9)
			inputs.current_ma = (s8)value * 64;
		else if (action == 10)
			inputs.bus_low = value & 1;
		else if (action == 11)
			bq2040_gauge_advance(&gauge, value * 50);
		else
			slave_event(action, value);

		bq2040_gauge_set_inputs(&gauge, &inputs);
		assert(!broken_invariant(&gauge));
	}

	expect_clean_read();
	return 0;
}
