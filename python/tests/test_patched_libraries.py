"""scipy's own tests, and scikit-image, under patch()."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import extbinomial as eb

scipys = pytest.importorskip("scipy.ndimage")

# Each is explained under "Differences from scipy" in docs/python.md.
LISTED_DIFFERENCES = {
    f"test_gaussian_{name}{number}[numpy-int32]"
    for name in ("laplace", "gradient_magnitude")
    for number in ("01", "02")
}


def test_scipys_tests_pass_or_are_listed_differences(tmp_path):
    command = [sys.executable, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider", "-p", "patch_after_collection"]
    command += ["--pyargs", "scipy.ndimage.tests.test_filters", "-k", "gauss or orders or multiple_modes"]
    environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parent)}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300)
    outcomes = re.findall(r"^outcome (\w+) (?:\w+::)?(\S+)", done.stdout, re.MULTILINE)
    assert sum(outcome == "passed" for outcome, _ in outcomes) > 50, done.stdout + done.stderr
    assert {name for outcome, name in outcomes if outcome == "failed"} == LISTED_DIFFERENCES, done.stdout


def test_bad_calls_get_scipys_exceptions_and_other_arrays_its_results():
    da = pytest.importorskip("dask.array")
    with eb.patch():
        with pytest.raises(RuntimeError, match="boundary mode not supported"):
            scipys.gaussian_filter(np.zeros(5), 1, mode="edge")
        assert scipys.gaussian_filter(np.ones(5), 20000) == pytest.approx(1)
        assert type(scipys.gaussian_filter(da.ones(5), 1)) is np.ndarray


@pytest.fixture
def both_ways(monkeypatch):
    """Gives a call's results without and with patch(), and makes sure that the second came here."""

    def call(function):
        theirs = function()
        jobs = []
        run = eb.ndimage.run
        monkeypatch.setattr(eb.ndimage, "run", lambda *arguments: jobs.append(run(*arguments)) or jobs[-1])
        with eb.patch():
            ours = function()
        assert jobs
        return theirs, ours

    return call


@pytest.fixture(params=[np.float32, np.float64])
def scene(request):
    y, x = np.mgrid[:300, :400]
    blobs = [(70, 90, 6), (200, 120, 12), (120, 290, 20)]
    image = sum(np.exp(-((y - row) ** 2 + (x - column) ** 2) / (2 * size**2)) for row, column, size in blobs)
    return (0.9 * image + 0.02 * np.random.default_rng(1).random(image.shape)).astype(request.param)


def test_gaussian(both_ways, scene):
    filters = pytest.importorskip("skimage.filters")
    colour = np.dstack([scene, scene[::-1], scene > 0.5]).astype(scene.dtype)
    theirs, ours = both_ways(lambda: filters.gaussian(colour, 7, channel_axis=-1))
    assert ours.dtype == theirs.dtype and ours.max() <= 1
    assert np.abs(ours - theirs).max() <= (1e-4 if scene.dtype == np.float32 else 1e-12)


def test_canny(both_ways, scene):
    feature = pytest.importorskip("skimage.feature")
    theirs, ours = both_ways(lambda: feature.canny(scene, 3, 0.03, 0.08))
    assert theirs.sum() > 200
    assert (theirs != ours).sum() <= (2 if scene.dtype == np.float32 else 0)  # a near tie may fall either way


def test_blob_log(both_ways, scene):
    feature = pytest.importorskip("skimage.feature")
    theirs, ours = both_ways(lambda: feature.blob_log(scene, 4, 24, 11, threshold=0.2))
    assert len(theirs) == 3
    assert sorted(ours.tolist()) == sorted(theirs.tolist())


def test_structural_similarity(both_ways, scene):
    metrics = pytest.importorskip("skimage.metrics")
    other = np.roll(scene, 2, 0)
    theirs, ours = both_ways(lambda: metrics.structural_similarity(scene, other, data_range=1, gaussian_weights=True))
    assert ours == pytest.approx(theirs, abs=1e-5)
