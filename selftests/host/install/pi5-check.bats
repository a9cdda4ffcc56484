#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
# Each case spoils one thing in the files of a Pi 5 that is ready.

bats_require_minimum_version 1.5.0

RELEASE=6.12.25+rpt-rpi-2712
TREE=sys/firmware/devicetree/base
NODE=$TREE/axi/rp1/i2c@7c000/emulator@b
BUS=sys/devices/platform/axi/1f0007c000.i2c/i2c-3
DRIVER=sys/bus/i2c/drivers/i2c-slave-bq2040

setup() {
	mkdir "$BATS_TEST_TMPDIR/a root"
	cd "$BATS_TEST_TMPDIR/a root" || return
	mkdir -p proc/sys/kernel boot/firmware/overlays lib/{firmware/bq2040,"modules/$RELEASE"} \
		"$NODE" "$BUS/3-100b" "$DRIVER"
	echo "$RELEASE" >proc/sys/kernel/osrelease
	printf 'Raspberry Pi 5 Model B Rev 1.0\0' >"$TREE/model"
	printf 'raspberrypi,5-model-b\0brcm,bcm2712\0' >"$TREE/compatible"
	printf 'CONFIG_I2C%s\n' =y _SLAVE=y _DESIGNWARE_{CORE=m,PLATFORM=y,SLAVE=y} >"boot/config-$RELEASE"
	echo updates/dkms/i2c-slave-bq2040.ko.xz: >"lib/modules/$RELEASE/modules.dep"
	printf 'linux,slave-bq2040\0' >"$NODE/compatible"
	printf 'bq2040/pack.bin\0' >"$NODE/firmware-name"
	touch lib/firmware/bq2040/pack.bin boot/firmware/overlays/bq2040-target-pi5.dtbo
	echo 'Synopsys DesignWare I2C Slave adapter' >"$BUS/name"
	ln -s "$PWD/$BUS/3-100b" "$DRIVER"
}

check() {
	"$BATS_TEST_DIRNAME/../../../scripts/pi5-check" "${@:-$PWD}"
}

# lacks TEXT...: exactly these are reported.
lacks() {
	run -1 check
	diff <(sed -n 's/^MISSING  //p' <<<"$output") <(printf '%s\n' "$@")
}

@test "pi5-check: a ready board passes, and names its target" {
	run -0 check
	[[ $output == *'board: Raspberry Pi 5 Model B'*'BQ2040_TARGET=3-100b' ]]
}

@test "pi5-check: the stock kernel lacks two options" {
	sed -i 's/^\(.*SLAVE\)=y/# \1 is not set/' "boot/config-$RELEASE"
	lacks 'kernel: CONFIG_I2C_SLAVE' 'kernel: CONFIG_I2C_DESIGNWARE_SLAVE'
}

@test "pi5-check: the running kernel's own configuration comes first" {
	grep -v DESIGNWARE_SLAVE "boot/config-$RELEASE" | gzip >proc/config.gz
	lacks 'kernel: CONFIG_I2C_DESIGNWARE_SLAVE'
}

@test "pi5-check: from Linux 7.0 there is no DESIGNWARE_SLAVE to ask for" {
	for release in 7.0.1+rpt-rpi-2712 10.2; do
		echo "$release" >proc/sys/kernel/osrelease
		cp -r "lib/modules/$RELEASE" "lib/modules/$release"
		grep -v DESIGNWARE_SLAVE "boot/config-$RELEASE" >"boot/config-$release"
		run -0 check
		sed -i /I2C_SLAVE/d "boot/config-$release"
		lacks 'kernel: CONFIG_I2C_SLAVE'
	done
}

@test "pi5-check: no configuration is no pass" {
	rm "boot/config-$RELEASE"
	lacks "kernel: the configuration of $RELEASE"
	[[ $output == *'modprobe configs'* ]]
}

@test "pi5-check: a Pi 4 cannot be a target" {
	printf 'Raspberry Pi 4 Model B\0' >"$TREE/model"
	printf 'raspberrypi,4-model-b\0brcm,bcm2711\0' >"$TREE/compatible"
	lacks 'board: this is Raspberry Pi 4 Model B'
}

@test "pi5-check: a PC" {
	rm -r sys/firmware "$DRIVER" boot/firmware
	lacks 'board: this is a machine without a device tree' \
		'device tree: the overlay bq2040-target-pi5.dtbo' 'target: no controller answers as a pack'
}

@test "pi5-check: the module, the image and the node" {
	echo kernel/drivers/i2c/i2c-slave-eeprom.ko: >"lib/modules/$RELEASE/modules.dep"
	rm lib/firmware/bq2040/pack.bin
	lacks "module: i2c-slave-bq2040 for $RELEASE" 'EEPROM image: bq2040/pack.bin'
	rm -r "$NODE"
	lacks "module: i2c-slave-bq2040 for $RELEASE" "device tree: the emulator's node"
}

@test "pi5-check: a pack on the loopback bus is not on a wire" {
	echo i2c-loopback >"$BUS/name"
	lacks 'target: no controller answers as a pack'
}

@test "pi5-check: a root that is not there is a usage error" {
	run -2 check /nowhere
}
