# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
# What pi-check and pi5-check both look at. It only reads, below $root.

set -u
shopt -s nullglob

# look_below ROOT: which is empty for "/"
look_below() {
	root=$1
	tree=$root/sys/firmware/devicetree/base
	release=$(cat "$root/proc/sys/kernel/osrelease") || exit 2
	status=0
}

ok() {
	printf 'ok       %s\n' "$*"
}

# missing WHAT REMEDY
missing() {
	printf 'MISSING  %s\n         %s\n' "$1" "$2"
	status=1
}

# The strings of a device tree property, a line each
strings_of() {
	[[ ! -r $1 ]] || tr '\0' '\n' <"$1" | tr -c '[:print:]\n' '?'
}

# check_module NAME
check_module() {
	if [[ -d $root/sys/module/${1//-/_} ]] ||
		grep -qs "/$1\.ko" "$root/lib/modules/$release/modules.dep"; then
		ok "module: $1"
	else
		missing "module: $1 for $release" "Install this kernel's headers, then bq2040."
	fi
}

check_firmware() {
	local name dir

	name=$(strings_of "$1/firmware-name")
	[[ -n $name ]] || return 0
	for dir in "$root"/lib/firmware{/updates,}{"/$release",}; do
		[[ ! -f $dir/$name ]] || { ok "EEPROM image: $name" && return; }
	done
	missing "EEPROM image: $name" "Copy it to /lib/firmware/$name."
}

# check_node OVERLAY: the emulator's node, which that overlay would bring
check_node() {
	local file node='' copies=("$root"/boot{/firmware,}/overlays/"$1".dtb[o])

	while read -r file; do
		node=${file%/*}
		check_firmware "$node"
	done < <(grep -rlsaF --include=compatible linux,slave-bq2040 "$tree")
	if [[ -n $node ]]; then
		ok "device tree: ${node#"$tree"}"
	elif ((${#copies[@]})); then
		missing "device tree: the emulator's node" "Add dtoverlay=$1 to config.txt, and reboot."
	else
		missing "device tree: the overlay $1.dtbo" \
			"Copy it to /boot/firmware/overlays, name it in config.txt, and reboot."
	fi
}
