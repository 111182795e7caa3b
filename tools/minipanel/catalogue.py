# SPDX-License-Identifier: GPL-2.0
"""Modules, interfaces and overlay parameters.

`minipanel list`, `minipanel doctor`, the overlays' README and the manual's
tables all read them from here.
"""

from typing import NamedTuple


class Parameter(NamedTuple):
    name: str
    text: str
    choices: tuple[str, ...] = ()


class Interface(NamedTuple):
    name: str
    text: str
    # What rests on inference; the interface is experimental if anything does.
    inferred: str = ''


class Module(NamedTuple):
    overlay: str
    title: str
    compatible: str
    interfaces: tuple[Interface, ...]
    own_parameters: tuple[Parameter, ...]
    touch_compatible: str = ''

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        names = tuple(interface.name for interface in self.interfaces)
        return (*COMMON, *(TOUCH if self.touch_compatible else ()),
                Parameter('interface', 'What the module is strapped for',
                          names), *self.own_parameters)


BUS = 'spi<n>-<m>'
BUSES = ('spi0-0', 'spi0-1', 'spi1-0', 'spi1-1', 'spi1-2',
         'spi2-0', 'spi2-1', 'spi2-2')

COMMON = (
    Parameter(BUS, 'Bus and chip select: spi0-0 (default), spi0-1, and 0 to 2 '
              'on spi1 and spi2 after an overlay such as spi1-1cs'),
    Parameter('speed', 'Clock in Hz'),
    Parameter('cpha', 'Shifted clock phase'),
    Parameter('cpol', 'Clock idles high'),
    Parameter('write-only', 'Never read from the controller'),
    Parameter('shared-data', 'Read on the MOSI pin; SPI0 up to the Pi 4 only'),
    Parameter('no-cs', 'The module has no CS pin; 4-wire with reset only'),
    Parameter('reset-gpio', 'GPIO for reset (default 25)'),
    Parameter('no-reset', 'Reset is not wired'),
    Parameter('dc-gpio', 'GPIO for D/C on 4-wire (default 24)'),
    Parameter('backlight-gpio', 'GPIO that switches the backlight '
              '(default 12)'),
    Parameter('no-backlight', 'The backlight is hard-wired'),
    Parameter('backlight-pwm', 'Dim the backlight by PWM; turns the '
              'headphone output off'),
    Parameter('backlight-pwm-chan', 'PWM channel (default 0)'),
    Parameter('backlight-pwm-gpio', 'GPIO for PWM (default 12)'),
    Parameter('backlight-pwm-func', 'Function of that GPIO (default 4)'),
    Parameter('backlight-def-brightness', 'PWM level at boot, 0 to 15 '
              '(default 15)'),
    Parameter('rotate', 'Turn picture and touch clockwise',
              ('0', '90', '180', '270')),
    Parameter('bgr', 'Swap red and blue'),
    Parameter('invert', 'Invert the colours'),
    Parameter('format', 'Pixels on the wire (default rgb565)',
              ('rgb565', 'rgb666', 'bgr565', 'bgr666')),
    Parameter('firmware', 'A register table in /lib/firmware'),
    Parameter('refresh-ms', 'Send set-up and picture again this often; '
              '1000 or more'),
)

TOUCH = (
    Parameter('touch', 'touch=off leaves touch out'),
    Parameter('touch-addr', 'Address on I2C1'),
    Parameter('touch-reset-gpio', 'GPIO for the touch reset (default 27); may '
              "be the display's"),
    Parameter('touch-no-reset', 'The touch reset is not wired'),
    Parameter('touch-int-gpio', 'GPIO for the touch interrupt (default 17)'),
    Parameter('touch-poll', 'The touch interrupt is not wired'),
    Parameter('touch-gestures', 'Report swipes as arrow keys, and zooming'),
    Parameter('touch-wakeup', 'A touch ends suspend'),
)

TE = (Parameter('te-gpio', 'GPIO for TE (default 23)'),
      Parameter('no-te', 'TE is not wired'))
LANES = Parameter('lanes', 'Data lanes to ask the host for; a Pi has one',
                  ('1', '2', '4'))

FOUR_WIRE = Interface('4wire', '4-wire SPI')
THREE_WIRE = Interface('3wire', '3-wire SPI')
QSPI = Interface('qspi', 'QSPI on 1, 2 or 4 lanes')
TWO_LANES = Interface('2lane', 'Two data lines')

# The first interface of a module is its default.
MODULES = (
    Module('minipanel-mct024',
           'Midas MCT024N0CW240320PMLIPS (ST7789V, 240x320, FT6236)',
           'midas,mct024n0cw240320pmlips', (FOUR_WIRE, THREE_WIRE),
           (Parameter('scanline-sync', 'Avoid tearing by reading the scan '
                      'line (experimental)'),
            Parameter('touch-threshold', 'Touch threshold, 1 to 255')),
           'midas,mct024-ft6236'),
    Module('minipanel-tst013',
           'Team Source TST013QVHG-06C (GC9A01, 240x240 round, ST1624i)',
           'team-source-display,tst013qvhg-06c',
           (THREE_WIRE, FOUR_WIRE, TWO_LANES), TE,
           'team-source-display,tst013-st1624i'),
    Module('minipanel-ydp150',
           'knitter-switch YDP LCD I R 150 (ST77916, 360x360 round)',
           'knitter-switch,ydp-lcd-i-r-150',
           (QSPI, FOUR_WIRE, THREE_WIRE, TWO_LANES._replace(
               inferred="the pixel layout is assumed to be the GC9A01's")),
           (*TE, LANES,
            Parameter('table', 'One of the shipped register tables',
                      ('1', '2', '4', '5')),
            Parameter('cabc', "The module's CABC pin dims the backlight"))),
    Module('minipanel-generic', 'Any other glass on a DCS controller',
           'minipanel,generic-dcs', (THREE_WIRE, FOUR_WIRE, QSPI),
           (Parameter('compatible', 'As for mipi-dbi-spi: its first entry '
                      'names the table (default panel.bin)'),
            Parameter('width', 'In pixels (default 320)'),
            Parameter('height', 'In pixels (default 240)'),
            Parameter('x-offset', 'First column of the glass in memory'),
            Parameter('y-offset', 'First row of the glass in memory'),
            Parameter('clock-frequency', 'Pixel clock, for the refresh rate '
                      '(default: 60 Hz)'),
            Parameter('width-mm', 'Width of the glass'),
            Parameter('height-mm', 'Height of the glass'),
            Parameter('round', 'Leave out the corners'),
            Parameter('te-gpio', 'GPIO for TE (default none)'), LANES)),
)

GENERIC_DEFAULTS = (
    'As in mipi-dbi-spi, reset, D/C and the backlight are unwired until a '
    'parameter names them, dc-gpio selects 4-wire, and PWM is on GPIO 18 with '
    'function 2.')


def describe(parameter: Parameter) -> str:
    choices = ', '.join(parameter.choices)
    return f'{parameter.text}: {choices}' if choices else parameter.text


def status(interface: Interface) -> str:
    return (f'experimental: {interface.inferred}' if interface.inferred
            else 'documented')
