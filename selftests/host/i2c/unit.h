/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef UNIT_H
#define UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "rig.h"

#define assert_released() \
	assert_false(wire.engine_pulls[I2C_SCL] || wire.engine_pulls[I2C_SDA])

#endif /* UNIT_H */
