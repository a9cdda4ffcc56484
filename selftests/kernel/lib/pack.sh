# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034,SC2120
#
# Emulated packs for selftests; source it after harness.sh. docs/ABI
# names the attributes. Only loading a module or an image, and reading the bus, fork.
#
# Settings, for running across a real wire:
#   BQ2040_HOST_BUS   the number of the bus that is master, such as 1
#   BQ2040_TARGET     the emulator's device on the target controller, such as
#                     3-100b. It is made if it does not exist, and else reset.
#   BQ2040_LOOPBACK   without those two: parameters for i2c-loopback
#   BQ2040_NO_BROADCASTS  if set, packs start with broadcasts off: they are slow on a wire
#
# After pack_create:
#   PACK        the emulator's directory
#   PACK_BUS    the host's bus number
#   PACK_ADDR   the pack's address, such as 0x0b
#   PACK_HOST   the name that a host driver's device has, such as 0-000b
#   LOOPBACK    the bus's loopback/ directory; empty on a real wire

I2C_DEVICES=/sys/bus/i2c/devices
PACK_MADE=()
BUS_UNDO=()

# pack_module NAME [PARAMETER...]: load a module unless it is loaded.
pack_module() {
	[[ -d /sys/module/${1//-/_} ]] || modprobe "$@" || fail "cannot load $1"
}

# bus_find VAR NAME: the lowest-numbered adapter of that name, or nothing.
# One from the device tree is passed over, since it has its own devices.
bus_find() {
	local _dir _name _found=

	for _dir in "$I2C_DEVICES"/i2c-*; do
		[[ -r $_dir/name && ! -e $_dir/of_node ]] || continue
		read -r _name <"$_dir/name"
		if [[ $_name == "$2" ]] && ((${_dir##*-} < ${_found:-1000000})); then
			_found=${_dir##*-}
		fi
	done
	printf -v "$1" %s "$_found"
}

# bus_setup: load the modules, and set PACK_BUS, TARGET_BUS and LOOPBACK.
bus_setup() {
	[[ -d /sys/class/i2c-dev ]] || pack_module i2c-dev
	if [[ ${BQ2040_HOST_BUS-} || ${BQ2040_TARGET-} ]]; then
		[[ ${BQ2040_HOST_BUS-} =~ ^[0-9]+$ && ${BQ2040_TARGET-} =~ (^|/)([0-9]+)-100b$ ]] ||
			fail "set both BQ2040_HOST_BUS (such as 1) and BQ2040_TARGET (such as 3-100b)"
		PACK_BUS=$BQ2040_HOST_BUS
		TARGET_BUS=${BASH_REMATCH[2]}
	else
		# shellcheck disable=SC2086
		pack_module i2c-loopback buses=1 ${BQ2040_LOOPBACK-}
		bus_find PACK_BUS i2c-loopback
		bus_find TARGET_BUS i2c-loopback-target
		: "${TARGET_BUS:=$PACK_BUS}"
	fi
	[[ -d $I2C_DEVICES/i2c-$PACK_BUS && -d $I2C_DEVICES/i2c-$TARGET_BUS ]] ||
		fail "no I2C bus '$PACK_BUS' or '$TARGET_BUS'"
	LOOPBACK=$I2C_DEVICES/i2c-$PACK_BUS/loopback
	[[ -d $LOOPBACK ]] || LOOPBACK=
}

# bus_add BUS NAME ADDRESS: new_device, undone by pack_cleanup. A backend's ADDRESS has 0x1000 set.
bus_add() {
	echo "$2 $3" >"$I2C_DEVICES/i2c-$1/new_device" || fail "cannot add $2 at $3 on bus $1"
	PACK_MADE=("$1 $3" "${PACK_MADE[@]}")
}

# bus_delete BUS ADDRESS: nothing happens if there is no such device.
bus_delete() {
	local name

	printf -v name %d-%04x "$1" "$2"
	[[ ! -d $I2C_DEVICES/$name ]] || echo "$2" >"$I2C_DEVICES/i2c-$1/delete_device"
}

# bus_set NAME VALUE: a setting of the loopback bus, undone by pack_cleanup. Skips on a real wire.
bus_set() {
	local old

	need_loopback
	read -r old <"$LOOPBACK/$1"
	echo "$2" >"$LOOPBACK/$1" || fail "loopback/$1 refused '$2'"
	[[ $1 =~ ^(transfers|writes|broadcasts)$ ]] || BUS_UNDO=("$LOOPBACK/$1 $old" "${BUS_UNDO[@]}")
}

# bus_get VAR NAME
bus_get() {
	need_loopback
	read -r "${1?}" <"$LOOPBACK/$2"
}

# pack_use ADDRESS: make the other functions act on the pack at that address.
pack_use() {
	printf -v PACK_ADDR 0x%02x "$1"
	printf -v PACK %s/%d-%04x "$I2C_DEVICES" "$TARGET_BUS" $((0x1000 | $1))
	printf -v PACK_HOST %d-%04x "$PACK_BUS" "$1"
}

# pack_create [IMAGE [ADDRESS]]: a new pack, with time FROZEN. An empty IMAGE is the example pack.
pack_create() {
	local driver=/sys/bus/i2c/drivers/i2c-slave-bq2040

	bus_setup
	pack_module i2c-slave-bq2040
	pack_use "${2:-0x0b}"
	((PACK_ADDR == 0x0b)) || need_many_targets
	if [[ -d $PACK ]]; then
		[[ ! -e $PACK/driver ]] || echo "${PACK##*/}" >"$driver/unbind"
		echo "${PACK##*/}" >"$driver/bind"
	else
		bus_add "$TARGET_BUS" slave-bq2040 $((0x1000 | PACK_ADDR))
	fi
	[[ -e $PACK/eeprom ]] || fail "the emulator did not bind to ${PACK##*/}"
	pack_set time/scale 0
	[[ -z ${BQ2040_NO_BROADCASTS-} ]] || pack_set broadcasts 0
	if [[ ${1-} ]]; then
		pack_load "$1"
	else
		# A tick may have passed before time froze.
		pack_set power_cycle 1
	fi
}

# pack_delete: delete the emulator's device. To pull the pack out, use "pack_set present 0".
pack_delete() {
	bus_delete "$TARGET_BUS" $((0x1000 | PACK_ADDR))
}

# pack_cleanup: for teardown(). Undoes every bus_set and deletes every device, newest first.
pack_cleanup() {
	local entry

	for entry in "${BUS_UNDO[@]}"; do
		[[ ! -e ${entry% *} ]] || echo "${entry#* }" >"${entry% *}"
	done
	for entry in "${PACK_MADE[@]}"; do
		bus_delete "${entry% *}" "${entry#* }"
	done
	BUS_UNDO=()
	PACK_MADE=()
}

# pack_set FILE VALUE [FILE VALUE]...
pack_set() {
	while (($#)); do
		echo "$2" >"$PACK/$1" || fail "$1 refused '$2'"
		shift 2
	done
}

# pack_get VAR FILE
pack_get() {
	read -r "${1?}" <"$PACK/$2"
}

# pack_truth VAR REGISTER: such as remaining_capacity, without the bus.
pack_truth() {
	pack_get "$1" "registers/$2"
}

# pack_load IMAGE: program the EEPROM and cycle the power.
pack_load() {
	cat "$1" >"$PACK/eeprom" || fail "the emulator refused $1"
	pack_set power_cycle 1
}

# pack_poke ADDRESS BYTE...: change EEPROM bytes and cycle the power.
pack_poke() {
	local address=$1 byte

	for byte in "${@:2}"; do
		pack_set faults/eeprom_byte "$((address++)) $byte"
	done
	pack_set power_cycle 1
}

# pack_inputs MV MA [TENTHS_OF_A_DEGREE]
pack_inputs() {
	pack_set inputs/voltage_mv "$1" inputs/current_ma "$2"
	[[ -z ${3-} ]] || pack_set inputs/temp_dc "$3"
}

# pack_step SPAN: such as 500ms, 90s, 10m, 2h or 3d.
pack_step() {
	local -A unit_ms=([ms]=1 [s]=1000 [m]=60000 [h]=3600000 [d]=86400000)

	[[ $1 =~ ^([0-9]+)(ms|s|m|h|d)$ ]] || fail "pack_step: bad span '$1'"
	pack_set time/step_ms $((BASH_REMATCH[1] * unit_ms[${BASH_REMATCH[2]}]))
}

# pack_count_to MAH: pass 1 A until the gauge counts MAH, then rest for a minute.
pack_count_to() {
	local count round

	for ((round = 0; round < 20; round++)); do
		pack_truth count remaining_capacity
		((count != $1)) || break
		pack_set inputs/current_ma $((count < $1 ? 1000 : -1000))
		# Charging aims inside the count, since its very edge is lost to self-discharge.
		pack_step $((count < $1 ? ($1 - count) * 3600 + 900 : (count - $1) * 3600))ms
	done
	((count == $1)) || fail "the gauge stays at $count mAh, not $1"
	pack_set inputs/current_ma 0
	pack_step 61s
}

# pack_fault NAME VALUE...: such as "pack_fault wrong_word 0x0d 0 next 1". Skips a NAK
# that the controller cannot send.
pack_fault() {
	[[ $1 != nak_* ]] || need_nak
	pack_set "faults/$1" "${*:2}"
}

# pack_read VAR COMMAND: a read word over the bus, such as 0x0960, or "failed".
pack_read() {
	printf -v "$1" %s "$(i2cget -y "$PACK_BUS" "$PACK_ADDR" "$2" w 2>/dev/null || echo failed)"
}

# expect_word COMMAND WANT...: one read word for each WANT.
expect_word() {
	local got want nth=0

	for want in "${@:2}"; do
		pack_read got "$1"
		expect_eq "read $((++nth)) of $1" "$got" "$want"
	done
}

# expect_pack FILE WANT [FILE WANT]...
expect_pack() {
	while (($#)); do
		expect_file "$PACK/$1" "$2"
		shift 2
	done
}

# expect_pack_range FILE LOW HIGH
expect_pack_range() {
	local got

	pack_get got "$1"
	expect_range "$1" "$got" "$2" "$3"
}

# pack_bind [bq2040|sbs-battery]: attach a host driver, and set SUPPLY to its directory.
pack_bind() {
	local id=${1:-bq2040}

	if [[ $id == sbs-battery ]]; then
		pack_module sbs-battery
	else
		pack_module bq2040_battery
	fi
	bus_add "$PACK_BUS" "$id" "$PACK_ADDR"
	SUPPLY=/sys/class/power_supply/${id%-battery}-$PACK_HOST
	[[ -d $SUPPLY ]] || fail "$id did not bind to $PACK_HOST"
}

pack_unbind() {
	bus_delete "$PACK_BUS" "$PACK_ADDR"
}

# recorder_create ADDRESS: a recording target on the host's bus; sets RECORDER to its directory.
recorder_create() {
	need_loopback
	pack_module i2c-slave-recorder
	bus_add "$PACK_BUS" slave-recorder $((0x1000 | $1))
	printf -v RECORDER %s/%d-%04x "$I2C_DEVICES" "$PACK_BUS" $((0x1000 | $1))
}

# The rest skip a test that the controllers cannot run. Call bus_setup or pack_create first.

need_loopback() {
	[[ $LOOPBACK ]] || skip "needs the loopback bus"
}

need_nak() {
	local kind

	if [[ $LOOPBACK ]]; then
		read -r kind <"$LOOPBACK/controller"
	else
		read -r kind <"$I2C_DEVICES/i2c-$TARGET_BUS/name"
	fi
	[[ ${kind,,} != *designware* && $kind != ignore-nak ]] ||
		skip "the target controller ($kind) cannot NAK"
}

need_master() {
	[[ $TARGET_BUS == "$PACK_BUS" || $(i2cdetect -F "$TARGET_BUS") =~ Write\ Word\ +yes ]] ||
		skip "the target controller cannot be master"
}

need_block_read() {
	[[ $LOOPBACK || $(i2cdetect -F "$PACK_BUS") =~ SMBus\ Block\ Read\ +yes ]] ||
		skip "the host controller has no SMBus block read"
}

need_many_targets() {
	[[ $LOOPBACK && $TARGET_BUS == "$PACK_BUS" || -d $I2C_DEVICES/i2c-$TARGET_BUS/gpio-target ]] ||
		skip "the target controller answers one address"
}
