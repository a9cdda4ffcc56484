# SPDX-License-Identifier: GPL-2.0-only
#
# make [O=dir] [CC=..] [CPPFLAGS=..] [CFLAGS=..] [LDFLAGS=..]

top := $(abspath $(dir $(lastword $(MAKEFILE_LIST)))..)

objdir  := $(if $(O),$(abspath $(O))/obj,$(top)/build/tools)
program := $(if $(O),$(abspath $(O)),$(top)/tools)/bq2040ctl

sources := $(sort $(wildcard $(addprefix $(top)/,\
	tools/*.c tools/*/*.c emulator/model/*/*.c)))
objects := $(sources:$(top)/%.c=$(objdir)/%.o)

CFLAGS ?= -O2 -g

own_flags := -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 \
	-I$(top)/include -I$(top)/tools -I$(top)/emulator -I$(top)/emulator/model \
	-Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers -Wshadow \
	-Wmissing-prototypes -Wstrict-prototypes -Wformat-security -Wvla
own_libs := -li2c -ljson-c -lcsv -lm

ifneq ($(V),1)
Q := @
endif

.PHONY: all man clean
all: $(program)

$(program): $(objects)
	@echo '  LD      $(@F)'
	$(Q)$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(own_libs) $(LDLIBS)

$(objdir)/%.o: $(top)/%.c
	@echo '  CC      $*.c'
	@mkdir -p $(@D)
	$(Q)$(CC) $(own_flags) $(CPPFLAGS) $(CFLAGS) -MMD -MP -MT $@ -c -o $@ $<

version := $(shell sed -n 's/^PACKAGE_VERSION=//p' $(top)/dkms.conf)
$(objdir)/tools/main.o: own_flags += -DVERSION='$(version)'
$(objdir)/tools/main.o: $(top)/dkms.conf

# Run this after changing a command or an option.
man: $(program)
	$(top)/tools/update-man.sh $< $(top)/tools/bq2040ctl.1 >$(objdir)/bq2040ctl.1
	cp $(objdir)/bq2040ctl.1 $(top)/tools/

clean:
	$(RM) -r $(objdir) $(program)

-include $(objects:.o=.d)
