/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BQ2040_SYSFS_H
#define BQ2040_SYSFS_H

struct attribute_group;

extern const struct attribute_group *bq2040_groups[];

#endif /* BQ2040_SYSFS_H */
