# SPDX-License-Identifier: GPL-2.0
"""The picture heals itself, with no new frame from the client."""

import itertools

import pytest

from minisim.board import Display
from minisim.pictures import differing
from support import (BUS_FAULTS, DRIVER, SWITCHED, Client,
                     assert_dark_and_asleep, expected_view, logged)

LOST = ['lost its set-up', 'the line is silent']
BUSES = [
    ('mct024', '', 'pi4'),
    ('mct024', 'interface=3wire', 'pi5'),
    ('tst013', '', 'pi4'),
    ('tst013', 'interface=2lane', 'quad'),
    ('ydp150', '', 'pi4'),
    ('ydp150', 'lanes=4,cabc', 'flash'),
]
each_bus = pytest.mark.parametrize('panel, params, host', BUSES)


def each_message(machine, action, step=1):
    """Runs `action` with one message failing, for each that it sends."""
    for passed in itertools.count(0, step):
        failed = machine.spi.status()['failed']
        machine.spi.control(f'fail {passed} 1')
        action()
        machine.spi.control('fail 0 0')
        if machine.spi.status()['failed'] == failed:
            assert passed > 0
            return
        yield passed


@each_bus
def test_each_message_of_an_update_fails_in_turn(boot, panel, params, host):
    machine = boot(panel, f'{params},write-only', host=host,
                   warnings=BUS_FAULTS)
    client = Client(machine.glass)
    client.check()

    def update():
        nonlocal before
        before = expected_view(machine.glass, client.picture)
        machine.glass.record()
        client.card.dirty(client.fb, [client.paint(100, 10, 8, 8),
                                      client.paint(60, 90, 120, 60)])
        machine.sleep(0.06)

    before = None
    for _ in each_message(machine, update):
        client.check(within=0.9)
        # No pixel has ever been anything but its old value or its new one.
        after = expected_view(machine.glass, client.picture)
        for _, view in machine.glass.recording():
            assert not (differing(view, before) & differing(view, after)).any()


@each_bus
def test_each_message_of_switching_fails_in_turn(boot, panel, params, host):
    machine = boot(Display(panel, params, **SWITCHED), host=host,
                   warnings=BUS_FAULTS + ['failed to .*able backlight'])
    client = Client(machine.glass)

    def cycle():
        client.card.set_active(False)
        client.card.set_active(True)

    # Most of an ST77916's several hundred messages are like their neighbours.
    for _ in each_message(machine, cycle, 7 if panel == 'ydp150' else 1):
        client.check(within=1)
    assert machine.glass.status()['noise_refreshes'] == 0


@each_bus
def test_controller_that_resets_itself_is_back_in_two_seconds(
        boot, panel, params, host):
    machine = boot(panel, params, host=host, warnings=LOST)
    client = Client(machine.glass)
    for delay in 0.1, 0.37, 0.52:
        client.check(within=delay + 0.5)
        machine.glass.control('glitch')
        assert not machine.glass.view().any()
        client.check(within=2)
    assert machine.glass.stats()['restarts'] == 3


@pytest.mark.parametrize('line', ['stuck-low', 'stuck-high'])
def test_read_line_that_sticks_causes_no_reset_loop(boot, line):
    machine = boot(warnings=LOST)
    client = Client(machine.glass)
    machine.glass.control(f'read-line {line}')
    client.check(within=60)
    assert machine.glass.stats()['restarts'] == 0

    # As when a loose cable goes back in
    machine.glass.control('glitch')
    machine.sleep(5)
    machine.glass.control('read-line miso')
    client.check(within=2)


def test_write_only_display_is_restarted_by_hand(boot):
    machine = boot('mct024', 'write-only')
    client = Client(machine.glass)
    machine.glass.control('glitch')
    machine.sleep(5)
    assert not machine.glass.view().any()
    with pytest.raises(OSError):
        machine.system.write(f'{machine.glass.sysfs}/restart', 'soon')
    machine.system.write(f'{machine.glass.sysfs}/restart', '1')
    client.check(within=0.1)


@each_bus
def test_periodic_refresh_heals_and_never_blinks(boot, panel, params, host):
    machine = boot(panel, f'{params},write-only,refresh-ms=2000', host=host)
    client = Client(machine.glass)
    client.check()
    machine.glass.record()
    machine.sleep(10.3)
    # An ST77916's picture is not to be relied on while a page is open.
    assert panel == 'ydp150' or not machine.glass.recording()

    machine.glass.control('glitch')
    client.check(within=3.5)


@each_bus
def test_dead_bus_hangs_nothing_and_recovers(boot, panel, params, host):
    machine = boot(panel, params, host=host, warnings=BUS_FAULTS)
    client = Client(machine.glass)
    client.check()
    machine.spi.control('fail 0 1000000')

    start = machine.system.now()
    for step in range(100):
        client.update(step, 100, 50, 50)
    assert machine.system.now() - start < 10

    failed = machine.spi.status()['failed']
    machine.sleep(600)
    assert machine.spi.status()['failed'] - failed <= 3 * 125
    assert len(logged(machine, 'will (repaint|try again)')) <= 2

    machine.spi.control('fail 0 0')
    client.check(within=6)


def test_unbind_and_unload_during_flips_with_files_mapped(boot):
    machine = boot('tst013', 'touch=off')
    for round_number in range(200):
        memory = machine.guest('fbdev').Mapping(
            machine.glass.node('graphics/fb*'))
        card = machine.glass.card()
        fbs = [card.framebuffer(240, 240, 'RG16', 480, bytes([value]) * 50000)
               for value in (0x55, 0xaa)]
        card.show(fbs[1])
        card.play_in_background(fbs)
        machine.sleep(0.001 * (round_number % 50))

        if round_number % 10:
            machine.system.write(f'{DRIVER}/unbind', 'spi0.0')
        else:
            machine.system.check('rmmod', 'minipanel-spi')
        assert_dark_and_asleep(machine.glass)

        memory.write(b'after')
        card.write(fbs[0], b'after')
        machine.sleep(0.1)
        memory.close()
        card.close()

        if round_number % 10:
            machine.system.write(f'{DRIVER}/bind', 'spi0.0')
        else:
            machine.system.check('rmmod', 'panel-minipanel', 'minipanel',
                                 'minipanel-shared-gpio')
            machine.system.check('modprobe', 'minipanel-spi')
    Client(machine.glass).check()
