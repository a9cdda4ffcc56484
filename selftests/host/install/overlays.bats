#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
# The Pi 3 and 4 are Debian's real device trees. Its Pi 5 has no header yet.

bats_require_minimum_version 1.5.0

PI4_I2C1=/soc/i2c@7e804000
PI4_GPIO=/soc/gpio@7e200000

setup_file() {
	local dtbs

	dtbs=$("$BATS_TEST_DIRNAME/../../../scripts/fetch" pi-dtbs)
	cd "$BATS_FILE_TMPDIR" || return
	cp "$dtbs/bcm2837-rpi-3-b.dtb" pi3
	cp "$dtbs/bcm2711-rpi-4-b.dtb" pi4
	dtc -q -@ -O dtb -o pi5 "$BATS_TEST_DIRNAME/pi5-base.dts"
}

setup() {
	cd "$BATS_TEST_TMPDIR" || return
}

on() {
	cp "$BATS_FILE_TMPDIR/$1" tree
}

# apply OVERLAY [PARAMETER...]: without parameters, fdtoverlay does it all.
apply() {
	cp "$OVERLAYS/$1.dtbo" overlay
	(($# == 1)) || "$SET_PARAMETERS" tree overlay overlay "${@:2}"
	fdtoverlay -i tree -o tree overlay
}

# is NODE PROPERTY WANT [TYPE]
is() {
	local got

	got=$(fdtget -t "${4:-u}" tree "$1" "$2")
	[[ $got == "$3" ]] || { echo "$1 $2 is '$got', expected '$3'" && false; }
}

phandle() {
	fdtget tree "$1" phandle
}

# pins CONTROLLER FUNCTION SDA SCL: it is enabled, on pins that have that function.
pins() {
	local group

	group=$(fdtget tree /__symbols__ "rp1_$2_$3_$4")
	is "$1" status okay s
	is "$1" pinctrl-0 "$(phandle "$group")"
	is "$1" '#address-cells' 1
}

@test "overlay bq2040: a pack on the header's bus of a Pi 3, 4 and 5" {
	for board in pi3 pi4 pi5; do
		on "$board"
		bus=$(fdtget tree /__symbols__ i2c1)
		before=$(phandle "$bus")
		apply bq2040
		is "$bus" status okay s
		is "$bus" clock-frequency 100000
		is "$bus" '#address-cells' 1
		is "$bus" phandle "$before"
		is "$bus/battery@b" compatible ti,bq2040 s
		is "$bus/battery@b" reg 11
	done
}

@test "overlay bq2040: baudrate, addr and detect_pin" {
	on pi4
	apply bq2040 baudrate=20000 addr=0x2b detect_pin=25
	is "$PI4_I2C1" clock-frequency 20000
	is "$PI4_I2C1/battery@2b" reg 43
	is "$PI4_I2C1/battery@2b" battery-detect-gpios "$(phandle "$PI4_GPIO") 25 17"
}

@test "overlay bq2040: each bus parameter moves the pack and its speed" {
	for number in 0 1 2 3 4 5 6; do
		on pi4
		fdtput -c tree /soc/i2c@1
		fdtput -t s tree /aliases "i2c$number" /soc/i2c@1
		apply bq2040 "i2c$number" baudrate=50000
		is /soc/i2c@1/battery@b reg 11
		is /soc/i2c@1 clock-frequency 50000
		[[ -z $(fdtget -l tree "$PI4_I2C1") ]]
	done
	on pi4
	apply bq2040 baudrate=50000 i2c-path=/soc/i2c@7e205600
	is /soc/i2c@7e205600/battery@b reg 11
	is /soc/i2c@7e205600 clock-frequency 50000
}

@test "overlay bq2040: the speed of i2c0 reaches the controller behind the multiplexer" {
	on pi4
	channel=$(fdtget tree /__symbols__ i2c0_0)
	fdtput -t s tree /aliases i2c0 "$channel"
	cp tree multiplexed
	apply bq2040 baudrate=20000 i2c0
	is "$channel/battery@b" reg 11
	is "$(fdtget tree /__symbols__ i2c0)" clock-frequency 20000

	cp multiplexed tree
	apply bq2040 baudrate=20000
	is "$(fdtget tree /__symbols__ i2c0)" clock-frequency 100000

	on pi5
	apply bq2040 i2c0 baudrate=20000
	is /rp1/i2c@70000 clock-frequency 20000
}

@test "overlays: a real pack has System scope and its broadcasts, unless asked" {
	for overlay in "bq2040 $PI4_I2C1" 'bq2040-gpio /bq2040-i2c@0'; do
		battery=${overlay#* }/battery@b
		on pi4
		apply "${overlay% *}"
		[[ $(fdtget -p tree "$battery") != *ti,* ]]
		on pi4
		apply "${overlay% *}" device_scope disable_broadcasts
		is "$battery" ti,device-scope ''
		is "$battery" ti,disable-broadcasts ''
	done
}

@test "overlay bq2040-target: the emulator alone on GPIO 22 and 27 of a Pi 3, 4 and 5" {
	for board in pi3 pi4 pi5; do
		on "$board"
		apply bq2040-target
		gpio=$(phandle "$(fdtget tree /__symbols__ gpio)")
		is /i2c-pack compatible linux,i2c-gpio-target s
		is /i2c-pack sda-gpios "$gpio 22 22"
		is /i2c-pack scl-gpios "$gpio 27 22"
		run ! fdtget tree /i2c-pack linux,late-match
		[[ $(fdtget -l tree /i2c-pack) == emulator@b ]]
		is /i2c-pack/emulator@b reg 4000000b x
	done
}

@test "overlay bq2040-wire: both ends, with every parameter" {
	on pi3
	apply bq2040-wire
	is /i2c-jumpers/battery@b ti,device-scope ''
	is /i2c-jumpers/battery@b status okay s

	on pi4
	apply bq2040-wire sda=5 scl=6 baudrate=50000 late_match firmware=a.bin no_broadcasts \
		i2c_gpio_sda=12 i2c_gpio_scl=13 i2c_gpio_delay_us=25 driver=off device_scope=off
	gpio=$(phandle "$PI4_GPIO")
	is /i2c-pack sda-gpios "$gpio 5 22"
	is /i2c-pack scl-gpios "$gpio 6 22"
	is /i2c-pack clock-frequency 50000
	is /i2c-pack linux,late-match ''
	is /i2c-pack/emulator@b firmware-name a.bin s
	is /i2c-pack/emulator@b linux,no-broadcasts ''
	is /i2c-jumpers sda-gpios "$gpio 12 22"
	is /i2c-jumpers scl-gpios "$gpio 13 22"
	is /i2c-jumpers i2c-gpio,delay-us 25
	is /i2c-jumpers/battery@b status disabled s
	run ! fdtget tree /i2c-jumpers/battery@b ti,device-scope
}

@test "overlay bq2040-gpio: open-drain pins at 50 kHz or less, on a Pi 3, 4 and 5" {
	for board in pi3 pi4 pi5; do
		on "$board"
		apply bq2040-gpio
		gpio=$(phandle "$(fdtget tree /__symbols__ gpio)")
		is /bq2040-i2c@0 compatible i2c-gpio s
		is /bq2040-i2c@0 sda-gpios "$gpio 23 22"
		is /bq2040-i2c@0 scl-gpios "$gpio 24 22"
		is /bq2040-i2c@0 i2c-gpio,delay-us 10
		is /bq2040-i2c@0/battery@b compatible ti,bq2040 s
	done
}

@test "overlay bq2040-gpio: a second pack, with every parameter" {
	on pi4
	apply bq2040-gpio
	apply bq2040-gpio bus=7 i2c_gpio_sda=5 i2c_gpio_scl=6 i2c_gpio_delay_us=40 addr=12 detect_pin=13
	gpio=$(phandle "$PI4_GPIO")
	is /bq2040-i2c@0 sda-gpios "$gpio 23 22"
	is /bq2040-i2c@7 reg 7
	is /bq2040-i2c@7 sda-gpios "$gpio 5 22"
	is /bq2040-i2c@7 scl-gpios "$gpio 6 22"
	is /bq2040-i2c@7 i2c-gpio,delay-us 40
	is /bq2040-i2c@7/battery@c battery-detect-gpios "$gpio 13 17"
}

@test "overlay bq2040-target-pi5: the emulator alone on i2c3, with its own address" {
	on pi5
	apply bq2040-target-pi5
	pins /rp1/i2c@7c000 i2c3 6 7
	[[ $(fdtget -l tree /rp1/i2c@7c000) == emulator@b ]]
	is /rp1/i2c@7c000/emulator@b compatible linux,slave-bq2040 s
	is /rp1/i2c@7c000/emulator@b reg 4000000b x
	run ! fdtget tree /rp1/i2c@7c000/emulator@b firmware-name
	is /rp1/i2c@74000 status disabled s
}

@test "overlay bq2040-target-pi5: each pair of pins brings its controller" {
	while read -r address function sda scl; do
		on pi5
		apply bq2040-target-pi5 "pins_${sda}_$scl" firmware=bq2040/aibo.bin
		pins "/rp1/i2c@$address" "$function" "$sda" "$scl"
		is "/rp1/i2c@$address/emulator@b" firmware-name bq2040/aibo.bin s
		[[ $(dtc -q -O dts tree | grep -c okay) == 1 ]]
	done <<-END
		70000 i2c0 0 1
		70000 i2c0 8 9
		74000 i2c1 2 3
		74000 i2c1 10 11
		78000 i2c2 4 5
		78000 i2c2 12 13
		7c000 i2c3 6 7
		7c000 i2c3 14 15
		7c000 i2c3 22 23
	END
}

@test "overlay bq2040-target-pi5: a Pi 4 does not take it" {
	on pi4
	run ! fdtoverlay -i tree -o tree "$OVERLAYS/bq2040-target-pi5.dtbo"
}

@test "overlay bq2040-wire-pi5: the driver on i2c1 and the emulator on i2c3" {
	on pi5
	apply bq2040-wire-pi5
	pins /rp1/i2c@74000 i2c1 2 3
	pins /rp1/i2c@7c000 i2c3 6 7
	is /rp1/i2c@74000/battery@b compatible ti,bq2040 s
	is /rp1/i2c@74000/battery@b status okay s
	is /rp1/i2c@74000/battery@b ti,device-scope ''
	is /rp1/i2c@7c000/emulator@b reg 4000000b x
}

@test "overlay bq2040-wire-pi5: parameters, but none that puts both on i2c1" {
	on pi5
	apply bq2040-wire-pi5 pins_4_5 baudrate=10000 driver=off firmware=a.bin
	pins /rp1/i2c@78000 i2c2 4 5
	is /rp1/i2c@74000 clock-frequency 10000
	is /rp1/i2c@74000/battery@b status disabled s
	is /rp1/i2c@78000/emulator@b firmware-name a.bin s
	run ! fdtget "$OVERLAYS/bq2040-wire-pi5.dtbo" /__overrides__ pins_2_3
	run ! fdtget "$OVERLAYS/bq2040-wire-pi5.dtbo" /__overrides__ pins_10_11
}

@test "overlay bq201x: the example pack on GPIO 17 of a Pi 3, 4 and 5" {
	for board in pi3 pi4 pi5; do
		on "$board"
		apply bq201x
		is /battery@11 compatible ti,bq2014 s
		is /battery@11 dq-gpios "$(phandle "$(fdtget tree /__symbols__ gpio)") 17 22"
		is /battery@11 shunt-resistor-micro-ohms 100000
		is /battery@11 ti,cell-count 6
	done
}

@test "overlay bq201x: a second pack, with every parameter" {
	on pi4
	apply bq201x bq2014
	apply bq201x bq2010 gpiopin=27 shunt_uohm=50000 cells=10 detect_pin=22
	is /battery@11 compatible ti,bq2014 s
	is /battery@1b compatible ti,bq2010 s
	is /battery@1b dq-gpios "$(phandle "$PI4_GPIO") 27 22"
	is /battery@1b shunt-resistor-micro-ohms 50000
	is /battery@1b ti,cell-count 10
	is /battery@1b battery-detect-gpios "$(phandle "$PI4_GPIO") 22 17"
}

@test "overlays: every parameter is in docs/raspberry-pi.md" {
	for overlay in "$OVERLAYS"/*.dtbo; do
		for name in $(fdtget -p "$overlay" /__overrides__); do
			grep -qE "\`${name}[\`=]" "$BATS_TEST_DIRNAME/../../../docs/raspberry-pi.md" ||
				{ echo "$name of $overlay is missing" && false; }
		done
	done
}
