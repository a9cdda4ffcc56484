/* SPDX-License-Identifier: GPL-2.0-only */
/* The gnuplot script for a history. It holds only numbers and our own words. */
#ifndef PLOT_SCRIPT_H
#define PLOT_SCRIPT_H

#include "plot/history.h"

enum medium { MEDIUM_SVG, MEDIUM_PNG, MEDIUM_TEXT };

struct threshold {
	double mv;		/* 0 if unknown */
	bool estimated;
};

struct picture {
	const struct history *history;
	struct threshold edv[2];	/* EDV1 and EDVF */
	enum medium medium;
	int columns;			/* of text */
};

/* The script draws on standard output. */
void script_write(FILE *stream, const struct picture *picture);

#endif /* PLOT_SCRIPT_H */
