// SPDX-License-Identifier: GPL-2.0-only
/* Single SMBus transfers. With the driver bound, it makes them for us where it can. */
#include <errno.h>
#include <fcntl.h>
#include <i2c/smbus.h>
#include <linux/i2c-dev.h>
#include <stdlib.h>
#include <unistd.h>

#include "bq2040/link.h"
#include "core/kernel.h"

#define DEBUGFS		"/sys/kernel/debug"
#define I2C_DEV_CLASS	"/sys/class/i2c-dev"
#define TEXT_SIZE	128

static int open_command_file(const struct pack *pack)
{
	char path[SYSFS_PATH_SIZE];

	snprintf(path, sizeof(path), DEBUGFS "/bq2040_battery/%s/command", pack->name);
	return open(path, O_RDWR | O_CLOEXEC);
}

/* The driver bears this: it checks all that it reads, and finds a reset by itself. */
static int go_round_driver(struct pack *pack)
{
	char device[PACK_NAME_SIZE], *address;
	int bus, err;

	if (sysfs_link_name(pack->dir, "device", device, sizeof(device)))
		return fail(EXIT_DEVICE, "%s: the driver has been unbound", pack->name);
	bus = strtol(device, &address, 10);

	err = access(I2C_DEV_CLASS, F_OK) ? load_module("i2c_dev") : 0;
	err = err ?: bus_open_shared(&pack->client, bus, strtoul(address + 1, NULL, 16));
	if (err)
		print_note("the driver's debugfs file is missing or under kernel lockdown (Secure Boot), so this needs i2c-dev");
	else
		*pack->dir = '\0';
	return err;
}

int link_open_raw_access(struct pack *pack)
{
	int fd;

	if (!pack_is_bound(pack))
		return 0;
	fd = open_command_file(pack);
	if (fd >= 0) {
		close(fd);
		return 0;
	}
	if (geteuid())
		return fail(EXIT_DEVICE, "%s: raw access through the driver needs root", pack->name);
	return go_round_driver(pack);
}

/* The answer replaces the request in @text. */
static int ask_driver(const struct pack *pack, char text[TEXT_SIZE])
{
	int fd = open_command_file(pack), err = 0;
	ssize_t len = -1;

	if (fd < 0)
		return -errno;
	if (write(fd, text, strlen(text)) >= 0)
		len = read(fd, text, TEXT_SIZE - 1);
	if (len < 0)
		err = -errno;
	else
		text[len] = '\0';
	close(fd);
	return err;
}

int link_read_word(struct pack *pack, u8 command, u16 *word)
{
	char text[TEXT_SIZE];
	int result;

	if (pack_is_bound(pack)) {
		sprintf(text, "read %#x", command);
		result = ask_driver(pack, text) ?: (u16)strtoul(text, NULL, 16);
	} else {
		result = i2c_smbus_read_word_data(pack->client.fd, command);
	}
	*word = result;
	return min_t(int, result, 0);
}

static int read_block_from_driver(const struct pack *pack, u8 command, struct bq2040_block *block)
{
	char text[TEXT_SIZE], *end;
	int err;

	sprintf(text, "block %#x", command);
	err = ask_driver(pack, text);
	for (char *at = text; !err && block->len < sizeof(block->data); at = end) {
		u8 byte = strtoul(at, &end, 16);

		if (end == at)
			break;
		block->data[block->len++] = byte;
	}
	return err;
}

/* The count, and then that many bytes */
static int read_block_as_bytes(struct bus_client *client, u8 command, struct bq2040_block *block)
{
	u8 bytes[I2C_SMBUS_BLOCK_MAX];
	int err = bus_read_bytes(client, command, bytes, 1);

	if (err)
		return err;
	block->len = bytes[0];
	if (block->len >= sizeof(bytes))
		return -EPROTO;

	err = bus_read_bytes(client, command, bytes, 1 + block->len);
	if (err)
		return err;
	memcpy(block->data, bytes + 1, block->len);
	return bytes[0] == block->len ? 0 : -EPROTO;
}

int link_read_block(struct pack *pack, u8 command, struct bq2040_block *block)
{
	struct bus_client *client = &pack->client;
	int len = -EOPNOTSUPP;

	*block = (struct bq2040_block){};
	if (pack_is_bound(pack))
		return read_block_from_driver(pack, command, block);

	if (client->funcs & I2C_FUNC_SMBUS_READ_BLOCK_DATA)
		len = i2c_smbus_read_block_data(client->fd, command, block->data);
	/* An empty string is an error to most block reads, and some adapters' never work. */
	if (len <= 0 && bus_can_read_bytes(client))
		return read_block_as_bytes(client, command, block);

	block->len = max_t(int, len, 0);
	return min_t(int, len, 0);
}

int link_write_words(struct pack *pack, const struct word_write *writes, int count)
{
	char text[TEXT_SIZE] = "write";
	int err = 0;

	for (int i = 0; i < count && !err; i++) {
		if (pack_is_bound(pack))
			sprintf(strchr(text, 0), " %#x %#x", writes[i].command, writes[i].word);
		else
			err = i2c_smbus_write_word_data(pack->client.fd, writes[i].command,
							writes[i].word);
	}
	return pack_is_bound(pack) ? ask_driver(pack, text) : err;
}

const char *link_fault(const struct pack *pack)
{
	return pack_is_bound(pack) ? NULL : bus_fault(&pack->client, BQ2040_TEMPERATURE);
}
