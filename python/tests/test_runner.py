"""python -m extbinomial, beside python itself."""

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
    "program", [["tools/show.py"], ["tools"], ["tools.zip"], ["-m", "tools.show"], ["-mtools"]], ids=" ".join
)
def test_a_program_finds_all_as_under_python(python, tmp_path, program):
    (tmp_path / "tools").mkdir()
    for name in ("show.py", "__main__.py"):
        (tmp_path / "tools" / name).write_text(SHOWS_ITS_WORLD)
    with zipfile.ZipFile(tmp_path / "tools.zip", "w") as archive:
        archive.writestr("__main__.py", SHOWS_ITS_WORLD)
    command = [*program, "--tolerance", "-h", "--", "two words"]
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
