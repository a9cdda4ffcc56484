# SPDX-License-Identifier: GPL-2.0-only

MODEL := $(abspath ../../../emulator/model)

UNIT_TESTS := $(basename $(wildcard test-*.c))
SOURCES := $(wildcard $(MODEL)/bq201x/*.c $(MODEL)/cells/*.c) $(CURDIR)/rig.c \
	   $(abspath ../../../driver/bq201x/rest.c)
BATS_TESTS := $(wildcard *.bats)
# An unused function here is a test that main() does not list.
TEST_CFLAGS := -I$(MODEL) -Werror=unused-function

include ../common.mk

coverage:
	@$(RM) -r $(O)/coverage
	@$(MAKE) -s O=$(O)/coverage SANITIZE='-O0 --coverage' BATS_TESTS= check >/dev/null
	@gcovr --root $(ROOT) --filter $(MODEL)/bq201x/ --print-summary --fail-under-line 95 \
		$(O)/coverage
