"""cv2.sepFilter2D."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import integer, real, refusal, share, size
from ._blur import border
from ._constants import BORDER_DEFAULT
from ._images import Array, Output, source
from ._pixel_types import DEPTHS, DTYPES, pixel_type
from ._threads import threads_for


def _taps(name: str, kernel: Any) -> Array:
    taps = np.asarray(kernel)
    if taps.dtype.kind not in "biuf":
        raise TypeError(refusal(name, kernel, "a vector of real numbers"))
    if taps.ndim > 2:
        raise ValueError(f"{name} is an array of {taps.ndim} dimensions; expected a vector: one row or one column")
    return np.array(taps, np.float64, order="C")


def sepFilter2D(
    src: Array,
    ddepth: int,
    kernelX: ArrayLike,
    kernelY: ArrayLike,
    dst: Array | None = None,
    anchor: Sequence[int] | None = (-1, -1),
    delta: float = 0,
    borderType: int = BORDER_DEFAULT,
    *,
    tolerance: float | None = None,
) -> Array:
    """Filters an image as cv2.sepFilter2D does, in a time that does not grow with a smooth kernel's length.

    The error is that of GaussianBlur, times the kernels' summed magnitudes. Whole-number taps on integers give exact
    sums.

    Args:
        src: rows, columns and perhaps channels of uint8, uint16, int16, float32 or float64.
        ddepth: cv2's number for one of those depths, such as cv2.CV_32F, or -1 for that of src.
        kernelX: the taps along each row: up to 100001 finite numbers.
        kernelY: the taps down each column.
        dst: receives the result if it has its shape and type. It may be a slice, or src itself.
        anchor: the taps of kernelX and kernelY that weigh a pixel's own position; -1 means the kernel's size // 2.
        delta: is added to each result before that is rounded.
        borderType: one of the BORDER_ constants. BORDER_RENORMALIZE needs kernels without negative taps.
        tolerance: as for GaussianBlur, but a share of the range times those magnitudes.

    Returns:
        dst, or a new array.
    """
    return sep_filter(False, tolerance, src, ddepth, kernelX, kernelY, dst, anchor, delta, borderType)


def sep_filter(
    stands_in: bool,
    tolerance: Any,
    /,
    src: Any,
    ddepth: Any,
    kernelX: Any,
    kernelY: Any,
    dst: Any = None,
    anchor: Any = (-1, -1),
    delta: Any = 0.0,
    borderType: Any = BORDER_DEFAULT,
) -> Array:
    """By any name. After the first two, the arguments are cv2's."""
    result = _core.filterIfSmall(src, ddepth, kernelX, kernelY, dst, anchor, delta, borderType, tolerance, stands_in)
    if result is not None:
        return result
    image = source("src", src)
    depth = DEPTHS[image.dtype]
    result_depth = depth if integer("ddepth", ddepth) < 0 else pixel_type("ddepth", integer("ddepth", ddepth)).depth
    anchor_x, anchor_y = (-1, -1) if anchor is None else size("anchor", anchor, "an x and a y")
    settings = _core.separableFilter(
        depth,
        result_depth,
        _taps("kernelX", kernelX),
        _taps("kernelY", kernelY),
        anchor_x,
        anchor_y,
        real("delta", delta),
        border(borderType),
        share(tolerance),
        stands_in,
    )
    output = Output("dst", dst, image.shape, DTYPES[result_depth])
    settings.apply(image, output.pixels, threads_for(image.size))
    return output.finish()
