"""Usage: stand_in.py [--update-docs]. gaussian_filter's time and error with and without a tolerance, on one thread."""

import functools
import sys
from importlib.metadata import version
from typing import Any

import numpy as np
import scipy.ndimage
from timing import cpu_name, duration, median_seconds, publish, table

import extbinomial as eb

FULL_HD = (1080, 1920)
CUBE = (256, 256, 256)
DTYPES = ("float32", "float64")
EXACT = eb.ndimage.gaussian_filter
QUICK = functools.partial(eb.ndimage.gaussian_filter, tolerance=1e-4)


def blocks(shape: tuple[int, ...], dtype: str, side: int) -> Any:
    """Of 0 and 1, which show errors best."""
    cells = np.random.default_rng(1).integers(2, size=[length // side + 1 for length in shape])
    return cells[np.ix_(*[np.arange(length) // side for length in shape])].astype(dtype)


def beside_scipy(shape: tuple[int, ...], dtype: str, sigma: int) -> list[str]:
    array = blocks(shape, dtype, 2 * sigma)
    blurs = {"scipy": scipy.ndimage.gaussian_filter, "exact": EXACT, "quick": QUICK}
    calls = {name: functools.partial(blur, array, sigma) for name, blur in blurs.items()}
    times = median_seconds({**calls}, rounds=3 if shape == CUBE else 9, turn=0.1)
    reference = scipy.ndimage.gaussian_filter(array, sigma, output=float)
    return [
        f"{'x'.join(map(str, shape[::-1]))} {dtype}, sigma {sigma}",
        duration(times["scipy"]),
        *(f"{duration(times[name])} ({times['scipy'] / times[name]:.1f}x)" for name in ("exact", "quick")),
        *(f"{np.abs(calls[name]() - reference).max():.0e}" for name in ("exact", "quick")),
    ]


def against_sigma(dtype: str, order: int, sigmas: tuple[int, ...]) -> list[str]:
    array = blocks(FULL_HD, dtype, 60)
    times = median_seconds({str(sigma): functools.partial(EXACT, array, sigma, order) for sigma in sigmas}, 9, 0.1)
    return [f"{dtype}, order {order}", *map(duration, times.values())]


def main() -> None:
    eb.setNumThreads(1)
    cases = [(FULL_HD, dtype, sigma) for dtype in DTYPES for sigma in (10, 30, 100)]
    header = ["", "scipy", "By default", "`tolerance=1e-4`", "Error by default", "Error with 1e-4"]
    first = table(header, [beside_scipy(*case) for case in [*cases, *((CUBE, dtype, 30) for dtype in DTYPES)]])
    sigmas = (50, 300, 1000)
    second = table(
        ["1920x1080, by default", *(f"sigma {sigma}" for sigma in sigmas)],
        [against_sigma(dtype, order, sigmas) for dtype in DTYPES for order in range(3)],
    )
    machine = f"{cpu_name()}, back end {eb.getBackend()}, scipy {version('scipy')}."
    publish("standing in", f"{machine}\n\n{first}\n\n{second}", "--update-docs" in sys.argv)


if __name__ == "__main__":
    main()
