// SPDX-License-Identifier: GPL-2.0-only
/*
 * The bound driver on a clock: when it polls, what it announces and what it logs.
 */

#include "fake-pack.h"

#define HOUR_MS		3600000

static void bind_to(struct registers pack)
{
	fake_load(pack);
	bay_bind();
}

/* For times that are exact to the millisecond */
static void stop_the_bus_clock(void)
{
	adapter.transfer_us = 0;
	kernel.now_us += 1000 - kernel.now_us % 1000;
}

static void bind_idle(void)
{
	assert_int_equal(bay_bind_with(HOUR_MS, HOUR_MS, false), 0);
}

static void expect_log(unsigned int lines, const char *words)
{
	assert_int_equal(kernel.lines, lines);
	if (!strstr(kernel.line, words))
		fail_msg("'%s' lacks '%s'", kernel.line, words);
}

static u64 ms_to_event(void)
{
	unsigned int events = kernel.events;
	u64 began_ms = get_jiffies_64();

	while (kernel.events == events)
		assert_true(fake_run_next(began_ms + 60000));

	return get_jiffies_64() - began_ms;
}

static unsigned long polls_in(u64 span_ms)
{
	unsigned long before = bay.polls;

	fake_run(span_ms);
	return bay.polls - before;
}

static void the_supply_is_complete_when_it_appears(void **state)
{
	for (int lost = 0; lost <= 6; lost++) {
		fake_load(discharging);
		fake.faults[0] = (struct fault){ ANY, NAK, 0, lost };
		bay_bind();
		assert_int_equal(shown(P(CAPACITY)), lost < 6 ? 75 : -ENODEV);
		assert_int_equal(bay.polls, min(lost / 2 + 1, 3));
		assert_int_equal(bay.failed_polls, lost / 2);
		assert_int_equal(kernel.events + kernel.lines, 0);
	}
	assert_in_range(ms_to_event(), 1700, 2000);
	assert_int_equal(bay.events, 1);
}

static void a_change_of_status_is_announced_within_2_s(void **state)
{
	struct registers small_load = full();
	const struct {
		struct registers pack;
		int status;
	} steps[] = {
		{ charging(), STATUS(CHARGING) }, { full(), STATUS(FULL) },
		{ resting(), STATUS(NOT_CHARGING) }, { discharging, STATUS(DISCHARGING) },
	};

	for (int phase_ms = 0; phase_ms < 9000; phase_ms += 700) {
		bind_to(discharging);
		for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
			fake_run(phase_ms);
			fake.now = steps[i].pack;
			assert_in_range(ms_to_event(), 0, 2000);
			assert_int_equal(shown(P(STATUS)), steps[i].status);
		}
		assert_int_equal(kernel.events, ARRAY_SIZE(steps));
	}

	/* 60 mA is less than 1 % of this pack. */
	small_load.word[0x18] = 10000;
	bind_to(small_load);
	fake.now.word[0x0a] = (u16)-60;
	assert_in_range(ms_to_event(), 0, 2000);
	assert_int_equal(shown(P(STATUS)), STATUS(DISCHARGING));
}

static void measurements_are_read_every_9_s(void **state)
{
	bind_to(discharging);
	/* A sweep that a check brings about starts the 9 s again. */
	fake.now = resting();
	ms_to_event();
	for (int voltage_mv = 15000; voltage_mv > 14000; voltage_mv -= 200) {
		fake.now.word[0x09] = voltage_mv;
		assert_int_equal(polls_in(8500), 4);
		assert_int_not_equal(shown(P(VOLTAGE_NOW)), voltage_mv * 1000);
		assert_int_equal(polls_in(500), 1);
		assert_int_equal(shown(P(VOLTAGE_NOW)), voltage_mv * 1000);
	}
	assert_int_equal(kernel.events, 1);
}

static void silence_is_a_removal_after_3_s(void **state)
{
	unsigned long failed;

	bind_to(discharging);
	for (int spell = 0; spell < 3; spell++) {
		adapter.error = NAK;
		fake_run(2900);
		adapter.error = 0;
		fake_run(10000);
	}
	assert_int_equal(kernel.events + kernel.lines, 0);

	failed = bay.failed_polls;
	stop_the_bus_clock();
	adapter.blocks = BLOCKS_ANY_COUNT;
	fake.faults[0] = (struct fault){ ANY, 0xffff, 0, U32_MAX };
	while (bay.failed_polls == failed)
		assert_true(fake_run_next(get_jiffies_64() + 2000));
	bay.has_at_rate = true;
	assert_int_equal(ms_to_event(), 3000);
	assert_int_equal(bay.failed_polls - failed, 7);
	assert_int_equal(shown(P(PRESENT)), 0);
	assert_int_equal(shown(P(STATUS)), STATUS(UNKNOWN));
	assert_int_equal(bq2040_word(&bay.state, 0x09), -ENODEV);
	assert_false(bay.has_at_rate);

	assert_int_equal(polls_in(3000 + 10 * 1800), 11);
	assert_int_equal(kernel.events, 1);
	expect_log(1, "battery does not answer");

	fake.faults[0].count = 0;
	assert_in_range(ms_to_event(), 0, 2000);
	assert_int_equal(shown(P(CAPACITY)), 75);
}

static void a_swap_shows_as_3_s_of_empty_bay(void **state)
{
	bind_to(discharging);
	/* The strings are compared only after a silence or a surprise. */
	adapter.error = NAK;
	fake_run(2000);
	adapter.error = 0;
	stop_the_bus_clock();
	fake.now.text[1] = "BQ2041";
	assert_in_range(ms_to_event(), 0, 600);
	assert_int_equal(shown(P(PRESENT)), 0);
	expect_log(1, "battery replaced");

	bq_poller_poll_now(&bay.poller, BQ_POLL_VERIFY);
	assert_int_equal(ms_to_event(), 3000);
	assert_int_equal(shown(P(PRESENT)), 1);
	assert_int_equal(polls_in(9000), 5);
}

static void kicks_are_prompt_and_merged(void **state)
{
	unsigned long before;

	fake_load(discharging);
	bind_idle();
	fake.now.word[0x09] = 15000;
	stop_the_bus_clock();
	before = adapter.transfers;
	bq_poller_poll_now(&bay.poller, BQ_POLL_NONE);
	bq_poller_kick(&bay.poller, BQ_POLL_ALARM);
	assert_int_equal(polls_in(1), 1);
	assert_int_equal(adapter.transfers - before, 1);

	bq_poller_kick(&bay.poller, BQ_POLL_MEASURE);
	bq_poller_kick(&bay.poller, BQ_POLL_ALARM);
	assert_int_equal(polls_in(248), 0);
	assert_int_equal(polls_in(1), 1);
	assert_int_equal(polls_in(60000), 0);
	assert_int_equal(shown(P(VOLTAGE_NOW)), 15000000);

	fake.now.word[0x16] = 0x10c0;
	bq_poller_kick(&bay.poller, BQ_POLL_ALARM);
	assert_in_range(ms_to_event(), 0, 100);
	assert_int_equal(shown(P(HEALTH)), HEALTH(OVERHEAT));
}

/* The count may have moved further the longer it has not been read. */
static void the_reader_knows_how_old_its_state_is(void **state)
{
	fake_load(discharging);
	bind_idle();
	bq_poller_stop(&bay.poller);
	fake_run(100000);
	bq_poller_poll_now(&bay.poller, BQ_POLL_MEASURE);
	assert_int_equal(bay.reader.age_s, 101);
	fake_run(1000ULL * HOUR_MS);
	bq_poller_poll_now(&bay.poller, BQ_POLL_MEASURE);
	assert_int_equal(bay.reader.age_s, 3601);
}

static int count_measurements(struct bq_poller *poller, enum bq_poll_kind kind)
{
	bay.polls += kind == BQ_POLL_MEASURE;
	return BQ_POLL_DONE;
}

/* As the bq201x driver's polls do */
static void a_poll_that_does_just_as_asked_restarts_its_interval(void **state)
{
	bind_to(discharging);
	bay.poller.ops = &(struct bq_poller_ops){ .poll = count_measurements };
	assert_int_equal(polls_in(90000), 10);
}

static void alarms_put_no_check_off(void **state)
{
	bind_to(discharging);
	fake.now.word[0x0a] = 0;
	for (int i = 0; i < 4; i++) {
		bq_poller_kick(&bay.poller, BQ_POLL_ALARM);
		fake_run(500);
	}
	assert_int_equal(shown(P(STATUS)), STATUS(NOT_CHARGING));
}

static void nothing_is_polled_between_stop_and_resume(void **state)
{
	bind_to(discharging);
	bq_poller_stop(&bay.poller);
	bq_poller_kick(&bay.poller, BQ_POLL_MEASURE);
	assert_int_equal(polls_in(60000), 0);

	fake.now.word[0x02] = 20;
	bq_poller_poll_now(&bay.poller, BQ_POLL_VERIFY);
	assert_int_equal(bay.state.word[0x02], 20);
	assert_int_equal(polls_in(60000), 0);

	bq_poller_resume(&bay.poller);
	assert_int_equal(polls_in(9100), 6);
	bay_unbind();
}

static void intervals_can_be_set_within_limits(void **state)
{
	struct bq_poller *poller = &bay.poller;
	char text[16];

	bind_to(discharging);
	assert_int_equal(bq_poller_interval_store(poller, BQ_INTERVAL_STATUS, "19", 2), -ERANGE);
	assert_int_equal(bq_poller_interval_store(poller, BQ_INTERVAL_STATUS, "3600001", 7),
			 -ERANGE);
	assert_int_equal(bq_poller_interval_store(poller, BQ_INTERVAL_STATUS, "soon", 4), -EINVAL);
	assert_int_equal(bq_poller_interval_store(poller, BQ_INTERVAL_STATUS, "3600000", 7), 7);
	assert_int_equal(polls_in(8000), 0);
	assert_int_equal(bq_poller_interval_store(poller, BQ_INTERVAL_MEASURE, "20", 2), 2);
	assert_int_equal(polls_in(190), 10);
	assert_int_equal(bq_poller_interval_show(poller, BQ_INTERVAL_MEASURE, text), 3);
	assert_string_equal(text, "20\n");

	fake_load(discharging);
	assert_int_equal(bay_bind_with(19, 9000, false), -EINVAL);
	assert_int_equal(bay_bind_with(1800, 19, false), -EINVAL);
	expect_log(2, "20 to 3600000 ms");
}

static void the_detect_line_tells_at_once(void **state)
{
	struct gpio_desc line = { .value = 1, .irq = 1 };

	fake_load(discharging);
	kernel.detect = &line;
	bind_idle();

	line.value = 0;
	assert_int_equal(kernel.handler(1, kernel.handler_data), IRQ_HANDLED);
	assert_int_equal(ms_to_event(), 0);
	assert_int_equal(polls_in(2 * HOUR_MS), 0);
	assert_int_equal(shown(P(PRESENT)), 0);
	expect_log(1, "battery removed");

	/* A line that cannot be read leaves it to the bus. */
	line.value = -EIO;
	kernel.handler(1, kernel.handler_data);
	assert_in_range(ms_to_event(), 0, 100);
	assert_int_equal(shown(P(PRESENT)), 1);
}

static void a_detect_line_without_an_interrupt_is_polled(void **state)
{
	static const struct {
		int irq, irq_error, lines;
	} rows[] = { { -ENXIO }, { 0 }, { 1, -EINVAL, 1 } };
	struct gpio_desc line;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		line = (struct gpio_desc){ .value = 1, .irq = rows[i].irq };
		fake_load(discharging);
		kernel.detect = &line;
		kernel.irq_error = rows[i].irq_error;
		bay_bind();
		assert_null(kernel.handler);
		assert_int_equal(kernel.lines, rows[i].lines);
		line.value = 0;
		assert_in_range(ms_to_event(), 0, 2000);
	}

	fake_load(discharging);
	kernel.detect = (void *)-EBUSY;
	assert_int_equal(bay_bind_with(1800, 9000, false), -EBUSY);
	kernel.detect = &(struct gpio_desc){ .irq = -EPROBE_DEFER };
	assert_int_equal(bay_bind_with(1800, 9000, false), -EPROBE_DEFER);
	bay_unbind();
	kernel.devm_error = -ENOMEM;
	assert_int_equal(bay_bind_with(1800, 9000, false), -ENOMEM);
}

static void a_change_of_scope_is_announced(void **state)
{
	bind_to(discharging);
	bq2040_set_scope(&bay, BQ2040_SCOPE_SYSTEM);
	assert_int_equal(shown(P(SCOPE)), POWER_SUPPLY_SCOPE_SYSTEM);
	assert_int_equal(kernel.events, 0);
	bq2040_set_scope(&bay, BQ2040_SCOPE_DEVICE);
	assert_int_equal(shown(P(SCOPE)), POWER_SUPPLY_SCOPE_DEVICE);
	assert_int_equal(kernel.events, 1);
	assert_int_equal(kernel.locks, 0);
}

static void an_empty_bay_has_a_level_only_in_device_scope(void **state)
{
	bind_to(discharging);
	bq2040_set_scope(&bay, BQ2040_SCOPE_DEVICE);
	assert_int_equal(shown(P(CAPACITY_LEVEL)), POWER_SUPPLY_CAPACITY_LEVEL_NORMAL);
	bay.poller.ops->removed(&bay.poller);
	assert_int_equal(shown(P(CAPACITY_LEVEL)), POWER_SUPPLY_CAPACITY_LEVEL_UNKNOWN);
	assert_int_equal(shown(P(CAPACITY)), -ENODEV);
	bq2040_set_scope(&bay, BQ2040_SCOPE_SYSTEM);
	assert_int_equal(shown(P(CAPACITY_LEVEL)), -ENODEV);
}

static void readers_get_a_copy_of_the_state(void **state)
{
	struct bq2040_state copy = {};

	bind_to(discharging);
	bq2040_copy_state(&bay, &copy);
	assert_int_equal(bq2040_word(&copy, 0x09), 15200);
	assert_int_equal(kernel.locks, 0);
}

static void broadcasts_are_turned_off_only_on_request(void **state)
{
	bind_to(discharging);
	fake_run(60000);
	assert_int_equal(bay.reader.bus.writes, 0);

	fake_load(discharging);
	assert_int_equal(bay_bind_with(1800, 9000, true), 0);
	for (int resets = 0; resets < 3; resets++) {
		assert_int_equal(fake.now.word[0x03], 0x2080);
		fake_run(60000);
		assert_int_equal(bay.reader.bus.writes, 1 + resets);
		fake.now.word[0x03] = 0x0080;
		fake_run(9100);
	}

	/* That takes one more read in each sweep. */
	adapter.transfers = 0;
	fake_run(600000);
	assert_in_range(adapter.transfers, 1, 1200);
	fake.now.word[0x03] = 0;
	fake_run(9100);
	assert_int_equal(fake.now.word[0x03], 0x2000);

	/* Neither a mode that is not known nor another gauge's is written over. */
	for (int other = 0; other < 2; other++) {
		fake_load(discharging);
		fake.now.word[0x03] = other ? 0x8000 : NAK;
		assert_int_equal(bay_bind_with(1800, 9000, true), 0);
		assert_int_equal(bay.reader.bus.writes, 0);
	}
}

static void an_empty_string_is_not_asked_for_again(void **state)
{
	for (int only_smbus = 0; only_smbus < 2; only_smbus++) {
		fake_load(discharging);
		fake.now.text[3] = "";
		if (only_smbus)
			adapter.functionality = I2C_FUNC_SMBUS_READ_BLOCK_DATA;
		bay_bind();
		fake_run(HOUR_MS);
		bq_poller_poll_now(&bay.poller, BQ_POLL_VERIFY);
		/* Three reads to believe it, and one in the pass that confirms an insertion */
		expect_log(only_smbus ? 4 : 1, "invalid block length");
		assert_true(bq2040_has(&bay.state, 0x23));
	}
}

static void each_trouble_with_the_adapter_is_told_once(void **state)
{
	fake_load(discharging);
	adapter.quirks = I2C_AQ_NO_CLK_STRETCH;
	bay_bind();
	expect_log(1, "cannot stretch the clock");

	for (int spell = 0; spell < 2; spell++) {
		adapter.error = spell ? -EBUSY : -ETIMEDOUT;
		fake_run(2500);
		adapter.error = 0;
		fake_run(10000);
	}
	assert_int_equal(kernel.lines, 1);

	adapter.error = -EBUSY;
	fake_run(60000);
	expect_log(3, "the adapter is busy");
	adapter.error = -ETIMEDOUT;
	fake_run(60000);
	expect_log(4, "the bus times out");
	adapter.error = -EBUSY;
	fake_run(60000);
	assert_int_equal(kernel.lines, 4);
}

static void an_empty_bay_on_a_cp2112_is_no_trouble(void **state)
{
	fake_load(discharging);
	adapter.name = "CP2112 SMBus Bridge on hidraw0";
	adapter.error = -ETIMEDOUT;
	adapter.transfer_us = 3000;
	bay_bind();
	fake_run(60000);

	/* Nor is one late answer. */
	adapter.name = "i2c-gpio";
	adapter.error = 0;
	fake.faults[0] = (struct fault){ ANY, NAK, 0, U32_MAX };
	fake.faults[1] = (struct fault){ ANY, -ETIMEDOUT, 0, U32_MAX, 3 };
	fake_run(60000);
	assert_int_equal(kernel.lines, 0);
}

/* A command a line, with its word or its text. The pack answers @unlisted to the rest. */
static struct registers readout(const char *name, int unlisted)
{
	static char texts[4][40];
	struct registers pack = {};
	char path[PATH_MAX], line[200], value[40];
	unsigned int cmd;
	FILE *file;

	snprintf(path, sizeof(path), "%s/readouts/%s.regs", getenv("BQ2040_SHARED") ?: "", name);
	file = fopen(path, "r");
	if (!file) {
		print_message("# no %s\n", path);
		skip();
	}

	for (cmd = 0; cmd < 64; cmd++)
		pack.word[cmd] = unlisted;
	while (fgets(line, sizeof(line), file)) {
		if (sscanf(line, "%x %39[^\n]", &cmd, value) != 2 || cmd >= 64)
			continue;
		if (bq2040_is_block(cmd))
			pack.text[cmd - 0x20] = memcpy(texts[cmd - 0x20], value, sizeof(value));
		else
			pack.word[cmd] = strtol(value, NULL, 16);
	}
	fclose(file);

	return pack;
}

static void a_real_bq2040_just_after_re_celling(void **state)
{
	bind_to(readout("bq2040-recelled", NAK));
	assert_int_equal(shown(P(STATUS)), STATUS(UNKNOWN));
	assert_int_equal(shown(P(CAPACITY_LEVEL)), LEVEL(UNKNOWN));
	assert_int_equal(shown(P(HEALTH)), HEALTH(CALIBRATION_REQUIRED));
	assert_int_equal(shown(P(VOLTAGE_MIN)), 6000000);
	assert_int_equal(kernel.lines, 0);
}

static void expect_other_gauge(void)
{
	fake_run(600000);
	expect_log(1, "not a bq2040");
	expect_log(1, "sbs-battery");
	assert_int_equal(shown(P(PRESENT)), 1);
	assert_int_equal(shown(P(VOLTAGE_MIN)), -ENODATA);
	assert_int_equal(bay.failed_polls, 0);
}

static void real_packs_with_other_gauges(void **state)
{
	static const int unlisted[] = { NAK, 0, 0xffff };

	for (size_t i = 0; i < ARRAY_SIZE(unlisted); i++) {
		bind_to(readout("other-gauge-healthy", unlisted[i]));
		expect_other_gauge();
		assert_int_equal(shown(P(HEALTH)), HEALTH(GOOD));
		assert_int_equal(shown(P(CAPACITY_LEVEL)), LEVEL(NORMAL));
		assert_int_equal(shown(P(CAPACITY)), 92);
		assert_int_equal(shown(P(CHARGE_NOW)), 5102000);

		bind_to(readout("other-gauge-mwh", unlisted[i]));
		expect_other_gauge();
		assert_int_equal(shown(P(CHARGE_FULL)), -ENODATA);
		assert_int_equal(shown(P(VOLTAGE_NOW)), 11371000);
	}
}

static void another_gauge_may_lack_what_a_bq2040_must_have(void **state)
{
	struct registers pack = discharging;

	pack.word[0x03] = 0x8000;
	pack.word[0x0d] = NAK;
	pack.word[0x0f] = NAK;
	pack.word[0x16] = NAK;
	bind_to(pack);
	expect_other_gauge();
	assert_int_equal(shown(P(HEALTH)), HEALTH(UNKNOWN));
	assert_int_equal(shown(P(STATUS)), STATUS(UNKNOWN));
	assert_int_equal(shown(P(CAPACITY_LEVEL)), LEVEL(UNKNOWN));

	fake.now.word[0x0a] = 5;
	ms_to_event();
	assert_int_equal(shown(P(STATUS)), STATUS(NOT_CHARGING));
	assert_int_equal(shown(P(CAPACITY)), -ENODATA);

	adapter.error = NAK;
	ms_to_event();
	assert_int_equal(shown(P(PRESENT)), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_supply_is_complete_when_it_appears),
		cmocka_unit_test(a_change_of_status_is_announced_within_2_s),
		cmocka_unit_test(measurements_are_read_every_9_s),
		cmocka_unit_test(silence_is_a_removal_after_3_s),
		cmocka_unit_test(a_swap_shows_as_3_s_of_empty_bay),
		cmocka_unit_test(kicks_are_prompt_and_merged),
		cmocka_unit_test(the_reader_knows_how_old_its_state_is),
		cmocka_unit_test(a_poll_that_does_just_as_asked_restarts_its_interval),
		cmocka_unit_test(alarms_put_no_check_off),
		cmocka_unit_test(nothing_is_polled_between_stop_and_resume),
		cmocka_unit_test(intervals_can_be_set_within_limits),
		cmocka_unit_test(the_detect_line_tells_at_once),
		cmocka_unit_test(a_detect_line_without_an_interrupt_is_polled),
		cmocka_unit_test(a_change_of_scope_is_announced),
		cmocka_unit_test(an_empty_bay_has_a_level_only_in_device_scope),
		cmocka_unit_test(readers_get_a_copy_of_the_state),
		cmocka_unit_test(broadcasts_are_turned_off_only_on_request),
		cmocka_unit_test(an_empty_string_is_not_asked_for_again),
		cmocka_unit_test(each_trouble_with_the_adapter_is_told_once),
		cmocka_unit_test(an_empty_bay_on_a_cp2112_is_no_trouble),
		cmocka_unit_test(a_real_bq2040_just_after_re_celling),
		cmocka_unit_test(real_packs_with_other_gauges),
		cmocka_unit_test(another_gauge_may_lack_what_a_bq2040_must_have),
	};

	return cmocka_run_group_tests_name("driver-battery", tests, NULL, NULL);
}
