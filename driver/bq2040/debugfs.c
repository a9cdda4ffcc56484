// SPDX-License-Identifier: GPL-2.0-only
/*
 * Raw registers, bus counters, and single transfers on a user's behalf.
 */

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/string.h>

#include "battery.h"
#include "debugfs.h"

/* The longest request is the two writes of a software reset. */
#define BQ2040_REQUEST_ARGS	4

static struct dentry *bq2040_debugfs_root;

static int bq2040_registers_show(struct seq_file *file, void *unused)
{
	struct bq2040_state state;
	u8 cmd;

	bq2040_copy_state(file->private, &state);

	for (cmd = 0; cmd < BQ2040_SNAPSHOT_WORDS; cmd++) {
		if (!bq2040_has(&state, cmd))
			continue;
		if (bq2040_is_block(cmd))
			seq_printf(file, "0x%02x %*ph\n", cmd, bq2040_block(&state, cmd)->len,
				   bq2040_block(&state, cmd)->data);
		else
			seq_printf(file, "0x%02x 0x%04x\n", cmd, state.word[cmd]);
	}

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(bq2040_registers);

static int bq2040_counters_show(struct seq_file *file, void *unused)
{
	struct bq2040_battery *battery = file->private;
	const struct bq2040_bus *bus = &battery->reader.bus;

	mutex_lock(&battery->poller.lock);
	seq_printf(file, "transfers %lu\n", bus->transfers);
	seq_printf(file, "writes %lu\n", bus->writes);
	seq_printf(file, "errors %lu\n", bus->errors);
	seq_printf(file, "rereads %lu\n", bus->rereads);
	seq_printf(file, "rejected %lu\n", bus->rejected);
	seq_printf(file, "polls %lu\n", battery->polls);
	seq_printf(file, "failed_polls %lu\n", battery->failed_polls);
	seq_printf(file, "events %lu\n", battery->events);
	mutex_unlock(&battery->poller.lock);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(bq2040_counters);

/* Parses "CMD [WORD [CMD WORD]]", and returns how many numbers there were. */
static int bq2040_parse_args(char *text, u16 args[BQ2040_REQUEST_ARGS])
{
	int n = 0;

	while (text) {
		text = skip_spaces(text);
		if (n == BQ2040_REQUEST_ARGS || kstrtou16(strsep(&text, " \t"), 0, &args[n]) ||
		    (n % 2 == 0 && args[n] > U8_MAX))
			return -EINVAL;
		n++;
	}

	return n;
}

static int bq2040_raw_read(struct bq2040_battery *battery, u8 cmd, char *answer)
{
	int word;

	mutex_lock(&battery->poller.lock);
	word = bq2040_bus_read_word(&battery->reader.bus, cmd, 1);
	mutex_unlock(&battery->poller.lock);

	return word < 0 ? word : scnprintf(answer, SIMPLE_TRANSACTION_LIMIT, "0x%04x\n", word);
}

static int bq2040_raw_block(struct bq2040_battery *battery, u8 cmd, char *answer)
{
	struct bq2040_block block;
	int ret;

	mutex_lock(&battery->poller.lock);
	ret = bq2040_bus_read_block(&battery->reader.bus, cmd, &block, 1);
	mutex_unlock(&battery->poller.lock);

	return ret ?: scnprintf(answer, SIMPLE_TRANSACTION_LIMIT, "%*ph\n", block.len, block.data);
}

static int bq2040_raw_write(struct bq2040_battery *battery, const u16 *args, int n)
{
	int i, ret = 0;

	mutex_lock(&battery->poller.lock);
	for (i = 0; i < n && !ret; i += 2)
		ret = bq2040_bus_write_word(&battery->reader.bus, args[i], args[i + 1], 1);
	mutex_unlock(&battery->poller.lock);

	/* A gauge may NAK the write that resets it. */
	bq_poller_poll_now(&battery->poller, BQ_POLL_VERIFY);

	return ret;
}

/* Carries out the request in @text, puts the answer there, and returns its length. */
static int bq2040_request(struct bq2040_battery *battery, char *text)
{
	u16 args[BQ2040_REQUEST_ARGS];
	char *rest = strim(text);
	char *verb = strsep(&rest, " \t");
	int n = bq2040_parse_args(rest, args);

	if (!strcmp(verb, "read") && n == 1)
		return bq2040_raw_read(battery, args[0], text);
	if (!strcmp(verb, "block") && n == 1)
		return bq2040_raw_block(battery, args[0], text);
	if (!strcmp(verb, "write") && (n == 2 || n == 4))
		return bq2040_raw_write(battery, args, n);

	return -EINVAL;
}

static ssize_t bq2040_command_write(struct file *file, const char __user *buf, size_t count,
				    loff_t *pos)
{
	char *text = simple_transaction_get(file, buf, count);
	int len;

	if (IS_ERR(text))
		return PTR_ERR(text);

	len = bq2040_request(file_inode(file)->i_private, text);
	if (len < 0)
		return len;

	simple_transaction_set(file, len);
	return count;
}

static const struct file_operations bq2040_command_fops = {
	.owner = THIS_MODULE,
	.open = nonseekable_open,
	.write = bq2040_command_write,
	.read = simple_transaction_read,
	.release = simple_transaction_release,
};

static void bq2040_debugfs_remove(void *dir)
{
	debugfs_remove_recursive(dir);
}

int devm_bq2040_debugfs_add(struct device *dev, struct bq2040_battery *battery)
{
	struct dentry *dir = debugfs_create_dir(battery->desc.name, bq2040_debugfs_root);

	debugfs_create_file("registers", 0400, dir, battery, &bq2040_registers_fops);
	debugfs_create_file("counters", 0400, dir, battery, &bq2040_counters_fops);
	debugfs_create_file("command", 0600, dir, battery, &bq2040_command_fops);

	return devm_add_action_or_reset(dev, bq2040_debugfs_remove, dir);
}

void bq2040_debugfs_init(void)
{
	bq2040_debugfs_root = debugfs_create_dir(KBUILD_MODNAME, NULL);
}

void bq2040_debugfs_exit(void)
{
	debugfs_remove_recursive(bq2040_debugfs_root);
}
