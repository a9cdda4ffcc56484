/* SPDX-License-Identifier: GPL-2.0-only */
/* Samples in a temporary file, so that even a pipe can be gone through more than once. */
#ifndef TRACE_SPOOL_H
#define TRACE_SPOOL_H

#include <stdio.h>

#include "trace/sample.h"

#define SPOOL_BATCH 512

struct spool {
	FILE *file;
	int err;	/* EXIT_OUTPUT once a cursor has failed */
};

/* Set @spool and zero the rest. Any number can be in use at once. */
struct spool_cursor {
	struct spool *spool;
	u64 taken;
	size_t at, count;
	struct sample batch[SPOOL_BATCH];
};

/* Both return 0 or EXIT_OUTPUT. */
int spool_open(struct spool *spool);
int spool_add(struct spool *spool, const struct sample *sample);

/* NULL at the end, or after an error. */
const struct sample *spool_next(struct spool_cursor *cursor);

void spool_close(struct spool *spool);

#endif /* TRACE_SPOOL_H */
