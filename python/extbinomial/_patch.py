"""Takes over other packages' Gaussian functions."""

import functools
import importlib
import importlib.util
from collections.abc import Callable, Iterable
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np

from . import ndimage
from ._backends import getBackend
from ._blur import GaussianBlur

Function = Callable[..., Any]


class _Replacement(NamedTuple):
    module: ModuleType
    name: str
    original: Function


_replacements: list[_Replacement] = []


def _cv2_gaussian_blur(src: Any, *args: Any, **kwargs: Any) -> Any:
    # What these mean depends on the version of cv2: fewer dimensions, and a last axis that may not be channels.
    if getattr(src, "ndim", 0) < 2 or (src.ndim == 3 and (src.shape[2] > 128 or not getattr(src, "wrap_channels", 1))):
        raise TypeError("not an image to every cv2")
    if src.dtype.char not in "BHhfd" or "tolerance" in kwargs:
        raise TypeError("not a blur to cv2")
    return GaussianBlur(src, *args, **kwargs)


def _for_scipy(ours: Function) -> Function:
    def filter(input: Any, *args: Any, **kwargs: Any) -> Any:
        # scipy has its own ways with the arrays of other libraries.
        if not isinstance(input, (np.ndarray, list, tuple)) or "tolerance" in kwargs:
            raise TypeError("not a call for this package")
        return ours(input, *args, **kwargs)

    return filter


def _targets() -> Iterable[tuple[ModuleType, str, Function]]:
    if importlib.util.find_spec("cv2") is not None:
        yield importlib.import_module("cv2"), "GaussianBlur", _cv2_gaussian_blur
    if importlib.util.find_spec("scipy") is not None:
        for name in ndimage.__all__:
            yield importlib.import_module("scipy.ndimage"), name, _for_scipy(getattr(ndimage, name))


def _with_fallback(ours: Function, original: Function) -> Function:
    @functools.wraps(original)
    def patched(*args: Any, **kwargs: Any) -> Any:
        try:
            return ours(*args, **kwargs)
        except (TypeError, ValueError):
            pass  # nothing was written. The original is called outside, so that its errors are not chained to ours.
        return original(*args, **kwargs)

    return patched


class Patch:
    """What patch returns. At the end of a `with` block it puts things back as they were before that call."""

    def __init__(self, was_patched: bool) -> None:
        self._was_patched = was_patched

    def __enter__(self) -> None:
        pass

    def __exit__(self, *exception: object) -> None:
        if not self._was_patched:
            unpatch()


def patch() -> Patch:
    """Makes cv2.GaussianBlur and scipy.ndimage's four Gaussian filters come here, where those are installed.

    That lasts until unpatch, or the end of a `with` block. A call that is not taken here goes to the original: a UMat,
    another library's array, a call past the limits, bad arguments. A name that was imported
    with `from` before this call still means the original.
    """
    getBackend()  # a bad EXTBINOMIAL_BACKEND would otherwise send every call to the originals, unseen
    if _replacements:
        return Patch(was_patched=True)
    for module, name, ours in list(_targets()):
        original = getattr(module, name)
        _replacements.append(_Replacement(module, name, original))
        setattr(module, name, _with_fallback(ours, original))
    return Patch(was_patched=False)


def unpatch() -> None:
    """Puts the original functions back."""
    while _replacements:
        module, name, original = _replacements.pop()
        setattr(module, name, original)
