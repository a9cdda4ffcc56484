// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>

#include "core/number.h"
#include "trace/sanity.h"

/* More of the voltage than heat or a nickel cell's peak accounts for */
#define LARGE_SWING		0.12
/* The most that a gauge counts. A trickle charge can go on for far longer. */
#define MAX_DISCHARGE_AH	65.535
#define MAX_CHARGE_AH		(10 * MAX_DISCHARGE_AH)
/* A discharge of an hour or two, logged in minutes or larger units */
#define FAST_RUN_S		150
#define FAST_RUN_SAMPLES	20

static void follow_run(struct sanity *sanity, const struct sample *sample, int sign)
{
	const double *now = sample->value;

	if (sign != sanity->sign || !sanity->samples) {
		sanity->sign = sign;
		sanity->fall = FALL_NONE;
		sanity->samples = 0;
		sanity->charge_ah = 0;
		sanity->first = *sample;
		sanity->last = *sample;
		sanity->extreme = *sample;
	}

	/* Less current brings the voltage back by itself, so start afresh from there. */
	if (sign * (now[VOLTAGE] - sanity->extreme.value[VOLTAGE]) > 0 ||
	    fabs(now[CURRENT]) < fabs(sanity->extreme.value[CURRENT]) / 2)
		sanity->extreme = *sample;
	sanity->charge_ah += fabs(now[CURRENT]) * (now[TIME] - sanity->last.value[TIME]) / 3600;
	sanity->last = *sample;
	sanity->samples++;
}

#define refuse_seconds(sanity, format, ...) \
	fail(EXIT_INPUT, "%s:%lu: if '%s' is in seconds, " format "; give --time-unit", \
	     (sanity)->name, (sanity)->summary->header.line, \
	     (sanity)->summary->header.columns[TIME].title, __VA_ARGS__)

int sanity_finish(const struct sanity *sanity)
{
	const double *first = sanity->first.value, *fallen = sanity->fallen.value;

	if (sanity->fall != FALL_DOUBTED)
		return 0;
	return refuse_seconds(sanity, "the voltage goes from %.2f to %.2f V in %.3g s",
			      first[VOLTAGE], fallen[VOLTAGE], fallen[TIME] - first[TIME]);
}

/* A heavy load also pulls the voltage down fast, but to a plateau. */
static int check_fall(struct sanity *sanity)
{
	const double *first = sanity->first.value, *fallen = sanity->fallen.value;
	const double *now = sanity->last.value;
	double seconds = now[TIME] - first[TIME];

	if (sanity->fall == FALL_NONE && sanity->samples >= FAST_RUN_SAMPLES &&
	    seconds < FAST_RUN_S && first[VOLTAGE] - now[VOLTAGE] > LARGE_SWING * now[VOLTAGE]) {
		sanity->fall = FALL_DOUBTED;
		sanity->fallen = sanity->last;
	}
	if (sanity->fall != FALL_DOUBTED)
		return 0;

	if (fallen[VOLTAGE] - now[VOLTAGE] > (first[VOLTAGE] - fallen[VOLTAGE]) / 2)
		return sanity_finish(sanity);
	if (seconds > 2 * (fallen[TIME] - first[TIME]))
		sanity->fall = FALL_EXPLAINED;
	return 0;
}

static void check_sign(struct sanity *sanity)
{
	const double *now = sanity->last.value;
	char time[NUMBER_TEXT_SIZE];

	if (sanity->wrong_sign ||
	    fabs(now[VOLTAGE] - sanity->extreme.value[VOLTAGE]) <= LARGE_SWING * now[VOLTAGE])
		return;
	sanity->wrong_sign = true;
	print_warning("%s: at %s the voltage moves against the current, which plays as a %s%s",
		      sanity->name, format_duration(time, llround(now[TIME] * 1000)),
		      sanity->sign > 0 ? "charge" : "discharge",
		      sanity->summary->sign_source == SIGN_USER ?
		      "; without --signed-current or --invert-current, the file decides" :
		      sanity->summary->sign_source == SIGN_VOLTAGE ?
		      "; if that is wrong, " SIGN_REMEDY : "");
}

int sanity_check(struct sanity *sanity, const struct sample *sample)
{
	const struct trace_summary *summary = sanity->summary;
	int sign = fabs(sample->value[CURRENT]) > NOISE_A ? sign_of(sample->value[CURRENT]) : 0;
	int err = sign == sanity->sign ? 0 : sanity_finish(sanity);

	follow_run(sanity, sample, sign);
	if (err || !sign)
		return err;

	check_sign(sanity);
	if (!summary->measurer.unit_assumed[TIME])
		return 0;
	if (sanity->charge_ah > (sign > 0 ? MAX_CHARGE_AH : MAX_DISCHARGE_AH))
		return refuse_seconds(sanity, "more than %.0f Ah flow at a stretch",
				      floor(sanity->charge_ah));
	return sign < 0 && !summary->counter.agrees ? check_fall(sanity) : 0;
}
