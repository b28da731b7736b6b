"""The functions that patch takes over. To add one, give it an entry in TARGETS."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from ._blur import gaussian_blur
from ._pixel_types import DTYPE_NAMES
from ._separable import sep_filter
from .ndimage._filters import DERIVATIVES, FILTER, FILTER_1D, run

Function = Callable[..., Any]


class Target(NamedTuple):
    """`ours` takes the tolerance of patch, and then the original's arguments.

    It passes a call on by raising TypeError or ValueError, whose text is the reason that --report gives. By then it
    must not have written to an argument, nor used one up.
    """

    home: str  # the module
    name: str  # "function" or "Class.method". No two are the same, as pickles and counts go by it.
    ours: Function
    is_for_torch: bool = False


def _check_image(src: Any) -> None:
    """What the others mean depends on the version of cv2."""
    if not isinstance(src, np.ndarray):
        raise TypeError(f"the type of src is {type(src).__name__}; expected a NumPy array")
    if src.dtype.char not in "BHhfd":
        raise TypeError(f"the dtype of src is {src.dtype}; expected {DTYPE_NAMES}")
    if src.ndim < 2 or (src.ndim == 3 and (src.shape[2] > 128 or not getattr(src, "wrap_channels", 1))):
        raise TypeError(f"the shape of src is {src.shape}; expected rows, columns and at most 128 channels")


def _cv2_gaussian_blur(tolerance: float, /, src: Any, *args: Any, **kwargs: Any) -> Any:
    _check_image(src)
    return gaussian_blur(True, tolerance, src, *args, **kwargs)


def _cv2_sep_filter(
    tolerance: float, /, src: Any, ddepth: Any, kernelX: Any, kernelY: Any, *args: Any, **kwargs: Any
) -> Any:
    _check_image(src)
    # Some versions of cv2 pad a number or a tuple to four taps.
    if not (isinstance(kernelX, np.ndarray) and isinstance(kernelY, np.ndarray) and kernelX.ndim and kernelY.ndim):
        raise TypeError("a kernel is no NumPy array of taps")
    return sep_filter(True, tolerance, src, ddepth, kernelX, kernelY, *args, **kwargs)


def _filter1d(tolerance: float, /, input: Any, sigma: Any, axis: Any = -1, *args: Any, **kwargs: Any) -> Any:
    return run(FILTER_1D, True, tolerance, input, sigma, *args, axes=axis, **kwargs)


def _derivatives(order: int, tolerance: float, /, input: Any, sigma: Any, *args: Any, **kwargs: Any) -> Any:
    if len(args) > 3:
        raise TypeError("scipy takes no more than output, mode and cval by their position")
    return run(DERIVATIVES, True, tolerance, input, sigma, order, *args, **kwargs)


@cache
def _torch_entry() -> Function | None:
    try:
        from .torch._stand_ins import call
    except Exception:  # whatever another release raises, the program must go on
        return None
    return call


def _for_torch(home: str, name: str) -> Target:
    def ours(*args: Any, **kwargs: Any) -> Any:
        call = _torch_entry()
        if call is None:
            raise ValueError("this release of PyTorch is not as expected")
        return call(name, *args, **kwargs)

    return Target(home, name, ours, is_for_torch=True)


TARGETS = [
    Target("cv2", "GaussianBlur", _cv2_gaussian_blur),
    Target("cv2", "sepFilter2D", _cv2_sep_filter),
    Target("scipy.ndimage", "gaussian_filter", partial(run, FILTER, True)),
    Target("scipy.ndimage", "gaussian_filter1d", _filter1d),
    Target("scipy.ndimage", "gaussian_gradient_magnitude", partial(_derivatives, 1)),
    Target("scipy.ndimage", "gaussian_laplace", partial(_derivatives, 2)),
    # The public functions call these, also where a transform that is older than the patch holds on to one.
    _for_torch("torchvision.transforms._functional_tensor", "gaussian_blur"),
    _for_torch("torchvision.transforms.v2.functional", "gaussian_blur_image"),
    _for_torch("kornia.filters.gaussian", "_gaussian_blur2d"),
    _for_torch("monai.networks.layers", "GaussianFilter.forward"),
]
