# SPDX-License-Identifier: GPL-2.0-only
# What users' programs and files rely on. selftests/kernel/interface.sh has the kernel's side.

BATS_TESTS := $(wildcard *.bats)

include ../common.mk
