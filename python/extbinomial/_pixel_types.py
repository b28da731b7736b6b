"""A pixel's type, from NumPy's names or from cv2's numbers."""

import sys
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._arguments import integer, refusal

# The core's table: each dtype that can be blurred, narrowest first, with the number that cv2 and the core give it.
DEPTHS = {np.dtype(name): number for name, number in _core.DEPTHS.items()}
DTYPES = {number: dtype for dtype, number in DEPTHS.items()}


def _one_of(names: list[str]) -> str:
    return f"{', '.join(names[:-1])} or {names[-1]}"


DTYPE_NAMES = _one_of(list(_core.DEPTHS))
_CV2_NAMES = _one_of([f"CV_{8 * dtype.itemsize}{dtype.kind.replace('i', 's').upper()}" for dtype in DEPTHS])


class PixelType(NamedTuple):
    depth: int
    channels: int

    def __str__(self) -> str:
        return f"{DTYPES[self.depth]} x {self.channels}"


def pixel_type(name: str, value: Any) -> PixelType:
    """From a dtype, a dtype and a number of channels, or a constant such as cv2.CV_8UC3."""
    if isinstance(value, (int, np.integer)):
        return _decode(name, integer(name, value))
    dtype, channels = value if isinstance(value, tuple) and len(value) == 2 else (value, 1)
    if integer("the number of channels", channels) < 1:
        raise ValueError(refusal("the number of channels", channels, "1 or more"))
    try:
        return PixelType(DEPTHS[np.dtype("V" if dtype is None else dtype).newbyteorder("=")], int(channels))
    except (KeyError, TypeError, ValueError, SyntaxError):
        raise TypeError(refusal(name, dtype, DTYPE_NAMES)) from None


def _decode(name: str, number: int) -> PixelType:
    # OpenCV 4 keeps the depth in 3 bits and OpenCV 5 in 5. Without a cv2 to ask, 4's numbers for up to four channels
    # and 5's for two or more can still be told apart.
    cv2 = sys.modules.get("cv2")
    depths = getattr(cv2, "CV_8UC2", 8 if number < 32 else 32)
    if number < 0 or number % depths not in DTYPES:
        raise TypeError(refusal(name, number, f"a type of depth {_CV2_NAMES}"))
    return PixelType(number % depths, number // depths + 1)
