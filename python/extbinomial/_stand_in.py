"""What takes the place of another package's function."""

import functools
import pkgutil
import threading
from collections.abc import Callable
from types import MethodType
from typing import Any

import numpy as np

from ._blur import gaussian_blur
from ._originals import HOMES
from ._separable import sep_filter
from .ndimage._filters import DERIVATIVES, FILTER, FILTER_1D, run

Function = Callable[..., Any]


def _check_image(src: Any) -> None:
    # What the others mean depends on the version of cv2: fewer dimensions, and a last axis that may not be channels.
    is_image = isinstance(src, np.ndarray) and src.ndim >= 2 and src.dtype.char in "BHhfd"
    if not is_image or (src.ndim == 3 and (src.shape[2] > 128 or not getattr(src, "wrap_channels", 1))):
        raise TypeError("not an image to every cv2")


def _cv2_gaussian_blur(tolerance: float, /, src: Any, *args: Any, **kwargs: Any) -> Any:
    _check_image(src)
    return gaussian_blur(True, tolerance, src, *args, **kwargs)


def _cv2_sep_filter(
    tolerance: float, /, src: Any, ddepth: Any, kernelX: Any, kernelY: Any, *args: Any, **kwargs: Any
) -> Any:
    _check_image(src)
    # Some versions of cv2 pad a number or a tuple to four taps.
    if not (isinstance(kernelX, np.ndarray) and isinstance(kernelY, np.ndarray) and kernelX.ndim and kernelY.ndim):
        raise TypeError("not kernels to every cv2")
    return sep_filter(True, tolerance, src, ddepth, kernelX, kernelY, *args, **kwargs)


def _filter1d(tolerance: float, /, input: Any, sigma: Any, axis: Any = -1, *args: Any, **kwargs: Any) -> Any:
    return run(FILTER_1D, True, tolerance, input, sigma, *args, axes=axis, **kwargs)


def _derivatives(order: int, tolerance: float, /, input: Any, sigma: Any, *args: Any, **kwargs: Any) -> Any:
    if len(args) > 3:
        raise TypeError("scipy takes no more than output, mode and cval by their position")
    return run(DERIVATIVES, True, tolerance, input, sigma, order, *args, **kwargs)


# Each takes the tolerance of `patch`, and then the original's arguments.
_OURS: dict[str, Function] = {
    "GaussianBlur": _cv2_gaussian_blur,
    "sepFilter2D": _cv2_sep_filter,
    "gaussian_filter": functools.partial(run, FILTER, True),
    "gaussian_filter1d": _filter1d,
    "gaussian_gradient_magnitude": functools.partial(_derivatives, 1),
    "gaussian_laplace": functools.partial(_derivatives, 2),
}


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
        self._ours = _OURS[name]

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
