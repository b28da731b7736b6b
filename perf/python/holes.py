"""Usage: holes.py [--update-docs]. masked_gaussian_filter's time over gaussian_filter's, and its memory, on Linux."""

import functools
import multiprocessing
import re
import sys
from pathlib import Path
from typing import Any

import numpy as np
from timing import Call, cpu_name, median_seconds, publish, table

import extbinomial as eb

ARRAYS = [
    ((2_000_000,), "float32"),
    ((1080, 1920), "float32"),
    ((1080, 1920), "float64"),
    ((4, 700, 700), "float32"),
    ((192, 192, 192), "float32"),
]
SIGMAS = (1, 3, 10, 30)


def with_holes(shape: tuple[int, ...], dtype: str) -> Any:
    """Noise, with NaN in a tenth of the samples and in a block at the middle."""
    array = np.random.default_rng(1).random(shape, np.float32).astype(dtype)
    array[array < 0.1] = np.nan
    array[tuple(slice(length // 4, length * 3 // 4) for length in shape)] = np.nan
    return array


def time_cell(array: Any, sigma: float) -> str:
    masked = functools.partial(eb.ndimage.masked_gaussian_filter, array, sigma)
    calls: dict[str, Call] = {
        "plain": functools.partial(eb.ndimage.gaussian_filter, np.nan_to_num(array), sigma, mode="constant"),
        "masked": masked,
        "filled": functools.partial(masked, fill=True),
    }
    times = median_seconds(calls, rounds=9, turn=0.05)
    return f"{times['masked'] / times['plain']:.1f}, {times['filled'] / times['plain']:.1f}"


def resident_bytes(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+) kB", Path("/proc/self/status").read_text())[0])


def memory_share(shape: tuple[int, ...], dtype: str, sigma: float) -> float:
    """Needs a new process, as an old one has freed memory to reuse."""
    eb.setNumThreads(1)
    # The pages of code count as resident once they have run.
    eb.ndimage.masked_gaussian_filter(with_holes((12,) * len(shape), dtype), sigma, fill=True)
    array = np.full(shape, 1, dtype)
    result = array.copy()
    before = resident_bytes("VmRSS")
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    eb.ndimage.masked_gaussian_filter(array, sigma, fill=True, output=result)
    return (resident_bytes("VmHWM") - before) / array.nbytes


def row(shape: tuple[int, ...], dtype: str) -> list[str]:
    array = with_holes(shape, dtype)
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        shares = pool.starmap(memory_share, [(shape, dtype, sigma) for sigma in SIGMAS], chunksize=1)
    times = [time_cell(array, sigma) for sigma in SIGMAS]
    return [f"{'x'.join(map(str, shape))} {dtype}", *times, f"{min(shares):.2f} to {max(shares):.2f}"]


def main() -> None:
    eb.setNumThreads(1)
    header = ["Shape", *(f"sigma {sigma}" for sigma in SIGMAS), "Memory over the input's"]
    text = table(header, [row(*array) for array in ARRAYS])
    publish("holes", f"{cpu_name()}, back end {eb.getBackend()}.\n\n{text}", "--update-docs" in sys.argv)


if __name__ == "__main__":
    main()
