"""Hands the patch on to the workers that a program starts without a fork of its own.

The pools send each new worker some data, which it unpickles before it loads the program. A prologue in there calls
_worker.py. So no file or variable is involved, and no other process pays for it.
"""

import functools
import sys
from typing import Any

from . import _report, _threads
from ._stand_in import StandIn
from ._targets import Function


def _inheritance() -> tuple[float | None, str | None, int]:
    return StandIn.tolerance, _report.folder, _threads.most_for_workers()


def _prologue(function: str, *arguments: object) -> str:
    """Another interpreter, which may not have this package, skips it."""
    path = [folder for folder in sys.path if type(folder) is str]
    return (
        f"import sys\nif (sys.prefix, sys.version) == {(sys.prefix, sys.version)!a}:\n"
        f"    sys.path[:] = {path!a}\n"
        f"    import {__package__}._worker as worker\n"
        f"    worker.{function}(*{arguments!a})\n"
    )


class _RunWhenUnpickled(str):
    def __reduce__(self) -> tuple[Function, tuple[str, dict[str, Any]]]:
        return exec, (str(self), {})


def _prepare_worker(home: str, get_preparation_data: Function, /, *args: Any, **kwargs: Any) -> Any:
    prologue = _prologue("join_pool", home, *_inheritance())
    return {**get_preparation_data(*args, **kwargs), "extbinomial": _RunWhenUnpickled(prologue)}


def _start_fork_server(home: str, spawnv_passfds: Function, /, path: Any, args: Any, passfds: Any) -> Any:
    """The server may load the program for its workers, before any of them gets its data."""
    args = list(args)
    for at, argument in enumerate(args):
        if isinstance(argument, str) and ".forkserver import main; main(" in argument:
            args[at] = _prologue("serve_forks", StandIn.tolerance, _report.folder) + argument
            break
    return spawnv_passfds(path, args, passfds)


def _get_joblibs_pool(home: str, get_executor: Function, /, *args: Any, env: Any = None, **kwargs: Any) -> Any:
    """joblib keeps its workers for the next call unless a variable changes, which is all that this one is for."""
    return get_executor(*args, env={**(env or {}), "EXTBINOMIAL_PATCH": ascii(_inheritance())}, **kwargs)


# By its module: a function's name, and what its calls go through.
LAUNCHERS: dict[str, tuple[str, Function]] = {
    **{
        f"{package}.spawn": ("get_preparation_data", _prepare_worker)
        for package in ("multiprocessing", "multiprocess", "loky.backend", "joblib.externals.loky.backend")
    },
    **{f"{package}.util": ("spawnv_passfds", _start_fork_server) for package in ("multiprocessing", "multiprocess")},
    "joblib._parallel_backends": ("get_memmapping_executor", _get_joblibs_pool),
}


class _Wrapper:
    def __init__(self, home: str, original: Function) -> None:
        functools.update_wrapper(self, original)
        self.home, self.original = home, original

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        if StandIn.tolerance is None:  # another library has wrapped this in its turn, so it could not be taken away
            return self.original(*args, **kwargs)
        return LAUNCHERS[self.home][1](self.home, self.original, *args, **kwargs)


def wrap(home: str) -> None:
    name = LAUNCHERS[home][0]
    original = getattr(sys.modules.get(home), name, None)
    if original is not None:
        setattr(sys.modules[home], name, _Wrapper(home, original))


def unwrap() -> None:
    for home, (name, _) in LAUNCHERS.items():
        wrapper = getattr(sys.modules.get(home), name, None)
        if isinstance(wrapper, _Wrapper):
            setattr(sys.modules[home], name, wrapper.original)
