#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# What MATE's battery indicator shows. Each case leaves a screenshot, with the tooltip open.

# shellcheck source=selftests/system/lib.sh
. "$(dirname "$0")/lib.sh"

ICONS=/usr/share/mate-power-manager/icons/hicolor/48x48/status
export DISPLAY=:0

setup_file() {
	# shellcheck disable=SC2119
	upower_start
	guest-desktop
}

teardown_file() {
	cp /run/desktop.log "$BQ2040_RESULTS/desktop-indicator.log"
}

# Each case begins with a pack that the indicator already shows.
setup() {
	pack_in_use
	pack_bind
	expect_icon gpm-battery-080
}

# From the tray down
screen() {
	xwdtopnm -quiet /run/Xvfb_screen0 | pamcut -top 310 -height 110 | pamdepth -quiet 255
}

tray() {
	screen | pamcut 0 0 48 48
}

# The tray has this picture of MATE's, but for the rounding of its soft edges.
icon_is() {
	pngtopam -mix -background '#ffffff' "$ICONS/$1.png" >"$SCRATCH/icon"
	(($(tray | pamarith -difference - "$SCRATCH/icon" | pamsumm -max -brief) <= 4))
}

tray_is_white() {
	(($(tray | pamsumm -min -brief) == 255))
}

expect_icon() {
	nap 10
	icon_is "$1" && return
	screenshot "not-$1"
	fail "the tray does not show $1; see desktop-not-$1.png and desktop-indicator.log"
}

# screenshot NAME
screenshot() {
	xdotool mousemove 24 334 sleep 1 mousemove_relative 2 2 sleep 2
	screen | pnmtopng -quiet >"$BQ2040_RESULTS/desktop-$1.png"
	xdotool mousemove 430 300
}

# The indicator logs each text that it gives its tooltip.
expect_tooltip() {
	expect_match 'the tooltip' "$(grep -a 'tooltip: ' /run/desktop.log | tail -n 1)" "$1"
}

# 1500 mAh at 970 mA are 93 minutes. MATE rounds down to five.
test_discharging() {
	pack_inputs 15200 -970
	expect_icon gpm-battery-080
	screenshot discharging
	expect_tooltip '1 hour 30 minutes remaining \(75'
}

# 500 mAh to go at 900 mA are 33 minutes.
test_charging() {
	pack_inputs 15200 900
	expect_icon gpm-battery-080-charging
	screenshot charging
	expect_tooltip '30 minutes until charged \(75'
}

# 160 of 2000 mAh
test_low() {
	pack_set registers/remaining_capacity 160
	expect_icon gpm-battery-000
	screenshot low
	expect_tooltip 'remaining \(8'
}

test_removed() {
	pack_set present 0
	nap 30
	screenshot removed
	tray_is_white || fail 'the tray still has an icon'
	pack_set present 1
	expect_icon gpm-battery-080
}

run_tests
