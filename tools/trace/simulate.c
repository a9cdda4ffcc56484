// SPDX-License-Identifier: GPL-2.0-only
/* The "simulate" command, for any chip. */
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>

#include "commands.h"
#include "core/file.h"
#include "core/number.h"
#include "trace/simulator.h"

#define DEFAULT_SERIES_INTERVAL_MS	10000
#define HEADING_BYTES			512
#define DAY_MS				86400000

static const struct simulator *const simulators[] = {
	&bq2040_simulator,
	&bq201x_simulator,
};

struct run {
	struct simulation simulation;	/* first, so that feed() finds the rest */
	const struct simulator *simulator;
	void *state;

	struct atomic_file series;
	s64 series_interval_ms;
	s64 next_row_ms, last_row_ms;
	struct trace_span last_span;
};

static void print_series_row(struct run *run, s64 time_ms)
{
	const struct trace_span *span = &run->last_span;
	char time[NUMBER_TEXT_SIZE], temperature[NUMBER_TEXT_SIZE];
	FILE *stream = run->series.stream;

	if (!stream || time_ms == run->last_row_ms)
		return;

	fprintf(stream, "%s,%d,%d,%s,", format_fixed(time, time_ms, 3), span->voltage_mv,
		span->current_ma, format_fixed(temperature, span->temp_dc, 1));
	run->simulator->print_series(run->state, stream);
	putc('\n', stream);
	run->last_row_ms = time_ms;
}

static int feed(struct player *player, const struct trace_span *span)
{
	struct run *run = (struct run *)player;
	s64 end_ms = player->now_ms + span->length_ms;

	run->simulator->feed(run->state, span, &run->simulation);
	run->last_span = *span;
	if (end_ms >= run->next_row_ms) {
		print_series_row(run, end_ms);
		run->next_row_ms += run->series_interval_ms;
	}
	return 0;
}

static int refuse_foreign_options(const struct simulator *chosen, const struct args *args,
				  const char *chip)
{
	for (size_t i = 0; i < ARRAY_SIZE(simulators); i++)
		for (const struct option_spec *spec = simulators[i]->options; spec->name; spec++)
			if (simulators[i] != chosen && arg_given(args, spec->name))
				return fail(EXIT_USAGE, "--%s does not apply to the %s; see --chip",
					    spec->name, chip);
	return 0;
}

static int start_chip(struct run *run, const struct args *args)
{
	const char *name = arg_text(args, "chip") ?: simulators[0]->chips[0];

	for (size_t i = 0; i < ARRAY_SIZE(simulators); i++) {
		const struct simulator *simulator = simulators[i];

		for (int chip = 0; simulator->chips[chip]; chip++) {
			if (strcasecmp(simulator->chips[chip], name))
				continue;
			run->simulator = simulator;
			run->state = must(calloc(1, simulator->state_size));
			return refuse_foreign_options(simulator, args, name) ?:
			       simulator->start(run->state, chip, args,
						run->simulation.player.format.cells);
		}
	}
	return fail(EXIT_USAGE, "--chip: there is no model of '%s'", name);
}

static int check_outputs(const struct args *args)
{
	static const char *const options[] = { "series", "output" };
	const char *series = arg_text(args, "series"), *output = arg_text(args, "output");
	const char *eeprom = arg_text(args, "eeprom");

	for (size_t i = 0; i < ARRAY_SIZE(options); i++) {
		const char *path = arg_text(args, options[i]);

		if (path && !strcmp(path, "-"))
			return fail(EXIT_USAGE, "--%s needs a file: the report is on standard output",
				    options[i]);
		for (int trace = 0; path && trace < args->count; trace++)
			if (file_same(path, args->operands[trace]))
				return fail(EXIT_REFUSED, "--%s would overwrite the trace %s",
					    options[i], path);
	}
	if (output && eeprom && file_same(output, eeprom))
		return fail(EXIT_REFUSED, "%s is the input; give --output another name", output);
	if (series && output && !strcmp(series, output))
		return fail(EXIT_USAGE, "--series and --output name the same file");
	return 0;
}

/* "--series *.csv" must not cost a measured trace. */
static bool may_replace(const char *path, const char *heading)
{
	char line[HEADING_BYTES] = "";
	struct stat status;
	FILE *file;
	bool ours;

	if (stat(path, &status) || !S_ISREG(status.st_mode) || !status.st_size ||
	    !strcmp(path, "/dev/stdout"))
		return true;
	file = fopen(path, "re");
	if (!file)
		return false;
	/* A series may lack columns that were added at the end. */
	ours = fgets(line, sizeof(line), file) && strlen(line) > strlen(GAUGE_LOG_HEADING) &&
	       !strncmp(line, heading, strcspn(line, "\n"));
	fclose(file);
	return ours;
}

static int open_series(struct run *run, const struct args *args)
{
	const char *path = arg_text(args, "series");
	char heading[HEADING_BYTES];
	int err = arg_duration_ms(args, "interval", 1000, DAY_MS, &run->series_interval_ms);

	if (err || !path)
		return err;

	snprintf(heading, sizeof(heading), "time_s,voltage_mV,current_mA,temperature_C,%s\n",
		 run->simulator->series_columns);
	if (!may_replace(path, heading))
		return fail(EXIT_REFUSED, "%s exists and is not an earlier series", path);
	err = atomic_open(&run->series, path, FILE_REPLACE);
	if (!err)
		fputs(heading, run->series.stream);
	return err;
}

static int play(struct run *run, const struct args *args)
{
	const struct simulator *simulator = run->simulator;
	struct player *player = &run->simulation.player;
	struct report *report = &run->simulation.report;
	int err;

	err = report_long_list(report, "events") ?:
	      player_run(player, args->operands, args->count);
	if (err)
		return err;
	report_close(report);

	print_series_row(run, player->now_ms);
	if (simulator->finish)
		err = simulator->finish(run->state, args, player);
	if (!err && run->series.stream)
		err = atomic_commit(&run->series);
	if (err)
		return err;

	report_fixed(report, "duration_s", NULL, player->now_ms, 3, NULL);
	player_report(player, report);
	simulator->report(run->state, report);
	return 0;
}

static int run_simulate(const struct args *args)
{
	struct run run = {
		.simulation.player.feed = feed,
		.series_interval_ms = DEFAULT_SERIES_INTERVAL_MS,
		.last_row_ms = -1,
	};
	int err;

	report_begin(&run.simulation.report, arg_given(args, "json"));
	err = trace_format_from_args(&run.simulation.player.format, args) ?:
	      check_outputs(args) ?:
	      start_chip(&run, args) ?:
	      open_series(&run, args) ?:
	      play(&run, args);

	atomic_abort(&run.series);
	player_free(&run.simulation.player);
	free(run.state);
	return report_finish(&run.simulation.report, err);
}

static const struct option_spec options[] = {
	{ "chip", 0, "CHIP", "bq2040 (the default), bq2010 or bq2014" },
	{ "series", 0, "FILE", "write the inputs and registers over time as CSV" },
	{ "interval", 0, "TIME", "time between rows of the series (default 10s)" },
	OPTION_JSON,
	{}
};

const struct command simulate_command = {
	.name = "simulate",
	.summary = "run measured traces through a model of the gauge",
	.operands = "TRACE...",
	.min_operands = 1,
	.max_operands = ANY_NUMBER,
	.description =
		"A trace is a tester's or logger's file with time, voltage, current and, if it was\n"
		"measured, temperature. The report says how each was read, and the mAh in and out.\n"
		"Traces play one after the other, on a gauge that has just been powered. No kernel\n"
		"module and no root is needed.\n",
	.examples =
		"simulate --eeprom pack.bin --cells 2 charge.csv discharge.csv charge2.csv\n"
		"simulate --eeprom pack.bin --series run.csv -o learned.bin --json log.csv\n"
		"simulate --eeprom pack.bin --current-column I1 --current-unit mA log.csv\n"
		"simulate --chip bq2014 --prog ZZZLZ --shunt 100 --divider 6 log.csv\n",
	.options = { bq2040_simulator_options, bq201x_simulator_options, options, trace_options },
	.run = run_simulate,
};
