// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <math.h>
#include <strings.h>

#include "core/text.h"
#include "trace/measure.h"
#include "trace/numeral.h"

/* Room temperature in Fahrenheit is above this, and a test rarely starts there in Celsius. */
#define HOTTEST_UNMARKED_START_C	60
#define EARLIEST_UNIX_TIME_S		1e8
#define LEAST_SYSFS_UV			1e5

/* Voltage and current as far as the gauges' registers reach */
static const struct {
	double low, high;
} limits[QUANTITIES] = {
	[TIME] = { -1e11, 1e11 },
	[VOLTAGE] = { -0.5, 65.535 },
	[CURRENT] = { -32.768, 32.767 },
	[TEMPERATURE] = { -60, 150 },
};

struct cell {
	enum quantity quantity;
	const struct column *column;
	const char *text;
	enum { CELL_MISSING, CELL_CLOCK, CELL_NUMBER } kind;
	struct numeral numeral;
	const struct unit *unit;	/* NULL if nothing names one */
};

#define cell_fail(row, cell, format, ...) \
	row_fail(row, "'%.40s' in '%s' " format, (cell)->text, (cell)->column->title, ##__VA_ARGS__)

void measurer_init(struct measurer *measurer, const struct trace_format *format)
{
	*measurer = (struct measurer){ .format = format, .decimal = format->decimal };
	memcpy(measurer->clock.ruled_out, format->ruled_out, sizeof(format->ruled_out));
}

static int scan_cell(const struct measurer *measurer, const struct row_reader *row,
		     struct cell *cell)
{
	const struct unit *chosen = measurer->format->unit[cell->quantity];
	const char *name = quantity_names[cell->quantity];
	char suffix[HEADING_SIZE];

	cell->unit = chosen ?: cell->column->heading.unit;
	if (cell_is_missing(cell->text))
		return 0;
	if (cell->quantity == TIME && strchr(cell->text, ':')) {
		cell->kind = CELL_CLOCK;
		return 0;
	}

	cell->kind = CELL_NUMBER;
	if (!numeral_scan(&cell->numeral, cell->text))
		return cell_fail(row, cell, "is not a number");
	if (*cell->numeral.suffix) {
		snprintf(suffix, sizeof(suffix), "%s", cell->numeral.suffix);
		cell->unit = unit_find(text_trim(suffix));
		if (!cell->unit || cell->unit->quantity != cell->quantity)
			return cell_fail(row, cell, "is not a %s", name);
	}

	if (cell->unit ? cell->unit->quantity != cell->quantity || cell->unit->clock :
			 cell->column->heading.unknown_unit)
		return cell_fail(row, cell, "has no known unit of %s; give --%s-unit", name, name);
	return 0;
}

/* The decimal mark that a number like 1,234 must have, going by its size, or 0. */
static char mark_by_size(const struct cell *cell)
{
	double scale = cell->unit ? cell->unit->scale : 1;
	char mark = cell->numeral.doubtful;

	if (!mark || cell->quantity == TIME)
		return 0;
	/* No pack has 1,234 V, A or degrees, and none has 1.234 mV. */
	if (scale > 0.5 && cell->unit)
		return mark;
	if (cell->quantity == VOLTAGE)
		return cell->unit ? other_mark(mark) : mark;
	return 0;
}

static void learn_decimal_mark(struct measurer *measurer, const struct cell *cells, char delimiter)
{
	for (int i = 0; i < QUANTITIES && !measurer->decimal; i++)
		measurer->decimal = cells[i].numeral.decimal;
	for (int i = 0; i < QUANTITIES && !measurer->decimal; i++)
		measurer->decimal = delimiter == ',' && cells[i].numeral.doubtful == '.' ? '.' : 0;
	for (int i = 0; i < QUANTITIES && !measurer->decimal; i++)
		measurer->decimal = mark_by_size(&cells[i]);
}

/* A spreadsheet may localize one column and leave another as text. None has both marks. */
static char column_mark(struct measurer *measurer, const struct cell *cell)
{
	char *mark = &measurer->column_decimal[cell->quantity];

	if (!*mark && !measurer->format->decimal)
		*mark = cell->numeral.decimal;
	if (!*mark && cell->numeral.doubtful)
		*mark = measurer->decimal;
	return *mark ?: measurer->decimal ?: '.';
}

static int check_assumed_unit(const struct measurer *measurer, const struct row_reader *row,
			      const struct cell *cell, double value)
{
	if (cell->quantity == TEMPERATURE && !measurer->seen[TEMPERATURE] &&
	    value >= HOTTEST_UNMARKED_START_C)
		return cell_fail(row, cell, "may not be in Celsius; give --temperature-unit");
	if (cell->quantity == TIME && value < EARLIEST_UNIX_TIME_S &&
	    heading_is_wall_clock(&cell->column->heading))
		return cell_fail(row, cell, "is neither a date nor a Unix time; give --time-unit, which is d for a spreadsheet's serial date");
	return 0;
}

/* Loggers copy the files of /sys/class/power_supply under their own names. */
static void learn_sysfs(struct measurer *measurer, const struct cell *voltage)
{
	if (!measurer->seen[VOLTAGE] && !voltage->unit &&
	    strstr(voltage->column->heading.name, "voltagenow"))
		measurer->sysfs = measure_aside(measurer, voltage->text) >= LEAST_SYSFS_UV;
}

const struct unit *measure_assumed_unit(const struct measurer *measurer, enum quantity quantity,
					double value)
{
	static const char *const sysfs_units[QUANTITIES] = { "s", "uV", "uA", "0.1C" };

	/* As seconds, a Unix time this large would be thousands of years away. */
	if (quantity == TIME && value > limits[TIME].high)
		return unit_find("ms");
	return measurer->sysfs ? unit_find(sysfs_units[quantity]) : unit_default(quantity);
}

/* Suggests only what could be at fault: a unit that the file states is not. */
static int refuse_range(const struct measurer *measurer, const struct row_reader *row,
			const struct cell *cell, double value)
{
	enum quantity quantity = cell->quantity;
	char unit[32] = "";

	if (!cell->unit || cell->unit == measurer->format->unit[quantity])
		snprintf(unit, sizeof(unit), "; check --%s-unit", quantity_names[quantity]);
	return cell_fail(row, cell, "makes %g %s, outside %g to %g%s%s", value,
			 unit_default(quantity)->symbol, limits[quantity].low,
			 limits[quantity].high, unit,
			 quantity == TEMPERATURE ? "; if no probe was fitted, give --temperature" :
			 quantity == VOLTAGE && measurer->format->cells > 1 ? "; check --cells" : "");
}

static int convert_number(struct measurer *measurer, const struct row_reader *row,
			  const struct cell *cell, double *value)
{
	enum quantity quantity = cell->quantity;
	int cells = quantity == VOLTAGE ? measurer->format->cells : 1;
	char decimal = column_mark(measurer, cell);
	const struct unit *unit;
	int err;

	if (cell->numeral.doubtful && !measurer->decimal)
		return cell_fail(row, cell, "could have decimals or thousands; give --decimal");
	if (!numeral_value(&cell->numeral, decimal, value))
		return cell_fail(row, cell, "is not a number with a decimal %s, as others here are",
				 decimal == '.' ? "point" : "comma");

	unit = cell->unit ?: measure_assumed_unit(measurer, quantity, *value);
	*value = (*value * unit->scale + unit->offset) * cells;
	if (*value < limits[quantity].low || *value > limits[quantity].high)
		return refuse_range(measurer, row, cell, *value);
	err = cell->unit ? 0 : check_assumed_unit(measurer, row, cell, *value);

	measurer->seen[quantity] = true;
	measurer->unit[quantity] = unit;
	measurer->unit_assumed[quantity] |= !cell->unit;
	return err;
}

static int convert_clock(struct measurer *measurer, const struct row_reader *row,
			 const struct cell *cell, const char *date, double *seconds)
{
	const char *why;
	char text[HEADING_SIZE];

	/* A date that has a time of its own is not the first half of this one. */
	if (strchr(date, ':'))
		date = "";
	snprintf(text, sizeof(text), "%.40s%s%.80s", date, *date ? " " : "", cell->text);

	why = clock_parse(&measurer->clock, text, cell->unit, seconds);
	if (why)
		return row_fail(row, "'%s' in '%s' %s", text, cell->column->title, why);
	return 0;
}

static int direction_of_word(const char *word)
{
	/* "D" and "C", alone or as in "D-CC" */
	int letter = *word && (!word[1] || word[1] == '-') ? tolower((u8)*word) : 0;

	if (letter == 'd' || strcasestr(word, "disch") || strcasestr(word, "dchg") ||
	    strcasestr(word, "dsg"))
		return -1;
	if (strcasestr(word, "not") || strcasestr(word, "charged"))
		return 0;
	return letter == 'c' || strcasestr(word, "charg") || strcasestr(word, "chg");
}

static bool is_flag(const char *cell, char digit, const char *word, const char *other_word)
{
	return *cell == digit || !strcasecmp(cell, word) || !strcasecmp(cell, other_word);
}

static int direction_of_state(enum state_kind kind, const char *cell)
{
	if (kind != STATE_WORD && is_flag(cell, '1', "true", "yes"))
		return kind == STATE_CHARGING ? 1 : -1;
	if (kind == STATE_CHARGING && is_flag(cell, '0', "false", "no"))
		return -1;
	return direction_of_word(cell);
}

/* Columns that contradict each other, as a BMS's two switches do, say nothing. */
static int stated_direction(const struct header *header, const struct row_reader *row)
{
	int direction = 0;

	for (int i = 0; i < header->state_count; i++)
		direction += direction_of_state(header->states[i].kind,
						row_cell(row, header->states[i].index));
	return sign_of(direction);
}

double measure_aside(const struct measurer *measurer, const char *text)
{
	struct numeral numeral;
	double value;

	if (!numeral_scan(&numeral, text) ||
	    !numeral_value(&numeral, numeral.decimal ?: measurer->decimal ?: '.', &value))
		return NAN;
	return value;
}

int measure_row(struct measurer *measurer, const struct header *header,
		const struct row_reader *row, struct sample *sample)
{
	struct cell cells[QUANTITIES];
	int err = 0;

	for (int i = 0; i < QUANTITIES; i++) {
		const struct column *column = &header->columns[i];

		cells[i] = (struct cell){ i, column, row_cell(row, column->index) };
		err = scan_cell(measurer, row, &cells[i]);
		if (err)
			return err;
	}
	learn_decimal_mark(measurer, cells, header->delimiter);
	learn_sysfs(measurer, &cells[VOLTAGE]);

	*sample = (struct sample){ .clues.state = stated_direction(header, row) };
	for (int i = 0; i < QUANTITIES && !err; i++) {
		sample->value[i] = NAN;
		if (cells[i].kind == CELL_NUMBER)
			err = convert_number(measurer, row, &cells[i], &sample->value[i]);
		else if (cells[i].kind == CELL_CLOCK)
			err = convert_clock(measurer, row, &cells[i], row_cell(row, header->date),
					    &sample->value[i]);
	}
	return err;
}
