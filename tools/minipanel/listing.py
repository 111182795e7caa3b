# SPDX-License-Identifier: GPL-2.0
"""`minipanel list`."""

import textwrap

from . import Mistake
from .catalogue import GENERIC_DEFAULTS, MODULES, Module, describe, status

WIDTH = 79


def entry(name: str, text: str, indent: int, column: int) -> str:
    """A name, and its text wrapped in a column beside or below it."""
    head = ' ' * indent + name
    body = textwrap.fill(text, WIDTH, initial_indent=' ' * column,
                         subsequent_indent=' ' * column,
                         break_on_hyphens=False)
    return head + (body[len(head):] if len(head) < column else f'\n{body}')


def remarks(module: Module) -> str:
    return GENERIC_DEFAULTS if module.overlay.endswith('generic') else ''


def _print_module(module: Module) -> None:
    print(f'{module.overlay}: {module.title}')
    for interface in module.interfaces:
        print(entry(interface.name, f'{interface.text} ({status(interface)})',
                    2, 10))


def show(overlay: str | None) -> None:
    if not overlay:
        for module in MODULES:
            _print_module(module)
        print('\n"minipanel list OVERLAY" gives the parameters of one.')
        return

    found = [module for module in MODULES
             if module.overlay in (overlay, f'minipanel-{overlay}')]
    if not found:
        raise Mistake(f'no overlay "{overlay}"; there are '
                      + ', '.join(module.overlay for module in MODULES))
    _print_module(found[0])
    print('\nParameters:')
    for parameter in found[0].parameters:
        print(entry(parameter.name, describe(parameter), 2, 28))
    if remarks(found[0]):
        print('\n' + textwrap.fill(remarks(found[0]), WIDTH))
