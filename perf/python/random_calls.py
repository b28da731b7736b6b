"""Usage: random_calls.py [--update-docs]. Times seeded random calls of ndimage beside scipy's, and prints the worst."""

import functools
import itertools
import math
import random
import sys
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

import numpy as np
import scipy.ndimage
from timing import cpu_name, duration, median_seconds, publish, table

import extbinomial as eb

CALLS = 2000
SHOWN = 5
MOST_SAMPLES = 3840 * 2160
# With more, scipy takes a good part of a second. No such call is behind, and the run would take hours.
MOST_PRODUCTS = 1e8
LONGEST_AXES = [[10**6], *[[3840, 3840]] * 2, [10**5, 16], [16, 10**5], [2000, 2000, 4], [256] * 3, [32] * 4]
DTYPES = ["uint8", "uint16", "int16", "int32", "int64", "complex64", *["float32", "float64"] * 3]
FUNCTIONS = [*["gaussian_filter"] * 4, *["gaussian_filter1d"] * 2, "gaussian_laplace", "gaussian_gradient_magnitude"]
MODES = [*["reflect"] * 4, "constant", "nearest", "mirror", "wrap"]
LAYOUTS: dict[str, Callable[[Any], Any]] = {
    "": np.ascontiguousarray,
    ", Fortran order": np.asfortranarray,
    ", every other": lambda a: np.repeat(a, 2, -1)[..., ::2],
}


@dataclass
class Call:
    function: str
    shape: tuple[int, ...]
    dtype: str
    layout: str
    sigma: Any
    options: dict[str, Any]

    def products(self) -> float:
        taps: float = 2 * self.options.get("truncate", 4) * float(np.max(self.sigma)) + 1
        terms = 1 if "filter" in self.function else len(self.shape)
        return math.prod(self.shape) * taps * len(self.shape) * terms

    def seconds(self) -> dict[str, float]:
        array = LAYOUTS[self.layout]((255 * np.random.default_rng(1).random(self.shape)).astype(self.dtype))
        ours = functools.partial(getattr(eb.ndimage, self.function), array, **self.options)
        theirs = functools.partial(getattr(scipy.ndimage, self.function), array, **self.options)
        sigmas = (np.multiply(self.sigma, 1 - 1e-13 * i).tolist() for i in itertools.count(1))
        calls: dict[str, Callable[[], object]] = {
            "ours": lambda: ours(self.sigma),
            "new sigma": lambda: ours(next(sigmas)),
            "scipy": lambda: theirs(self.sigma),
        }
        return median_seconds(calls, rounds=5, turn=0.001)

    def cells(self) -> list[str]:
        options = "".join(f", {name}={value!r}" for name, value in self.options.items())
        return [
            f"{'x'.join(map(str, self.shape))} {self.dtype}{self.layout}",
            f"`{self.function}(a, {self.sigma}{options})`",
        ]


def draw(dice: random.Random) -> Call:
    def scale(least: float, most: float) -> float:
        return math.exp(dice.uniform(math.log(least), math.log(most)))

    shape = tuple(int(scale(1, most + 1)) for most in dice.choice(LONGEST_AXES))
    function = dice.choice(FUNCTIONS)
    sigma: Any = round(scale(0.3, 100), 2)
    options: dict[str, Any] = {}
    if function == "gaussian_filter1d":
        options = {"axis": dice.randrange(len(shape)), "order": dice.choice([0, 0, 1, 2])}
    elif function == "gaussian_filter":
        if dice.random() < 0.4:
            sigma = [dice.choice([0, sigma, round(scale(0.3, 100), 2)]) for _ in shape]
        if dice.random() < 0.3:
            options["order"] = [dice.randrange(3) for _ in shape]
    if (mode := dice.choice(MODES)) != "reflect":
        options["mode"] = mode
    if dice.random() < 0.25:
        options["truncate"] = round(scale(1, 100), 1)
    return Call(function, shape, dice.choice(DTYPES), dice.choices(list(LAYOUTS), [6, 1, 1])[0], sigma, options)


def main() -> None:
    eb.setNumThreads(1)
    dice = random.Random(1)
    drawn = (draw(dice) for _ in itertools.count())
    quick = (call for call in drawn if math.prod(call.shape) <= MOST_SAMPLES and call.products() <= MOST_PRODUCTS)
    timed = [(call, call.seconds()) for call in itertools.islice(quick, CALLS)]

    def leads(times: dict[str, float]) -> list[float]:
        return [times["scipy"] / times[name] for name in ("ours", "new sigma")]

    timed.sort(key=lambda each: min(leads(each[1])))
    rows = [
        [*call.cells(), duration(times["ours"]), *(f"{lead:.2f}" for lead in leads(times))] for call, times in timed
    ]
    header = [f"The {SHOWN} worst of {CALLS} calls", "Call", "Time", "Times as fast as scipy", "With a new sigma"]
    machine = f"{cpu_name()}, back end {eb.getBackend()}, scipy {version('scipy')}."
    behind = sum(min(leads(times)) < 1 for _, times in timed)
    text = f"{machine}\n\n{table(header, rows[:SHOWN])}\n\nCalls that are behind: {behind}."
    publish("random calls", text, "--update-docs" in sys.argv)


if __name__ == "__main__":
    main()
