// SPDX-License-Identifier: GPL-2.0-only

#include "device.h"

static struct device_message *last_message(struct device *device)
{
	return &device->messages[(device->count - 1) % DEVICE_MESSAGES];
}

void device_start_or_stop(struct device *device, bool sda)
{
	if (device->state == DEVICE_RECEIVING)
		last_message(device)->stopped = sda && device->clocks == 1;
	device->state = sda ? DEVICE_IDLE : DEVICE_ADDRESS;
	device->clocks = 0;
}

static bool take_byte(struct device *device)
{
	struct device_message *message = last_message(device);

	if (device->state == DEVICE_RECEIVING) {
		message->bytes[message->size++ % sizeof(message->bytes)] = device->byte;
		return !device->takes || message->size <= device->takes;
	}

	if (device->byte >> 1 != device->address) {
		device->state = DEVICE_IDLE;
	} else if (device->byte & 1) {
		device->state = DEVICE_SENDING;
	} else {
		device->state = DEVICE_RECEIVING;
		device->count++;
		*last_message(device) = (struct device_message){};
	}

	return device->state != DEVICE_IDLE;
}

void device_clock(struct device *device, bool scl, bool sda)
{
	bool sending = device->state == DEVICE_SENDING;

	if (device->state == DEVICE_IDLE)
		return;

	if (scl) {
		if (++device->clocks <= 8)
			device->byte = device->byte << 1 | sda;
		else if (sending && sda)
			device->state = DEVICE_IDLE;
		return;
	}

	device->clocks %= 9;
	if (device->clocks < 8) {
		device->pulls_sda = sending && !(device->reply << device->clocks & 0x80);
	} else {
		device->pulls_sda = !sending && take_byte(device);
		device->reply += sending ? 37 : 0;
	}
}
