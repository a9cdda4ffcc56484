# SPDX-License-Identifier: GPL-2.0-only
# All of the driver but its files in sysfs and debugfs and its binding, on a stand-in kernel.

DRIVER := $(abspath ../../../driver)
MODEL := $(abspath ../../../emulator/model)

UNIT_TESTS := test-properties test-bus test-battery test-traffic test-lives test-faults
SOURCES := $(patsubst %,$(DRIVER)/bq2040/%.c,battery bus check properties reader state) \
	   $(DRIVER)/poller/poller.c $(wildcard $(MODEL)/bq2040/*.c $(MODEL)/cells/*.c) \
	   $(patsubst %,$(CURDIR)/%.c,bay fake-adapter fake-kernel fake-pack)

include ../common.mk

TEST_CFLAGS += -I$(O)/include -I$(CURDIR) -I$(DRIVER) -I$(DRIVER)/bq2040 -I$(MODEL) \
	       -Werror=unused-function -DPACKS='"$(ROOT)/packs/"'

# Each kernel header that the driver includes stands for fake-kernel.h.
HEADERS := $(patsubst %,$(O)/include/linux/%.h,delay device gpio/consumer interrupt jiffies ktime \
	     math minmax mutex spinlock sysfs workqueue)
$(HEADERS):
	@mkdir -p $(@D)
	@echo '#include "fake-kernel.h"' >$@
$(OBJECTS) $(patsubst %,$(O)/obj/selftests/host/driver/%.o,$(UNIT_TESTS)): | $(HEADERS)

bench: $(O)/test-lives
	@BQ2040_TRANSFERS=10000000 $<
