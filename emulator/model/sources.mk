# SPDX-License-Identifier: GPL-2.0-only
#
# The models' files, relative to this directory, for Kbuild and ordinary make.
# Each gauge's pack.c needs the cells.

BQ_CELLS_SOURCES := cells/cells.c
BQ2040_MODEL_SOURCES := $(addprefix bq2040/,charge.c commands.c count.c display.c gauge.c \
	image.c learn.c master.c measure.c pack.c queue.c smbus.c status.c terminate.c)
BQ201X_MODEL_SOURCES := $(addprefix bq201x/,count.c display.c gauge.c pack.c rates.c \
	registers.c sense.c)
