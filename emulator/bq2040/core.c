// SPDX-License-Identifier: GPL-2.0-only
/*
 * i2c-slave-bq2040: a slave backend that is a whole battery pack with a bq2040.
 * This file has its life cycle, and all that it does on the bus of its own accord.
 */

#include <linux/firmware.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>

#include "emulator.h"
#include "common/slave-address.h"

static void advance(struct emu_clock *clock, u32 span_ms)
{
	struct bq2040_emu *emu = container_of(clock, struct bq2040_emu, clock);

	spin_lock_irq(&emu->lock);
	bq2040_pack_advance(&emu->pack, span_ms);
	spin_unlock_irq(&emu->lock);
}

static bool send_message(struct i2c_adapter *adapter, const struct bq2040_message *message)
{
	union i2c_smbus_data data = { .word = message->word };

	return i2c_check_functionality(adapter, I2C_FUNC_SMBUS_WRITE_WORD_DATA) &&
	       !i2c_smbus_xfer(adapter, message->address, 0, I2C_SMBUS_WRITE, message->command,
			       I2C_SMBUS_WORD_DATA, &data);
}

/* Master mode. Nobody need be listening, so a failure is only counted. */
static void send_messages(struct emu_clock *clock)
{
	struct bq2040_emu *emu = container_of(clock, struct bq2040_emu, clock);
	struct bq2040_message message;

	spin_lock_irq(&emu->lock);
	while (bq2040_gauge_next_message(&emu->pack.gauge, &message)) {
		bool on_bus = emu->broadcasts && !emu->pack.setup.inputs.bus_low &&
			      !emu->faults.empty_bay;
		bool sent;

		spin_unlock_irq(&emu->lock);
		sent = on_bus && send_message(emu->client->adapter, &message);
		spin_lock_irq(&emu->lock);

		if (sent)
			emu->counters.broadcasts++;
		else
			emu->counters.broadcasts_dropped++;
	}
	spin_unlock_irq(&emu->lock);
}

static const struct emu_clock_ops bq2040_emu_clock_ops = {
	.advance = advance,
	.publish = send_messages,
};

static int init_pack(struct device *dev, struct bq2040_pack *pack)
{
	const struct firmware *firmware;
	const char *name;
	int ret;

	if (!device_property_present(dev, "firmware-name")) {
		bq2040_pack_init(pack, bq2040_example_image, sizeof(bq2040_example_image));
		return 0;
	}

	ret = device_property_read_string(dev, "firmware-name", &name);
	if (ret)
		return dev_err_probe(dev, ret, "firmware-name is not a string\n");

	ret = request_firmware(&firmware, name, dev);
	if (ret)
		return dev_err_probe(dev, ret, "cannot load the EEPROM image %s\n", name);

	ret = bq2040_emu_check_image(dev, name, firmware->data, firmware->size);
	if (!ret)
		bq2040_pack_init(pack, firmware->data, firmware->size);
	release_firmware(firmware);

	return ret;
}

static int bq2040_emu_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct bq2040_emu *emu;
	int ret;

	/* Without the flag it would take the address that a host driver needs. */
	if (!(client->flags & I2C_CLIENT_SLAVE))
		return dev_err_probe(dev, -EINVAL,
				     "not a slave address: use 0x%04x, or I2C_OWN_SLAVE_ADDRESS\n",
				     SLAVE_ADDRESS_OFFSET | client->addr);

	emu = devm_kzalloc(dev, sizeof(*emu), GFP_KERNEL);
	if (!emu)
		return -ENOMEM;

	emu->client = client;
	emu->broadcasts = !device_property_read_bool(dev, "linux,no-broadcasts");
	spin_lock_init(&emu->lock);
	bq2040_faults_clear(&emu->faults);
	i2c_set_clientdata(client, &emu->clock);

	ret = init_pack(dev, &emu->pack);
	if (ret)
		return ret;

	ret = devm_emu_clock_start(dev, &emu->clock, &bq2040_emu_clock_ops);
	if (ret)
		return ret;

	ret = bq2040_emu_listen(emu, true);
	if (ret)
		return dev_err_probe(dev, ret, "the adapter does not take this backend\n");

	return 0;
}

static void bq2040_emu_remove(struct i2c_client *client)
{
	bq2040_emu_listen(bq2040_emu_of(&client->dev), false);
}

static const struct attribute_group *bq2040_emu_groups[] = {
	&bq2040_emu_pack_group,
	&emu_clock_group,
	&bq2040_emu_inputs_group,
	&bq2040_emu_cells_group,
	&bq2040_emu_noise_group,
	&bq2040_emu_board_group,
	&bq2040_emu_registers_group,
	&bq2040_emu_faults_group,
	&bq2040_emu_counters_group,
	NULL
};

static const struct i2c_device_id bq2040_emu_ids[] = {
	{ "slave-bq2040" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, bq2040_emu_ids);

static const struct of_device_id bq2040_emu_of_match[] = {
	{ .compatible = "linux,slave-bq2040" },
	{ }
};
MODULE_DEVICE_TABLE(of, bq2040_emu_of_match);

static struct i2c_driver bq2040_emu_driver = {
	.driver = {
		.name = "i2c-slave-bq2040",
		.of_match_table = bq2040_emu_of_match,
		.dev_groups = bq2040_emu_groups,
	},
	.BQ_I2C_PROBE = bq2040_emu_probe,
	.remove = bq2040_emu_remove,
	.id_table = bq2040_emu_ids,
};
module_i2c_driver(bq2040_emu_driver);

MODULE_DESCRIPTION("I2C slave backend that emulates a battery pack with a bq2040");
MODULE_LICENSE("GPL");
