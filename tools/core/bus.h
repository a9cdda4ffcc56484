/* SPDX-License-Identifier: GPL-2.0-only */
/* I2C buses through i2c-dev. The int functions return an enum exit_code, unless noted. */
#ifndef CORE_BUS_H
#define CORE_BUS_H

#include "core/message.h"

#define I2C_DEVICES "/sys/bus/i2c/devices"

/* @name is "3", "i2c-3", "/dev/i2c-3" or the name of exactly one adapter. */
int bus_find(const char *name, int *bus);

struct bus_client {
	int fd;			/* for libi2c; the caller closes it */
	int bus;
	u8 address;
	unsigned long funcs;	/* I2C_FUNC_* */
};

/* Never forces an address that a kernel driver holds: that is EXIT_REFUSED. */
int bus_open(struct bus_client *client, int bus, u8 address);
/* Shares the address with its driver, which has to be one that can bear that. */
int bus_open_shared(struct bus_client *client, int bus, u8 address);

bool bus_can_read_bytes(const struct bus_client *client);
/* Sends @command and reads up to 32 bytes. Returns 0 or a negative errno, and prints nothing. */
int bus_read_bytes(struct bus_client *client, u8 command, u8 *bytes, size_t len);

/*
 * After a failure, reads @command to find out whose it is. Returns what is wrong with
 * the bus and what to do, or NULL if the bus works, even if nothing answers on it.
 */
const char *bus_fault(const struct bus_client *client, u8 command);

#endif /* CORE_BUS_H */
