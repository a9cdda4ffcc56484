#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2154
# Images as people have them. i2cdump.txt is i2cdump 4.3 reading the 24C01 target.

load common

# gives IMAGE: standard input, saved as a file, is read as exactly these bytes.
gives() {
	cat >input
	eeprom build input -o - | cmp - "$1"
}

# fails CAUSE: standard input is refused.
fails() {
	cat >input
	refused 3 "$1" build input -o out.bin
}

bytes() {
	xxd -p -c1 "$1"
}

# pairs FORMAT IMAGE: a line for each address and its value.
pairs() {
	od -An -v -tu1 -w1 "$2" | awk -v format="$1" '{ printf format "\n", NR - 1, $1 }'
}

pirate_log() {
	printf '%s\n' 'I2C>[0xa0 0 [0xa1 r:128]' 'I2C START BIT' 'WRITE: 0xA0 ACK' \
		'WRITE: 0x00 ACK' 'I2C START BIT' 'WRITE: 0xA1 ACK'
	echo "READ: $(bytes "$1" | tr a-f A-F | sed 's/^/0x/; $!s/$/  ACK/' | paste -sd' ')"
	printf '%s\n' NACK 'I2C STOP BIT' 'I2C>'
}

@test "raw images of 101, 128 and 256 bytes show the same" {
	{ cat 128.bin; erased 128; } >24c02.bin
	eeprom show 101.bin >want
	for image in 128.bin 256.bin 24c02.bin; do
		eeprom show $image | cmp - want
	done
	eeprom show - <128.bin | cmp - want
}

@test "a dump whose halves nearly agree draws a warning" {
	poke 256.bin 0x8a d9
	run -0 --separate-stderr eeprom show 256.bin
	[[ $stderr == *"the halves differ, as at 0x0a"* ]]
	{ cat 128.bin; erased 128; } >24c02.bin
	run -0 --separate-stderr eeprom show 24c02.bin
	[[ -z $stderr ]]
}

@test "plain hex, in either case, with or without 0x, commas and spaces" {
	gives 101.bin <"$HERE/example.hex"
	xxd -p 256.bin | gives 256.bin
	xxd -p -u 128.bin | tr -d '\n' | gives 128.bin
	bytes 101.bin | gives 101.bin
	bytes 101.bin | paste -sd, | gives 101.bin
	bytes 101.bin | paste -sd: | gives 101.bin
	bytes 101.bin | sed 's/^/0X/' | xargs -n 8 | gives 101.bin
	xxd -p -c4 128.bin | xargs -n 4 | gives 128.bin
	xxd -p -c2 128.bin | xargs -n 2 | gives 128.bin
	od -An -v -tx1 128.bin | gives 128.bin
}

@test "plain hex as a C array, from an Arduino, or with a title" {
	xxd -i 101.bin | gives 101.bin
	xxd -i 101.bin | grep 0x | sed 's|$| /* row */ // 00 11|' | gives 101.bin
	bytes 101.bin | sed 's/^0//' | xargs | gives 101.bin
	{ echo 2024-05-01; xxd -p 101.bin; echo 2024-05-01 12:30; } | gives 101.bin
	bytes 101.bin | xargs -n 16 | sed 's/^/12:34:56.789 -> /' | gives 101.bin
	{ printf '%02X ' {0..15}; echo; bytes 101.bin | xargs echo EEPROM:; } | gives 101.bin
	bytes 101.bin | awk '{ sub(/^0/, ""); printf "%X: %s\n", NR - 1, $0 }' | gives 101.bin
	{ echo "A dump of pack 2"; xxd -p 128.bin; echo "Done."; } | gives 128.bin
}

@test "i2cdump" {
	gives 256.bin <"$HERE/i2cdump.txt"
	{ echo '$ sudo i2cdump -y 1 0x50'; head -n 10 "$HERE/i2cdump.txt"; } | gives 128.bin
	{ echo '50: 50 51 -- UU --'; sed 's/^/> /' "$HERE/i2cdump.txt"; } | gives 256.bin
	sed '/^[89a-f]0:/s/ [0-9a-f][0-9a-f]/ XX/g' "$HERE/i2cdump.txt" | gives 128.bin
	tr -s ' ' <"$HERE/i2cdump.txt" | gives 256.bin
}

@test "xxd" {
	for image in 101.bin 128.bin 256.bin; do
		xxd $image | gives $image
	done
	xxd -g1 101.bin | sed 's/^....//; s/: /:/' | gives 101.bin
	xxd -u -g1 101.bin | gives 101.bin
	xxd -g1 -c8 128.bin | gives 128.bin
	xxd -g4 -c32 256.bin | gives 256.bin
	{ cat 128.bin; head -c 128 /dev/zero; } >zeros.bin
	xxd -a zeros.bin | gives zeros.bin
	grep -qx '\*' input
}

@test "hexdump -C, with * lines" {
	hexdump -C 101.bin | gives 101.bin
	hexdump -C 256.bin | tr -s ' ' | gives 256.bin
	hexdump -C 101.bin | sed 's/ /\xc2\xa0/g' | gives 101.bin
	{ echo 2040 pack; hexdump -C 101.bin | cut -c5-; } | gives 101.bin
	od -Ax -tx1z 128.bin | gives 128.bin
	{ cat 101.bin; erased 155; } >24c02.bin
	hexdump -C 24c02.bin | gives 24c02.bin
	grep -qx '\*' input
}

@test "characters that look like hex are not taken for bytes" {
	printf 'ab cd ef 01 23 4AB CD EF' | cat 101.bin <(erased 3) - >odd.bin
	xxd odd.bin | gives odd.bin
	xxd -g1 -c8 odd.bin | gives odd.bin
	xxd -g1 odd.bin | tr -s ' ' | gives odd.bin
}

@test "tables with a dash or a bar in the row, and other marks after the offset" {
	for image in 101.bin 128.bin; do
		xxd -u -g1 $image | sed -E 's/^..(.{6}):(.{24})/\1)\2 -/; $s/ +- +/  /' | gives $image
		xxd -g1 $image | sed -E 's/^(.{32}[0-9a-f]) /\1-/' | gives $image
		xxd -g1 $image | sed -E 's/^(.{32}[0-9a-f]) /\1 | /' | gives $image
		xxd -g1 $image | sed -E 's/^(.{32}[0-9a-f]) /\1 \xe2\x80\x93 /' | gives $image
		xxd -g1 $image | sed -E 's/:(.{48}) /h:\1 ;/' | gives $image
	done
	{ echo "Offset(h) $(printf '%02X ' {0..15})"; xxd -g1 128.bin | tr -d :; } | gives 128.bin
	xxd -g1 128.bin | sed -E 's/^.{6}(..):/\1 |/' | gives 128.bin
	xxd -g1 128.bin | sed -E 's/^.{4}(.{4}):/[\1]/' | gives 128.bin
}

@test "an address and a value on each line, in hex or in decimal" {
	for format in '0x%02X 0x%02X' '%d\t%d' '%d,%d' '"%d";"%d"' '%d: %d' '%d %X' '%X = %d' \
		'%04x %02x' '%02Xh -> %02Xh' 'EEPROM[%d] = 0x%x' 'Add: %d, DEC: %d' '%03d %03d' \
		'%.1f,%.2f'; do
		echo "$format"
		pairs "$format" 128.bin | gives 128.bin
		{ echo 'Reading 101 bytes at 0x50'; echo address,value; pairs "$format" 101.bin
		  echo '101 bytes were read in 35 ms'; } | gives 101.bin
	done
	paste <(pairs '%d %d' 256.bin) <(bytes 256.bin) | gives 256.bin
}

@test "decimal bytes, with decimal offsets or none" {
	od -An -v -tu1 101.bin | gives 101.bin
	od -An -v -tu1 -w1 128.bin | gives 128.bin
	echo "byte image[128] = { $(od -An -v -tu1 128.bin | xargs | tr ' ' ,) };" | gives 128.bin
	od -Ad -v -tu1 101.bin | gives 101.bin
	od -Ad -v -tu1 -w10 128.bin | gives 128.bin
	od -Ad -v -tx1 128.bin | gives 128.bin
	od -Ax -v -tu1 128.bin | gives 128.bin
}

@test "a spoiled list of addresses and values is refused with the cause" {
	pairs '%d %d' 128.bin >list
	sed 11d list | fails "byte 0x0a is missing"
	sed '11s/216/2l6 16/' list | fails "byte 0x0a is missing"
	sed '11s/216/316/' list | fails "input:11: '316' is not a decimal byte"
	head -n 90 list | fails "truncated: it has 90 bytes"
	sed '11s/216/217/' list | cat list - | fails "input:139: byte 0x0a is 0xd9 here"
	cut -d' ' -f2 list | sed 11d | fails "127 decimal bytes"
	cut -d' ' -f2 list | sed '11s/2/3/' | fails "input:11: '316' is not a decimal byte"
}

@test "a minus sign is not taken for a dash" {
	od -An -v -td1 -w1 128.bin | tr -d ' ' | fails "input:5: a byte has a minus sign"
	od -Ad -v -td1 128.bin | fails "input:1: a byte has a minus sign"
	od -An -v -td1 128.bin | xargs | tr ' ' , | fails "input:1: a byte has a minus sign"
	od -An -v -tu1 128.bin | xargs | tr ' ' - | gives 128.bin
	pairs '%d - %d' 128.bin | gives 128.bin
	pairs '[%d]-%d' 128.bin | gives 128.bin
}

@test "a chip that was read as a larger one" {
	cat 256.bin 256.bin >24c04.bin
	cat 24c04.bin{,,,} >24c16.bin
	for image in 24c04.bin 24c16.bin; do
		gives 128.bin <$image
		xxd $image | gives 128.bin
		bytes $image | xargs -n 16 | gives 128.bin
		objcopy -I binary -O ihex $image /dev/stdout | gives 128.bin
	done
	cat 256.bin <(erased 768) | gives 128.bin
	run -0 --separate-stderr eeprom check 24c16.bin
	[[ $stderr == *"2048 bytes are one image of 128"*"choose 24C01"* ]]
	poke 24c16.bin 0x48a d9
	fails "0x48a does not repeat the first 128" <24c16.bin
}

@test "a bq2060's image is named as that" {
	poke 128.bin 0 7f3c
	poke 128.bin 0x7e 5aa5
	fails "this pack has a bq2060; that later gauge has another layout" <128.bin
	xxd 128.bin | fails bq2060
	head -c 112 128.bin | fails bq2060
	cat 128.bin{,,,} | fails bq2060
}

@test "the shared dumps" {
	local dumps=$BQ2040_SHARED/cases/dumps

	[[ -d $dumps ]] || skip "no cases/ in $BQ2040_SHARED"
	for dump in addr-value.txt decimal.txt dash-ascii.txt read-as-24c{04,16}.bin; do
		gives "$dumps/base.bin" <"$dumps/$dump"
	done
	fails bq2060 <"$dumps/bq2060-like.bin"
}

@test "Intel HEX" {
	for image in 101.bin 256.bin; do
		objcopy -I binary -O ihex $image image.hex
		gives $image <image.hex
	done
	{ echo :020000040000FA; head -n -1 image.hex | tac; echo :00000001ff; } | gives 256.bin
}

@test "Bus Pirate logs" {
	pirate_log 128.bin | gives 128.bin
	pirate_log 101.bin | grep READ | gives 101.bin
	pirate_log 128.bin | sed 's/^READ/RX/; s/^WRITE/TX/; s/ BIT//' | gives 128.bin
	pirate_log 128.bin | fold -s -w 80 | gives 128.bin
	pirate_log 128.bin | sed 's/0x../\x1b[1;32m&\x1b[0m/g' | gives 128.bin
	{ pirate_log 128.bin; pirate_log 128.bin; } | gives 128.bin
	{
		pirate_log 128.bin | sed 's/0xA1 ACK/0xA1 NACK/; s/0xD8/0xFF/'
		pirate_log 128.bin | sed 's/WRITE: 0xA/WRITE: 0x1/; s/0xD8/0xFF/'
		pirate_log 128.bin
	} | gives 128.bin
	bytes 101.bin | sed 's/.*/READ: 0x& ACK/' | gives 101.bin
}

@test "a byte-order mark, UTF-16 and CRLF change nothing" {
	objcopy -I binary -O ihex 128.bin intel
	hexdump -C 128.bin >table
	xxd -p 128.bin >plain
	pirate_log 128.bin >pirate
	eeprom export 128.bin >description
	for text in intel table plain pirate description; do
		{ printf '\xef\xbb\xbf'; sed 's/$/\r/' $text; } | gives 128.bin
		sed 's/$/\r/' $text | iconv -t UTF-16 | gives 128.bin
		iconv -t UTF-16BE $text | gives 128.bin
	done
}

@test "a truncated file is refused with the cause" {
	fails "the file is empty" </dev/null
	head -c 100 101.bin | fails "truncated: it has 100 bytes"
	head -c 6 101.bin | fails "truncated: it has 6 bytes"
	head -c 200 256.bin | fails "truncated or foreign: it has 200 bytes"
	head -n 7 "$HERE/example.hex" | fails "truncated: it has 96 bytes"
	head -c -2 "$HERE/example.hex" | fails "input:8: a byte has only one digit; is the dump truncated"
	xxd -p 101.bin | head -c -2 | fails "input:4: '640020d140d4d007' is not hex"
	xxd 101.bin | head -n 6 | fails "truncated: it has 96 bytes"
	hexdump -C 101.bin | head -c 497 | fails "input:7: a byte has only one digit"
	cat 101.bin <(erased 155) | hexdump -C | head -n -1 | fails "no offset follows"
	objcopy -I binary -O ihex 128.bin image.hex
	head -n -1 image.hex | fails "end record is missing"
	head -c 110 image.hex | fails "input:3: the Intel HEX record is truncated"
	pirate_log 101.bin | grep READ | head -c -2 | fails "input:1: '0xB' is not a byte"
	eeprom export 101.bin | head -n 40 | fails "is missing; is the file truncated?"
	xxd 101.bin | iconv -t UTF-16 | head -c -1 | fails "truncated UTF-16"
}

@test "a spoiled dump is refused with the cause" {
	xxd 128.bin | sed 3d | fails "bytes 0x20 to 0x2f are missing"
	xxd 128.bin | sed 1d | fails "bytes 0x00 to 0x0f are missing"
	hexdump -C 128.bin | sed 1d | fails "bytes 0x00 to 0x0f are missing"
	xxd 128.bin | sed '2s/4038/4O38/' | fails "input:2: '4O38' is not hex"
	sed '3s/4[0]/4O/' "$HERE/example.hex" | fails "input:3: '4O' is not hex"
	xxd -p 128.bin | sed '2s/^./x/' | fails "input:2: text in the middle"
	sed '4s/ 40 / XX /' "$HERE/i2cdump.txt" | fails "i2cdump could not read byte 0x12"
	objcopy -I binary -O ihex 128.bin image.hex
	sed '2s/4038/4039/' image.hex | fails "input:2: the Intel HEX record has a wrong checksum"
	objcopy -I binary -O ihex --change-addresses 0x810000 128.bin image.hex
	fails "does not start at address 0" <image.hex
	pirate_log 128.bin | sed 's/0xA1 ACK/0xA1 NACK/' | fails "input:6: the chip did not ack"
	{ pirate_log 128.bin; pirate_log 128.bin | sed s/0xD8/0xD9/; } |
		fails "byte 0x0a is 0xd9 here, but 0xd8 above"
	bytes 128.bin | sed 90d | fails "127 hex bytes, not 101 or 128: some were lost"
	bytes 128.bin | sed 81,96d | fails "112 hex bytes"
	{ bytes 101.bin; echo 12:30; } | fails "103 hex bytes"
	cat 101.bin <(erased 155) | od -An -tx1 | fails "input:9: rows are left out"
	hexdump -C 128.bin | sed '1s/ d8 / d /' | fails "input:1: a byte has only one digit"
	hexdump 128.bin | fails "swapped in pairs"
	xxd 128.bin | sed '4s/^/\x00/' | fails "input:4: binary data in the middle"
}

@test "a foreign file is refused with the cause" {
	erased 128 | fails "an erased chip"
	erased 256 | xxd | fails "an erased chip"
	{ printf '\0'; erased 6; head -c 121 /dev/zero; } | fails "a display's EDID"
	seq 1000 | gzip -n | head -c 128 | fails "without the check bytes"
	seq 1000 | gzip -n | fails "foreign: it has"
	{ xxd 128.bin; echo '00010000: 645b'; } | fails "input:9: data beyond 65536 bytes"
	erased 2048 | fails "an erased chip"
	printf 'Dear diary,\ntoday I opened a battery.\n' | fails "not a hex dump"
	printf '%9000s\n' x | fails "input:1: the line is too long"
	refused 3 "larger than the limit of 1048576 bytes" show /dev/zero
	refused 3 "Is a directory" show .
	refused 3 "No such file" show absent.bin
}

@test "a numbered list beside a dump is a note" {
	seq -f '# cell %g: 1210' 12 >notes
	{ cat notes; xxd -p -c 128 128.bin; } | gives 128.bin
	{ bytes 101.bin | xargs -n 16; cat notes; } | gives 101.bin
	{ tr -d '#' <notes; xxd 128.bin; } | gives 128.bin
	pairs '%d %d' 128.bin | head -n 64 | fails 'truncated: it has 64 bytes'
}

@test "a title that starts with a number is not a row" {
	for title in '10) 2300 mAh' '12h: 1200 mA'; do
		echo "$title"
		{ echo "$title"; xxd -p 128.bin; } | gives 128.bin
		{ echo "$title"; xxd 128.bin; } | gives 128.bin
	done
	{ echo '0123 2024-05-01 backup'; xxd 128.bin; } | gives 128.bin
	for image in 101.bin 128.bin; do
		xxd -g1 $image | sed -E 's/^.{6}(..):/\1h:/' | gives $image
		xxd -g1 $image | sed -E 's/^.{6}(..):/\1)/' | gives $image
		xxd -g1 $image | sed -E 's/  .*//; s/ /-/2g; s/://' | gives $image
	done
}
