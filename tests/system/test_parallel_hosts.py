# SPDX-License-Identifier: GPL-2.0
"""The simulator's own GPIO, SMI and PIO hosts, with no driver in between."""

import errno
import struct

import pytest

from minisim import SIM
from minisim.board import Display
from minisim.machine import Device
from support import commands

DC, RD, WR, DATA, CS = 5, 6, 7, range(8, 16), 26
CALLS = '/sys/kernel/debug/sim-client'

NOP, READ_MADCTL, COLUMNS, WRITE, MADCTL = 0x00, 0x0b, 0x2a, 0x2c, 0x36

SMI_PINS = f'''
    &gpio {{ group: group {{
        brcm,pins = <{DC} {RD} {WR} {' '.join(map(str, DATA))}>;
        brcm,function = <5>;
    }}; }};
    &smi {{
        status = "okay";
        pinctrl-names = "default";
        pinctrl-0 = <&group>;
    }};
'''
# A write cycle of 72 ns, and the wait for one
SMI_SETTINGS = 'smi settings', 0, 2, 4, 3, 60
SMI_SETTLE = 'cpu delay', 72

# out pins, 8; nop side 0; nop side 1
WRITER = struct.pack('<3H', 0x6008, 0xb042, 0xb842)
PIO_ORIGIN_ANY = 0xffffffff
PIO_CALL_NS = 44000


class BareModule(Display):
    """An ST7789V on the pins of SMI, with no overlay."""

    def hosts_source(self):
        return ''.join([(SIM / 'parallel/smi.dtsi').read_text(), SMI_PINS,
                        (SIM / 'parallel/pio.dtsi').read_text(),
                        '&gpio { write-ns = <4>; };'])

    def model(self):
        return {'compatible': 'minipanel,sim-st7789v', 'strap': '8080-8',
                'read-line': 'miso', 'data-pins': tuple(DATA), 'wr-pin': WR,
                'rd-pin': RD, 'dc-pin': DC} | self.wiring

    def apply(self, tree):
        pass


class Bench:
    """Makes calls in the kernel, and keeps track of the broken rules."""

    def __init__(self, machine):
        self.machine = machine
        self.gpio, self.smi, self.pio = (Device(machine, name)
                                         for name in ('gpio', 'smi', 'pio'))
        self._rules_seen = []
        machine.system.check('modprobe', 'minipanel-sim-client')

    def call(self, *calls):
        """Each is (name, numbers...). Returns the last one's result."""
        self.machine.system.write(f'{CALLS}/call', '\n'.join(
            f'{name} {",".join(map(str, numbers))}'
            for name, *numbers in calls))
        return int(self.machine.system.read(f'{CALLS}/call').split()[-1])

    def fill(self, data):
        self.machine.system.write(f'{CALLS}/buffer', bytes(data))

    def broken(self):
        """The names of the rules broken since the last time."""
        self.machine.sleep(0.01)
        new = [event for event in self.machine.broken_rules()
               if event not in self._rules_seen]
        self._rules_seen += new
        return {event.words[0] for event in new}

    def last_command(self):
        return commands(self.machine.glass)[-1]

    def waits_for_probe(self, host, call):
        """Returns what the call gives without the host, and with it."""
        results = []
        for action in ('unbind', 'bind'):
            self.machine.system.write(
                f'/sys/bus/platform/drivers/sim-{host}/{action}', host)
            results.append(self.call(call))
        return results


@pytest.fixture
def bench(boot):
    class AnyRule:
        def __contains__(self, rule):
            return True

    benches = []

    def bench(wiring=None):
        module = BareModule(params='touch=0',
                            wiring=wiring or {'cs-tied-low': True})
        benches.append(Bench(boot(module, rules=AnyRule())))
        return benches[-1]

    yield bench
    assert not any(each.broken() for each in benches)


def gpio_word(value, dc, low_ns=11):
    """With writes of 4 ns, WR is low for 4 ns more than `low_ns`."""
    return [('gpio set', DC, dc),
            *(('gpio set', pin, value >> bit & 1)
              for bit, pin in enumerate(DATA)),
            ('gpio set', WR, 0), ('cpu delay', low_ns), ('gpio set', WR, 1),
            ('cpu delay', 50)]


def gpio_command(command, *parameters):
    return gpio_word(command, 0) + [call for value in parameters
                                    for call in gpio_word(value, 1)]


def gpio_bench(bench):
    bench = bench({'cs-pin': CS})
    bench.call(*(('gpio output', pin, 1) for pin in (RD, WR, DC, *DATA)),
               ('gpio output', CS, 0))
    return bench


def test_gpio_times_are_exact_to_the_nanosecond(bench):
    bench = gpio_bench(bench)
    bench.gpio.control('clear')
    bench.call(*gpio_command(MADCTL, 0x08))
    assert bench.last_command() == '36 08'
    assert bench.gpio.status()['writes'] == 22
    assert not bench.broken()

    bench.call(*gpio_word(NOP, 0, low_ns=10))
    assert bench.broken() == {'pulse-low'}


def test_gpio_faults_and_reads(bench):
    bench = gpio_bench(bench)
    bench.call(*gpio_command(MADCTL))
    bench.gpio.control('fail 4 1')
    bench.call(*gpio_word(0x08, 1))
    assert bench.last_command() == '36 00'

    bench.gpio.control(f'double {WR} 2 1')
    bench.call(*gpio_command(COLUMNS, 0, 0, 9))
    assert bench.last_command() == '2a 00000009'

    bench.call(*gpio_command(MADCTL, 0x08), *gpio_command(READ_MADCTL),
               ('gpio set', DC, 1), *(('gpio input', pin) for pin in DATA))
    for _ in 'dummy', 'answer':
        bench.call(('gpio set', RD, 0), ('cpu delay', 400))
        bits = [bench.call(('gpio get', pin)) for pin in DATA]
        bench.call(('gpio set', RD, 1), ('cpu delay', 400))
    assert bits == [0, 0, 0, 1, 0, 0, 0, 0]
    assert not bench.broken()

    bench.call(('gpio set', RD, 0), ('cpu delay', 400), ('gpio set', RD, 1),
               ('gpio output', DATA[0], 0))
    assert 'bus-contention' in bench.broken()


def smi_command(bench, command, data=b''):
    bench.fill(bytes([command, 0, 0, 0]) + bytes(data))
    bench.call(('smi address', 0), ('smi write', 0, 1), SMI_SETTLE,
               ('smi address', 1))
    bench.smi.control('clear')
    bench.call(('smi write', 4, len(data)), SMI_SETTLE)


def test_smi_moves_the_pins_in_its_time(bench):
    bench = bench()
    assert bench.waits_for_probe('smi', ('smi get',)) == [0, 1]
    bench.call(SMI_SETTINGS)

    smi_command(bench, COLUMNS, [0, 1, 0, 9])
    assert bench.last_command() == '2a 00010009'

    # The FIFO, DMA, and DMA with a single cycle
    for length, overhead in (128, 1000), (132, 10000), (133, 11000):
        smi_command(bench, WRITE, bytes(length))
        status = bench.smi.status()
        assert status['bytes'] == length
        assert status['longest_call_ns'] == status['busy_ns']
        assert status['busy_ns'] == overhead + length * 9 * 8

    smi_command(bench, MADCTL, [0x08])
    smi_command(bench, READ_MADCTL)
    bench.call(SMI_SETTINGS, ('smi read', 0, 1),
               SMI_SETTINGS, ('smi read', 1, 1))
    assert bench.machine.system.read(f'{CALLS}/buffer')[1] == 0x08

    bench.smi.control('fail 1 1')
    smi_command(bench, WRITE, bytes(600))
    smi_command(bench, NOP)
    assert bench.machine.glass.events('command')[-2].words == ['2c', '300']


def test_smi_rules(bench):
    bench = bench()
    single = 'smi write', 0, 1
    bench.call(('smi get',), SMI_SETTINGS, ('smi write_stack', 129), single,
               SMI_SETTLE, single)
    assert not bench.broken()

    assert bench.call(('smi settings', 0, 2, 132, 3, 60)) == 4
    assert bench.broken() == {'smi-time'}

    for calls, rules in [
            ([('smi settings', 0, 0, 4, 3, 60)], {'smi-time'}),
            ([('smi settings', 0, 2, 3, 3, 60), ('smi write', 0, 4)],
             {'write-clock'}),
            ([('smi settings', 2, 2, 4, 3, 60), ('smi write', 0, 4)],
             {'smi-mode'}),
            ([('smi settings', 1, 2, 4, 3, 60), ('smi write', 0, 3)],
             {'smi-length', 'pin-not-given'}),
            ([('smi write', 1, 4)], {'smi-alignment'}),
            ([('smi write', 0, 3)], {'smi-done'}),
            ([single, single, ('cpu delay', 71), ('smi address', 0)],
             {'smi-done'}),
            ([('smi read', 0, 2)], {'smi-done', 'read-framing'}),
            ([('smi write_stack', 131)], {'smi-done'}),
            ([('smi write_stack', 132)], {'dma-buffer'}),
            ([('smi address', 2)], {'pin-not-given'}),
            ([('gpio set', WR, 1)], {'pin-not-given'}),
            ([('gpio input', WR), ('smi write', 0, 1)], {'pin-not-given'})]:
        bench.call(SMI_SETTINGS, *calls)
        assert bench.broken() == rules, calls


def pio_start(bench, divider=5):
    """Sends the low byte of each word, in 15 ns for each step of `divider`."""
    bench.fill(WRITER)
    offset = bench.call(('pio open',), ('pio claim',), ('pio add', 3))
    bench.call(('gpio output', DC, 0), ('pio pins', 0, 1 << WR, 1 << WR),
               ('pio directions', 0, 0x1ff << WR, 0x1ff << WR),
               *(('pio take', pin) for pin in (WR, *DATA)),
               ('pio init', 0, offset, offset + 2, DATA[0], 8, WR, 8, divider),
               ('pio channel', 0, 4096, 2), ('pio enable', 0, 1))
    bench.fill(bytes(4096))


def pio_command(bench, command):
    bench.call(('gpio set', DC, 0), ('pio put', 0, command),
               ('cpu delay', 100000), ('gpio set', DC, 1))


def test_pio_shares_machines_and_slots(bench):
    bench = bench()
    assert bench.waits_for_probe('pio', ('pio open',)) == [-errno.ENOENT, 0]
    claims = [bench.call(('pio claim',)) for _ in range(5)]
    assert claims == [0, 1, 2, 3, -1]
    assert bench.pio.status()['longest_call_ns'] == pytest.approx(
        PIO_CALL_NS, rel=0.05)

    offsets = []
    for filler in 1, 1, 2, 3:
        bench.fill([filler] * 32)
        offsets.append(bench.call(('pio add', 16)))
    assert offsets == [16, 16, 0, PIO_ORIGIN_ANY]

    # jmp 2; set x, 1; push: without relocation, nothing would be pushed
    bench.fill(struct.pack('<3H', 0x0002, 0xe021, 0x8020))
    assert bench.call(('pio close',), ('pio open',), ('pio claim',)) == 0
    # As on a Pi, closing frees only once what was added twice.
    assert bench.call(('pio add', 3)) == 13
    bench.call(('pio init', 0, 13, 15, 0, 0, 0, 32, 1), ('pio enable', 0, 1),
               ('pio get', 0))
    assert not bench.broken()

    bench.pio.control('fail 1 1')
    results = [bench.call(('pio empty', 0)) for _ in range(3)]
    assert results == [1, -errno.EIO, 1]


def test_pio_dma_is_asynchronous(bench):
    bench = bench()
    pio_start(bench)
    pio_command(bench, WRITE)
    bench.pio.control('clear')
    assert bench.call(('pio transfer', 0, 4096), ('pio callbacks',)) == 0
    bench.machine.sleep(0.01)
    assert bench.call(('pio callbacks',)) == 1
    assert bench.pio.status()['busy_ns'] == pytest.approx(4096 / 27e6 * 1e9,
                                                          rel=0.05)
    pio_command(bench, NOP)
    assert bench.machine.glass.events('command')[-2].words == ['2c', '1024']

    # At 60 us a word, the callback comes long before the last one is out.
    bench.call(('pio close',))
    pio_start(bench, divider=4000)
    bench.call(('pio transfer', 0, 32))
    bench.machine.sleep(20e-6)
    assert bench.call(('pio callbacks',)) == 2
    assert bench.call(('pio empty', 0)) == 0
    bench.machine.sleep(0.01)

    bench.pio.control('stall 0 1')
    bench.call(('pio transfer', 0, 8), ('pio transfer', 0, 8))
    bench.machine.sleep(1)
    assert bench.call(('pio callbacks',)) == 2

    # Both cancelled transfers still count, so no buffer is ever free again.
    bench.call(('pio close',))
    pio_start(bench)
    assert bench.call(('pio transfer', 0, 8)) == -errno.ETIMEDOUT


def test_pio_rules(bench):
    bench = bench()
    bench.fill(WRITER)
    first = bench.call(('pio open',), ('pio claim',), ('pio add', 3))
    bench.call(('pio init', 0, first, first + 2, 20, 1, 21, 8, 5),
               ('pio take', 20), ('pio take', 21), ('pio enable', 0, 1),
               ('pio put', 0, 1))
    assert bench.broken() == {'pio-direction'}

    bench.call(('pio close',))
    pio_start(bench)
    assert not bench.broken()

    for calls, rule in [
            ([('pio enable', 1, 1)], 'pio-unclaimed'),
            ([('pio pins', 0, 0, 0)], 'pio-enabled'),
            ([('pio get', 0)], 'pio-fifo'),
            ([('pio get_blocking', 0)], 'pio-blocked'),
            ([('pio channel', 0, 4096, 2)], 'dma-twice'),
            ([('pio transfer', 0, 6)], 'dma-length'),
            ([('pio transfer', 0, 4, 1)], 'dma-callback'),
            ([('pio transfer', 0, 4096)] * 3, None),
            ([('pio transfer', 0, 4096)] * 3, 'dma-queue'),
            ([('gpio input', WR), ('pio put', 0, 0)], 'pin-not-given'),
            ([('pio exec', 0, 0xe060)], 'pio-instruction'),
            ([('pio put', 0, 0)] * 9, 'pio-fifo')]:
        bench.call(*calls)
        assert bench.broken() == {rule} - {None}, calls
