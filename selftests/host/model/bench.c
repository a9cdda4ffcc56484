// SPDX-License-Identifier: GPL-2.0-only
/* The model's speed in CPU time: while cycling, and for each slave event. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "bq2040/pack.h"
#include "bq2040/smbus.h"

#define TARGET_S_PER_S		1e6
#define CYCLES			500
#define HALF_CYCLE_S		7200
#define TRANSFERS		500000

static struct bq2040_pack pack;

static double cpu_s(void)
{
	struct timespec now;

	clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}

static bool bench_cycling(void)
{
	struct bq2040_pack_setup setup = pack.setup;
	double start_s = cpu_s();
	double speed;

	setup.use_cells = true;
	setup.load_ma = 1000;
	for (int half = 0; half <= 2 * CYCLES; half++) {
		setup.charger = half % 2 ? BQ2040_CHARGER_OFF : BQ2040_CHARGER_SMART;
		bq2040_pack_configure(&pack, &setup);
		bq2040_pack_advance(&pack, HALF_CYCLE_S * 1000);
	}
	speed = pack.gauge.now_ms / 1e3 / (cpu_s() - start_s);

	printf("bq2040 model, cycling: %.0f s/s (target %.0f), %.0f ns a tick, %u cycles\n",
	       speed, TARGET_S_PER_S, 1e9 / speed,
	       bq2040_gauge_peek(&pack.gauge, BQ2040_CYCLE_COUNT));
	return speed >= TARGET_S_PER_S;
}

/* Each returns how many events it gave. */
static int read_bytes(struct bq2040_smbus *bus, u8 command, int count)
{
	bq2040_smbus_write_requested(bus, &pack.gauge);
	bq2040_smbus_write_received(bus, &pack.gauge, command);
	bq2040_smbus_read_requested(bus, &pack.gauge);
	for (int i = 1; i < count; i++)
		bq2040_smbus_read_processed(bus);
	bq2040_smbus_stop(bus, &pack.gauge);
	return 3 + count;
}

static int write_word(struct bq2040_smbus *bus, u8 command, u16 word)
{
	bq2040_smbus_write_requested(bus, &pack.gauge);
	bq2040_smbus_write_received(bus, &pack.gauge, command);
	bq2040_smbus_write_received(bus, &pack.gauge, word & 0xff);
	bq2040_smbus_write_received(bus, &pack.gauge, word >> 8);
	bq2040_smbus_stop(bus, &pack.gauge);
	return 5;
}

static int read_time(struct bq2040_smbus *bus)
{
	return read_bytes(bus, BQ2040_AVERAGE_TIME_TO_FULL, 2);
}

static int read_name(struct bq2040_smbus *bus)
{
	return read_bytes(bus, BQ2040_MANUFACTURER_NAME, 10);
}

static int write_alarm(struct bq2040_smbus *bus)
{
	return write_word(bus, BQ2040_REMAINING_CAPACITY_ALARM, 300);
}

static int software_reset(struct bq2040_smbus *bus)
{
	return write_word(bus, BQ2040_MAX_ERROR, 0) +
	       write_word(bus, BQ2040_RESET, BQ2040_RESET_KEY);
}

static void bench_events(const char *age)
{
	static const struct {
		const char *name;
		int (*run)(struct bq2040_smbus *bus);
	} transfers[] = {
		{ "read word", read_time },
		{ "read block", read_name },
		{ "write word", write_alarm },
		{ "reset", software_reset },
	};
	struct bq2040_smbus bus = {};

	printf("bq2040 model, ns a slave event, %s:", age);
	for (size_t i = 0; i < ARRAY_SIZE(transfers); i++) {
		double start_s = cpu_s();
		long events = 0;

		for (int n = 0; n < TRANSFERS; n++)
			events += transfers[i].run(&bus);
		printf("%s %s %.1f", i ? "," : "", transfers[i].name,
		       (cpu_s() - start_s) * 1e9 / events);
	}
	putchar('\n');
}

int main(void)
{
	u8 image[BQ2040_EE_USED];
	bool fast_enough;

	memcpy(image, bq2040_example_image, sizeof(image));
	image[BQ2040_EE_ACCESS_PROTECT] |= BQ2040_EE_ACCESS_UNSEALED;
	bq2040_pack_init(&pack, image, sizeof(image));

	bench_events("new pack");
	fast_enough = bench_cycling();
	bench_events("after cycling");
	return fast_enough ? EXIT_SUCCESS : EXIT_FAILURE;
}
