"""Usage: signals.py [--update-docs]. Times gaussian_filter on small arrays under patch(), beside scipy's own."""

import itertools
import sys
from collections.abc import Callable, Sequence
from importlib.metadata import version
from typing import Any

import numpy as np
import scipy.ndimage
from timing import Call, cpu_name, duration, median_seconds, publish, table

import extbinomial as eb

SHAPES = [(20,), (500,), (5000,), (100_000,), (8, 8), (28, 28), (100, 100), (12, 12, 12)]
SIGMA = 2.0
# More than the plans that are kept, so that each call plans anew.
VARIANTS = 200

Blur = Callable[..., Any]


def in_turn(blur: Blur, arguments: Sequence[tuple[Any, float]]) -> Call:
    cycle = itertools.cycle(arguments)
    return lambda: blur(*next(cycle))


def cell(blurs: dict[str, Blur], arguments: Sequence[tuple[Any, float]]) -> str:
    times = median_seconds({name: in_turn(blur, arguments) for name, blur in blurs.items()}, rounds=15)
    return f"{duration(times['ours'])} ({times['scipy'] / times['ours']:.1f}x)"


def row(blurs: dict[str, Blur], shape: tuple[int, ...]) -> list[str]:
    doubles = np.random.default_rng(1).random(shape)
    floats = doubles.astype("float32")
    return [
        "x".join(map(str, shape)),
        cell(blurs, [(floats, SIGMA)]),
        cell(blurs, [(doubles, SIGMA)]),
        cell(blurs, [(doubles, SIGMA + i * 1e-4) for i in range(VARIANTS)]),
    ]


def new_lengths_line(blurs: dict[str, Blur]) -> str:
    signals = [(np.random.default_rng(1).random(20 + i), SIGMA) for i in range(VARIANTS)]
    return f"A float64 signal of a new length each time, 20 to {19 + VARIANTS} samples: {cell(blurs, signals)}."


def main() -> None:
    eb.setNumThreads(1)
    blurs = {"scipy": lambda array, sigma, original=scipy.ndimage.gaussian_filter: original(array, sigma)}
    with eb.patch():
        blurs["ours"] = lambda array, sigma, patched=scipy.ndimage.gaussian_filter: patched(array, sigma)
        header = ["Sigma 2", "float32", "float64", "float64, a new sigma each time"]
        text = f"{table(header, [row(blurs, shape) for shape in SHAPES])}\n\n{new_lengths_line(blurs)}"
    machine = f"{cpu_name()}, back end {eb.getBackend()}, scipy {version('scipy')}."
    publish("short signals", f"{machine}\n\n{text}", "--update-docs" in sys.argv)


if __name__ == "__main__":
    main()
