/* SPDX-License-Identifier: GPL-2.0-only */
/* What was found in a trace, and decided about it. */
#ifndef TRACE_SUMMARY_H
#define TRACE_SUMMARY_H

#include "core/report.h"
#include "trace/counter.h"
#include "trace/direction.h"
#include "trace/layout.h"

struct trace_summary {
	enum layout layout;
	struct header header;
	struct measurer measurer;
	struct counter counter;
	u64 samples;
	u64 empty_cells;
	double duration_s;
	bool has_temperature;

	enum sign_source sign_source;
	bool sign_changed;
	double charged_ah, discharged_ah;
};

/* An object for the list "traces" */
void trace_summary_report(const struct trace_summary *summary, const char *name,
			  struct report *report);

#endif /* TRACE_SUMMARY_H */
