// SPDX-License-Identifier: GPL-2.0
/*
 * The header's pins, as a GPIO chip with edge interrupts.
 *
 * irq_sim would not do: on User-Mode Linux it delivers at the next tick.
 */

#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/mod_devicetable.h>
#include <linux/property.h>

#include <minipanel/compat.h>

#include "board.h"

/* One step of the clock, so that bit-banged edges can be told apart. */
#define SIM_PIN_WRITE_NS	256
#define SIM_IRQ_LATENCY_NS	2000

struct sim_pin {
	struct list_head wires;
	bool high;
	bool output;
	unsigned int edges;
	bool unmasked;
	/* Kept while masked, which is the harder case for a driver. */
	bool latched;
};

static struct sim_pin sim_pins[SIM_PINS];
static struct irq_domain *sim_irq_domain;
static struct hrtimer sim_irq_timer;

/* Returns -ENOENT if the model's pin is not on the header. */
int sim_pin_number(struct device *dev, const char *property)
{
	u32 pin;

	if (device_property_read_u32(dev, property, &pin) || WARN_ON(pin >= SIM_PINS))
		return -ENOENT;

	return pin;
}

bool sim_pin_level(int pin)
{
	return sim_pins[pin].high;
}

/* A wire hears of the pin's level at once. */
void sim_pin_connect(int pin, struct sim_wire *wire)
{
	struct list_head *wires = &sim_pins[pin].wires;

	if (!wires->next)
		INIT_LIST_HEAD(wires);

	list_add_tail(&wire->node, wires);
	wire->changed(wire, sim_pins[pin].high);
}

static void sim_irq_raise(struct sim_pin *pin)
{
	if (pin->latched && pin->unmasked)
		hrtimer_start(&sim_irq_timer, ktime_get() + SIM_IRQ_LATENCY_NS,
			      HRTIMER_MODE_ABS);
}

void sim_pin_drive(int number, bool high)
{
	struct sim_pin *pin = &sim_pins[number];
	struct sim_wire *wire;

	lockdep_assert_held(&sim_lock);

	if (pin->high == high)
		return;

	pin->high = high;

	if (pin->edges & (high ? IRQ_TYPE_EDGE_RISING : IRQ_TYPE_EDGE_FALLING)) {
		pin->latched = true;
		sim_irq_raise(pin);
	}

	if (pin->wires.next)
		list_for_each_entry(wire, &pin->wires, node)
			wire->changed(wire, high);
}

static enum hrtimer_restart sim_irq_deliver(struct hrtimer *timer)
{
	for (int i = 0; i < SIM_PINS; i++)
		if (sim_pins[i].latched && sim_pins[i].unmasked)
			generic_handle_domain_irq(sim_irq_domain, i);

	return HRTIMER_NORESTART;
}

/* These run with interrupts off, which on one CPU is all the lock would do. */
static void sim_irq_ack(struct irq_data *data)
{
	sim_pins[data->hwirq].latched = false;
}

static void sim_irq_mask(struct irq_data *data)
{
	sim_pins[data->hwirq].unmasked = false;
}

static void sim_irq_unmask(struct irq_data *data)
{
	sim_pins[data->hwirq].unmasked = true;
	sim_irq_raise(&sim_pins[data->hwirq]);
}

static int sim_irq_retrigger(struct irq_data *data)
{
	sim_pins[data->hwirq].latched = true;
	sim_irq_raise(&sim_pins[data->hwirq]);

	return 1;
}

static int sim_irq_set_type(struct irq_data *data, unsigned int type)
{
	if (type & ~IRQ_TYPE_EDGE_BOTH)
		return -EINVAL;

	sim_pins[data->hwirq].edges = type;

	return 0;
}

static const struct irq_chip sim_irq_chip = {
	.name = "sim-gpio",
	.irq_ack = sim_irq_ack,
	.irq_mask = sim_irq_mask,
	.irq_unmask = sim_irq_unmask,
	.irq_retrigger = sim_irq_retrigger,
	.irq_set_type = sim_irq_set_type,
	.flags = IRQCHIP_SKIP_SET_WAKE,
};

static int sim_irq_map(struct irq_domain *domain, unsigned int irq, irq_hw_number_t pin)
{
	irq_set_chip_and_handler(irq, &sim_irq_chip, handle_edge_irq);

	return 0;
}

static const struct irq_domain_ops sim_irq_domain_ops = {
	.map = sim_irq_map,
	.xlate = irq_domain_xlate_twocell,
};

static int sim_gpio_to_irq(struct gpio_chip *chip, unsigned int pin)
{
	return irq_create_mapping(sim_irq_domain, pin) ?: -ENXIO;
}

static int sim_gpio_get(struct gpio_chip *chip, unsigned int pin)
{
	return sim_pin_level(pin);
}

static int sim_gpio_get_direction(struct gpio_chip *chip, unsigned int pin)
{
	return sim_pins[pin].output ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int sim_gpio_direction_input(struct gpio_chip *chip, unsigned int pin)
{
	sim_pins[pin].output = false;

	return 0;
}

static int sim_gpio_direction_output(struct gpio_chip *chip, unsigned int pin, int value)
{
	ndelay(SIM_PIN_WRITE_NS);

	guard(spinlock_irqsave)(&sim_lock);

	sim_pins[pin].output = true;
	sim_pin_drive(pin, value);

	return 0;
}

static MINIPANEL_GPIO_SET_TYPE sim_gpio_set(struct gpio_chip *chip, unsigned int pin, int value)
{
	if (sim_pins[pin].output)
		sim_gpio_direction_output(chip, pin, value);

	return (MINIPANEL_GPIO_SET_TYPE)0;
}

/* A Pi makes a freed pin an input, which drives nothing. */
static void sim_gpio_free(struct gpio_chip *chip, unsigned int pin)
{
	sim_gpio_direction_input(chip, pin);
}

static struct gpio_chip sim_gpio_chip = {
	.label = "sim-gpio",
	.base = -1,
	.ngpio = SIM_PINS,
	.free = sim_gpio_free,
	.get_direction = sim_gpio_get_direction,
	.direction_input = sim_gpio_direction_input,
	.direction_output = sim_gpio_direction_output,
	.get = sim_gpio_get,
	.set = sim_gpio_set,
	.to_irq = sim_gpio_to_irq,
};

static int sim_gpio_probe(struct platform_device *pdev)
{
	minipanel_hrtimer_setup(&sim_irq_timer, sim_irq_deliver);

	sim_irq_domain = irq_domain_create_linear(dev_fwnode(&pdev->dev), SIM_PINS,
						  &sim_irq_domain_ops, NULL);
	if (!sim_irq_domain)
		return -ENOMEM;

	sim_gpio_chip.parent = &pdev->dev;

	return devm_gpiochip_add_data(&pdev->dev, &sim_gpio_chip, NULL);
}

static const struct of_device_id sim_gpio_of_match[] = {
	{ .compatible = "minipanel,sim-gpio" },
	{ }
};

struct platform_driver sim_gpio_driver = {
	.driver = {
		.name = "sim-gpio",
		.of_match_table = sim_gpio_of_match,
		.suppress_bind_attrs = true,
	},
	.probe = sim_gpio_probe,
};
