# SPDX-License-Identifier: GPL-2.0
"""The minipanel command."""


class Mistake(Exception):
    """Bad input, which one line explains."""
