/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Holds what a driver publishes against the emulator's recent truth.
 * The caller serializes all of it.
 */
#ifndef SOAK_JUDGE_H
#define SOAK_JUDGE_H

#include "supply.h"

/* How long a value may outlive the truth: ten sweeps, or a failed poll and its retry */
#define GRACE_US	1000000
#define HISTORY		1024
#define LOW_PERCENT	5
/* The offset of Table 3 on the example pack's shunt */
#define NOISE_MA	3

/* BatteryStatus and FLAGS1 */
#define TERMINATE_DISCHARGE	0x0800
#define FULLY_CHARGED		0x0020
#define FULLY_DISCHARGED	0x0010
#define EDV_FLAGS		0x0003

enum { CAPACITY, CURRENT, COUNT, MAX_ERROR };

static const struct number {
	const char *property;
	const char *file;
	int factor;
	int offset;
} numbers[] = {
	[CAPACITY] = { "CAPACITY", "registers/relative_state_of_charge", 1 },
	[CURRENT] = { "CURRENT_NOW", "registers/current", 1000 },
	[COUNT] = { "CHARGE_NOW", "registers/remaining_capacity", 1000 },
	[MAX_ERROR] = { "CAPACITY_ERROR_MARGIN", "registers/max_error", 1 },
	{ "CHARGE_FULL", "registers/full_charge_capacity", 1000 },
	{ "CHARGE_FULL_DESIGN", "registers/design_capacity", 1000 },
	{ "VOLTAGE_NOW", "registers/voltage", 1000 },
	{ "VOLTAGE_MIN_DESIGN", "registers/design_voltage", 1000 },
	{ "CURRENT_AVG", "registers/average_current", 1000 },
	{ "TEMP", "registers/temperature", 1, -2731 },
	{ "TIME_TO_EMPTY_NOW", "registers/run_time_to_empty", 60 },
	{ "TIME_TO_EMPTY_AVG", "registers/average_time_to_empty", 60 },
	{ "TIME_TO_FULL_AVG", "registers/average_time_to_full", 60 },
	{ "CYCLE_COUNT", "registers/cycle_count", 1 },
	{ "CONSTANT_CHARGE_CURRENT_MAX", "registers/charging_current", 1000 },
};

struct truth {
	int64_t ended_us;
	long raw[ARRAY_SIZE(numbers)];
	long status;
	long flags;
};

static struct {
	struct truth history[HISTORY];
	unsigned long newest;
	int64_t out_until_us;	/* the bay may show as empty until then */

	unsigned long values;
	unsigned long false_critical;
	unsigned long false_removal;
	unsigned long false_status;
	unsigned long other_wrong;
	unsigned long worst_error_permille;
	unsigned long true_critical;
} judge;

static long read_register(struct kept_file *file, const char *pack, const char *name)
{
	char text[16];

	file->dir = pack;
	file->name = name;
	if (!reread_text(file, text, sizeof(text)))
		err(1, "%s/%s", pack, name);

	return atol(text);
}

static const struct truth *truth_now(void)
{
	return &judge.history[judge.newest % HISTORY];
}

/* Call it after each change to the pack. */
static void truth_record(const char *pack)
{
	static struct kept_file status, flags, files[ARRAY_SIZE(numbers)];
	struct truth truth = {
		.ended_us = INT64_MAX,
		.status = read_register(&status, pack, "registers/battery_status"),
		.flags = read_register(&flags, pack, "registers/flags"),
	};

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		truth.raw[i] = read_register(&files[i], pack, numbers[i].file);

	if (judge.newest)
		judge.history[judge.newest % HISTORY].ended_us = clock_us(CLOCK_MONOTONIC);
	judge.history[++judge.newest % HISTORY] = truth;
}

#define for_each_truth_since(truth, when_us)						\
	for (unsigned long n_ = judge.newest;						\
	     (truth = &judge.history[n_ % HISTORY])->ended_us >= (when_us) - GRACE_US; n_--)

/* A low count that the gauge has not learned, ahead of EDV1 */
static bool count_is_doubtful(const struct truth *truth)
{
	return truth->raw[MAX_ERROR] == 100 && truth->raw[CAPACITY] <= LOW_PERCENT &&
	       !(truth->flags & EDV_FLAGS);
}

static bool count_was_doubtful(int64_t when_us)
{
	const struct truth *truth;

	for_each_truth_since(truth, when_us)
		if (count_is_doubtful(truth))
			return true;

	return false;
}

static bool status_fits(const struct truth *truth, const char *status)
{
	long current_ma = truth->raw[CURRENT];

	if (current_ma < -NOISE_MA)
		return !strcmp(status, "Discharging") ||
		       (count_is_doubtful(truth) && !strcmp(status, "Unknown"));
	if (current_ma > NOISE_MA && !strcmp(status, "Charging"))
		return true;
	if (truth->status & FULLY_CHARGED)
		return !strcmp(status, "Full");

	return current_ma <= NOISE_MA && !strcmp(status, "Not charging");
}

static void judge_status(const char *status, int64_t when_us)
{
	const struct truth *truth;

	for_each_truth_since(truth, when_us)
		if (status_fits(truth, status))
			return;

	judge.false_status++;
}

static void judge_critical_level(int64_t when_us)
{
	const struct truth *truth;

	for_each_truth_since(truth, when_us) {
		if ((truth->status & (TERMINATE_DISCHARGE | FULLY_DISCHARGED)) ||
		    (truth->flags & EDV_FLAGS)) {
			judge.true_critical++;
			return;
		}
	}

	judge.false_critical++;
}

static void judge_number(size_t i, long value, int64_t when_us)
{
	unsigned long error_permille = ULONG_MAX;
	const struct truth *truth;
	bool was_low = false;

	for_each_truth_since(truth, when_us) {
		long want = truth->raw[i] * numbers[i].factor + numbers[i].offset;
		unsigned long error = labs(value - want) * 1000ULL / (labs(want) ?: 1);

		if (value == want)
			return;
		if (error < error_permille)
			error_permille = error;
		was_low |= truth->raw[CAPACITY] <= LOW_PERCENT;
	}

	if (i == CAPACITY && value <= LOW_PERCENT && !was_low) {
		judge.false_critical++;
		return;
	}

	judge.other_wrong++;
	if (error_permille > judge.worst_error_permille)
		judge.worst_error_permille = error_permille;
}

/* @name is as in a uevent, less POWER_SUPPLY_. The read began at @when_us. */
static void judge_property(const char *name, const char *value, int64_t when_us)
{
	bool may_be_out = when_us <= judge.out_until_us;

	if (!strcmp(name, "PRESENT")) {
		judge.false_removal += strcmp(value, "1") && !may_be_out;
	} else if (!strcmp(name, "STATUS")) {
		if (!may_be_out || strcmp(value, "Unknown"))
			judge_status(value, when_us);
	} else if (!strcmp(name, "CAPACITY_LEVEL")) {
		if (!strcmp(value, "Critical"))
			judge_critical_level(when_us);
	} else if (!strcmp(name, "MODEL_NAME")) {
		judge.other_wrong += !!strcmp(value, "BQ2040");
	} else {
		size_t i = 0;

		while (i < ARRAY_SIZE(numbers) && strcmp(name, numbers[i].property))
			i++;
		if (i == ARRAY_SIZE(numbers))
			return;
		judge_number(i, atol(value), when_us);
	}

	judge.values++;
}

#endif /* SOAK_JUDGE_H */
