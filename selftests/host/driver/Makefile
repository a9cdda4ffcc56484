# SPDX-License-Identifier: GPL-2.0-only

DRIVER := $(abspath ../../../driver/bq2040)

UNIT_TESTS := $(basename $(wildcard test-*.c))
SOURCES := $(addprefix $(DRIVER)/,check.c reader.c state.c) $(CURDIR)/fake-pack.c
TEST_CFLAGS := -I$(DRIVER) -I$(CURDIR)

include ../common.mk
