/* SPDX-License-Identifier: GPL-2.0-only */
/* Files that are known by their first row, and need no guessing. */
#ifndef TRACE_LAYOUT_H
#define TRACE_LAYOUT_H

#include "trace/header.h"

/* How "simulate --series" and "watch --log" begin */
#define GAUGE_LOG_HEADING "time_s,voltage_mV,current_mA,temperature_C,remaining_mAh,full_mAh"

enum layout { LAYOUT_ANY, LAYOUT_GAUGE, LAYOUT_ICHARGER };

enum layout layout_of(const struct row_reader *row);

/* Makes up the header that an iCharger leaves out, from its first sample in @row. */
int icharger_header(struct header *header, struct row_reader *row,
		    const struct trace_format *format);

/* @row is a sample of @channel, which is 0 until the first one sets it. */
bool icharger_is_sample(const struct row_reader *row, char *channel);

#endif /* TRACE_LAYOUT_H */
