# SPDX-License-Identifier: GPL-2.0
"""Overlay lines that between them use every parameter."""

COMMON = [
    '',
    'spi0-1,speed=0x100000,cpol,cpha,write-only,bgr,invert,rotate=90',
    'spi1-2,reset-gpio=5,dc-gpio=6,backlight-gpio=13,format=rgb666',
    'spi2-0,no-reset,no-backlight,shared-data,firmware=own.bin,rotate=180',
    'spi1-0,backlight-pwm,backlight-pwm-chan=1,backlight-pwm-gpio=13,'
    'backlight-pwm-func=4,backlight-def-brightness=3,refresh-ms=5000',
    'spi0-0,spi1-1,spi2-1,spi2-2,interface=4wire,dc-gpio=24,reset-gpio=25,'
    'no-cs,rotate=270',
]
TOUCH = [
    'touch=off',
    'touch-addr=0x48,touch-reset-gpio=5,touch-int-gpio=6,touch-wakeup',
    'touch-no-reset,touch-poll,touch-gestures',
]
LINES = [(panel, params) for panel, own in {
    'mct024': [*TOUCH, 'interface=3wire,scanline-sync,touch-threshold=40'],
    'tst013': [*TOUCH, 'interface=2lane,te-gpio=22', 'no-te'],
    'ydp150': ['lanes=4,table=5,te-gpio=22,cabc', 'interface=3wire,no-te'],
    'generic': [r'compatible=lcd\0panel-mipi-dbi-spi,width=135,height=240,'
                'x-offset=52,y-offset=40,width-mm=15,height-mm=25,round,'
                'clock-frequency=2000000,interface=qspi,lanes=2,te-gpio=4'],
}.items() for params in COMMON + own]
OVERLAYS = sorted({panel for panel, _ in LINES})
