// SPDX-License-Identifier: GPL-2.0-only
/* The faults/ directory. A write is parsed in full before anything changes. */

#include <linux/ctype.h>

#include "emulator.h"
#include "common/attr.h"

#define WORD_MAX	16

/* Steps over the next word of @text if it is @keyword. */
static bool take_keyword(const char **text, const char *keyword)
{
	size_t len = str_has_prefix(skip_spaces(*text), keyword);
	const char *end = skip_spaces(*text) + len;

	if (!len || (*end && !isspace(*end)))
		return false;

	*text = end;

	return true;
}

static int take_number(const char **text, s64 min, s64 max, s64 *value)
{
	const char *start = skip_spaces(*text);
	size_t len = strcspn(start, " \t\r\n");
	char word[WORD_MAX];

	if (len >= sizeof(word))
		return -EINVAL;

	strscpy(word, start, len + 1);
	*text = start + len;

	return emu_parse_number(word, min, max, value);
}

static bool at_end(const char *text)
{
	return !*skip_spaces(text);
}

static u32 get_nak_every(const struct bq2040_emu *emu)
{
	return emu->faults.nak.every;
}

static bool set_nak_every(struct bq2040_emu *emu, u32 every)
{
	emu->faults.nak.every = every;
	emu->faults.nak.seen = 0;

	return true;
}

static u32 get_seed(const struct bq2040_emu *emu)
{
	return emu->faults.seed;
}

static bool set_seed(struct bq2040_emu *emu, u32 seed)
{
	emu->faults.seed = seed;
	bq2040_faults_reseed(&emu->faults);

	return true;
}

static ssize_t nak_commands_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct bq2040_emu *emu = bq2040_emu_lock(dev);
	DECLARE_BITMAP(commands, BQ2040_COMMANDS);
	int command, len = 0;

	bitmap_copy(commands, emu->faults.nak_commands, BQ2040_COMMANDS);
	bq2040_emu_unlock(emu);

	for_each_set_bit(command, commands, BQ2040_COMMANDS)
		len += sysfs_emit_at(buf, len, "%s0x%02x", len ? " " : "", command);

	return len + sysfs_emit_at(buf, len, "%s\n", len ? "" : "none");
}

static ssize_t nak_commands_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	DECLARE_BITMAP(commands, BQ2040_COMMANDS) = { };
	struct bq2040_emu *emu;
	s64 command;
	int ret;

	if (!sysfs_streq(buf, "none")) {
		do {
			ret = take_number(&buf, 0, U8_MAX, &command);
			if (ret)
				return ret;
			__set_bit(command, commands);
		} while (!at_end(buf));
	}

	emu = bq2040_emu_lock(dev);
	bitmap_copy(emu->faults.nak_commands, commands, BQ2040_COMMANDS);

	return bq2040_emu_unlock(emu) ?: count;
}
static DEVICE_ATTR_RW(nak_commands);

static ssize_t wrong_word_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct bq2040_emu *emu = bq2040_emu_of(dev);
	int i, len = 0;

	for (i = 0; i <= BQ2040_ANY_WORD; i++) {
		struct bq2040_word_rule rule;

		spin_lock_irq(&emu->lock);
		rule = emu->faults.wrong_words[i];
		spin_unlock_irq(&emu->lock);
		if (!rule.when.next && !rule.when.every)
			continue;

		if (i == BQ2040_ANY_WORD)
			len += sysfs_emit_at(buf, len, "any");
		else
			len += sysfs_emit_at(buf, len, "0x%02x", i);
		len += sysfs_emit_at(buf, len, " 0x%04x %s %u\n", rule.value,
				     rule.when.next ? "next" : "every",
				     rule.when.next ?: rule.when.every);
	}

	return len;
}

/* "VALUE next N", "VALUE every N" or "off" */
static int take_word_rule(const char **text, struct bq2040_word_rule *rule)
{
	s64 value, times;
	u32 *when;
	int ret;

	if (take_keyword(text, "off"))
		return 0;

	ret = take_number(text, S16_MIN, U16_MAX, &value);
	if (ret)
		return ret;

	if (take_keyword(text, "next"))
		when = &rule->when.next;
	else if (take_keyword(text, "every"))
		when = &rule->when.every;
	else
		return -EINVAL;

	ret = take_number(text, 0, U32_MAX, &times);
	if (ret)
		return ret;

	rule->value = value;
	*when = times;

	return 0;
}

static ssize_t wrong_word_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	struct bq2040_word_rule rule = { };
	s64 command = BQ2040_ANY_WORD;
	struct bq2040_emu *emu;
	int ret = 0;

	if (!take_keyword(&buf, "any"))
		ret = take_number(&buf, 0, BQ2040_WORD_RULES - 1, &command);
	if (!ret)
		ret = take_word_rule(&buf, &rule);
	if (ret)
		return ret;
	if (bq2040_is_block(command) || !at_end(buf))
		return -EINVAL;

	emu = bq2040_emu_lock(dev);
	emu->faults.wrong_words[command] = rule;

	return bq2040_emu_unlock(emu) ?: count;
}
static DEVICE_ATTR_RW(wrong_word);

static ssize_t wrong_block_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct bq2040_emu *emu = bq2040_emu_lock(dev);
	struct bq2040_reply blocks[BQ2040_BLOCKS];
	int block, i, len = 0;

	memcpy(blocks, emu->faults.wrong_blocks, sizeof(blocks));
	bq2040_emu_unlock(emu);

	for (block = 0; block < BQ2040_BLOCKS; block++) {
		if (!blocks[block].size)
			continue;

		len += sysfs_emit_at(buf, len, "0x%02x", BQ2040_FIRST_BLOCK + block);
		for (i = 1; i < blocks[block].size; i++)
			len += sysfs_emit_at(buf, len, " 0x%02x", blocks[block].bytes[i]);
		len += sysfs_emit_at(buf, len, "\n");
	}

	return len;
}

/* "BYTE..." or "off" */
static int take_block(const char **text, struct bq2040_reply *block)
{
	s64 byte;
	int ret;

	if (take_keyword(text, "off"))
		return 0;

	block->size = 1;
	do {
		if (block->size == sizeof(block->bytes))
			return -ERANGE;

		ret = take_number(text, 0, U8_MAX, &byte);
		if (ret)
			return ret;

		block->bytes[block->size++] = byte;
		block->bytes[0]++;
	} while (!at_end(*text));

	return 0;
}

static ssize_t wrong_block_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	struct bq2040_reply block = { };
	struct bq2040_emu *emu;
	s64 command;
	int ret;

	ret = take_number(&buf, BQ2040_FIRST_BLOCK, BQ2040_LAST_BLOCK, &command);
	if (!ret)
		ret = take_block(&buf, &block);
	if (ret)
		return ret;
	if (!at_end(buf))
		return -EINVAL;

	emu = bq2040_emu_lock(dev);
	emu->faults.wrong_blocks[command - BQ2040_FIRST_BLOCK] = block;

	return bq2040_emu_unlock(emu) ?: count;
}
static DEVICE_ATTR_RW(wrong_block);

static u32 get_tear_eeprom_write(const struct bq2040_emu *emu)
{
	return emu->pack.gauge.tear_next_write;
}

static bool set_tear_eeprom_write(struct bq2040_emu *emu, u32 tear)
{
	bq2040_gauge_tear_next_write(&emu->pack.gauge, tear);

	return true;
}

static ssize_t eeprom_byte_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	u8 image[BQ2040_EE_SIZE];
	struct bq2040_emu *emu;
	s64 address, value;
	int ret;

	ret = take_number(&buf, 0, BQ2040_EE_SIZE - 1, &address);
	if (!ret)
		ret = take_number(&buf, 0, U8_MAX, &value);
	if (ret)
		return ret;
	if (!at_end(buf))
		return -EINVAL;

	emu = bq2040_emu_lock(dev);
	memcpy(image, emu->pack.gauge.eeprom, sizeof(image));
	image[address] = value;
	bq2040_gauge_program(&emu->pack.gauge, image, sizeof(image));

	return bq2040_emu_unlock(emu) ?: count;
}
static DEVICE_ATTR_WO(eeprom_byte);

static bool set_clear(struct bq2040_emu *emu, u32 one)
{
	bq2040_faults_clear(&emu->faults);

	return set_tear_eeprom_write(emu, false);
}

static const char *const empty_bay_names[] = {
	[BQ2040_BAY_OFF]	= "off",
	[BQ2040_BAY_ZEROS]	= "zeros",
	[BQ2040_BAY_ONES]	= "ones",
};

#define FAULT(name, values...)	BQ2040_EMU_MEMBER(name, faults.name, values)

static struct attribute *faults_attrs[] = {
	BQ2040_EMU_MEMBER(nak_next, faults.nak.next, EMU_RANGE(0, U32_MAX)),
	BQ2040_EMU_RW(nak_every, U32_MAX),
	&dev_attr_nak_commands.attr,
	FAULT(nak_permille, EMU_RANGE(0, 1000)),
	FAULT(corrupt_permille, EMU_RANGE(0, 1000)),
	BQ2040_EMU_RW(seed, U32_MAX),
	&dev_attr_wrong_word.attr,
	&dev_attr_wrong_block.attr,
	FAULT(block_count, EMU_RANGE(-1, U8_MAX)),
	FAULT(error_code, EMU_RANGE(0, BQ2040_STATUS_ERROR)),
	FAULT(empty_bay, EMU_NAMES(empty_bay_names)),
	BQ2040_EMU_RW(tear_eeprom_write, 1),
	&dev_attr_eeprom_byte.attr,
	BQ2040_EMU_BUTTON(clear),
	NULL
};

const struct attribute_group bq2040_emu_faults_group = {
	.name = "faults",
	.attrs = faults_attrs,
};
