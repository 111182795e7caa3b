// SPDX-License-Identifier: GPL-2.0
/* The display models in time: refresh rate, TE and tearing. */

#include "lcd-bench.h"

/* After a reset the ST7789V scans 24 blank lines and 320 rows, of 49 us each. */
#define LINE_NS		49000
#define REFRESH_NS	(344 * LINE_NS)
#define ALL_PIXELS	(240 * 320)

struct rate_case {
	const char *name;
	const struct sim_lcd_chip *chip;
	int ppm;
	const char *script;
	u64 refresh_ns;
};

static const struct rate_case rate_cases[] = {
	{ "ST7789V after reset", &sim_st7789v, 0, "", 16856000 },
	{ "ST7789V fastest", &sim_st7789v, 0, "C6:00 B2:0101003333", 8050000 },
	{ "ST7789V slowest", &sim_st7789v, 0, "B2:7F7F003333 C6:1F", 42820400 },
	{ "ST7789V after 01", &sim_st7789v, 0, "C6:00 01:", 16856000 },
	{ "ST7789V running fast", &sim_st7789v, 120000, "", 15050000 },
	{ "ST7789V running slow", &sim_st7789v, -20000, "", 17200000 },
	{ "GC9A01", &sim_gc9a01, 0, "FE: EF: E8:34", 25000000 },
	{ "ST77916 at 61.71 Hz", &sim_st77916, 0, "", 16205232 },
	{ "ST77916 at 53.85 Hz", &sim_st77916, 0, ST77916_SETUP, 18568495 },
	{ "ST77916 C2 on the gate page", &sim_st77916, 0, "F0:10 F3:10 C2:56", 16205232 },
};

KUNIT_ARRAY_PARAM_DESC(rate, rate_cases, name);

static void lcd_refresh_rate_follows_the_registers(struct kunit *test)
{
	const struct rate_case *param = test->param_value;
	struct sim_lcd_config config = {
		.chip = param->chip,
		.glass = *sim_lcd_module_glass(param->chip),
		.oscillator_ppm = param->ppm,
	};
	struct lcd_bench *bench = lcd_bench_from(test, &config);

	lcd_bench_run(bench, POWER_UP);
	lcd_bench_run(bench, param->script);
	KUNIT_EXPECT_EQ(test, lcd_bench_status(bench).refresh_ns, param->refresh_ns);
}

/* Waits for the next edge of TE, which must come just when it was promised. */
static bool await_edge(struct lcd_bench *bench)
{
	u64 edge, later;
	bool before = sim_lcd_te(bench->lcd, bench->now, &edge);

	KUNIT_ASSERT_NE(bench->test, edge, U64_MAX);
	KUNIT_ASSERT_GT(bench->test, edge, bench->now);
	KUNIT_ASSERT_EQ(bench->test, sim_lcd_te(bench->lcd, edge - 1, &later), before);
	KUNIT_ASSERT_NE(bench->test, sim_lcd_te(bench->lcd, edge, &later), before);
	bench->now = edge;
	return !before;
}

static u64 await_level(struct lcd_bench *bench, bool level)
{
	if (await_edge(bench) != level)
		await_edge(bench);
	return bench->now;
}

/* Times count from sleep-out, which starts the first blanking. */
struct te_case {
	const char *name;
	const struct sim_lcd_chip *chip;
	const char *script;
	u64 rises, falls, rises_again;
};

static const struct te_case te_cases[] = {
	{ "all of blanking", &sim_st7789v, "35:00",
	  REFRESH_NS, REFRESH_NS + 24 * LINE_NS, 2 * REFRESH_NS },
	{ "moved by 44", &sim_st7789v, "35:00 44:0064",
	  112 * LINE_NS, 113 * LINE_NS, REFRESH_NS + 112 * LINE_NS },
	{ "line pulses", &sim_st7789v, "35:01", 1200500, 1212750, 1249500 },
	/* 256 lines of 97656.25 ns. */
	{ "GC9A01, one line", &sim_gc9a01, "35:00", 781250, 878907, 25781250 },
	{ "GC9A01, four lines from the first row", &sim_gc9a01,
	  "FE: EF: BA:03 35:00 44:0008", 1562500, 1953125, 26562500 },
	{ "GC9A01, inverted", &sim_gc9a01, "FE: EF: BA:80 35:00",
	  878907, 25781250, 25878907 },
	{ "ST77916", &sim_st77916, ST77916_SETUP "35:00", 18568495, 20084291, 37136990 },
};

KUNIT_ARRAY_PARAM_DESC(te, te_cases, name);

static void lcd_te_pulses_on_time(struct kunit *test)
{
	const struct te_case *param = test->param_value;
	struct lcd_bench *bench = lcd_bench_new(test, param->chip, SIM_LCD_SPI_4WIRE);
	u64 woke;

	lcd_bench_run(bench, POWER_UP);
	lcd_bench_run(bench, param->script);
	lcd_bench_run(bench, "period=100000 11:");
	woke = bench->now - 100;

	KUNIT_EXPECT_EQ(test, await_level(bench, true) - woke, param->rises);
	KUNIT_EXPECT_EQ(test, await_level(bench, false) - woke, param->falls);
	KUNIT_EXPECT_EQ(test, await_level(bench, true) - woke, param->rises_again);
	lcd_bench_expect_no_rule(bench);
}

struct silence_case {
	const char *name, *script;
};

static const struct silence_case silence_cases[] = {
	{ "never enabled", "" },
	{ "no parameter", "35:" },
	{ "turned off", "35:00 34:" },
	{ "asleep", "FE: EF: BA:80 35:00 10:" },
	{ "line never reached", "35:00 44:0100" },
	{ "after a glitch", "35:00 glitch" },
};

KUNIT_ARRAY_PARAM_DESC(silence, silence_cases, name);

static void lcd_te_stays_low(struct kunit *test)
{
	const struct silence_case *param = test->param_value;
	struct lcd_bench *bench = lcd_bench_new(test, &sim_gc9a01, SIM_LCD_SPI_4WIRE);
	u64 edge;

	lcd_bench_show(bench);
	lcd_bench_run(bench, param->script);
	KUNIT_EXPECT_FALSE(test, sim_lcd_te(bench->lcd, bench->now, &edge));
	KUNIT_EXPECT_EQ(test, edge, U64_MAX);
}

/* A black ST7789V at the start of blanking, with nothing reported yet. */
static struct lcd_bench *black_bench(struct kunit *test, const char *script)
{
	struct lcd_bench *bench = lcd_bench_new(test, &sim_st7789v, SIM_LCD_SPI_4WIRE);

	lcd_bench_run(bench, POWER_UP "3A:55 35:00");
	lcd_bench_fill(bench, 0x0000, ALL_PIXELS);
	lcd_bench_run(bench, ST7789V_SETUP SHOW);
	lcd_bench_run(bench, script);
	lcd_bench_run(bench, SETTLE);
	await_level(bench, true);
	KUNIT_ASSERT_EQ(test, bench->refreshes, 0);
	return bench;
}

static void lcd_new_rate_starts_with_the_next_refresh(struct kunit *test)
{
	struct lcd_bench *bench = black_bench(test, "");
	u64 start = bench->now;

	lcd_bench_run(bench, "+5ms C6:00");
	KUNIT_EXPECT_EQ(test, await_level(bench, true) - start, REFRESH_NS);
	KUNIT_EXPECT_EQ(test, await_level(bench, true) - start, REFRESH_NS + 8600000);
}

struct tearing_case {
	const char *name, *setup, *start;
	unsigned int torn;
};

/* A frame takes 12.3 ms at a period of 10 ns, 24.6 at 20 and 81.1 at 66. */
static const struct tearing_case tearing_cases[] = {
	{ "fast, ahead of the scan", "", "period=10000", 0 },
	{ "fast, overtaking the scan", "", "period=10000 +2ms", 1 },
	{ "slow, behind the scan", "", "period=20000 +1200us", 0 },
	{ "slow, overtaken", "", "period=20000", 1 },
	{ "at the rated clock", "", "period=66000 +1200us", 3 },
	{ "against the scan", "36:C0", "period=10000", 1 },
	{ "with the scan reversed too", "36:D0", "period=10000", 0 },
	{ "across the scan", "36:20 2A:0000013F 2B:000000EF", "period=10000 +1200us", 1 },
};

KUNIT_ARRAY_PARAM_DESC(tearing, tearing_cases, name);

static void lcd_write_tears_when_it_meets_the_scan(struct kunit *test)
{
	const struct tearing_case *param = test->param_value;
	struct lcd_bench *bench = black_bench(test, param->setup);

	lcd_bench_run(bench, param->start);
	lcd_bench_fill(bench, 0xffff, ALL_PIXELS);
	lcd_bench_run(bench, SETTLE);

	KUNIT_EXPECT_EQ(test, lcd_bench_pixel(bench, 0, 319), WHITE);
	KUNIT_EXPECT_EQ(test, bench->torn, param->torn);
	KUNIT_EXPECT_EQ(test, bench->refreshes, param->torn + 1);
}

static void lcd_row_shows_the_pixels_that_beat_the_scan(struct kunit *test)
{
	struct lcd_bench *bench = black_bench(test, "2B:00640064");
	u64 latch = bench->now + (24 + 100) * LINE_NS;

	/* 2C takes 800 ns and each pixel 1600, so 50 of them are in time. */
	bench->now = latch - 800 - 50 * 1600;
	lcd_bench_run(bench, "period=100000");
	lcd_bench_fill(bench, 0xffff, 240);
	KUNIT_EXPECT_EQ(test, lcd_bench_pixel(bench, 49, 100), WHITE);
	KUNIT_EXPECT_EQ(test, lcd_bench_pixel(bench, 50, 100), BLACK);

	bench->now = latch + REFRESH_NS - 1;
	KUNIT_EXPECT_EQ(test, lcd_bench_pixel(bench, 50, 100), BLACK);
	bench->now++;
	KUNIT_EXPECT_EQ(test, lcd_bench_pixel(bench, 50, 100), WHITE);
}

static void lcd_only_changes_are_reported(struct kunit *test)
{
	struct lcd_bench *bench = black_bench(test, "");
	u64 start = bench->now;

	lcd_bench_run(bench, "2C:FFFF " SETTLE "2C:FFFF " SETTLE);
	lcd_bench_status(bench);
	KUNIT_EXPECT_EQ(test, bench->refreshes, 1);
	KUNIT_EXPECT_EQ(test, bench->refreshed_at, start + REFRESH_NS);

	lcd_bench_run(bench, "led=0");
	KUNIT_EXPECT_EQ(test, bench->refreshes, 2);
	KUNIT_EXPECT_EQ(test, bench->refreshed_at, bench->now);

	lcd_bench_run(bench, SETTLE "led=1 " SETTLE);
	lcd_bench_status(bench);
	KUNIT_EXPECT_EQ(test, bench->refreshes, 3);
}

static void lcd_idle_years_keep_the_phase(struct kunit *test)
{
	struct lcd_bench *bench = lcd_bench_new(test, &sim_st7789v, SIM_LCD_SPI_4WIRE);
	const u64 refreshes = 10000000000ULL;
	u64 start, noise;

	lcd_bench_show(bench);
	lcd_bench_run(bench, "35:00 " SETTLE);
	start = await_level(bench, true);
	noise = lcd_bench_status(bench).noise_refreshes;

	bench->now += refreshes * REFRESH_NS - 1000;
	KUNIT_EXPECT_EQ(test, await_level(bench, true) - start, refreshes * REFRESH_NS);
	KUNIT_EXPECT_EQ(test, lcd_bench_status(bench).noise_refreshes - noise, refreshes);
}

static struct kunit_case lcd_scan_cases[] = {
	KUNIT_CASE_PARAM(lcd_refresh_rate_follows_the_registers, rate_gen_params),
	KUNIT_CASE_PARAM(lcd_te_pulses_on_time, te_gen_params),
	KUNIT_CASE_PARAM(lcd_te_stays_low, silence_gen_params),
	KUNIT_CASE(lcd_new_rate_starts_with_the_next_refresh),
	KUNIT_CASE_PARAM(lcd_write_tears_when_it_meets_the_scan, tearing_gen_params),
	KUNIT_CASE(lcd_row_shows_the_pixels_that_beat_the_scan),
	KUNIT_CASE(lcd_only_changes_are_reported),
	KUNIT_CASE(lcd_idle_years_keep_the_phase),
	{}
};

static struct kunit_suite lcd_scan_suite = {
	.name = "sim-lcd-scan",
	.test_cases = lcd_scan_cases,
};

kunit_test_suite(lcd_scan_suite);
