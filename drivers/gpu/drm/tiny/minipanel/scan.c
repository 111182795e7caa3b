// SPDX-License-Identifier: GPL-2.0
/*
 * When to write so that no refresh shows parts of two frames.
 *
 * A frame does not tear if each of its rows is written after one pass of the
 * scan has read that row and before the next pass does. Times here are in
 * nanoseconds from the start of the blanking ahead of the first of the two.
 */

#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "scan.h"

/* Kept clear of the scan, for unknown porches and late wake-ups. */
#define MINIPANEL_GUARDS_PER_PERIOD	16

#define MINIPANEL_STRIPS		8

static s64 minipanel_pixels_ns(const struct minipanel_cost *cost, u32 pixels)
{
	return div_u64((u64)pixels * cost->pixel_ps, MINIPANEL_PS_PER_NS);
}

s64 minipanel_window_ns(const struct minipanel_cost *cost,
			const struct drm_rect *window)
{
	return cost->window_ns + minipanel_pixels_ns(cost, minipanel_area(window));
}

/* When to start @window so that writing and scanning begin row @y together. */
static s64 minipanel_meeting(const struct minipanel_scan *scan,
			     const struct minipanel_cost *cost,
			     const struct drm_rect *window, int y)
{
	u64 line = scan->lines - scan->rows + y;

	return div_u64(line * scan->period_ns, scan->lines) -
	       minipanel_pixels_ns(cost, (y - window->y1) * drm_rect_width(window));
}

/* Both move at a steady pace, so the first row and the last decide. */
s64 minipanel_scan_earliest(const struct minipanel_scan *scan,
			    const struct minipanel_cost *cost,
			    const struct drm_rect *window)
{
	return max(minipanel_meeting(scan, cost, window, window->y1),
		   minipanel_meeting(scan, cost, window, window->y2 - 1)) +
	       scan->period_ns / MINIPANEL_GUARDS_PER_PERIOD;
}

static s64 minipanel_scan_latest(const struct minipanel_scan *scan,
				 const struct minipanel_cost *cost,
				 const struct drm_rect *window)
{
	return min(minipanel_meeting(scan, cost, window, window->y1),
		   minipanel_meeting(scan, cost, window, window->y2 - 1)) -
	       minipanel_pixels_ns(cost, drm_rect_width(window)) - cost->window_ns +
	       scan->period_ns - scan->period_ns / MINIPANEL_GUARDS_PER_PERIOD;
}

/**
 * minipanel_scan_fits() - tell whether a plan can be sent without tearing
 * @scan: the refresh
 * @cost: the bus
 * @plan: the windows, in the order that they are sent
 * @deadline: set to the latest time at which the first can start
 *
 * Return: true if it can, given that no window starts before its
 * minipanel_scan_earliest().
 */
bool minipanel_scan_fits(const struct minipanel_scan *scan,
			 const struct minipanel_cost *cost,
			 const struct minipanel_plan *plan, s64 *deadline)
{
	s64 start = S64_MAX;

	for (unsigned int i = plan->count; i--;) {
		const struct drm_rect *window = &plan->windows[i];

		start = min(start - minipanel_window_ns(cost, window),
			    minipanel_scan_latest(scan, cost, window));
		if (start < minipanel_scan_earliest(scan, cost, window))
			return false;
	}

	*deadline = start;

	return true;
}

/*
 * The cheapest plan may have tall windows, which cross the scan on any bus when
 * they are narrow or side by side. Strips of them can follow it down the glass.
 */
void minipanel_plan_behind_scan(struct minipanel_planner *planner,
				struct minipanel_plan *plan,
				const struct minipanel_frame *frame,
				const struct minipanel_cost *cost,
				const struct minipanel_scan *scan)
{
	s64 deadline, total = 0;

	minipanel_plan(planner, plan, frame, cost, frame->height);
	if (minipanel_scan_fits(scan, cost, plan, &deadline))
		return;

	/* No order fits more than two periods of writing between two passes. */
	for (unsigned int i = 0; i < plan->count; i++)
		total += minipanel_window_ns(cost, &plan->windows[i]);
	if (total > 2LL * scan->period_ns)
		return;

	minipanel_plan(planner, plan, frame, cost,
		       DIV_ROUND_UP(frame->height, MINIPANEL_STRIPS));
	if (!minipanel_scan_fits(scan, cost, plan, &deadline))
		minipanel_plan(planner, plan, frame, cost, frame->height);
}
