// SPDX-License-Identifier: GPL-2.0-only
/* The bq2040 model behind "simulate". */

#include "bq2040/registers.h"
#include "eeprom/judge.h"
#include "model/bq2040/gauge.h"
#include "trace/simulator.h"

#define SUSPENDED "charge suspended, "
#define UNQUALIFIED "discharge does not qualify, "

static const struct event_kind event_kinds[BQ2040_EVENT_KINDS] = {
	[BQ2040_EVENT_RESET] = { "reset", "gauge reset" },
	[BQ2040_EVENT_VALID_CHARGE] = {
		"valid_charge", "valid charge, with RemainingCapacity", "mAh" },
	[BQ2040_EVENT_FULL] = { "full", "count has reached FullChargeCapacity", "mAh" },
	[BQ2040_EVENT_TAPER_TERMINATION] = {
		"taper_termination", "charge terminated by current taper", "mA", 0, TONE_GOOD },
	[BQ2040_EVENT_DTDT_TERMINATION] = {
		"dtdt_termination", "charge terminated by dT/dt", "C", 1, TONE_GOOD },
	[BQ2040_EVENT_SUSPEND_OVERCHARGE] = {
		"suspend_overcharge", SUSPENDED "overcharge limit", "mAh", 0, TONE_WARNING },
	[BQ2040_EVENT_SUSPEND_OVERVOLTAGE] = {
		"suspend_over_voltage", SUSPENDED "over-voltage", "mV", 0, TONE_WARNING },
	[BQ2040_EVENT_SUSPEND_OVERCURRENT] = {
		"suspend_over_current", SUSPENDED "more current than asked for",
		"mA", 0, TONE_WARNING },
	[BQ2040_EVENT_SUSPEND_MAX_TEMPERATURE] = {
		"suspend_over_temperature", SUSPENDED "too hot", "C", 1, TONE_WARNING },
	[BQ2040_EVENT_SUSPEND_PSTAT] = {
		"suspend_protector", SUSPENDED "PSTAT high", "mV", 0, TONE_WARNING },
	[BQ2040_EVENT_SUSPEND_LOW_TEMPERATURE] = {
		"suspend_cold", "fast " SUSPENDED "too cold", "C", 1, TONE_WARNING },
	[BQ2040_EVENT_SUSPEND_UNDERVOLTAGE] = {
		"suspend_under_voltage", "fast " SUSPENDED "below EDVF", "mV", 0, TONE_WARNING },
	[BQ2040_EVENT_VALID_DISCHARGE] = { "valid_discharge", "discharge starts from full", "mAh" },
	[BQ2040_EVENT_EDV1] = { "edv1", "EDV1 reached", "mV" },
	[BQ2040_EVENT_EDVF] = { "edvf", "EDVF reached", "mV" },
	[BQ2040_EVENT_QUALIFIED] = {
		"qualified", "discharge qualifies for learning, counted", "mAh", 0, TONE_GOOD },
	[BQ2040_EVENT_UNQUALIFIED_NOT_FULL] = {
		"unqualified_not_full", UNQUALIFIED "it did not start from full",
		NULL, 0, TONE_WARNING },
	[BQ2040_EVENT_UNQUALIFIED_CHARGE] = {
		"unqualified_charge", UNQUALIFIED "a charge interrupted it after",
		"mAh", 0, TONE_WARNING },
	[BQ2040_EVENT_UNQUALIFIED_SELF_DISCHARGE] = {
		"unqualified_self_discharge", UNQUALIFIED "too much self-discharge",
		"mAh", 0, TONE_WARNING },
	[BQ2040_EVENT_UNQUALIFIED_COLD] = {
		"unqualified_cold", UNQUALIFIED "too cold at EDV1", "C", 1, TONE_WARNING },
	[BQ2040_EVENT_UNQUALIFIED_VOLTAGE] = {
		"unqualified_voltage", UNQUALIFIED "more than 256 mV below EDV1",
		"mV", 0, TONE_WARNING },
	[BQ2040_EVENT_FCC_LIMITED] = {
		"fcc_limited", "FullChargeCapacity may fall by only 256 mAh, measured",
		"mAh", 0, TONE_WARNING },
	[BQ2040_EVENT_FCC_LEARNED] = {
		"fcc_learned", "FullChargeCapacity learned", "mAh", 0, TONE_GOOD },
	[BQ2040_EVENT_CYCLE] = { "cycle", "CycleCount", "" },
	[BQ2040_EVENT_EEPROM_TORN] = {
		"eeprom_torn", "power lost in an EEPROM write", NULL, 0, TONE_BAD },
};

struct state {
	struct eeprom_image image;
	struct bq2040_gauge gauge;
};

static int start(void *context, int chip, const struct args *args, int cells)
{
	const char *path = arg_text(args, "eeprom");
	struct state *state = context;
	int err;

	if (!path)
		return fail(EXIT_USAGE, "--eeprom FILE is required");
	err = eeprom_load(path, &state->image);
	if (err)
		return err;

	bq2040_gauge_init(&state->gauge, state->image.bytes, eeprom_chip_size(&state->image));
	if (!(bq2040_gauge_peek(&state->gauge, BQ2040_BATTERY_STATUS) & BQ2040_STATUS_INITIALIZED))
		return fail(EXIT_INPUT, "%s: the gauge would not load it; see 'bq2040ctl eeprom check'",
			    path);
	return 0;
}

static void feed(void *context, const struct trace_span *span, struct simulation *simulation)
{
	struct bq2040_gauge *gauge = &((struct state *)context)->gauge;
	struct bq2040_inputs inputs = gauge->inputs;
	struct bq2040_event event;

	inputs.voltage_mv = span->voltage_mv;
	inputs.current_ma = span->current_ma;
	inputs.temp_dc = span->temp_dc;
	bq2040_gauge_set_inputs(gauge, &inputs);
	bq2040_gauge_advance(gauge, span->length_ms);

	while (bq2040_gauge_next_event(gauge, &event))
		simulation_event(simulation, &event_kinds[event.kind], event.time_ms, event.value);
}

static void print_series(const void *context, FILE *stream)
{
	static const u8 commands[] = {
		BQ2040_REMAINING_CAPACITY, BQ2040_FULL_CHARGE_CAPACITY,
		BQ2040_RELATIVE_STATE_OF_CHARGE, BQ2040_CYCLE_COUNT, BQ2040_CHARGING_CURRENT,
	};
	const struct bq2040_gauge *gauge = &((const struct state *)context)->gauge;

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		fprintf(stream, "%u,", bq2040_gauge_peek(gauge, commands[i]));
	fprintf(stream, "%u,0x%04x,0x%04x", bq2040_gauge_dcr_mah(gauge),
		bq2040_gauge_peek(gauge, BQ2040_BATTERY_STATUS),
		bq2040_gauge_peek(gauge, BQ2040_FLAGS));
	fprintf(stream, ",%u,%u", (u16)-bq2040_gauge_peek(gauge, BQ2040_EDV1),
		(u16)-bq2040_gauge_peek(gauge, BQ2040_EDVF));
}

static int finish(void *context, const struct args *args, const struct player *player)
{
	const char *path = arg_text(args, "output");
	struct state *state = context;
	double design_v = bq2040_gauge_peek(&state->gauge, BQ2040_DESIGN_VOLTAGE) / 1000.0;

	/* No chemistry spends a whole trace this far from its nominal voltage. */
	if (player->highest_v < 0.8 * design_v || player->lowest_v > 1.25 * design_v)
		print_warning("the traces range from %.2f to %.2f V, but this is a %.1f V pack; see --cells",
			      player->lowest_v, player->highest_v, design_v);

	for (size_t i = 0; i < eeprom_chip_size(&state->image); i++)
		eeprom_put(&state->image, i, state->gauge.eeprom[i]);
	return path ? eeprom_save_judged(path, NULL, &state->image, FILE_REPLACE) : 0;
}

static void report_state(const void *context, struct report *report)
{
	const struct bq2040_gauge *gauge = &((const struct state *)context)->gauge;
	struct registers registers = {};

	for_each_register(info) {
		u8 reply[BQ2040_REPLY_MAX];
		unsigned int len = bq2040_gauge_peek_bytes(gauge, info->command, reply);

		if (!len)
			continue;
		registers.valid |= COMMAND_BIT(info->command);
		if (info->kind == REG_STRING)
			memcpy(&registers.block[info->command - BQ2040_MANUFACTURER_NAME], reply,
			       len);
		else
			registers.word[info->command] = reply[0] | reply[1] << 8;
	}
	report_registers(report, &registers);
	report_verdict(report, &registers);
}

const struct option_spec bq2040_simulator_options[] = {
	{ "eeprom", 'e', "FILE", "the bq2040's EEPROM image (required for that chip)" },
	{ "output", 'o', "FILE", "write the resulting EEPROM image" },
	{}
};

const struct simulator bq2040_simulator = {
	.chips = (const char *const []){ "bq2040", NULL },
	.options = bq2040_simulator_options,
	.state_size = sizeof(struct state),
	.series_columns = "remaining_mAh,full_mAh,percent,cycles,requested_mA,discharged_mAh,battery_status,flags,edv1_mV,edvf_mV",
	.start = start,
	.feed = feed,
	.print_series = print_series,
	.finish = finish,
	.report = report_state,
};
