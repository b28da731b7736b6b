"""The filter object, streams, edges and sharpening."""

import pickle

import numpy as np
import pytest
from naive import DTYPES, convolve, gaussian_kernel, noise, promised_error, run_python

import extbinomial as eb

Filter = eb.ExtBinomialFilter
TRIANGLE = np.convolve(np.ones(7), np.ones(7)) / 49
TRIANGLE_SIGMA = 8**0.5


@pytest.mark.parametrize("dtype", DTYPES)
def test_chains_have_their_kernels(backend, dtype):
    image = noise((60, 80, 2), dtype)
    exact = convolve(image, TRIANGLE, TRIANGLE, eb.BORDER_WRAP)
    for blur in (Filter.createWithStep((7, 7), 2, eb.BORDER_WRAP), Filter.create(TRIANGLE_SIGMA, 0, 2, eb.BORDER_WRAP)):
        assert np.abs(blur.apply(image) - exact).max() <= promised_error(dtype)


def test_gaussian_filters_are_the_drop_in():
    image = noise((200, 220), np.float32)
    assert np.array_equal(Filter.create(6).apply(image), eb.GaussianBlur(image, (0, 0), 6))
    exact = Filter.createGaussian((41, 9), 0, tolerance=0)
    assert np.array_equal(exact.apply(image), eb.GaussianBlur(image, (41, 9), 0, tolerance=0))


def test_getters_and_pickling():
    blur = pickle.loads(pickle.dumps(Filter.createWithStep((7, 1), 4, eb.BORDER_REFLECT)))
    assert (blur.getSigmaX(), blur.getSigmaY(), blur.getStep()) == (4, 0, (7, 1))
    assert (blur.getDegree(), blur.getBorderType(), blur.getKernelSize("uint8")) == (4, 2, (25, 1))
    assert repr(blur) == "ExtBinomialFilter.createWithStep((7, 1), 4, 2)"


@pytest.mark.parametrize("piece", [1, 13, 200])
def test_streams_give_the_whole_images_bytes(piece):
    image = noise((120, 90, 3), np.uint16)
    blur = Filter.create(5)
    stream = blur.start((90, 120), (np.uint16, 3))
    assert stream.proceed(image[:0]) == (0, None)
    results = [stream.proceed(image[top : top + piece]) for top in range(0, 120, piece)]
    assert all(count == (0 if rows is None else len(rows)) for count, rows in results)
    assert np.array_equal(np.vstack([rows for count, rows in results if count]), blur.apply(image))
    assert (stream.remainingInputRows(), stream.remainingOutputRows()) == (0, 0)


def test_streams_refuse_rows_and_go_on():
    image = noise((30, 20))
    stream = Filter.create(1).start((20, 30), np.uint8)
    with pytest.raises(TypeError, match="the type of srcRows is float64 x 1; expected uint8 x 1"):
        stream.proceed(image.astype(float))
    with pytest.raises(ValueError, match="the width of srcRows is 19; expected 20"):
        stream.proceed(image[:, 1:])
    with pytest.raises(ValueError, match="30 rows that remain"):
        stream.proceed(np.vstack([image, image]))
    assert np.array_equal(stream.proceed(image)[1], Filter.create(1).apply(image))


def test_either_opencvs_type_numbers_work_without_cv2():
    code = """
blur, image = eb.ExtBinomialFilter.create(1), np.ones((4, 5, 3), np.float32)
print([blur.start((5, 4), number).proceed(image)[0] for number in (21, 69)])"""
    assert run_python(code) == "[4, 4]"


def test_gradient_and_magnitude(backend):
    image = noise((50, 70, 3))
    blurred = np.pad(convolve(image, TRIANGLE, TRIANGLE), [(1, 1), (1, 1), (0, 0)], "reflect")
    exact_y, exact_x = (slope[1:-1, 1:-1] for slope in np.gradient(blurred, axis=(0, 1)))
    dx, dy = eb.gradient(image, TRIANGLE_SIGMA, degree=2)
    assert dx.dtype == dy.dtype == np.float32
    assert np.allclose(dx, exact_x, atol=3e-3) and np.allclose(dy, exact_y, atol=3e-3)
    length = np.sqrt((exact_x**2 + exact_y**2).mean(axis=2))
    assert np.allclose(eb.edgeMagnitude(image, TRIANGLE_SIGMA, degree=2), length, atol=3e-3)


def test_sharpening(backend):
    image = noise((50, 70), np.float32)
    contrast = convolve(image, *[gaussian_kernel(17, 2)] * 2) - image
    exact = image + 0.5 * contrast - 1.5 * np.sign(contrast) * np.maximum(np.abs(contrast) - 0.1, 0)
    assert np.allclose(eb.blurSharpen(image, 2, 0.5, 1.5, threshold=0.1), exact, atol=1e-5)


def test_a_plan_can_be_read():
    blur = eb.ExtBinomialFilter.createGaussian((7, 61), 1.5, 10)
    plan = dict(line.split(": ") for line in blur.describePlan((1920, 1080), (np.uint8, 3)).splitlines())
    assert plan["image"] == "1920x1080, uint8 x 3"
    assert plan["back end"] == eb.getBackend()
    assert plan["work type"] == "16-bit fixed point"
    assert "a direct FIR of 7 taps" in plan["across"] and "a coarse grid" in plan["down"]
    assert 0 < float(plan["error bound"].split()[0]) <= 1 / 255
    assert "work type: double" in blur.describePlan((1920, 1080), np.float64)
    with pytest.raises(ValueError, match="size is 0x5"):
        blur.describePlan((0, 5), np.uint8)
    with pytest.raises(TypeError, match="int32"):
        blur.describePlan((5, 5), np.int32)
