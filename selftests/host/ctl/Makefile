# SPDX-License-Identifier: GPL-2.0-only
TOOLS := $(abspath ../../../tools)
MODEL := $(abspath ../../../emulator/model)

UNIT_TESTS := coach
FUZZERS := fuzz-trace
BATS_TESTS := $(wildcard *.bats)
SOURCES := $(addprefix $(TOOLS)/core/,escape.c message.c number.c text.c) \
	$(filter-out %/event.c %/format.c %/player.c %/simulate.c %/summary.c, \
		$(wildcard $(TOOLS)/trace/*.c)) \
	$(addprefix $(TOOLS)/plot/,history.c log.c script.c)
TEST_CFLAGS := -I$(TOOLS) -I$(MODEL)
LDLIBS := -lcsv -lm
FUZZ_FLAGS := -close_fd_mask=2 -max_len=4096 -timeout=10

include ../common.mk

.PHONY: packages
check bench: packages
packages:
	@$(ROOT)/scripts/need plot

$(O)/coach: $(patsubst $(ROOT)/%.c,$(O)/obj/%.o,$(TOOLS)/bq2040/coach.c \
	$(wildcard $(MODEL)/bq2040/*.c $(MODEL)/cells/*.c))

bench:
	@$(MAKE) -s -C $(TOOLS) O=$(O)/optimized >&2
	@./bench.sh $(O)/optimized/bq2040ctl
