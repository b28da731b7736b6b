"""scipy.ndimage's Gaussian filters, with its signatures and meanings, many times sooner.

A result is scipy's for the input as float64, rounded once to the output's type, within a promised error:

- for integers, 1 level from the correctly rounded result;
- for float32, and before the rounding to float16, 1e-6 of the range of the values within the radius; for a
  derivative, 1e-5 of the largest response that this range allows;
- 1e-13 and 1e-12 if the input or the output is float64, or the input has integers of 32 bits or more.

For floats, a sample beyond the radius has no effect, and the blur of a bright one is right to 0.1% up to there.

The keyword `tolerance` takes the place of those shares, at any type. 0 means rounding only. Above 1e-6 it gives up
the radius and the faint taps, and at 1e-4 a blur is several times as fast.

A dask.array gives a lazy dask.array with the same chunks, and with the bytes that the whole array would get.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import _core
from .._arguments import flag
from ._arrays import as_array, is_lazy, output_dtype
from ._filters import DERIVATIVES, FILTER, FILTER_1D, only_cut, run
from ._holes import checked_validity, means_of

__all__ = [
    "gaussian_filter",
    "gaussian_filter1d",
    "gaussian_gradient_magnitude",
    "gaussian_laplace",
    "masked_gaussian_filter",
]


def gaussian_filter(
    input: Any,
    sigma: float | Sequence[float],
    order: int | Sequence[int] = 0,
    output: Any = None,
    mode: str | Sequence[str] = "reflect",
    cval: complex = 0.0,
    truncate: float = 4.0,
    *,
    radius: int | Sequence[int | None] | None = None,
    axes: int | Sequence[int] | None = None,
    tolerance: float | None = None,
) -> Any:
    """A Gaussian blur, or a derivative of one, along any axes.

    Args:
        input: an array of booleans, integers, float16, float32, float64, complex64 or complex128.
        sigma: the standard deviation, at most 10000, for all axes or for each. 0 leaves an axis alone.
        order: of the derivative, for all axes or for each.
        output: an array of the input's shape, which may be the input, or a dtype. By default the input's.
        mode: "reflect", "constant", "nearest", "mirror", "wrap", "grid-mirror", "grid-constant" or "grid-wrap",
            for all axes or for each.
        cval: the value outside the array, for the constant modes.
        truncate: the number of standard deviations at which the kernel is cut.
        radius: in place of truncate, the number of samples at which it is cut.
        axes: those to filter, and to which the arguments for each axis refer. By default all.
        tolerance: see the module's description.

    Returns:
        output, or a new array.
    """
    return run(FILTER, False, tolerance, input, sigma, order, output, mode, cval, truncate, radius=radius, axes=axes)


def gaussian_filter1d(
    input: Any,
    sigma: float,
    axis: int = -1,
    order: int = 0,
    output: Any = None,
    mode: str = "reflect",
    cval: complex = 0.0,
    truncate: float = 4.0,
    *,
    radius: int | None = None,
    tolerance: float | None = None,
) -> Any:
    """gaussian_filter along one axis. Its sigma must be above 0."""
    return run(FILTER_1D, False, tolerance, input, sigma, order, output, mode, cval, truncate, radius=radius, axes=axis)


def gaussian_laplace(
    input: Any,
    sigma: float | Sequence[float],
    output: Any = None,
    mode: str | Sequence[str] = "reflect",
    cval: complex = 0.0,
    *,
    axes: int | Sequence[int] | None = None,
    tolerance: float | None = None,
    **kwargs: Any,
) -> Any:
    """The sum of the second derivatives along `axes`. The arguments are those of gaussian_filter.

    As in scipy, a mode for each axis says what the derivative along that axis takes on every side.
    """
    return run(DERIVATIVES, False, tolerance, input, sigma, 2, output, mode, cval, axes=axes, **only_cut(kwargs))


def gaussian_gradient_magnitude(
    input: Any,
    sigma: float | Sequence[float],
    output: Any = None,
    mode: str | Sequence[str] = "reflect",
    cval: complex = 0.0,
    *,
    axes: int | Sequence[int] | None = None,
    tolerance: float | None = None,
    **kwargs: Any,
) -> Any:
    """The length of the vector of first derivatives along `axes`. The arguments are those of gaussian_laplace.

    As in scipy, sigma is for all the input's axes, and also blurs those that are not in `axes`.
    """
    return run(DERIVATIVES, False, tolerance, input, sigma, 1, output, mode, cval, axes=axes, **only_cut(kwargs))


def masked_gaussian_filter(
    input: Any,
    sigma: float | Sequence[float],
    valid: Any = None,
    *,
    fill: bool = False,
    output: Any = None,
    mode: str | Sequence[str] = "constant",
    truncate: float = 4.0,
    radius: int | Sequence[int | None] | None = None,
    axes: int | Sequence[int] | None = None,
    tolerance: float | None = None,
) -> Any:
    """A blur around holes: gaussian_filter(input * valid) / gaussian_filter(valid), as in exact arithmetic.

    A sample is valid if it is finite, `valid` is true there, and no numpy.ma mask hides it. The value of any other
    never shows in a mean. The arguments that are not named here are those of gaussian_filter.

    Args:
        valid: booleans that broadcast to the input, or None.
        fill: whether samples that are not valid get the mean too, if a valid one is within the radius. Otherwise
            they are copied.
        mode: extends the samples and their validity alike. "constant" leaves the outside out.

    Returns:
        output, or a new array. For a masked array it is a masked one, in which what is filled is no longer hidden.
    """
    array = input if isinstance(input, np.ma.MaskedArray) else as_array(input)
    dtype = output_dtype(output, array)
    function = _core.Function.FILLED if flag("fill", fill) else _core.Function.MASKED
    job = _core.job(function, array.ndim, False, sigma, 0, mode, 0, truncate, radius, axes, tolerance, False)
    valid = checked_validity(valid, array)
    if not is_lazy(array):
        return means_of(job, array, valid, output, dtype)
    from ._dask import filter_lazily

    return filter_lazily(job, array, dtype, takes_means=True, valid=valid)
