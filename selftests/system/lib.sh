# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# For tests that take over a whole guest, and so are no kselftests for a board.

# shellcheck source=selftests/kernel/lib/harness.sh
. /opt/bq2040/selftests/bq2040/lib/harness.sh
# shellcheck source=selftests/kernel/lib/pack.sh
. /opt/bq2040/selftests/bq2040/lib/pack.sh

teardown() {
	pack_cleanup
}

# The data sheet's example pack with 1500 of its 2000 mAh, giving 1 A. Its EDV1 is 12 V.
pack_in_use() {
	pack_create
	pack_set registers/remaining_capacity 1517
	pack_inputs 15200 -1000 250
	pack_step 61s
}
