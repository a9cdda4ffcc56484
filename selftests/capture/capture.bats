#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
# What gpio-wire.sh captured in a guest, which is in the file $CAPTURE.

@test "sigrok reads the bytes that were sent" {
	got=$(sigrok-cli -I vcd:downsample=100 -i "$CAPTURE" -P i2c:scl=scl:sda=sda -A i2c=addr-data |
		sed -E '/: (Read|Write)$/d; s/^i2c-1: //; s/Address (.)[a-z]*: /\1@/; s/Data [a-z]*: //' |
		tr '\n' ' ' | sed 's/ ACK//g; s/Stop /Stop\n/g')
	# The example pack of Tables 10 and 11: 2400 mAh, "liON", and 2400 mA at 16600 mV.
	# It is empty, so it also tries to warn the host, which is no target here.
	diff - <(echo "$got") <<-END
		Start w@0B 18 Start repeat r@0B 60 09 NACK Stop
		Start w@0B 01 2C 01 Stop
		Start w@0B 1D NACK Stop
		Start w@0B 22 Start repeat r@0B 04 6C 69 4F 4E NACK Stop
		Start w@09 14 60 09 Stop
		Start w@09 15 D8 40 Stop
		Start w@08 NACK Stop
	END
}

@test "every time meets the data sheet's AC specifications" {
	found=$(awk -f "$BATS_TEST_DIRNAME/timing.awk" "$CAPTURE")
	echo "$found"
	for limit in T_BUF=4700 T_HD:STA=4000 T_SU:STA=4700 T_SU:STO=4000 T_HD:DAT=300 T_SU:DAT=250 \
		T_LOW=4700 T_HIGH=4000; do
		[ "$(sed -n "s/^${limit%=*} //p" <<<"$found")" -ge "${limit#*=}" ]
	done
}
