// SPDX-License-Identifier: GPL-2.0
/*
 * Runs the engine's pure functions once, in measured(), for callgrind to count.
 *
 * Usage: cpu WORK WIDTH HEIGHT ARGUMENT
 */

#include <linux/bitmap.h>
#include <linux/string.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_mode.h>

#include "mainline.h"
#include "plan.h"

#define MAX_PIXELS	(MINIPANEL_MAX_SIZE * MINIPANEL_MAX_SIZE)

static u32 source[MAX_PIXELS];
static u8 copy[2 * MAX_PIXELS], fresh[2 * MAX_PIXELS];
static DECLARE_BITMAP(changed, MAX_PIXELS);
static u16 hidden[MINIPANEL_MAX_SIZE];
static struct drm_rect windows[MAX_PIXELS / 128 + 1];
static struct minipanel_planner planner;

static struct minipanel_frame frame = {
	.cpp = 2,
	.pixels = copy,
	.changed = changed,
	.hidden = hidden,
};

static unsigned int number(const char *text)
{
	unsigned int value = 0;

	while (*text)
		value = 10 * value + *text++ - '0';

	return value;
}

static u32 next_random(void)
{
	static u32 state = 1;

	state ^= state << 13;
	state ^= state >> 17;
	state ^= state << 5;

	return state;
}

static void mainline(unsigned int unused)
{
	for (int y = 0; y < frame.height; y++)
		mainline_convert_line(fresh + 2 * y * frame.width, source + y * frame.width,
				      frame.width);
}

static void convert_and_compare(unsigned int degrees)
{
	struct drm_rect clip = DRM_RECT_INIT(0, 0, frame.width, frame.height);
	struct minipanel_picture picture = {
		.pixels = (u8 *)source,
		.format = DRM_FORMAT_XRGB8888,
		.orientation = minipanel_orientation(DRM_MODE_ROTATE_0 << degrees / 90,
						     DRM_MODE_ROTATE_0),
	};

	if (degrees % 180)
		swap(clip.x2, clip.y2);

	picture.pitch = 4 * clip.x2;
	minipanel_convert(&frame, fresh, &picture, &clip);
	minipanel_frame_merge(&frame, fresh, &clip);
}

/* The costs are those of a pixel at 32 MHz. */
static void plan(unsigned int window_ns)
{
	struct minipanel_plan result = { windows, 0, minipanel_plan_capacity(&frame) };
	struct minipanel_cost cost = { window_ns, 500000 };

	minipanel_plan(&planner, &result, &frame, &cost, frame.height);
}

static noinline __noclone void measured(void (*work)(unsigned int), unsigned int argument)
{
	work(argument);
	barrier();
}

int main(int argc, char **argv);

int main(int argc, char **argv)
{
	unsigned int argument = number(argv[4]);

	frame.width = number(argv[2]);
	frame.height = number(argv[3]);

	for (int i = 0; i < frame.width * frame.height; i++)
		source[i] = next_random();

	if (!strcmp(argv[1], "mainline")) {
		measured(mainline, 0);
	} else if (!strcmp(argv[1], "changed")) {
		measured(convert_and_compare, argument);
	} else if (!strcmp(argv[1], "unchanged")) {
		convert_and_compare(argument);
		measured(convert_and_compare, argument);
	} else {
		/* WORK is then one changed pixel in that many. */
		for (int y = 0; y < frame.height; y++)
			for (int x = 0; x < frame.width; x++)
				if (next_random() % number(argv[1]) == 0)
					__set_bit(x, minipanel_changed_row(&frame, y));
		measured(plan, argument);
	}

	return 0;
}
