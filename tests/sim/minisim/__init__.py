# SPDX-License-Identifier: GPL-2.0
"""Builds, boots and drives the simulated Raspberry Pi."""

import os
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[3]
SIM = PROJECT / 'tests' / 'sim'
OUT = PROJECT / 'out'
CACHE = Path(os.environ.get('MINIPANEL_CACHE')
             or Path(os.environ.get('XDG_CACHE_HOME')
                     or Path.home() / '.cache') / 'minipanel').resolve()


class SimError(Exception):
    """A failure that one message explains; shown without a traceback."""
