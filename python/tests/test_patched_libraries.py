"""scipy's own tests, and scikit-image, under patch()."""

import functools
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
    failed = {name.replace("int32-numpy", "numpy-int32") for outcome, name in outcomes if outcome == "failed"}
    assert failed == LISTED_DIFFERENCES, done.stdout  # scipy 1.15 has a name's parts in the other order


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
        job = eb._core.job
        monkeypatch.setattr(eb._core, "job", lambda *arguments: jobs.append(job(*arguments)) or jobs[-1])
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
    assert np.abs(ours - theirs).max() <= (1e-6 if scene.dtype == np.float32 else 1e-13)


def test_canny_closes_the_outline_of_a_square(both_ways):
    feature = pytest.importorskip("skimage.feature")
    square = np.zeros((300, 300), np.float32)
    square[80:220, 80:220] = 1
    for edges in both_ways(lambda: feature.canny(square, 5, 0.02, 0.05)):
        assert scipys.binary_fill_holes(edges)[150, 150]


def marks(image, points):
    """An image of the points' sizes, or of ones for points without a size."""
    result = np.zeros(image.shape)
    np.add.at(result, tuple(points[:, :2].astype(int).T), points[:, 2].round(3) if points.shape[1] > 2 else 1)
    return result


def peaks(skimage, image):
    blurs = [skimage.filters.gaussian(image, sigma) for sigma in (3, 8, 16, 30)]
    return np.hstack([marks(image, skimage.feature.peak_local_max(blur)) for blur in blurs])


# The sigmas take direct FIRs and block moments.
DECISIONS = {
    "canny": lambda sk, x: np.hstack([sk.feature.canny(x, 5, 0.02, 0.05), sk.feature.canny(x, 20, 0.005, 0.01)]),
    "blob_log": lambda sk, x: marks(x, sk.feature.blob_log(x, 5, 20, threshold=0.005)),
    "blob_dog": lambda sk, x: marks(x, sk.feature.blob_dog(x, 5, 30, threshold=0.005)),
    "peak_local_max": peaks,
    "threshold_local": lambda sk, x: np.hstack([x > sk.filters.threshold_local(x, size) for size in (35, 151)]),
}


def places_that_differ(a, b):
    """One near tie can move a point to its neighbour, or cut off a whole weak edge."""
    return scipys.label(a != b, np.ones((3, 3)))[1]


@pytest.fixture(scope="module")
def photograph():
    skimage = pytest.importorskip("skimage")
    return skimage.transform.resize(skimage.data.camera(), (900, 900)).astype(np.float32)


@pytest.mark.parametrize("name", DECISIONS)
def test_decisions_agree_as_scipys_two_precisions_do(both_ways, photograph, name):
    decide = functools.partial(DECISIONS[name], sys.modules["skimage"])
    theirs, ours = both_ways(lambda: decide(photograph))
    theirs_in_doubles, ours_in_doubles = both_ways(lambda: decide(photograph.astype(float)))
    assert np.count_nonzero(theirs) > 500
    assert np.array_equal(ours_in_doubles, theirs_in_doubles)
    # Near ties fall by chance, so two such counts differ by about the root of their sum.
    with_ours, with_doubles = places_that_differ(theirs, ours), places_that_differ(theirs, theirs_in_doubles)
    assert with_ours <= with_doubles + 2 * np.sqrt(with_ours + with_doubles)


@pytest.mark.parametrize("sigma", [1, 3, 10, 20, 50])
def test_a_photographs_blur_is_about_as_exact_as_scipys(photograph, sigma):
    part = photograph[100:500, 200:700]
    exact = scipys.gaussian_filter(part.astype(float), sigma)
    theirs = np.linalg.norm(scipys.gaussian_filter(part, sigma) - exact)
    usual = eb.getBackend()
    for backend in [*eb.getAvailableBackends(), usual]:
        eb.setBackend(backend)
        assert np.linalg.norm(eb.ndimage.gaussian_filter(part, sigma) - exact) < 1.5 * theirs, backend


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
