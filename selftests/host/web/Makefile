# SPDX-License-Identifier: GPL-2.0-only
# The page in headless Chromium. SCREENSHOTS=dir also saves pictures of it there.

include ../common.mk

export BQ2040_PAGE := $(O)/bq2040.html

.PHONY: browser
check: browser
browser: sanitized-tool
	@$(ROOT)/scripts/need web web-tests
	@[ "$$(id -u)" = 0 ] || unshare --user true 2>/dev/null || $(ROOT)/scripts/need web-sandbox
	@$(MAKE) -s -C $(ROOT)/tools/web O=$(O) >&2
	@node page.js
