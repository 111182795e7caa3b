# SPDX-License-Identifier: GPL-2.0
"""The overlays: their parameters, and real boards' trees."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import manual
from minipanel import catalogue
from minisim import OUT, SimError, build, devicetree, overlay
from minisim.board import Display, device_tree
from overlay_lines import LINES, OVERLAYS
from support import Client

BASE_TREES = sorted(Path(os.environ['PI_DTB_DIR']).rglob('bcm*.dtb')
                    if os.environ.get('PI_DTB_DIR') else [])
each_base_tree = pytest.mark.parametrize(
    'base', BASE_TREES, ids=[f'{p.parent.name}/{p.stem}' for p in BASE_TREES])


@pytest.fixture(autouse=True)
def built():
    build.modules()


def dtbo(panel):
    return OUT / f'overlays/minipanel-{panel}.dtbo'


def merged(base, panel, params):
    tree = devicetree.parse(base.read_bytes())
    overlay.apply(tree, devicetree.parse(dtbo(panel).read_bytes()), params)
    return tree


def flat(node, path=''):
    nodes = {path: node.properties}
    for child in node.children:
        # dtmerge adds the names that a Pi's firmware gives its I2C buses.
        if child.name not in ('aliases', '__symbols__'):
            nodes |= flat(child, f'{path}/{child.name}')
    return nodes


def parameters_of(panel):
    tree = devicetree.parse(dtbo(panel).read_bytes())
    return set(tree.find('/__overrides__').properties)


def test_a_named_directory_has_base_trees():
    assert bool(BASE_TREES) == bool(os.environ.get('PI_DTB_DIR'))


@pytest.mark.parametrize('panel', OVERLAYS)
def test_these_tests_use_every_parameter(panel):
    assert parameters_of(panel) == {
        name for own, params in LINES if own == panel
        for name, _ in overlay.split_parameters(params)}


@each_base_tree
@pytest.mark.parametrize('panel', OVERLAYS)
def test_merges_into_a_real_boards_tree(base, panel, tmp_path):
    subprocess.run(['fdtoverlay', '-i', base, '-o', tmp_path / 'merged.dtb',
                    dtbo(panel)], check=True)

    tree = merged(base, panel, 'spi0-1,reset-gpio=5,backlight-pwm')
    symbols = tree.find('/__symbols__').properties

    def labelled(label):
        return tree.find(devicetree.strings(symbols[label])[0])
    assert labelled('spi0').properties['status'] == b'okay\0'
    assert labelled('spidev1').properties['status'] == b'disabled\0'
    assert labelled('spi0').child('display@1').properties['reset-gpios'] == (
        labelled('gpio').properties['phandle'] + bytes([0, 0, 0, 5,
                                                        0, 0, 0, 1]))


@pytest.mark.skipif(not shutil.which('dtmerge'), reason='no dtmerge on PATH')
@pytest.mark.parametrize('panel', OVERLAYS)
def test_our_helper_agrees_with_dtmerge(panel, tmp_path):
    simulated, result = tmp_path / 'sim.dtb', tmp_path / 'result.dtb'
    simulated.write_bytes(device_tree([], 'pi4', {}))
    for base in [simulated, *BASE_TREES[-1:]]:
        for params in (params for own, params in LINES if own == panel):
            # A Pi has spidev nodes there only after another overlay.
            if base != simulated and re.search('spi[12]-', params):
                continue
            subprocess.run(['dtmerge', base, result, dtbo(panel),
                            *filter(None, params.split(','))], check=True)
            assert flat(merged(base, panel, params)) == flat(
                devicetree.parse(result.read_bytes())), params


@pytest.mark.parametrize('params, error', [
    ('rotation=90', 'rotation: no such parameter; there are .*rotate'),
    ('rotate=45', 'rotate: "45" is not one of 0, 90, 180, 270'),
    ('speed=40M', 'speed: "40M" is not a number'),
    ('dc-gpio=x', 'dc-gpio: "x" is not a number'),
])
def test_bad_parameter_is_named(params, error):
    with pytest.raises(SimError, match=error):
        device_tree([Display('mct024', params)], 'pi4', {})


@pytest.mark.parametrize('params', [
    'spi0-1,reset-gpio=5,dc-gpio=6,backlight-gpio=13',
    'spi1-2,cpol,cpha,backlight-pwm,backlight-pwm-chan=1,'
    'backlight-pwm-gpio=13',
])
def test_custom_wiring_by_parameters_alone(boot, params):
    Client(boot('mct024', params).glass).check()


@pytest.mark.parametrize('module', catalogue.MODULES, ids=lambda m: m.overlay)
def test_catalogue_agrees_with_the_overlay(module):
    panel = module.overlay.removeprefix('minipanel-')
    listed = {parameter.name for parameter in module.parameters}
    assert parameters_of(panel) == (listed - {catalogue.BUS}
                                    | set(catalogue.BUSES))

    tree = devicetree.parse(device_tree([Display(panel)], 'pi4', {}))
    assert tree.find('/spi0/display@0').properties['compatible'] == (
        f'{module.compatible}\0'.encode())

    for parameter in (p for p in module.parameters if p.choices):
        with pytest.raises(SimError) as refusal:
            device_tree([Display(panel, f'{parameter.name}=7')], 'pi4', {})
        offered = str(refusal.value).partition('one of ')[2].split(', ')
        assert set(offered) == set(parameter.choices)


def test_manual_agrees_with_the_catalogue():
    """If not, run "make manual"."""
    for path, content in manual.pages().items():
        assert path.read_text() == content
