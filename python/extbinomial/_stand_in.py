"""What takes the place of another package's function."""

import functools
import pkgutil
import threading
from types import MethodType
from typing import Any

from ._calls import CALLS, Function
from ._originals import HOMES


class _ThisThread(threading.local):
    is_in_original = False  # scipy's filters call each other, and a call that was passed on must stay with them


_this_thread = _ThisThread()


class StandIn:
    """It binds, compares and pickles as the original does, and without a tolerance it is the original."""

    tolerance: float | None = None  # one for all

    def __init__(self, name: str, original: Function) -> None:
        functools.update_wrapper(self, original)
        self.__module__ = original.__module__
        self._extbinomial_original = original
        self._address = f"{HOMES[name]}:{name}"
        self._ours = CALLS[name]

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        tolerance = StandIn.tolerance
        if tolerance is None or _this_thread.is_in_original:
            return self._extbinomial_original(*args, **kwargs)
        try:
            return self._ours(tolerance, *args, **kwargs)
        except (TypeError, ValueError):
            pass  # nothing was written. The original is called outside, so that its errors are not chained to ours.
        _this_thread.is_in_original = True
        try:
            return self._extbinomial_original(*args, **kwargs)
        finally:
            _this_thread.is_in_original = False

    def __get__(self, instance: object, owner: type | None = None) -> Function:
        binds = instance is not None and hasattr(self._extbinomial_original, "__get__")
        return MethodType(self, instance) if binds else self

    def __reduce__(self) -> tuple[Function, tuple[str]]:
        return pkgutil.resolve_name, (self._address,)

    def __eq__(self, other: object) -> bool:
        return other is self or other is self._extbinomial_original

    def __hash__(self) -> int:
        return hash(self._extbinomial_original)

    def __repr__(self) -> str:
        return repr(self._extbinomial_original)
