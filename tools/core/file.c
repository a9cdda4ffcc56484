// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/file.h"

static struct atomic_file *unfinished;

int file_open(const char *path, FILE **file)
{
	*file = strcmp(path, "-") ? fopen(path, "re") : stdin;
	return *file ? 0 : fail(EXIT_INPUT, "%s: %m", path);
}

void file_close(FILE *file)
{
	if (file != stdin)
		fclose(file);
}

int file_read(const char *path, void *data, size_t size, size_t *len)
{
	FILE *file;
	int err = file_open(path, &file);

	if (err)
		return err;

	*len = fread(data, 1, size, file);
	if (ferror(file))
		err = fail(EXIT_INPUT, "%s: %m", path);
	else if (getc(file) != EOF)
		err = fail(EXIT_INPUT, "%s: larger than the limit of %zu bytes", path, size);
	file_close(file);
	return err;
}

bool file_same(const char *path, const char *other)
{
	struct stat a, b;

	return !stat(path, &a) && !stat(other, &b) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

static void remove_unfinished(int signo)
{
	for (struct atomic_file *file = unfinished; file; file = file->next)
		unlink(file->temporary);
	signal(signo, SIG_DFL);
	raise(signo);
}

static void remove_on_signal(struct atomic_file *file)
{
	static const int signals[] = { SIGHUP, SIGINT, SIGPIPE, SIGTERM, SIGXFSZ };

	file->next = unfinished;
	unfinished = file;

	for (size_t i = 0; i < ARRAY_SIZE(signals); i++) {
		struct sigaction old;

		if (!sigaction(signals[i], NULL, &old) && old.sa_handler == SIG_DFL)
			signal(signals[i], remove_unfinished);
	}
}

static int refuse_existing(const struct atomic_file *file)
{
	return fail(EXIT_REFUSED, "%s exists and will not be overwritten", file->name);
}

static int open_temporary(struct atomic_file *file, const struct stat *old)
{
	mode_t mask = umask(0);
	int fd;

	umask(mask);
	file->target = realpath(file->name, NULL) ?: must(strdup(file->name));
	if (asprintf(&file->temporary, "%s.XXXXXX", file->target) < 0)
		must(NULL);

	/* Renaming would replace a write-protected file too. */
	fd = old && access(file->target, W_OK) ? -1 : mkostemp(file->temporary, O_CLOEXEC);
	if (fd < 0) {
		print_error("%s: %m", file->name);
		atomic_abort(file);
		return EXIT_OUTPUT;
	}
	remove_on_signal(file);

	/* Not every user may give a file away, and FAT has no permissions. */
	if (old && fchown(fd, old->st_uid, old->st_gid))
		errno = 0;
	fchmod(fd, old ? old->st_mode & 0777 : 0666 & ~mask);
	file->stream = must(fdopen(fd, "w"));
	return 0;
}

int atomic_open(struct atomic_file *file, const char *path, enum file_mode mode)
{
	struct stat old;

	*file = (struct atomic_file){ .name = path, .mode = mode };
	if (!strcmp(path, "-") || !strcmp(path, "/dev/stdout")) {
		file->name = "standard output";
		file->stream = stdout;
		return 0;
	}

	if (stat(path, &old))
		return open_temporary(file, NULL);
	if (mode == FILE_KEEP_EXISTING)
		return refuse_existing(file);
	if (S_ISREG(old.st_mode))
		return open_temporary(file, &old);

	file->stream = fopen(path, "we");
	return file->stream ? 0 : fail(EXIT_OUTPUT, "%s: %m", path);
}

void atomic_abort(struct atomic_file *file)
{
	if (file->stream && file->stream != stdout)
		fclose(file->stream);

	for (struct atomic_file **link = &unfinished; *link; link = &(*link)->next) {
		if (*link == file) {
			unlink(file->temporary);
			*link = file->next;
			break;
		}
	}
	free(file->temporary);
	free(file->target);
	*file = (struct atomic_file){};
}

static bool same_contents(const char *path, const char *other)
{
	FILE *a = fopen(path, "re"), *b = fopen(other, "re");
	bool same = a && b;

	for (int c = 0; same && c != EOF;) {
		c = getc(a);
		same = c == getc(b) && !ferror(a) && !ferror(b);
	}
	if (a)
		fclose(a);
	if (b)
		fclose(b);
	return same;
}

static int rename_to_new(const char *from, const char *to)
{
	int err = renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE);

	/* NFS and 9p take no flags. */
	if (!err || errno != EINVAL)
		return err;
	errno = EEXIST;
	return access(to, F_OK) ? rename(from, to) : -1;
}

/* The names are those of "cp --backup=numbered", which no pattern such as *.csv matches. */
static int keep_old_contents(const struct atomic_file *file)
{
	struct stat old;

	if (stat(file->target, &old) || !old.st_size ||
	    same_contents(file->target, file->temporary))
		return 0;

	for (unsigned int number = 1;; number++) {
		char *name;
		int err;

		if (asprintf(&name, "%s.~%u~", file->target, number) < 0)
			must(NULL);
		/* With a link, the file is never absent. FAT has no links. */
		err = link(file->target, name);
		if (err && errno != EEXIST)
			err = rename_to_new(file->target, name);
		if (!err)
			print_note("what %s held is kept as %s", file->name, name);
		free(name);
		if (!err || errno != EEXIST)
			return err;
	}
}

static int move_into_place(struct atomic_file *file)
{
	int directory, err = fsync(fileno(file->stream));

	if (file->mode == FILE_KEEP_EXISTING)
		err = err ?: rename_to_new(file->temporary, file->target);
	else
		err = err ?: keep_old_contents(file) ?: rename(file->temporary, file->target);
	if (err)
		return err;

	directory = open(dirname(file->target), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (directory >= 0) {
		fsync(directory);
		close(directory);
	}
	return 0;
}

int atomic_commit(struct atomic_file *file)
{
	int err = 0;

	if (fflush(file->stream) || ferror(file->stream) ||
	    (file->temporary && move_into_place(file)))
		err = errno == EEXIST ? refuse_existing(file) :
					fail(EXIT_OUTPUT, "%s: %m", file->name);
	atomic_abort(file);
	return err;
}

int file_write(const char *path, const void *data, size_t len, enum file_mode mode)
{
	struct atomic_file file;
	int err = atomic_open(&file, path, mode);

	if (err)
		return err;
	fwrite(data, 1, len, file.stream);
	return atomic_commit(&file);
}
