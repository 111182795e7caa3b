# SPDX-License-Identifier: GPL-2.0

subdir-ccflags-y += -I$(src)/include

obj-$(CONFIG_MINIPANEL_KUNIT_TEST) += tests/kunit/
