"""What scipy's four filters share."""

from typing import Any

import numpy as np

from .. import _core
from .._arguments import refusal
from .._threads import threads_for
from ._arrays import OUR_DTYPES, SCIPYS_DTYPES, as_array, output_dtype
from ._pieces import PIECE_SAMPLES, pieces_of

# Looking up a member of an enum takes a noticeable share of a small call.
FILTER, FILTER_1D, DERIVATIVES = _core.Function.FILTER, _core.Function.FILTER_1D, _core.Function.DERIVATIVES

# scipy has its own ways with the arrays of other libraries.
_PATCHED_INPUTS = np.ndarray, list, tuple


def only_cut(kwargs: dict[str, Any]) -> dict[str, Any]:
    for name in kwargs.keys() - {"truncate", "radius"}:
        raise TypeError(refusal("a keyword", name, "truncate or radius"))
    return kwargs


def run(
    function: _core.Function,
    stands_in: bool,
    tolerance: Any,
    /,
    input: Any,
    sigma: Any,
    order: Any = 0,
    output: Any = None,
    mode: Any = "reflect",
    cval: Any = 0.0,
    truncate: Any = 4.0,
    *,
    radius: Any = None,
    axes: Any = None,
) -> Any:
    """After the first three, the arguments are those of gaussian_filter. On a short signal each call in here counts."""
    if stands_in and not isinstance(input, _PATCHED_INPUTS):
        raise TypeError(f"the type of input is {type(input).__name__}; expected a NumPy array, a list or a tuple")
    array = input if type(input) is np.ndarray else as_array(input)
    dtype = output_dtype(output, array, SCIPYS_DTYPES if stands_in else OUR_DTYPES)
    if stands_in and dtype.kind == "b":  # scipy truncates after each axis, which erodes a mask where rounding keeps it
        raise TypeError("the result is boolean")
    job = _core.job(
        function, array.ndim, dtype.kind == "c", sigma, order, mode, cval, truncate, radius, axes, tolerance, stands_in
    )
    if type(array) is not np.ndarray:
        from ._dask import filter_lazily

        return filter_lazily(job, array, dtype)
    result = np.asarray(output) if isinstance(output, np.ndarray) else np.empty(array.shape, dtype)
    if array.size > PIECE_SAMPLES:
        threads = threads_for(array.size)
        for piece in pieces_of(job, array, result, threads):
            job.applyWith(array[piece.read], result[piece.written], threads, None, None, piece.placement)
    elif array.size > 0:
        job.apply(array, result, threads_for(array.size))
    return result
