// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel's own conversion, which is static, and the bit searches that the
 * planner calls. The linker drops the rest of both files.
 */

#include <drivers/gpu/drm/drm_format_helper.c>
#include <lib/find_bit.c>

#include "mainline.h"

void mainline_convert_line(void *out, const void *in, unsigned int pixels)
{
	drm_fb_xrgb8888_to_rgb565_swab_line(out, in, pixels);
}
