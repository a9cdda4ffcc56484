/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SLAVE_ADDRESS_H
#define SLAVE_ADDRESS_H

#include <linux/i2c.h>

/* A bound backend on a loopback bus has this in client->addr: see loopback/clients.c. */
#define SLAVE_ADDRESS_OFFSET	0x1000

static inline u16 slave_address(const struct i2c_client *client)
{
	return READ_ONCE(client->addr) & ~SLAVE_ADDRESS_OFFSET;
}

#endif /* SLAVE_ADDRESS_H */
