"""A pixel's type, from NumPy's names or from cv2's numbers."""

import sys
from typing import Any, NamedTuple

import numpy as np

from ._arguments import integer, refusal
from ._images import DTYPE_NAMES, DTYPES

# The core's number for each of cv2's depths that can be blurred.
_CV2_DEPTHS = {0: 0, 2: 1, 3: 2, 5: 3, 6: 4}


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
        return PixelType(DTYPES.index(np.dtype("V" if dtype is None else dtype).newbyteorder("=")), int(channels))
    except (TypeError, ValueError, SyntaxError):
        raise TypeError(refusal(name, dtype, DTYPE_NAMES)) from None


def _decode(name: str, number: int) -> PixelType:
    # OpenCV 4 keeps the depth in 3 bits and OpenCV 5 in 5. Without a cv2 to ask, 4's numbers for up to four channels
    # and 5's for two or more can still be told apart.
    cv2 = sys.modules.get("cv2")
    depths = getattr(cv2, "CV_8UC2", 8 if number < 32 else 32)
    if number < 0 or number % depths not in _CV2_DEPTHS:
        raise TypeError(refusal(name, number, "a type of depth CV_8U, CV_16U, CV_16S, CV_32F or CV_64F"))
    return PixelType(_CV2_DEPTHS[number % depths], number // depths + 1)
