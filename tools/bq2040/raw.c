// SPDX-License-Identifier: GPL-2.0-only
/* The "get" and "set" commands. */
#include <errno.h>

#include "bq2040/link.h"
#include "commands.h"
#include "core/number.h"

static int parse_register(const char *text, u8 *command)
{
	const struct register_info *info = register_by_name(text);
	s64 number;

	if (info)
		number = info->command;
	else if (parse_int(text, &number) || number < 0 || number > U8_MAX)
		return fail(EXIT_USAGE, "'%s' is neither a register that 'info' shows nor a code from 0 to 0xff",
			    text);
	*command = number;
	return 0;
}

/* Table 8: the gauge says why it refused a transfer, if it is there at all. */
static int explain_failure(struct pack *pack, const char *action, u8 command, int err)
{
	static const char *const reasons[BQ2040_STATUS_ERROR + 1] = {
		[BQ2040_ERROR_BUSY] = "the gauge is busy",
		[BQ2040_ERROR_RESERVED_COMMAND] = "the command is reserved",
		[BQ2040_ERROR_UNSUPPORTED_COMMAND] = "the gauge has no such command",
		[BQ2040_ERROR_ACCESS_DENIED] = "the register is read-only, or the pack is sealed",
		[BQ2040_ERROR_OVERFLOW] = "the value is out of range",
		[BQ2040_ERROR_BAD_SIZE] = "the size is wrong",
	};
	const char *reason = strerror(-err);
	int code = BQ2040_ERROR_OK;
	u16 status;

	err = link_read_word(pack, BQ2040_BATTERY_STATUS, &status);
	if (err == -ENXIO || (err && !pack_is_bound(pack)))
		reason = link_fault(pack) ?: "no pack answers at 0x0b";
	else if (!err && status != U16_MAX && !(status & BQ2040_STATUS_RESERVED))
		code = FIELD_GET(BQ2040_STATUS_ERROR, status);

	return fail(code == BQ2040_ERROR_ACCESS_DENIED ? EXIT_REFUSED : EXIT_DEVICE,
		    "%s: cannot %s 0x%02x: %s", pack->name, action, command, reasons[code] ?: reason);
}

static int print_result(struct pack *pack, const struct args *args, u8 command, u16 word,
			const struct bq2040_block *block)
{
	const struct register_info *info = register_by_command(command);
	struct registers registers = {};
	char text[sizeof(block->data) * 5 + 1] = " ";
	struct report report;

	report_begin(&report, arg_given(args, "json"));
	report_int(&report, "command", NULL, command, NULL);
	if (block) {
		report_list(&report, "bytes", NULL);
		for (int i = 0; i < block->len; i++) {
			sprintf(text + 5 * i, " 0x%02x", block->data[i]);
			report_int(&report, NULL, NULL, block->data[i], NULL);
		}
		report_close(&report);
		registers.block[command - BQ2040_MANUFACTURER_NAME] = *block;
	} else {
		sprintf(text, " 0x%04x", word);
		report_int(&report, "word", NULL, word, NULL);
	}
	report_line(&report, TONE_PLAIN, "%s", text + 1);

	if (info && report.json) {
		registers.valid = COMMAND_BIT(command);
		registers.word[command] = word;
		if (info->kind == REG_THRESHOLD)
			link_read_confirmed(pack, BQ2040_DESIGN_VOLTAGE,
					    &registers.word[BQ2040_DESIGN_VOLTAGE]);
		report_register(&report, info, &registers);
	}
	return report_end(&report);
}

static int get(struct pack *pack, const struct args *args, u8 command)
{
	bool is_block = is_block_command(command);
	struct bq2040_block block;
	u16 word = 0;
	int err;

	err = is_block ? link_read_block(pack, command, &block) :
			 link_read_word(pack, command, &word);
	if (err)
		return explain_failure(pack, "read", command, err);
	return print_result(pack, args, command, word, is_block ? &block : NULL);
}

static int run_get(const struct args *args)
{
	struct pack pack;
	u8 command;
	int err;

	err = parse_register(args->operands[0], &command) ?:
	      pack_open(&pack, args, &bq2040_family);
	if (err)
		return err;
	err = link_open_raw_access(&pack) ?: get(&pack, args, command);
	pack_close(&pack);
	return err;
}

static int set(struct pack *pack, const struct args *args, const struct word_write *write)
{
	/* Of BatteryMode, only the two broadcast bits are the host's. */
	u16 mask = write->command != BQ2040_BATTERY_MODE ? U16_MAX :
		   BQ2040_MODE_NO_BROADCAST | BQ2040_MODE_NO_CHARGER_BROADCAST;
	int err = link_write_words(pack, write, 1);
	u16 word;

	if (err)
		return explain_failure(pack, "write", write->command, err);

	err = link_read_confirmed(pack, write->command, &word);
	if (err)
		return fail(EXIT_DEVICE, "%s: wrote 0x%02x, but cannot read it back: %s", pack->name,
			    write->command, strerror(-err));
	if ((word ^ write->word) & mask)
		return fail(EXIT_DEVICE, "%s: wrote 0x%04x to 0x%02x, but it reads 0x%04x",
			    pack->name, write->word, write->command, word);
	return print_result(pack, args, write->command, word, NULL);
}

static int run_set(const struct args *args)
{
	struct word_write write;
	struct pack pack;
	s64 value;
	int err = parse_register(args->operands[0], &write.command);

	if (err)
		return err;
	err = value_int("WORD", args->operands[1], write.command == BQ2040_AT_RATE ? S16_MIN : 0,
			U16_MAX, &value);
	if (err)
		return err;
	write.word = value;

	if (write.command > BQ2040_AT_RATE && !arg_given(args, "force"))
		return fail(EXIT_REFUSED,
			    "only 0x00 to 0x04 are meant to be written, and others can upset an unsealed gauge; --force writes anyway");

	err = pack_open(&pack, args, &bq2040_family);
	if (err)
		return err;
	err = link_open_raw_access(&pack) ?: set(&pack, args, &write);
	pack_close(&pack);
	return err;
}

const struct command get_command = {
	.name = "get",
	.summary = "read one register, raw",
	.operands = "REGISTER",
	.min_operands = 1,
	.max_operands = 1,
	.description =
		"REGISTER is a command code, or a name as 'info' shows it. This is one transfer,\n"
		"neither repeated nor checked. Where the driver is bound, it needs root.\n",
	.examples = "get 0x2f\n"
		    "get --bus 1 --json full_charge_capacity\n",
	.options = { pack_options, json_options },
	.run = run_get,
};

static const struct option_spec set_options[] = {
	{ "force", 'f', NULL, "write a register other than 0x00 to 0x04" },
	OPTION_JSON,
	{}
};

const struct command set_command = {
	.name = "set",
	.summary = "write one register, raw, and read it back",
	.operands = "REGISTER WORD",
	.min_operands = 2,
	.max_operands = 2,
	.description = "The value lasts until the gauge is reset. Where the driver is bound, this\n"
		       "needs root.\n",
	.examples = "set remaining_capacity_alarm 300\n"
		    "set --bus 1 at_rate -500\n",
	.options = { pack_options, set_options },
	.run = run_set,
};
