/* SPDX-License-Identifier: GPL-2.0-only */
/* The host's end of a Benchmarq DQ line on one open-drain GPIO. Knows no register. */
#ifndef BQ201X_DQ_H
#define BQ201X_DQ_H

#include <linux/types.h>

struct bq201x_dq;
struct device;
struct seq_file;

/* Takes "dq-gpios". The line is idle whenever no call below is running. */
struct bq201x_dq *devm_bq201x_dq_get(struct device *dev);

/*
 * These sleep for 50 to 90 ms a frame, and repeat a frame whose timing slipped.
 * The caller serialises them. DQ has no checksum and no acknowledgement, so a
 * byte that was read may still be wrong, and one that was written may be lost.
 *
 * Errors: -ENXIO no answer, -EBUSY the line is held low, -ETIME the host was
 * late, -EPROTO the answer was malformed.
 */
int bq201x_dq_read(struct bq201x_dq *dq, u8 address);
int bq201x_dq_write(struct bq201x_dq *dq, u8 address, u8 value);

/* Prints "name value" lines. */
void bq201x_dq_show_counters(const struct bq201x_dq *dq, struct seq_file *file);

#endif /* BQ201X_DQ_H */
