# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Runs of steps as TAP, for the checks that work in a throwaway root.

((EUID == 0)) || die "this needs root, for chroot"
read -ra suites <<<"${SUITE:-bookworm trixie}"
for suite in "${suites[@]}"; do
	[[ $suite == @(bookworm|trixie) ]] || die "SUITE is '$suite': choose bookworm or trixie"
done

mkdir -p "$CACHE" "$BUILD/logs"
work=$(mktemp -d "$CACHE/${0##*/}.XXXXXX")
trap 'rm -rf --one-file-system "$work"' EXIT
root=$work/root
count=0 failed=0

# begin RUN
begin() {
	run=$1 broken='' log=$BUILD/logs/$1.log
	: >"$log"
}

# step TITLE COMMAND...: one TAP line. Each builds on the last, so a failure ends its run.
step() {
	local status

	[[ -z $broken ]] || return 0
	count=$((count + 1))
	set +e
	(set -e && "${@:2}") >"$work/step.log" 2>&1
	status=$?
	set -e
	cat "$work/step.log" >>"$log"
	if ((status == 0)); then
		echo "ok $count $run: $1"
	else
		tail -n 40 "$work/step.log" | sed 's/^/# /'
		echo "not ok $count $run: $1 (see ${log#"$ROOT"/})"
		failed=$((failed + 1)) broken=1
	fi
}

totals() {
	echo "1..$count"
	echo "$((count - failed)) passed, $failed failed, 0 skipped"
	((failed == 0))
}

# A bare clone of the last commit, as /tmp/bq2040.git in the root
copy_repository() {
	git -C "$ROOT" bundle create -q "$work/bundle" HEAD
	git clone -q --bare "$work/bundle" "$root/tmp/bq2040.git"
}
