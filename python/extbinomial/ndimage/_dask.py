"""Lazy results. Dask's own overlap brings each block its halo, and the block is computed at its place in the whole."""

from typing import Any, NamedTuple

import dask.array as da
import numpy as np

from .. import _core
from .._images import Array, hidden_in, with_mask
from ._arrays import DType
from ._holes import take_means

Chunks = tuple[tuple[int, ...], ...]


class _Halo(NamedTuple):
    depth: int
    wraps: bool


class _Blocks(NamedTuple):
    """What each block must know. Each worker plans the job for the first, and keeps that plan."""

    job: _core.Job
    takes_means: bool
    dtype: DType
    chunks: Chunks
    halos: tuple[_Halo, ...]


def _gaussian(block: Array, valid: Array | None = None, *, blocks: _Blocks, block_id: tuple[int, ...]) -> Array:
    corner = [sum(lengths[:index]) for lengths, index in zip(blocks.chunks, block_id, strict=True)]
    shape = [lengths[index] for lengths, index in zip(blocks.chunks, block_id, strict=True)]
    halo_corner = [
        start - halo.depth if halo.wraps or start > 0 else 0 for start, halo in zip(corner, blocks.halos, strict=True)
    ]
    placement = [sum(lengths) for lengths in blocks.chunks], halo_corner, corner
    result = np.empty(shape, blocks.dtype)
    threads = 1  # Dask has the threads
    if blocks.takes_means:
        valid = None if valid is None else np.broadcast_to(np.ma.filled(valid, False), block.shape)
        mask = None if hidden_in(block) is None else np.empty(shape, bool)
        take_means(blocks.job, block, valid, result, mask, threads, placement)
        return with_mask(result, mask, block)
    blocks.job.applyWith(np.asarray(block), result, threads, None, None, placement)
    return result


def _with_halos(array: Any, blocks: _Blocks) -> Any:
    """An axis that is to be broadcast stays one sample."""
    is_whole = [length == sum(lengths) for length, lengths in zip(array.shape, blocks.chunks, strict=True)]
    chunks = tuple(lengths if is_whole[axis] else (1,) for axis, lengths in enumerate(blocks.chunks))
    # Query planning has an overlap of its own, which only this spelling reaches.
    return da.overlap.overlap(
        da.from_array(array, chunks) if isinstance(array, np.ndarray) else array.rechunk(chunks),
        depth={axis: halo.depth if is_whole[axis] else 0 for axis, halo in enumerate(blocks.halos)},
        boundary={axis: "periodic" if halo.wraps else "none" for axis, halo in enumerate(blocks.halos)},
        allow_rechunk=False,
    )


def filter_lazily(job: _core.Job, array: Any, dtype: DType, takes_means: bool = False, valid: Any = None) -> Any:
    if array.size == 0 or array.ndim == 0:
        return array.astype(dtype)
    meta = np.empty((0,) * array.ndim, dtype)
    needs = job.blockNeeds(array.shape, np.empty(0, array.dtype), meta)
    # A block must be as long as its neighbours' halos, or theirs would reach past it.
    chunks = tuple(
        da.overlap.ensure_minimum_chunksize(min(max(halo, least), sum(lengths)), lengths)
        for (halo, least, _), lengths in zip(needs, array.chunks, strict=True)
    )
    halos = tuple(
        _Halo(halo if len(lengths) > 1 else 0, wraps) for (halo, _, wraps), lengths in zip(needs, chunks, strict=True)
    )
    blocks = _Blocks(job, takes_means, dtype, chunks, halos)
    result = da.map_blocks(
        _gaussian,
        *(_with_halos(each, blocks) for each in (array, valid) if each is not None),
        blocks=blocks,
        chunks=chunks,
        dtype=dtype,
        meta=with_mask(meta, None, array._meta) if takes_means else meta,
    )
    return result.rechunk(array.chunks)
