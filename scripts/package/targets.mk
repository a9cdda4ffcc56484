# SPDX-License-Identifier: GPL-2.0-only
# Installing and packaging, for the top Makefile.

PREFIX ?= /usr/local
export PREFIX DESTDIR FOR SUITE

.PHONY: overlays install install-modules uninstall deb check-install check-hosts

overlays: ## compile the Raspberry Pi overlays into build/overlays
	@scripts/need overlays
	@$(MAKE) -s -C dts O='$(CURDIR)/build/overlays'

install: tools overlays ## install the tool, and the modules through DKMS [PREFIX=] [DESTDIR=]
	@scripts/package/install tools source dkms

install-modules: modules ## install all modules without DKMS, the selftests' too [KDIR=] [DESTDIR=]
	@KDIR='$(KDIR)' scripts/package/install modules

uninstall: ## remove what those two installed [PREFIX=] [DESTDIR=]
	@scripts/package/install uninstall

deb: ## build bq2040-dkms and bq2040-tools in build/deb
	@scripts/package/build-deb

check-install: ## install, boot and uninstall in a throwaway root; needs root [TEST=packages|git] [SUITE=trixie]
	@scripts/package/check-install $(TEST)

check-hosts: ## run the README's commands as a new user of each Debian; needs root [SUITE=trixie] [FOR=arm64]
	@scripts/package/check-hosts
