/* SPDX-License-Identifier: GPL-2.0-only */
/* i2c-slave-bq2040: the kernel around the model of a pack */
#ifndef BQ2040_EMU_H
#define BQ2040_EMU_H

#include <linux/i2c.h>
#include <linux/spinlock.h>

#include "bq-compat.h"
#include "faults.h"
#include "common/clock.h"
#include "model/bq2040/pack.h"
#include "model/bq2040/smbus.h"

/**
 * struct bq2040_link - the transfer in progress
 * @smbus: the model's view of it
 * @reply: what a read gets, faults included
 * @sent: bytes of @reply that have been fetched
 * @latched: @reply belongs to the last byte written
 * @after_command: the last byte on the wire was a command
 * @stop_held: a stop came straight after it, and the model has not been told
 */
struct bq2040_link {
	struct bq2040_smbus smbus;
	struct bq2040_reply reply;
	u8 sent;
	bool latched;
	bool after_command;
	bool stop_held;
};

/* docs/ABI/sysfs-bus-i2c-slave-bq2040 describes each under counters/. */
struct bq2040_counters {
	u32 commands;
	u32 naks;
	u32 wrong_words;
	u32 broadcasts;
	u32 broadcasts_dropped;
	u32 by_command[BQ2040_COMMANDS];
};

/**
 * struct bq2040_emu - one emulated pack
 * @clock: its lock is taken before @lock, and protects the next three
 * @listening: the backend is registered with its controller
 * @new_image: the EEPROM has been programmed since the last power cycle
 * @chosen: the members of the setup that a user has written, by offset
 * @client: the backend's device
 * @lock: shared with the slave callback; protects all that follows
 * @broadcasts: the gauge's messages may go out on the bus
 * @pack: the model
 * @link: the transfer in progress
 * @faults: what is to go wrong
 * @counters: what has happened
 */
struct bq2040_emu {
	struct emu_clock clock;
	bool listening;
	bool new_image;
	DECLARE_BITMAP(chosen, sizeof(struct bq2040_pack_setup));
	struct i2c_client *client;
	spinlock_t lock;
	bool broadcasts;
	struct bq2040_pack pack;
	struct bq2040_link link;
	struct bq2040_faults faults;
	struct bq2040_counters counters;
};

static inline struct bq2040_emu *bq2040_emu_of(const struct device *dev)
{
	return container_of((struct emu_clock *)dev_get_drvdata(dev), struct bq2040_emu, clock);
}

/* slave.c */
int bq2040_emu_listen(struct bq2040_emu *emu, bool listening);

/* sysfs.c */

/* Brings the pack up to the present and takes both locks. */
struct bq2040_emu *bq2040_emu_lock(struct device *dev) __acquires(&emu->lock);
/* Drops them, and carries out on the bus what has changed. Fails if the controller refuses. */
int bq2040_emu_unlock(struct bq2040_emu *emu) __releases(&emu->lock);

/* For an EMU_ATTR() that is a member of struct bq2040_emu */
ssize_t bq2040_emu_member_show(struct device *dev, struct device_attribute *attr, char *buf);
ssize_t bq2040_emu_member_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count);

#define BQ2040_EMU_MEMBER(name, member, values...)						\
	EMU_ATTR(name, 0644, bq2040_emu_member_show, bq2040_emu_member_store,		\
		 struct bq2040_emu, member, values)

/* An attribute whose functions run under both locks. set() returns false for "out of range". */
struct bq2040_emu_value {
	struct device_attribute dev_attr;
	u32 (*get)(const struct bq2040_emu *emu);
	bool (*set)(struct bq2040_emu *emu, u32 value);
	u32 min;
	u32 max;
};

ssize_t bq2040_emu_value_show(struct device *dev, struct device_attribute *dev_attr, char *buf);
ssize_t bq2040_emu_value_store(struct device *dev, struct device_attribute *dev_attr,
			       const char *buf, size_t count);

#define BQ2040_EMU_VALUE(_name, _mode, _show, _store, ...)				\
	(&(&(struct bq2040_emu_value) {							\
		.dev_attr = {								\
			.attr = { .name = #_name, .mode = (_mode) },			\
			.show = (_show),						\
			.store = (_store),						\
		},									\
		__VA_ARGS__								\
	})->dev_attr.attr)

/* Entries for an attribute list, with the functions get_NAME() and set_NAME() */
#define BQ2040_EMU_RO(name) \
	BQ2040_EMU_VALUE(name, 0444, bq2040_emu_value_show, NULL, .get = get_##name)
#define BQ2040_EMU_RW(name, limit) \
	BQ2040_EMU_VALUE(name, 0644, bq2040_emu_value_show, bq2040_emu_value_store, \
			 .get = get_##name, .set = set_##name, .max = (limit))
#define BQ2040_EMU_BUTTON(name) \
	BQ2040_EMU_VALUE(name, 0200, NULL, bq2040_emu_value_store, \
			 .set = set_##name, .min = 1, .max = 1)

/* sysfs-*.c */
int bq2040_emu_check_image(struct device *dev, const char *source, const u8 *image, size_t size);

extern const struct attribute_group bq2040_emu_pack_group;
extern const struct attribute_group bq2040_emu_inputs_group;
extern const struct attribute_group bq2040_emu_cells_group;
extern const struct attribute_group bq2040_emu_noise_group;
extern const struct attribute_group bq2040_emu_board_group;
extern const struct attribute_group bq2040_emu_registers_group;
extern const struct attribute_group bq2040_emu_counters_group;
extern const struct attribute_group bq2040_emu_faults_group;

#endif /* BQ2040_EMU_H */
