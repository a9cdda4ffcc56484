/* SPDX-License-Identifier: GPL-2.0-only */
/* Play traces one after the other, as short spans of constant inputs. */
#ifndef TRACE_PLAYER_H
#define TRACE_PLAYER_H

#include "core/report.h"
#include "trace/reader.h"

struct trace_span {
	s32 voltage_mv;
	s32 current_ma;		/* positive charges */
	s32 temp_dc;
	u32 length_ms;		/* 0 for the instant of a sample */
};

struct player {
	/* Set by the caller. @feed returns an enum exit_code. */
	struct trace_format format;
	int (*feed)(struct player *player, const struct trace_span *span);

	/* For @feed to read */
	const char *file;
	s64 file_start_ms;
	s64 now_ms;		/* the start of the span */
	double lowest_v, highest_v;

	struct sample last;
	int count;
	char **files;
	struct trace_summary *summaries;
};

/*
 * Each span lasts a second at most, ends on a whole second or on a sample, and
 * has the values that the line between two samples has at its middle.
 * Returns an enum exit_code. Call player_free() in any case.
 */
int player_run(struct player *player, char **files, int count);

/* The list "traces": for each file, how it was read and the charge that it moved. */
void player_report(const struct player *player, struct report *report);

void player_free(struct player *player);

#endif /* TRACE_PLAYER_H */
