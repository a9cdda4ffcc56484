// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>

#include "core/number.h"
#include "trace/summary.h"

static const struct {
	const char *name, *text;
} sign_sources[] = {
	[SIGN_FILE] = { "file", "positive charges" },
	[SIGN_USER] = { "option", "as the option says" },
	[SIGN_ASSUMED] = { "assumed", "a charge is assumed, since nothing shows the direction" },
	[SIGN_VOLTAGE] = { "voltage", "going by how the voltage moves" },
	[SIGN_COUNTER] = { "counter", "going by the file's counter" },
	[SIGN_STATE] = { "state", "going by the state column" },
};

static s64 tenths_of_mah(double ah)
{
	return llround(fmin(ah * 1e4, 1e18));
}

static void report_sign(const struct trace_summary *summary, struct report *report)
{
	report_bool(report, "sign_from_state", NULL,
		    summary->sign_changed && summary->sign_source == SIGN_STATE);
	report_string(report, "sign_from", NULL, "%s", sign_sources[summary->sign_source].name);
	report_bool(report, "sign_changed", NULL, summary->sign_changed);
}

static void report_column(const struct trace_summary *summary, enum quantity quantity,
			  struct report *report)
{
	const struct column *column = &summary->header.columns[quantity];
	const struct measurer *measurer = &summary->measurer;
	const char *name = quantity_names[quantity];
	const char *unit = measurer->unit[quantity] ? measurer->unit[quantity]->symbol : "clock";
	bool assumed = measurer->unit_assumed[quantity];

	if (quantity == TEMPERATURE && !summary->has_temperature) {
		report_null(report, name, name, "fixed");
		return;
	}

	report_string(report, NULL, name, "'%s' (%s%s)", column->title, unit,
		      assumed ? " assumed" : "");
	report_object(report, name, NULL);
	report_string(report, "heading", NULL, "%s", column->title);
	report_string(report, "unit", NULL, "%s", unit);
	report_bool(report, "unit_assumed", NULL, assumed);
	if (quantity == CURRENT)
		report_sign(summary, report);
	report_close(report);
}

static void report_counter(const struct trace_summary *summary, struct report *report)
{
	const struct counter *counter = &summary->counter;
	const char *title = summary->header.counter_title;

	if (!counter->compared) {
		report_null(report, "counter", NULL, NULL);
		return;
	}
	report_string(report, NULL, "own counter", "%.1f mAh, which %s", counter->counted_ah * 1000,
		      counter->agrees ? "agrees" : "does not agree");
	report_object(report, "counter", NULL);
	report_string(report, "heading", NULL, "%s", title);
	report_fixed(report, "counted_mah", NULL, tenths_of_mah(counter->counted_ah), 1, NULL);
	report_bool(report, "agrees", NULL, counter->agrees);
	report_close(report);
}

void trace_summary_report(const struct trace_summary *summary, const char *name,
			  struct report *report)
{
	s64 duration_ms = llround(summary->duration_s * 1000);
	char text[NUMBER_TEXT_SIZE];

	report_object(report, NULL, name);
	report_string(report, "file", NULL, "%s", name);
	if (summary->layout == LAYOUT_ICHARGER)
		report_string(report, NULL, "layout", "an iCharger's");
	report_int(report, "samples", NULL, summary->samples, NULL);
	report_fixed(report, "duration_s", NULL, duration_ms, 3, NULL);
	report_string(report, NULL, "samples", "%llu over %s", summary->samples,
		      format_duration(text, duration_ms));
	report_int(report, "empty_cells", summary->empty_cells ? "empty cells filled" : NULL,
		   summary->empty_cells, NULL);
	for (int quantity = 0; quantity < QUANTITIES; quantity++)
		report_column(summary, quantity, report);

	report_string(report, NULL, "sign", "%s: %s", summary->sign_changed ? "changed" : "kept",
		      sign_sources[summary->sign_source].text);
	report_fixed(report, "charged_mah", "charged", tenths_of_mah(summary->charged_ah), 1, "mAh");
	report_fixed(report, "discharged_mah", "discharged", tenths_of_mah(summary->discharged_ah),
		     1, "mAh");
	report_counter(summary, report);
	report_close(report);
}
