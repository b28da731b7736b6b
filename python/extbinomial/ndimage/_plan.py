"""A job, planned for one shape and pair of dtypes. It computes the whole result or any subvolume of it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .. import _core
from .._arguments import Allowance
from .._constants import BORDER_CONSTANT, BORDER_REPLICATE, BORDER_WRAP
from .._images import Array
from .._pixel_types import DEPTHS
from ._terms import AxisFilter, Job, Term

DType = np.dtype[Any]

_SINGLE, _DOUBLE = np.dtype(np.float32), np.dtype(np.float64)


class Subvolume(NamedTuple):
    """An array, and the position of its first sample in the whole."""

    array: Array
    corner: Sequence[int]


def _real_part(dtype: DType) -> DType:
    return np.empty(0, dtype).real.dtype.newbyteorder("=")


def _readable(dtype: DType) -> DType:
    """The narrowest of the core's types that holds the values."""
    part = _real_part(dtype)
    return next(
        (known for known in DEPTHS if np.can_cast(part, known) and (known.kind == "f") == (part.kind == "f")), _DOUBLE
    )


def _parts(array: Array) -> list[Array]:
    return [array.real, array.imag] if array.dtype.kind == "c" else [array]


def _is_usable(array: Array, dtype: DType) -> bool:
    return array.dtype == dtype and array.flags.aligned


def store(values: Array, output: Array) -> None:
    """Rounds and saturates, where `output` is not of floats. It may change `values`."""
    if output.dtype.kind in "biu" and values.dtype.kind == "f":
        low, high = (0, 1) if output.dtype.kind == "b" else (np.iinfo(output.dtype).min, np.iinfo(output.dtype).max)
        # The largest integer may round up to a float that is out of range.
        is_too_high = values >= high
        np.nan_to_num(np.rint(values, out=values), copy=False)
        values[is_too_high] = 0
        output[...] = np.maximum(values, low, out=values)
        output[is_too_high] = high
    else:
        output[...] = values


class _RealFilter:
    """One term, from one of the core's types to another."""

    def __init__(
        self, term: Term, cval: float, tolerance: float, shape: Sequence[int], dtypes: tuple[DType, DType]
    ) -> None:
        # scipy pads each axis with cval anew, whatever a derivative has made of the samples inside. That equals
        # padding with 0, plus the result for zeros padded with cval, which is a sum of outer products.
        pads = cval != 0 and any(part.border == BORDER_CONSTANT for part in term)
        self._adds_padding = pads and len(term) > 1 and any(part.order != 0 for part in term)
        self._term, self._cval, self._shape = term, cval, shape
        self.filter = _core_filter(term, 0 if self._adds_padding else cval, tolerance, shape, dtypes)

    def apply(self, source: Subvolume, target: Subvolume, threads: int) -> None:
        self.filter.apply(*source, *target, threads)
        if self._adds_padding:
            np.add(target.array, self._padding(target), out=target.array)

    def _padding(self, target: Subvolume) -> Any:
        total: Any = 0.0
        for part in self._term:
            total = total * self._line(part, 1, 0, target) + self._line(part, 0, self._cval, target)
        return total

    def _line(self, part: AxisFilter, inside: float, outside: float, target: Subvolume) -> Array:
        """What `part` makes of a flat line, at the target's positions and ready to broadcast."""
        line = np.broadcast_to(float(inside), self._shape[part.axis])
        result = np.empty(target.array.shape[part.axis])
        exact = _core_filter((part._replace(axis=0),), outside, 0, line.shape, (_DOUBLE, _DOUBLE))
        exact.apply(line, [0], result, [target.corner[part.axis]], 1)
        return result.reshape([-1 if axis == part.axis else 1 for axis in range(len(self._shape))])


def _core_filter(
    term: Term, cval: float, tolerance: float, shape: Sequence[int], dtypes: tuple[DType, DType]
) -> _core.VolumeFilter:
    axes = [(0.0, 0, 0, BORDER_REPLICATE)] * len(shape)
    for part in term:
        axes[part.axis] = part[1:]
    return _core.VolumeFilter(
        shape, axes, cval, DEPTHS[dtypes[0]], DEPTHS[dtypes[1]], tolerance, isinstance(tolerance, Allowance)
    )


class Plan:
    """Whatever can be refused is refused when it is made."""

    def __init__(self, job: Job, shape: Sequence[int], input: DType, output: DType) -> None:
        self._job = job
        self._read = _readable(input)
        self._written = self._type_to_write(_real_part(output))
        cvals = [job.cval.real, job.cval.imag] if input.kind == "c" else [job.cval.real]
        self._terms = [
            [_RealFilter(term, cval, job.tolerance, shape, (self._read, self._written)) for cval in cvals]
            for term in job.terms
        ]

    def _type_to_write(self, output: DType) -> DType:
        job = self._job
        if output.kind == "f":
            return output
        is_plain = len(job.terms) == 1 and not job.is_length and all(part.order == 0 for part in job.terms[0])
        # A share of the range is less than a level only if the range is at most that of the input's type.
        is_small = self._read.kind != "f" and np.iinfo(self._read).min <= job.cval.real <= np.iinfo(self._read).max
        if output in DEPTHS and is_plain and is_small:
            return output
        return _SINGLE if is_small and self._read == np.uint8 and isinstance(job.tolerance, Allowance) else _DOUBLE

    def reach(self, axis: int) -> int:
        return max(parts[0].filter.reach(axis) for parts in self._terms)

    def least_subvolume(self, axis: int) -> int:
        return max(parts[0].filter.leastSubvolume(axis) for parts in self._terms)

    def wraps(self, axis: int) -> bool:
        return any(part.axis == axis and part.border == BORDER_WRAP for term in self._job.terms for part in term)

    def apply(self, source: Subvolume, target: Subvolume, threads: int) -> None:
        output = target.array
        inputs = [part if _is_usable(part, self._read) else part.astype(self._read) for part in _parts(source.array)]
        dtype = np.promote_types(self._written, np.complex64) if output.dtype.kind == "c" else self._written
        reads_once = len(self._terms) == len(inputs) == 1
        is_direct = _is_usable(output, dtype) and (reads_once or not np.may_share_memory(source.array, output))
        total = output if is_direct else np.empty_like(output, dtype)
        other = np.empty_like(total) if len(self._terms) > 1 else total
        for i, filters in enumerate(self._terms):
            values = other if i > 0 else total
            for real_filter, part, part_of_values in zip(filters, inputs, _parts(values), strict=True):
                real_filter.apply(Subvolume(part, source.corner), Subvolume(part_of_values, target.corner), threads)
            if self._job.is_length:
                np.multiply(values, values, out=values)
            if i > 0:
                total += values
        if self._job.is_length:
            np.sqrt(total, out=total)
        if not is_direct:
            store(total, output)
