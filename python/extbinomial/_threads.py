"""How many threads a call may use."""

import functools
import math
import os
from pathlib import Path

from . import _core
from ._arguments import integer, refusal

_MOST_THREADS = 1024

_chosen: int | None = None

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_core.forgetThreadPool)


def setNumThreads(nthreads: int) -> None:
    """Sets the most threads for each call, up to 1024. As in cv2, 0 means one and a negative number the default."""
    global _chosen
    count = integer("nthreads", nthreads)
    if count > _MOST_THREADS:
        raise ValueError(refusal("nthreads", count, f"at most {_MOST_THREADS}"))
    _chosen = None if count < 0 else max(count, 1)


def getNumThreads() -> int:
    """The number given to setNumThreads; else OMP_NUM_THREADS; else the cores that this process may use."""
    if _chosen is not None:
        return _chosen
    # Read at every call: a worker process gets its variables and its cores after this module was imported.
    first = os.environ.get("OMP_NUM_THREADS", "").split(",")[0].strip()
    if first.isascii() and first.isdigit() and len(first) < 10 and int(first) > 0:
        return min(int(first), _MOST_THREADS)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _container_cores(Path("/sys/fs/cgroup")))


def threads_for(samples: int) -> int:
    return 1 if samples < _core.LEAST_THREADED_SAMPLES else getNumThreads()


@functools.cache
def _container_cores(cgroup: Path) -> int:
    """A container's CPU quota, under version 2 or 1 of Linux's control groups."""
    for names in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):
        try:
            quota, period = (int(word) for name in names for word in (cgroup / name).read_text().split())
        except (OSError, ValueError):
            continue
        if quota > 0 and period > 0:
            return min(math.ceil(quota / period), _MOST_THREADS)
    return _MOST_THREADS
