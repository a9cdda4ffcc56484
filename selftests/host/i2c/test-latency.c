// SPDX-License-Identifier: GPL-2.0-only
/* Interrupts that come late, or twice. */

#include "unit.h"

static unsigned int count[OUTCOMES];

static void run(unsigned int transfers, enum outcome (*transfer)(void))
{
	memset(count, 0, sizeof(count));
	while (transfers--)
		count[transfer()]++;
}

static void ten_khz_with_20_us_and_a_tail(void **state)
{
	for (int one_cpu = 0; one_cpu < 2; one_cpu++) {
		rig_reset(10, 20, one_cpu, 2);
		wire.host.controller = !one_cpu;
		wire.cpu.tail_one_in = 1000;
		wire.cpu.doubled_one_in = 1000;
		run(500, rig_any_transfer);
		assert_int_equal(count[WRONG], 0);
		assert_in_range(count[FAILED], 0, 4);
	}
}

/* Every second interrupt takes up to 500 us. */
static void a_polled_host_never_gets_a_wrong_word(void **state)
{
	for (u32 rate_khz = 10; rate_khz <= 100; rate_khz += 30) {
		rig_reset(rate_khz, 5, false, rate_khz);
		wire.host.controller = true;
		wire.cpu.tail_one_in = 2;
		run(200, rig_any_transfer);
		assert_int_equal(count[WRONG], 0);
		assert_true(count[GOOD]);
	}
}

/*
 * Without polling, each interrupt in turn misses one pulse of the clock. Once the
 * host has begun the NAK that ends its read, the wire has no way left to stop it.
 */
static void a_missed_pulse_fails_the_transfer(void **state)
{
	unsigned int interrupts, aborts = 0;

	rig_reset(10, 5, false, 3);
	wire.engine.settings.poll_us = 0;
	rig_read_word(0x18);
	interrupts = wire.interrupts;

	for (unsigned int nth = 1; nth <= interrupts; nth++) {
		for (int write = 0; write < 2; write++) {
			rig_reset(10, 5, false, 3);
			wire.engine.settings.poll_us = 0;
			wire.cpu.late_at = nth;
			wire.cpu.late_ns = 70 * US;
			assert_int_not_equal(write ? rig_write_word(1, 0x5aa5) : rig_read_word(0x18),
					     WRONG);
			wire_run_for(100 * MS);
			assert_released();
			assert_in_range(wire.longest_low_ns, 0, 35 * MS + 200 * US);
			assert_true(wire.engine.counters.late_edges >= wire.engine.counters.aborts);
			aborts += wire.engine.counters.aborts;

			wire.cpu.late_at = 0;
			assert_int_equal(rig_read_word(0x19), GOOD);
		}
	}
	assert_true(aborts > 50);
}

/* A period and a half hides a pulse without a trace, until the host's clocks outnumber ours. */
static void a_slip_in_the_first_byte_fails_the_read(void **state)
{
	struct transfer read = { .address = 0x0b, .writes = 1, .reads = 2, .out = { 0x18 } };

	rig_reset(10, 5, false, 4);
	gauge.words[0x18] = 0xffff;
	wire.engine.settings.poll_us = 0;
	host_begin(&wire.host, &read, wire.now_ns);
	while (wire.host.clocks < 31)
		wire_run_for(5 * US);
	wire.cpu.late_at = wire.interrupts + 1;
	wire.cpu.late_ns = 120 * US;
	wire_finish();
	assert_int_not_equal(read.result, 0);
	assert_int_equal(wire.engine.counters.aborts, 1);
}

static void doubled_edges_are_counted_and_harmless(void **state)
{
	rig_reset(10, 5, true, 5);
	wire.cpu.doubled_one_in = 20;
	run(100, rig_any_transfer);
	assert_int_equal(count[GOOD], 100);
	/* About 85 edges of the clock in each */
	assert_in_range(wire.engine.counters.doubled_edges, 300, 550);
}

static void a_fast_host_that_pauses_fails_and_a_slow_one_goes_on(void **state)
{
	rig_reset(10, 12, false, 6);
	wire.pause_one_in = 200;
	run(100, rig_any_transfer);
	assert_int_equal(count[GOOD], 100);

	rig_reset(75, 20, false, 6);
	wire.pause_one_in = 200;
	run(500, rig_any_transfer);
	assert_int_equal(count[WRONG], 0);
}

static void late_match_reaches_100_khz_and_takes_some_other_addresses(void **state)
{
	rig_reset(100, 30, false, 7);
	wire.host.controller = true;
	wire_run_for(MS);
	assert_int_equal(rig_read_word(0x18), FAILED);

	wire.engine.settings.late_match = true;
	run(100, rig_any_transfer);
	assert_int_equal(count[GOOD], 100);

	wire.cpu.latency_ns = 2 * US;
	for (u8 address = 0x0c; address < 0x78; address++) {
		struct transfer quick = { .address = address };
		bool mistaken = address >> 1 == 0x0b || address >> 2 == 0x0b || address >> 3 == 0x0b;

		wire_run_for(100 * MS);
		rig_transfer(&quick);
		assert_int_equal(*gauge.events != '\0', mistaken);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(ten_khz_with_20_us_and_a_tail),
		cmocka_unit_test(a_polled_host_never_gets_a_wrong_word),
		cmocka_unit_test(a_missed_pulse_fails_the_transfer),
		cmocka_unit_test(a_slip_in_the_first_byte_fails_the_read),
		cmocka_unit_test(doubled_edges_are_counted_and_harmless),
		cmocka_unit_test(a_fast_host_that_pauses_fails_and_a_slow_one_goes_on),
		cmocka_unit_test(late_match_reaches_100_khz_and_takes_some_other_addresses),
	};

	return cmocka_run_group_tests_name("latency", tests, NULL, NULL);
}
