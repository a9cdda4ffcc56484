// SPDX-License-Identifier: GPL-2.0-only

#include <stdio.h>

#include "rig.h"

#define CHARGING_VOLTAGE	0x15

struct gauge gauge;

static void note(const char *format, u8 byte)
{
	size_t used = strlen(gauge.events);

	snprintf(gauge.events + used, sizeof(gauge.events) - used, format, byte);
}

/* Like the emulator, it keeps its command over a stop, and answers any read. */
static u8 next_byte(void)
{
	return gauge.sent < 2 ? gauge.words[gauge.command] >> 8 * gauge.sent++ : 0xff;
}

static bool gauge_address(struct i2c_engine *engine, u8 address, bool read, u8 *first)
{
	note(read ? "R " : "W ", 0);
	gauge.written = 0;
	gauge.sent = 0;
	if (read)
		*first = next_byte();

	return !gauge.refuses_address;
}

static bool gauge_write(struct i2c_engine *engine, u8 byte)
{
	note("%02x ", byte);
	if (byte == gauge.refuses_byte)
		return false;

	if (gauge.written == 0)
		gauge.command = byte;
	else if (gauge.written == 1)
		gauge.low_byte = byte;
	else if (gauge.written == 2)
		gauge.words[gauge.command] = byte << 8 | gauge.low_byte;
	gauge.written++;

	return true;
}

static u8 gauge_read(struct i2c_engine *engine)
{
	note("N ", 0);

	return next_byte();
}

static void gauge_stop(struct i2c_engine *engine)
{
	note("P ", 0);
}

void rig_reset(u32 host_khz, u32 latency_us, bool one_cpu, u64 seed)
{
	static const struct i2c_engine_ops backend = {
		.address = gauge_address,
		.write = gauge_write,
		.read = gauge_read,
		.stop = gauge_stop,
	};

	wire_reset(&backend, seed);
	wire.cpu = (struct cpu){ .get_ns = US, .latency_ns = latency_us * US, .runs_host = one_cpu };
	wire.host.quarter_ns = MS / 4 / host_khz;
	wire.host.timeout_ns = 25 * MS;
	wire.device.address = CHARGER;
	wire.engine.listening[GAUGE] = true;

	gauge = (struct gauge){ .refuses_byte = -1 };
	for (size_t i = 0; i < ARRAY_SIZE(gauge.words); i++)
		gauge.words[i] = wire_random(0x10000);
}

int rig_transfer(struct transfer *transfer)
{
	*gauge.events = '\0';
	host_begin(&wire.host, transfer, wire.now_ns);
	wire_finish();

	return transfer->result;
}

static struct transfer word_read(u8 address, u8 command)
{
	return (struct transfer){ .address = address, .writes = 1, .reads = 2, .out = { command } };
}

static enum outcome judge_read(const struct transfer *transfer, u16 word)
{
	if (transfer->result)
		return FAILED;

	return (transfer->in[1] << 8 | transfer->in[0]) == word ? GOOD : WRONG;
}

/* Any transfer is also wrong if it changes a word that it should not. */
static enum outcome judge_words(const struct gauge *expected, enum outcome outcome)
{
	return memcmp(expected->words, gauge.words, sizeof(gauge.words)) ? WRONG : outcome;
}

enum outcome rig_read_word(u8 command)
{
	struct transfer transfer = word_read(GAUGE, command);
	struct gauge before = gauge;

	rig_transfer(&transfer);

	return judge_words(&before, judge_read(&transfer, before.words[command]));
}

enum outcome rig_write_word(u8 command, u16 word)
{
	struct transfer transfer = { .address = GAUGE, .writes = 3, .out = { command, word, word >> 8 } };
	struct gauge expected = gauge;

	/* A write that failed may have arrived. */
	if (!rig_transfer(&transfer) || gauge.words[command] == word)
		expected.words[command] = word;

	return judge_words(&expected, transfer.result ? FAILED : GOOD);
}

static void pause_a_while(void)
{
	wire_run_for(wire_random(2) ? wire_random(100 * US) : wire_random(100 * MS));
}

enum outcome rig_any_transfer(void)
{
	pause_a_while();

	return wire_random(4) ? rig_read_word(wire_random(0x40)) :
				rig_write_word(wire_random(5), wire_random(0x10000));
}

enum outcome rig_other_transfer(void)
{
	struct transfer transfer = word_read(wire.device.address, wire_random(0x100));
	unsigned int pulls = wire.pulls;
	u8 reply = wire_random(0x100);
	enum outcome outcome;

	pause_a_while();
	wire.device.reply = reply;
	rig_transfer(&transfer);
	outcome = judge_read(&transfer, (u8)(reply + 37) << 8 | reply);

	return wire.pulls != pulls ? WRONG : outcome;
}

static enum received judge_charger(const u8 *sent)
{
	enum received worst = NOTHING;

	for (unsigned int i = 0; i < min_t(u32, wire.device.count, DEVICE_MESSAGES); i++) {
		const struct device_message *message = &wire.device.messages[i];
		enum received kind = message->size == 3 && message->stopped ? ANOTHER_WORD :
									      OTHER_BYTES;

		if (message->size < 3)
			kind = TOO_SHORT;
		else if (!memcmp(message->bytes, sent, 3))
			kind = THE_WORD;
		worst = max_t(int, worst, kind);
	}

	return worst;
}

enum outcome rig_collide(u64 after_ns, u8 command, u16 voltage_mv, enum received *received)
{
	u8 message[] = { CHARGING_VOLTAGE, voltage_mv, voltage_mv >> 8 };
	struct transfer transfer = word_read(GAUGE, command);
	struct gauge before = gauge;

	wire_run_for(2 * MS);
	wire.device.count = 0;
	host_begin(&wire.host, &transfer, wire.now_ns + after_ns);
	i2c_engine_send(&wire.engine, CHARGER, message, sizeof(message));
	wire_kick();
	wire_finish();
	wire_run_for(100 * MS);
	*received = judge_charger(message);

	return judge_words(&before, judge_read(&transfer, before.words[command]));
}
