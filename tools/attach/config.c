// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <strings.h>

#include "attach/config.h"
#include "core/message.h"
#include "core/text.h"

#define FORMAT_VERSION "1"

/* Not as in INI, where a name such as "ivtv i2c driver #0" would lose its end */
static char *cut_comment(char *line)
{
	for (char *mark = line; (mark = strpbrk(mark, "#;")); mark++) {
		if (mark == line || (isspace((u8)mark[-1]) && (!mark[1] || isspace((u8)mark[1])))) {
			*mark = '\0';
			break;
		}
	}
	return line;
}

static char *unquote(char *text)
{
	size_t len = strlen(text);

	if (len < 2 || !strchr("\"'", text[0]) || text[len - 1] != text[0])
		return text;
	text[len - 1] = '\0';
	return text + 1;
}

/* One above all adapters, or one below each. A mix could be read in two ways. */
static const char *parse_scope(struct attach_config *config, const char *value)
{
	const char **scope = config->count ? &config->adapters[config->count - 1].scope :
					     &config->scope;

	if (*scope)
		return "a second scope; write one above all adapters, or one below each";
	if (!strcasecmp(value, "system"))
		*scope = "system";
	else if (!strcasecmp(value, "device"))
		*scope = "device";
	return *scope ? NULL : "the scope is 'system', or 'device' if the pack does not power this machine";
}

/* Returns NULL, or what is wrong with the line. */
static const char *parse_line(struct attach_config *config, char *line, unsigned long number)
{
	char *equals = strchr(line, '='), *key, *value;
	struct config_adapter *adapter;

	if (!*line)
		return NULL;
	if (!equals)
		return "expected 'adapter = NAME'";

	*equals = '\0';
	key = text_trim(line);
	value = unquote(text_trim(equals + 1));
	if (!strcasecmp(key, "version"))
		return strcmp(value, FORMAT_VERSION) ? "only version " FORMAT_VERSION " is known" : NULL;
	if (!strcasecmp(key, "scope"))
		return parse_scope(config, value);
	if (strcasecmp(key, "adapter"))
		return "the only settings are 'adapter', 'scope' and 'version'";
	if (!*value)
		return "the adapter's name is missing; 'i2cdetect -l' lists them";
	if (config->count == CONFIG_MAX_ADAPTERS)
		return "there are more than 32 adapters";

	adapter = &config->adapters[config->count++];
	snprintf(adapter->pattern, sizeof(adapter->pattern), "%s", value);
	adapter->line = number;
	adapter->scope = config->scope;
	return NULL;
}

int config_read(struct attach_config *config, const char *path, FILE *file)
{
	char line[CONFIG_LINE_SIZE];
	struct text_reader reader;
	int len;

	config->path = path;
	config->scope = NULL;
	config->count = 0;
	text_init(&reader, file);
	while ((len = text_read_line(&reader, line, sizeof(line))) != TEXT_END) {
		const char *problem = len < 0 ? text_strerror(len) :
				      parse_line(config, cut_comment(text_trim(line)), reader.line);

		if (problem)
			return fail(EXIT_INPUT, "%s:%lu: %s", path, reader.line, problem);
		if (reader.line > CONFIG_MAX_LINES)
			return fail(EXIT_INPUT, "%s: more than %d lines", path, CONFIG_MAX_LINES);
	}
	return 0;
}
