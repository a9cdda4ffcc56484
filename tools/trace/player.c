// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>
#include <stdlib.h>

#include "core/file.h"
#include "trace/gaps.h"
#include "trace/player.h"

#define SPAN_MS 1000

static int feed(struct player *player, const struct sample *sample, u32 length_ms)
{
	const struct trace_span span = {
		.voltage_mv = max_t(s32, lround(sample->value[VOLTAGE] * 1000), 0),
		.current_ma = lround(sample->value[CURRENT] * 1000),
		.temp_dc = lround(sample->value[TEMPERATURE] * 10),
		.length_ms = length_ms,
	};
	int err = player->feed(player, &span);

	player->now_ms += length_ms;
	return err;
}

static int take_sample(void *context, const struct sample *sample)
{
	struct player *player = context;
	s64 end_ms = player->file_start_ms + llround(sample->value[TIME] * 1000);
	int err;

	while (player->now_ms < end_ms) {
		u32 length_ms = min_t(s64, SPAN_MS - player->now_ms % SPAN_MS,
				      end_ms - player->now_ms);
		double middle_s = (player->now_ms - player->file_start_ms + length_ms / 2.0) / 1000;
		struct sample middle;

		for (int i = 0; i < QUANTITIES; i++)
			middle.value[i] = interpolate(&player->last, sample, i, middle_s);
		err = feed(player, &middle, length_ms);
		if (err)
			return err;
	}

	player->lowest_v = fmin(player->lowest_v, sample->value[VOLTAGE]);
	player->highest_v = fmax(player->highest_v, sample->value[VOLTAGE]);
	player->last = *sample;
	return feed(player, sample, 0);
}

static int play_file(struct player *player, const char *path, struct trace_summary *summary)
{
	FILE *file;
	int err = file_open(path, &file);

	if (err)
		return err;

	player->file = path;
	player->file_start_ms = player->now_ms;
	err = trace_read(file, path, &player->format, take_sample, player, summary);
	file_close(file);
	return err;
}

int player_run(struct player *player, char **files, int count)
{
	int err = 0;

	player->files = files;
	player->count = count;
	player->summaries = must(calloc(count, sizeof(*player->summaries)));
	player->lowest_v = INFINITY;

	for (int i = 0; i < count && !err; i++)
		err = play_file(player, files[i], &player->summaries[i]);
	return err;
}

void player_report(const struct player *player, struct report *report)
{
	report_list(report, "traces", NULL);
	for (int i = 0; i < player->count; i++)
		trace_summary_report(&player->summaries[i], player->files[i], report);
	report_close(report);
}

void player_free(struct player *player)
{
	free(player->summaries);
}
