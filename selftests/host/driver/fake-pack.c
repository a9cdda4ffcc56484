// SPDX-License-Identifier: GPL-2.0-only

#include "check.h"
#include "fake-pack.h"

struct fake fake;

/* The data sheet's example pack (Tables 10 and 11), 3/4 full, giving 1 A */
const struct registers discharging = {
	.word = {
		[0x01] = 240, [0x02] = 10, [0x03] = 0x0080, [0x08] = 2981, [0x09] = 15200,
		[0x0a] = 0x10000 - 1000, [0x0b] = 0x10000 - 900, [0x0c] = 100, [0x0d] = 75,
		[0x0e] = 62, [0x0f] = 1500, [0x10] = 2000, [0x11] = 90, [0x12] = 100,
		[0x13] = 65535, [0x14] = 2400, [0x15] = 16600, [0x16] = 0x00c0, [0x17] = 7,
		[0x18] = 2400, [0x19] = 14400, [0x1a] = 0x0010, [0x1b] = 0x20a1, [0x1c] = 10002,
		[0x2f] = 0xb000, [0x3e] = 0xd120, [0x3f] = 0xd440,
	},
	.text = { "BENCHMARQ", "BQ2040", "liON", "BQ202" },
};

struct registers resting(void)
{
	struct registers pack = discharging;

	pack.word[0x0a] = 0;
	pack.word[0x0b] = 0;
	pack.word[0x11] = 65535;
	pack.word[0x12] = 65535;
	return pack;
}

struct registers charging(void)
{
	struct registers pack = resting();

	pack.word[0x0a] = 1500;
	pack.word[0x0b] = 1500;
	pack.word[0x13] = 20;
	pack.word[0x16] = 0x0080;
	pack.word[0x2f] = 0xb020;
	return pack;
}

struct registers full(void)
{
	struct registers pack = resting();

	pack.word[0x0d] = 100;
	pack.word[0x0e] = 83;
	pack.word[0x0f] = 2000;
	pack.word[0x14] = 0;
	pack.word[0x16] = 0x00e0;
	return pack;
}

struct registers just_reset(void)
{
	struct registers pack = discharging;

	pack.word[0x0d] = 0;
	pack.word[0x0e] = 0;
	pack.word[0x0f] = 0;
	pack.word[0x11] = 0;
	pack.word[0x12] = 0;
	pack.word[0x16] = 0x03c0;
	return pack;
}

/* Returns whether a fault strikes this transfer, and with what. */
static bool transfer(u8 cmd, int *answer)
{
	struct fault *fault;
	bool struck = false;

	if (fake.transfers++ == fake.change_at)
		fake.now = fake.later;
	fake.reads[cmd]++;

	for (fault = fake.faults; fault < fake.faults + ARRAY_SIZE(fake.faults); fault++) {
		unsigned int index;

		if (!fault->count || (fault->cmd != ANY && fault->cmd != cmd))
			continue;
		index = fault->seen++ - fault->first;
		if (fault->seen > fault->first && index < fault->count &&
		    index % (fault->period ?: 1) == 0) {
			*answer = fault->answer;
			struck = true;
		}
	}

	return struck;
}

/* A wrong word in a block: 0 and 0xffff are blank throughout, and the rest change two bytes. */
static int pack_read(u8 cmd, u8 reply[FAKE_REPLY_SIZE])
{
	int answer = 0;
	bool struck = transfer(cmd, &answer);

	if (!bq2040_is_block(cmd)) {
		answer = struck ? answer : fake.now.word[cmd];
	} else if (struck && bq2040_is_blank(answer)) {
		memset(reply, answer, FAKE_REPLY_SIZE);
	} else {
		const char *text = fake.now.text[cmd - 0x20];

		if (!text)
			return NAK;
		*reply++ = strlen(text);
		memcpy(reply, text, strlen(text));
		if (!struck)
			return 0;
	}

	reply[0] = answer;
	reply[1] = answer >> 8;
	return min(answer, 0);
}

static int pack_write(u8 cmd, u16 word)
{
	int answer;

	if (transfer(cmd, &answer))
		return answer;

	fake.now.word[cmd] = word;
	return 0;
}

void fake_load(struct registers registers)
{
	fake_boot(pack_read, pack_write);
	fake = (struct fake){
		.now = registers,
		.change_at = U32_MAX,
		.reader = { .bus.client = &client, .age_s = 10 },
	};
}

void fake_insert(struct registers registers)
{
	fake_load(registers);
	assert_int_equal(poll_new(), BQ2040_MEASURED);
	fake.transfers = 0;
	memset(fake.reads, 0, sizeof(fake.reads));
}

static int publish(int outcome)
{
	if (outcome == BQ2040_MEASURED)
		fake.state = fake.reader.draft;

	return outcome;
}

int poll_new(void)
{
	return publish(bq2040_read_new_pack(&fake.reader));
}

int poll_sweep(void)
{
	return publish(bq2040_read_measurements(&fake.reader, &fake.state));
}

int poll_status(void)
{
	return publish(bq2040_read_status(&fake.reader, &fake.state));
}

int poll_everything(void)
{
	return publish(bq2040_read_everything(&fake.reader, &fake.state));
}

void sweeps(int count)
{
	while (count--)
		assert_int_equal(poll_sweep(), BQ2040_MEASURED);
}

int fake_difference(const struct registers *registers)
{
	int cmd;

	for (cmd = 0; cmd < 64; cmd++) {
		bool polled = (cmd >= 0x01 && cmd <= 0x03) || (cmd >= 0x08 && cmd <= 0x1c) ||
			      cmd == 0x2f || cmd >= 0x3e;

		if (cmd >= 0x20 && cmd <= 0x23) {
			const struct bq2040_block *block = &fake.state.block[cmd - 0x20];
			const char *text = registers->text[cmd - 0x20];

			if (bq2040_has(&fake.state, cmd) != !!text)
				return cmd;
			if (text && (block->len != strlen(text) ||
				     memcmp(block->data, text, block->len)))
				return cmd;
		} else if (polled) {
			int word = bq2040_raw(&fake.state, cmd);

			/* Beside a true 0, a current of 1 mA either way is noise. */
			if (bq2040_is_current(cmd) && !registers->word[cmd] && abs((s16)word) == 1)
				continue;
			if ((word < 0 ? NAK : word) != registers->word[cmd])
				return cmd;
		}
	}

	return -1;
}

int property(enum power_supply_property which)
{
	union power_supply_propval val;

	return bq2040_property(&fake.state, which, &val) ?: val.intval;
}
