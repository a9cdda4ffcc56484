#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
# Staged installs. "make check-install" does real ones, with DKMS.

bats_require_minimum_version 1.5.0

ROOT=$(realpath "$BATS_TEST_DIRNAME/../../..")

setup() {
	STAGE="$BATS_TEST_TMPDIR/a stage"
	mkdir "$STAGE"
}

staged() {
	make -s -C "$ROOT" DESTDIR="$STAGE" "$@"
}

# modules RELEASE OPTION...: what dkms.conf installs for a kernel with those options.
# shellcheck disable=SC2034,SC2153
modules() (
	kernel_source_dir=$STAGE
	printf 'CONFIG_%s=y\n' "${@:2}" >"$STAGE/.config"
	# shellcheck source=dkms.conf
	. "$ROOT/dkms.conf"
	[[ ! $1 =~ $BUILD_EXCLUSIVE_KERNEL ]] || echo "${BUILT_MODULE_NAME[*]}"
)

@test "install: files go below DESTDIR and PREFIX, readable whatever the umask" {
	(umask 077 && staged install PREFIX='/opt/b&q')
	cd "$STAGE/opt/b&q"
	[[ $(find "$STAGE" -type f | wc -l) == $(find . -type f | wc -l) ]]
	[[ -z $(find . ! -perm -004) ]]
	grep -F 'RUN+="/opt/b&q/bin/bq2040ctl attach' lib/udev/rules.d/60-bq2040.rules
	ls share/man/man1/bq2040ctl.1 share/bash-completion/completions/bq2040ctl \
		share/doc/bq2040/docs/install.md share/bq2040/packs/li-ion.bin \
		share/bq2040/overlays/bq{201x,2040,2040-gpio,2040-target-pi5,2040-wire-pi5}.dtbo \
		share/bq2040/overlays/bq2040-{target,wire}.dtbo share/bq2040/pi-common.sh \
		share/doc/bq2040/docs/{ABI/sysfs-class-power-bq201x,images/desktop.png} \
		src/bq2040-*/{dkms.conf,Kbuild,emulator/model/cells/cells.c}
	[[ -x bin/bq2040ctl && -x share/bq2040/pi5-check && -x share/bq2040/pi-check ]]
}

@test "install: twice, then uninstall, leaves other people's files and nothing else" {
	mkdir -p "$STAGE"/usr/local/{bin,src/bq2040-9.9}
	touch "$STAGE"/usr/local/{bin/other,src/bq2040-9.9/dkms.conf}
	before=$(find "$STAGE" | sort)
	staged install
	staged install
	staged uninstall
	diff <(echo "$before") <(find "$STAGE" | sort)
}

@test "install: an upgrade takes the old source away" {
	staged install
	mv "$STAGE"/usr/local/src/bq2040-{*,0.0.1}
	staged install
	[[ $(ls "$STAGE/usr/local/src") == "bq2040-$("$BQ2040CTL" --version | cut -d ' ' -f 2)" ]]
}

@test "install: a relative PREFIX is refused" {
	run ! staged install PREFIX=here
	[[ $output == *'absolute path'* && -z $(ls "$STAGE") ]]
}

@test "install: the tool, dkms.conf and debian/changelog name one version" {
	run -0 "$BQ2040CTL" --version
	[[ $output =~ ^bq2040ctl\ ([0-9]+\.[0-9]+\.[0-9]+)$ ]]
	grep -xF "PACKAGE_VERSION=\"${BASH_REMATCH[1]}\"" "$ROOT/dkms.conf"
	[[ $(head -n 1 "$ROOT/debian/changelog") == "bq2040 (${BASH_REMATCH[1]}) "* ]]
}

@test "dkms.conf: the modules follow the kernel's release and options" {
	always='bq2040_battery i2c-loopback i2c-slave-bq2040'
	[[ $(modules 6.1.0-59-amd64 I2C) == "$always" ]]
	[[ $(modules 6.12.25+rpt-rpi-v6 GPIOLIB) == "$always bq201x_battery i2c-gpio-target" ]]
	[[ $(modules 7.0.1 GPIOLIB GPIOLIB_IRQCHIP) == \
		"$always bq201x_battery i2c-gpio-target bq201x-emulator" ]]
	[[ -z $(modules 6.0.19 I2C)$(modules 5.15.0 I2C) ]]
}
