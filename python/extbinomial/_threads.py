"""How many threads a call may use."""

import functools
import os

from . import _core
from ._arguments import integer, refusal
from ._cpu_quota import cores_of_quota

_MOST_THREADS = 1024

_chosen: int | None = None
_cores_of_quota = functools.cache(cores_of_quota)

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
    return min(cores, _cores_of_quota() or cores, _MOST_THREADS)


def threads_for(samples: int) -> int:
    return 1 if samples < _core.LEAST_THREADED_SAMPLES else getNumThreads()
