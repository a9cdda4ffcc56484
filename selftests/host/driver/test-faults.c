// SPDX-License-Identifier: GPL-2.0-only
/*
 * The reader on a bad bus. Each fault is tried at every transfer of a poll,
 * which a test on a real clock cannot do.
 */

#include "check.h"
#include "fake-pack.h"

/* More transfers than any poll of a healthy pack makes */
#define POLL_MAX	160
#define FOREVER		U32_MAX

static const int wild_words[] = { 0x0000, 0xffff, 0x8000, 0x7fff, 0x00ff, 0xff00, 0x1234, 0x0001 };

#define for_each_wild_word(wild) \
	for (const int *wild = wild_words; wild < wild_words + ARRAY_SIZE(wild_words); wild++)

static struct registers situation(unsigned int index)
{
	const struct registers all[] = { discharging, charging(), resting(), full(), just_reset() };

	return all[index];
}

#define for_each_situation(index)	for (unsigned int index = 0; index < 5; index++)

/* fake_insert(), without the time that reading the same pack again takes */
static void reinsert(const struct registers *pack)
{
	static struct fake inserted;

	if (memcmp(&inserted.now, pack, sizeof(*pack))) {
		fake_insert(*pack);
		inserted = fake;
	}
	fake = inserted;
}

static void expect_published(const struct registers *truth)
{
	const struct fault *fault = fake.faults;
	int cmd = fake_difference(truth);

	if (cmd >= 0)
		fail_msg("0x%02x is 0x%04x after answer %d to %d from read %u, %u reads, period %u",
			 cmd, fake.state.word[cmd], fault->answer, fault->cmd, fault->first,
			 fault->count, fault->period);
}

/* Four status checks and a sweep, none of which may publish anything but @truth */
static void round_shows(const struct registers *truth)
{
	for (int i = 0; i < 5; i++) {
		int outcome = i < 4 ? poll_status() : poll_sweep();

		assert_true(outcome == BQ2040_NOTHING_NEW || outcome == BQ2040_MEASURED);
		expect_published(truth);
	}
}

static void one_wild_word_is_never_published(void **state)
{
	for_each_situation(s) {
		struct registers truth = situation(s);

		for_each_wild_word(wild) {
			for (unsigned int at = 0; at < POLL_MAX; at++) {
				reinsert(&truth);
				fake.faults[0] = (struct fault){ ANY, *wild, at, 1 };
				round_shows(&truth);
				assert_int_equal(poll_everything(), BQ2040_MEASURED);
				expect_published(&truth);
			}
		}
	}
}

static void one_wild_word_or_two_do_not_spoil_an_insertion(void **state)
{
	for_each_wild_word(wild) {
		for (unsigned int at = 0; at < 2 * POLL_MAX; at++) {
			fake_load(discharging);
			fake.faults[0] = (struct fault){ ANY, *wild, at / 2, 1 + at % 2 };
			if (poll_new() < 0) {
				/* Both of the reads that look for a pack were blank. */
				assert_int_equal(at, 1);
				assert_int_equal(poll_new(), BQ2040_MEASURED);
			}
			expect_published(&discharging);
		}
	}
}

static void a_burst_of_blank_words_is_never_published(void **state)
{
	static const int blanks[] = { 0x0000, 0xffff, NAK };

	for_each_situation(s) {
		struct registers truth = situation(s);

		for (unsigned int i = 0; i < 3 * 30 * 70; i++) {
			reinsert(&truth);
			fake.faults[0] = (struct fault){ ANY, blanks[i % 3], i / 3 % 30,
							 1 + i / 90 };
			for (int poll = 0; poll < 5; poll++) {
				int outcome = poll == 1 ? poll_sweep() : poll_status();

				if (outcome < 0)
					outcome = poll_everything();
				assert_int_not_equal(outcome, BQ2040_OTHER_PACK);
				expect_published(&truth);
			}
		}
	}
}

static void a_burst_of_blank_words_does_not_spoil_an_insertion(void **state)
{
	for (unsigned int i = 0; i < 2 * POLL_MAX * 40; i++) {
		fake_load(discharging);
		fake.faults[0] = (struct fault){ ANY, i % 2 ? 0xffff : 0, i / 2 % POLL_MAX,
						 1 + i / 2 / POLL_MAX };
		if (poll_new() == BQ2040_MEASURED)
			expect_published(&discharging);
	}
}

static void every_other_read_wrong_is_never_published(void **state)
{
	for_each_situation(s) {
		struct registers truth = situation(s);

		for_each_wild_word(wild) {
			for (int i = 0; i < 2 * 65; i++) {
				reinsert(&truth);
				fake.faults[0] = (struct fault){ i / 2 - 1, *wild, i % 2,
								 FOREVER, 2 };
				for (int round = 0; round < 3; round++)
					round_shows(&truth);
			}
		}
	}
}

static void every_other_read_blank_hides_no_change(void **state)
{
	struct registers after = charging();

	after.word[0x0d] = 40;
	after.word[0x0e] = 33;
	after.word[0x0f] = 800;
	after.word[0x13] = 48;

	for (int i = 0; i < 4 * 65; i++) {
		struct fault fault = { i / 4 - 1, i & 2 ? 0xffff : 0, i % 2, FOREVER, 2 };

		/* 0xffff is what these two really go from or to. */
		if (fault.answer && (fault.cmd == ANY || (fault.cmd >= 0x11 && fault.cmd <= 0x13)))
			continue;

		fake_insert(discharging);
		fake.faults[0] = fault;
		fake.now = after;
		assert_int_equal(poll_status(), BQ2040_MEASURED);
		expect_published(&after);
	}
}

static void every_other_read_blank_does_not_spoil_an_insertion(void **state)
{
	for (int i = 0; i < 4 * 65; i++) {
		fake_load(discharging);
		fake.faults[0] = (struct fault){ i / 4 - 1, i & 2 ? 0xffff : 0, i % 2, FOREVER, 2 };
		assert_int_equal(poll_new(), BQ2040_MEASURED);
		expect_published(&discharging);
	}
}

static void a_false_zero_does_not_hold_the_charge_at_zero(void **state)
{
	for (unsigned int phase = 0; phase < 2; phase++) {
		fake_insert(just_reset());
		fake.faults[0] = (struct fault){ 0x0d, 0, phase, FOREVER, 2 };
		fake.now = charging();
		assert_int_equal(poll_sweep(), BQ2040_MEASURED);
		assert_int_equal(property(POWER_SUPPLY_PROP_CAPACITY), 75);
	}
}

static void naks_and_wrong_words_together(void **state)
{
	for_each_wild_word(wild) {
		for (unsigned int phase = 0; phase < 6; phase++) {
			fake_insert(discharging);
			fake.faults[0] = (struct fault){ ANY, *wild, phase % 2, FOREVER, 2 };
			fake.faults[1] = (struct fault){ ANY, NAK, phase / 2, FOREVER, 3 };
			for (int round = 0; round < 3; round++)
				round_shows(&discharging);
		}
	}
}

static void a_lasting_word_is_published_however_implausible(void **state)
{
	/* The first four are read in turn. */
	static const u8 changing[] = {
		0x03, 0x0c, 0x10, 0x14, 0x08, 0x09, 0x0a, 0x0b, 0x0d, 0x0f, 0x11, 0x12, 0x2f,
	};

	for_each_wild_word(wild) {
		for (size_t i = 0; i < ARRAY_SIZE(changing); i++) {
			fake_insert(discharging);
			fake.now.word[changing[i]] = *wild;
			sweeps(i < 4 ? TURN : 1);
			expect_published(&fake.now);
		}
	}
}

static void a_pack_that_leaves_during_a_sweep_publishes_nothing(void **state)
{
	static const int bays[] = { NAK, 0x0000, 0xffff };

	for (unsigned int i = 0; i < 2 * 3 * 20; i++) {
		struct registers pack = discharging;

		/* A blank serial number cannot show that the pack has gone. */
		pack.word[0x1c] = i % 2 ? 10002 : 0;
		fake_insert(pack);
		fake.faults[0] = (struct fault){ ANY, bays[i / 2 % 3], i / 6, FOREVER };
		assert_int_not_equal(poll_sweep(), BQ2040_OTHER_PACK);
		assert_true(poll_sweep() < 0);
		assert_true(poll_everything() < 0);
		assert_true(poll_new() < 0);
		expect_published(&pack);
	}
}

static void a_swap_at_any_moment_mixes_nothing(void **state)
{
	struct registers twin = full();

	twin.word[0x1c] = 10003;

	for (unsigned int at = 0; at < POLL_MAX; at++) {
		int outcome;

		fake_insert(discharging);
		fake.later = twin;
		fake.change_at = at;
		while ((outcome = poll_sweep()) == BQ2040_MEASURED)
			expect_published(&discharging);
		assert_int_equal(outcome, BQ2040_OTHER_PACK);

		fake_load(discharging);
		fake.later = twin;
		fake.change_at = at;
		/* The first two reads, which only look for a pack, are not kept. */
		if (poll_new() == BQ2040_MEASURED)
			expect_published(fake.state.word[0x1c] == 10002 ? &discharging : &twin);
	}
}

static void any_part_of_the_identity_tells_a_swap(void **state)
{
	static const u8 identity[] = { 0x17, 0x18, 0x19, 0x1b, 0x1c };

	for (size_t i = 0; i < ARRAY_SIZE(identity); i++) {
		fake_insert(discharging);
		fake.now.word[0x0f] = 1400;
		fake.now.word[identity[i]]--;
		assert_int_equal(poll_sweep(), BQ2040_OTHER_PACK);
	}

	fake_insert(discharging);
	fake.now.text[1] = "BQ2041";
	assert_int_equal(poll_everything(), BQ2040_OTHER_PACK);
}

static void a_reset_at_any_moment_is_not_an_empty_battery(void **state)
{
	struct registers learned = discharging;

	learned.word[0x03] = 0;
	learned.word[0x0c] = 2;

	for (unsigned int at = 0; at < 40; at++) {
		fake_insert(learned);
		fake.later = just_reset();
		fake.change_at = at;
		for (int sweep = 0; sweep < 4; sweep++) {
			assert_int_equal(poll_sweep(), BQ2040_MEASURED);
			if (property(POWER_SUPPLY_PROP_STATUS) == POWER_SUPPLY_STATUS_DISCHARGING)
				assert_int_equal(property(POWER_SUPPLY_PROP_CAPACITY), 75);
		}
		assert_int_equal(property(POWER_SUPPLY_PROP_STATUS), POWER_SUPPLY_STATUS_UNKNOWN);
	}
}

static void a_reset_of_a_low_count_is_not_an_empty_battery(void **state)
{
	struct registers low = just_reset();

	/* Only MaxError tells the two apart. */
	low.word[0x0c] = 2;
	low.word[0x0f] = 4;
	fake_insert(low);
	assert_int_equal(property(P(STATUS)), STATUS(DISCHARGING));
	fake.now = just_reset();
	sweeps(1);
	assert_int_equal(property(P(STATUS)), STATUS(UNKNOWN));
}

static void values_that_never_settle_are_published_but_no_such_identity(void **state)
{
	fake_insert(discharging);
	/* Each pass reads it three times. */
	fake.now.word[0x0f] = 1000;
	fake.faults[0] = (struct fault){ 0x0f, 1100, 3, 3 };
	fake.faults[1] = (struct fault){ 0x0f, 1200, 9, 3 };
	sweeps(1);
	assert_int_equal(fake.reads[0x0f], 4 * 3);
	assert_int_equal(property(P(CHARGE_NOW)), 1200000);

	fake_insert(discharging);
	fake.now.word[0x1c] = 1;
	fake.faults[0] = (struct fault){ 0x1c, 2, 3, 3 };
	fake.faults[1] = (struct fault){ 0x1c, 3, 9, 3 };
	assert_int_equal(poll_sweep(), -EAGAIN);
}

static void of_words_that_never_agree_the_best_supported_is_taken(void **state)
{
	/* Good, good, wrong, good, good, wrong, good, with the wrong one nearer to the last */
	fake_insert(discharging);
	fake.now.word[0x02] = 50;
	fake.faults[0] = (struct fault){ 0x02, 11, 2, FOREVER, 3 };
	assert_int_equal(poll_everything(), BQ2040_MEASURED);
	assert_int_equal(fake.state.word[0x02], 50);
	assert_true(fake.reader.bus.rejected >= 2);

	/* Of two that alternate, the one nearer to the last */
	for (int i = 0; i < 4; i++) {
		fake_insert(discharging);
		fake.now.word[0x09] = 14000;
		fake.faults[0] = (struct fault){ 0x09, i & 2 ? 13000 : 17000, i % 2, FOREVER, 2 };
		sweeps(1);
		assert_int_equal(fake.state.word[0x09], 14000);
	}
}

static void a_wrong_word_like_the_last_hides_no_change(void **state)
{
	for (unsigned int at = 0; at < 2; at++) {
		fake_insert(discharging);
		fake.now.word[0x17] = 8;
		fake.faults[0] = (struct fault){ 0x17, 7, at, 1 };
		assert_int_equal(poll_everything(), BQ2040_MEASURED);
		expect_published(&fake.now);
	}
}

static void a_wrong_word_that_passes_as_drift_changes_no_status(void **state)
{
	struct registers pack = resting();

	pack.word[0x0a] = 20;
	fake_insert(pack);
	fake.faults[0] = (struct fault){ 0x0a, 28, 0, 1 };
	sweeps(1);
	assert_int_equal(property(P(STATUS)), STATUS(NOT_CHARGING));
}

static const u16 *script;

static int read_script(u8 cmd, u8 reply[FAKE_REPLY_SIZE])
{
	memcpy(reply, script++, 2);
	return 0;
}

static void which_of_several_readings_is_believed(void **state)
{
	static const struct {
		u8 cmd;
		u16 old, reads[7], want;
	} rows[] = {
		/* A blank word does not agree with its neighbour. */
		{ 0x0f, 900, { 2, 0, 0, 2, 2, 2 }, 2 },
		/* Two blanks are not enough for a current, nor one old word against new ones. */
		{ 0x0a, 900, { 0, 0, 900, 900 }, 900 },
		{ 0x02, 50, { 7, 50, 7, 7, 7 }, 7 },
		/* The nearer of two blanks, a blank before a stray, the nearest stray, the later */
		{ 0x02, 50, { 0xffff, 0, 0xffff, 0, 0xffff, 0, 0xffff }, 0 },
		{ 0x02, 50, { 0, 0, 51, 0, 0, 52, 0 }, 0 },
		{ 0x02, 50, { 10, 20, 51, 30, 40, 70, 80 }, 51 },
		{ 0x02, 50, { 60, 60, 40, 60, 40, 60, 40 }, 40 },
		/* Three that differ only in their error code agree. */
		{ 0x16, 0x00c0, { 7, 1, 0, 0x80, 0x80, 0x80 }, 0 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		const struct bq2040_query query = { rows[i].cmd, 1, rows[i].cmd == 0x0a };

		fake_insert(discharging);
		fake.state.word[query.cmd] = rows[i].old;
		script = rows[i].reads;
		adapter.read = read_script;
		bq2040_check(&fake.reader.bus, &fake.state, &query);
		assert_int_equal(fake.state.word[query.cmd], rows[i].want);
	}
}

static void no_count_predicts_exactly_no_time(void **state)
{
	struct registers flat = just_reset();

	flat.word[0x2f] |= 0x0003;
	fake_insert(flat);
	fake.faults[0] = (struct fault){ 0x11, 1, 0, 1 };
	sweeps(1);
	assert_int_equal(property(P(TIME_TO_EMPTY_NOW)), 0);
}

static void no_time_has_passed_for_a_new_pack(void **state)
{
	fake_load(discharging);
	fake.now.word[0x0a] = (u16)-5400;
	fake.faults[0] = (struct fault){ 0x0f, 1497, 3, 1 };
	assert_int_equal(poll_new(), BQ2040_MEASURED);
	assert_int_equal(property(P(CHARGE_NOW)), 1500000);
}

static void a_flipped_bit_does_not_pass_as_rounding(void **state)
{
	struct registers pack = discharging;

	pack.word[0x0d] = 74;
	pack.word[0x0f] = 1490;
	fake_insert(pack);
	fake.faults[0] = (struct fault){ 0x0d, 75, 0, 1 };
	sweeps(1);
	assert_int_equal(property(P(CAPACITY)), 74);
	assert_int_equal(fake.reader.bus.rejected, 1);

	/* A chip that rounds up is no surprise. */
	fake.now.word[0x0d] = 75;
	fake.reads[0x0d] = 0;
	sweeps(1);
	assert_int_equal(property(P(CAPACITY)), 75);
	assert_int_equal(fake.reads[0x0d], 2);
}

static void a_pack_that_refuses_a_vital_command_does_not_answer(void **state)
{
	static const u8 vital[] = { 0x09, 0x0a, 0x0c, 0x0f, 0x10, 0x16, 0x18, 0x19 };

	for (size_t i = 0; i < ARRAY_SIZE(vital); i++) {
		fake_load(discharging);
		fake.now.word[vital[i]] = NAK;
		assert_int_equal(poll_new(), NAK);
	}
}

static void a_refused_command_costs_only_its_own_value(void **state)
{
	fake_insert(discharging);
	fake.now.word[0x08] = NAK;
	assert_int_equal(poll_sweep(), BQ2040_MEASURED);
	expect_published(&fake.now);
	assert_int_equal(property(POWER_SUPPLY_PROP_TEMP), -ENODATA);

	fake.now = discharging;
	assert_int_equal(poll_sweep(), BQ2040_MEASURED);
	expect_published(&discharging);

	fake.now.word[0x1c] = NAK;
	assert_int_equal(poll_sweep(), NAK);

	fake.now = discharging;
	fake.now.word[0x0f] = NAK;
	assert_int_equal(poll_sweep(), NAK);
}

static void a_string_that_was_refused_is_asked_for_again(void **state)
{
	struct registers mute = discharging;

	mute.text[1] = NULL;
	fake_insert(mute);
	expect_published(&mute);

	fake.now = discharging;
	sweeps(TURN);
	expect_published(&discharging);
}

static void a_string_that_stops_coming_is_kept(void **state)
{
	fake_insert(discharging);
	fake.now.text[0] = "";
	fake.now.text[1] = NULL;
	assert_int_equal(poll_everything(), BQ2040_MEASURED);
	expect_published(&discharging);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(one_wild_word_is_never_published),
		cmocka_unit_test(one_wild_word_or_two_do_not_spoil_an_insertion),
		cmocka_unit_test(a_burst_of_blank_words_is_never_published),
		cmocka_unit_test(a_burst_of_blank_words_does_not_spoil_an_insertion),
		cmocka_unit_test(every_other_read_wrong_is_never_published),
		cmocka_unit_test(every_other_read_blank_hides_no_change),
		cmocka_unit_test(every_other_read_blank_does_not_spoil_an_insertion),
		cmocka_unit_test(a_false_zero_does_not_hold_the_charge_at_zero),
		cmocka_unit_test(naks_and_wrong_words_together),
		cmocka_unit_test(a_lasting_word_is_published_however_implausible),
		cmocka_unit_test(a_pack_that_leaves_during_a_sweep_publishes_nothing),
		cmocka_unit_test(a_swap_at_any_moment_mixes_nothing),
		cmocka_unit_test(any_part_of_the_identity_tells_a_swap),
		cmocka_unit_test(a_reset_at_any_moment_is_not_an_empty_battery),
		cmocka_unit_test(a_reset_of_a_low_count_is_not_an_empty_battery),
		cmocka_unit_test(values_that_never_settle_are_published_but_no_such_identity),
		cmocka_unit_test(of_words_that_never_agree_the_best_supported_is_taken),
		cmocka_unit_test(a_wrong_word_like_the_last_hides_no_change),
		cmocka_unit_test(a_wrong_word_that_passes_as_drift_changes_no_status),
		cmocka_unit_test(which_of_several_readings_is_believed),
		cmocka_unit_test(no_count_predicts_exactly_no_time),
		cmocka_unit_test(no_time_has_passed_for_a_new_pack),
		cmocka_unit_test(a_flipped_bit_does_not_pass_as_rounding),
		cmocka_unit_test(a_pack_that_refuses_a_vital_command_does_not_answer),
		cmocka_unit_test(a_refused_command_costs_only_its_own_value),
		cmocka_unit_test(a_string_that_was_refused_is_asked_for_again),
		cmocka_unit_test(a_string_that_stops_coming_is_kept),
	};

	return cmocka_run_group_tests_name("driver-faults", tests, NULL, NULL);
}
