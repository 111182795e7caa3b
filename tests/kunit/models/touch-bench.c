// SPDX-License-Identifier: GPL-2.0

#include "touch-bench.h"

static void touch_bench_broken(void *context, u64 time, const char *rule,
			       const char *detail)
{
	struct touch_bench *bench = context;

	KUNIT_EXPECT_STRNEQ(bench->test, detail, "");
	bench->broken++;
	bench->rule = rule;
	bench->broken_at = time;
}

void touch_bench_claim(struct touch_bench *bench, const char *rule)
{
	KUNIT_EXPECT_STREQ(bench->test, bench->rule ?: "none", rule ?: "none");
	if (rule) {
		KUNIT_EXPECT_EQ(bench->test, bench->broken, 1);
		KUNIT_EXPECT_EQ(bench->test, bench->broken_at, bench->now);
	}

	bench->broken = 0;
	bench->rule = NULL;
}

static void touch_bench_end(void *context)
{
	struct touch_bench *bench = context;

	touch_bench_claim(bench, NULL);
	sim_touch_destroy(bench->touch);
}

struct touch_bench *touch_bench_off(struct kunit *test,
				    const struct sim_touch_chip *chip)
{
	struct touch_bench *bench = kunit_kzalloc(test, sizeof(*bench), GFP_KERNEL);
	struct sim_touch_config config = {
		.chip = chip,
		.broken = touch_bench_broken,
		.context = bench,
	};

	KUNIT_ASSERT_NOT_NULL(test, bench);
	bench->test = test;
	/* Beyond 32 bits, and no multiple of a scan period. */
	bench->now = MS(5000) + 1;
	bench->bus_hz = 100000;
	bench->touch = sim_touch_create(&config);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, bench->touch);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, touch_bench_end, bench), 0);

	return bench;
}

struct touch_bench *touch_bench_on(struct kunit *test,
				   const struct sim_touch_chip *chip)
{
	struct touch_bench *bench = touch_bench_off(test, chip);

	touch_bench_pin(bench, SIM_TOUCH_SUPPLY, true);

	return bench;
}

struct touch_bench *touch_bench_ready(struct kunit *test,
				      const struct sim_touch_chip *chip)
{
	struct touch_bench *bench = touch_bench_on(test, chip);

	bench->now += MS(300);

	return bench;
}

void touch_bench_pin(struct touch_bench *bench, enum sim_touch_pin pin,
		     bool high)
{
	sim_touch_set_pin(bench->touch, bench->now, pin, high);
}

void touch_bench_reset(struct touch_bench *bench)
{
	touch_bench_pin(bench, SIM_TOUCH_RESET, false);
	bench->now += MS(10);
	touch_bench_pin(bench, SIM_TOUCH_RESET, true);
	bench->now += MS(300);
}

static int touch_bench_write(struct touch_bench *bench, const u8 *data,
			     size_t len)
{
	return sim_touch_write(bench->touch, bench->now, bench->bus_hz, data, len);
}

bool touch_bench_answers(struct touch_bench *bench)
{
	int error = touch_bench_write(bench, NULL, 0);
	u8 byte;

	if (!error)
		return true;

	KUNIT_EXPECT_EQ(bench->test, error, -ENXIO);
	error = sim_touch_read(bench->touch, bench->now, bench->bus_hz, &byte, 1);
	KUNIT_EXPECT_EQ(bench->test, error, -ENXIO);

	return false;
}

void touch_bench_read(struct touch_bench *bench, u8 reg, u8 *data, size_t len)
{
	int error = touch_bench_write(bench, &reg, 1) ?:
		    sim_touch_read(bench->touch, bench->now, bench->bus_hz, data, len);

	KUNIT_ASSERT_EQ(bench->test, error, 0);
}

u8 touch_bench_get(struct touch_bench *bench, u8 reg)
{
	u8 value;

	touch_bench_read(bench, reg, &value, 1);

	return value;
}

void touch_bench_set(struct touch_bench *bench, u8 reg, u8 value)
{
	u8 message[] = { reg, value };

	KUNIT_ASSERT_EQ(bench->test, touch_bench_write(bench, message, 2), 0);
}

bool touch_bench_int(struct touch_bench *bench)
{
	u64 next;

	return sim_touch_int(bench->touch, bench->now, &next);
}

u64 touch_bench_next_change(struct touch_bench *bench)
{
	u64 next;

	sim_touch_int(bench->touch, bench->now, &next);
	KUNIT_ASSERT_GT(bench->test, next, bench->now);

	return next;
}

unsigned int touch_bench_run(struct touch_bench *bench, u64 duration)
{
	u64 end = bench->now + duration;
	unsigned int falls = 0;

	while (bench->now < end) {
		bool was_high = touch_bench_int(bench);
		u64 next = touch_bench_next_change(bench);

		bench->now = min(next, end);
		if (was_high && !touch_bench_int(bench))
			falls++;
	}

	return falls;
}

void touch_bench_scan(struct touch_bench *bench)
{
	u64 next;

	/* Past the pulse of the last report. */
	bench->now += US(100);
	next = touch_bench_next_change(bench);
	KUNIT_ASSERT_NE(bench->test, next, U64_MAX);
	bench->now = next;
}

void touch_bench_press(struct touch_bench *bench, unsigned int finger,
		       unsigned int x, unsigned int y)
{
	sim_touch_press(bench->touch, bench->now, finger, x, y);
}

void touch_bench_lift(struct touch_bench *bench, unsigned int finger)
{
	sim_touch_lift(bench->touch, bench->now, finger);
}

void touch_bench_quirk(struct touch_bench *bench, enum sim_touch_quirk quirk)
{
	sim_touch_set_quirk(bench->touch, bench->now, quirk, true);
}

struct sim_touch_status touch_bench_status(struct touch_bench *bench)
{
	struct sim_touch_status status;

	sim_touch_status(bench->touch, bench->now, &status);

	return status;
}
