# SPDX-License-Identifier: GPL-2.0-only
# The kselftest collection "bq2040". "make selftests" at the top calls this
# with KSELFTEST set to a kernel's tools/testing/selftests.

TEST_PROGS := $(wildcard *.sh)
TEST_GEN_PROGS := $(basename $(wildcard *.c))
TEST_GEN_PROGS_EXTENDED := $(notdir $(basename $(wildcard helpers/*.c)))
TEST_FILES := $(wildcard lib soak data released)

LOCAL_HDRS := $(wildcard *.h lib/*.h helpers/*.h)
CFLAGS += -O2 -Wall -pthread -I$(KSELFTEST)
LDLIBS += -li2c

include $(KSELFTEST)/lib.mk

$(OUTPUT)/%: helpers/%.c $(LOCAL_HDRS)
	$(call msg,CC,,$@)
	$(Q)$(LINK.c) $< $(LDLIBS) -o $@
