# SPDX-License-Identifier: GPL-2.0-only

.PHONY: screenshots

screenshots: ## save a real desktop's battery icon as build/logs/desktop-*.png
	@scripts/guests/check desktop
	@ls build/logs/desktop-*.png
