/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of bq201x_battery.ko share. docs/bq201x.md describes the whole. */
#ifndef BQ201X_BATTERY_H
#define BQ201X_BATTERY_H

#include <linux/power_supply.h>
#include <linux/spinlock.h>
#include <linux/sysfs.h>

#include "poller/poller.h"
#include "bq201x.h"
#include "rest.h"

#define BQ201X_SHUNT_PROPERTY		"shunt-resistor-micro-ohms"
#define BQ201X_CELLS_PROPERTY		"ti,cell-count"

/* The least keeps 65535 counts at the coarsest scale within the class's int. */
#define BQ201X_SHUNT_MIN_UOHM		1000
#define BQ201X_SHUNT_MAX_UOHM		10000000
#define BQ201X_MAX_CELLS		32

struct bq201x_dq;

/* How the chips differ, as far as a host can tell */
struct bq201x_variant {
	const char *name;
	bool has_voltage;	/* VSB and VTS */
	bool has_prog6;		/* when high, a reset sets the count to full */
};

/* What no register tells */
struct bq201x_board {
	const struct bq201x_variant *variant;
	u32 shunt_uohm;
	u32 cells;
};

/**
 * struct bq201x_snapshot - the chip as of the last poll
 * @present: the rest is valid
 * @idle: the count has been seen to fall only by self-discharge
 * @nac: NACH and NACL
 * @reg: the other registers, by address
 */
struct bq201x_snapshot {
	bool present;
	bool idle;
	u16 nac;
	u8 reg[BQ2014_VTS + 1];
};

/**
 * struct bq201x - one gauge
 * @poller: its lock guards @dq and the members from @rest on
 * @board: fixed at probe
 * @dq: the line
 * @desc: of @supply
 * @id: the number in the supply's name
 * @supply: NULL unless it is registered
 * @snapshot_lock: guards @snapshot, which changes only under the poller's lock too
 * @snapshot: what readers see
 * @rest: the test for an idle pack
 * @polls: of any kind
 * @rereads: reads made only to confirm a value
 * @events: uevents raised
 */
struct bq201x {
	struct bq_poller poller;
	struct bq201x_board board;
	struct bq201x_dq *dq;
	struct power_supply_desc desc;
	int id;
	struct power_supply *supply;

	spinlock_t snapshot_lock;	/* see above */
	struct bq201x_snapshot snapshot;

	struct bq201x_rest rest;
	unsigned long polls;
	unsigned long rereads;
	unsigned long events;
};

/* gauge.c: call the functions under the poller's lock. */
extern const struct bq201x_variant bq201x_variants[BQ201X_CHIPS];
int bq201x_read_flags(struct bq201x *gauge, struct bq201x_snapshot *snap);
int bq201x_read_all(struct bq201x *gauge, struct bq201x_snapshot *snap);
int bq201x_write_checked(struct bq201x *gauge, u8 address, u8 value);
int bq201x_write_nach(struct bq201x *gauge, u8 nach);
int bq201x_reset_checked(struct bq201x *gauge);

/* properties.c: pure functions of a board and a snapshot */
void bq201x_list_properties(const struct bq201x_variant *variant, struct power_supply_desc *desc);
int bq201x_property(const struct bq201x_board *board, const struct bq201x_snapshot *snap,
		    enum power_supply_property property, int *value);
int bq201x_edv_uv(const struct bq201x_board *board, const struct bq201x_snapshot *snap, bool final);
bool bq201x_worth_event(const struct bq201x_board *board, const struct bq201x_snapshot *old,
			const struct bq201x_snapshot *new);

/* poll.c */
extern const struct bq_poller_ops bq201x_poller_ops;
struct bq201x_snapshot bq201x_get_snapshot(struct bq201x *gauge);
void bq201x_publish(struct bq201x *gauge, const struct bq201x_snapshot *snap);

/* sysfs.c */
extern const struct attribute_group *bq201x_supply_groups[];
int bq201x_property_is_writeable(struct power_supply *supply, enum power_supply_property property);
int bq201x_set_property(struct power_supply *supply, enum power_supply_property property,
			const union power_supply_propval *value);

/* attach.c */
extern const struct attribute_group *bq201x_attach_groups[];
int bq201x_attach_from_parameter(void);
void bq201x_detach_all(void);

static inline u16 bq201x_snapshot_lmd(const struct bq201x_snapshot *snap)
{
	return snap->reg[BQ201X_LMD] << 8;
}

static inline u16 bq201x_snapshot_pfc(const struct bq201x_snapshot *snap)
{
	return bq201x_pfc(snap->reg[BQ201X_PPD], snap->reg[BQ201X_PPU]);
}

static inline u16 bq201x_snapshot_scale(const struct bq201x_snapshot *snap)
{
	return bq201x_counts_per_mvh(snap->reg[BQ201X_PPD], snap->reg[BQ201X_PPU]);
}

static inline enum bq201x_level bq201x_snapshot_prog(const struct bq201x_snapshot *snap,
						     unsigned int pin)
{
	return bq201x_prog_level(snap->reg[BQ201X_PPD], snap->reg[BQ201X_PPU], pin);
}

#endif /* BQ201X_BATTERY_H */
