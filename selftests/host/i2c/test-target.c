// SPDX-License-Identifier: GPL-2.0-only
/* The target against a host that keeps the rules, on another CPU and on the same one. */

#include <errno.h>

#include "unit.h"

static bool one_cpu;

static int setup(void **state)
{
	rig_reset(10, 12, one_cpu, 1);
	gauge.words[0x18] = 2400;

	return 0;
}

static void expect(struct transfer transfer, int result, const char *events)
{
	assert_int_equal(rig_transfer(&transfer), result);
	wire_run_for(MS);
	assert_string_equal(gauge.events, events);
	assert_released();
}

static void a_read_word_has_the_events_of_the_slave_interface(void **state)
{
	struct transfer read = { .address = 0x0b, .writes = 1, .reads = 2, .out = { 0x18 } };

	assert_int_equal(rig_transfer(&read), 0);
	assert_memory_equal(read.in, "\x60\x09", 2);
	assert_string_equal(gauge.events, "W 18 R N P ");
	assert_int_equal(wire.engine.counters.transfers, 1);
	assert_int_equal(wire.engine.counters.late_edges, 0);
	assert_int_equal(wire.engine.counters.doubled_edges, 0);
}

static void writes_and_bare_transfers(void **state)
{
	expect((struct transfer){ .address = 0x0b, .writes = 3, .out = { 0x01, 0xff, 0x00 } }, 0,
	       "W 01 ff 00 P ");
	expect((struct transfer){ .address = 0x0b }, 0, "W P ");
	expect((struct transfer){ .address = 0x0b, .reads = 1 }, 0, "R P ");
}

static void addresses_and_bytes_are_refused(void **state)
{
	gauge.refuses_byte = 0x1d;
	expect((struct transfer){ .address = 0x0b, .writes = 1, .reads = 2, .out = { 0x1d } }, -EIO,
	       "W 1d P ");
	gauge.refuses_address = true;
	expect((struct transfer){ .address = 0x0b }, -ENXIO, "W P W P W P W P ");
	gauge.refuses_address = false;
	assert_int_equal(rig_read_word(0x18), GOOD);
}

static void every_other_address_is_left_alone(void **state)
{
	wire.host.quarter_ns = 20 * US;
	for (wire.device.address = 0; wire.device.address < 0x80; wire.device.address++)
		if (wire.device.address != 0x0b)
			assert_int_equal(rig_other_transfer(), GOOD);
	assert_int_equal(wire.engine.counters.transfers, 0);
}

static void our_address_in_the_data_of_another_is_not_taken(void **state)
{
	expect((struct transfer){ .address = 0x09, .writes = 4, .out = { 0x16, 0x17, 0x0b, 0x2c } },
	       0, "");
	assert_int_equal(wire.pulls, 0);
}

static void a_repeated_start_may_change_the_target(void **state)
{
	expect((struct transfer){ .address = 0x09, .read_address = 0x0b, .writes = 1, .reads = 2 },
	       0, "R N P ");
	expect((struct transfer){ .address = 0x0b, .read_address = 0x09, .writes = 1, .reads = 2 },
	       0, "W 00 P ");
}

static void data_keeps_its_hold_and_setup_times(void **state)
{
	wire.cpu.get_ns = 10;
	wire.cpu.latency_ns = 20;
	wire.host.quarter_ns = 100;
	assert_int_equal(rig_read_word(0x18), GOOD);
	assert_in_range(wire.least_hold_ns, 300, 1000);
	/* T_SU:DAT after the slowest rise */
	assert_in_range(wire.least_setup_ns, 250 + 1000, 5000);
}

/* The host stops in the middle of DesignCapacity's high byte, where we send a 0. */
static void a_host_that_stops_is_let_go_at_the_timeout(void **state)
{
	struct transfer read = { .address = 0x0b, .writes = 1, .reads = 2, .out = { 0x18 } };

	wire.pause_at = 40;
	wire.pause_ns = 1000 * MS;
	host_begin(&wire.host, &read, wire.now_ns);
	while (wire.pause_ns)
		wire_run_for(10 * US);
	wire_run_for(25 * MS);
	assert_true(wire.engine_pulls[I2C_SDA]);
	wire_run_for(10 * MS);
	assert_released();
	assert_string_equal(gauge.events, "W 18 R N P ");
	assert_int_equal(wire.engine.counters.timeouts, 1);

	wire_finish();
	wire_run_for(100 * MS);
	assert_int_equal(rig_read_word(0x18), GOOD);
}

static void release_lets_go_at_any_moment(void **state)
{
	struct transfer read = { .address = 0x0b, .writes = 1, .reads = 2, .out = { 0x18 } };
	unsigned int pulling = 0;

	for (u64 at_ns = 0; at_ns < 5 * MS; at_ns += 110 * US) {
		host_begin(&wire.host, &read, wire.now_ns);
		wire_run_for(at_ns);
		pulling += wire.engine_pulls[I2C_SCL] || wire.engine_pulls[I2C_SDA];
		i2c_engine_release(&wire.engine);
		assert_released();
		wire_finish();
		wire_run_for(100 * MS);
		assert_int_equal(rig_read_word(0x18), GOOD);
	}
	assert_true(pulling);
}

static void a_clock_that_is_held_for_good_costs_no_interrupts(void **state)
{
	wire.scl_held_until_ns = wire.now_ns + 10000 * MS;
	wire_run_for(100 * MS);
	wire.interrupts = 0;
	wire_run_for(9000 * MS);
	assert_int_equal(wire.interrupts, 0);
	wire_run_for(1000 * MS);
	assert_int_equal(rig_read_word(0x18), GOOD);
}

static void a_long_read_is_polled_in_turns(void **state)
{
	struct transfer read = { .address = 0x0b, .writes = 1, .reads = 33, .out = { 0x18 } };

	assert_int_equal(rig_transfer(&read), 0);
	/* 400 us, and the rest of a clock period */
	assert_in_range(wire.engine.counters.longest_irq_off_us, 1, 550);

	wire.engine.settings.poll_us = 0;
	wire.engine.counters.longest_irq_off_us = 0;
	assert_int_equal(rig_read_word(0x18), GOOD);
	assert_in_range(wire.engine.counters.longest_irq_off_us, 1, 15);
}

static void a_free_bus_is_found_however_short_the_turns(void **state)
{
	for (u32 poll_us = 0; poll_us <= 120; poll_us += 8) {
		wire.engine.settings.poll_us = poll_us;
		i2c_engine_release(&wire.engine);
		wire_kick();
		wire_run_for(100 * MS);
		assert_int_equal(rig_read_word(0x18), GOOD);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(a_read_word_has_the_events_of_the_slave_interface, setup),
		cmocka_unit_test_setup(writes_and_bare_transfers, setup),
		cmocka_unit_test_setup(addresses_and_bytes_are_refused, setup),
		cmocka_unit_test_setup(every_other_address_is_left_alone, setup),
		cmocka_unit_test_setup(our_address_in_the_data_of_another_is_not_taken, setup),
		cmocka_unit_test_setup(a_repeated_start_may_change_the_target, setup),
		cmocka_unit_test_setup(data_keeps_its_hold_and_setup_times, setup),
		cmocka_unit_test_setup(a_host_that_stops_is_let_go_at_the_timeout, setup),
		cmocka_unit_test_setup(release_lets_go_at_any_moment, setup),
		cmocka_unit_test_setup(a_clock_that_is_held_for_good_costs_no_interrupts, setup),
		cmocka_unit_test_setup(a_long_read_is_polled_in_turns, setup),
		cmocka_unit_test_setup(a_free_bus_is_found_however_short_the_turns, setup),
	};
	int failed = cmocka_run_group_tests_name("target, two CPUs", tests, NULL, NULL);

	one_cpu = true;

	return failed + cmocka_run_group_tests_name("target, one CPU", tests, NULL, NULL);
}
