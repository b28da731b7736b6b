"""scipy.ndimage's Gaussian filters, with its signatures and meanings, many times sooner.

A result is scipy's for the input as float64, rounded once to the output's type, within a promised error:

- for integers, 1 level from the correctly rounded result;
- for float32, 1e-6 of the range of the values within the radius; for a derivative, 1e-5 of the largest response
  that this range allows;
- 1e-13 and 1e-12 if the input or the output is float64, or the input has integers of 32 bits or more.

For floats, a sample beyond the radius has no effect, and the blur of a bright one is right to 0.1% up to there.

The keyword `tolerance` takes the place of those shares, at any type. 0 means rounding only. Above 1e-6 it gives up
the radius and the faint taps, and at 1e-4 a blur is several times as fast.

A dask.array gives a lazy dask.array with the same chunks, and with the bytes that the whole array would get.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._arguments import refusal
from ._arrays import as_array, run
from ._terms import Job, axes_of, checked_sigma, filter_term, for_each_axis

__all__ = ["gaussian_filter", "gaussian_filter1d", "gaussian_gradient_magnitude", "gaussian_laplace"]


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
        input: an array of booleans, integers, float32, float64 or their complex numbers.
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
    array = as_array(input)
    term = filter_term(array.ndim, sigma, order, mode, truncate, radius=radius, axes=axes)
    return run(Job.of([term], cval, tolerance), array, output)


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
    if not checked_sigma(sigma):
        raise ValueError(refusal("sigma", sigma, "a number above 0"))
    array = as_array(input)
    term = filter_term(array.ndim, [sigma], [order], [mode], truncate, radius=[radius], axes=[axis])
    return run(Job.of([term], cval, tolerance), array, output)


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
    array = as_array(input)
    chosen = axes_of(axes, array.ndim)
    sigmas = for_each_axis("sigma", sigma, len(chosen))
    if len(chosen) < array.ndim:
        sigmas = [sigmas[chosen.index(axis)] if axis in chosen else 0 for axis in range(array.ndim)]
    return run(Job.of(_derivatives(array.ndim, chosen, 2, sigmas, mode, kwargs), cval, tolerance), array, output)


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
    array = as_array(input)
    chosen = axes_of(axes, array.ndim)
    terms = _derivatives(array.ndim, chosen, 1, sigma, mode, kwargs)
    return run(Job.of(terms, cval, tolerance, is_length=len(chosen) > 0), array, output)


def _derivatives(ndim: int, axes: list[int], order: int, sigma: Any, mode: Any, kwargs: dict[str, Any]) -> list[Any]:
    for name in kwargs.keys() - {"truncate", "radius"}:
        raise TypeError(refusal("a keyword", name, "truncate or radius"))
    modes = for_each_axis("mode", mode, len(axes))
    terms = [
        filter_term(ndim, sigma, order * np.eye(ndim, dtype=int)[axis], its_mode, **kwargs)
        for axis, its_mode in zip(axes, modes, strict=True)
    ]
    return terms or [()]
