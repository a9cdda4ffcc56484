// SPDX-License-Identifier: GPL-2.0-only
/* Pack descriptions: export, edit and build. */
#include "unit.h"

#define SEED	2040
#define IMAGES	3000

/* Often a byte that means something to a length, to INI syntax or to an escape */
static u8 awkward_byte(u64 *random)
{
	static const u8 bytes[] = "\x00\x01\x02\x05\x07\x0b\xff\xff \t\n\r;#\"\\x=:[]";
	u32 draw = next_random(random);

	return draw & 0x100 ? draw : bytes[(draw >> 9) % (sizeof(bytes) - 1)];
}

static void any_image_survives_export_and_build(void **state)
{
	const struct eeprom_image good = example("");
	u64 random = SEED;

	for (int i = 0; i < IMAGES; i++) {
		size_t size = i % 4 == 0 ? 256 : 101 + next_random(&random) % 28;
		u32 spoiled_percent = i % 3 ? 100 : 10;
		struct eeprom_image image;
		u8 bytes[256];

		for (size_t at = 0; at < size; at++)
			bytes[at] = next_random(&random) % 100 < spoiled_percent ?
				    awkward_byte(&random) : good.bytes[at];
		if (i % 8 == 0)
			memcpy(bytes + 128, bytes, 128);

		eeprom_init(&image, bytes, size);
		expect(survives_export(&image), "image %d of seed %d: %s", i, SEED, messages);
	}
}

/* Builds the description of @image, with the line that starts with @start replaced. */
static int build_edited(struct eeprom_image *image, const char *start, const char *replacement)
{
	char *text = describe(image), *edited, needle[64];
	const char *line;
	int err;

	sprintf(needle, "\n%s", start);
	line = strstr(text, needle);
	assert_non_null(line);
	assert_true(asprintf(&edited, "%.*s\n%s%s", (int)(line - text), text, replacement,
			     strchr(line + 1, '\n')) > 0);

	err = eeprom_decode("pack.ini", (u8 *)edited, strlen(edited), image);
	free(edited);
	free(text);
	return err;
}

static void an_edit_changes_only_its_field(void **state)
{
	static const struct {
		const char *start, *line;
		u8 offset;
		const char *bytes;
	} cases[] = {
		{ "design_capacity", "design_capacity = 3000", 0x10, "b8 0b" },
		{ "design_capacity", "  Design_Capacity=3 Ah ; new cells", 0x10, "b8 0b" },
		{ "design_capacity", "\tdesign_capacity: 3000 mAh # new cells", 0x10, "b8 0b" },
		{ "edv1", "edv1 = 6.3 V", 0x5c, "64 e7" },
		{ "edv1", "edv1 = \"6300\"", 0x5c, "64 e7" },
		{ "manufacture_date", "manufacture_date = 2000/12/07", 0x16, "87 29" },
		{ "max_temperature", "max_temperature = 50", 0x4a, "cf" },
		{ "sealed", "sealed = no", 0x3d, "b8" },
		{ "device_name", "device_name = \"A #1\" # new", 0x30, "04 41 20 23 31 ff ff" },
		{ "device_name", "device_name = Unquote", 0x30, "07 55 6e 71 75 6f 74 65" },
		{ "device_name", "device_name=;A ; new", 0x30, "02 3b 41 ff ff ff ff" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct eeprom_image image = example(""), want = image;

		eeprom_parse_bytes(cases[i].bytes, want.bytes + cases[i].offset, 12);
		expect(!build_edited(&image, cases[i].start, cases[i].line) &&
		       !memcmp(image.bytes, want.bytes, 256), "%s: %s", cases[i].line, messages);
	}
}

static void a_name_can_change_length_over_its_padding(void **state)
{
	struct eeprom_image image = example("device_name=raw:0441424344000000");

	assert_int_equal(build_edited(&image, "device_name", "device_name = X"), 0);
	assert_memory_equal(image.bytes + 0x30, "\x01X\0\0\0\0\0\0", 8);
	assert_int_equal(build_edited(&image, "device_name", "device_name = UVWXYZ"), 0);
	assert_memory_equal(image.bytes + 0x30, "\x06UVWXYZ\0", 8);
}

static void both_halves_of_a_mirrored_dump_follow_an_edit(void **state)
{
	struct eeprom_image image = example("");
	u8 twice[256];

	memcpy(twice, image.bytes, 128);
	memcpy(twice + 128, image.bytes, 128);
	eeprom_init(&image, twice, sizeof(twice));

	assert_int_equal(build_edited(&image, "cycle_count", "cycle_count = 7"), 0);
	apply(&image, "serial_number=9");
	assert_int_equal(image.bytes[0x8e], 7);
	assert_int_equal(image.bytes[0x98], 9);
	assert_memory_equal(image.bytes, image.bytes + 128, 128);
}

static void mistakes_are_refused_with_line_and_cause(void **state)
{
	static const char *const cases[][3] = {
		{ "format", "format = 2", "pack.ini:4: format '2' is unknown" },
		{ "format", "", "pack.ini:6: 'format = 1' must come before 'size'" },
		{ "size", "size = 100", "pack.ini:6: size: '100' is not 101 to 128, or 256" },
		{ "size", "size = 101\nmirrored = yes", "only an image of 256 bytes" },
		{ "size", "size = 101\nbytes_65 = 00", "byte 0x65 is given, but lies outside" },
		{ "size", "bytes_64 = 00", "unknown key 'bytes_64'" },
		{ "size", "bytes_ff = 00 00", "not 1 to 1 hex bytes" },
		{ "size", "padding_device_name = 0", "not 1 to 7 hex bytes" },
		{ "size", "padding_edv1 = 00", "unknown key" },
		{ "size", "flags2 = 0xb0", "unknown key 'flags2'" },
		{ "size", "edvf = 1", "edvf was already given on line 6" },
		{ "size", "no equals sign", "pack.ini:6: expected 'name = value'" },
		{ "edv1", "edv_1 = 12000", "unknown key 'edv_1'" },
		{ "edv1", "", "edv1 is missing" },
		{ "edv1", "edv1 =", "edv1: '' is not a number" },
		{ "device_name", "device_name = \"A ;B\"", "pack.ini:12: device_name: '\"A' does" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct eeprom_image image = example("");

		expect(build_edited(&image, cases[i][0], cases[i][1]) == 3 &&
		       strstr(messages, cases[i][2]), "%s: %s", cases[i][1], messages);
	}
}

static void a_comment_may_be_long_but_a_value_may_not(void **state)
{
	struct eeprom_image image = example("");
	char line[1100];

	sprintf(line, "# %1000s\ncycle_count = 5", "edv1 = 1");
	assert_int_equal(build_edited(&image, "cycle_count", line), 0);
	assert_int_equal(image.bytes[0x0e], 5);

	sprintf(line, "cycle_count = 5%1000s", "0");
	assert_int_equal(build_edited(&image, "cycle_count", line), 3);
	assert_non_null(strstr(messages, "the line is longer than"));
}

int main(void)
{
	static const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_image_survives_export_and_build),
		cmocka_unit_test(an_edit_changes_only_its_field),
		cmocka_unit_test(a_name_can_change_length_over_its_padding),
		cmocka_unit_test(both_halves_of_a_mirrored_dump_follow_an_edit),
		cmocka_unit_test(mistakes_are_refused_with_line_and_cause),
		cmocka_unit_test(a_comment_may_be_long_but_a_value_may_not),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
