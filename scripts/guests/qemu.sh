# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# QEMU's command line for a guest. No guest has a network or a disk.

# Boot KERNEL with no root file system. To miss one, it must get all the way.
try_kvm() {
	timeout --foreground 5 qemu-system-x86_64 -nodefaults -display none -accel kvm -cpu host \
		-m 512 -smp 2 -no-reboot -serial stdio -kernel "$1" \
		-append 'console=ttyS0,115200 quiet panic=-1' </dev/null &>console || true
}

# kvm_works KERNEL. In a nested virtual machine /dev/kvm can open, and even start
# a kernel, and yet never finish a boot. The answer is kept until the host reboots.
kvm_works() {
	local trial

	[[ -r /dev/kvm && -w /dev/kvm ]] || return 1
	trial=$(cached "kvm-trial-$(</proc/sys/kernel/random/boot_id)" try_kvm "$1")
	grep -q 'Unable to mount root' "$trial/console"
}

# qemu_setup ARCH KERNEL CLOCK: set the array qemu and the string cmdline.
# CLOCK is "real", "virtual", "paced", or "fastest" (KVM if it works, else virtual).
qemu_setup() {
	local arch=$1 kernel=$2 clock=$3 accel=${ACCEL:-auto} cpus=2

	[[ $accel =~ ^(auto|kvm|tcg)$ ]] || die "ACCEL is '$accel': choose auto, kvm or tcg"
	if [[ $arch != amd64 || $clock == @(virtual|paced) ]]; then
		accel=tcg
	elif [[ $accel == auto ]]; then
		accel=tcg
		! kvm_works "$kernel" || accel=kvm
	fi

	# A panic replays the kernel's log, which is otherwise kept off the console.
	cmdline='loglevel=1 panic=-1 oops=panic panic_print=32 log_buf_len=1M'
	cmdline+=' mitigations=off nokaslr cryptomgr.notests init_on_alloc=0'
	# QEMU keeps translated code by its address: at random ones, it would translate each
	# program anew whenever it starts.
	cmdline+=' norandmaps'
	if [[ $arch == amd64 ]]; then
		qemu=(qemu-system-x86_64 -machine pc)
		cmdline+=' console=ttyS0,115200 no_timer_check tsc=reliable'
	elif [[ $arch == arm64 ]]; then
		qemu=(qemu-system-aarch64 -machine virt -cpu cortex-a53)
		cmdline+=' console=ttyAMA0'
	else
		qemu=(qemu-system-arm -machine 'virt,highmem=off' -cpu cortex-a15)
		cmdline+=' console=ttyAMA0'
	fi
	qemu+=(-nodefaults -display none -nic none -no-reboot -accel "$accel" -m 1536 -kernel "$kernel")

	if [[ $accel == kvm ]]; then
		qemu+=(-cpu host)
	elif [[ $arch == amd64 ]]; then
		# Under QEMU 7.2, a rare oops shows garbage in EFLAGS just after the
		# slab allocator's cmpxchg16b. The kernel can do without it.
		qemu+=(-cpu 'qemu64,-cx16')
	fi

	if [[ $clock == paced ]]; then
		# Idle time passes as on the wall, and busy time is counted in instructions.
		qemu+=(-icount 'shift=2,sleep=on' -rtc clock=vm)
		cpus=1
	elif [[ $accel == tcg && $clock != real ]]; then
		# One instruction a nanosecond, and idle time is skipped: waiting
		# costs nothing, and a busy host cannot upset the guest's timing.
		qemu+=(-icount 'shift=0,sleep=off' -rtc clock=vm)
		cmdline+=' BQ2040_VIRTUAL_CLOCK=1'
		# The CPUs then take turns. x86's 6.1 never gets its second up, and
		# under KASAN one CPU's turn outlasts a DQ pulse on the other.
		[[ $kernel != */kernel-6.1/* && $kernel != */kernel-debug-* ]] || cpus=1
	fi
	qemu+=(-smp "$cpus")
}

# qemu_add_overlay SOURCE DIRECTORY: Debian's kernels cannot load an overlay, so merge
# it into the device tree that this command line would give them.
qemu_add_overlay() {
	quietly "$2/dumpdtb.log" "${qemu[@]}" -machine "dumpdtb=$2/base.dtb"
	dtc -q -@ -o "$2/overlay.dtbo" "$1"
	fdtoverlay -i "$2/base.dtb" -o "$2/merged.dtb" "$2/overlay.dtbo"
	qemu+=(-dtb "$2/merged.dtb")
}
