// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <stdlib.h>

#include "trace/layout.h"

/*
 * "$channel;record type;ms;;;10 mA;supply mV;mV;mAh;own 0.1 C;probe's 0.1 C", then the voltages
 * of 6 to 16 cells and a checksum. Types from 128 up hold resistances.
 */
#define ICHARGER_HEADING	";;time (ms);;;current (10mA);;voltage (mV);capacity (mAh);;ext temp (0.1C)"
#define ICHARGER_LEAST_CELLS	18
#define ICHARGER_MOST_CELLS	28
#define ICHARGER_OTHER_TYPES	128

/* The charger writes semicolons, but a spreadsheet may change them and add quotes. */
static char delimiter_of(const char *text)
{
	return text[strcspn(text, ROW_DELIMITERS)];
}

/* The channel's digit, or 0 */
static char sample_channel(const char *text)
{
	const char *type;

	text += *text == '"';
	if (text[0] != '$' || !isdigit((u8)text[1]))
		return 0;
	type = text + 2 + strspn(text + 2, ROW_DELIMITERS " \"");
	return type > text + 2 && strtol(type, NULL, 10) < ICHARGER_OTHER_TYPES ? text[1] : 0;
}

/* Other instruments' rows also start with "$1;", but have fractions, gaps or another length. */
static bool is_icharger(const char *text)
{
	char delimiter;
	int cells = 1;

	if (!sample_channel(text))
		return false;
	for (delimiter = delimiter_of(text); *text; text++) {
		if (*text == delimiter ? text[1] == delimiter : !strchr("$-0123456789 \"", *text))
			return false;
		cells += *text == delimiter;
	}
	return cells >= ICHARGER_LEAST_CELLS && cells <= ICHARGER_MOST_CELLS;
}

enum layout layout_of(const struct row_reader *row)
{
	if (!strncmp(row->text, GAUGE_LOG_HEADING, strlen(GAUGE_LOG_HEADING)))
		return LAYOUT_GAUGE;
	return is_icharger(row->text) ? LAYOUT_ICHARGER : LAYOUT_ANY;
}

int icharger_header(struct header *header, struct row_reader *row,
		    const struct trace_format *format)
{
	char *sample = must(strdup(row->text));
	int err;

	snprintf(row->text, sizeof(row->text), "%s", ICHARGER_HEADING);
	err = header_try(header, row, ";", format);
	snprintf(row->text, sizeof(row->text), "%s", sample);
	free(sample);

	header->delimiter = delimiter_of(row->text);
	err = err ?: row_split(row, header->delimiter);
	header->cell_count = row->count;
	header->is_data = true;
	return err;
}

bool icharger_is_sample(const struct row_reader *row, char *channel)
{
	char own = sample_channel(row->text);

	*channel = *channel ?: own;
	return own && own == *channel;
}
