# SPDX-License-Identifier: GPL-2.0-only
# Runs each area that is named as a goal, so that "make -j --output-sync" can take several at once.
# The tests start makes of their own, which are to know nothing of this one.

.PHONY: $(MAKECMDGOALS)
$(MAKECMDGOALS):
	@echo '# area: $@'; unset MAKEFLAGS MFLAGS MAKELEVEL; make -s -C $@ O='$(BUILD)/host/$@' check
