// SPDX-License-Identifier: GPL-2.0-only
/* A whole set of registers that can be trusted. */
#include <endian.h>
#include <errno.h>
#include <linux/i2c.h>
#include <unistd.h>

#include "bq2040/link.h"
#include "core/file.h"

#define ATTEMPTS	4
#define RETRY_US	2000

static int read_retried(struct pack *pack, u8 command, u16 *word)
{
	int err = link_read_word(pack, command, word);

	for (int i = 1; err && i < ATTEMPTS; i++) {
		usleep(RETRY_US);
		err = link_read_word(pack, command, word);
	}
	/* The error code is about the transfer before, not about the pack. */
	if (command == BQ2040_BATTERY_STATUS)
		*word &= ~BQ2040_STATUS_ERROR;
	return err;
}

int link_read_confirmed(struct pack *pack, u8 command, u16 *word)
{
	u16 first, second, third, low, high;
	int err = read_retried(pack, command, &first);

	if (!err)
		err = read_retried(pack, command, &second);
	if (err)
		return err;
	*word = first;
	if (first == second)
		return 0;

	/* The median is right for one bad word, and close for a value that is moving. */
	err = read_retried(pack, command, &third);
	low = min_t(u16, first, second);
	high = max_t(u16, first, second);
	*word = clamp_t(u16, third, low, high);
	return err;
}

static int read_block_confirmed(struct pack *pack, u8 command, struct bq2040_block *block)
{
	struct bq2040_block next;
	bool have = false;

	for (int i = 0; i < 2 * ATTEMPTS; i++) {
		if (link_read_block(pack, command, &next))
			continue;
		if (have && !memcmp(block, &next, sizeof(next)))
			return 0;
		*block = next;
		have = true;
	}
	return -EIO;
}

static bool read_one(struct pack *pack, u8 command, struct registers *registers)
{
	int err;

	if (is_block_command(command))
		err = read_block_confirmed(pack, command,
					   &registers->block[command - BQ2040_MANUFACTURER_NAME]);
	else
		err = link_read_confirmed(pack, command, &registers->word[command]);

	if (err && !is_block_command(command))
		registers->word[command] = 0;
	if (!err)
		registers->valid |= COMMAND_BIT(command);
	return !err;
}

/* An empty bay can float high or low, and no gauge is at 0 K or 6553 K. */
static bool is_present(struct pack *pack, struct registers *registers)
{
	u16 temperature;

	if (!read_one(pack, BQ2040_TEMPERATURE, registers))
		return false;
	temperature = registers->word[BQ2040_TEMPERATURE];
	return temperature && temperature != U16_MAX;
}

static void read_from_bus(struct pack *pack, u64 wanted, struct registers *registers)
{
	bool present = is_present(pack, registers);

	/* Flags first, so that whatever a change in them explains is at least as new. */
	if (present)
		read_one(pack, BQ2040_FLAGS, registers);
	for_each_register(info)
		if (present && (wanted & ~registers->valid & COMMAND_BIT(info->command)))
			read_one(pack, info->command, registers);

	/* The pack may have left half way. */
	if (!present || !is_present(pack, registers))
		*registers = (struct registers){};
}

static int read_from_driver(struct pack *pack, u64 wanted, struct registers *registers)
{
	struct bq2040_snapshot_file snapshot;
	char path[SYSFS_PATH_SIZE + 16];
	size_t len;

	snprintf(path, sizeof(path), "%s/snapshot", pack->dir);
	if (access(pack->dir, F_OK))
		return fail(EXIT_DEVICE, "%s: the driver has been unbound", pack->name);
	if (file_read(path, &snapshot, sizeof(snapshot), &len))
		return EXIT_DEVICE;
	if (len != sizeof(snapshot) || le32toh(snapshot.version) != BQ2040_SNAPSHOT_VERSION)
		return fail(EXIT_DEVICE, "%s: the driver and this program differ in version", path);

	registers->valid = le64toh(snapshot.valid);
	for (int i = 0; i < BQ2040_SNAPSHOT_WORDS; i++)
		registers->word[i] = le16toh(snapshot.word[i]);
	memcpy(registers->block, snapshot.block, sizeof(registers->block));

	/* The driver polls neither ManufacturerAccess nor AtRate; root can have it ask. */
	for (u8 command = 0; command <= BQ2040_AT_RATE_OK && registers->valid; command++)
		if (wanted & ~registers->valid & COMMAND_BIT(command))
			read_one(pack, command, registers);
	return 0;
}

static int read_directly(struct pack *pack, u64 wanted, struct registers *registers)
{
	const char *fault;

	if (!(pack->client.funcs & I2C_FUNC_SMBUS_READ_WORD_DATA))
		return fail(EXIT_DEVICE, "%s: the adapter cannot read SMBus words", pack->name);
	read_from_bus(pack, wanted | IDENTITY_COMMANDS, registers);

	/* Once, and not as an error: those who watch a pack outlast this too. */
	fault = registers->valid ? NULL : link_fault(pack);
	if (fault && fault != pack->fault)
		print_warning("%s: %s", pack->name, fault);
	pack->fault = fault;
	return 0;
}

int link_read_registers(struct pack *pack, u64 wanted, struct registers *registers)
{
	int err;

	*registers = (struct registers){};
	err = pack_is_bound(pack) ? read_from_driver(pack, wanted, registers) :
				    read_directly(pack, wanted, registers);
	recognise_gauge(registers);
	return err;
}

int link_require_registers(struct pack *pack, u64 wanted, struct registers *registers)
{
	int err = link_read_registers(pack, wanted, registers);

	if (!err && !registers->valid)
		return fail(EXIT_DEVICE, "%s: %s", pack->name,
			    pack->fault ? "no pack can be reached" : "no pack answers at 0x0b");
	return err;
}
