// SPDX-License-Identifier: GPL-2.0-only
#include "eeprom/check.h"
#include "eeprom/guard.h"

int guard_chip(const char *name, const struct eeprom_image *chip, const struct consent *consent)
{
	enum eeprom_content content = eeprom_identify(chip);

	if (!eeprom_is_foreign(content))
		return 0;
	if (consent->force_chip) {
		print_warning("%s holds %s", name, eeprom_content_name(content));
		return 0;
	}

	print_error("%s holds %s, not a bq2040 image", name, eeprom_content_name(content));
	if (content == EEPROM_BQ2060)
		return fail(EXIT_REFUSED, "that gauge has another layout; a write ruins the pack");
	if (content == EEPROM_MEMORY_MODULE || content == EEPROM_DISPLAY)
		return fail(EXIT_REFUSED, "this is the wrong bus; a write can ruin that hardware");
	return fail(EXIT_REFUSED, "check bus and clip; if both are right, add --force-chip");
}

static bool has_finding(const struct findings *findings, const struct finding *wanted)
{
	for (size_t i = 0; i < findings->count; i++)
		if (!strcmp(findings->list[i].message, wanted->message))
			return true;
	return false;
}

static size_t object(const char *message, bool overruled)
{
	if (overruled)
		print_warning("%s", message);
	else
		print_error("%s", message);
	return !overruled;
}

/* An oddity that the pack has lived with does not stand in the way of another change. */
static size_t object_to_errors(const struct eeprom_image *chip, const struct eeprom_image *image,
			       bool force)
{
	bool intact = eeprom_identify(image) == EEPROM_INTACT;
	struct findings before, after;
	size_t objections = 0;

	eeprom_check(chip, &before);
	eeprom_check(image, &after);
	for (const struct finding *found = after.list; found < after.list + after.count; found++)
		objections += object(found->message, force || !found->error ||
						     (intact && has_finding(&before, found)));
	return objections;
}

static size_t object_to_limits(const struct eeprom_image *chip, const struct eeprom_image *image,
			       bool force)
{
	struct findings raised;
	size_t objections = 0;

	eeprom_raised_limits(chip, image, &raised);
	for (size_t i = 0; i < raised.count; i++)
		objections += object(raised.list[i].message, force);
	return objections;
}

/*
 * A spoiled page may read as 65535 mV or mA, beside which nothing is a rise.
 * The learned capacity does not count as a limit.
 */
static size_t object_to_lost_limits(const struct eeprom_image *chip, bool force)
{
	struct findings before;

	eeprom_check(chip, &before);
	for (const struct finding *found = before.list; found < before.list + before.count; found++)
		if (found->error && eeprom_fields[found->id].kind == KIND_NUMBER &&
		    found->id != EE_FULL_CHARGE_CAPACITY && eeprom_defined(chip, found->id))
			return object("the chip's limits are lost, and this is not its own backup",
				      force);
	return 0;
}

/* These lie in different pages, and an interrupted write spoils only one. */
static bool same_pack(const struct eeprom_image *a, const struct eeprom_image *b)
{
	return !eeprom_differs(a, b, EE_SERIAL_NUMBER) ||
	       !eeprom_differs(a, b, EE_MANUFACTURE_DATE) ||
	       (!eeprom_differs(a, b, EE_CURRENT_GAIN) && !eeprom_differs(a, b, EE_VOLTAGE_GAIN));
}

int guard_write(const char *name, const struct eeprom_image *chip,
		const struct eeprom_image *image, const struct consent *consent)
{
	enum eeprom_content content = eeprom_identify(chip);
	size_t objections;
	int err = guard_chip(name, chip, consent);

	if (err)
		return err;

	if (content == EEPROM_DAMAGED && !consent->repair && !consent->force) {
		print_error("%s holds a damaged image", name);
		return fail(EXIT_REFUSED, "write this pack's backup with --repair");
	}

	/* The backup of an interrupted write only puts back what was there. */
	if (content == EEPROM_DAMAGED && eeprom_identify(image) == EEPROM_INTACT &&
	    chip->bytes[BQ2040_EE_CHECK1] == eeprom_fingerprint(image) && same_pack(chip, image))
		return 0;

	objections = object_to_errors(chip, image, consent->force);
	objections += object_to_limits(chip, image, consent->force);
	if (content == EEPROM_DAMAGED)
		objections += same_pack(chip, image) ? object_to_lost_limits(chip, consent->force) :
			      object("another pack's image: serial number, date and gains differ",
				     consent->force);

	if (objections)
		return fail(EXIT_REFUSED, "nothing was written; if this is intended, add --force");
	return 0;
}
