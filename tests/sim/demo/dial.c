// SPDX-License-Identifier: GPL-2.0
/*
 * Draws a test card, then an animated dial, on a KMS device.
 *
 * Like most simple programs it redraws everything and flips without damage
 * clips; finding what changed is left to the driver.
 */

#include <err.h>
#include <fcntl.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cairo.h>
#include <drm_fourcc.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define CARD_SECONDS	1
#define DIAL_FRAMES	120

/* Drawing is in units of 1/240 of the shorter side, from the middle. */
#define UNITS		240.0
#define DIAL_START	(0.75 * M_PI)
#define DIAL_SWEEP	(1.5 * M_PI)

struct buffer {
	uint32_t fb;
	cairo_t *cr;
};

static struct buffer create_buffer(int fd, int width, int height)
{
	uint32_t handles[4] = {}, pitches[4] = {}, offsets[4] = {};
	double scale = fmin(width, height) / UNITS;
	struct buffer buffer;
	uint64_t size, offset;
	void *pixels;

	if (drmModeCreateDumbBuffer(fd, width, height, 32, 0, handles, pitches, &size) ||
	    drmModeMapDumbBuffer(fd, handles[0], &offset) ||
	    drmModeAddFB2(fd, width, height, DRM_FORMAT_XRGB8888, handles, pitches, offsets,
			  &buffer.fb, 0))
		err(EXIT_FAILURE, "cannot create a framebuffer");

	pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);
	if (pixels == MAP_FAILED)
		err(EXIT_FAILURE, "cannot map the framebuffer");

	buffer.cr = cairo_create(cairo_image_surface_create_for_data(pixels, CAIRO_FORMAT_RGB24,
								     width, height, pitches[0]));
	cairo_translate(buffer.cr, width / 2.0, height / 2.0);
	cairo_scale(buffer.cr, scale, scale);
	cairo_select_font_face(buffer.cr, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
			       CAIRO_FONT_WEIGHT_BOLD);

	return buffer;
}

static void set_color(cairo_t *cr, uint32_t rgb)
{
	cairo_set_source_rgb(cr, (rgb >> 16) / 255.0, (rgb >> 8 & 0xff) / 255.0,
			     (rgb & 0xff) / 255.0);
}

static void draw_text(cairo_t *cr, double x, double y, double size, const char *text)
{
	cairo_text_extents_t extents;

	cairo_set_font_size(cr, size);
	cairo_text_extents(cr, text, &extents);
	cairo_move_to(cr, x - extents.x_advance / 2, y + size * 0.36);
	cairo_show_text(cr, text);
	cairo_new_path(cr);
}

static void draw_box(cairo_t *cr, double x, double y, double width, double height,
		     uint32_t rgb)
{
	set_color(cr, rgb);
	cairo_rectangle(cr, x, y, width, height);
	cairo_fill(cr);
}

static void draw_card(cairo_t *cr, const drmModeModeInfo *mode)
{
	static const struct {
		uint32_t rgb;
		const char *name;
	} bars[] = {
		{ 0xff0000, "R" }, { 0xffff00, "Y" }, { 0x00ff00, "G" },
		{ 0x00ffff, "C" }, { 0x0000ff, "B" }, { 0xff00ff, "M" },
	};
	char size[32];

	set_color(cr, 0x101820);
	cairo_paint(cr);

	for (int i = -200; i <= 200; i += 20) {
		draw_box(cr, i, -200, 1, 400, 0x283848);
		draw_box(cr, -200, i, 400, 1, 0x283848);
	}

	for (int i = 0; i < 6; i++) {
		draw_box(cr, -96 + 32 * i, -20, 32, 44, bars[i].rgb);
		set_color(cr, bars[i].rgb == 0x0000ff ? 0xffffff : 0x000000);
		draw_text(cr, -80 + 32 * i, 2, 18, bars[i].name);
	}

	for (int i = 0; i < 16; i++)
		draw_box(cr, -96 + 12 * i, 24, 12, 22, 0x111111 * i);

	set_color(cr, 0xffffff);
	cairo_set_line_width(cr, 2);
	cairo_arc(cr, 0, 0, 117, 0, 2 * M_PI);
	cairo_stroke(cr);

	snprintf(size, sizeof(size), "%d × %d", mode->hdisplay, mode->vdisplay);
	draw_text(cr, 0, -92, 20, "▲");
	draw_text(cr, 0, -52, 28, "minipanel");
	draw_text(cr, 0, 72, 18, size);
}

static void draw_ray(cairo_t *cr, double angle, double from, double to, double width)
{
	cairo_set_line_width(cr, width);
	cairo_move_to(cr, from * cos(angle), from * sin(angle));
	cairo_line_to(cr, to * cos(angle), to * sin(angle));
	cairo_stroke(cr);
}

static void draw_dial(cairo_t *cr, double value)
{
	double needle = DIAL_START + DIAL_SWEEP * value;
	char text[16];

	set_color(cr, 0x101820);
	cairo_paint(cr);

	cairo_set_line_width(cr, 8);
	set_color(cr, 0x283848);
	cairo_arc(cr, 0, 0, 112, DIAL_START, DIAL_START + DIAL_SWEEP);
	cairo_stroke(cr);
	set_color(cr, 0x20c0f0);
	cairo_arc(cr, 0, 0, 112, DIAL_START, needle);
	cairo_stroke(cr);

	set_color(cr, 0xe0e8f0);
	for (int tick = 0; tick <= 100; tick += 5) {
		double angle = DIAL_START + DIAL_SWEEP * tick / 100;

		draw_ray(cr, angle, tick % 20 ? 97 : 91, 103, tick % 20 ? 1 : 3);
		snprintf(text, sizeof(text), "%d", tick);
		if (tick % 20 == 0)
			draw_text(cr, 75 * cos(angle), 75 * sin(angle), 13, text);
	}

	snprintf(text, sizeof(text), "%.0f", 100 * value);
	draw_text(cr, 0, 88, 26, text);

	set_color(cr, 0xff5040);
	draw_ray(cr, needle, -14, 96, 4);
	cairo_arc(cr, 0, 0, 8, 0, 2 * M_PI);
	cairo_fill(cr);
}

int main(int argc, char **argv)
{
	drmEventContext events = { .version = DRM_EVENT_CONTEXT_VERSION };
	const char *path = argc > 1 ? argv[1] : "/dev/dri/card0";
	int fd = open(path, O_RDWR);
	drmModeRes *resources = fd < 0 ? NULL : drmModeGetResources(fd);
	drmModeConnector *connector;
	struct buffer buffers[2];

	if (!resources)
		err(EXIT_FAILURE, "%s", path);

	connector = drmModeGetConnector(fd, resources->connectors[0]);
	if (!connector || !connector->count_modes)
		errx(EXIT_FAILURE, "%s has no mode", path);

	for (int i = 0; i < 2; i++)
		buffers[i] = create_buffer(fd, connector->modes->hdisplay,
					   connector->modes->vdisplay);

	draw_card(buffers[1].cr, connector->modes);
	if (drmModeSetCrtc(fd, resources->crtcs[0], buffers[1].fb, 0, 0,
			   &connector->connector_id, 1, connector->modes))
		err(EXIT_FAILURE, "cannot set the mode");
	sleep(CARD_SECONDS);

	for (int frame = 0; frame < DIAL_FRAMES; frame++) {
		struct buffer *back = &buffers[frame % 2];

		draw_dial(back->cr, 0.5 - 0.45 * cos(2 * M_PI * frame / DIAL_FRAMES));
		if (drmModePageFlip(fd, resources->crtcs[0], back->fb,
				    DRM_MODE_PAGE_FLIP_EVENT, NULL) ||
		    drmHandleEvent(fd, &events))
			err(EXIT_FAILURE, "cannot flip");
	}

	return EXIT_SUCCESS;
}
