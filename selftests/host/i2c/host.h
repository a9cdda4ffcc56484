/* SPDX-License-Identifier: GPL-2.0-only */
/* A host with the waveform and the habits of Linux's i2c-algo-bit */
#ifndef HOST_H
#define HOST_H

#include "i2c/engine.h"

#define HOST_BYTES	40

/* A write, a read, or both with a repeated start between */
struct transfer {
	u8 address;
	u8 read_address;	/* if it differs */
	u8 writes;
	u8 reads;
	u8 out[HOST_BYTES];
	u8 in[HOST_BYTES];
	int result;
};

struct host {
	u32 quarter_ns;		/* of a clock period */
	u32 timeout_ns;
	bool controller;	/* samples at the rising edge, and tries no address again */

	bool pulled[I2C_LINES];
	unsigned int clocks;
	u64 due_ns;		/* of its next step */
	u64 waits_until_ns;	/* while SCL is held, or 0 */

	struct transfer *transfer;
	enum { HOST_DONE, HOST_START, HOST_ADDRESS, HOST_WRITE, HOST_READ, HOST_ACK, HOST_STOP } stage;
	bool reading;
	unsigned int index;
	unsigned int retries;
	unsigned int sampled;
	char program[128];
	const char *next;
};

void host_begin(struct host *host, struct transfer *transfer, u64 when_ns);

/* One step, at host->due_ns or when SCL rises while it waits */
void host_step(struct host *host, u64 now_ns, const bool level[I2C_LINES]);

#endif /* HOST_H */
