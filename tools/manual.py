# SPDX-License-Identifier: GPL-2.0
"""Rewrites the parts of the manual that come from the catalogue."""

import re
import textwrap
from collections.abc import Iterable
from pathlib import Path

from minipanel.catalogue import (COMMON, MODULES, TOUCH, Module, Parameter,
                                 describe, status)
from minipanel.listing import WIDTH, entry, remarks

PROJECT = Path(__file__).resolve().parent.parent
MARKED = re.compile(r'(<!-- from the catalogue -->\n).*(<!-- end -->)',
                    re.DOTALL)


def _readme_entry(module: Module) -> str:
    info = textwrap.fill(f'{module.title}. {remarks(module)}'.strip(), WIDTH,
                         initial_indent='Info:   ', subsequent_indent=' ' * 8)
    parameters = '\n'.join(entry(parameter.name, describe(parameter), 8, 32)
                           for parameter in module.parameters)
    return (f'Name:   {module.overlay}\n{info}\n'
            f'Load:   dtoverlay={module.overlay},<param>=<val>\n'
            f'Params:{parameters[len("Params:"):]}\n')


def _section(title: str, parameters: Iterable[Parameter],
             remark: str = '') -> str:
    rows = ''.join(f'| `{p.name}` | {describe(p)} |\n' for p in parameters)
    lead = textwrap.fill(remark, WIDTH) + '\n\n' if remark else ''
    return f'\n## {title}\n\n{lead}| Parameter | Meaning |\n|---|---|\n{rows}'


def _parameters() -> str:
    own = (_section(module.overlay, (p for p in module.parameters
                                     if p not in COMMON + TOUCH),
                    remarks(module)) for module in MODULES)
    return (_section('Every overlay', COMMON)
            + _section('Modules with touch', TOUCH) + ''.join(own))


def _interfaces() -> str:
    rows = ''.join(
        f'| `{module.overlay}` | {interface.text} | `{interface.name}` '
        f'| {status(interface)} |\n'
        for module in MODULES for interface in module.interfaces)
    return ('| Overlay | Interface | `interface=` | Status |\n'
            f'|---|---|---|---|\n{rows}')


def pages() -> dict[Path, str]:
    """Returns each file as it should be."""
    def filled(path: Path, text: str) -> str:
        return MARKED.sub(lambda match: f'{match[1]}{text}\n{match[2]}',
                          path.read_text())

    parameters = PROJECT / 'docs/parameters.md'
    modules = PROJECT / 'docs/modules.md'
    return {
        PROJECT / 'arch-dts-overlays/README':
            '\n\n'.join(map(_readme_entry, MODULES)),
        parameters: filled(parameters, _parameters()),
        modules: filled(modules, '\n' + _interfaces()),
    }


if __name__ == '__main__':
    for page, content in pages().items():
        page.write_text(content)
