"""scipy's input and output."""

import math
import sys
import warnings
from typing import Any

import numpy as np

from .._arguments import refusal
from .._images import Array

DType = np.dtype[Any]

# NumPy's letters for the dtypes that scipy filters, and for ours.
SCIPYS_DTYPES = "?bBhHiIlLqQfdFD"
OUR_DTYPES = SCIPYS_DTYPES + "e"


def is_lazy(array: Any) -> bool:
    dask_array = sys.modules.get("dask.array")  # nobody can have one without having imported it
    return dask_array is not None and isinstance(array, dask_array.Array)


def _check_dtype(name: str, dtype: DType, letters: str) -> None:
    if dtype.char not in letters:
        expected = "booleans, integers, floats or complex, of 64 bits a part at most"
        raise TypeError(f"the dtype of {name} is {dtype}; expected {expected}")


def as_array(input: Any) -> Any:
    if not is_lazy(input):
        return np.asarray(input)
    if any(math.isnan(length) for length in input.shape):
        raise ValueError("the size of input is unknown; expected known chunks, which compute_chunk_sizes() gives")
    return input


def output_dtype(output: Any, array: Any, letters: str = OUR_DTYPES) -> DType:
    """Checks the dtype of `array`, and all about `output`."""
    own: DType = array.dtype
    _check_dtype("input", own, letters)
    if output is None:
        return own if own.isnative else own.newbyteorder("=")
    is_array = isinstance(output, np.ndarray)
    if not is_array and not isinstance(output, (type, np.dtype, str)):
        raise TypeError(refusal("output", type(output), "a NumPy array or a dtype"))
    dtype: DType = output.dtype if is_array else np.dtype(output)
    _check_dtype("output", dtype, letters)
    if (own.kind == "c") != (dtype.kind == "c"):
        if own.kind != "c" or not isinstance(output, (type, np.dtype)):
            raise TypeError(f"the dtype of output is {dtype}; expected one that is complex just if the input is")
        warnings.warn("promoting specified output dtype to complex", stacklevel=4)  # scipy's words, which filters match
        return np.promote_types(dtype, np.complex64)
    if is_array:
        _check_output_array(output, array)
    return dtype


def _check_output_array(output: Array, array: Any) -> None:
    if not isinstance(array, np.ndarray):
        raise TypeError("output is an array; expected a dtype, as the result for a Dask array is lazy")
    if output.shape != array.shape:
        raise ValueError(f"the shape of output is {output.shape}; expected that of input, {array.shape}")
    if not output.flags.writeable:
        raise ValueError("output is read-only; expected an array that can be written")
