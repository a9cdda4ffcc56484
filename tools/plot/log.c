// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "bq201x.h"
#include "bq2040.h"
#include "core/message.h"
#include "plot/log.h"
#include "trace/numeral.h"
#include "trace/row.h"

#define MAX_TITLE_LINES	1000
#define MAX_NUMBER	1e11

enum column {
	COLUMN_TIME = CURVES,
	COLUMN_FLAGS,		/* a word in a series, and names in a log */
	COLUMN_STATUS,
	COLUMN_FLAGS1,
	COLUMN_SUPPLY,
	COLUMNS
};

static const char *const headings[COLUMNS] = {
	[CURVE_VOLTAGE] = "voltage_mV",
	[CURVE_EDV1] = "edv1_mV",
	[CURVE_EDVF] = "edvf_mV",
	[CURVE_CURRENT] = "current_mA",
	[CURVE_TEMPERATURE] = "temperature_C",
	[CURVE_COUNT] = "remaining_mAh",
	[CURVE_FULL] = "full_mAh",
	[COLUMN_TIME] = "time_s",
	[COLUMN_FLAGS] = "flags",
	[COLUMN_STATUS] = "battery_status",
	[COLUMN_FLAGS1] = "flags1",
	[COLUMN_SUPPLY] = "supply_status",
};

#define FLAG(name, condition)	{ #name, COLUMN_FLAGS, BQ2040_FLAG_##name, condition }
#define STATUS(name, condition)	{ #name, COLUMN_STATUS, BQ2040_STATUS_##name, condition }
#define FLGS1(name, condition)	{ #name, COLUMN_FLAGS1, BQ201X_FLGS1_##name, condition }

static const struct {
	const char *name;
	enum column column;
	u32 mask;
	enum condition condition;
} flags[] = {
	FLAG(VQ, IS_VALID_CHARGE),
	/* The first two last only while the current does, which a row may miss. */
	FLAG(IMIN, IS_TERMINATED),
	FLAG(DTDT, IS_TERMINATED),
	STATUS(FULLY_CHARGED, IS_TERMINATED),
	FLAG(OV, IS_OVER_VOLTAGE),
	FLAG(OC, IS_OVER_CURRENT),
	STATUS(OVER_TEMP_ALARM, IS_HOT),
	FLAG(LTF, IS_COLD),
	FLAG(VDQ, IS_VALID_DISCHARGE),
	FLAG(OVLD, IS_OVERLOAD),
	FLAG(EDV1, IS_EDV1),
	FLAG(EDVF, IS_EDVF),
	FLGS1(BRP, IS_RESET),
	FLGS1(BRM, IS_REMOVED),
	FLGS1(CI, IS_INACCURATE),
	FLGS1(VDQ, IS_VALID_DISCHARGE),
	FLGS1(EDV1, IS_EDV1),
	FLGS1(EDVF, IS_EDVF),
};

struct log {
	void (*take)(void *context, const struct log_row *row);
	void *context;

	char delimiter;		/* 0 until there is a header */
	char decimal;
	int cell_count, index[COLUMNS];
	bool after_header;
	u64 rows, skipped;
	unsigned long first_skipped;
	double last_s, now_s;
	struct row_reader row;
};

static const char *cell_of(const struct log *log, int column)
{
	return row_cell(&log->row, log->index[column]);
}

static int find_heading(const struct row_reader *row, int column)
{
	int index = row->count;

	while (index--)
		if (!strcasecmp(row->cells[index], headings[column]))
			break;
	return index;
}

static int skip_row(struct log *log)
{
	if (!log->skipped++)
		log->first_skipped = log->row.line;
	return 0;
}

static int try_header(struct log *log)
{
	struct row_reader *row = &log->row;

	for (const char *next = ROW_DELIMITERS; *next; next++) {
		int err = row_split(row, *next);

		if (err)
			return err;
		if (find_heading(row, COLUMN_TIME) < 0 || find_heading(row, CURVE_COUNT) < 0)
			continue;

		for (int column = 0; column < COLUMNS; column++)
			log->index[column] = find_heading(row, column);
		log->delimiter = *next;
		log->cell_count = row->count;
		log->after_header = true;
		return 0;
	}
	return log->delimiter && row->text[strspn(row->text, ROW_DELIMITERS " \"")] ?
	       skip_row(log) : 0;
}

/* A spreadsheet may have changed the marks. Only the time and the temperature have decimals. */
static int read_number(struct log *log, int column, double *value)
{
	const char *cell = cell_of(log, column);
	bool whole = column != COLUMN_TIME && column != CURVE_TEMPERATURE;
	struct numeral numeral;

	*value = NAN;
	if (cell_is_missing(cell))
		return 0;
	if (numeral_scan(&numeral, cell) && !*numeral.suffix) {
		char decimal = numeral.decimal;

		log->decimal = decimal ?: log->decimal;
		if (numeral.doubtful)
			decimal = whole ? other_mark(numeral.doubtful) :
					  log->decimal ?: numeral.doubtful;
		if (numeral_value(&numeral, decimal ?: '.', value) && fabs(*value) <= MAX_NUMBER)
			return 0;
	}
	return row_fail(&log->row, "'%.40s' in '%s' is not a number, or is beyond %g", cell,
			headings[column], MAX_NUMBER);
}

static u32 conditions_by_name(const char *names)
{
	u32 conditions = 0;

	for (size_t len; *names; names += len + strspn(names + len, " ")) {
		len = strcspn(names, " ");
		for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
			if (!strncasecmp(names, flags[i].name, len) && !flags[i].name[len])
				conditions |= BIT(flags[i].condition);
	}
	return conditions;
}

static int read_conditions(const struct log *log, u32 *conditions)
{
	if (log->index[COLUMN_SUPPLY] >= 0) {
		*conditions = conditions_by_name(cell_of(log, COLUMN_FLAGS));
		return 0;
	}

	for (enum column column = COLUMN_FLAGS; column <= COLUMN_FLAGS1; column++) {
		const char *cell = cell_of(log, column);
		char *end;
		u32 word = strtoul(cell, &end, 0);

		if (*end)
			return row_fail(&log->row, "'%.40s' in '%s' is not a word such as 0x0080",
					cell, headings[column]);
		for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
			if (flags[i].column == column && word & flags[i].mask)
				*conditions |= BIT(flags[i].condition);
	}
	return 0;
}

static int take_data(struct log *log)
{
	struct log_row row = {
		.present = strcasecmp(cell_of(log, COLUMN_SUPPLY), "Absent"),
		.resumed = log->after_header && log->rows,
		.bq201x_series = log->index[COLUMN_FLAGS1] >= 0,
	};
	double time_s;
	int err = read_conditions(log, &row.conditions);

	for (int curve = 0; curve < CURVES && !err; curve++)
		err = read_number(log, curve, &row.value[curve]);
	err = err ?: read_number(log, COLUMN_TIME, &time_s);
	if (err)
		return err;

	if (time_s >= log->last_s && log->rows)
		log->now_s += time_s - log->last_s;
	else if (!log->after_header)
		return row_fail(&log->row, "the time goes back by %g s", log->last_s - time_s);
	row.resumed &= time_s < log->last_s;
	row.time_s = log->now_s;

	log->last_s = time_s;
	log->after_header = false;
	log->rows++;
	log->take(log->context, &row);
	return 0;
}

static int take_row(struct log *log)
{
	struct row_reader *row = &log->row;
	int err = log->delimiter ? row_split(row, log->delimiter) : 0;

	if (err)
		return err;
	if (!log->delimiter || !cell_is_numeric(cell_of(log, COLUMN_TIME)))
		return try_header(log);

	for (int i = log->cell_count; i < row->count; i++)
		if (*row->cells[i])
			return row_fail(row, "%d cells, but the header has %d", row->count,
					log->cell_count);
	/* The log of a computer that ran flat ends anywhere. */
	return row->count < log->cell_count ? skip_row(log) : take_data(log);
}

static int finish(const struct log *log)
{
	const char *name = log->row.name;

	if (!log->delimiter)
		return fail(EXIT_INPUT,
			    "%s: not from 'simulate --series' or 'watch --log', since no header has %s and %s; to see a tester's log, run it through 'simulate --series'",
			    name, headings[COLUMN_TIME], headings[CURVE_COUNT]);
	if (!log->rows)
		return fail(EXIT_INPUT, "%s: no whole row follows the header", name);
	if (log->skipped)
		print_warning("%s:%lu: skipped a row that is cut short or has no time (%llu in all)",
			      name, log->first_skipped, log->skipped);
	return 0;
}

int log_read(FILE *file, const char *name, void (*take)(void *context, const struct log_row *row),
	     void *context)
{
	struct log *log = must(calloc(1, sizeof(*log)));
	int err;

	log->take = take;
	log->context = context;
	row_init(&log->row, file, name);
	do
		err = row_read(&log->row, log->delimiter) ?: take_row(log);
	while (!err && (log->delimiter || log->row.line < MAX_TITLE_LINES));
	if (!err || err == TEXT_END)
		err = finish(log);

	row_free(&log->row);
	free(log);
	return err;
}
