/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Files, clocks and uevents, for the helpers that watch a power supply.
 */
#ifndef SUPPLY_H
#define SUPPLY_H

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/netlink.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#define UEVENT_SIZE	4096
#define ARRAY_SIZE(a)	(sizeof(a) / sizeof(*(a)))

static inline int64_t clock_us(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

static inline int open_in(const char *dir, const char *name, int flags)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", dir, name);
	return open(path, flags);
}

/* Returns whether the file could be read; @text is empty if not. */
static inline bool read_text(const char *dir, const char *name, char *text, size_t size)
{
	int fd = open_in(dir, name, O_RDONLY);
	ssize_t len = fd < 0 ? -1 : read(fd, text, size - 1);

	if (fd >= 0)
		close(fd);
	text[len < 0 ? 0 : len] = '\0';
	return len >= 0;
}

/* A file that is read often, and so kept open. Set @dir and @name. */
struct kept_file {
	const char *dir;
	const char *name;
	int fd;
};

/* As read_text(). The file may have been replaced, so a failure opens it again. */
static inline bool reread_text(struct kept_file *file, char *text, size_t size)
{
	ssize_t len = file->fd > 0 ? pread(file->fd, text, size - 1, 0) : -1;

	if (len < 0) {
		if (file->fd > 0)
			close(file->fd);
		file->fd = open_in(file->dir, file->name, O_RDONLY);
		len = pread(file->fd, text, size - 1, 0);
	}
	text[len < 0 ? 0 : len] = '\0';
	return len >= 0;
}

static inline int uevent_listen(void)
{
	struct sockaddr_nl kernel = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	int fd = socket(AF_NETLINK, SOCK_DGRAM | SOCK_NONBLOCK, NETLINK_KOBJECT_UEVENT);

	if (fd < 0 || bind(fd, (struct sockaddr *)&kernel, sizeof(kernel)))
		err(1, "cannot listen for uevents");

	return fd;
}

/* Takes the next change event of the supply at @dir, as lines. Returns false if none waits. */
static inline bool uevent_next(int fd, const char *dir, char text[UEVENT_SIZE])
{
	const char *name = strrchr(dir, '/');
	ssize_t len;

	while ((len = recv(fd, text, UEVENT_SIZE - 1, 0)) > 0) {
		text[len] = '\0';
		if (strncmp(text, "change@", 7) || strcmp(strrchr(text, '/'), name))
			continue;
		while (len--)
			text[len] = text[len] ?: '\n';
		return true;
	}

	return false;
}

#endif /* SUPPLY_H */
