# SPDX-License-Identifier: GPL-2.0-only
# Flags and rules shared by the host test areas. Set these, then include it:
#   UNIT_TESTS   cmocka programs, each built from <name>.c
#   FUZZERS      libFuzzer programs, each built from <name>.c
#   SOURCES      the code under test, as absolute paths
#   BATS_TESTS   bats files; they find the sanitized tool as $BQ2040CTL
# "fuzz" starts each fuzzer from the files in <name>-seeds/, if there are any.

ROOT := $(abspath $(dir $(lastword $(MAKEFILE_LIST)))/../..)
O ?= $(ROOT)/build/host/$(notdir $(CURDIR))
FUZZ_SECONDS ?= 600

export BQ2040_SHARED ?= $(abspath $(ROOT)/../shared)
export BQ2040CTL := $(abspath $(O)/../sanitized/bq2040ctl)
export CMOCKA_MESSAGE_OUTPUT := TAP

SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all
# The tests start the tool thousands of times, and with these it starts in two thirds of the time.
# Clang does so unasked, and does not know the options.
STATIC_RUNTIMES = $(if $(findstring clang,$(shell $(CC) --version)),,-static-libasan -static-libubsan)
TEST_CFLAGS += -std=gnu11 -O1 -g -Wall -D_GNU_SOURCE -I$(ROOT)/include
OBJECTS = $(patsubst $(ROOT)/%.c,$(O)/obj/%.o,$(abspath $(SOURCES)))

.DEFAULT_GOAL := check
.PHONY: check fuzz bench coverage sanitized-tool
.SECONDARY:
.SECONDEXPANSION:

$(O)/obj/%.o: $(ROOT)/%.c
	@mkdir -p $(@D)
	@$(CC) $(TEST_CFLAGS) $(SANITIZE) -MMD -MP -MT $@ -c -o $@ $<

$(addprefix $(O)/,$(UNIT_TESTS)): $(O)/%: $(O)/obj/$(CURDIR:$(ROOT)/%=%)/%.o $$(OBJECTS)
	@$(CC) $(SANITIZE) -o $@ $^ -lcmocka $(LDLIBS)

# Areas that run side by side share it.
sanitized-tool:
	@mkdir -p $(dir $(BQ2040CTL))
	@flock $(BQ2040CTL).lock $(MAKE) -s -j $(shell nproc) -C $(ROOT)/tools O=$(dir $(BQ2040CTL)) \
		CFLAGS='-O1 -g $(SANITIZE)' LDFLAGS='$(SANITIZE) $(STATIC_RUNTIMES)' >&2

check: $(addprefix $(O)/,$(UNIT_TESTS)) $(if $(BATS_TESTS),sanitized-tool)
	@status=0; \
	for test in $(UNIT_TESTS); do $(O)/$$test || status=1; done; \
	$(if $(BATS_TESTS),bats --tap $(BATS_TESTS) || status=1;) \
	exit $$status

$(addprefix $(O)/,$(FUZZERS)): $(O)/%: %.c $$(SOURCES)
	@mkdir -p $(@D)
	@clang $(TEST_CFLAGS) $(SANITIZE) -fsanitize=fuzzer -o $@ $^ $(LDLIBS)

fuzz: $(addprefix fuzz-,$(FUZZERS))

$(addprefix fuzz-,$(FUZZERS)): fuzz-%: $(O)/%
	@mkdir -p $<-corpus
	$< -max_total_time=$(FUZZ_SECONDS) -verbosity=0 -print_final_stats=1 \
		-artifact_prefix=$<- $(FUZZ_FLAGS) $<-corpus $(wildcard $*-seeds)

-include $(shell find $(O) -name '*.d' 2>/dev/null)
