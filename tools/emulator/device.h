/* SPDX-License-Identifier: GPL-2.0-only */
/* An emulated pack, steered through the attributes in docs/ABI/sysfs-bus-i2c-slave-bq2040. */
#ifndef EMULATOR_DEVICE_H
#define EMULATOR_DEVICE_H

#include "core/command.h"
#include "core/sysfs.h"

#define EMULATOR_ID		"slave-bq2040"
#define OWN_SLAVE_ADDRESS	0x1000
#define MAX_STEP_MS		(366 * 86400000LL)
#define MAX_TIME_SCALE		100000

/* A device's parent is its adapter. */
#define LOOPBACK_DIR		"../loopback"
#define GPIO_TARGET_DIR		"../gpio-target"

struct emulator {
	char name[32];		/* "0-100b" */
	char dir[SYSFS_PATH_SIZE];
	int bus;
	unsigned int address;	/* with OWN_SLAVE_ADDRESS */
};

/* --bus and --device */
extern const struct option_spec emulator_options[];

void emulator_init(struct emulator *emulator, int bus, unsigned int address);

/* All of these return an enum exit_code. With no option, the only emulator is taken. */
int emulator_find(struct emulator *emulator, const struct args *args);
__printf(3, 4) int emulator_write(const struct emulator *emulator, const char *attribute,
				  const char *format, ...);
int emulator_read_int(const struct emulator *emulator, const char *attribute, s64 *value);

/* For a failed access whose cause is in errno */
int emulator_fail(const struct emulator *emulator, const char *attribute, const char *value);

/* The subcommands of "emulator" */
extern const struct command emulator_create_command, emulator_delete_command;
extern const struct command emulator_program_command, emulator_save_command;
extern const struct command emulator_show_command, emulator_leds_command;
extern const struct command emulator_set_command, emulator_fault_command;

#endif /* EMULATOR_DEVICE_H */
