# SPDX-License-Identifier: GPL-2.0
"""The simulated machine's init: sets it up, then obeys the host.

Arguments: the directory for /lib/modules, the one for /lib/firmware, and the
parameters of the board's module.
"""

import importlib
import io
import os
import pickle
import sys
from typing import Any

from . import INIT_MARK, system

PLAIN = (type(None), bool, int, float, str, bytes, tuple, list, dict, type,
         BaseException)
HOST_ONLY = ('dev', 'proc', 'sys', 'run', 'lib')
MS_BIND = 0x1000

objects: list[Any] = []


def _enter_own_root(modules: str, firmware: str) -> None:
    """The host's files, but for those that belong to a kernel.

    Kernel threads share init's root, so the firmware loader follows.
    """
    root = '/dev/root'
    os.mkdir(root)
    system.mount('tmpfs', root, 'tmpfs')
    for entry in os.scandir('/'):
        if entry.name in HOST_ONLY:
            continue
        if entry.is_symlink():
            os.symlink(os.readlink(entry), f'{root}/{entry.name}')
        elif entry.is_dir():
            os.mkdir(f'{root}/{entry.name}')
            system.mount(entry.path, f'{root}/{entry.name}', '', MS_BIND)

    for name in (*HOST_ONLY, 'run/home'):
        os.mkdir(f'{root}/{name}', 0o700 if '/' in name else 0o755)
    links = {name: f'/usr/lib/{name}' for name in os.listdir('/usr/lib')}
    links.update(modules=modules, firmware=firmware)
    for name, target in links.items():
        os.symlink(target, f'{root}/lib/{name}')

    os.chroot(root)
    os.chdir('/')
    system.mount('devtmpfs', '/dev', 'devtmpfs')
    os.mkdir('/dev/shm')
    for kind, place in (('tmpfs', '/dev/shm'), ('proc', '/proc'),
                        ('sysfs', '/sys'), ('debugfs', '/sys/kernel/debug')):
        system.mount(kind, place, kind)


class _Replies(pickle.Pickler):
    """Objects that are more than data stay here; the host gets a number."""

    def persistent_id(self, value: Any) -> int | None:
        if isinstance(value, PLAIN):
            return None
        objects.append(value)
        return len(objects) - 1


def _serve() -> None:
    channel = os.open('/sys/kernel/debug/sim/channel', os.O_RDWR)
    requests = io.BufferedReader(io.FileIO(channel, 'r', closefd=False),
                                 1 << 16)
    replies = io.BufferedWriter(io.FileIO(channel, 'w', closefd=False))
    while requests.peek(1):
        target, name, arguments, keywords = pickle.load(requests)
        try:
            owner = (objects[target] if isinstance(target, int) else
                     importlib.import_module(f'{__package__}.{target}'))
            result = getattr(owner, name)(*arguments, **keywords)
        except Exception as error:
            result = error
        _Replies(replies).dump(result)
        replies.flush()


def main(modules: str, firmware: str, *board_parameters: str) -> None:
    _enter_own_root(modules, firmware)
    os.environ.update(PATH='/usr/local/bin:/usr/bin:/usr/sbin:/bin:/sbin',
                      HOME='/run/home', XDG_RUNTIME_DIR='/run/home',
                      LIBSEAT_BACKEND='noop')
    system.write('/dev/kmsg', f'<4>{INIT_MARK}\n')
    system.check('modprobe', 'minipanel-sim', *board_parameters)
    _serve()
    system.power_off()


main(*sys.argv[1:])
