// SPDX-License-Identifier: GPL-2.0-only
/* The "attach" command: bind the driver on the adapters that the configuration names. */
#include <stdlib.h>

#include "attach/adapter.h"
#include "attach/config.h"
#include "bq2040.h"
#include "commands.h"
#include "core/bus.h"
#include "core/file.h"
#include "core/kernel.h"
#include "core/report.h"
#include "core/sysfs.h"

#define DEFAULT_CONFIG	"/etc/bq2040.conf"
#define EVERY_BUS	(-1)

struct job {
	struct attach_config config;
	struct adapter *adapters;
	int adapter_count;
	int only_bus;
	bool dry_run;
	struct report report;
};

/* Device scope has an id of its own, so that upower never sees the pack as the machine's. */
static int add_client(const char *client, int bus, const char *scope)
{
	const char *id = scope && !strcmp(scope, "device") ? DRIVER_DEVICE_ID : DRIVER_ID;
	char driver[32];
	int err = load_module(DRIVER_MODULE) ?:
		  write_to_adapter(bus, "new_device", id, BQ2040_ADDR_BATTERY);

	if (err || !sysfs_link_name(client, "driver", driver, sizeof(driver)))
		return err;

	write_to_adapter(bus, "delete_device", "", BQ2040_ADDR_BATTERY);
	return fail(EXIT_DEVICE, "the driver refused bus %d; the kernel log says why", bus);
}

/* For a pack that was attached already, or that got the module's default */
static int set_scope(const char *client, const char *scope)
{
	char supply[2 * SYSFS_PATH_SIZE], old[16];

	snprintf(supply, sizeof(supply), "%s/power_supply/bq2040-%s", client, basename(client));
	if (!sysfs_read(supply, "supply_scope", old, sizeof(old)) && !strcmp(old, scope))
		return 0;
	if (sysfs_write(supply, "supply_scope", "%s", scope))
		return fail(EXIT_DEVICE, "%s/supply_scope: %m", supply);
	print_note("the scope has changed; restart upower, which reads it only once");
	return 0;
}

static int attach(struct job *job, const struct adapter *adapter, const char *scope)
{
	const char *state = job->dry_run ? "not attached" : "attached";
	char client[SYSFS_PATH_SIZE], id[32];
	int err = 0;

	snprintf(client, sizeof(client), I2C_DEVICES "/%d-%04x", adapter->bus, BQ2040_ADDR_BATTERY);
	if (!sysfs_read(client, "name", id, sizeof(id))) {
		if (strcmp(id, DRIVER_ID) && strcmp(id, DRIVER_DEVICE_ID))
			return fail(EXIT_REFUSED, "address 0x0b on bus %d is taken by %s",
				    adapter->bus, id);
		state = "already attached";
	} else if (!job->dry_run) {
		err = add_client(client, adapter->bus, scope);
	}
	if (!err && scope && !job->dry_run)
		err = set_scope(client, scope);
	if (err)
		return err;

	report_line(&job->report, TONE_PLAIN, "i2c-%d (%s): %s%s%s", adapter->bus, adapter->name, state,
		    scope ? ", scope " : "", scope ?: "");
	report_object(&job->report, NULL, NULL);
	report_int(&job->report, "bus", NULL, adapter->bus, NULL);
	report_string(&job->report, "adapter", NULL, "%s", adapter->name);
	report_string(&job->report, "state", NULL, "%s", state);
	if (scope)
		report_string(&job->report, "scope", NULL, "%s", scope);
	report_close(&job->report);
	return 0;
}

/* Shows the lines that would do: those for the adapters that match, or else for all. */
static int explain(const struct job *job, const struct config_adapter *wanted, int matches)
{
	print_error("%s:%lu: %s adapter matches '%s'", job->config.path, wanted->line,
		    matches ? "more than one" : "no", wanted->pattern);
	for (int i = 0; i < job->adapter_count; i++) {
		const struct adapter *adapter = &job->adapters[i];

		if (!matches || adapter_matches(adapter, wanted->pattern))
			print_note("i2c-%d is: adapter = %s/%s", adapter->bus,
				   adapter_parent(adapter), adapter->name);
	}
	return matches ? EXIT_REFUSED : EXIT_DEVICE;
}

static int obey_line(struct job *job, const struct config_adapter *wanted)
{
	bool concerned = job->only_bus == EVERY_BUS;
	const struct adapter *match = NULL;
	int matches = 0;

	for (int i = 0; i < job->adapter_count; i++) {
		if (!adapter_matches(&job->adapters[i], wanted->pattern))
			continue;
		match = &job->adapters[i];
		matches++;
		concerned |= match->bus == job->only_bus;
	}
	if (!concerned)
		return 0;
	return matches == 1 ? attach(job, match, wanted->scope) : explain(job, wanted, matches);
}

/* One missing adapter must not keep the other packs off. */
static int obey_config(struct job *job, bool json)
{
	int first_err = 0;

	if (!job->config.count && job->only_bus == EVERY_BUS)
		return fail(EXIT_NEGATIVE, "%s names no adapter", job->config.path);

	job->adapter_count = adapters_list(&job->adapters);
	report_begin(&job->report, json);
	report_list(&job->report, "packs", NULL);
	for (int i = 0; i < job->config.count; i++) {
		int err = obey_line(job, &job->config.adapters[i]);

		first_err = first_err ?: err;
	}
	report_close(&job->report);
	free(job->adapters);
	return report_finish(&job->report, first_err);
}

static int run_attach(const struct args *args)
{
	const char *path = arg_text(args, "config") ?: DEFAULT_CONFIG, *bus = arg_text(args, "bus");
	struct job job = { .only_bus = EVERY_BUS, .dry_run = arg_given(args, "dry-run") };
	FILE *file;
	int err = (bus ? bus_find(bus, &job.only_bus) : 0) ?: file_open(path, &file);

	if (err)
		return err;
	err = config_read(&job.config, path, file) ?: obey_config(&job, arg_given(args, "json"));
	file_close(file);
	return err;
}

static const struct option_spec options[] = {
	{ "config", 'c', "FILE", "read this instead of " DEFAULT_CONFIG },
	{ "bus", 'b', "BUS", "obey only the lines that match this bus, if any do" },
	{ "dry-run", 'n', NULL, "find the adapters, and attach nothing" },
	OPTION_JSON,
	{}
};

const struct command attach_command = {
	.name = "attach",
	.summary = "bind the driver on the adapters that " DEFAULT_CONFIG " names",
	.description =
		"udev runs this for each new adapter. The file has a line 'adapter = NAME' for\n"
		"each pack, with the name that 'i2cdetect -l' shows; * and ? are wildcards.\n"
		"Where adapters share a name, write DEVICE/NAME with a device above the adapter.\n"
		"A line that matches no adapter, or several, is refused with the choices.\n"
		"Add 'scope = device' below it if the pack does not power this machine, so that\n"
		"an empty pack does not shut it down. Above the first adapter, it holds for all.\n",
	.examples = "attach\n"
		    "attach --dry-run --config new.conf\n",
	.options = { options },
	.run = run_attach,
};
