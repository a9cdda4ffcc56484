# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A guest's root file system. All of it is in RAM: a guest that waited for a
# disk would see its virtual clock jump ahead meanwhile.

GUEST_FILES=$ROOT/scripts/guests/files

# archive DIRECTORY: an initramfs on standard output.
archive() {
	(cd "$1" && find . -mindepth 1 -print0 | cpio --quiet -0 -o -H newc -R 0:0)
}

# Copy the libraries that root/ needs, and then those that they need.
copy_libraries() {
	local from=$1 dir=$2 name copied=1

	mkdir -p "root/$dir"
	while ((copied)); do
		copied=0
		for name in $(find root -type f -exec readelf -d {} + 2>/dev/null |
			sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p' | sort -u); do
			[[ ! -e root/$dir/$name ]] || continue
			cp -L "$(find "$from/$dir" -name "$name" -print -quit)" "root/$dir/$name"
			copied=1
		done
	done
}

# The part that never changes: Debian's programs. Leaves base.cpio.
make_base() {
	local arch=$1 from libraries pattern dir

	from=$("$ROOT/scripts/fetch" userland "$arch")
	libraries=usr/lib/$(triplet "$arch")
	mkdir -p root/{dev,etc,proc,root,run,sys,tmp,var/lib/upower}
	for dir in bin sbin lib lib64; do
		mkdir -p "root/usr/$dir"
		ln -s "usr/$dir" "root/$dir"
	done
	ln -s ../run root/var/run

	while read -r pattern; do
		(cd "$from" && compgen -G "$pattern" | xargs cp -a --parents -t "$OLDPWD/root") ||
			die "the $arch packages have no $pattern"
	done < <(set -f && words "$GUEST_FILES/files")
	cp -a "$from"/usr/lib*/ld-linux* root/usr/lib
	cp -a "$from"/usr/lib64/. root/usr/lib64
	copy_libraries "$from" "$libraries"
	ln -s bash root/usr/bin/sh
	ln -s mawk root/usr/bin/awk

	printf '%s\n' root:x:0:0::/root:/bin/bash messagebus:x:100:100::/:/bin/false >root/etc/passwd
	printf '%s\n' root:x:0: messagebus:x:100: >root/etc/group
	printf '%s\n' nobody:x:65534:65534::/:/bin/sh >>root/etc/passwd
	printf '%032x\n' 0x2040 >root/etc/machine-id
	archive root >base.cpio
	rm -r root
}

base_initramfs() {
	local recipe

	recipe=$(digest "$GUEST_FILES"/{files,packages} "${BASH_SOURCE[0]}")
	echo "$(cached "initramfs-$1-$recipe" make_base "$1")/base.cpio"
}

# stage_modules LEG STAGE MORE: ours, and the kernel's own that the tests use.
stage_modules() {
	local leg=$1 stage=$2 kernel release from to name file

	kernel=$("$ROOT/scripts/fetch" kernel "$leg")
	release=$(<"$kernel/release")
	from=$kernel/lib/modules/$release
	to=$stage/usr/lib/modules/$release
	"$ROOT/scripts/guests/build-modules" "$leg"

	mkdir -p "$to/extra" "$to/kernel"
	find "$BUILD/$leg/modules" -name '*.ko' -exec cp -t "$to/extra" {} +
	cp "$from"/modules.{builtin,builtin.modinfo,order} "$to"
	for name in $(words "$GUEST_FILES/modules") $3; do
		while read -r file; do
			cp "$from/$file" "$to/kernel"
		done < <(grep -E "^[^:]*/$name\.ko[^:]*:" "$from/modules.dep" | tr -d : | tr ' ' '\n')
	done
	depmod -b "$stage/usr" "$release"
}

# stage_tool ARCH STAGE
stage_tool() {
	local out=$BUILD/$1/tools

	cross_setup "$1"
	mkdir -p "$out" "$2/usr/bin"
	# shellcheck disable=SC2154
	flock "$out.lock" make -s -C "$ROOT/tools" -j "$JOBS" O="$out" CC="$cross_cc" \
		CPPFLAGS="$cross_cppflags" LDFLAGS="$cross_ldflags" >&2
	cp "$out/bq2040ctl" "$2/usr/bin"
}

# stage_data STAGE: init, the demos, the benchmarks and the packs.
stage_data() {
	local opt=$1/opt/bq2040 dir

	mkdir -p "$opt/shared"
	cp -r "$GUEST_FILES/root/." "$1"
	cp -r "$ROOT/scripts/guests/demo" "$opt"
	cp -r "$ROOT/packs" "$opt"
	cp -r "$ROOT/selftests/bench/guest" "$opt/bench"
	for dir in packs traces; do
		[[ ! -d $SHARED/$dir ]] || cp -rL --no-preserve=mode "$SHARED/$dir" "$opt/shared"
	done
}
