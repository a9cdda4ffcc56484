#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
# Each case changes one thing on a Pi Zero that is wired to itself. The programs
# that would touch this machine are stubs; gpio-pi-check.sh runs the real ones.

bats_require_minimum_version 1.5.0

RELEASE=6.12.25+rpt-rpi-v6
TREE=sys/firmware/devicetree/base
BUS=sys/devices/platform/i2c-pack/i2c-11
HOST=sys/bus/platform/devices/i2c-jumpers/i2c-12

# stub PATH COMMANDS
stub() {
	printf '#!/bin/bash\n%s\n' "$2" >"$1"
	chmod +x "$1"
}

# shellcheck disable=SC2016
setup() {
	mkdir "$BATS_TEST_TMPDIR/a root"
	cd "$BATS_TEST_TMPDIR/a root" || return
	mkdir -p proc/sys/kernel dev bin run/systemd/system kselftest/bq2040 "$HOST" \
		sys/module/i2c_{gpio_target,slave_bq2040} sys/bus/i2c/drivers/i2c-slave-bq2040 \
		"$TREE"/{i2c-jumpers,i2c-pack/emulator@b} "$BUS"/{gpio-target,11-100b/registers}
	echo "$RELEASE" >proc/sys/kernel/osrelease
	printf 'Raspberry Pi Zero W Rev 1.1\0' >"$TREE/model"
	printf 'linux,slave-bq2040\0' >"$TREE/i2c-pack/emulator@b/compatible"
	echo 2400 >"$BUS/11-100b/registers/design_capacity"
	echo 3 >"$BUS/gpio-target/late_edges"
	ln -s "$PWD/$BUS/11-100b" sys/bus/i2c/drivers/i2c-slave-bq2040
	touch dev/i2c-12

	export CALLS=$PWD/calls TMPDIR=$PWD PATH=$PWD/bin:$PATH
	stub bin/i2cget 'echo 0x0960'
	stub bin/pidof false
	stub bin/modprobe false
	stub bin/systemctl 'echo "${*#--quiet}" >>"$CALLS"'
	stub bin/unshare 'echo hidden >>"$CALLS"; exec "${@: -1}"'
	stub kselftest/bq2040/one 'echo "$BQ2040_HOST_BUS $BQ2040_TARGET $BQ2040_CASE" >>"$CALLS"
		printf "ok 1 a\nok 2 b # SKIP no\n"'
}

check() {
	"$BATS_TEST_DIRNAME/../../../scripts/pi-check" --root "$PWD" "$@"
}

@test "pi-check: a short report, with upower and suspend out of the tests' reach" {
	run -0 check one
	[[ $output == *"Raspberry Pi Zero W Rev 1.1, Linux $RELEASE"*'100 good, 0 failed, 0 wrong'* ]]
	[[ $output == *'one: 1 passed, 0 failed, 1 skipped'*'late_edges=3' ]]
	diff - <(sed 's/^ //' calls) <<-END
		is-enabled upower
		mask --runtime upower
		stop upower
		hidden
		12 11-100b !(*suspend*|*resume*)
		unmask --runtime upower
		start upower
	END
}

@test "pi-check: it suspends when asked" {
	run -0 check --suspend one
	grep -qxF '12 11-100b *' calls
	run ! grep hidden calls
}

@test "pi-check: no test runs while upowerd does" {
	stub bin/pidof true
	run -1 check one
	[[ $output == *'MISSING  selftests: a board that cannot turn itself off'* ]]
	run ! grep 11-100b calls
}

@test "pi-check: a failed case is named, and silence is no pass" {
	stub kselftest/bq2040/bad 'printf "ok 1 a\nnot ok 2 test_swap\n"'
	stub kselftest/bq2040/mute true
	run -1 check bad mute absent
	[[ $output == *'FAILED   bad: 1 passed, 1 failed'*test_swap*'FAILED   mute'*'FAILED   absent'* ]]
}

@test "pi-check: open jumpers and wrong words" {
	stub bin/i2cget false
	run -1 check one
	[[ $output == *'0 good, 100 failed'*'Join pin 15 to pin 16'* ]]
	stub bin/i2cget 'echo 0xffff'
	run -1 check one
	[[ $output == *'FAILED   jumpers'*'100 wrong'* && ! -e calls ]]
}

@test "pi-check: the driver must be off, and the selftests there" {
	run -1 check --tests elsewhere
	[[ $output == *'MISSING  selftests: elsewhere'* ]]
	mkdir "$HOST/12-000b"
	run -1 check
	[[ $output == *'MISSING  host'*driver=off* ]]
}

@test "pi-check: a pack for another machine is only looked at" {
	rm -r "$TREE/i2c-jumpers"
	run -0 check
	[[ $output == *'host: another machine'*'late_edges=3' && ! -e calls ]]
}

@test "pi-check: a board without the package or the overlay" {
	rm -r sys/module sys/bus "$TREE"/i2c-*
	run -1 check
	[[ $output == *'MISSING  module: i2c-gpio-target'*'MISSING  device tree'*'MISSING  target'* ]]
}

@test "pi-check: bad options" {
	run -2 check --tests
	run -2 check --reboot now
}
