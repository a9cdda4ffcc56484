# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# A guest's root file system. All of it is in RAM: a guest that waited for a
# disk would see its virtual clock jump ahead meanwhile.

GUEST_FILES=$ROOT/scripts/guests/files
GUEST_LAYERS=$ROOT/scripts/guests/layers

# archive DIRECTORY: an initramfs on standard output.
archive() {
	(cd "$1" && find . -mindepth 1 -print0 | cpio --quiet -0 -o -H newc -R 0:0)
}

# copy_libraries DIRECTORY USERLAND...: those that root/ needs, and then those that they need.
copy_libraries() {
	local dir=$1 name file copied=1 from=("${@:2}")

	mkdir -p "root/$dir"
	while ((copied)); do
		copied=0
		for name in $(find root -type f -exec readelf -d {} + 2>/dev/null |
			sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p' | sort -u); do
			[[ ! -e root/$dir/$name ]] || continue
			file=$(find "${from[@]/%//$dir}" -name "$name" -print -quit 2>/dev/null) || true
			[[ -n $file ]] || die "the guest's packages have no $name"
			cp -L "$file" "root/$dir/$name"
			copied=1
		done
	done
}

# copy_files PORT LIST USERLAND...: to root/, with the libraries that they need.
copy_files() {
	local pattern from found

	mkdir -p root
	while read -r pattern; do
		found=${pattern%%[!+]*}
		pattern=${pattern#+}
		for from in "${@:3}"; do
			compgen -G "$from/$pattern" >/dev/null || continue
			(cd "$from" && compgen -G "$pattern" | xargs cp -a --parents -t "$OLDPWD/root")
			found=1
		done
		[[ -n $found ]] || die "the $1 packages have no $pattern"
	done < <(set -f && words "$2")
	copy_libraries "usr/lib/$(triplet "${1#*-}")" "${@:3}"
}

# The part that never changes: Debian's programs. Leaves programs.cpio.
make_base() {
	local from dir

	from=$("$ROOT/scripts/fetch" userland "$1")
	mkdir -p root/{dev,etc,proc,root,run,sys,tmp,var/lib/upower}
	for dir in bin sbin lib lib64; do
		mkdir -p "root/usr/$dir"
		ln -s "usr/$dir" "root/$dir"
	done
	ln -s ../run root/var/run

	copy_files "$1" "$GUEST_FILES/files" "$from"
	(cd "$from" && cp -a --parents usr/lib*/ld-linux* "$OLDPWD/root")
	ln -s bash root/usr/bin/sh
	ln -s mawk root/usr/bin/awk

	printf '%s\n' root:x:0:0::/root:/bin/bash messagebus:x:100:100::/:/bin/false >root/etc/passwd
	printf '%s\n' root:x:0: messagebus:x:100: >root/etc/group
	printf '%s\n' nobody:x:65534:65534::/:/bin/sh >>root/etc/passwd
	printf '%032x\n' 0x2040 >root/etc/machine-id
	archive root >programs.cpio
	rm -r root
}

# make_layer PORT LAYER: more programs, which only some tests want.
make_layer() {
	local base layer

	base=$("$ROOT/scripts/fetch" userland "$1")
	layer=$("$ROOT/scripts/fetch" userland "$1" "$2")
	copy_files "$1" "$GUEST_LAYERS/$2/files" "$layer" "$base"
	archive root >programs.cpio
	rm -r root
}

# programs_initramfs PORT [LAYER]: the path of the base's archive, or of a layer's.
programs_initramfs() {
	local recipe=("$GUEST_FILES"/{files,packages} "${BASH_SOURCE[0]}") make=make_base entry

	if [[ -n ${2:-} ]]; then
		recipe+=("$GUEST_LAYERS/$2"/{files,packages})
		make=make_layer
	fi
	entry=$(cached "initramfs-$1-$(digest "${recipe[@]}")" "$make" "$@")
	echo "$entry/programs.cpio"
}

# stage_modules KERNEL STAGE MORE: ours, and the kernel's own that the tests use.
stage_modules() {
	local kernel release from to names

	kernel=$("$ROOT/scripts/fetch" kernel "$1")
	release=$(<"$kernel/release")
	from=$kernel/lib/modules/$release
	to=$2/usr/lib/modules/$release
	"$ROOT/scripts/guests/build-modules" "$1"

	mkdir -p "$to/extra" "$to/kernel"
	find "$BUILD/$1/modules" -name '*.ko' -exec cp -t "$to/extra" {} +
	cp "$from"/modules.{builtin,builtin.modinfo,order} "$to"
	names=$(words "$GUEST_FILES/modules" - <<<"$3" | paste -sd '|')
	(cd "$from" && grep -E "^[^:]*/($names)\.ko[^:]*:" modules.dep | tr -d : | tr ' ' '\n' |
		sort -u | xargs cp -t "$to/kernel")
	find "$to/kernel" -name '*.xz' -exec xz -d {} +
	depmod -b "$2/usr" "$release"
}

# stage_tool PORT STAGE
stage_tool() {
	local out=$BUILD/$1/tools

	mkdir -p "$out" "$2/usr/bin"
	# shellcheck disable=SC2154
	flock "$out.lock" make -s -C "$ROOT/tools" -j "$JOBS" O="$out" CC="$cross_cc" CFLAGS=-O2 \
		CPPFLAGS= LDFLAGS=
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
	for dir in packs readouts traces; do
		[[ ! -d $SHARED/$dir ]] || cp -rL --no-preserve=mode "$SHARED/$dir" "$opt/shared"
	done
}
