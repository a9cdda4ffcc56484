// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <i2c/smbus.h>
#include <linux/i2c-dev.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "core/bus.h"
#include "core/number.h"
#include "core/sysfs.h"

#define MAX_BUS 0xfffff	/* i2c-dev's minor numbers */

#define FAULT_PROBES	3
/* hid-cp2112 gives up on a held bus after ten USB round trips. A NAK takes one. */
#define CP2112_NAK_MS	10

static int find_adapter(const char *name, int *bus)
{
	glob_t adapters = {};
	int matches = 0;

	glob(I2C_DEVICES "/i2c-[0-9]*", 0, NULL, &adapters);
	for (size_t i = 0; i < adapters.gl_pathc; i++) {
		const char *dir = adapters.gl_pathv[i];
		char text[64];

		if (!sysfs_read(dir, "name", text, sizeof(text)) && !strcmp(text, name)) {
			*bus = atoi(strrchr(dir, '-') + 1);
			matches++;
		}
	}
	globfree(&adapters);

	if (matches > 1)
		return fail(EXIT_USAGE, "%d buses are named '%s'; give a number", matches, name);
	if (!matches)
		return fail(EXIT_DEVICE, "no I2C bus is named '%s'; see 'i2cdetect -l'", name);
	return 0;
}

int bus_find(const char *name, int *bus)
{
	const char *digits = name;
	s64 number;

	if (!strncmp(digits, "/dev/", 5))
		digits += 5;
	if (!strncmp(digits, "i2c-", 4))
		digits += 4;
	if (parse_int(digits, &number))
		return find_adapter(name, bus);

	if (number < 0 || number > MAX_BUS)
		return fail(EXIT_USAGE, "'%s' is not a bus number", name);
	*bus = number;
	return 0;
}

static int explain_open_error(int bus, const char *path)
{
	char dir[SYSFS_PATH_SIZE];

	if (errno == EACCES)
		return fail(EXIT_DEVICE, "%s: %m; run as root or join the i2c group", path);
	if (errno != ENOENT)
		return fail(EXIT_DEVICE, "%s: %m", path);

	snprintf(dir, sizeof(dir), I2C_DEVICES "/i2c-%d", bus);
	if (access(dir, F_OK))
		return fail(EXIT_DEVICE, "there is no I2C bus %d; see 'i2cdetect -l'", bus);
	return fail(EXIT_DEVICE, "%s does not exist; run 'modprobe i2c-dev'", path);
}

static int open_client(struct bus_client *client, int bus, u8 address, unsigned long claim)
{
	char path[32];
	int err;

	*client = (struct bus_client){ .bus = bus, .address = address };
	snprintf(path, sizeof(path), "/dev/i2c-%d", bus);
	client->fd = open(path, O_RDWR | O_CLOEXEC);
	if (client->fd < 0)
		return explain_open_error(bus, path);

	if (!ioctl(client->fd, I2C_FUNCS, &client->funcs) && !ioctl(client->fd, claim, address))
		return 0;

	if (errno == EBUSY)
		err = fail(EXIT_REFUSED,
			   "a kernel driver holds 0x%02x on bus %d; to release it: echo %d-%04x > "
			   I2C_DEVICES "/%d-%04x/driver/unbind",
			   address, bus, bus, address, bus, address);
	else
		err = fail(EXIT_DEVICE, "%s: %m", path);
	close(client->fd);
	client->fd = -1;
	return err;
}

int bus_open(struct bus_client *client, int bus, u8 address)
{
	return open_client(client, bus, address, I2C_SLAVE);
}

int bus_open_shared(struct bus_client *client, int bus, u8 address)
{
	return open_client(client, bus, address, I2C_SLAVE_FORCE);
}

bool bus_can_read_bytes(const struct bus_client *client)
{
	return client->funcs & (I2C_FUNC_I2C | I2C_FUNC_SMBUS_READ_I2C_BLOCK);
}

/* Plain messages come first, since hid-mcp2221 offers an I2C block read that never reads. */
int bus_read_bytes(struct bus_client *client, u8 command, u8 *bytes, size_t len)
{
	struct i2c_msg msgs[] = {
		{ .addr = client->address, .len = 1, .buf = &command },
		{ .addr = client->address, .flags = I2C_M_RD, .len = len, .buf = bytes },
	};
	struct i2c_rdwr_ioctl_data transfer = { msgs, ARRAY_SIZE(msgs) };
	int got;

	if (client->funcs & I2C_FUNC_I2C) {
		if (ioctl(client->fd, I2C_RDWR, &transfer) >= 0)
			return 0;
		if (errno != EOPNOTSUPP)
			return -errno;
		/* Such as the first CP2112s, whose driver logs each repeated start that it refuses */
		client->funcs &= ~I2C_FUNC_I2C;
	}

	got = i2c_smbus_read_i2c_block_data(client->fd, command, len, bytes);
	if (got < 0)
		return got;
	return (size_t)got == len ? 0 : -EPROTO;
}

static s64 now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

static bool is_cp2112(int bus)
{
	char dir[SYSFS_PATH_SIZE], name[64];

	snprintf(dir, sizeof(dir), I2C_DEVICES "/i2c-%d", bus);
	return !sysfs_read(dir, "name", name, sizeof(name)) && strstr(name, "CP2112") == name;
}

static const char *probe(const struct bus_client *client, u8 command)
{
	s64 start_ms = now_ms();
	int result = client->funcs & I2C_FUNC_SMBUS_READ_WORD_DATA ?
		     i2c_smbus_read_word_data(client->fd, command) :
		     i2c_smbus_read_byte_data(client->fd, command);

	switch (min_t(int, result, 0)) {
	case 0:
	case -ENXIO:
	case -EREMOTEIO:
	case -EIO:	/* adapters differ in what they call a NAK */
		return NULL;
	case -ETIMEDOUT:
		if (now_ms() - start_ms < CP2112_NAK_MS && is_cp2112(client->bus))
			return NULL;
		return "the bus times out: something holds a line low, or the adapter hangs; check the wires and the pull-up resistors, and plug a USB adapter in again";
	case -EBUSY:
		return "the adapter is busy; on a PC's own SMBus the firmware (ACPI) has taken it over, and only another adapter will do";
	case -EAGAIN:
		return "another master keeps winning the bus; disconnect it";
	default:
		return strerror(-result);
	}
}

const char *bus_fault(const struct bus_client *client, u8 command)
{
	const char *fault = probe(client, command);

	for (int i = 1; fault && i < FAULT_PROBES; i++)
		fault = probe(client, command);
	return fault;
}
