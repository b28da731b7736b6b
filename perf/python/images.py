"""Usage: images.py [--update-docs]. Times the package beside cv2, kornia-rs, Pillow and pyvips, on one thread each."""

import os
import sys
from importlib.metadata import version

os.environ.update(VIPS_CONCURRENCY="1", RAYON_NUM_THREADS="1", NO_ALBUMENTATIONS_UPDATE="1")  # read on import

import albumentations  # noqa: E402
import cv2  # noqa: E402
import kornia_rs  # noqa: E402
import numpy as np  # noqa: E402
import pyvips  # noqa: E402
from PIL import Image, ImageFilter  # noqa: E402
from timing import Call, cpu_name, duration, median_seconds, publish, table  # noqa: E402

import extbinomial as eb  # noqa: E402

FULL_HD = (1080, 1920, 3)
CASES = [
    ("1920x1080, `(5, 5), 0`", FULL_HD, 5, 0),
    ("1920x1080, sigma 1", FULL_HD, 0, 1),
    ("1920x1080, sigma 3", FULL_HD, 0, 3),
    ("1920x1080, sigma 10", FULL_HD, 0, 10),
    ("32x32, `(3, 3), 0`", (32, 32, 3), 3, 0),
]


def row(label: str, shape: tuple[int, ...], ksize: int, sigma: float) -> list[str]:
    image = np.random.default_rng(1).integers(0, 256, shape, np.uint8)
    # The others get the table's standard deviation, and kornia-rs also cv2's ksize. Their images are made beforehand.
    deviation = sigma or ((ksize - 1) / 4) ** 0.5
    size = ksize or round(6 * sigma + 1) | 1
    for_pillow, for_vips = Image.fromarray(image), pyvips.Image.new_from_array(image).copy_memory()
    times = median_seconds(
        {
            "ours": lambda: eb.GaussianBlur(image, (ksize, ksize), sigma),
            "cv2": lambda: cv2.GaussianBlur(image, (ksize, ksize), sigma),
            "kornia-rs": lambda: kornia_rs.imgproc.gaussian_blur(image, (size, size), (deviation, deviation)),
            "Pillow": lambda: for_pillow.filter(ImageFilter.GaussianBlur(deviation)),
            "pyvips": lambda: for_vips.gaussblur(deviation).copy_memory(),
        },
        rounds=15,
    )
    ours = times.pop("ours")
    return [label, duration(ours), *(f"{duration(time)} ({time / ours:.1f}x)" for time in times.values())]


def patched(call: Call) -> Call:
    def run() -> None:
        with eb.patch():
            call()

    return run


def albumentations_line() -> str:
    image = np.random.default_rng(1).integers(0, 256, FULL_HD, np.uint8)
    transform = albumentations.ElasticTransform(alpha=100, sigma=50, p=1)
    times = median_seconds({"plain": lambda: transform(image=image), "ours": patched(lambda: transform(image=image))})
    return (
        f"Unchanged, `ElasticTransform(alpha=100, sigma=50)` of albumentations {version('albumentations')} takes "
        f"{duration(times['plain'])} on such a frame, and {duration(times['ours'])} under `patch()`."
    )


def main() -> None:
    eb.setNumThreads(1)
    cv2.setNumThreads(1)
    pyvips.cache_set_max(0)  # or it would hand back the last result
    names = [f"cv2 {cv2.__version__}", *(f"{name} {version(name)}" for name in ("kornia-rs", "Pillow", "pyvips"))]
    text = table(["3 channels of uint8", "extbinomial", *names], [row(*case) for case in CASES])
    machine = f"{cpu_name()}, back end {eb.getBackend()}, Python {sys.version.split()[0]}."
    publish("python", f"{machine}\n\n{text}\n\n{albumentations_line()}", "--update-docs" in sys.argv)


if __name__ == "__main__":
    main()
