"""A large array of a dtype that the core lacks is converted a piece at a time. That saves memory, and so time."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from .. import _core
from .._images import Array
from .._pixel_types import DEPTHS

# The whole array's shape, and the positions of the first samples of the input and of the output.
Placement = tuple[Sequence[int], Sequence[int], Sequence[int]]

# For each thread.
PIECE_SAMPLES = 1 << 16
# The samples within a piece's halo are filtered twice.
_HALOS_OF_PIECE = 8


class Piece(NamedTuple):
    read: Any
    written: Any
    placement: Placement | None


_WHOLE = [Piece(..., ..., None)]


def pieces_of(job: _core.Job, input: Array, result: Array, threads: int, valid: Array | None = None) -> list[Piece]:
    """Indices into the two arrays. The pieces get the bytes that the whole would."""
    wanted = input.size // (PIECE_SAMPLES * threads)
    if wanted < 2 or (input.dtype in DEPTHS and result.dtype in DEPTHS) or not result.flags.c_contiguous:
        return _WHOLE
    if any(each is not None and np.may_share_memory(each, result) for each in (input, valid)):
        return _WHOLE
    needs = job.blockNeeds(input.shape, input, result)
    counts = [
        1 if wraps else min(length // max(_HALOS_OF_PIECE * halo, least), wanted)
        for length, (halo, least, wraps) in zip(input.shape, needs, strict=True)
    ]
    count = max(counts)
    if count < 2:
        return _WHOLE
    axis = counts.index(count)
    before = (slice(None),) * axis
    halo = needs[axis][0]

    def corner(position: int) -> list[int]:
        return [position if other == axis else 0 for other in range(input.ndim)]

    return [
        Piece(
            (*before, slice(max(begin - halo, 0), end + halo)),
            (*before, slice(begin, end)),
            (input.shape, corner(max(begin - halo, 0)), corner(begin)),
        )
        for begin, end in pairwise(input.shape[axis] * i // count for i in range(count + 1))
    ]
