// SPDX-License-Identifier: GPL-2.0-only
#include <unistd.h>

#include "core/message.h"
#include "trace/spool.h"

static int spool_fail(struct spool *spool)
{
	spool->err = fail(EXIT_OUTPUT, "temporary file: %m");
	return spool->err;
}

int spool_open(struct spool *spool)
{
	*spool = (struct spool){ tmpfile() };
	return spool->file ? 0 : spool_fail(spool);
}

int spool_add(struct spool *spool, const struct sample *sample)
{
	return fwrite_unlocked(sample, sizeof(*sample), 1, spool->file) ? 0 : spool_fail(spool);
}

const struct sample *spool_next(struct spool_cursor *cursor)
{
	struct spool *spool = cursor->spool;

	if (cursor->at == cursor->count) {
		ssize_t len = spool->err || fflush(spool->file) ? -1 :
			      pread(fileno(spool->file), cursor->batch, sizeof(cursor->batch),
				    cursor->taken * sizeof(struct sample));

		if (len < 0 && !spool->err)
			spool_fail(spool);
		if (len < (ssize_t)sizeof(struct sample))
			return NULL;
		cursor->count = len / sizeof(struct sample);
		cursor->at = 0;
	}
	cursor->taken++;
	return &cursor->batch[cursor->at++];
}

void spool_close(struct spool *spool)
{
	if (spool->file)
		fclose(spool->file);
}
