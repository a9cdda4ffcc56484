// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/command.h"

#define HELP_COLUMN	28
#define PATH_SIZE	80
#define LONG_OPTION	0x100	/* plus the index, as getopt_long()'s result */

const struct option_spec json_options[] = { OPTION_JSON, {} };

static const struct option_spec help_option = { "help", 'h', NULL, "show this help" };

static void collect_options(struct args *args)
{
	const struct command *command = args->command;
	size_t count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(command->options) && command->options[i]; i++)
		for (const struct option_spec *spec = command->options[i]; spec->name; spec++) {
			if (count >= MAX_OPTIONS - 2)
				abort();
			args->specs[count++] = spec;
		}
	args->specs[count] = &help_option;
}

static void print_help_entry(int used, const char *help)
{
	if (used >= HELP_COLUMN - 1) {
		putchar('\n');
		used = 0;
	}
	printf("%*s%s\n", HELP_COLUMN - used, "", help);
}

static void print_option(const struct option_spec *spec)
{
	int used = spec->letter ? printf("  -%c, ", spec->letter) : printf("      ");

	used += printf("--%s", spec->name);
	if (spec->value)
		used += printf(" %s", spec->value);
	print_help_entry(used, spec->help);
}

static void print_help(const struct args *args, const char *path)
{
	const struct command *command = args->command;
	const char *line = command->examples;

	printf("Usage: %s", path);
	for (const struct option_spec *const *spec = args->specs; *spec; spec++)
		if ((*spec)->required)
			printf(" --%s %s", (*spec)->name, (*spec)->value);
	printf("%s [OPTION]...", command->subcommands ? " COMMAND" : "");
	if (command->operands)
		printf(" %s", command->operands);
	printf("\n%c%s.\n", toupper(command->summary[0]), command->summary + 1);
	if (command->description)
		printf("\n%s", command->description);

	if (command->subcommands) {
		puts("\nCommands:");
		for (const struct command *const *sub = command->subcommands; *sub; sub++)
			print_help_entry(printf("  %s", (*sub)->name), (*sub)->summary);
	}

	puts("\nOptions:");
	for (const struct option_spec *const *spec = args->specs; *spec; spec++)
		print_option(*spec);

	if (line)
		puts("\nExamples:");
	while (line && *line) {
		int len = strcspn(line, "\n");

		printf("  " PROGRAM " %.*s\n", len, line);
		line += len + !!line[len];
	}
}

static int usage_error(const char *path, const char *problem, const char *word)
{
	return fail(EXIT_USAGE, "%s '%s'; see '%s --help'", problem, word, path);
}

static bool is_negative_number(const char *word)
{
	return word[0] == '-' && (isdigit((u8)word[1]) || word[1] == '.');
}

static int store_option(struct args *args, const char *path, int found)
{
	int i = 0;

	while (found != LONG_OPTION + i && found != args->specs[i]->letter)
		i++;
	if (args->values[i] && optarg)
		return usage_error(path, "more than one value for option", args->specs[i]->name);
	args->values[i] = optarg ?: "";
	return 0;
}

/* Options and operands may be mixed. The operands move to the front of @argv. */
static int parse_words(struct args *args, const char *path, int argc, char **argv)
{
	struct option longs[MAX_OPTIONS] = {};
	char letters[2 * MAX_OPTIONS + 3] = "+:";
	bool only_operands = false;

	for (int i = 0; args->specs[i]; i++) {
		const struct option_spec *spec = args->specs[i];

		longs[i] = (struct option){ spec->name, !!spec->value, NULL, LONG_OPTION + i };
		if (spec->letter)
			sprintf(strchr(letters, 0), "%c%s", spec->letter, spec->value ? ":" : "");
	}

	args->operands = argv + 1;
	while (optind < argc) {
		char *word = argv[optind];
		int found, err;

		if (only_operands || word[0] != '-' || !word[1] || is_negative_number(word)) {
			args->operands[args->count++] = argv[optind++];
			continue;
		}
		if (!strcmp(word, "--")) {
			only_operands = true;
			optind++;
			continue;
		}

		found = getopt_long(argc, argv, letters, longs, NULL);
		if (found == ':')
			return usage_error(path, "a value must follow", word);
		if (found == '?')
			return usage_error(path, "unknown option", word);
		err = store_option(args, path, found);
		if (err)
			return err;
	}
	return 0;
}

static int run_command(struct args *args, const char *path, int argc, char **argv)
{
	const struct command *command = args->command;
	int err = parse_words(args, path, argc, argv);

	if (err)
		return err;
	if (arg_given(args, "help")) {
		print_help(args, path);
		return 0;
	}

	for (int i = 0; args->specs[i]; i++)
		if (args->specs[i]->required && !args->values[i])
			return fail(EXIT_USAGE, "--%s %s is required; see '%s --help'",
				    args->specs[i]->name, args->specs[i]->value, path);
	if (args->count < command->min_operands)
		return usage_error(path, "expected", command->operands);
	if (command->max_operands != ANY_NUMBER && args->count > command->max_operands)
		return usage_error(path, "unexpected", args->operands[command->max_operands]);

	return command->run(args);
}

static const struct command *find_subcommand(const struct command *parent, const char *name)
{
	const struct command *const *sub = parent->subcommands;

	while (*sub && strcmp((*sub)->name, name))
		sub++;
	return *sub;
}

/* Adds each command below @parent that is called @name to @advice. */
static void suggest(const struct command *parent, const char *path, const char *name,
		    char *advice, size_t size)
{
	for (const struct command *const *sub = parent->subcommands; sub && *sub; sub++) {
		char subpath[PATH_SIZE];

		snprintf(subpath, sizeof(subpath), "%s %s", path, (*sub)->name);
		if (!strcasecmp((*sub)->name, name))
			snprintf(strchr(advice, 0), size - strlen(advice), "%s'%s'",
				 *advice ? " or " : "", subpath);
		suggest(*sub, subpath, name, advice, size);
	}
}

static int unknown_command(const struct command *root, const char *path, const char *word)
{
	char advice[4 * PATH_SIZE] = "";

	if (*word == '-')
		return usage_error(path, "a command must come before", word);
	suggest(root, PROGRAM, word, advice, sizeof(advice));
	if (*advice)
		return fail(EXIT_USAGE, "unknown command '%s'; did you mean %s?", word, advice);
	return usage_error(path, "unknown command", word);
}

int command_main(const struct command *root, int argc, char **argv)
{
	struct args args = { .command = root };
	char path[PATH_SIZE] = PROGRAM;
	bool help = false;

	for (; args.command->subcommands && argc > 1; argc--, argv++) {
		const char *word = argv[1];

		if (!strcmp(word, "help") || !strcmp(word, "--help") || !strcmp(word, "-h")) {
			help = true;
			continue;
		}
		args.command = find_subcommand(args.command, word);
		if (!args.command)
			return unknown_command(root, path, word);
		snprintf(strchr(path, 0), sizeof(path) - strlen(path), " %s", word);
	}

	collect_options(&args);
	if (help) {
		print_help(&args, path);
		return 0;
	}
	if (args.command->subcommands)
		return fail(EXIT_USAGE, "a command is required; see '%s --help'", path);
	return run_command(&args, path, argc, argv);
}
