# SPDX-License-Identifier: GPL-2.0-only

subdir-ccflags-y := -I$(src)/include

obj-m := driver/ emulator/

# The source that DKMS builds comes without the selftests.
obj-m += $(if $(wildcard $(src)/selftests/modules/Kbuild),selftests/modules/)
