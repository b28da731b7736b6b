"""The workers of a patched program are patched alike, and no other process is."""

import ast
import importlib.util
import os
import re
import subprocess
import sys
import venv
import zlib
from pathlib import Path

import numpy as np
import pytest
from pools import METHODS, POOLS

import extbinomial as eb

scipys = pytest.importorskip("scipy.ndimage")

TESTS = Path(__file__).resolve().parent
HEAD = """
import functools, os, sys, zlib
import numpy as np
from scipy import ndimage
from pools import *

def checksum(gaussian_filter=None):
    image = np.random.default_rng(1).random((300, 400), np.float32)
    return zlib.crc32((gaussian_filter or ndimage.gaussian_filter)(image, 12))
"""


def checksum(gaussian_filter, **keywords):
    return zlib.crc32(gaussian_filter(np.random.default_rng(1).random((300, 400), np.float32), 12, **keywords))


SCIPYS = checksum(scipys.gaussian_filter)
EXACT, LOOSE = (checksum(eb.ndimage.gaussian_filter, tolerance=share) for share in (None, 1e-4))
assert len({SCIPYS, EXACT, LOOSE}) == 3


def pools(*names):
    """Those that this platform has, skipped where their package is not installed."""
    packages = {name: name.split()[0] for name in names or POOLS if name in POOLS}
    marks = {name: pytest.mark.skipif(not importlib.util.find_spec(p), reason=p) for name, p in packages.items()}
    return pytest.mark.parametrize("pool", [pytest.param(name, marks=mark) for name, mark in marks.items()])


@pytest.fixture
def run(tmp_path):
    """The value that a program prints, and its errors."""

    def run_program(code, *options, python=sys.executable, head=HEAD, **variables):
        (tmp_path / "program.py").write_text(head + code, "utf-8")
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, [tmp_path, TESTS]))}
        environment.pop("OMP_NUM_THREADS", None)
        done = subprocess.run(
            [python, "-B", *options, "program.py"],
            cwd=tmp_path,
            env={**environment, **variables},
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert done.returncode == 0, done.stderr
        return ast.literal_eval(done.stdout), done.stderr

    return run_program


@pools()
def test_a_worker_has_the_patch_and_one_thread_and_its_calls_are_counted(run, pool):
    code = f"""
def work():
    return checksum(), sys.modules["extbinomial"].getNumThreads()
if __name__ == "__main__":
    os.environ["LOKY_MAX_CPU_COUNT"] = "2"
    sys.modules["extbinomial"].setNumThreads(8)
    print(POOLS[{pool!r}](work))
"""
    results, report = run(code, "-m", "extbinomial", "--tolerance", "1e-4", "--report")
    assert set(results) == {(LOOSE, 1)}
    assert re.search(rf"^scipy.ndimage.gaussian_filter +{len(results)} +0$", report, re.MULTILINE), report


@pools("multiprocessing spawn", "multiprocessing forkserver", "multiprocess forkserver")
def test_a_worker_is_patched_before_the_programs_first_line(run, pool):
    code = f"""
import held
def work():
    return held.AT_IMPORT, checksum(held.SMOOTH)
if __name__ == "__main__":
    if "forkserver" in {pool!r}:
        __import__({pool.split()[0]!r}).set_forkserver_preload(["__main__", "held"])
    print(POOLS[{pool!r}](work))
"""
    held = HEAD + "AT_IMPORT, SMOOTH = checksum(), functools.partial(ndimage.gaussian_filter)"
    head = f"if __name__ == '__main__': open('held.py', 'w').write({held!r})\n{HEAD}"
    assert run(code, "-m", "extbinomial", head=head)[0] == [(EXACT, EXACT)]


@pools("multiprocessing fork", "multiprocessing spawn", "multiprocessing forkserver", "joblib")
@pytest.mark.parametrize("starts_unpatched", [False, True])
def test_a_worker_follows_what_is_in_force(run, pool, starts_unpatched):
    """The fork server and joblib's workers outlive a call."""
    code = f"""
if __name__ == "__main__":
    import extbinomial as eb
    in_worker = functools.partial(POOLS[{pool!r}], checksum)
    results = in_worker() if {starts_unpatched} else []
    with eb.patch():
        results += in_worker()
        if {starts_unpatched}:
            eb.patch(1e-4)
            results += in_worker()
    print(results if {starts_unpatched} else results + in_worker())
"""
    assert run(code)[0] == ([SCIPYS, EXACT, LOOSE] if starts_unpatched else [EXACT, SCIPYS])


def test_the_programs_first_lines_do_not_undo_what_it_did_later(run):
    code = """
import extbinomial as eb
eb.patch()
eb.setNumThreads(8)
def work():
    return checksum(), eb.getNumThreads()
if __name__ == "__main__":
    with eb.patch(1e-4):
        print(in_futures(work))
"""
    assert run(code)[0] == [(LOOSE, 1)]


def test_the_programs_classes_come_back_if_sitecustomize_has_loaded_multiprocessing(run, tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import multiprocessing")
    code = """
class Mine: pass
if __name__ == "__main__":
    print(type(*in_futures(Mine)) is Mine)
"""
    assert run(code, "-m", "extbinomial", head="from pools import in_futures")[0] is True


def test_a_workers_workers_are_patched(run):
    code = """
if __name__ == "__main__":
    print(in_futures(functools.partial(in_futures, checksum)))
"""
    assert run(code, "-m", "extbinomial")[0] == [[EXACT]]


@pytest.fixture
def bare_python(tmp_path):
    """Another interpreter, with no package installed."""
    venv.create(tmp_path / "bare", symlinks=os.name != "nt")
    return str(tmp_path / "bare" / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def test_other_processes_load_nothing_and_all_run_the_users_sitecustomize(run, tmp_path, bare_python):
    (tmp_path / "sitecustomize.py").write_text("")
    code = f"""
import multiprocessing, os, subprocess, sys
from pools import in_futures
LOADED = "sorted({{'extbinomial', 'numpy', 'sitecustomize'}} & set(__import__('sys').modules))"
def loaded():
    return eval(LOADED)
if __name__ == "__main__":
    import extbinomial as eb
    variables = dict(os.environ)
    with eb.patch():
        assert os.environ == variables
        results = in_futures(loaded) + [eval(subprocess.check_output([sys.executable, "-c", f"print({{LOADED}})"]))]
    results += in_futures(loaded)
    multiprocessing.set_executable({bare_python!r})
    with eb.patch():
        print(results + in_futures(loaded))
"""
    (worker, *others), errors = run(code, head="")
    assert worker == ["extbinomial", "numpy", "sitecustomize"]
    assert others == 3 * [["sitecustomize"]] and errors == ""


@pools("multiprocessing spawn", "multiprocessing forkserver")
def test_a_worker_finds_the_package_where_the_program_did(run, pool, bare_python):
    code = f"""
if __name__ == "__main__":
    import extbinomial as eb, pathlib
    sys.path.append("it's \\N{{SNOWMAN}} %s")
    if "spawn" in {pool!r}:  # the fork server itself cannot take this
        sys.path.append(pathlib.Path("no text"))
    eb.patch()
    print(POOLS[{pool!r}](checksum))
"""
    assert run(code, python=bare_python, head=f"import sys; sys.path += {sys.path!a}\n{HEAD}")[0] == [EXACT]


def test_unpatch_puts_the_pools_functions_back():
    from multiprocessing import spawn, util

    originals = spawn.get_preparation_data, util.spawnv_passfds
    with eb.patch():
        wrapper = spawn.get_preparation_data
        assert "extbinomial" in wrapper("name")
    assert (spawn.get_preparation_data, util.spawnv_passfds) == originals
    assert "extbinomial" not in wrapper("name")


def test_the_manuals_line_for_a_remote_cluster_lasts_through_a_restart(run):
    pytest.importorskip("distributed")
    manual = (TESTS.parents[1] / "docs" / "python.md").read_text("utf-8")
    (line,) = re.findall(r"`(client\.\w+\(eb\.patch\))`", manual)
    code = f"""
if __name__ == "__main__":
    import extbinomial as eb
    with dask_client() as client:
        before = client.submit(checksum).result()
        {line}
        print([before, *before_and_after_restart(client, checksum), checksum()])
"""
    assert run(code)[0] == [SCIPYS, EXACT, EXACT, SCIPYS]


THREADS = """
import os
from pools import *
def threads():
    import extbinomial as eb
    return eb.getNumThreads()
def choose_five():
    import extbinomial as eb
    eb.setNumThreads(5)
    return eb.getNumThreads()
if __name__ == "__main__":
    import extbinomial as eb
"""


@pytest.mark.parametrize("method", METHODS)
def test_a_workers_threads_follow_the_variable_its_parents_bound_and_its_own_choice(run, method):
    code = f"""
    in_worker = POOLS["multiprocessing {method}"]
    eb.patch()
    results = in_worker(threads)
    eb.setNumThreads(2)
    print(results + in_worker(threads) + in_worker(choose_five))
"""
    assert run(code, head=THREADS, OMP_NUM_THREADS="3")[0] == [3, 2, 5]


def test_a_workers_threads_follow_joblibs_limit(run):
    pytest.importorskip("joblib")
    code = """
    import joblib
    with eb.patch(), joblib.parallel_config("loky", inner_max_num_threads=3):
        print(in_joblib(threads))
"""
    assert run(code, head=THREADS, OMP_NUM_THREADS="7")[0] == [3]


@pools("torch fork", "torch spawn")
def test_a_workers_threads_follow_a_data_loaders_limit(run, pool):
    assert run(f"    print([threads(), *POOLS[{pool!r}](threads)])", head=THREADS, OMP_NUM_THREADS="3")[0] == [3, 1]
