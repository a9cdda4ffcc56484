# SPDX-License-Identifier: GPL-2.0-only

.PHONY: web
web: ## build build/web/bq2040.html, the re-celling page for any browser
	@scripts/need web
	@$(MAKE) --no-print-directory -C tools/web O=
