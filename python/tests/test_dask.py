import contextlib
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from naive import MODES, noise, run_python

from extbinomial import ExtBinomialFilter, _core, ndimage

da = pytest.importorskip("dask.array")
distributed = pytest.importorskip("distributed")

SAMPLE = Path(__file__).parents[2] / "samples/blur_zarr.py"


def random_chunks(random, length):
    cuts = np.unique(random.integers(0, length + 1, random.integers(0, 5)))
    return tuple(int(size) for size in np.diff([0, *cuts, length]))


def test_any_chunks_give_the_whole_arrays_bytes():
    shapes = [(30000,), (300, 400), (300, 200, 3), (70, 90, 150), (2000, 5), (4, 150, 3, 140)]
    for seed in range(int(os.environ.get("EXTBINOMIAL_TEST_CASES", 90))):
        random = np.random.default_rng(seed)
        array = noise(shapes[seed % len(shapes)], random.choice(["u1", "u2", "f4", "f4", "f8"]))
        function = [ndimage.gaussian_filter, ndimage.gaussian_laplace, ndimage.gaussian_gradient_magnitude][
            max(seed % 5 - 2, 0)
        ]
        arguments = {
            "sigma": [float(random.choice([0, 1, 3, 8, 40])) for _ in array.shape],
            "mode": [str(random.choice(list(MODES))) for _ in array.shape],
            "cval": float(random.choice([0, 5])),
        }
        lazy = da.from_array(array, tuple(random_chunks(random, length) for length in array.shape))
        result = function(lazy, **arguments)
        assert result.chunks == lazy.chunks and result.dtype == array.dtype
        assert np.array_equal(result.compute(scheduler="sync"), function(array, **arguments)), (seed, arguments)


@pytest.mark.parametrize("radius", [47, 49, 60])
def test_chunks_that_wrap_give_those_bytes_in_block_moments(radius):
    array = noise((500, 600), "f4")
    same_kernel = ExtBinomialFilter.createGaussian((2 * radius + 1,) * 2, 30)
    assert same_kernel.describePlan((600, 500), "f4").count("block moments") == 2
    for tolerance in (1e-4, None, 0):
        arguments = {"sigma": 30, "radius": radius, "mode": "wrap", "tolerance": tolerance}
        result = ndimage.gaussian_filter(da.from_array(array, (250, 300)), **arguments)
        assert np.array_equal(result.compute(scheduler="sync"), ndimage.gaussian_filter(array, **arguments))


@pytest.mark.parametrize("dtype", ["f4", "f8"])
@pytest.mark.parametrize("shape, chunks", [((200_000,), 70_001), ((310, 130, 150), (110, 70, 150))])
def test_chunks_give_those_bytes_for_long_exact_kernels(dtype, shape, chunks):
    array = noise(shape, dtype)
    for order in range(3):
        result = ndimage.gaussian_filter(da.from_array(array, chunks), 16, order)
        assert np.array_equal(result.compute(scheduler="sync"), ndimage.gaussian_filter(array, 16, order))


# When Dask joins masked blocks of float16, it casts NumPy's default fill value of 1e20.
@pytest.mark.filterwarnings("ignore:overflow encountered in cast")
def test_any_chunks_give_the_whole_arrays_means_around_holes():
    shapes = [(9000,), (300, 400), (200, 150, 3), (50, 60, 70)]
    for seed in range(int(os.environ.get("EXTBINOMIAL_TEST_CASES", 48))):
        random = np.random.default_rng(seed)
        array = noise(shapes[seed % len(shapes)], random.choice(["u1", "f2", "f4", "f8"]))
        if seed % 3 == 0:
            array = np.ma.MaskedArray(array, random.random(array.shape) < 0.9)
        valid = random.random([length if random.integers(3) else 1 for length in array.shape]) < 0.7
        arguments = {
            "sigma": [float(random.choice([0, 1, 3, 12])) for _ in array.shape],
            "mode": [str(random.choice(list(MODES))) for _ in array.shape],
            "fill": bool(random.integers(2)),
        }
        lazy = da.from_array(array, tuple(random_chunks(random, length) for length in array.shape))
        result = ndimage.masked_gaussian_filter(lazy, valid=[valid, da.from_array(valid, 40)][seed % 2], **arguments)
        assert result.chunks == lazy.chunks and result.dtype == array.dtype
        result = result.compute(scheduler="sync")
        whole = ndimage.masked_gaussian_filter(array, valid=valid, **arguments)
        assert type(result) is type(whole) and np.array_equal(np.asarray(result), np.asarray(whole)), (seed, arguments)
        assert np.array_equal(np.ma.getmaskarray(result), np.ma.getmaskarray(whole)), (seed, arguments)


def test_all_blocks_share_one_plan():
    result = ndimage.gaussian_filter(da.ones((203, 207), chunks=20), 1.234)
    for sigma in range(1, 65):  # as in a worker that has not seen it
        ndimage.gaussian_filter(np.ones(3), sigma)
    made = _core.planCounts()[0]
    assert result.npartitions > 100 and np.allclose(result.compute(scheduler="threads", num_workers=4), 1)
    assert _core.planCounts()[0] == made + 1


@pytest.mark.parametrize("is_on", [False, True])
def test_with_and_without_query_planning_there_is_no_warning(is_on):
    code = """
import warnings, dask.array as da
from extbinomial import ndimage
warnings.simplefilter("error")
array = np.random.default_rng(1).random((90, 80))
lazy = da.from_array(array, (45, 5))
for mode in ("reflect", "wrap"):
    results = [ndimage.gaussian_filter(each, 2, mode=mode) for each in (lazy, array)]
    assert np.array_equal(results[0].compute(), results[1])
    for valid in (None, lazy > 0.3, array[0] > 0.3):
        results = [ndimage.masked_gaussian_filter(each, 2, valid, mode=mode) for each in (lazy, array)]
        assert np.array_equal(results[0].compute(), results[1])
print(hasattr(lazy, "expr"))"""
    assert run_python(code, DASK_ARRAY__QUERY_PLANNING=str(is_on)) == str(is_on)


def test_nothing_is_computed_until_asked():
    def fail(block):
        raise AssertionError("computed")

    lazy = da.zeros((50, 60), chunks=20).map_blocks(fail, dtype=float, meta=np.empty((0, 0)))
    assert ndimage.gaussian_filter1d(lazy, 2, output="f4").dtype == np.float32
    assert ndimage.masked_gaussian_filter(lazy, 2, lazy > 0).shape == (50, 60)
    with pytest.raises(ValueError, match="sigma is 20000"):
        ndimage.gaussian_filter(lazy, 20000)
    with pytest.raises(TypeError, match="expected a dtype"):
        ndimage.gaussian_filter(lazy, 2, output=np.zeros((50, 60)))
    with pytest.raises(ValueError, match="compute_chunk_sizes"):
        ndimage.gaussian_filter(lazy[lazy > 0], 2)


def test_on_a_cluster_with_chunks_smaller_than_the_halo():
    volume = noise((120, 100, 140), np.float32)
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster):
        for chunks, mode in [((60, 50, 70), "reflect"), ((11, 20, 35), "wrap")]:
            result = ndimage.gaussian_filter(da.from_array(volume, chunks), 6, mode=mode).compute()
            assert np.array_equal(result, ndimage.gaussian_filter(volume, 6, mode=mode))


def test_the_zarr_sample(tmp_path):
    zarr = pytest.importorskip("zarr")
    volume = noise((60, 70, 130), np.uint16)
    da.from_array(volume, (30, 40, 65)).to_zarr(str(tmp_path / "in.zarr"))
    command = [sys.executable, SAMPLE, tmp_path / "in.zarr", tmp_path / "out.zarr", "--sigma", "1", "2", "3"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0 and done.stdout.strip() == f"Wrote {tmp_path / 'out.zarr'}", done.stderr
    assert np.array_equal(zarr.open(str(tmp_path / "out.zarr"))[:], ndimage.gaussian_filter(volume, (1, 2, 3)))
    assert "exists already" in subprocess.run(command, capture_output=True, text=True, timeout=120).stderr


def test_the_zarr_sample_shows_progress_on_a_terminal(tmp_path):
    pytest.importorskip("zarr")
    screen, terminal = pytest.importorskip("pty").openpty()
    da.ones((20, 20, 20), chunks=10).to_zarr(str(tmp_path / "in.zarr"))
    command = [sys.executable, SAMPLE, tmp_path / "in.zarr", tmp_path / "out.zarr", "--sigma", "1"]
    shown = b""
    with subprocess.Popen(command, stdout=terminal), contextlib.suppress(OSError):  # which is how a terminal ends
        os.close(terminal)
        while piece := os.read(screen, 4096):
            shown += piece
    os.close(screen)
    assert b"100% Completed" in shown
