"""What the operator computes, on NumPy's arrays: a filter or its adjoint."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .. import _core
from .._images import Array
from ..ndimage._filters import FILTER

NO_RADIUS = -1


class Kernels(NamedTuple):
    """The operator's arguments but for its tensors. The first four have an entry for each axis."""

    axes: Sequence[int]  # from the end, so that vmap can add others in front
    orders: Sequence[int]
    modes: str  # with spaces between them, as TorchScript cannot trace a list of strings
    radii: Sequence[int]
    truncate: float = 4.0  # where there is NO_RADIUS
    taps: Sequence[float] = ()  # of each axis in turn, in the Gaussians' place
    tolerance: float = -1.0
    stands_in: bool = False
    is_adjoint: bool = False

    def job(self, array: Array, sigmas: Sequence[float]) -> _core.Job:
        radii = [None if radius == NO_RADIUS else radius for radius in self.radii]
        job = _core.job(
            FILTER, array.ndim, array.dtype.kind == "c", sigmas, self.orders, self.modes.split(" ")[: len(radii)], 0.0,
            self.truncate, radii, self.axes, self.tolerance, self.stands_in,
        )  # fmt: skip
        return job.forTensors(self.taps, self.is_adjoint)


def compute(source: Array, result: Array, sigmas: Sequence[float], kernels: Kernels, threads: int) -> None:
    job = kernels.job(source, sigmas)
    if source.size == 0:
        return
    job.apply(source, result, threads)
    if kernels.is_adjoint:
        with np.errstate(all="ignore"):  # a gradient may have overflowed
            _finish_ends(source, result, sigmas, kernels, job.radii())


def _finish_ends(
    source: Array, result: Array, sigmas: Sequence[float], kernels: Kernels, radii: dict[int, int]
) -> None:
    """What the core's adjoint leaves to its caller."""
    modes = kernels.modes.split()
    filtered = [(i, axis) for i, axis in enumerate(kernels.axes) if axis + source.ndim in radii]
    for i, axis in filtered:
        if modes[i] == "mirror" and source.shape[axis] > 1:
            for end in (0, -1):
                result.swapaxes(axis, 0)[end] *= 0.5
    for i, axis in reversed(filtered):
        if modes[i] == "nearest":
            gathered = _gather_at_ends(source, axis, sigmas[i], kernels.orders[i], radii[axis + source.ndim])
            # The axes before this one get their turn later, and write their ends again.
            others = " ".join([each.replace("nearest", "constant") for each in modes[:i]] + modes[i:])
            ends = np.empty_like(gathered)
            compute(gathered, ends, [*sigmas[:i], 0, *sigmas[i + 1 :]], kernels._replace(modes=others), 1)
            for end in (0, -1):
                result.swapaxes(axis, 0)[end] = ends.swapaxes(axis, 0)[end]


@functools.lru_cache(maxsize=8)
def _responses_to_ends(length: int, sigma: float, order: int, radius: int) -> Array:
    """Of the mode "nearest", to the first sample and to the last."""
    lines = np.zeros((2, length))
    lines[0, 0] = lines[1, -1] = 1
    Kernels([-1], [order], "nearest", [radius]).job(lines, [sigma]).apply(lines, lines, 1)
    return lines


def _gather_at_ends(gradient: Array, axis: int, sigma: float, order: int, radius: int) -> Array:
    """The adjoint along one axis, at its two ends."""
    length = min(radius + 1, gradient.shape[axis])
    first, last = _responses_to_ends(length, sigma, order, radius).astype(gradient.dtype)
    lines = gradient.swapaxes(axis, -1)
    ends = lines[..., :length] @ first, lines[..., -length:] @ last
    return np.concatenate([end[..., None].swapaxes(axis, -1) for end in ends], axis)
