# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# How to compile a program for a guest's architecture.

# cross_setup ARCH: set cross_cc, cross_cppflags and cross_ldflags.
cross_setup() {
	local userland libraries

	cross_cc=gcc
	cross_cppflags=
	cross_ldflags=
	[[ $1 != "$(dpkg --print-architecture)" ]] || return 0

	userland=$("$ROOT/scripts/fetch" userland "$1")
	libraries=$userland/usr/lib/$(triplet "$1")
	cross_cc=$(triplet "$1")-gcc
	cross_cppflags="-idirafter $userland/usr/include"
	cross_ldflags="-L$libraries -Wl,-rpath-link,$libraries"
}
