// SPDX-License-Identifier: GPL-2.0-only
/* The bq2010 and bq2014 models behind "simulate". */

#include "bq201x/registers.h"
#include "model/bq201x/pack.h"
#include "trace/simulator.h"

#define MIN_SHUNT_UOHM	1000
#define FLAT_CELL_V	0.8

/* The tool's own events follow the model's. */
enum {
	EVENT_REMOVED = BQ201X_EVENTS,
	EVENT_QUALIFIED,
	EVENT_NOT_FULL,
	EVENT_QUALIFIED_AT_LIMIT,
	EVENT_LEARNED_AT_LIMIT,
	EVENTS
};

enum event_value { SHOW_NOTHING, SHOW_VOLTAGE, SHOW_TEMPERATURE, SHOW_LMD, SHOW_DCR, SHOW_SDCR };

#define UNQUALIFIED "discharge does not qualify, "
#define SPOILT (BIT(BQ201X_EVENT_SPOILT_BY_CHARGE) | BIT(BQ201X_EVENT_SPOILT_BY_COLD) | \
		BIT(BQ201X_EVENT_SPOILT_BY_SELF_DISCHARGE))

/* Where the bq2040 has the same event, it has the same name. */
static const struct {
	enum event_value value;
	struct event_kind kind;
} events[EVENTS] = {
	[BQ201X_EVENT_RESET] = { SHOW_NOTHING, {
		"reset", "gauge reset", NULL, 0, TONE_WARNING } },
	[BQ201X_EVENT_QUALIFYING] = { SHOW_LMD, {
		"valid_discharge", "discharge starts from full", "mAh" } },
	[BQ201X_EVENT_EDV1] = { SHOW_VOLTAGE, { "edv1", "EDV1 reached", "mV" } },
	[BQ201X_EVENT_EDVF] = { SHOW_VOLTAGE, { "edvf", "EDVF reached", "mV" } },
	[BQ201X_EVENT_VALID_CHARGE] = { SHOW_NOTHING, { "valid_charge", "valid charge" } },
	[BQ201X_EVENT_LEARNED] = { SHOW_LMD, {
		"fcc_learned", "LMD learned", "mAh", 0, TONE_GOOD } },
	[BQ201X_EVENT_SPOILT_BY_CHARGE] = { SHOW_DCR, {
		"unqualified_charge", UNQUALIFIED "a charge interrupted it after", "mAh",
		0, TONE_WARNING } },
	[BQ201X_EVENT_SPOILT_BY_SELF_DISCHARGE] = { SHOW_SDCR, {
		"unqualified_self_discharge", UNQUALIFIED "too much self-discharge", "mAh",
		0, TONE_WARNING } },
	[BQ201X_EVENT_SPOILT_BY_COLD] = { SHOW_TEMPERATURE, {
		"unqualified_cold", UNQUALIFIED "too cold at EDV1", "C", 1, TONE_WARNING } },
	[BQ201X_EVENT_DONE] = { SHOW_NOTHING, { "done", "DONE went high" } },
	[BQ201X_EVENT_FULL] = { SHOW_LMD, { "full", "count has reached LMD", "mAh" } },
	[EVENT_REMOVED] = { SHOW_VOLTAGE, {
		"removed", "voltage out of range, battery taken for removed", "mV",
		0, TONE_WARNING } },
	[EVENT_QUALIFIED] = { SHOW_DCR, {
		"qualified", "discharge qualifies for learning, counted", "mAh", 0, TONE_GOOD } },
	[EVENT_NOT_FULL] = { SHOW_NOTHING, {
		"unqualified_not_full", UNQUALIFIED "it did not start from full", NULL,
		0, TONE_WARNING } },
	[EVENT_QUALIFIED_AT_LIMIT] = { SHOW_DCR, {
		"qualified", "discharge qualifies for learning, counted at least", "mAh",
		0, TONE_WARNING } },
	[EVENT_LEARNED_AT_LIMIT] = { SHOW_LMD, {
		"fcc_learned", "LMD learned, at least", "mAh", 0, TONE_WARNING } },
};

struct state {
	struct bq201x_pack pack;
	enum bq201x_level prog[BQ201X_PROG_PINS];
	s64 dmf, vts;
	bool starts_full;

	bool powered;
	bool removed;		/* as last reported */
	bool spoilt;		/* the user has been told why this discharge does not qualify */
	s64 now_ms;
};

static int parse_prog(struct state *state, enum bq201x_chip chip, const char *text)
{
	memcpy(state->prog, state->pack.gauge.prog, sizeof(state->prog));
	if (!text || bq201x_prog_parse(chip, text, state->prog))
		return 0;
	return fail(EXIT_USAGE, "--prog: '%s' is not H, Z or L for each of PROG1 to PROG%d, %s",
		    text, chip == BQ2010 ? 6 : 5, "with PROG4 Z or L");
}

static int start(void *context, int chip, const struct args *args, int cells)
{
	struct state *state = context;
	struct bq201x_pack_setup setup;
	s64 shunt_uohm, divider = cells;
	int err;

	if (chip != BQ2014 && arg_given(args, "vts"))
		return fail(EXIT_USAGE, "--vts does not apply to the %s", bq201x_chips[chip]);

	bq201x_pack_init(&state->pack, chip);
	setup = state->pack.setup;
	shunt_uohm = setup.sense_uohm;
	state->dmf = BQ201X_DMF_DEFAULT;
	state->vts = BQ2014_VTS_DEFAULT;
	state->starts_full = arg_given(args, "full");

	err = parse_prog(state, chip, arg_text(args, "prog")) ?:
	      arg_quantity(args, "shunt", "mOhm", 3, MIN_SHUNT_UOHM, BQ201X_MAX_SENSE_UOHM,
			   &shunt_uohm) ?:
	      arg_int(args, "divider", 1, BQ_CELLS_MAX_COUNT, &divider) ?:
	      arg_int(args, "dmf", 1, U8_MAX, &state->dmf) ?:
	      arg_int(args, "vts", 0, U8_MAX, &state->vts);
	if (err)
		return err;

	setup.sense_uohm = shunt_uohm;
	setup.cells.count = divider;
	if (!bq201x_pack_configure(&state->pack, &setup))
		return fail(EXIT_USAGE, "--cells: the %s model takes at most %d",
			    bq201x_chips[chip], BQ_CELLS_MAX_COUNT);
	return 0;
}

static u8 peek(const struct bq201x_gauge *gauge, u8 address)
{
	u8 value = 0;

	bq201x_gauge_read(gauge, address, &value);
	return value;
}

static struct bq201x_view view_of(const struct bq201x_pack *pack)
{
	const struct bq201x_gauge *gauge = &pack->gauge;
	u8 ppd = peek(gauge, BQ201X_PPD), ppu = peek(gauge, BQ201X_PPU);
	u8 tmpgg = peek(gauge, BQ201X_TMPGG);
	struct bq201x_view view = {
		.chip = gauge->chip,
		.flgs1 = peek(gauge, BQ201X_FLGS1),
		.flgs2 = peek(gauge, BQ201X_FLGS2),
		.shunt_uohm = pack->setup.sense_uohm,
		.cells = pack->setup.cells.count,
		.counts_per_mvh = bq201x_counts_per_mvh(ppd, ppu),
		.nac = gauge->nac,
		.lmd = peek(gauge, BQ201X_LMD) << 8,
		.pfc = bq201x_pfc(ppd, ppu),
		.sixteenths = FIELD_GET(BQ201X_TMPGG_GG, tmpgg),
		.temp_dc = BQ201X_TMP_CENTRE_DC(FIELD_GET(BQ201X_TMPGG_TMP, tmpgg)),
		.cpi = peek(gauge, BQ201X_CPI),
		.batid = peek(gauge, BQ201X_BATID),
		.dmf = peek(gauge, BQ201X_DMF),
		.vts = peek(gauge, BQ2014_VTS),
	};

	view.voltage_uv = view.cells * peek(gauge, BQ2014_VSB) * BQ2014_VSB_STEP_UV;
	view.edv1_uv = view.cells * view.vts * BQ2014_VSB_STEP_UV;
	view.edvf_uv = max_t(s64, view.edv1_uv - view.cells * BQ201X_EDVF_BELOW_EDV1_UV, 0);
	for (int pin = 0; pin < BQ201X_PROG_PINS; pin++)
		view.prog[pin] = "LZH"[gauge->prog[pin]];
	return view;
}

static s64 event_value(const struct bq201x_pack *pack, enum event_value value)
{
	struct bq201x_view view = view_of(pack);

	switch (value) {
	case SHOW_VOLTAGE:
		return pack->terminals.voltage_mv;
	case SHOW_TEMPERATURE:
		return pack->terminals.temp_dc;
	case SHOW_LMD:
		return bq201x_mah(&view, view.lmd);
	case SHOW_DCR:
		return bq201x_mah(&view, pack->gauge.dcr);
	case SHOW_SDCR:
		return bq201x_mah(&view, pack->gauge.sdcr);
	default:
		return 0;
	}
}

static void report_events(struct state *state, struct simulation *simulation, u32 ignored)
{
	u32 pending = bq201x_gauge_take_events(&state->pack.gauge) & ~ignored;
	u8 flgs1 = peek(&state->pack.gauge, BQ201X_FLGS1);

	if (state->pack.gauge.removed && !state->removed)
		pending |= BIT(EVENT_REMOVED);
	state->removed = state->pack.gauge.removed;

	if (pending & (SPOILT | BIT(BQ201X_EVENT_QUALIFYING)))
		state->spoilt = pending & SPOILT;
	if (pending & BIT(BQ201X_EVENT_EDV1)) {
		if (!state->spoilt && !state->removed)
			pending |= BIT(flgs1 & BQ201X_FLGS1_VDQ ? EVENT_QUALIFIED : EVENT_NOT_FULL);
		state->spoilt = false;
	}

	if (pending & BIT(EVENT_QUALIFIED) && state->pack.gauge.dcr == U16_MAX)
		pending ^= BIT(EVENT_QUALIFIED) | BIT(EVENT_QUALIFIED_AT_LIMIT);
	if (pending & BIT(BQ201X_EVENT_LEARNED) && peek(&state->pack.gauge, BQ201X_LMD) == U8_MAX)
		pending ^= BIT(BQ201X_EVENT_LEARNED) | BIT(EVENT_LEARNED_AT_LIMIT);

	for (int event = 0; pending >> event; event++)
		if (pending & BIT(event))
			simulation_event(simulation, &events[event].kind, state->now_ms,
					 event_value(&state->pack, events[event].value));
}

/* The host's settings are in place before the gauge sees the first sample. */
static void power_up(struct state *state)
{
	struct bq201x_pack *pack = &state->pack;
	struct bq201x_gauge *gauge = &pack->gauge;

	bq201x_pack_power_cycle(pack, gauge->chip, state->prog);
	bq201x_gauge_write(gauge, BQ201X_DMF, state->dmf);
	bq201x_gauge_write(gauge, BQ2014_VTS, state->vts);
	bq201x_gauge_take_events(gauge);
	bq201x_gauge_write(gauge, BQ201X_RST, BQ201X_RST_RESET);
	if (state->starts_full)
		bq201x_gauge_write(gauge, BQ201X_NACH, peek(gauge, BQ201X_LMD));
	state->powered = true;
}

static void feed(void *context, const struct trace_span *span, struct simulation *simulation)
{
	struct state *state = context;
	struct bq201x_pack_setup setup = state->pack.setup;
	bool first = !state->powered;

	setup.inputs.voltage_mv = span->voltage_mv;
	setup.inputs.current_ma = span->current_ma;
	setup.inputs.temp_dc = span->temp_dc;
	bq201x_pack_configure(&state->pack, &setup);
	if (first)
		power_up(state);
	report_events(state, simulation, first ? BIT(BQ201X_EVENT_RESET) : 0);

	bq201x_pack_advance(&state->pack, span->length_ms);
	state->now_ms += span->length_ms;
	report_events(state, simulation, 0);
}

static void print_series(const void *context, FILE *stream)
{
	const struct bq201x_pack *pack = &((const struct state *)context)->pack;
	struct bq201x_view view = view_of(pack);

	fprintf(stream, "%d,%d,%d,%d,0x%02x,0x%02x", (int)bq201x_mah(&view, view.nac),
		(int)bq201x_mah(&view, view.lmd), (int)bq201x_mah(&view, pack->gauge.dcr),
		(int)view.cpi, view.flgs1, view.flgs2);
}

static int finish(void *context, const struct args *args, const struct player *player)
{
	const struct state *state = context;
	unsigned int cells = state->pack.setup.cells.count;
	double lowest_v = player->lowest_v / cells, highest_v = player->highest_v / cells;

	if (highest_v < FLAT_CELL_V || lowest_v > BQ201X_MCV_UV / 1e6)
		print_warning("the gauge saw %.2f to %.2f V, which is no nickel cell; see --divider",
			      lowest_v, highest_v);
	return 0;
}

static void report_state(const void *context, struct report *report)
{
	struct bq201x_view view = view_of(&((const struct state *)context)->pack);

	bq201x_report_registers(report, &view);
	bq201x_report_verdict(report, &view);
}

const struct option_spec bq201x_simulator_options[] = {
	{ "prog", 0, "PINS", "bq201x: H, Z or L per pin (default: PROG4 L, others Z)" },
	{ "shunt", 0, "MOHM", "bq201x: the sense resistor (default 100)" },
	{ "divider", 0, "N", "bq201x: cells in series (default: as --cells)" },
	{ "full", 0, NULL, "bq201x: start with NAC at LMD" },
	{ "dmf", 0, "N", "bq201x: the magnitude filter (default 150)" },
	{ "vts", 0, "N", "bq2014: EDV1 in steps of 9.375 mV (default 112)" },
	{}
};

const struct simulator bq201x_simulator = {
	.chips = bq201x_chips,
	.options = bq201x_simulator_options,
	.state_size = sizeof(struct state),
	.series_columns = "remaining_mAh,full_mAh,discharged_mAh,cpi,flags1,flags2",
	.start = start,
	.feed = feed,
	.print_series = print_series,
	.finish = finish,
	.report = report_state,
};
