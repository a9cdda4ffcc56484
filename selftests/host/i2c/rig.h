/* SPDX-License-Identifier: GPL-2.0-only */
/* A gauge of plain words behind the engine, and the transfers that tests and benchmark share */
#ifndef RIG_H
#define RIG_H

#include "wire.h"

#define GAUGE		0x0b
#define CHARGER		0x09

struct gauge {
	u16 words[256];
	bool refuses_address;
	int refuses_byte;
	char events[512];	/* as i2c-slave-recorder writes them */

	u8 command;
	u8 low_byte;
	unsigned int written;
	unsigned int sent;
};

extern struct gauge gauge;

enum outcome { GOOD, FAILED, WRONG, OUTCOMES };

/* What a charger makes of a broadcast, from the best to the worst */
enum received { NOTHING, THE_WORD, TOO_SHORT, OTHER_BYTES, ANOTHER_WORD, RECEIVED_KINDS };

/* A Pi 5's cost of a register access, a host that gives up after 25 ms, and a charger */
void rig_reset(u32 host_khz, u32 latency_us, bool one_cpu, u64 seed);

int rig_transfer(struct transfer *transfer);
enum outcome rig_read_word(u8 command);
enum outcome rig_write_word(u8 command, u16 word);

/* A read or, one time in four, a write, after a pause of any length */
enum outcome rig_any_transfer(void);

/* The host reads the other device. WRONG if the engine pulled a line. */
enum outcome rig_other_transfer(void);

/* Broadcasts ChargingVoltage, and @after_ns later the host starts a read. */
enum outcome rig_collide(u64 after_ns, u8 command, u16 voltage_mv, enum received *received);

#endif /* RIG_H */
