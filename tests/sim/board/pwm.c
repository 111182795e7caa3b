// SPDX-License-Identifier: GPL-2.0
/*
 * Two PWM channels, on GPIO12 and GPIO13. A pin counts as high at any duty.
 */

#include <linux/mod_devicetable.h>
#include <linux/pwm.h>
#include <linux/timekeeping.h>

#include "board.h"

#define SIM_PWM_FIRST_PIN	12
#define SIM_PWM_CHANNELS	2

static int sim_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			 const struct pwm_state *state)
{
	u64 duty = state->enabled ? state->duty_cycle : 0;

	guard(spinlock_irqsave)(&sim_lock);

	sim_log(ktime_get_ns(), "pwm", "duty %u %llu %llu", pwm->hwpwm, duty,
		state->period);
	sim_pin_drive(SIM_PWM_FIRST_PIN + pwm->hwpwm, duty);

	return 0;
}

static const struct pwm_ops sim_pwm_ops = {
	.apply = sim_pwm_apply,
};

static int sim_pwm_probe(struct platform_device *pdev)
{
	struct pwm_chip *chip = devm_pwmchip_alloc(&pdev->dev, SIM_PWM_CHANNELS, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	chip->ops = &sim_pwm_ops;

	return devm_pwmchip_add(&pdev->dev, chip);
}

static const struct of_device_id sim_pwm_of_match[] = {
	{ .compatible = "minipanel,sim-pwm" },
	{ }
};

struct platform_driver sim_pwm_driver = {
	.driver = {
		.name = "sim-pwm",
		.of_match_table = sim_pwm_of_match,
		.suppress_bind_attrs = true,
	},
	.probe = sim_pwm_probe,
};
