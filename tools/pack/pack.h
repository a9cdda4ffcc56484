/* SPDX-License-Identifier: GPL-2.0-only */
/* Live packs of any chip family. The int functions return an enum exit_code. */
#ifndef PACK_PACK_H
#define PACK_PACK_H

#include <glob.h>

#include "core/bus.h"
#include "core/command.h"
#include "core/report.h"
#include "core/sysfs.h"

#define PACK_NAME_SIZE 64

/* A pack is reached through its driver, or through i2c-dev if it has none. */
struct pack {
	const struct family *family;
	char name[PACK_NAME_SIZE];	/* the supply's, or "i2c-N" */
	char dir[SYSFS_PATH_SIZE];	/* the supply in sysfs, or "" */
	struct bus_client client;	/* if @dir is "" */
	const char *fault;		/* of @client's bus, at the last reading */
};

static inline bool pack_is_bound(const struct pack *pack)
{
	return *pack->dir;
}

enum reading_value {
	READING_VOLTAGE_MV,
	READING_CURRENT_MA,
	READING_TEMP_DC,
	READING_REMAINING_MAH,
	READING_FULL_MAH,
	READING_PERCENT,
	READING_VALUES
};

#define NO_VALUE S32_MIN

struct reading {
	bool present;
	s32 value[READING_VALUES];	/* or NO_VALUE */
	char status[16];		/* as power_supply words it */
	char flags[256];		/* names, separated by spaces */
};

struct family {
	const char *const *chips;	/* a supply's name is one of these, a dash and more */
	/* Everything but the pack's name. Reads first, so that a failure prints nothing. */
	int (*info)(struct pack *pack, struct report *report);
	/* Fills in what it knows. An absent pack is no error. */
	int (*read)(struct pack *pack, struct reading *reading);
	/* Maker and model for "scan", safe to print. May be NULL. */
	void (*identify)(struct pack *pack, char *text, size_t size);
};

extern const struct family bq2040_family;
extern const struct family bq201x_family;

/* --pack and --bus */
extern const struct option_spec pack_options[];

/* With neither option, the only pack that has a driver. @only, if not NULL, is required. */
int pack_open(struct pack *pack, const struct args *args, const struct family *only);
int pack_open_bus(struct pack *pack, const char *bus_name);
void pack_close(struct pack *pack);

/* Every power supply, for pack_from_supply(). The caller calls globfree(). */
void list_supplies(glob_t *supplies);
/* False if the supply at @dir is not one of ours. */
bool pack_from_supply(struct pack *pack, const char *dir);

int pack_read(struct pack *pack, struct reading *reading);

/* reading.c */
void report_reading(struct report *report, const struct reading *reading);
/* The same as a table, and as CSV that "simulate" reads. The caller ends the line. */
void format_reading_heading(char *text, size_t size);
void format_reading(char *text, size_t size, const struct reading *reading);
void print_reading_csv_heading(FILE *stream);
void print_reading_csv(FILE *stream, const struct reading *reading);

#endif /* PACK_PACK_H */
