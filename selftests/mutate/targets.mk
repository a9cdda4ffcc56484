# SPDX-License-Identifier: GPL-2.0-only

.PHONY: mutate

mutate: ## see which one-line changes the host tests miss [TEST=driver|model] [CASE=glob]
	@scripts/need build host-tests mutate
	@/usr/bin/python3 -B selftests/mutate/mutate.py $(MUTATE_FLAGS) \
		$(if $(CASE),--only "$$CASE") $(TEST)
