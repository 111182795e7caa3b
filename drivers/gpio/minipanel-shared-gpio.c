// SPDX-License-Identifier: GPL-2.0
/*
 * D/C and reset lines that are wired to more than one display or touch chip.
 *
 * gpiolib's non-exclusive requests count no users: the first device to unbind
 * would take the line from the others.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/module.h>
#include <linux/slab.h>

#include <minipanel/shared-gpio.h>

static LIST_HEAD(minipanel_gpios);
static DEFINE_MUTEX(minipanel_gpios_lock);

static void minipanel_gpio_put(void *data)
{
	struct minipanel_gpio *gpio = data;

	guard(mutex)(&minipanel_gpios_lock);

	if (--gpio->users)
		return;

	list_del(&gpio->node);
	gpiod_put(gpio->desc);
	mutex_destroy(&gpio->lock);
	kfree(gpio);
}

static struct minipanel_gpio *minipanel_gpio_join(struct device *dev,
						  const char *con_id)
{
	struct minipanel_gpio *gpio;
	struct gpio_desc *desc;

	desc = gpiod_get(dev, con_id, GPIOD_ASIS | GPIOD_FLAGS_BIT_NONEXCLUSIVE);

	list_for_each_entry(gpio, &minipanel_gpios, node) {
		if (gpio->desc == desc) {
			gpio->users++;
			return gpio;
		}
	}

	return ERR_PTR(-EBUSY);
}

static struct minipanel_gpio *minipanel_gpio_get(struct device *dev,
						 const char *con_id,
						 enum gpiod_flags flags)
{
	struct minipanel_gpio *gpio;
	struct gpio_desc *desc;

	guard(mutex)(&minipanel_gpios_lock);

	desc = gpiod_get_optional(dev, con_id, flags);
	if (desc == ERR_PTR(-EBUSY))
		return minipanel_gpio_join(dev, con_id);
	if (IS_ERR_OR_NULL(desc))
		return ERR_CAST(desc);

	gpio = kzalloc(sizeof(*gpio), GFP_KERNEL);
	if (!gpio) {
		gpiod_put(desc);
		return ERR_PTR(-ENOMEM);
	}

	gpio->desc = desc;
	gpio->users = 1;
	mutex_init(&gpio->lock);
	list_add(&gpio->node, &minipanel_gpios);

	return gpio;
}

/**
 * devm_minipanel_gpio_get() - get an optional output that may be shared
 * @dev: the consumer
 * @con_id: the property's name, without "-gpios"
 * @flags: applied only if @dev is the first user
 *
 * Return: the line, NULL if there is none, or an error that has been logged.
 */
struct minipanel_gpio *devm_minipanel_gpio_get(struct device *dev,
					       const char *con_id,
					       enum gpiod_flags flags)
{
	struct minipanel_gpio *gpio = minipanel_gpio_get(dev, con_id, flags);
	int ret;

	if (gpio == ERR_PTR(-EBUSY))
		return dev_err_ptr_probe(dev, -EBUSY,
					 "%s-gpios: another driver has this pin; choose a free one\n",
					 con_id);
	if (IS_ERR(gpio))
		return dev_err_cast_probe(dev, gpio, "%s-gpios: no such pin\n",
					  con_id);
	if (!gpio)
		return NULL;

	ret = devm_add_action_or_reset(dev, minipanel_gpio_put, gpio);

	return ret ? ERR_PTR(ret) : gpio;
}
EXPORT_SYMBOL_GPL(devm_minipanel_gpio_get);

/**
 * minipanel_reset_is_exclusive() - tell whether a pulse can be counted on
 * @reset: the line, or NULL
 *
 * Return: true if the line exists and has no other user.
 */
bool minipanel_reset_is_exclusive(struct minipanel_gpio *reset)
{
	guard(mutex)(&minipanel_gpios_lock);

	return reset && reset->users == 1;
}
EXPORT_SYMBOL_GPL(minipanel_reset_is_exclusive);

/**
 * minipanel_reset_get() - take a chip out of reset and keep it there
 * @reset: the line, or NULL
 * @pulse_us: how long to assert it first, if no other chip on it is in use
 *
 * Return: true if the chip got that pulse.
 */
bool minipanel_reset_get(struct minipanel_gpio *reset, unsigned int pulse_us)
{
	if (!reset)
		return false;

	guard(mutex)(&reset->lock);

	if (reset->awake++)
		return false;

	gpiod_set_value_cansleep(reset->desc, 1);
	fsleep(pulse_us);
	gpiod_set_value_cansleep(reset->desc, 0);

	return true;
}
EXPORT_SYMBOL_GPL(minipanel_reset_get);

/**
 * minipanel_reset_put() - undo minipanel_reset_get()
 * @reset: the line, or NULL
 * @assert: assert the line, if no other chip on it is in use
 */
void minipanel_reset_put(struct minipanel_gpio *reset, bool assert)
{
	if (!reset)
		return;

	guard(mutex)(&reset->lock);

	if (!--reset->awake && assert)
		gpiod_set_value_cansleep(reset->desc, 1);
}
EXPORT_SYMBOL_GPL(minipanel_reset_put);

MODULE_DESCRIPTION("Shared D/C and reset lines for minipanel");
MODULE_LICENSE("GPL");
