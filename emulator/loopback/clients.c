// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the devices on a loopback bus need that the I2C core does not give them.
 *
 * i2c-dev calls an address busy if any bound device on the adapter has it, and
 * does not look at I2C_CLIENT_SLAVE. No real controller talks to its own slave
 * address, but here that would lock i2cget out of every backend. So while a
 * backend is bound, its client->addr carries the offset that it has in its name.
 * The core adds that offset itself when it compares addresses, and sees no change.
 *
 * The exception is i2c_new_client_device(), which uses client->addr as a bit
 * number after the probe. A new client is therefore left alone until the task
 * that made it is known to be out of that function.
 */

#include <linux/anon_inodes.h>
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "loopback.h"
#include "common/slave-address.h"

struct new_client {
	struct list_head node;
	struct i2c_client *client;
	const struct task_struct *maker;
};

static LIST_HEAD(new_clients);
static DEFINE_MUTEX(new_clients_lock);

static void hide_address(struct i2c_client *client)
{
	WRITE_ONCE(client->addr, client->addr | SLAVE_ADDRESS_OFFSET);
}

static struct new_client *find_new_client(const struct i2c_client *client,
					  const struct task_struct *maker)
{
	struct new_client *entry;

	lockdep_assert_held(&new_clients_lock);
	list_for_each_entry(entry, &new_clients, node)
		if (entry->client == client || entry->maker == maker)
			return entry;

	return NULL;
}

/* Takes the entry for @client, or one of @maker's, off the list. Returns a reference. */
static struct device *take_new_client(const struct i2c_client *client,
				      const struct task_struct *maker)
{
	struct new_client *entry;
	struct device *dev = NULL;

	mutex_lock(&new_clients_lock);
	entry = find_new_client(client, maker);
	if (entry) {
		dev = get_device(&entry->client->dev);
		list_del(&entry->node);
		kfree(entry);
	}
	mutex_unlock(&new_clients_lock);

	return dev;
}

/* The calling task has finished making its clients. */
void loopback_settle_clients(void)
{
	struct device *dev;

	while ((dev = take_new_client(NULL, current))) {
		device_lock(dev);
		if (dev->driver)
			hide_address(to_i2c_client(dev));
		device_unlock(dev);
		put_device(dev);
	}
}

static int settle_on_release(struct inode *inode, struct file *file)
{
	loopback_settle_clients();

	return 0;
}

static const struct file_operations settle_fops = {
	.owner = THIS_MODULE,
	.release = settle_on_release,
};

/*
 * The write to new_device must not return before this is done. A module has no
 * task_work_add(), but a file is released at that same point, in the same task.
 */
static void settle_on_return_to_user(void)
{
	struct file *file = anon_inode_getfile("[i2c-loopback]", &settle_fops, NULL, O_RDONLY);

	if (!IS_ERR(file))
		fput(file);
}

static void backend_added(struct i2c_client *client)
{
	struct new_client *entry = kmalloc(sizeof(*entry), GFP_KERNEL | __GFP_NOFAIL);

	entry->client = client;
	entry->maker = current;
	mutex_lock(&new_clients_lock);
	list_add(&entry->node, &new_clients);
	mutex_unlock(&new_clients_lock);

	/* The bus's own probe settles those from the device tree. */
	if (!client->dev.of_node)
		settle_on_return_to_user();
}

static void backend_event(struct i2c_client *client, unsigned long action)
{
	switch (action) {
	case BUS_NOTIFY_ADD_DEVICE:
		backend_added(client);
		break;
	case BUS_NOTIFY_BOUND_DRIVER:
		mutex_lock(&new_clients_lock);
		if (!find_new_client(client, NULL))
			hide_address(client);
		mutex_unlock(&new_clients_lock);
		break;
	case BUS_NOTIFY_UNBOUND_DRIVER:
		WRITE_ONCE(client->addr, slave_address(client));
		break;
	case BUS_NOTIFY_DEL_DEVICE:
		put_device(take_new_client(client, NULL));
		break;
	}
}

int loopback_client_event(struct notifier_block *block, unsigned long action, void *dev)
{
	struct loopback_bus *bus = container_of(block, struct loopback_bus, client_events);
	struct i2c_client *client = i2c_verify_client(dev);

	if (!client || client->adapter != &bus->host || (client->flags & I2C_CLIENT_TEN))
		return NOTIFY_DONE;

	if (client->flags & I2C_CLIENT_SLAVE)
		backend_event(client, action);
	else if (action == BUS_NOTIFY_ADD_DEVICE && READ_ONCE(bus->settings.host_notify))
		client->flags |= I2C_CLIENT_HOST_NOTIFY;	/* new_device cannot ask for it */

	return NOTIFY_OK;
}
