// SPDX-License-Identifier: GPL-2.0-only
/* Between a field's value and the text that people read and type. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

#include "bq2040.h"
#include "core/number.h"
#include "eeprom/field.h"

#define MAX_DECIMALS	4	/* tells apart the closest values of every scale */
#define RAW_PREFIX	"raw:"
#define PROBLEM_SIZE	192

#define NO_TEMPERATURE_OFFSET_C 12.8

/* What the parsers work on. Each returns NULL, or words to follow the text in an error. */
struct entry {
	struct eeprom_image *image;
	enum eeprom_id id;
	const struct eeprom_field *field;
	char problem[PROBLEM_SIZE];
};

#define problem(entry, ...) \
	({ struct entry *e_ = (entry); snprintf(e_->problem, PROBLEM_SIZE, __VA_ARGS__); \
	   e_->problem; })

static bool is_whole(const struct eeprom_scale *scale)
{
	return !scale->decimals && scale->step == floor(scale->step);
}

int eeprom_get_fixed(const struct eeprom_image *image, enum eeprom_id id, s64 *value)
{
	int decimals = eeprom_fields[id].scale->decimals;
	struct eeprom_image trial = *image;

	for (;; decimals++) {
		*value = llround(eeprom_get(image, id) * exp10(decimals));
		if (decimals == MAX_DECIMALS || (eeprom_set(&trial, id, *value / exp10(decimals)) &&
						 !eeprom_differs(image, &trial, id)))
			return decimals;
	}
}

static void format_number(const struct eeprom_image *image, enum eeprom_id id, char *text)
{
	const struct eeprom_field *field = &eeprom_fields[id];
	char number[NUMBER_TEXT_SIZE];
	s64 value;
	int decimals = eeprom_get_fixed(image, id, &value);

	if (field->scale->reciprocal && !value)
		sprintf(text, "off");
	else
		sprintf(text, "%s%s%s", format_fixed(number, value, decimals),
			*field->unit ? " " : "", field->unit);
}

/* A semicolon would start a comment in a description. */
static void format_text(const struct eeprom_image *image, enum eeprom_id id, char *text)
{
	const u8 *bytes;
	size_t len = eeprom_get_text(image, id, &bytes);

	*text++ = '"';
	for (size_t i = 0; i < len; i++) {
		bool safe = bytes[i] >= ' ' && bytes[i] <= '~' && !strchr("\"\\;", bytes[i]);

		text += safe ? sprintf(text, "%c", bytes[i]) : sprintf(text, "\\x%02x", bytes[i]);
	}
	sprintf(text, "\"");
}

char *eeprom_format(const struct eeprom_image *image, enum eeprom_id id, char *text)
{
	const struct eeprom_field *field = &eeprom_fields[id];
	u16 raw = eeprom_get_raw(image, id);

	if (!eeprom_defined(image, id)) {
		char *end = stpcpy(text, RAW_PREFIX);

		for (int i = 0; i < field->size; i++)
			end += sprintf(end, "%02x", image->bytes[field->offset + i]);
		return text;
	}

	switch (field->kind) {
	case KIND_NUMBER:
		format_number(image, id, text);
		break;
	case KIND_BITS:
		sprintf(text, field->size == 1 ? "0x%02x" : "0x%04x", raw);
		break;
	case KIND_CHOICE:
		sprintf(text, "%s", field->choices[raw]);
		break;
	case KIND_DATE:
		sprintf(text, "%04lu-%02lu-%02lu",
			BQ2040_DATE_EPOCH + FIELD_GET(BQ2040_DATE_YEAR, raw),
			FIELD_GET(BQ2040_DATE_MONTH, raw), FIELD_GET(BQ2040_DATE_DAY, raw));
		break;
	case KIND_TEXT:
		format_text(image, id, text);
		break;
	}
	return text;
}

char *eeprom_annotate(const struct eeprom_image *image, enum eeprom_id id, char *note)
{
	double value = eeprom_get(image, id);

	*note = '\0';
	if (id == EE_CURRENT_GAIN && value)
		sprintf(note, " (%.1f mOhm)", EEPROM_CURRENT_GAIN_MOHM / value);
	else if (id == EE_INTEGRATION_GAIN && value)
		sprintf(note, " (%.1f mOhm)", EEPROM_INTEGRATION_GAIN_MOHM / value);
	else if (id == EE_TEMPERATURE_OFFSET)
		sprintf(note, " (adds %.1f C)", value - NO_TEMPERATURE_OFFSET_C);
	else if (id == EE_SELF_DISCHARGE && value)
		sprintf(note, " a day");
	else if (id == EE_SPECIFICATION_INFO && value == EEPROM_SBS_1_0)
		sprintf(note, " (version 1.0)");
	return note;
}

static int hex_pair(const char *text)
{
	if (!isxdigit((u8)text[0]) || !isxdigit((u8)text[1]))
		return -1;
	return strtol((char[]){ text[0], text[1], '\0' }, NULL, 16);
}

int eeprom_parse_bytes(const char *text, u8 *bytes, size_t size)
{
	size_t count = 0;

	for (; *(text += strspn(text, " \t")); text += 2) {
		if (hex_pair(text) < 0 || count == size)
			return -1;
		bytes[count++] = hex_pair(text);
	}
	return count;
}

static const char *parse_raw(struct entry *entry, const char *text)
{
	const struct eeprom_field *field = entry->field;
	u8 bytes[EEPROM_VALUE_SIZE];

	if (field->mask)
		return "cannot be raw, as the field shares its byte";
	if (eeprom_parse_bytes(text, bytes, sizeof(bytes)) != field->size)
		return problem(entry, "must have %d hex digits", 2 * field->size);

	for (int i = 0; i < field->size; i++)
		eeprom_put(entry->image, field->offset + i, bytes[i]);
	return NULL;
}

/* "3.000" is three thousand to half of the world. */
static bool may_be_thousands(const char *text, s64 value)
{
	const char *point = strchr(text, '.');

	return point && strspn(point + 1, "0123456789") == 3 && value && value == atoll(text);
}

static const char *parse_number(struct entry *entry, const char *text)
{
	const struct eeprom_field *field = entry->field;
	int decimals = is_whole(field->scale) ? 0 : MAX_DECIMALS;
	const char *why = NULL, *space = *field->unit ? " " : "";
	char advice[NUMBER_ADVICE_SIZE];
	double low, high;
	s64 value = 0;

	eeprom_range(entry->id, &low, &high);
	if (!decimals && !strncasecmp(text, "0x", 2))
		why = parse_int(text, &value);
	else if (!field->scale->reciprocal || strcasecmp(text, "off"))
		why = parse_quantity(text, field->unit, decimals, &value);
	if (why)
		return problem(entry, "%s%s%s%s", why, *space ? "; the unit is " : "", field->unit,
			       suggest_whole_unit(advice, text, field->unit, low, high));
	if (!decimals && may_be_thousands(text, value))
		return "is ambiguous; write thousands without a point";

	if (eeprom_set(entry->image, entry->id, value / exp10(decimals)))
		return NULL;
	return problem(entry, "is outside %.5g to %.5g%s%s", low, high, space, field->unit);
}

static const char *parse_bits(struct entry *entry, const char *text)
{
	u16 mask = eeprom_mask(entry->id);
	s64 value;
	const char *why = parse_int(text, &value);

	if (why)
		return why;
	if (value & ~(s64)mask)
		return problem(entry, "has bits outside %#x", mask);

	eeprom_set_raw(entry->image, entry->id, value);
	return NULL;
}

static const char *parse_choice(struct entry *entry, const char *text)
{
	static const char *const synonyms[][2] = {
		{ "true", "yes" }, { "on", "yes" }, { "1", "yes" },
		{ "false", "no" }, { "off", "no" }, { "0", "no" },
		{ "nimh", "nickel" }, { "nicd", "nickel" }, { "lion", "li-ion" },
	};
	const char *const *choices = entry->field->choices;

	for (size_t i = 0; i < ARRAY_SIZE(synonyms); i++)
		if (!strcasecmp(text, synonyms[i][0]))
			text = synonyms[i][1];

	if (strcasecmp(text, choices[0]) && strcasecmp(text, choices[1]))
		return problem(entry, "is neither %s nor %s", choices[0], choices[1]);

	eeprom_set_raw(entry->image, entry->id, !strcasecmp(text, choices[1]));
	return NULL;
}

static const char *parse_date(struct entry *entry, const char *text)
{
	unsigned int year, month, day;
	char extra;

	if (sscanf(text, "%4u%*1[-/.]%2u%*1[-/.]%2u%c", &year, &month, &day, &extra) != 3 ||
	    strspn(text, "0123456789") != 4)
		return "is not a date written as YYYY-MM-DD";

	year -= BQ2040_DATE_EPOCH;
	if (year > FIELD_GET(BQ2040_DATE_YEAR, U16_MAX))
		return "is outside the years 1980 to 2107";

	eeprom_set_raw(entry->image, entry->id, FIELD_PREP(BQ2040_DATE_YEAR, year) |
		       FIELD_PREP(BQ2040_DATE_MONTH, month) | FIELD_PREP(BQ2040_DATE_DAY, day));
	if (month > 12 || day > 31 || !eeprom_defined(entry->image, entry->id))
		return "is not in the calendar";
	return NULL;
}

static const char *parse_text(struct entry *entry, const char *text)
{
	const char *end = strchr(text, '\0');
	u8 bytes[EEPROM_VALUE_SIZE];
	size_t len = 0;

	if (*text == '"' && (++text == end || *--end != '"'))
		return "does not end with a quote; in a text, write a semicolon as \\x3b";

	for (; text < end && len < sizeof(bytes); text++) {
		if (*text != '\\' && (u8)*text >= ' ' && (u8)*text <= '~') {
			bytes[len++] = *text;
		} else if (*text == '\\' && text[1] == 'x' && hex_pair(text + 2) >= 0) {
			bytes[len++] = hex_pair(text + 2);
			text += 3;
		} else if (*text == '\\' && text + 1 < end && strchr("\\\"", text[1])) {
			bytes[len++] = *++text;
		} else {
			return "is not printable ASCII; write any other byte as \\xNN";
		}
	}

	if (!eeprom_set_text(entry->image, entry->id, bytes, len))
		return problem(entry, "is longer than %d characters", entry->field->size - 1);
	return NULL;
}

bool eeprom_parse(struct eeprom_image *image, enum eeprom_id id, const char *text,
		  const char *where)
{
	static const char *(*const parsers[])(struct entry *entry, const char *text) = {
		[KIND_NUMBER] = parse_number, [KIND_BITS] = parse_bits,
		[KIND_CHOICE] = parse_choice, [KIND_DATE] = parse_date, [KIND_TEXT] = parse_text,
	};
	struct eeprom_image edited = *image;
	struct entry entry = { &edited, id, &eeprom_fields[id] };
	const char *why;

	if (!strncasecmp(text, RAW_PREFIX, strlen(RAW_PREFIX)))
		why = parse_raw(&entry, text + strlen(RAW_PREFIX));
	else
		why = parsers[entry.field->kind](&entry, text);

	if (why)
		print_error("%s%s: '%s' %s", where, entry.field->name, text, why);
	else
		*image = edited;
	return !why;
}
