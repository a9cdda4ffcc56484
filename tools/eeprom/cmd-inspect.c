// SPDX-License-Identifier: GPL-2.0-only
/* eeprom show, check and diff */
#include <unistd.h>

#include "eeprom/check.h"
#include "eeprom/cmd.h"
#include "eeprom/print.h"

static const struct option_spec options[] = { OPTION_JSON, OPTION_ANY_FILE, {} };

static int run_show(const struct args *args)
{
	struct eeprom_image image;
	struct report report;
	int err = load_operand(args, 0, &image);

	if (err)
		return err;

	report_begin(&report, arg_given(args, "json"));
	for_each_field(id) {
		const struct eeprom_field *field = &eeprom_fields[id];
		char text[EEPROM_VALUE_SIZE], note[EEPROM_VALUE_SIZE];

		if (field->section && !report.json)
			report_heading(&report, field->section);
		if (field->rest)
			continue;

		report_line(&report, eeprom_defined(&image, id) ? TONE_PLAIN : TONE_BAD,
			    "  0x%02x  %-30s %s%s", field->offset, field->name,
			    eeprom_format(&image, id, text), eeprom_annotate(&image, id, note));
		report_field(&report, field->name, &image, id);
	}
	return report_end(&report);
}

const struct command eeprom_show_command = {
	.name = "show",
	.summary = "show every field of an image in real units",
	.operands = "FILE", 1, 1,
	.examples = "eeprom show pack.bin\neeprom show --json dump.txt\n",
	.options = { options },
	.run = run_show,
};

static void report_findings(struct report *report, const struct findings *findings, bool errors)
{
	report_list(report, errors ? "errors" : "warnings", NULL);
	for (size_t i = 0; i < findings->count; i++) {
		const struct finding *finding = &findings->list[i];

		if (finding->error != errors)
			continue;
		report_line(report, errors ? TONE_BAD : TONE_WARNING, "%s: %s",
			    errors ? "error" : "warning", finding->message);
		report_object(report, NULL, NULL);
		report_string(report, "field", NULL, "%s", eeprom_fields[finding->id].name);
		report_string(report, "message", NULL, "%s", finding->message);
		report_close(report);
	}
	report_close(report);
}

static int run_check(const struct args *args)
{
	struct eeprom_image image;
	struct findings findings;
	struct report report;
	int err = load_operand(args, 0, &image);

	if (err)
		return err;

	eeprom_check(&image, &findings);
	report_begin(&report, arg_given(args, "json"));
	report_bool(&report, "ok", NULL, !findings.errors);
	report_findings(&report, &findings, true);
	report_findings(&report, &findings, false);
	if (!findings.count)
		report_line(&report, TONE_GOOD, "OK: the image is intact and plausible");
	else if (!findings.errors)
		report_line(&report, TONE_WARNING, "The image is intact, but read the warning%s",
			    findings.count > 1 ? "s" : "");
	return report_end(&report) ?: findings.errors ? EXIT_NEGATIVE : EXIT_OK;
}

const struct command eeprom_check_command = {
	.name = "check",
	.summary = "check that an image is intact and plausible",
	.operands = "FILE", 1, 1,
	.description =
		"Checks the check bytes, the order of the end-of-discharge voltages, that the two\n"
		"current gains agree, and voltages and currents against chemistry and capacity.\n"
		"Exits with 1 on an error, and with 0 if there are only warnings.\n",
	.examples = "eeprom check pack.bin\n",
	.options = { options },
	.run = run_check,
};

static int run_diff(const struct args *args)
{
	struct eeprom_image old, new;
	struct report report;
	size_t changes;
	int err = load_operand(args, 0, &old) ?: load_operand(args, 1, &new);

	if (err)
		return err;

	report_begin(&report, arg_given(args, "json"));
	changes = report_changes(&report, &old, &new);
	if (arg_given(args, "bytes"))
		report_patch(&report, &old, &new);
	report_bool(&report, "same", NULL, !changes);
	if (!changes && isatty(STDOUT_FILENO))
		report_line(&report, TONE_GOOD, "The images are the same.");
	return report_end(&report) ?: changes ? EXIT_NEGATIVE : EXIT_OK;
}

const struct command eeprom_diff_command = {
	.name = "diff",
	.summary = "list the fields in which two images differ",
	.operands = "OLD NEW", 2, 2,
	.description = "Bytes that only one has do not count. Exits with 1 if they differ.\n",
	.examples = "eeprom diff old.bin new.bin\neeprom diff --bytes old.bin new.bin\n",
	.options = { options, (const struct option_spec[]){
		{ "bytes", 0, NULL, "also list the bytes, and Bus Pirate commands for them" }, {}
	} },
	.run = run_diff,
};
