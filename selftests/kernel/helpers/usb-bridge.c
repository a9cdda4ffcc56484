// SPDX-License-Identifier: GPL-2.0-only
/*
 * usb-bridge cp2112|mcp2221 /dev/i2c-N HOLD: be that chip on /dev/uhid until killed, so
 * that the kernel's own driver makes an adapter of it. Its pins are on bus N, a loopback
 * bus. While the file HOLD exists, something holds its clock line low.
 *
 * The reports are those that hid-cp2112.c and hid-mcp2221.c send and parse.
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/uhid.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#define REPORT_SIZE	64
#define USB_FRAME_US	1000

enum outcome { DONE, ADDRESS_NAK, DATA_NAK, HELD };

static int uhid, wire;
static const char *hold_file;

/* What the chip has read from the wire, and how much of it the host has fetched */
static struct {
	uint8_t bytes[512];
	size_t len, fetched;
} input;

/* A write, a read, or both with a repeated start. @address has 8 bits, as on the wire. */
static enum outcome transfer(uint8_t address, const uint8_t *out, size_t out_len, size_t in_len)
{
	struct i2c_msg msgs[] = {
		{ address >> 1, 0, out_len, (uint8_t *)out },
		{ address >> 1, I2C_M_RD, MIN(in_len, sizeof(input.bytes)), input.bytes },
	};
	struct i2c_rdwr_ioctl_data request = { out ? msgs : msgs + 1, out && in_len ? 2 : 1 };

	input.len = 0;
	input.fetched = 0;
	if (!access(hold_file, F_OK))
		return HELD;
	if (ioctl(wire, I2C_RDWR, &request) < 0)
		return errno == ENXIO ? ADDRESS_NAK : DATA_NAK;
	input.len = msgs[1].len;
	return DONE;
}

static size_t fetch(uint8_t *bytes, size_t most)
{
	size_t len = MIN(most, input.len - input.fetched);

	memcpy(bytes, input.bytes + input.fetched, len);
	input.fetched += len;
	return len;
}

static size_t be16(const uint8_t *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

/* As its driver sets it up, the chip has no timeout: on a held bus it stays busy. */
static bool cp2112_answer(const uint8_t *request, uint8_t *answer)
{
	static const uint8_t statuses[][2] = {
		[DONE] = { 2, 5 }, [ADDRESS_NAK] = { 3, 0 }, [DATA_NAK] = { 3, 4 }, [HELD] = { 1, 1 },
	};
	static enum outcome last;

	switch (request[0]) {
	case 0x10:	/* read */
		last = transfer(request[1], NULL, 0, be16(request + 2));
		return false;
	case 0x11:	/* write, then read */
		last = transfer(request[1], request + 5, request[4], be16(request + 2));
		return false;
	case 0x14:	/* write */
		last = transfer(request[1], request + 3, request[2], 0);
		return false;
	case 0x12:	/* send what was read */
		answer[0] = 0x13;
		answer[1] = statuses[last][0];
		answer[2] = fetch(answer + 3, MIN(be16(request + 1), REPORT_SIZE - 3));
		return true;
	case 0x15:	/* status */
		answer[0] = 0x16;
		memcpy(answer + 1, statuses[last], 2);
		answer[5] = input.len >> 8;
		answer[6] = input.len;
		return true;
	default:
		return false;
	}
}

static size_t cp2112_feature(uint8_t id, uint8_t *report)
{
	report[0] = id;
	switch (id) {
	case 0x05:	/* part number and revision */
		report[1] = 0x0c;
		report[2] = 2;
		return 3;
	case 0x06:	/* bus settings */
		return 14;
	case 0x20:	/* which settings are locked */
		return 2;
	default:
		return 0;
	}
}

/* The states of the MCP2221's I2C engine */
enum { IDLE = 0x00, START_TIMEOUT = 0x12, NAKED = 0x25, NO_STOP = 0x45, PARTIAL = 0x54, READ = 0x55 };

static uint8_t mcp2221_state(enum outcome outcome)
{
	return outcome == DONE ? IDLE : outcome == HELD ? START_TIMEOUT : NAKED;
}

/* i2c-dev cannot leave a write without its stop, so that one waits for the read that follows. */
static bool mcp2221_answer(const uint8_t *request, uint8_t *answer)
{
	static uint8_t state, waiting[REPORT_SIZE];
	size_t len = request[1] | request[2] << 8;

	answer[0] = request[0];
	switch (request[0]) {
	case 0x90:	/* write */
		state = mcp2221_state(transfer(request[3], request + 4, len, 0));
		break;
	case 0x91:	/* read */
		state = mcp2221_state(transfer(request[3], NULL, 0, len));
		break;
	case 0x94:	/* write without a stop */
		memcpy(waiting, request, sizeof(waiting));
		input.len = input.fetched;
		state = NO_STOP;
		break;
	case 0x93:	/* read after a repeated start: refused if that write failed */
		state = mcp2221_state(transfer(request[3], waiting + 4, waiting[1], len));
		answer[1] = state != IDLE;
		answer[2] = state;
		break;
	case 0x40:	/* send what was read; 127 is "nothing" */
		answer[3] = fetch(answer + 4, REPORT_SIZE - 4) ?: 127;
		answer[2] = answer[3] == 127 ? state : input.fetched < input.len ? PARTIAL : READ;
		break;
	case 0x10:	/* status, which can also cancel and set the speed */
		if (request[2] == 0x10)
			state = IDLE;
		memcpy(answer + 2, request + 2, 2);
		answer[8] = state;
		answer[20] = state == NAKED ? 0x40 : 0;
		break;
	}
	return true;
}

/* A vendor's page of bytes, with input reports 0x13 and 0x16 or with one that has no number */
static const uint8_t cp2112_reports[] = {
	0x06, 0x00, 0xff, 0x09, 1, 0xa1, 1, 0x15, 0, 0x26, 0xff, 0, 0x75, 8, 0x95, 63,
	0x85, 0x13, 0x09, 1, 0x81, 2, 0x85, 0x16, 0x09, 1, 0x81, 2, 0xc0,
};

static const uint8_t mcp2221_reports[] = {
	0x06, 0x00, 0xff, 0x09, 1, 0xa1, 1, 0x15, 0, 0x26, 0xff, 0, 0x75, 8, 0x95, 64,
	0x09, 1, 0x81, 2, 0xc0,
};

static const struct chip {
	const char *name;
	uint16_t vendor, product;
	const uint8_t *reports;
	size_t reports_size;
	bool (*answer)(const uint8_t *request, uint8_t *answer);
} chips[] = {
	{ "cp2112", 0x10c4, 0xea90, cp2112_reports, sizeof(cp2112_reports), cp2112_answer },
	{ "mcp2221", 0x04d8, 0x00dd, mcp2221_reports, sizeof(mcp2221_reports), mcp2221_answer },
};

static void send_event(const struct uhid_event *event)
{
	if (write(uhid, event, sizeof(*event)) < 0)
		err(1, "/dev/uhid");
}

static void plug_in(const struct chip *chip)
{
	struct uhid_event event = {
		.type = UHID_CREATE2,
		.u.create2 = {
			.name = "usb-bridge", .bus = BUS_USB, .rd_size = chip->reports_size,
			.vendor = chip->vendor, .product = chip->product,
		},
	};

	memcpy(event.u.create2.rd_data, chip->reports, chip->reports_size);
	send_event(&event);
}

static void serve(const struct chip *chip, const struct uhid_event *event)
{
	struct uhid_event reply = {};
	struct uhid_get_report_reply_req *feature = &reply.u.get_report_reply;

	switch (event->type) {
	case UHID_OUTPUT:
		usleep(USB_FRAME_US);
		if (!chip->answer(event->u.output.data, reply.u.input2.data))
			return;
		reply.type = UHID_INPUT2;
		reply.u.input2.size = REPORT_SIZE;
		break;
	case UHID_GET_REPORT:
		reply.type = UHID_GET_REPORT_REPLY;
		feature->id = event->u.get_report.id;
		feature->size = cp2112_feature(event->u.get_report.rnum, feature->data);
		feature->err = feature->size ? 0 : EIO;
		break;
	case UHID_SET_REPORT:
		reply.type = UHID_SET_REPORT_REPLY;
		reply.u.set_report_reply.id = event->u.set_report.id;
		break;
	default:
		return;
	}
	send_event(&reply);
}

int main(int argc, char **argv)
{
	const struct chip *chip = NULL;
	struct uhid_event event;

	for (size_t i = 0; argc == 4 && i < sizeof(chips) / sizeof(*chips); i++)
		if (!strcmp(argv[1], chips[i].name))
			chip = &chips[i];
	if (!chip)
		errx(2, "usage: usb-bridge cp2112|mcp2221 /dev/i2c-N HOLD");
	hold_file = argv[3];

	wire = open(argv[2], O_RDWR);
	if (wire < 0)
		err(1, "%s", argv[2]);
	uhid = open("/dev/uhid", O_RDWR);
	if (uhid < 0)
		err(1, "/dev/uhid");

	plug_in(chip);
	while (read(uhid, &event, sizeof(event)) > 0)
		serve(chip, &event);
	err(1, "/dev/uhid");
}
