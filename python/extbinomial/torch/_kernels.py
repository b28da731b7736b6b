"""What the operator computes, on NumPy's arrays: a filter or its adjoint."""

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
        return job.withKernels(self.taps, self.is_adjoint) if self.taps or self.is_adjoint else job


def compute(source: Array, result: Array, sigmas: Sequence[float], kernels: Kernels, threads: int) -> None:
    job = kernels.job(source, sigmas)
    if source.size == 0:
        return
    job.apply(source, result, threads)
    if not kernels.is_adjoint:
        return
    # The core leaves the two ends of some axes to us.
    radii = job.radii()
    modes = kernels.modes.split()
    filtered = [(i, axis) for i, axis in enumerate(kernels.axes) if axis + source.ndim in radii]
    for i, axis in filtered:
        if modes[i] == "mirror" and source.shape[axis] > 1:
            ends = result.swapaxes(axis, 0)[:: source.shape[axis] - 1]
            ends *= 0.5
    for i, axis in reversed(filtered):
        if modes[i] != "nearest":
            continue
        line = Kernels([-1], [kernels.orders[i]], "nearest", [radii[axis + source.ndim]])
        gathered = _gather_at_ends(source.swapaxes(axis, -1), sigmas[i], line).swapaxes(axis, -1)
        # The axes before this one get their turn later, and write their ends again.
        others = [each.replace("nearest", "constant") for each in modes[:i]] + modes[i:]
        ends = np.empty_like(gathered)
        compute(gathered, ends, [*sigmas[:i], 0, *sigmas[i + 1 :]], kernels._replace(modes=" ".join(others)), 1)
        result.swapaxes(axis, 0)[[0, -1]] = ends.swapaxes(axis, 0)


def _gather_at_ends(gradient: Array, sigma: float, line: Kernels) -> Array:
    """The adjoint at the two ends of the last axis: the gradient, weighted by the response to the sample there."""
    length = min(line.radii[0] + 2, gradient.shape[-1])
    impulses, responses = np.zeros((2, length)), np.empty((2, length))
    impulses[0, 0] = impulses[1, -1] = 1
    line.job(impulses, [sigma]).apply(impulses, responses, 1)
    first, last = responses.astype(gradient.dtype)
    return np.stack([gradient[..., :length] @ first, gradient[..., -length:] @ last], -1)
