# SPDX-License-Identifier: GPL-2.0
"""`make lint`: the kernel's checkers on C, and the usual ones on the rest."""

import os
import re
import subprocess
import sys
from pathlib import Path

from . import PROJECT, SimError, build, kernel

CHECKPATCH_IGNORED = (
    # Our compatibles are not in the kernel's own bindings.
    'UNDOCUMENTED_DT_STRING',
    # Out of tree, one header has to know about versions.
    'LINUX_VERSION_CODE', 'CONSTANT_COMPARISON',
)


def _files(*patterns: str) -> list[str]:
    found = (path.relative_to(PROJECT) for pattern in patterns
             for path in PROJECT.rglob(pattern))
    return sorted(str(path) for path in found
                  if path.parts[0] not in ('out', '.git')
                  and not path.name.endswith('.mod.c'))


def _scripts() -> list[str]:
    return [name for name in _files('*') if (PROJECT / name).is_file()
            and re.match(rb'#!.*\b(ba)?sh\n', (PROJECT / name).read_bytes())]


def _passes(name: str, *command: str | Path) -> bool:
    kernel.say(name)
    return subprocess.call(command, cwd=PROJECT) == 0


def _checkpatch() -> bool:
    kernel.say('checkpatch')
    files = _files('*.c', '*.h', 'Kconfig', '*.dts', '*.dtsi')
    shares = len(os.sched_getaffinity(0))
    runs = [subprocess.Popen(
        [kernel.source() / 'scripts/checkpatch.pl', '--strict', '--no-tree',
         '--terse', '--no-summary', '--show-types',
         f'--ignore={",".join(CHECKPATCH_IGNORED)}', '--file',
         *files[share::shares]], cwd=PROJECT)
        for share in range(min(shares, len(files)))]
    return not any([run.wait() for run in runs])


def _compiler_and_sparse() -> bool:
    """Kbuild checks only what it compiles, so keep no object that warned."""
    kernel.say('W=1 and sparse')
    sources = build.workspace('lint')
    with kernel.locked(sources):
        kernel.copy_project(sources)
        try:
            output = kernel.run(
                *kernel.make(kernel.simulator()), '-s', f'M={sources}', 'W=1',
                'C=1', 'MINIPANEL_SIMULATOR=m', 'MINIPANEL_LINT=y', 'modules')
        except SimError as error:
            output = str(error)
        if output:
            print(output.replace(f'{sources}/', ''))
            for stale in sources.rglob('*.o'):
                stale.unlink()
    return not output


def main() -> int:
    python = sys.executable, '-m'
    results = [
        _checkpatch(),
        _compiler_and_sparse(),
        _passes('flake8', *python, 'flake8', *_files('*.py')),
        _passes('mypy', *python, 'mypy'),
        _passes('shellcheck', 'shellcheck', *_scripts()),
    ]
    return int(not all(results))
