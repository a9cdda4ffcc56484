# SPDX-License-Identifier: GPL-2.0-only

MODEL := $(abspath ../../../emulator/model)
MODEL_SOURCES := $(wildcard $(MODEL)/bq2040/*.c $(MODEL)/cells/*.c)

UNIT_TESTS := $(basename $(wildcard test-*.c))
FUZZERS := fuzz-smbus
FUZZ_FLAGS := -max_len=256
SOURCES := $(MODEL_SOURCES)
# An unused function here is a test that main() does not list.
TEST_CFLAGS := -I$(MODEL) -Werror=unused-function -DPACKS='"$(abspath ../../../packs)/"'

include ../common.mk

RIG := $(O)/obj/selftests/host/model/rig.o
$(addprefix $(O)/,$(UNIT_TESTS)): $(RIG)

.PHONY: rule-table
check: rule-table
rule-table:
	@./rule-table.sh

$(O)/bench: bench.c $(MODEL_SOURCES) $(wildcard $(MODEL)/*/*.h)
	@mkdir -p $(@D)
	@$(CC) $(TEST_CFLAGS) -O2 -o $@ $(filter %.c,$^)

bench: $(O)/bench
	@$<

coverage:
	@$(RM) -r $(O)/coverage
	@$(MAKE) -s O=$(O)/coverage SANITIZE='-O0 --coverage' check >/dev/null
	@gcovr --root $(ROOT) --filter $(MODEL)/ --print-summary --fail-under-line 95 $(O)/coverage
