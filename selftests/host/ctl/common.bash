# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034

ROOT=$(realpath "$BATS_TEST_DIRNAME/../../..")
# Three cells: 4000 mAh, 10800 mV, EDV1 9000 mV, EDVF 8400 mV, battery low 8/256
PACK=$ROOT/packs/li-ion.bin

setup() {
	cd "$BATS_TEST_TMPDIR" || return
}

# ctl STATUS ARGUMENT...: run the tool into the files "out" and "err".
ctl() {
	local status=0

	"$BQ2040CTL" "${@:2}" >out 2>err || status=$?
	((status == $1)) || { echo "status $status, expected $1: ${*:2}"; cat err; return 1; }
}

# same GOT WANT
same() {
	[[ $1 == "$2" ]] || { printf 'got:      %s\nexpected: %s\n' "$1" "$2"; return 1; }
}

# json FILTER WANT. Since 1.7, jq keeps a number's spelling unless it has reckoned with it.
json() {
	same "$(jq -c "($1) | (.. | numbers) += 0" out)" "$2"
}

# said TEXT: on standard error
said() {
	[[ $(<err) == *"$1"* ]] || { printf 'said:     %s\nexpected: %s\n' "$(<err)" "$1"; return 1; }
}

need_shared() {
	[[ -e $BQ2040_SHARED/$1 ]] || skip "no $1 under BQ2040_SHARED"
}
