import contextlib
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from naive import noise

from extbinomial import ExtBinomialFilter, ndimage

da = pytest.importorskip("dask.array")
distributed = pytest.importorskip("distributed")

MODES = ["reflect", "constant", "nearest", "mirror", "wrap"]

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
            "mode": [str(random.choice(MODES)) for _ in array.shape],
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


def test_nothing_is_computed_until_asked():
    def fail(block):
        raise AssertionError("computed")

    lazy = da.zeros((50, 60), chunks=20).map_blocks(fail, dtype=float, meta=np.empty((0, 0)))
    assert ndimage.gaussian_filter1d(lazy, 2, output="f4").dtype == np.float32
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
