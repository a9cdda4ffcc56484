# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034,SC2154
# Each test starts in an empty directory with the data sheet's pack as 101.bin, 128.bin and 256.bin.

bats_require_minimum_version 1.5.0

HERE=$BATS_TEST_DIRNAME
PACKS=$HERE/../../../packs
AIBO=$BQ2040_SHARED/packs/aibo-era201b1

setup() {
	cd "$BATS_TEST_TMPDIR" || return
	grep -v '^#' "$HERE/example.hex" | xxd -r -p >101.bin
	{ cat 101.bin; erased 27; } >128.bin
	cat 128.bin 128.bin >256.bin
}

erased() {
	head -c "$1" /dev/zero | tr '\0' '\377'
}

eeprom() {
	"$BQ2040CTL" eeprom "$@"
}

# "jq -e" 1.6 passes when its input is empty, as after a command that failed.
jq() {
	local json

	json=$(cat)
	[[ -n $json ]] && command jq "$@" <<<"$json"
}

# poke FILE ADDRESS HEX
poke() {
	xxd -r -p <<<"$3" | dd of="$1" bs=1 seek=$(($2)) conv=notrunc status=none
}

# refused STATUS CAUSE ARGUMENT...: with nothing on standard output, and no out.bin.
refused() {
	run --separate-stderr eeprom "${@:3}"
	echo "eeprom ${*:3}: status $status: $stderr"
	[[ $status == "$1" && $stderr == *"$2"* && -z $output && ! -e out.bin ]]
}

# on_terminal TYPED ARGUMENT...: like run.
on_terminal() {
	run script -qec "$(printf '%q ' "$BQ2040CTL" eeprom "${@:2}")" /dev/null <<<"$1"
}

need_aibo() {
	[[ -e $AIBO-original.bin ]] || skip "no packs/ in $BQ2040_SHARED"
}
