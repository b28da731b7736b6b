"""NumPy's arrays as the images that the core takes, read as cv2 reads them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import refusal
from ._pixel_types import DEPTHS, DTYPE_NAMES

Array = NDArray[Any]

_LETTERS = "".join(dtype.char for dtype in DEPTHS)


def image_of(name: str, array: Any) -> Array:
    """A view with rows, columns and, if there are several, channels."""
    if type(array) is not np.ndarray:
        if not isinstance(array, np.ndarray):
            raise TypeError(f"{name} is a {type(array).__name__}; expected a NumPy array")
        array = np.asarray(array)
    image: Array = array
    if image.size == 0:
        raise ValueError(f"{name} is empty; expected an image of at least one pixel")
    if image.ndim > 3:
        raise ValueError(f"{name} is an array of {image.ndim} dimensions; expected rows, columns and channels")
    if image.ndim < 2:
        return image[np.newaxis] if image.ndim == 1 else image[np.newaxis, np.newaxis]
    return image[..., 0] if image.ndim == 3 and image.shape[2] == 1 else image


def hidden_in(array: Any) -> Array | None:
    """The samples that a numpy.ma mask hides, if the array has one."""
    mask = np.ma.getmask(array)
    return None if mask is np.ma.nomask else np.asarray(mask)


def with_mask(result: Array, mask: Array | None, input: Any) -> Array:
    """`result` itself, unless only `input` is a masked array. None hides nothing."""
    hidden = np.ma.nomask if mask is None else mask.reshape(result.shape)
    if isinstance(result, np.ma.MaskedArray):
        result.mask = hidden
    elif isinstance(input, np.ma.MaskedArray):
        with np.errstate(over="ignore"):  # NumPy's usual fill value is too large for float16
            fill_value = input.fill_value if input.dtype == result.dtype else None
            return np.ma.MaskedArray(result, hidden, fill_value=fill_value)
    return result


def readable(name: str, image: Array, dtype_names: str = DTYPE_NAMES) -> Array:
    """The image itself or, if the pixels of its rows are not contiguous, a copy."""
    if image.dtype.char not in _LETTERS:
        raise TypeError(f"the dtype of {name} is {image.dtype}; expected {dtype_names}")
    return image if _core.isDirect(image, False) else np.array(image, image.dtype.char, order="C")


def source(name: str, array: Any) -> Array:
    return readable(name, image_of(name, array))


def mask_of(name: str, array: Any) -> Array | None:
    """One channel of bytes. None for an empty mask, which leaves nothing out."""
    if array is None or (isinstance(array, np.ndarray) and array.size == 0):
        return None
    image = image_of(name, array)
    if image.ndim > 2 or image.dtype.char not in "B?":
        channels = image.shape[2] if image.ndim > 2 else 1
        raise TypeError(f"the type of {name} is {image.dtype} x {channels}; expected uint8 or bool x 1")
    return readable(name, image.view(np.uint8))


class Output:
    """Where a result goes. As in cv2, a given array of another shape or type is left alone for a new one."""

    __slots__ = ("_destination", "_result", "pixels")

    def __init__(self, name: str, given: Any, shape: tuple[int, ...], dtype: "np.dtype[Any]") -> None:
        self._destination = None if given is None else _destination_in(name, given, shape, dtype)
        if self._destination is None:
            self.pixels: Array = np.empty(shape, dtype)
            self._result: Array = self.pixels
            return
        self._result = given
        self.pixels = self._destination if _core.isDirect(self._destination, True) else np.empty(shape, dtype)

    def finish(self) -> Array:
        """To be called once `pixels` are written."""
        if self._destination is not None and self._destination is not self.pixels:
            self._destination[...] = self.pixels
        return self._result


def _destination_in(name: str, given: Any, shape: tuple[int, ...], dtype: "np.dtype[Any]") -> Array | None:
    if not isinstance(given, np.ndarray):
        # cv2 lets a number stand here, and many programs pass one that they meant for the next argument.
        if isinstance(given, (int, float, tuple, np.integer, np.floating)):
            return None
        raise TypeError(refusal(name, type(given), "a NumPy array or None"))
    if given.size == 0 or given.ndim > 3 or given.dtype.char != dtype.char:
        return None
    image = image_of(name, given)
    if image.shape != shape:
        return None
    if not image.flags.writeable:
        raise ValueError(f"{name} is read-only; expected an array that can be written")
    return image
