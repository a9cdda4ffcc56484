// SPDX-License-Identifier: GPL-2.0-only
/* "calibrate meter": Table 10's gains and offsets from a meter's readings. */
#include <math.h>
#include <stdlib.h>

#include "bq2040/calibrate.h"
#include "bq2040/link.h"
#include "eeprom/field.h"
#include "eeprom/judge.h"

/* A larger error is a slip of the unit or the wrong pack, not a tolerance. */
#define MAX_GAIN_ERROR		0.25
#define MAX_TEMP_ERROR_C	15
/* Two voltages closer than this share give a slope that is mostly noise. */
#define MIN_VOLTAGE_SPREAD	0.1
#define MIN_CURRENT_MA		100

struct comparison {
	bool given;
	double actual, reported;
};

enum { VOLTAGE, VOLTAGE2, CURRENT, TEMPERATURE, COMPARISONS };

static const struct source {
	const char *option, *unit;
	s64 min, max;	/* in tenths */
	u8 command;
} sources[COMPARISONS] = {
	[VOLTAGE] = { "--voltage", "mV", 10000, 655350, BQ2040_VOLTAGE },
	[VOLTAGE2] = { "--voltage2", "mV", 10000, 655350, BQ2040_VOLTAGE },
	[CURRENT] = { "--current", "mA", -327680, 327670, BQ2040_CURRENT },
	[TEMPERATURE] = { "--temperature", "C", -400, 1000, BQ2040_TEMPERATURE },
};

static const enum eeprom_id fields[] = {
	EE_VOLTAGE_GAIN, EE_VOLTAGE_OFFSET, EE_CURRENT_GAIN, EE_INTEGRATION_GAIN,
	EE_TEMPERATURE_OFFSET,
};

static int read_reported(const struct args *args, const struct eeprom_image *image, u8 command,
			 double *value)
{
	const u64 wanted = COMMAND_BIT(command) | COMMAND_BIT(BQ2040_SERIAL_NUMBER);
	struct registers registers;
	struct pack pack;
	u16 word;
	int err = pack_open(&pack, args, &bq2040_family);

	if (err) {
		print_note("without a pack, give both readings, as METER:GAUGE");
		return err;
	}
	err = link_require_registers(&pack, wanted, &registers);
	pack_close(&pack);
	if (err)
		return err;
	if ((registers.valid & wanted) != wanted)
		return fail(EXIT_DEVICE, "%s: the pack stopped answering", pack.name);
	if (registers.word[BQ2040_SERIAL_NUMBER] != eeprom_get_raw(image, EE_SERIAL_NUMBER))
		return fail(EXIT_REFUSED, "%s has another serial number than the image", pack.name);

	word = registers.word[command];
	*value = command == BQ2040_CURRENT ? (s16)word :
		 command == BQ2040_TEMPERATURE ? (word - ZERO_CELSIUS_DK) / 10.0 : word;
	return 0;
}

static int parse_value(const struct source *source, const char *text, double *value)
{
	s64 tenths = 0;
	int err = value_quantity(source->option, text, source->unit, 1, source->min, source->max,
				 &tenths);

	*value = tenths / 10.0;
	return err;
}

static int parse_comparison(const struct args *args, const struct eeprom_image *image,
			    const struct source *source, struct comparison *comparison)
{
	const char *text = arg_text(args, source->option + 2);
	char *actual, *reported;
	int err;

	comparison->given = text;
	if (!text)
		return 0;

	reported = must(strdup(text));
	actual = strsep(&reported, ":");
	err = parse_value(source, actual, &comparison->actual);
	if (!err && reported)
		err = parse_value(source, reported, &comparison->reported);
	else if (!err)
		err = read_reported(args, image, source->command, &comparison->reported);
	free(actual);
	return err;
}

static int set_field(struct eeprom_image *image, enum eeprom_id id, double value)
{
	if (eeprom_set(image, id, value))
		return 0;
	return fail(EXIT_REFUSED, "%s would be %g, which the EEPROM cannot hold; check the readings",
		    eeprom_fields[id].name, value);
}

static int check_plausible(const struct comparison *comparisons, bool force)
{
	for (int i = 0; i < COMPARISONS; i++) {
		const struct comparison *c = &comparisons[i];
		bool far = i == TEMPERATURE ? fabs(c->actual - c->reported) > MAX_TEMP_ERROR_C :
			   fabs(fabs(c->actual) - fabs(c->reported)) >
			   MAX_GAIN_ERROR * fabs(c->reported);

		if (!c->given)
			continue;
		if (i == CURRENT && fmin(fabs(c->actual), fabs(c->reported)) < MIN_CURRENT_MA)
			return fail(EXIT_USAGE, "--current: compare at %d mA or more", MIN_CURRENT_MA);
		if (far && !force)
			return fail(EXIT_REFUSED,
				    "%s: %g and %g %s are too far apart for a calibration error; --force accepts them",
				    sources[i].option, c->actual, c->reported, sources[i].unit);
	}
	return 0;
}

/* Voltage = (V_SB + offset) * gain. One point gives the gain, and two the offset as well. */
static int correct_voltage(struct eeprom_image *image, const struct comparison *a,
			   const struct comparison *b)
{
	double gain = eeprom_get(image, EE_VOLTAGE_GAIN);
	double offset_mv = eeprom_get(image, EE_VOLTAGE_OFFSET);
	double mean_sb_mv;
	int err;

	if (!b->given)
		return set_field(image, EE_VOLTAGE_GAIN, gain * a->actual / a->reported);
	if (fabs(a->reported - b->reported) < MIN_VOLTAGE_SPREAD * fmax(a->reported, b->reported))
		return fail(EXIT_USAGE, "--voltage and --voltage2 must be at least 10 %% apart");

	mean_sb_mv = (a->reported + b->reported) / 2 / gain - offset_mv;
	err = set_field(image, EE_VOLTAGE_GAIN,
			gain * (a->actual - b->actual) / (a->reported - b->reported));
	if (err)
		return err;

	/* From the gain as it is stored, so that the offset takes up its rounding. */
	return set_field(image, EE_VOLTAGE_OFFSET,
			 (a->actual + b->actual) / 2 / eeprom_get(image, EE_VOLTAGE_GAIN) -
			 mean_sb_mv);
}

/* Each gain keeps its own trim. A meter's sign depends on its leads. */
static int correct_current(struct eeprom_image *image, const struct comparison *c)
{
	double ratio = fabs(c->actual / c->reported);

	return set_field(image, EE_CURRENT_GAIN, eeprom_get(image, EE_CURRENT_GAIN) * ratio) ?:
	       set_field(image, EE_INTEGRATION_GAIN, eeprom_get(image, EE_INTEGRATION_GAIN) * ratio);
}

static int correct(struct eeprom_image *image, const struct comparison *c)
{
	int err = 0;

	if (c[VOLTAGE].given)
		err = correct_voltage(image, &c[VOLTAGE], &c[VOLTAGE2]);
	if (!err && c[CURRENT].given)
		err = correct_current(image, &c[CURRENT]);
	if (!err && c[TEMPERATURE].given)
		err = set_field(image, EE_TEMPERATURE_OFFSET,
				eeprom_get(image, EE_TEMPERATURE_OFFSET) +
				c[TEMPERATURE].actual - c[TEMPERATURE].reported);
	return err;
}

static int report_changes(const struct args *args, const struct eeprom_image *old,
			  const struct eeprom_image *new)
{
	const char *output = arg_text(args, "output");
	struct report report;
	bool changed = false;

	report_begin(&report, arg_given(args, "json"));
	report_list(&report, "changes", NULL);
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		const struct eeprom_field *field = &eeprom_fields[fields[i]];
		u16 from = eeprom_get_raw(old, fields[i]), to = eeprom_get_raw(new, fields[i]);
		char old_text[EEPROM_VALUE_SIZE], new_text[EEPROM_VALUE_SIZE];

		if (from == to)
			continue;
		changed = true;
		report_line(&report, TONE_PLAIN, "%-26s at 0x%02x: 0x%0*x -> 0x%0*x  (%s -> %s)",
			    field->name, field->offset, 2 * field->size, from, 2 * field->size, to,
			    eeprom_format(old, fields[i], old_text),
			    eeprom_format(new, fields[i], new_text));
		report_object(&report, NULL, NULL);
		report_string(&report, "field", NULL, "%s", field->name);
		report_int(&report, "address", NULL, field->offset, NULL);
		report_int(&report, "old_raw", NULL, from, NULL);
		report_int(&report, "new_raw", NULL, to, NULL);
		report_close(&report);
	}
	report_close(&report);

	if (!changed)
		report_line(&report, TONE_GOOD, "The gauge agrees as closely as the EEPROM allows.");
	else if (output)
		print_note("write %s with 'eeprom write', which wants --force for a change that lowers a reading, then reset the gauge",
			   output);
	else
		print_note("nothing was written; -o FILE saves the corrected image");
	return report_end(&report);
}

static int run_meter(const struct args *args)
{
	const char *path = arg_text(args, "eeprom"), *output = arg_text(args, "output");
	struct comparison comparisons[COMPARISONS];
	struct eeprom_image old, new;
	int err;

	if (!arg_given(args, "voltage") && !arg_given(args, "current") &&
	    !arg_given(args, "temperature"))
		return fail(EXIT_USAGE, "give at least one of --voltage, --current and --temperature");
	if (arg_given(args, "voltage2") && !arg_given(args, "voltage"))
		return fail(EXIT_USAGE, "--voltage2 needs --voltage");
	if (output && !strcmp(output, "-"))
		return fail(EXIT_USAGE, "--output needs a file: the report is on standard output");
	if (output && file_same(output, path))
		return fail(EXIT_REFUSED, "%s is the input; give --output another name", path);

	err = eeprom_load(path, &old);
	if (!err && eeprom_identify(&old) != EEPROM_INTACT)
		return fail(EXIT_INPUT, "%s: a damaged image cannot be calibrated", path);
	for (int i = 0; i < COMPARISONS && !err; i++)
		err = parse_comparison(args, &old, &sources[i], &comparisons[i]);
	if (err)
		return err;

	new = old;
	err = check_plausible(comparisons, arg_given(args, "force")) ?: correct(&new, comparisons);
	if (!err && output)
		err = eeprom_save_judged(output, &old, &new, FILE_REPLACE);
	return err ?: report_changes(args, &old, &new);
}

static const struct option_spec options[] = {
	{ "eeprom", 'e', "FILE", "the image that the gauge is running on", true },
	{ "voltage", 0, "METER[:GAUGE]", "in mV or V; corrects the voltage gain" },
	{ "voltage2", 0, "METER[:GAUGE]", "at another state of charge; also the offset" },
	{ "current", 0, "METER[:GAUGE]", "in mA or A; corrects both current gains" },
	{ "temperature", 0, "METER[:GAUGE]", "in Celsius; corrects the temperature offset" },
	{ "output", 'o', "FILE", "write the corrected image" },
	{ "force", 'f', NULL, "accept readings more than 25 % or 15 C apart" },
	OPTION_JSON,
	{}
};

const struct command calibrate_meter_command = {
	.name = "meter",
	.summary = "work out gain and offset bytes from a meter's readings",
	.description =
		"METER is the true value, and GAUGE is what the pack reported at the same time.\n"
		"Leave GAUGE out to have it read from the pack now. Nothing is written to a pack.\n",
	.examples =
		"calibrate meter --eeprom pack.bin --voltage 7.412V --current 1A -o new.bin\n"
		"calibrate meter --eeprom pack.bin --voltage 8310:8392 --voltage2 6505:6560\n",
	.options = { options, pack_options },
	.run = run_meter,
};
