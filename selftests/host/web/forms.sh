#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# forms.sh IMAGE: write an image of 128 bytes into the current directory, in every form that is read.

set -e -o pipefail
image=$1

pairs() {
	od -An -v -tu1 -w1 "$image" | awk -v format="$1" '{ printf format "\n", NR - 1, $1 }'
}

head -c 101 "$image" >short.bin
cat "$image" >raw.bin
cat "$image"{,} >mirrored.bin
cat mirrored.bin{,,,,,,,} >24c16.bin
xxd -p "$image" >bare.txt
xxd -i "$image" >array.c
xxd mirrored.bin >xxd.txt
hexdump -C "$image" >hexdump.txt
sed 's/$/\r/' hexdump.txt | iconv -t UTF-16 >utf16.txt
xxd -u -g1 "$image" | sed -E 's/^..(.{6}):(.{24})/\1)\2 -/' >dash.txt
pairs '0x%02X 0x%02X' >pairs.txt
pairs '%d,%d' >pairs.csv
od -An -v -tu1 "$image" >decimal.txt
objcopy -I binary -O ihex "$image" intel.hex
xxd -p -c1 "$image" | sed 's/.*/0x& ACK/' | xargs echo READ: >pirate.log
cp "$(dirname "$0")/../eeprom/i2cdump.txt" "${image%.bin}.ini" .
