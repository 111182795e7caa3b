// SPDX-License-Identifier: GPL-2.0
/*
 * FocalTech FT6236, as on the Midas MCT024N0CW240320PMLIPS.
 *
 * Timing is from the FT6X36 datasheet V0.3, and the registers are from the
 * FT6x06 application note.
 */

#include <linux/minmax.h>
#include <linux/string.h>

#include "touch-chip.h"

#define FT_DEVICE_MODE		0x00
#define  FT_WORKING		0x00
#define  FT_FACTORY		0x40
#define FT_GESTURE		0x01
#define FT_COUNT		0x02
#define FT_RECORDS		0x03
#define FT_THRESHOLD		0x80
#define FT_FILTER		0x85
#define FT_AUTO_MONITOR		0x86
#define FT_MONITOR_DELAY	0x87
#define FT_ACTIVE_RATE		0x88
#define FT_MONITOR_RATE		0x89
#define FT_GESTURE_ANGLE	0x91
#define FT_GESTURE_OFFSET_X	0x92
#define FT_GESTURE_OFFSET_Y	0x93
#define FT_GESTURE_DISTANCE_X	0x94
#define FT_GESTURE_DISTANCE_Y	0x95
#define FT_GESTURE_ZOOM		0x96
#define FT_LIBRARY_HIGH		0xa1
#define FT_LIBRARY_LOW		0xa2
#define FT_CHIP_ID		0xa3
#define FT_INT_MODE		0xa4
#define  FT_INT_LEVEL		0x00
#define  FT_INT_PULSE		0x01
#define FT_POWER_MODE		0xa5
#define  FT_ACTIVE		0x00
#define  FT_MONITOR		0x01
#define  FT_HIBERNATE		0x03
#define FT_FIRMWARE		0xa6
#define FT_VENDOR_ID		0xa8
#define FT_RELEASE		0xaf
#define FT_OPERATING_STATE	0xbc

#define FT_CONTACTS		2
#define FT_RECORD_LEN		6
#define FT_REPORT_LEN		(FT_RECORDS + FT_CONTACTS * FT_RECORD_LEN)

/* Made up, as are the versions, threshold, filter and active rate below. */
#define FT_WEIGHT		0x20
#define FT_AREA			3
#define FT_ODD_CHIP_ID		0x9c
#define FT_ODD_VENDOR_ID	0x7e

/* Trezor's firmware found the version unsafe to read for this long. */
#define FT_EARLY_NS		(100 * NSEC_PER_MSEC)

static const struct sim_touch_register ft6236_registers[SIM_TOUCH_REGISTERS] = {
	[FT_DEVICE_MODE]	= { SIM_TOUCH_WRITABLE, FT_WORKING },
	[FT_GESTURE ... FT_REPORT_LEN - 1] = { SIM_TOUCH_READ_ONLY },
	[FT_THRESHOLD]		= { SIM_TOUCH_WRITABLE, 0x1c },
	[FT_FILTER]		= { SIM_TOUCH_WRITABLE, 0xa0 },
	[FT_AUTO_MONITOR]	= { SIM_TOUCH_WRITABLE, 0x01 },
	[FT_MONITOR_DELAY]	= { SIM_TOUCH_WRITABLE, 0x0a },
	/* Guess: the units of the rates are unknown, so neither has effect. */
	[FT_ACTIVE_RATE]	= { SIM_TOUCH_WRITABLE, 0x06 },
	[FT_MONITOR_RATE]	= { SIM_TOUCH_WRITABLE, 0x28 },
	[FT_GESTURE_ANGLE]	= { SIM_TOUCH_WRITABLE, 0x0a },
	[FT_GESTURE_OFFSET_X]	= { SIM_TOUCH_WRITABLE, 0x19 },
	[FT_GESTURE_OFFSET_Y]	= { SIM_TOUCH_WRITABLE, 0x19 },
	[FT_GESTURE_DISTANCE_X]	= { SIM_TOUCH_WRITABLE, 0x19 },
	[FT_GESTURE_DISTANCE_Y]	= { SIM_TOUCH_WRITABLE, 0x19 },
	[FT_GESTURE_ZOOM]	= { SIM_TOUCH_WRITABLE, 0x32 },
	[FT_LIBRARY_HIGH]	= { SIM_TOUCH_READ_ONLY, 0x30 },
	[FT_LIBRARY_LOW]	= { SIM_TOUCH_READ_ONLY, 0x08 },
	[FT_CHIP_ID]		= { SIM_TOUCH_READ_ONLY, 0x36 },
	[FT_INT_MODE]		= { SIM_TOUCH_WRITABLE, FT_INT_PULSE },
	[FT_POWER_MODE]		= { SIM_TOUCH_WRITABLE, FT_ACTIVE },
	[FT_FIRMWARE]		= { SIM_TOUCH_READ_ONLY, 0x10 },
	[FT_VENDOR_ID]		= { SIM_TOUCH_READ_ONLY, 0x11 },
	[FT_RELEASE]		= { SIM_TOUCH_READ_ONLY, 0x01 },
	[FT_OPERATING_STATE]	= { SIM_TOUCH_READ_ONLY, 0x01 },
};

static void ft6236_show_record(const struct sim_touch *touch, unsigned int id,
			       u8 *record)
{
	static const u8 events[] = {
		[SIM_TOUCH_LANDED] = 0,
		[SIM_TOUCH_LIFTED] = 1,
		[SIM_TOUCH_HELD] = 2,
	};
	const struct sim_touch_contact *contact = &touch->state.contacts[id];
	struct sim_touch_point at = sim_touch_position(touch, contact);
	bool down = sim_touch_is_down(contact);

	record[0] = events[contact->phase] << 6 | at.x >> 8;
	record[1] = at.x;
	record[2] = id << 4 | at.y >> 8;
	record[3] = at.y;
	record[4] = down ? FT_WEIGHT : 0;
	record[5] = down ? FT_AREA << 4 : 0;
}

static void ft6236_show_report(const struct sim_touch *touch, u8 *view)
{
	const struct sim_touch_state *state = &touch->state;
	u8 *record = &view[FT_RECORDS];

	memset(record, sim_touch_has(touch, SIM_TOUCH_ZEROED_RECORDS) ? 0 : 0xff,
	       FT_CONTACTS * FT_RECORD_LEN);
	if (!state->reported) {
		memset(view, 0xff, FT_RECORDS);
		return;
	}

	view[FT_GESTURE] = state->gesture;
	for (unsigned int id = 0; id < FT_CONTACTS; id++) {
		if (sim_touch_is_down(&state->contacts[id])) {
			ft6236_show_record(touch, id, record);
			record += FT_RECORD_LEN;
			view[FT_COUNT]++;
		}
	}

	if (sim_touch_has(touch, SIM_TOUCH_OMITS_LIFT_RECORD))
		return;

	/* The count leaves these out. */
	for (unsigned int id = 0; id < FT_CONTACTS; id++) {
		if (state->contacts[id].phase == SIM_TOUCH_LIFTED) {
			ft6236_show_record(touch, id, record);
			record += FT_RECORD_LEN;
		}
	}
}

static void ft6236_show(const struct sim_touch *touch, u8 *view)
{
	ft6236_show_report(touch, view);

	if (sim_touch_has(touch, SIM_TOUCH_UNKNOWN_ID)) {
		view[FT_CHIP_ID] = FT_ODD_CHIP_ID;
		view[FT_VENDOR_ID] = FT_ODD_VENDOR_ID;
	}

	if (touch->state.mode == SIM_TOUCH_DOZING)
		view[FT_POWER_MODE] = FT_MONITOR;
	else if (touch->state.mode == SIM_TOUCH_ASLEEP)
		view[FT_POWER_MODE] = FT_HIBERNATE;
	else if (touch->state.mode == SIM_TOUCH_FACTORY)
		view[FT_DEVICE_MODE] = FT_FACTORY;

	/* Guess: what is known of the version holds for the settings too. */
	if (sim_touch_uptime(touch) < FT_EARLY_NS)
		memset(&view[FT_REPORT_LEN], 0,
		       SIM_TOUCH_REGISTERS - FT_REPORT_LEN);
}

static u64 ft6236_doze_delay(const struct sim_touch *touch)
{
	const u8 *stored = touch->state.stored;

	if (!stored[FT_AUTO_MONITOR])
		return SIM_TOUCH_NEVER;

	/* Guess: seconds. One chip ignored the register and took 30 s. */
	return clamp_t(u64, stored[FT_MONITOR_DELAY], 1, 30) * NSEC_PER_SEC;
}

static bool ft6236_is_defined(u8 reg, u8 value)
{
	switch (reg) {
	case FT_DEVICE_MODE:
		return value == FT_WORKING || value == FT_FACTORY;
	case FT_AUTO_MONITOR:
	case FT_INT_MODE:
		return value <= 1;
	case FT_POWER_MODE:
		/* Only one library, and no document, has 02 as "standby". */
		return value <= FT_MONITOR || value == FT_HIBERNATE;
	default:
		return true;
	}
}

static bool ft6236_allows(struct sim_touch *touch, u8 reg, u8 value)
{
	if (ft6236_is_defined(reg, value))
		return true;

	sim_touch_break(touch, "undefined-value", "%02x to register %02x",
			value, reg);
	return false;
}

static void ft6236_write(struct sim_touch *touch, u8 reg, u8 value)
{
	struct sim_touch_state *state = &touch->state;

	switch (reg) {
	case FT_DEVICE_MODE:
		state->mode = value == FT_FACTORY ? SIM_TOUCH_FACTORY :
						    SIM_TOUCH_ACTIVE;
		break;
	case FT_POWER_MODE:
		if (value == FT_MONITOR)
			state->mode = SIM_TOUCH_DOZING;
		else if (value == FT_HIBERNATE)
			state->mode = SIM_TOUCH_ASLEEP;
		break;
	case FT_AUTO_MONITOR:
	case FT_MONITOR_DELAY:
		state->quiet_since = touch->now;
		fallthrough;
	default:
		state->stored[reg] = value;
	}
}

static void ft6236_reading(struct sim_touch *touch, u8 first, size_t len)
{
	/* Guess: the IDs are no safer to read than the firmware version. */
	static const u8 identity[] = {
		FT_FIRMWARE, FT_LIBRARY_HIGH, FT_LIBRARY_LOW, FT_CHIP_ID,
		FT_VENDOR_ID, FT_RELEASE,
	};

	if (sim_touch_uptime(touch) >= FT_EARLY_NS)
		return;

	for (size_t i = 0; i < sizeof(identity); i++) {
		u8 offset = identity[i] - first;

		if (offset < len) {
			sim_touch_break(touch, "early-read",
					"register %02x, %llu ns after reset",
					identity[i], sim_touch_uptime(touch));
			/* Guess at the harm: no version until the next reset. */
			touch->state.stored[FT_FIRMWARE] = 0;
			return;
		}
	}
}

static bool ft6236_int_is_level(const struct sim_touch *touch)
{
	return touch->state.stored[FT_INT_MODE] == FT_INT_LEVEL;
}

const struct sim_touch_chip sim_ft6236 = {
	.width = 240,
	.height = 320,
	.max_coordinate = 0xfff,
	.contacts = FT_CONTACTS,
	/* Table 4-4 of the module's datasheet. */
	.min_bus_hz = 10000,
	.max_bus_hz = 400000,
	.reset_pulse_ns = 5 * NSEC_PER_MSEC,
	.reset_hold_ns = 1 * NSEC_PER_MSEC,
	.start_ns = 300 * NSEC_PER_MSEC,
	.scan_ns = NSEC_PER_SEC / 60,
	.doze_scan_ns = NSEC_PER_SEC / 25,
	.registers = ft6236_registers,
	.report_first = FT_DEVICE_MODE,
	.report_len = FT_REPORT_LEN,
	.deaf_at_rest = true,
	.show = ft6236_show,
	.doze_delay = ft6236_doze_delay,
	.allows = ft6236_allows,
	.write = ft6236_write,
	.reading = ft6236_reading,
	.int_is_level = ft6236_int_is_level,
};
