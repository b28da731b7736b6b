"""Right answers in float64, and images to try them on. Nothing here calls the package."""

import os
import subprocess
import sys

import numpy as np

DTYPES = [np.uint8, np.uint16, np.int16, np.float32, np.float64]
PAD_MODES = {0: "constant", 1: "edge", 2: "symmetric", 3: "wrap", 4: "reflect"}
MODES = {"constant": 0, "nearest": 1, "reflect": 2, "wrap": 3, "mirror": 4}  # scipy's, and their borders


def value_range(dtype):
    return (0, 1) if np.dtype(dtype).kind == "f" else (np.iinfo(dtype).min, np.iinfo(dtype).max)


def noise(shape, dtype=np.uint8, seed=1):
    return np.random.default_rng(seed).uniform(*value_range(dtype), shape).astype(dtype)


def gaussian_kernel(size, sigma):
    taps = np.exp(-0.5 * ((np.arange(size) - size // 2) / sigma) ** 2)
    return taps / taps.sum()


def convolve_axis(array, axis, kernel, border):
    lines = np.moveaxis(array, axis, 0)
    padded = np.pad(lines, [(len(kernel) // 2,) * 2] + [(0, 0)] * (array.ndim - 1), PAD_MODES[border])
    return np.moveaxis(sum(tap * padded[i : i + len(lines)] for i, tap in enumerate(kernel)), 0, axis)


def convolve(image, kernel_x, kernel_y, border=4):
    return convolve_axis(convolve_axis(image.astype(float), 0, kernel_y, border), 1, kernel_x, border)


def masked_means(array, valid, sigmas, modes, truncate=4):
    """The Gaussian means of the valid samples, and their weights."""
    sums, weights = np.where(valid, array, 0).astype(np.promote_types(array.dtype, float)), valid.astype(float)
    for axis, (sigma, mode) in enumerate(zip(sigmas, modes, strict=True)):
        if sigma > 0:
            kernel = gaussian_kernel(2 * int(truncate * sigma + 0.5) + 1, sigma)
            sums, weights = (convolve_axis(each, axis, kernel, MODES[mode]) for each in (sums, weights))
    with np.errstate(invalid="ignore"):
        return sums / weights, weights


def promised_error(dtype, share=None):
    low, high = value_range(dtype)
    if share is None:
        share = {"f": 1e-6, "d": 0}.get(np.dtype(dtype).char, 1 / (high - low))
    return share * (high - low) + {"f": 1e-6, "d": 1e-12}.get(np.dtype(dtype).char, 0.5 + 1e-9)


def run_python(code, **environment):
    """What a new interpreter prints. It must end well and in time."""
    done = subprocess.run(
        [sys.executable, "-c", "import numpy as np, extbinomial as eb\n" + code],
        env={**os.environ, **environment},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()
