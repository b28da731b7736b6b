"""Usage: cluster.py [--update-docs]. Runs samples/blur_zarr.py on a volume four times its workers' memory.

It runs three times: with our filter, with a worker killed on the way, and with dask-image's. It needs 13 GB of disk.
"""

import os
import signal
import sys
import tempfile
import threading
import time
from importlib.metadata import version
from pathlib import Path
from typing import Any

import dask.array as da
import numpy as np
import psutil
from dask_image import ndfilters
from distributed import Client, LocalCluster
from timing import cpu_name, publish, table

from extbinomial import ndimage

sys.path.append(str(Path(__file__).resolve().parents[2] / "samples"))
from blur_zarr import blur_zarr  # noqa: E402

SHAPE = (1024, 896, 896)
CHUNK = 128
SIGMA = 5
WORKERS = 2
WORKER_BYTES = 400_000_000


def worker_processes(cluster: Any) -> list[int]:
    return [nanny.pid for nanny in cluster.workers.values() if nanny.pid]


def resident_bytes(pid: int) -> int:
    try:
        return int(psutil.Process(pid).memory_info().rss)
    except psutil.NoSuchProcess:
        return 0


def run(source: Path, target: Path, blur: Any, kill_after: float | None = None) -> tuple[float, int]:
    """The seconds, and the most memory that the workers held together."""
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1, "silence_logs": 50}
    with LocalCluster(n_workers=WORKERS, memory_limit=WORKER_BYTES, **options) as cluster, Client(cluster) as client:
        first_workers = worker_processes(cluster)
        samples: list[int] = []
        done = threading.Event()

        def watch() -> None:
            while not done.wait(0.05):
                samples.append(sum(map(resident_bytes, worker_processes(cluster))))

        watcher = threading.Thread(target=watch, daemon=True)
        watcher.start()
        if kill_after is not None:
            threading.Timer(kill_after, os.kill, (first_workers[0], signal.SIGKILL)).start()
        start = time.perf_counter()
        blur_zarr(client, source, target, [SIGMA], blur)
        seconds = time.perf_counter() - start
        done.set()
        watcher.join()
        if kill_after is not None and first_workers[0] in worker_processes(cluster):
            raise RuntimeError("the run was over before its worker was killed")
        return seconds, max(samples)


def largest_difference(a: Path, b: Path) -> float:
    return float(abs(da.from_zarr(str(a)) - da.from_zarr(str(b))).max().compute())


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        source, ours, killed, theirs = (Path(folder) / name for name in ("source", "ours", "killed", "theirs"))
        volume = da.random.default_rng(1).random(SHAPE, np.float32, chunks=CHUNK)
        volume.to_zarr(str(source))
        runs = {"extbinomial": run(source, ours, ndimage.gaussian_filter)}
        runs["the same, a worker killed half-way"] = run(
            source, killed, ndimage.gaussian_filter, runs["extbinomial"][0] / 2
        )
        runs[f"dask-image {version('dask-image')}"] = run(source, theirs, ndfilters.gaussian_filter)
        if largest_difference(ours, killed) != 0 or not largest_difference(ours, theirs) <= 1e-4:
            raise RuntimeError("the results differ")

    rows = [[name, f"{seconds:.0f} s", f"{peak / 1e6:.0f} MB"] for name, (seconds, peak) in runs.items()]
    setting = (
        f"{cpu_name()}. {'x'.join(map(str, SHAPE))} of float32 noise ({volume.nbytes / 1e9:.1f} GB) in chunks of "
        f"{CHUNK}, sigma {SIGMA}, on {WORKERS} workers with one thread and {WORKER_BYTES // 10**6} MB each."
    )
    text = table(["Zarr to Zarr", "Time", "Workers' peak memory"], rows)
    publish("cluster", f"{setting}\n\n{text}", "--update-docs" in sys.argv)


if __name__ == "__main__":
    main()
