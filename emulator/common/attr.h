/* SPDX-License-Identifier: GPL-2.0-only */
/* Attributes that are one integer member of a structure, so that one table row adds one */
#ifndef EMU_ATTR_H
#define EMU_ATTR_H

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/overflow.h>
#include <linux/string.h>
#include <linux/sysfs.h>

/**
 * struct emu_attr - an attribute and the member behind it
 * @dev_attr: its show() and store() find the structure and lock it
 * @offset: of the member in that structure
 * @size: of the member: 1, 2 or 4 bytes
 * @is_signed: whether the member is
 * @min: the lowest value that may be written
 * @max: the highest
 * @names: if set, the words that stand for the values 0 to @max
 */
struct emu_attr {
	struct device_attribute dev_attr;
	size_t offset;
	u8 size;
	bool is_signed;
	s64 min;
	s64 max;
	const char *const *names;
};

#define to_emu_attr(attr)	container_of(attr, struct emu_attr, dev_attr)

/* An entry for the list of a struct attribute_group */
#define EMU_ATTR(_name, _mode, _show, _store, _type, _member, ...)		\
	(&(&(struct emu_attr) {							\
		.dev_attr = {							\
			.attr = { .name = #_name, .mode = (_mode) },		\
			.show = (_show),					\
			.store = (_store),					\
		},								\
		.offset = offsetof(_type, _member),				\
		.size = sizeof_field(_type, _member),				\
		.is_signed = is_signed_type(typeof(((_type *)0)->_member)),	\
		__VA_ARGS__							\
	})->dev_attr.attr)

/* What may follow the member in EMU_ATTR() */
#define EMU_RANGE(_min, _max)	.min = (_min), .max = (_max)
#define EMU_NAMES(_names)	.names = (_names), .max = ARRAY_SIZE(_names) - 1

static inline s64 emu_attr_get(const struct emu_attr *attr, const void *base)
{
	const void *member = base + attr->offset;
	u32 value;

	if (attr->size == sizeof(u8))
		value = READ_ONCE(*(const u8 *)member);
	else if (attr->size == sizeof(u16))
		value = READ_ONCE(*(const u16 *)member);
	else
		value = READ_ONCE(*(const u32 *)member);

	return attr->is_signed ? sign_extend64(value, attr->size * BITS_PER_BYTE - 1) : value;
}

static inline void emu_attr_set(const struct emu_attr *attr, void *base, s64 value)
{
	void *member = base + attr->offset;

	if (attr->size == sizeof(u8))
		WRITE_ONCE(*(u8 *)member, value);
	else if (attr->size == sizeof(u16))
		WRITE_ONCE(*(u16 *)member, value);
	else
		WRITE_ONCE(*(u32 *)member, value);
}

static inline ssize_t emu_attr_format(const struct emu_attr *attr, s64 value, char *buf)
{
	if (attr->names)
		return sysfs_emit(buf, "%s\n", attr->names[value]);

	return sysfs_emit(buf, "%lld\n", value);
}

/* Decimal, or hexadecimal after 0x. A leading zero does not mean octal. */
static inline int emu_parse_number(const char *text, s64 min, s64 max, s64 *value)
{
	int ret = kstrtos64(text, strncasecmp(text, "0x", 2) ? 10 : 16, value);

	if (ret)
		return ret;

	return *value < min || *value > max ? -ERANGE : 0;
}

static inline int emu_attr_parse(const struct emu_attr *attr, const char *buf, s64 *value)
{
	if (!attr->names)
		return emu_parse_number(buf, attr->min, attr->max, value);

	*value = __sysfs_match_string(attr->names, attr->max + 1, buf);

	return *value < 0 ? -EINVAL : 0;
}

#endif /* EMU_ATTR_H */
