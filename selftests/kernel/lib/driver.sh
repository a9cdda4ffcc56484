# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034,SC2119,SC2120
#
# For tests of bq2040_battery; source it after harness.sh and pack.sh.

AIBO=packs/aibo-era201b1-original.bin
BAY=/sys/bus/platform/devices/bq-test-bay
DRIVER=/sys/bus/i2c/drivers/bq2040-battery
WATCHER=

teardown() {
	watch_stop
	pack_cleanup
	[[ ! -d $BAY ]] || rmmod bq-test-bay
}

# The data sheet's example pack with 1500 of its 2000 mAh, giving 1 A at 15.2 V
example_pack() {
	pack_create '' "${ADDRESS:-0x0b}"
	pack_set registers/remaining_capacity 1517
	pack_inputs 15200 -1000 250
	pack_step 61s
}

aibo_pack() {
	need_shared "$AIBO"
	pack_create "$BQ2040_SHARED/$AIBO"
}

# driver_bind [fast|idle]: with short intervals, the default ones, or no polls of its own.
driver_bind() {
	pack_bind bq2040
	DEBUG=/sys/kernel/debug/bq2040_battery/${SUPPLY##*/}
	case ${1-} in
	fast) driver_intervals 40 200 ;;
	idle) driver_intervals 3600000 3600000 ;;
	esac
}

# bind_with PARAMETER VALUE: driver_bind under a module parameter, which is then put back.
bind_with() {
	local parameter=/sys/module/bq2040_battery/parameters/$1 old

	pack_module bq2040_battery
	read -r old <"$parameter"
	echo "$2" >"$parameter"
	driver_bind
	echo "$old" >"$parameter"
}

# driver_intervals STATUS_MS POLL_MS
driver_intervals() {
	echo "$1" >"$SUPPLY/status_interval_ms"
	echo "$2" >"$SUPPLY/poll_interval_ms"
}

# bay_create [PARAMETER...]: a detect line and a mains supply; call it before driver_bind.
bay_create() {
	modprobe bq-test-bay "device=$PACK_HOST" "supply=bq2040-$PACK_HOST" "$@"
}

# expect_supply FILE VALUE [FILE VALUE]...
expect_supply() {
	while (($#)); do
		expect_file "$SUPPLY/$1" "$2"
		shift 2
	done
}

# wait_supply SECONDS FILE VALUE
wait_supply() {
	wait_file "$1" "$SUPPLY/$2" "$3"
}

# expect_errno MESSAGE FILE...: reading each fails that way.
expect_errno() {
	local file

	for file in "${@:2}"; do
		! read -r 2>"$SCRATCH/error" <"$SUPPLY/$file" || fail "$file reads '$REPLY'"
		read -r <"$SCRATCH/error" || true
		expect_match "the error of $file" "$REPLY" "$1\$"
	done
}

expect_no_data() {
	expect_errno 'No data available' "$@"
}

# expect_refused MESSAGE FILE VALUE
expect_refused() {
	! echo "$3" 2>"$SCRATCH/error" >"$2" || fail "$2 took '$3'"
	read -r <"$SCRATCH/error"
	expect_match "the error for '$3' in $2" "$REPLY" "$1\$"
}

# counter VAR NAME: one of the driver's debugfs counters.
counter() {
	local _name _value

	while read -r _name _value; do
		[[ $_name != "$2" ]] || printf -v "$1" %d "$_value"
	done <"$DEBUG/counters"
}

# watch_start [PERIOD_MS]: record events, and with a period every state that a reader can see.
watch_start() {
	# The class sends an event of its own just after a supply appears.
	nap 0.2
	: >"$SCRATCH/watch"
	supply-watch "$SUPPLY" "$@" >>"$SCRATCH/watch" &
	WATCHER=$!
	wait_for 5 watch_has '^ready'
}

watch_stop() {
	[[ $WATCHER ]] || return 0
	kill "$WATCHER"
	wait "$WATCHER" 2>/dev/null || true
	WATCHER=
}

# watch_has REGEX: leaves the matching lines in WATCHED.
watch_has() {
	local line

	WATCHED=()
	while IFS= read -r line; do
		[[ ! $line =~ $1 ]] || WATCHED+=("$line")
	done <"$SCRATCH/watch"
	((${#WATCHED[@]}))
}

# expect_watched COUNT REGEX
expect_watched() {
	watch_has "$2" || true
	((${#WATCHED[@]} == $1)) ||
		fail "${#WATCHED[@]} lines match '$2', not $1:"$'\n'"$(<"$SCRATCH/watch")"
}

# Nothing that a reader can see has changed since watch_start PERIOD_MS.
expect_no_change() {
	expect_watched 1 '^state'
	expect_watched 0 '^event'
}

# expect_event_within MS REGEX COMMAND...: the command causes such an event that soon.
expect_event_within() {
	local began came

	now_ms began
	"${@:3}"
	wait_for $(($1 / 1000 + 2)) event_since "$began" "$2"
	read -r _ came _ <<<"${WATCHED[-1]}"
	expect_range "the delay of '$2' in ms" $((came - began)) 0 "$1"
}

event_since() {
	local came

	watch_has "^event.* $2 " && read -r _ came _ <<<"${WATCHED[-1]}" && ((came >= $1))
}

# log_count VAR TEXT: the kernel's lines since log_start that have the text, whoever wrote them.
log_count() {
	printf -v "$1" %d "$(dmesg | sed -n "/$LOG_MARK/,\$p" | grep -cF "$2" || true)"
}

# log_start, then expect_log LINE...: the kernel has said just this about the pack.
log_start() {
	LOG_MARK="bq2040 selftest mark $EPOCHREALTIME"
	echo "<7>$LOG_MARK" >/dev/kmsg
}

expect_log() {
	local got

	got=$(dmesg | sed -n "/$LOG_MARK/,\$s/.*\(bq2040-battery\|power_supply\) [^ ]*: //p")
	expect_eq 'the kernel log' "$got" "$(printf '%s\n' "$@")"
}

# soak I2C_ID READ_PERIOD_MS MODULE PARAMETERS: a noisy pack on a bad bus; fills in COUNT.
soak() {
	local seed=${BQ2040_SOAK_SEED:-2040} transfers=100000 upsets=200 name value

	declare -gA COUNT
	example_pack
	pack_set noise/seed "$seed" noise/preset typical
	pack_bind "$1"
	pack_fault seed "$seed"
	pack_fault nak_permille 50
	pack_fault corrupt_permille 10
	pack_set counters/commands 0
	supply-soak "$PACK" "$SUPPLY" "$seed" $transfers $upsets "$2" \
		"$(modprobe --show-depends "$3" | awk 'END { print $2 }')" "$4" >"$SCRATCH/counts"
	note "seed $seed"$'\n'"$(<"$SCRATCH/counts")"
	while read -r name value; do
		COUNT[$name]=$value
	done <"$SCRATCH/counts"

	expect_range 'NAKs in 1000' $((1000 * COUNT[naks] / COUNT[transfers])) 45 55
	expect_range 'wrong words in 1000' $((1000 * COUNT[wrong_words] / COUNT[transfers])) 6 11
}
