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
	sed 's/#.*//' "$@" | xargs -r -n 1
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
	echo "$entry"
}

# The Debian architecture of a leg.
leg_arch() {
	case $1 in
	6.1 | 6.12 | debug) echo amd64 ;;
	arm64 | armhf | armel) echo "$1" ;;
	*) die "no kernel is called '$1': choose 6.1, 6.12, arm64 or debug" ;;
	esac
}

# The GNU triplet of a Debian architecture.
triplet() {
	case $1 in
	amd64) echo x86_64-linux-gnu ;;
	arm64) echo aarch64-linux-gnu ;;
	armhf | armel) echo arm-linux-gnueabihf ;;
	esac
}

is_debian_12() {
	local file=${OS_RELEASE:-/etc/os-release}

	grep -qsx 'ID=debian' "$file" && grep -qsx 'VERSION_ID="12"' "$file"
}

project_version() {
	sed -n 's/^PACKAGE_VERSION="\(.*\)"$/\1/p' "$ROOT/dkms.conf"
}
