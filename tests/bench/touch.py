# SPDX-License-Identifier: GPL-2.0
"""The same fingers and faults through our touch drivers and mainline's."""

from typing import Any

from minisim import board
from minisim.machine import Device, Machine

# Each ends with the number of fingers that are then on the glass.
SEQUENCES: dict[str, tuple[list[str], int]] = {
    'one finger held': (['press 0 50 60'], 1),
    'tap': (['press 0 50 60', 'lift 0'], 0),
    'first of two fingers lifts': (
        ['press 0 50 60', 'press 1 150 160', 'lift 0'], 1),
    'interrupt of the lift is lost': (
        ['quirk loses-lift-interrupt 1', 'press 0 50 60', 'lift 0'], 0),
    'no lift record': (
        ['quirk omits-lift-record 1', 'press 0 50 60', 'lift 0'], 0),
    'unused records read as zeros': (
        ['quirk zeroed-records 1', 'press 0 50 60', 'lift 0'], 0),
    'all-FF frame under a finger': (
        ['press 0 50 60', 'frame ' + 'ff' * 22], 0),
    'all-zero frame': (['frame ' + '00' * 22], 0),
    'position off the glass': (['press 0 900 60'], 0),
    'read of the lift fails': (['press 0 50 60', 'lift 0; fail 0 1'], 0),
    'chip hangs under a finger': (
        ['press 0 50 60', 'quirk hung 1; lift 0'], 0),
}

MAINLINE: dict[str, dict[str, Any]] = {
    'mct024': {'compatible': 'focaltech,ft6236', 'touchscreen-size-x': 240,
               'touchscreen-size-y': 320},
    'tst013': {'compatible': 'sitronix,st1633', 'gpios': ('&gpio', 27, 1)},
}
STEP_TIME = 0.25


def contacts_after(panel: str, mainline: bool, steps: list[str]) -> int:
    display = board.Display(
        panel, touch_properties=MAINLINE[panel] if mainline else {})
    with Machine(display) as machine:
        screen = machine.guest('evdev').Touchscreen('/dev/input/event0')
        machine.sleep(1)
        for step in steps:
            for command in step.split('; '):
                (Device(machine, 'i2c1') if command.startswith('fail')
                 else machine.touch).control(command)
            machine.sleep(STEP_TIME)
            screen.contacts()
        return len(screen.contacts())
