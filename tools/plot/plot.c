// SPDX-License-Identifier: GPL-2.0-only
/* The "plot" command. */
#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bq2040-eeprom.h"
#include "commands.h"
#include "core/file.h"
#include "eeprom/image.h"
#include "plot/script.h"

#define LEAST_COLUMNS	80
#define MOST_COLUMNS	240

/* A bq2010's thresholds, and a bq2014's unless VTS was written */
#define BQ201X_EDVF_PER_EDV1 (0.95 / 1.05)

static int choose_medium(struct picture *picture, const char *path)
{
	static const char *const endings[] = {
		[MEDIUM_SVG] = ".svg", [MEDIUM_PNG] = ".png", [MEDIUM_TEXT] = ".txt",
	};
	const char *ending = strcmp(path, "-") ? strrchr(path, '.') : endings[MEDIUM_TEXT];
	struct winsize window = {};

	if (!strcmp(path, "-"))
		ioctl(STDOUT_FILENO, TIOCGWINSZ, &window);
	picture->columns = min_t(int, max_t(int, window.ws_col, LEAST_COLUMNS), MOST_COLUMNS) - 1;

	for (size_t i = 0; ending && i < ARRAY_SIZE(endings); i++) {
		picture->medium = i;
		if (!strcasecmp(ending, endings[i]))
			return 0;
	}
	return fail(EXIT_USAGE, "--output: '%s' does not end in .svg, .png or .txt", path);
}

static int thresholds_from_args(struct picture *picture, const struct args *args)
{
	static const char *const names[] = { "edv1", "edvf" };
	static const u8 offsets[] = { BQ2040_EE_EDV1, BQ2040_EE_EDVF };
	const char *path = arg_text(args, "eeprom");
	struct eeprom_image image = {};
	int err = path ? eeprom_load(path, &image) : 0;

	for (int i = 0; i < 2 && !err; i++) {
		s64 mv = (u16)-(image.bytes[offsets[i]] | image.bytes[offsets[i] + 1] << 8);

		err = arg_quantity(args, names[i], "mV", 0, 1, U16_MAX, &mv);
		picture->edv[i].mv = mv;
	}
	return err;
}

/* Only a bq2040's series states them. Any other log shows where the gauge raised its flags. */
static void thresholds_from_log(struct picture *picture, const char *name)
{
	const struct history *history = picture->history;
	struct threshold *edv = picture->edv;

	for (int i = 0; i < 2; i++) {
		const struct extremes *stated = &history->curves[CURVE_EDV1 + i];

		if (!edv[i].mv)
			edv[i] = stated->used ? (struct threshold){ stated->high.value } :
						(struct threshold){ history->crossing_mv[i], true };
	}
	if (!edv[1].mv && history->last.bq201x_series)
		edv[1].mv = edv[0].mv * BQ201X_EDVF_PER_EDV1;

	if (history->curves[CURVE_VOLTAGE].used && !(edv[0].mv && edv[1].mv))
		print_note("%s does not show where %s; to draw both lines, give --eeprom, or --edv1 and --edvf",
			   name, edv[0].mv ? "EDVF is" : edv[1].mv ? "EDV1 is" : "EDV1 and EDVF are");
}

static int read_history(struct history *history, const char *path)
{
	bool has_values = false;
	FILE *file;
	int err = file_open(path, &file);

	if (err)
		return err;
	err = log_read(file, path, history_add, history);
	file_close(file);

	for (int curve = 0; curve < CURVES; curve++)
		has_values |= history->curves[curve].used;
	return err || has_values ? err : fail(EXIT_INPUT, "%s: no row has a reading", path);
}

/* No shell is involved, and gnuplot never learns a file's name. */
static int run_gnuplot(FILE *script, FILE *output)
{
	static char *const argv[] = { "gnuplot", "--default-settings", NULL };
	posix_spawn_file_actions_t actions;
	int status;
	pid_t pid;

	/* gnuplot 6 complains of a terminal that it does not know, though it uses none. */
	setenv("TERM", "dumb", 1);
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, fileno(script), STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
	errno = posix_spawnp(&pid, argv[0], &actions, NULL, argv, environ);
	if (errno)
		print_error("gnuplot: %m; on Debian, install gnuplot-nox");
	status = errno;
	posix_spawn_file_actions_destroy(&actions);
	if (status)
		return EXIT_OUTPUT;

	if (waitpid(pid, &status, 0) < 0 || status)
		return fail(EXIT_OUTPUT, "gnuplot could not draw the picture");
	return 0;
}

/* gnuplot ends well even when its output is lost, so we do the writing. */
static int save(FILE *drawing, const char *path, enum medium medium)
{
	struct atomic_file file;
	char bytes[BUFSIZ];
	size_t len;
	int err = atomic_open(&file, path, FILE_REPLACE);

	if (err)
		return err;
	rewind(drawing);
	while ((len = fread(bytes, 1, sizeof(bytes), drawing)))
		fwrite(bytes, 1, len, file.stream);
	if (medium == MEDIUM_TEXT)
		putc('\n', file.stream);
	return atomic_commit(&file);
}

static int draw(const struct picture *picture, const char *path)
{
	FILE *script = tmpfile(), *drawing = script ? tmpfile() : NULL;
	int err;

	if (drawing)
		script_write(script, picture);
	if (!drawing || fflush(script) || ferror(script) || fseek(script, 0, SEEK_SET))
		err = fail(EXIT_OUTPUT, "temporary file: %m");
	else
		err = run_gnuplot(script, drawing) ?: save(drawing, path, picture->medium);

	if (drawing)
		fclose(drawing);
	if (script)
		fclose(script);
	return err;
}

static int run_plot(const struct args *args)
{
	const char *input = args->operands[0], *output = arg_text(args, "output") ?: "-";
	struct history *history;
	struct picture picture = {};
	int err;

	if (file_same(input, output) || file_same(arg_text(args, "eeprom") ?: input, output))
		return fail(EXIT_REFUSED, "%s is the input; give --output another name", output);

	history = must(calloc(1, sizeof(*history)));
	picture.history = history;
	err = choose_medium(&picture, output) ?:
	      thresholds_from_args(&picture, args) ?:
	      read_history(history, input);
	if (!err) {
		thresholds_from_log(&picture, input);
		err = draw(&picture, output);
	}
	free(history);
	return err;
}

static const struct option_spec options[] = {
	{ "output", 'o', "FILE", "an .svg, .png or .txt (default: draw on the terminal)" },
	{ "eeprom", 'e', "FILE", "take EDV1 and EDVF from this bq2040 image" },
	{ "edv1", 0, "MV", "draw EDV1 at this voltage of the pack" },
	{ "edvf", 0, "MV", "likewise" },
	{}
};

const struct command plot_command = {
	.name = "plot",
	.summary = "draw a series or a log, with the gauge's events",
	.operands = "FILE",
	.min_operands = 1,
	.max_operands = 1,
	.description =
		"Draws what 'simulate --series' or 'watch --log' wrote: voltage with both EDV lines,\n"
		"current, temperature, the count against the full capacity, and events by name.\n"
		"It needs gnuplot.\n",
	.examples = "plot run.csv -o run.svg\n"
		    "plot --eeprom pack.bin discharge.csv\n",
	.options = { options },
	.run = run_plot,
};
