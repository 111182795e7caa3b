# SPDX-License-Identifier: GPL-2.0
"""Measures bus time and CPU cost beside mainline's drivers."""
