/* SPDX-License-Identifier: GPL-2.0-only */
/* A live bq2010 or bq2014, through its driver. */
#ifndef BQ201X_FAMILY_H
#define BQ201X_FAMILY_H

#include "bq201x/registers.h"
#include "pack/pack.h"

/* Returns 0 or EXIT_DEVICE, which an empty bay is too. */
int bq201x_require_view(const struct pack *pack, struct bq201x_view *view);

#endif /* BQ201X_FAMILY_H */
