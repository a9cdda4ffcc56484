// SPDX-License-Identifier: GPL-2.0-only
/*
 * supply-soak PACK SUPPLY SEED TRANSFERS UPSETS READ_PERIOD_MS MODULE_FILE MODULE_PARAMETERS
 *
 * Cycles an emulated example pack, whose time is frozen and whose faults and
 * noise are set, while two readers and a uevent listener judge the driver. It pulls
 * the pack UPSETS times, and as often unbinds or reloads the driver. It ends
 * once that is done and the pack has had TRANSFERS, and prints its counts.
 */

#include <poll.h>
#include <pthread.h>
#include <sys/syscall.h>

#include "soak-judge.h"

#define PREFIX		"POWER_SUPPLY_"
#define DWELL_US	250000
#define STEPS_A_ROUND	6
#define ROUNDS_A_NOTE	20
#define PATIENCE_US	10000000
#define BIND_TRIES	20

static const char *pack, *supply, *module_parameters;
static char client[PATH_MAX], driver[PATH_MAX], module[PATH_MAX];
static int module_fd;
static unsigned int seed;
static int read_period_us;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static unsigned long failed_reads, events, missed_removals, missed_insertions;
static int64_t unbound_until_us;

static int pick(int low, int high)
{
	return low + rand_r(&seed) % (high - low + 1);
}

static bool write_text(const char *dir, const char *name, const char *text)
{
	int fd = open_in(dir, name, O_WRONLY);
	bool written = fd >= 0 && write(fd, text, strlen(text)) > 0;

	if (fd >= 0)
		close(fd);
	return written;
}

/* No reading changes before the next pass(). */
static void set(const char *name, int value)
{
	char text[16];

	snprintf(text, sizeof(text), "%d", value);
	if (!write_text(pack, name, text))
		err(1, "%s/%s", pack, name);
}

static void judge_uevent(char *text, int64_t when_us)
{
	char *line;

	pthread_mutex_lock(&lock);
	while ((line = strsep(&text, "\n"))) {
		char *name = strsep(&line, "=");

		if (line && !strncmp(name, PREFIX, strlen(PREFIX)))
			judge_property(name + strlen(PREFIX), line, when_us);
	}
	pthread_mutex_unlock(&lock);
}

static void count_failed_read(const char *name, int64_t when_us)
{
	pthread_mutex_lock(&lock);
	if (strcmp(name, "capacity") || !count_was_doubtful(when_us))
		failed_reads += when_us > judge.out_until_us && when_us > unbound_until_us;
	pthread_mutex_unlock(&lock);
}

/* Little can change while the pack is out, and that is most of the time. */
static void pause_reader(void)
{
	bool out;

	pthread_mutex_lock(&lock);
	out = judge.out_until_us == INT64_MAX;
	pthread_mutex_unlock(&lock);

	usleep(out ? 8 * read_period_us : read_period_us);
}

static void *read_uevents(void *unused)
{
	struct kept_file file = { supply, "uevent" };
	char text[UEVENT_SIZE];

	for (;; pause_reader()) {
		int64_t when_us = clock_us(CLOCK_MONOTONIC);

		if (reread_text(&file, text, sizeof(text)) && *text)
			judge_uevent(text, when_us);
		else
			count_failed_read(file.name, when_us);
	}

	return NULL;
}

/* The files that decide whether a machine stays on */
static void *read_files(void *unused)
{
	static const char * const names[] = { "PRESENT", "STATUS", "CAPACITY", "CAPACITY_LEVEL" };
	struct kept_file files[] = {
		{ supply, "present" }, { supply, "status" }, { supply, "capacity" },
		{ supply, "capacity_level" },
	};
	char text[32];

	for (;; pause_reader()) {
		for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
			int64_t when_us = clock_us(CLOCK_MONOTONIC);

			if (!reread_text(&files[i], text, sizeof(text))) {
				count_failed_read(files[i].name, when_us);
				continue;
			}

			text[strcspn(text, "\n")] = '\0';
			pthread_mutex_lock(&lock);
			judge_property(names[i], text, when_us);
			pthread_mutex_unlock(&lock);
		}
	}

	return NULL;
}

static void *listen_to_events(void *unused)
{
	struct pollfd socket = { uevent_listen(), POLLIN };
	char text[UEVENT_SIZE];

	while (poll(&socket, 1, -1) >= 0) {
		while (uevent_next(socket.fd, supply, text)) {
			judge_uevent(text, clock_us(CLOCK_MONOTONIC));
			events++;
		}
	}

	err(1, "poll");
}

/* Ten simulated seconds are one slice for the emulator, so no state goes unrecorded. */
static void pass(int slices, int seconds)
{
	while (slices--) {
		pthread_mutex_lock(&lock);
		set("time/step_ms", 1000 * seconds);
		truth_record(pack);
		pthread_mutex_unlock(&lock);
	}
}

/* One step of a life: down to EDV1, up to a taper, with rests on the way */
static void live(void)
{
	static bool charging;
	const struct truth *truth = truth_now();
	int voltage_mv = 13000 + 30 * truth->raw[CAPACITY] + pick(-300, 300);

	if (!pick(0, 7))
		set("inputs/temp_dc", pick(160, 400));

	if (!pick(0, 5)) {
		set("inputs/current_ma", 0);
	} else if (charging && truth->raw[CAPACITY] >= 95) {
		set("inputs/current_ma", 200);
		set("inputs/voltage_mv", 16600);
		pass(18, 10);
		set("inputs/current_ma", 0);
		charging = false;
	} else if (!charging && truth->raw[CAPACITY] <= 4) {
		set("inputs/voltage_mv", 11900);
		set("inputs/current_ma", -500);
		charging = true;
	} else {
		set("inputs/voltage_mv", voltage_mv);
		set("inputs/current_ma", charging ? pick(1500, 2400) : -pick(300, 5900));
		pass(2, 10);
	}
	pass(1, 1);

	usleep(DWELL_US + pick(0, DWELL_US / 2));
}

static bool wait_present(char want)
{
	int64_t end_us = clock_us(CLOCK_MONOTONIC) + PATIENCE_US;
	char text[8];

	while (clock_us(CLOCK_MONOTONIC) < end_us) {
		if (read_text(supply, "present", text, sizeof(text)) && *text == want)
			return true;
		usleep(200000);
	}

	return false;
}

static void excuse(int64_t *until_us, int64_t when_us)
{
	pthread_mutex_lock(&lock);
	*until_us = when_us;
	pthread_mutex_unlock(&lock);
}

static void pull_pack(void)
{
	excuse(&judge.out_until_us, INT64_MAX);
	set("present", 0);
	missed_removals += !wait_present('0');
	set("present", 1);
	missed_insertions += !wait_present('1');
	excuse(&judge.out_until_us, clock_us(CLOCK_MONOTONIC));
}

/* Not through rmmod and modprobe, which take longer to start than the rest of a round. */
static bool reload_module(void)
{
	return !syscall(SYS_delete_module, strrchr(module, '/') + 1, 0) &&
	       !syscall(SYS_finit_module, module_fd, module_parameters, 0);
}

static void upset_driver(bool reload)
{
	const char *name = strrchr(client, '/') + 1;
	int tries = 0;

	excuse(&unbound_until_us, INT64_MAX);
	if (reload ? !reload_module() : !write_text(driver, "unbind", name))
		err(1, "cannot %s the driver", reload ? "reload" : "unbind");

	/* A driver may fail its probe on one NAK. */
	while (access(supply, F_OK)) {
		if (tries++ == BIND_TRIES)
			errx(1, "cannot bind the driver");
		write_text(driver, "bind", name);
	}
	excuse(&unbound_until_us, clock_us(CLOCK_MONOTONIC));
}

static long counter(const char *file)
{
	char text[24];

	if (!read_text(pack, file, text, sizeof(text)))
		err(1, "%s/%s", pack, file);

	return atol(text);
}

static void report(long upsets)
{
	printf("transfers %ld\n", counter("counters/commands"));
	printf("naks %ld\n", counter("counters/naks"));
	printf("wrong_words %ld\n", counter("counters/wrong_words"));
	printf("removals %ld\n", upsets);
	printf("unbinds_or_reloads %ld\n", upsets);
	printf("events %lu\n", events);
	printf("values %lu\n", judge.values);
	printf("true_critical %lu\n", judge.true_critical);
	printf("false_critical %lu\n", judge.false_critical);
	printf("false_removal %lu\n", judge.false_removal);
	printf("false_status %lu\n", judge.false_status);
	printf("other_wrong %lu\n", judge.other_wrong);
	printf("worst_error_permille %lu\n", judge.worst_error_permille);
	printf("failed_reads %lu\n", failed_reads);
	printf("missed_removals %lu\n", missed_removals);
	printf("missed_insertions %lu\n", missed_insertions);
}

static void resolve(const char *dir, const char *link, char path[PATH_MAX])
{
	char name[PATH_MAX];

	snprintf(name, sizeof(name), "%s/%s", dir, link);
	if (!realpath(name, path))
		err(1, "%s", name);
}

int main(int argc, char **argv)
{
	void *(* const threads[])(void *) = { read_uevents, read_files, listen_to_events };
	long transfers, upsets;
	pthread_t thread;

	if (argc != 9)
		errx(2, "usage: %s PACK SUPPLY SEED TRANSFERS UPSETS READ_PERIOD_MS %s", argv[0],
		     "MODULE_FILE MODULE_PARAMETERS");
	pack = argv[1];
	supply = argv[2];
	seed = strtoul(argv[3], NULL, 0);
	transfers = atol(argv[4]);
	upsets = atol(argv[5]);
	read_period_us = atoi(argv[6]) * 1000;
	module_fd = open(argv[7], O_RDONLY);
	if (module_fd < 0)
		err(1, "%s", argv[7]);
	module_parameters = argv[8];
	resolve(supply, "device", client);
	resolve(supply, "device/driver", driver);
	resolve(driver, "module", module);

	truth_record(pack);
	for (size_t i = 0; i < ARRAY_SIZE(threads); i++)
		if (pthread_create(&thread, NULL, threads[i], NULL))
			errx(1, "cannot start a thread");

	for (long round = 0; round < upsets; round++) {
		for (int step = 0; step < STEPS_A_ROUND; step++) {
			live();
			if (step == 1)
				pull_pack();
			else if (step == 3)
				upset_driver(round % 2);
		}
		if ((round + 1) % ROUNDS_A_NOTE == 0)
			fprintf(stderr, "# round %ld of %ld\n", round + 1, upsets);
	}
	while (counter("counters/commands") < transfers)
		live();

	pthread_mutex_lock(&lock);
	report(upsets);
	return 0;
}
