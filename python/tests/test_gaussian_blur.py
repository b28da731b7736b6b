import importlib.metadata
import inspect
import platform

import numpy as np
import pytest
from naive import DTYPES, PAD_MODES, convolve, gaussian_kernel, noise, promised_error, run_python

import extbinomial as eb


@pytest.mark.parametrize("dtype", DTYPES)
def test_keeps_the_promise(backend, dtype):
    image = noise((150, 170, 3), dtype)
    for border in PAD_MODES:
        for ksize, sigma in [((7, 5), 1.2), ((81, 61), 10)]:
            exact = convolve(image, gaussian_kernel(ksize[0], sigma), gaussian_kernel(ksize[1], 0.8 * sigma), border)
            result = eb.GaussianBlur(image, ksize, sigma, sigmaY=0.8 * sigma, borderType=border)
            assert result.dtype == dtype
            assert np.abs(result - exact).max() <= promised_error(dtype)


@pytest.mark.parametrize("dtype, tolerance", [(np.float32, 1e-4), (np.float64, 1e-4), (np.uint8, 0)])
def test_keeps_a_tolerance(dtype, tolerance):
    image = noise((20, 20), dtype).repeat(12, 0).repeat(12, 1)
    exact = convolve(image, *[gaussian_kernel(81, 10)] * 2)
    result = eb.GaussianBlur(image, (81, 81), 10, tolerance=tolerance)
    assert np.abs(result - exact).max() <= promised_error(dtype, tolerance)
    assert not np.array_equal(result, eb.GaussianBlur(image, (81, 81), 10))


@pytest.mark.parametrize("dtype", [*DTYPES, np.float16])
def test_the_hint_to_approximate_means_what_it_does_in_cpp(dtype):
    image = noise((20, 20), dtype).repeat(12, 0).repeat(12, 1)
    tolerance = None if dtype in (np.uint8, np.float64) else 1e-4
    result = eb.GaussianBlur(image, (0, 0), 12, hint=eb.ALGO_HINT_APPROX)
    assert np.array_equal(result, eb.GaussianBlur(image, (0, 0), 12, tolerance=tolerance))
    assert np.array_equal(result, eb.GaussianBlur(image, (0, 0), 12)) == (tolerance is None)


@pytest.mark.parametrize(
    "function",
    [
        lambda image, **tolerance: eb.GaussianDerivative(image, 1, 0, 10, **tolerance),
        lambda image, **tolerance: eb.maskedBlur(image, None, 10, **tolerance),
        lambda image, **tolerance: eb.maskedBlur(np.ma.masked_less(image, 0.01), None, 10, **tolerance).data,
        lambda image, **tolerance: eb.blurSharpen(image, 10, 1, 0, **tolerance),
        lambda image, **tolerance: eb.gradient(image, 10, **tolerance)[0],
        lambda image, **tolerance: eb.edgeMagnitude(image, 10, **tolerance),
    ],
)
def test_every_function_stays_within_the_radius_unless_a_tolerance_is_given(function):
    image = np.ones((300, 280), np.float32)
    image[0, 0] = 0
    plain = function(image)
    image[150, 140] = 1e9
    beyond = np.ones(image.shape, bool)
    beyond[150 - 41 : 150 + 42, 140 - 41 : 140 + 42] = False
    assert np.array_equal(function(image)[beyond], plain[beyond])
    assert np.abs(function(image, tolerance=1e-3) - plain)[beyond].max() > 1


@pytest.mark.parametrize("shape", [(9, 8), (150, 170, 3)])
def test_float16_is_blurred_as_float32_and_rounded_once(backend, shape):
    image = noise(shape, np.float16)
    result = eb.GaussianBlur(image, (25, 25), 3)
    assert result.dtype == np.float16
    assert np.abs(result - convolve(image, *[gaussian_kernel(25, 3)] * 2)).max() <= 2**-12 + 1e-6
    assert np.array_equal(result, eb.GaussianBlur(image.astype(np.float32), (25, 25), 3).astype(np.float16))
    assert eb.GaussianBlur(image, (25, 25), 3, image) is image and np.array_equal(image, result)


def test_small_images_get_what_the_general_path_gives():
    """Each call differs from the one before in one argument. A list as ksize takes the general path."""
    call = {"src": noise((30, 40, 3)), "ksize": (5, 5), "sigmaX": 0, "sigmaY": 0, "borderType": 4, "hint": 0}
    changes = [{"ksize": (9, 5)}, {"ksize": (9, 31)}, {"sigmaX": 9}, {"sigmaY": 7.5}, {"borderType": 0}, {"hint": 1}]
    changes += [{"hint": 2}, {"tolerance": 0}]
    for change in [{}, *changes, {"src": noise((30, 40, 3), np.uint16)}, {"src": noise((9, 40, 3), np.uint16)}]:
        call |= change
        assert np.array_equal(eb.GaussianBlur(**call), eb.GaussianBlur(**call | {"ksize": list(call["ksize"])}))


def test_a_slice_does_not_read_its_parent():
    part = noise((60, 60))[10:40, 20:50]
    assert np.array_equal(eb.GaussianBlur(part, (0, 0), 3), eb.GaussianBlur(part.copy(), (0, 0), 3))


def test_needs_numpy_alone():
    code = "import sys; eb.GaussianBlur(np.ones((9, 9)), (3, 3), 0); print({'cv2', 'scipy', 'dask'} & set(sys.modules))"
    assert run_python(code) == "set()"


def test_is_a_whole_package():
    assert eb.__version__ == importlib.metadata.version("extbinomial")
    if platform.machine().lower() in ("x86_64", "amd64", "aarch64", "arm64"):
        assert len(eb.getAvailableBackends()) > 1
    functions = [getattr(eb, name) for name in eb.__all__ if callable(getattr(eb, name))]
    for kind in (eb.ExtBinomialFilter, eb.RowStream):
        functions += [member for name, member in inspect.getmembers(kind) if not name.startswith("_")]
    assert [function for function in functions if not function.__doc__] == []


def test_backends_can_be_chosen():
    assert run_python("print(eb.getBackend())", EXTBINOMIAL_BACKEND="scalar") == "scalar"
    assert run_python("print(eb.getBackend())", EXTBINOMIAL_BACKEND="") == eb.getAvailableBackends()[-1]
    with pytest.raises(ValueError, match='"mmx"; expected a back end that this CPU runs: scalar'):
        eb.setBackend("mmx")
