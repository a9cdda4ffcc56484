# SPDX-License-Identifier: GPL-2.0-only
# "make help" lists the targets. kbuild reads Kbuild, and never this file.

KDIR ?= /lib/modules/$(shell uname -r)/build
HOST_AREAS := $(patsubst selftests/host/%/Makefile,%,$(wildcard selftests/host/*/Makefile))

# Headers that were unpacked, not installed, come without the pahole that BTF needs.
WITHOUT_BTF = $(if $(shell command -v pahole),,CONFIG_DEBUG_INFO_BTF_MODULES=)

# Settings that the scripts read
export ACCEL CASE CHIP CLOCK EEPROM FUZZ_SECONDS LEG TEST V

.PHONY: modules tools demo shell check check-all check-debug lint bench fuzz coverage selftests clean help

modules: ## build the modules for the running kernel, or for KDIR=<headers>
	@test -e '$(KDIR)/Makefile' || { \
		echo "No kernel headers in $(KDIR): install this kernel's, or set KDIR." >&2; \
		echo "'make demo' and 'make check' need none." >&2; exit 1; }
	@command -v apt-get >/dev/null || scripts/need compiler
	$(MAKE) -C '$(KDIR)' M='$(CURDIR)' $(WITHOUT_BTF) modules

tools: ## build tools/bq2040ctl
	@scripts/need build
	$(MAKE) -C tools O=

demo: ## show a pack in sysfs and upower, in QEMU [EEPROM=file] [CHIP=bq2014] [V=1]
	@scripts/guests/run-demo

shell: ## open a shell in that guest [EEPROM=file] [CHIP=bq2014]
	@scripts/guests/run-demo --shell

check: ## run the tests [LEG=one of scripts/guests/legs] [TEST=glob] [CASE=glob]
	@scripts/guests/check $(LEG)

check-all: ## run them on every leg but the debug kernel's [TEST=glob] [CASE=glob]
	@scripts/guests/check --all

check-debug: ## run the selftests and the soak under KASAN and lockdep [TEST=glob]
	@scripts/guests/check debug

lint: ## run the linters and the type checkers [FILES=...]
	@scripts/lint/lint $(FILES)

bench: ## run the benchmarks [TEST=glob]
	@scripts/need build host-tests
	@$(call each-area,bench)
	@set -e; for bench in $(wildcard selftests/bench/$(or $(TEST),*).sh); do $$bench; done

fuzz: ## run each fuzzer [FUZZ_SECONDS=600] [TEST=area]
	@scripts/need build host-tests fuzz
	@$(call each-area,fuzz)

coverage: ## measure the models' line coverage
	@scripts/need build host-tests
	@$(call each-area,coverage)

selftests: ## lay the kselftests out in build/kselftest, for a board [FOR=arm64]
	@scripts/need build guest
	@scripts/guests/build-selftests bookworm-$(or $(FOR),$$(dpkg --print-architecture)) build/kselftest

include $(sort $(wildcard scripts/*/targets.mk tools/*/targets.mk selftests/*/targets.mk))

clean: ## remove what was built, but not the download cache
	rm -rf build tools/bq2040ctl Module.symvers modules.order .*.cmd .*.o
	find driver emulator selftests/modules \( -name '*.o' -o -name '*.ko' -o -name '*.mod' -o -name '*.mod.c' \
		-o -name '.*.cmd' -o -name '.*.d' -o -name modules.order \) -delete

help: ## show this list
	@awk -F ':.*## ' '/^[a-z]/ && NF == 2 { printf "  make %-16s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

each-area = set -e; for area in $(filter $(subst *,%,$(or $(TEST),*)),$(HOST_AREAS)); do \
	$(MAKE) -s -C selftests/host/$$area O='$(CURDIR)'/build/host/$$area $(1); done
