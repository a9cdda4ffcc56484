// SPDX-License-Identifier: GPL-2.0-only
/* The gauge's broadcasts, alone on the bus and against a host. */

#include <errno.h>

#include "unit.h"

/* ChargingVoltage, 16600 mV */
static const u8 request[] = { 0x15, 0xd8, 0x40 };

static int setup(void **state)
{
	rig_reset(10, 12, false, 1);

	return 0;
}

static void begin_request(u8 address)
{
	i2c_engine_send(&wire.engine, address, request, sizeof(request));
	wire_kick();
}

static int finish_request(void)
{
	wire_finish();
	assert_released();

	return wire.engine.master.result;
}

static void assert_charger_has(unsigned int count, const u8 *bytes)
{
	const struct device_message *message = &wire.device.messages[count - 1];

	assert_int_equal(wire.device.count, count);
	assert_int_equal(message->size, 3);
	assert_memory_equal(message->bytes, bytes, 3);
	assert_true(message->stopped);
}

static void a_request_reaches_the_charger(void **state)
{
	wire.cpu.get_ns = 10;
	begin_request(0x09);
	assert_int_equal(finish_request(), 0);
	assert_charger_has(1, request);
	assert_in_range(wire.least_hold_ns, 300, 1000);

	wire.engine.settings.poll_us = 0;
	wire.engine.settings.frequency_hz = 100000;
	begin_request(0x09);
	assert_int_equal(finish_request(), 0);
	assert_charger_has(2, request);
}

static void a_nak_ends_it_with_a_stop(void **state)
{
	begin_request(0x08);
	assert_int_equal(finish_request(), -ENXIO);

	wire.device.takes = 1;
	begin_request(0x09);
	assert_int_equal(finish_request(), -EIO);
	assert_int_equal(wire.device.messages[0].size, 2);
	assert_true(wire.device.messages[0].stopped);
}

static void hold_clock_in_request(u64 span_ns)
{
	begin_request(0x09);
	while (wire.engine.master.clocks < 10 || wire.level[I2C_SCL])
		wire_run_for(5 * US);
	wire.scl_held_until_ns = wire.now_ns + span_ns;
}

static void a_stretch_is_waited_for_until_the_timeout(void **state)
{
	hold_clock_in_request(25 * MS);
	assert_int_equal(finish_request(), 0);
	assert_charger_has(1, request);

	hold_clock_in_request(35 * MS);
	assert_int_equal(finish_request(), -ETIMEDOUT);
}

static void it_waits_for_a_busy_bus(void **state)
{
	for (int one_cpu = 0; one_cpu < 2; one_cpu++) {
		for (u64 at_ns = 10 * US; at_ns < 4 * MS; at_ns += 130 * US) {
			struct transfer write = {
				.address = 0x09, .writes = 3, .out = { 0x14, 0xff, 0xff },
			};

			rig_reset(10, 12, one_cpu, at_ns);
			wire_run_for(MS);
			/* Longer than the lull that it waits for, with both lines high */
			wire.pause_at = 20;
			wire.pause_ns = one_cpu ? 3 * MS : 0;
			host_begin(&wire.host, &write, wire.now_ns);
			wire_run_for(at_ns);
			begin_request(0x09);
			assert_int_equal(finish_request(), 0);
			assert_int_equal(write.result, 0);
			assert_memory_equal(wire.device.messages[0].bytes, write.out, 3);
			assert_charger_has(2, request);
		}
	}
}

/* The host starts with us, and has a 0 for each of our 1s in turn. */
static void it_yields_to_a_master_that_wins(void **state)
{
	for (unsigned int bit = 0; bit < 24; bit++) {
		struct transfer write = { .address = 0x09, .writes = 3 };

		memcpy(write.out, request, 3);
		if (!(request[bit / 8] & BIT(bit % 8)))
			continue;
		write.out[bit / 8] &= ~BIT(bit % 8);

		rig_reset(10, 2, false, 1);
		wire.host.controller = true;
		wire_run_for(2 * MS);
		host_begin(&wire.host, &write, wire.now_ns + 85 * US);
		begin_request(0x09);
		assert_int_equal(finish_request(), -EAGAIN);
		assert_int_equal(wire.engine.counters.lost_arbitrations, 1);
		assert_int_equal(write.result, 0);
		assert_charger_has(1, write.out);
	}
}

/* At each quarter of each of the broadcast's 37 clocks */
static void a_read_that_breaks_in_is_right_or_fails(void **state)
{
	static const u32 rates_khz[] = { 10, 10, 50 };
	unsigned int count[OUTCOMES] = {};
	enum received received;

	for (size_t i = 0; i < ARRAY_SIZE(rates_khz); i++) {
		rig_reset(rates_khz[i], 12, !i, i);
		for (u64 after_ns = 200 * US; after_ns < 4600 * US; after_ns += 25 * US) {
			count[rig_collide(after_ns, wire_random(0x40), 16600, &received)]++;
			assert_released();
			assert_int_equal(rig_read_word(0x18), GOOD);
		}
	}
	assert_int_equal(count[WRONG], 0);
	assert_true(count[GOOD] && count[FAILED]);
}

/* Both begin in the same instant, and the charger acknowledges the host's command. */
static void a_read_whose_command_went_unheard_is_refused(void **state)
{
	enum received received;

	for (u64 after_ns = 60 * US; after_ns < 130 * US; after_ns += US)
		assert_int_not_equal(rig_collide(after_ns, 0x09, 16600, &received), WRONG);
}

/* Command 0x3f has a 1 wherever 0x15 has, and our zeros hide all the rest. */
static void a_host_that_reads_our_message_is_stopped(void **state)
{
	enum received received;

	for (u64 after_ns = 60 * US; after_ns < 160 * US; after_ns += US)
		assert_int_not_equal(rig_collide(after_ns, 0x3f, 0x3000, &received), WRONG);
	assert_true(wire.engine.counters.aborts);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(a_request_reaches_the_charger, setup),
		cmocka_unit_test_setup(a_nak_ends_it_with_a_stop, setup),
		cmocka_unit_test_setup(a_stretch_is_waited_for_until_the_timeout, setup),
		cmocka_unit_test(it_waits_for_a_busy_bus),
		cmocka_unit_test(it_yields_to_a_master_that_wins),
		cmocka_unit_test(a_read_that_breaks_in_is_right_or_fails),
		cmocka_unit_test_setup(a_read_whose_command_went_unheard_is_refused, setup),
		cmocka_unit_test_setup(a_host_that_reads_our_message_is_stopped, setup),
	};

	return cmocka_run_group_tests_name("master", tests, NULL, NULL);
}
