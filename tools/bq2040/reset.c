// SPDX-License-Identifier: GPL-2.0-only
/* The "reset" command: the data sheet's section "Reset". */
#include <unistd.h>

#include "bq2040/link.h"
#include "commands.h"

#define ATTEMPTS	3
/* The data sheet gives no time for loading the EEPROM. */
#define RELOAD_STEP_US	100000
#define RELOAD_STEPS	20

static const struct word_write sequence[] = {
	{ BQ2040_MAX_ERROR, 0 },
	{ BQ2040_RESET, BQ2040_RESET_KEY },
};

static bool max_error_is(struct pack *pack, u16 expected)
{
	u16 word;

	return !link_read_confirmed(pack, BQ2040_MAX_ERROR, &word) && word == expected;
}

/* Other smart batteries answer at 0x0b too, and may take the sequence for something else. */
static int check_identity(const struct pack *pack, const struct registers *registers)
{
	u16 design_mv = registers->word[BQ2040_DESIGN_VOLTAGE];
	u16 edv1_mv = threshold_mv(registers, BQ2040_EDV1);
	u16 edvf_mv = threshold_mv(registers, BQ2040_EDVF);

	if ((registers->valid & OWN_COMMANDS) == OWN_COMMANDS && design_mv / 2 < edvf_mv &&
	    edvf_mv <= edv1_mv && edv1_mv < design_mv)
		return 0;
	return fail(EXIT_REFUSED,
		    "%s: FLAGS, EDV1 and EDVF do not read like a working bq2040's; --force resets it anyway",
		    pack->name);
}

/*
 * Only what reads back counts: some controllers hide the seal's NAK, and some
 * gauges NAK the key although they reset. MaxError goes to 0 and then to 100.
 */
static int clear_max_error(struct pack *pack)
{
	struct registers registers;

	for (int i = 0; i < ATTEMPTS; i++) {
		link_write_words(pack, sequence, 1);
		if (max_error_is(pack, 0))
			return 0;
	}
	if (link_require_registers(pack, COMMAND_BIT(BQ2040_MAX_ERROR), &registers))
		return EXIT_DEVICE;

	print_error("%s: the pack is sealed, so it takes no software reset", pack->name);
	print_note("cutting the gauge's power resets it too; to unseal it, clip onto its EEPROM and run:");
	print_note("  " PROGRAM " eeprom read --bus BUS -o sealed.bin");
	print_note("  " PROGRAM " eeprom set sealed.bin sealed=no -o open.bin");
	print_note("  " PROGRAM " eeprom write --bus BUS open.bin");
	print_note("that makes byte 0x3d 0xb8, which the gauge reads when it is next powered");
	return EXIT_REFUSED;
}

static int send_key(struct pack *pack, u16 old_max_error)
{
	const struct word_write restore = { BQ2040_MAX_ERROR, old_max_error };

	for (int i = 0; i < ATTEMPTS; i++) {
		link_write_words(pack, sequence, ARRAY_SIZE(sequence));
		for (int step = 0; step < RELOAD_STEPS; step++) {
			usleep(RELOAD_STEP_US);
			if (max_error_is(pack, MAX_ERROR_RESET))
				return 0;
		}
	}

	link_write_words(pack, &restore, 1);
	print_error("%s: the gauge did not reset: MaxError did not return to 100", pack->name);
	print_note("the data sheet's sequence is not known to work on every chip, but cutting the gauge's power does:");
	print_note("disconnect the charger and then the cells, and connect them again in the order that docs/recell.md gives; a wrong order can blow the pack's fuse");
	return EXIT_DEVICE;
}

static int reset_gauge(struct pack *pack, bool force, bool json)
{
	static const u8 shown[] = {
		BQ2040_REMAINING_CAPACITY, BQ2040_FULL_CHARGE_CAPACITY, BQ2040_MAX_ERROR,
	};
	struct registers registers;
	struct report report;
	int err;

	err = link_open_raw_access(pack) ?:
	      link_require_registers(pack, ALL_COMMANDS, &registers) ?:
	      (force ? 0 : check_identity(pack, &registers)) ?:
	      clear_max_error(pack) ?:
	      send_key(pack, registers.word[BQ2040_MAX_ERROR]) ?:
	      link_require_registers(pack, ALL_COMMANDS, &registers);
	if (err)
		return err;

	report_begin(&report, json);
	report_bool(&report, "reset", NULL, true);
	report_line(&report, TONE_GOOD, "The gauge has been reset, and counts from 0 until it is charged.");
	for (size_t i = 0; i < ARRAY_SIZE(shown); i++)
		report_register(&report, register_by_command(shown[i]), &registers);
	report_verdict(&report, &registers);
	return report_end(&report);
}

static int run_reset(const struct args *args)
{
	struct pack pack;
	int err = pack_open(&pack, args, &bq2040_family);

	if (err)
		return err;
	err = reset_gauge(&pack, arg_given(args, "force"), arg_given(args, "json"));
	pack_close(&pack);
	return err;
}

static const struct option_spec options[] = {
	{ "force", 'f', NULL, "go on although the gauge does not look like a bq2040" },
	OPTION_JSON,
	{}
};

const struct command reset_command = {
	.name = "reset",
	.summary = "make the gauge load its EEPROM again",
	.description =
		"The gauge forgets how much charge is left, and asks for a learning cycle. It\n"
		"keeps the capacity and cycle count that it has stored. A sealed pack refuses.\n",
	.examples = "reset\n"
		    "reset --bus 1\n",
	.options = { pack_options, options },
	.run = run_reset,
};
