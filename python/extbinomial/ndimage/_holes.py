"""Which samples are valid, and what becomes of the others."""

from typing import Any

import numpy as np

from .. import _core
from .._arguments import refusal
from .._images import Array, hidden_in, with_mask
from .._threads import threads_for
from ._arrays import DType, is_lazy
from ._pieces import Placement, pieces_of


def checked_validity(valid: Any, array: Any) -> Any:
    """Booleans with the array's number of dimensions, each of its length or of 1. They are lazy only if it is."""
    if valid is None:
        return None
    given = valid.compute() if is_lazy(valid) and not is_lazy(array) else valid
    given = given if is_lazy(given) else np.ma.filled(np.asanyarray(given), False)
    if given.dtype.kind not in "biuf":
        raise TypeError(f"the dtype of valid is {given.dtype}; expected booleans or real numbers")
    shape = (1,) * (array.ndim - given.ndim) + given.shape
    if len(shape) > array.ndim or any(own not in (1, whole) for own, whole in zip(shape, array.shape, strict=True)):
        raise ValueError(refusal("the shape of valid", given.shape, f"one that broadcasts to {array.shape}"))
    given = given if given.dtype.kind == "b" else given != 0
    return given[(np.newaxis,) * (array.ndim - given.ndim)] if given.ndim < array.ndim else given


def take_means(
    job: _core.Job,
    input: Array,
    valid: Array | None,
    result: Array,
    mask: Array | None,
    threads: int,
    placement: Placement | None,
) -> None:
    """Writes `result` and, if `input` has a mask, the result's."""
    samples, hidden = np.asarray(input), hidden_in(input)
    if samples.dtype.kind == "c":  # its parts are filtered apart, but are valid together
        valid = np.isfinite(samples) if valid is None else np.isfinite(samples) & valid
    if hidden is not None:
        valid = ~hidden if valid is None else valid & ~hidden
    # A float64 on the way would not hold every such integer.
    copies_here = samples.dtype.kind in "iu" and samples.itemsize == 8 and result.dtype.char == samples.dtype.char
    if copies_here and np.may_share_memory(samples, result):
        samples = samples.copy()
    copied = np.empty(result.shape, bool) if copies_here and mask is None else mask
    job.applyWith(samples, result, threads, valid, copied, placement)
    if copied is None:
        return

    starts = [0] * result.ndim if placement is None else np.subtract(placement[2], placement[1])
    own: Any = (*(slice(start, start + length) for start, length in zip(starts, result.shape, strict=True)), ...)
    if copies_here:
        np.copyto(result, samples[own], where=copied)
    if hidden is not None:
        copied &= hidden[own]


def means_of(job: _core.Job, input: Array, valid: Array | None, output: Any, dtype: DType) -> Array:
    """`output` if that is an array, masked if need be, and else a new one."""
    result = np.asarray(output) if isinstance(output, np.ndarray) else np.empty(input.shape, dtype)
    mask = None if hidden_in(input) is None else np.empty(input.shape, bool)
    threads = threads_for(input.size)
    valid = None if valid is None else np.broadcast_to(valid, input.shape)
    for read, written, placement in pieces_of(job, input, result, threads, valid) if input.size > 0 else []:
        its_valid, its_mask = None if valid is None else valid[read], None if mask is None else mask[written]
        take_means(job, input[read], its_valid, result[written], its_mask, threads, placement)
    return with_mask(output if isinstance(output, np.ma.MaskedArray) else result, mask, input)
