# SPDX-License-Identifier: GPL-2.0-only
# The GPIO target's protocol engine, on a simulated wire.

MODEL := $(abspath ../../../emulator/model)

UNIT_TESTS := $(basename $(wildcard test-*.c))
SOURCES := $(wildcard $(MODEL)/i2c/*.c) $(addprefix $(CURDIR)/,device.c host.c wire.c rig.c)
# An unused function here is a test that main() does not list.
TEST_CFLAGS := -I$(MODEL) -Werror=unused-function

include ../common.mk

$(O)/bench: bench.c $(SOURCES) $(wildcard *.h $(MODEL)/i2c/*.h)
	@mkdir -p $(@D)
	@$(CC) $(TEST_CFLAGS) -O2 -flto -o $@ $(filter %.c,$^)

bench: $(O)/bench
	@$<
