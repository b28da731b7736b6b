"""sepFilter2D, by its own name and in cv2's place."""

import pickle

import numpy as np
import pytest
from naive import DTYPES, convolve, noise, promised_error, value_range

import extbinomial as eb

DEPTHS = dict(zip(DTYPES, [0, 2, 3, 5, 6], strict=True))
IMAGE = noise((20, 30))
HANN = np.hanning(121) / np.hanning(121).sum()


def centred(kernel, anchor):
    return np.pad(np.asarray(kernel, float), (len(kernel) - anchor, anchor + 1))


@pytest.mark.parametrize("source", DTYPES)
@pytest.mark.parametrize("result", DTYPES)
def test_every_pair_of_depths_keeps_the_promise(backend, source, result):
    image = noise((150, 170, 2), source)
    low, high = value_range(source)
    scale = (value_range(result)[1] - value_range(result)[0]) / (high - low)
    rough = np.array([0.2, -0.1, 0.4, 0.3]) * scale
    ours = eb.sepFilter2D(image, DEPTHS[result], rough, HANN, anchor=(3, -1), delta=0.25, borderType=eb.BORDER_REFLECT)
    expected = convolve(image, centred(rough, 3), HANN, eb.BORDER_REFLECT) + 0.25
    if np.dtype(result).kind != "f":
        expected = expected.clip(*value_range(result))
    assert ours.dtype == result
    assert np.abs(ours - expected).max() <= promised_error(result)


def test_arrays_are_read_and_written_as_by_the_other_functions():
    image = noise((30, 40, 3), np.int16)
    expected = eb.sepFilter2D(image, -1, np.float32([1, -2, 1]), np.float32([1, 1]))
    for kernel in ([1, -2, 1], np.int8([[1, 9], [-2, 9], [1, 9]])[:, :1], np.array([[1, -2, 1]], ">f8")):
        assert np.array_equal(eb.sepFilter2D(image.astype(">i2", order="F"), -1, kernel, (True, True)), expected)
    assert eb.sepFilter2D(image, -1, [1, -2, 1], [1, 1], image) is image
    assert np.array_equal(image, expected)
    assert eb.sepFilter2D(image, 5, [1], [1], dst=image).dtype == np.float32


def test_a_small_plain_call_is_read_in_cpp_with_the_same_result():
    kernels = np.float32([[0.5], [-1], [2]]), np.float64([1, 3])
    for ddepth in (-1, 3, 6):
        arguments = IMAGE, ddepth, *kernels, None, (0, 1), 7, eb.BORDER_WRAP
        quick = eb._core.filterIfSmall(*arguments, None, False)
        usual = eb.sepFilter2D(*arguments[:2], *(kernel.tolist() for kernel in kernels), *arguments[4:])
        assert quick.dtype == usual.dtype and np.array_equal(quick, usual)


def test_a_tolerance_is_heeded():
    image = noise((300, 300), np.float32)
    quick, exact = (eb.sepFilter2D(image, -1, HANN, HANN, tolerance=each) for each in (1e-3, None))
    assert 2e-6 < np.abs(quick - exact).max() <= 1e-3


@pytest.mark.parametrize(
    "change, error, message",
    [
        ({"kernelX": []}, ValueError, "kernelX is empty"),
        ({"kernelY": None}, TypeError, "kernelY is None; expected a vector of real numbers"),
        ({"kernelX": [1j]}, TypeError, "kernelX is"),
        ({"kernelY": np.eye(3)}, ValueError, "kernelY is 3x3; expected a vector"),
        ({"kernelY": np.ones((3, 1, 2))}, ValueError, "kernelY is an array of 3 dimensions"),
        ({"kernelX": [1, np.inf]}, ValueError, "tap 1 of kernelX is inf"),
        ({"kernelX": np.ones(100002)}, ValueError, "kernelX is 100002 taps long; expected at most 100001"),
        ({"anchor": (0, 2)}, ValueError, "anchor.y is 2; expected 0 to 1"),
        ({"anchor": 1}, TypeError, "anchor is 1; expected an x and a y"),
        ({"ddepth": 4}, TypeError, "ddepth is 4; expected a type of depth CV_8U"),
        ({"delta": np.nan}, ValueError, "delta is nan"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_refused_by_name(change, error, message):
    dst = IMAGE.copy()
    with pytest.raises(error, match=message):
        eb.sepFilter2D(**{"src": IMAGE, "ddepth": -1, "kernelX": [1, 2], "kernelY": [1, 2], "dst": dst, **change})
    assert np.array_equal(dst, IMAGE)


@pytest.fixture
def cv2():
    return pytest.importorskip("cv2")


@pytest.mark.parametrize("size", [1, 3, 5, 7])
def test_sobels_taps_give_cv2s_numbers(backend, cv2, size):
    image = noise((40, 90, 3))
    for orders in [(1, 0), (0, 2), (1, 1)]:
        for ddepth in DEPTHS.values():
            ours = eb.sepFilter2D(image, ddepth, *cv2.getDerivKernels(*orders, size))
            assert np.array_equal(ours, cv2.Sobel(image, ddepth, *orders, ksize=size))


def test_patch_takes_it_over_with_its_tolerance(cv2):
    image = noise((300, 300), np.float32)
    original = cv2.sepFilter2D
    theirs = original(image, -1, HANN, HANN, None, (3, 60), 1.0, cv2.BORDER_REPLICATE)
    for tolerance in (None, 1e-3):
        with eb.patch(tolerance):
            ours = cv2.sepFilter2D(image, -1, HANN, HANN, None, (3, 60), 1.0, cv2.BORDER_REPLICATE)
            assert pickle.loads(pickle.dumps(cv2.sepFilter2D)) is cv2.sepFilter2D
        named = eb.sepFilter2D(image, -1, HANN, HANN, None, (3, 60), 1.0, cv2.BORDER_REPLICATE, tolerance=tolerance)
        assert np.array_equal(ours, named) and not np.array_equal(ours, theirs)
        assert np.abs(ours - theirs).max() <= (tolerance or 2e-6)
    assert cv2.sepFilter2D is original


def test_patch_passes_on_what_it_does_not_take(cv2):
    image, taps = noise((20, 30), np.float32), np.float32([0.3, 0.3, 0.4])
    calls = [(cv2.UMat(image), -1, taps, taps), (image, -1, (1, 2, 1), (1, 2, 1)), (image, -1, taps * np.inf, taps)]
    expected = [cv2.sepFilter2D(*call) for call in calls]
    eb.patch()
    for call, theirs in zip(calls, expected, strict=True):
        result = cv2.sepFilter2D(*call)
        assert type(result) is type(theirs)
        assert np.array_equal(cv2.UMat(result).get(), cv2.UMat(theirs).get(), equal_nan=True)
    for call in [(image, -1, np.eye(3), np.eye(3)), (image, -1, taps, taps, None, (3, 0)), (image, 4, taps, taps), ()]:
        with pytest.raises(cv2.error) as raised:
            cv2.sepFilter2D(*call)
        assert raised.value.__context__ is None


def test_patch_reaches_albumentations_blur(monkeypatch):
    albumentations = pytest.importorskip("albumentations")
    image = noise((12, 16, 3)).repeat(20, 0).repeat(20, 1)
    transform = albumentations.GaussianBlur(sigma_limit=(10, 10), p=1)
    theirs = transform(image=image)["image"].astype(int)
    taken = []
    ours = eb._targets.sep_filter
    monkeypatch.setattr(eb._targets, "sep_filter", lambda *a, **k: taken.append(ours(*a, **k)) or taken[-1])
    with eb.patch():
        result = transform(image=image)["image"]
    assert len(taken) == 1 and np.array_equal(result, taken[0])
    assert np.abs(result - theirs).max() <= 1
