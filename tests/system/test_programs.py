# SPDX-License-Identifier: GPL-2.0
"""Real programs, judged by what the glass shows."""

import numpy
import pytest

from minisim import pictures
from support import assert_shows


def assert_shows_what_it_drew(glass, process, seconds):
    """Freezes the program, and compares the glass with its framebuffer."""
    status, output = process.wait(seconds)
    assert status is None, output
    process.pause()
    glass.machine.sleep(0.5)
    picture = pictures.decode(*glass.machine.guest('kms').scanout(
        f'/dev/dri/{glass.node("drm/card*")}'))
    assert len(numpy.unique(picture.reshape(-1, 3), axis=0)) > 8
    assert_shows(glass, picture)
    return output


def start_modetest(machine):
    width, height = (320, 240) if machine.glass.display.rotation % 180 else (
        240, 320)
    return machine.system.Process('modetest', '-M', 'minipanel', '-s',
                                  f'SPI-1:{width}x{height}')


@pytest.mark.parametrize('host', ['pi4', 'pi5'])
@pytest.mark.parametrize('rotate', [0, 90, 180, 270])
def test_modetest(boot, host, rotate):
    machine = boot('mct024', f'rotate={rotate}', host=host)
    assert_shows_what_it_drew(machine.glass, start_modetest(machine), 1)


def test_kmscube(boot):
    machine = boot()
    machine.glass.record()
    assert_shows_what_it_drew(machine.glass,
                              machine.system.Process('kmscube'), 1)
    assert len(machine.glass.recording()) > 10


def test_weston(boot):
    machine = boot('mct024', 'rotate=90')
    weston = machine.system.Process(
        'weston', '--backend=drm-backend.so', '--use-pixman', '--seat=seat1',
        '--drm-device=card0', '--continue-without-input')
    assert_shows_what_it_drew(machine.glass, weston, 5)
