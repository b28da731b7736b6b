"""directionalBlur and maskedBlur. The C++ tests sweep their arguments; these check the way there."""

import numpy as np
import pytest
from naive import DTYPES, PAD_MODES, convolve, gaussian_kernel, noise, promised_error
from numpy.lib.stride_tricks import sliding_window_view

import extbinomial as eb


@pytest.mark.parametrize("dtype", DTYPES)
@pytest.mark.parametrize("border", PAD_MODES)
def test_directional_blur_is_the_convolution(backend, dtype, border):
    y, x = np.mgrid[-24:25, -24:25]
    cosine, sine = np.cos(np.radians(25)), np.sin(np.radians(25))
    kernel = np.exp(-0.5 * (((x * cosine + y * sine) / 5) ** 2 + ((y * cosine - x * sine) / 2) ** 2))
    image = noise((40, 70), dtype)
    windows = sliding_window_view(np.pad(image.astype(float), 24, PAD_MODES[border]), kernel.shape)
    exact = np.einsum("yxij,ij->yx", windows, kernel / kernel.sum())
    result = eb.directionalBlur(image, 5, 2, 25, borderType=border)
    assert result.dtype == dtype
    assert np.abs(result - exact).max() <= promised_error(dtype, 1 / 255)


@pytest.mark.parametrize("dtype", DTYPES)
def test_masked_blur_is_the_mean_of_the_valid_samples(backend, dtype):
    image = noise((50, 70, 3), dtype)
    mask = noise((50, 70), seed=2) > 100
    kernel = gaussian_kernel(25, 3)
    share = convolve(mask[..., None], kernel, kernel, 0)
    mean = convolve(image * mask[..., None], kernel, kernel, 0) / share
    allowed = promised_error(dtype, 2e-4 / share.min())
    assert np.abs(eb.maskedBlur(image, mask, 3, fill=True) - mean).max() <= allowed
    kept = eb.maskedBlur(image, np.asfortranarray(mask.astype(np.uint8) * 7), 3)
    assert np.abs(kept - np.where(mask[..., None], mean, image)).max() <= allowed


def test_nan_needs_no_mask_and_dst_may_be_src():
    image = np.full((30, 40), 5, np.float32)
    image[10:14, 8:20] = np.nan
    assert np.array_equal(np.isnan(eb.maskedBlur(image, None, 2)), np.isnan(image))
    assert eb.maskedBlur(image, None, 2, image, True) is image
    assert np.allclose(image, 5)


@pytest.mark.parametrize("dtype", ["i2", "f4"])
def test_what_a_masked_array_hides_is_left_out(dtype):
    image = np.full((40, 50, 2), 280, dtype)
    image[10:20, 10:20, 0] = -9999
    image[30, 30] = 7777
    result = eb.maskedBlur(np.ma.masked_equal(image, -9999), image[..., 1] != 7777, 3)
    assert np.array_equal(result.mask, image == -9999) and np.allclose(result.data, image)
    filled = eb.maskedBlur(np.ma.masked_equal(image[:25, :, 0], -9999), None, 3, fill=True)
    assert not filled.mask.any() and np.allclose(filled.data, 280)


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_filling_is_right_at_the_end_of_the_reach(backend, dtype):
    image = np.tile(np.arange(200, dtype=dtype), (200, 1))
    image[50:150, 50:150] = np.nan
    for src in (image, np.ma.masked_invalid(image)):
        assert eb.maskedBlur(src, None, 10, fill=True)[89, 109] == pytest.approx(109, abs=0.05)


@pytest.mark.parametrize(
    ("shape", "along", "across"), [((100_000, 3), 1000, 2), ((16, 16, 1000), 10_000, 0.5)], ids=["tall", "deep"]
)
def test_an_ellipse_out_of_all_proportion_to_the_image_is_refused(shape, along, across):
    image = noise(shape)
    with pytest.raises(ValueError, match=r"sigmaAlong is \d+, too long for an image of"):
        eb.directionalBlur(image, along, across, 30, image)
    assert np.array_equal(image, noise(shape))


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda a: eb.maskedBlur(a, a[1:], 2, a), ValueError, "the size of mask is 20x29; expected 20x30"),
        (lambda a: eb.maskedBlur(a, a.astype(float), 2, a), TypeError, "the type of mask is float64 x 1"),
        (lambda a: eb.maskedBlur(a, np.dstack([a, a]), 2, a), TypeError, "the type of mask is uint8 x 2"),
        (lambda a: eb.maskedBlur(a, [[1]], 2, a), TypeError, "mask is a list"),
        (lambda a: eb.maskedBlur(a, None, 2, a, "yes"), TypeError, "fill is 'yes'"),
        (lambda a: eb.directionalBlur(a, 3, 0.4, 0, a), ValueError, "sigmaAcross is 0.4"),
        (lambda a: eb.directionalBlur(a, 3, 1, np.inf, a), ValueError, "angle is inf"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(call, kind, words):
    image = noise((30, 20))
    with pytest.raises(kind, match=words):
        call(image)
    assert np.array_equal(image, noise((30, 20)))
