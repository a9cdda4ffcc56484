# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# QEMU's command line for a guest. No guest has a network or a disk.

# qemu_machine ARCH ACCEL: set the array qemu and the string cmdline.
qemu_machine() {
	case $1-$2 in
	amd64-kvm) qemu=(qemu-system-x86_64 -machine pc -cpu host) ;;
	# Under QEMU 7.2, a rare oops shows garbage in EFLAGS just after the
	# slab allocator's cmpxchg16b. The kernel can do without it.
	amd64-tcg) qemu=(qemu-system-x86_64 -machine pc -cpu 'qemu64,-cx16') ;;
	arm64-kvm) qemu=(qemu-system-aarch64 -machine 'virt,gic-version=host' -cpu host) ;;
	arm64-tcg) qemu=(qemu-system-aarch64 -machine virt -cpu cortex-a53) ;;
	armhf-tcg) qemu=(qemu-system-arm -machine 'virt,highmem=off' -cpu cortex-a15) ;;
	esac
	qemu+=(-nodefaults -display none -nic none -no-reboot -accel "$2")
	cmdline='panic=-1 console=ttyAMA0'
	[[ $1 != amd64 ]] || cmdline='panic=-1 console=ttyS0,115200 no_timer_check tsc=reliable'
}

# try_kvm ARCH KERNEL: boot with no root file system. To miss one, it must get all the way.
try_kvm() {
	qemu_machine "$1" kvm
	timeout --foreground 5 "${qemu[@]}" -m 512 -smp 2 -serial stdio -kernel "$2" \
		-append "$cmdline quiet" </dev/null &>console || true
}

# kvm_works ARCH KERNEL. In a nested virtual machine /dev/kvm can open, and even start
# a kernel, and yet never finish a boot. The answer is kept until the host reboots.
kvm_works() {
	local trial device=${KVM_DEVICE:-/dev/kvm}

	[[ -r $device && -w $device ]] || return 1
	trial=$(cached "kvm-trial-$(</proc/sys/kernel/random/boot_id)" try_kvm "$@")
	grep -q 'Unable to mount root' "$trial/console"
}

# qemu_setup ARCH KERNEL CLOCK: set the array qemu and the strings cmdline and accel.
# CLOCK is "real", "virtual", "paced", or "fastest" (KVM if it works, else virtual).
qemu_setup() {
	local arch=$1 kernel=$2 clock=$3 cpus=2

	accel=${ACCEL:-auto}
	[[ $accel =~ ^(auto|kvm|tcg)$ ]] || die "ACCEL is '$accel': choose auto, kvm or tcg"
	if [[ $arch != "$(host_arch)" || $clock == @(virtual|paced) ]]; then
		accel=tcg
	elif [[ $accel == auto ]]; then
		accel=tcg
		! kvm_works "$arch" "$kernel" || accel=kvm
	fi

	qemu_machine "$arch" "$accel"
	qemu+=(-m 1536 -kernel "$kernel")
	# A panic replays the kernel's log, which is otherwise kept off the console.
	cmdline+=' loglevel=1 oops=panic panic_print=32 log_buf_len=1M'
	cmdline+=' mitigations=off nokaslr cryptomgr.notests init_on_alloc=0'
	# QEMU keeps translated code by its address: at random ones, it would translate each
	# program anew whenever it starts.
	cmdline+=' norandmaps'

	if [[ $clock == paced ]]; then
		# Idle time passes as on the wall, and busy time is counted in instructions.
		qemu+=(-icount 'shift=2,sleep=on' -rtc clock=vm)
		cpus=1
	elif [[ $accel == tcg && $clock != real ]]; then
		# One instruction a nanosecond, and idle time is skipped: waiting
		# costs nothing, and a busy host cannot upset the guest's timing.
		qemu+=(-icount 'shift=0,sleep=off' -rtc clock=vm)
		cmdline+=' BQ2040_VIRTUAL_CLOCK=1'
		# The CPUs then take turns. x86's 6.1 and armmp never finish booting so, and
		# under KASAN one CPU's turn outlasts a DQ pulse on the other.
		[[ $kernel != */kernel-@(6.1|armmp|debug-*)/* ]] || cpus=1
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
