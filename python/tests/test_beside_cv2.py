"""The same calls as cv2's."""

import numpy as np
import pytest
from naive import DTYPES, noise

import extbinomial as eb

cv2 = pytest.importorskip("cv2")
IS_OPENCV_5 = int(cv2.__version__.split(".")[0]) >= 5
IMAGE = noise((40, 50, 3))


def test_constants_are_the_same():
    names = [name for name in eb.__all__ if name.isupper() and hasattr(cv2, name)]
    assert len(names) >= 8
    assert [getattr(eb, name) for name in names] == [getattr(cv2, name) for name in names]


@pytest.mark.parametrize(
    "args, kwargs",
    [
        (((5, 5), 0), {}),
        (([3, 7], 0.0), {}),
        ((np.array([9, 9]), None), {}),
        (((np.uint8(3), np.int64(3)), np.float32(0)), {}),
        (((5, 5), 0, None, 0, cv2.BORDER_REPLICATE), {}),
        (((5, 5), 0, None, None, None), {}),
        (((5, 5), 0, 0), {}),
        (((5, 5), 0, cv2.BORDER_CONSTANT, 0), {}),
        (((1, 1), 5), {}),
        ((), {"ksize": (7, 3), "sigmaX": 0, "sigmaY": 0, "dst": None, "borderType": cv2.BORDER_CONSTANT}),
        (((5, 5),), {"sigmaX": 0, "dst": np.zeros((2, 2), np.uint8)}),
    ],
)
def test_takes_the_same_arguments(args, kwargs):
    assert np.array_equal(eb.GaussianBlur(IMAGE, *args, **kwargs), cv2.GaussianBlur(IMAGE, *args, **kwargs))


@pytest.mark.parametrize("shape", [(9, 1), (1, 9), (1, 1), (5, 6, 1), (5, 1, 1), (1, 6, 2), (5, 6, 128), (7,), ()])
def test_returns_the_same_shapes(shape):
    if len(shape) < 2 and not IS_OPENCV_5:
        pytest.skip("OpenCV 4 reads these in its own way")
    for dtype in DTYPES:
        image = np.asarray(noise(shape, dtype))
        ours, theirs = eb.GaussianBlur(src=image, ksize=(3, 5), sigmaX=0), cv2.GaussianBlur(image, (3, 5), 0)
        assert (ours.shape, ours.dtype) == (theirs.shape, theirs.dtype)
        assert np.allclose(ours, theirs, rtol=0, atol=1e-6 if ours.dtype.kind == "f" else 1)
        dst = np.empty_like(image)
        assert eb.GaussianBlur(image, (3, 5), 0, dst) is dst
        assert np.array_equal(dst.ravel(), ours.ravel())


def test_one_tap_copies_any_depth():
    image = IMAGE.astype(np.int32)
    assert np.array_equal(eb.GaussianBlur(image, (1, 1), 0), cv2.GaussianBlur(image, (1, 1), 0))


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_the_accurate_hint_gives_the_same_bytes(backend, dtype):
    image = noise((90, 120, 3), dtype)
    for sigma in (0.8, 4, 25):
        ours = eb.GaussianBlur(image, None, sigma, hint=eb.ALGO_HINT_ACCURATE)
        assert np.array_equal(ours, cv2.GaussianBlur(image, None, sigma))


def test_streams_take_its_types():
    blur = eb.ExtBinomialFilter.create(2)
    assert np.array_equal(blur.start((50, 40), cv2.CV_8UC3).proceed(IMAGE)[1], blur.apply(IMAGE))
    assert blur.getKernelSize(cv2.CV_32F) == blur.getKernelSize(np.float32) == (17, 17)
