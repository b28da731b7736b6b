"""Lazy results. Dask's own overlap brings each block its halo, and the block is computed at its place in the whole."""

from typing import Any

import dask.array as da
import numpy as np
from dask.array.overlap import ensure_minimum_chunksize, overlap

from .._images import Array
from ._plan import DType, Plan, Subvolume
from ._terms import Job


def _filter_block(
    halo_block: Array,
    job: Job,
    output_dtype: DType,
    chunks_of_whole: tuple[tuple[int, ...], ...],
    halos: list[tuple[int, bool]],
    block_id: tuple[int, ...],
) -> Array:
    corner = [sum(lengths[:index]) for lengths, index in zip(chunks_of_whole, block_id, strict=True)]
    shape = [lengths[index] for lengths, index in zip(chunks_of_whole, block_id, strict=True)]
    halo_corner = [
        start - depth if wraps or start > 0 else 0 for start, (depth, wraps) in zip(corner, halos, strict=True)
    ]
    result = np.empty(shape, output_dtype)
    plan = Plan(job, [sum(lengths) for lengths in chunks_of_whole], halo_block.dtype, output_dtype)
    source = Subvolume(np.asarray(halo_block), halo_corner)
    plan.apply(source, Subvolume(result, corner), threads=1)  # Dask has the threads
    return result


def filter_lazily(job: Job, plan: Plan, array: Any, dtype: DType) -> Any:
    # A block must be as long as its neighbours' halos, or theirs would reach past it.
    chunks = tuple(
        ensure_minimum_chunksize(min(max(plan.reach(axis), plan.least_subvolume(axis)), sum(lengths)), lengths)
        for axis, lengths in enumerate(array.chunks)
    )
    halos = [(plan.reach(axis) if len(lengths) > 1 else 0, plan.wraps(axis)) for axis, lengths in enumerate(chunks)]
    with_halos = overlap(
        array.rechunk(chunks),
        depth={axis: depth for axis, (depth, _) in enumerate(halos)},
        boundary={axis: "periodic" if wraps else "none" for axis, (_, wraps) in enumerate(halos)},
        allow_rechunk=False,
    )
    result = da.map_blocks(
        _filter_block,
        with_halos,
        job=job,
        output_dtype=dtype,
        chunks_of_whole=chunks,
        halos=halos,
        chunks=chunks,
        dtype=dtype,
        meta=np.empty((0,) * array.ndim, dtype),
        token="gaussian",
    )
    return result.rechunk(array.chunks)
