// SPDX-License-Identifier: GPL-2.0-only
/*
 * set-parameters BASE OVERLAY OUT [NAME[=VALUE]]...
 *
 * What the Raspberry Pi's loader does with "dtoverlay=" parameters and fdtoverlay
 * does not, for the forms that our overlays use. OUT is an overlay for BASE alone.
 */
#include <err.h>
#include <libfdt.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define TREE_SIZE	(256 * 1024)
#define TEXT_SIZE	256

static uint64_t base[TREE_SIZE / 8], overlay[TREE_SIZE / 8];

static int must(int result, const char *what)
{
	if (result < 0)
		errx(1, "%s: %s", what, fdt_strerror(result));
	return result;
}

static void load(const char *path, void *tree)
{
	FILE *file = fopen(path, "rb");

	if (!file || !fread(tree, 1, TREE_SIZE, file))
		err(1, "%s", path);
	fclose(file);
	must(fdt_open_into(tree, tree, TREE_SIZE), path);
}

/* Like the loader, this needs every label, whichever parameters are given. */
static void resolve_labels(void)
{
	int fixups = must(fdt_path_offset(overlay, "/__fixups__"), "__fixups__");
	int symbols = must(fdt_path_offset(base, "/__symbols__"), "__symbols__");
	int fixup;

	fdt_for_each_property_offset(fixup, overlay, fixups) {
		char node[TEXT_SIZE], name[TEXT_SIZE];
		const char *label, *use, *path;
		fdt32_t phandle;
		int len, at;

		use = fdt_getprop_by_offset(overlay, fixup, &label, &len);
		path = fdt_getprop(base, symbols, label, NULL);
		if (!path)
			errx(1, "the base has no label %s", label);
		phandle = cpu_to_fdt32(fdt_get_phandle(base, fdt_path_offset(base, path)));

		for (const char *end = use + len; use < end; use += strlen(use) + 1) {
			if (sscanf(use, "%255[^:]:%255[^:]:%d", node, name, &at) != 3)
				errx(1, "bad fixup %s", use);
			memcpy(fdt_getprop_w(overlay, fdt_path_offset(overlay, node), name, NULL) + at,
			       &phandle, sizeof(phandle));
		}
	}
	must(fdt_del_node(overlay, fixups), "__fixups__");
}

/* The loader never copies a fragment's own phandle. */
static void wake_fragment(const char *order)
{
	char path[TEXT_SIZE];
	int node;

	if (*order != '+')
		errx(1, "unknown order %s", order);
	snprintf(path, sizeof(path), "/fragment@%s/__dormant__", order + 1);
	node = must(fdt_path_offset(overlay, path), path);
	must(fdt_set_name(overlay, node, "__overlay__"), path);
	fdt_delprop(overlay, node, "phandle");
}

static void set_cell(int node, const char *name, int at, uint32_t value)
{
	char data[TEXT_SIZE] = {}, renamed[TEXT_SIZE];
	bool is_reg = !strcmp(name, "reg");
	int len;
	const void *old = fdt_getprop(overlay, node, name, &len);

	if (old)
		memcpy(data, old, len);
	fdt32_st(data + at, value);
	if (old || !is_reg)
		must(fdt_setprop(overlay, node, name, data, len > at ? len : at + 4), name);
	if (!is_reg)
		return;

	name = fdt_get_name(overlay, node, NULL);
	snprintf(renamed, sizeof(renamed), "%.*s@%x", (int)strcspn(name, "@"), name, value);
	must(fdt_set_name(overlay, node, renamed), renamed);
}

/* @target is PROPERTY, then perhaps ":OFFSET" or "?", then perhaps "=LITERAL". */
static void set_target(int node, char *target, const char *value)
{
	char *name = strsep(&target, "="), *form = strpbrk(name, ":?");
	char kind = form ? *form : 0;

	if (form)
		*form = '\0';
	if (target && *target)
		value = target;

	if (kind == ':')
		set_cell(node, name, atoi(form + 1), strtoul(value, NULL, 0));
	else if (kind == '?' && (!strcmp(value, "0") || !strcmp(value, "off")))
		fdt_delprop(overlay, node, name);
	else if (kind == '?')
		must(fdt_setprop_empty(overlay, node, name), name);
	else if (!strcmp(name, "status"))
		must(fdt_setprop_string(overlay, node, name,
					strcmp(value, "off") ? "okay" : "disabled"), name);
	else
		must(fdt_setprop_string(overlay, node, name, value), name);
}

static void set_parameter(char *value)
{
	char *name = strsep(&value, "="), list[TEXT_SIZE], cell[16];
	int overrides = must(fdt_path_offset(overlay, "/__overrides__"), "__overrides__"), len;
	const void *data = fdt_getprop(overlay, overrides, name, &len);

	if (!data || len > TEXT_SIZE)
		errx(1, "no parameter is called %s", name);
	memcpy(list, data, len);

	for (char *at = list; at < list + len;) {
		uint32_t phandle = fdt32_ld((fdt32_t *)at);
		const char *setting = value ?: "on";
		char *target = at + 4;

		at = target + strlen(target) + 1;
		if (at[-2] == '=') {
			snprintf(cell, sizeof(cell), "%u", fdt32_ld((fdt32_t *)at));
			setting = cell;
			at += 4;
		}
		if (phandle)
			set_target(must(fdt_node_offset_by_phandle(overlay, phandle), target),
				   target, setting);
		else
			wake_fragment(target);
	}
}

int main(int argc, char **argv)
{
	FILE *out;

	if (argc < 4)
		errx(2, "usage: set-parameters BASE OVERLAY OUT [NAME[=VALUE]]...");
	load(argv[1], base);
	load(argv[2], overlay);
	resolve_labels();
	for (int i = 4; i < argc; i++)
		set_parameter(argv[i]);
	must(fdt_del_node(overlay, fdt_path_offset(overlay, "/__symbols__")), "__symbols__");
	fdt_pack(overlay);

	out = fopen(argv[3], "wb");
	if (!out || !fwrite(overlay, fdt_totalsize(overlay), 1, out) || fclose(out))
		err(1, "%s", argv[3]);
	return 0;
}
