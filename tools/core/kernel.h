/* SPDX-License-Identifier: GPL-2.0-only */
/* Have the kernel load a module, or make a device. Both return an enum exit_code. */
#ifndef CORE_KERNEL_H
#define CORE_KERNEL_H

#define DRIVER_MODULE	"bq2040_battery"
#define DRIVER_ID	"bq2040"
#define DRIVER_DEVICE_ID "bq2040-device"	/* the same, for a pack that does not power the machine */

/* @name has underscores, as in /sys/module. */
int load_module(const char *name);

/* @attribute is "new_device", or "delete_device" with an empty @id. */
int write_to_adapter(int bus, const char *attribute, const char *id, unsigned int address);

#endif /* CORE_KERNEL_H */
