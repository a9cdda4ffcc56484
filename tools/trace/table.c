// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "trace/gaps.h"
#include "trace/numeral.h"
#include "trace/shape.h"
#include "trace/table.h"
#include "trace/timeline.h"

/* With more cut rows than this, the rest is no longer the trace. */
#define SAMPLES_PER_CUT_ROW 10

/* A title such as "Device,DL24" has fewer. */
#define LEAST_HEADINGS 3

/* Rows that were not played */
struct left_out {
	u64 count;
	unsigned long first_line;
};

struct table {
	const struct trace_format *format;
	struct trace_summary *summary;
	struct header *header;		/* in @summary; the best attempt until it is complete */
	char delimiter;			/* from the user or a "sep=" line */
	bool after_header;		/* no data since the header */
	int title_indent;		/* of the last row of headings, or -1 */
	int sample_indent;		/* rows with less are summaries */
	char channel;			/* an iCharger's */
	bool thermometer_used, thermometers_differ;

	struct shape shape;
	struct left_out skipped, cut;

	struct row_reader row;
	struct timeline timeline;
	struct gap_filler gaps;
};

static int leave_out(const struct table *table, struct left_out *rows)
{
	if (!rows->count++)
		rows->first_line = table->row.line;
	return 0;
}

static int check_cell_count(const struct header *header, const struct row_reader *row)
{
	for (int i = header->cell_count; i < row->count; i++)
		if (*row->cells[i])
			return row_fail(row, "%d cells, but the header has %d%s", row->count,
					header->cell_count,
					header->delimiter == ',' ? "; decimal commas need quotes" : "");
	return 0;
}

static bool reads_something(const struct table *table, const struct column *column)
{
	const char *cell = row_cell(&table->row, column->index);

	return !cell_is_missing(cell) && measure_aside(&table->summary->measurer, cell) != 0;
}

/* An input without a probe reads 0. The first that reads anything else is the temperature. */
static void choose_thermometer(struct table *table)
{
	struct header *header = table->header;
	struct column *chosen = &header->columns[TEMPERATURE];

	table->thermometer_used = table->thermometer_used || reads_something(table, chosen);
	for (int i = 0; i < header->rival_count[TEMPERATURE] && !table->thermometers_differ; i++) {
		struct column *rival = &header->rivals[TEMPERATURE][i], unused;

		if (!reads_something(table, rival))
			continue;
		if (table->thermometer_used) {
			table->thermometers_differ = true;
		} else {
			unused = *chosen;
			*chosen = *rival;
			*rival = unused;
			table->thermometer_used = true;
		}
	}
}

static int explain_gap(const struct table *table, int err)
{
	enum quantity quantity = isnan(table->gaps.last.value[VOLTAGE]) ? VOLTAGE : CURRENT;

	if (err != GAP_NO_VALUE)
		return err;
	return fail(EXIT_INPUT, "%s:%lu: the column '%s' has no values", table->row.name,
		    table->header->line, table->header->columns[quantity].title);
}

static int take_data(struct table *table)
{
	struct trace_summary *summary = table->summary;
	const struct header *header = table->header;
	const struct row_reader *row = &table->row;
	struct sample sample;
	int err;

	err = table->after_header ? header_check(header, row->name, table->format) : 0;
	if (err)
		return err;
	if (shape_is_cut(&table->shape, header, row))
		return leave_out(table, &table->cut);
	/* Without a header, only its length tells a sample from another record. */
	if (header->is_data && row->count > header->cell_count && *row->cells[row->count - 1])
		return leave_out(table, &table->skipped);

	choose_thermometer(table);
	err = check_cell_count(header, row) ?: measure_row(&summary->measurer, header, row, &sample);
	if (err)
		return err;
	if (isnan(sample.value[TIME]))
		return leave_out(table, &table->skipped);

	/* A repeated header is a page break, or the start of another file's rows. */
	err = timeline_place(&table->timeline, &summary->measurer, header, row,
			     table->after_header || summary->layout == LAYOUT_ICHARGER,
			     &sample.value[TIME]);
	if (err)
		return err;
	/* A gauge's count stops at full and at empty, so it checks nothing. */
	if (summary->layout != LAYOUT_GAUGE)
		counter_read(&summary->counter, &summary->measurer, header, row, &sample);

	for (int quantity = 0; quantity < QUANTITIES; quantity++)
		summary->empty_cells += isnan(sample.value[quantity]) &&
					header->columns[quantity].index != NO_COLUMN;
	summary->samples++;
	summary->duration_s = sample.value[TIME];
	table->after_header = false;
	return explain_gap(table, gaps_add(&table->gaps, &sample));
}

static int indent_of(const struct row_reader *row)
{
	int indent = 0;

	while (indent < row->count && !*row->cells[indent])
		indent++;
	return indent;
}

static int count_headings(const char *text)
{
	int count = 0;

	while (*(text += strspn(text, ROW_DELIMITERS " \""))) {
		count += !cell_is_numeric(text);
		text += strcspn(text, ROW_DELIMITERS);
	}
	return count;
}

/*
 * Some testers head their cycles, steps and samples with a row each, one column
 * further in than the one before, and indent the rows themselves to match.
 */
static void follow_indent(struct table *table, bool is_header)
{
	const char *text = table->row.text;
	int indent = strspn(text, ROW_DELIMITERS);

	if (is_header && !table->summary->samples)
		table->sample_indent = indent == table->title_indent + 1 ? indent : 0;
	table->title_indent = count_headings(text) >= LEAST_HEADINGS ? indent : -1;
}

static int try_header(struct table *table, enum layout layout, struct header *header)
{
	const char only[] = { table->delimiter, '\0' };
	/* A remark among the samples has spaces too. */
	bool spaces = table->summary->samples ? table->header->delimiter == ' ' :
						row_may_be_spaced(&table->row);

	if (layout == LAYOUT_ICHARGER)
		return icharger_header(header, &table->row, table->format);
	return header_try(header, &table->row,
			  *only ? only : spaces ? ROW_DELIMITERS " " : ROW_DELIMITERS, table->format);
}

/* Any other row may be a damaged sample, which must not go without a word. */
static bool is_title(const struct table *table)
{
	const char *text = table->row.text + strspn(table->row.text, " ");

	return !table->summary->samples && *text != '$' &&
	       !(header_is_complete(table->header) && cell_is_numeric(text));
}

/* A title, a header, or a remark between or after the data. */
static int take_text(struct table *table)
{
	struct row_reader *row = &table->row;
	enum layout layout = layout_of(row);
	struct header header;
	int err = try_header(table, layout, &header);

	if (err)
		return err;
	follow_indent(table, header_is_complete(&header));

	/* With columns given by number, any row would do for a header. */
	if (header_is_complete(&header) && !(header.is_data && table->summary->samples)) {
		/* What stood above the real header was a title after all. */
		if (!table->summary->samples && !header.is_data)
			table->skipped.count = 0;
		*table->header = header;
		table->summary->layout = layout;
		table->after_header = true;
		table->shape = (struct shape){};
		if (layout == LAYOUT_ICHARGER)
			icharger_is_sample(row, &table->channel);
		return header.is_data ? take_data(table) : 0;
	}

	if (header.found > table->header->found)
		*table->header = header;
	if (!header_is_complete(table->header) && row->line >= TRACE_MAX_TITLE_LINES)
		return header_explain(table->header, row->name, table->format);
	return is_title(table) ? 0 : leave_out(table, &table->skipped);
}

static bool is_footer(const struct row_reader *row)
{
	static const char *const words[] = { "total", "sum", "average", "mean", "min", "max" };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (!strncasecmp(row_cell(row, 0), words[i], strlen(words[i])))
			return true;
	return false;
}

static bool is_data(const struct table *table)
{
	const struct row_reader *row = &table->row;
	const struct column *columns = table->header->columns;
	const char *first = table->header->delimiter == ' ' ? row->text : row_cell(row, 0);

	/* What looked like a header may have been a title, with more to come. */
	if (!table->summary->samples &&
	    (row->count == 1 || layout_of(row) == LAYOUT_ICHARGER ||
	     (table->header->delimiter == ' ' &&
	      (row->count != table->header->cell_count || !row_may_be_spaced(row)))))
		return false;
	if (*first == '#' && first[strspn(first, "#")] && !cell_is_missing(first))
		return false;
	if (cell_is_numeric(row_cell(row, columns[TIME].index)))
		return true;

	return !is_footer(row) && (cell_is_numeric(row_cell(row, columns[VOLTAGE].index)) ||
				   cell_is_numeric(row_cell(row, columns[CURRENT].index)));
}

/* Between spaces, a date and its time of day are two cells under one heading. */
static void join_date(struct table *table)
{
	struct row_reader *row = &table->row;

	for (int i = 1; i < row->count && row->count > table->header->cell_count; i++)
		if (strchr(row->cells[i], ':') && strpbrk(row->cells[i - 1] + 1, "-/."))
			row_join(row, i - 1);
}

/* A row that belongs in the file, but is a record of another type */
static bool is_other_record(struct table *table)
{
	const struct row_reader *row = &table->row;

	if (table->summary->layout == LAYOUT_ICHARGER)
		return !icharger_is_sample(row, &table->channel);
	return indent_of(row) < table->sample_indent;
}

static int take_row(struct table *table)
{
	struct header *header = table->header;
	struct row_reader *row = &table->row;
	const char *text = row->text + (row->text[0] == '"');
	bool units = false;
	int err;

	if (!strncasecmp(text, "sep=", 4) && text[4] && strchr(ROW_DELIMITERS, text[4])) {
		table->delimiter = table->format->delimiter ?: text[4];
		return 0;
	}
	if (!header_is_complete(header))
		return take_text(table);
	if (!text[strspn(text, ROW_DELIMITERS " \"")])
		return 0;

	err = row_split(row, header->delimiter);
	if (err)
		return err;
	if (header->delimiter == ' ')
		join_date(table);
	if (table->after_header && !cell_is_numeric(row_cell(row, header->columns[TIME].index)))
		err = header_take_units(header, row, &units);
	if (err || units)
		return err;

	if (is_other_record(table))
		return leave_out(table, &table->skipped);
	return is_data(table) ? take_data(table) : take_text(table);
}

static void warn_of_guesses(const struct table *table)
{
	const struct trace_summary *summary = table->summary;
	const char *name = table->row.name;

	for (int quantity = 0; quantity < QUANTITIES; quantity++) {
		const struct column *column = &table->header->columns[quantity];
		bool doubtful = column->rank < RANK_SECONDARY;

		if (quantity == TEMPERATURE)
			doubtful = summary->has_temperature &&
				   (doubtful || table->thermometers_differ);
		if (doubtful)
			print_warning("%s:%lu: taking '%s' as the %s; --%s-column chooses", name,
				      table->header->line, column->title, quantity_names[quantity],
				      quantity_names[quantity]);
	}
	if (!summary->has_temperature && !table->format->fixed_temperature)
		print_warning("%s: no temperature%s; taking %g C, which --temperature changes", name,
			      summary->measurer.seen[TEMPERATURE] ? " but 0, as from an unused input" : "",
			      table->format->temperature_c);
	if (table->skipped.count)
		print_warning("%s:%lu: skipped a row that is not a sample (%llu in all)", name,
			      table->skipped.first_line, table->skipped.count);
	if (table->cut.count)
		print_warning("%s:%lu: skipped a row that is cut short (%llu in all)", name,
			      table->cut.first_line, table->cut.count);
}

static int finish(struct table *table)
{
	struct trace_summary *summary = table->summary;
	const struct row_reader *row = &table->row;
	int err;

	if (!row->lines.line)
		return fail(EXIT_INPUT, "%s: the file is empty", row->name);
	if (!header_is_complete(table->header))
		return header_explain(table->header, row->name, table->format);
	if (table->cut.count > !!summary->samples + summary->samples / SAMPLES_PER_CUT_ROW)
		return fail(EXIT_INPUT, "%s:%lu: the row is cut short (%llu in all, beside %llu samples)",
			    row->name, table->cut.first_line, table->cut.count, summary->samples);
	if (!summary->samples)
		return fail(EXIT_INPUT, "%s:%lu: no samples follow the header%s", row->name,
			    table->header->line,
			    table->header->delimiter == ' ' ? " (no row has a cell for each word)" :
			    table->skipped.count ? " (no row has a time)" : "");

	summary->has_temperature = summary->measurer.seen[TEMPERATURE] &&
				   (table->thermometer_used || table->format->column[TEMPERATURE] ||
				    summary->layout == LAYOUT_GAUGE);
	err = explain_gap(table, gaps_finish(&table->gaps));
	if (!err)
		warn_of_guesses(table);
	return err;
}

int table_read(FILE *file, const char *name, const struct trace_format *format,
	       sample_taker_t take, void *context, struct trace_summary *summary)
{
	struct table *table = must(calloc(1, sizeof(*table)));
	int err;

	*summary = (struct trace_summary){};
	measurer_init(&summary->measurer, format);
	table->format = format;
	table->summary = summary;
	table->header = &summary->header;
	table->delimiter = format->delimiter;
	table->title_indent = -1;
	table->gaps.take = take;
	table->gaps.context = context;
	table->gaps.last = (struct sample){ { 0, NAN, NAN, format->temperature_c } };
	row_init(&table->row, file, name);

	do {
		err = row_read(&table->row, summary->samples ? table->header->delimiter :
							       table->delimiter);
		if (!err)
			err = take_row(table);
	} while (!err);
	if (err == TEXT_END)
		err = finish(table);

	row_free(&table->row);
	free(table);
	return err;
}
