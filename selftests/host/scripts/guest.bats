#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only

bats_require_minimum_version 1.5.0

guest() {
	"$BATS_TEST_DIRNAME/../../../scripts/guest" -1 -l newest "$@"
}

@test "guest: a warning in the kernel's log fails a command that succeeded" {
	run -1 guest -n 'echo "WARNING: made up" >/dev/kmsg'
	[[ $output == *'WARNING: made up'*'logged a warning'* ]]
}

@test "guest: one that reports nothing fails" {
	run -1 guest -n 'poweroff -f'
	[[ $output == *'stopped without reporting'* ]]
}

@test "guest: one that hangs fails" {
	run -1 guest -n -t 2 -c real 'sleep 1000'
	[[ $output == *'hung'* ]]
}

# A QEMU that notes its accelerator. Its KVM passes the trial boot, and then fails.
fake_qemu() {
	export PATH=$BATS_TEST_TMPDIR:$PATH CALLS=$BATS_TEST_TMPDIR/calls KVM_DEVICE=/dev/null
	[[ $(dpkg --print-architecture) == amd64 ]] || skip 'KVM cannot run this guest here'
	cat >"$BATS_TEST_TMPDIR/qemu-system-x86_64" <<-'END'
		#!/bin/bash
		[[ $* =~ -accel\ (kvm|tcg) ]] && echo "${BASH_REMATCH[1]}" >>"$CALLS"
		case $* in
		*-accel\ kvm*-initrd*) echo 'KVM internal error' >&2 && exit 1 ;;
		*-initrd*) echo 'guest-verdict: 0' ;;
		*) echo 'Unable to mount root' ;;
		esac
	END
	chmod +x "$BATS_TEST_TMPDIR/qemu-system-x86_64"
	# The trial's answer must not get into the real cache.
	mkdir "$BATS_TEST_TMPDIR/cache"
	kernel=$("$BATS_TEST_DIRNAME/../../../scripts/fetch" kernel newest)
	find "${kernel%/*}" -mindepth 1 -maxdepth 1 ! -name 'kvm-*' \
		-exec ln -s -t "$BATS_TEST_TMPDIR/cache" {} +
	export BQ2040_CACHE=$BATS_TEST_TMPDIR/cache
	unset ACCEL CLOCK
}

@test "guest: KVM is used only when asked for, and left when it fails" {
	fake_qemu
	run -0 guest -n true
	[[ $(xargs <"$CALLS") == tcg ]]
	run -0 guest -n -c fastest true
	[[ $(xargs <"$CALLS") == 'tcg kvm kvm tcg' && $output == *'failed under KVM'* ]]
}

@test "guest: the harness notices each way to fail, and the exit status comes back" {
	cat >"$BATS_TEST_TMPDIR/cases" <<-'END'
		. /opt/bq2040/selftests/bq2040/lib/harness.sh
		teardown() { echo "cleaned ${SCRATCH##*/}"; }
		test_passes() { expect_range n 5 5 5; }
		test_command() { false; true; }
		test_hidden() { echo "$(expect_eq n 1 2)"; }
		test_range() { expect_range n 6 1 5; }
		test_no_file() { wait_file 1 /nowhere 1; }
		test_no_tool() { expect_fails no-such-tool; }
		test_skips() { skip for a reason; }
		run_tests
	END
	run -7 guest -f "$BATS_TEST_TMPDIR/cases" 'bash /files/cases || exit 7'
	[[ $output == *$'cleaned test_passes\nok 1 test_passes\n'* ]]
	[[ $output == *$'cleaned test_no_file\nnot ok 5 test_no_file\n'* ]]
	[[ $output == *'ok 7 test_skips # SKIP for a reason'* ]]
	[[ $output == *'pass:1 fail:5 xfail:0 xpass:0 skip:1'* ]]
}
