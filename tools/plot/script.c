// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>

#include "plot/script.h"

/* Places are in characters, from the top left. */
#define IMAGE_COLUMNS	130
#define COLUMN_PIXELS	7
#define LINE_PIXELS	18
#define LEFT_COLUMNS	18
#define RIGHT_COLUMNS	3
#define AXIS_LINES	4

#define NAME_SIZE	40

/* More events than this are a pattern, to which lines and values add only clutter. */
#define FEW_EVENTS	24
#define FEW_LEARNINGS	4

/* In the order of a cycle */
static const struct {
	int event;
	const char *name;
} lanes[EVENTS] = {
	{ IS_RESET, "reset" },
	{ IS_VALID_CHARGE, "valid charge" },
	{ IS_TERMINATED, "termination" },
	{ EVENT_FULL, "count is full" },
	{ IS_VALID_DISCHARGE, "valid discharge" },
	{ IS_EDV1, "EDV1" },
	{ IS_EDVF, "EDVF" },
	{ EVENT_LEARNED, "capacity learned" },
	{ IS_OVER_VOLTAGE, "over-voltage" },
	{ IS_OVER_CURRENT, "over-current" },
	{ IS_OVERLOAD, "overload" },
	{ IS_HOT, "too hot" },
	{ IS_COLD, "too cold" },
	{ IS_REMOVED, "removed" },
	{ EVENT_ABSENT, "pack absent" },
	{ EVENT_RESUMED, "log resumed" },
};

static const struct {
	const char *name, *colour;
	double scale;
} curves[CURVES] = {
	[CURVE_VOLTAGE] = { "voltage", "#0072b2", 1e-3 },
	[CURVE_EDV1] = { "EDV1", "#e69f00", 1e-3 },
	[CURVE_EDVF] = { "EDVF", "#d55e00", 1e-3 },
	[CURVE_CURRENT] = { "current", "#009e73", 1 },
	[CURVE_TEMPERATURE] = { "temperature", "#cc79a7", 1 },
	[CURVE_COUNT] = { "count", "#0072b2", 1 },
	[CURVE_FULL] = { "full capacity", "#555555", 1 },
};

static const struct panel {
	const char *title;
	enum curve first, last;
	int lines;
	double least_span;
	bool from_zero;
} panels[] = {
	{ "Voltage (V)", CURVE_VOLTAGE, CURVE_EDVF, 9, 0.1 },
	{ "Current (mA), positive for a charge", CURVE_CURRENT, CURVE_CURRENT, 6, 100, true },
	{ "Temperature (C)", CURVE_TEMPERATURE, CURVE_TEMPERATURE, 4, 4 },
	{ "Charge (mAh)", CURVE_COUNT, CURVE_FULL, 8, 100, true },
};

struct script {
	FILE *stream;
	const struct picture *picture;
	const struct history *history;
	bool text;
	int columns, lines, next_line;
	double unit_s;
	const char *unit;
};

#define emit(script, format, ...) fprintf((script)->stream, format "\n", ##__VA_ARGS__)

#define for_each_slice(slice, history) \
	for (const struct slice *slice = (history)->slices; \
	     slice < (history)->slices + HISTORY_SLICES; slice++)

static const struct threshold *threshold_of(const struct script *script, enum curve curve)
{
	return curve == CURVE_EDV1 || curve == CURVE_EDVF ?
	       &script->picture->edv[curve - CURVE_EDV1] : NULL;
}

static bool has_curve(const struct script *script, enum curve curve)
{
	const struct threshold *threshold = threshold_of(script, curve);

	return threshold ? threshold->mv : script->history->curves[curve].used;
}

static int count_events(const struct history *history, u32 kinds)
{
	int count = 0;

	for_each_slice(slice, history)
		count += __builtin_popcount(slice->events & kinds);
	return count;
}

static void write_point(const struct script *script, enum curve curve, const struct point *point)
{
	emit(script, "%.9g %.9g", point->time_s / script->unit_s, point->value * curves[curve].scale);
}

static void write_points(const struct script *script, enum curve curve)
{
	const struct threshold *threshold = threshold_of(script, curve);

	emit(script, "$curve%d << END", curve);
	if (threshold) {
		write_point(script, curve, &(struct point){ 0, threshold->mv });
		write_point(script, curve,
			    &(struct point){ script->history->duration_s, threshold->mv });
	}
	for_each_slice(slice, script->history) {
		const struct extremes *ends = &slice->curves[curve];
		bool rising = ends->low.time_s <= ends->high.time_s;

		if (threshold || !ends->used)
			continue;
		if (ends->broken)
			fputc('\n', script->stream);
		write_point(script, curve, rising ? &ends->low : &ends->high);
		write_point(script, curve, rising ? &ends->high : &ends->low);
	}
	emit(script, "END");
}

/* From 0 at the bottom to 1. On a terminal it is rounded down to a line. */
static double height_of(const struct script *script, double line)
{
	return (script->lines - 1 - line + (script->text ? 0.25 : 0)) / (script->lines - 1);
}

/* A line for the title, and @lines for the graph. Only the last has figures on its time axis. */
static void place(struct script *script, const char *title, int lines)
{
	int top = script->next_line + 1;
	double title_at = height_of(script, top - (script->text ? 1 : 0.6));

	script->next_line = top + lines + 1;
	emit(script, "set tmargin at screen %.6f", height_of(script, top));
	emit(script, "set bmargin at screen %.6f", height_of(script, top + lines));
	emit(script, "set label 1 '%s' at graph 0, screen %.6f", title, title_at);
	if (!script->text)
		emit(script, "set key at graph 1, screen %.6f right center horizontal maxrows 1 reverse Left invert",
		     title_at);
	if (script->next_line + AXIS_LINES > script->lines)
		emit(script, "set format x '%%g'; set xlabel 'Time (%s)'", script->unit);
}

/* 1, 2 or 5 times a power of ten */
static double round_step(double least)
{
	double power = pow(10, floor(log10(least)));

	return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static void write_range(const struct script *script, const struct panel *panel)
{
	double low = panel->from_zero ? 0 : INFINITY, high = -low, margin;

	for (enum curve curve = panel->first; curve <= panel->last; curve++) {
		const struct extremes *ends = &script->history->curves[curve];
		const struct threshold *threshold = threshold_of(script, curve);
		double scale = curves[curve].scale;

		if (!has_curve(script, curve))
			continue;
		low = fmin(low, scale * (threshold ? threshold->mv : ends->low.value));
		high = fmax(high, scale * (threshold ? threshold->mv : ends->high.value));
	}
	margin = fmax(0.08 * (high - low), (panel->least_span - (high - low)) / 2);
	emit(script, "set yrange [%.15g:%.15g]", low - margin, high + margin);
	emit(script, "set ytics %.15g", round_step((high - low + 2 * margin) / (panel->lines * 0.7)));
}

/* Empty for a curve that the panel's title names */
static void name_curve(char *text, const struct script *script, enum curve curve)
{
	const struct threshold *threshold = threshold_of(script, curve);

	*text = '\0';
	if (threshold)
		snprintf(text, NAME_SIZE, "%s %s%.2f V", curves[curve].name,
			 threshold->estimated ? "~" : "", threshold->mv / 1000);
	else if (curve == CURVE_COUNT || curve == CURVE_FULL)
		snprintf(text, NAME_SIZE, "%s", curves[curve].name);
}

static void write_panel(struct script *script, const struct panel *panel)
{
	/* What a terminal draws for gnuplot's line types */
	static const char letters[] = "*#$";
	char title[4 * NAME_SIZE], names[CURVES][NAME_SIZE];

	snprintf(title, sizeof(title), "%s", panel->title);
	for (enum curve curve = panel->first; curve <= panel->last; curve++) {
		if (!has_curve(script, curve))
			continue;
		write_points(script, curve);
		name_curve(names[curve], script, curve);
		if (script->text && *names[curve])
			snprintf(strchr(title, '\0'), sizeof(title) - strlen(title), "    %c %s",
				 letters[curve - panel->first], names[curve]);
	}
	place(script, title, panel->lines);
	write_range(script, panel);

	/* The panel's own curve comes last, to lie on top. */
	fputs("plot ", script->stream);
	for (int type = panel->last - panel->first; type >= 0; type--) {
		enum curve curve = panel->first + type;

		if (has_curve(script, curve))
			fprintf(script->stream,
				"$curve%d title '%s' with lines linetype %d linewidth %g dashtype %d linecolor '%s'%s",
				curve, names[curve], type + 1, type ? 1.5 : 2, type ? 2 : 1,
				curves[curve].colour, type ? ", " : "\n");
	}
}

/* Lines through all panels, which lead the eye from an event to the curves */
static void write_guides(const struct script *script)
{
	for_each_slice(slice, script->history)
		for (int event = 0; event < EVENTS; event++)
			if (slice->events & BIT(event))
				emit(script, "set arrow from first %.9g, graph 0 rto 0, graph 1 nohead back dashtype 3 linecolor '#888888'",
				     slice->event_s[event] / script->unit_s);
}

static void write_learned(const struct script *script, const struct slice *slice, int lane)
{
	double time_s = slice->event_s[EVENT_LEARNED];
	bool late = time_s > script->history->duration_s / 2;

	if (slice->events & BIT(EVENT_LEARNED) && !isnan(slice->learned_mah))
		emit(script, "set label '%.0f mAh' at %.9g, %d %s offset %d, 0", slice->learned_mah,
		     time_s / script->unit_s, lane, late ? "right" : "left", late ? -2 : 2);
}

/* A lane for each kind of event, so that no number of them can hide a name */
static void write_events(struct script *script, int count)
{
	const struct history *history = script->history;
	bool few = count_events(history, BIT(EVENT_LEARNED)) <= FEW_LEARNINGS;
	int lane[EVENTS] = {}, next = 0;

	place(script, "Events", count + 1);
	emit(script, "set yrange [%d:0]; set ytics ('' 0) scale 0", count + 1);
	for (int i = 0; i < EVENTS; i++) {
		if (!(history->events & BIT(lanes[i].event)))
			continue;
		lane[lanes[i].event] = ++next;
		emit(script, "set ytics add ('%s' %d)", lanes[i].name, next);
	}
	for_each_slice(slice, history)
		if (few)
			write_learned(script, slice, lane[EVENT_LEARNED]);

	emit(script, "$events << END");
	for_each_slice(slice, history)
		for (int event = 0; event < EVENTS; event++)
			if (slice->events & BIT(event))
				emit(script, "%.9g %d", slice->event_s[event] / script->unit_s,
				     lane[event]);
	emit(script, "END");
	emit(script, "plot $events notitle with points pointtype %s linecolor '#333333'",
	     script->text ? "'o'" : "7 pointsize 0.7");
}

static void write_setup(struct script *script)
{
	double duration_s = fmax(script->history->duration_s, 1);
	int width = script->columns * COLUMN_PIXELS, height = script->lines * LINE_PIXELS;

	script->unit_s = duration_s > 2 * 3600 ? 3600 : duration_s > 2 * 60 ? 60 : 1;
	script->unit = duration_s > 2 * 3600 ? "hours" : duration_s > 2 * 60 ? "minutes" : "seconds";

	if (script->text)
		emit(script, "set terminal dumb nofeed noenhanced size %d, %d; set tics nomirror scale 0; set border 3 back; unset key",
		     script->columns, script->lines);
	else
		emit(script, "set terminal %s noenhanced background 'white' size %d, %d; set grid ytics linetype 1 linecolor '#e4e4e4'; set border linecolor '#666666'; set tics nomirror scale 0.5 textcolor 'black'",
		     script->picture->medium == MEDIUM_SVG ? "svg font 'sans-serif,12'" :
							     "pngcairo font 'sans,9'",
		     width, height);
	emit(script, "set lmargin at screen %.6f", (double)LEFT_COLUMNS / script->columns);
	emit(script, "set rmargin at screen %.6f", 1 - (double)RIGHT_COLUMNS / script->columns);
	emit(script, "set xrange [0:%.9g]; set format x ''; set format y '%%g'",
	     duration_s / script->unit_s);
	emit(script, "set multiplot");
}

void script_write(FILE *stream, const struct picture *picture)
{
	const struct history *history = picture->history;
	int kinds = __builtin_popcount(history->events);
	struct script script = {
		.stream = stream,
		.picture = picture,
		.history = history,
		.text = picture->medium == MEDIUM_TEXT,
		.columns = picture->medium == MEDIUM_TEXT ? picture->columns : IMAGE_COLUMNS,
		.lines = AXIS_LINES - 1 + (kinds ? kinds + 3 : 0),
	};

	for (size_t i = 0; i < ARRAY_SIZE(panels); i++)
		if (has_curve(&script, panels[i].first))
			script.lines += panels[i].lines + 2;

	/* A picture has a margin above. */
	script.next_line = !script.text;
	script.lines += script.next_line;
	write_setup(&script);
	if (!script.text && count_events(history, history->events) <= FEW_EVENTS)
		write_guides(&script);
	for (size_t i = 0; i < ARRAY_SIZE(panels); i++)
		if (has_curve(&script, panels[i].first))
			write_panel(&script, &panels[i]);
	if (kinds)
		write_events(&script, kinds);
	emit(&script, "unset multiplot");
}
