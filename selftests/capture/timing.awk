# SPDX-License-Identifier: GPL-2.0-only
# The least of each of the data sheet's times in a capture of bq-test-wire, in ns.

function least(name, since) {
	if (since != "" && (!(name in found) || now - since < found[name]))
		found[name] = now - since
}

BEGIN { scl = sda = 1 }

/^#/ { now = substr($0, 2) }

/^0c/ && scl {
	least("T_HIGH", rose)
	least("T_HD:STA", started)
	scl = 0; fell = now; started = ""
}

/^1c/ && !scl {
	least("T_LOW", fell)
	least("T_SU:DAT", changed)
	scl = 1; rose = now
}

/^[01]d/ && substr($0, 1, 1) + 0 != sda {
	sda = !sda
	if (!scl) {
		least("T_HD:DAT", fell)
		changed = now
	} else if (sda) {
		least("T_SU:STO", rose)
		stopped = now
	} else {
		least("T_SU:STA", rose)
		least("T_BUF", stopped)
		started = now
	}
}

END { for (name in found) print name, found[name] }
