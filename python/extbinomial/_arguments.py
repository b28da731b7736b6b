"""Python's values as the numbers that the core takes. The core checks their ranges."""

import math
import reprlib
from collections.abc import Sequence
from typing import Any

import numpy as np

_INT_LIMIT = 2**31


def refusal(name: str, value: object, accepted: str) -> str:
    """A message in the core's form."""
    is_huge = isinstance(value, int) and value.bit_length() > 64  # Python refuses to print some of these
    return f"{name} is {'a huge number' if is_huge else reprlib.repr(value)}; expected {accepted}"


def integer(name: str, value: Any, default: int = 0) -> int:
    """As in cv2, None means the default and a bool is no number."""
    if type(value) is not int:
        if value is None:
            return default
        if isinstance(value, bool) or not isinstance(value, (int, np.integer)):
            raise TypeError(refusal(name, value, "a whole number"))
    if not -_INT_LIMIT <= int(value) < _INT_LIMIT:
        raise ValueError(refusal(name, value, "a number that fits 32 bits"))
    return int(value)


def real(name: str, value: Any) -> float:
    """As in cv2, None means 0 and a bool is no number."""
    if type(value) is float:
        return value
    if value is None:
        return 0.0
    if isinstance(value, bool) or not isinstance(value, (int, float, np.integer, np.floating)):
        raise TypeError(refusal(name, value, "a number"))
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def share(tolerance: Any) -> float:
    """None means the default."""
    return -1.0 if tolerance is None else real("tolerance", tolerance)


def flag(name: str, value: Any) -> bool:
    """As in cv2, None means False and a whole number will do."""
    if value is not None and not isinstance(value, (int, np.integer, np.bool_)):
        raise TypeError(refusal(name, value, "True or False"))
    return bool(value)


def size(name: str, value: Any, meaning: str = "a width and a height") -> tuple[int, int]:
    """Two whole numbers. As in cv2, None means zeros."""
    if type(value) is not tuple or len(value) != 2:
        if value is None:
            return 0, 0
        is_array = isinstance(value, np.ndarray) and value.ndim == 1
        if not (is_array or isinstance(value, Sequence)) or len(value) != 2:
            raise TypeError(refusal(name, value, meaning))
    return integer(name, value[0]), integer(name, value[1])
