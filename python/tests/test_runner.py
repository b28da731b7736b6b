"""python -m extbinomial, beside python itself."""

import re
import subprocess
import sys
import zipfile

import pytest

SHOWS_ITS_WORLD = """
import atexit, pickle, sys
class Mine: pass
print(sys.argv, sys.path, __name__, __file__, __package__, __spec__ and __spec__.name, type(__loader__), __doc__)
print(sorted(globals()), type(__builtins__), "cv2" in sys.modules, "scipy" in sys.modules, input())
atexit.register(lambda: print(len(pickle.dumps(Mine()))))
sys.exit(7)
"""


@pytest.fixture
def python(tmp_path):
    def run(*arguments):
        done = subprocess.run(
            [sys.executable, "-B", *arguments],
            cwd=tmp_path,
            input="typed\n",
            capture_output=True,
            text=True,
            timeout=120,
        )
        return done.returncode, done.stdout, done.stderr

    return run


@pytest.mark.parametrize(
    "program", ["tools/show.py", "./tools/../tools/show.py", ".", "tools", "tools.zip", "-m tools.show", "-mtools"]
)
def test_a_program_finds_all_as_under_python(python, tmp_path, program):
    (tmp_path / "tools").mkdir()
    for name in ("tools/show.py", "tools/__main__.py", "__main__.py"):
        (tmp_path / name).write_text(SHOWS_ITS_WORLD)
    with zipfile.ZipFile(tmp_path / "tools.zip", "w") as archive:
        archive.writestr("__main__.py", SHOWS_ITS_WORLD)
    command = [*program.split(), "--tolerance", "-h", "--", "two words"]
    expected = python(*command)
    assert expected[0] == 7
    assert python("-m", "extbinomial", *command) == expected


@pytest.mark.parametrize("code", ["raise KeyError('lost')", "raise KeyboardInterrupt", "def (", "exit('why')"])
def test_a_program_fails_as_under_python(python, tmp_path, code):
    (tmp_path / "fails.py").write_text(code)
    (status, _, errors), (our_status, _, our_errors) = python("fails.py"), python("-m", "extbinomial", "fails.py")
    assert our_status == status != 0
    assert our_errors.splitlines()[-1] == errors.splitlines()[-1]


@pytest.mark.parametrize("option, share", [([], 1e-6), (["--tolerance", "1e-4"], 1e-4), (["--tolerance=1e-3"], 1e-3)])
def test_its_blurs_come_here(python, tmp_path, option, share):
    pytest.importorskip("cv2")
    pytest.importorskip("scipy")
    (tmp_path / "blurs.py").write_text(f"""
import sys, numpy as np, extbinomial as eb
from scipy.ndimage import gaussian_filter
x = np.random.default_rng(1).random((300, 400), np.float32)
print((gaussian_filter(x, 12) == eb.ndimage.gaussian_filter(x, 12, tolerance={share})).all(), "cv2" in sys.modules)
from cv2 import GaussianBlur
print((GaussianBlur(x, (0, 0), 12) == eb.GaussianBlur(x, (0, 0), 12, tolerance={share})).all())
""")
    assert python("-m", "extbinomial", *option, "blurs.py") == (0, "True False\nTrue\n", "")
    assert python("blurs.py")[1] == "False False\nFalse\n"


REPORTED = """
import atexit, os, sys, threading, numpy as np
from scipy import ndimage
def blur():
    for _ in range(500):
        ndimage.gaussian_filter1d([1.0, 2.0], 1)
threads = [threading.Thread(target=blur) for _ in range(4)]
[thread.start() for thread in threads], [thread.join() for thread in threads]
for sigma in (20000, 20000.5, 1e5):
    ndimage.gaussian_filter([1.0], sigma, radius=2)
for _ in range(2):
    ndimage.gaussian_filter([True], 1)
ndimage.gaussian_filter([1.0], 1)
ndimage.gaussian_laplace(range(5), 1)
if hasattr(os, "fork"):
    os.wait() if os.fork() else sys.exit()
atexit.register(ndimage.gaussian_filter, [1.0], 1)
sys.stderr = open(os.devnull, "w")
sys.exit(7)
"""


@pytest.mark.parametrize("options", [["--report", "--tolerance=0"], ["--tolerance", "0", "--report"]])
def test_the_report_says_what_was_taken_and_why_not(python, tmp_path, monkeypatch, options):
    pytest.importorskip("scipy")
    (tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temporary"))
    (tmp_path / "blurs.py").write_text(REPORTED)
    status, output, report = python("-Wignore", "-m", "extbinomial", *options, "blurs.py")
    assert (status, output) == (7, "")
    rows = {name: rest for name, *rest in (line.split(None, 3) for line in report.splitlines()[1:])}
    assert re.fullmatch(r"sigma is .*; expected .*10000.* \(3\)", rows["scipy.ndimage.gaussian_filter"].pop()), report
    assert rows == {
        "cv2.GaussianBlur": ["0", "0"],
        "cv2.sepFilter2D": ["0", "0"],
        "scipy.ndimage.gaussian_filter": ["2", "5"],
        "scipy.ndimage.gaussian_filter1d": ["2000", "0"],
        "scipy.ndimage.gaussian_gradient_magnitude": ["0", "0"],
        "scipy.ndimage.gaussian_laplace": [
            "0",
            "1",
            "the type of input is range; expected a NumPy array, a list or a tuple (1)",
        ],
        "torchvision.transforms._functional_tensor.gaussian_blur": ["0", "0"],
        "torchvision.transforms.v2.functional.gaussian_blur_image": ["0", "0"],
        "kornia.filters.gaussian._gaussian_blur2d": ["0", "0"],
        "monai.networks.layers.GaussianFilter.forward": ["0", "0"],
    }
    assert list((tmp_path / "temporary").iterdir()) == []


def test_a_count_that_cannot_be_kept_is_named_and_the_call_goes_on(python, tmp_path):
    pytest.importorskip("scipy")
    (tmp_path / "full.py").write_text("""
from unittest import mock
from scipy.ndimage import gaussian_filter
with mock.patch("tempfile.mkstemp", side_effect=OSError(28, "No space left on device")):
    print(gaussian_filter([0, 0, 100, 0, 0], 1)[2])
""")
    status, output, errors = python("-m", "extbinomial", "--report", "full.py")
    assert (status, output) == (0, "40\n")
    assert "will lack some calls of gaussian_filter: [Errno 28] No space" in errors


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ([], "no script or module"),
        (["missing.py"], "missing.py': No such file"),
        (["-m"], "-m needs a value"),
        (["--tolerance"], "--tolerance needs a value"),
        (["--tolerance", "quick", "a.py"], "--tolerance is 'quick'"),
        (["--tolerance", "nan", "a.py"], "tolerance is nan"),
        (["--fast", "a.py"], "unknown option --fast"),
    ],
)
def test_bad_arguments_are_refused_by_name(python, arguments, cause):
    status, _, errors = python("-m", "extbinomial", *arguments)
    assert status == 2 and cause in errors and "Traceback" not in errors


def test_help(python):
    status, text, _ = python("-m", "extbinomial", "--help")
    assert status == 0 and text.startswith("usage: python -m extbinomial")
