"""Bad input is a ValueError or a TypeError that names the cause, and nothing is written."""

import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays
from naive import DTYPES, noise, run_python

import extbinomial as eb

IMAGE = noise((20, 30))


@pytest.mark.parametrize(
    "change, error, message",
    [
        ({"src": None}, TypeError, "src is a NoneType; expected a NumPy array"),
        ({"src": IMAGE[:0]}, ValueError, "src is empty; expected an image of at least one pixel"),
        ({"src": np.zeros((2, 2, 2, 2))}, ValueError, "src is an array of 4 dimensions"),
        ({"src": IMAGE.astype(np.int64)}, TypeError, "the dtype of src is int64; expected uint8, uint16"),
        ({"src": IMAGE.astype(object), "ksize": (1, 1)}, TypeError, "the dtype of src is object"),
        ({"ksize": (4, 3)}, ValueError, "ksize.width is 4; expected an odd number up to 100001"),
        ({"ksize": (0, 0), "sigmaX": 0}, ValueError, "ksize.width is 0 and sigmaX is 0"),
        ({"ksize": 3}, TypeError, "ksize is 3; expected a width and a height"),
        ({"ksize": (3.0, 3)}, TypeError, "ksize is 3.0; expected a whole number"),
        ({"ksize": (2**40, 3)}, ValueError, "ksize is 1099511627776; expected a number that fits 32 bits"),
        ({"sigmaX": float("nan")}, ValueError, "sigmaX is nan; expected a finite number of at most 10000"),
        ({"sigmaY": 10**5000}, ValueError, "sigmaY is inf"),
        ({"sigmaX": "2"}, TypeError, "sigmaX is '2'; expected a number"),
        ({"borderType": 5}, ValueError, "borderType is 5; expected the border BORDER_CONSTANT"),
        ({"hint": 4}, ValueError, "hint is 4; expected ALGO_HINT_DEFAULT"),
        ({"tolerance": float("inf")}, ValueError, "tolerance is inf"),
        ({"tolerance": 0, "hint": 1}, ValueError, "tolerance is 0; expected None"),
        ({"dst": [1]}, TypeError, "dst is <class 'list'>; expected a NumPy array"),
        ({"dst": np.broadcast_to(IMAGE, IMAGE.shape)}, ValueError, "dst is read-only"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_is_refused_by_name(change, error, message):
    dst = noise(IMAGE.shape, seed=2)
    with pytest.raises(error, match=message):
        eb.GaussianBlur(**{"src": IMAGE, "ksize": (3, 3), "sigmaX": 1, "dst": dst, **change})
    assert np.array_equal(dst, noise(IMAGE.shape, seed=2))


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on address space")
def test_a_lack_of_memory_is_a_memory_error():
    code = """
import resource
image = np.full((4000, 4000), 7.0)
dst = np.zeros_like(image)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**24, -1))
try:
    eb.GaussianBlur(image[:-1], (3, 3), 0, image[1:])  # the core must copy what it would overwrite
except MemoryError:
    print("refused")
eb.setNumThreads(64)  # there is no room for their stacks
print(image.min(), eb.GaussianBlur(image, (3, 3), 0, dst).min())"""
    assert run_python(code).split() == ["refused", "7.0", "7.0"]


def test_a_stream_past_all_memory_is_a_memory_error():
    with pytest.raises(MemoryError):
        eb.ExtBinomialFilter.create(1000).start((2**31 - 1, 2**31 - 1), (np.float64, 512))
    with pytest.raises(ValueError, match="expected rows of at most"):
        eb.ExtBinomialFilter.create(1000).start((2**31 - 1, 2**31 - 1), (np.float64, 2**31 - 1))


WILD = st.one_of(st.none(), st.booleans(), st.integers(), st.floats(), st.text(max_size=2), st.lists(st.integers()))


def mostly(strategy):
    return st.integers(0, 11).flatmap(lambda kind: WILD if kind == 0 else strategy)


@st.composite
def images(draw):
    dtype = draw(st.one_of(*[st.sampled_from(DTYPES)] * 5, arrays.scalar_dtypes()))
    shape = draw(st.one_of(arrays.array_shapes(min_dims=2, max_dims=3, max_side=40), arrays.array_shapes(min_dims=0)))
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    array = np.frombuffer(bytearray(np.random.default_rng(size).bytes(size)), dtype).reshape(shape)
    array = array.transpose(draw(st.permutations(range(array.ndim))))
    return array[(*(slice(None, None, draw(st.sampled_from([1, 1, -1, 2]))) for _ in shape), ...)]


SIGMAS = mostly(st.one_of(st.floats(0, 30), st.floats(0, 11000)))
SIZES = mostly(st.tuples(*[st.one_of(st.just(0), st.integers(0, 60).map(lambda half: 2 * half + 1))] * 2))
BORDERS = mostly(st.sampled_from([0, 1, 2, 3, 4, 8, 20]))
DEGREES = mostly(st.integers(0, 8))


def attempt(call, *outputs):
    before = [np.array(output).tobytes() for output in outputs if isinstance(output, np.ndarray)]
    try:
        return call()
    except (TypeError, ValueError) as error:
        assert "; expected " in str(error)
        assert before == [np.array(output).tobytes() for output in outputs if isinstance(output, np.ndarray)]
        return None


@given(mostly(images()), SIZES, SIGMAS, SIGMAS, BORDERS, mostly(st.integers(0, 2)), st.data())
def test_nothing_crashes_gaussian_blur(src, ksize, sigma_x, sigma_y, border, hint, data):
    dst = data.draw(mostly(st.one_of(st.none(), st.just(src), images())))
    tolerance = data.draw(mostly(st.one_of(st.none(), st.none(), st.floats(0, 1))))
    result = attempt(lambda: eb.GaussianBlur(src, ksize, sigma_x, dst, sigma_y, border, hint, tolerance=tolerance), dst)
    assert result is None or result.size == src.size


@given(mostly(images()), SIGMAS, DEGREES, BORDERS, mostly(st.floats(-20, 20)), SIZES)
def test_nothing_crashes_the_rest(src, sigma, degree, border, amount, size):
    attempt(lambda: eb.blurSharpen(src, sigma, amount, 1, src, 0, degree, border), src)
    attempt(lambda: eb.gradient(src, sigma, src, None, degree, border), src)
    attempt(lambda: eb.edgeMagnitude(src, sigma, src, degree, border), src)
    for make in (
        lambda: eb.ExtBinomialFilter.create(sigma, 0, degree, border),
        lambda: eb.ExtBinomialFilter.createWithStep(size, degree, border),
    ):
        if blur := attempt(make):
            attempt(lambda blur=blur: blur.apply(src, src), src)
            attempt(lambda blur=blur: blur.getKernelSize(amount))
            attempt(lambda blur=blur: blur.start(size, np.uint8).proceed(src))
