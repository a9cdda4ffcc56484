// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each sample gives evidence: positive if its current has the right sign as it
 * is written, and negative if not. Its measure is a share of the voltage, since
 * a charge raises that, at once when it starts and slowly while it lasts.
 *
 * A trace with negative currents has one polarity, which the sum decides. Any
 * other may turn round anywhere, at a cost that is low at rest and high under a
 * steady load. It is read in the way that has the most evidence after costs:
 * Viterbi's algorithm, which for two states needs only the lead of one over the
 * other. A lead beyond the cost of turning settles all samples up to there.
 *
 * The costs hide a turn that has little evidence, and lower ones would invent
 * turns. So the result is checked as it plays: a long steady stretch whose
 * voltage went the other way is in doubt, and the user is told.
 */
#include <math.h>

#include "core/message.h"
#include "core/number.h"
#include "trace/direction.h"

/* The cost of turning round. The last is more than heat or a nickel cell's peak accounts for. */
#define COST_AT_REST	0.005
#define COST_AT_STEP	0.04
#define COST_UNDER_LOAD	0.12

/* Evidence. No one reading of the voltage can pay for turning round and back. */
#define MOST_AT_ONCE	COST_AT_STEP
#define MOST_IN_TIME	0.15
#define BY_COUNTER	(2 * COST_AT_STEP)
#define BY_STATE	1.0

#define STEP_SHARE	0.25	/* of the current */
#define JUMP_SHARE	0.01	/* of the voltage */
#define AT_ONCE_S	60
#define RECOVERY_S	1200
#define OFFSET_SHARE	0.05	/* of the current and the charge: less may be a meter's offset */
#define ZIGZAG_TO_NOISE	8	/* the mean zigzag of white noise is half its deviation */

#define KINK_SHARE	0.002	/* of the voltage: the least that ends a stretch */
#define STRETCH_S	600	/* a shorter one may only be recovering from the one before */
#define DOUBTED_SHARE	0.03	/* of all the charge: less is not worth a warning */

/* The interval that ends at a sample, where the trace may turn round */
struct evidence {
	double before, cost, after;
	double drift;		/* of the voltage, if the current is steady */
	enum sign_source source;
};

static bool has_negatives(const struct direction *direction)
{
	return -direction->lowest_a > fmax(direction->rest_a, OFFSET_SHARE * direction->highest_a);
}

static bool is_signed(const struct direction *direction)
{
	return has_negatives(direction) &&
	       direction->negative_as >= OFFSET_SHARE * direction->positive_as;
}

static double relative_rise(double from_v, double to_v, double most)
{
	double rise = from_v > 0 && to_v > 0 ? 2 * (to_v - from_v) / (to_v + from_v) : 0;

	return fmax(-most, fmin(most, rise));
}

static bool is_step(const struct direction *direction, double from_a, double to_a)
{
	return fabs(to_a - from_a) >
	       fmax(direction->rest_a, STEP_SHARE * fmax(fabs(from_a), fabs(to_a)));
}

static double voltage_noise(const struct direction *direction)
{
	return ZIGZAG_TO_NOISE * direction->zigzag / direction->samples;
}

static int counter_clue(const struct direction *direction, const struct sample *sample)
{
	/* Beside a signed current, a signed counter only follows the same convention. */
	bool tells = direction->counter_named ||
		     (direction->counter_signed && !is_signed(direction));

	return tells ? sample->clues.counter : 0;
}

static int state_clue(const struct direction *direction, const struct sample *sample)
{
	/* What is the same for both signs names the test, and not the row. */
	bool same = sign_of(direction->positive_state) * sign_of(direction->negative_state) > 0;

	return same && is_signed(direction) ? 0 : sample->clues.state;
}

static struct evidence weigh(const struct direction *direction, struct witness *witness,
			     const struct sample *sample)
{
	const double *from = witness->last.value, *to = sample->value;
	double from_a = fabs(from[CURRENT]), to_a = fabs(to[CURRENT]), rest_a = direction->rest_a;
	double seconds = to[TIME] - from[TIME];
	bool step = is_step(direction, from[CURRENT], to[CURRENT]);
	bool at_once = seconds <= AT_ONCE_S;
	double rise = relative_rise(from[VOLTAGE], to[VOLTAGE],
				    step || at_once ? MOST_AT_ONCE : MOST_IN_TIME);
	double counted = BY_COUNTER * counter_clue(direction, sample);
	/* A voltage that is read later than the current answers a step a row early. */
	double early = fabs(witness->last_rise) > fabs(rise) ? witness->last_rise : 0;
	struct evidence evidence = { .cost = COST_UNDER_LOAD, .source = SIGN_VOLTAGE };

	if (fmin(from_a, to_a) <= rest_a)
		evidence.cost = COST_AT_REST;
	else if (step || (at_once && fabs(rise) > JUMP_SHARE))
		evidence.cost = COST_AT_STEP;
	witness->recent_a = fmax(to_a, witness->recent_a / (1 + seconds / RECOVERY_S));
	witness->last_rise = 0;

	if (step && (to_a < from_a || (from_a > rest_a && from[CURRENT] * to[CURRENT] < 0))) {
		/* The voltage springs back, but over a long interval its drift hides that. */
		evidence.before = sign_of(from[CURRENT]) * (counted - at_once * (rise + early));
	} else if (to_a > rest_a) {
		/* Under a trickle, it still recovers from the larger current before. */
		bool recovering = !step && to_a < STEP_SHARE * witness->recent_a;

		evidence.after = sign_of(to[CURRENT]) * (counted + !recovering * rise);
		evidence.drift = !step * rise;
		witness->last_rise = at_once && !recovering ? evidence.drift : 0;
		if (counted)
			evidence.source = SIGN_COUNTER;
	}
	if (to_a > rest_a && state_clue(direction, sample)) {
		evidence.after += BY_STATE * sample->clues.state * sign_of(to[CURRENT]);
		evidence.source = SIGN_STATE;
	}
	witness->last = *sample;
	return evidence;
}

void direction_note(struct direction *direction, const struct sample *sample)
{
	double current_a = sample->value[CURRENT];
	double charge_as = fabs(current_a) * (sample->value[TIME] - direction->noted_s);

	direction->noted_s = sample->value[TIME];
	if (current_a < 0)
		direction->negative_as += charge_as;
	else
		direction->positive_as += charge_as;
	if (current_a > NOISE_A)
		direction->positive_state += sample->clues.state;
	else if (current_a < -NOISE_A)
		direction->negative_state += sample->clues.state;
	direction->lowest_a = fmin(direction->lowest_a, current_a);
	direction->highest_a = fmax(direction->highest_a, current_a);
	direction->rest_a = fmin(NOISE_A, fmax(direction->highest_a, -direction->lowest_a) / 10);
}

void direction_survey(struct direction *direction, const struct sample *sample)
{
	double current_a = sample->value[CURRENT];
	struct evidence evidence;

	if (!direction->samples++)
		direction->witness.last = *sample;
	evidence = weigh(direction, &direction->witness, sample);

	direction->agreement += evidence.before + evidence.after;
	direction->source = max_t(int, direction->source, evidence.source);
	if (evidence.drift * direction->last_rise < 0)
		direction->zigzag += fmin(fabs(evidence.drift), fabs(direction->last_rise));
	direction->last_rise = evidence.drift;
	if (current_a > direction->rest_a) {
		direction->first_a = direction->first_a ?: current_a;
		direction->last_a = current_a;
	}
}

/* Reads ahead until more samples are settled. Returns false if only the end stopped it. */
static bool settle_more(struct direction *direction)
{
	double noise = voltage_noise(direction);
	const struct sample *sample;
	bool settled = false;

	while (!settled && (sample = spool_next(&direction->ahead))) {
		struct evidence evidence;

		if (direction->ahead.taken == 1)
			direction->witness = (struct witness){ *sample };
		evidence = weigh(direction, &direction->witness, sample);
		direction->lead += evidence.before;
		settled = fabs(direction->lead) > evidence.cost + noise;
		if (settled) {
			direction->factor = sign_of(direction->lead);
			direction->decided = direction->ahead.taken - 1;
			direction->lead = direction->factor * (evidence.cost + noise);
		}
		direction->lead += evidence.after;
	}
	if (settled)
		return true;

	direction->factor = sign_of(direction->lead) ?: direction->factor;
	direction->decided = direction->samples;
	return fabs(direction->lead) > COST_AT_REST + noise;
}

void direction_impose(struct direction *direction, int factor, enum sign_source source)
{
	direction->factor = factor;
	direction->source = source;
	direction->decided = direction->samples;
}

static void decide_polarity(struct direction *direction, const char *name)
{
	if (direction->agreement < -COST_UNDER_LOAD) {
		direction_impose(direction, -1, direction->source);
		print_warning("%s: taking a negative current as a charge; --signed-current keeps the file's sign, and --invert-current confirms",
			      name);
		return;
	}
	direction_impose(direction, 1, SIGN_FILE);
	if (direction->agreement < -COST_AT_STEP / 2)
		print_warning("%s: the voltage moves a little against the current; if a discharge is positive here, give --invert-current",
			      name);
}

void direction_decide(struct direction *direction, struct spool *spool, const char *name)
{
	direction->ahead.spool = spool;
	if (is_signed(direction) || !direction->highest_a) {
		decide_polarity(direction, name);
	} else if (settle_more(direction)) {
		direction->may_turn = true;
	} else if (has_negatives(direction)) {
		direction_impose(direction, 1, SIGN_FILE);
	} else if (direction->last_a < direction->first_a / 2) {
		/* Only a charger holds the voltage while the current tapers. */
		direction_impose(direction, 1, SIGN_VOLTAGE);
	} else {
		direction_impose(direction, 1, SIGN_ASSUMED);
		if (direction->highest_a > NOISE_A)
			print_warning("%s: nothing shows which way the current flows; taking it as a charge, which --signed-current confirms and --invert-current changes; if it flows both ways, " SIGN_REMEDY,
				      name);
	}
}

static bool is_doubtful(const struct direction *direction, const struct stretch *stretch)
{
	const double *first = stretch->first.value, *last = stretch->last.value;
	double rise = relative_rise(first[VOLTAGE], last[VOLTAGE], MOST_IN_TIME);

	if (stretch->told || last[TIME] - first[TIME] < STRETCH_S)
		return false;
	/* Only a charger holds the voltage while the current tapers. */
	if (fabs(last[CURRENT]) < (1 - STEP_SHARE) * fabs(first[CURRENT]))
		return first[CURRENT] < 0 && rise > -JUMP_SHARE;
	return sign_of(last[CURRENT]) * rise < -voltage_noise(direction) / 2;
}

static void end_stretch(struct direction *direction)
{
	if (!is_doubtful(direction, &direction->stretch))
		return;
	direction->doubted_as += direction->stretch.charge_as;
	if (direction->stretch.charge_as > direction->most_doubted.charge_as)
		direction->most_doubted = direction->stretch;
}

static void follow_stretch(struct direction *direction, const struct sample *sample)
{
	struct stretch *stretch = &direction->stretch;
	const double *from = stretch->last.value, *to = sample->value;
	double rise = relative_rise(from[VOLTAGE], to[VOLTAGE], MOST_IN_TIME);

	if (fmin(fabs(from[CURRENT]), fabs(to[CURRENT])) <= direction->rest_a ||
	    is_step(direction, from[CURRENT], to[CURRENT]) ||
	    fabs(rise - direction->played_rise) > KINK_SHARE + 2 * voltage_noise(direction)) {
		end_stretch(direction);
		*stretch = (struct stretch){ *sample };
	} else {
		stretch->charge_as += fabs(to[CURRENT]) * (to[TIME] - from[TIME]);
		stretch->told |= state_clue(direction, sample) || counter_clue(direction, sample);
	}
	stretch->last = *sample;
	direction->played_rise = rise;
}

bool direction_apply(struct direction *direction, struct sample *sample)
{
	if (direction->applied++ == direction->decided)
		settle_more(direction);
	sample->value[CURRENT] *= direction->factor;
	if (direction->may_turn)
		follow_stretch(direction, sample);
	return direction->factor < 0 && sample->value[CURRENT];
}

void direction_finish(struct direction *direction, const char *name)
{
	const struct stretch *most = &direction->most_doubted;
	char from[NUMBER_TEXT_SIZE], to[NUMBER_TEXT_SIZE];

	end_stretch(direction);
	if (direction->doubted_as <= DOUBTED_SHARE * (direction->positive_as + direction->negative_as))
		return;
	print_warning("%s: the current has no sign; from %s to %s it plays as a %s, but looks like the opposite (%.0f mAh are in doubt in all); to settle it, " SIGN_REMEDY,
		      name, format_duration(from, llround(most->first.value[TIME] * 1000)),
		      format_duration(to, llround(most->last.value[TIME] * 1000)),
		      most->first.value[CURRENT] > 0 ? "charge" : "discharge",
		      direction->doubted_as / 3.6);
}
