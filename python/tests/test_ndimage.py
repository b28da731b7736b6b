"""extbinomial.ndimage against scipy."""

import inspect
import os
import tracemalloc

import numpy as np
import pytest
from naive import gaussian_kernel, noise

import extbinomial as eb
from extbinomial import _core, ndimage

scipys = pytest.importorskip("scipy.ndimage")

MODES = ["reflect", "constant", "nearest", "mirror", "wrap", "grid-mirror", "grid-constant", "grid-wrap"]
DTYPES = ["u1", "u1", "u2", "i2", "f4", "f4", "f4", "f8", "i1", "i4", "u8", "?", ">f4", ">u2", "c8", "c16"]


def magnitude(sigma, order, radius):
    impulse = np.zeros(2 * radius + 1)
    impulse[radius] = 1
    return np.abs(scipys.gaussian_filter(impulse, sigma, order, mode="constant", radius=radius)).sum()


def allowed_error(array, output, sigmas, orders, radii, cval, tolerance):
    """The promise, for the range of the whole array."""
    values = np.concatenate([np.ravel(part).astype(float) for part in (array.real, array.imag, cval or 0)])
    if array.dtype.kind != "c":
        values = np.append(array.astype(float), [] if cval is None else [cval, 0])
    gain = np.prod([magnitude(*axis) for axis in zip(sigmas, orders, radii, strict=True)])
    is_derivative = any(order > 0 and sigma > 0 for sigma, order in zip(sigmas, orders, strict=True))
    is_double = any(np.dtype(dtype).char in "dD" for dtype in (array.dtype, output)) or array.dtype.char in "iIlLqQ"
    is_bytes = array.dtype.char in "B?" and np.dtype(output).char == "B" and not is_derivative
    if tolerance is None:
        share = 1 / 255 if is_bytes else 1e-6 if np.dtype(output).kind in "fc" else 1 / 65535
        tolerance = 0 if is_double else 1e-5 if is_derivative else share
    spread = 255 if is_bytes else np.ptp(values) / (2 if is_derivative else 1)
    size = np.abs(values).max() * max(gain, 1 if cval else 0)
    rounding = {"d": 1e-12 * size, "D": 1e-12 * size}.get(np.dtype(output).char, 1e-6 * size + 1e-30)
    return tolerance * spread * gain + rounding + (0.5 if np.dtype(output).kind in "biu" else 0)


def largest_error(result, exact):
    if result.dtype.kind in "biu":
        limits = (0, 1) if result.dtype.kind == "b" else (np.iinfo(result.dtype).min, np.iinfo(result.dtype).max)
        exact = np.clip(exact, *map(float, limits))
    difference = result.astype(exact.dtype) - exact
    return max(np.abs(difference.real).max(), np.abs(difference.imag).max())


def random_array(random, shape, dtype):
    """Blocks of black and white, which show errors best, in some layout."""
    cells = random.integers(0, 2, [3 + length // 9 for length in shape])
    values = cells[np.ix_(*[np.arange(length) // random.integers(9, 30) for length in shape])] * 100.0
    values = values + random.uniform(0, 20, shape)
    values = values + 1j * values[::-1] if dtype[0] == "c" else values > 50 if dtype == "?" else values
    layout = random.integers(5)
    if layout == 0:
        order = random.permutation(len(shape))
        return values.transpose(order).astype(dtype, order="C").transpose(np.argsort(order))
    if layout == 1:
        steps = tuple(slice(None, None, random.choice([1, 1, -1, 2])) for _ in shape)
        array = np.zeros([length * abs(step.step) for length, step in zip(shape, steps, strict=True)], dtype)[steps]
        array[...] = values
        return array
    return values.astype(dtype, order="F" if layout == 2 else "C")


def random_shape(random):
    shape = [int(random.choice([1, 2, 3, 5, 20, 33, 70, 150, 700, 20000])) for _ in range(random.integers(1, 6))]
    while np.prod(shape, dtype=float) > 150_000:
        longest = np.argmax(shape)
        shape[longest] = shape[longest] // 3 + 1
    return shape


def test_random_calls_keep_the_promise():
    backends = eb.getAvailableBackends()
    for seed in range(int(os.environ.get("EXTBINOMIAL_TEST_CASES", 400))):
        random = np.random.default_rng(seed)
        array = random_array(random, random_shape(random), str(random.choice(DTYPES)))
        axes = [int(axis) for axis in random.permutation(array.ndim)[: random.integers(1, array.ndim + 3)]]
        sigmas = [float(random.choice([0, 0.1, 0.7, 2, 4.5, 9, 30]) * random.uniform(0.8, 1.2)) for _ in axes]
        orders = [int(random.choice([0, 0, 1, 2, 3, 4, 6])) * (seed % 3 == 0) for _ in axes]
        radii = [int(sigma * (random.uniform(0, 5) if seed % 5 == 0 else 4) + 0.5) for sigma in sigmas]
        modes = [str(random.choice(MODES)) for _ in axes]
        cval = float(random.choice([0, 0, -7.25, 300]))
        tolerance = random.choice([None, None, None, 0, 1e-5, 1e-4])
        dtype = np.dtype(array.dtype if array.dtype.kind == "c" or seed % 2 else random.choice(DTYPES[:-2]))
        arguments = {"sigma": sigmas, "order": orders, "mode": modes, "cval": cval, "radius": radii, "axes": axes}
        case = f"seed {seed}: {array.shape} {array.dtype} {array.strides} to {dtype}, {arguments}, {tolerance}"

        exact = scipys.gaussian_filter(array.astype(complex if dtype.kind == "c" else float), **arguments)
        eb.setBackend(backends[seed % len(backends)])
        eb.setNumThreads(1)
        result = ndimage.gaussian_filter(array, **arguments, output=dtype, tolerance=tolerance)
        assert result.dtype == dtype and result.flags.c_contiguous, case
        pads = any("constant" in mode for mode in modes)
        allowed = allowed_error(array, dtype, sigmas, orders, radii, cval if pads else None, tolerance)
        assert largest_error(result, exact) <= allowed, case

        eb.setNumThreads(int(random.integers(2, 9)))
        copy = np.array(array, order="C")
        in_place = copy if dtype == array.dtype else np.empty(array.shape, dtype)
        assert ndimage.gaussian_filter(copy, **arguments, output=in_place, tolerance=tolerance) is in_place
        assert np.array_equal(in_place, result), case
        elsewhere = random_array(random, array.shape, dtype.str[1:] if dtype.kind == "c" else dtype.str)
        ndimage.gaussian_filter(array, **arguments, output=elsewhere, tolerance=tolerance)
        assert largest_error(elsewhere, exact) <= allowed, case
    eb.setBackend(backends[-1])


@pytest.mark.parametrize(
    "name", ["gaussian_filter", "gaussian_filter1d", "gaussian_gradient_magnitude", "gaussian_laplace"]
)
def test_has_scipys_signature(name):
    ours = {key: value.default for key, value in inspect.signature(getattr(ndimage, name)).parameters.items()}
    theirs = {key: value.default for key, value in inspect.signature(getattr(scipys, name)).parameters.items()}
    assert ours.pop("tolerance") is None
    assert list(ours.items()) == list(theirs.items())


@pytest.mark.parametrize("name", ["gaussian_laplace", "gaussian_gradient_magnitude"])
@pytest.mark.parametrize(
    "arguments",
    [
        {"sigma": 2},
        {"sigma": (1, 0, 3), "mode": ["wrap", "constant", "mirror"], "cval": 2},
        {"sigma": 1.5, "axes": (2, 0), "truncate": 2},
        {"sigma": 1.5, "axes": -2, "radius": 3},
        {"sigma": (1, 2, 3), "axes": (2, 0, 1)},
        {"sigma": 1, "axes": ()},
    ],
)
def test_sums_of_derivatives_mean_the_same(name, arguments):
    volume = noise((20, 30, 40), np.float64)
    for array in (volume, volume + 1j * volume[::-1]):
        exact = getattr(scipys, name)(array, **arguments)
        assert np.allclose(getattr(ndimage, name)(array, **arguments), exact, rtol=0, atol=1e-11)
        copy = array.copy()
        getattr(ndimage, name)(copy, output=copy, **arguments)
        assert np.allclose(copy, exact, rtol=0, atol=1e-11)
    levels = (volume * 30000).astype(np.int16)
    exact = getattr(scipys, name)(levels.astype(float), **arguments)
    assert largest_error(getattr(ndimage, name)(levels, **arguments, tolerance=0), exact) <= 0.5 + 1e-6


@pytest.mark.parametrize("width", [169, 170, 333])
def test_block_moments_across_the_slices_of_a_coarse_grid(backend, width):
    volume = noise((90, 11, width), np.float32) * np.linspace(0, 1, width, dtype=np.float32)
    arguments = {"sigma": (12, 1, 30), "radius": (48, 4, 49), "mode": "nearest"}
    result = ndimage.gaussian_filter(volume, **arguments, tolerance=1e-3)
    assert largest_error(result, scipys.gaussian_filter(volume, output=float, **arguments)) <= 1e-3


def test_one_axis():
    array = noise((30, 50), np.float64)
    for arguments in [(2,), (2, 0), (3.5, -1, 1, None, "constant", 4.0, 2.5)]:
        assert np.allclose(ndimage.gaussian_filter1d(array, *arguments), scipys.gaussian_filter1d(array, *arguments))


def test_lists_scalars_and_empty_arrays():
    assert ndimage.gaussian_filter([0, 0, 100, 0, 0], 1).tolist() == [6, 24, 40, 24, 6]
    assert ndimage.gaussian_filter(np.float32(3), 1) == 3
    assert ndimage.gaussian_laplace(np.zeros((0, 4), "u1"), 1).shape == (0, 4)


def test_integers_saturate_at_their_very_ends():
    for dtype in ("i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8"):
        for real in ("f4", "f8"):
            limits = np.iinfo(dtype)
            values = np.tile(np.array([1e30, -1e30, np.nan, 2.6, -2.6, 2.0**33], real), 100)
            expected = [limits.max, limits.min, 0, 3, max(limits.min, -3), min(limits.max, 2**33)]
            assert ndimage.gaussian_filter(values, 0, output=dtype).tolist() == expected * 100


def test_a_nan_outside_reaches_only_the_edge():
    result = ndimage.gaussian_filter(np.ones((30, 40, 50), "f4"), 1, mode="constant", cval=np.nan)
    assert np.array_equal(
        np.isnan(result), np.isnan(scipys.gaussian_filter(np.ones(result.shape), 1, 0, None, "constant", np.nan))
    )


@pytest.mark.parametrize("shape, sigma", [((4, 3000), (1, 300)), ((50, 6, 70), (20, 3, 2))])
@pytest.mark.parametrize("order", [1, 2])
def test_cval_reaches_each_axis_of_a_derivative_as_in_scipy(shape, sigma, order):
    array = noise(shape, "f8")
    arguments = {"sigma": sigma, "order": order, "mode": "constant", "cval": 100}
    exact = scipys.gaussian_filter(array, **arguments)
    assert np.abs(ndimage.gaussian_filter(array, **arguments) - exact).max() <= 1e-11 * np.abs(exact).max()


@pytest.mark.parametrize("dtype, slope", [("f4", 1e22), ("f4", 1e-25), ("f8", 1e200), ("f8", 1e-200)])
@pytest.mark.parametrize("slopes", [(1,), (0.6, 0.8), (0.48, 0.6, 0.64)])
def test_a_slope_whose_square_is_out_of_range_has_its_magnitude(dtype, slope, slopes):
    ramp = (np.tensordot(slopes, np.indices((21,) * len(slopes)), 1) * slope).astype(dtype)
    assert ndimage.gaussian_gradient_magnitude(ramp, 2)[(10,) * ramp.ndim] / slope == pytest.approx(1, abs=1e-3)


def test_a_high_order_is_right_where_the_integers_of_scipy_overflow():
    x = np.arange(-40, 41) / 10
    exact = np.polynomial.HermiteE.basis(12)(x) / 10**12 * gaussian_kernel(81, 10)
    result = ndimage.gaussian_filter1d(np.eye(81)[40], 10, order=12, mode="constant")
    assert np.abs(result - exact).max() <= 1e-11 * np.abs(exact).max()


@pytest.mark.parametrize("name", ["gaussian_filter", "gaussian_laplace", "gaussian_gradient_magnitude"])
def test_float16_is_filtered_as_float32_and_rounded_once(name):
    array = noise((30, 40, 50), "f2")
    result = getattr(ndimage, name)(array, 1.5)
    assert result.dtype == np.float16
    assert np.array_equal(result, getattr(ndimage, name)(array.astype("f4"), 1.5).astype("f2"))


@pytest.mark.parametrize("dtype, wide", [("f2", "f4"), (">f4", "f4"), ("i4", "f8"), ("c8", "c8")])
@pytest.mark.parametrize("shape, mode", [((600_000,), "reflect"), ((500, 1200), ("wrap", "constant"))])
def test_an_array_that_is_converted_in_pieces_gets_the_bytes_of_the_whole(dtype, wide, shape, mode):
    eb.setNumThreads(1)
    array = (noise(shape, "f8") * 1000).astype(dtype)
    arguments = {"sigma": 2, "order": 1, "mode": mode, "cval": 7}
    whole = array.astype(wide)
    ndimage.gaussian_filter(whole, output=whole, **arguments)
    output = np.empty(shape, dtype)
    tracemalloc.start()
    ndimage.gaussian_filter(array, output=output, **arguments)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 0.6 * whole.nbytes
    assert np.array_equal(output, (np.rint(whole) if dtype == "i4" else whole).astype(dtype))


def test_a_repeated_call_is_planned_once_and_few_plans_are_kept():
    signal = noise(50, "f4")
    made = _core.planCounts()[0]
    for sigma in np.linspace(1.01, 2.01, 200):
        ndimage.gaussian_filter(signal, sigma)
        ndimage.gaussian_filter(signal, 0.987)
    assert _core.planCounts() == (made + 201, 64)


def test_a_kept_plan_serves_only_its_own_call():
    array = noise((20, 30), "f8")
    changes = [{}, {"sigma": (2, 3)}, {"order": 1}, {"mode": "wrap"}, {"cval": 2}, {"radius": 3}, {"axes": 0}]
    for change in changes + [{"axes": 1}, {"input": array[:9]}, {"input": array.astype("f4"), "output": "f8"}]:
        arguments = {"input": array, "sigma": 2, "mode": "constant", **change}
        assert np.allclose(ndimage.gaussian_filter(**arguments), scipys.gaussian_filter(**arguments)), change


@pytest.mark.parametrize("order", "CF")
def test_memory_maps_are_read_where_they_lie(tmp_path, order):
    np.save(tmp_path / "volume.npy", np.array(noise((90, 100, 110), np.uint16), order=order))
    volume = np.load(tmp_path / "volume.npy", mmap_mode="r")
    output = np.empty(volume.shape, np.float32)
    tracemalloc.start()
    ndimage.gaussian_filter(volume, 2, output=output)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < volume.nbytes / 10
    assert np.abs(output - scipys.gaussian_filter(volume, 2, output=float)).max() < 0.066


@pytest.mark.parametrize(
    "change, message",
    [
        ({"input": np.zeros((4, 5), "M8[s]")}, "the dtype of input is datetime64"),
        ({"sigma": (1, 2, 3)}, r"sigma is \(1, 2, 3\); expected one value, or one for each of 2 axes"),
        ({"sigma": np.inf}, "sigma is inf"),
        ({"sigma": 10001}, "sigma is 10001"),
        ({"sigma": "wide"}, "sigma is 'wide'"),
        ({"order": -1}, "order is -1; expected 0 to 32"),
        ({"radius": 1.5}, "radius is 1.5; expected a whole number"),
        ({"radius": 50001}, "radius is 50001; expected 0 to 50000"),
        ({"truncate": np.nan}, "truncate is nan"),
        ({"mode": "edge"}, "mode is 'edge'; expected one of reflect"),
        ({"axes": (0, -2)}, "expected different axes"),
        ({"axes": 2}, "expected different axes of an array of 2 dimensions"),
        ({"cval": 1j}, "expected a real number"),
        ({"tolerance": np.nan}, "tolerance is nan"),
        ({"output": np.zeros((5, 4))}, r"the shape of output is \(5, 4\)"),
        ({"output": np.broadcast_to(0.0, (4, 5))}, "output is read-only"),
        ({"output": complex}, "the dtype of output is complex128"),
    ],
)
def test_bad_input_is_refused_by_name(change, message):
    output = np.full((4, 5), 7.0)
    with pytest.raises((TypeError, ValueError), match=message):
        ndimage.gaussian_filter(**{"input": np.zeros((4, 5)), "sigma": 1, "output": output, **change})
    assert (output == 7).all()


def test_the_image_function_is_the_same_derivative():
    image = noise((15, 20, 2), np.uint8).repeat(14, 0).repeat(14, 1)
    result = eb.GaussianDerivative(image, 1, 2, 9, sigmaY=5, borderType=eb.BORDER_REFLECT)
    exact = scipys.gaussian_filter(image.astype(float), (5, 9, 0), (2, 1, 0))
    assert result.dtype == np.float32
    assert np.abs(result - exact).max() <= allowed_error(image, "f4", (5, 9), (2, 1), (20, 36), None, 2e-3)
