// SPDX-License-Identifier: GPL-2.0-only
/*
 * The driver against the model: noisy packs that are used, charged, reset,
 * pulled and swapped at random moments, on a bad bus, while the driver is
 * rebound. BQ2040_SEED picks the lives, and BQ2040_TRANSFERS their length.
 */

#include "bay.h"
#include "bq2040/pack.h"

/* Two sweeps, since a wrong word can equal the old one, and a burst of faults */
#define GRACE_MS	21000
#define BURST_MAX_MS	1500
#define QUICK_TRANSFERS	400000

/* Noise stays within the first, and a current beyond the second is certainly one. */
#define NOISE_MA	6
#define SURE_MA		40

#define NOW_MS		get_jiffies_64()
#define PACK_COUNT	4

static struct world {
	struct bq2040_pack packs[PACK_COUNT];
	struct bq2040_pack *pack;
	unsigned int seed;
	u64 model_ms;
	u64 event_ms[2];		/* when the polls that raised the last two events began */

	bool faulty;
	int empty_bay;			/* the answer while the pack is out */
	u64 out_until_ms;
	int burst;			/* the answer during a burst */
	u64 burst_until_ms;
	unsigned long act_at;		/* a transfer */
} world;

/* When each was last so. None of it comes from the driver. */
static struct truth {
	u64 status_ms[STATUS(UNKNOWN) + 1];
	u64 percent_ms[101];
	u64 at_edv_ms, above_edv_ms, low_ms, unloaded_ms;
	u64 out_ms, in_ms, upset_ms;
	u64 cause_ms;			/* of an event */
	u64 announced;			/* all that can cause one */
	u16 word[64];
	u64 changed_ms[64];
} truth;

static struct {
	unsigned long resets, pulls, swaps, rebinds, bursts, edv1, guarded;
} tally;

/* Words that stand still for long, and must then be published exactly */
static const u8 exact[] = { 0x03, 0x0c, 0x0d, 0x10, 0x16, 0x17, 0x1c, 0x2f };

static int pick(int low, int high)
{
	return low + rand_r(&world.seed) % (high - low + 1);
}

static u16 peek(u8 cmd)
{
	return bq2040_gauge_peek(&world.pack->gauge, cmd);
}

static void mark(u64 *when_ms, bool so)
{
	if (so)
		*when_ms = world.model_ms;
}

static bool lately(u64 when_ms)
{
	return when_ms + GRACE_MS >= NOW_MS;
}

static void observe(void)
{
	u16 status = peek(0x16), flags = peek(0x2f), percent = peek(0x0d);
	bool at_edv = (flags & 0x0003) || (status & 0x0800);
	bool doubtful = peek(0x0c) == 100 && percent <= 5 && !at_edv;
	bool in = world.model_ms >= world.out_until_ms;
	int now_ma = (s16)peek(0x0a);
	int way = (now_ma > NOISE_MA) - (now_ma < -NOISE_MA);
	u64 announced = (u64)peek(0x10) << 48 | (u64)(status & 0x1be0) << 32 |
			(flags & 0x0703) << 16 | percent << 8 | (peek(0x03) & 0x80) |
			doubtful << 2 | (way + 1);

	mark(&truth.status_ms[STATUS(DISCHARGING)], way < 0 && !doubtful);
	mark(&truth.status_ms[STATUS(UNKNOWN)], way < 0 && doubtful);
	mark(&truth.status_ms[STATUS(CHARGING)], way > 0 || !(status & 0x0040));
	mark(&truth.status_ms[STATUS(FULL)], now_ma >= -SURE_MA && (status & 0x0020));
	mark(&truth.status_ms[STATUS(NOT_CHARGING)], abs(now_ma) <= SURE_MA && !(status & 0x0020));
	mark(&truth.percent_ms[percent], true);
	mark(at_edv ? &truth.at_edv_ms : &truth.above_edv_ms, true);
	mark(&truth.low_ms, at_edv || (percent <= 5 && !doubtful));
	mark(&truth.unloaded_ms, now_ma >= -SURE_MA);
	mark(in ? &truth.in_ms : &truth.out_ms, true);
	mark(&truth.upset_ms, !in);
	mark(&truth.cause_ms, announced != truth.announced || (way && abs(now_ma) <= SURE_MA));
	tally.edv1 += flags & ~truth.word[0x2f] & 0x0002 ? 1 : 0;
	truth.announced = announced;

	for (size_t i = 0; i < ARRAY_SIZE(exact); i++) {
		mark(&truth.changed_ms[exact[i]], peek(exact[i]) != truth.word[exact[i]]);
		truth.word[exact[i]] = peek(exact[i]);
	}
}

/* The model changes by itself only at its ticks. */
static void catch_up(void)
{
	while (world.model_ms < NOW_MS) {
		u64 step_ms = min(NOW_MS - world.model_ms, 1000 - world.pack->gauge.tick_ms);

		bq2040_pack_advance(world.pack, step_ms);
		world.model_ms += step_ms;
		if (!world.pack->gauge.tick_ms)
			observe();
	}
}

static void use(enum bq2040_charger charger, u32 load_ma)
{
	struct bq2040_pack_setup setup = world.pack->setup;

	setup.charger = charger;
	setup.load_ma = load_ma;
	assert_true(bq2040_pack_configure(world.pack, &setup));
}

static int blank_answer(void)
{
	static const int answers[] = { -ENXIO, 0x0000, 0xffff };

	return answers[pick(0, 2)];
}

/* Goes on the same way more often than not, so that packs get full and get flat. */
static void change_use(void)
{
	bool charging = world.pack->setup.charger != BQ2040_CHARGER_OFF;

	if (peek(0x2f) & 0x0002)
		charging = pick(0, 1);
	else if ((peek(0x16) & 0x0020) || !pick(0, 30))
		charging = !pick(0, 2);

	use(charging ? BQ2040_CHARGER_SMART : BQ2040_CHARGER_OFF,
	    pick(0, 4) ? pick(60, 3500) : 0);
}

static void act(void)
{
	int what = pick(0, 99);

	catch_up();
	observe();
	if (what < 2) {
		bq2040_gauge_reset(&world.pack->gauge);
		tally.resets++;
	} else if (what < 5) {
		world.pack = &world.packs[pick(0, PACK_COUNT - 1)];
		truth.upset_ms = NOW_MS;
		tally.swaps++;
	} else if (what < 9) {
		world.empty_bay = blank_answer();
		world.out_until_ms = NOW_MS + pick(1, 40000);
		tally.pulls++;
	} else if (what < 35 && !lately(world.burst_until_ms)) {
		world.burst = blank_answer();
		world.burst_until_ms = NOW_MS + pick(1, pick(0, 3) ? 30 : BURST_MAX_MS);
		tally.bursts++;
	} else {
		change_use();
	}
	observe();
}

static int pack_read(u8 cmd, u8 reply[FAKE_REPLY_SIZE])
{
	int forced = 1;

	catch_up();
	if (adapter.transfers == world.act_at)
		act();

	if (world.out_until_ms > NOW_MS)
		forced = world.empty_bay;
	else if (world.burst_until_ms > NOW_MS)
		forced = world.burst;
	else if (world.faulty && pick(0, 99) < 5)
		forced = -ENXIO;
	else if (world.faulty && !pick(0, 299))
		forced = pick(0, 1) ? 0x0000 : 0xffff;
	if (forced != 1) {
		memset(reply, forced, FAKE_REPLY_SIZE);
		return min(forced, 0);
	}

	assert_true(bq2040_gauge_peek_bytes(&world.pack->gauge, cmd, reply));
	if (cmd == 0x16 && pick(0, 1))
		reply[0] |= 7;
	if (world.faulty && !pick(0, 149))
		reply[pick(0, 1)] ^= pick(0, 3) ? BIT(pick(0, 7)) : pick(1, 255);

	return 0;
}

static int pack_write(u8 cmd, u16 word)
{
	fail_msg("a write to 0x%02x", cmd);
	return -EIO;
}

static void load_pack(struct bq2040_pack *pack, const char *path, u8 serial)
{
	struct bq2040_pack_setup setup;
	u8 image[BQ2040_EE_USED];

	memcpy(image, bq2040_example_image, sizeof(image));
	if (path) {
		FILE *file = fopen(path, "r");

		assert_non_null(file);
		assert_int_equal(fread(image, sizeof(image), 1, file), 1);
		fclose(file);
	}
	image[0x18] = serial;

	bq2040_pack_init(pack, image, sizeof(image));
	setup = pack->setup;
	setup.use_cells = true;
	setup.noise = bq2040_gauge_typical_noise(&pack->gauge, pick(0, 9999));
	assert_true(bq2040_pack_configure(pack, &setup));
}

static unsigned long setting(const char *name, unsigned long otherwise)
{
	return getenv(name) ? strtoul(getenv(name), NULL, 0) : otherwise;
}

static void create_world(void)
{
	static const char * const paths[PACK_COUNT] = {
		NULL, NULL, PACKS "li-ion.bin", PACKS "nimh.bin",
	};

	fake_boot(pack_read, pack_write);
	world = (struct world){
		.pack = world.packs,
		.seed = setting("BQ2040_SEED", 2040),
		.model_ms = NOW_MS,
	};
	truth = (struct truth){ .upset_ms = NOW_MS };
	for (int i = 0; i < PACK_COUNT; i++)
		load_pack(&world.packs[i], paths[i], i);
}

static void require(bool so, const char *fault)
{
	if (!so)
		fail_msg("%s at transfer %lu: status %d, %d %%; the pack has %d mA, %d %%",
			 fault, adapter.transfers, shown(P(STATUS)), shown(P(CAPACITY)),
			 (s16)peek(0x0a), peek(0x0d));
}

static void judge_values(void)
{
	int status = shown(P(STATUS)), percent = shown(P(CAPACITY)), now_ua = shown(P(CURRENT_NOW));
	bool critical = shown(P(CAPACITY_LEVEL)) == LEVEL(CRITICAL);
	/* As upower 1.90 sees it: a failed read is 0, and the current's sign comes first. */
	bool draining = status == STATUS(DISCHARGING) || (now_ua < 0 && now_ua != -ENODATA);

	require(lately(truth.status_ms[status]), "a false status");
	require(percent < 0 || lately(truth.percent_ms[percent]), "a false percentage");
	require(!critical || lately(truth.at_edv_ms), "a false critical level");
	require(!draining || percent > 5 || lately(truth.low_ms), "a false alarm for upower");
	if (!lately(truth.above_edv_ms))
		require(critical && percent >= 0 &&
			(lately(truth.unloaded_ms) || status == STATUS(DISCHARGING)),
			"a missed EDV1");
	for (size_t i = 0; i < ARRAY_SIZE(exact); i++)
		require(lately(truth.changed_ms[exact[i]]) ||
			bq2040_word(&bay.state, exact[i]) == truth.word[exact[i]], "a stale word");
	tally.guarded += status == STATUS(UNKNOWN);
}

/* Runs the driver, and judges what it shows after each poll. */
static void run(u64 span_ms)
{
	u64 end_ms = NOW_MS + span_ms;

	for (;;) {
		u64 began_ms = kernel.work_due_ms;
		unsigned int events = kernel.events;
		bool was_present = shown(P(PRESENT));

		if (!fake_run_next(end_ms))
			return;
		catch_up();
		observe();

		if (!shown(P(PRESENT)))
			require(lately(truth.upset_ms), "a false removal");
		else if (!lately(truth.in_ms))
			require(false, "a missed removal");
		/* The last values stand while the pack is silent. */
		else if (!lately(truth.out_ms) || bay.measured >= began_ms)
			judge_values();

		if (kernel.events == events)
			continue;
		/*
		 * A wrong word can hide one of two changes for a poll. A false event still
		 * shows, since it takes another to set it right.
		 */
		require(was_present != shown(P(PRESENT)) ||
			(lately(truth.cause_ms) && truth.cause_ms >= world.event_ms[1]),
			"an event without a cause");
		world.event_ms[1] = world.event_ms[0];
		world.event_ms[0] = began_ms;
	}
}

static void random_lives_never_mislead(void **state)
{
	unsigned long transfers = setting("BQ2040_TRANSFERS", QUICK_TRANSFERS);

	create_world();
	world.faulty = true;
	bay_bind();

	while (adapter.transfers < transfers) {
		run(pick(0, 3) ? pick(1, 60000) : pick(1, 1200000));
		if (!pick(0, 19)) {
			bay_unbind();
			bay_bind();
			/* A burst can outlast the probe. */
			mark(&truth.upset_ms, lately(world.burst_until_ms));
			tally.rebinds++;
		} else if (pick(0, 2)) {
			act();
		}
		/* Others fall between two transfers of a poll, often the one that this causes. */
		if (!pick(0, 2))
			world.act_at = adapter.transfers + pick(1, 100);
	}

	print_message("# %lu transfers, %u events, %lu resets, %lu pulls, %lu swaps, %lu rebinds\n",
		      adapter.transfers, kernel.events, tally.resets, tally.pulls, tally.swaps,
		      tally.rebinds);
	print_message("# %lu bursts, %lu times EDV1, %lu polls with a lost count\n", tally.bursts,
		      tally.edv1, tally.guarded);
	assert_true(tally.resets && tally.pulls && tally.swaps && tally.rebinds && tally.bursts &&
		    tally.edv1 && tally.guarded);
}

static void a_short_charge_after_a_reset_turns_nothing_off(void **state)
{
	create_world();
	bq2040_pack_set_charge(world.pack, 700);
	use(BQ2040_CHARGER_SMART, 0);
	fake_run(40000);
	catch_up();
	use(BQ2040_CHARGER_OFF, 1000);
	fake_run(2000);

	bay_bind();
	assert_in_range(peek(0x0f), 1, 30);
	while (!(peek(0x2f) & 0x0002)) {
		assert_int_equal(shown(P(STATUS)), STATUS(UNKNOWN));
		run(1000);
		catch_up();
	}
	run(2000);
	assert_int_equal(shown(P(STATUS)), STATUS(DISCHARGING));
	assert_in_range(shown(P(CAPACITY)), 0, 1);
}

/* The mean of half an hour, with @count_mah in the gauge */
static unsigned long transfers_a_minute(const char *what, unsigned int poll_ms, u16 count_mah,
					enum bq2040_charger charger, u32 load_ma)
{
	unsigned long before;

	create_world();
	bq2040_pack_set_charge(world.pack, charger ? 100 : 900);
	bq2040_gauge_set_remaining(&world.pack->gauge, count_mah);
	use(charger, load_ma);
	fake_run(61000);
	assert_int_equal(bay_bind_with(BQ2040_STATUS_INTERVAL_MS, poll_ms, false), 0);

	before = adapter.transfers;
	fake_run(30 * 60000);
	print_message("# %s: %.1f transfers a minute\n", what, (adapter.transfers - before) / 30.0);

	return howmany(adapter.transfers - before, 30);
}

static void a_minute_costs_at_most_120_transfers_with_noise(void **state)
{
	assert_in_range(transfers_a_minute("discharging", 9000, 1800, 0, 500), 1, 120);
	assert_in_range(transfers_a_minute("at 2 A", 9000, 1800, 0, 2000), 1, 120);
	assert_in_range(transfers_a_minute("at rest", 9000, 1800, 0, 0), 1, 120);
	assert_in_range(transfers_a_minute("after a reset", 9000, 0, 0, 500), 1, 120);
	assert_in_range(transfers_a_minute("charging", 9000, 200, BQ2040_CHARGER_SMART, 0), 1, 120);
}

static void the_low_traffic_setting_costs_less_than_46(void **state)
{
	assert_in_range(transfers_a_minute("low traffic", 120000, 1800, 0, 500), 1, 45);
	assert_in_range(transfers_a_minute("at 2 A", 120000, 1800, 0, 2000), 1, 45);

	use(BQ2040_CHARGER_SMART, 0);
	kernel.events = 0;
	/* The model's own update takes up to a second. */
	fake_run(1000 + 2000);
	assert_int_equal(shown(P(STATUS)), STATUS(CHARGING));
	assert_int_not_equal(kernel.events, 0);
}

static void a_full_pack_that_wanders_stays_full(void **state)
{
	struct bq2040_pack_setup setup;
	unsigned long before;

	create_world();
	setup = world.pack->setup;
	setup.noise.period_s = 0;
	setup.noise.current_ma = (struct bq2040_wander){ .noise = 4 };
	setup.charger = BQ2040_CHARGER_SMART;
	assert_true(bq2040_pack_configure(world.pack, &setup));
	fake_run(3 * 3600000);
	catch_up();
	use(BQ2040_CHARGER_OFF, 0);
	bay_bind();

	before = adapter.transfers;
	run(10 * 60000);
	assert_int_equal(shown(P(STATUS)), STATUS(FULL));
	assert_int_equal(shown(P(TIME_TO_EMPTY_NOW)), -ENODATA);
	assert_int_equal(kernel.events, 0);
	assert_in_range(adapter.transfers - before, 1, 10 * 120);

	use(BQ2040_CHARGER_OFF, 60);
	run(2000);
	assert_int_equal(shown(P(STATUS)), STATUS(DISCHARGING));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_short_charge_after_a_reset_turns_nothing_off),
		cmocka_unit_test(a_minute_costs_at_most_120_transfers_with_noise),
		cmocka_unit_test(the_low_traffic_setting_costs_less_than_46),
		cmocka_unit_test(a_full_pack_that_wanders_stays_full),
		cmocka_unit_test(random_lives_never_mislead),
	};

	return cmocka_run_group_tests_name("driver-lives", tests, NULL, NULL);
}
