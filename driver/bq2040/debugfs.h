/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BQ2040_DEBUGFS_H
#define BQ2040_DEBUGFS_H

struct bq2040_battery;
struct device;

void bq2040_debugfs_init(void);
void bq2040_debugfs_exit(void);
int devm_bq2040_debugfs_add(struct device *dev, struct bq2040_battery *battery);

#endif /* BQ2040_DEBUGFS_H */
