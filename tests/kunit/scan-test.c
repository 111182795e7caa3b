// SPDX-License-Identifier: GPL-2.0
/*
 * Timing writes against the refresh.
 */

#include "fixture.h"
#include "scan.h"

#define WIDTH	240
#define HEIGHT	320

/* 50 us a line */
static const struct minipanel_scan scan = { 17200000, HEIGHT, 344 };

/* Sends the plan from @now on, and checks each row against both passes. */
static void expect_no_crossing(struct kunit *test, const struct minipanel_cost *cost,
			       const struct minipanel_plan *plan, s64 now)
{
	for (struct drm_rect *w = plan->windows; w < plan->windows + plan->count; w++) {
		u32 row_ns = drm_rect_width(w) * cost->pixel_ps / MINIPANEL_PS_PER_NS;

		now = max(now, minipanel_scan_earliest(&scan, cost, w)) + cost->window_ns;

		for (int y = w->y1; y < w->y2; y++, now += row_ns) {
			s64 scanned = (24 + y) * 50000;

			KUNIT_ASSERT_GT(test, now, scanned);
			KUNIT_ASSERT_LT(test, now + row_ns, scanned + scan.period_ns);
		}
	}
}

static bool plan_and_check(struct kunit *test, struct minipanel_frame *frame, u32 pixel_ps)
{
	struct minipanel_planner *planner = fixture_alloc(test, sizeof(*planner));
	struct minipanel_plan *plan = fixture_plan(test, frame);
	struct minipanel_cost cost = { 90000, pixel_ps };
	s64 deadline;

	minipanel_plan_behind_scan(planner, plan, frame, &cost, &scan);
	fixture_expect_cover(test, frame, plan);

	if (!minipanel_scan_fits(&scan, &cost, plan, &deadline))
		return false;

	expect_no_crossing(test, &cost, plan, -(s64)scan.period_ns);
	expect_no_crossing(test, &cost, plan, deadline);

	return true;
}

static const struct fit_case {
	const char *name;
	u32 pixel_ps;
	struct drm_rect changes[2];
	bool fits;
} fit_cases[] = {
	{ "a frame in no time", 1000, { { 0, 0, 240, 320 } }, true },
	{ "a frame in one period", 224000, { { 0, 0, 240, 320 } }, true },
	{ "a frame in 30 ms", 390000, { { 0, 0, 240, 320 } }, true },
	{ "a frame in 33 ms", 430000, { { 0, 0, 240, 320 } }, false },
	{ "a frame in 38 ms", 500000, { { 0, 0, 240, 320 } }, false },
	{ "top and bottom", 500000, { { 0, 0, 9, 9 }, { 0, 311, 9, 320 } }, true },
	{ "two tall bars", 500000, { { 0, 0, 9, 320 }, { 230, 0, 240, 320 } }, true },
};

KUNIT_ARRAY_PARAM_DESC(fit, fit_cases, name);

static void fits_whenever_the_bus_is_fast_enough(struct kunit *test)
{
	struct minipanel_frame *frame = fixture_frame(test, WIDTH, HEIGHT, 2);
	const struct fit_case *c = test->param_value;

	for (const struct drm_rect *r = c->changes; r < c->changes + 2; r++)
		fixture_mark(frame, r->x1, r->y1, drm_rect_width(r), drm_rect_height(r));

	KUNIT_EXPECT_EQ(test, plan_and_check(test, frame, c->pixel_ps), c->fits);
}

/* At this speed even a whole frame takes less than a period. */
static void random_changes_never_cross_the_scan(struct kunit *test)
{
	struct minipanel_frame *frame = fixture_frame(test, WIDTH, HEIGHT, 2);

	for (int seed = 0; seed < 300; seed++) {
		struct rnd_state random;

		prandom_seed_state(&random, seed);
		memset(frame->changed, 0, minipanel_changed_size(frame));

		for (int count = 1 + fixture_below(&random, 8); count; count--) {
			struct drm_rect r = fixture_random_rect(&random, WIDTH, HEIGHT);

			fixture_mark(frame, r.x1, r.y1, drm_rect_width(&r), drm_rect_height(&r));
		}

		KUNIT_EXPECT_TRUE_MSG(test, plan_and_check(test, frame, 200000), "seed %d", seed);
	}
}

static struct kunit_case scan_cases[] = {
	KUNIT_CASE_PARAM(fits_whenever_the_bus_is_fast_enough, fit_gen_params),
	KUNIT_CASE_SLOW(random_changes_never_cross_the_scan),
	{ }
};

static struct kunit_suite scan_suite = {
	.name = "minipanel-scan",
	.test_cases = scan_cases,
};

kunit_test_suite(scan_suite);
