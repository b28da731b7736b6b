"""Other packages' signatures, and how each call maps to ours.

Each function first takes the tolerance of `patch`. It raises TypeError or ValueError, with nothing written, for a call
that is the original's to make.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from . import _core
from ._blur import blur_any
from ._constants import ALGO_HINT_DEFAULT, BORDER_DEFAULT
from .ndimage._filters import DERIVATIVES, FILTER, FILTER_1D, cut_of, run

Function = Callable[..., Any]


def _gaussian_blur(
    tolerance: float,
    /,
    src: Any,
    ksize: Any,
    sigmaX: Any,
    dst: Any = None,
    sigmaY: Any = 0,
    borderType: Any = BORDER_DEFAULT,
    hint: Any = ALGO_HINT_DEFAULT,
) -> Any:
    # What the others mean depends on the version of cv2: fewer dimensions, and a last axis that may not be channels.
    is_image = isinstance(src, np.ndarray) and src.ndim >= 2 and src.dtype.char in "BHhfd"
    if not is_image or (src.ndim == 3 and (src.shape[2] > 128 or not getattr(src, "wrap_channels", 1))):
        raise TypeError("not an image to every cv2")
    arguments = src, ksize, sigmaX, dst, sigmaY, borderType, hint, tolerance, True
    result = _core.blurIfSmall(*arguments)
    return blur_any(*arguments) if result is None else result


def _filter(
    tolerance: float,
    /,
    input: Any,
    sigma: Any,
    order: Any = 0,
    output: Any = None,
    mode: Any = "reflect",
    cval: Any = 0.0,
    truncate: Any = 4.0,
    *,
    radius: Any = None,
    axes: Any = None,
) -> Any:
    return run(FILTER, input, output, sigma, order, mode, cval, truncate, radius, axes, tolerance, True)


def _filter1d(
    tolerance: float,
    /,
    input: Any,
    sigma: Any,
    axis: Any = -1,
    order: Any = 0,
    output: Any = None,
    mode: Any = "reflect",
    cval: Any = 0.0,
    truncate: Any = 4.0,
    *,
    radius: Any = None,
) -> Any:
    return run(FILTER_1D, input, output, sigma, order, mode, cval, truncate, radius, axis, tolerance, True)


def _derivatives(
    order: int,
    tolerance: float,
    /,
    input: Any,
    sigma: Any,
    output: Any = None,
    mode: Any = "reflect",
    cval: Any = 0.0,
    *,
    axes: Any = None,
    **kwargs: Any,
) -> Any:
    return run(DERIVATIVES, input, output, sigma, order, mode, cval, *cut_of(kwargs), axes, tolerance, True)


CALLS: dict[str, Function] = {
    "GaussianBlur": _gaussian_blur,
    "gaussian_filter": _filter,
    "gaussian_filter1d": _filter1d,
    "gaussian_gradient_magnitude": partial(_derivatives, 1),
    "gaussian_laplace": partial(_derivatives, 2),
}
