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
