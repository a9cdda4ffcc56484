// SPDX-License-Identifier: GPL-2.0-only
/*
 * As a trace, any file either is refused or gives samples that are whole, in
 * range and in order. As a log, it gives gnuplot no number that is not one.
 */
#include <assert.h>
#include <stdlib.h>

#include "plot/script.h"
#include "trace/reader.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

struct seen {
	u64 count;
	double time_s;
};

static int check_sample(void *context, const struct sample *sample)
{
	const double *value = sample->value;
	struct seen *seen = context;

	assert(seen->count ? value[TIME] >= seen->time_s : value[TIME] == 0);
	assert(value[VOLTAGE] > -1 && value[VOLTAGE] < 66);
	assert(value[CURRENT] > -33 && value[CURRENT] < 33);
	assert(value[TEMPERATURE] > -61 && value[TEMPERATURE] < 151);
	seen->time_s = value[TIME];
	seen->count++;
	return 0;
}

static void check_plot(FILE *file, enum medium medium)
{
	static struct history history;
	const struct picture picture = { &history, { { 9000 } }, medium, 80 };
	char *script;
	size_t len;
	FILE *stream;

	if (history.slice_s)
		memset(&history, 0, sizeof(history));
	if (log_read(file, "fuzz", history_add, &history))
		return;

	stream = open_memstream(&script, &len);
	script_write(stream, &picture);
	fclose(stream);
	assert(!strpbrk(script, "`@\"!") && !strstr(script, "nan") && !strstr(script, "inf"));
	free(script);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	/* The size picks the options, so that a seed can be a plain file. */
	static const struct trace_format formats[4] = {
		{ .cells = 1 },
		{ .cells = 2 },
		{ .cells = 1, .decimal = ',', .ruled_out = { true }, .polarity = -1 },
		{ .cells = 1, .column = { "1", "2", "current" }, .fixed_temperature = true },
	};
	FILE *file = size ? fmemopen((void *)data, size, "r") : NULL;
	struct trace_summary summary;
	struct seen seen = {};
	int err;

	if (!file)
		return 0;
	err = trace_read(file, "fuzz", &formats[size % ARRAY_SIZE(formats)], check_sample, &seen,
			 &summary);
	assert(err ? err == EXIT_INPUT : seen.count && seen.count == summary.samples);
	rewind(file);
	check_plot(file, size % 2 ? MEDIUM_SVG : MEDIUM_TEXT);
	fclose(file);
	return 0;
}
