// SPDX-License-Identifier: GPL-2.0
/* The ST1624i model's registers, reports and states. */

#include "touch-bench.h"

static void st1624i_starts_blank(struct kunit *test)
{
	struct touch_bench *bench = touch_bench_on(test, &sim_st1624i);

	bench->now += MS(95) - 1;
	TOUCH_EXPECT_BYTES(bench, 0x00, 0x00, 0x01, 0x00, 0x00, 0x00, 0x00, 0x00);
	TOUCH_EXPECT_BYTES(bench, 0x3f, 0x00);

	bench->now++;
	TOUCH_EXPECT_BYTES(bench, 0x00, 0x01, 0x00, 0x40, 0x01, 0x00, 0xf0, 0xf0);
	TOUCH_EXPECT_BYTES(bench, 0x0c, 0x01, 0x02, 0x03, 0x04);
	TOUCH_EXPECT_BYTES(bench, 0x3f, 0x05);
}

static void st1624i_five_fingers(struct kunit *test)
{
	struct touch_bench *bench = touch_bench_ready(test, &sim_st1624i);

	touch_bench_press(bench, 0, 0, 0);
	touch_bench_press(bench, 1, 239, 1);
	touch_bench_press(bench, 2, 2, 239);
	touch_bench_press(bench, 3, 0x123, 0x456);
	touch_bench_press(bench, 4, 70000, 70000);
	touch_bench_scan(bench);
	TOUCH_EXPECT_BYTES(bench, 0x10, 0x00, 0x00,
			   0x80, 0x00, 0x00, 0x20,
			   0x80, 0xef, 0x01, 0x20,
			   0x80, 0x02, 0xef, 0x20,
			   0x94, 0x23, 0x56, 0x20,
			   0xf7, 0xff, 0xff, 0x20,
			   0x00, 0x00, 0x00, 0x00);
}

static const struct lift_case {
	const char *name;
	unsigned long quirks;
	u8 record[4];
} lift_cases[] = {
	{ "plain", 0, { 0x00, 0x0a, 0x14, 0x00 } },
	{ "junk", BIT(SIM_TOUCH_JUNK_ON_LIFT), { 0x00, 0x82, 0x8c, 0x00 } },
	{ "zeroed", BIT(SIM_TOUCH_ZEROED_RECORDS), {} },
};

KUNIT_ARRAY_PARAM_DESC(lift, lift_cases, name);

static void st1624i_lift_leaves_a_gap(struct kunit *test)
{
	struct touch_bench *bench = touch_bench_ready(test, &sim_st1624i);
	const struct lift_case *param = test->param_value;
	unsigned int quirk;
	u8 record[4];

	for_each_set_bit(quirk, &param->quirks, SIM_TOUCH_QUIRKS)
		touch_bench_quirk(bench, quirk);

	touch_bench_press(bench, 0, 10, 20);
	touch_bench_press(bench, 1, 30, 40);
	touch_bench_scan(bench);
	touch_bench_lift(bench, 0);
	bench->now += MS(100);
	touch_bench_read(bench, 0x12, record, sizeof(record));
	KUNIT_EXPECT_MEMEQ(test, record, param->record, sizeof(record));
	TOUCH_EXPECT_BYTES(bench, 0x16, 0x80, 0x1e, 0x28, 0x20);

	touch_bench_press(bench, 4, 50, 60);
	touch_bench_scan(bench);
	TOUCH_EXPECT_BYTES(bench, 0x12, 0x80, 0x32, 0x3c, 0x20);
}

static void st1624i_idles_until_touched(struct kunit *test)
{
	struct touch_bench *bench = touch_bench_on(test, &sim_st1624i);

	bench->now += MS(95) + MS(1000) - 1;
	TOUCH_EXPECT_BYTES(bench, 0x01, 0x00);
	bench->now++;
	TOUCH_EXPECT_BYTES(bench, 0x01, 0x04);

	touch_bench_press(bench, 0, 10, 20);
	bench->now += MS(5000);
	TOUCH_EXPECT_BYTES(bench, 0x01, 0x00);
}

static void st1624i_counts_scans(struct kunit *test)
{
	struct touch_bench *bench = touch_bench_on(test, &sim_st1624i);
	u8 checksum;

	bench->now += MS(95);
	touch_bench_set(bench, 0x03, 0xff);
	bench->now += MS(300000);
	TOUCH_EXPECT_BYTES(bench, 0x01, 0x00);
	TOUCH_EXPECT_BYTES(bench, 0x07, 0x75, 0x31);

	checksum = touch_bench_get(bench, 0x0a);
	bench->now += MS(10);
	KUNIT_EXPECT_NE(test, touch_bench_get(bench, 0x0a), checksum);
}

static void st1624i_power_down_freezes_the_report(struct kunit *test)
{
	struct touch_bench *bench = touch_bench_ready(test, &sim_st1624i);
	u8 checksum;

	touch_bench_press(bench, 0, 10, 20);
	touch_bench_scan(bench);
	touch_bench_set(bench, 0x02, 0x42);
	checksum = touch_bench_get(bench, 0x0a);
	touch_bench_lift(bench, 0);
	KUNIT_EXPECT_EQ(test, touch_bench_run(bench, MS(5000)), 0);
	KUNIT_EXPECT_FALSE(test, touch_bench_status(bench).scanning);
	KUNIT_EXPECT_EQ(test, touch_bench_get(bench, 0x0a), checksum);
	TOUCH_EXPECT_BYTES(bench, 0x01, 0x05);
	TOUCH_EXPECT_BYTES(bench, 0x12, 0x80);

	touch_bench_set(bench, 0x02, 0x40);
	TOUCH_EXPECT_BYTES(bench, 0x01, 0x00);
	KUNIT_EXPECT_EQ(test, touch_bench_run(bench, MS(100)), 1);
	TOUCH_EXPECT_BYTES(bench, 0x12, 0x00);
}

static void st1624i_wake_gesture_needs_enabling(struct kunit *test)
{
	struct touch_bench *bench = touch_bench_ready(test, &sim_st1624i);

	touch_bench_set(bench, 0x02, 0x42);
	sim_touch_gesture(bench->touch, bench->now, 0xc0);
	KUNIT_EXPECT_TRUE(test, touch_bench_int(bench));
	TOUCH_EXPECT_BYTES(bench, 0xf0, 0x80, 0x00, 0x00);

	touch_bench_set(bench, 0xf1, 0x80);
	sim_touch_gesture(bench->touch, bench->now, 0xc0);
	KUNIT_EXPECT_FALSE(test, touch_bench_int(bench));
	TOUCH_EXPECT_BYTES(bench, 0xf0, 0x80, 0x80, 0xc0);
}

static void st1624i_bad_write_leaves_an_error(struct kunit *test)
{
	struct touch_bench *bench = touch_bench_ready(test, &sim_st1624i);

	touch_bench_set(bench, 0x09, 0x00);
	touch_bench_claim(bench, "write-reserved");
	TOUCH_EXPECT_BYTES(bench, 0x01, 0x10);

	touch_bench_set(bench, 0x02, 0x00);
	touch_bench_claim(bench, "reserved-bits");
	bench->now += MS(2000);
	TOUCH_EXPECT_BYTES(bench, 0x01, 0x24);

	touch_bench_reset(bench);
	TOUCH_EXPECT_BYTES(bench, 0x01, 0x00);
}

static struct kunit_case st1624i_cases[] = {
	KUNIT_CASE(st1624i_starts_blank),
	KUNIT_CASE(st1624i_five_fingers),
	KUNIT_CASE_PARAM(st1624i_lift_leaves_a_gap, lift_gen_params),
	KUNIT_CASE(st1624i_idles_until_touched),
	KUNIT_CASE(st1624i_counts_scans),
	KUNIT_CASE(st1624i_power_down_freezes_the_report),
	KUNIT_CASE(st1624i_wake_gesture_needs_enabling),
	KUNIT_CASE(st1624i_bad_write_leaves_an_error),
	{}
};

static struct kunit_suite st1624i_suite = {
	.name = "sim-touch-st1624i",
	.test_cases = st1624i_cases,
};

kunit_test_suite(st1624i_suite);
