"""What a new process does with the patch that _launchers.py has handed on."""

import os
import sys
from typing import Any

from . import _patch, _report, _threads


def join_pool(home: str, tolerance: float, report: str | None, most_threads: int) -> None:
    """`home` is the pool's module whose `prepare` is about to load the program."""
    _report.folder = report
    spawn: Any = sys.modules[home]
    prepare = spawn.prepare

    def inherit() -> None:
        _patch.start(tolerance)
        _threads.become_worker(most_threads)

    def prepare_and_inherit(*args: Any, **kwargs: Any) -> None:
        spawn.prepare = prepare
        prepare(*args, **kwargs)
        inherit()  # the program's first lines have run again, and the parent may have gone back on them since

    inherit()
    spawn.prepare = prepare_and_inherit


def serve_forks(tolerance: float, report: str | None) -> None:
    """Patched only while it loads the program, as it also serves the workers that start after unpatch."""
    _report.folder = report
    _patch.start(tolerance)
    server = os.getpid()
    os.register_at_fork(before=lambda: _patch.unpatch() if os.getpid() == server else None)
