// SPDX-License-Identifier: GPL-2.0-only
/* A simulator's events, as text and as JSON. */
#include "core/number.h"
#include "trace/simulator.h"

void simulation_event(struct simulation *simulation, const struct event_kind *kind, s64 time_ms,
		      s64 value)
{
	const struct player *player = &simulation->player;
	struct report *report = &simulation->report;
	s64 file_time_ms = time_ms - player->file_start_ms;
	char time[NUMBER_TEXT_SIZE], number[NUMBER_TEXT_SIZE];

	if (simulation->file_shown != player->file)
		report_line(report, TONE_STRONG, "Events in %s", player->file);
	simulation->file_shown = player->file;

	format_duration(time, file_time_ms);
	if (kind->unit)
		report_line(report, kind->tone, "%11s  %s: %s%s%s", time, kind->text,
			    format_fixed(number, value, kind->decimals), *kind->unit ? " " : "",
			    kind->unit);
	else
		report_line(report, kind->tone, "%11s  %s", time, kind->text);

	report_object(report, NULL, NULL);
	report_string(report, "event", NULL, "%s", kind->name);
	report_fixed(report, "time_s", NULL, time_ms, 3, NULL);
	report_string(report, "file", NULL, "%s", player->file);
	report_fixed(report, "file_time_s", NULL, file_time_ms, 3, NULL);
	if (kind->unit) {
		report_fixed(report, "value", NULL, value, kind->decimals, NULL);
		report_string(report, "unit", NULL, "%s", kind->unit);
	}
	report_string(report, "message", NULL, "%s", kind->text);
	report_close(report);
}
