// SPDX-License-Identifier: GPL-2.0
/*
 * QSPI framing: CS falls, "opcode 00 command 00" arrives on line 0, and all
 * the rest until CS rises is payload, on as many lanes as the opcode says.
 */

#include "lcd-model.h"

#define QSPI_WRITE		0x02
#define QSPI_WRITE_DUAL		0xa2
#define QSPI_WRITE_QUAD		0x32
#define QSPI_READ		0x0b

#define QSPI_OPCODE_CLOCKS	8
#define QSPI_HEADER_CLOCKS	32
#define QSPI_HEADER_PADDING	0x00ff00ff

/* 0 for any other opcode. That includes 38, whose address is in doubt. */
static unsigned int payload_lanes(u8 opcode)
{
	switch (opcode) {
	case QSPI_WRITE:
	case QSPI_READ:
		return 1;
	case QSPI_WRITE_DUAL:
		return 2;
	case QSPI_WRITE_QUAD:
		return 4;
	default:
		return 0;
	}
}

static bool opcode_suits(u8 opcode, enum lcd_phase phase)
{
	switch (phase) {
	case LCD_IGNORED:
		return true;
	case LCD_REPLY:
		return opcode == QSPI_READ;
	case LCD_PIXELS:
		return opcode != QSPI_READ;
	default:
		return opcode == QSPI_WRITE;
	}
}

static void take_header(struct sim_lcd *lcd, u32 header)
{
	u8 opcode = header >> 24, command = header >> 8;
	struct lcd_serial *serial = &lcd->serial;

	if (header & QSPI_HEADER_PADDING) {
		sim_lcd_broken(lcd, LCD_RULE_QSPI_ADDRESS, "header %08X", header);
		serial->discarding = true;
		return;
	}

	sim_lcd_dcs_command(lcd, command);
	serial->payload_lanes = payload_lanes(opcode);
	serial->discarding = lcd->command.phase == LCD_IGNORED &&
			     opcode == QSPI_READ;

	if (!opcode_suits(opcode, lcd->command.phase)) {
		sim_lcd_broken(lcd, LCD_RULE_QSPI_OPCODE,
			       "opcode %02X cannot carry command %02X", opcode,
			       command);
		serial->discarding = true;
	} else if (command == LCD_RAMWRC && opcode != QSPI_WRITE_QUAD) {
		sim_lcd_broken(lcd, LCD_RULE_QSPI_CONTINUE,
			       "3C is known to work with opcode 32, not %02X",
			       opcode);
	}
}

static void header_clock(struct sim_lcd *lcd, const struct sim_lcd_burst *burst,
			 size_t edge)
{
	struct lcd_serial *serial = &lcd->serial;

	serial->word = serial->word << 1 | (sim_lcd_serial_sample(burst, edge) & 1);
	serial->clocks++;

	if (serial->clocks == QSPI_OPCODE_CLOCKS && !payload_lanes(serial->word)) {
		sim_lcd_broken(lcd, LCD_RULE_QSPI_OPCODE, "unknown opcode %02X",
			       serial->word & 0xff);
		serial->discarding = true;
	} else if (serial->clocks == QSPI_HEADER_CLOCKS) {
		serial->clocks = 0;
		sim_lcd_serial_reach(lcd, burst, edge);
		take_header(lcd, serial->word);
	}
}

size_t sim_lcd_qspi_decode(struct sim_lcd *lcd,
			   const struct sim_lcd_burst *burst, size_t edge)
{
	struct lcd_serial *serial = &lcd->serial;
	unsigned int lanes = serial->payload_lanes;
	bool is_pixels = lcd->command.phase == LCD_PIXELS;

	if (!lanes) {
		header_clock(lcd, burst, edge);
		return 1;
	}

	if (is_pixels && burst->lanes != lanes) {
		sim_lcd_broken(lcd, LCD_RULE_LANE_COUNT,
			       "pixels on %u lanes after an opcode for %u",
			       burst->lanes, lanes);
	} else if (is_pixels && !serial->clocks) {
		size_t taken = sim_lcd_serial_pixel_bytes(lcd, burst, edge);

		if (taken)
			return taken;
	}

	serial->word = serial->word << lanes |
		       (sim_lcd_serial_sample(burst, edge) & (BIT(lanes) - 1));
	if (++serial->clocks * lanes == 8) {
		u8 byte = serial->word;

		serial->clocks = 0;
		sim_lcd_serial_reach(lcd, burst, edge);
		sim_lcd_dcs_write(lcd, &byte, 1);
	}
	return 1;
}
