// SPDX-License-Identifier: GPL-2.0-only
/* The "preset" command: tells a bq2010 or bq2014 what its new cells hold. */
#include <errno.h>

#include "bq201x/family.h"
#include "commands.h"

#define UAH_DECIMALS	3
#define MAX_UAH		S32_MAX
#define UNSET		(-1)

/* Each is UNSET unless it was given. */
struct request {
	s64 capacity_uah;
	s64 charge_uah;
	s64 charge_percent;
};

static int parse_request(const struct args *args, struct request *request)
{
	const char *charge = arg_text(args, "charge");
	int err;

	*request = (struct request){ UNSET, UNSET, UNSET };
	if (!charge && !arg_given(args, "capacity"))
		return fail(EXIT_USAGE, "give --capacity, --charge or both");

	if (charge && strchr(charge, '%'))
		err = arg_quantity(args, "charge", "%", 0, 0, 100, &request->charge_percent);
	else
		err = arg_quantity(args, "charge", "mAh", UAH_DECIMALS, 0, MAX_UAH,
				   &request->charge_uah);
	return err ?: arg_quantity(args, "capacity", "mAh", UAH_DECIMALS, 1, MAX_UAH,
				   &request->capacity_uah);
}

static u32 high_byte(const struct bq201x_view *view, s64 uah)
{
	return bq201x_uah_to_high_byte(uah, view->counts_per_mvh, view->shunt_uohm);
}

static int plan_lmd(const struct bq201x_view *view, const struct request *request, int *lmd)
{
	char advice[BQ201X_ADVICE_SIZE];

	if (request->capacity_uah == UNSET)
		return 0;

	*lmd = high_byte(view, request->capacity_uah);
	if (!*lmd)
		return fail(EXIT_REFUSED, "--capacity: this gauge counts in steps of %d mAh",
			    (int)bq201x_mah(view, 1 << 8));
	if (*lmd > U8_MAX)
		return fail(EXIT_REFUSED, "--capacity: this gauge holds at most %d mAh. %s",
			    (int)bq201x_mah(view, BQ201X_LMD_LIMIT),
			    bq201x_advise_range(advice, view, request->capacity_uah));
	return 0;
}

static int plan_nach(const struct bq201x_view *view, const struct request *request, int lmd,
		     int *nach)
{
	if (request->charge_percent != UNSET)
		*nach = (lmd * request->charge_percent + 50) / 100;
	else if (request->charge_uah != UNSET)
		*nach = high_byte(view, request->charge_uah);
	else
		return 0;

	if (*nach > lmd)
		return fail(EXIT_REFUSED, "--charge: that is more than the capacity of %d mAh",
			    (int)bq201x_mah(view, lmd << 8));
	if (view->flgs1 & BQ201X_FLGS1_EDV1)
		return fail(EXIT_REFUSED,
			    "--charge: EDV1 is set, so the next charge would clear the count; charge the pack first");
	return 0;
}

static int write_high_byte(const struct pack *pack, const struct bq201x_view *view,
			   const char *property, int value)
{
	int err;

	if (value == UNSET)
		return 0;

	err = sysfs_write(pack->dir, property, "%llu",
			  bq201x_counts_to_uah(value << 8, view->counts_per_mvh, view->shunt_uohm));
	if (!err)
		return 0;
	return fail(EXIT_DEVICE, "%s: cannot set %s: %s", pack->name, property,
		    err == -EIO ? "it does not read back as written" :
		    err == -EACCES ? "this needs root" : strerror(-err));
}

/* Nothing is written unless all of the request can be. */
static int preset(const struct pack *pack, const struct request *request, bool json)
{
	int err, lmd = UNSET, nach = UNSET;
	struct bq201x_view view;
	struct report report;

	err = bq201x_require_view(pack, &view);
	if (err)
		return err;
	if (!view.counts_per_mvh)
		return fail(EXIT_REFUSED, "%s: PROG4 reads high, for which there is no scale",
			    pack->name);

	err = plan_lmd(&view, request, &lmd) ?:
	      plan_nach(&view, request, lmd == UNSET ? view.lmd >> 8 : lmd, &nach) ?:
	      write_high_byte(pack, &view, "charge_full", lmd) ?:
	      write_high_byte(pack, &view, "charge_now", nach) ?:
	      bq201x_require_view(pack, &view);
	if (err)
		return err;

	report_begin(&report, json);
	report_string(&report, "pack", NULL, "%s", pack->name);
	bq201x_report_capacities(&report, &view);
	bq201x_report_verdict(&report, &view);
	return report_end(&report);
}

static int run_preset(const struct args *args)
{
	struct request request;
	struct pack pack;
	int err = parse_request(args, &request) ?: pack_open(&pack, args, &bq201x_family);

	return err ?: preset(&pack, &request, arg_given(args, "json"));
}

static const struct option_spec options[] = {
	{ "pack", 'p', "NAME", "the power supply, as 'scan' lists it (default: the only one)" },
	{ "capacity", 0, "MAH", "what the cells hold when full" },
	{ "charge", 0, "MAH|N%", "what they hold now" },
	OPTION_JSON,
	{}
};

const struct command preset_command = {
	.name = "preset",
	.summary = "set the capacity and count of a re-celled bq2010 or bq2014",
	.description =
		"Each value is rounded to the gauge's step of 256 counts, and read back. They\n"
		"last until the gauge is reset or learns a capacity. Give 100% only for cells\n"
		"that are full: the gauge learns from the discharge that follows. Needs root.\n",
	.examples = "preset --capacity 3000 --charge 100%\n"
		    "preset --pack bq2014-0 --charge 1500\n",
	.options = { options },
	.run = run_preset,
};
