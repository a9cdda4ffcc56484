# SPDX-License-Identifier: GPL-2.0-only
#
# make [O=dir] [WASM_CC=..] [WASM_CFLAGS=..] builds bq2040.html, which needs no other file.

top := $(abspath $(dir $(lastword $(MAKEFILE_LIST)))../..)
web := $(top)/tools/web
out := $(abspath $(or $(O),$(top)/build/web))

WASM_CC ?= clang
WASM_CFLAGS ?= -Os

sources := $(web)/wasm/exports.c $(wildcard $(top)/tools/eeprom/dump*.c) \
	$(patsubst %,$(top)/tools/eeprom/%.c,check decode description edit field identify image \
		limits patch table value) \
	$(patsubst %,$(top)/tools/core/%.c,args escape message number text)
headers := $(wildcard $(addprefix $(top)/,include/*.h tools/core/*.h tools/eeprom/*.h)) \
	$(web)/wasm/linux/types.h
scripts := $(patsubst %,$(web)/%.js,engine dom settings bytes page)

own_flags := --target=wasm32-wasi -mexec-model=reactor -std=gnu11 -D_GNU_SOURCE \
	-I$(web)/wasm -I$(top)/include -I$(top)/tools \
	-Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers -Wshadow \
	-Wl,--strip-all,--stack-first,-z,stack-size=1048576 \
	-fvisibility=hidden -Wl,--export-dynamic,--export=malloc,--export=free,--export=fflush

ifneq ($(V),1)
Q := @
endif

.DELETE_ON_ERROR:

# Each line of page.html that is only @NAME@ gives way to a file.
$(out)/bq2040.html: $(web)/page.html $(web)/page.css $(scripts) $(out)/bq2040.wasm
	@echo '  GEN     $@'
	$(Q)while IFS= read -r line; do case $$line in \
		@STYLE@) cat $(web)/page.css;; \
		@WASM@) base64 $(out)/bq2040.wasm;; \
		@SCRIPT@) cat $(scripts);; \
		*) printf '%s\n' "$$line";; \
	esac || exit; done <$< >$@

$(out)/bq2040.wasm: $(sources) $(headers) $(web)/Makefile
	@echo '  WASM    $(@F)'
	@mkdir -p $(@D)
	$(Q)$(WASM_CC) $(own_flags) $(WASM_CFLAGS) -o $@ $(sources)
