# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Run bq2040ctl and look at what it printed, with no further fork. Source it after pack.sh.

# ctl STATUS ARGUMENT...: leaves standard output in OUT, and standard error in ERR.
ctl() {
	local status=0

	bq2040ctl "${@:2}" >"$SCRATCH/out" 2>"$SCRATCH/err" || status=$?
	IFS= read -r -d '' OUT <"$SCRATCH/out" || true
	IFS= read -r -d '' ERR <"$SCRATCH/err" || true
	((status == $1)) || fail "bq2040ctl ${*:2}: status $status, expected $1: $ERR"
}

# expect_json KEY VALUE [KEY VALUE]...: the first member of each name, as it is written.
expect_json() {
	local member

	while (($#)); do
		member="\"$1\": (\"[^\"]*\"|[^ ,"$'\n'"]+)"
		[[ $OUT =~ $member ]] || fail "no $1 in $OUT"
		expect_eq "$1" "${BASH_REMATCH[1]}" "$2"
		shift 2
	done
}

expect_out() {
	expect_match "standard output" "$OUT" "$1"
}

expect_err() {
	expect_match "standard error" "$ERR" "$1"
}

# Binds the driver, polling fast, and waits for the pack.
bind_fast() {
	pack_bind
	echo 50 >"$SUPPLY/poll_interval_ms"
	wait_file 5 "$SUPPLY/present" 1
}

# answer_like FILE: make the pack answer as a readout does, with a line "COMMAND VALUE" for
# each word or string. Of those that were not recorded, it refuses the bq2040's own.
answer_like() {
	local command value missing=' 0x2f 0x3e 0x3f '

	while read -r command value; do
		[[ $command == 0x* ]] || continue
		missing=${missing/ $command / }
		if [[ $value == 0x* ]]; then
			pack_fault wrong_word "$command" "$value" every 1
		else
			pack_fault wrong_block "$command" "$(printf %s "$value" | od -An -tu1 -w32 | xargs)"
		fi
	done <"$1"
	[[ $missing == ' ' ]] || pack_fault nak_commands "${missing:1:-1}"
}

# Long enough for the driver, if it is bound, to publish a change.
settle() {
	[[ -z ${SUPPLY-} ]] || nap 0.5
}
