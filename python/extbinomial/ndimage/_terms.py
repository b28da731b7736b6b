"""scipy's arguments, checked, as a description of what to compute."""

import math
from typing import Any, NamedTuple

import numpy as np

from .._arguments import Allowance, integer, real, refusal
from .._constants import BORDER_CONSTANT, BORDER_REFLECT, BORDER_REFLECT_101, BORDER_REPLICATE, BORDER_WRAP

_BORDERS = {
    "reflect": BORDER_REFLECT,
    "grid-mirror": BORDER_REFLECT,
    "constant": BORDER_CONSTANT,
    "grid-constant": BORDER_CONSTANT,
    "nearest": BORDER_REPLICATE,
    "mirror": BORDER_REFLECT_101,
    "wrap": BORDER_WRAP,
    "grid-wrap": BORDER_WRAP,
}
# scipy leaves an axis alone up to this sigma.
_NO_SIGMA = 1e-15


class AxisFilter(NamedTuple):
    axis: int
    sigma: float
    radius: int
    order: int
    border: int


# One separable filter, in the order in which scipy applies its parts.
Term = tuple[AxisFilter, ...]


class Job(NamedTuple):
    terms: tuple[Term, ...]
    is_length: bool  # the root of the sum of the terms' squares, and not their sum
    cval: complex
    tolerance: float

    @staticmethod
    def of(terms: list[Term], cval: Any, tolerance: Any, is_length: bool = False) -> "Job":
        cval = _scalar(cval)
        if not isinstance(cval, (int, float, complex)):
            raise TypeError(refusal("cval", cval, "a number"))
        share = -1.0 if tolerance is None else real("tolerance", tolerance)
        if isinstance(tolerance, Allowance) or -math.inf < share < 0:
            share = Allowance(max(share, 0))
        return Job(tuple(terms), is_length, cval if isinstance(cval, complex) else real("cval", cval + 0), share)


def _scalar(value: Any) -> Any:
    return value.item() if isinstance(value, (np.generic, np.ndarray)) and value.ndim == 0 else value


def checked_sigma(value: Any) -> float:
    """0 for an axis that scipy leaves alone."""
    value = _scalar(value)
    if value is None:
        raise TypeError(refusal("sigma", value, "a number"))
    sigma = real("sigma", int(value) if isinstance(value, bool) else value)
    return sigma if sigma > _NO_SIGMA else 0.0


def for_each_axis(name: str, value: Any, count: int) -> list[Any]:
    if isinstance(value, str) or not np.iterable(value):
        return [value] * count
    values = list(value)
    if len(values) != count:
        raise ValueError(refusal(name, value, f"one value, or one for each of {count} axes"))
    return values


def _whole(name: str, value: Any) -> int:
    if value is None:
        raise TypeError(refusal(name, value, "a whole number"))
    return integer(name, int(value) if isinstance(value, bool) else _scalar(value))


def axes_of(axes: Any, ndim: int) -> list[int]:
    if axes is None:
        return list(range(ndim))
    numbers = [_whole("an axis", axis) for axis in (axes if np.iterable(axes) else [axes])]
    if any(not -ndim <= axis < ndim for axis in numbers) or len({axis % ndim for axis in numbers}) < len(numbers):
        raise ValueError(refusal("axes", axes, f"different axes of an array of {ndim} dimensions"))
    return [axis % ndim for axis in numbers]


def _radius(radius: Any, truncate: Any, sigma: float) -> int:
    if radius is not None:
        return _whole("radius", radius)
    if truncate is None or not math.isfinite(reach := real("truncate", _scalar(truncate))) or reach < 0:
        raise ValueError(refusal("truncate", truncate, "a finite number of 0 or more"))
    return int(min(reach * sigma + 0.5, 2**31))  # the core refuses what is too long, and a wild sigma first


def _border(mode: Any) -> int:
    if not isinstance(mode, str) or mode not in _BORDERS:
        raise ValueError(refusal("mode", mode, "one of " + ", ".join(_BORDERS)))
    return _BORDERS[mode]


def filter_term(
    ndim: int, sigma: Any, order: Any, mode: Any, truncate: Any = 4.0, *, radius: Any = None, axes: Any = None
) -> Term:
    chosen = axes_of(axes, ndim)
    sigmas = [checked_sigma(value) for value in for_each_axis("sigma", sigma, len(chosen))]
    orders = for_each_axis("order", order, len(chosen))
    modes = for_each_axis("mode", mode, len(chosen))
    radii = for_each_axis("radius", radius, len(chosen))
    return tuple(
        AxisFilter(
            axis, sigmas[i], _radius(radii[i], truncate, sigmas[i]), _whole("order", orders[i]), _border(modes[i])
        )
        for i, axis in enumerate(chosen)
        if sigmas[i] > 0
    )
