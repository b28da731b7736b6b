"""ndimage.masked_gaussian_filter."""

import os

import numpy as np
import pytest
from naive import MODES, masked_means, noise

import extbinomial as eb
from extbinomial.ndimage import masked_gaussian_filter

DTYPES = ["f4", "f4", "f4", "f8", "f8", "u1", "u2", "i2", "i1", "i4", "f2", ">f4", "c8"]
SHAPES = [(300,), (70_000,), (40, 50), (420, 330), (260, 300, 3), (5, 150, 170), (60, 45, 50), (9, 14, 3, 20), (1, 1)]


def with_holes(random, shape, dtype):
    """Steps and noise of 0 to 120, and which of them are valid. The others are as loud as their type allows."""
    cells = np.ix_(*[np.arange(length) // random.integers(5, 60) for length in shape])
    values = random.integers(0, 2, shape)[cells] * 100 + random.uniform(0, 20, shape)
    values = (values + 1j * values[::-1] if dtype == "c8" else values).astype(dtype)
    valid = (random.random(shape)[cells] < 0.7) & (random.random(shape) < random.choice([0.01, 0.5, 1]))
    values[~valid] = (np.finfo if values.dtype.kind in "fc" else np.iinfo)(values.dtype).max
    return values, valid


def in_some_layout(random, array):
    layout = random.integers(4)
    return np.asfortranarray(array) if layout == 0 else array[::-1].copy()[::-1] if layout == 1 else array


def rounding_of(dtype):
    return {"e": 0.04, "f": 1e-4, "F": 1e-4, "d": 1e-10}.get(dtype.char, 0.5 + 1e-3)


def test_random_calls_give_the_means(backend):
    for case in range(int(os.environ.get("EXTBINOMIAL_TEST_CASES", 60))):
        seed = [case, eb.getAvailableBackends().index(backend)]
        random = np.random.default_rng(seed)
        array, valid = with_holes(random, SHAPES[case % len(SHAPES)], str(random.choice(DTYPES)))
        sigmas = [float(random.choice([0, 0.6, 1.5, 4, 13])) for _ in array.shape]
        modes = [str(random.choice([*MODES, "constant"])) for _ in array.shape]
        fill, tolerance = bool(random.integers(2)), random.choice([None, None, 1e-4])
        arguments = {"sigma": sigmas, "mode": modes, "fill": fill, "tolerance": tolerance}
        array, valid = in_some_layout(random, array), in_some_layout(random, valid)
        name = f"{seed}: {array.shape} {array.dtype} {array.strides}, {arguments}"

        eb.setNumThreads(1)
        result = masked_gaussian_filter(array, valid=valid, **arguments)
        means, weights = masked_means(array, valid, sigmas, modes)
        averaged = weights > 0 if fill else valid
        assert result.dtype == array.dtype.newbyteorder("="), name
        assert np.array_equal(result[~averaged], array[~averaged]), name
        share = tolerance or (1e-13 if result.dtype.char == "d" else 1e-6)
        allowed = np.minimum(share / weights[averaged], 1e-3) * 120 + rounding_of(result.dtype)
        assert (np.abs(result[averaged] - means[averaged]) <= allowed).all(), name

        eb.setNumThreads(int(random.integers(2, 6)))
        copy = np.array(array, order="C")
        assert np.array_equal(masked_gaussian_filter(copy, valid=valid, **arguments), result), name
        assert masked_gaussian_filter(copy, valid=valid, output=copy, **arguments) is copy
        assert np.array_equal(copy, result), name


def test_there_are_three_ways_to_leave_a_sample_out():
    array = noise((30, 40, 20), "f4")
    first, second, third = (noise(array.shape, seed=seed) < 50 for seed in (2, 3, 4))
    expected = masked_gaussian_filter(array, 2, ~(first | second | third), fill=True)
    spoiled = np.where(first, np.resize(np.float32([np.nan, np.inf, -np.inf]), array.shape), array)
    result = masked_gaussian_filter(np.ma.MaskedArray(spoiled, second), 2, ~third, fill=True)
    assert np.array_equal(result, expected)


def test_a_complex_sample_is_valid_only_as_a_whole():
    array = np.full(20, 1 + 2j)
    array[7] = complex(9999, np.nan)
    assert np.allclose(masked_gaussian_filter(array, 2, fill=True), 1 + 2j)


@pytest.mark.parametrize("shape", [(30,), (20, 1), (1, 20, 30), ()])
def test_valid_is_broadcast(shape):
    array = noise((4, 20, 30), "f8")
    valid = np.asarray(noise(shape) > 100)
    expected = masked_gaussian_filter(array, 1.5, np.broadcast_to(valid, array.shape).copy())
    for given in (valid, valid * np.uint8(7), valid.tolist()):
        assert np.array_equal(masked_gaussian_filter(array, 1.5, given), expected)


def test_axes_radius_and_truncate_mean_what_they_do_in_scipy():
    array, valid = with_holes(np.random.default_rng(3), (20, 30, 40), "f8")
    means, weights = masked_means(array, valid, (3, 0, 2), ("wrap", "constant", "mirror"), truncate=1.5)
    for cut in ({"truncate": 1.5}, {"radius": (3, 5)}):
        result = masked_gaussian_filter(array, (2, 3), valid, fill=True, mode=("mirror", "wrap"), axes=(-1, 0), **cut)
        assert np.allclose(result, np.where(weights > 0, means, array), rtol=0, atol=1e-10)


@pytest.mark.parametrize("fill", [False, True])
def test_a_masked_array_gives_one_that_hides_what_is_not_filled(fill):
    array = np.ma.masked_equal(np.pad(np.full((30, 30), -9999, "i2"), 10, constant_values=280), -9999)
    result = masked_gaussian_filter(array, 2, fill=fill)
    hidden = np.pad(np.ones((14, 14), bool), 18) if fill else array.mask
    assert np.array_equal(result.mask, hidden) and not np.shares_memory(result.mask, array.mask)
    assert np.array_equal(result.data, np.where(hidden, -9999, 280)) and result.fill_value == -9999

    assert masked_gaussian_filter(array, 2, fill=fill, output=array) is array
    assert np.array_equal(array.mask, result.mask) and np.array_equal(array.data, result.data)


def test_a_masked_array_may_hide_nothing():
    result = masked_gaussian_filter(np.ma.MaskedArray([1.0, np.nan, 1.0]), 1)
    assert np.ma.isMaskedArray(result) and np.ma.count_masked(result) == 0
    assert np.allclose(result, [1, np.nan, 1], equal_nan=True)


def test_the_widest_integers_are_copied_exactly():
    no_data = np.iinfo("i8").min + 1
    array = np.array([5, no_data, 5, 5])
    assert masked_gaussian_filter(array, 1, array != no_data, output=array).tolist() == [5, no_data, 5, 5]


@pytest.mark.parametrize("dtype", ["f4", "f8"])
@pytest.mark.parametrize("tolerance", [None, 1e-4, 1e-2])
@pytest.mark.parametrize("dimensions, sigma, truncate", [(1, 300, 4), (2, 20, 4), (3, 5, 4), (3, 3, 8)])
def test_filling_is_right_at_the_end_of_the_reach(backend, dtype, tolerance, dimensions, sigma, truncate):
    radius = sigma * truncate
    array = np.full((2 * radius + 20,) * dimensions, np.nan, dtype)
    array[(radius + 8,) * dimensions], array[(radius + 10,) * dimensions] = 280, 281
    means, weights = masked_means(array, ~np.isnan(array), [sigma] * dimensions, ["constant"] * dimensions, truncate)
    result = masked_gaussian_filter(array, sigma, fill=True, truncate=truncate, tolerance=tolerance)
    assert np.array_equal(np.isnan(result), weights == 0)
    assert np.nanmax(np.abs(result - means)) <= 0.01


@pytest.mark.parametrize("scale", [1, 1e-30])
@pytest.mark.parametrize("truncate", [5, 8])
def test_faint_weights_do_not_underflow(backend, scale, truncate):
    array = (1 + noise((50, 50, 50), "f4")) * np.float32(scale)
    valid = np.zeros(array.shape, bool)
    valid[:5, :5, :5] = True
    means, weights = masked_means(array, valid, [5] * 3, ["constant"] * 3, truncate)
    result = masked_gaussian_filter(array, 5, valid, fill=True, truncate=truncate)
    assert np.abs(result / means - 1)[weights > 0].max() <= 1e-3


@pytest.mark.parametrize("sigma", [1, 5, 15, 20])
def test_a_mean_does_not_round_with_the_offset(backend, sigma):
    array = 1e5 + noise((330, 300), "f4")
    valid = np.ones(array.shape, bool)
    valid[60:270, 50:250] = False
    means, weights = masked_means(array, valid, [sigma] * 2, ["constant"] * 2)
    result = masked_gaussian_filter(array, sigma, valid, fill=True)
    assert np.abs(result - means)[weights > 0].max() <= np.spacing(np.float32(1e5))


def test_scalars_lists_and_empty_arrays():
    assert masked_gaussian_filter(np.float32(3), 1) == 3
    assert np.allclose(masked_gaussian_filter([2, np.nan, 4], 1, fill=True)[1], 3)
    assert masked_gaussian_filter(np.zeros((0, 4), "u1"), 1).shape == (0, 4)


@pytest.mark.parametrize(
    "change, message",
    [
        ({"valid": np.ones((5, 4), bool)}, r"the shape of valid is \(5, 4\); expected one that broadcasts to \(4, 5\)"),
        ({"valid": np.ones((2, 4, 5), bool)}, "the shape of valid is"),
        ({"valid": "all"}, "the dtype of valid is"),
        ({"fill": "yes"}, "fill is 'yes'"),
        ({"mode": "edge"}, "mode is 'edge'"),
        ({"sigma": 10001}, "sigma is 10001"),
    ],
)
def test_bad_input_is_refused_by_name(change, message):
    output = np.full((4, 5), 7.0)
    with pytest.raises((TypeError, ValueError), match=message):
        masked_gaussian_filter(**{"input": np.zeros((4, 5)), "sigma": 1, "output": output, **change})
    assert (output == 7).all()
