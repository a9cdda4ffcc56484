// SPDX-License-Identifier: GPL-2.0-only
/*
 * Like i2c-algo-bit, this host starts without looking at the bus, does not
 * arbitrate, tries an address four times, each after a stop, and ignores a
 * timeout in a repeated start or a stop.
 *
 * Each stage is a string: D and d release and pull SDA, C and c SCL, s samples
 * SDA, and a dot is a quarter of a period. C waits for the line to rise.
 */
#include <errno.h>
#include <stdio.h>

#include "host.h"

#define START		"d..c."
#define RESTART		"D.C.." START
#define STOP		"d.C..D.."
#define RETRIES		3

static void enter(struct host *host, int stage, const char *program)
{
	host->stage = stage;
	host->next = host->program;
	snprintf(host->program, sizeof(host->program), "%s", program);
}

static const char *sampling_clock(const struct host *host)
{
	return host->controller ? "Cs..c." : "C..sc.";
}

static void send_byte(struct host *host, int stage, u8 byte)
{
	enter(host, stage, "");
	for (int bit = 7; bit >= 0; bit--)
		strcat(host->program, byte >> bit & 1 ? "D.C..c." : "d.C..c.");
	strcat(strcat(host->program, "D."), sampling_clock(host));
}

static void finish(struct host *host, int result)
{
	host->transfer->result = result;
	enter(host, HOST_STOP, STOP);
}

static void next_byte(struct host *host)
{
	const struct transfer *transfer = host->transfer;

	if (host->reading && host->index < transfer->reads) {
		enter(host, HOST_READ, "D");
		for (int bit = 0; bit < 8; bit++)
			strcat(strcat(host->program, "."), sampling_clock(host));
	} else if (!host->reading && host->index < transfer->writes) {
		send_byte(host, HOST_WRITE, transfer->out[host->index++]);
	} else if (!host->reading && transfer->reads) {
		host->reading = true;
		host->index = 0;
		host->retries = 0;
		enter(host, HOST_START, RESTART);
	} else {
		finish(host, 0);
	}
}

static void end_stage(struct host *host, bool timed_out)
{
	struct transfer *transfer = host->transfer;
	bool refused = timed_out || host->sampled & 1;
	u8 address = host->reading && transfer->read_address ? transfer->read_address :
							       transfer->address;

	if (host->stage == HOST_START) {
		send_byte(host, HOST_ADDRESS, address << 1 | host->reading);
	} else if (host->stage == HOST_STOP) {
		host->stage = HOST_DONE;
		host->due_ns = I2C_ENGINE_NEVER;
	} else if (host->stage == HOST_ADDRESS && refused) {
		if (!host->controller && host->retries++ < RETRIES)
			enter(host, HOST_START, STOP ".." START);
		else
			finish(host, -ENXIO);
	} else if (timed_out || (host->stage == HOST_WRITE && refused)) {
		finish(host, timed_out ? -ETIMEDOUT : -EIO);
	} else if (host->stage == HOST_READ) {
		transfer->in[host->index++] = host->sampled;
		enter(host, HOST_ACK, host->index < transfer->reads ? "d.C..c." : ".C..c.");
	} else {
		next_byte(host);
	}
}

void host_begin(struct host *host, struct transfer *transfer, u64 when_ns)
{
	host->transfer = transfer;
	host->reading = transfer->reads && !transfer->writes;
	host->index = 0;
	host->retries = 0;
	host->clocks = 0;
	host->due_ns = when_ns;
	enter(host, HOST_START, START);
}

static void wait_for_clock(struct host *host, u64 now_ns, bool scl)
{
	if (!scl && now_ns < host->waits_until_ns) {
		host->due_ns = host->waits_until_ns;
		return;
	}

	host->waits_until_ns = 0;
	if (!scl && host->stage != HOST_START && host->stage != HOST_STOP)
		end_stage(host, true);
}

void host_step(struct host *host, u64 now_ns, const bool level[I2C_LINES])
{
	char order;

	host->due_ns = now_ns;
	if (host->waits_until_ns) {
		wait_for_clock(host, now_ns, level[I2C_SCL]);
		return;
	}

	order = *host->next++;
	switch (order) {
	case 'D':
	case 'd':
		host->pulled[I2C_SDA] = order == 'd';
		break;
	case 'C':
		host->pulled[I2C_SCL] = false;
		host->waits_until_ns = now_ns + host->timeout_ns;
		host->clocks++;
		break;
	case 'c':
		host->pulled[I2C_SCL] = true;
		break;
	case 's':
		host->sampled = host->sampled << 1 | level[I2C_SDA];
		break;
	case '.':
		host->due_ns += host->quarter_ns;
		break;
	default:
		end_stage(host, false);
	}
}
