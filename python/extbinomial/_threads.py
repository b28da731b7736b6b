"""How many threads a call may use."""

import functools
import os
import sys

from . import _core
from ._arguments import integer, refusal
from ._cpu_quota import cores_of_quota

_MOST_THREADS = 1024

_chosen: int | None = None
_parents_most: int | None = None  # only in a worker that has inherited the patch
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


def _limit_of_data_loader() -> int | None:
    """PyTorch sets its workers' limit by a call, where other pools set the variable."""
    get_worker_info = getattr(sys.modules.get("torch.utils.data"), "get_worker_info", None)
    return int(sys.modules["torch"].get_num_threads()) if get_worker_info and get_worker_info() else None


def _limit_of_variable() -> int | None:
    first = os.environ.get("OMP_NUM_THREADS", "").split(",")[0].strip()
    return int(first) if first.isascii() and first.isdigit() and len(first) < 10 else None


def _cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _cores_of_quota() or cores)


def getNumThreads() -> int:
    """The number given to setNumThreads; else a pool's limit or OMP_NUM_THREADS; else the cores that may be used.

    A worker that has inherited the patch takes one thread, and not the cores, as its siblings need them too.
    """
    if _chosen is not None:
        return _chosen
    # Read at every call: a worker process gets its variables and its cores after this module was imported.
    limit = _limit_of_data_loader() or _limit_of_variable() or (_cores() if _parents_most is None else 1)
    return min(limit, _parents_most or _MOST_THREADS)


def most_for_workers() -> int:
    return _chosen or _parents_most or _MOST_THREADS


def become_worker(parents_most: int) -> None:
    """What the parent chose for itself only bounds a worker's threads."""
    global _chosen, _parents_most
    _chosen, _parents_most = None, parents_most


def threads_within(limit: int, samples: int) -> int:
    """For a library that has a limit of its own."""
    return 1 if samples < _core.LEAST_THREADED_SAMPLES else _chosen or min(limit, _parents_most or _MOST_THREADS)


def threads_for(samples: int) -> int:
    return 1 if samples < _core.LEAST_THREADED_SAMPLES else getNumThreads()
