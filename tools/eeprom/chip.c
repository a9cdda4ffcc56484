// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <i2c/smbus.h>
#include <signal.h>
#include <sys/file.h>
#include <unistd.h>

#include "eeprom/chip.h"

#define WRITE_TIME_US	10000	/* waited in any case, since not every controller sees a NAK */
#define POLL_US		2000
#define POLLS		45	/* so that a write cycle may take 100 ms */
#define RETRY_US	50000
#define ATTEMPTS	3

int chip_open(struct chip *chip, int bus, u8 address)
{
	int err = bus_open(&chip->client, bus, address);

	if (err)
		return err;

	snprintf(chip->name, sizeof(chip->name), "0x%02x on bus %d", address, bus);
	chip->page_size = CHIP_PAGE_SIZE;

	if (~chip->client.funcs & I2C_FUNC_SMBUS_BYTE_DATA)
		err = fail(EXIT_DEVICE, "bus %d cannot read and write single bytes", bus);
	else if (flock(chip->client.fd, LOCK_EX | LOCK_NB))
		err = fail(EXIT_REFUSED, "another program has locked bus %d", bus);
	if (err)
		chip_close(chip);
	return err;
}

void chip_close(struct chip *chip)
{
	close(chip->client.fd);
}

static int read_byte(const struct chip *chip, u8 at, u8 *byte)
{
	int got = i2c_smbus_read_byte_data(chip->client.fd, at);

	*byte = got;
	return min_t(int, got, 0);
}

static bool read_once(struct chip *chip, u8 *bytes, size_t step)
{
	for (size_t at = 0; at < BQ2040_EE_SIZE; at += step) {
		int err = step > 1 ? bus_read_bytes(&chip->client, at, bytes + at, step) :
				     read_byte(chip, at, bytes + at);

		if (err) {
			snprintf(chip->trouble, sizeof(chip->trouble),
				 "no answer when reading byte 0x%02zx (%s)", at, strerror(-err));
			return false;
		}
	}
	return true;
}

/* Returns the first offset at which the two differ, or the chip's size. */
static size_t first_difference(const u8 *a, const u8 *b)
{
	size_t at = 0;

	while (at < BQ2040_EE_SIZE && a[at] == b[at])
		at++;
	return at;
}

/* In two ways, so that a fault of timing or addressing does not repeat itself. */
static bool read_twice(struct chip *chip, u8 *bytes)
{
	bool blocks = bus_can_read_bytes(&chip->client);
	u8 again[BQ2040_EE_SIZE];
	size_t at;

	if (!read_once(chip, bytes, 1) || !read_once(chip, again, blocks ? I2C_SMBUS_BLOCK_MAX : 1))
		return false;

	at = first_difference(bytes, again);
	if (at < BQ2040_EE_SIZE)
		snprintf(chip->trouble, sizeof(chip->trouble),
			 "two readings differ: byte 0x%02zx was 0x%02x, then 0x%02x", at, bytes[at],
			 again[at]);
	return at == BQ2040_EE_SIZE;
}

/* There is no second attempt: a clip that cannot read must not go on to write. */
int chip_read(struct chip *chip, struct eeprom_image *image)
{
	u8 bytes[BQ2040_EE_SIZE];

	if (!read_twice(chip, bytes))
		return fail(EXIT_DEVICE, "%s: %s; %s", chip->name, chip->trouble,
			    bus_fault(&chip->client, 0) ?: "check the clip and its power");

	eeprom_init(image, bytes, sizeof(bytes));
	return 0;
}

/* The chip is deaf while it programs. Poll by reading: an empty write corrupts some EEPROMs. */
static bool write_span(struct chip *chip, const u8 *bytes, size_t at, size_t len)
{
	int fd = chip->client.fd;
	int err = len > 1 ? i2c_smbus_write_i2c_block_data(fd, at, len, bytes + at) :
			    i2c_smbus_write_byte_data(fd, at, bytes[at]);

	usleep(WRITE_TIME_US);
	for (int i = 0; i < POLLS && i2c_smbus_read_byte_data(fd, at) < 0; i++)
		usleep(POLL_US);
	return !err;
}

/* One write for each page that differs, as a write past a page's end wraps to its start. */
static void write_changes(struct chip *chip, const u8 *now, const u8 *wanted, size_t page_size)
{
	for (size_t page = 0; page < BQ2040_EE_SIZE; page += page_size) {
		size_t first = page, end = page + page_size;

		while (first < end && now[first] == wanted[first])
			first++;
		while (first < end && now[end - 1] == wanted[end - 1])
			end--;
		if (first < end && !write_span(chip, wanted, first, end - first))
			return;
	}
}

/*
 * Writes until the whole chip reads as @wanted, which also catches a write that
 * went astray. @now follows the chip, and @known says whether it is current.
 * Later attempts go byte by byte, in case the pages are smaller than assumed.
 */
static bool converge(struct chip *chip, u8 *now, bool *known, const u8 *wanted)
{
	bool pages = chip->client.funcs & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK;

	if (first_difference(now, wanted) == BQ2040_EE_SIZE)
		return true;

	for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
		size_t at;

		if (attempt) {
			print_warning("%s: %s; trying again", chip->name, chip->trouble);
			usleep(RETRY_US);
		}
		if (*known)
			write_changes(chip, now, wanted, pages && !attempt ? chip->page_size : 1);

		*known = read_twice(chip, now);
		if (!*known)
			continue;
		at = first_difference(now, wanted);
		if (at == BQ2040_EE_SIZE)
			return true;
		snprintf(chip->trouble, sizeof(chip->trouble),
			 "byte 0x%02zx reads 0x%02x instead of 0x%02x", at, now[at], wanted[at]);
	}
	return false;
}

/*
 * The image has no checksum, so a mix of old and new pages would pass for good.
 * Hence a check byte is spoiled first, and mended once all else is verified.
 * Meanwhile its value tells which backup belongs to the chip.
 */
int chip_program(struct chip *chip, const struct eeprom_image *old,
		 const struct eeprom_image *new, bool *untouched)
{
	u8 now[BQ2040_EE_SIZE], stages[3][BQ2040_EE_SIZE];
	bool known = true, done = true;
	sigset_t all, before;

	memcpy(now, old->bytes, sizeof(now));
	memcpy(stages[0], old->bytes, sizeof(now));
	memcpy(stages[1], new->bytes, sizeof(now));
	memcpy(stages[2], new->bytes, sizeof(now));
	if (now[BQ2040_EE_CHECK1] == BQ2040_EE_CHECK1_VALUE)
		stages[0][BQ2040_EE_CHECK1] = eeprom_fingerprint(old);
	stages[1][BQ2040_EE_CHECK1] = stages[0][BQ2040_EE_CHECK1];

	/* It takes about a second, so Ctrl-C or a lost terminal can wait. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &before);
	for (size_t i = 0; i < ARRAY_SIZE(stages) && done; i++)
		done = converge(chip, now, &known, stages[i]);

	*untouched = known && first_difference(now, old->bytes) == BQ2040_EE_SIZE;
	if (!done) {
		print_error("%s: %s", chip->name, bus_fault(&chip->client, 0) ?: chip->trouble);
		print_error(*untouched ? "the chip is unchanged; is its write-protect pin high?" :
			    "the write is incomplete: do not charge or use the pack");
	}
	sigprocmask(SIG_SETMASK, &before, NULL);
	return done ? 0 : EXIT_DEVICE;
}
