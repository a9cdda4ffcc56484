// SPDX-License-Identifier: GPL-2.0-only
/* The "calibrate" command, and its guided learning cycle. */
#include "bq2040/calibrate.h"
#include "bq2040/coach.h"
#include "bq2040/link.h"
#include "commands.h"
#include "core/number.h"
#include "core/ticker.h"

#define DEFAULT_INTERVAL_MS	1000
#define PROGRESS_STEP_PERCENT	5

struct guide {
	struct coach coach;	/* first, so that say() finds the rest */
	struct pack pack;
	struct ticker ticker;
	bool json, once, absent;
	s64 interval_ms;
	int shown_step, shown_percent, shown_timed;
	int err;		/* of the output */
};

static void begin_event(struct guide *guide, struct report *report, enum tone tone,
			const char *event, const char *message)
{
	const u16 *word = guide->coach.now.word;
	s64 elapsed_ms = ticker_elapsed_ms(&guide->ticker);
	char time[NUMBER_TEXT_SIZE];

	report_begin(report, guide->json);
	report->one_line = true;
	report_line(report, tone, "%8s  %s", format_duration(time, elapsed_ms), message);
	report_string(report, "event", NULL, "%s", event);
	report_fixed(report, "time_s", NULL, elapsed_ms, 3, NULL);
	report_string(report, "message", NULL, "%s", message);
	report_int(report, "remaining_capacity", NULL, word[BQ2040_REMAINING_CAPACITY], NULL);
	report_int(report, "full_charge_capacity", NULL, word[BQ2040_FULL_CHARGE_CAPACITY], NULL);
}

static void say(struct coach *coach, enum tone tone, const char *event, const char *message)
{
	struct guide *guide = (struct guide *)coach;
	struct report report;

	begin_event(guide, &report, tone, event, message);
	guide->err = report_finish(&report, guide->err);
}

static void show_progress(struct guide *guide)
{
	const struct coach *coach = &guide->coach;
	bool charging = coach->step == STEP_CHARGE;
	char message[128], left[48] = "time left unknown";
	struct report report;
	int percent, minutes;

	if (!coach_progress(coach, &percent, &minutes))
		return;
	if (guide->shown_step == (int)coach->step && guide->shown_timed == (minutes >= 0) &&
	    guide->shown_percent == percent / PROGRESS_STEP_PERCENT)
		return;
	guide->shown_step = coach->step;
	guide->shown_percent = percent / PROGRESS_STEP_PERCENT;
	guide->shown_timed = minutes >= 0;

	if (minutes >= 0)
		snprintf(left, sizeof(left), "about %d h %02d min left", minutes / 60, minutes % 60);
	snprintf(message, sizeof(message), "  %3d %% %s, %u mV, %d mA, %s", percent,
		 charging ? "charged" : "discharged", coach->now.word[BQ2040_VOLTAGE],
		 (s16)coach->now.word[BQ2040_CURRENT], left);

	begin_event(guide, &report, TONE_PLAIN, "progress",
		    message + (guide->json ? strspn(message, " ") : 0));
	report_string(&report, "step", NULL, charging ? "charge" : "discharge");
	report_int(&report, "percent", NULL, percent, NULL);
	if (minutes >= 0)
		report_int(&report, "minutes_left", NULL, minutes, NULL);
	else
		report_null(&report, "minutes_left", NULL, NULL);
	guide->err = report_finish(&report, guide->err);
}

static int check_pack(const struct guide *guide, const struct registers *registers)
{
	const u16 *word = registers->word, *known = guide->coach.now.word;

	if (!(word[BQ2040_BATTERY_STATUS] & BQ2040_STATUS_INITIALIZED))
		return fail(EXIT_REFUSED, "%s: the gauge could not load its EEPROM; repair that first",
			    guide->pack.name);
	if (guide->coach.step != STEP_START &&
	    (word[BQ2040_SERIAL_NUMBER] != known[BQ2040_SERIAL_NUMBER] ||
	     word[BQ2040_MANUFACTURE_DATE] != known[BQ2040_MANUFACTURE_DATE]))
		return fail(EXIT_DEVICE, "%s: this is another pack", guide->pack.name);
	return 0;
}

static void warn_of_shutdown(const struct pack *pack)
{
	char scope[16];

	if (!pack_is_bound(pack) || sysfs_read(pack->dir, "scope", scope, sizeof(scope)) ||
	    strcmp(scope, "System"))
		return;
	print_warning("%s counts as this machine's battery, so upower will shut the machine down before the pack is empty",
		      pack->name);
	print_note("if the pack does not power it, run as root: echo device > %s/supply_scope", pack->dir);
	print_note("and then restart upower, which reads a scope only once");
	print_note("if the pack does power it, discharge it on another load; this command waits for it");
}

static int take_reading(struct guide *guide, enum coach_result *result)
{
	enum coach_step step = guide->coach.step;
	struct registers registers;
	int err = link_read_registers(&guide->pack, COACH_COMMANDS, &registers);
	bool absent = (registers.valid & COACH_COMMANDS) != COACH_COMMANDS;

	*result = COACH_GOING;
	if (err)
		return err;
	/* Later on, a loose contact can make a bq2040 refuse its own registers. */
	if (registers.foreign && step == STEP_START)
		return fail(EXIT_DEVICE, "%s: this gauge is not a bq2040; see 'info'", guide->pack.name);
	if (absent && step == STEP_START)
		return fail(EXIT_DEVICE, "%s: no bq2040 answers at 0x0b", guide->pack.name);

	/* The pack may well be on a charger or a load elsewhere. */
	if (absent && !guide->absent)
		say(&guide->coach, TONE_WARNING, "absent", "The pack does not answer. Waiting.");
	if (!absent && guide->absent)
		say(&guide->coach, TONE_PLAIN, "present", "The pack is back.");
	guide->absent = absent;
	if (absent)
		return guide->err;

	err = check_pack(guide, &registers);
	if (err)
		return err;
	*result = coach_update(&guide->coach, &registers);
	/* At the start, and again hours later, when the discharge is due */
	if (step == STEP_START || (step != STEP_FULL && guide->coach.step == STEP_FULL))
		warn_of_shutdown(&guide->pack);
	if (*result == COACH_GOING)
		show_progress(guide);
	return guide->err;
}

static int guide_cycle(struct guide *guide)
{
	ticker_start(&guide->ticker);
	do {
		enum coach_result result;
		int err = take_reading(guide, &result);

		if (err || result == COACH_LEARNED)
			return err;
		if (result == COACH_AGAIN && guide->once)
			return EXIT_NEGATIVE;
	} while (ticker_wait(&guide->ticker, guide->interval_ms));

	return fail(EXIT_NEGATIVE, "stopped; the gauge carries on, and this command can rejoin it");
}

static int run_cycle(const struct args *args)
{
	struct guide guide = {
		.coach.say = say,
		.json = arg_given(args, "json"),
		.once = arg_given(args, "once"),
		.interval_ms = DEFAULT_INTERVAL_MS,
	};
	int err;

	err = arg_duration_ms(args, "interval", 10, 60000, &guide.interval_ms) ?:
	      pack_open(&guide.pack, args, &bq2040_family);
	if (err)
		return err;
	err = guide_cycle(&guide);
	pack_close(&guide.pack);
	return err;
}

static const struct option_spec cycle_options[] = {
	{ "interval", 'i', "TIME", "time between readings (default 1s)" },
	{ "once", 0, NULL, "exit with status 1 when another cycle is needed" },
	{ "json", 0, NULL, "print a line of JSON for each event" },
	{}
};

static const struct command cycle_command = {
	.name = "cycle",
	.summary = "guide a learning cycle: charge, discharge, charge",
	.description =
		"Says what to do, shows progress, and says when and why a discharge has stopped\n"
		"counting. It only reads, so it can be stopped and started again at any point.\n"
		"It ends once the gauge has learned a capacity that the 256 mAh limit did not cut.\n",
	.examples = "calibrate cycle\n"
		    "calibrate cycle --bus 1 --once --json\n",
	.options = { pack_options, cycle_options },
	.run = run_cycle,
};

const struct command calibrate_command = {
	.name = "calibrate",
	.summary = "teach the gauge its capacity, or correct its readings",
	.examples = "calibrate cycle\n"
		    "calibrate meter --eeprom pack.bin --voltage 7.412V -o new.bin\n",
	.subcommands = (const struct command *const []){
		&cycle_command, &calibrate_meter_command, NULL
	},
};
