"""scipy's input and output."""

import math
import sys
import warnings
from typing import Any

import numpy as np

from .._arguments import refusal
from .._images import Array
from .._threads import threads_for
from ._plan import DType, Plan, Subvolume, store
from ._terms import Job


def _is_lazy(array: Any) -> bool:
    dask_array = sys.modules.get("dask.array")  # nobody can have one without having imported it
    return dask_array is not None and isinstance(array, dask_array.Array)


def _check_dtype(name: str, dtype: DType) -> None:
    if dtype.kind not in "biu" and dtype.char not in "fdFD":
        raise TypeError(f"the dtype of {name} is {dtype}; expected booleans, integers, float32, float64 or complex")


def as_array(input: Any) -> Any:
    array = input if _is_lazy(input) else np.asarray(input)
    _check_dtype("input", array.dtype)
    if any(math.isnan(length) for length in array.shape):
        raise ValueError("the size of input is unknown; expected known chunks, which compute_chunk_sizes() gives")
    return array


def _output_dtype(output: Any, array: Any) -> DType:
    if output is not None and not isinstance(output, (np.ndarray, type, np.dtype, str)):
        raise TypeError(refusal("output", type(output), "a NumPy array or a dtype"))
    wanted = array.dtype.newbyteorder("=") if output is None else output
    dtype: DType = wanted.dtype if isinstance(wanted, np.ndarray) else np.dtype(wanted)
    _check_dtype("output", dtype)
    if array.dtype.kind == "c" and isinstance(output, (type, np.dtype)) and dtype.kind != "c":
        warnings.warn("promoting specified output dtype to complex", stacklevel=4)  # scipy's words, which filters match
        return np.promote_types(dtype, np.complex64)
    if (array.dtype.kind == "c") != (dtype.kind == "c"):
        raise TypeError(f"the dtype of output is {dtype}; expected one that is complex just if the input is")
    return dtype


def _check_output_array(output: Array, array: Any) -> None:
    if _is_lazy(array):
        raise TypeError("output is an array; expected a dtype, as the result for a Dask array is lazy")
    if output.shape != array.shape:
        raise ValueError(f"the shape of output is {output.shape}; expected that of input, {array.shape}")
    if not output.flags.writeable:
        raise ValueError("output is read-only; expected an array that can be written")


def _memory_order(array: Array) -> list[int]:
    return sorted(range(array.ndim), key=lambda axis: -abs(array.strides[axis]))


def _shared_order(array: Array, output: Array) -> list[int]:
    """The axes from the slowest in memory to the fastest, if both arrays agree. Then nothing has to be transposed."""
    agree = not output.flags.c_contiguous and _memory_order(array) == _memory_order(output)
    return _memory_order(array) if agree else list(range(array.ndim))


def run(job: Job, array: Any, output: Any) -> Any:
    dtype = _output_dtype(output, array)
    if isinstance(output, np.ndarray):
        _check_output_array(output, array)
    if isinstance(job.cval, complex) and array.dtype.kind != "c":
        raise TypeError(refusal("cval", job.cval, "a real number, as the input is real"))
    if _is_lazy(array):
        from ._dask import filter_lazily

        has_axes = array.size > 0 and array.ndim > 0
        return (
            filter_lazily(job, Plan(job, array.shape, array.dtype, dtype), array, dtype)
            if has_axes
            else array.astype(dtype)
        )

    result = np.asarray(output) if isinstance(output, np.ndarray) else np.empty(array.shape, dtype)
    if array.ndim == 0:
        store(array.reshape(1).copy(), result.reshape(1))
    elif array.size > 0:
        order = _shared_order(array, result)
        terms = tuple(tuple(part._replace(axis=order.index(part.axis)) for part in term) for term in job.terms)
        source, target = (Subvolume(a.transpose(order), [0] * a.ndim) for a in (array, result))
        plan = Plan(job._replace(terms=terms), source.array.shape, array.dtype, dtype)
        plan.apply(source, target, threads_for(array.size))
    return result
