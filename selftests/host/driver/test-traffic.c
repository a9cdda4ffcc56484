// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the reader asks of a healthy pack. At the default intervals, 1.8 s and
 * 9 s, a round is four status checks and a sweep, and at most 34 polls begin
 * in any one minute.
 */

#include "check.h"
#include "fake-pack.h"

#define POLLS_A_MINUTE	34
#define POLLS		1000

typedef void change_fn(unsigned int poll);

static unsigned int busiest_minute(struct registers pack, change_fn *change)
{
	unsigned int total[POLLS + 1] = {}, most = 0;

	fake_insert(pack);
	for (unsigned int poll = 1; poll <= POLLS; poll++) {
		if (change)
			change(poll);
		assert_true((poll % 5 ? poll_status() : poll_sweep()) >= 0);
		total[poll] = fake.transfers;
		if (poll >= POLLS_A_MINUTE)
			most = max_t(int, most, total[poll] - total[poll - POLLS_A_MINUTE]);
	}

	return most;
}

static void set_count(int count_mah, int current_ma, int average_ma)
{
	int *word = fake.now.word;

	word[0x0a] = (u16)current_ma;
	word[0x0b] = (u16)average_ma;
	word[0x0d] = count_mah * 100 / 2000;
	word[0x0e] = count_mah * 100 / 2400;
	word[0x0f] = count_mah;
	word[0x11] = current_ma < 0 ? count_mah * 60 / -current_ma : 65535;
	word[0x12] = average_ma < 0 ? count_mah * 60 / -average_ma : 65535;
	word[0x13] = average_ma > 0 ? (2000 - count_mah) * 60 / average_ma : 65535;
}

/* 2 A is 1 mAh a poll. */
static void drain(unsigned int poll)
{
	set_count(1500 - poll, -2000, -2000);
}

static void fill(unsigned int poll)
{
	set_count(500 + poll, 2000, 2000);
}

/* A walking robot: anything from 0.3 to 3.7 A, and a voltage that sags with it */
static void walk(unsigned int poll)
{
	int load_ma = 300 + rand() % 3400;

	set_count(1500 - poll, -load_ma, -1800 - rand() % 400);
	fake.now.word[0x09] = 15400 - load_ma / 4;
}

/* The gauge repeats an alarm every 10 s. */
static void drain_with_alarm(unsigned int poll)
{
	drain(poll);
	if (poll % 5 == 2)
		assert_int_equal(bq2040_read_alarms(&fake.reader, &fake.state), BQ2040_NOTHING_NEW);
}

static void trickle(unsigned int poll)
{
	set_count(2000, 50, 50);
}

static void no_minute_has_more_than_150_transfers(void **state)
{
	assert_in_range(busiest_minute(discharging, NULL), 1, 150);
	assert_in_range(busiest_minute(discharging, drain), 1, 150);
	assert_in_range(busiest_minute(discharging, drain_with_alarm), 1, 150);
	assert_in_range(busiest_minute(discharging, walk), 1, 150);
	assert_in_range(busiest_minute(resting(), NULL), 1, 150);
	assert_in_range(busiest_minute(charging(), NULL), 1, 150);
	assert_in_range(busiest_minute(full(), NULL), 1, 150);
	assert_in_range(busiest_minute(just_reset(), NULL), 1, 150);
}

static void nor_while_the_pack_fills(void **state)
{
	fake_load(charging());
	fill(0);
	assert_in_range(busiest_minute(fake.now, fill), 1, 150);

	fake_load(full());
	trickle(0);
	assert_in_range(busiest_minute(fake.now, trickle), 1, 150);
}

static void each_sweep_shows_a_moving_pack_exactly(void **state)
{
	fake_insert(discharging);
	for (unsigned int poll = 5; poll <= POLLS; poll += 5) {
		walk(poll);
		assert_int_equal(poll_sweep(), BQ2040_MEASURED);
		assert_int_equal(fake_difference(&fake.now), -1);
	}
}

/* The gauge learns at a valid charge, which sets VQ. */
static void what_the_gauge_learns_is_read_with_the_flag_or_in_turn(void **state)
{
	static const u8 learned[] = { 0x01, 0x02, 0x03, 0x0c, 0x10, 0x14, 0x17 };
	const struct registers packs[] = { discharging, charging(), resting(), full() };

	for (size_t i = 0; i < ARRAY_SIZE(packs) * ARRAY_SIZE(learned); i++) {
		int *word = &fake.now.word[learned[i % ARRAY_SIZE(learned)]];

		fake_insert(packs[i / ARRAY_SIZE(learned)]);
		++*word;
		fake.now.word[0x2f] ^= 0x0020;
		sweeps(1);
		assert_int_equal(fake_difference(&fake.now), -1);

		++*word;
		sweeps(TURN);
		assert_int_equal(fake_difference(&fake.now), -1);
	}
}

static void a_charge_keeps_its_request_and_its_time_fresh(void **state)
{
	fake_insert(charging());
	for (int i = 1; i < 4; i++) {
		set_count(1500 + 5 * i, 1500, 1500);
		fake.now.word[0x13] = 20 - i;
		sweeps(1);
		assert_int_equal(fake_difference(&fake.now), -1);
	}
	fake.now.word[0x14] = 100;
	sweeps(1);
	assert_int_equal(property(P(CONSTANT_CHARGE_CURRENT_MAX)), 100000);
}

static void a_time_ends_with_its_current(void **state)
{
	fake_load(resting());
	set_count(1500, 0, -10);
	fake_insert(fake.now);
	set_count(1500, 0, 0);
	sweeps(1);
	assert_int_equal(fake_difference(&fake.now), -1);
}

/* One word is changed, and then one sweep takes this many reads of it. */
static void only_a_surprise_is_read_again(void **state)
{
	static const struct {
		u8 cmd;
		int change, reads;
	} rows[] = {
		{ 0x08, 10, 1 }, { 0x08, -11, 2 }, { 0x09, -119, 1 }, { 0x09, 120, 2 },
		{ 0x0a, 74, 1 }, { 0x0a, -75, 2 }, { 0x0b, -68, 1 }, { 0x0b, 69, 2 },
		{ 0x11, 6, 1 }, { 0x11, -7, 2 }, { 0x12, -7, 1 }, { 0x12, 8, 2 },
		/* Three to believe it, and one in the pass that follows */
		{ 0x0f, 2, 1 }, { 0x0f, 3, 4 }, { 0x0f, -5, 1 }, { 0x0f, -6, 4 }, { 0x0d, 1, 4 },
		{ 0x16, 0x0100, 4 }, { 0x2f, 0x0008, 4 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		unsigned long rereads;

		fake_insert(discharging);
		rereads = fake.reader.bus.rereads;
		fake.now.word[rows[i].cmd] += rows[i].change;
		sweeps(1);
		if (fake.reads[rows[i].cmd] != rows[i].reads)
			fail_msg("row %zu took %u reads", i, fake.reads[rows[i].cmd]);
		/* That pass reads 11 other words twice. */
		assert_int_equal(fake.reader.bus.rereads - rereads,
				 rows[i].reads == 4 ? 2 + 11 : rows[i].reads - 1);
	}
}

/* The pack moves from one count and current to another, and a word then takes so many reads. */
static void what_the_other_registers_imply_is_no_surprise(void **state)
{
	static const struct {
		int from_mah, from_ma, to_mah, to_ma, age_s, cmd, reads;
	} rows[] = {
		{ 1500, -1000, 1500, -2000, 10, 0x11, 1 },
		{ 1500, -1000, 1500, -2000, 10, 0x12, 1 },
		{ 1500, 1000, 1500, 2000, 10, 0x13, 1 },
		{ 50, -30, 1, -30, 3600, 0x11, 1 },
		{ 1999, 30, 1999, 60, 10, 0x13, 1 },
		{ 1999, 60, 2000, 60, 60, 0x13, 1 },
		{ 1, -30, 0, -30, 3600, 0x0f, 1 },
		{ 1900, -900, 100, -900, 3600, 0x0f, 1 },
		{ 100, 900, 1900, 900, 3600, 0x0f, 1 },
		{ 0, 900, 0, 900, 3600, 0x0f, 1 },
		{ 0, -900, 1, -900, 3600, 0x0f, 4 },
		{ 2, 0, 0, 0, 10, 0x0f, 4 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		fake_load(discharging);
		fake.now.word[0x0c] = 2;
		set_count(rows[i].from_mah, rows[i].from_ma, rows[i].from_ma);
		fake_insert(fake.now);
		set_count(rows[i].to_mah, rows[i].to_ma, rows[i].to_ma);
		fake.reader.age_s = rows[i].age_s;
		sweeps(1);
		if (fake.reads[rows[i].cmd] != rows[i].reads)
			fail_msg("row %zu took %u reads", i, fake.reads[rows[i].cmd]);
	}
}

/* 31 commands, of which the 11 that change but are not in each sweep are read twice */
static void reading_everything_takes_one_pass_if_nothing_is_new(void **state)
{
	struct registers odd = resting();

	fake_insert(discharging);
	memset(&fake.reader.draft, 0, sizeof(fake.reader.draft));
	assert_int_equal(poll_everything(), BQ2040_MEASURED);
	assert_int_equal(fake.transfers, 31 + 11);

	/* Neither a lasting word against all predictions, nor a refused string, nor 1 mA is new. */
	odd.word[0x0b] = 0xffff;
	odd.word[0x0d] = 0;
	odd.word[0x0f] = 1000;
	odd.word[0x12] = 60000;
	odd.text[1] = NULL;
	fake_insert(odd);
	sweeps(1);
	assert_int_equal(fake.reads[0x12], 0);
	fake.state.word[0x12] = 100;
	assert_int_equal(poll_everything(), BQ2040_MEASURED);
	assert_int_equal(fake.reads[0x12], 2);
	assert_int_equal(fake.reads[0x1c], 2);
}

static void a_percentage_of_nothing_is_read_like_any_word(void **state)
{
	struct registers pack = just_reset();

	pack.word[0x10] = 0;
	pack.word[0x0f] = 1;
	pack.word[0x0d] = 100;
	fake_insert(pack);
	fake.faults[0] = (struct fault){ 0x0d, 50, 0, 2 };
	sweeps(1);
	assert_int_equal(fake.state.word[0x0d], 100);
}

static void a_string_takes_three_reads_alike_out_of_seven(void **state)
{
	static const struct {
		struct fault fault;
		int outcome, reads;
	} rows[] = {
		{ {}, BQ2040_SURPRISE, 3 },
		{ { ANY, 0x4141, 0, 4, 3 }, BQ2040_SURPRISE, 7 },
		{ { ANY, 0xffff, 0, U32_MAX }, -EIO, 7 },
		{ { ANY, NAK, 0, U32_MAX }, NAK, 1 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		fake_load(discharging);
		adapter.functionality = I2C_FUNC_I2C;
		fake.faults[0] = rows[i].fault;
		assert_int_equal(bq2040_check(&fake.reader.bus, &fake.state,
					      &(struct bq2040_query){ .cmd = 0x21, .tries = 1 }),
				 rows[i].outcome);
		assert_int_equal(fake.transfers, rows[i].reads);
		assert_int_equal(fake.reader.bus.rereads, rows[i].reads - 1);
	}
}

static void one_check_sees_the_end_of_a_discharge_with_a_lost_count(void **state)
{
	for (int refused = 0; refused < 2; refused++) {
		struct registers pack = just_reset();

		pack.word[0x2f] = refused ? NAK : 0;
		fake_insert(pack);
		fake.now.word[refused ? 0x16 : 0x2f] |= refused ? 0x0800 : 0x0002;
		assert_int_equal(poll_status(), BQ2040_MEASURED);
		assert_int_equal(property(P(CAPACITY_LEVEL)), LEVEL(CRITICAL));
	}
}

static void an_error_code_is_no_news(void **state)
{
	fake_insert(resting());
	fake.now.word[0x16] |= 7;
	assert_int_equal(poll_status(), BQ2040_NOTHING_NEW);
	assert_int_equal(fake.transfers, 2);
	sweeps(1);
	assert_int_equal(fake.state.word[0x16], 0x00c0);
}

static void a_missing_command_costs_one_transfer(void **state)
{
	struct registers pack = discharging;

	pack.word[0x2f] = NAK;
	fake_load(pack);
	assert_int_equal(poll_new(), BQ2040_MEASURED);
	/* Once it has had four tries in each of two passes */
	assert_int_equal(fake.reads[0x2f], 8);
	sweeps(1);
	assert_int_equal(fake.reads[0x2f], 9);
}

static void fixed_data_is_read_once(void **state)
{
	static const u8 fixed[] = {
		0x15, 0x18, 0x19, 0x1a, 0x1b, 0x20, 0x21, 0x22, 0x23, 0x3e, 0x3f,
	};

	busiest_minute(discharging, drain);
	for (size_t i = 0; i < ARRAY_SIZE(fixed); i++)
		assert_int_equal(fake.reads[fixed[i]], 0);
}

static void one_check_sees_each_change_of_status(void **state)
{
	struct registers emptied = just_reset(), full_under_load = full();
	const struct {
		struct registers from, *to;
	} steps[] = {
		{ just_reset(), &emptied },
		{ full(), &full_under_load },
	};
	const struct registers packs[] = { discharging, charging(), resting(), full() };

	emptied.word[0x2f] |= 0x0002;
	full_under_load.word[0x0a] = (u16)-300;

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		fake_insert(steps[i].from);
		fake.now = *steps[i].to;
		assert_int_equal(poll_status(), BQ2040_MEASURED);
		assert_int_equal(property(POWER_SUPPLY_PROP_STATUS),
				 POWER_SUPPLY_STATUS_DISCHARGING);
	}

	for (size_t from = 0; from < 4; from++) {
		for (size_t to = 0; to < 4; to++) {
			if (from == to)
				continue;
			fake_insert(packs[from]);
			fake.now = packs[to];
			assert_int_equal(poll_status(), BQ2040_MEASURED);
			assert_int_equal(fake_difference(&fake.now), -1);
		}
	}
}

static void one_check_sees_an_empty_bay(void **state)
{
	const struct registers packs[] = {
		discharging, charging(), resting(), full(), just_reset(),
	};
	static const int bays[] = { NAK, 0x0000, 0xffff };

	for (size_t i = 0; i < ARRAY_SIZE(packs) * ARRAY_SIZE(bays); i++) {
		fake_insert(packs[i / ARRAY_SIZE(bays)]);
		fake.faults[0] = (struct fault){ ANY, bays[i % ARRAY_SIZE(bays)], 0, U32_MAX };
		assert_true(poll_status() < 0);
		if (fake.faults[0].answer == NAK)
			assert_int_equal(fake.transfers, 4);
	}
}

static void an_empty_bay_costs_two_transfers(void **state)
{
	static const int bays[] = { NAK, 0x0000, 0xffff };

	for (size_t i = 0; i < ARRAY_SIZE(bays); i++) {
		fake_load(discharging);
		fake.faults[0] = (struct fault){ ANY, bays[i], 0, U32_MAX };
		assert_true(poll_new() < 0);
		assert_int_equal(fake.transfers, 2);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(no_minute_has_more_than_150_transfers),
		cmocka_unit_test(nor_while_the_pack_fills),
		cmocka_unit_test(each_sweep_shows_a_moving_pack_exactly),
		cmocka_unit_test(what_the_gauge_learns_is_read_with_the_flag_or_in_turn),
		cmocka_unit_test(a_charge_keeps_its_request_and_its_time_fresh),
		cmocka_unit_test(a_time_ends_with_its_current),
		cmocka_unit_test(only_a_surprise_is_read_again),
		cmocka_unit_test(what_the_other_registers_imply_is_no_surprise),
		cmocka_unit_test(reading_everything_takes_one_pass_if_nothing_is_new),
		cmocka_unit_test(a_percentage_of_nothing_is_read_like_any_word),
		cmocka_unit_test(a_string_takes_three_reads_alike_out_of_seven),
		cmocka_unit_test(one_check_sees_the_end_of_a_discharge_with_a_lost_count),
		cmocka_unit_test(an_error_code_is_no_news),
		cmocka_unit_test(a_missing_command_costs_one_transfer),
		cmocka_unit_test(fixed_data_is_read_once),
		cmocka_unit_test(one_check_sees_each_change_of_status),
		cmocka_unit_test(one_check_sees_an_empty_bay),
		cmocka_unit_test(an_empty_bay_costs_two_transfers),
	};

	return cmocka_run_group_tests_name("driver-traffic", tests, NULL, NULL);
}
