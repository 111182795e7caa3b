# SPDX-License-Identifier: GPL-2.0
"""The picture heals on GPIOs, SMI and PIO, with no new frame from a client."""

import contextlib

import pytest

from minisim.parallel import Parallel
from minisim.pictures import differing
from support import (BUS_FAULTS, LOST, Client, each_message, expected_view,
                     is_bound, logged, slow)
from test_parallel import BUSES

ON_PIO = [('mct024', 'pio', 'bits16'), ('ydp150', 'pio-qspi', ''),
          ('tst013', 'pio', '')]
each_pio_bus = pytest.mark.parametrize('panel, link, params', ON_PIO)
QUICK = [('mct024', 'gpio', 'bits16', 'rgb565'),
         ('mct024', 'smi', 'bits16', 'rgb666'),
         ('ydp150', 'smi', '', 'rgb565'), ('ydp150', 'pio', '', 'rgb565'),
         *((*bus, 'rgb565') for bus in ON_PIO)]
ALL = [(*bus, wire) for bus in BUSES
       for wire in ('rgb565', 'rgb666', 'bgr565', 'bgr666')]


@pytest.mark.parametrize('panel, link, params, wire', [
    *QUICK, *(slow(*case) for case in ALL if case not in QUICK)])
def test_controller_that_resets_itself_is_back_in_seconds(boot, panel, link,
                                                          params, wire):
    machine = boot(Parallel(panel, f'{params},format={wire}', link=link),
                   warnings=LOST)
    bits = (6, 6, 6) if '666' in wire else (5, 6, 5)
    client = Client(machine.glass)
    client.check(bits=bits)
    machine.glass.control('glitch')
    assert not machine.glass.view().any()
    client.check(bits=bits, within=2.3 if link == 'gpio' else 2)
    assert machine.glass.stats()['restarts'] == 1


@each_pio_bus
def test_each_call_of_an_update_fails_in_turn(boot, panel, link, params):
    machine = boot(Parallel(panel, f'{params},write-only', link=link),
                   warnings=BUS_FAULTS)
    client = Client(machine.glass)
    client.check()

    def update():
        nonlocal before
        before = expected_view(machine.glass, client.picture)
        machine.glass.record()
        client.update(30, 60, 180, 120)
        machine.sleep(0.06)

    before = None
    for _ in each_message(machine, update):
        client.check()
        # No pixel has ever been anything but its old value or its new one.
        after = expected_view(machine.glass, client.picture)
        for _, view in machine.glass.recording():
            assert not (differing(view, before) & differing(view, after)).any()


@each_pio_bus
def test_each_call_of_a_read_fails_in_turn(boot, panel, link, params):
    machine = boot(Parallel(panel, params, link=link), warnings=BUS_FAULTS)
    client = Client(machine.glass)
    client.check()
    for _ in each_message(machine, lambda: machine.sleep(1.1)):
        client.update(100, 100, 9, 9)
        client.check(within=0.3)
    assert machine.glass.stats()['restarts'] == 0


@each_pio_bus
def test_dead_pio_hangs_nothing_and_recovers(boot, panel, link, params):
    machine = boot(Parallel(panel, params, link=link),
                   warnings=BUS_FAULTS + LOST)
    client = Client(machine.glass)
    client.check()
    machine.host.control('fail 0 1000000')

    start = machine.system.now()
    for step in range(20):
        client.update(step, 100, 50, 50)
    assert machine.system.now() - start < 2
    machine.sleep(60)
    assert len(logged(machine, 'will (repaint|try again)')) <= 2

    machine.host.control('fail 0 0')
    client.check(within=6)


def test_dma_that_never_ends_is_given_up_again_and_again(boot):
    machine = boot(Parallel('mct024', 'bits16,write-only', link='pio'),
                   warnings=BUS_FAULTS + ['DMA wait timed out'])
    client = Client(machine.glass)
    client.check()
    # The PIO driver miscounts by one more each time, past all its buffers.
    for _ in range(6):
        machine.host.control('stall 0 1')
        client.update(100, 100, 9, 9)
        client.check(within=4)
    assert machine.glass.stats()['errors'] >= 6


@pytest.mark.parametrize('link, fault', [('smi', 'fail 5 1'),
                                         ('gpio', 'fail 2000 40')])
def test_words_lost_in_silence_heal_by_refresh(boot, link, fault):
    machine = boot(Parallel('mct024', 'bits16,write-only,refresh-ms=3000',
                            link=link))
    client = Client(machine.glass)
    client.check()
    machine.host.control(fault)
    client.update(100, 100, 40, 40)
    machine.sleep(0.1)
    assert differing(machine.glass.view(), client.picture).any()
    client.check(within=3.5)


@pytest.mark.parametrize('host', ['smi', 'pio'])
def test_display_goes_before_its_host_and_waits_for_it(boot, host):
    machine = boot(Parallel('mct024', 'bits16', link=host))
    drivers = '/sys/bus/platform/drivers'
    machine.system.write(f'{drivers}/sim-{host}/unbind', host)
    assert not is_bound(machine.glass)
    assert not machine.glass.status()['awake']

    machine.system.check('rmmod', f'minipanel-{host}')
    machine.system.check('modprobe', f'minipanel-{host}')
    assert not is_bound(machine.glass)

    machine.system.write(f'{drivers}/sim-{host}/bind', host)
    machine.sleep(1)
    Client(machine.glass).check()


def test_each_call_of_setting_pio_up_fails_with_one_line(boot):
    machine = boot(Parallel('tst013', 'touch=off', link='pio'),
                   warnings=['minipanel,pio: no state machine',
                             'probe with driver .* failed', *BUS_FAULTS])
    driver = '/sys/bus/platform/drivers/minipanel-pio'
    machine.system.write(f'{driver}/unbind', machine.glass.device)
    for passed in range(100):
        machine.host.control(f'fail {passed} 1')
        with contextlib.suppress(OSError):
            machine.system.write(f'{driver}/bind', machine.glass.device)
            break
        assert len(logged(machine, 'no state machine')) == passed + 1

    # More failures than there are machines, and none has been lost.
    assert passed > 4
    Client(machine.glass).check(within=2)
