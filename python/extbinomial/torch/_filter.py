"""scipy's gaussian_filter, for tensors. torch.compile must be able to follow all of this."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import torch

from .._arguments import integer, real, refusal, share
from ._kernels import NO_RADIUS, Kernels
from ._operator import apply, is_dense_on_cpu, tensor_of


def _plain(name: str, value: Any) -> Any:
    """Python's own numbers and lists, in place of any others."""
    if isinstance(value, torch.Tensor) and value.requires_grad:
        raise ValueError(f"{name} requires a gradient; expected a constant, as only the input gets one")
    if isinstance(value, (torch.Tensor, np.ndarray)):
        return value.tolist()
    if value is None and name != "radius":
        raise TypeError(refusal(name, value, "a value"))
    is_many = isinstance(value, Iterable) and not isinstance(value, str)
    return [_plain(name, each) for each in value] if is_many else value


def _each(name: str, given: Any, count: int) -> list[Any]:
    value = _plain(name, given)
    if not isinstance(value, list):
        return [value] * count
    if len(value) != count:
        raise ValueError(refusal(name, given, f"one value, or one for each of {count} axes"))
    return value


def _axes_from_the_end(axes: Any, dimensions: int) -> list[int]:
    given = list(range(dimensions)) if axes is None else _plain("axes", axes)
    numbers = [integer("an axis", axis) for axis in (given if isinstance(given, list) else [given])]
    chosen = [axis - dimensions if axis >= 0 else axis for axis in numbers]
    if len(set(chosen)) < len(chosen) or not all(-dimensions <= axis < 0 for axis in chosen):
        raise ValueError(refusal("axes", axes, f"different axes of a tensor of {dimensions} dimensions"))
    return chosen


def _radius(value: Any) -> int:
    if value is not None and integer("radius", value) < 0:
        raise ValueError(refusal("radius", value, "0 or more"))
    return integer("radius", value, NO_RADIUS)


def _mode(value: Any) -> str:
    if not isinstance(value, str) or " " in value:
        raise ValueError(refusal("mode", value, "the name of a mode"))
    return value


def gaussian_filter(
    input: torch.Tensor,
    sigma: float | Sequence[float],
    order: int | Sequence[int] = 0,
    *,
    mode: str | Sequence[str] = "reflect",
    truncate: float = 4.0,
    radius: int | Sequence[int | None] | None = None,
    axes: int | Sequence[int] | None = None,
    tolerance: float | None = None,
) -> torch.Tensor:
    """A Gaussian blur, or a derivative of one, along any axes of a tensor on the CPU.

    The arguments and the promises are those of extbinomial.ndimage.gaussian_filter. So all axes are filtered unless
    `axes` or a sigma of 0 says otherwise, and the mode "constant" pads with zeros. What PyTorch calls "reflect" is
    "mirror" here.

    Returns:
        A new tensor of the input's dtype and memory format. It has gradients of any order with respect to the input.
    """
    if not isinstance(input, torch.Tensor):
        raise TypeError(f"the type of input is {type(input).__name__}; expected a tensor")
    if input.device.type != "cpu":
        raise ValueError(f"the device of input is {input.device}; expected the CPU")
    if not is_dense_on_cpu(input):
        raise TypeError("input is sparse or nested; expected a dense tensor")
    chosen = _axes_from_the_end(axes, input.ndim)
    kernels = Kernels(
        axes=chosen,
        orders=[integer("order", each) for each in _each("order", order, len(chosen))],
        modes=" ".join([_mode(each) for each in _each("mode", mode, len(chosen))]),
        radii=[_radius(each) for each in _each("radius", radius, len(chosen))],
        truncate=-1.0 if truncate is None else real("truncate", truncate),
        tolerance=share(tolerance),
    )
    return apply(input, tensor_of([real("sigma", each) for each in _each("sigma", sigma, len(chosen))]), kernels)
