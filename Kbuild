# SPDX-License-Identifier: GPL-2.0

subdir-ccflags-y += -I$(src)/include

# The drivers are built out of tree. Only kunit.py puts us into one.
ifdef KBUILD_EXTMOD
obj-m += drivers/gpio/
obj-m += drivers/gpu/drm/panel/
obj-m += drivers/gpu/drm/tiny/minipanel/
obj-m += drivers/input/touchscreen/
obj-$(MINIPANEL_SIMULATOR) += tests/sim/
else
obj-$(CONFIG_MINIPANEL_KUNIT_TEST) += tests/kunit/
endif
