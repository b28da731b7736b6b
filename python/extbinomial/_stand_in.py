"""What takes the place of another package's function."""

import contextlib
import functools
import pkgutil
import sys
import threading
from collections.abc import Iterator
from types import MethodType
from typing import Any

from . import _report
from ._targets import Function, Target


class _ThisThread(threading.local):
    is_in_original = False  # scipy's filters call each other, and a call that was passed on must stay with them


_this_thread = _ThisThread()


@contextlib.contextmanager
def passing_all_on() -> Iterator[None]:
    _this_thread.is_in_original = True
    try:
        yield
    finally:
        _this_thread.is_in_original = False


class StandIn:
    """It binds, compares, pickles and is inspected as the original is, and without a tolerance it is the original."""

    __slots__ = ("__dict__", "__weakref__", "_original", "_target")  # or functools.wraps would copy the last two

    tolerance: float | None = None  # one for all

    def __init__(self, target: Target, original: Function) -> None:
        self._target, self._original = target, original
        functools.update_wrapper(self, original)

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        tolerance = StandIn.tolerance
        if tolerance is None or _this_thread.is_in_original:
            return self._original(*args, **kwargs)
        try:
            result = self._target.ours(tolerance, *args, **kwargs)
        except (TypeError, ValueError) as refusal:
            if _report.folder is not None:
                _report.count(self._target.name, str(refusal))
        else:
            if _report.folder is not None:
                _report.count(self._target.name)
            return result
        # The original is called outside the handler, so that its errors are not chained to ours.
        with passing_all_on():
            return self._original(*args, **kwargs)

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """isinstance asks this too, so inspect and mock see a function."""
        return self._original.__class__

    def __getattr__(self, name: str) -> Any:
        return getattr(self._original, name)

    def __get__(self, instance: object, owner: type | None = None) -> Function:
        binds = instance is not None and hasattr(self._original, "__get__")
        return MethodType(self, instance) if binds else self

    def __reduce__(self) -> tuple[Function, tuple[str]]:
        return pkgutil.resolve_name, (f"{self._target.home}:{self._target.name}",)

    def __eq__(self, other: object) -> bool:
        return other is self or other is self._original

    def __hash__(self) -> int:
        return hash(self._original)

    def __repr__(self) -> str:
        return repr(self._original)


def _as_plain_function(stand_in: StandIn) -> Function:
    """PyTorch's compiler reads a function's code and its insides, which no other object can imitate."""
    original, torch = stand_in._original, sys.modules["torch"]
    frames: Any = sys.modules.get("torch._C._dynamo.eval_frame")
    is_too_old = not hasattr(frames, "get_eval_frame_callback")

    @functools.wraps(original)
    def function(*args: Any, **kwargs: Any) -> Any:
        # The last is for the lines of a compiled program that the compiler has left to Python.
        if is_too_old or torch.compiler.is_compiling() or frames.get_eval_frame_callback() is not None:
            return original(*args, **kwargs)
        return stand_in(*args, **kwargs)

    vars(function)["__prepare_scriptable__"] = lambda: stand_in  # whose source is the original's
    return function


# Each goes by the id of what the other keeps alive.
stand_ins: dict[int, Function] = {}
originals: dict[int, Function] = {}


def stand_in_for(target: Target, original: Function) -> Function:
    if id(original) not in stand_ins:
        stand_in = StandIn(target, original)
        made = stand_ins[id(original)] = _as_plain_function(stand_in) if target.is_for_torch else stand_in
        originals[id(made)] = original
    return stand_ins[id(original)]
