# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Holds docs/ABI against the running modules; source it after harness.sh.

# Files that the kernel's own Documentation/ABI describes
ABI_GENERIC='/(power|power_supply|hwmon[0-9]*|wakeup[0-9]*|gpio|gpiochip[0-9]*|extensions)/'
ABI_GENERIC+='|/(uevent|modalias|name|bind|unbind|driver_override|waiting_for_supplier)$'
ABI_CLASS='^/sys/class/power_supply/[^/]*/(type|status|present|health|technology|scope|temp'
ABI_CLASS+='|capacity(_level|_error_margin)?|charge_(now|full|full_design)|cycle_count'
ABI_CLASS+='|voltage_(now|min|min_design)|current_(now|avg)|time_to_(empty|full)_(now|avg)'
ABI_CLASS+='|constant_charge_(current|voltage)_max|manufacture(r|_year|_month|_day)|model_name'
ABI_CLASS+='|serial_number)$'

# abi_files DIRECTORY [FIND-TEST...]: the paths of our files below it
abi_files() {
	[[ -d $1 ]] || return 0
	(cd "$1" && find . -type f "${@:2}") | { grep -vE "$ABI_GENERIC" || true; } | sed "s|^\.|$1|"
}

# expect_abi LIST DOCUMENT...: the documents describe each private path in the file LIST,
# and none that is not there. A <placeholder> stands for part of a directory's name.
expect_abi() {
	local wrong

	wrong=$(awk -v class="$ABI_CLASS" '
		NR == FNR { files[$0]; next }
		/^What:/ {
			pattern = $2
			gsub(/\./, "[.]", pattern)
			if (pattern !~ />[^\/]*$/)
				gsub(/<[^>]*>/, "[^/]+", pattern)
			found = 0
			for (file in files)
				if (file ~ "^" pattern "$")
					found = described[file] = 1
			if (!found)
				print "no such file: " $2
		}
		END {
			for (file in files)
				if (!(file in described) && file !~ class)
					print "not described: " file
		}' "$@")
	expect_eq "what is wrong in docs/ABI" "$wrong" ''
}
