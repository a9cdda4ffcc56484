// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <stdio.h>
#include <strings.h>

#include "core/text.h"
#include "trace/heading.h"

#define OF_THE_BATTERY " battery batt bat pack cell terminal powersupply "

static const struct {
	const char *stems;	/* may be part of a longer name */
	const char *symbols;	/* stand alone, or with a known word */
	const char *preferred;	/* words that mark the best column */
	const char *neutral;	/* words that change nothing */
} vocabulary[CHARGE + 1] = {
	[TIME] = { " time ", " t elapsed duration runtime uptime ",
		   " test total elapsed cumulative accumulated ", " run log sample prog " },
	[VOLTAGE] = { " voltage volt ", " v u vol ewe ecell potential ",
		      " measured meas actual now ", OF_THE_BATTERY },
	[CURRENT] = { " current ", " i cur curr amperage ",
		      " measured meas actual now ", OF_THE_BATTERY },
	[TEMPERATURE] = { " temperature temp ", " t ntc thermistor ",
			  " measured meas actual now ", OF_THE_BATTERY "surface external ext e " },
	[CHARGE] = { " capacity capacitance cap charged charge chg discharged discharge dchg ",
		     " q ah ", " total now remaining ", OF_THE_BATTERY "counter " },
};

/* The "?" of "?T" is a letter, such as a delta, that a code page lacked. */
static void squash(char *out, const char *text)
{
	for (; *text; text++)
		if (isalnum((u8)*text) || (u8)*text > 0x7f || (*text == '?' && isalpha((u8)text[1])))
			*out++ = tolower((u8)*text);
	*out = '\0';
}

static bool is_known_word(const char *text)
{
	char word[HEADING_SIZE];

	squash(word, text);
	return !word[strspn(word, "0123456789")] ||
	       in_word_list(vocabulary[VOLTAGE].preferred, word) ||
	       in_word_list(OF_THE_BATTERY "aux ", word);
}

/* "Voltage (V)", "U[V]", "Aux_Temperature(C)_1" */
static void cut_bracketed_unit(struct heading *heading, char *text)
{
	for (char *open = text; (open = strpbrk(open, "([{")); open++) {
		size_t len = strcspn(open, ")]}");
		char inside[HEADING_SIZE];

		snprintf(inside, sizeof(inside), "%.*s", (int)len, open);
		/* Where a code page lacks the one-letter sign for Celsius */
		heading->bare_unit = !strcmp(inside + 1, "?");
		heading->unit = unit_find(heading->bare_unit ? "C" : inside);
		if (!heading->unit && is_known_word(inside))
			continue;

		heading->unknown_unit = !heading->unit;
		memset(open, ' ', len);
		if (heading->unit)
			return;
	}
}

/* "voltage_mV", "time/s", "Temp deg C", "Current in mA", "Amps", "currentMa" */
static void cut_trailing_unit(struct heading *heading, char *text)
{
	for (char *at = text; *at; at++) {
		bool starts_word = at == text || strchr(" _/,-.", at[-1]) ||
				   (islower((u8)at[-1]) && !islower((u8)*at) && at - text > 2);
		const struct unit *unit = starts_word && !strchr(" _.", *at) ? unit_find(at) : NULL;

		if (!unit || (at > text && at[-1] == '/' && strchr(text, '/') != at - 1))
			continue;
		/* "current_10mA" has a factor, but "Cell 10 mV" has a number. */
		if (isdigit((u8)*at) && strpbrk(at, " _"))
			continue;
		heading->unit = unit;
		heading->bare_unit = at > text && !at[1] && at[-1] != '/';
		*at = '\0';
		if (at - text > 4 && !strcasecmp(at - 4, " in "))
			at[-4] = '\0';
		return;
	}
}

/* Testers from China and Japan write full-width brackets. */
static void narrow_bracket(char *text, const char *wide, const char *narrow)
{
	for (char *at = text; (at = strstr(at, wide)); )
		memcpy(at, narrow, strlen(wide));
}

void heading_parse(struct heading *heading, const char *text)
{
	char copy[HEADING_SIZE];

	*heading = (struct heading){};
	if (snprintf(copy, sizeof(copy), "%s", text) >= HEADING_SIZE)
		return;

	/* With no unit to tell them apart, case does. */
	if (!strcmp(text, "t") || !strcmp(text, "T"))
		snprintf(copy, sizeof(copy), "%s", *text == 't' ? "time" : "temperature");

	narrow_bracket(copy, "（", "  (");
	narrow_bracket(copy, "）", ")  ");
	cut_bracketed_unit(heading, copy);
	if (!heading->unit && !heading->unknown_unit)
		cut_trailing_unit(heading, text_trim(copy));
	squash(heading->name, copy);
}

/* If @name starts with a word of @list, returns the length of the longest. */
static size_t leading_word(const char *name, const char *list)
{
	size_t best = 0, len;

	for (list++; *list; list += len + 1) {
		len = strcspn(list, " ");
		if (len > best && !strncmp(name, list, len))
			best = len;
	}
	return best;
}

/* Ranks a name that is made of known words and digits only. */
static enum rank rank_known_words(const char *name, enum quantity quantity, bool named)
{
	enum rank rank = RANK_PLAIN;
	bool numbered = false;

	while (*name) {
		size_t stem = leading_word(name, vocabulary[quantity].stems) ?:
			      leading_word(name, vocabulary[quantity].symbols);
		size_t preferred = leading_word(name, vocabulary[quantity].preferred);
		size_t neutral = leading_word(name, vocabulary[quantity].neutral);
		size_t len = max_t(size_t, preferred, neutral);

		len = max_t(size_t, len, stem);
		if (isdigit((u8)*name) || leading_word(name, " aux ")) {
			numbered = true;
			len = leading_word(name, " aux ") ?: 1;
		} else if (!len) {
			return RANK_NONE;
		}
		named |= stem == len;
		if (preferred == len)
			rank = RANK_PREFERRED;
		name += len;
	}
	if (!named)
		return RANK_NONE;
	return numbered ? RANK_SECONDARY : rank;
}

enum rank heading_rank(const struct heading *heading, enum quantity quantity)
{
	const char *name = heading->name;
	enum rank rank;

	if (heading->unit && heading->unit->quantity != quantity)
		return RANK_NONE;
	if (quantity == TIME && heading_is_wall_clock(heading))
		return RANK_SECONDARY;
	/* "T1" and "Text" could each be two things, until a unit says which. */
	if (!heading->unit && name[0] == 't' && (!isalpha((u8)name[1]) || !strcmp(name, "text")))
		return RANK_NONE;

	rank = rank_known_words(name, quantity, heading->unit);
	if (rank || heading->unknown_unit)
		return rank;

	for (; *name; name++)
		if (leading_word(name, vocabulary[quantity].stems))
			return RANK_QUALIFIED;
	/* A trace can do without a temperature, so that is not guessed from one letter. */
	if (quantity == TEMPERATURE && heading->bare_unit)
		return RANK_NONE;
	return heading->unit ? RANK_UNIT_ONLY : RANK_NONE;
}

enum counter_kind heading_counts(const struct heading *heading)
{
	const char *name = heading->name, *out = strstr(name, "disch") ?: strstr(name, "dchg");

	if (heading->unit ? heading->unit->quantity != CHARGE : heading->unknown_unit)
		return COUNTS_NOTHING;
	if (!rank_known_words(name, CHARGE, heading->unit))
		return heading->unit ? COUNTS_PERHAPS : COUNTS_NOTHING;
	/* In sysfs that is a percentage. */
	if (!heading->unit && strstr(name, "capacity") && !strstr(name, "charge"))
		return COUNTS_PERHAPS;
	/* "Chg/DChg" names both. */
	if (out)
		return strstr(name, "ch") < out ? COUNTS_BOTH : COUNTS_OUT;
	return strstr(name, "charge") || strstr(name, "chg") ? COUNTS_IN : COUNTS_BOTH;
}

enum state_kind heading_state(const struct heading *heading)
{
	const char *name = heading->name;

	name += leading_word(name, OF_THE_BATTERY "is ");
	if (!strcmp(name, "charging"))
		return STATE_CHARGING;
	if (!strcmp(name, "discharging"))
		return STATE_DISCHARGING;
	name += leading_word(name, " charge charging supply work ");
	if (in_word_list(" state status mode md command direction phase ", name) ||
	    in_word_list(" step steptype stepname stepindex stepid stepno stepnumber ", name))
		return STATE_WORD;
	return STATE_NONE;
}

bool heading_is_wall_clock(const struct heading *heading)
{
	return in_word_list(" timestamp datetime dateandtime date epoch ", heading->name) ||
	       in_word_list(" realtime absolutetime systemtime ", heading->name);
}
