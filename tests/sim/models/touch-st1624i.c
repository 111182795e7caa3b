// SPDX-License-Identifier: GPL-2.0
/*
 * Sitronix ST1624i, as on the Team Source TST013QVHG-06C.
 *
 * The chip has no public datasheet. The registers are those of Sitronix's
 * "protocol A", as its own driver and mainline's st1232 use them.
 */

#include <linux/string.h>

#include "touch-chip.h"

#define ST_FIRMWARE		0x00
#define ST_STATUS		0x01
#define  ST_STARTING		0x01
#define  ST_IDLE		0x04
#define  ST_POWERED_DOWN	0x05
#define  ST_BAD_ADDRESS		0x10
#define  ST_BAD_VALUE		0x20
#define ST_CONTROL		0x02
#define  ST_POWER_DOWN		BIT(1)
#define  ST_RAW_TYPE		GENMASK(3, 2)
#define ST_IDLE_SECONDS		0x03
#define  ST_NEVER_IDLE		0xff
#define ST_SIZE_HIGH		0x04
#define ST_WIDTH_LOW		0x05
#define ST_HEIGHT_LOW		0x06
#define ST_SCANS_HIGH		0x07
#define ST_SCANS_LOW		0x08
#define ST_CHECKSUM		0x0a
#define ST_REVISION		0x0c
#define ST_GESTURE		0x10
#define  ST_GESTURE_CODE	GENMASK(3, 0)
#define ST_RECORDS		0x12
#define  ST_VALID		BIT(7)
#define ST_PROTOCOL		0x3e
#define ST_MAX_CONTACTS		0x3f
#define ST_FEATURES		0xf0
#define ST_WAKE_CONTROL		0xf1
#define  ST_GESTURE_WAKE	BIT(7)
#define ST_WAKE_GESTURE		0xf2
#define ST_CHIP_ID		0xf4
#define ST_X_CHANNELS		0xf5
#define ST_Y_CHANNELS		0xf6
#define ST_PAGE			0xff

#define ST_RECORD_LEN		4
/* The map has room for ten contacts. */
#define ST_REPORT_END		(ST_RECORDS + 10 * ST_RECORD_LEN)

/* Sections 9.1 and 9.2 of the module's datasheet. */
#define ST_CONTACTS		5
#define ST_SIZE			240

/* Made up, as are the versions, ID, channels and idle time below. */
#define ST_STRENGTH		0x20
#define ST_ODD_CHIP_ID		0xe7

static const struct sim_touch_register st1624i_registers[SIM_TOUCH_REGISTERS] = {
	[ST_FIRMWARE]		= { SIM_TOUCH_READ_ONLY, 0x01 },
	[ST_STATUS]		= { SIM_TOUCH_READ_ONLY },
	/* Guess: an undocumented bit is set, so that a blind write shows. */
	[ST_CONTROL]		= { SIM_TOUCH_WRITABLE, 0x40 },
	[ST_IDLE_SECONDS]	= { SIM_TOUCH_WRITABLE, 1 },
	[ST_SIZE_HIGH]		= { SIM_TOUCH_READ_ONLY },
	[ST_WIDTH_LOW]		= { SIM_TOUCH_READ_ONLY, ST_SIZE },
	[ST_HEIGHT_LOW]		= { SIM_TOUCH_READ_ONLY, ST_SIZE },
	[ST_SCANS_HIGH]		= { SIM_TOUCH_READ_ONLY },
	[ST_SCANS_LOW]		= { SIM_TOUCH_READ_ONLY },
	[ST_CHECKSUM]		= { SIM_TOUCH_READ_ONLY },
	[ST_REVISION]		= { SIM_TOUCH_READ_ONLY, 0x01 },
	[ST_REVISION + 1]	= { SIM_TOUCH_READ_ONLY, 0x02 },
	[ST_REVISION + 2]	= { SIM_TOUCH_READ_ONLY, 0x03 },
	[ST_REVISION + 3]	= { SIM_TOUCH_READ_ONLY, 0x04 },
	[ST_GESTURE ... ST_REPORT_END - 1] = { SIM_TOUCH_READ_ONLY },
	/* Means nothing on a chip whose ID is above 3. */
	[ST_PROTOCOL]		= { SIM_TOUCH_READ_ONLY },
	[ST_MAX_CONTACTS]	= { SIM_TOUCH_READ_ONLY, ST_CONTACTS },
	[ST_FEATURES]		= { SIM_TOUCH_READ_ONLY, ST_GESTURE_WAKE },
	[ST_WAKE_CONTROL]	= { SIM_TOUCH_WRITABLE },
	[ST_WAKE_GESTURE]	= { SIM_TOUCH_READ_ONLY },
	[ST_CHIP_ID]		= { SIM_TOUCH_READ_ONLY, 0x0a },
	[ST_X_CHANNELS]		= { SIM_TOUCH_READ_ONLY, 6 },
	[ST_Y_CHANNELS]		= { SIM_TOUCH_READ_ONLY, 6 },
	[ST_PAGE]		= { SIM_TOUCH_PAGE_SELECT },
};

/* Guess: a lift clears the valid bit and leaves the position behind. */
static void st1624i_show_record(const struct sim_touch *touch, unsigned int id,
				u8 *record)
{
	const struct sim_touch_contact *contact = &touch->state.contacts[id];
	struct sim_touch_point at = sim_touch_position(touch, contact);
	bool down = sim_touch_is_down(contact);

	if (contact->phase == SIM_TOUCH_UNUSED ||
	    (!down && sim_touch_has(touch, SIM_TOUCH_ZEROED_RECORDS)))
		return;

	record[0] = (down ? ST_VALID : 0) | (at.x >> 8) << 4 | at.y >> 8;
	record[1] = at.x;
	record[2] = at.y;
	record[3] = down ? ST_STRENGTH : 0;
}

static void st1624i_show(const struct sim_touch *touch, u8 *view)
{
	const struct sim_touch_state *state = &touch->state;

	/* Guess: nothing but the status is valid yet. */
	if (!sim_touch_started(touch)) {
		memset(view, 0, SIM_TOUCH_REGISTERS);
		view[ST_STATUS] = ST_STARTING;
		return;
	}

	if (state->mode == SIM_TOUCH_DOZING)
		view[ST_STATUS] |= ST_IDLE;
	else if (state->mode == SIM_TOUCH_ASLEEP)
		view[ST_STATUS] |= ST_POWERED_DOWN;

	view[ST_SCANS_HIGH] = state->scans >> 8;
	view[ST_SCANS_LOW] = state->scans;
	/* Any odd factor makes it differ from scan to scan. */
	view[ST_CHECKSUM] = state->scans * 37;

	view[ST_GESTURE] = state->gesture & ST_GESTURE_CODE;
	for (unsigned int id = 0; id < ST_CONTACTS; id++)
		st1624i_show_record(touch, id,
				    &view[ST_RECORDS + id * ST_RECORD_LEN]);

	if (sim_touch_has(touch, SIM_TOUCH_UNKNOWN_ID))
		view[ST_CHIP_ID] = ST_ODD_CHIP_ID;
}

static u64 st1624i_doze_delay(const struct sim_touch *touch)
{
	u64 seconds = touch->state.stored[ST_IDLE_SECONDS];

	return seconds == ST_NEVER_IDLE ? SIM_TOUCH_NEVER :
					  seconds * NSEC_PER_SEC;
}

static bool st1624i_allows(struct sim_touch *touch, u8 reg, u8 value)
{
	u8 changed = value ^ touch->state.stored[reg];

	if (reg == ST_CONTROL)
		changed &= ~(ST_POWER_DOWN | ST_RAW_TYPE);
	else if (reg == ST_WAKE_CONTROL)
		changed &= ~ST_GESTURE_WAKE;
	else
		return true;

	if (changed)
		sim_touch_break(touch, "reserved-bits",
				"%02x to register %02x changes bits %02x",
				value, reg, changed);

	return !changed;
}

static void st1624i_write(struct sim_touch *touch, u8 reg, u8 value)
{
	struct sim_touch_state *state = &touch->state;
	u8 changed = value ^ state->stored[reg];

	state->stored[reg] = value;
	if (reg == ST_IDLE_SECONDS)
		state->quiet_since = touch->now;
	if (reg != ST_CONTROL || !(changed & ST_POWER_DOWN))
		return;

	if (value & ST_POWER_DOWN) {
		state->mode = SIM_TOUCH_ASLEEP;
		state->stored[ST_WAKE_GESTURE] = 0;
	} else {
		state->mode = SIM_TOUCH_ACTIVE;
	}
}

/* Guess: the error code stays until a reset. */
static void st1624i_refused(struct sim_touch *touch, bool for_value)
{
	touch->state.stored[ST_STATUS] = for_value ? ST_BAD_VALUE :
						     ST_BAD_ADDRESS;
}

static bool st1624i_wake_gesture(struct sim_touch *touch, u8 code)
{
	u8 *stored = touch->state.stored;

	if (!(stored[ST_WAKE_CONTROL] & ST_GESTURE_WAKE))
		return false;

	stored[ST_WAKE_GESTURE] = code;
	return true;
}

const struct sim_touch_chip sim_st1624i = {
	.width = ST_SIZE,
	.height = ST_SIZE,
	.max_coordinate = 0x7ff,
	.contacts = ST_CONTACTS,
	/* Section 9.3 of the module's datasheet, which gives no minimum. */
	.max_bus_hz = 400000,
	/* Guess: the longest pulse that Sitronix's driver gives. */
	.reset_pulse_ns = 10 * NSEC_PER_MSEC,
	.reset_hold_ns = 10 * NSEC_PER_MSEC,
	/* Guess: just inside the 100 ms that st1232 is sure to wait. */
	.start_ns = 95 * NSEC_PER_MSEC,
	/* Guess: no rate is documented. */
	.scan_ns = NSEC_PER_SEC / 100,
	.doze_scan_ns = NSEC_PER_SEC / 25,
	.registers = st1624i_registers,
	.report_first = ST_GESTURE,
	.report_len = ST_REPORT_END - ST_GESTURE,
	.show = st1624i_show,
	.doze_delay = st1624i_doze_delay,
	.allows = st1624i_allows,
	.write = st1624i_write,
	.refused = st1624i_refused,
	.wake_gesture = st1624i_wake_gesture,
};
