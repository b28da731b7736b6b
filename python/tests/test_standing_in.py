"""The promises for a call by another function's name, on images of a huge dynamic range."""

import os

import numpy as np
import pytest

import extbinomial as eb
from extbinomial import ndimage

scipys = pytest.importorskip("scipy.ndimage")

# Each case takes scipy a long FIR.
SEEDS = range(int(os.environ.get("EXTBINOMIAL_TEST_CASES", 400)) // 4)
MODES = ["reflect", "constant", "nearest", "mirror", "wrap"]
BACKENDS = eb.getAvailableBackends()


@pytest.fixture(autouse=True)
def restore_backend():
    usual = eb.getBackend()
    yield
    eb.setBackend(usual)


class Case:
    """Random sigmas, cuts, borders and a shape that is worth block moments, on the back ends in turn."""

    def __init__(self, seed):
        self.random = random = np.random.default_rng(seed)
        self.dtype = np.dtype(random.choice(["f4", "f4", "f8"]))
        ndim = random.choice([1, 2, 2, 2, 3])
        weights = random.uniform(0.4, 1, ndim)
        self.shape = tuple(int(80_000 ** (weight / weights.sum())) for weight in weights)
        self.sigmas = np.exp(random.uniform(np.log(2), np.log(150), ndim))
        cut = random.choice([4, 4, random.uniform(0.5, 4), random.uniform(4, 10), random.uniform(10, 40)])
        self.radii = [int(min(cut * sigma + 0.5, 700)) for sigma in self.sigmas]
        self.modes = [str(mode) for mode in random.choice(MODES, ndim)]
        self.arguments = {"sigma": self.sigmas, "radius": self.radii, "mode": self.modes}
        self.name = f"seed {seed}: {self.shape} {self.dtype} {self.arguments}"
        eb.setBackend(BACKENDS[seed % len(BACKENDS)])

    def place(self):
        return tuple(self.random.integers(self.shape))

    def ours(self, array, **more):
        return ndimage.gaussian_filter(array.astype(self.dtype), **self.arguments, **more)

    def exact(self, array, **more):
        return scipys.gaussian_filter(array.astype(self.dtype).astype(float), **self.arguments, **more)

    def extremes(self, array):
        """Of each result's window."""
        window = {"size": [2 * radius + 1 for radius in self.radii], "mode": self.modes}
        values = array.astype(self.dtype).astype(float)
        return scipys.minimum_filter(values, **window), scipys.maximum_filter(values, **window)

    def blocks(self):
        """Flat blocks at an offset, with a few stars."""
        cells = self.random.random([4] * len(self.shape)) * 10 ** self.random.uniform(-3, 3) + self.random.choice(
            [0, 90]
        )
        array = cells[np.ix_(*[np.arange(length) * 4 // length for length in self.shape])]
        for _ in range(self.random.integers(3)):
            array[self.place()] = 10 ** self.random.uniform(3, 25) * self.random.choice([-1, 1])
        return array

    def magnitude(self, orders):
        impulses = [np.eye(1, 2 * radius + 1, radius)[0] for radius in self.radii]
        axes = zip(impulses, self.sigmas, orders, self.radii, strict=True)
        return np.prod(
            [np.abs(scipys.gaussian_filter(x, s, o, mode="constant", radius=r)).sum() for x, s, o, r in axes]
        )


def test_the_error_is_a_share_of_the_range_within_the_radius():
    for seed in SEEDS:
        case = Case(seed)
        array = case.blocks()
        orders = case.random.integers(3, size=array.ndim) * (seed % 2)
        low, high = case.extremes(array)
        share = {"f": [1e-6, 1e-5 / 2], "d": [1e-13, 1e-12 / 2]}[case.dtype.char][int(orders.any())]
        # In doubles the reference rounds too.
        rounding = {"f": 3e-7, "d": 1e-14}[case.dtype.char] * np.maximum(-low, high)
        allowed = (share * (high - low) + rounding) * case.magnitude(orders)
        assert (np.abs(case.ours(array, order=orders) - case.exact(array, order=orders)) <= allowed).all(), case.name


def test_a_sample_beyond_the_radius_has_no_effect():
    for seed in SEEDS:
        case = Case(seed)
        array = case.random.random(case.shape)
        orders = case.random.integers(3, size=array.ndim) * (seed % 2)
        mark = np.zeros(case.shape)
        mark[case.place()] = 1
        is_beyond = case.extremes(mark)[1] == 0
        changed = case.ours(np.where(mark, [np.nan, np.inf, -1e37][seed % 3], array), order=orders)
        assert np.array_equal(changed[is_beyond], case.ours(array, order=orders)[is_beyond]), case.name


def test_the_blur_of_a_bright_sample_is_right_at_every_distance():
    for seed in SEEDS:
        case = Case(seed)
        array = np.zeros(case.shape)
        array[case.place()] = 10 ** case.random.uniform(0, 30)
        exact = case.exact(array)
        underflow = 1e4 * np.finfo(case.dtype).tiny * (1 if case.dtype == "f4" else array.max())
        assert (np.abs(case.ours(array) - exact) <= 1e-3 * exact + underflow).all(), case.name


@pytest.mark.parametrize("tolerance", [None, 1e-4, 1e-2])
def test_a_flat_array_gives_one_number(tolerance):
    for seed in SEEDS:
        case = Case(seed)
        level = case.random.uniform(-1, 1) * 10 ** case.random.uniform(-10, 10)
        orders = case.random.integers(3, size=len(case.shape)) * (seed % 2)
        case.arguments["mode"] = [mode.replace("constant", "nearest") for mode in case.modes]
        result = case.ours(np.full(case.shape, level), order=orders, tolerance=tolerance)
        assert result.min() == result.max(), case.name


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("dtype, error", [("f4", 1e-6), ("f8", 1e-13)])
def test_a_kernel_far_longer_than_an_array_with_strides(backend, mode, dtype, error):
    array = np.random.default_rng(1).random((240, 210, 2)).astype(dtype)[..., 0]
    array[:100, 50:] /= 9
    arguments = {"sigma": (200, 20), "mode": mode, "cval": 0.75}
    exact = scipys.gaussian_filter(array, output=float, **arguments)
    assert np.abs(ndimage.gaussian_filter(array, **arguments) - exact).max() <= error


def test_integers_are_within_a_level():
    for seed in SEEDS:
        case = Case(seed)
        case.dtype = np.dtype(["u1", "u2", "i2", "i4"][seed // 4 % 4])
        limits = np.iinfo(case.dtype)
        cells = case.random.choice([limits.min, limits.max], [9] * len(case.shape))
        array = cells[np.ix_(*[np.arange(length) * 9 // length for length in case.shape])]
        assert np.abs(case.ours(array) - np.rint(case.exact(array))).max() <= 1, case.name


def test_integer_outputs_are_within_a_level_whatever_the_range():
    step = np.repeat(np.float32([0, 2e9]), 20_000)
    assert (
        np.abs(ndimage.gaussian_filter(step, 30, output="i4") - scipys.gaussian_filter(step, 30, output=float)).max()
        < 1
    )
    dark = np.zeros((300, 300), np.uint8)
    arguments = {"sigma": 20, "mode": "constant", "cval": 1e6}
    exact = np.minimum(scipys.gaussian_filter(dark, output=float, **arguments), 255)
    assert np.abs(ndimage.gaussian_filter(dark, **arguments) - exact).max() < 1


@pytest.mark.parametrize("sigma", [10, 30, 100])
def test_a_flat_signal_grows_no_peaks(backend, sigma):
    signal = pytest.importorskip("scipy.signal")
    samples = np.full(50_000, 100, np.float32)
    samples[[10_000, 25_000, 40_000]] = 105
    with eb.patch():
        assert signal.find_peaks(scipys.gaussian_filter(samples, sigma))[0].tolist() == [10_000, 25_000, 40_000]


def test_a_star_leaves_the_sky_beyond_the_radius(backend):
    cv2 = pytest.importorskip("cv2")
    sky = np.full((400, 400), 100, np.float32)
    sky[200, 200] = 5e8
    with eb.patch():
        for blurred in (scipys.gaussian_filter(sky, 6), cv2.GaussianBlur(sky, (0, 0), 6)):
            assert blurred[225, 200] == blurred[0, 0] == pytest.approx(100, rel=2e-7)


@pytest.mark.parametrize("tolerance", [None, 1e-6])
def test_a_far_cut_keeps_its_tails(backend, tolerance):
    impulse = np.eye(1, 100_001, 50_000, np.float32)[0]
    result = ndimage.gaussian_filter(impulse, 10, truncate=8, tolerance=tolerance)
    assert result[50_070] == pytest.approx(np.exp(-24.5) / np.sqrt(200 * np.pi), rel=1e-3, abs=0)


def test_a_nan_reaches_as_far_as_the_radius(backend):
    cv2 = pytest.importorskip("cv2")
    image = np.ones((500, 500), np.float32)
    image[250, 250] = np.nan
    with eb.patch():
        assert np.isnan(scipys.gaussian_filter(image, 20)).sum() == 161**2
        assert np.isnan(cv2.GaussianBlur(image, (0, 0), 20)).sum() == 161**2


@pytest.mark.parametrize("sigma", [0.5, 5, 30])
@pytest.mark.parametrize("order", [0, (0, 1), (2, 0)])
def test_the_largest_floats_give_finite_results_as_in_scipy(backend, sigma, order):
    random = np.random.default_rng(4)
    least = np.finfo("f4").min
    heights = np.where(random.random((300, 280)) < 0.25, least, random.uniform(0, 1000, (300, 280))).astype("f4")
    coast = np.where(np.indices(heights.shape).max(0) < 150, least, 7).astype("f4")
    for array in (heights, coast, random.choice(np.float32([-1e38, 1e38]), heights.shape)):
        array = array / 8 if order and sigma < 1 else array  # or the derivative itself would overflow
        exact = scipys.gaussian_filter(array.astype(float), sigma, order)
        assert np.abs(ndimage.gaussian_filter(array, sigma, order) - exact).max() <= 1e-6 * -float(least)
