#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only

bats_require_minimum_version 1.5.0

lint() {
	printf '%b\n' "$1" >"$BATS_TEST_TMPDIR/code.c"
	"$BATS_TEST_DIRNAME/../../../scripts/lint/compat" "$BATS_TEST_TMPDIR/code.c"
}

@test "lint-compat: each interface that changes is found" {
	while IFS='|' read -r release code; do
		run -1 lint "$code"
		[[ ${#lines[@]} == 1 && $output == *"code.c: "*"$release"* ]]
	done <<-'END'
		6.3|static struct i2c_driver d = {\n.driver = { .name = "d" },\n.probe = p,\n};
		6.12|#include <asm/unaligned.h>
		6.15|del_timer_sync(&t);
		6.15|hrtimer_init(&t, 0, 0);
		6.15|EXTRA_CFLAGS += -g
		6.16|ssize_t r(struct kobject *k,\nstruct bin_attribute *a);
		6.17|struct power_supply_config c = {\n.of_node = n,\n};
		6.17|struct power_supply_config c = {};\nc.of_node = n;
		6.17|static void s(struct gpio_chip *c) {}\nchip->set = s;
		compat|#if LINUX_VERSION_CODE > 0
	END
}

@test "lint-compat: the guarded forms pass" {
	run -0 lint 'struct i2c_driver d = { .BQ_I2C_PROBE = p };
		struct platform_driver e = { .probe = p };
		ssize_t r(BQ_BIN_ATTR_CONST struct bin_attribute *a);
		struct power_supply_config c = { .fwnode = n }; chip.of_node = n;
		BQ_GPIO_SET_RESULT s(struct gpio_chip *c) {} chip->set = s;'
}
