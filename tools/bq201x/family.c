// SPDX-License-Identifier: GPL-2.0-only
/* The bq2010 and bq2014 behind "scan", "info" and "watch". Only the driver can speak DQ. */
#include <errno.h>

#include "bq201x/family.h"

#define FLAGS_TEXT_SIZE		64
#define NUMBER(name, member, ...) { name, offsetof(struct bq201x_view, member), __VA_ARGS__ }

static const struct {
	const char *attribute;
	size_t offset;
	bool bq2014_only;
} numbers[] = {
	NUMBER("shunt_resistor", shunt_uohm),
	NUMBER("cell_count", cells),
	NUMBER("counts_per_mvh", counts_per_mvh),
	NUMBER("nac", nac),
	NUMBER("lmd", lmd),
	NUMBER("pfc", pfc),
	NUMBER("gas_gauge", sixteenths),
	NUMBER("temp", temp_dc),
	NUMBER("cpi", cpi),
	NUMBER("batid", batid),
	NUMBER("dmf", dmf),
	NUMBER("vts", vts, true),
	NUMBER("voltage_now", voltage_uv, true),
	NUMBER("edv1_voltage", edv1_uv, true),
	NUMBER("edvf_voltage", edvf_uv, true),
};

/* The chips measure no current. */
static const struct {
	enum reading_value value;
	const char *attribute;
	int divisor;
} properties[] = {
	{ READING_VOLTAGE_MV, "voltage_now", 1000 },
	{ READING_TEMP_DC, "temp", 1 },
	{ READING_REMAINING_MAH, "charge_now", 1000 },
	{ READING_FULL_MAH, "charge_full", 1000 },
	{ READING_PERCENT, "capacity", 1 },
};

static enum bq201x_chip chip_of(const struct pack *pack)
{
	return strncmp(pack->name, bq201x_chips[BQ2014], strlen(bq201x_chips[BQ2014])) ?
	       BQ2010 : BQ2014;
}

static int read_flags(const struct pack *pack, const char *attribute,
		      const struct flag_name *names, u8 *flags)
{
	char text[FLAGS_TEXT_SIZE];
	int err = sysfs_read(pack->dir, attribute, text, sizeof(text));

	/* No flag's name is part of another's. */
	for (; names->name; names++)
		if (strstr(text, names->name))
			*flags |= names->mask;
	return err;
}

/* Returns 0 or a negative errno, which is -ENODEV for an empty bay. */
static int read_view(const struct pack *pack, struct bq201x_view *view)
{
	int err;

	*view = (struct bq201x_view){ .chip = chip_of(pack) };
	err = read_flags(pack, "flags1", bq201x_flgs1_names, &view->flgs1) ?:
	      read_flags(pack, "flags2", bq201x_flgs2_names, &view->flgs2) ?:
	      sysfs_read(pack->dir, "prog", view->prog, sizeof(view->prog));

	for (size_t i = 0; i < ARRAY_SIZE(numbers) && !err; i++) {
		s64 *value = (s64 *)((char *)view + numbers[i].offset);

		if (numbers[i].bq2014_only && view->chip != BQ2014)
			continue;
		err = sysfs_read_int(pack->dir, numbers[i].attribute, value);
		if (err == -ENODATA && value == &view->counts_per_mvh)
			err = 0;
	}
	return err;
}

static int read_failed(const struct pack *pack, int err)
{
	if (err == -ENODEV)
		return fail(EXIT_DEVICE, "%s: the bay is empty", pack->name);
	return fail(EXIT_DEVICE, "%s: %s", pack->name, strerror(-err));
}

int bq201x_require_view(const struct pack *pack, struct bq201x_view *view)
{
	int err = read_view(pack, view);

	return err ? read_failed(pack, err) : 0;
}

static int info(struct pack *pack, struct report *report)
{
	struct bq201x_view view;
	int err = bq201x_require_view(pack, &view);

	if (err)
		return err;
	bq201x_report_registers(report, &view);
	bq201x_report_verdict(report, &view);
	return 0;
}

static int read_pack(struct pack *pack, struct reading *reading)
{
	struct bq201x_view view;
	int err = read_view(pack, &view);

	if (err)
		return err == -ENODEV ? 0 : read_failed(pack, err);

	reading->present = true;
	append_flag_names(reading->flags, sizeof(reading->flags), view.flgs1, bq201x_flgs1_names);
	append_flag_names(reading->flags, sizeof(reading->flags), view.flgs2, bq201x_flgs2_names);
	if (sysfs_read(pack->dir, "status", reading->status, sizeof(reading->status)))
		snprintf(reading->status, sizeof(reading->status), "Unknown");

	/* The driver withholds what it cannot vouch for, such as the count after a reset. */
	for (size_t i = 0; i < ARRAY_SIZE(properties); i++) {
		int divisor = properties[i].divisor;
		s64 value;

		if (!sysfs_read_int(pack->dir, properties[i].attribute, &value))
			reading->value[properties[i].value] = (value + divisor / 2) / divisor;
	}
	return 0;
}

/* The chips know no maker or model. */
static void identify(struct pack *pack, char *text, size_t size)
{
	struct bq201x_view view;

	if (!read_view(pack, &view))
		snprintf(text, size, "%d-cell %s", (int)view.cells,
			 bq201x_chemistry(&view) ?: "pack");
}

const struct family bq201x_family = {
	.chips = bq201x_chips,
	.info = info,
	.read = read_pack,
	.identify = identify,
};
