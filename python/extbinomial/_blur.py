"""The functions on images. Outputs come where cv2's bindings would put them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from . import _core
from ._arguments import flag, integer, real, share, size
from ._constants import ALGO_HINT_DEFAULT, BORDER_DEFAULT, DEGREE_AUTO
from ._images import Array, Output, hidden_in, image_of, mask_of, readable, source, with_mask
from ._pixel_types import DEPTHS, DTYPE_NAMES
from ._threads import threads_for
from .ndimage import masked_gaussian_filter

_HALF, _FLOAT = np.dtype(np.float16), np.dtype(np.float32)
_BLURRED_DTYPES = DTYPE_NAMES.replace("float32", "float16, float32")


def border(borderType: int) -> int:
    return integer("borderType", borderType, BORDER_DEFAULT)


def GaussianBlur(
    src: Array,
    ksize: Sequence[int] | None,
    sigmaX: float,
    dst: Array | None = None,
    sigmaY: float = 0,
    borderType: int = BORDER_DEFAULT,
    hint: int = ALGO_HINT_DEFAULT,
    *,
    tolerance: float | None = None,
) -> Array:
    """Blurs an image as cv2.GaussianBlur does, sooner and as exactly as its dtype allows.

    Args:
        src: rows, columns and perhaps channels of uint8, uint16, int16, float32 or float64. float16 is blurred as
            float32, and rounded once.
        ksize: the kernel's width and height: odd and at most 100001, or 0 to derive them from sigma.
        sigmaX: the standard deviation across, at most 10000; 0 derives it from ksize.
        dst: receives the result if it has its shape and type. It may be a slice, or src itself.
        sigmaY: the standard deviation down; 0 means sigmaX.
        borderType: one of the BORDER_ constants.
        hint: ALGO_HINT_ACCURATE gives cv2's very bytes for uint8 and uint16, and its accuracy otherwise.
            ALGO_HINT_APPROX is a tolerance of 1e-4 for uint16, int16 and float32.
        tolerance: the largest error beyond rounding, as a share of the value range; 0 means none. By default
            integers are within 1 level of the rounded result, float32 is within 1e-6, and float64 is exact.
            At 1e-6 or less, a sample beyond the kernel has no effect, and the faintest taps are right too.
            With 1e-4 a long kernel is several times as fast.

    Returns:
        dst, or a new array.
    """
    return gaussian_blur(False, tolerance, src, ksize, sigmaX, dst, sigmaY, borderType, hint)


def gaussian_blur(
    stands_in: bool,
    tolerance: Any,
    /,
    src: Any,
    ksize: Any,
    sigmaX: Any,
    dst: Any = None,
    sigmaY: Any = 0,
    borderType: Any = BORDER_DEFAULT,
    hint: Any = ALGO_HINT_DEFAULT,
) -> Array:
    """By any name. After the first two, the arguments are cv2's."""
    result = _core.blurIfSmall(src, ksize, sigmaX, dst, sigmaY, borderType, hint, tolerance, stands_in)
    if result is not None:
        return result
    image = image_of("src", src)
    is_half = image.dtype.char == "e"
    ksize_x, ksize_y = size("ksize", ksize)
    settings = _core.gaussianSettings(
        image.shape[1],
        image.shape[0],
        DEPTHS.get(_FLOAT if is_half else np.dtype(image.dtype.char)),
        ksize_x,
        ksize_y,
        real("sigmaX", sigmaX),
        real("sigmaY", sigmaY),
        border(borderType),
        integer("hint", hint),
        share(tolerance),
        stands_in,
    )
    if settings is None and image.dtype.kind in "biuf":  # a kernel of one tap, which cv2 copies at any depth
        output = Output("dst", dst, image.shape, image.dtype.newbyteorder("="))
        output.pixels[...] = image
        return output.finish()
    image = image.astype(_FLOAT, order="C") if is_half else readable("src", image, _BLURRED_DTYPES)
    assert settings is not None
    output = Output("dst", dst, image.shape, _HALF if is_half else image.dtype)
    settings.apply(image, image if is_half else output.pixels, threads_for(image.size))
    if is_half:
        output.pixels[...] = image
    return output.finish()


def GaussianDerivative(
    src: Array,
    dx: int,
    dy: int,
    sigmaX: float,
    dst: Array | None = None,
    sigmaY: float = 0,
    borderType: int = BORDER_DEFAULT,
    *,
    tolerance: float | None = None,
) -> Array:
    """A derivative of the blurred image, of order dx across and dy down, each 0 to 4: float32, or float64 for that.

    The kernels are scipy's, and a rising ramp has a positive first derivative. The error is at most 1e-5 of the
    largest response that the range of the values allows, and 1e-12 for float64. A tolerance names another share.
    """
    image = source("src", src)
    sigmas = real("sigmaX", sigmaX), real("sigmaY", sigmaY)
    orders = integer("dx", dx), integer("dy", dy)
    settings = _core.derivativeSettings(*orders, *sigmas, border(borderType), share(tolerance))
    output = Output("dst", dst, image.shape, np.promote_types(image.dtype, _FLOAT))
    settings.differentiate(image, output.pixels, threads_for(image.size))
    return output.finish()


def directionalBlur(
    src: Array,
    sigmaAlong: float,
    sigmaAcross: float,
    angle: float,
    dst: Array | None = None,
    borderType: int = BORDER_DEFAULT,
) -> Array:
    """Blurs with an elliptical Gaussian whose sigmaAlong axis lies `angle` degrees from +x towards +y.

    Both sigmas are 0.5 to 10000. With both at 1.5 or more, the result is within 1 level of the rounded convolution
    (uint8), or 1/255 of the range.
    """
    image = source("src", src)
    blur = _core.DirectionalBlur(
        real("sigmaAlong", sigmaAlong), real("sigmaAcross", sigmaAcross), real("angle", angle), border(borderType)
    )
    output = Output("dst", dst, image.shape, image.dtype)
    blur.apply(image, output.pixels, threads_for(image.size))
    return output.finish()


def maskedBlur(
    src: Array,
    mask: Array | None,
    sigma: float,
    dst: Array | None = None,
    fill: bool = False,
    *,
    tolerance: float | None = None,
) -> Array:
    """Blurs around holes: each result is the Gaussian mean of the valid samples within 4 sigma.

    A sample is not valid if it is not finite, where `mask` (uint8 or bool, or None) is 0, or where a numpy.ma mask
    hides it. Such samples are copied; with `fill` they get that mean too, if a valid one is in reach. A masked array
    gives a masked array, in which what is filled is no longer hidden. The tolerance is as for GaussianBlur, divided
    by the share of the kernel's weight that is valid.
    """
    image = source("src", src)
    valid = mask_of("mask", mask)
    blur = _core.MaskedBlur(real("sigma", sigma), flag("fill", fill), share(tolerance))
    output = Output("dst", dst, image.shape, image.dtype)
    hidden = hidden_in(src)
    if hidden is None:
        blur.apply(image, valid, output.pixels, threads_for(image.size))
        return with_mask(output.finish(), None, src)
    # Only the filter for volumes takes a mask for each channel.
    if valid is not None:
        _core.MaskedBlur.checkMask(valid, image)
        valid = valid if image.ndim == 2 else valid[..., np.newaxis]
    means = masked_gaussian_filter(
        np.ma.MaskedArray(image, hidden.reshape(image.shape)),
        sigma,
        valid,
        fill=fill,
        output=output.pixels,
        radius=blur.radius,
        axes=(0, 1),
        tolerance=blur.toleranceFor(DEPTHS[image.dtype]),
    )
    return with_mask(output.finish(), means.mask, src)


def blurSharpen(
    src: Array,
    sigma: float,
    blurAmount: float,
    sharpenAmount: float,
    dst: Array | None = None,
    threshold: float = 0,
    degree: int = DEGREE_AUTO,
    borderType: int = BORDER_DEFAULT,
    *,
    tolerance: float | None = None,
) -> Array:
    """Smooths faint detail and sharpens strong detail, in one pass. With blurAmount 0 it is an unsharp mask.

    With c = blurred - src, the result is
    src + blurAmount * c - sharpenAmount * sign(c) * max(|c| - threshold, 0), saturated.
    The threshold is in the image's own levels. The degree is as for ExtBinomialFilter.create, and without one the
    tolerance as for GaussianBlur.
    """
    image = source("src", src)
    sharpener = _core.Sharpener(
        real("sigma", sigma),
        real("blurAmount", blurAmount),
        real("sharpenAmount", sharpenAmount),
        real("threshold", threshold),
        integer("degree", degree),
        border(borderType),
        share(tolerance),
    )
    output = Output("dst", dst, image.shape, image.dtype)
    sharpener.apply(image, output.pixels, threads_for(image.size))
    return output.finish()


def gradient(
    src: Array,
    sigma: float,
    dx: Array | None = None,
    dy: Array | None = None,
    degree: int = DEGREE_AUTO,
    borderType: int = BORDER_DEFAULT,
    *,
    tolerance: float | None = None,
) -> tuple[Array, Array]:
    """The slopes (dx, dy) of the blurred image, as float32 levels per pixel.

    The degree is as for ExtBinomialFilter.create, and without one the tolerance as for GaussianBlur of floats.
    """
    image = source("src", src)
    finder = _core.EdgeFinder(real("sigma", sigma), integer("degree", degree), border(borderType), share(tolerance))
    if dx is dy and isinstance(dx, np.ndarray):
        raise ValueError("dy is the same array as dx; expected two arrays")
    across = Output("dx", dx, image.shape, _FLOAT)
    down = Output("dy", dy, image.shape, _FLOAT)
    finder.slopes(image, across.pixels, down.pixels, threads_for(image.size))
    return across.finish(), down.finish()


def edgeMagnitude(
    src: Array,
    sigma: float,
    dst: Array | None = None,
    degree: int = DEGREE_AUTO,
    borderType: int = BORDER_DEFAULT,
    *,
    tolerance: float | None = None,
) -> Array:
    """The length of the gradient, as the root mean square over the channels: one channel of float32."""
    image = source("src", src)
    finder = _core.EdgeFinder(real("sigma", sigma), integer("degree", degree), border(borderType), share(tolerance))
    output = Output("dst", dst, image.shape[:2], _FLOAT)
    finder.magnitude(image, output.pixels, threads_for(image.size))
    return output.finish()
