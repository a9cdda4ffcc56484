// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#include "core/text.h"
#include "eeprom/check.h"
#include "eeprom/judge.h"

static const char *objection;

static size_t print_findings(const struct findings *findings)
{
	for (size_t i = 0; i < findings->count; i++) {
		if (findings->list[i].error)
			print_error("error: %s", findings->list[i].message);
		else
			print_warning("%s", findings->list[i].message);
	}
	return findings->errors;
}

size_t eeprom_print_findings(const struct eeprom_image *image)
{
	struct findings findings;

	eeprom_check(image, &findings);
	return print_findings(&findings);
}

/* A script that was started from a terminal has most often redirected one of these. */
static bool is_attended(void)
{
	return isatty(STDIN_FILENO) && isatty(STDOUT_FILENO) && isatty(STDERR_FILENO);
}

static bool owner_insists(void)
{
	char line[64] = "";
	const char *answer;

	fputs("Save this image all the same? [y/N] ", stderr);
	clearerr(stdin);
	if (!fgets(line, sizeof(line), stdin))
		fputc('\n', stderr);
	answer = text_trim(line);
	return !strcasecmp(answer, "y") || !strcasecmp(answer, "yes");
}

static void print_objection(void)
{
	print_error("%s do not program this image", objection);
}

int eeprom_save_judged(const char *path, const struct eeprom_image *old,
		       const struct eeprom_image *new, enum file_mode mode)
{
	struct findings raised = {};
	size_t errors = eeprom_print_findings(new);
	int err;

	if (old)
		eeprom_raised_limits(old, new, &raised);
	if (!print_findings(&raised) && !errors)
		return eeprom_save(path, new, mode);

	objection = errors ? "the result has an error:" :
			     "a limit rises: unless you know that the cells allow it,";
	if (is_attended() && !owner_insists())
		return fail(EXIT_REFUSED, "nothing was saved");

	/* It must follow whatever report the command goes on to print. */
	err = eeprom_save(path, new, mode);
	if (!err)
		atexit(print_objection);
	return err;
}
