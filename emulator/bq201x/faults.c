// SPDX-License-Identifier: GPL-2.0-only
/* The faults/ directory. Every rule reads "TARGET [VALUE] next|every N", or "off". */

#include <linux/slab.h>
#include <linux/string.h>

#include "common/attr.h"
#include "emulator.h"

struct dq_rule_attr {
	struct device_attribute dev_attr;
	enum dq_fault_kind kind;
};

/* The largest VALUE, for the kinds that take one */
static const u32 dq_fault_max_value[DQ_FAULTS] = {
	[DQ_WRONG_BYTE] = U8_MAX,
	[DQ_STEP_AFTER_READ] = DQ_MAX_STEP_MS,
};

static int dq_parse_word(const char *word, u32 min, u32 max, u32 *result)
{
	s64 value;
	int ret = emu_parse_number(word, min, max, &value);

	if (!ret)
		*result = value;

	return ret;
}

static int dq_parse_fault(enum dq_fault_kind kind, int argc, char **argv, struct dq_fault *fault)
{
	u32 max_value = dq_fault_max_value[kind];
	const char *mode;
	int ret = 0;

	if (argc == 1 && !strcmp(argv[0], "off"))
		return 0;
	if (argc != (max_value ? 4 : 3))
		return -EINVAL;

	if (kind < DQ_PULSE_FAULTS)
		ret = dq_parse_word(argv[0], 0, DQ_FRAME_PULSES - 1, &fault->target);
	else if (strcmp(argv[0], "any"))
		ret = dq_parse_word(argv[0], 0, BQ201X_CMD_ADDRESS, &fault->target);
	else
		fault->target = DQ_ANY_ADDRESS;

	if (!ret && max_value)
		ret = dq_parse_word(argv[1], 0, max_value, &fault->value);
	if (!ret)
		ret = dq_parse_word(argv[argc - 1], 1, U32_MAX, &fault->left);
	if (ret)
		return ret;

	mode = argv[argc - 2];
	if (!strcmp(mode, "every"))
		fault->every = fault->left;

	return fault->every || !strcmp(mode, "next") ? 0 : -EINVAL;
}

static ssize_t rule_store(struct device *dev, struct device_attribute *attr, const char *buf,
			  size_t count)
{
	struct dq_emulator *emu = dev_to_dq_emulator(dev);
	enum dq_fault_kind kind = container_of(attr, struct dq_rule_attr, dev_attr)->kind;
	struct dq_fault fault = { };
	int argc, ret;
	char **argv;

	argv = argv_split(GFP_KERNEL, buf, &argc);
	if (!argv)
		return -ENOMEM;

	ret = dq_parse_fault(kind, argc, argv, &fault);
	argv_free(argv);
	if (ret)
		return ret;

	spin_lock_irq(&emu->lock);
	emu->faults[kind] = fault;
	spin_unlock_irq(&emu->lock);

	return count;
}

static ssize_t rule_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dq_emulator *emu = dev_to_dq_emulator(dev);
	enum dq_fault_kind kind = container_of(attr, struct dq_rule_attr, dev_attr)->kind;
	struct dq_fault fault;
	int len;

	spin_lock_irq(&emu->lock);
	fault = emu->faults[kind];
	spin_unlock_irq(&emu->lock);

	if (!fault.left)
		return sysfs_emit(buf, "off\n");

	if (fault.target == DQ_ANY_ADDRESS)
		len = sysfs_emit(buf, "any ");
	else
		len = sysfs_emit(buf, kind < DQ_PULSE_FAULTS ? "%u " : "0x%02x ", fault.target);
	if (dq_fault_max_value[kind])
		len += sysfs_emit_at(buf, len, "%u ", fault.value);

	return len + sysfs_emit_at(buf, len, "%s %u\n", fault.every ? "every" : "next",
				   fault.every ?: fault.left);
}

static ssize_t stuck_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(dev_to_dq_emulator(dev)->stuck));
}

static ssize_t stuck_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	struct dq_emulator *emu = dev_to_dq_emulator(dev);
	unsigned long flags;
	u32 stuck;
	int ret;

	ret = dq_parse_word(buf, 0, 1, &stuck);
	if (ret)
		return ret;

	spin_lock_irqsave(&emu->lock, flags);
	emu->stuck = stuck;
	if (stuck)
		dq_port_reset(emu);
	dq_line_unlock(emu, flags);

	return count;
}
static DEVICE_ATTR_RW(stuck);

static ssize_t clear_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	struct dq_emulator *emu = dev_to_dq_emulator(dev);
	unsigned long flags;

	if (!sysfs_streq(buf, "1"))
		return -EINVAL;

	spin_lock_irqsave(&emu->lock, flags);
	memset(emu->faults, 0, sizeof(emu->faults));
	emu->stuck = false;
	dq_line_unlock(emu, flags);

	return count;
}
static DEVICE_ATTR_WO(clear);

#define DQ_RULE(_name, _kind)							\
	(&(&(struct dq_rule_attr) {						\
		.dev_attr = __ATTR(_name, 0644, rule_show, rule_store),		\
		.kind = (_kind),						\
	})->dev_attr.attr)

static struct attribute *dq_faults_attrs[] = {
	DQ_RULE(lose_pulse, DQ_LOSE_PULSE),
	DQ_RULE(add_pulse, DQ_ADD_PULSE),
	DQ_RULE(blur_pulse, DQ_BLUR_PULSE),
	DQ_RULE(stall_host, DQ_STALL_HOST),
	DQ_RULE(wrong_byte, DQ_WRONG_BYTE),
	DQ_RULE(lose_write, DQ_LOSE_WRITE),
	DQ_RULE(step_after_read, DQ_STEP_AFTER_READ),
	&dev_attr_stuck.attr,
	&dev_attr_clear.attr,
	NULL
};

const struct attribute_group dq_faults_group = {
	.name = "faults",
	.attrs = dq_faults_attrs,
};
