import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from naive import noise, run_python

import extbinomial as eb
from extbinomial import ndimage
from extbinomial._cpu_quota import cores_of_quota

IMAGE = noise((600, 700, 3))


def test_the_bytes_do_not_depend_on_them():
    eb.setNumThreads(0)
    assert eb.getNumThreads() == 1
    expected = eb.GaussianBlur(IMAGE, (0, 0), 4)
    for threads in (2, 7):
        eb.setNumThreads(threads)
        assert np.array_equal(eb.GaussianBlur(IMAGE, (0, 0), 4), expected)


@pytest.mark.parametrize("value, expected", [("3", 3), (" 5,2", 5), ("0", None), ("many", None), ("", None)])
def test_omp_num_threads_is_the_default(monkeypatch, value, expected):
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    cores = eb.getNumThreads()
    monkeypatch.setenv("OMP_NUM_THREADS", value)
    assert eb.getNumThreads() == (expected or cores)
    eb.setNumThreads(9)
    assert eb.getNumThreads() == 9


@pytest.mark.skipif(sys.platform != "linux", reason="counts Linux's threads")
def test_only_the_threads_that_are_allowed_start():
    code = """
import os
def started():
    before = len(os.listdir("/proc/self/task"))
    eb.GaussianBlur(np.ones((900, 900)), (0, 0), 3)
    return len(os.listdir("/proc/self/task")) - before
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
print(started())
os.environ["OMP_NUM_THREADS"] = "4"
print(started(), started())"""
    assert run_python(code, OMP_NUM_THREADS="").split() == ["0", "3", "0"]


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize(
    "group, mounted, quotas, cores",
    [
        ("/", "/", {".": 1.5}, 2),
        ("/", "/", {".": None}, None),
        ("/work.slice/job.scope", "/", {"work.slice": None, "work.slice/job.scope": 3, "other.slice": 1}, 3),
        ("/work.slice/job.scope", "/", {".": 8, "work.slice": 2, "work.slice/job.scope": 3}, 2),
        ("/docker/1f/inner", "/docker/1f", {".": 4, "inner": 0.5}, 1),
        ("/elsewhere", "/docker/1f", {".": 4}, 4),
    ],
)
def test_the_tightest_quota_over_the_process_counts(tmp_path, version, group, mounted, quotas, cores):
    mount = tmp_path / "control groups"
    for name, quota in quotas.items():
        (mount / name).mkdir(parents=True, exist_ok=True)
        microseconds = int(quota * 100000) if quota else {1: -1, 2: "max"}[version]
        files = {
            1: {"cpu.cfs_quota_us": microseconds, "cpu.cfs_period_us": 100000},
            2: {"cpu.max": f"{microseconds} 100000"},
        }
        for file, text in files[version].items():
            (mount / name / file).write_text(f"{text}\n")
    own, system = {1: ("3:cpu,cpuacct", "cgroup cgroup rw,cpu,cpuacct"), 2: ("0:", "cgroup2 cgroup2 rw")}[version]
    (tmp_path / "cgroup").write_text(f"4:cpuset:/other.slice\n{own}:{group}\n")
    folder = str(mount).replace(" ", r"\040")
    mounts = f"1 0 8:1 / / rw - ext4 /dev/sda rw\n30 1 0:26 {mounted} {folder} rw shared:4 - {system}\n"
    (tmp_path / "mountinfo").write_text(mounts)
    assert cores_of_quota(tmp_path) == cores


def test_without_control_groups_there_is_no_quota(tmp_path):
    assert cores_of_quota(tmp_path) is None


def test_many_python_threads_call_at_once():
    eb.setNumThreads(3)
    shared = eb.ExtBinomialFilter.create(5)
    images = [IMAGE[i:] for i in range(24)]
    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(lambda image: (shared.apply(image), eb.GaussianBlur(image, (0, 0), 5)), images))
    for image, (filtered, blurred) in zip(images, results, strict=True):
        assert np.array_equal(filtered, eb.GaussianBlur(image, (0, 0), 5)) and np.array_equal(filtered, blurred)


def test_many_threads_share_one_filter_and_more_plans_than_are_kept():
    shared = eb.ExtBinomialFilter.createGaussian((0, 0), 3)

    def results_for(seed):
        image = noise((20 + seed % 3, 30 + seed % 7), ["u1", "f4"][seed % 2], seed)
        sigma = 1 + seed % 90 / 10
        return [
            shared.apply(image),
            eb.GaussianBlur(image, (0, 0), 1 + seed % 2),
            ndimage.gaussian_filter(image, sigma),
            ndimage.gaussian_laplace(image, 2, output="f4"),
            ndimage.masked_gaussian_filter(image, sigma, image > image[0, 0]),
        ]

    with ThreadPoolExecutor(16) as pool:
        for seed, results in enumerate(list(pool.map(results_for, range(1500)))):
            assert np.array_equal(results, results_for(seed)), seed


def test_the_gil_is_released():
    """This thread sees the result half written, which it could not while another held the GIL."""
    eb.setNumThreads(1)
    src = np.ones((1500, 1500))

    def sees_half():
        dst = np.zeros_like(src)
        worker = threading.Thread(target=eb.GaussianBlur, args=(src, (0, 0), 40, dst))
        worker.start()
        seen = False
        while worker.is_alive() and not seen:
            seen = dst[0, 0] > 0 and dst[-1, -1] == 0
        worker.join()
        return seen

    assert any(sees_half() for _ in range(50))  # a busy machine may not run this thread during one blur


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_process_goes_on_blurring():
    code = """
import os, signal, threading, warnings
warnings.simplefilter("ignore")
eb.setNumThreads(4)
image = np.random.default_rng(1).random((500, 600), np.float32)
blur = eb.ExtBinomialFilter.create(3)
expected = blur.apply(image)
going = True
def keep_blurring():
    while going:
        blur.apply(image[1:])
        blur.apply(image)
other = threading.Thread(target=keep_blurring)
other.start()
statuses = set()
for _ in range(40):
    if (child := os.fork()) == 0:
        signal.alarm(20)
        is_right = np.array_equal(blur.apply(image), expected)
        has_workers = not os.path.exists("/proc/self/task") or len(os.listdir("/proc/self/task")) == 4
        os._exit(0 if is_right and has_workers else 1)
    statuses.add(os.waitpid(child, 0)[1])
going = False
other.join()
print(statuses)"""
    assert run_python(code) == "{0}"


def test_the_interpreter_ends_while_a_daemon_thread_blurs():
    code = """
import threading, time
def forever():
    while True:
        eb.GaussianBlur(np.ones((300, 300)), (0, 0), 3)
threading.Thread(target=forever, daemon=True).start()
time.sleep(0.05)
print("done")"""
    assert {run_python(code) for _ in range(5)} == {"done"}
