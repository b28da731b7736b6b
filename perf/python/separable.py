"""Usage: separable.py [--update-docs]. Times sepFilter2D beside cv2's on 1920x1080 of one channel, on one thread."""

import functools
import os
import sys
from importlib.metadata import version
from typing import Any

os.environ.update(NO_ALBUMENTATIONS_UPDATE="1")  # read on import

import albumentations  # noqa: E402
import cv2  # noqa: E402
import numpy as np  # noqa: E402
import scipy.signal  # noqa: E402
from timing import Call, cpu_name, duration, median_seconds, publish, table  # noqa: E402

import extbinomial as eb  # noqa: E402

FULL_HD = (1080, 1920)
DTYPES = {"8U": np.uint8, "16U": np.uint16, "16S": np.int16, "32F": np.float32, "64F": np.float64}
PAIRS = ["8U 8U", "8U 16S", "8U 32F", "8U 64F", "16U 16U", "16U 32F", "16S 16S", "16S 32F", "32F 32F", "64F 64F"]
SHORT_SIZES = (3, 5, 7, 9, 15, 31)


@functools.cache
def frame(depth: str) -> Any:
    return (np.random.default_rng(1).random(FULL_HD) * (255 if depth == "8U" else 30000)).astype(DTYPES[depth])


def both(pair: str, kernels: tuple[Any, Any], delta: float = 0) -> dict[str, Call]:
    source, result = pair.split()
    arguments = frame(source), getattr(cv2, "CV_" + result), *kernels, np.empty(FULL_HD, DTYPES[result])
    return {
        "ours": lambda: eb.sepFilter2D(*arguments, delta=delta),
        "cv2": lambda: cv2.sepFilter2D(*arguments, delta=delta),
    }


def gaussian_row(depth: str, sigma: int) -> list[str]:
    size = (6 if depth == "8U" else 8) * sigma + 1
    taps = cv2.getGaussianKernel(size, sigma, cv2.CV_64F if depth == "64F" else cv2.CV_32F)
    calls = both(f"{depth} {depth}", (taps, taps))
    theirs = median_seconds({"cv2": calls.pop("cv2")}, 3)["cv2"]
    result = np.empty_like(frame(depth))
    times = median_seconds({**calls, "blur": lambda: eb.GaussianBlur(frame(depth), (size, size), sigma, result)}, 21)
    return [
        f"{depth}, sigma {sigma}",
        duration(times["ours"]),
        f"{times['ours'] / times['blur']:.2f}",
        f"{theirs / times['ours']:.1f}x",
    ]


def long_kernels(size: int) -> dict[str, Any]:
    x = np.linspace(-1, 1, size)
    return {
        "Box": np.ones(size) / size,
        "Hann": np.hanning(size) / np.hanning(size).sum(),
        "Hann, one tap fewer": np.hanning(size - 1) / np.hanning(size - 1).sum(),
        "Savitzky-Golay, order 4": scipy.signal.savgol_coeffs(size, 4, delta=2 / size),
        "Exponential, one-sided": np.exp(2 * x) / np.exp(2 * x).sum(),
        "Lanczos 3": np.sinc(3 * x) * np.sinc(x) * 6 / size,
        "Triangle": (1 - abs(x)) * 2 / size,
    }


def long_row(name: str) -> list[str]:
    cells = [name]
    for size in (61, 241, 961):
        taps = long_kernels(size)[name]
        times = median_seconds(both("32F 32F", (taps, taps)), 5 if size > 500 else 9)
        cells.append(f"{duration(times['ours'])} ({times['cv2'] / times['ours']:.1f}x)")
    return cells


def short_kernels(size: int) -> dict[str, tuple[Any, Any]]:
    taps = np.random.default_rng(size).uniform(-1, 1, size)
    even = taps + taps[::-1]
    even[0] = even[-1] = -abs(even[0])
    blur = abs(even) / abs(even).sum()
    return {
        "Sobel": tuple(cv2.getDerivKernels(1, 0, size)),
        "blur": (blur, blur),
        "symmetric": (even / abs(even).sum(), even / abs(even).sum()),
        "slope": ((taps - taps[::-1]) / size, blur),
        "asymmetric": (taps / abs(taps).sum(), taps / abs(taps).sum()),
    }


def short_row(pair: str, delta: float) -> list[str]:
    cells = [pair.replace(" ", " to ") + (", with a delta" if delta else "")]
    for size in SHORT_SIZES:
        ratios = {}
        for name, kernels in short_kernels(size).items():
            times = median_seconds(both(pair, kernels, delta), 15, 0.004)
            ratios[name] = times["cv2"] / times["ours"]
        sobel = ratios.pop("Sobel")
        cells.append(f"{min(ratios.values()):.2f}; {sobel:.2f}")
    return cells


def albumentations_line() -> str:
    image = np.random.default_rng(1).integers(0, 256, (*FULL_HD, 3), np.uint8)
    transform = albumentations.GaussianBlur(sigma_limit=(10, 10), p=1)
    plain = median_seconds({"": lambda: transform(image=image)}, 9)[""]
    with eb.patch():
        patched = median_seconds({"": lambda: transform(image=image)}, 9)[""]
    return (
        f"Unchanged, `GaussianBlur` of albumentations {version('albumentations')} at sigma 10 takes {duration(plain)} "
        f"on three channels of uint8, and {duration(patched)} under `patch()`: {plain / patched:.0f}x."
    )


def main() -> None:
    eb.setNumThreads(1)
    cv2.setNumThreads(1)
    parts = [
        f"{cpu_name()}, back end {eb.getBackend()}, cv2 {cv2.__version__}.",
        table(
            ["A Gaussian's taps", "Time", "Over `GaussianBlur`'s", "As fast as cv2"],
            [gaussian_row(depth, sigma) for depth in ("8U", "16U", "32F", "64F") for sigma in (2, 30)],
        ),
        table(["32F", "61 taps", "241", "961"], map(long_row, long_kernels(61))),
        table(
            ["As fast as cv2", *(f"{size} taps" for size in SHORT_SIZES)],
            [*(short_row(pair, 0) for pair in PAIRS), *(short_row(pair, 128) for pair in ("8U 8U", "32F 32F"))],
        ),
        albumentations_line(),
    ]
    publish("separable", "\n\n".join(parts), "--update-docs" in sys.argv)


if __name__ == "__main__":
    main()
