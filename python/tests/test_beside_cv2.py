"""The same calls as cv2's, and patch."""

import numpy as np
import pytest
from naive import DTYPES, noise, run_python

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


STRIPES = np.tile(np.uint8([255, 0, 0]), (300, 100))


def who_blurs():
    is_ours = np.array_equal(cv2.GaussianBlur(STRIPES, (0, 0), 30), eb.GaussianBlur(STRIPES, (0, 0), 30))
    return "ours" if is_ours else "theirs"


def test_patch_lasts_until_unpatch_or_the_end_of_its_block():
    original = cv2.GaussianBlur
    assert who_blurs() == "theirs"
    with eb.patch():
        with eb.patch():
            assert who_blurs() == "ours"
        assert who_blurs() == "ours"
    assert cv2.GaussianBlur is original
    eb.patch()
    assert who_blurs() == "ours"
    eb.unpatch()
    eb.unpatch()
    assert cv2.GaussianBlur is original


def test_patch_passes_on_what_it_does_not_take():
    calls = [(cv2.UMat(IMAGE), (0, 0), 9), (IMAGE, (5, 5), 20000), (IMAGE[0, :, 0], (0, 0), 9), (3, (3, 3), 0)]
    expected = [cv2.GaussianBlur(*call) for call in calls]
    eb.patch()
    for call, theirs in zip(calls, expected, strict=True):
        result = cv2.GaussianBlur(*call)
        assert type(result) is type(theirs)
        assert cv2.norm(result, theirs) == 0
    for call in [(IMAGE, (4, 4), 0), (IMAGE, (3.0, 3.0), 0), (None, (3, 3), 0), (IMAGE.astype("i4"), (3, 3), 0), ()]:
        with pytest.raises(cv2.error) as raised:
            cv2.GaussianBlur(*call)
        assert raised.value.__context__ is None


def test_patch_refuses_a_backend_that_would_turn_it_off():
    code = "try: eb.patch()\nexcept ValueError as error: print(error)"
    assert "EXTBINOMIAL_BACKEND" in run_python(code, EXTBINOMIAL_BACKEND="mmx")


def test_patch_reaches_albumentations(monkeypatch):
    albumentations = pytest.importorskip("albumentations")
    image = noise((12, 16, 3)).repeat(20, 0).repeat(20, 1)

    def augment():
        steps = [albumentations.UnsharpMask(blur_limit=(31, 31), threshold=0, p=1)]
        return albumentations.Compose(steps, seed=5)(image=image)["image"].astype(int)

    theirs = augment()
    sizes = []
    blur = eb.GaussianBlur
    monkeypatch.setattr("extbinomial._patch.GaussianBlur", lambda *a, **k: sizes.append(a[0].shape) or blur(*a, **k))
    with eb.patch():
        ours = augment()
    assert image.shape in sizes
    assert np.abs(ours - theirs).max() <= 1
