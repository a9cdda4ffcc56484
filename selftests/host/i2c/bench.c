// SPDX-License-Identifier: GPL-2.0-only
/* The tables of docs/gpio-target.md. It fails if a figure that the page promises is missed. */

#include <stdio.h>

#include "rig.h"

#define TRANSFERS	2000
#define COLLISIONS	4000
#define RARELY		1000

static const u32 rates_khz[] = { 10, 20, 33, 50, 75, 100 };
static const u32 latencies_us[] = { 5, 12, 20, 40 };

static const struct scene {
	const char *title;
	enum outcome (*transfer)(void);
	bool one_cpu;
	bool controller;
	bool late_match;
	u32 pause_one_in;
} scenes[] = {
	{ "The host is a controller", rig_any_transfer, .controller = true },
	{ "The same, with late_match", rig_any_transfer, .controller = true, .late_match = true },
	{ "i2c-gpio on another CPU", rig_any_transfer, .pause_one_in = RARELY },
	{ "i2c-gpio on the same CPU", rig_any_transfer, .pause_one_in = RARELY, .one_cpu = true },
	{ "A controller reads a device at 0x50", rig_other_transfer, .controller = true },
};

static u32 longest_irq_off_us;

static bool measure(const struct scene *scene, u32 rate_khz, u32 latency_us)
{
	unsigned int count[OUTCOMES] = {};

	rig_reset(rate_khz, latency_us, scene->one_cpu, rate_khz * 100 + latency_us);
	wire.cpu.tail_one_in = RARELY;
	wire.cpu.doubled_one_in = RARELY;
	wire.pause_one_in = scene->pause_one_in;
	wire.host.controller = scene->controller;
	wire.engine.settings.late_match = scene->late_match;
	wire.device.address = 0x50;
	for (int i = 0; i < TRANSFERS; i++)
		count[scene->transfer()]++;

	printf(" %u / %u / %u |", count[GOOD], count[FAILED], count[WRONG]);
	longest_irq_off_us = max_t(u32, longest_irq_off_us, wire.engine.counters.longest_irq_off_us);

	return rate_khz > 10 || latency_us > 20 || (!count[WRONG] && count[FAILED] * 100 < TRANSFERS);
}

static bool sweep(const struct scene *scene)
{
	bool met = true;

	printf("\n| %s |", scene->title);
	for (size_t i = 0; i < ARRAY_SIZE(latencies_us); i++)
		printf(" %u us |", latencies_us[i]);
	for (size_t row = 0; row < ARRAY_SIZE(rates_khz); row++) {
		printf("\n| %u kHz |", rates_khz[row]);
		for (size_t i = 0; i < ARRAY_SIZE(latencies_us); i++)
			met &= measure(scene, rates_khz[row], latencies_us[i]);
	}
	printf("\n");

	return met;
}

static void collide(u32 rate_khz, bool one_cpu)
{
	unsigned int host[OUTCOMES] = {}, charger[RECEIVED_KINDS] = {};
	enum received received;

	rig_reset(rate_khz, 12, one_cpu, rate_khz);
	for (int i = 0; i < COLLISIONS; i++) {
		host[rig_collide(wire_random(4500 * US), wire_random(0x40), wire_random(20000),
				 &received)]++;
		charger[received]++;
	}
	printf("| %u kHz, %s CPU | %u / %u / %u | %u | %u | %u | %u | %u |\n", rate_khz,
	       one_cpu ? "same" : "another", host[GOOD], host[FAILED], host[WRONG], charger[THE_WORD],
	       charger[NOTHING], charger[TOO_SHORT], charger[OTHER_BYTES], charger[ANOTHER_WORD]);
}

int main(void)
{
	bool met = true;

	printf("GPIO target, simulated: good / failed / wrong, of %d transfers\n", TRANSFERS);
	for (size_t i = 0; i < ARRAY_SIZE(scenes); i++)
		met &= sweep(&scenes[i]);
	printf("\nInterrupts were off for at most %u us.\n", longest_irq_off_us);

	printf("\n| i2c-gpio breaks in | Its read | Charger: the word | Nothing | Too short |");
	printf(" Other bytes | Another word |\n");
	collide(10, true);
	collide(10, false);
	collide(50, false);
	if (!met)
		fprintf(stderr, "A required figure was missed.\n");

	return !met;
}
