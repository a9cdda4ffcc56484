# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# Places, messages and the download cache, for every script.

set -euo pipefail
shopt -s extglob inherit_errexit nullglob
umask 022

ROOT=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
BUILD=$ROOT/build
CACHE=${BQ2040_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/bq2040}
SHARED=$(realpath -m "${BQ2040_SHARED:-$ROOT/../shared}")
JOBS=$(nproc)
PATH=$PATH:/usr/sbin:/sbin

# The builds started here choose their own variables and job counts.
unset MAKEFLAGS MFLAGS MAKELEVEL KDIR ARCH CROSS_COMPILE

say() {
	printf '%s\n' "$*" >&2
}

die() {
	say "${0##*/}: $*"
	exit 1
}

# The words of list files, without their comments.
words() {
	sed 's/#.*//' "$@" | awk '{ for (i = 1; i <= NF; i++) print $i }'
}

# A short digest of files, so that a cache entry follows its recipe.
digest() {
	cat "$@" | sha256sum | cut -c 1-8
}

# quietly LOG COMMAND...: show the command's output only if it fails, or with V=1.
quietly() {
	local log=$1 status

	shift
	if [[ ${V:-} == 1 ]]; then
		"$@" 2>&1 | tee "$log" >&2
		return
	fi
	# As a condition, a function would go on after a failure.
	set +e
	(set -e && "$@") >"$log" 2>&1
	status=$?
	set -e
	((status)) || return 0
	tail -n 60 "$log" >&2
	die "failed: $*"
}

# cached NAME COMMAND...: print the directory of a cache entry, after having
# COMMAND fill it if need be. An interrupted entry is begun again.
cached() {
	local entry=$CACHE/$1

	shift
	if [[ ! -e $entry/.complete ]]; then
		mkdir -p "$CACHE"
		(
			flock 9
			[[ ! -e $entry/.complete ]] || exit 0
			rm -rf "$entry"
			mkdir "$entry"
			cd "$entry" || exit
			"$@" >&2
			touch "$entry/.complete"
		) 9>"$entry.lock"
	fi
	realpath "$entry"
}

# kernel_row KERNEL FORMAT: its line of scripts/guests/kernels, through an awk expression.
kernel_row() {
	local table=$ROOT/scripts/guests/kernels

	awk -v name="$1" '$1 == name "" { print '"$2"'; found = 1 } END { exit !found }' "$table" ||
		die "no kernel is called '$1': choose from $(awk '/^[^#]/ { print $1 }' "$table" | xargs)"
}

# A port is a Debian suite on one architecture, such as trixie-amd64.
kernel_port() {
	# shellcheck disable=SC2016
	kernel_row "$1" '$2 "-" $3'
}

# The GNU triplet of a Debian architecture.
triplet() {
	case $1 in
	amd64) echo x86_64-linux-gnu ;;
	arm64) echo aarch64-linux-gnu ;;
	armhf | armel) echo arm-linux-gnueabihf ;;
	esac
}

# The compiler that a port's kernels are built with
compiler_of() {
	local -A gcc_of=([bookworm]=12 [trixie]=14)

	echo "$(triplet "${1#*-}")-gcc-${gcc_of[${1%-*}]}"
}

# Other systems can have these programs too, but do not install themselves with them.
has_apt() {
	command -v apt-get >/dev/null && dpkg-query -W apt &>/dev/null
}

host_arch() {
	has_apt || die "guests are made of Debian's packages, which takes a system with apt"
	dpkg --print-architecture
}

project_version() {
	sed -n 's/^PACKAGE_VERSION="\(.*\)"$/\1/p' "$ROOT/dkms.conf"
}
