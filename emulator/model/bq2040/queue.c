// SPDX-License-Identifier: GPL-2.0-only
/* What the gauge has to tell: bus messages, and events for whoever simulates it. */
#include "internal.h"

static unsigned int ring_pop(struct bq2040_ring *ring)
{
	unsigned int slot = ring->first;

	ring->first = (slot + 1) % BQ2040_QUEUE_SIZE;
	ring->count--;
	return slot;
}

static unsigned int ring_push(struct bq2040_ring *ring)
{
	if (ring->count == BQ2040_QUEUE_SIZE)
		ring_pop(ring);
	return (ring->first + ring->count++) % BQ2040_QUEUE_SIZE;
}

void bq2040_report(struct bq2040_gauge *gauge, enum bq2040_event_kind kind, s32 value)
{
	gauge->events[ring_push(&gauge->event_ring)] =
		(struct bq2040_event){ .time_ms = gauge->now_ms, .kind = kind, .value = value };
}

bool bq2040_gauge_next_event(struct bq2040_gauge *gauge, struct bq2040_event *event)
{
	if (!gauge->event_ring.count)
		return false;
	*event = gauge->events[ring_pop(&gauge->event_ring)];
	return true;
}

void bq2040_send(struct bq2040_gauge *gauge, u8 address, u8 command, u16 word)
{
	gauge->messages[ring_push(&gauge->message_ring)] =
		(struct bq2040_message){ .address = address, .command = command, .word = word };
}

bool bq2040_gauge_next_message(struct bq2040_gauge *gauge, struct bq2040_message *message)
{
	if (!gauge->message_ring.count)
		return false;
	*message = gauge->messages[ring_pop(&gauge->message_ring)];
	return true;
}
