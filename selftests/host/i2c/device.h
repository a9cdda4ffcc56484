/* SPDX-License-Identifier: GPL-2.0-only */
/* Another target on the wire, such as a charger, which is never late and takes every byte */
#ifndef DEVICE_H
#define DEVICE_H

#include "bq-types.h"

#define DEVICE_MESSAGES	8

struct device_message {
	u8 size;
	u8 bytes[8];
	bool stopped;		/* by a stop in its proper place */
};

struct device {
	u8 address;
	u8 takes;		/* bytes of a message, or 0 for all */
	u8 reply;		/* the next byte that it sends; each is 37 more */
	bool pulls_sda;
	struct device_message messages[DEVICE_MESSAGES];
	unsigned int count;

	enum { DEVICE_IDLE, DEVICE_ADDRESS, DEVICE_RECEIVING, DEVICE_SENDING } state;
	u8 clocks;
	u8 byte;
};

void device_clock(struct device *device, bool scl, bool sda);
void device_start_or_stop(struct device *device, bool sda);

#endif /* DEVICE_H */
