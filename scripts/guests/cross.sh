# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# How to compile for a guest, whose release and architecture need not be the host's.

# use_compiler PORT: set cross_cc to that suite's compiler, which is fetched unless the host
# has it, and cross_prefix to what the names of it and its binutils need in front.
use_compiler() {
	cross_cc=$(compiler_of "$1")
	cross_prefix=${cross_cc%gcc-*}
	if ! command -v "$cross_cc" >/dev/null; then
		PATH=$("$ROOT/scripts/fetch" compiler "$1")/usr/bin:$PATH
	elif [[ ${1#*-} == "$(host_arch)" ]]; then
		cross_prefix=
	fi
}

# cross_setup PORT: the same, for a program that runs on a guest's libraries.
cross_setup() {
	local userland

	userland=$("$ROOT/scripts/fetch" userland "$1")
	use_compiler "$1"
	cross_cc+=" --sysroot=$userland"
}
