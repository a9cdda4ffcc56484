// SPDX-License-Identifier: GPL-2.0-only
/* The driver's test for a pack at rest, fed by the model at the default interval of 9 s */
#include "rig.h"

#include "../../../driver/bq201x/rest.h"

#define POLL_MS		9000
#define MINUTE		(60 * SECOND)

static struct bq201x_rest rest;
static struct bq201x_count count;
static bool at_rest;

static void read_count(void)
{
	count.nac = nac();
	count.tmp = reg(TMPGG) >> 4;
	count.prog5 = gauge.prog[4];
}

static void attach(const char *pins, s32 temp_dc, u8 step_shift, u8 nach)
{
	power_up(pins);
	set_temp_dc(temp_dc);
	set_step_shift(step_shift);
	put(LMD, 0xff);
	put(NACH, nach);
	read_count();
	bq201x_rest_restart(&rest, &count);
	at_rest = false;
}

/* Returns how often the verdict changes. */
static unsigned int poll_for(u32 ms)
{
	unsigned int changes = 0;

	for (; ms >= POLL_MS; ms -= POLL_MS) {
		bool before = at_rest;

		wait_ms(POLL_MS);
		count.time_ms += POLL_MS;
		read_count();
		at_rest = bq201x_rest_update(&rest, &count);
		changes += at_rest != before;
	}
	return changes;
}

static void self_discharge_is_no_load(void **state)
{
	static const char *const pins[] = { "ZZZLLL", "ZZZLZL", "ZZZLHL" };

	for (size_t i = 0; i < ARRAY_SIZE(pins); i++) {
		for (s32 temp_dc = 50; temp_dc <= 850; temp_dc += 100) {
			for (u8 shift = 0; shift <= 5; shift++) {
				attach(pins[i], temp_dc, shift, 0xff);
				assert_int_equal(poll_for(54 * SECOND), 0);
				assert_int_equal(poll_for(POLL_MS), 1);
				assert_int_equal(poll_for(HOUR), 0);
			}
		}
	}
}

/* 1.5 mV, or 15 mA on the example pack, is 4 counts a minute: a step of 8 in two minutes. */
static void a_light_load_shows_steadily(void **state)
{
	for (u8 shift = 0; shift <= 3; shift++) {
		attach("ZZZLZL", 250, shift, 0x80);
		poll_for(2 * MINUTE);
		set_sr_uv(-1500);
		assert_int_equal(poll_for(5 * MINUTE), 1);
		assert_int_equal(poll_for(2 * HOUR), 0);
		assert_false(at_rest);
	}
}

static void a_load_on_a_warm_pack_shows_at_the_next_poll(void **state)
{
	for (u8 shift = 0; shift <= 3; shift++) {
		attach("ZZZLLL", 450, shift, 0x80);
		poll_for(10 * MINUTE);
		set_sr_uv(-90000);
		assert_int_equal(poll_for(POLL_MS), 1);
		assert_int_equal(poll_for(10 * MINUTE), 0);
	}
}

static void the_end_of_a_load_is_one_change(void **state)
{
	for (u8 shift = 0; shift <= 3; shift++) {
		for (s32 sr_uv = -3000; sr_uv > -100000; sr_uv *= 2) {
			attach("ZZZLLL", 450, shift, 0x80);
			set_sr_uv(sr_uv);
			poll_for(20 * MINUTE);
			set_sr_uv(0);
			assert_int_equal(poll_for(6 * MINUTE), 1);
			assert_int_equal(poll_for(HOUR), 0);
			assert_true(at_rest);
		}
	}
}

static void a_rising_or_spent_count_is_no_rest(void **state)
{
	attach("ZZZLHL", 250, 0, 0x80);
	poll_for(2 * MINUTE);
	charge(1);
	assert_int_equal(poll_for(POLL_MS), 1);

	attach("ZZZLHL", 250, 0, 0);
	assert_int_equal(poll_for(HOUR), 0);
}

int main(void)
{
	static const struct CMUnitTest resting[] = {
		ON_BQ2014(self_discharge_is_no_load),
		ON_BQ2014(a_light_load_shows_steadily),
		ON_BQ2014(a_load_on_a_warm_pack_shows_at_the_next_poll),
		ON_BQ2014(the_end_of_a_load_is_one_change),
		ON_BQ2014(a_rising_or_spent_count_is_no_rest),
	};

	return cmocka_run_group_tests(resting, NULL, NULL);
}
