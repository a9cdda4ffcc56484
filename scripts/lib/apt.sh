# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Debian's packages, unpacked without root and without touching the host's package
# database. apt still checks their signatures. A PORT is SUITE-ARCH, such as trixie-amd64.

# What no guest and no build reads. To write it would take longer than all the rest.
UNUSED=(./usr/share/{doc,info,locale,man} '*/gconv' '*/lto1' '*-lto-dump-*' '*/lib?*san.*'
	'*/kernel/'{net,sound,fs/{btrfs,ceph,f2fs,gfs2,nfs,nfsd,nls,ocfs2,smb,xfs}}
	'*/kernel/drivers/'{ata,bluetooth,comedi,crypto,gpu,hwmon,infiniband,input,isdn,md,media}
	'*/kernel/drivers/'{mtd,net,nvme,platform,scsi,staging,target,usb/{gadget,serial},video})

# mirror DEFAULT REGEX...: where the host gets the first suite that matches.
mirror() {
	local list=() sources suite

	[[ -z ${BQ2040_APT_SOURCES:-} ]] ||
		list=(-o "Dir::Etc::SourceList=$BQ2040_APT_SOURCES" -o Dir::Etc::SourceParts=-)
	# shellcheck disable=SC2016
	sources=$(apt-get indextargets "${list[@]}" --no-release-info \
		--format '$(RELEASE) $(REPO_URI)' 'Component: main')
	for suite in "${@:2}"; do
		grep -m 1 -E "^$suite " <<<"$sources" | cut -d ' ' -f 2 && return
	done
	echo "$1"
}

# Other people's archives use Debian's code names too, but seldom with these endings.
debian_sources() {
	local suite=$1 options='[signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]'
	local names='(bookworm|trixie|forky|stable|testing)' main

	if [[ $suite == bookworm && -n ${BQ2040_APT_SOURCES:-} ]]; then
		cat "$BQ2040_APT_SOURCES"
		return
	fi
	main=$(mirror http://deb.debian.org/debian "$names-updates" "$names-backports")
	echo "deb $options $main $suite main"
	echo "deb $options $(mirror "${main%/}-security" "$names-security") $suite-security main"
	[[ $suite == bookworm ]] || echo "deb $options $main $suite-backports main"
}

# private_apt PORT PROGRAM ARGUMENT...
private_apt() {
	local arch=${1#*-} state=$CACHE/apt-$1

	flock "$state/lock" "$2" -qq -o "APT::Architecture=$arch" -o "APT::Architectures=$arch" \
		-o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=- \
		-o "Dir::Etc::Preferences=$state/preferences" -o Dir::Etc::PreferencesParts=/dev/null \
		-o "Dir::State=$state" -o "Dir::State::Lists=$state/lists" \
		-o "Dir::State::Status=$state/status" -o "Dir::Cache=$state/cache" \
		-o Dir::Cache::pkgcache=pkgcache.bin -o APT::Default-Release= \
		-o Acquire::Languages=none -o Acquire::Retries=3 -o Acquire::GzipIndexes=false \
		-oAcquire::IndexTargets::deb::{DEP-11,CNF}::DefaultEnabled=false \
		-o APT::Sandbox::User="$(id -un)" "${@:3}"
}

# apt_update PORT. Debian drops old kernels from its archive, so old lists name missing files.
apt_update() (
	state=$CACHE/apt-$1
	mkdir -p "$state/lists/partial" "$state/cache/archives/partial"
	exec 8>"$state/update.lock"
	flock 8
	[[ -z $(find "$state/updated" -mmin -360 2>/dev/null) ]] || exit 0
	touch "$state/status"
	debian_sources "${1%-*}" >"$state/sources.list"
	printf '%s\n' 'Package: src:linux src:linux-signed-amd64' "Pin: release n=${1%-*}-backports" \
		'Pin-Priority: 500' >"$state/preferences"
	if private_apt "$1" apt-get update; then
		touch "$state/updated"
	else
		say "Some package lists could not be fetched; trying with the others."
	fi
)

# apt_dependencies PORT PACKAGE REGEX: the dependencies of PACKAGE that match.
apt_dependencies() {
	private_apt "$1" apt-cache depends "$2" |
		awk -v regex="$3" '/Depends:/ && $2 ~ regex && !seen[$2]++ { print $2 }' | grep . ||
		die "Debian's $1 has no $2 that depends on $3"
}

# apt_with_dependencies PORT PACKAGE...: what an empty system would install.
apt_with_dependencies() {
	private_apt "$1" apt-get install --simulate --no-install-recommends "${@:2}" |
		awk '$1 == "Inst" { print $2 }' | sort
}

# apt_unpack PORT PACKAGE...: unpack into the current directory, with /usr merged.
apt_unpack() {
	local deb dir link

	for dir in bin sbin lib lib64; do
		mkdir -p "usr/$dir"
		ln -sfn "usr/$dir" "$dir"
	done
	mkdir .debs
	(cd .debs && private_apt "$1" apt-get download "${@:2}")
	for deb in .debs/*.deb; do
		dpkg-deb --fsys-tarfile "$deb" |
			tar -x --keep-directory-symlink --no-same-owner "${UNUSED[@]/#/--exclude=}"
	done
	rm -r .debs
	# An absolute link would lead to the host's file.
	find usr -lname '/*' | while read -r link; do
		dir=$(realpath -ms --relative-to="${link%/*}" ".$(readlink "$link")")
		ln -sfn "$dir" "$link"
	done
}

# apt_unpack_programs SUITE WANTED PACKAGE...: programs to run on this host, whatever its own
# release. Of their dependencies they get those that match WANTED, and the libraries, which a
# script in each program's place makes it use.
apt_unpack_programs() {
	local host port packages libraries file

	host=$(host_arch)
	port=$1-$host
	libraries=$PWD/usr/lib/$(triplet "$host")
	apt_update "$port"
	packages=$(apt_with_dependencies "$port" "${@:3}" | grep -E "$2|^(lib|zlib)" |
		grep -vE '^lib(.*san[0-9]|gprofng|python|perl|bpf)')
	# shellcheck disable=SC2086
	apt_unpack "$port" $packages
	find "$PWD/usr" -type f -executable ! -name '*.so*' | while read -r file; do
		cmp -sn 4 "$file" <(printf '\177ELF') || continue
		mv "$file" "$file.elf"
		# shellcheck disable=SC2016
		printf '#!/bin/sh\nexec "%s" --library-path "%s" --argv0 "$0" "%s" "$@"\n' \
			"$(echo "$libraries"/ld-linux*)" "$libraries" "$file.elf" >"$file"
		chmod +x "$file"
	done
}

# apt_bootstrap PORT DIRECTORY OPTION...: a whole system. This one needs root and mmdebstrap.
apt_bootstrap() {
	local setting options=()

	while read -r setting; do
		options+=(--aptopt="$setting")
	done < <(apt-config dump --no-empty Acquire::{http,https,Check-Date,Check-Valid-Until})
	debian_sources "${1%-*}" | mmdebstrap --variant=apt --arch="${1#*-}" "${options[@]}" \
		--dpkgopt=force-unsafe-io --dpkgopt='path-exclude=/usr/share/locale/*' \
		"${@:3}" "${1%-*}" "$2" -
}
