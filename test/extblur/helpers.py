import os
import struct
import subprocess
import zlib
from pathlib import Path

import numpy as np
from PIL import Image

FILES = Path(__file__).resolve().parent.parent / "data" / "files"
NO_BLUR = "-s 0.01"


def run(arguments, *files, status=0, **options):
    """Returns the lines on standard error."""
    done = subprocess.run(
        [os.environ["EXTBLUR"], *arguments.split(), *map(str, files)], capture_output=True, timeout=60, **options
    )
    assert done.returncode == status, done.stderr
    return done.stderr.decode().splitlines()


def noise(shape, dtype=np.uint8, seed=1):
    ends = (0, 1) if np.dtype(dtype).kind == "f" else (np.iinfo(dtype).min, np.iinfo(dtype).max)
    return np.random.default_rng(seed).uniform(*ends, shape).astype(dtype)


def blurred(image, sigma, cut=4):
    """Along the first two axes, in float64."""
    radius = round(cut * sigma)
    taps = np.exp(-0.5 * (np.arange(-radius, radius + 1) / sigma) ** 2)
    result = image.astype(float)
    for _ in range(2):
        padded = np.pad(result, [(radius, radius)] + [(0, 0)] * (image.ndim - 1), "reflect")
        result = sum(tap * padded[i : i + len(result)] for i, tap in enumerate(taps / taps.sum())).swapaxes(0, 1)
    return result


def blurred_around(image, valid, sigma):
    """Of one band: the Gaussian mean of the valid samples, none of which are outside."""
    margin = round(4 * sigma) + 1
    sums, weights = (blurred(np.pad(np.where(valid, part, 0), margin), sigma) for part in (image, 1))
    return (sums / np.maximum(weights, 1e-300))[margin:-margin, margin:-margin]


def pixels(path, mode=None):
    with Image.open(path) as image:
        return np.asarray(image.convert(mode) if mode else image)


def add_chunk(name, kind, body):
    """To a PNG, after its header."""
    whole = Path(name).read_bytes()
    chunk = struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))
    Path(name).write_bytes(whole[:33] + chunk + whole[33:])


def copied(name):
    """One of the listed files, with those beside it."""
    for file in FILES.glob(f"{name}*"):
        Path(file.name).write_bytes(file.read_bytes())
    return name


def refusal_in_place(name, command="blur"):
    whole = Path(name).read_bytes()
    (line,) = run(f"{command} {name} -o {name}", status=1)
    assert "it is the input" in line and Path(name).read_bytes() == whole
    return line


def distance(a, b):
    assert np.shape(a) == np.shape(b)
    return np.abs(np.asarray(a, float) - np.asarray(b, float)).max()
