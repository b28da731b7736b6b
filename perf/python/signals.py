"""Usage: signals.py [--update-docs]. Times small arrays with patch() and without, and long signals at large sigmas."""

import functools
import itertools
import statistics
import sys
from collections.abc import Sequence
from importlib.metadata import version
from typing import Any

import numpy as np
import scipy.ndimage
from timing import cpu_name, duration, median_seconds, publish, table

import extbinomial as eb

SHAPES = [(20,), (500,), (5000,), (100_000,), (8, 8), (28, 28), (100, 100), (12, 12, 12)]
SIGMA = 2.0
# More than the plans that are kept, so that each call plans anew.
VARIANTS = 200
ROUNDS = 15
LONG_SIGMAS = [100, 300, 600, 1000, 2000, 5000, 10_000]
# Ten times the longest kernel.
LONG_SAMPLES = 800_010


def cell(arguments: Sequence[tuple[Any, float]]) -> str:
    cycle = itertools.cycle(arguments)

    def one_turn() -> float:
        return median_seconds({"": lambda: scipy.ndimage.gaussian_filter(*next(cycle))}, rounds=1)[""]

    theirs, ours = [], []
    for _ in range(ROUNDS):
        theirs.append(one_turn())
        with eb.patch():
            ours.append(one_turn())
    return f"{duration(statistics.median(ours))} ({statistics.median(theirs) / statistics.median(ours):.1f}x)"


def row(shape: tuple[int, ...]) -> list[str]:
    doubles = np.random.default_rng(1).random(shape)
    return [
        "x".join(map(str, shape)),
        cell([(doubles.astype("float32"), SIGMA)]),
        cell([(doubles, SIGMA)]),
        cell([(doubles, SIGMA + i * 1e-4) for i in range(VARIANTS)]),
    ]


def new_lengths_line() -> str:
    signals = [(np.random.default_rng(1).random(20 + i), SIGMA) for i in range(VARIANTS)]
    return f"A float64 signal of a new length each time, 20 to {19 + VARIANTS} samples: {cell(signals)}."


def long_row(dtype: str) -> list[str]:
    signal = (255 * np.random.default_rng(1).random(LONG_SAMPLES)).astype(dtype)
    blur = functools.partial(eb.ndimage.gaussian_filter, signal, output=np.empty_like(signal))
    times = median_seconds({str(sigma): functools.partial(blur, sigma) for sigma in LONG_SIGMAS}, ROUNDS)
    first, *others = times.values()
    return [dtype, duration(first), *(f"{time / first:.1f}x" for time in others)]


def main() -> None:
    eb.setNumThreads(1)
    text = table(["Sigma 2", "float32", "float64", "float64, a new sigma each time"], [row(shape) for shape in SHAPES])
    machine = f"{cpu_name()}, back end {eb.getBackend()}, scipy {version('scipy')}."
    publish("short signals", f"{machine}\n\n{text}\n\n{new_lengths_line()}", "--update-docs" in sys.argv)
    header = [f"{LONG_SAMPLES:,} samples, at sigma", *(f"{sigma:,}" for sigma in LONG_SIGMAS)]
    text = table(header, [long_row(dtype) for dtype in ("uint8", "uint16", "float32", "float64")])
    publish("long signals", f"{machine}\n\n{text}", "--update-docs" in sys.argv)


if __name__ == "__main__":
    main()
