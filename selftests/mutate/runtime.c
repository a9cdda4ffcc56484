// SPDX-License-Identifier: GPL-2.0-only
/*
 * Linked into each test program. $MUTANT chooses a mutant, $MUTANT_CASES lists
 * the cases to run on it, and $MUTANT_LIMIT_MS ends one that loops. With no
 * mutant every case runs, and leaves a line on stderr: its number, its CPU time
 * in microseconds, and the sites that it reached.
 */
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>

#include <cmocka.h>

#define MAX_SITES	65536

int mutant_chosen;
char mutant_reached[MAX_SITES];

/* The linker's --wrap puts the second in front of the first. */
typeof(_cmocka_run_group_tests) __real__cmocka_run_group_tests, __wrap__cmocka_run_group_tests;

static int number(const char *variable)
{
	return atoi(getenv(variable) ?: "0");
}

/* Before the constructors that change tables */
static void __attribute__((constructor(101))) choose(void)
{
	int limit_ms = number("MUTANT_LIMIT_MS");
	const struct itimerval limit = { .it_value = { limit_ms / 1000, limit_ms % 1000 * 1000 } };

	mutant_chosen = number("MUTANT");
	setitimer(ITIMER_PROF, &limit, NULL);
}

static bool wanted(int nth)
{
	char word[16];

	snprintf(word, sizeof(word), " %d ", nth);
	return !mutant_chosen || strstr(getenv("MUTANT_CASES") ?: word, word);
}

static void report(int nth, clock_t spent)
{
	fprintf(stderr, "\nmutant case %d %ld", nth, (long)spent);
	for (int site = 0; site < MAX_SITES; site++)
		if (mutant_reached[site])
			fprintf(stderr, " %d", site);
	fputc('\n', stderr);
	memset(mutant_reached, 0, sizeof(mutant_reached));
}

int __wrap__cmocka_run_group_tests(const char *group, const struct CMUnitTest *const tests,
				   const size_t count, CMFixtureFunction setup,
				   CMFixtureFunction teardown)
{
	static int nth;

	for (size_t i = 0; i < count; i++, nth++) {
		clock_t start;

		if (!wanted(nth))
			continue;
		start = clock();
		if (__real__cmocka_run_group_tests(group, &tests[i], 1, setup, teardown))
			exit(EXIT_FAILURE);
		if (!mutant_chosen)
			report(nth, clock() - start);
	}
	return 0;
}
