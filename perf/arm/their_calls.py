"""As our_calls.cpp, for cv2. It runs under the emulator, and prints cv2's version. Its argument has the packages."""
import os
import sys
from collections.abc import Callable

sys.path.insert(0, sys.argv[1])

import cv2  # noqa: E402
import numpy as np  # noqa: E402

DTYPES = {0: np.uint8, 2: np.uint16, 3: np.int16, 5: np.float32, 6: np.float64}


def count(line: str) -> None:
    function, *numbers = line.split()
    kind, width, height, ksize = map(int, numbers[:4])
    sigma = float(numbers[4])
    src = np.random.default_rng(1).integers(0, 256, (height, width, kind // 8 + 1)).astype(DTYPES[kind % 8])
    dst = np.empty_like(src)
    size = (ksize, ksize)
    calls: dict[str, Callable[[], object]] = {
        "GaussianBlur": lambda: cv2.GaussianBlur(src, size, sigma, dst, hint=cv2.ALGO_HINT_ACCURATE),
        "approximate": lambda: cv2.GaussianBlur(src, size, sigma, dst, hint=cv2.ALGO_HINT_APPROX),
        "boxFilter": lambda: cv2.boxFilter(src, -1, size, dst),
        "stackBlur": lambda: cv2.stackBlur(src, size, dst),
    }
    call = calls[function]
    call()  # the first also binds symbols and grows the heap
    os.getppid()
    call()
    os.getppid()


if __name__ == "__main__":
    cv2.setNumThreads(1)
    print(cv2.__version__)
    for each in sys.stdin:
        count(each)
