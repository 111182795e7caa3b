# SPDX-License-Identifier: GPL-2.0
"""Runs inside the simulated machine. Standard library only, to start fast."""

INIT_MARK = 'minisim: init'
