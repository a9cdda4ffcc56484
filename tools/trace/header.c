// SPDX-License-Identifier: GPL-2.0-only
#include <strings.h>

#include "core/number.h"
#include "trace/header.h"
#include "trace/numeral.h"

static bool is_column_number(const char *wanted, s64 *number)
{
	return wanted && !parse_int(wanted, number);
}

/* The user may leave out the unit, though the whole heading is the better match. */
static enum rank rank_wanted(const char *wanted, const char *cell, const struct column *column)
{
	const struct heading *heading = &column->heading;
	struct heading short_form;
	s64 number;

	if (is_column_number(wanted, &number))
		return number == column->index + 1 ? RANK_PREFERRED : RANK_NONE;
	if (!strcasecmp(wanted, cell))
		return RANK_PREFERRED;

	heading_parse(&short_form, wanted);
	return !short_form.unit && *heading->name && !strcmp(short_form.name, heading->name) ?
	       RANK_PLAIN : RANK_NONE;
}

static bool is_taken(const struct header *header, int index)
{
	for (int quantity = 0; quantity < QUANTITIES; quantity++)
		if (header->columns[quantity].index == index)
			return true;
	return false;
}

static void consider(struct header *header, enum quantity quantity, const struct column *column)
{
	struct column *best = &header->columns[quantity];
	int *rivals = &header->rival_count[quantity];

	if (column->rank > best->rank) {
		*best = *column;
		*rivals = 0;
	} else if (column->rank && column->rank == best->rank && *rivals < MAX_RIVALS) {
		header->rivals[quantity][(*rivals)++] = *column;
	}
}

static enum rank rank_named(const struct heading *heading, enum quantity quantity)
{
	enum rank rank = heading_rank(heading, quantity);

	/* A date alone will do only if there is no time of day beside it. */
	return rank && !strcmp(heading->name, "date") ? RANK_QUALIFIED : rank;
}

static void parse_column(struct column *column, const struct row_reader *row, int index)
{
	const char *cell = row->cells[index];

	*column = (struct column){ index };
	if (cell_is_numeric(cell)) {
		snprintf(column->title, sizeof(column->title), "column %d", index + 1);
	} else {
		snprintf(column->title, sizeof(column->title), "%s", cell);
		heading_parse(&column->heading, cell);
	}
}

static void consider_cell(struct header *header, const struct row_reader *row, int index,
			  const struct trace_format *format)
{
	int quantities = format->fixed_temperature ? TEMPERATURE : QUANTITIES;
	struct column column;

	parse_column(&column, row, index);
	for (int quantity = 0; quantity < quantities; quantity++) {
		const char *wanted = format->column[quantity];

		column.rank = wanted ? rank_wanted(wanted, row->cells[index], &column) : RANK_NONE;
		consider(header, quantity, &column);
	}
	for (int quantity = 0; quantity < quantities; quantity++) {
		column.rank = rank_named(&column.heading, quantity);
		if (!format->column[quantity] && !is_taken(header, index))
			consider(header, quantity, &column);
	}
}

static void choose_counters(struct header *header, const struct column *first)
{
	enum counter_kind kind = COUNTS_BOTH;

	if (first[COUNTS_IN].rank && first[COUNTS_OUT].rank) {
		header->counters[header->counter_count++] = first[COUNTS_IN];
		kind = COUNTS_OUT;
	}
	while (kind && !first[kind].rank)
		kind--;
	if (kind)
		header->counters[header->counter_count++] = first[kind];
	header->counts_out = kind == COUNTS_OUT;
	header->counts_unknown = kind == COUNTS_PERHAPS && first[kind].heading.unit;
	snprintf(header->counter_title, sizeof(header->counter_title), "%s%s%s",
		 header->counter_count > 1 ? first[COUNTS_IN].title : "",
		 header->counter_count > 1 ? " + " : "", first[kind].title);
}

/* The columns that are not played, but tell how to read those that are */
static void find_witnesses(struct header *header, const struct row_reader *row)
{
	struct column column, first_counters[COUNTS_BOTH + 1] = {};
	bool time_of_day = !strcmp(header->columns[TIME].heading.name, "time");

	for (int i = 0; i < row->count; i++) {
		enum counter_kind counts;
		enum state_kind state;

		if (is_taken(header, i))
			continue;
		parse_column(&column, row, i);
		if (time_of_day && !strcmp(column.heading.name, "date"))
			header->date = i;

		column.rank = rank_named(&column.heading, TIME);
		if (column.rank > header->other_time.rank)
			header->other_time = column;

		column.rank = RANK_PLAIN;
		counts = heading_counts(&column.heading);
		if (!first_counters[counts].rank && !strchr(column.title, '%'))
			first_counters[counts] = column;

		state = heading_state(&column.heading);
		if (state && header->state_count < MAX_STATES) {
			header->states[header->state_count].index = i;
			header->states[header->state_count++].kind = state;
		}
	}
	choose_counters(header, first_counters);
}

static void read_header(struct header *header, const struct row_reader *row, char delimiter,
			const struct trace_format *format)
{
	*header = (struct header){
		.line = row->line,
		.delimiter = delimiter,
		.cell_count = row->count,
		.date = NO_COLUMN,
		.other_time.index = NO_COLUMN,
	};
	for (int quantity = 0; quantity < QUANTITIES; quantity++)
		header->columns[quantity].index = NO_COLUMN;

	for (int i = 0; i < row->count; i++)
		if (*row->cells[i])
			consider_cell(header, row, i, format);

	for (int quantity = 0; quantity < TEMPERATURE; quantity++)
		header->found += header->columns[quantity].index != NO_COLUMN;
	header->is_data = cell_is_numeric(row_cell(row, header->columns[TIME].index));
	if (header_is_complete(header))
		find_witnesses(header, row);
}

/* In "Interval 1 s Cutoff 9 V Load 1 A" the units are those of settings. */
static bool is_prose(const struct header *header, const struct row_reader *row)
{
	for (int quantity = 0; quantity < TEMPERATURE; quantity++)
		if (cell_is_numeric(row_cell(row, header->columns[quantity].index - 1)))
			return header->delimiter == ' ' && !header->is_data;
	return false;
}

int header_try(struct header *header, struct row_reader *row, const char *delimiters,
	       const struct trace_format *format)
{
	*header = (struct header){};
	for (const char *next = delimiters; *next; next++) {
		struct header attempt;
		int err;

		if (!strchr(row->text, *next))
			continue;
		err = row_split(row, *next);
		if (err)
			return err;

		read_header(&attempt, row, *next, format);
		if (attempt.found > header->found && !is_prose(&attempt, row))
			*header = attempt;
		if (header_is_complete(header))
			break;
	}
	return 0;
}

#define header_fail(header, name, format, ...) \
	fail(EXIT_INPUT, "%s:%lu: " format, name, (header)->line, ##__VA_ARGS__)

int header_check(const struct header *header, const char *name, const struct trace_format *format)
{
	for (int quantity = 0; quantity < QUANTITIES; quantity++) {
		const struct column *column = &header->columns[quantity];
		const struct column *rival = header->rivals[quantity];
		const char *what = quantity_names[quantity];
		/* The rows show which of several thermometers is plugged in. */
		bool tied = header->rival_count[quantity] && quantity != TEMPERATURE;

		if (column->index == NO_COLUMN && format->column[quantity] &&
		    !format->fixed_temperature)
			return header_fail(header, name, "there is no column '%s'",
					   format->column[quantity]);
		if (tied && quantity == CURRENT &&
		    !strcasestr(column->title, "disch") != !strcasestr(rival->title, "disch"))
			return header_fail(header, name, "charge and discharge are in two columns; add one named 'Current' with their difference");
		if (tied)
			return header_fail(header, name,
					   "column %d '%s' and column %d '%s' could both be the %s; choose with --%s-column",
					   column->index + 1, column->title, rival->index + 1,
					   rival->title, what, what);

		for (int other = 0; other < quantity; other++)
			if (column->index == header->columns[other].index)
				return header_fail(header, name,
						   "'%s' cannot be both the %s and the %s",
						   column->title, quantity_names[other], what);
	}
	return 0;
}

int header_explain(const struct header *best, const char *name, const struct trace_format *format)
{
	int quantity = 0;

	if (!best->found)
		return fail(EXIT_INPUT,
			    "%s:1: no header names time, voltage and current, between commas, semicolons, tabs or spaces; for other names, give --time-column, --voltage-column and --current-column",
			    name);

	while (best->columns[quantity].index != NO_COLUMN)
		quantity++;
	if (format->column[quantity])
		return fail(EXIT_INPUT, "%s:%lu: there is no column '%s'", name, best->line,
			    format->column[quantity]);
	return fail(EXIT_INPUT, "%s:%lu: no column is named as the %s; choose one with --%s-column",
		    name, best->line, quantity_names[quantity], quantity_names[quantity]);
}

static int take_unit(struct column *column, const struct row_reader *row)
{
	const char *cell = row_cell(row, column->index);
	const struct unit *unit = unit_find(cell);

	if (cell_is_missing(cell))
		return 0;
	if (column->heading.unit && column->heading.unit != unit)
		return row_fail(row, "'%s' contradicts the heading '%s'", cell, column->title);
	column->heading.unit = unit;
	column->heading.unknown_unit = !unit;
	return 0;
}

int header_take_units(struct header *header, const struct row_reader *row, bool *taken)
{
	int err = 0;

	*taken = false;
	for (int quantity = 0; quantity < QUANTITIES; quantity++)
		*taken |= !!unit_find(row_cell(row, header->columns[quantity].index));
	if (!*taken)
		return 0;

	for (int quantity = 0; quantity < QUANTITIES && !err; quantity++)
		err = take_unit(&header->columns[quantity], row);
	for (int i = 0; i < header->rival_count[TEMPERATURE] && !err; i++)
		err = take_unit(&header->rivals[TEMPERATURE][i], row);
	for (int i = 0; i < header->counter_count && !err; i++)
		err = take_unit(&header->counters[i], row);
	return err;
}
