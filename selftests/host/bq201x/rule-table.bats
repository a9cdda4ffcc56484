#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only

@test "rules.md names every test of the model, and no other" {
	cd "$BATS_TEST_DIRNAME"
	# shellcheck disable=SC2016 # Markdown's backquotes
	diff <(grep '^|' rules.md | grep -o '`[a-z0-9]*_[a-z0-9_]*`' |
	       tr -d '`' | sort -u) \
	     <(sed -n 's/^\t*ON_[A-Z0-9]*(\(.*\)),$/\1/p' test-*.c | sort)
}
