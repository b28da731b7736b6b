"""Usage: volumes.py [--update-docs]. Times gaussian_filter beside scipy, DIPlib and SimpleITK, on one thread."""

import functools
import sys
from importlib.metadata import version
from typing import Any, NamedTuple

import diplib
import numpy as np
import scipy.ndimage
import SimpleITK
from timing import Call, cpu_name, duration, median_seconds, publish, table

import extbinomial as eb

CUBE = (256, 256, 256)
FULL_HD = (1080, 1920)
PEERS = ("scipy", "DIPlib", "SimpleITK")


class Case(NamedTuple):
    label: str
    shape: tuple[int, ...]
    sigma: float | tuple[float, ...]
    order: int = 0  # along the first axis
    dtype: str = "float32"
    tolerance: float | None = None
    layout: Any = "C"


CASES = [
    *(Case(f"256x256x256, sigma {sigma}", CUBE, sigma) for sigma in (1, 3, 10)),
    *(Case(f"1920x1080, sigma {sigma}", FULL_HD, sigma) for sigma in (2, 20)),
    Case("1920x1080, second derivative, sigma 10", FULL_HD, 10, order=2),
    Case("1920x1080 float64, sigma 20", FULL_HD, 20, dtype="float64"),
    Case("the same with `tolerance=1e-4`", FULL_HD, 20, dtype="float64", tolerance=1e-4),
    Case("a signal of 2 million, sigma 10", (2_000_000,), 10),
    Case("4x700x700, sigma 3", (4, 700, 700), 3),
    Case("700x700x4, sigma 3", (700, 700, 4), 3),
    Case("128x128x128 in Fortran order, sigma 3", (128, 128, 128), 3, layout="F"),
    Case("64x64x40x50 in Fortran order, sigmas 1.5, 1.5, 1.5 and 0", (64, 64, 40, 50), (1.5, 1.5, 1.5, 0), layout="F"),
]


def noise(shape: tuple[int, ...], dtype: str = "float32", layout: Any = "C") -> Any:
    return np.asarray(np.random.default_rng(1).random(shape, np.float32), dtype, layout)


def simple_itk(array: Any, sigmas: list[float], orders: list[int]) -> Call:
    """Its recursive filter, on an image that is made beforehand."""
    image = SimpleITK.GetImageFromArray(np.atleast_2d(array), isVector=False)
    if array.ndim > 1 and all(sigmas) and not any(orders):
        return lambda: SimpleITK.SmoothingRecursiveGaussian(image, sigmas[::-1])

    def axis_by_axis() -> None:
        result = image
        for direction, (sigma, order) in enumerate(zip(sigmas[::-1], orders[::-1], strict=True)):
            if sigma > 0:
                result = SimpleITK.RecursiveGaussian(result, sigma, False, order, direction)

    return axis_by_axis


def row(case: Case) -> list[str]:
    array = noise(case.shape, case.dtype, case.layout)
    orders = [case.order] + [0] * (array.ndim - 1)
    sigmas = np.broadcast_to(case.sigma, array.ndim).tolist()
    for_diplib = diplib.Image(array, None)
    calls: dict[str, Call] = {
        "ours": lambda: eb.ndimage.gaussian_filter(array, case.sigma, orders, tolerance=case.tolerance),
        "scipy": lambda: scipy.ndimage.gaussian_filter(array, case.sigma, orders),
        "DIPlib": lambda: diplib.Gauss(for_diplib, sigmas[::-1], orders[::-1]),
    }
    if array.ndim <= 3:  # it refuses more
        calls["SimpleITK"] = simple_itk(array, sigmas, orders)
    is_large = array.size > 10**7
    times = median_seconds(calls, rounds=3 if is_large else 7, turn=0.4 if is_large else 0.1)
    ours = times["ours"]
    cells = {name: f"{duration(time)} ({time / ours:.1f}x)" for name, time in times.items()}
    return [case.label, duration(ours), *(cells.get(name, "-") for name in PEERS)]


def scaling_line() -> str:
    small, large = noise(CUBE), noise((552, 552, 552))
    ratios = []
    for sigma in (1, 3, 10):
        blur = functools.partial(eb.ndimage.gaussian_filter, sigma=sigma)
        times = median_seconds({"small": functools.partial(blur, small), "large": functools.partial(blur, large)}, 3)
        ratios.append(f"{times['large'] / times['small']:.1f}")
    return f"Ten times the voxels, 552x552x552, take {', '.join(ratios)} times as long at sigma 1, 3 and 10."


def main() -> None:
    eb.setNumThreads(1)
    diplib.SetNumberOfThreads(1)
    SimpleITK.ProcessObject.SetGlobalDefaultNumberOfThreads(1)
    names = [f"{name} {version(name)}" for name in PEERS]
    text = table(["float32", "extbinomial", *names], [row(case) for case in CASES])
    machine = f"{cpu_name()}, back end {eb.getBackend()}."
    publish("volumes", f"{machine}\n\n{text}\n\n{scaling_line()}", "--update-docs" in sys.argv)


if __name__ == "__main__":
    main()
