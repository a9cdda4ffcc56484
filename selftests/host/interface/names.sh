#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# names.sh KIND TREE TOOL: the names of one kind that a checkout and its bq2040ctl offer.
# released/KIND is this program's output for the releases so far.
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C

here=$(realpath "$(dirname "$0")")
tree=$(realpath "$2")
tool=$(realpath "$3")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

list_make() {
	make -s --no-print-directory -C "$tree" help | awk '{
		print "make", $2
		for (i = 3; i <= NF; i++)
			if (match($i, /^\[?[A-Z_]+=/))
				print "make", $2, substr($i, 1 + ($i ~ /^\[/), RLENGTH - ($i ~ /^\[/))
	}'
	(cd "$tree" && find scripts -maxdepth 1 \( -name guest -type f -o -name packages -o \
		-name 'pi5-*' -o -name '*.config' \))
}

# Those that DKMS installs, where Kbuild leaves them
list_modules() {
	local -a BUILT_MODULE_NAME BUILT_MODULE_LOCATION
	local index

	# shellcheck source=/dev/null
	kernel_source_dir=$work . "$tree/dkms.conf"
	for index in "${!BUILT_MODULE_NAME[@]}"; do
		set -- "${BUILT_MODULE_LOCATION[index]}" "${BUILT_MODULE_NAME[index]}"
		! grep -qxF "obj-m += $2.o" "$tree/$1/Kbuild" || echo "$1/$2.ko"
	done
}

list_bindings() {
	awk 'FNR == 1 { binding = FILENAME; sub(/.*\//, "", binding); sub(/\.yaml$/, "", binding) }
		/^[^ #]/ { inside = /^(properties|patternProperties):/ }
		inside && /^  [^ #]/ { name = $1; sub(/:$/, "", name); print binding, name }
		inside && name == "compatible" && $NF ~ /^[a-z]+,/ { print binding, name, $NF }' \
		"$tree"/dts/bindings/*/*.yaml "$tree"/dts/bindings/*/*/*.yaml
}

list_overlays() {
	local overlay

	make -s -C "$tree/dts" O="$work" >/dev/null
	for overlay in *.dtbo; do
		echo "$overlay"
		{ fdtget -p "$overlay" /__overrides__ 2>/dev/null || true; } | sed "s/^/$overlay /"
	done
}

# Each command, and each spelling of each option. "=" marks one that takes a value.
list_commands() {
	local help name

	help=$("$tool" "$@" --help)
	echo "bq2040ctl${*:+ $*}"
	sed -n '/^Options:/,/^$/{s/^ \+-/-/;T;s/  .*//;s/,//;p}' <<<"$help" |
		awk -v command="bq2040ctl${*:+ $*}" '{
			for (i = 1; $i ~ /^-/; i++)
				print command, $i ($NF ~ /^-/ ? "" : "=")
		}'
	sed -n '/^Commands:/,/^$/s/^  \([a-z-]\+\).*/\1/p' <<<"$help" | while read -r name; do
		list_commands "$@" "$name"
	done
}

# keys TITLE ARGUMENT...: the path and type of every value in a command's JSON
keys() {
	{ "$tool" "${@:2}" --json 2>/dev/null </dev/null || (($? == 1)); } |
		jq -r --arg title "$1" -f "$here/../../kernel/released/keys.jq"
}

list_json() {
	local pack=$tree/packs/li-ion.bin chip

	printf '%s\n' 'Time (s),Voltage (V),Current (A),Temperature (C)' 0,3.6,2,25 9000,4.1,2,25 \
		9001,4.0,-2,25 16000,2.9,-2,25 16001,3.3,2,25 17000,3.6,2,25 >cycle.csv
	head -c 101 "$pack" >short.bin
	{ printf '\0' && tail -c +2 "$pack"; } >odd.bin
	"$tool" eeprom set "$pack" charging_voltage=12900 -o warned.bin </dev/null &>/dev/null

	keys 'eeprom show' eeprom show "$pack"
	keys 'eeprom show' eeprom show short.bin
	keys 'eeprom check' eeprom check odd.bin
	keys 'eeprom check' eeprom check warned.bin
	keys 'eeprom diff' eeprom diff "$pack" odd.bin
	keys 'eeprom set' eeprom set "$pack" cycle_count=7 design_voltage=7200 -o set.bin
	keys 'eeprom recell' eeprom recell "$pack" --capacity 3000 -o recelled.bin
	keys 'calibrate meter' calibrate meter -e "$pack" --voltage 12000:12100 --current 1000:1020 \
		--temperature 25:26 -o metered.bin
	keys simulate simulate -e "$pack" -n 3 cycle.csv
	for chip in bq2010 bq2014; do
		keys "simulate --chip $chip" simulate --chip "$chip" -n 2 --divider 6 cycle.csv
	done
}

"list_$1" | sort -u
