/* SPDX-License-Identifier: GPL-2.0-only */
/* The file that names the adapters with a pack: lines of "adapter = NAME", and their scope. */
#ifndef ATTACH_CONFIG_H
#define ATTACH_CONFIG_H

#include <stdio.h>

#define CONFIG_MAX_ADAPTERS	32
#define CONFIG_MAX_LINES	1000
#define CONFIG_LINE_SIZE	256

struct config_adapter {
	char pattern[CONFIG_LINE_SIZE];
	unsigned long line;
	const char *scope;	/* "system", "device", or NULL for the driver's default */
};

struct attach_config {
	const char *path;	/* for messages */
	const char *scope;	/* of all adapters, if it stands above them */
	struct config_adapter adapters[CONFIG_MAX_ADAPTERS];
	int count;
};

/* Returns 0 or EXIT_INPUT. */
int config_read(struct attach_config *config, const char *path, FILE *file);

#endif /* ATTACH_CONFIG_H */
